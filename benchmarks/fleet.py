"""A large fleet on PostgreSQL, with history in it: the time from a ship's danger to its notice, and the page times.

The ships send statuses and logs at their true pace, all on one connection, while four people read 30-day pages.
"""

import itertools
import json
import statistics
import tempfile
import threading
import time
from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.request import urlopen

import click

from benchmarks.long_log import lengthen_shore, receive
from benchmarks.processes import cpu_so_far_s, shore
from benchmarks.servers import free_port, mosquitto, postgres
from benchmarks.uplink import days_of, logbook_option, voyage_records
from onboard.logbook.record import ASSESSMENT, Record
from onboard.shore.storage.store import Store
from onboard.uplink import wire
from onboard.uplink.broker import broker_at
from onboard.uplink.connection import Connection
from onboard.uplink.pace import FULL
from onboard.uplink.status_pacing import StatusReporter
from onboard.watch.assessment import iso_time
from onboard.watch.watch import ASSESS_EVERY_S

_BATCH = round(FULL.batch_every_s / ASSESS_EVERY_S)
_DANGER_EVERY_S = 2.0


class Trial:
    def __init__(self, ships: int, records: Sequence[Record]) -> None:
        self.records, self.times_s = records, defaultdict[str, list[float]](list)
        self.reporters = {f"ship-{n}": StatusReporter(f"ship-{n}", replayed=False) for n in range(ships)}
        assessments = [record.body for record in records if record.kind == ASSESSMENT]
        self.danger = next(body for body in assessments if body["status"] == "danger")
        self.sound = next(body for body in assessments[100:] if body["gm_m"] and not body["alarms"])
        self.began_s: dict[tuple[str, str], float] = {}
        self.over = threading.Event()

    def status(self, ship: str, danger: bool = False) -> str:
        self.reporters[ship].reconnected()
        return self.reporters[ship].due((self.danger if danger else self.sound) | {"simulated": False}, 0) or ""

    def fill(self, store: Store, history_hours: float) -> int:
        """Ship 1 has a year. Each of the others has a copy of the first hours of it. How many records there are."""
        for day in days_of(self.records, 30):
            receive(store, day, 1000)
        for ship in self.reporters:
            store.set_status(ship, wire.read_status(self.status(ship).encode()), time.time())
        with store.database.writing() as db:
            db.exec_driver_sql(
                f"""INSERT INTO rollwatch_runs (ship, run)
                SELECT id, '{self.records[0].run}' FROM rollwatch_ships WHERE id > 1;
                INSERT INTO rollwatch_blocks (ship, run, part, count, from_s, until_s, stored_s, digest, packed)
                SELECT r.ship, r.id, part, count, from_s, until_s, stored_s, digest, packed
                FROM rollwatch_runs r, rollwatch_blocks b
                WHERE r.ship > 1 AND b.ship = 1 AND until_s < {self.records[0].utc_s + 3600 * history_hours}"""
            )
        lengthen_shore(store, 1, 30, 12)
        with store.database.writing() as db:
            db.exec_driver_sql("ANALYZE")
            return int(db.exec_driver_sql("SELECT sum(count) FROM rollwatch_blocks").scalar_one())

    def sail(self, broker: str, seconds: float) -> None:
        batch = wire.pack(next(days_of(self.records, 1, 1))[100 : 100 + _BATCH]) or b""
        ships, victims = list(self.reporters), reversed(self.reporters)
        paces = {
            "status": FULL.status_every_s / len(ships),
            "log": FULL.batch_every_s / len(ships),
            "danger": _DANGER_EVERY_S,
        }
        turns = {"status": itertools.cycle(ships), "log": itertools.cycle(ships), "danger": victims}
        link = Connection(
            broker_at(broker), ["rollwatch/+/receipt"], lambda m: self.ended("a receipt", m.topic.split("/")[1])
        )
        with closing(link):
            due_s = dict.fromkeys(paces, (began_s := time.perf_counter()) + 1)
            while time.perf_counter() < began_s + seconds or (
                self.began_s and time.perf_counter() < began_s + seconds + 60
            ):
                link.attend(0.005)
                for kind in paces:
                    while due_s[kind] < min(time.perf_counter(), began_s + seconds):
                        ship, due_s[kind] = next(turns[kind]), due_s[kind] + paces[kind]
                        if kind != "status":
                            self.began_s["a receipt" if kind == "log" else "danger to notice", ship] = (
                                time.perf_counter()
                            )
                        if kind == "log":
                            link.publish(f"rollwatch/{ship}/log", batch)
                        else:
                            link.publish(f"rollwatch/{ship}/status", self.status(ship, kind == "danger"), retain=True)
        self.over.set()

    def ended(self, what: str, ship: str) -> None:
        if began_s := self.began_s.pop((what, ship), None):
            self.times_s[what].append(time.perf_counter() - began_s)

    def read(self, what: str, urls: Sequence[str], pause_s: float) -> None:
        for url in itertools.cycle(urls):
            if self.over.wait(pause_s):
                return
            began_s = time.perf_counter()
            with urlopen(url) as page:
                page.read()
            self.times_s[what].append(time.perf_counter() - began_s)

    def webhook(self) -> HTTPServer:
        trial = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                title = json.loads(self.rfile.read(int(self.headers["Content-Length"])))["title"]
                trial.ended("danger to notice", title.split()[1].rstrip(":"))
                self.send_response_only(200)
                self.end_headers()

        return HTTPServer(("127.0.0.1", 0), Handler)


