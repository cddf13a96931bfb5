"""The 2008 IS Code, A 3.1: heel from passengers crowding to one side, and from turning."""

from dataclasses import replace

from onboard.criteria.case import ESTIMATED, NEEDS_KM, Case
from onboard.criteria.results import Criterion, Findings
from onboard.criteria.rules.imo_general import range_notes
from onboard.language import Message, english
from onboard.units import GRAVITY_M_S2, KNOT_M_S
from onboard.vessel.model import Vessel

RULE = "imo-passenger"
LIMIT_DEG = 10.0
CROWD_PER_M2 = 4.0
CROWD_KEYS = ("passengers.count",)


def judge(case: Case) -> Findings:
    lever_m = crowding_lever_m(case.vessel, CROWD_PER_M2)
    crowding = case.heel_at_most(RULE, english("Heel from crowding"), lever_m, LIMIT_DEG, case.lacking(*CROWD_KEYS))
    return Findings([crowding, _turning(case)], range_notes(case) + crowd_notes(case.vessel))


def crowding_lever_m(vessel: Vessel, crowd_per_m2: float) -> float | None:
    """Passengers pack against one side of a rectangular deck, so their centre moves by (1 − n/(a·ρ))·b/2.

    A deck that is over half full is taken as half full, since that many people give the greatest moment.
    """
    passengers = vessel.passengers
    if passengers.count is None:
        return None
    room = crowd_per_m2 * (passengers.deck_area_m2 or float("inf"))
    count = min(passengers.count, room / 2)
    shift_m = (1 - count / room) * (passengers.deck_width_m or vessel.hull.beam_m) / 2
    return count * passengers.person_kg / 1000 * shift_m / vessel.displacement_t


def crowd_notes(vessel: Vessel) -> list[Message]:
    if vessel.passengers.count is not None and vessel.passengers.deck_area_m2 is None:
        return [english("All passengers are taken to stand at the rail: set passengers.deck_area_m2.")]
    return []


def turning_lever_m(vessel: Vessel, speed_m_s: float, arm_m: float) -> float:
    """Return the lever of M = 0.200·v²·Δ·(KG − d/2)/L kN·m, where `arm_m` is KG − d/2."""
    return 0.200 * speed_m_s**2 * arm_m / (GRAVITY_M_S2 * vessel.hull.length_m)


def _turning(case: Case) -> Criterion:
    hull, speed_kn = case.vessel.hull, case.vessel.propulsion.service_speed_kn
    lever_m = None
    if speed_kn is not None:
        lever_m = turning_lever_m(case.vessel, speed_kn * KNOT_M_S, abs(case.kg_m - hull.draught_m / 2))
    heel = case.heel_at_most(
        RULE, english("Heel in a turn"), lever_m, LIMIT_DEG, case.lacking("propulsion.service_speed_kn")
    )
    if lever_m is not None and case.shape.km_error_m:
        return replace(heel, passed=None, needs=NEEDS_KM, note=ESTIMATED)
    return heel
