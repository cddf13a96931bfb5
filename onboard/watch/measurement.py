"""A GM with what is known about its worth, or the reason that there is none."""

import statistics
from dataclasses import dataclass, replace

import numpy as np

from onboard.criteria.amplitude import small_angle_gm
from onboard.estimator.belief import SHARP_RATIO, Belief
from onboard.estimator.gm import gm_from_period
from onboard.interval import Interval
from onboard.language import english
from onboard.units import Array
from onboard.vessel.model import Vessel

STIFF_GM_BEAMS = 0.2  # the stiffest that an ordinary hull sails at
AMBIGUOUS_RATIO = 1.3  # between the ends of the period's interval
CANNOT_TELL = english("Cannot yet tell her own roll from the waves'.")


@dataclass(frozen=True)
class Measurement:
    period_s: Interval
    gm_m: Interval
    worst_gm_m: float  # she has less than this about one time in forty
    hopeful_gm_m: float  # she has more than this one time in ten, or less often where the sea can mislead
    ambiguous: bool = False
    warning: str | None = None  # what keeps it from being OK, however high it is
    blunt: bool = False  # the sea leaves the period less than sharp
    guess: bool = False  # too weak to raise a danger, however low it is

    def is_unsure(self, required_gm_m: float) -> bool:
        """Whether a value below that is still no evidence of danger."""
        return self.guess or (self.blunt and self.hopeful_gm_m > required_gm_m)


@dataclass(frozen=True)
class Blind:
    reason: str
    holds: bool = False  # whether the last GM may still be shown, with its age
    of_signal: bool = False  # the fault is the sensor's, not the sea's


def from_belief(vessel: Vessel, belief: Belief, roll_deg: Array, hope: float) -> Measurement:
    """From the estimator, corrected for the amplitude of the roll. `hope` is the chance of over the hopeful GM."""
    period_s = belief.interval_s
    apparent = gm_from_period(vessel, period_s)
    value_m = small_angle_gm(vessel, apparent.value, _equivalent_amplitude_deg(roll_deg))
    # The correction is for free rolling, so a quarter of it counts as error.
    scale, doubt = value_m / apparent.value, 1 + abs(value_m - apparent.value) / (4 * value_m)
    tails = gm_from_period(vessel, replace(period_s, low=belief.quantile_s(hope), high=belief.quantile_s(0.975)))
    gm_m = Interval(value_m, apparent.low * scale / doubt, apparent.high * scale * doubt)
    ambiguous, blunt = belief.spread > AMBIGUOUS_RATIO, belief.spread > SHARP_RATIO
    return Measurement(period_s, gm_m, tails.low * scale / doubt, tails.high * scale, ambiguous, blunt=blunt)


def from_stopwatch(vessel: Vessel, period_s: Interval) -> Measurement:
    gm_m = gm_from_period(vessel, period_s)
    return Measurement(period_s, gm_m, gm_m.low, gm_m.high)


def from_device(vessel: Vessel, periods_s: list[float]) -> Measurement:
    """A device's period is a stopwatch reading: good to a second, and at sea drawn to the waves' period.

    The waves are usually quicker than a tender ship, so the interval reaches further on the slow side.
    """
    middle_s = statistics.median(periods_s)
    period_s = Interval(middle_s, max(middle_s / 1.3 - 0.5, 0.5), middle_s * 1.5 + 0.5)
    warning = english(
        "This device gives only a period, which at sea is partly the waves'. Send its heel angle instead."
    )
    return replace(from_stopwatch(vessel, period_s), warning=warning)


def _equivalent_amplitude_deg(roll_deg: Array) -> float:
    """The steady roll that stiffens a cubic spring as much: a² = (4/3)·E[φ⁴]/E[φ²], twice the rms of a random roll."""
    heard = roll_deg[np.isfinite(roll_deg)]
    squares = (heard - heard.mean()) ** 2
    return float(np.sqrt(4 / 3 * (squares @ squares) / max(squares.sum(), 1e-9)))
