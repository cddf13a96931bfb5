"""Evidence from phase. Long waves tilt a hull with the water; across resonance, roll falls half a turn behind.

Below their own resonance, pitch keeps time with the waves' slope, and heave with their height, a quarter turn from it.
So with the right resonance's lag taken out, roll is in step with each gauge: an angle of 0 or π, by the side that the
waves come from. That holds for a hull by the panel method, and for R/V Gunnerus at sea.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from onboard.estimator.resonance.leaks import leak_shape, power_without
from onboard.estimator.resonance.spectra import Bins, Spectra
from onboard.units import GRAVITY_M_S2, Array
from onboard.vessel.model import Hull

Single = NDArray[np.float32]

BAND = 0.22  # in log frequency: over this much, the waves come from one side
# The gauge's own resonance, over `heave_frequency_hz`, and its damping. The first never lags. They must lie on both
# sides of that frequency: a gauge that lags sooner than any of them hides the lag of roll, and GM then reads too high.
OWN_RESONANCES = ((math.inf, 0.0), (0.8, 0.25), (1.0, 0.3), (1.15, 0.15))
ANGLE_ERROR_RAD, SHORT_WAVE_ERROR_RAD = 0.15, 0.4  # in long waves; and more at the heave frequency, as its square
STRAY_BAND = 0.1  # the chance that a band is at any angle
OUT_OF_STEP = 0.15  # the chance that all are, as when a sensor filters or delays one signal more than another
MOST_COHERENCE = 0.9  # roll is not quite linear, so no band is trusted beyond this
LEAST_ORDINATES, MOST_ORDINATES = 3, 70  # a band tells no more than this many would, since the model has its own errors
BY_CHANCE = 2.5  # the log odds against a band being coherent at all
LOG_LIKELIHOOD_FLOOR = 30.0  # in log likelihood
_VERSINES = (1 - np.cos((np.arange(8) + 0.5) * math.pi / 8)).astype(np.float32)


def heave_frequency_hz(hull: Hull) -> float:
    """ω² = g/(0.8·T + 0.3·B): mass and added mass over the waterplane, for ordinary hulls. Pitch is alike."""
    return math.sqrt(GRAVITY_M_S2 / (0.8 * hull.draught_m + 0.3 * hull.beam_m)) / (2 * math.pi)


@dataclass(frozen=True)
class _Coherence:
    """Of roll with one gauge. The last three axes of each are leak, band and candidate."""

    phasors: NDArray[np.complex64]  # by own resonance too: the size is the coherence's root, and the angle should be 0
    left: Single  # the share of the gauge's power that is not leak
    ordinates: Single
    tuning: Single  # frequency, over the heave frequency


def phase_scores(
    spectra: Spectra, row: int, lag: NDArray[np.complex64], rolling: NDArray[np.bool_], heave_hz: float, leaks: Array
) -> Array:
    """One gauge's log likelihood by leak and candidate: −n·log of what roll leaves unexplained, summed over bands.

    The right lag leaves the cross-spectrum's phase level within each band, and so its coherence highest. `lag` is by
    candidate and frequency.
    """
    if (found := _coherence(spectra, row, lag, rolling, heave_hz, leaks)) is None:
        return np.zeros((len(leaks), len(lag)))
    along, across = found.phasors.real**2, found.phasors.imag**2
    coherence = along + across + 1e-9
    explainable = MOST_COHERENCE * found.left
    unexplained = 1 - MOST_COHERENCE + explainable * np.maximum(1 - coherence, 0)
    coherent = -found.ordinates * np.log(unexplained)
    incoherent = BY_CHANCE - found.ordinates * np.log(1 - MOST_COHERENCE + explainable)
    best = np.maximum(coherent.max(axis=0), incoherent)
    coherent, incoherent = (np.exp(np.maximum(each - best, -LOG_LIKELIHOOD_FLOOR)) for each in (coherent, incoherent))

    # Von Mises's law for twice the angle. Its error is Bendat and Piersol's for a phase, with the model's own added.
    most = coherence.max(axis=(0, 3))[..., None]
    variance = unexplained.min(axis=(0, 3))[..., None] / (2 * found.ordinates * explainable * most)
    concentration = 0.25 / (variance + ANGLE_ERROR_RAD**2 + (SHORT_WAVE_ERROR_RAD * found.tuning**2) ** 2)
    scaled_i0 = np.exp(-concentration[..., None] * _VERSINES).mean(axis=-1)  # e^−κ·I₀(κ), by its integral
    by_angle = np.exp(-2 * concentration * across / coherence) * ((1 - STRAY_BAND) / scaled_i0) + STRAY_BAND
    in_step = np.logaddexp.reduce(np.log(coherent * by_angle + incoherent).sum(axis=2), axis=0)
    in_step += math.log((1 - OUT_OF_STEP) / len(OWN_RESONANCES))
    out_of_step = np.log(coherent.mean(axis=0) + incoherent).sum(axis=1) + math.log(OUT_OF_STEP)
    return np.asarray(best.sum(axis=1, dtype=float) + np.logaddexp(in_step, out_of_step))


def _coherence(
    spectra: Spectra, row: int, lag: NDArray[np.complex64], rolling: NDArray[np.bool_], heave_hz: float, leaks: Array
) -> _Coherence | None:
    bins, roll, level = spectra.bins, spectra.power[0], spectra.level
    bands = _band_shares(bins) * spectra.count
    ordinates = bands.sum(axis=1)
    used = (ordinates > LEAST_ORDINATES) & (bands @ (rolling & (level[row] > 2 * spectra.noise[row])) > ordinates / 2)
    if not used.any():
        return None
    ordinates = ordinates[used]
    band_means = bands[used] / ordinates[:, None]

    # Whitening keeps the strongest bin of a band from speaking for all of it. Each leak leaves its own level.
    leaked = leaks[:, None] * leak_shape(spectra.names[row], bins.frequency_hz)
    gauge = power_without(spectra, row, leaked)
    gauge_level = spectra.smoothed(gauge)
    energy = (gauge / gauge_level) @ band_means.T
    left = np.exp(np.log(gauge_level / level[row]) @ band_means.T) * energy
    left /= band_means @ (spectra.power[row] / level[row])
    whitened = (spectra.cross[row - 1] - leaked * roll) / np.sqrt(level[0] * gauge_level)
    weights = band_means / np.sqrt(energy * (band_means @ (roll / level[0])))[:, :, None]

    own_lags = _own_lags(bins, heave_hz) * (1 if spectra.names[row] == "pitch" else 1j)
    terms = (own_lags[:, None] * whitened).astype(np.complex64)[:, :, None] * weights.astype(np.float32)
    heard = np.flatnonzero(band_means.any(axis=0))
    span = slice(heard[0], heard[-1] + 1)
    phasors = (terms.reshape(-1, len(roll))[:, span] @ lag[:, span].T).reshape(*terms.shape[:3], -1)
    by_band = left, ordinates / (1 + ordinates / MOST_ORDINATES), band_means @ bins.frequency_hz / heave_hz
    return _Coherence(phasors, *(each[..., None].astype(np.float32) for each in by_band))


@lru_cache(maxsize=8)
def _band_shares(bins: Bins) -> Array:
    centres = np.arange(bins.log_hz[0], bins.log_hz[-1], BAND)
    return np.asarray(np.maximum(1 - np.abs(bins.log_hz - centres[:, None]) / BAND, 0))


@lru_cache(maxsize=8)
def _own_lags(bins: Bins, heave_hz: float) -> NDArray[np.complex128]:
    """What takes each of the gauge's own resonances out of the cross-spectrum."""
    resonance, damping = np.array(OWN_RESONANCES).T[:, :, None]
    ratio = bins.frequency_hz / (resonance * heave_hz)
    stiffness = 1 - ratio**2 - 2j * damping * ratio
    return np.asarray(stiffness / np.abs(stiffness))
