"""The resonance fit: how well each natural period and damping explains the spectra."""

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.special import digamma, polygamma

from onboard.estimator.belief import DAMPINGS
from onboard.estimator.spectra import Spectra
from onboard.units import Array


def likelihood(spectra: Spectra, periods_s: Array) -> Array | None:
    """By period and damping, with 1 for the best; None if the roll does not rise above the sensor's noise."""
    keep = np.convolve(spectra.power[0], np.ones(5) / 5, "same") > 3 * spectra.noise[0]
    if keep.sum() < 5:
        return None
    frequency_hz, count = spectra.frequency_hz[keep], spectra.count[keep]
    logs = np.log(spectra.power[:, keep]) - digamma(count) + np.log(count)
    ratio = periods_s[:, None, None] * frequency_hz
    residuals = (logs[0] + np.log((1 - ratio**2) ** 2 + (2 * DAMPINGS[:, None] * ratio) ** 2)).reshape(-1, len(count))
    x = np.log(frequency_hz) - np.log(frequency_hz).mean()
    distance = np.abs(x[:, None] - x) * np.sqrt(3)
    fixed = np.diag(polygamma(1, count) + 0.03) + 100 + 16 * np.outer(x, x)
    for hint in logs[1:] - logs[1:].mean(axis=1, keepdims=True):
        fixed += 0.25 * np.outer(hint, hint) * (1 + distance) * np.exp(-distance)
    scores = []
    for length in (0.4, 1.0):
        factor = cholesky(fixed + 3 * (1 + distance / length) * np.exp(-distance / length), lower=True)
        white = solve_triangular(factor, residuals.T, lower=True)
        scores.append(-0.5 * (white**2).sum(axis=0) - np.log(np.diag(factor)).sum())
    chances = np.exp(np.array(scores) - np.max(scores)).sum(axis=0).reshape(len(periods_s), -1)
    return np.asarray(chances / chances.max() + 1e-30)
