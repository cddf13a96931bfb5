"""The vessel's own limits: the owner's minimum GM, and the booklet's limiting curve."""

from dataclasses import replace

from onboard.criteria.case import BEAM_TRAWLER_UPLIFT, ROUNDING, Case
from onboard.criteria.results import MINIMUM_GM, OWN_MINIMUM, Findings, Need
from onboard.language import english
from onboard.vessel.model import Vessel

BOOKLET_LIMIT = english("The booklet's limit")
SAME_DRAUGHT_SHARE = 0.02  # this near to a condition's draught, its minimum still holds


def judge(case: Case) -> Findings:
    vessel = case.vessel
    criteria = [case.gm_at_least(OWN_MINIMUM, MINIMUM_GM, vessel.minimum_gm_m)]
    if curves := vessel.form.limits:
        least_m = max(each.least_gm_m(vessel.hull.draught_m, vessel.displacement_t, case.shape.km_m) for each in curves)
        limit = case.gm_at_least(OWN_MINIMUM, BOOKLET_LIMIT, least_m)
        if limit.passed and not booklet_covers(vessel):
            text = english("booklet.limits for a draught of {draught:.2f} m", draught=vessel.hull.draught_m)
            limit = replace(limit, passed=None, needs=(Need("booklet.limits", text),))
        criteria.append(limit)
    return Findings(criteria)


def booklet_covers(vessel: Vessel) -> bool:
    """Whether each kind of limit that the booklet gives reaches the present loading."""
    curves = vessel.form.limits
    return bool(curves) and all(each.covers(vessel.hull.draught_m, vessel.displacement_t) for each in curves)


def has_own_limit(vessel: Vessel) -> bool:
    """Return whether the booklet or the owner has said what GM the vessel needs as it is loaded.

    A minimum that is no more than the statutory floor says nothing: most hulls need more for their GZ curve.
    """
    floor_m = vessel.default_minimum_gm_m * (BEAM_TRAWLER_UPLIFT if vessel.rules.beam_trawler else 1) + ROUNDING
    condition_m = vessel.loading.minimum_draught_m
    in_condition = condition_m is not None and abs(vessel.hull.draught_m / condition_m - 1) <= SAME_DRAUGHT_SHARE
    own_m = vessel.minimum_gm_m if in_condition else vessel.rules.minimum_gm_m or 0.0
    return own_m > floor_m or booklet_covers(vessel)