@click.command(help=__doc__)
@logbook_option
@click.option("--ships", default=10_000, show_default=True)
@click.option("--history-hours", default=24.0, show_default=True, help="Already stored for each ship.")
@click.option("--seconds", default=60.0, show_default=True)
def main(logbook: Path | None, ships: int, history_hours: float, seconds: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        trial, port = Trial(ships, voyage_records(logbook or Path(folder, "voyage"))), free_port()
    with postgres() as database, mosquitto(free_port()) as broker, trial.webhook() as webhook:
        with closing(Store(database)) as store:
            print(f"{ships} ships, with {trial.fill(store, history_hours):,} records stored", flush=True)
        site, first_s = f"http://127.0.0.1:{port}", trial.records[0].utc_s
        since = iso_time(first_s)[:10]
        months = [f"{site}/ships/1?since={since}&until={2100 + at}-01-01" for at in range(100)]  # to the end of her log
        readers = [
            ("the fleet page", [f"{site}/"], 1.0),
            ("a search, or page 50", [f"{site}/?search=ship-77", f"{site}/?page=50"], 2.0),
            ("a ship's page for a day", [f"{site}/ships/{ship}" for ship in range(2, 100)], 5.0),
            *(("a ship's page for 30 days", months[reader::4], 8.0) for reader in range(4)),  # none is from the cache
        ]
        options = ("--notify", f"http://127.0.0.1:{webhook.server_port}/", "--port", str(port))
        with shore(broker, database, *options) as process:
            threading.Thread(target=webhook.serve_forever, daemon=True).start()
            threads = [threading.Thread(target=trial.read, args=reader) for reader in readers]
            for thread in threads:
                thread.start()
            before_s = cpu_so_far_s(process.pid)
            trial.sail(broker, seconds)
            for thread in threads:
                thread.join()
            print(f"The receiver and fleet page: {(cpu_so_far_s(process.pid) - before_s) / seconds:.0%} of a core")
    if trial.began_s:
        raise SystemExit(f"{len(trial.began_s)} receipts or notices never came")
    for what, times_s in sorted(trial.times_s.items()):
        print(f"{what}: median {statistics.median(times_s):.2f} s, longest {max(times_s):.2f} s, of {len(times_s)}")


if __name__ == "__main__":
    main()
