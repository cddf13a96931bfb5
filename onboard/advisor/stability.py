"""The hazards that depend on GM itself: heel in a gust, and the loss of stability on a crest.

Each is a share, which passes 1 where the hazard stands.
"""

import math

import numpy as np

from onboard.advisor.crest import crest_loss_m
from onboard.advisor.dangers import all_of, off_bow_deg
from onboard.criteria.buoyancy import buoyancy
from onboard.criteria.case import Case
from onboard.criteria.guesses import guessed_windage
from onboard.criteria.weather import GUST_FACTOR
from onboard.powering.hull_form import Form
from onboard.seakeeping.sea import Sea
from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array
from onboard.vessel.model import Vessel, Windage

WIND_PRESSURE_PA_S2_M2 = 504 / 26**2  # the IS Code's 504 Pa, which is a wind of 26 m/s
UPPERWORKS_BEAM_SHARE = 0.35
VEER_DEG = 15.0  # a gust, or a yaw, brings the wind this much nearer the beam
HIGH_WAVE = 1.5  # times the significant height: about one wave in ninety is higher
LEAST_CREST_GM_M, KEPT_SHARE = 0.2, (0.15, 0.5)  # the vessel must keep this much, but within these shares of its GM
# The longer the vessel stays on a crest, the more of its loss counts: half at rest, and all from this Froude number.
LINGERING_FROUDE = 0.2
FOLLOWING_DEG = 120.0


def side_of(vessel: Vessel) -> Windage:
    """Return the vessel's windage, or else a guess with high upperworks."""
    return guessed_windage(vessel, UPPERWORKS_BEAM_SHARE)


def wind_heel(vessel: Vessel, righting_m: float, sea: Sea, course_deg: Array, speed_kn: Array) -> Array:
    """The lever of a gust, over the righting lever that `righting_lever_m` gives."""
    off_deg = off_bow_deg(sea.wind_from_deg, course_deg)
    across_kn = sea.wind_kn * np.sin(np.radians(np.minimum(90 - np.abs(off_deg - 90) + VEER_DEG, 90)))
    apparent_kn = sea.wind_kn + speed_kn * np.maximum(np.cos(np.radians(off_deg)), 0)
    pressure_pa = GUST_FACTOR * WIND_PRESSURE_PA_S2_M2 * across_kn * apparent_kn * KNOT_M_S**2
    side = side_of(vessel)
    lever_m = (
        pressure_pa * (side.lateral_area_m2 or 0) * (side.lever_m or 0) / (1000 * GRAVITY_M_S2 * vessel.displacement_t)
    )
    share: Array = lever_m / righting_m
    return share


def pure_loss(vessel: Vessel, form: Form, gm_m: float, crest_m2: Array, off_deg: Array, speed_kn: Array) -> Array:
    """`crest_m2` is the variance of Grim's effective wave, as long as the vessel and with its crest amidships."""
    loss_m = crest_loss_m(vessel, form, HIGH_WAVE * 4 * np.sqrt(crest_m2))
    spare_m = gm_m - float(np.clip(LEAST_CREST_GM_M, KEPT_SHARE[0] * gm_m, KEPT_SHARE[1] * gm_m))
    with_waves = -speed_kn * KNOT_M_S * np.cos(np.radians(off_deg)) / form.froude_unit_m_s
    return all_of(loss_m / spare_m * np.interp(with_waves, (0, LINGERING_FROUDE), (0.5, 1)), off_deg / FOLLOWING_DEG)


def righting_lever_m(vessel: Vessel, gm_m: float) -> float:
    """Return the greatest GZ up to the IS Code's limit for heel in a steady wind."""
    case = Case.at(vessel, buoyancy(vessel), gm_m)
    limit_deg = min(case.wind_heel_limit_deg, 0.8 * case.flooding_deg)
    lever_m = case.curve.peak(0, limit_deg)[1] if case.curve else gm_m * math.sin(math.radians(limit_deg))
    return max(lever_m, 1e-6)
