"""KM, the deck edge and the righting levers at the present displacement, from the best data in the vessel file."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from onboard.criteria.curve import GzCurve
from onboard.interval import Interval
from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.agreement import excess_depth_m
from onboard.vessel.booklet import CrossCurves
from onboard.vessel.hydrostatics import float_upright, heeled
from onboard.vessel.loading import waterplane_coefficient
from onboard.vessel.mesh import Mesh
from onboard.vessel.model import Vessel

CurveSource = Literal["booklet", "hull"]
ESTIMATED_KM_ERROR_SHARE = 0.3  # our own allowance: a hard-chine boat's waterplane is far fuller than Cb suggests
KNOWN_KM_ERROR_SHARE = 0.03  # for a draught and a trim that are not quite as entered
VOLUME_STEP_SHARE = 0.025  # of the whole hull


@dataclass(frozen=True, eq=False)
class Levers:
    """GZ = (GM + rise)·sin φ, where `rise_m` is how far the line of buoyancy passes above the metacentre."""

    source: CurveSource
    heels_deg: Array
    rise_m: Array

    def curve(self, gm_m: float) -> GzCurve:
        return GzCurve(self.heels_deg, (gm_m + self.rise_m) * np.sin(np.radians(self.heels_deg)))


@dataclass(frozen=True)
class Buoyancy:
    km_m: float
    km_error_m: float  # zero unless KM is estimated from the main dimensions
    deck_edge_deg: float
    levers: Levers | None


def buoyancy(vessel: Vessel, *, interpolated: bool = False) -> Buoyancy:
    """Return KM, the deck edge and the levers. For a search over displacement, a hull's may be `interpolated`."""
    form, km_m, levers = vessel.form, metacentre_m(vessel), None
    deck_edge_deg = wall_sided_deck_edge_deg(vessel)
    if not form.gives_km:
        return Buoyancy(km_m, ESTIMATED_KM_ERROR_SHARE * km_m, deck_edge_deg, None)
    if form.mesh is not None:
        of_hull = _interpolated_hull_buoyancy if interpolated else hull_buoyancy
        hull = of_hull(form.mesh, vessel.displacement_t / SEA_WATER_T_M3, deck_edge_deg)
        levers = hull.levers
        if not excess_depth_m(vessel):
            deck_edge_deg = hull.deck_edge_deg
    if form.cross_curves is not None:
        level_km_m = form.hydrostatics.km_at(vessel.displacement_t) if form.hydrostatics else km_m
        levers = _booklet_levers(form.cross_curves, vessel.displacement_t, km_m, level_km_m)
    return Buoyancy(km_m, 0.0, deck_edge_deg, levers)


def hull_buoyancy(
    mesh: Mesh, volume_m3: float, deck_edge_deg: float, step_deg: int = 1, last_deg: int = 90
) -> Buoyancy:
    """`deck_edge_deg` serves if the mesh shows no deck. Between heels more than a degree apart, a spline does."""
    shape, km_m = heeled(mesh, volume_m3, step_deg, last_deg), float_upright(mesh, volume_m3).km_m
    # The rise is over the hull's own metacentre, so that the curve starts at the slope of GM whatever gave KM.
    heels_deg, rise_m = np.arange(last_deg + 1.0), _rise_m(shape.heels_deg[1:], shape.kn_m[1:], km_m)
    levers = Levers("hull", heels_deg, rise_m if step_deg == 1 else _spline(shape.heels_deg, rise_m, heels_deg))
    return Buoyancy(km_m, 0.0, shape.deck_edge_deg or deck_edge_deg, levers)


def _interpolated_hull_buoyancy(mesh: Mesh, volume_m3: float, deck_edge_deg: float) -> Buoyancy:
    """Return `hull_buoyancy` between two volumes of a fixed series, so that a search reuses their cross curves."""
    step_m3 = VOLUME_STEP_SHARE * mesh.volume_m3
    index, share = divmod(volume_m3 / step_m3, 1)
    if index < 1 or (index + 2) * step_m3 > mesh.volume_m3:
        return hull_buoyancy(mesh, volume_m3, deck_edge_deg)
    light, deep = (hull_buoyancy(mesh, each * step_m3, deck_edge_deg, 2) for each in (index, index + 1))
    assert light.levers is not None
    assert deep.levers is not None
    km_m = float_upright(mesh, volume_m3).km_m
    rise_m = (1 - share) * light.levers.rise_m + share * deep.levers.rise_m
    deck_edge_deg = (1 - share) * light.deck_edge_deg + share * deep.deck_edge_deg
    return Buoyancy(km_m, 0.0, deck_edge_deg, replace(light.levers, rise_m=rise_m))


