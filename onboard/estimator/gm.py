"""GM from the natural roll period: T = C·B/√GM, with C measured or from a formula."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from onboard.interval import Interval
from onboard.language import Message, english
from onboard.units import GRAVITY_M_S2
from onboard.vessel.model import Hull, Method, Vessel

SMALL_SHIP_LENGTH_M = 70.0
# For a coefficient given without its error: what a careful inclining and roll test achieve.
DEFAULT_COEFFICIENT_ERROR = 0.02
# A.749(18) annex 3 finds a scatter of ±0.05 in 0.78; Weiss and Laurenson give ±8% as their whole range.
SMALL_SHIP_ERROR_SHARE = 0.08
# Large ships vary more with their loading, and there is less to check a formula against.
LARGE_SHIP_ERROR_SHARE = 0.12


@dataclass(frozen=True)
class Coefficient:
    """C in T = C·B/√GM, in s/√m, with what had to be assumed."""

    interval: Interval
    notes: tuple[Message, ...] = ()


def weiss(hull: Hull) -> float:
    """Weiss's mean for small ships, from a range of 0.71 to 0.83 (as given by Song)."""
    return 0.77


def snak(hull: Hull) -> float:
    """The Society of Naval Architects of Korea's figure for small passenger ships (as given by Song)."""
    return 0.805


def laurenson(hull: Hull) -> float:
    """Laurenson: k = c·√(B² + D²), with c from 0.33 to 0.39 on small ships (as given by Song)."""
    return _from_gyradius(0.36 * math.hypot(hull.beam_m, hull.depth_m), hull)


def kato(hull: Hull, block_coefficient: float) -> float | None:
    """Kato's radius of gyration for passenger and cargo ships (as given by Song); None without its two keys."""
    deck, side_m2 = hull.deck_area_coefficient, hull.superstructure_area_m2
    if deck is None or side_m2 is None:
        return None
    height_m = hull.depth_m + side_m2 / hull.length_m
    topsides = 1.10 * deck * (1 - block_coefficient) * (height_m / hull.draught_m - 2.20)
    bracket = block_coefficient * deck + topsides + (height_m / hull.beam_m) ** 2
    return _from_gyradius(hull.beam_m * math.sqrt(0.125 * bracket), hull) if bracket > 0 else None


def imo(length_m: float, beam_m: float, draught_m: float) -> float:
    """Twice the C of the 2008 IS Code, A 2.3; for B/d under 3.5. It overstates GM on small boats."""
    return 2 * (0.373 + 0.023 * beam_m / draught_m - 0.043 * length_m / 100)


FORMULAS: dict[Method, Callable[[Vessel], float | None]] = {
    "weiss": lambda vessel: weiss(vessel.hull),
    "snak": lambda vessel: snak(vessel.hull),
    "laurenson": lambda vessel: laurenson(vessel.hull),
    "kato": lambda vessel: kato(vessel.hull, vessel.block_coefficient),
    "imo": lambda vessel: imo(vessel.hull.length_m, vessel.hull.beam_m, vessel.hull.draught_m),
}
NAMES: dict[Method, str] = {"weiss": "Weiss", "snak": "SNAK", "laurenson": "Laurenson", "kato": "Kato", "imo": "IMO"}


