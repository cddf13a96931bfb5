"""The 2008 IS Code, A 2.3: severe wind and rolling."""

import math

import numpy as np

from onboard.criteria.case import WINDAGE_KEYS, Case
from onboard.criteria.results import Criterion, Findings
from onboard.criteria.rules.imo_general import range_notes
from onboard.criteria.weather import BARE_BILGE, wave_slope_factor, weather_balance
from onboard.estimator.gm import imo
from onboard.language import Message, english
from onboard.units import GRAVITY_M_S2
from onboard.vessel.model import Vessel

RULE = "imo-weather"
WIND_PRESSURE_PA = 504.0
LAST_HEEL_DEG = 50.0

# Each table is (arguments, values): linear between, and held beyond its ends.
X1_BY_BEAM_TO_DRAUGHT = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.3, 3.4, 3.5),
    (1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.84, 0.82, 0.80),
)
X2_BY_BLOCK = ((0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.00))
K_BY_KEEL_PERCENT = ((0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70))
S_BY_PERIOD = ((6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035))
FISHING_PRESSURE_PA_BY_HEIGHT = ((1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504))


def judge(case: Case) -> Findings:
    windage = case.windage_m3_t
    lever_m = None if windage is None else wind_pressure_pa(case.vessel) * windage / (1000 * GRAVITY_M_S2)
    weather, balance = weather_balance(case, RULE, lever_m, roll_angle_deg(case), min(LAST_HEEL_DEG, case.flooding_deg))
    name, limit_deg = english("Heel in a steady wind"), case.wind_heel_limit_deg
    if needs := case.lacking(*WINDAGE_KEYS, curve=True):
        heel = Criterion(RULE, name, None, limit_deg, "deg", None, at_most=True, needs=needs)
    else:
        heel = case.heel_at_most(RULE, name, lever_m, limit_deg, constant=True)
    return Findings([heel, balance], range_notes(case) + _roll_notes(case), weather)


def wind_pressure_pa(vessel: Vessel) -> float:
    """B 2.1.4 eases the wind for fishing vessels of 24 to 45 m, by the height of their windage above the water."""
    if vessel.kind != "fishing" or not 24 <= vessel.hull.length_m < 45 or vessel.windage.lever_m is None:
        return WIND_PRESSURE_PA
    return float(np.interp(vessel.windage.lever_m - vessel.hull.draught_m / 2, *FISHING_PRESSURE_PA_BY_HEIGHT))


def roll_angle_deg(case: Case) -> float:
    """φ1 = 109·k·X1·X2·√(r·s). From ships with B/d under 3.5, KG/d from 0.7 to 1.5 and T under 20 s."""
    hull = case.vessel.hull
    keel_percent = 100 * (hull.bilge_keel_area_m2 or 0) / (hull.length_m * hull.beam_m)
    k = 0.7 if hull.bilge == "sharp" else np.interp(keel_percent, *K_BY_KEEL_PERCENT)
    x1 = np.interp(hull.beam_m / hull.draught_m, *X1_BY_BEAM_TO_DRAUGHT)
    x2 = np.interp(case.vessel.block_coefficient, *X2_BY_BLOCK)
    s = np.interp(_period_s(case), *S_BY_PERIOD)
    return float(109 * k * x1 * x2 * math.sqrt(wave_slope_factor(case) * s))


def _period_s(case: Case) -> float:
    """As timed, or else by the Code's own formula, which is what the booklet uses."""
    if case.period_s is not None:
        return case.period_s
    hull = case.vessel.hull
    coefficient = imo(hull.length_m, hull.beam_m, hull.draught_m)
    return coefficient * hull.beam_m / math.sqrt(case.gm_m) if case.gm_m > 0 else math.inf


def _roll_notes(case: Case) -> list[Message]:
    hull, notes = case.vessel.hull, []
    if (ratio := hull.beam_m / hull.draught_m) >= 3.5:
        notes.append(english("imo-weather: B/d is {ratio:.2f}, outside the roll formula's limit of 3.5.", ratio=ratio))
    if not 0.7 <= (ratio := case.kg_m / hull.draught_m) <= 1.5:
        notes.append(english("imo-weather: KG/d is {ratio:.2f}, outside the roll formula's 0.7 to 1.5.", ratio=ratio))
    if _period_s(case) > 20:
        notes.append(english("imo-weather: her roll period is outside the roll formula's limit of 20 s."))
    if hull.bilge_keel_area_m2 is None and hull.bilge == "round":
        notes.append(BARE_BILGE)
    return notes
