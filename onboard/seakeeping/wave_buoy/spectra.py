"""The spectra and cross-spectra of the motions on one heading at one speed, in bands of encounter frequency.

Roll is turned back into the wave slope that drove it, so that the uncertain damping matters only near resonance.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.seakeeping.motions import Phasor
from onboard.units import Array

HEAVE, PITCH, SLOPE = range(3)
# The rows of a spectrum are the three motions, then these pairs. Of each pair it keeps the part that turns with the
# sea's direction, which a sensor away from the middle leaves alone: in quadrature with heave, else in phase.
PAIRS = ((HEAVE, PITCH), (HEAVE, SLOPE), (PITCH, SLOPE))
BAND_STEP = 0.1  # in the logarithm of frequency
BANDS_RAD_S = 0.22 * np.exp(BAND_STEP * np.arange(28))
SEGMENT_S = 128.0
SEGMENT = round(SEGMENT_S * GRID_HZ)
LEAST_RATE_HZ, USABLE_SHARE_OF_RATE = 0.8, 0.4
# A motion that is not this many times its sensor's noise, in some band, tells nothing.
LEAST_SIGNAL_TO_NOISE = 6.0


@dataclass(frozen=True, eq=False)
class MotionSpectra:
    power: Array  # by row and band: variance in m² and rad², less the noise
    noise: Array  # by motion and band
    heard: Array  # by motion and band: 1 where the sensor can show the motion, else 0
    segments: int


def products(motions: Phasor) -> Array:
    """The six rows of a spectrum, from the phasors of the three motions along the first axis."""
    crossed = [motions[first].conj() * motions[second] for first, second in PAIRS]
    return np.array([*(motions.real**2 + motions.imag**2), crossed[0].imag, crossed[1].imag, crossed[2].real])


def band_shares(omega: Array) -> Array:
    """Each frequency's share in each band, along a new last axis. The bands are overlapping triangles."""
    place = np.log(np.maximum(omega, 1e-3) / BANDS_RAD_S[0]) / BAND_STEP
    shares: Array = np.maximum(1 - np.abs(place[..., None] - np.arange(len(BANDS_RAD_S))), 0)
    return shares


def motion_spectra(segments: Array, roll_period_s: float | None, damping: float, rate_hz: float) -> MotionSpectra:
    """From heave in m, and pitch and roll in radians, by motion, segment and sample. An absent motion is all zeros."""
    omega, taper, bands = _transform()
    level = segments - segments.mean(axis=-1, keepdims=True)
    usable = omega <= math.tau * USABLE_SHARE_OF_RATE * rate_hz
    raw = (np.abs(np.fft.rfft(level * taper)) ** 2).mean(axis=1)
    quick = np.sort(raw[:, usable & (omega > 1)], axis=1)
    white = quick[:, quick.shape[1] // 8]
    noise = np.outer(white, bands.sum(axis=0))
    clear = raw @ bands > LEAST_SIGNAL_TO_NOISE * noise

    # Failing a measured period, the peak of the roll's rate is near it.
    natural = math.tau / roll_period_s if roll_period_s else BANDS_RAD_S[np.argmax(raw[SLOPE] @ bands * BANDS_RAD_S)]
    roll, tuning = level[SLOPE], GRID_HZ / natural
    roll[:, 1:-1] += damping * tuning * (roll[:, 2:] - roll[:, :-2]) + tuning**2 * np.diff(roll, 2)
    noise[SLOPE] *= (1 - (BANDS_RAD_S / natural) ** 2) ** 2 + (2 * damping * BANDS_RAD_S / natural) ** 2

    power = products(np.fft.rfft(level * taper)).mean(axis=1) @ bands
    power[:3] = np.maximum(power[:3] - noise, 0)
    peak = (power[:3] * clear).max(axis=1, keepdims=True)
    heard = (noise < peak / LEAST_SIGNAL_TO_NOISE) & (usable @ bands > 0.9 * bands.sum(axis=0))
    return MotionSpectra(power, noise, heard.astype(float), segments.shape[1])


@cache
def _transform() -> tuple[Array, Array, Array]:
    """The frequencies; Hann's window, scaled so that the squares sum to the variance; and the bands."""
    omega, taper = math.tau * np.fft.rfftfreq(SEGMENT, 1 / GRID_HZ), np.hanning(SEGMENT)
    # Each ordinate covers a range of frequencies, which at the low end is wider than a band.
    spread = omega[:, None] + omega[1] * np.linspace(-0.4, 0.4, 5)
    return omega, taper * math.sqrt(2 / (SEGMENT * taper @ taper)), band_shares(spread).mean(axis=1)
