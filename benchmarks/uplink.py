"""What the uplink costs a day on the wire, full and thrifty, and how fast a long backlog drains. Linux only."""

import itertools
import math
import random
import socket
import struct
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from unittest.mock import patch

import click

from benchmarks.processes import ROLLWATCH, cost_of, shore
from benchmarks.servers import free_port, mosquitto
from benchmarks.soak_voyage import START_UTC_S, VESSEL, SoakVoyage
from onboard.logbook.book import opened
from onboard.logbook.record import ASSESSMENT, Record
from onboard.logbook.storage.writer import Writer
from onboard.shore.storage.store import Store
from onboard.uplink import wire
from onboard.uplink.broker import Broker, broker_at
from onboard.uplink.connection import Connection
from onboard.uplink.outbox import Outbox
from onboard.uplink.pace import FULL, THRIFTY, Pace
from onboard.uplink.status_pacing import StatusReporter
from onboard.watch.assessment import iso_time

NAME = "Coastal ferry"
_TCP_IP_BYTES, _SEGMENT_BYTES = 52, 1400
_DELAYED_ACK_S = 0.05  # waited out after each message, so that no two share a packet as they would not at sea

logbook_option = click.option(
    "--logbook", type=Path, help="Of the soak's voyage: written if it is not there, else used."
)


def voyage_records(logbook: Path, hours: float = 24.0) -> list[Record]:
    """What the watch logs on the soak's voyage, which has changing seas and a loss of stability, on a true clock."""
    voyage = SoakVoyage(3600 * hours, 2)
    if not logbook.exists():
        voyage.write(source := logbook.with_suffix(".nmea"))
        replay = ("--source", source, "--speed", 0, "--logbook", logbook, "--motion-hours", 0, "--json")
        cost_of(*ROLLWATCH, "watch", VESSEL, *replay)
    with opened(logbook) as book:
        records = [_dated(record, START_UTC_S + voyage.true_time_s(record.utc_s)) for record in book.records()]
    chance, north_deg, east_deg = random.Random(1), 59.0, 2.0
    for number, record in enumerate(records):  # the voyage has no GPS, whose figures pack worst of all
        course_deg, speed_kn = (number / 20 + chance.gauss(0, 3)) % 360, chance.gauss(10, 0.4)
        north_deg += speed_kn * math.cos(math.radians(course_deg)) / 60 / 440
        east_deg += speed_kn * math.sin(math.radians(course_deg)) / 30 / 440
        if record.kind == ASSESSMENT:
            record.body.update(latitude_deg=round(north_deg, 5), longitude_deg=round(east_deg, 5))
            record.body.update(course_deg=round(course_deg, 0), speed_kn=round(speed_kn, 1))
    return records


def days_of(records: Sequence[Record], days: int, first_day: int = 0) -> Iterator[list[Record]]:
    """A day's voyage again and again, as one run."""
    for day in range(first_day, first_day + days):
        dated = (_dated(record, record.utc_s + 86_400 * day) for record in records)
        yield [record._replace(number=number) for number, record in enumerate(dated, day * len(records))]


def _dated(record: Record, utc_s: float) -> Record:
    body = record.body | {"time": iso_time(utc_s)} if record.kind == ASSESSMENT else record.body
    return record._replace(utc_s=round(utc_s, 1), body=body)


