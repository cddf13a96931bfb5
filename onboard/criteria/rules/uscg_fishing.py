"""46 CFR 28.570: the intact righting energy of US fishing vessels. It is the law from 79 ft, or 24 m."""

from onboard.criteria.case import Case
from onboard.criteria.curve import GzCurve
from onboard.criteria.results import Findings
from onboard.criteria.rules.imo_general import INITIAL_GM, curve_criteria
from onboard.language import english

RULE = "uscg-fishing"
RANGE = english("Range of positive GZ")


def judge(case: Case) -> Findings:
    """Paragraph (a). Paragraph (b) accepts a range of 50° on conditions, which concern the hatches."""
    least_deg = 50.0 if case.vessel.rules.short_range_allowed else 60.0
    positive = case.curve_at_least(RULE, RANGE, _range_deg, least_deg, "deg", least_deg)
    initial = case.gm_at_least(RULE, INITIAL_GM, 0.35 * case.uplift)
    return Findings([*curve_criteria(case, RULE, early_peak=False), positive, initial])


def _range_deg(curve: GzCurve) -> float:
    """To the first heel at which GZ is lost, or the curve's end."""
    lost_deg = curve.heel_lost(0.0, 0.0)
    return curve.reach_deg if lost_deg is None else lost_deg
