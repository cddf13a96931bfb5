"""How likely the spectra are for any response, with the moment summed out.

log S(f) = log M(f) − log |D(f)|², where the moment's spectrum M is unknown and has the priors of `forcing`. Their
covariances do not depend on the response D, so one Cholesky factor of each scores every candidate.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from onboard.estimator.belief import DAMPINGS, PERIOD_STEP, Belief
from onboard.estimator.resonance.forcing import Forcing, gauged_seas, guessed_seas, matern, same_sea, seas_from_edge
from onboard.estimator.resonance.leaks import LeakTrials, without_leaks
from onboard.estimator.resonance.phase import heave_frequency_hz, phase_scores
from onboard.estimator.resonance.spectra import Bins, Spectra
from onboard.units import GRAVITY_M_S2, Array
from onboard.vessel.model import Hull

Mask = NDArray[np.bool_]

LEAST_PEAK = 8.0  # times the noise, for a signal to count as moving at all
MISFIT = 0.02  # the variance that no prior explains
SHARED_RIPPLE = 0.5  # the waves that make a gauge's periodogram ripple make about this much of the roll's
LOG_LIKELIHOOD_FLOOR = 25.0  # in log likelihood, against the best
COARSE_HZ = 1 / 700  # a shorter record cannot place the waves' peak finely


@dataclass(frozen=True)
class _Whitener:
    log_weight: float
    mean: NDArray[np.float32]
    matrix: NDArray[np.float32]  # the transposed inverse of the covariance's Cholesky factor

    def scores(self, moments: NDArray[np.float32]) -> Array:
        centred = (moments - self.mean).reshape(-1, len(self.mean))
        white = centred @ self.matrix
        return np.asarray(self.log_weight - 0.5 * np.einsum("ij,ij->i", white, white), float)


@dataclass(frozen=True)
class Scorer:
    """The log likelihood of any responses, given as the stiffness D by candidate and frequency."""

    spectra: Spectra
    hull: Hull
    rolling: Mask  # the bins in which roll rises above the sensor's noise
    log_roll: NDArray[np.float32]
    error: Array  # the covariance of that log
    whiteners: list[_Whitener]

    def allowing(self, earlier: Spectra, belief: Belief) -> "Scorer":
        """With one more thing that may drive the roll: the same as in an earlier fit."""
        log_hz = self.spectra.bins.log_hz[self.rolling]
        moment = np.interp(log_hz, earlier.bins.log_hz, _log_moment(earlier, belief))
        return replace(self, whiteners=[*self.whiteners, _whitener(same_sea(log_hz, moment), self.error)])

    def by_power(self, stiffness: NDArray[np.complex128]) -> Array:
        moments = 2 * np.log(np.abs(stiffness[:, self.rolling]).astype(np.float32)) + self.log_roll
        return log_sum(np.array([each.scores(moments) for each in self.whiteners]))

    def by_phase(self, stiffness: NDArray[np.complex128]) -> Array:
        lag, rows = (stiffness / np.abs(stiffness)).astype(np.complex64), range(1, len(self.spectra.names))
        return sum((self.by_gauge(row, lag, np.zeros(1))[0] for row in rows), np.zeros(len(lag)))

    def by_gauge(self, row: int, lag: NDArray[np.complex64], leaks: Array) -> Array:
        """By leak and candidate, from the phase of roll against one gauge."""
        return phase_scores(self.spectra, row, lag, self.rolling, heave_frequency_hz(self.hull), leaks)


def _log_moment(spectra: Spectra, belief: Belief) -> Array:
    """The log spectrum of what rolled the vessel, smoothed, if the likeliest period and damping are right."""
    period, damping = np.unravel_index(belief.chances.argmax(), belief.chances.shape)
    stiffness = squared_stiffness(spectra.bins, belief.periods_s[period], DAMPINGS[damping])
    log_roll = spectra.log_power[0] + np.log(_signal_share(spectra)[0])
    return np.asarray((log_roll + np.log(stiffness)) @ spectra.bins.smoother(0.04, 4))


def _signal_share(spectra: Spectra) -> Array:
    """The share of each bin that is not noise."""
    return np.asarray(np.maximum(1 - spectra.noise[:, None] / spectra.level, 0.03))


def scorer_for(spectra: Spectra, hull: Hull, rolling: Mask, trials: LeakTrials | None) -> Scorer:
    signal = _signal_share(spectra)
    ripples = ((spectra.log_power - _trend(spectra)) * signal)[1:]
    log_roll = spectra.log_power[0] + np.log(signal[0]) - SHARED_RIPPLE * ripples.sum(axis=0) / max(len(ripples), 1)
    variance = spectra.log_variance / np.maximum(signal[0], 0.3) ** 2
    variance = variance + MISFIT + _excess_variance(log_roll, variance)

    log_hz = spectra.bins.log_hz[rolling]
    error = np.diag(variance[rolling])
    if len(ripples):
        error += 0.09 * matern(log_hz, 0.5) * (ripples[:, rolling].T @ ripples[:, rolling])
    whiteners = [_whitener(forcing, error) for forcing in _forcings(spectra, hull.length_m, rolling, trials)]
    return Scorer(spectra, hull, rolling, log_roll[rolling].astype(np.float32), error, whiteners)


def log_sum(scores: Array) -> Array:
    top = scores.max(axis=0)
    return np.asarray(top + np.log(np.exp(np.maximum(scores - top, -LOG_LIKELIHOOD_FLOOR)).sum(axis=0)))


def _trend(spectra: Spectra) -> Array:
    return spectra.log_power @ spectra.bins.smoother(0.025, 2)


def _forcings(spectra: Spectra, length_m: float, rolling: Mask, trials: LeakTrials | None) -> Iterator[Forcing]:
    log_hz = spectra.bins.log_hz[rolling]
    if (slope := _log_slope(without_leaks(spectra, trials) if trials else spectra, rolling)) is None:
        yield from guessed_seas(log_hz, length_m, coarse=spectra.bins.step_hz > COARSE_HZ)
        return
    yield from gauged_seas(log_hz, *slope)
    if spectra.names[1:] == ("pitch",):
        yield from seas_from_edge(log_hz, length_m, slope[0])


def _log_slope(spectra: Spectra, rolling: Mask) -> tuple[Array, int] | None:
    """The waves' slope as the gauges show it, and the last bin in which they do; None if they show nothing."""
    log_hz, trend, signal = spectra.bins.log_hz[rolling], _trend(spectra), _signal_share(spectra)
    slopes, heard = [], np.zeros(len(log_hz), bool)
    for row, name in enumerate(spectra.names[1:], start=1):
        if spectra.level[row].max() > LEAST_PEAK * spectra.noise[row]:
            share = signal[row, rolling]
            heard |= share > 0.5
            # Under half, the share is mostly the noise's own scatter, and is shrunk towards nothing.
            log_power = trend[row, rolling] + np.log(np.where(share > 0.5, share, np.maximum(4 * share**3, 0.02)))
            slopes.append(log_power + _log_slope_per_unit(name, log_hz))
    return (np.logaddexp.reduce(slopes, axis=0), int(np.flatnonzero(heard)[-1])) if heard.any() else None


