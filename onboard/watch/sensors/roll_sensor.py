"""What the roll sensor shows by itself: how the vessel lies, and whether it can be believed."""

import math

import numpy as np

from onboard.estimator.slow_heel import SlowHeel
from onboard.estimator.tracking.tracker import LEAST_RECORD_S
from onboard.language import Message, english, joined
from onboard.units import Array
from onboard.watch.names import spoken
from onboard.watch.sensors.heel import HEEL_S, Heel, measure_heel
from onboard.watch.sensors.roll_shape import SPAN_S, NotRoll, not_roll
from onboard.watch.sensors.signals import SILENCE_S, ReadingClock, Signals
from onboard.watch.settings import LoadedVessel

NOT_RADIANS = 0.8  # in radians that would be 46°
MISSHAPEN_FOR_S = 120.0  # a wrong signal can pass for roll a minute at a time
SHAPE_EVERY_S = 60.0  # its shape is judged on minutes of it, so once it has passed there is little new in less
TURNED_DEG = 20.0  # more than a vessel yaws
FROZEN_S = 20.0
ALWAYS_FAST_ENOUGH_HZ = 0.9
SAMPLES_A_ROLL = 2.3

_MAY_BE_RADIANS = english(
    "The roll has stayed under 1°, as it would in radians, which hide a list. Make the sensor check."
)


class RollSensor:
    def __init__(self, signals: Signals, clock: ReadingClock) -> None:
        self.signals, self._clock = signals, clock
        self.since_s = 0.0  # what it said before this no longer holds
        self.heel: Heel | None = None
        self.fault: Message | None = None
        self.in_degrees = False
        self._misshapen: tuple[float, NotRoll] | None = None
        self._saturation: Message | None = None
        self._sound_since_s, self._judged_s = math.inf, -math.inf

    @property
    def is_fresh(self) -> bool:
        """Roll from before a restart never is."""
        return self.signals.roll.last_s >= max(self._clock.now_s - SILENCE_S, self._clock.began_s - 1)

    @property
    def silence(self) -> Message | None:
        now_s = self._clock.now_s
        silent_s = now_s - max(self.signals.roll.last_s, self._clock.began_s)
        if silent_s <= SILENCE_S or self.signals.hears_device(now_s):
            return None
        return joined(
            [
                english("No roll data for {time}.", time=spoken(silent_s)),
                english("Check the sensor, its power and its cable."),
            ]
        )

    @property
    def caveat(self) -> Message | None:
        """Why the sensor may hide a heel."""
        return (self.signals.caveat or (None if self.in_degrees else _MAY_BE_RADIANS)) if self.is_fresh else None

    def update(self, loaded: LoadedVessel, slow_heel: SlowHeel, final: bool) -> None:
        now_s, roll = self._clock.now_s, self.signals.roll
        self.heel = self.fault = None
        if not self.is_fresh:
            self._sound_since_s = math.inf
            return
        start_s = max(now_s - HEEL_S, self.since_s)
        roll_deg = roll.between(start_s, now_s)
        steering_deg = slow_heel.steering_between(start_s, len(roll_deg))
        on_trial = now_s - max(self._sound_since_s, self.since_s) < 2 * LEAST_RECORD_S
        if final or on_trial or now_s - self._judged_s >= SHAPE_EVERY_S:
            self._judge_shape(slow_heel.without_turns(roll_deg, start_s), now_s)
        misshapen = self._misshapen and self._misshapen[1]
        fault = _fault(self.signals, loaded.stiffest_period_s) or self._saturation
        self.fault = misshapen.text if misshapen else fault
        if not misshapen or misshapen.shows_list:
            self.heel = measure_heel(roll_deg - loaded.settings.list_zero_deg, steering_deg, loaded.smoothing_s)
        if self.heel and not self.in_degrees:
            self.in_degrees = self.heel.peak_deg > NOT_RADIANS + abs(loaded.settings.list_zero_deg)

    def _judge_shape(self, roll_deg: Array, now_s: float) -> None:
        heading_deg = self.signals.heading.preview(now_s - SPAN_S, now_s)
        turned = bool(np.fmax.reduce(heading_deg) - np.fmin.reduce(heading_deg) > TURNED_DEG)
        if found := not_roll(roll_deg, turned):
            self._misshapen = now_s, found
        elif self._misshapen:
            found_s, found = self._misshapen
            if found_s < max(now_s - MISSHAPEN_FOR_S, self.since_s) or (turned and found.shows_list):
                self._misshapen = None
        self._saturation, self._judged_s = _saturation(self.signals.roll.raw), now_s
        self._sound_since_s = math.inf if self._misshapen or self._saturation else min(self._sound_since_s, now_s)


def _fault(signals: Signals, stiffest_period_s: float) -> Message | None:
    roll = signals.roll
    if roll.last_s - signals.roll_changed_s >= FROZEN_S:
        return english(
            "The roll sensor is frozen at {angle:.1f}°, or the sea is flat calm. If she is moving, restart the sensor.",
            angle=roll.last,
        )
    if 0 < roll.rate_hz < min(ALWAYS_FAST_ENOUGH_HZ, SAMPLES_A_ROLL / stiffest_period_s):
        return too_slow(roll.rate_hz)
    return None


def _saturation(raw_deg: Array) -> Message | None:
    if (stop_deg := _stop_deg(raw_deg)) is None:
        return None
    return english(
        "The roll sensor is saturated: it stops at {angle:.1f}°. Widen its range, or check its mounting.",
        angle=stop_deg,
    )


def too_slow(rate_hz: float) -> Message:
    return english(
        "The roll sensor is too slow for this ship, at one reading in {step:.1f} s. Set it to 2 Hz or more.",
        step=1 / rate_hz,
    )


def _stop_deg(raw_deg: Array) -> float | None:
    """The angle at which readings pile up, beyond what the rounded top of a roll explains."""
    for side in (1, -1):
        values = side * raw_deg
        if len(values) < 100 or (at_top := np.count_nonzero(values == (top := values.max()))) < 0.02 * len(values):
            continue
        levels = np.unique(values)
        stuck = values == top
        if len(levels) > 4 and np.ptp(levels) > 2 and np.mean(stuck[2:] & stuck[1:-1] & stuck[:-2]) > 0.15:
            return float(side * top)
        if len(levels) < 8:
            continue
        band, step = max(0.1 * (top - levels[0]), top - levels[-3]), float(np.diff(levels).min())
        # A sine spends time within a depth d of its crest in proportion to √d.
        if at_top > 1.8 * np.count_nonzero(values >= top - band) * math.sqrt(step / band):
            return float(side * top)
    return None
