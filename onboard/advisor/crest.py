"""The GM that the vessel loses on the crest of a wave as long as itself."""

import math
from functools import lru_cache

import numpy as np

from onboard.powering.hull_form import Form
from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.hydrostatics import float_upright
from onboard.vessel.mesh import Mesh
from onboard.vessel.model import Vessel

STATIONS, WATERLINES = 40, 80
STEEPNESSES = np.linspace(0, 0.1, 11)  # height over length
CREST_PLACES = (-0.15, 0.0, 0.15)  # forward of amidships, as a share of the length
# The screen's two parts: a share of the wave's height, and a share of BM for the deck amidships under water.
FINE_ENDS_LOSS, WET_DECK_LOSS = 0.2, 0.7
USUAL_WATERPLANE = 0.75  # a fuller hull has less to lose at its ends


def crest_loss_m(vessel: Vessel, form: Form, height_m: Array) -> Array:
    """From the hull balanced on the wave, or else from the screen. A higher wave never takes less."""
    heights_m, mesh = STEEPNESSES * form.length_m, vessel.form.mesh
    if mesh is None:
        losses_m = screened_loss_m(form, vessel.hull.freeboard_m, heights_m)
    else:
        losses_m = _hull_loss_m(mesh, vessel.displacement_t / SEA_WATER_T_M3, form.length_m)
    loss_m: Array = np.interp(height_m, heights_m, np.maximum.accumulate(losses_m))
    return loss_m


def screened_loss_m(form: Form, freeboard_m: float, height_m: Array) -> Array:
    """Our own cautious guess from the main dimensions: the ends come out of the water, and the waist goes under."""
    bm_m = (0.096 + 0.89 * form.waterplane**2) * form.beam_m**2 / (12 * form.block * form.draught_m)  # Normand
    ends = FINE_ENDS_LOSS * min((1 - form.waterplane) / (1 - USUAL_WATERPLANE), 1) * height_m
    waist = bm_m * WET_DECK_LOSS * np.clip(height_m / (2 * freeboard_m) - 1, 0, 1)
    loss_m: Array = np.minimum(ends + waist, bm_m)
    return loss_m


@lru_cache(maxsize=8)
def _hull_loss_m(mesh: Mesh, volume_m3: float, length_m: float) -> Array:
    """At each of STEEPNESSES, with the crest where it takes most. The vessel sinks and trims until it balances."""
    x_m, z_m, table = _sections(mesh)
    wave = np.cos(math.tau * (x_m / length_m - np.array(CREST_PLACES)[:, None]))
    surface_m = float_upright(mesh, volume_m3).draught_m + (STEEPNESSES * length_m / 2)[:, None, None] * wave
    shapes = np.array([np.ones_like(x_m), x_m / length_m])

    def cut(level_m: Array) -> Array:
        place = np.interp(level_m, z_m, np.arange(len(z_m)))
        below, stations = np.minimum(place.astype(int), len(z_m) - 2), np.arange(len(x_m))
        low, high = table[:, stations, below], table[:, stations, below + 1]
        return np.asarray(low + (high - low) * (place - below))

    width_m, _, wanted_m2, _ = cut(surface_m[0, 0])
    # Steps by the stiffness of the calm waterplane arrive even when the deck is under, where Newton's would not.
    correction = np.linalg.pinv(shapes * width_m @ shapes.T)
    for _ in range(40):
        surface_m = surface_m + 0.7 * (wanted_m2 - cut(surface_m)[2]) @ shapes.T @ correction @ shapes
    _, inertia_m3, area_m2, moment_m3 = cut(surface_m).sum(axis=-1)
    km_m = ((inertia_m3 + moment_m3) / area_m2).min(axis=1)
    return np.asarray(km_m[0] - km_m)


def _sections(mesh: Mesh) -> tuple[Array, Array, Array]:
    """Stations and waterlines; and at each pair the width, its second moment, the area below, and its moment."""
    (aft_m, _, keel_m), (stem_m, _, top_m) = mesh.lowest_m, mesh.highest_m
    # A little off the round shares, so that no cut runs exactly through a row of corners.
    x_m = aft_m + (stem_m - aft_m) * (np.arange(STATIONS) + 0.5001) / STATIONS
    step_m = (top_m - keel_m) / WATERLINES
    z_m = keel_m + step_m * (np.arange(WATERLINES + 2) - 0.4999)
    width_m, inertia_m3 = np.array([_widths(mesh, station_m, z_m) for station_m in x_m]).transpose(1, 0, 2)
    area_m2, moment_m3 = ((np.cumsum(each, axis=1) - each / 2) * step_m for each in (width_m, width_m * z_m))
    return x_m, z_m, np.array([width_m, inertia_m3, area_m2, moment_m3])


def _widths(mesh: Mesh, station_m: float, z_m: Array) -> tuple[Array, Array]:
    """Each face that a waterline crosses adds its distance from the centreline, or takes it off if it looks inward."""
    forward = mesh.triangles[:, :, 0] > station_m
    crossed = forward.any(axis=1) & ~forward.all(axis=1)
    starts, forward = mesh.triangles[crossed], forward[crossed]
    edges = forward != np.roll(forward, -1, axis=1)
    start, end = starts[edges], np.roll(starts, -1, axis=1)[edges]
    points = start + (end - start) * (station_m - start[:, :1]) / (end[:, :1] - start[:, :1])
    (_, y1, z1), (_, y2, z2) = points[0::2].T[:, :, None], points[1::2].T[:, :, None]
    side = np.sign(mesh.area_vectors_m2[crossed, 1:2]) * ((z1 > z_m) != (z2 > z_m))
    y_m = y1 + (y2 - y1) * (z_m - z1) / np.where(z1 == z2, 1, z2 - z1)
    return (side * y_m).sum(axis=0), (side * y_m**3).sum(axis=0) / 3
