"""Seas that are too much for a vessel's size. Linear theory lets a small boat ride over any gale, which it cannot.

These are our own rules of thumb. As the sea grows, it must be kept off the stern at low speed, then off the beam;
then the vessel must ease down with it ahead; and in the end no course is safe.
"""

import math

import numpy as np

from onboard.advisor.dangers import all_of, off_bow_deg
from onboard.advisor.results import Hazard
from onboard.powering.hull_form import clamp
from onboard.seakeeping.sea import Sea, Waves
from onboard.units import Array
from onboard.vessel.model import Hull

DEVELOPED_STEEPNESS = 1 / 39
STEEPNESS_FACTOR = (0.8, 1.2)  # a long swell counts for less than a steep sea, but never for much less
# How much worse the sea is than when hove to: by its angle off the bow, and the more for driving at full speed.
EXPOSURE = ((15, 45, 90, 135, 180), (1.0, 1.25, 1.45, 1.45, 1.3))
DRIVING_EXPOSURE = ((15, 90), (0.45, 0.12))
POOPING_SHARE = 0.5  # of the sea that is too much for the vessel
UNUSABLE_SHARES = (1.0, 1.4)  # between these, the most speed that the vessel can use falls to steerage way


def highest_sea_m(hull: Hull) -> float:
    """Significant, for a developed sea: 3.5 m for a 13 m boat, 6 m for a 22 m trawler, 14 m for a 90 m ship."""
    return 0.8 * math.pow(hull.length_m * hull.beam_m, 0.4)


def sea_share(hull: Hull, sea: Sea) -> float:
    """The whole sea, as a share of that which is too much for the vessel on any course."""
    return math.hypot(*map(_counted_m, sea.trains)) / highest_sea_m(hull)


def worst_waves(sea: Sea) -> Waves:
    """Return the train to heave to against."""
    return max(sea.trains, key=lambda waves: _counted_m(waves) * waves.steepness**0.25)


def heavy_seas(
    hull: Hull, sea: Sea, course_deg: Array, speed_kn: Array, steerage_kn: float, service_kn: float
) -> dict[Hazard, Array]:
    """Each as a share, which passes 1 where the hazard stands."""
    driving = np.sqrt(np.clip((speed_kn - steerage_kn) / (service_kn - steerage_kn), 0, 1))
    slow = np.interp(speed_kn / steerage_kn, (1.5, 2.2), (1.0, 0.55))
    breaking, astern = np.zeros(speed_kn.shape), np.zeros(speed_kn.shape)
    for waves in sea.trains:
        off_deg, share = off_bow_deg(waves.from_deg, course_deg), _counted_m(waves) / highest_sea_m(hull)
        exposure = np.interp(off_deg, *EXPOSURE) + driving * np.interp(off_deg, *DRIVING_EXPOSURE)
        breaking = np.hypot(breaking, share * exposure)
        astern = np.maximum(astern, all_of(share / POOPING_SHARE * slow, off_deg / 120))
    return {
        Hazard.HIGH_SEAS: np.full(speed_kn.shape, sea_share(hull, sea)),
        Hazard.BREAKING_WAVES: breaking,
        Hazard.POOPING: astern,
    }


def usable_speed_kn(hull: Hull, sea: Sea, course_deg: Array, full_kn: Array, steerage_kn: float) -> Array:
    """The mean added resistance would let the vessel drive into any sea. In one that is too high, nobody could."""
    beyond = np.interp(sea_share(hull, sea), UNUSABLE_SHARES, (0, 1))
    ahead = np.interp(off_bow_deg(worst_waves(sea).from_deg, course_deg), (90, 135), (1, 0))
    usable_kn: Array = full_kn - beyond * ahead * np.maximum(full_kn - steerage_kn, 0)
    return usable_kn


def _counted_m(waves: Waves) -> float:
    return waves.height_m * clamp(math.pow(waves.steepness / DEVELOPED_STEEPNESS, 0.25), *STEEPNESS_FACTOR)
