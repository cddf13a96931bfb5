"""Stamps to steady time: a clock's steps are taken out, and real gaps are kept."""

import math

from drivers.errors import SourceError
from drivers.formats.sample import DAY_S, LOST, MOTION_SIGNALS, Sample
from drivers.health.tally import Tally
from drivers.text.message import english
from drivers.timing.gps import LONGEST_GAP_S, ROLLOVER_S
from drivers.timing.sensor_stamps import PLAIN_STEP_S, SUDDEN_STEP_S, SensorStamps

LATEST_S = 30.0  # how far out of order a batch may come and still be known for what it is
_LAG_S = 3.0  # a sensor further behind the others than this has a clock of its own
_STUCK_S = 3.0
_LEAD_IN_S = 0.5
_MAX_TRACKS = 200
_ROLLOVER = english("The time stamps jumped by 1024 weeks, a GPS rollover. The step was taken out of the timing.")


class Steps:
    """A sample with no stamp takes the time of the one before, or on a live link its arrival if that is later."""

    def __init__(self, tally: Tally, live: bool) -> None:
        self._tally, self._live = tally, live
        self._tracks: dict[str, SensorStamps] = {}
        self._last_offset_s: float | None = None
        self._now_s = 0.0
        self._now_arrival_s: float | None = None
        self._arrival_offset_s = -math.inf
        self._racing_until_s = 0.0
        self._waiting: list[Sample] = []  # behind a jump, which is the first of them
        self._leapt = False  # that jump is ahead of the other sensors
        self._reversals = 0

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        timed: list[Sample] = []
        tracks = self._tracks
        for sample in samples:
            track, stamp_s = tracks.get(sample.sensor), sample.stamp_s
            if (  # nearly every sample: the next of its sensor, and abreast of the others
                track is not None
                and stamp_s is not None
                and 0.0 < stamp_s - track.stamp_s <= PLAIN_STEP_S
                and -_LAG_S < (time_s := stamp_s + track.offset_s) - self._now_s < _LAG_S
                and not self._waiting
            ):
                track.recent.append((stamp_s, sample))
                track.stamp_s, track.moved_s, self._last_offset_s = stamp_s, sample.arrival_s, track.offset_s
                sample.time_s = time_s
                if time_s > self._now_s:
                    self._now_s, self._now_arrival_s = time_s, sample.arrival_s
                timed.append(sample)
            elif sample.sensor == LOST:
                continue
            elif self._waiting:
                self._wait(sample, timed)
            else:
                self._take(sample, timed)
        while self._waiting and now_s - self._waiting[0].arrival_s > 1.5:
            self._release(timed, believed=True)
        return timed

    def _take(self, sample: Sample, timed: list[Sample], believed: bool = False) -> None:
        stamp_s = sample.stamp_s
        if stamp_s is None:
            time_s = self._by_arrival_s(sample.arrival_s) if self._live else self._now_s
        else:
            track = self._tracks.get(sample.sensor) or self._new_track(sample, stamp_s)
            step_s = stamp_s - track.stamp_s
            if not believed and self._leaps_ahead(track, sample, stamp_s):
                self._waiting, self._leapt = [sample], True
                return
            if (
                abs(step_s) > SUDDEN_STEP_S
                and not believed
                and (abs(step_s) > LATEST_S or track.is_out_of_character(sample, stamp_s))
            ):
                self._waiting.append(sample)
                return
            if not 0 <= step_s <= PLAIN_STEP_S and not self._is_in_order(track, sample, stamp_s):
                if track.is_new(sample, stamp_s):
                    sample.time_s = stamp_s + track.offset_s
                    track.recent.append((stamp_s, sample))
                    timed.append(sample)
                return
            if stamp_s == track.echoed_s and not track.is_new(sample, stamp_s):
                return
            track.recent.append((stamp_s, sample))
            time_s = stamp_s + track.offset_s
            if step_s:
                track.stamp_s, track.moved_s = stamp_s, sample.arrival_s
            elif sample.arrival_s - track.moved_s > _STUCK_S:
                time_s += sample.arrival_s - track.moved_s
            if time_s < self._now_s - _LAG_S:
                track.offset_s += self._now_s - time_s
                time_s = self._now_s
            self._last_offset_s = track.offset_s
        sample.time_s = time_s
        if time_s > self._now_s or self._now_arrival_s is None:
            self._now_s, self._now_arrival_s = time_s, sample.arrival_s
        timed.append(sample)

    def _leaps_ahead(self, track: SensorStamps, sample: Sample, stamp_s: float) -> bool:
        """A GPS with a clock of its own must not tear a gap in the roll. The roll's next stamp shows a real one."""
        waited_s = sample.arrival_s - (self._now_arrival_s or sample.arrival_s)
        if not _LAG_S < stamp_s + track.offset_s - self._now_s - waited_s < LONGEST_GAP_S or len(self._tracks) < 2:
            return False
        if MOTION_SIGNALS.isdisjoint(sample.signals):
            return self._has_motion()
        return not track.recent and not self._has_motion()

    def _has_motion(self) -> bool:
        """Whether a motion sensor has spoken lately."""
        return any(
            each.recent
            and each.stamp_s + each.offset_s > self._now_s - _LAG_S
            and not MOTION_SIGNALS.isdisjoint(each.recent[-1][1].signals)
            for each in self._tracks.values()
        )

    def _witness(self, sample: Sample, timed: list[Sample]) -> None:
        (first, *others), other = self._waiting, self._tracks.get(sample.sensor)
        is_motion = not (MOTION_SIGNALS.isdisjoint(sample.signals) and MOTION_SIGNALS.isdisjoint(first.signals))
        if sample.sensor != first.sensor and other and sample.stamp_s is not None and is_motion:
            waited_s = sample.arrival_s - (self._now_arrival_s or sample.arrival_s)
            track = self._tracks.get(first.sensor)
            if (
                track
                and first.stamp_s is not None
                and sample.stamp_s + other.offset_s - self._now_s < _LAG_S + waited_s
            ):
                track.stamp_s, track.offset_s = first.stamp_s, self._now_s - first.stamp_s
                track.recent.clear()
        elif len(others) < 200:
            return
        self._release(timed, believed=True)

    def _by_arrival_s(self, arrival_s: float) -> float:
        ahead_s = self._now_s - (self._now_arrival_s or arrival_s) - self._arrival_offset_s
        if ahead_s > 0:
            self._arrival_offset_s = self._now_s - (self._now_arrival_s or arrival_s)
        if 0.25 < ahead_s < math.inf:  # a record is being poured in, and arrival means nothing
            self._racing_until_s = arrival_s + 1
        return self._now_s if arrival_s < self._racing_until_s else arrival_s + self._arrival_offset_s

    def _new_track(self, sample: Sample, stamp_s: float) -> SensorStamps:
        if len(self._tracks) >= _MAX_TRACKS:
            del self._tracks[min(self._tracks, key=lambda name: len(self._tracks[name].recent))]
        expected_s = self._now_s
        if self._now_arrival_s is not None:
            lead_in_s = _LEAD_IN_S if self._last_offset_s is None and not self._live else 0.0
            expected_s += sample.arrival_s - self._now_arrival_s + lead_in_s
        shared = self._last_offset_s is not None and abs(stamp_s + self._last_offset_s - expected_s) < LATEST_S
        offset_s = self._last_offset_s if shared and self._last_offset_s is not None else expected_s - stamp_s
        track = self._tracks[sample.sensor] = SensorStamps(stamp_s, offset_s, sample.arrival_s)
        return track

    def _wait(self, sample: Sample, timed: list[Sample]) -> None:
        """One wild stamp is no step: the same sensor's next shows which it was."""
        first = self._waiting[0]
        self._waiting.append(sample)
        if self._leapt:
            self._witness(sample, timed)
        elif sample.sensor == first.sensor and sample.stamp_s is not None:
            track = self._tracks.get(first.sensor)
            reach_s = min(LATEST_S, abs(sample.stamp_s - (first.stamp_s or 0.0)))
            self._release(timed, believed=not track or abs(sample.stamp_s - track.stamp_s) >= reach_s)
        elif sample.sensor == first.sensor and self._live:  # it is timed by arrival, and the stamp was noise
            self._release(timed, believed=False)
        elif len(self._waiting) > 200:
            self._release(timed, believed=True)

    def _release(self, timed: list[Sample], believed: bool) -> None:
        (first, *others), self._waiting, self._leapt = self._waiting, [], False
        if believed:
            self._take(first, timed, believed=True)
        else:
            self._tally.note("stray", english("A line with a stray time stamp was skipped."))
        timed += self.push(others, -math.inf)

    def _is_in_order(self, track: SensorStamps, sample: Sample, stamp_s: float) -> bool:
        """Deal with an unusual step. False if the sample only belongs a little earlier."""
        step_s = stamp_s - track.stamp_s
        waited_s = sample.arrival_s - track.moved_s
        if stamp_s < DAY_S and 0 <= step_s + DAY_S < 3600:
            track.offset_s += DAY_S  # midnight
            track.recent.clear()
            return True
        if 0 < step_s < LONGEST_GAP_S and not (self._live and track.outruns_arrival(step_s, waited_s)):
            return True
        usual_s = track.usual_step_s()
        self._refuse_if_reversed(track, stamp_s)
        if -LATEST_S <= step_s < 0 and track.takes_as_late(sample, stamp_s, usual_s):
            return False
        exact = [size for size in (ROLLOVER_S, -ROLLOVER_S) if 0 <= step_s - size < LATEST_S]
        passed_s = step_s - exact[0] if exact else max(usual_s, waited_s if waited_s > 2 * usual_s else 0.0)
        track.offset_s += passed_s - step_s
        track.recent.clear()
        text = english(
            "The time stamps jumped by {step:+.1f} s. The step was taken out of the timing.", step=step_s - passed_s
        )
        self._tally.note("step", _ROLLOVER if exact else text)
        return True

    def _refuse_if_reversed(self, track: SensorStamps, stamp_s: float) -> None:
        """Refuse a file that has its newest row first."""
        falling = len(track.recent) <= self._reversals + 2 and all(stamp_s < each for each, _ in track.recent)
        self._reversals = self._reversals + 1 if falling else 0
        if self._reversals > 20 and not self._live:
            raise SourceError(f"{self._tally.name}: its times run backwards. Sort the rows with the oldest first")
