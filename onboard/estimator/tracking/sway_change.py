"""A change of GM from a few rolls, by how sway now bears on roll. It needs no resonance, and no sensor height."""

import math
import statistics
from collections import deque
from dataclasses import dataclass

import numpy as np

from onboard.estimator.belief import Belief
from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.resonance.spectra import ramp_and_taper
from onboard.estimator.tracking.sway import SwayFit
from onboard.units import GRAVITY_M_S2, Array

BAND = (0.5, 1.8)  # of the natural frequency
GAIN_RANGE = (0.35, 2.5)  # of g: outside it, sway is not what rolls the vessel
GAIN_CHANGE = 0.25  # of the gain, with a new course or sea
GAIN_RIPPLE = 0.15 * GRAVITY_M_S2
LEAST_EXPLAINED = 0.3
LEAST_SLOWING = 0.3
LEAST_ERROR = 0.05
USUAL_MISS = 0.55  # in errors: the median, where the model fits the vessel
TESTS_KEPT, LEAST_TESTS = 300, 8  # about twenty minutes, and half a minute


@dataclass(frozen=True)
class Change:
    slowing: float  # the square of the period, over what it was: 1.67 for a loss of 40%
    error: float


class Scatter:
    """Where the model fits badly, as with a tilt sensor that takes sway for roll, every test seems a change."""

    def __init__(self) -> None:
        self._misses: deque[tuple[float, float]] = deque(maxlen=TESTS_KEPT)

    def allowed_for(self, change: Change, since_s: float, now_s: float) -> Change:
        """With its error widened by how far the tests before `since_s` missed. It is noted for later ones."""
        self._misses.append((now_s, abs(change.slowing - 1) / change.error))
        earlier = [miss for time_s, miss in self._misses if time_s <= since_s]
        if len(earlier) < LEAST_TESTS:
            return change
        return Change(change.slowing, change.error * max(statistics.median(earlier) / USUAL_MISS, 1))


class SwayReference:
    """How sway bore on roll while the period was known."""

    def __init__(self, fit: SwayFit, period_s: float, height_m: float, gain_m_s2: float) -> None:
        self.period_s, self._fit, self._height_m, self._gain_m_s2 = period_s, fit, height_m, gain_m_s2
        self._weights: dict[int, tuple[slice, Array]] = {}

    @classmethod
    def of(cls, fit: SwayFit, belief: Belief) -> "SwayReference | None":
        period_s = belief.interval_s.value
        height_m, gain = (
            float(np.interp(period_s, belief.periods_s, each)) for each in (fit.heights_m, fit.gains_m_s2)
        )
        return cls(fit, period_s, height_m, gain) if GAIN_RANGE[0] < gain / GRAVITY_M_S2 < GAIN_RANGE[1] else None

    def change(self, roll_deg: Array, sway_m_s2: Array) -> Change | None:
        """Least squares for a − h·φ'' = A·(φ + φ''/ω₀²) + B·φ' + ΔC·φ'', with A held loosely to what it was."""
        band, weights = self._band(len(roll_deg) - 2)
        roll, slowness = np.radians(roll_deg), (self.period_s / (2 * math.pi)) ** 2
        steps = np.diff(roll) * GRID_HZ
        turning = np.diff(steps) * GRID_HZ
        sway = self._fit.sign * sway_m_s2[1:-1] - self._height_m * turning
        rows = np.array([roll[1:-1] + slowness * turning, slowness * turning, steps[1:] + steps[:-1], sway])
        if len(weights) < 4 or not math.isfinite(rows.sum()):
            return None
        ramp, taper = ramp_and_taper(rows.shape[1])
        rows -= rows.mean(axis=1)[:, None] + np.outer(rows @ ramp, ramp)
        parts = (np.fft.rfft(rows * taper)[:, band] * weights).view(float)
        products = parts @ parts.T
        normal, target = products[:3, :3] + 1e-9 * np.eye(3), products[:3, 3].copy()
        left = products[3, 3] - target @ np.linalg.solve(normal, target)
        noise = max(left / (parts.shape[1] - 3), 0.5)
        held = noise / (GAIN_CHANGE * self._gain_m_s2) ** 2
        normal[0, 0] += held
        target[0] += held * self._gain_m_s2
        covariance = np.linalg.inv(normal)
        gain, step, _ = (covariance @ target).tolist()
        if gain < GAIN_RANGE[0] * GRAVITY_M_S2 or left > (1 - LEAST_EXPLAINED) * products[3, 3]:
            return None
        error = math.hypot(math.sqrt(noise * covariance[1, 1]) / gain, LEAST_ERROR)
        return Change(max(1 + step / gain, LEAST_SLOWING), error)

    def _band(self, length: int) -> tuple[slice, Array]:
        """The ordinates that are used, and what brings the noise in each of their parts to 1."""
        if length not in self._weights:
            fit, frequency_hz = self._fit, np.fft.rfftfreq(length, 1 / GRID_HZ)
            ends_hz = (
                max(BAND[0] / self.period_s, fit.frequency_hz[0]),
                min(BAND[1] / self.period_s, fit.frequency_hz[-1]),
            )
            band = slice(*np.searchsorted(frequency_hz, ends_hz))
            stiffness = 1 - (fit.frequency_hz * self.period_s) ** 2
            noise = fit.residual + (GAIN_RIPPLE * stiffness) ** 2 * fit.roll_power
            near = np.exp(-(((frequency_hz[band, None] - fit.frequency_hz) * length / GRID_HZ) ** 2) / 2) + 1e-9
            self._weights[length] = band, (near @ noise / near.sum(axis=1) * GRID_HZ * length / 4) ** -0.5
        return self._weights[length]
