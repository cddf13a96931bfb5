"""One source: its bytes in, its timed and levelled samples out."""

import math
from dataclasses import replace

from drivers.formats.columns.names import chosen_columns
from drivers.formats.nmea0183 import Nmea0183
from drivers.formats.sample import LOST, Sample
from drivers.framing.decoder import Decoder, Framing
from drivers.health.tally import Tally
from drivers.motion.imu import Imus
from drivers.motion.mounting import Mounting
from drivers.options import FeedOptions, Mount
from drivers.text.message import english
from drivers.timing.timeline import Timeline

MAX_SENDERS = 1024
MAX_PARTIAL_BYTES = 16_000_000  # of unfinished lines, over all senders


class Source:
    def __init__(self, name: str, options: FeedOptions, live: bool, suffix: str = "") -> None:
        """`suffix` tells this source's sensors from those of the others."""
        chosen_columns(options.columns)  # a mistake is refused now, not when the first byte comes
        self.tally = Tally(name, live)
        self.options, self.live = options, live
        if live and options.rate_hz:
            self.tally.note(
                "clock", english("--rate is for files. Here a line is timed by its stamp, or else by its arrival.")
            )
        self._suffix = suffix
        self._decoders: dict[str, Decoder] = {}
        self._first_host: str | None = None
        self._timeline = Timeline(options, self.tally, live)
        self._imus = Imus(self.tally)
        self._mounting = Mounting(options, self.tally)

    def decode(self, data: bytes, sender: str, arrival_s: float, framing: Framing) -> list[Sample]:
        """Each sender, be it a topic or a host and port, has its own buffer."""
        decoder = self._decoders.pop(sender, None) or Decoder(self.options, self.tally, sender, self.live)
        self._decoders[sender] = decoder
        samples = decoder.feed(data, arrival_s, framing)
        while len(self._decoders) > MAX_SENDERS or (decoder.waiting_bytes() > 1000 and self._holds_too_much()):
            del self._decoders[next(iter(self._decoders))]
        host = sender.rpartition(":")[0] if framing == "datagram" else sender
        if self._first_host is None and any(sample.signals for sample in samples):
            self._first_host = host
        if host != self._first_host:
            _rename(samples, f" on {host}")
        return samples

    @property
    def mount(self) -> Mount:
        options = self._mounting.options
        return Mount(self.tally.name, (options.mount_deg or 0.0) % 360, options.invert_roll, options.mount_checked)

    def remount(self, mount_deg: float, invert_roll: bool) -> None:
        """Any thread may call: the mounting is swapped whole, between two batches."""
        options = replace(self.options, mount_deg=mount_deg, invert_roll=invert_roll, mount_checked=True)
        self._mounting = Mounting(options, self.tally)
        self.tally.remounts += 1

    def restart(self) -> None:
        for decoder in self._decoders.values():
            decoder.restart()

    def place(self, samples: list[Sample], now_s: float = 0.0) -> list[Sample]:
        """Time the samples, and hand on those that are ready."""
        if self._suffix:
            _rename(samples, self._suffix)
        ready = self._timeline.push(samples, now_s)
        if self.tally.names("formats") != [Nmea0183.name]:  # which has no raw signals, and fills the longest logs
            ready = self._imus.push(ready, now_s)
        ready = self._mounting.apply(ready)
        if not self.tally.has_roll:
            self.tally.has_roll = any("roll_deg" in each.signals or "roll_period_s" in each.signals for each in ready)
        return ready

    def finish(self) -> list[Sample]:
        return self.place([], math.inf)

    def _holds_too_much(self) -> bool:
        return sum(decoder.waiting_bytes() for decoder in self._decoders.values()) > MAX_PARTIAL_BYTES


def _rename(samples: list[Sample], suffix: str) -> None:
    for sample in samples:
        if sample.sensor != LOST:
            sample.sensor += suffix
