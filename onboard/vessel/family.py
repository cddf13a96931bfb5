"""Plausible monohulls with a vessel's main dimensions, to stand in for lines that nobody has."""

from dataclasses import dataclass

import numpy as np

from onboard.vessel.mesh import Mesh
from onboard.vessel.offsets import Station, mesh_from_stations

SUPERSTRUCTURE_HEIGHT_M = 1.8  # the least that the IS Code counts
_PLACES = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 11))  # from stern to stem, closer at the ends
_HEIGHT_SHARES = np.array([0, 0.04, 0.15, 0.35, 0.65, 1])


@dataclass(frozen=True)
class Sizes:
    length_m: float
    beam_m: float
    depth_m: float
    draught_m: float
    block_coefficient: float
    superstructure_length_m: float


@dataclass(frozen=True)
class Shape:
    """Each fullness runs from 0, the finest that the block coefficient allows, to 1, a rectangle."""

    waterplane_fullness: float
    section_fullness: float
    sheer_share: float  # of the Load Line Convention's standard sheer


FAMILY = (
    Shape(0.56, 0.2, 0.6),
    Shape(0.63, 0.8, 0.7),
    Shape(0.42, 0.6, 0.3),
)
# Beamy boats have wide transoms and fuller waterplanes, so more of their GM is lost once the deck edge dips.
EXTRA_FULLNESS_BY_LENGTH_TO_BEAM = ((3.0, 6.5), (0.13, 0.0))
SUPERSTRUCTURE_FORWARD_SHARE = 0.85  # of the open deck lies abaft it


def plausible_hull(sizes: Sizes, shape: Shape) -> Mesh:
    """Wall-sided above the water. The waterline and the curve of areas are both of the form 1 − |x|ⁿ.

    Any superstructure stands well forward, where it is narrow and so helps little.
    """
    block = min(sizes.block_coefficient, 0.98)
    extra = float(np.interp(sizes.length_m / sizes.beam_m, *EXTRA_FULLNESS_BY_LENGTH_TO_BEAM))
    waterplane = block + (shape.waterplane_fullness + extra) * (1 - block)
    midship = block / waterplane + shape.section_fullness * (1 - block / waterplane)
    section = _section(midship)
    enclosed = min(sizes.superstructure_length_m / sizes.length_m, 1)
    aft = 2 * SUPERSTRUCTURE_FORWARD_SHARE * (1 - enclosed) - 1
    fore = aft + 2 * enclosed
    places = np.unique(np.clip([*_PLACES, aft - 1e-6, aft, fore, fore + 1e-6], -1, 1)) if enclosed else _PLACES
    stations = []
    for place in places:
        width, area = (1 - (0.9999 * abs(place)) ** (full / (1 - full)) for full in (waterplane, block / midship))
        deck_m = sizes.depth_m + shape.sheer_share * _standard_sheer_m(sizes.length_m, place)
        deck_m += SUPERSTRUCTURE_HEIGHT_M * (enclosed > 0 and aft <= place <= fore)
        z_m = np.append(sizes.draught_m * (1 - area / width * (1 - _HEIGHT_SHARES)), deck_m)
        stations.append(Station(place * sizes.length_m / 2, z_m, width * sizes.beam_m / 2 * np.append(section, 1)))
    return mesh_from_stations(stations)


def _section(area_coefficient: float) -> np.ndarray:
    """Half breadths from keel to waterline: a V at 0.5, hollow below that, and rounding out to a rectangle at 1."""
    below = 1 - _HEIGHT_SHARES
    if area_coefficient > 0.85:  # a flat of bottom, and a bilge
        round_bilge = 1 - below**5
        share = (1 - area_coefficient) / (1 - np.trapezoid(round_bilge, _HEIGHT_SHARES))
        return np.asarray(1 - share * (1 - round_bilge))
    return np.asarray(1 - below ** (area_coefficient / (1 - area_coefficient)))


def _standard_sheer_m(length_m: float, place: float) -> float:
    """Regulation 38: parabolas to 25·(L/3 + 10) mm aft, and to twice that forward."""
    return (0.050 if place > 0 else 0.025) * (length_m / 3 + 10) * place**2
