"""Heel from a pull on fishing gear, as given by Park and Her: under 10°, and with the deck edge dry."""

import math

from onboard.criteria.case import Case
from onboard.criteria.results import Findings
from onboard.language import english
from onboard.vessel.model import Vessel

RULE = "gear-heel"
NAME = english("Heel from the pull on the gear")
LIMIT_DEG = 10.0
KEYS = ("gear.offset_m", "gear.height_m", "gear.pull_t")


def judge(case: Case) -> Findings:
    """A pull P in the worst direction gives a moment P·√(Y² + (Z − d)²), which does not ease with heel."""
    vessel, arm_m = case.vessel, _arm_m(case.vessel)
    lever_m = vessel.gear.pull_t * arm_m / vessel.displacement_t if arm_m and vessel.gear.pull_t else None
    return Findings([case.heel_at_most(RULE, NAME, lever_m, _limit_deg(case), case.lacking(*KEYS), constant=True)])


def greatest_pull_t(case: Case) -> float | None:
    """Return the pull that just meets this rule, which leaves out its weight. None if the block is not placed."""
    if (arm_m := _arm_m(case.vessel)) is None:
        return None
    limit_deg, least_gm_m = _limit_deg(case), case.gm_m - case.gm_error_m
    gz_m = case.curve.peak(0, limit_deg)[1] if case.curve else least_gm_m * math.sin(math.radians(limit_deg))
    return max(gz_m, 0.0) * case.vessel.displacement_t / arm_m


def _limit_deg(case: Case) -> float:
    return min(LIMIT_DEG, case.shape.deck_edge_deg)


def _arm_m(vessel: Vessel) -> float | None:
    gear = vessel.gear
    if gear.offset_m is None or gear.height_m is None:
        return None
    return max(math.hypot(gear.offset_m, gear.height_m - vessel.hull.draught_m), 0.01)