def _log_slope_per_unit(gauge: str, log_hz: Array) -> Array | float:
    """The square of a deep-water wave's slope in degrees: ω²/g times its height, or 1/g times its acceleration."""
    if gauge == "pitch":
        return 0.0
    per_acceleration = 2 * math.log(math.degrees(1 / GRAVITY_M_S2))
    return per_acceleration + 4 * (math.log(2 * math.pi) + log_hz) if gauge == "heave" else per_acceleration


def _excess_variance(log_roll: Array, variance: Array) -> float:
    """How much rougher the periodogram is than a Gaussian sea's, as when the waves come in a few regular trains."""
    expected = variance[2:] + 4 * variance[1:-1] + variance[:-2]
    return max(float(np.mean(np.diff(log_roll, 2) ** 2 - expected)) / 6, 0.0)


def _lower_inverse(lower: Array) -> Array:
    """Invert a triangular matrix by halves, which takes a third of the work of a general inverse."""
    half, inverse = len(lower) // 2, np.zeros_like(lower)
    first = inverse[:half, :half] = np.linalg.inv(lower[:half, :half])
    second = inverse[half:, half:] = np.linalg.inv(lower[half:, half:])
    inverse[half:, :half] = -second @ lower[half:, :half] @ first
    return inverse


def _whitener(forcing: Forcing, error: Array) -> _Whitener:
    """This uses numpy alone: importing scipy's LAPACK would add 25 MB to the watch."""
    factor = np.asarray(np.linalg.cholesky(forcing.covariance + error), float)
    log_weight, inverse = forcing.log_chance - float(np.log(factor.diagonal()).sum()), _lower_inverse(factor).T
    # The tiny offset keeps denormal numbers, which are a hundred times slower, out of the product.
    return _Whitener(log_weight, forcing.mean.astype(np.float32), (inverse + 1e-12).astype(np.float32))


@dataclass(frozen=True)
class Candidates:
    """By period, damping and frequency. Roll is the moment divided by D = 1 − r² + 2iζr, with r = f/f₀."""

    periods_s: Array
    log_stiffness: NDArray[np.float32]  # log |D|²
    lag: NDArray[np.complex64]  # D/|D|


@lru_cache(maxsize=3)
def candidates(bins: Bins, shortest_s: float, periods: int) -> Candidates:
    """At every second period of the grid, and a little past each end: `on_whole_grid` fills in the rest."""
    periods_s = shortest_s * np.exp(2 * PERIOD_STEP * np.arange(-1, (periods + 1) // 2 + 2))
    ratio = (periods_s[:, None, None] * bins.frequency_hz).astype(np.float32)
    # Averaging over a bin blunts the peak as a little more damping would.
    damping = np.hypot(DAMPINGS[:, None], 0.3 * bins.width_hz / bins.frequency_hz).astype(np.float32)
    stiffness = 1 - ratio**2 + 2j * damping * ratio
    size = np.abs(stiffness)
    return Candidates(periods_s, 2 * np.log(size), stiffness / size)


def squared_stiffness(bins: Bins, period_s: float, damping: float) -> Array:
    """|D|² for one period and damping: the roll's spectrum times this is the moment's."""
    ratio = bins.frequency_hz * period_s
    return (1 - ratio**2) ** 2 + (2 * damping * ratio) ** 2


def on_whole_grid(scores: Array, periods: int) -> Array:
    """Cubic interpolation, which is exact where a log likelihood is a parabola."""
    whole = np.repeat(scores[1:-2], 2, axis=0)
    whole[1::2] = (9 * (scores[1:-2] + scores[2:-1]) - scores[:-3] - scores[3:]) / 16
    return whole[:periods]
