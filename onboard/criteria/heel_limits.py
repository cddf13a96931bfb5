"""How far the vessel may heel in a turn or from gear, and the speed and the load that keep it within that."""

import math
from collections.abc import Callable

import numpy as np

from onboard.criteria.buoyancy import buoyancy, metacentre_m
from onboard.criteria.case import Case
from onboard.criteria.freeboard import freeboard
from onboard.criteria.rules import all_criteria, gear_heel, imo_passenger
from onboard.criteria.search import greatest_passing
from onboard.units import KNOT_M_S
from onboard.vessel.booklet import OutOfRange
from onboard.vessel.loading import at_displacement
from onboard.vessel.model import Vessel

LIMIT_DEG = 10.0  # the rules' limit for crowding, turning and gear
FASTEST_TURN_KN = 60.0  # beyond any displacement vessel, so a greater figure says nothing
PULL_MARGIN = 0.99  # for the interpolated cross curves of the search


def heel_limit_deg(vessel: Vessel) -> float:
    """Return the limit on steady heel, in a turn or while hauling: 10°, or the deck edge if that dips first."""
    return min(LIMIT_DEG, buoyancy(vessel).deck_edge_deg)


def safe_turn_speed_kn(case: Case) -> float | None:
    """Return the speed at which the IS Code's turning moment (A 3.1.2) heels the vessel to its limit.

    An estimated KM is taken at the worse end of its error. None if there is no GM, or no speed would do it.
    """
    limit_deg, gm_m = min(LIMIT_DEG, case.shape.deck_edge_deg), case.gm_m - case.gm_error_m
    if gm_m <= 0:
        return None
    heels = np.radians(np.linspace(0, limit_deg, 21))
    gz_m = np.interp(np.degrees(heels), case.curve.heels_deg, case.curve.gz_m) if case.curve else gm_m * np.sin(heels)
    kg_error_m = 0.0 if case.gm_error_m else case.shape.km_error_m
    arm_m = abs(case.kg_m - case.vessel.hull.draught_m / 2) + kg_error_m
    lever_at_1_m_s = imo_passenger.turning_lever_m(case.vessel, 1.0, max(arm_m, 1e-9))
    speed_kn = math.sqrt(float(np.max(gz_m / np.cos(heels))) / lever_at_1_m_s) / KNOT_M_S
    return speed_kn if speed_kn <= FASTEST_TURN_KN else None


def safe_lift_t(vessel: Vessel, gm_m: float) -> float | None:
    """Return the greatest load on the gear's block that is safe however it leads.

    None if the vessel file does not place the block, or if the vessel fails a criterion with no load.
    """
    offset_m, height_m = vessel.gear.offset_m, vessel.gear.height_m
    if offset_m is None or height_m is None:
        return None
    case = Case.at(vessel, buoyancy(vessel), gm_m)
    if fails(case):
        return None
    above_water_m = abs(height_m - vessel.hull.draught_m)
    worst_lead = math.atan2(above_water_m, offset_m)

    def stands(lead: float) -> Callable[[float], bool]:
        arm_m = offset_m * math.cos(lead) + above_water_m * math.sin(lead)
        return lambda pull_t: _stands(vessel, gm_m, pull_t * math.cos(lead), height_m, pull_t * arm_m)

    # The part of a pull that leads down acts as a weight at the block: it sinks the vessel and raises G.
    pull_t = min(gear_heel.greatest_pull_t(case) or 0.0, vessel.displacement_t)
    for lead in (0.0, worst_lead / 2, worst_lead):
        pull_t = greatest_passing(stands(lead), pull_t, steps=1)
    return PULL_MARGIN * pull_t


def fails(case: Case) -> bool:
    """Return whether the freeboard or any criterion fails."""
    return not freeboard(case.vessel).passed or any(each.passed is False for each in all_criteria(case))


def _stands(vessel: Vessel, gm_m: float, weight_t: float, height_m: float, heeling_tm: float) -> bool:
    try:
        loaded = at_displacement(vessel, vessel.displacement_t + weight_t)
    except OutOfRange:
        return False
    shape = buoyancy(loaded, interpolated=True)
    moment_tm = vessel.displacement_t * (metacentre_m(vessel) - gm_m) + weight_t * height_m
    # With an estimated KM, the weight may be further above G than it seems.
    case = Case.at(loaded, shape, shape.km_m - (moment_tm + weight_t * shape.km_error_m) / loaded.displacement_t)
    heel_deg = case.heel_deg(heeling_tm / loaded.displacement_t, constant=True)
    return heel_deg is not None and heel_deg <= min(LIMIT_DEG, shape.deck_edge_deg) and not fails(case)
