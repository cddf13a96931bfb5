"""Measuring the roll coefficient, which removes the largest error in GM."""

import math

import numpy as np

from onboard.errors import InputError
from onboard.estimator.belief import SHARP_RATIO
from onboard.interval import Interval
from onboard.units import SEA_WATER_T_M3
from onboard.vessel.hydrostatics import upright_at
from onboard.vessel.model import GREATEST_COEFFICIENT_ERROR, GUESSED_DISPLACEMENT_ERROR, Roll, Vessel

KNOWN_GM_ERROR = 0.03  # at 90%: a careful inclining, or a booklet condition that is really aboard
LEAST_KNOWN_GM_ERROR_M = 0.02  # the stores and tanks are not known better, however small the GM
STOPWATCH_ERROR_S = 0.5  # at 90%: starting and stopping by eye
GREATEST_GM_ERROR = 0.25
PLAUSIBLE_COEFFICIENTS = (0.45, 1.5)  # published ships lie between 0.6 and 1.1


def timed_period(period_s: float, cycles: int) -> Interval:
    """A stopwatch reading over some full rolls, with the error of the hand and 1% for the rolls' own scatter."""
    spread = math.exp(math.hypot(STOPWATCH_ERROR_S / (cycles * period_s), 0.01))
    return Interval(period_s, period_s / spread, period_s * spread)


def inclining_gm(displacement_t: float, weight_t: float, distance_m: float, heel_deg: float) -> float:
    """GM = w·d / (W·tan θ), for a weight already aboard moved across the deck; good for heels of 1 to 5°."""
    return weight_t * distance_m / (displacement_t * math.tan(math.radians(heel_deg)))


def displacement_error(vessel: Vessel) -> float:
    """The share by which the displacement, and so an inclined GM, may be out beyond a careful reading of draughts."""
    form, draught_m = vessel.form, vessel.hull.draught_m
    if form.hydrostatics is not None:
        floats_t = float(np.interp(draught_m, form.hydrostatics.draughts_m, form.hydrostatics.displacements_t))
    elif form.mesh is not None:
        floats_t = upright_at(form.mesh, draught_m).volume_m3 * SEA_WATER_T_M3
    else:
        return 0.0 if vessel.loading.displacement_given else GUESSED_DISPLACEMENT_ERROR
    return abs(floats_t / vessel.displacement_t - 1)


def known_gm_error_m(gm_m: float) -> float:
    return max(KNOWN_GM_ERROR * gm_m, min(LEAST_KNOWN_GM_ERROR_M, GREATEST_GM_ERROR * gm_m))


def calibrate(
    vessel: Vessel, gm_m: float, period_s: Interval, gm_error_m: float | None = None, displacement_share: float = 0.0
) -> Roll:
    """C = T·√GM/B at the present draught, with the errors of the period, the GM and any displacement behind it."""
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
    gm_share = (known_gm_error_m(gm_m) if gm_error_m is None else gm_error_m) / gm_m
    if gm_share > GREATEST_GM_ERROR:
        raise InputError("A GM that is uncertain by over a quarter is no better than the formulas: incline her first.")
    share = math.hypot((period_s.high - period_s.low) / (2 * period_s.value), gm_share / 2, displacement_share / 2)
    return Roll(
        coefficient=round(coefficient, 4),
        coefficient_error=min(round(coefficient * share, 4), GREATEST_COEFFICIENT_ERROR),
        coefficient_draught_m=round(vessel.hull.draught_m, 3),
    )
