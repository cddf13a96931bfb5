"""Hydrostatics of a mesh, upright and heeled. Every integral is exact for the triangles given.

By Gauss's theorem, with a field that vanishes on the waterplane, only the wetted triangles count and the cut needs
no lid. A corner exactly on the waterline counts as dry, which is the limit from below, so it is no special case.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from onboard.errors import InputError
from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.mesh import Mesh

HEELS_DEG = np.arange(0.0, 91.0)
TOLERANCE = 1e-7  # of the volume, and of the length for the centre of buoyancy
_ONE, _X, _Y, _HEIGHT = range(4)  # the rows and columns of `_wetted_moments`


@dataclass(frozen=True)
class Upright:
    """A hull on an even keel."""

    draught_m: float
    volume_m3: float
    kb_m: float
    km_m: float
    lcb_m: float  # on the mesh's x axis
    tcb_m: float
    waterplane_m2: float


@dataclass(frozen=True, eq=False)
class Heeled:
    """A hull at each of `HEELS_DEG`, at one displacement."""

    kn_m: Array
    deck_edge_deg: float | None  # None if no deck can be told from the sides, or it never dips


def upright_at(mesh: Mesh, draught_m: float) -> Upright:
    x, y, z = mesh.triangles.T
    moments = _wetted_moments(x, y, z - draught_m)
    volume_m3, waterplane_m2 = moments[_ONE, _HEIGHT], -moments[_ONE, _ONE]
    if volume_m3 <= 0 or draught_m > mesh.highest_m[2] or waterplane_m2 <= 0:
        raise InputError(f"the hull has no waterline at a draught of {draught_m:.3g} m. Check the draught and the hull")
    kb_m = draught_m + moments[_HEIGHT, _HEIGHT] / 2 / volume_m3
    inertia_m4 = -moments[_Y, _Y] - moments[_ONE, _Y] ** 2 / waterplane_m2
    lcb_m, tcb_m = moments[[_X, _Y], _HEIGHT] / volume_m3
    km_m = kb_m + inertia_m4 / volume_m3
    return Upright(*map(float, (draught_m, volume_m3, kb_m, km_m, lcb_m, tcb_m, waterplane_m2)))


@lru_cache(maxsize=32)
def float_upright(mesh: Mesh, volume_m3: float) -> Upright:
    """She on an even keel at this volume. Raises InputError if she would sink."""
    if volume_m3 >= mesh.volume_m3 * (1 - 1e-6):
        raise InputError(
            f"the hull would sink: it floats at most {mesh.volume_m3 * SEA_WATER_T_M3:.5g} t, "
            f"not {volume_m3 * SEA_WATER_T_M3:.5g} t. Check the displacement and the hull"
        )
    x, y, z = mesh.triangles.T
    level_m, _ = _level_for(x, y, z, volume_m3, float(z.mean()))
    return upright_at(mesh, level_m)


@lru_cache(maxsize=16)
def heeled(mesh: Mesh, volume_m3: float) -> Heeled:
    """KN to 90° at constant displacement, free to trim so that her centre of buoyancy keeps its place lengthwise."""
    upright = float_upright(mesh, volume_m3)
    x, y, z = np.ascontiguousarray((mesh.triangles - [upright.lcb_m, upright.tcb_m, 0]).T)
    deck = _deck_corners(mesh, upright.draught_m).T
    deck_x, deck_y, deck_z = x[deck], y[deck], z[deck]
    kn_m, clearances_m = [], []
    plane = last_plane = np.array([upright.draught_m, 0.0])
    for heel in np.radians(HEELS_DEG):
        sin, cos = math.sin(heel), math.cos(heel)
        guess, last_plane = 2 * plane - last_plane, plane
        plane, moments = _settle(x, y * cos + z * sin, z * cos - y * sin, volume_m3, guess)
        kn_m.append(moments[_Y, _HEIGHT] / moments[_ONE, _HEIGHT])
        clearances_m.append(np.min(deck_z * cos - deck_y * sin - plane[0] - plane[1] * deck_x, initial=np.inf))
    return Heeled(np.array(kn_m), _first_dip_deg(np.array(clearances_m)))


def _settle(x: Array, y: Array, z: Array, volume_m3: float, plane: Array) -> tuple[Array, Array]:
    """Newton's method on the waterplane z = level + slope·x, for the volume and for no moment about x = 0."""
    length_m = float(np.ptp(x))
    level_m, slope = plane
    for _ in range(30):
        moments = _wetted_moments(x, y, z - level_m - slope * x)
        if abs(moments[_ONE, _HEIGHT] / volume_m3 - 1) > 0.05:  # too far for Newton: find the level first
            level_m, moments = _level_for(x, y, z - slope * x, volume_m3, level_m)
        errors = moments[:2, _HEIGHT] - [volume_m3, 0]
        if abs(errors[0]) < TOLERANCE * volume_m3 and abs(errors[1]) < TOLERANCE * volume_m3 * length_m:
            return np.array([level_m, slope]), moments
        step = np.linalg.lstsq(moments[:2, :2], errors)[0]
        step *= min(1.0, 0.2 * float(np.ptp(z)) / (abs(step[0]) + abs(step[1]) * length_m / 2 + 1e-300))
        level_m, slope = level_m + step[0], slope + step[1]
    raise InputError("the hull finds no trim at which to float when heeled. Check that it is one whole ship")


