"""The 2008 IS Code, A 2.2: the general criteria on the GZ curve. For ships of 24 m and over."""

from collections.abc import Callable

from onboard.criteria.case import Case
from onboard.criteria.curve import GzCurve
from onboard.criteria.results import AREA_UNIT, Criterion, Findings

RULE = "imo-general"
LEAST_LENGTH_M = 24.0
WIDE_BEAM_TO_DEPTH = 2.5


def judge(case: Case) -> Findings:
    return Findings([*curve_criteria(case, RULE), case.gm_at_least(RULE, "Initial GM", 0.15)], range_notes(case))


def curve_criteria(case: Case, rule: str) -> list[Criterion]:
    """Nothing counts beyond the flooding angle, where the Code takes her to have lost all stability."""
    flooding_deg = case.flooding_deg
    thirty, forty = min(30.0, flooding_deg), min(40.0, flooding_deg)

    def at_least(name: str, measure: Callable[[GzCurve], float], least: float, unit: str, to_deg: float) -> Criterion:
        return case.curve_at_least(rule, name, measure, least, unit, to_deg)

    def lever_past_thirty_m(curve: GzCurve) -> float:
        return curve.peak(30, flooding_deg)[1] if flooding_deg >= 30 else 0.0

    def peak_deg(curve: GzCurve) -> float:
        return curve.peak(0, flooding_deg)[0]

    first_area = at_least("Area to 30°", lambda curve: curve.area(0, thirty), 0.055, AREA_UNIT, thirty)
    least_peak_deg = 25.0
    if case.vessel.rules.early_peak_allowed and _is_wide(case):
        least_peak_deg = 15.0
        end_deg = min(max(peak_deg(case.curve), 15.0), thirty) if case.curve else thirty
        least_area = 0.055 + 0.001 * (30 - end_deg)
        first_area = at_least("Area to the peak", lambda curve: curve.area(0, end_deg), least_area, AREA_UNIT, thirty)
    return [
        first_area,
        at_least("Area to 40°", lambda curve: curve.area(0, forty), 0.090, AREA_UNIT, forty),
        at_least("Area from 30° to 40°", lambda curve: curve.area(thirty, forty), 0.030, AREA_UNIT, forty),
        at_least("GZ at 30° or more", lever_past_thirty_m, 0.20, "m", thirty),
        at_least("Heel of greatest GZ", peak_deg, least_peak_deg, "deg", min(least_peak_deg, flooding_deg)),
    ]


def range_notes(case: Case) -> list[str]:
    notes = []
    if case.vessel.hull.length_m < LEAST_LENGTH_M:
        notes.append("She is outside the IS Code's range, which starts at 24 m: its criteria are only a guide.")
    if case.vessel.rules.early_peak_allowed and not _is_wide(case):
        notes.append("rules.early_peak_allowed is not used: it is for a beam of 2.5 times the depth or more.")
    return notes


def _is_wide(case: Case) -> bool:
    return case.vessel.hull.beam_m >= WIDE_BEAM_TO_DEPTH * case.vessel.hull.depth_m
