"""Detects a sudden change between whole fits: in a few rolls by sway, and in a few minutes by the spectrum."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from onboard.estimator.resonance.episodes import steady_line_s
from onboard.estimator.resonance.fit import fit_resonance
from onboard.estimator.resonance.spectra import UNLIKE, Spectra, unlikeness
from onboard.estimator.resonance.water import log_odds_of_flooding
from onboard.estimator.tracking.estimate import Estimate
from onboard.estimator.tracking.record import Record
from onboard.estimator.tracking.sway_change import Scatter

SPECTRUM_EVERY_S = 38.0
SPECTRUM_TESTS = ((150.0, 1), (300.0, 2), (540.0, 4))  # lengths of recent roll, and at every how many tests
JUMP_CHANCE_A_TEST = 0.02
SHORT_RECORD_ERROR = 0.025  # of the period: a few minutes of heavier or lighter rolling shift it by this much
CLEARED_CHANCE = 0.01
LARGE_JUMP, LARGE_JUMP_NEEDS_S = 0.4, 300.0  # in the log of the period: over half of GM
SWAY_ROLLS = (6, 12, 24)
SHORTEST_ROLL_S = 5.0  # a quicker boat gets more rolls, to outlast a group of waves
SWAY_DEVIATIONS = (3.5, 5.5)  # from no chance of a change to certainty
SWAY_DOUBT = 0.01
LEAST_SWAY_CHANGE = 0.2
PART_CHANGED_ERROR = 0.03  # of the period: some of those rolls may be from before the change


@dataclass(frozen=True)
class ChangePoint:
    chance: float  # that the vessel changed suddenly
    since_s: float
    estimate: Estimate  # if it did
    before: Estimate


class ChangeDetector:
    def __init__(
        self,
        record: Record,
        last_before: Callable[[float], Estimate | None],
    ) -> None:
        self._record, self._last_before = record, last_before
        self._spectrum_due_s, self._spectrum_tests, self._sway_tests = 0.0, 0, 0
        self._change_points: dict[float, ChangePoint | None] = {}
        self._cleared: dict[float, list[tuple[float, Spectra]]] = {}  # by length: what proved to be only the sea
        self._scatter = Scatter()

    @property
    def likeliest(self) -> ChangePoint | None:
        return max(filter(None, self._change_points.values()), key=lambda each: each.chance, default=None)

    @property
    def flooding_log_odds(self) -> float:
        """The highest from any recent span whose spectrum has changed."""
        return max(
            (each.estimate.flooding_log_odds for each in self._change_points.values() if each), default=-math.inf
        )

    def forget(self) -> None:
        self._change_points.clear()
        self._cleared.clear()

    def test(self, now_s: float) -> None:
        self._sway_tests += 1
        for index, rolls in enumerate(SWAY_ROLLS):
            if self._sway_tests % 2**index == 0:
                before = self._last_before(now_s - rolls * SHORTEST_ROLL_S)
                sway = before.sway if before else None
                self._change_points[rolls] = self._by_sway(sway.period_s, rolls, now_s) if sway else None
        if now_s < self._spectrum_due_s:
            return
        self._spectrum_due_s, self._spectrum_tests = now_s + SPECTRUM_EVERY_S, self._spectrum_tests + 1
        for length_s, every in SPECTRUM_TESTS:
            if self._spectrum_tests % every == 0:
                self._change_points[length_s] = self._by_spectrum(length_s, now_s)

    def by_sway_since(self, before: Estimate, since_s: float, now_s: float) -> tuple[float, Estimate] | None:
        """Return how many standard deviations sway is from what it was, and the estimate that it now gives."""
        change = before.sway and before.sway.change(*self._record.roll_and_sway(since_s, now_s))
        if not change:
            return None
        change = self._scatter.allowed_for(change, since_s, now_s)
        error = math.hypot(change.error / change.slowing / 2, PART_CHANGED_ERROR)
        belief = before.belief.scaled(math.sqrt(change.slowing)).widened(error)
        deviations = abs(change.slowing - 1) / change.error if abs(change.slowing - 1) > LEAST_SWAY_CHANGE else 0.0
        return deviations, replace(
            before,
            time_s=now_s,
            belief=belief,
            carried=belief,
            sway=None,
            provisional=True,
            flooding_log_odds=-math.inf,
        )

    def _by_sway(self, period_s: float, rolls: int, now_s: float) -> ChangePoint | None:
        since_s = now_s - 8 * round(rolls * max(period_s, SHORTEST_ROLL_S) / 8)
        before = self._last_before(since_s)
        swaying = before and self.by_sway_since(before, since_s, now_s)
        if not before or not swaying or swaying[0] <= SWAY_DEVIATIONS[0]:
            return None
        if any(ended_s > since_s for _, ended_s in self._record.slow_heel.turns):
            return None
        return ChangePoint(float(np.interp(swaying[0], SWAY_DEVIATIONS, (0, 1))), since_s, swaying[1], before)

    def _by_spectrum(self, length_s: float, now_s: float) -> ChangePoint | None:
        """Most tests end at the cheap comparison of two spectra."""
        since_s, cleared = now_s - length_s, self._cleared.setdefault(length_s, [])
        before = self._last_before(since_s)
        if before is None or (cleared and now_s - cleared[-1][0] < length_s / 3):
            return None
        recent = self._record.of_roll(since_s, now_s)
        if recent is None or unlikeness(recent, before.spectra) < UNLIKE or self._is_cleared(recent, length_s, now_s):
            return None
        recent = self._record.with_gauges(since_s, now_s) or recent
        earlier = before.spectra, before.belief
        if (fit := fit_resonance(recent, before.belief.periods_s, self._record.hull, earlier=earlier)) is None:
            return None
        jumped, steady = before.belief.jumped(), before.belief.blurred(SHORT_RECORD_ERROR)
        evidence = fit.evidence
        if swaying := self.by_sway_since(before, since_s, now_s):
            by_sway = swaying[1].belief.by_period
            evidence = evidence.weighted(by_sway / by_sway.max() + SWAY_DOUBT)
        for_change = JUMP_CHANCE_A_TEST * jumped.agreement(evidence)
        chance = for_change / (for_change + steady.agreement(evidence))
        if_dry = steady.mixed(jumped, JUMP_CHANCE_A_TEST).updated(fit.evidence)
        water = log_odds_of_flooding(fit.scorer, before.belief, if_dry)
        if chance < CLEARED_CHANCE and water < 0:
            cleared[:] = *cleared[-3:], (now_s, recent)
            return None
        if steady_line_s(self._record.roll_deg(since_s, now_s), recent):
            return None
        belief = jumped.updated(evidence)
        estimate = Estimate(
            now_s, belief, recent, fit.evidence, belief, before.height, provisional=True, flooding_log_odds=water
        )
        # A faint roll, or a large jump in a few minutes, is enough to doubt the old period but not to drop it.
        jump = abs(math.log(belief.interval_s.value / before.belief.interval_s.value))
        unsure = estimate.faint or (jump > LARGE_JUMP and length_s < LARGE_JUMP_NEEDS_S)
        return ChangePoint(min(chance, 0.5) if unsure else chance, since_s, estimate, before)

    def _is_cleared(self, recent: Spectra, length_s: float, now_s: float) -> bool:
        """Return whether the roll is like that of an earlier test, at least as long, that found no change."""
        earlier = (
            each
            for other_s, cleared in self._cleared.items()
            for each in cleared
            if other_s >= length_s and 0 <= now_s - length_s - each[0] < 1200
        )
        latest = max(earlier, key=lambda each: each[0], default=None)
        return latest is not None and unlikeness(recent, latest[1]) < UNLIKE
