"""Korea's Fishing Vessel Stability and Load Line Standard, article 11: the GM of boats under 40 m."""

from dataclasses import replace

import numpy as np

from onboard.criteria.case import WINDAGE_KEYS, Case, faded
from onboard.criteria.results import Criterion, Findings, Need
from onboard.criteria.rules.korea_passenger import crowding_lever_m
from onboard.criteria.rules.korea_weather import WATERS
from onboard.language import Message, english
from onboard.vessel.model import Hull

RULE = "korea-fishing"
NAME = english("GM by beam, depth and freeboard")
GREATEST_LENGTH_M = 40.0
WIND_FROM_LENGTH_M = 24.0
WIND_FROM_ANGLERS = 13

FREEBOARD_TO_DEPTH = np.linspace(0.10, 0.32, 23)
# fmt: off
BETA_STEEL_M = (0.881, 0.903, 0.925, 0.945, 0.964, 0.981, 0.997, 1.012, 1.024, 1.035, 1.044, 1.051,
                1.058, 1.063, 1.068, 1.073, 1.076, 1.080, 1.084, 1.087, 1.090, 1.092, 1.095)
BETA_WOOD_M = (0.313, 0.333, 0.353, 0.372, 0.391, 0.408, 0.424, 0.439, 0.454, 0.464, 0.474, 0.484,
               0.490, 0.496, 0.501, 0.506, 0.511, 0.513, 0.516, 0.518, 0.521, 0.523, 0.525)
# fmt: on


def judge(case: Case) -> Findings:
    formula, notes = _formula(case)
    if case.vessel.hull.length_m >= WIND_FROM_LENGTH_M or (case.vessel.passengers.count or 0) >= WIND_FROM_ANGLERS:
        return Findings([formula, _wind(case)], notes)
    return Findings([formula], notes)


def _formula(case: Case) -> tuple[Criterion, list[Message]]:
    hull = case.vessel.hull
    least_m = faded(least_gm_m(hull), hull.length_m, GREATEST_LENGTH_M)
    if hull.length_m >= GREATEST_LENGTH_M:
        note = english("korea-fishing: she is outside the rule, whose GM formula is for boats under 40 m.")
        return case.gm_outside_range(RULE, NAME, least_m), [note]
    if hull.freeboard_m / hull.depth_m < FREEBOARD_TO_DEPTH[0] - 1e-9:
        note = english("korea-fishing: she is outside the rule, with a freeboard under a tenth of her depth.")
        return case.gm_outside_range(RULE, NAME, least_m), [note]
    formula = case.gm_at_least(RULE, NAME, least_m)
    if formula.passed and wood_would_need_more(hull, case.gm_m):
        return replace(
            formula, passed=None, needs=(Need.of("hull.material"),), note=english("she would fail if she is of wood")
        ), []
    return formula, []


def wood_would_need_more(hull: Hull, than_m: float) -> bool:
    """Steel is the default, and on a narrow boat the kinder one."""
    return "material" not in hull.model_fields_set and least_gm_m(hull.model_copy(update={"material": "wood"})) > than_m


def least_gm_m(hull: Hull) -> float:
    """0.04·B + α·B/D − β, with D at most B/2. β goes by freeboard over the true depth, the stricter reading."""
    alpha, betas_m = (0.28, BETA_WOOD_M) if hull.material == "wood" else (0.54, BETA_STEEL_M)
    beta_m = float(np.interp(hull.freeboard_m / hull.depth_m, FREEBOARD_TO_DEPTH, betas_m))
    return 0.04 * hull.beam_m + alpha * hull.beam_m / min(hull.depth_m, hull.beam_m / 2) - beta_m


def _wind(case: Case) -> Criterion:
    """GZ at the limiting heel must reach the lever of a coastal wind, and of any anglers crowding."""
    name, heel_deg, windage = english("GZ against wind"), case.wind_heel_limit_deg, case.windage_m3_t
    if windage is None:
        return Criterion(RULE, name, None, None, "m", None, needs=case.lacking(*WINDAGE_KEYS, curve=True))
    lever_m = WATERS["coastal"].wind_pressure_t_m2 * windage + crowding_lever_m(case.vessel)
    return case.curve_at_least(RULE, name, lambda curve: curve.at(heel_deg), lever_m, "m", heel_deg)
