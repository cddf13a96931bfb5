"""The vessel's motions of the last twenty minutes, each on the same even grid."""

import math
from collections import deque

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ, GriddedSignal
from onboard.units import Array

WINDOW_S = 1200.0
SILENT_S = 60.0
DRIFT_HZ = (0.02, 0.04)  # here an accelerometer shows only its own noise
HIGHEST_CUT_HZ = 0.2
FADE_S = 15.0
SPEED_STALE_S = 30.0


class Motions:
    """In degrees, metres and m/s². The heading is unwrapped, so it runs on past 360°."""

    def __init__(self, length_s: float = WINDOW_S + 60) -> None:
        self.roll, self.pitch, self.heave_sensor, self.heave_accel, self.sway, self.heading = (
            GriddedSignal(length_s) for _ in range(6)
        )
        self._integrated = TwiceIntegrated(self.heave_accel)
        self.speeds: deque[tuple[float, float]] = deque(maxlen=round(length_s / 2))  # time and knots, 2 s or more apart

    def speed_kn(self, times_s: Array) -> Array:
        """Return the speed at each time; NaN where none had been heard lately."""
        if not self.speeds:
            return np.full(len(times_s), np.nan)
        heard_s, speeds_kn = (np.fromiter(column, float) for column in zip(*self.speeds, strict=True))
        age_s = times_s - heard_s[np.maximum(heard_s.searchsorted(times_s, "right") - 1, 0)]
        return np.where(np.abs(age_s) <= SPEED_STALE_S, np.interp(times_s, heard_s, speeds_kn), np.nan)

    @property
    def heave(self) -> "GriddedSignal | TwiceIntegrated":
        """From whichever sensor there is."""
        return self._integrated if self.heave_accel.last_s > self.heave_sensor.last_s + SILENT_S else self.heave_sensor


class TwiceIntegrated:
    """Displacement from acceleration, as a wave buoy finds it: with no lag, and with the drift below the waves cut off.

    It reads as a `GriddedSignal` does, but only spans of some minutes are true, and they fade at each end.
    """

    def __init__(self, acceleration: GriddedSignal) -> None:
        self._acceleration = acceleration

    @property
    def last_s(self) -> float:
        return self._acceleration.last_s

    @property
    def rate_hz(self) -> float:
        return self._acceleration.rate_hz

    def settle(self) -> None:
        self._acceleration.settle()

    def between(self, start_s: float, end_s: float) -> Array:
        return _displacement(self._acceleration.between(start_s, end_s))

    def preview(self, start_s: float, end_s: float) -> Array:
        return _displacement(self._acceleration.preview(start_s, end_s))


def _displacement(acceleration: Array) -> Array:
    heard = np.isfinite(acceleration)
    if heard.sum() < 4 * FADE_S * GRID_HZ:
        return np.full(len(acceleration), np.nan)
    # A sudden start or gap would ring at the cut, so each is faded.
    index, gaps = np.arange(len(heard)), np.concatenate([[-1], np.flatnonzero(~heard), [len(heard)]])
    after = np.searchsorted(gaps, index)
    from_gap = np.minimum(gaps[after] - index, index - gaps[after - 1])
    fade = np.sin(math.pi / 2 * np.minimum(from_gap / (FADE_S * GRID_HZ), 1)) ** 2
    size = 240 * math.ceil(len(heard) / 240 + 1)
    transform = np.fft.rfft(np.where(heard, acceleration - acceleration[heard].mean(), 0) * fade, size)
    frequency_hz = np.maximum(np.fft.rfftfreq(size, 1 / GRID_HZ), 1e-3)
    power = np.convolve(np.abs(transform) ** 2, np.ones(1 + size // 400), "same")
    drift = np.mean(power[(frequency_hz >= DRIFT_HZ[0]) & (frequency_hz <= DRIFT_HZ[1])])
    waves = (frequency_hz > DRIFT_HZ[1]) & ((power > 6 * drift) | (frequency_hz > HIGHEST_CUT_HZ))
    kept = np.clip(5 * frequency_hz / frequency_hz[np.argmax(waves)] - 4, 0, 1)
    displacement = np.fft.irfft(-transform * kept / (2 * math.pi * frequency_hz) ** 2, size)[: len(heard)]
    return np.where(heard, displacement, np.nan)
