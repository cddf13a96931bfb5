"""Finds the compass, log or rate-of-turn gyro that the other instruments contradict.

GM is taken from speed times rate of turn, so an instrument that is in doubt is not used.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from drivers.merging.sensor_signal import SensorSignal, turn_deg
from drivers.text.message import Message, english

REVIEW_EVERY_S = 1.0
COMPASSES = ("heading_deg", "magnetic_heading_deg")
_RATE, _LOG, _GROUND_SPEED, _COURSE = "rate_of_turn_deg_s", "water_speed_kn", "ground_speed_kn", "course_deg"
CHECKED = (*COMPASSES, _RATE, _LOG)
_TURN_SIGNALS = frozenset((*COMPASSES, _RATE, _COURSE))
_FRESH_S = 5.0
_LEAST_SPEED_FOR_COURSE_KN = 3.0
_REVIEWS_TO_DOUBT, _REVIEWS_TO_TRUST = 3, 15

_STILL_DEG = 0.5  # a dead compass may flicker in its last digit
# How far each must turn to show that a still compass is dead. A current moves the course when the speed changes.
_CLEAR_TURN_DEG = {"heading_deg": 15.0, "magnetic_heading_deg": 15.0, _COURSE: 25.0}
_LEAST_JUMP_DEG, _JUMPS_TO_DOUBT, _JUMPS_LINGER_S, _SLOWEST_STEP_S = 4.0, 10, 60.0, 2.2
_RATE_BLOCK_S, _RATE_SLACK_DEG, _RATE_SLACK_SHARE, _RATE_CLEAR_TURN_DEG = 20.0, 10.0, 0.3, 15.0
_WILDEST_STEP_DEG = 45.0  # in a second; more comes from a log that was resampled through north

# A tide parts the log from the GPS too, so they must differ by both a ratio and an amount.
_LOG_LOW_RATIO, _LOG_LOW_KN, _LOG_HIGH_RATIO, _LOG_HIGH_KN, _CLEAR_SPEED_CHANGE_KN = 0.5, 2.5, 1.7, 3.5, 3.0


@dataclass(slots=True)
class _Anchor:
    """A value that has held still, and what the other instruments read when it began to."""

    value: float
    others: dict[str, float]
    since_s: float
    is_dead: bool = False


@dataclass(slots=True)
class _Jumps:
    heading_deg: float
    time_s: float
    last_deg: float = 0.0
    in_a_row: int = 0
    doubted_until_s: float = -math.inf


class NavigationChecks:
    """Sets `fault` on the chosen sensors. `follow` takes each heading, and `review` is called once a second."""

    def __init__(self, chosen: Mapping[str, SensorSignal]) -> None:
        self._chosen = chosen
        self._sensors: dict[str, SensorSignal] = {}
        self._anchors: dict[str, _Anchor] = {}
        self._jumps: dict[str, _Jumps] = {}
        self._streaks: dict[str, int] = {}  # of reviews that went against the signal's present state
        self._in_radians: set[str] = set()
        self._rate = _RateCheck()

    def follow(self, name: str, heading_deg: float, time_s: float) -> None:
        """Count jumps of one size and alternate sign. Noise has every size, and yaw has steps between."""
        jumps = self._jumps.get(name) or self._jumps.setdefault(name, _Jumps(heading_deg, time_s))
        step_deg, step_s = turn_deg(jumps.heading_deg, heading_deg), time_s - jumps.time_s
        jumps.heading_deg, jumps.time_s = heading_deg, time_s
        if abs(step_deg) >= _LEAST_JUMP_DEG and step_s < _SLOWEST_STEP_S:
            jumps.in_a_row = jumps.in_a_row + 1 if -2 < jumps.last_deg / step_deg < -0.5 else 1
            jumps.last_deg = step_deg
            if jumps.in_a_row >= _JUMPS_TO_DOUBT:
                jumps.doubted_until_s = time_s + _JUMPS_LINGER_S
        elif abs(step_deg) > 0.4 * abs(jumps.last_deg):
            jumps.in_a_row = 0

    def review(self, time_s: float) -> bool:
        """Return whether there was anything to compare."""
        chosen = self._chosen.keys()
        if not (self._jumps or _GROUND_SPEED in chosen or len(chosen & _TURN_SIGNALS) > 1):
            return False
        now = self._fresh_values(time_s)
        if now.get(_GROUND_SPEED, now.get(_LOG, 0.0)) < _LEAST_SPEED_FOR_COURSE_KN:
            now.pop(_COURSE, None)
        sound = {name: value for name, value in now.items() if not self._chosen[name].fault}
        if _RATE in now:
            self._review_rate(now, sound, time_s)
        for name in COMPASSES:
            if name in now:
                self._chosen[name].report(self._compass_fault(name, now[name], sound, time_s))
        if _LOG in now and _GROUND_SPEED in now:
            fault = self._log_fault(now, time_s)
            if self._persists(_LOG, bool(fault), bool(self._chosen[_LOG].fault)):
                self._chosen[_LOG].report(fault)
        return True

    def _fresh_values(self, time_s: float) -> dict[str, float]:
        values = {}
        for name in (*COMPASSES, _RATE, _LOG, _GROUND_SPEED, _COURSE):
            if (sensor := self._chosen.get(name)) and time_s - sensor.times_s[-1] < _FRESH_S:
                values[name] = sensor.value
                if self._sensors.get(name) is not sensor:  # another has taken over
                    self._sensors[name] = sensor
                    self._anchors.pop(name, None)
                    self._jumps.pop(name, None)
                    self._in_radians.discard(name)
        return values

    def _persists(self, subject: str, is_bad: bool, was_bad: bool) -> bool:
        """Return whether the evidence has gone against the present state for long enough to change it."""
        streak = self._streaks.get(subject, 0) + 1 if is_bad != was_bad else 0
        changes = streak >= (_REVIEWS_TO_TRUST if was_bad else _REVIEWS_TO_DOUBT)
        self._streaks[subject] = 0 if changes else streak
        return changes

    def _compass_fault(self, name: str, heading_deg: float, sound: dict[str, float], time_s: float) -> Message | None:
        sensor = self._chosen[name]
        if self._is_in_radians(name, heading_deg, sound):
            return english("The heading from {name} seems to be in radians, and is not used.", name=sensor.sensor)
        if name in self._jumps and time_s < self._jumps[name].doubted_until_s:
            return english(
                "The heading from {name} jumps to and fro, and is not used. "
                "Two compasses, or two values of variation, may be mixed.",
                name=sensor.sensor,
            )
        anchor = self._anchors.get(name)
        if anchor is None or abs(turn_deg(anchor.value, heading_deg)) > _STILL_DEG:
            self._anchors[name] = _Anchor(heading_deg, sound, time_s)
            return None
        anchor.others = {other: anchor.others.get(other, value) for other, value in sound.items()}
        others_turned = any(
            abs(turn_deg(anchor.others[other], sound[other])) > least_deg
            for other, least_deg in _CLEAR_TURN_DEG.items()
            if other in sound
        )
        anchor.is_dead |= self._persists(f"still {name}", others_turned, was_bad=False)
        if anchor.is_dead or anchor.since_s <= self._rate.turned_alone_from_s:
            return english("The heading from {name} stood still while she turned, and is not used.", name=sensor.sensor)
        return None

    def _is_in_radians(self, name: str, heading_deg: float, sound: dict[str, float]) -> bool:
        signed = turn_deg(0.0, heading_deg)
        if not -math.pi - 0.01 <= signed <= math.tau + 0.01:
            self._in_radians.discard(name)
            return False
        other_deg = next((sound[other] for other in (_COURSE, *COMPASSES) if other in sound and other != name), None)
        if other_deg is not None and name not in self._in_radians:
            fits = abs(turn_deg(math.degrees(signed), other_deg)) < 30 < abs(turn_deg(heading_deg, other_deg))
            if self._persists(name, fits, was_bad=False):
                self._in_radians.add(name)
        return name in self._in_radians

    def _review_rate(self, now: dict[str, float], sound: dict[str, float], time_s: float) -> None:
        agrees = self._rate.compare(now[_RATE], sound, time_s)
        if agrees is not None:
            sensor = self._chosen[_RATE]
            fault = english(
                "The rate of turn from {name} does not agree with her heading, and is not used.", name=sensor.sensor
            )
            sensor.report(None if agrees else fault)

    def _log_fault(self, now: dict[str, float], time_s: float) -> Message | None:
        log_kn, ground_kn, anchor = abs(now[_LOG]), now[_GROUND_SPEED], self._anchors.get(_LOG)
        if anchor is None or anchor.value != log_kn:
            anchor = self._anchors[_LOG] = _Anchor(log_kn, now, time_s)
        elif abs(turn_deg(anchor.others.get(_COURSE, 0.0), now.get(_COURSE, anchor.others.get(_COURSE, 0.0)))) > 30:
            anchor.others = now  # in a current, a turn changes the speed over the ground
        is_stuck = abs(ground_kn - anchor.others[_GROUND_SPEED]) > _CLEAR_SPEED_CHANGE_KN
        is_low = log_kn < min(_LOG_LOW_RATIO * ground_kn, ground_kn - _LOG_LOW_KN)
        is_high = log_kn > max(_LOG_HIGH_RATIO * ground_kn, ground_kn + _LOG_HIGH_KN)
        gps_is_dead = ground_kn == 0 and time_s - anchor.since_s < _FRESH_S
        if not (is_low or (is_high and not gps_is_dead) or (is_stuck and abs(log_kn - ground_kn) > _LOG_LOW_KN)):
            return None
        return english(
            "The log {name} read {log:.1f} kn while the GPS gave {ground:.1f} kn. Speed is taken from the GPS.",
            name=self._chosen[_LOG].sensor,
            log=log_kn,
            ground=ground_kn,
        )


class _RateCheck:
    """Compares the integral of the rate of turn with the change of heading, or else of course, in blocks of time."""

    def __init__(self) -> None:
        self.turned_alone_from_s = -math.inf  # the start of the last block in which only the rate showed a turn
        self._reference = ""
        self._began_s = self._last_s = -math.inf
        self._last_deg = self._by_rate_deg = self._by_reference_deg = self._swing_deg = 0.0

    def compare(self, rate_deg_s: float, sound: dict[str, float], time_s: float) -> bool | None:
        """Return whether they agree, at the end of a block that can tell; otherwise None."""
        reference = next((name for name in (*COMPASSES, _COURSE) if name in sound), "")
        step_deg, step_s = turn_deg(self._last_deg, sound.get(reference, 0.0)), time_s - self._last_s
        self._last_deg, self._last_s = sound.get(reference, 0.0), time_s
        if not reference or reference != self._reference or step_s > _FRESH_S or abs(step_deg) > _WILDEST_STEP_DEG:
            self._begin(reference, time_s)
            return None
        self._by_rate_deg += rate_deg_s * step_s
        self._by_reference_deg += step_deg
        self._swing_deg = max(self._swing_deg, abs(self._by_reference_deg))
        if time_s - self._began_s < _RATE_BLOCK_S:
            return None
        turned_deg, slack_deg = abs(self._by_reference_deg), _RATE_SLACK_DEG * (2 if reference == _COURSE else 1)
        agrees = abs(self._by_rate_deg - self._by_reference_deg) < slack_deg + _RATE_SLACK_SHARE * turned_deg
        compass_is_still = self._swing_deg <= _STILL_DEG and _COURSE not in sound
        began_s = self._began_s
        self._begin(reference, time_s)
        if not agrees and compass_is_still:
            self.turned_alone_from_s = began_s
            return None
        return None if agrees and turned_deg < _RATE_CLEAR_TURN_DEG else agrees

    def _begin(self, reference: str, time_s: float) -> None:
        self._reference, self._began_s = reference, time_s
        self._by_rate_deg = self._by_reference_deg = self._swing_deg = 0.0
