"""Hydrostatics of a mesh, upright and heeled."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from onboard.errors import InputError
from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.booklet import OutOfRange
from onboard.vessel.mesh import Mesh
from onboard.vessel.wetted import HEIGHT, ONE, Surface, X, Y, water_axes

HEELS_DEG = np.arange(0.0, 91.0)
LEVEL_TOLERANCE = 1e-10  # of the volume
LAST_STEP_SHARE = 3e-4  # of the volume; a Newton step this small is applied unchecked, and errs by about its square


@dataclass(frozen=True)
class Upright:
    """A hull on an even keel."""

    draught_m: float
    volume_m3: float
    kb_m: float
    km_m: float
    lcb_m: float  # on the mesh's x axis
    tcb_m: float
    lcf_m: float
    kml_m: float  # the longitudinal metacentre, above the keel


@dataclass(frozen=True, eq=False)
class Heeled:
    """A hull at a run of heels, at one displacement."""

    heels_deg: Array
    kn_m: Array
    deck_edge_deg: float | None  # None if no deck can be told from the sides, or it never dips


def upright_at(mesh: Mesh, draught_m: float) -> Upright:
    if not mesh.lowest_m[2] < draught_m <= mesh.highest_m[2]:
        raise InputError(f"the hull has no waterline at a draught of {draught_m:.3g} m. Check the draught and the hull")
    return _upright(draught_m, Surface(mesh).moments(0.0, draught_m))


@lru_cache(maxsize=16)
def float_upright(mesh: Mesh, volume_m3: float) -> Upright:
    """Return the hull on an even keel at this volume. Raises OutOfRange if it would sink."""
    if volume_m3 >= mesh.volume_m3 * (1 - 1e-6):
        raise OutOfRange(
            f"the hull would sink: it floats at most {mesh.volume_m3 * SEA_WATER_T_M3:.5g} t, "
            f"not {volume_m3 * SEA_WATER_T_M3:.5g} t. Check the displacement and the hull"
        )
    return _upright(*_level_for(Surface(mesh), 0.0, 0.0, volume_m3))


@lru_cache(maxsize=64)
def heeled(mesh: Mesh, volume_m3: float, step_deg: int = 1, last_deg: int = 90) -> Heeled:
    """Return KN at constant displacement, free to trim so that the centre of buoyancy keeps its LCB."""
    heels_deg = HEELS_DEG[: last_deg + 1 : step_deg]
    upright = float_upright(mesh, volume_m3)
    surface = Surface(Mesh(mesh.triangles - [upright.lcb_m, upright.tcb_m, 0]))
    deck = surface.corners[:, mesh.deck_corners(upright.draught_m).T]
    kn_m, clearances_m = [], []
    plane = last_plane = np.array([upright.draught_m, 0.0])
    for heel in np.radians(heels_deg):
        guess, last_plane = 2 * plane - last_plane, plane
        plane, lever_m = _settle(surface, heel, volume_m3, guess)
        kn_m.append(lever_m)
        clearances_m.append(np.min(water_axes(heel, *plane)[HEIGHT] @ deck, initial=np.inf))
    return Heeled(heels_deg, np.array(kn_m), _first_dip_deg(heels_deg, np.array(clearances_m)))


def _upright(draught_m: float, moments: Array) -> Upright:
    volume_m3, waterplane_m2 = moments[ONE, HEIGHT], -moments[ONE, ONE]
    if volume_m3 <= 0 or waterplane_m2 <= 0:
        raise InputError(f"the hull has no breadth at a draught of {draught_m:.3g} m. Check the draught and the hull")
    kb_m = draught_m + moments[HEIGHT, HEIGHT] / 2 / volume_m3
    inertia_m4 = -moments[Y, Y] - moments[ONE, Y] ** 2 / waterplane_m2
    lcb_m, tcb_m = moments[[X, Y], HEIGHT] / volume_m3
    lcf_m = -moments[ONE, X] / waterplane_m2
    kml_m = kb_m + (-moments[X, X] - waterplane_m2 * lcf_m**2) / volume_m3
    km_m = kb_m + inertia_m4 / volume_m3
    return Upright(*map(float, (draught_m, volume_m3, kb_m, km_m, lcb_m, tcb_m, lcf_m, kml_m)))


def _settle(surface: Surface, heel: float, volume_m3: float, plane: Array) -> tuple[Array, float]:
    """The level and slope that give the volume and no moment about x = 0, by Newton's method, and KN there."""
    length_m, _, depth_m = surface.size_m
    for _ in range(60):
        moments = surface.moments(heel, *plane)
        if abs(moments[ONE, HEIGHT] / volume_m3 - 1) > 0.05:  # too far for Newton: find the level first
            level_m, moments = _level_for(surface, heel, plane[1], volume_m3)
            plane = np.array([level_m, plane[1]])
        errors = moments[:2, HEIGHT] - [volume_m3, 0]
        # A twin hull with one side under and one clear has no waterplane to take a step by, and needs none.
        settled = np.abs(errors / [1, length_m]).max() < 10 * LEVEL_TOLERANCE * volume_m3
        step = np.zeros(2) if settled else np.linalg.lstsq(moments[:2, :2], errors)[0]
        step_m = abs(step[0]) + abs(step[1]) * length_m / 2
        if step_m < LAST_STEP_SHARE * min(depth_m, volume_m3 / max(-moments[ONE, ONE], 1e-12)):
            return plane + step, float(moments[Y, HEIGHT] - moments[Y, :2] @ step) / volume_m3
        plane = plane + step * min(1.0, 0.2 * depth_m / step_m)
    raise InputError("the hull finds no trim at which to float when heeled. Check that it is one whole ship")


def _level_for(surface: Surface, heel: float, slope: float, volume_m3: float) -> tuple[float, Array]:
    """Newton's method on the level alone, falling back on bisection so that it always arrives."""
    heights_m = np.tensordot(water_axes(heel, 0.0, slope)[HEIGHT], surface.corners, 1)
    level_m = low_m = float(heights_m.min())
    high_m = float(heights_m.max())
    for _ in range(100):
        if not low_m < level_m < high_m:
            level_m = (low_m + high_m) / 2
        moments = surface.moments(heel, level_m, slope)
        excess_m3, waterplane_m2 = moments[ONE, HEIGHT] - volume_m3, -moments[ONE, ONE]
        if abs(excess_m3) < LEVEL_TOLERANCE * volume_m3:
            break
        low_m, high_m = (low_m, level_m) if excess_m3 > 0 else (level_m, high_m)
        if waterplane_m2 > 0:
            level_m -= excess_m3 / waterplane_m2
    return float(level_m), moments


def _first_dip_deg(heels_deg: Array, clearances_m: Array) -> float | None:
    dipped = np.flatnonzero(clearances_m <= 0)
    if len(dipped) == 0:
        return None
    around = [dipped[0], max(dipped[0] - 1, 0)]
    return float(np.interp(0, clearances_m[around], heels_deg[around]))
