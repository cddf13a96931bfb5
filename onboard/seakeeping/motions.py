"""Heave, pitch and roll in regular waves, for each metre of wave amplitude.

Headings are in radians off the bow, positive to starboard; the arrays broadcast together. All of it is linear, so
it overstates the largest motions.
"""

import math

import numpy as np
from numpy.typing import NDArray

from onboard.powering.hull_form import Form
from onboard.units import GRAVITY_M_S2, Array
from onboard.vessel.model import Vessel

Phasor = NDArray[np.complex128]

# Lift on a hull under way adds this much to the roll damping ratio for each unit of Froude number.
DAMPING_PER_FROUDE = 0.2
# In heave and pitch, each as the depth of water that it stands for, over the mean breadth.
ADDED_MASS, RADIATION_DAMPING = 0.15, 0.19


def encounter_omega(speed_m_s: Array, heading_rad: Array, omega: Array) -> Array:
    """In rad/s; negative when the vessel overtakes the waves."""
    return omega + omega**2 * speed_m_s * np.cos(heading_rad) / GRAVITY_M_S2


def heave_and_pitch(form: Form, speed_m_s: Array, heading_rad: Array, omega: Array) -> tuple[Phasor, Phasor]:
    """Heave in m and bow-up pitch in rad, against the wave amidships.

    A float of the mean draught, pushed by the water's relative motion, as in Jensen, Mansour and Olsen (2004).
    Their box has no response to a wave of its own length, which no ship shares, so the waves' cancelling along the
    hull is a smooth curve here. Its constants and the water's are fitted to a panel method, on monohulls with L/B 3 to
    7, B/d 2.6 to 3.7 and Froude numbers up to 0.3.
    """
    k = omega**2 / GRAVITY_M_S2
    doppler = encounter_omega(speed_m_s, heading_rad, omega) / omega
    draught = k * form.draught_m * form.block / form.waterplane
    water = k * form.beam_m * form.waterplane * (1j * RADIATION_DAMPING * np.abs(doppler) - ADDED_MASS * doppler)
    response = np.exp(-draught) * (1 + water) / (1 + doppler * (water - draught * doppler))
    along = k * np.cos(heading_rad)
    half = np.abs(along) * form.length_m / 2 * math.sqrt(form.waterplane)
    pitch = np.asarray(1j * along * response / (1 + (half / 2.5) ** 4), dtype=np.complex128)
    return response / (1 + (half / 2.1) ** 3), pitch


def surface(forward_m: float, heading_rad: Array, omega: Array) -> Phasor:
    """The wave itself, this far forward of amidships."""
    wave: Phasor = np.exp(1j * omega**2 / GRAVITY_M_S2 * np.cos(heading_rad) * forward_m)
    return wave


def wave_slope_rad(form: Form, heading_rad: Array, omega: Array) -> Phasor:
    """The slope that rolls the vessel to starboard, averaged over its draught, beam and length."""
    k = omega**2 / GRAVITY_M_S2
    across, along = k * np.sin(heading_rad), k * np.cos(heading_rad)
    averaged = np.sinc(across * form.beam_m / math.tau) * np.sinc(along * form.length_m * form.block / math.tau)
    slope: Phasor = -1j * across * np.exp(-k * form.draught_m / 2) * np.abs(averaged)
    return slope


def roll_damping_ratio(vessel: Vessel) -> float:
    """At rest and rolling about 10°. The defaults are usual values, with bilge keels and without."""
    return vessel.limits.roll_damping_ratio or (0.10 if vessel.hull.bilge_keel_area_m2 else 0.07)


def roll_rad(
    form: Form, period_s: float, damping_ratio: float, speed_m_s: Array, heading_rad: Array, omega: Array
) -> Array:
    """A damped pendulum of the natural period, driven by the wave slope."""
    tuning = encounter_omega(speed_m_s, heading_rad, omega) * period_s / math.tau
    damping = damping_ratio + DAMPING_PER_FROUDE * speed_m_s / form.froude_unit_m_s
    roll: Array = np.abs(wave_slope_rad(form, heading_rad, omega)) / np.hypot(1 - tuning**2, 2 * damping * tuning)
    return roll
