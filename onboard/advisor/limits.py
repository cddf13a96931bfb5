"""How near each motion comes to its limit: NORDFORSK (1987) for the limits, Ochi (1964) for the probabilities."""

import math

import numpy as np

from onboard.advisor.results import Hazard
from onboard.powering.drive import Drive
from onboard.powering.hull_form import clamp
from onboard.seakeeping.response import Response
from onboard.units import GRAVITY_M_S2, Array
from onboard.vessel.model import Vessel

SMALL_CRAFT_LENGTH_M = 35.0
BULWARK_M = ((0, 24, 60, 100), (0.0, 1.0, 1.0, 0.0))  # or whaleback, by the length
# The bow wave takes this share of the stagnation head off the bow's freeboard, up to this share of that freeboard.
BOW_WAVE_SHARE, MOST_BOW_WAVE_SHARE = 0.5, 0.3
SLAMMING_FROUDE = 0.093  # Ochi's threshold of re-entry speed


def motion_shares(vessel: Vessel, drive: Drive, response: Response, speed_m_s: Array) -> dict[Hazard, Array]:
    """Each motion as a share of the most that is allowed. They all grow in step with the wave height."""
    limits, hull = vessel.limits, vessel.hull
    small = hull.length_m < SMALL_CRAFT_LENGTH_M
    bow_g = limits.bow_acceleration_g or (0.65 if small else float(np.interp(hull.length_m, (100, 330), (0.275, 0.05))))
    bridge_g = limits.bridge_acceleration_g or (0.275 if small else 0.15)
    slamming = limits.slamming_probability or float(np.interp(hull.length_m, (100, 300), (0.03, 0.01)))
    # The propeller races when the shaft is bared. One that is too big for the draught must hang below the keel.
    immersion_m = max(hull.draught_m - drive.propeller.diameter_m / 2, 0.6 * hull.draught_m)

    bow_m = bow_freeboard_m(vessel)
    dry_bow_m = bow_m - np.minimum(BOW_WAVE_SHARE * speed_m_s**2 / (2 * GRAVITY_M_S2), MOST_BOW_WAVE_SHARE * bow_m)
    emergence = _rarity(hull.draught_m, response.forefoot_relative)
    impact = _rarity(SLAMMING_FROUDE * drive.form.froude_unit_m_s, response.forefoot_velocity)
    bow, bridge = np.sqrt(response.bow_acceleration) / bow_g, np.sqrt(response.midship_acceleration) / bridge_g
    return {
        Hazard.ROLL: np.degrees(np.sqrt(response.roll)) / limits.roll_rms_deg,
        Hazard.SLAMMING: _share(emergence + impact, slamming),
        Hazard.DECK_WETNESS: _share(_rarity(dry_bow_m, response.bow_relative), limits.deck_wetness_probability),
        Hazard.ACCELERATION: np.maximum(bow, bridge) / GRAVITY_M_S2,
        Hazard.PROPELLER_RACING: _share(
            _rarity(immersion_m, response.propeller_relative), limits.propeller_racing_probability
        ),
    }


def bow_freeboard_m(vessel: Vessel) -> float:
    """As given; or else the freeboard amidships, the Load Line Convention's standard sheer and any bulwark.

    With the sheer alone, a 24 m trawler would have less than the 2 m that French rules (Division 228) ask for.
    """
    hull = vessel.hull
    usual_m = hull.freeboard_m + 0.05 * (hull.length_m / 3 + 10) + float(np.interp(hull.length_m, *BULWARK_M))
    return vessel.limits.bow_freeboard_m or usual_m


def steerage_speed_kn(vessel: Vessel, service_speed_kn: float) -> float:
    return min(vessel.limits.steerage_speed_kn or clamp(round(service_speed_kn / 4), 2, 5), 0.9 * service_speed_kn)


def _rarity(threshold: float | Array, variance: Array) -> Array:
    """Minus the logarithm of the chance that one swing passes the threshold (Rayleigh)."""
    rarity: Array = threshold**2 / (2 * np.maximum(variance, 1e-12))
    return rarity


def _share(rarity: Array, allowed_probability: float) -> Array:
    return np.sqrt(-math.log(allowed_probability) / rarity)
