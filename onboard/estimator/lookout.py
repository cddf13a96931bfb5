"""Looking between fits for a sudden change: in a few rolls by sway, and in a few minutes by the spectrum."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from onboard.estimator.episodes import steady_line_s
from onboard.estimator.estimate import Estimate
from onboard.estimator.observer import Observer
from onboard.estimator.spectra import UNLIKE, Spectra, unlikeness
from onboard.estimator.spectrum_fit import fit_resonance
from onboard.estimator.sway_change import Scatter
from onboard.estimator.water import WaterSigns, odds_of_flooding

GLANCE_EVERY_S = 30.0
GLANCES = ((150.0, 1), (300.0, 2), (540.0, 4))  # lengths of recent roll, and at every how many glances
JUMP_CHANCE_A_GLANCE = 0.02
GLANCE_ERROR = 0.025  # of the period: a few minutes of heavier or lighter rolling shift it by this much
CLEARED_CHANCE = 0.01
LEAP, LEAP_NEEDS_S = 0.4, 300.0  # in the log of the period: over half of GM
SWAY_ROLLS = (6, 12, 24)
SHORTEST_ROLL_S = 5.0  # a quicker boat gets more rolls, to outlast a group of waves
SWAY_DEVIATIONS = (3.5, 5.5)  # from no suspicion to certainty
SWAY_DOUBT = 0.01
LEAST_SWAY_CHANGE = 0.2
PART_CHANGED_ERROR = 0.03  # of the period: some of those rolls may be from before the change


@dataclass(frozen=True)
class Suspicion:
    chance: float  # that she changed suddenly
    since_s: float
    estimate: Estimate  # if she did
    before: Estimate


class Lookout:
    def __init__(
        self,
        observer: Observer,
        last_before: Callable[[float], Estimate | None],
        water: WaterSigns,
    ) -> None:
        self._observer, self._last_before, self._water = observer, last_before, water
        self._glance_s, self._glances, self._looks = 0.0, 0, 0
        self._suspicions: dict[float, Suspicion | None] = {}
        self._cleared: dict[float, list[tuple[float, Spectra]]] = {}  # by length: what proved to be only the sea
        self._scatter = Scatter()

    @property
    def worst(self) -> Suspicion | None:
        return max(filter(None, self._suspicions.values()), key=lambda each: each.chance, default=None)

    def forget(self) -> None:
        self._suspicions.clear()
        self._cleared.clear()

    def look(self, now_s: float) -> None:
        self._looks += 1
        for index, rolls in enumerate(SWAY_ROLLS):
            if self._looks % 2**index == 0:
                before = self._last_before(now_s - rolls * SHORTEST_ROLL_S)
                sway = before.sway if before else None
                self._suspicions[rolls] = self._by_sway(sway.period_s, rolls, now_s) if sway else None
        if now_s < self._glance_s:
            return
        self._glance_s, self._glances = now_s + GLANCE_EVERY_S, self._glances + 1
        self._observer.follow_turns(now_s)
        for length_s, every in GLANCES:
            if self._glances % every == 0:
                self._suspicions[length_s] = self._by_spectrum(length_s, now_s)

    def swaying(self, before: Estimate, since_s: float, now_s: float) -> tuple[float, Estimate] | None:
        """How many standard deviations her sway is from what it was, and the estimate that it now gives."""
        change = before.sway and before.sway.change(*self._observer.roll_and_sway(since_s, now_s))
        if not change:
            return None
        change = self._scatter.allowed_for(change, since_s, now_s)
        error = math.hypot(change.error / change.slowing / 2, PART_CHANGED_ERROR)
        belief = before.belief.scaled(math.sqrt(change.slowing)).widened(error)
        deviations = abs(change.slowing - 1) / change.error if abs(change.slowing - 1) > LEAST_SWAY_CHANGE else 0.0
        return deviations, replace(before, time_s=now_s, belief=belief, carried=belief, sway=None, from_glance=True)

    def _by_sway(self, period_s: float, rolls: int, now_s: float) -> Suspicion | None:
        since_s = now_s - 8 * round(rolls * max(period_s, SHORTEST_ROLL_S) / 8)
        before = self._last_before(since_s)
        swaying = before and self.swaying(before, since_s, now_s)
        if not before or not swaying or swaying[0] <= SWAY_DEVIATIONS[0]:
            return None
        self._observer.find_turns(now_s)
        if any(ended_s > since_s for _, ended_s in self._observer.turns):
            return None
        return Suspicion(float(np.interp(swaying[0], SWAY_DEVIATIONS, (0, 1))), since_s, swaying[1], before)

    def _by_spectrum(self, length_s: float, now_s: float) -> Suspicion | None:
        """Most glances end at the cheap comparison of two spectra."""
        since_s, cleared = now_s - length_s, self._cleared.setdefault(length_s, [])
        before = self._last_before(since_s)
        if before is None or (cleared and now_s - cleared[-1][0] < length_s / 3):
            return None
        recent = self._observer.of_roll(since_s, now_s)
        if recent is None or unlikeness(recent, before.spectra) < UNLIKE or self._is_cleared(recent, length_s, now_s):
            return None
        recent = self._observer.with_gauges(since_s, now_s) or recent
        earlier = before.spectra, before.belief
        if (fit := fit_resonance(recent, before.belief.periods_s, self._observer.hull, earlier=earlier)) is None:
            return None
        jumped, steady = before.belief.jumped(), before.belief.blurred(GLANCE_ERROR)
        evidence = fit.evidence
        if swaying := self.swaying(before, since_s, now_s):
            by_sway = swaying[1].belief.by_period
            evidence = evidence.weighted(by_sway / by_sway.max() + SWAY_DOUBT)
        for_change = JUMP_CHANCE_A_GLANCE * jumped.agreement(evidence)
        chance = for_change / (for_change + steady.agreement(evidence))
        if_dry = steady.mixed(jumped, JUMP_CHANCE_A_GLANCE).updated(fit.evidence)
        water = odds_of_flooding(fit.scorer, before.belief, if_dry) if before.bears_comparison else -math.inf
        if chance < CLEARED_CHANCE and water < 0:
            cleared[:] = *cleared[-3:], (now_s, recent)
            return None
        if steady_line_s(self._observer.roll_deg(since_s, now_s), recent):
            return None
        belief, heading_deg = jumped.updated(evidence), self._observer.heading_deg
        estimate = Estimate(
            now_s, belief, recent, fit.evidence, belief, before.height, from_glance=True, heading_deg=heading_deg
        )
        if not estimate.faint:
            self._water.weigh_flooding(water, before, estimate)
        # A faint roll, or a leap on a few minutes' evidence, is enough to doubt the old period but not to drop it.
        leap = (
            abs(math.log(belief.interval_s.value / before.belief.interval_s.value)) > LEAP and length_s < LEAP_NEEDS_S
        )
        return Suspicion(min(chance, 0.5) if estimate.faint or leap else chance, since_s, estimate, before)

    def _is_cleared(self, recent: Spectra, length_s: float, now_s: float) -> bool:
        """Whether she rolls as she did in an earlier glance, at least as long, that found her unchanged."""
        earlier = (
            each
            for other_s, cleared in self._cleared.items()
            for each in cleared
            if other_s >= length_s and 0 <= now_s - length_s - each[0] < 1200
        )
        latest = max(earlier, key=lambda each: each[0], default=None)
        return latest is not None and unlikeness(recent, latest[1]) < UNLIKE
