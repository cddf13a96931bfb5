"""The 2008 IS Code, B 2.1: fishing vessels."""

from onboard.criteria.case import Case, faded
from onboard.criteria.results import Findings
from onboard.criteria.rules.imo_general import INITIAL_GM, curve_criteria, may_peak_early, range_notes
from onboard.criteria.rules.own_minimum import booklet_covers
from onboard.language import Message, english
from onboard.vessel.model import Hull

RULE = "imo-fishing"
SMALL_BOAT = english("Small-boat GM")
SMALL_BOAT_LENGTH_M = 30.0
GREATEST_FREEBOARD_TO_BEAM = 0.20
GREATEST_ENCLOSED_SHARE = 0.6


def judge(case: Case) -> Findings:
    hull = case.vessel.hull
    least_gm_m = case.uplift * (0.15 if hull.length_m >= 70 or _enclosed_share(hull) >= 1 else 0.35)
    criteria = [
        *curve_criteria(case, RULE, may_peak_early(case.vessel)),
        case.gm_at_least(RULE, INITIAL_GM, least_gm_m),
    ]
    notes = range_notes(case)
    # The Code keeps its formula for boats that cannot be judged by their curves, as the booklet's limit has done.
    small_boat_m = case.uplift * faded(small_boat_gm_m(hull), hull.length_m, SMALL_BOAT_LENGTH_M)
    if case.curve is None and small_boat_m and not booklet_covers(case.vessel):
        outside = _outside_notes(hull)
        criteria.append((case.gm_outside_range if outside else case.gm_at_least)(RULE, SMALL_BOAT, small_boat_m))
        notes += outside
    return Findings(criteria, notes)


def small_boat_gm_m(hull: Hull) -> float:
    """B 2.1.5, for decked boats under 30 m with f/B 0.02 to 0.20, B/D 1.75 to 2.15, ls/L under 0.6 and normal sheer.

    Outside that, the Code says to apply it with special care. So more freeboard or superstructure earns no more.
    """
    freeboard = min(hull.freeboard_m / hull.beam_m, GREATEST_FREEBOARD_TO_BEAM)
    form = 0.075 - 0.37 * freeboard + 0.82 * freeboard**2 - 0.014 * hull.beam_m / hull.depth_m
    return 0.53 + 2 * hull.beam_m * (form - 0.032 * min(_enclosed_share(hull), GREATEST_ENCLOSED_SHARE))


def _enclosed_share(hull: Hull) -> float:
    return (hull.superstructure_length_m or 0) / hull.length_m


def _outside_notes(hull: Hull) -> list[Message]:
    ranges = (
        ("L", hull.length_m, 0, SMALL_BOAT_LENGTH_M),
        ("B/D", hull.beam_m / hull.depth_m, 1.75, 2.15),
        ("f/B", hull.freeboard_m / hull.beam_m, 0.02, GREATEST_FREEBOARD_TO_BEAM),
        ("ls/L", _enclosed_share(hull), 0, GREATEST_ENCLOSED_SHARE),
    )
    return [
        english(
            "She is outside the range of the formula for small boats: {name} is {value:.2f}, not {low:g} to {high:g}.",
            name=name, value=value, low=low, high=high,
        )
        for name, value, low, high in ranges
        if not low <= value <= high
    ]  # fmt: skip
