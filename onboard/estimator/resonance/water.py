"""Evidence of loose water. It is a second pendulum, so one resonance splits into a quick one and a slow one.

With μ the share of GM that the water takes, and T its own response, the stiffness is D − μ·T in place of D. The quick
resonance can read as more GM than the vessel had when dry.
"""

import math

import numpy as np
from numpy.typing import NDArray

from onboard.estimator.belief import Belief
from onboard.estimator.resonance.likelihood import Scorer, log_sum
from onboard.estimator.resonance.spectra import Bins
from onboard.units import Array

LOSSES = (0.35, 0.6)  # of GM
SLOSH_DAMPINGS = (0.12, 0.27)
JUST_FLOODED = np.geomspace(0.55, 2.2, 10)  # the sloshing period, over its own when dry
LONG_FLOODED = np.geomspace(0.9, 1.9, 5)  # quicker water reads as the loss that it is
WAVES_FROM_HZ = 0.065  # below this it is gusts that heel the vessel
QUANTILES = (0.1, 0.3, 0.5, 0.7, 0.9)
NEGLIGIBLE_LOG_ODDS = -4.0  # by power alone: phase is then not worth working out


def log_odds_of_flooding(scorer: Scorer, dry: Belief, if_dry: Belief) -> float:
    """Return the log odds that water has come into a vessel that was `dry`, against the one resonance `if_dry`."""
    bins = scorer.spectra.bins
    slosh, loss, slosh_damping = _grid(JUST_FLOODED, LOSSES, SLOSH_DAMPINGS)
    ratio = dry.interval_s.value * bins.frequency_hz
    return _odds(scorer, _wet(bins, ratio, dry.damping_ratio, slosh, loss, slosh_damping), if_dry)


def log_odds_of_two_resonances(scorer: Scorer, if_dry: Belief) -> float:
    """The log odds that the period in `if_dry` is only the quick resonance of a ship with water aboard."""
    bins = scorer.spectra.bins
    slosh, loss, slosh_damping, shift = _grid(LONG_FLOODED, LOSSES, SLOSH_DAMPINGS, (0.975, 1.025))
    # The resonances are the roots of (1 − r²)·(q − r²) = μ·q.
    q = slosh**-2
    quick = np.sqrt((1 + q + np.sqrt((1 - q) ** 2 + 4 * loss * q)) / 2)
    ratio = if_dry.interval_s.value * shift * quick * bins.frequency_hz
    return _odds(scorer, _wet(bins, ratio, 0.6 * if_dry.damping_ratio, slosh, loss, slosh_damping), if_dry)


def _wet(
    bins: Bins, ratio: Array, damping: float, slosh: Array, loss: Array, slosh_damping: Array
) -> NDArray[np.complex128]:
    """Return the stiffness by candidate and frequency. The water may feel the waves, or only follow the deck."""
    taken = loss / (1 - (ratio * slosh) ** 2 + 2j * slosh_damping * ratio * slosh)
    stiffness = _dry(bins, ratio, damping) - taken
    waves = 1 / (1 + (WAVES_FROM_HZ / bins.frequency_hz) ** 6)
    return np.concatenate([stiffness / (1 - waves * taken), stiffness / (1 - waves * loss)])


def _dry(bins: Bins, ratio: Array, damping: float | Array) -> NDArray[np.complex128]:
    return np.asarray(1 - ratio**2 + 2j * ratio * np.hypot(damping, 0.3 * bins.width_hz / bins.frequency_hz))


def _odds(scorer: Scorer, wet: NDArray[np.complex128], if_dry: Belief) -> float:
    bins = scorer.spectra.bins
    periods_s, dampings = _grid(
        [if_dry.quantile_s(share) for share in QUANTILES], if_dry.damping_ratio * np.array([0.7, 1.3])
    )
    stiffness = np.concatenate([wet, _dry(bins, periods_s * bins.frequency_hz, dampings)])

    def odds(scores: Array) -> float:
        return float(log_sum(scores[: len(wet)]) - log_sum(scores[len(wet) :])) - math.log(len(wet) / len(periods_s))

    by_power = scorer.by_power(stiffness)
    return odds(by_power) if odds(by_power) < NEGLIGIBLE_LOG_ODDS else odds(by_power + scorer.by_phase(stiffness))


def _grid(*axes: "Array | tuple[float, ...] | list[float]") -> list[Array]:
    """Every combination, as columns."""
    return [each.reshape(-1, 1) for each in np.meshgrid(*axes)]
