"""Whether a file has a clock, and its timing by `--rate` if it has none."""

import math

from drivers.errors import SourceError
from drivers.formats.sample import LOST, MOTION_SIGNALS, Sample
from drivers.health.tally import Tally
from drivers.options import FeedOptions
from drivers.text.message import english

LOOK_AHEAD = 20_000  # samples
_FEW = 120  # so few samples can share one stamp in a record that has a clock


def _is_motion(sample: Sample) -> bool:
    return not MOTION_SIGNALS.isdisjoint(sample.signals) or "roll_period_s" in sample.signals


class Rate:
    def __init__(self, options: FeedOptions, tally: Tally) -> None:
        self._options, self._tally = options, tally
        self._held: list[Sample] | None = []
        self._first_stamps_s: dict[str, float] = {}
        self._step_s: float | None = None
        self._leader: str | None = None
        self._has_motion = False
        self._ticks = 0.0
        self._leader_count = self._good_count = 0

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        if self._held is not None:
            ticking = any(map(self._ticks_by_itself, samples[: LOOK_AHEAD - len(self._held)]))
            self._held += samples
            if not ticking and len(self._held) < LOOK_AHEAD and now_s < math.inf:
                return []
            samples, self._held = self._held, None
            self._decide(samples[:LOOK_AHEAD], ticking)
        if self._step_s:
            self._count(samples, self._step_s)
        return samples

    def _ticks_by_itself(self, sample: Sample) -> bool:
        stamp_s = sample.stamp_s
        return stamp_s is not None and self._first_stamps_s.setdefault(sample.sensor, stamp_s) != stamp_s

    def _decide(self, samples: list[Sample], ticking: bool) -> None:
        rate_hz = self._options.rate_hz
        if ticking or (self._first_stamps_s and sum(map(_is_motion, samples)) <= _FEW and not rate_hz):
            if rate_hz:
                self._tally.note("clock", english("The record has a clock of its own, so --rate is not used."))
            return
        self._tally.has_clock = bool(rate_hz)
        self._step_s = 1 / (rate_hz or 1.0)
        leaders = [each for each in samples if _is_motion(each)] or [each for each in samples if each.signals]
        self._leader = leaders[0].sensor if leaders else None

    def _follow(self, sensor: str) -> None:
        """The first motion sensor is the one whose samples are counted."""
        self._leader, self._has_motion = sensor, True
        if not self._options.rate_hz:
            problem = "its time never changes" if self._first_stamps_s else "it has no times"
            cure = f"{problem}, so the roll cannot be timed. Give the roll samples a second, as in --rate 10"
            if self._options.need_clock:
                raise SourceError(f"{self._tally.name}: {cure}")
            self._tally.note(
                "clock", english("The roll has no times. For a GM, give the roll samples a second, as in --rate 10.")
            )

    def _count(self, samples: list[Sample], step_s: float) -> None:
        """A damaged line took its time too: leaving it out would shorten the period, and flatter GM."""
        for sample in samples:
            sample.stamp_s = sample.gps = None
            if sample.sensor == LOST:
                self._ticks += self._leader_count / max(self._good_count, 1)
                continue
            self._good_count += 1
            if not self._has_motion and _is_motion(sample):
                self._follow(sample.sensor)
            if sample.sensor == self._leader:
                self._leader_count += 1
                sample.stamp_s = self._ticks * step_s
                self._ticks += 1