def roll_coefficient(vessel: Vessel) -> Coefficient:
    """The vessel's measured coefficient at today's draught, or else the method's."""
    if vessel.roll.coefficient is not None:
        return _measured(vessel, vessel.roll.coefficient)
    hull = vessel.hull
    small = hull.length_m < SMALL_SHIP_LENGTH_M
    default: Method = "laurenson" if small else "imo"
    usual = laurenson(hull) if small else imo(hull.length_m, hull.beam_m, hull.draught_m)
    method = vessel.roll.method or default
    value, notes = FORMULAS[method](vessel), []
    if value is None:
        notes.append(
            english("Kato's formula was not used: it needs hull.deck_area_coefficient and superstructure_area_m2.")
        )
        method, value = default, usual
    name = NAMES[method]
    notes.append(
        english("Not calibrated: GM is by the {name} formula. A roll test at a known GM will narrow it.", name=name)
    )
    if method == "imo" and small:
        notes.append(english("The IMO formula overstates GM on small boats, by 12 to 33% on Song's four."))
    if method == "imo" and hull.beam_m / hull.draught_m >= 3.5:
        notes.append(english("Her beam is over 3.5 draughts, outside the range of the IMO formula."))
    if method in ("weiss", "snak", "laurenson") and not small:
        notes.append(
            english("The {name} formula is for ships under {length:.0f} m.", name=name, length=SMALL_SHIP_LENGTH_M)
        )
    # Choosing a kinder formula must not buy an OK, so the interval still reaches as low as the default's.
    share = SMALL_SHIP_ERROR_SHARE if small else LARGE_SHIP_ERROR_SHARE
    low = min(min(value, usual) * (1 - share), _low_between_formulas(hull))
    return Coefficient(Interval(value, low, max(value, usual) * (1 + share)), (*notes,))


def _low_between_formulas(hull: Hull) -> float:
    """The default formula changes at 70 m. Within 10 m of that, the lower of the two counts more and more."""
    small = laurenson(hull) * (1 - SMALL_SHIP_ERROR_SHARE)
    large = imo(hull.length_m, hull.beam_m, hull.draught_m) * (1 - LARGE_SHIP_ERROR_SHARE)
    return float(np.interp(hull.length_m - SMALL_SHIP_LENGTH_M, (-10, 0, 10), (small, min(small, large), large)))


def gm_by_method(vessel: Vessel, period_s: float) -> dict[Method, float | None]:
    """Each formula's GM, whatever has been measured."""
    coefficients = {method: formula(vessel) for method, formula in FORMULAS.items()}
    return {method: value and (value * vessel.hull.beam_m / period_s) ** 2 for method, value in coefficients.items()}


def gm_from_period(vessel: Vessel, period_s: Interval) -> Interval:
    """GM, with an interval that covers the independent errors of the period and the coefficient."""
    coefficient = roll_coefficient(vessel).interval
    gm_m = (coefficient.value * vessel.hull.beam_m / period_s.value) ** 2
    down = math.hypot(math.log(period_s.high / period_s.value), math.log(coefficient.low / coefficient.value))
    up = math.hypot(math.log(period_s.low / period_s.value), math.log(coefficient.high / coefficient.value))
    return Interval(gm_m, gm_m * math.exp(-2 * down), gm_m * math.exp(2 * up))


def period_from_gm(vessel: Vessel, gm_m: float) -> float:
    """The small-angle natural roll period in seconds, for a positive GM."""
    return roll_coefficient(vessel).interval.value * vessel.hull.beam_m / math.sqrt(gm_m)


def _measured(vessel: Vessel, value: float) -> Coefficient:
    hull, roll = vessel.hull, vessel.roll
    error = DEFAULT_COEFFICIENT_ERROR if roll.coefficient_error is None else roll.coefficient_error
    # The Korean fishing-vessel standard, annex 3, carries a measured C to another draught by the IS Code's formula.
    tested_draught_m = roll.coefficient_draught_m or hull.draught_m
    scale = imo(hull.length_m, hull.beam_m, hull.draught_m) / imo(hull.length_m, hull.beam_m, tested_draught_m)
    # That correction is only a guide, so half of it counts as error.
    error = math.hypot(error, value * (scale - 1) / 2)
    note = english("Her roll coefficient is taken as good to 0.02: set roll.coefficient_error if it is less sure.")
    interval = Interval(value * scale, value * scale - error, value * scale + error)
    return Coefficient(interval, (note,) if roll.coefficient_error is None else ())


def _from_gyradius(gyradius_m: float, hull: Hull) -> float:
    return 2 * math.pi * gyradius_m / (math.sqrt(GRAVITY_M_S2) * hull.beam_m)
