"""Any number of sources, as one stream of Readings."""

import math
import os
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Self

from drivers.errors import SourceError
from drivers.health.source_health import SourceHealth
from drivers.links.address import Address, parse_address
from drivers.links.file import RecordFile
from drivers.links.inbox import Inbox
from drivers.links.link import Link
from drivers.merging.live_sources import Live
from drivers.merging.merger import Merge
from drivers.merging.recorded_sources import Batches, ReplayClock, decode_chunks, interleaved, timed
from drivers.merging.source_pipeline import Source
from drivers.merging.source_report import link_health, record_health
from drivers.options import FeedOptions, Mount, with_settings
from drivers.reading import Reading
from drivers.text.message import Message, joined

if TYPE_CHECKING:
    from drivers.links.serial_port import SerialLink

__all__ = ["Feed", "FeedOptions", "Mount", "decode_stream"]

_LAST_LINES_S = 2.5  # for which timing may hold them
_OUTLIVE_S = 15.0  # so that a watch whose pipe has ended says that it has no data before it ends too
_DEFAULTS = FeedOptions()


class Feed:
    """The `Reading`s of some sources, each a file, a serial port or an address, merged in the order of time.

    Use it in a `with` block, and iterate over it once; no link is opened before that. Raises SourceError.
    It ends when every source is a finished file or pipe, or on `stop`. Files give the same Readings at any speed.
    `health`, `notes`, `progress`, `mounting`, `remount` and `stop` may be called from any thread.
    """

    def __init__(self, sources: Sequence[str], options: FeedOptions = _DEFAULTS) -> None:
        self._options = options
        self._inbox, self._merge = Inbox(), Merge()
        self._sources: list[Source] = []
        self.links: dict[Source, Link] = {}
        self._records: dict[Source, RecordFile] = {}
        self._opened_s: float | None = None
        for number, address in enumerate(map(parse_address, dict.fromkeys(map(str, sources)))):
            if address.kind == "stdin" and _is_piped_record(with_settings(options, address)):
                address = replace(address, kind="file", path="/dev/stdin")
            live, suffix = address.kind != "file", f" on {address.name}" if number else ""
            source = Source(address.name, with_settings(options, address), live, suffix)
            self._sources.append(source)
            if live:
                self.links[source] = _new_link(address, self._inbox, number)
            else:
                self._records[source] = RecordFile(address.path, source)

    @property
    def replayed(self) -> bool:
        return bool(self._records)

    @property
    def has_clock(self) -> bool:
        """False for a file with no clock and no rate, whose times mean nothing."""
        return all(source.tally.has_clock for source in self._sources)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        for link in self.links.values():
            link.join()

    def __iter__(self) -> Iterator[Reading]:
        records = [(source, timed(record.batches(), source)) for source, record in self._records.items()]
        if self.links:
            self._opened_s = time.monotonic()
            for link in self.links.values():
                link.start()
            return self._live(records)
        return self._replay(records)

    def stop(self) -> None:
        self._inbox.close()

    def mounting(self) -> Mount:
        """How the sensor that now gives the roll is taken to lie; before any does, the first source's."""
        return self._roll_source().mount

    def remount(self, mount_deg: float, invert_roll: bool, source: str | None = None) -> None:
        """Replace the mounting by the result of a sensor check, which lifts the doubt about lying sideways.

        It is for the source that now gives the roll, or the one named. A name that is not ours changes nothing.
        """
        for each in self._sources if source else [self._roll_source()]:
            if source in (None, each.tally.name):
                each.remount(mount_deg, invert_roll)

    def serial_link(self, address: Address) -> "SerialLink | None":
        """The source that has this serial port, for an output to share."""
        from drivers.links.serial_port import SerialLink

        links = (link for link in self.links.values() if isinstance(link, SerialLink))
        return next((link for link in links if _device(link.address) == _device(address)), None)

    def expect_echo(self, sentence: bytes) -> None:
        """A multiplexer or a broadcast may bring our own heel sentence back. It must not pass for a sensor."""
        for source in self.links:
            source.tally.echoes.append(sentence[1:].partition(b"*")[0].decode().split(","))

    def progress(self) -> float:
        """The share of the files that has been read, from 0 to 1."""
        sizes = {record: record.size_bytes or 1 for record in self._records.values()}
        return sum(record.progress * size for record, size in sizes.items()) / (sum(sizes.values()) or 1)

    def health(self) -> tuple[SourceHealth, ...]:
        waited_s = 0.0 if self._opened_s is None else time.monotonic() - self._opened_s
        return tuple(
            link_health(source, self.links[source], waited_s, self._merge)
            if source.live
            else record_health(source, self._records[source].progress == 1, self._merge)
            for source in self._sources
        )

    def notes(self) -> tuple[Message, ...]:
        """Every source's notes, each led by its name."""
        return tuple(joined((health.name, note), ": ") for health in self.health() for note in health.notes)

    def _roll_source(self) -> Source:
        tally = self._merge.roll_source()
        return next((source for source in self._sources if source.tally is tally), self._sources[0])

    def _live(self, records: Sequence[tuple[Source, Batches]]) -> Iterator[Reading]:
        ended_s = math.inf

        def has_ended() -> bool:
            nonlocal ended_s
            if not all(link.ended for link in self.links.values()):
                return False
            now_s = time.monotonic()
            ended_s = min(ended_s, now_s)
            poured = (self._merge.time_s or 0.0) > 2 * (now_s - (self._opened_s or now_s))
            wait_s = _OUTLIVE_S if any(source.tally.has_roll for source in self._sources) else _LAST_LINES_S
            return poured or not self._options.need_roll or now_s - ended_s > wait_s

        yield from Live(self._merge, self._inbox, self._sources).readings(records, has_ended)
        if not self._inbox.closed.is_set():
            self._require_roll()

    def _require_roll(self) -> None:
        if self._options.need_roll and not any(source.tally.has_roll for source in self._sources):
            raise SourceError(joined(self.notes()))

    def _replay(self, records: Sequence[tuple[Source, Batches]]) -> Iterator[Reading]:
        stopped, clock = self._inbox.closed, ReplayClock(self._options.speed)
        for source, samples in interleaved(records):
            readings = self._merge.readings(samples, source.tally)
            if not self._options.speed:
                yield from readings
            for reading in readings if self._options.speed else ():
                if (wait_s := clock.wait_s(reading.time_s, time.monotonic())) > 0.002:
                    stopped.wait(wait_s)
                if stopped.is_set():
                    return
                yield reading
            if stopped.is_set():
                return
        self._require_roll()