def km_interval_m(vessel: Vessel) -> Interval:
    """Return KM at the vessel's draught: narrow from a booklet or a hull, and wide from the main dimensions."""
    km_m = metacentre_m(vessel)
    error_m = km_m * (KNOWN_KM_ERROR_SHARE if vessel.form.gives_km else ESTIMATED_KM_ERROR_SHARE)
    return Interval(km_m, km_m - error_m, km_m + error_m)


def wall_sided_deck_edge_deg(vessel: Vessel) -> float:
    return math.degrees(math.atan2(vessel.hull.freeboard_m, vessel.hull.beam_m / 2))


def metacentre_m(vessel: Vessel) -> float:
    """KM from the booklet, or else the hull, or else an estimate."""
    if vessel.form.hydrostatics is not None:
        return vessel.form.hydrostatics.km_at(vessel.displacement_t, vessel.loading.trim_m)
    if vessel.form.mesh is not None:
        return float_upright(vessel.form.mesh, vessel.displacement_t / SEA_WATER_T_M3).km_m
    return estimated_km_m(vessel)


def estimated_km_m(vessel: Vessel) -> float:
    """KB by Morrish, d·(5/6 − Cb/(3·Cw)), plus BM by Normand, (0.096 + 0.89·Cw²)·B²/(12·Cb·d). For monohulls."""
    hull, block = vessel.hull, vessel.block_coefficient
    waterplane = waterplane_coefficient(block)
    kb_m = hull.draught_m * (5 / 6 - block / (3 * waterplane))
    return kb_m + (0.096 + 0.89 * waterplane**2) * hull.beam_m**2 / (12 * block * hull.draught_m)


@lru_cache(maxsize=16)
def _booklet_levers(table: CrossCurves, displacement_t: float, km_m: float, level_km_m: float) -> Levers:
    knots_deg = np.concatenate([[0.0], table.heels_deg])
    heels_deg = np.union1d(np.arange(0.0, knots_deg[-1]), knots_deg)
    rise_m = _rise_m(table.heels_deg, table.kn_at(displacement_t, level_km_m), km_m)
    return Levers("booklet", heels_deg, _spline(knots_deg, rise_m, heels_deg))


def _rise_m(heels_deg: Array, kn_m: Array, km_m: float) -> Array:
    """The rise at zero and then at each heel given."""
    return np.concatenate([[0.0], kn_m / np.sin(np.radians(heels_deg)) - km_m])


def _spline(knots: Array, values: Array, points: Array) -> Array:
    """A cubic spline that starts level, as the rise does, and ends in a parabola.

    Booklets give KN every 10° or 15°, where straight lines would lose area and put the peak on a knot. This is not
    scipy's spline because importing that would add seconds to the watch's start on a Raspberry Pi.
    """
    steps, count = np.diff(knots), len(knots)
    chords = np.diff(values) / steps
    matrix, sides = np.zeros((count, count)), np.zeros(count)
    matrix[0, :2], sides[0] = (2 * steps[0], steps[0]), 6 * chords[0]
    for row in range(1, count - 1):
        matrix[row, row - 1 : row + 2] = steps[row - 1], 2 * (steps[row - 1] + steps[row]), steps[row]
        sides[row] = 6 * (chords[row] - chords[row - 1])
    matrix[-1, -2:] = -1, 1
    bends = np.linalg.solve(matrix, sides)
    span = np.clip(np.searchsorted(knots, points) - 1, 0, count - 2)
    after = (points - knots[span]) / steps[span]
    before = 1 - after
    sag = (before**3 - before) * bends[span] + (after**3 - after) * bends[span + 1]
    return np.asarray(before * values[span] + after * values[span + 1] + sag * steps[span] ** 2 / 6)
