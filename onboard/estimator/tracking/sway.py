"""Evidence from sway. A vessel slides down the slope that heels it, so its level acceleration is the roll's cause:

    a = A·(φ + 2ζφ'/ω₀ + φ''/ω₀²) + h·φ''

with A near g, and the sensor h above the roll axis. Sway alone cannot tell h from ω₀: it gives the h that each
period would need. But h is bounded by the size, and is fixed, so it is learnt whenever the period is known.
"""

import math
from dataclasses import dataclass

import numpy as np

from onboard.estimator.belief import Belief
from onboard.estimator.resonance.spectra import Spectra
from onboard.units import GRAVITY_M_S2, Array

WAVE_BAND_RANGE = 0.01  # of sway's peak. Below the waves, gusts heel the vessel with no sway to show for it
LEAST_BINS = 8
LEAST_COHERENCE = 0.4
GAIN_ERROR = 0.4 * GRAVITY_M_S2  # short waves sway and heel a vessel in other proportions than long ones
GAIN_RIPPLE = 0.3 * GRAVITY_M_S2  # from one bin to the next
LEAST_ERROR = 0.03  # of GM
REACH_ERROR = 0.35  # of the step in 1/ω² from where the vessel rolls to the period in question
USUAL_HEIGHT_BEAMS, HEIGHT_RANGE_BEAMS, HEIGHT_TAIL_BEAMS = 0.4, 0.4, 0.15
LEAST_AGREEMENT = 0.01  # the accelerometer may be faulty, or moved


@dataclass(frozen=True)
class Height:
    """Of the sensor above the roll axis, as sway shows it."""

    mean_m: float
    error_m: float

    def widened(self, by_m: float) -> "Height":
        return Height(self.mean_m, math.hypot(self.error_m, by_m))

    def merged(self, newer: "Height") -> "Height":
        """The sharper counts for more, but the error does not shrink: a sea misleads for as long as it lasts."""
        share = 1 / (1 + 2 * (newer.error_m / self.error_m) ** 4)
        apart_m = newer.mean_m - self.mean_m
        variance = (1 - share) * self.error_m**2 + share * newer.error_m**2 + share * (1 - share) * apart_m**2
        return Height(self.mean_m + share * apart_m, math.sqrt(variance))


@dataclass(frozen=True)
class SwayFit:
    # By period:
    heights_m: Array
    errors_m: Array
    gains_m_s2: Array
    # By frequency, within the waves' band:
    frequency_hz: Array
    residual: Array  # the sway that roll does not explain, in (m/s²)²/Hz
    roll_power: Array  # rad²/Hz
    sign: int  # −1 if the sensor gives sway or roll the other way round

    def agreement(self, beam_m: float, learnt: Height | None) -> Array:
        """By period, and at most about 1: whether the sensor can be at the height that each would need."""
        outside_m = np.maximum(np.abs(self.heights_m - USUAL_HEIGHT_BEAMS * beam_m) - HEIGHT_RANGE_BEAMS * beam_m, 0)
        agreement = _agreement(outside_m / np.hypot(self.errors_m, HEIGHT_TAIL_BEAMS * beam_m))
        if learnt:
            agreement *= _agreement((self.heights_m - learnt.mean_m) / np.hypot(self.errors_m, learnt.error_m))
        return agreement + LEAST_AGREEMENT

    def height(self, belief: Belief) -> Height:
        mean_m = float(belief.by_period @ self.heights_m)
        return Height(mean_m, math.sqrt(belief.by_period @ ((self.heights_m - mean_m) ** 2 + self.errors_m**2)))


def fit_sway(found: Spectra, periods_s: Array) -> SwayFit | None:
    """From the spectra of roll and sway; None if they have too little in common.

    For each period, least squares fits A and h to the real part of sway over roll, A·(1 − r²) − h·ω². A is only
    roughly constant, so the bins near that period, where it hardly matters, count for most.
    """
    (roll, sway), (roll_noise, sway_noise) = found.level, found.noise
    loud = np.flatnonzero(sway > max(WAVE_BAND_RANGE * sway[roll > 0.01 * roll.max()].max(), 3 * sway_noise))
    if not len(loud):
        return None
    band = (np.arange(len(roll)) >= loud[0]) & (roll > 8 * roll_noise)
    smooth_cross = (found.cross[0] @ found.bins.smoother(0.03, 3))[band]
    explained = np.abs(smooth_cross) ** 2 / roll[band]
    if band.sum() < LEAST_BINS or explained @ found.count[band] < LEAST_COHERENCE * (sway @ (found.count * band)):
        return None
    residual = np.maximum(sway[band] - explained, 0.02 * sway[band])
    roll_power = found.power[0, band] * math.radians(1) ** 2
    ratio = found.cross[0, band].conj() * math.radians(1) / roll_power
    variance = residual / (2 * found.count[band] * roll_power)
    squared = (2 * math.pi * found.bins.frequency_hz[band]) ** 2
    sign = _sign(ratio, squared, variance)

    slowness = (periods_s / (2 * math.pi)) ** 2  # 1/ω₀²
    stiffness = 1 - slowness[:, None] * squared
    weights = 1 / (variance + GAIN_RIPPLE**2 * (stiffness**2 + 0.02))
    real, weighted = sign * ratio.real, weights * stiffness
    aa, ah, hh = (weighted * stiffness).sum(axis=1) + GAIN_ERROR**-2, -weighted @ squared, weights @ squared**2
    ay, hy = weighted @ real + GRAVITY_M_S2 / GAIN_ERROR**2, -weights @ (squared * real)
    determinant = aa * hh - ah**2
    gains, heights_m = (hh * ay - ah * hy) / determinant, (aa * hy - ah * ay) / determinant
    reach = np.abs(slowness - weights @ squared / hh)
    errors_m = np.sqrt(
        aa / determinant + GRAVITY_M_S2**2 * ((LEAST_ERROR * slowness) ** 2 + (REACH_ERROR * reach) ** 2)
    )
    frequency_hz = found.bins.frequency_hz[band]
    level = roll[band] * math.radians(1) ** 2
    return SwayFit(heights_m, errors_m, gains, frequency_hz, residual, level, sign)


def _sign(ratio: Array, squared: Array, variance: Array) -> int:
    """Sway over roll falls as the frequency rises."""
    weights = 1 / (variance + 1 + 0.1 * np.abs(ratio) ** 2)
    return 1 if weights @ ((squared - weights @ squared / weights.sum()) * ratio.real) < 0 else -1


def _agreement(deviations: Array) -> Array:
    """Student's t with six degrees of freedom, since real errors have long tails."""
    return np.asarray((1 + deviations**2 / 6) ** -3.5)
