"""The energy balance of wind and rolling, which the IMO and Korean weather criteria share."""

import math
from dataclasses import replace

from onboard.criteria.case import WINDAGE_KEYS, Case, longer_table
from onboard.criteria.results import AREA_UNIT, Criterion, Weather
from onboard.language import english

GUST_FACTOR = 1.5
BALANCE = english("Area b against area a")
BARE_BILGE = english("A round bilge with no keels is assumed: set hull.bilge_keel_area_m2.")


def wave_slope_factor(case: Case) -> float:
    """r = 0.73 + 0.6·(KG − d)/d."""
    draught_m = case.vessel.hull.draught_m
    return max(0.73 + 0.6 * (case.kg_m - draught_m) / draught_m, 0.0)


def weather_balance(
    case: Case, rule: str, steady_lever_m: float | None, roll_deg: float, end_deg: float
) -> tuple[Weather, Criterion]:
    """The vessel rolls to windward from its steady heel and a gust strikes: area b must take up the energy of area a.

    Area b ends at `end_deg`, or sooner where GZ falls back to the gust lever.
    """
    unknown = Criterion(rule, BALANCE, None, None, AREA_UNIT, None, needs=case.lacking(*WINDAGE_KEYS, curve=True))
    if steady_lever_m is None:
        return Weather(None, None, roll_deg), unknown
    curve, gust_m = case.curve, GUST_FACTOR * steady_lever_m
    weather = Weather(steady_lever_m, gust_m, roll_deg)
    if curve is None:
        return weather, unknown
    steady_deg, gust_deg = curve.heel_under(steady_lever_m), curve.heel_under(gust_m)
    if steady_deg is None or gust_deg is None:
        note = english("a gust alone would lay her over")
        laid_over = Criterion(rule, BALANCE, 0.0, None, AREA_UNIT, False, note=note)
        return replace(weather, area_b=0.0, steady_heel_deg=steady_deg), laid_over
    windward_deg = steady_deg - roll_deg
    if -windward_deg > curve.reach_deg:
        return weather, replace(unknown, needs=longer_table(-windward_deg))
    end_deg = min(end_deg, curve.heel_lost(gust_m, gust_deg) or math.inf)
    last_deg = max(min(end_deg, curve.reach_deg), gust_deg)
    area_a = gust_m * math.radians(gust_deg - windward_deg) - curve.area(windward_deg, gust_deg)
    area_b = curve.area(gust_deg, last_deg) - gust_m * math.radians(last_deg - gust_deg)
    cut = english("b is counted only to the curve's end at {heel:g}°", heel=last_deg) if last_deg < end_deg else None
    return (
        Weather(steady_lever_m, gust_m, roll_deg, area_a, area_b, steady_deg, last_deg),
        Criterion(rule, BALANCE, area_b, area_a, AREA_UNIT, area_b >= area_a > 0, note=cut),
    )
