"""The GPS as a witness of the logger's clock, and the date of each sample."""

import statistics
from collections import deque
from operator import attrgetter

from drivers.formats.sample import DATED_FROM_S, Sample
from drivers.health.tally import Tally
from drivers.text.message import english

_LOOK_AHEAD_S, _LOOK_AHEAD = 300.0, 20_000  # so that the pace is known before the first sample goes on
_BLOCK_S = 5.0
_SLACK_S = 1.5  # what whole-second stamps and a slow line can explain
_PACE_TOLERANCE = 0.003
_UNLOGGED_GAP_S = 30.0
_DATED_FOR_S = 5.0
_gps, _time_s = attrgetter("gps"), attrgetter("time_s")


class ClockPace:
    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._held: list[Sample] = []
        self._looking_ahead = True
        self._jump: tuple[int, float] | None = None  # its place among the held, and its size
        self._shift_s = 0.0
        self._newest_s = 0.0
        self._fix: tuple[float, float] | None = None  # the logger's time and the GPS's
        self._fix_step: tuple[float, float] | None = None
        self._block_start = (0.0, 0.0)
        self._blocks: deque[tuple[float, float]] = deque(maxlen=240)
        self._scale = 1.0
        self._anchor = (0.0, 0.0)  # a logger's time, and ours for it
        self._utc_offset_s: float | None = None
        self._stamps_dated_s = -1e9  # when a stamp last gave the date
        self._dated_by = ""

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        if not (self._looking_ahead or self._fix or any(map(_gps, samples))):
            return self._date_by_stamps(samples)
        ready: list[Sample] = []
        for sample in samples:
            time_s = sample.time_s = sample.time_s + self._shift_s
            step_s = time_s - self._newest_s
            if step_s > 0.0:
                self._newest_s = time_s
                if step_s > _SLACK_S and self._fix_step and not self._jump and step_s > 1.5 * self._fix_step[0]:
                    self._jump = (len(self._held), step_s)
            if self._looking_ahead or self._jump:
                self._held.append(sample)
                if sample.gps:
                    self._take_fix(sample, sample.gps[0])
                if self._has_waited_enough(time_s):
                    self._release(ready)
            else:
                if sample.gps:
                    self._take_fix(sample, sample.gps[0])
                ready.append(self._place(sample))
        if self._held and now_s - self._held[0].arrival_s > (0.5 if self._looking_ahead else 2.0):
            self._release(ready)
        return ready

    def _date_by_stamps(self, samples: list[Sample]) -> list[Sample]:
        """With no GPS there is no pace to correct, and only the sensor that gives the date needs a closer look."""
        for sample in samples:
            if sample.sensor == self._dated_by or sample.time_s - self._stamps_dated_s > _DATED_FOR_S:
                self._place(sample)
            else:
                sample.utc_offset_s = self._utc_offset_s
        self._newest_s = max(self._newest_s, max(map(_time_s, samples), default=0.0))
        return samples

    def _has_waited_enough(self, time_s: float) -> bool:
        if self._jump:
            return len(self._held) - self._jump[0] > 2000
        return not self._looking_ahead or time_s > _LOOK_AHEAD_S or len(self._held) >= _LOOK_AHEAD

    def _release(self, ready: list[Sample]) -> None:
        ready += map(self._place, self._held)
        if self._jump:
            self._fix_step = None  # no fix came: the GPS is gone
        self._held, self._jump, self._looking_ahead = [], None, False

    def _place(self, sample: Sample) -> Sample:
        if self._anchor[0] or self._scale != 1.0:
            sample.time_s = self._anchor[1] + self._scale * (sample.time_s - self._anchor[0])
        time_s, stamp_s = sample.time_s, sample.stamp_s
        if stamp_s is not None and stamp_s > DATED_FROM_S and self._scale == 1.0:
            if sample.sensor == self._dated_by or time_s - self._stamps_dated_s > _DATED_FOR_S:  # two clocks may differ
                self._utc_offset_s, self._stamps_dated_s, self._dated_by = stamp_s - time_s, time_s, sample.sensor
        elif sample.gps and sample.gps[1] and time_s - self._stamps_dated_s > 10:
            self._utc_offset_s = sample.gps[1] - time_s
        sample.utc_offset_s = self._utc_offset_s
        return sample

    def _take_fix(self, sample: Sample, gps_s: float) -> None:
        if sample.stamp_s == gps_s or (self._fix and gps_s == self._fix[1]):
            return  # it is timed by the GPS already, or the GPS is stuck
        if self._fix:
            self._compare_step(sample, sample.time_s - self._fix[0], gps_s - self._fix[1])
        if not self._fix or gps_s < self._fix[1]:
            self._block_start = (sample.time_s, gps_s)
        self._fix, self._jump = (sample.time_s, gps_s), None
        if gps_s - self._block_start[1] >= _BLOCK_S:
            self._blocks.append((sample.time_s - self._block_start[0], gps_s - self._block_start[1]))
            self._block_start = self._fix
            if len(self._blocks) >= 2 and (len(self._blocks) < 24 or gps_s % 60 < _BLOCK_S):
                self._set_scale(sample.time_s)

    def _compare_step(self, sample: Sample, logged_s: float, passed_s: float) -> None:
        excess_s = logged_s - passed_s / self._scale
        moved, shift_s = [sample], 0.0
        if self._jump and passed_s > 0 and excess_s > _SLACK_S:
            moved, shift_s = self._held[self._jump[0] :], -min(excess_s, self._jump[1])
            self._tally.note(
                "step", english("The logger's clock jumped by {step:+.1f} s and the GPS's did not.", step=-shift_s)
            )
        elif self._fix_step and -excess_s > _UNLOGGED_GAP_S and passed_s > 3 * self._fix_step[1]:
            shift_s = -excess_s
            self._tally.note(
                "gap", english("The GPS shows a gap of {gap:.0f} s that the logger's stamps do not.", gap=shift_s)
            )
        elif passed_s > 0 and (not self._jump or not self._fix_step):
            self._fix_step = (logged_s, passed_s)
        for each in moved:
            each.time_s += shift_s
        self._shift_s += shift_s
        self._newest_s += shift_s

    def _set_scale(self, time_s: float) -> None:
        """The mean over blocks that agree with the median: a step in either clock spoils only its own block."""
        usual = statistics.median_low(logged_s / passed_s for logged_s, passed_s in self._blocks)
        slack_s = _SLACK_S * max(1.0, usual)
        steady = [block for block in self._blocks if abs(block[0] - usual * block[1]) < slack_s and block[1] < 120]
        logged_s, passed_s = sum(block[0] for block in steady), sum(block[1] for block in steady)
        if len(steady) < max(2, 0.6 * len(self._blocks)) or logged_s <= 0:
            return
        differs = abs(logged_s - passed_s) > _SLACK_S + _PACE_TOLERANCE * passed_s
        if not differs and self._scale == 1:
            return
        if not self._looking_ahead:
            self._anchor = (time_s, self._anchor[1] + self._scale * (time_s - self._anchor[0]))
        self._scale = passed_s / logged_s if differs else 1.0
        text = english(
            "The logger's stamps run at {pace:.3g} times the pace of the GPS time beside them. "
            "The GPS is trusted, since a wrong pace is a wrong GM.",
            pace=logged_s / passed_s,
        )
        self._tally.note("pace", text if differs else None)