def _level_for(x: Array, y: Array, z: Array, volume_m3: float, level_m: float) -> tuple[float, Array]:
    """Newton's method on the level alone, falling back on bisection so that it always arrives."""
    low_m, high_m = float(z.min()), float(z.max())
    for _ in range(100):
        if not low_m < level_m < high_m:
            level_m = (low_m + high_m) / 2
        moments = _wetted_moments(x, y, z - level_m)
        excess_m3, waterplane_m2 = moments[_ONE, _HEIGHT] - volume_m3, -moments[_ONE, _ONE]
        if abs(excess_m3) < 1e-3 * TOLERANCE * volume_m3:
            break
        low_m, high_m = (low_m, level_m) if excess_m3 > 0 else (level_m, high_m)
        if waterplane_m2 > 0:
            level_m -= excess_m3 / waterplane_m2
    return float(level_m), moments


def _wetted_moments(x: Array, y: Array, height: Array) -> Array:
    """∬ f·g·n_z dA below the water, for f and g among 1, x, y and height; each input is (corner, triangle)."""
    wet = height < 0
    wet_count = wet.sum(axis=0)
    corners = np.stack([np.ones_like(x), x, y, height])
    # The waterline cuts a small triangle off at the corner that is alone on its side.
    cut = np.flatnonzero((wet_count == 1) | (wet_count == 2))
    tip_is_wet = wet_count[cut] == 1
    order = (np.argmax(wet[:, cut] == tip_is_wet, axis=0) + np.arange(3)[:, None]) % 3
    tips = corners[:, order, cut]
    share = tips[_HEIGHT, :1] / (tips[_HEIGHT, :1] - tips[_HEIGHT, 1:])
    tips[:, 1:] = tips[:, :1] + share * (tips[:, 1:] - tips[:, :1])
    return _moments(corners.compress(wet_count >= 2, axis=2), 1.0) + _moments(tips, np.where(tip_is_wet, 1.0, -1.0))


def _moments(corners: Array, sign: Array | float) -> Array:
    """Over a triangle, ∬ f·g dA = A·(Σf·g + Σf·Σg)/12 for linear f and g."""
    x, y = corners[_X], corners[_Y]
    weights = sign * ((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 24
    sums = corners.sum(axis=1)
    return np.asarray((corners * weights).reshape(4, -1) @ corners.reshape(4, -1).T + (sums * weights) @ sums.T)


def _deck_corners(mesh: Mesh, draught_m: float) -> np.ndarray:
    """Marks the corners of faces that look up, and are too high to be the top of a bulb or a skeg."""
    areas_m2 = mesh.area_vectors_m2
    looks_up = areas_m2[:, 2] > 0.9 * np.linalg.norm(areas_m2, axis=1)
    outboard = np.abs(mesh.triangles[:, :, 1]) > 0.5 * mesh.highest_m[1]
    return np.asarray(looks_up[:, None] & outboard & (mesh.triangles[:, :, 2] > draught_m))


def _first_dip_deg(clearances_m: Array) -> float | None:
    dipped = np.flatnonzero(clearances_m <= 0)
    if len(dipped) == 0:
        return None
    around = [dipped[0], max(dipped[0] - 1, 0)]
    return float(np.interp(0, clearances_m[around], HEELS_DEG[around]))
