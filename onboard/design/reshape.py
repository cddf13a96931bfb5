"""Systematic changes to a hull's lines."""

import numpy as np

from onboard.errors import InputError
from onboard.units import Array
from onboard.vessel.hydrostatics import upright_at
from onboard.vessel.mesh import Mesh, split_at

GREATEST_SHIFT = 0.95  # at 1, sections would pass one another


def with_volume(mesh: Mesh, draught_m: float, volume_m3: float) -> Mesh:
    """Lackenby's shift of sections, which changes the block coefficient and keeps the centre of buoyancy in place.

    A section at ξ, from 0 amidships to 1 at an end, moves by c·ξ·(1 − ξ), with one c aft and another forward.
    """
    half_length_m, lcb_m = mesh.highest_m[0], upright_at(mesh, draught_m).lcb_m
    x = mesh.triangles[..., 0] / half_length_m

    def shifted(shifts: Array) -> Mesh:
        triangles = mesh.triangles.copy()
        triangles[..., 0] += half_length_m * np.where(x < 0, shifts[0], shifts[1]) * x * (1 - np.abs(x))
        return Mesh(triangles)

    def errors(shifts: Array) -> Array:
        upright = upright_at(shifted(shifts), draught_m)
        return np.array([upright.volume_m3 / volume_m3 - 1, (upright.lcb_m - lcb_m) / half_length_m])

    shifts = np.zeros(2)
    now = errors(shifts)
    slopes = np.column_stack([(errors(0.01 * unit) - now) / 0.01 for unit in np.eye(2)])  # both are nearly linear
    for _ in range(20):
        shifts = np.clip(shifts - np.linalg.lstsq(slopes, now)[0], -GREATEST_SHIFT, GREATEST_SHIFT)
        now = errors(shifts)
        if abs(now[0]) < 1e-8 and abs(now[1]) < 1e-4:
            return shifted(shifts)
    raise InputError("shifting her sections cannot reach that block_coefficient. Stay nearer to her own")


def flared(mesh: Mesh, draught_m: float, depth_m: float, widening: float) -> Mesh:
    """Widen the topsides evenly, from nothing at the waterline to the share `widening` at the deck."""
    triangles = split_at(mesh.triangles, draught_m)
    triangles[..., 1] *= 1 + widening * np.clip((triangles[..., 2] - draught_m) / (depth_m - draught_m), 0, 1)
    return Mesh(triangles)
