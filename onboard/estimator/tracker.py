"""Following the natural period through a voyage: the waves' peak moves with course and speed, and hers stays put."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from onboard.estimator.belief import SHARP_RATIO, Belief
from onboard.estimator.episodes import free_decay, steady_line_s
from onboard.estimator.estimate import FAINT_RMS_DEG, Estimate
from onboard.estimator.history import History
from onboard.estimator.lookout import Lookout, Suspicion
from onboard.estimator.motions import WINDOW_S, Motions
from onboard.estimator.observer import Observer
from onboard.estimator.spectra import UNLIKE, Spectra, unlikeness
from onboard.estimator.sway import Height, fit_sway
from onboard.estimator.sway_change import SwayReference
from onboard.estimator.water import WaterSigns
from onboard.vessel.model import Hull

LEAST_RECORD_S = 120.0
REFIT_EVERY_S = (60.0, 360.0)  # while the window is short, and once it is full

DRIFT = 0.01  # of the period, in one window's time
JUMP_CHANCE_A_WINDOW = 0.03
JUMP_CHANCE_UNWATCHED = 0.5
CUT_CHANCE = 0.7
# In an unchanged sea a swell misleads each window in the same way, so most of that evidence is counted only once.
REPEATED_SHARE = 0.8
MODE_WIDTH = 0.06
LINE_ERROR = 0.35  # of the period: regular waves far from her own period would hardly roll her
FAINT_ERROR = 0.04  # of the period
CLEAR_DAMPING, BLUNT_ERROR = 0.06, 0.25
DECAY_ERROR, DECAY_DOUBT = 0.02, 0.01  # of the period; and the chance that it was no free roll
WATER_NEEDS_S, DRY_NEEDS_S, FILLING_S = 400.0, 600.0, 900.0
HEIGHT_DRIFT_BEAMS, LOADING_HEIGHT_BEAMS = 0.01, 0.06  # how far the roll axis moves in a window, and with a new loading


class PeriodTracker:
    """Fits the last twenty minutes, with what came before as the prior, and cuts the window at a sudden change."""

    def __init__(self, motions: Motions, open_minded: Belief, hull: Hull) -> None:
        self._open_minded, self._beam_m = open_minded, hull.beam_m
        self.observer = Observer(motions, hull, lowest_hz=0.6 / open_minded.periods_s[-1])
        self.history, self.water = History(), WaterSigns()
        self._lookout = Lookout(self.observer, self._watched_before, self.water)
        self._past: deque[Estimate] = deque(maxlen=48)
        self._fitted: Estimate | None = None
        self._cut: Suspicion | None = None
        self._suspicion: Suspicion | None = None
        self._refit_s = self.start_s = 0.0  # no roll from before the start is fitted
        self.estimate: Estimate | None = None
        self._told_height: tuple[float, Height | None] = -math.inf, None  # it outweighs the fits up to its time

    def height_at(self, time_s: float) -> Height | None:
        """The sensor's, as it was known by then."""
        before, (told_s, told) = self._last_before(time_s), self._told_height
        return before.height if before and before.time_s > told_s else told

    def tell_height(self, height: Height | None, time_s: float, reloaded: bool) -> None:
        self._told_height = time_s, height and height.widened(LOADING_HEIGHT_BEAMS * self._beam_m * reloaded)

    def restart(self, time_s: float) -> None:
        """The roll up to now is not to be used, and she may have changed unseen."""
        self.start_s, self._refit_s = time_s, time_s + LEAST_RECORD_S
        self.estimate = self._fitted = self._cut = None
        self._lookout.forget()

    def declare_change(self, time_s: float) -> None:
        """She is not to be compared with what she was, nor with the roll of the change itself."""
        self.tell_height(self.height_at(time_s), time_s, reloaded=True)
        self.history = History(time_s - REFIT_EVERY_S[0])
        self.water.declare_change(time_s if self._past else -math.inf)  # a first loading is no change

    def window_start_s(self, now_s: float) -> float:
        return max(self.start_s, now_s - WINDOW_S)

    def update(self, now_s: float, force: bool = False) -> None:
        shown = self.estimate
        if now_s - self.start_s < LEAST_RECORD_S:
            if self._cut and (swaying := self._lookout.swaying(self._cut.before, self._cut.since_s + 16, now_s)):
                self.estimate = swaying[1]
        else:
            refit = force or now_s >= self._refit_s
            if refit:
                self._refit(now_s)
            self._lookout.look(now_s)
            if refit or self._lookout.worst is not self._suspicion:
                self._suspicion = self._lookout.worst
                self.estimate = self._fitted and self._with_suspicion(self._fitted, now_s)
        if self.estimate and self.estimate is not shown and not (self.estimate.steady_line or self.estimate.faint):
            self.history.judge(self.estimate, self.window_start_s(now_s), now_s)

    def looks_dry(self, now_s: float) -> bool:
        """Whether one sharp resonance has been searched for water for long enough, with no sign of any."""
        if self.estimate is None or self.estimate.may_be_swell or self.estimate.belief.spread > SHARP_RATIO:
            return False
        searched = self._fitted is not None and self._fitted.time_s - self.start_s >= DRY_NEEDS_S
        return searched and not self.water.found and now_s >= self.water.suspect_until_s

    def _refit(self, now_s: float) -> None:
        start_s, periods_s = self.window_start_s(now_s), self._open_minded.periods_s
        self._refit_s = now_s + float(np.interp(now_s - start_s, (300, WINDOW_S), REFIT_EVERY_S))
        self._fitted = None
        self.observer.find_turns(now_s)
        if (fit := self.observer.fit(start_s, now_s, periods_s)) is None:
            return
        found, evidence, roll_deg = fit.scorer.spectra, fit.evidence, self.observer.roll_deg(start_s, now_s)
        if decay := free_decay(roll_deg):
            evidence = evidence.updated(Belief.around(periods_s, decay.period_s.value, DECAY_ERROR, DECAY_DOUBT))
        elif line_s := steady_line_s(roll_deg, found):
            belief = self._prior(start_s, found).updated(Belief.around(periods_s, line_s, LINE_ERROR, 0))
            self._fitted = Estimate(now_s, belief, found, evidence, belief, steady_line=True)
            return
        if not decay:
            evidence = evidence.widened(_blunt_error(self._open_minded.updated(evidence), now_s - start_s))
        belief = self._prior(start_s, found).updated(evidence)
        estimate = Estimate(now_s, belief, found, evidence, belief, heading_deg=self.observer.heading_deg)
        estimate = self._with_sway(estimate, start_s)
        if estimate.faint and not decay:
            error = FAINT_ERROR * min(2 - 2 * found.roll_rms_deg / FAINT_RMS_DEG, 1)
            estimate = replace(estimate, belief=estimate.belief.widened(error))
        self._keep(estimate)
        if not estimate.faint and now_s - start_s >= WATER_NEEDS_S:
            before = self._last_before(start_s - FILLING_S) or self._last_before(start_s)
            self.water.seek(fit.scorer, self._open_minded.updated(fit.evidence), before, estimate)

    def _with_sway(self, estimate: Estimate, start_s: float) -> Estimate:
        """The height that is used was learnt before this window began, so no roll is counted twice."""
        learnt, periods_s = self.height_at(start_s), self._open_minded.periods_s
        learnt = learnt and learnt.widened(HEIGHT_DRIFT_BEAMS * self._beam_m)
        found = self.observer.with_sway(start_s, estimate.time_s)
        if not found or (fit := fit_sway(found, periods_s)) is None:
            return replace(estimate, height=learnt)
        height = fit.height(estimate.belief.weighted(fit.agreement(self._beam_m, None)))
        belief = estimate.belief.weighted(fit.agreement(self._beam_m, learnt))
        sway = SwayReference.of(fit, belief)
        return replace(estimate, belief=belief, height=learnt.merged(height) if learnt else height, sway=sway)

    def _keep(self, estimate: Estimate) -> None:
        self._fitted = estimate
        self._past.append(estimate)
        if not estimate.faint:
            self.history.note(estimate, self.window_start_s(estimate.time_s))

    def _prior(self, start_s: float, found: Spectra) -> Belief:
        """What was believed when this window began. It shares no roll with the window, so none is counted twice."""
        before = self._last_before(start_s)
        if before is None:
            return self._open_minded
        belief, windows = before.carried, 1 + (start_s - before.time_s) / WINDOW_S
        if unlikeness(found, before.spectra) < 2 * UNLIKE:
            belief = belief.discounted(before.evidence.blurred(MODE_WIDTH), REPEATED_SHARE)
        steady = (1 - JUMP_CHANCE_A_WINDOW) ** windows
        if start_s == self.start_s:
            steady *= 1 - JUMP_CHANCE_UNWATCHED
        return belief.jumped().mixed(belief.blurred(DRIFT * math.sqrt(windows)), steady)

    def _with_suspicion(self, fitted: Estimate, now_s: float) -> Estimate:
        """The fitted estimate, widened by any suspicion that she has just changed, or replaced if that is likely."""
        if (worst := self._suspicion) is None:
            return fitted
        self.history.note_suspicion(worst.chance, worst.before, now_s)
        belief = fitted.belief.mixed(worst.estimate.belief, worst.chance)
        if worst.chance < CUT_CHANCE:
            return replace(fitted, belief=belief)
        self.start_s, self._cut = worst.since_s, worst
        self._refit_s = now_s + (REFIT_EVERY_S[0] if now_s - worst.since_s >= LEAST_RECORD_S else 0)
        self._lookout.forget()
        self._suspicion = None
        while self._past and self._past[-1].time_s > worst.since_s:
            self._past.pop()
        self._keep(replace(worst.estimate, belief=belief, carried=belief))
        return self._past[-1]

    def _last_before(self, time_s: float) -> Estimate | None:
        return next((estimate for estimate in reversed(self._past) if estimate.time_s <= time_s), None)

    def _watched_before(self, time_s: float) -> Estimate | None:
        before = self._last_before(time_s)
        return before if before and before.time_s > self.start_s else None


def _blunt_error(belief: Belief, length_s: float) -> float:
    """Of the period. In a few minutes a group of waves can pass for the peak, anywhere across a blunt resonance."""
    return max(BLUNT_ERROR * (belief.damping_ratio - CLEAR_DAMPING) * (math.sqrt(WINDOW_S / length_s) - 1), 1e-3)