def decode_stream(chunks: Iterable[bytes], name: str = "stream", options: FeedOptions = _DEFAULTS) -> Iterator[Reading]:
    """The Readings in bytes that are at hand, just as a file of them would give."""
    source, merge = Source(name, options, live=False), Merge()
    for samples in timed(decode_chunks(chunks, source, name), source):
        yield from merge.readings(samples, source.tally)


def _is_piped_record(options: FeedOptions) -> bool:
    """A file behind `<` is one, and so is whatever is to be timed by a rate and read flat out."""
    standard_input = Path("/dev/stdin")
    return standard_input.is_file() or (bool(options.rate_hz) and not options.speed and standard_input.exists())


def _device(address: Address) -> str:
    return os.path.normcase(os.path.realpath(address.path))


def _new_link(address: Address, inbox: Inbox, number: int) -> Link:
    """Each kind is imported only when it is used."""
    if address.kind == "serial":
        from drivers.links.serial_port import SerialLink

        return SerialLink(address, inbox, number)
    if address.kind == "mqtt":
        from drivers.links.mqtt import MqttLink

        return MqttLink(address, inbox, number)
    if address.kind == "websocket":
        from drivers.links.websocket import WebSocketLink

        return WebSocketLink(address, inbox, number)
    if address.kind == "stdin":
        from drivers.links.standard_input import StandardInputLink

        return StandardInputLink(address, inbox, number)
    from drivers.links.tcp import TcpLink
    from drivers.links.udp import UdpLink

    return (TcpLink if address.kind == "tcp" else UdpLink)(address, inbox, number)
