"""The 2008 IS Code, A 2.2: the general criteria on the GZ curve. For ships of 24 m and over."""

from onboard.criteria.case import Case
from onboard.criteria.curve import GzCurve
from onboard.criteria.results import AREA_UNIT, Criterion, Findings
from onboard.language import Message, english
from onboard.vessel.model import Vessel

RULE = "imo-general"
LEAST_LENGTH_M = 24.0
WIDE_BEAM_TO_DEPTH = 2.5
INITIAL_GM = english("Initial GM")
PEAK_HEEL = english("Heel of greatest GZ")


def judge(case: Case) -> Findings:
    criteria = curve_criteria(case, RULE, may_peak_early(case.vessel))
    return Findings([*criteria, case.gm_at_least(RULE, INITIAL_GM, 0.15 * case.uplift)], range_notes(case))


def curve_criteria(case: Case, rule: str, early_peak: bool) -> list[Criterion]:
    """Nothing counts beyond the flooding angle, where the Code takes all stability to be lost."""
    flooding_deg = case.flooding_deg
    thirty, forty = min(30.0, flooding_deg), min(40.0, flooding_deg)

    def area(name: Message, from_deg: float, to_deg: float, least: float, known_to_deg: float) -> Criterion:
        least *= case.uplift
        return case.curve_at_least(rule, name, lambda gz: gz.area(from_deg, to_deg), least, AREA_UNIT, known_to_deg)

    def lever_past_thirty_m(curve: GzCurve) -> float:
        return curve.peak(30, flooding_deg)[1] if flooding_deg >= 30 else 0.0

    def peak_deg(curve: GzCurve) -> float:
        return curve.peak(0, flooding_deg)[0]

    if early_peak:
        least_peak_deg, end_deg = 15.0, min(max(peak_deg(case.curve), 15.0), thirty) if case.curve else thirty
        first_area = area(english("Area to the peak"), 0, end_deg, 0.055 + 0.001 * (30 - end_deg), thirty)
    else:
        least_peak_deg, first_area = 25.0, area(english("Area to 30°"), 0, thirty, 0.055, thirty)
    return [
        first_area,
        area(english("Area to 40°"), 0, forty, 0.090, forty),
        area(english("Area from 30° to 40°"), thirty, forty, 0.030, forty),
        case.curve_at_least(rule, english("GZ at 30° or more"), lever_past_thirty_m, 0.20 * case.uplift, "m", thirty),
        case.curve_at_least(rule, PEAK_HEEL, peak_deg, least_peak_deg, "deg", min(least_peak_deg, flooding_deg)),
    ]


def range_notes(case: Case) -> list[Message]:
    notes = []
    if case.vessel.hull.length_m < LEAST_LENGTH_M:
        notes.append(
            english("She is outside the IS Code's range, which starts at 24 m: its criteria are only a guide.")
        )
    if case.vessel.rules.early_peak_allowed and not is_wide(case.vessel):
        notes.append(english("rules.early_peak_allowed is not used: it is for a beam of 2.5 times the depth or more."))
    return notes


def is_wide(vessel: Vessel) -> bool:
    return vessel.hull.beam_m >= WIDE_BEAM_TO_DEPTH * vessel.hull.depth_m


def may_peak_early(vessel: Vessel) -> bool:
    return vessel.rules.early_peak_allowed and is_wide(vessel)
