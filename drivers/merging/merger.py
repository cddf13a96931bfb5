"""Timed samples from all sources to Readings."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from drivers.formats.sample import Sample, Signals
from drivers.health.tally import Tally
from drivers.merging.navigation import AS_THEY_ARE, Navigation
from drivers.merging.navigation_checks import CHECKED, COMPASSES, REVIEW_EVERY_S, NavigationChecks
from drivers.merging.sensor_choice import SensorChoice
from drivers.reading import SIGNALS, Reading
from drivers.tanks import LEVEL, VOLUME

_GAP_S = 5.0
_GAP_TICKS = 60
_MARK_S = 10.0
_ATTITUDE = frozenset(("roll_deg", "pitch_deg", "heave_m", "water_speed_kn", "heading_deg"))
_FIELDS = frozenset(SIGNALS)
_SHOWN_AS = {"water_speed_kn": "speed_kn", "ground_speed_kn": "speed_kn", "wind_angle_deg": "wind_from_deg"}


class Merge:
    """A gap in a record is marked with empty Readings for a minute, as silence on a live link would be."""

    def __init__(self) -> None:
        self.time_s: float | None = None  # of the newest Reading
        self._utc_offset_s: float | None = None
        self._unmarked_since_s: dict[Tally, float] = {}
        self._remounts: dict[Tally, int] = {}
        self._choice = SensorChoice()
        self._navigation = Navigation(self._choice.chosen)
        self._checks, self._review_due_s = NavigationChecks(self._choice.chosen), -math.inf
        self._faulty: list[str] = []  # the signals whose chosen sensor is not to be used

    def readings(self, samples: Sequence[Sample], tally: Tally) -> list[Reading]:
        readings: list[Reading] = []
        if tally.remounts != self._remounts.get(tally, 0) and samples:
            self._remounts[tally] = tally.remounts
            self._choice.forget_zeros()
        keep_chosen, doubts = self._choice.keep_chosen, self._choice.doubts
        is_attitude = _ATTITUDE.issuperset
        for sample in samples:
            time_s, signals = sample.time_s, sample.signals
            if self.time_s is None:
                self.time_s = time_s
            elif time_s - self.time_s > _GAP_S:
                start_s, ticks = self.time_s, min(int(time_s - self.time_s - 0.5), _GAP_TICKS)
                readings += [self.tick(start_s + tick, tally.simulated) for tick in range(1, ticks + 1)]
                self.time_s = time_s if ticks == _GAP_TICKS else self.time_s
            if sample.utc_offset_s is not None:
                self._utc_offset_s = sample.utc_offset_s
            if "simulated" in signals or (tally.simulated and tally.live):
                signals = self._mark(sample, tally)
            if not signals:
                continue
            signals = keep_chosen(sample, tally)
            if "roll_deg" not in signals:  # a motion sensor's heading is one instrument's, and fills the longest logs
                for name in COMPASSES:
                    if name in signals:
                        self._checks.follow(name, signals[name], time_s)
            if time_s >= self._review_due_s:
                self._review(time_s)
            if self._faulty:
                signals = self._without_faulty(signals)
            utc_s = None if self._utc_offset_s is None else time_s + self._utc_offset_s
            if "roll_deg" in signals and is_attitude(signals):  # most are, and names cost more than places
                get = signals.get
                reading = Reading(
                    time_s,
                    utc_s,
                    get("roll_deg"),
                    get("pitch_deg"),
                    get("heave_m"),
                    get("water_speed_kn"),
                    get("heading_deg"),
                )
            elif values := self._values(signals, time_s):
                reading = Reading(time_s, utc_s, **values)
            else:
                continue
            reading.simulated, reading.sensor = tally.simulated, sample.sensor
            if (caveat := sample.caveat or doubts.text) and "roll_deg" in signals:
                reading.caveat = caveat
            readings.append(reading)
            if time_s > self.time_s:
                self.time_s = time_s
        return readings

    def _review(self, time_s: float) -> None:
        self._review_due_s = time_s + 0.95 * REVIEW_EVERY_S  # so that jitter does not skip a sample at that rate
        if self._checks.review(time_s):
            self._faulty = [name for name in CHECKED if (sensor := self._choice.chosen.get(name)) and sensor.fault]

    def _without_faulty(self, signals: Signals) -> Signals:
        chosen = self._choice.chosen
        return {name: value for name, value in signals.items() if name not in self._faulty or not chosen[name].fault}

    def _values(self, signals: Signals, time_s: float) -> Mapping[str, Any]:
        """Return the fields of a Reading."""
        if AS_THEY_ARE.issuperset(signals):
            return signals
        values: dict[str, Any] = self._navigation.derive(signals, time_s)
        for name in values.keys() - _FIELDS:
            prefix, field = (LEVEL, "tank_levels") if name.startswith(LEVEL) else (VOLUME, "tank_volumes_m3")
            values.setdefault(field, {})[name.removeprefix(prefix)] = max(values.pop(name), 0.0)
        return values

    def _mark(self, sample: Sample, tally: Tally) -> Signals:
        """The simulator's mark holds for a whole file. On a live link it lapses: the real sensor may be put back."""
        if "simulated" in sample.signals:
            tally.simulated = True
            self._unmarked_since_s.pop(tally, None)
            del sample.signals["simulated"]
        elif "roll_deg" in sample.signals:
            tally.simulated = sample.time_s - self._unmarked_since_s.setdefault(tally, sample.time_s) < _MARK_S
        return sample.signals

    def tick(self, time_s: float, simulated: bool = False) -> Reading:
        """A Reading that only tells the time."""
        self.time_s = time_s
        return Reading(time_s, None if self._utc_offset_s is None else time_s + self._utc_offset_s, simulated=simulated)

    def roll_source(self) -> Tally | None:
        sensor_signal = self._choice.chosen.get("roll_deg")
        return (
            sensor_signal.tally
            if sensor_signal and sensor_signal.times_s and (self.time_s or 0.0) - sensor_signal.times_s[-1] < 10
            else None
        )

    def has_lost_roll(self, tally: Tally) -> bool:
        sensor_signal = self._choice.chosen.get("roll_deg")
        return sensor_signal is not None and sensor_signal.tally is tally and self.roll_source() is None

    def rates_hz(self, tally: Tally) -> tuple[tuple[str, float], ...]:
        """Of the signals that are now taken from one source. Any thread may ask."""
        rates: dict[str, float] = {}
        for name, sensor_signal in self._choice.chosen.copy().items():
            step_s = sensor_signal.step_s()
            if (
                sensor_signal.tally is tally
                and step_s
                and (self.time_s or 0.0) - sensor_signal.times_s[-1] < 10 + 3 * step_s
            ):
                rates.setdefault(_SHOWN_AS.get(name, name), round(1 / step_s, 2))
        return tuple((name, rates[name]) for name in SIGNALS if name in rates)
