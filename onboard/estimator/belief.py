"""What is believed about the ship's natural period and damping: a probability for each pair on a grid."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from onboard.interval import Interval
from onboard.units import Array

PERIOD_STEP = 0.01  # in the log of the period
DAMPINGS = np.array([0.015, 0.035, 0.06, 0.1, 0.16, 0.27])
DAMPING_PRIOR = np.array([0.04, 0.2, 0.31, 0.26, 0.14, 0.05])
JUMP_SPREAD = 0.25  # in the log of the period: a sudden loss of 40% of GM is one such step
STIFFER_SPREAD = 0.15  # likewise
SHARP_RATIO = 1.16  # between the ends of the period's interval


def period_grid(shortest_s: float, longest_s: float) -> Array:
    return np.asarray(shortest_s * np.exp(np.arange(0, math.log(longest_s / shortest_s), PERIOD_STEP)))


@dataclass(frozen=True)
class Belief:
    periods_s: Array
    chances: Array  # by period and damping; they sum to 1

    @classmethod
    def uninformed(cls, periods_s: Array, stiffest_usual_s: float = 0.0) -> "Belief":
        """No long period is held unlikely, since that is the emergency."""
        stiffer = np.maximum(np.log(max(stiffest_usual_s, 1e-3) / periods_s), 0)
        chances = np.outer(np.exp(-0.5 * (stiffer / STIFFER_SPREAD) ** 2), DAMPING_PRIOR)
        return cls(periods_s, chances / chances.sum())

    @classmethod
    def around(cls, periods_s: Array, period_s: float, error: float, doubt: float) -> "Belief":
        """Evidence for one period, with a standard `error` in its log, and a floor in case it is false."""
        by_period = np.exp(-0.5 * (np.log(periods_s / period_s) / error) ** 2) + doubt + 1e-12
        return cls(periods_s, np.outer(by_period, np.ones(len(DAMPINGS))) / (by_period.sum() * len(DAMPINGS)))

    @property
    def spread(self) -> float:
        """The ratio of the ends of the period's interval."""
        return self.interval_s.high / self.interval_s.low

    @cached_property
    def by_period(self) -> Array:
        return np.asarray(self.chances.sum(axis=1))

    @cached_property
    def interval_s(self) -> Interval:
        return Interval(self.quantile_s(0.5), self.quantile_s(0.05), self.quantile_s(0.95))

    @cached_property
    def damping_ratio(self) -> float:
        return float(self.chances.sum(axis=0) @ DAMPINGS)

    def quantile_s(self, share: float) -> float:
        upper_edges_s = self.periods_s * math.exp(PERIOD_STEP / 2)
        return float(np.interp(share, np.cumsum(self.by_period), upper_edges_s))

    def agreement(self, evidence: "Belief") -> float:
        """How likely this belief made the evidence."""
        return float(np.vdot(self.chances, evidence.chances))

    def updated(self, evidence: "Belief") -> "Belief":
        return self._with(self.chances * evidence.chances)

    def weighted(self, by_period: Array) -> "Belief":
        return self._with(self.chances * by_period[:, None])

    def with_damping(self, ratio: float) -> "Belief":
        """With all its weight on the two dampings of the grid that lie either side of `ratio`."""
        shares = [np.interp(ratio, DAMPINGS, row) for row in np.eye(len(DAMPINGS))]
        return self._with(np.outer(self.by_period, shares))

    def scaled(self, factor: float) -> "Belief":
        """With every period this many times as long, as far as the grid reaches."""
        chances = np.zeros_like(self.chances)
        moved = np.arange(len(chances)) + round(math.log(factor) / PERIOD_STEP)
        np.add.at(chances, np.clip(moved, 0, len(chances) - 1), self.chances)
        return self._with(chances)

    def discounted(self, evidence: "Belief", share: float) -> "Belief":
        """With a share of some evidence about the period taken back out."""
        by_period = evidence.by_period
        return self._with(self.chances / np.maximum(by_period, 1e-6 * by_period.max())[:, None] ** share)

    def jumped(self) -> "Belief":
        """After a sudden change of GM, by any amount. The damping stays much as it was."""
        damping = 0.7 * self.chances.sum(axis=0) + 0.3 * DAMPING_PRIOR
        near = _blurred(self.by_period, JUMP_SPREAD)
        return self._with(np.outer(0.85 * near / near.sum() + 0.15 / len(near), damping))

    def widened(self, spread: float) -> "Belief":
        """With an error of `spread` added to the log of the period, as a standard deviation."""
        return self._with(np.array([_blurred(column, spread) for column in self.chances.T]).T)

    def blurred(self, spread: float) -> "Belief":
        """After the log of the period has wandered by `spread`, and the damping a little."""
        chances = self.widened(spread).chances
        return self._with(0.8 * chances + 0.2 * np.outer(chances.sum(axis=1), DAMPING_PRIOR))

    def mixed(self, other: "Belief", share: float) -> "Belief":
        return self._with((1 - share) * self.chances + share * other.chances)

    def _with(self, chances: Array) -> "Belief":
        return Belief(self.periods_s, chances / chances.sum())


def _blurred(by_period: Array, spread: float) -> Array:
    reach = min(math.ceil(4 * spread / PERIOD_STEP), (len(by_period) - 1) // 2)
    return np.convolve(by_period, np.exp(-0.5 * (np.arange(-reach, reach + 1) * PERIOD_STEP / spread) ** 2), "same")
