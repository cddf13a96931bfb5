"""Stamps to steady time: a clock's steps are taken out, and real gaps are kept."""

import math

from drivers.errors import SourceError
from drivers.formats.message import DAY_S, LOST, MOTION_SIGNALS, Message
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
    """A message with no stamp takes the time of the one before, or on a live link its arrival if that is later."""

    def __init__(self, tally: Tally, live: bool) -> None:
        self._tally, self._live = tally, live
        self._tracks: dict[str, SensorStamps] = {}
        self._last_offset_s: float | None = None
        self._now_s = 0.0
        self._now_arrival_s: float | None = None
        self._arrival_offset_s = -math.inf
        self._racing_until_s = 0.0
        self._waiting: list[Message] = []  # behind a jump, which is the first of them
        self._leapt = False  # that jump is ahead of the other sensors
        self._reversals = 0

    def push(self, messages: list[Message], now_s: float) -> list[Message]:
        timed: list[Message] = []
        tracks = self._tracks
        for message in messages:
            track, stamp_s = tracks.get(message.sensor), message.stamp_s
            if (  # nearly every message: the next of its sensor, and abreast of the others
                track is not None
                and stamp_s is not None
                and 0.0 < stamp_s - track.stamp_s <= PLAIN_STEP_S
                and -_LAG_S < (time_s := stamp_s + track.offset_s) - self._now_s < _LAG_S
                and not self._waiting
            ):
                track.recent.append((stamp_s, message))
                track.stamp_s, track.moved_s, self._last_offset_s = stamp_s, message.arrival_s, track.offset_s
                message.time_s = time_s
                if time_s > self._now_s:
                    self._now_s, self._now_arrival_s = time_s, message.arrival_s
                timed.append(message)
            elif message.sensor == LOST:
                continue
            elif self._waiting:
                self._wait(message, timed)
            else:
                self._take(message, timed)
        while self._waiting and now_s - self._waiting[0].arrival_s > 1.5:
            self._release(timed, believed=True)
        return timed

    def _take(self, message: Message, timed: list[Message], believed: bool = False) -> None:
        stamp_s = message.stamp_s
        if stamp_s is None:
            time_s = self._by_arrival_s(message.arrival_s) if self._live else self._now_s
        else:
            track = self._tracks.get(message.sensor) or self._new_track(message, stamp_s)
            step_s = stamp_s - track.stamp_s
            if not believed and self._leaps_ahead(track, message, stamp_s):
                self._waiting, self._leapt = [message], True
                return
            if (
                abs(step_s) > SUDDEN_STEP_S
                and not believed
                and (abs(step_s) > LATEST_S or track.is_out_of_character(message, stamp_s))
            ):
                self._waiting.append(message)
                return
            if not 0 <= step_s <= PLAIN_STEP_S and not self._is_in_order(track, message, stamp_s):
                if track.is_new(message, stamp_s):
                    message.time_s = stamp_s + track.offset_s
                    track.recent.append((stamp_s, message))
                    timed.append(message)
                return
            if stamp_s == track.echoed_s and not track.is_new(message, stamp_s):
                return
            track.recent.append((stamp_s, message))
            time_s = stamp_s + track.offset_s
            if step_s:
                track.stamp_s, track.moved_s = stamp_s, message.arrival_s
            elif message.arrival_s - track.moved_s > _STUCK_S:
                time_s += message.arrival_s - track.moved_s
            if time_s < self._now_s - _LAG_S:
                track.offset_s += self._now_s - time_s
                time_s = self._now_s
            self._last_offset_s = track.offset_s
        message.time_s = time_s
        if time_s > self._now_s or self._now_arrival_s is None:
            self._now_s, self._now_arrival_s = time_s, message.arrival_s
        timed.append(message)

    def _leaps_ahead(self, track: SensorStamps, message: Message, stamp_s: float) -> bool:
        """A GPS with a clock of its own must not tear a gap in the roll. The roll's next stamp shows a real one."""
        waited_s = message.arrival_s - (self._now_arrival_s or message.arrival_s)
        if not _LAG_S < stamp_s + track.offset_s - self._now_s - waited_s < LONGEST_GAP_S or len(self._tracks) < 2:
            return False
        if MOTION_SIGNALS.isdisjoint(message.signals):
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

    def _witness(self, message: Message, timed: list[Message]) -> None:
        (first, *others), other = self._waiting, self._tracks.get(message.sensor)
        is_motion = not (MOTION_SIGNALS.isdisjoint(message.signals) and MOTION_SIGNALS.isdisjoint(first.signals))
        if message.sensor != first.sensor and other and message.stamp_s is not None and is_motion:
            waited_s = message.arrival_s - (self._now_arrival_s or message.arrival_s)
            track = self._tracks.get(first.sensor)
            if (
                track
                and first.stamp_s is not None
                and message.stamp_s + other.offset_s - self._now_s < _LAG_S + waited_s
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

    def _new_track(self, message: Message, stamp_s: float) -> SensorStamps:
        if len(self._tracks) >= _MAX_TRACKS:
            del self._tracks[min(self._tracks, key=lambda name: len(self._tracks[name].recent))]
        expected_s = self._now_s
        if self._now_arrival_s is not None:
            lead_in_s = _LEAD_IN_S if self._last_offset_s is None and not self._live else 0.0
            expected_s += message.arrival_s - self._now_arrival_s + lead_in_s
        shared = self._last_offset_s is not None and abs(stamp_s + self._last_offset_s - expected_s) < LATEST_S
        offset_s = self._last_offset_s if shared and self._last_offset_s is not None else expected_s - stamp_s
        track = self._tracks[message.sensor] = SensorStamps(stamp_s, offset_s, message.arrival_s)
        return track

    def _wait(self, message: Message, timed: list[Message]) -> None:
        """One wild stamp is no step: the same sensor's next shows which it was."""
        first = self._waiting[0]
        self._waiting.append(message)
        if self._leapt:
            self._witness(message, timed)
        elif message.sensor == first.sensor and message.stamp_s is not None:
            track = self._tracks.get(first.sensor)
            reach_s = min(LATEST_S, abs(message.stamp_s - (first.stamp_s or 0.0)))
            self._release(timed, believed=not track or abs(message.stamp_s - track.stamp_s) >= reach_s)
        elif message.sensor == first.sensor and self._live:  # it is timed by arrival, and the stamp was noise
            self._release(timed, believed=False)
        elif len(self._waiting) > 200:
            self._release(timed, believed=True)

    def _release(self, timed: list[Message], believed: bool) -> None:
        (first, *others), self._waiting, self._leapt = self._waiting, [], False
        if believed:
            self._take(first, timed, believed=True)
        else:
            self._tally.note("stray", english("A line with a stray time stamp was skipped."))
        timed += self.push(others, -math.inf)

    def _is_in_order(self, track: SensorStamps, message: Message, stamp_s: float) -> bool:
        """Deal with an unusual step. False if the message only belongs a little earlier."""
        step_s = stamp_s - track.stamp_s
        waited_s = message.arrival_s - track.moved_s
        if stamp_s < DAY_S and 0 <= step_s + DAY_S < 3600:
            track.offset_s += DAY_S  # midnight
            track.recent.clear()
            return True
        if 0 < step_s < LONGEST_GAP_S and not (self._live and track.outruns_arrival(step_s, waited_s)):
            return True
        usual_s = track.usual_step_s()
        self._refuse_if_reversed(track, stamp_s)
        if -LATEST_S <= step_s < 0 and track.takes_as_late(message, stamp_s, usual_s):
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
