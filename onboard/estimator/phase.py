"""Evidence from phase: roll falls half a turn behind the waves across a resonance, and not across a wave peak."""

import numpy as np
from numpy.typing import NDArray

from onboard.estimator.candidates import Candidates
from onboard.estimator.spectra import Spectra
from onboard.units import Array

BAND = 0.2  # in log frequency: over this much, the waves' own phase against the gauge hardly changes
OWN_TURNS_RAD = np.array([-3.0, 0.0, 3.0])  # per unit of log frequency, as heave's resonance or a sensor's delay gives
OWN_TURN_CHANCES = np.array([0.25, 0.5, 0.25], np.float32)
MOST_COHERENCE = 0.9  # roll is not quite linear, so no band is trusted beyond this
LEAST_ORDINATES = 3
BY_CHANCE = 3.0  # the log odds against a band being coherent at all


def phase_scores(spectra: Spectra, tried: Candidates, rolling: NDArray[np.bool_]) -> Array:
    """The log likelihood by period and damping: −n·log(1 − coherence), summed over bands and gauges.

    Taking the right resonance's lag out of the cross-spectrum leaves its phase level, and so its coherence highest.
    """
    bins = spectra.bins
    centres = np.arange(bins.log_hz[0], bins.log_hz[-1], BAND)
    bands = np.maximum(1 - np.abs(bins.log_hz - centres[:, None]) / BAND, 0) * spectra.count
    ordinates = bands.sum(axis=1)
    # Whitening keeps the strongest bin of a band from speaking for all of it.
    level = spectra.power @ bins.smoother(0.02, 3)
    whitened = spectra.power / level
    own_turns = np.exp(1j * OWN_TURNS_RAD[:, None, None] * bins.log_hz)
    lags = tried.lag.reshape(-1, len(bins.log_hz)).T
    scores = np.zeros(lags.shape[1])
    for gauge, cross in enumerate(spectra.cross, start=1):
        heard = rolling & (level[gauge] > 2 * spectra.noise[gauge])
        used = (ordinates > LEAST_ORDINATES) & (bands @ heard > ordinates / 2)
        scale = np.sqrt((bands[used] @ whitened[0]) * (bands[used] @ whitened[gauge]))
        terms = bands[used] / scale[:, None] * (cross / np.sqrt(level[0] * level[gauge])) * own_turns
        sums = terms.astype(np.complex64).reshape(-1, len(lags)) @ lags
        coherence = np.minimum(sums.real**2 + sums.imag**2, 1).reshape(len(OWN_TURNS_RAD), -1, lags.shape[1])
        by_turn = -ordinates[used, None].astype(np.float32) * np.log1p(-MOST_COHERENCE * coherence)
        best = by_turn.max(axis=0)
        by_band = best + np.log(np.tensordot(OWN_TURN_CHANCES, np.exp(np.maximum(by_turn - best, -30)), 1))
        scores += (by_band + np.log1p(np.exp(np.maximum(BY_CHANCE - by_band, -30)))).sum(axis=0)
    return scores.reshape(tried.lag.shape[:2])
