"""Speed, true heading and true wind, from whichever instruments there are."""

import math
from collections.abc import Mapping

from drivers.formats.sample import SURGE_ACCEL, Signals
from drivers.merging.sensor_signal import SensorSignal
from drivers.reading import SIGNALS

_FRESH_S = 10.0
_VARIATION_FRESH_S = 3600.0
_VARIATION_STEP_DEG, _VARIATION_HELD_S = 1.0, 60.0
AS_THEY_ARE = frozenset(SIGNALS) - {"magnetic_heading_deg", "apparent_wind_deg"}  # nothing follows from these


class Navigation:
    def __init__(self, sensor_signals: Mapping[str, SensorSignal]) -> None:
        self._sensor_signals = sensor_signals
        self._time_s = 0.0
        self._variation_deg, self._variation_s = 0.0, -math.inf

    def derive(self, said: Signals, time_s: float) -> Signals:
        """The signals of a Reading."""
        self._time_s = time_s
        signals = dict(said)
        water_kn, ground_kn = signals.pop("water_speed_kn", None), signals.pop("ground_speed_kn", None)
        if water_kn is not None:
            signals["speed_kn"] = water_kn
        elif ground_kn is not None and self._fresh("water_speed_kn") is None:
            signals["speed_kn"] = ground_kn
        if (variation_deg := signals.pop("variation_deg", None)) is not None:
            self._take_variation(variation_deg)
        signals.pop(SURGE_ACCEL, None)
        heading_deg = self._true_deg(said["magnetic_heading_deg"]) if "magnetic_heading_deg" in said else None
        if heading_deg is not None and self._fresh("heading_deg") is None:
            signals["heading_deg"] = heading_deg
        if "apparent_wind_deg" in said or "wind_angle_deg" in said or "magnetic_wind_from_deg" in said:
            signals |= self._true_wind(signals.pop("wind_angle_deg", None), signals.pop("magnetic_wind_from_deg", None))
        return signals

    def _take_variation(self, variation_deg: float) -> None:
        """Variation changes slowly. A step is a second device under the same name, or one that sends 0 for unknown."""
        is_near = abs(variation_deg - self._variation_deg) < _VARIATION_STEP_DEG
        held_s = _VARIATION_HELD_S if variation_deg else _VARIATION_FRESH_S
        if is_near or not self._variation_deg or self._time_s - self._variation_s > held_s:
            self._variation_deg, self._variation_s = variation_deg, self._time_s

    def _fresh(self, *names: str) -> float | None:
        for name in names:
            sensor = self._sensor_signals.get(name)
            if sensor and not sensor.fault and self._time_s - sensor.times_s[-1] < _FRESH_S:
                return sensor.value
        return None

    def _true_deg(self, magnetic_deg: float | None) -> float | None:
        is_known = self._time_s - self._variation_s < _VARIATION_FRESH_S
        return (magnetic_deg + self._variation_deg) % 360 if magnetic_deg is not None and is_known else None

    def _heading_deg(self) -> float | None:
        true_deg = self._fresh("heading_deg")
        return self._true_deg(self._fresh("magnetic_heading_deg")) if true_deg is None else true_deg

    def _true_wind(self, off_bow_deg: float | None, magnetic_deg: float | None) -> Signals:
        """What the instruments say outright is never overruled by what can be worked out."""
        wind: Signals = {}
        if off_bow_deg is None and magnetic_deg is None and self._fresh("wind_kn") is None:
            apparent_kn, apparent_deg = self._fresh("apparent_wind_kn"), self._fresh("apparent_wind_deg")
            speed_kn = self._fresh("ground_speed_kn", "water_speed_kn")
            if apparent_kn is not None and apparent_deg is not None and speed_kn is not None:
                ahead_kn = apparent_kn * math.cos(math.radians(apparent_deg)) - speed_kn
                abeam_kn = apparent_kn * math.sin(math.radians(apparent_deg))
                wind["wind_kn"] = math.hypot(ahead_kn, abeam_kn)
                off_bow_deg = math.degrees(math.atan2(abeam_kn, ahead_kn))
        if self._fresh("wind_from_deg") is None:
            heading_deg = self._heading_deg()
            if (from_deg := self._true_deg(magnetic_deg)) is not None:
                wind["wind_from_deg"] = from_deg
            elif off_bow_deg is not None and heading_deg is not None:
                wind["wind_from_deg"] = (heading_deg + off_bow_deg) % 360
        return wind
