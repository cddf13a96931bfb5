"""Evidence of loose water. It is a second pendulum, so her one resonance splits into a quick one and a slow one.

With μ the share of GM that it takes, and T its own response, her stiffness is D − μ·T in place of D. The quick
resonance can read as more GM than she had when dry.
"""

import math

import numpy as np
from numpy.typing import NDArray

from onboard.compass import shortest_turn_deg
from onboard.estimator.belief import Belief
from onboard.estimator.estimate import SLOW_S, Estimate
from onboard.estimator.scorer import Scorer, log_sum
from onboard.estimator.spectra import UNLIKE, Bins, is_same_sea, unlikeness
from onboard.units import Array

LOSSES = (0.35, 0.6)  # of GM
SLOSH_DAMPINGS = (0.12, 0.27)
JUST_FLOODED = np.geomspace(0.55, 2.2, 10)  # the sloshing period, over her own when dry
LONG_FLOODED = np.geomspace(0.9, 1.9, 5)  # quicker water reads as the loss that it is
WAVES_FROM_HZ = 0.065  # below this it is gusts that heel her
QUANTILES = (0.1, 0.3, 0.5, 0.7, 0.9)
HOPELESS = -4.0  # in log odds, as are the next
SUSPECT, SURE = 0.8, 8.0
# A change of course or sea can give weak signs for a while, but water gives firm ones at nearly every look.
FIRM, SURE_IN_ALL = 2.0, 15.0
TRUST_BY_SAME_SEA = {True: 1.5, None: 1.0, False: 0.6}
TRUST_BY_PERIOD_S = (SLOW_S, 12.0), (1.0, 0.4)
NEW_COURSE_DEG = 20.0
CHANGING_S = 600.0  # a declared change may take this long to make
DOUBT_S = 300.0  # for each unit of log odds


class WaterSigns:
    """Sure signs stand until the master has looked, since nothing that her roll then shows can be trusted."""

    def __init__(self) -> None:
        self.found = False
        self.suspect_until_s = self._declared_s = -math.inf
        self._in_all = 0.0  # by how much the signs have passed firm, since the suspicion began

    def declare_change(self, time_s: float) -> None:
        self.found, self.suspect_until_s, self._declared_s = False, -math.inf, time_s

    def seek(self, scorer: Scorer, if_dry: Belief, before: Estimate | None, now: Estimate) -> None:
        """In a whole window: water may have come too slowly for a glance to see, or before the watch began."""
        # Once the master has looked, a second resonance that she may always have had is only a doubt.
        if (log_odds := odds_of_two_resonances(scorer, if_dry)) >= SUSPECT:
            trust = _trust_by_period(now, if_dry) * (min(_trust_by_sea(before, now), 1.0) if before else 1.0)
            self._weigh(log_odds, now.time_s, trust if self._declared_s < 0 else 0.0)
        if before and before.bears_comparison and unlikeness(scorer.spectra, before.spectra) > UNLIKE:
            scorer = scorer.allowing(before.spectra, before.belief)
            self.weigh_flooding(odds_of_flooding(scorer, before.belief, if_dry), before, now)

    def weigh_flooding(self, log_odds: float, before: Estimate, now: Estimate) -> None:
        if log_odds >= SUSPECT and before.time_s > self._declared_s + CHANGING_S:
            self._weigh(log_odds, now.time_s, _trust_by_period(now, before.belief) * _trust_by_sea(before, now))

    def _weigh(self, log_odds: float, now_s: float, trust: float) -> None:
        if now_s > self.suspect_until_s:
            self._in_all = 0.0
        self.suspect_until_s = max(self.suspect_until_s, now_s + DOUBT_S * min(0.5 + log_odds, SURE))
        self._in_all += max(trust * log_odds - FIRM, 0)
        self.found |= trust * log_odds >= SURE or self._in_all >= SURE_IN_ALL


def _trust_by_period(now: Estimate, dry: Belief) -> float:
    """How much a sign counts towards an alarm. A slow ship's second resonance would lie among her turns and gusts."""
    period_s = dry.interval_s.value
    return 0.0 if now.may_be_gusts(period_s) else float(np.interp(period_s, *TRUST_BY_PERIOD_S))


def _trust_by_sea(before: Estimate, now: Estimate) -> float:
    """A sign counts for more in the same sea as before, and for less in one that is met anew."""
    if abs(shortest_turn_deg(now.heading_deg - before.heading_deg)) > NEW_COURSE_DEG:
        return TRUST_BY_SAME_SEA[False]
    return TRUST_BY_SAME_SEA[is_same_sea(now.spectra, before.spectra)]


def odds_of_flooding(scorer: Scorer, dry: Belief, if_dry: Belief) -> float:
    """The log odds that water has come into a ship that was `dry`, against her having the one resonance `if_dry`."""
    bins = scorer.spectra.bins
    slosh, loss, slosh_damping = _grid(JUST_FLOODED, LOSSES, SLOSH_DAMPINGS)
    ratio = dry.interval_s.value * bins.frequency_hz
    return _odds(scorer, _wet(bins, ratio, dry.damping_ratio, slosh, loss, slosh_damping), if_dry)


def odds_of_two_resonances(scorer: Scorer, if_dry: Belief) -> float:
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
    """Her stiffness by candidate and frequency. The water may feel the waves, or only follow the deck."""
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
    return odds(by_power) if odds(by_power) < HOPELESS else odds(by_power + scorer.by_phase(stiffness))


def _grid(*axes: "Array | tuple[float, ...] | list[float]") -> list[Array]:
    """Every combination, as columns."""
    return [each.reshape(-1, 1) for each in np.meshgrid(*axes)]
