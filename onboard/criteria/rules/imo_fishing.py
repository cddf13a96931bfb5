"""The 2008 IS Code, B 2.1: fishing vessels."""

from dataclasses import replace

from onboard.criteria.case import Case
from onboard.criteria.results import OUTSIDE, Findings
from onboard.criteria.rules.imo_general import curve_criteria, range_notes
from onboard.vessel.model import Hull

RULE = "imo-fishing"
SMALL_BOAT = "Small-boat GM"
LEAST_FREEBOARD_TO_BEAM = 0.02


def judge(case: Case) -> Findings:
    hull = case.vessel.hull
    enclosed_share = (hull.superstructure_length_m or 0) / hull.length_m
    least_gm_m = 0.15 if hull.length_m >= 70 or enclosed_share >= 1 else 0.35
    criteria = [*curve_criteria(case, RULE), case.gm_at_least(RULE, "Initial GM", least_gm_m)]
    notes = range_notes(case)
    if case.curve is None and hull.length_m < 30:
        outside = []
        if not 1.75 <= hull.beam_m / hull.depth_m <= 2.15:
            outside.append(f"B/D is {hull.beam_m / hull.depth_m:.2f}, not 1.75 to 2.15")
        if hull.freeboard_m / hull.beam_m > 0.20:
            outside.append("her freeboard is over a fifth of her beam")
        if enclosed_share >= 0.6:
            outside.append("her superstructure is 0.6 of her length or more")
        small_boat = case.gm_at_least(RULE, SMALL_BOAT, None if outside else small_boat_gm_m(hull))
        if hull.freeboard_m / hull.beam_m < LEAST_FREEBOARD_TO_BEAM:
            # Loading her past the formula's range must not lower what is asked of her.
            outside.append("her freeboard is under a fiftieth of her beam")
            small_boat = replace(small_boat, passed=False if small_boat.passed is False else None)
        if outside:
            small_boat = replace(small_boat, note=OUTSIDE)
            notes.append(f"{RULE}: she is outside the range of the formula for small boats ({'; '.join(outside)}).")
        criteria.append(small_boat)
    return Findings(criteria, notes)


def small_boat_gm_m(hull: Hull) -> float:
    """B 2.1.5, for decked boats under 30 m with f/B 0.02 to 0.20, B/D 1.75 to 2.15, ls/L under 0.6 and normal sheer."""
    freeboard = max(hull.freeboard_m / hull.beam_m, LEAST_FREEBOARD_TO_BEAM)
    enclosed_share = (hull.superstructure_length_m or 0) / hull.length_m
    form = 0.075 - 0.37 * freeboard + 0.82 * freeboard**2 - 0.014 * hull.beam_m / hull.depth_m
    return 0.53 + 2 * hull.beam_m * (form - 0.032 * enclosed_share)
