"""What is believed about the ship's natural period and damping: a probability for each pair on a grid."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from onboard.interval import Interval
from onboard.units import Array

PERIOD_STEP = 0.01  # in the log of the period
DAMPINGS = np.array([0.012, 0.025, 0.04, 0.06, 0.085, 0.12, 0.17, 0.24, 0.33])
DAMPING_PRIOR = np.array([0.02, 0.08, 0.15, 0.21, 0.21, 0.16, 0.10, 0.05, 0.02])


def period_grid(shortest_s: float, longest_s: float) -> Array:
    return np.asarray(shortest_s * np.exp(np.arange(0, math.log(longest_s / shortest_s), PERIOD_STEP)))


@dataclass(frozen=True)
class Belief:
    periods_s: Array
    chances: Array  # by period and damping; they sum to 1

    @classmethod
    def open_minded(cls, periods_s: Array) -> "Belief":
        return cls(periods_s, np.outer(np.full(len(periods_s), 1 / len(periods_s)), DAMPING_PRIOR))

    @cached_property
    def by_period(self) -> Array:
        return np.asarray(self.chances.sum(axis=1))

    @cached_property
    def interval_s(self) -> Interval:
        return Interval(self.quantile_s(0.5), self.quantile_s(0.05), self.quantile_s(0.95))

    def quantile_s(self, share: float) -> float:
        upper_edges_s = self.periods_s * math.exp(PERIOD_STEP / 2)
        return float(np.interp(share, np.cumsum(self.by_period), upper_edges_s))

    def chance_longer(self, other: "Belief", factor: float) -> float:
        """The chance that this period is more than `factor` times the other, the two being independent."""
        shift = round(math.log(factor) / PERIOD_STEP)
        return float(self.by_period[shift:] @ np.cumsum(other.by_period)[: len(self.periods_s) - shift])

    def updated(self, likelihood: Array) -> "Belief":
        chances = self.chances * likelihood
        return Belief(self.periods_s, chances / chances.sum())

    def blurred(self, spread: float) -> "Belief":
        """After the log of the period has wandered by `spread`, as a standard deviation."""
        reach = min(math.ceil(4 * spread / PERIOD_STEP), (len(self.periods_s) - 1) // 2)
        kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) * PERIOD_STEP / spread) ** 2)
        chances = np.array([np.convolve(column, kernel, "same") for column in self.chances.T]).T
        return Belief(self.periods_s, chances / chances.sum())

    def mixed(self, other: "Belief", share: float) -> "Belief":
        return Belief(self.periods_s, (1 - share) * self.chances + share * other.chances)
