"""Samples that share a stamp, spread over the time that they must have taken."""

from collections import deque
from itertools import pairwise
from operator import attrgetter

from drivers.formats.sample import Sample

_SAME_S = 0.004  # a burst from a buffer arrives within this
_BURST_STEP_S, _BURST_S = 0.03, 0.5
_MAX_GROUP = 20_000
_ARRIVAL_WAIT_S, _STAMP_WAIT_S = 0.8, 2.2  # on a live link; a whole-second stamp must have time to pass
_LEAST_STEP_S = 1e-4
_MAX_SENSORS = 500


class _Rhythm:
    """One sensor's recent ticks, and how many samples it had given before each."""

    __slots__ = ("count", "last_s", "ticks")

    def __init__(self) -> None:
        self.ticks: deque[tuple[float, int]] = deque(maxlen=32)
        self.count = 0
        self.last_s = -1e18

    def is_at(self, tick_s: float) -> bool:
        return bool(self.ticks) and abs(self.ticks[-1][0] - tick_s) < _SAME_S

    def step_between_gaps_s(self) -> float:
        """The lesser mean of the two halves of its past, since one may hold a gap."""
        marks = self.ticks[0], self.ticks[len(self.ticks) // 2], self.ticks[-1]
        return min((end_s - start_s) / (after - before) for (start_s, before), (end_s, after) in pairwise(marks))

    def usual_step_s(self) -> float | None:
        if len(self.ticks) < 2:
            return None
        (first_s, before), (last_s, after) = self.ticks[0], self.ticks[-1]
        return (last_s - first_s) / (after - before) or None


class Spread:
    def __init__(self) -> None:
        self._group: list[Sample] = []
        self._tick_s = 0.0
        self._rhythms: dict[str, _Rhythm] = {}
        self._opening: list[Sample] | None = None  # the first group, which may be part of a tick or many ticks
        self._begun = False
        self._cut = False  # the last group was let go before its tick had passed

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        ready: list[Sample] = []
        group, tick_s = self._group, self._tick_s
        for sample in samples:
            if not group:
                tick_s = sample.time_s
            elif len(group) == 1 and sample.time_s - tick_s > _BURST_STEP_S and self._begun and not self._cut:
                self._place_one(group.pop(), tick_s, ready)  # nearly every sample is alone in its tick
                tick_s = sample.time_s
            elif len(group) >= _MAX_GROUP or not (
                -_SAME_S < sample.time_s - tick_s < _SAME_S
                or (
                    0 <= sample.time_s - group[-1].time_s < _BURST_STEP_S
                    and self._is_in_burst(sample, group[-1], tick_s)
                )
            ):
                self._close(group, tick_s, sample.time_s, ready)
                group, tick_s, self._cut = [], sample.time_s, False
            group.append(sample)
        if group and now_s and self._has_waited_enough(group, tick_s, now_s):
            self._close(group, tick_s, None, ready)
            group, self._cut = [], True
        self._group, self._tick_s = group, tick_s
        return ready

    def _is_in_burst(self, sample: Sample, before: Sample, tick_s: float) -> bool:
        """A backlog that drains down a slow line takes some milliseconds a sample: still far faster than the sensor."""
        rhythm = self._rhythms.get(sample.sensor)
        if rhythm is None or len(rhythm.ticks) < 3 or sample.time_s - tick_s > _BURST_S:
            return False
        return sample.time_s - before.time_s < rhythm.step_between_gaps_s() / 5

    def _has_waited_enough(self, group: list[Sample], tick_s: float, now_s: float) -> bool:
        """The first sample of a tick lies on the tick, whatever follows, so it need not wait at all."""
        waited_s = now_s - group[0].arrival_s
        if waited_s > (_ARRIVAL_WAIT_S if group[0].stamp_s is None else _STAMP_WAIT_S):
            return now_s - group[-1].arrival_s > 0.5
        if waited_s < 0.3 or len({sample.sensor for sample in group}) < len(group):
            return False
        rhythms = (self._rhythms.get(sample.sensor) for sample in group)
        return not any(rhythm and rhythm.is_at(tick_s) for rhythm in rhythms)

    def _close(self, group: list[Sample], tick_s: float, next_s: float | None, ready: list[Sample]) -> None:
        if self._begun and not self._cut and (len(group) == 1 or len({each.sensor for each in group}) == len(group)):
            for sample in group:
                self._place_one(sample, tick_s, ready)
            return
        if next_s is not None and next_s < tick_s + _SAME_S:
            next_s = None
        runs = _by_sensor(group)
        if not self._begun:
            if self._opening is None and len(runs) < len(group) and next_s is not None:
                self._opening = group
                return
            self._begun = True
        placed: list[Sample] = []
        for sensor, run in runs.items():
            resumed = sensor in self._rhythms and self._rhythms[sensor].is_at(tick_s)
            if not resumed and (len(run) == 1 or (len(run) == 2 and run[1].time_s - run[0].time_s > _SAME_S)):
                for sample in run:  # two close samples are no burst, only uneven
                    self._place_one(sample, tick_s, placed)
            else:
                self._place_run(run, tick_s, next_s, placed)
        if self._opening:
            placed += self._place_opening(self._opening, runs, tick_s, next_s)
            self._opening = None
        ready += sorted(placed, key=attrgetter("time_s"))

    def _rhythm(self, sensor: str) -> _Rhythm:
        if len(self._rhythms) >= _MAX_SENSORS:
            del self._rhythms[min(self._rhythms, key=lambda name: self._rhythms[name].last_s)]
        rhythm = self._rhythms[sensor] = _Rhythm()
        return rhythm

    def _place_one(self, sample: Sample, tick_s: float, placed: list[Sample]) -> None:
        rhythm = self._rhythms.get(sample.sensor) or self._rhythm(sample.sensor)
        if sample.time_s <= rhythm.last_s:
            if rhythm.ticks and tick_s < rhythm.ticks[-1][0]:
                return  # it came after its place had gone by
            sample.time_s = rhythm.last_s + _LEAST_STEP_S
        rhythm.ticks.append((tick_s, rhythm.count))
        rhythm.count += 1
        rhythm.last_s = sample.time_s
        placed.append(sample)

    def _place_run(self, run: list[Sample], tick_s: float, next_s: float | None, placed: list[Sample]) -> None:
        rhythm = self._rhythms.get(run[0].sensor) or self._rhythm(run[0].sensor)
        if rhythm.ticks and tick_s < rhythm.ticks[-1][0]:
            return
        usual_s, resumed = rhythm.usual_step_s(), rhythm.is_at(tick_s)
        start_s = max(tick_s, rhythm.last_s + _LEAST_STEP_S)
        if resumed and next_s is not None:
            start_s = max(start_s, rhythm.last_s + (next_s - rhythm.last_s) / (len(run) + 1))
        if next_s is None or (
            usual_s and next_s - tick_s > 2.5 * usual_s * (len(run) + resumed) + 0.1
        ):  # a gap follows
            step_s = usual_s or 1 / len(run)
            start_s = max(tick_s, rhythm.last_s + step_s)
        else:
            if usual_s and next_s - tick_s < usual_s * len(run) / 2:  # a backlog, stamped when it was let go
                room_s = (next_s - rhythm.last_s) / (len(run) + 1)
                start_s = next_s - len(run) * min(usual_s, room_s)
                start_s = max(start_s, rhythm.last_s + _LEAST_STEP_S)
            step_s = max((next_s - start_s) / len(run), _LEAST_STEP_S)
        for index, sample in enumerate(run):
            sample.time_s = start_s + index * step_s
        if not resumed:
            rhythm.ticks.append((tick_s, rhythm.count))
        rhythm.count += len(run)
        rhythm.last_s = run[-1].time_s
        placed += run

    def _place_opening(
        self, opening: list[Sample], following: dict[str, list[Sample]], end_s: float, next_s: float | None
    ) -> list[Sample]:
        """It is laid back from the second tick at that tick's spacing, unless a gap lies between them."""
        start_s = opening[0].time_s
        for sensor, run in _by_sensor(opening).items():
            if len(run) == 1:
                continue
            step_s, first_s = (end_s - start_s) / len(run), start_s
            if next_s is not None and sensor in following:
                step_s = (next_s - end_s) / len(following[sensor])
                first_s = end_s - len(run) * step_s
                if end_s - start_s > 2.5 * max(next_s - end_s, len(run) * step_s):
                    first_s = start_s
            for index, sample in enumerate(run):
                sample.time_s = first_s + index * step_s
        return opening


def _by_sensor(group: list[Sample]) -> dict[str, list[Sample]]:
    runs: dict[str, list[Sample]] = {}
    for sample in group:
        runs.setdefault(sample.sensor, []).append(sample)
    return runs