def on_the_wire(records: Sequence[Record], pace: Pace, broker: Broker, logbook: Path) -> tuple[int, Counter[str]]:
    """Bytes both ways, by the kernel's count for the ship's socket, with her clock and paho's turned by the records."""
    now_s, sent, topic, extra_segments = 0.0, Counter[str](), f"rollwatch/{logbook.name}", 0
    with (
        closing(Writer(logbook, NAME)) as writer,
        opened(logbook) as book,
        patch("paho.mqtt.client.time_func", lambda: now_s + 1),
    ):
        outbox, reporter, receipts = Outbox(book, pace), StatusReporter(NAME, False, pace), list[bytes]()
        will = f"{topic}/status", reporter.last_will()
        link = Connection(
            broker, [f"{topic}/receipt"], lambda m: receipts.append(bytes(m.payload)), will, pace.keepalive_s
        )
        while not link.ready:
            link.attend(0.1)
        for record in records:
            writer.write([record])
            if record.kind != ASSESSMENT:
                continue
            now_s, before = record.utc_s - records[0].utc_s, _traffic(link)
            if reporter.has_new_alarm(record.body):
                outbox.hurry(now_s)
            if status := reporter.due(record.body, now_s):
                link.publish(f"{topic}/status", status, retain=True)
                sent["statuses"] += 1
                extra_segments += len(status) // _SEGMENT_BYTES
            while batch := outbox.batch_due(now_s):
                link.publish(f"{topic}/log", batch)
                while not receipts:
                    link.attend(0.1)
                outbox.stored(wire.read_receipt(receipts.pop()).stored or ("", 0), now_s)
                sent["batches"] += 1
                extra_segments += len(batch) // _SEGMENT_BYTES
            link.attend(0)
            if _traffic(link) != before:
                time.sleep(_DELAYED_ACK_S)
                link.attend(0)
        payload, segments = _traffic(link)
        link.close(politely=True)
    return payload + _TCP_IP_BYTES * (segments + 2 * extra_segments), sent  # loopback does not part a long message


def _traffic(link: Connection) -> tuple[int, int]:
    """Bytes and segments, both ways, from Linux's `struct tcp_info`."""
    info = link._client.socket().getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 144)  # type: ignore[union-attr]
    acknowledged, received, segments_out, segments_in = struct.unpack_from("QQII", info, 120)
    return acknowledged + received, segments_out + segments_in


def drain_s(records: Sequence[Record], days: int, broker: str, folder: Path) -> float:
    with closing(Writer(folder / "backlog", NAME)) as writer:
        for day in days_of(records, days):
            writer.write(day)
    began_s = time.perf_counter()
    cost_of(*ROLLWATCH, "send", folder / "backlog", "--shore", broker, "--timeout", 600)
    took_s = time.perf_counter() - began_s
    with closing(Store(str(folder / "shore"), create=False)) as store:
        pairs = zip(store.logs(NAME)[0].records(), itertools.chain.from_iterable(days_of(records, days)), strict=True)
        if not all(ashore == on_board for ashore, on_board in pairs):
            raise SystemExit("shore does not hold the ship's records")
    return took_s


@click.command(help=__doc__)
@logbook_option
@click.option("--backlog-days", default=30, show_default=True)
def main(logbook: Path | None, backlog_days: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        records, folder, secure_port = voyage_records(logbook or Path(name, "voyage")), Path(name), free_port()
        certify = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=broker"
        certify += " -addext subjectAltName=IP:127.0.0.1 -keyout key -out crt"
        subprocess.run(certify.split(), cwd=folder, check=True, capture_output=True)
        secure = f"listener {secure_port} 127.0.0.1\ncertfile {folder}/crt\nkeyfile {folder}/key\n"
        with mosquitto(free_port(), secure) as broker, shore(broker, folder / "shore"):
            address = broker_at(f"mqtts://127.0.0.1:{secure_port}", folder / "crt")
            for word, pace, limit_kb in (("thrifty", THRIFTY, 100), ("full", FULL, 1000)):
                total, sent = on_the_wire(records, pace, address, folder / word)
                print(f"{word}: {total / 1e3:.0f} kB a day with TLS and TCP/IP (limit {limit_kb}), {dict(sent)}")
            took_s = drain_s(records, backlog_days, broker, folder)
        print(f"A backlog of {backlog_days} days, {backlog_days * len(records)} records: {took_s:.0f} s (limit 120)")


if __name__ == "__main__":
    main()
