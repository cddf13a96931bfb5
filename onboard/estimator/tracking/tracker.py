"""Follows the natural period through a voyage: the waves' peak moves with course and speed, and it stays put."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from onboard.estimator.belief import Belief
from onboard.estimator.motions import WINDOW_S, Motions
from onboard.estimator.resonance.episodes import free_decay, steady_line_s
from onboard.estimator.resonance.fit import Fit
from onboard.estimator.resonance.spectra import UNLIKE, Spectra, unlikeness
from onboard.estimator.resonance.water import log_odds_of_flooding, log_odds_of_two_resonances
from onboard.estimator.tracking.change_detector import ChangeDetector, ChangePoint
from onboard.estimator.tracking.estimate import FAINT_RMS_DEG, Estimate
from onboard.estimator.tracking.record import Record
from onboard.estimator.tracking.sway import Height, fit_sway
from onboard.estimator.tracking.sway_change import SwayReference
from onboard.vessel.model import Hull

LEAST_RECORD_S = 120.0
REFIT_EVERY_S = (60.0, 450.0)  # while the window is short, and once it is full

DRIFT = 0.01  # of the period, in one window's time
JUMP_CHANCE_A_WINDOW = 0.03
JUMP_CHANCE_UNWATCHED = 0.5
CUT_CHANCE = 0.7
# In an unchanged sea a swell misleads each window in the same way, so most of that evidence is counted only once.
REPEATED_SHARE = 0.8
MODE_WIDTH = 0.06
LINE_ERROR = 0.35  # of the period: regular waves far from the natural period would hardly roll the vessel
FAINT_ERROR = 0.04  # of the period
CLEAR_DAMPING, DAMPED_PEAK_ERROR = 0.06, 0.25
DECAY_ERROR, DECAY_DOUBT = 0.02, 0.01  # of the period; and the chance that it was no free roll
WATER_NEEDS_S = 300.0
DRY_ERROR = 0.04  # of the period: a heavier or lighter roll shifts it by this much
HEIGHT_DRIFT_BEAMS, LOADING_HEIGHT_BEAMS = 0.01, 0.06  # how far the roll axis moves in a window, and with a new loading


class PeriodTracker:
    """Fits the last twenty minutes, with what came before as the prior, and cuts the window at a sudden change."""

    def __init__(self, motions: Motions, prior: Belief, hull: Hull) -> None:
        self._prior, self._beam_m = prior, hull.beam_m
        self.record = Record(motions, hull, lowest_hz=0.6 / prior.periods_s[-1])
        self.dry_resonance: tuple[float, float] | None = None  # period and damping, to test for water against
        self._detector = ChangeDetector(self.record, self._watched_before)
        self._past: deque[Estimate] = deque(maxlen=48)
        self._fitted: Estimate | None = None
        self._cut: ChangePoint | None = None
        self._change_point: ChangePoint | None = None
        self._refit_s = self.start_s = 0.0  # no roll from before the start is fitted
        self.estimate: Estimate | None = None
        self._told_height: tuple[float, Height | None] = -math.inf, None  # it outweighs the fits up to its time

    def height_at(self, time_s: float) -> Height | None:
        """The sensor's, as it was known by then."""
        before, (told_s, told) = self._last_before(time_s), self._told_height
        return before.height if before and before.time_s > told_s else told

    def tell_height(self, height: Height | None, time_s: float, reloaded: bool) -> None:
        self._told_height = time_s, height and height.widened(LOADING_HEIGHT_BEAMS * self._beam_m * reloaded)

    def restart(self, time_s: float, forget: bool = False) -> None:
        """Use no roll from before now. The vessel may have changed unseen; with `forget`, nothing of it is known."""
        if forget:
            self._past.clear()
        self.start_s, self._refit_s = time_s, time_s + LEAST_RECORD_S
        self.estimate = self._fitted = self._cut = None
        self._detector.forget()

    @property
    def change_chance(self) -> float:
        return self._change_point.chance if self._change_point else 0.0

    @property
    def flooding_log_odds(self) -> float:
        """The highest from the present estimate and from any shorter span that has changed."""
        return max(self.estimate.flooding_log_odds if self.estimate else -math.inf, self._detector.flooding_log_odds)

    def window_start_s(self, now_s: float) -> float:
        return max(self.start_s, now_s - WINDOW_S)

    def update(self, now_s: float, force: bool = False) -> None:
        if now_s - self.start_s < LEAST_RECORD_S:
            if self._cut and (swaying := self._detector.by_sway_since(self._cut.before, self._cut.since_s + 16, now_s)):
                self.estimate = swaying[1]
        else:
            refit = force or now_s >= self._refit_s
            if refit:
                self._refit(now_s)
            self._detector.test(now_s)
            if refit or self._detector.likeliest is not self._change_point:
                self._change_point = self._detector.likeliest
                self.estimate = self._fitted and self._with_change_point(self._fitted, now_s)

    def _refit(self, now_s: float) -> None:
        start_s, periods_s = self.window_start_s(now_s), self._prior.periods_s
        self._refit_s = now_s + float(np.interp(now_s - start_s, (300, WINDOW_S), REFIT_EVERY_S))
        self._fitted = None
        if (fit := self.record.fit(start_s, now_s, periods_s)) is None:
            return
        found, evidence, roll_deg = fit.scorer.spectra, fit.evidence, self.record.roll_deg(start_s, now_s)
        if decay := free_decay(roll_deg):
            evidence = evidence.updated(Belief.around(periods_s, decay.period_s.value, DECAY_ERROR, DECAY_DOUBT))
        elif line_s := steady_line_s(roll_deg, found):
            belief = self._window_prior(start_s, found).updated(Belief.around(periods_s, line_s, LINE_ERROR, 0))
            self._fitted = Estimate(now_s, belief, found, evidence, belief, steady_line=True)
            return
        if not decay:
            evidence = evidence.widened(_damped_peak_error(self._prior.updated(evidence), now_s - start_s))
        belief = self._window_prior(start_s, found).updated(evidence)
        estimate = Estimate(now_s, belief, found, evidence, belief)
        estimate = self._with_sway(estimate, start_s)
        if estimate.faint and not decay:
            error = FAINT_ERROR * min(2 - 2 * found.roll_rms_deg / FAINT_RMS_DEG, 1)
            estimate = replace(estimate, belief=estimate.belief.widened(error))
        if now_s - start_s >= WATER_NEEDS_S:
            two = log_odds_of_two_resonances(fit.scorer, self._prior.updated(fit.evidence))
            estimate = replace(estimate, flooding_log_odds=self._flooding(fit, start_s), two_resonances_log_odds=two)
        self._keep(estimate)

    def _flooding(self, fit: Fit, start_s: float) -> float:
        """Return the log odds of a flood from a whole window: water may come too slowly for a sudden change."""
        if self.dry_resonance is None:
            return -math.inf
        scorer = fit.scorer
        period_s, damping = self.dry_resonance
        dry = Belief.around(fit.evidence.periods_s, period_s, DRY_ERROR, 0).with_damping(damping)
        # The sea of an earlier fit may still be running, and then only the vessel's change is left to explain.
        earlier = (each for each in reversed(self._past) if each.time_s <= start_s)
        if before := next((e for e in earlier if abs(e.belief.interval_s.value / period_s - 1) < 2 * DRY_ERROR), None):
            scorer = scorer.allowing(before.spectra, before.belief)
        if_dry = dry.mixed(dry.jumped(), JUMP_CHANCE_A_WINDOW).updated(fit.evidence)
        return log_odds_of_flooding(scorer, dry, if_dry)

    def _with_sway(self, estimate: Estimate, start_s: float) -> Estimate:
        """The height that is used was learnt before this window began, so no roll is counted twice."""
        learnt, periods_s = self.height_at(start_s), self._prior.periods_s
        learnt = learnt and learnt.widened(HEIGHT_DRIFT_BEAMS * self._beam_m)
        found = self.record.with_sway(start_s, estimate.time_s)
        if not found or (fit := fit_sway(found, periods_s)) is None:
            return replace(estimate, height=learnt)
        height = fit.height(estimate.belief.weighted(fit.agreement(self._beam_m, None)))
        belief = estimate.belief.weighted(fit.agreement(self._beam_m, learnt))
        sway = SwayReference.of(fit, belief)
        return replace(estimate, belief=belief, height=learnt.merged(height) if learnt else height, sway=sway)

    def _keep(self, estimate: Estimate) -> None:
        self._fitted = estimate
        self._past.append(estimate)

    def _window_prior(self, start_s: float, found: Spectra) -> Belief:
        """What was believed when this window began. It shares no roll with the window, so none is counted twice."""
        before = self._last_before(start_s)
        if before is None:
            return self._prior
        belief, windows = before.carried, 1 + (start_s - before.time_s) / WINDOW_S
        if unlikeness(found, before.spectra) < 2 * UNLIKE:
            belief = belief.discounted(before.evidence.blurred(MODE_WIDTH), REPEATED_SHARE)
        steady = (1 - JUMP_CHANCE_A_WINDOW) ** windows
        if start_s == self.start_s:
            steady *= 1 - JUMP_CHANCE_UNWATCHED
        return belief.jumped().mixed(belief.blurred(DRIFT * math.sqrt(windows)), steady)

    def _with_change_point(self, fitted: Estimate, now_s: float) -> Estimate:
        """Return the fitted estimate, widened by any chance of a sudden change, or replaced if one is likely."""
        if (change := self._change_point) is None:
            return fitted
        belief = fitted.belief.mixed(change.estimate.belief, change.chance)
        if change.chance < CUT_CHANCE:
            return replace(fitted, belief=belief)
        self.start_s, self._cut = change.since_s, change
        self._refit_s = now_s + (REFIT_EVERY_S[0] if now_s - change.since_s >= LEAST_RECORD_S else 0)
        self._detector.forget()
        self._change_point = None
        while self._past and self._past[-1].time_s > change.since_s:
            self._past.pop()
        self._keep(replace(change.estimate, belief=belief, carried=belief))
        return self._past[-1]

    def _last_before(self, time_s: float) -> Estimate | None:
        return next((estimate for estimate in reversed(self._past) if estimate.time_s <= time_s), None)

    def _watched_before(self, time_s: float) -> Estimate | None:
        before = self._last_before(time_s)
        return before if before and before.time_s > self.start_s else None


def _damped_peak_error(belief: Belief, length_s: float) -> float:
    """Of the period. In a few minutes a group of waves can pass for the peak, anywhere across a broad resonance."""
    return max(DAMPED_PEAK_ERROR * (belief.damping_ratio - CLEAR_DAMPING) * (math.sqrt(WINDOW_S / length_s) - 1), 1e-3)
