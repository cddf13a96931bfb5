"""Batches that come out of order, put back in it."""

from bisect import bisect_right
from operator import attrgetter

from drivers.formats.sample import Sample
from drivers.health.tally import Tally
from drivers.text.message import english

HOLD_S = 12.0  # of the record's own time
_MAX_HELD = 50_000
_BRIEF_WAIT_S, _LONG_WAIT_S = 0.4, 3.0  # on a live link: as a rule, and once a batch has come late
_time_s = attrgetter("time_s")


class Order:
    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._held: list[Sample] = []
        self._newest_s = self._released_s = -1e18
        self._wait_s = _BRIEF_WAIT_S

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        held, newest_s = self._held, self._newest_s
        for sample in samples:
            if sample.time_s >= newest_s:
                newest_s = sample.time_s
            elif not self._can_go_late(sample, newest_s):
                continue
            held.append(sample)
        self._newest_s = newest_s
        if samples:
            held.sort(key=_time_s)
            if samples[0].sensor.startswith("phone"):
                self._wait_s = _LONG_WAIT_S
        count = max(bisect_right(held, newest_s - HOLD_S - 1e-6, key=_time_s), len(held) - _MAX_HELD)
        while count < len(held) and now_s - held[count].arrival_s > self._wait_s:
            count += 1
        ready, self._held = held[:count], held[count:]
        if ready:
            self._released_s = max(self._released_s, ready[-1].time_s)
        return ready

    def _can_go_late(self, sample: Sample, newest_s: float) -> bool:
        """One sensor may lag another a little; the next stage drops what lags its own sensor."""
        if sample.time_s < self._released_s - 0.5:
            self._wait_s = _LONG_WAIT_S
        if sample.time_s >= newest_s - HOLD_S:
            return True
        self._tally.note(
            "late", english("Data that came more than {limit:g} s out of order was skipped.", limit=HOLD_S)
        )
        return False
