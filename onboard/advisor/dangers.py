"""The dangers of IMO MSC.1/Circ.1228: surf-riding, successive high waves, synchronous and parametric rolling.

Each is a share, which passes 1 where the danger stands. It is the least of the shares of its conditions, so it comes on
by degrees. The circular gives no band for "nearly equal", and no height below which waves can be ignored: those are our
own.
"""

import math
from functools import reduce

import numpy as np

from onboard.advisor.results import Hazard
from onboard.powering.hull_form import Form
from onboard.seakeeping.sea import Waves
from onboard.units import Array, shortest_turn_deg

SYNCHRONOUS_BAND = (0.8, 1.25)  # encounter period over roll period
PARAMETRIC_BAND = (0.42, 0.6)
# Waves count from a height in metres or a share of the ship's length, whichever is more.
RESONANT_HEIGHT = (1.2, 0.015)
SURFING_HEIGHT = (0.75, 0.02)
# Rolling at this share of its limit makes resonance count in lower waves, and with the sea fine on the bow.
LIVELY_ROLL_SHARE = 0.75
LEAST_ROLLING_HEIGHT_M = 0.7  # a chop below this rolls a small boat briskly, but cannot roll it over
_AT_THE_EDGE = 1e-9  # a condition that is only just met counts as met


def encounter_period_s(wave_period_s: float, speed_kn: Array, off_bow_deg: Array) -> Array:
    """The circular's formula. It is very long when the vessel keeps pace with the waves."""
    closing = np.abs(3 * wave_period_s + speed_kn * np.cos(np.radians(off_bow_deg)))
    period_s: Array = 3 * wave_period_s**2 / np.maximum(closing, 1e-6)
    return period_s


def off_bow_deg(from_deg: float, course_deg: Array) -> Array:
    """From 0 to 180, on either side."""
    return np.abs(shortest_turn_deg(from_deg - course_deg))


def dangers(
    waves: Waves, form: Form, roll_period_s: float, course_deg: Array, speed_kn: Array, roll_share: Array
) -> dict[Hazard, Array]:
    """`roll_share` is the predicted roll over its limit."""
    length_m, off_deg = form.length_m, off_bow_deg(waves.from_deg, course_deg)
    resonant = _height_share(waves, length_m, RESONANT_HEIGHT)
    met_s = encounter_period_s(waves.period_s, speed_kn, off_deg)
    following = all_of(off_deg / 135, _height_share(waves, length_m, SURFING_HEIGHT))
    long_and_high = min(waves.length_m / (0.8 * length_m), waves.height_m / (0.04 * length_m))
    # Stability swings most in waves of about the vessel's length, met near the bow or the stern.
    swinging = all_of(np.abs(off_deg - 90) / 30, _within(waves.length_m / length_m, (0.6, 2.3)), resonant)
    lively = all_of(roll_share / LIVELY_ROLL_SHARE, waves.height_m / LEAST_ROLLING_HEIGHT_M)
    rolled = np.maximum(all_of(off_deg / 30, resonant), lively)
    return {
        Hazard.PARAMETRIC_ROLL: all_of(swinging, _within(met_s / roll_period_s, PARAMETRIC_BAND)),
        Hazard.SYNCHRONOUS_ROLL: all_of(rolled, _within(met_s / roll_period_s, SYNCHRONOUS_BAND)),
        Hazard.HIGH_WAVES: all_of(following, long_and_high, _within(met_s / waves.period_s, (1.8, 3.0))),
    }


def surf_riding(waves: Waves, form: Form, off_deg: Array, speed_kn: Array) -> Array:
    """The circular's limit of 1.8·√L knots in the waves' direction, with the sea within 45° of the stern."""
    with_waves_kn = -speed_kn * np.cos(np.radians(off_deg))
    high = _height_share(waves, form.length_m, SURFING_HEIGHT)
    return all_of(with_waves_kn / (1.8 * math.sqrt(form.length_m)), off_deg / 135, high)


def all_of(first: Array, *others: Array | float) -> Array:
    """The share of a hazard that needs all these conditions."""
    return reduce(np.minimum, others, first) + _AT_THE_EDGE


def _height_share(waves: Waves, length_m: float, least: tuple[float, float]) -> float:
    return waves.height_m / max(least[0], least[1] * length_m)


def _within(values: Array | float, band: tuple[float, float]) -> Array:
    return np.asarray(np.minimum(values / band[0], band[1] / values))
