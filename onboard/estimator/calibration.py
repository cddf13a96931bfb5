"""Measuring the roll coefficient, which removes the largest error in GM."""

import math

from onboard.errors import InputError
from onboard.estimator.belief import SHARP_RATIO
from onboard.interval import Interval
from onboard.vessel.model import Vessel
from onboard.vessel.roll import Roll

KNOWN_GM_ERROR = 0.03  # at 90%: a careful inclining, or a booklet condition that is really aboard
STOPWATCH_ERROR_S = 0.5  # at 90%: starting and stopping by eye
PLAUSIBLE_COEFFICIENTS = (0.45, 1.5)  # published ships lie between 0.6 and 1.1


def timed_period(period_s: float, cycles: int) -> Interval:
    """A stopwatch reading over some full rolls, with the error of the hand and 1% for the rolls' own scatter."""
    spread = math.exp(math.hypot(STOPWATCH_ERROR_S / (cycles * period_s), 0.01))
    return Interval(period_s, period_s / spread, period_s * spread)


def inclining_gm(displacement_t: float, weight_t: float, distance_m: float, heel_deg: float) -> float:
    """GM = w·d / (W·tan θ), for a weight already aboard moved across the deck; good for heels of 1 to 5°."""
    return weight_t * distance_m / (displacement_t * math.tan(math.radians(heel_deg)))


def calibrate(vessel: Vessel, gm_m: float, period_s: Interval, gm_error_m: float | None = None) -> Roll:
    """C = T·√GM/B at her present draught, with the errors of both the period and the GM."""
    if not gm_m > 0:
        raise InputError(f"A GM of {gm_m:g} m cannot calibrate anything: give her GM at the time of the test.")
    if period_s.high / period_s.low > SHARP_RATIO:
        raise InputError(
            f"The period is only known to lie between {period_s.low:.1f} and {period_s.high:.1f} s, too loosely to "
            "calibrate by. Roll her in harbour, or use a longer record with a change of course in it."
        )
    coefficient = period_s.value * math.sqrt(gm_m) / vessel.hull.beam_m
    low, high = PLAUSIBLE_COEFFICIENTS
    if not low <= coefficient <= high:
        raise InputError(
            f"A GM of {gm_m:g} m and a period of {period_s.value:.2f} s give a coefficient of {coefficient:.2f}, but "
            f"ships lie between {low} and {high}. Check the GM and the beam, and that the period is one full roll: "
            "port, starboard and back to port."
        )
    gm_share = KNOWN_GM_ERROR if gm_error_m is None else gm_error_m / gm_m
    if gm_share > 0.25:
        raise InputError("A GM that is uncertain by over a quarter is no better than the formulas: incline her first.")
    share = math.hypot((period_s.high - period_s.low) / (2 * period_s.value), gm_share / 2)
    return Roll(
        coefficient=round(coefficient, 4),
        coefficient_error=round(coefficient * share, 4),
        coefficient_draught_m=round(vessel.hull.draught_m, 3),
    )
