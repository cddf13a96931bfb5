"""The resonance fit: how well each natural period and damping explains the spectra, in power and in phase."""

from dataclasses import dataclass, replace

import numpy as np

from onboard.estimator.belief import DAMPINGS, Belief
from onboard.estimator.resonance.leaks import LeakTrials
from onboard.estimator.resonance.likelihood import (
    LEAST_PEAK,
    LOG_LIKELIHOOD_FLOOR,
    Candidates,
    Mask,
    Scorer,
    candidates,
    log_sum,
    on_whole_grid,
    scorer_for,
)
from onboard.estimator.resonance.spectra import Spectra
from onboard.units import Array
from onboard.vessel.model import Hull

LEAST_BINS = 6
TAIL_RANGE = 1e-3  # further below the peak, the high side holds only leakage and harmonics
BEST_FORCINGS = 6
PLAUSIBLE_FORCINGS = 12  # kept, to try other responses against
NEGLIGIBLE_FORCING = 5.0  # in log likelihood, against the best forcing
NEGLIGIBLE_PERIOD = 16.0  # likewise, against the best period
EDGE_PENALTIES = (5.0, 2.5, 0.5, 0.0, 0.0, 0.0)  # by damping, for each unit of log power below that peak


@dataclass(frozen=True)
class Fit:
    scorer: Scorer
    evidence: Belief
    leaks: dict[str, float]  # by gauge, those that there surely are


def fit_resonance(
    spectra: Spectra,
    periods_s: Array,
    hull: Hull,
    trials: LeakTrials | None = None,
    earlier: tuple[Spectra, Belief] | None = None,
) -> Fit | None:
    """None if the roll does not rise above the sensor's noise. `earlier` is a recent fit, whose sea may hold."""
    level = spectra.level[0]
    below_peak = np.arange(len(level)) < np.argmax(level * spectra.bins.frequency_hz)
    rolling = (level > 2 * spectra.noise[0]) & (below_peak | (level > TAIL_RANGE * level.max()))
    if rolling.sum() < LEAST_BINS or level.max() < LEAST_PEAK * spectra.noise[0]:
        return None
    tried = candidates(spectra.bins, float(periods_s[0]), len(periods_s))
    scorer = scorer_for(spectra, hull, rolling, trials)
    scorer = scorer.allowing(*earlier) if earlier else scorer
    scorer, likely, total = _power_scores(scorer, tried)
    total -= _edge_penalties(spectra, tried)[likely]
    lag, leak_chances = tried.lag[likely], {}
    for row, gauge in enumerate(spectra.names[1:], start=1):
        by_leak = scorer.by_gauge(row, lag, trials.sizes(gauge) if trials else np.zeros(1))
        if trials:
            by_leak += trials.log_weights(log_sum((by_leak + total).T))[:, None]
        summed = log_sum(by_leak)
        total, leak_chances[gauge] = total + summed, np.exp(by_leak - summed)
    scores = np.full(likely.shape, -LOG_LIKELIHOOD_FLOOR)
    scores[likely] = total = np.maximum(total - log_sum(total), -LOG_LIKELIHOOD_FLOOR)
    chances = np.exp(on_whole_grid(scores, len(periods_s)))
    leaks = trials.likeliest({gauge: each @ np.exp(total) for gauge, each in leak_chances.items()}) if trials else {}
    return Fit(scorer, Belief(periods_s, chances / chances.sum()), leaks)


def _power_scores(scorer: Scorer, tried: Candidates) -> tuple[Scorer, Mask, Array]:
    """The scorer with only its plausible forcings; which of the candidates are worth scoring; and their scores."""
    log_stiffness, log_roll, rolling, whiteners = tried.log_stiffness, scorer.log_roll, scorer.rolling, scorer.whiteners
    few = log_stiffness[::2, 2::2][:, :, rolling] + log_roll  # enough to rank the forcings and the periods
    rough = np.array([each.scores(few) for each in whiteners]).reshape(len(whiteners), len(few), -1).max(axis=2)
    tops = rough.max(axis=1)
    ranked = np.argsort(-tops).tolist()
    best = [whiteners[each] for each in ranked[:BEST_FORCINGS] if tops[each] > tops.max() - NEGLIGIBLE_FORCING]
    possible = np.repeat(rough.max(axis=0) > tops.max() - NEGLIGIBLE_PERIOD, 2)[: len(log_stiffness)]
    likely = np.repeat(np.convolve(possible, np.ones(5), "same")[:, None] > 0, len(DAMPINGS), axis=1)
    moments = log_stiffness[likely][:, rolling] + log_roll
    scores = log_sum(np.array([each.scores(moments) for each in best]))
    likely[likely] = kept = scores > scores.max() - NEGLIGIBLE_PERIOD
    plausible = {*ranked[:PLAUSIBLE_FORCINGS], len(whiteners) - 1}  # the last may be the sea of an earlier fit
    return replace(scorer, whiteners=[whiteners[each] for each in plausible]), likely, scores[kept]


def _edge_penalties(spectra: Spectra, tried: Candidates) -> Array:
    """A sharp resonance stands out. On the steep flank of a far higher peak, it is only the flank's corner."""
    log_level, frequency_hz = np.log(spectra.level[0]), spectra.bins.frequency_hz
    depth = np.interp(1 / tried.periods_s, frequency_hz, np.maximum.accumulate(log_level) - log_level)
    return np.outer(np.clip(depth - 1, 0, 2), EDGE_PENALTIES)
