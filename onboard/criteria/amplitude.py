"""The roll period changes with amplitude, since GZ is not a straight line."""

import math

import numpy as np

from onboard.criteria.buoyancy import Levers, buoyancy
from onboard.vessel.model import Vessel

GREATEST_AMPLITUDE_DEG = 35.0  # beyond this, free undamped rolling is no model of a ship in a sea
LEAST_GM_M = 0.01
_STEPS = 24


def small_angle_gm(vessel: Vessel, apparent_gm_m: float, amplitude_deg: float) -> float:
    """The GM of a ship whose period at this amplitude suggests `apparent_gm_m`. Unchanged without a real curve.

    A tender wall-sided ship rolls faster at large angles and so looks stiffer than it is. Once the deck edge
    dips it looks more tender. The result is never below a centimetre, unless the apparent GM is.
    """
    levers = buoyancy(vessel).levers
    if levers is None or amplitude_deg < 0.5:
        return apparent_gm_m
    amplitude_deg = min(amplitude_deg, GREATEST_AMPLITUDE_DEG, float(levers.heels_deg[-1]))
    gm_m, least_m = apparent_gm_m, min(apparent_gm_m, LEAST_GM_M)
    for _ in range(12):  # apparent GM follows true GM nearly one for one, so this settles in a few steps
        seems_m = apparent_gm(levers, gm_m, amplitude_deg)
        if seems_m is None:
            return apparent_gm_m  # the vessel could not come back from that heel: never answer with more stability
        gm_m, last_m = max(gm_m + apparent_gm_m - seems_m, least_m), gm_m
        if abs(gm_m - last_m) < 1e-4 * apparent_gm_m:
            break
    return gm_m


def apparent_gm(levers: Levers, gm_m: float, amplitude_deg: float) -> float | None:
    """GM·(T0/T)², with T/T0 = (2/π)·∫ dφ/√(2·[E(a) − E(φ)]/GM) and E the area under GZ; undamped, about upright.

    Putting φ = a·sin u removes the singularity. None if no lever brings the vessel back from the amplitude.
    """
    u = np.linspace(0, math.pi / 2, 2 * _STEPS + 1)
    heels = math.radians(amplitude_deg) * np.sin(u)
    gz_m = (gm_m + np.interp(np.degrees(heels), levers.heels_deg, levers.rise_m)) * np.sin(heels)
    energy_left = np.cumsum(((gz_m[1:] + gz_m[:-1]) * np.diff(heels))[::-1])[::-1][1::2]  # 2·[E(a) − E(φ)]
    if energy_left.min() <= 0:
        return None
    return float(np.mean(heels[-1] * np.cos(u[1::2]) / np.sqrt(energy_left)) ** -2)
