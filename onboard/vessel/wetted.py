"""Integrals over the part of a mesh that lies below a waterplane. They are exact for the triangles given.

By Gauss's theorem, with a field that vanishes on the waterplane, only the wetted triangles count and the cut needs
no lid. A corner exactly on the waterline counts as dry, which is the limit from below, so it is no special case.
"""

import math

import numpy as np

from onboard.units import Array
from onboard.vessel.mesh import Mesh

ONE, X, Y, HEIGHT = range(4)  # the rows and columns of `Surface.moments`


class Surface:
    """A mesh with the integrals of its whole triangles worked out once, since a waterline cuts only a few."""

    def __init__(self, mesh: Mesh) -> None:
        self.corners = np.concatenate([np.ones((1, 3, len(mesh.triangles))), mesh.triangles.T])
        self.size_m = mesh.highest_m - mesh.lowest_m
        self._areas_m2 = np.ascontiguousarray(mesh.area_vectors_m2.T)
        self._products = _mean_products(self.corners)

    def moments(self, heel: float, level_m: float, slope: float = 0.0) -> Array:
        """∬ f·g·n_z dA under water, for f and g among 1, x, y and height, with y level and n_z upward.

        So [ONE, HEIGHT] is the volume, [X, HEIGHT] and [Y, HEIGHT] are its moments, and [ONE, ONE] is minus the
        area of the waterplane.
        """
        axes = water_axes(heel, level_m, slope)
        heights_m = np.tensordot(axes[HEIGHT], self.corners, 1)
        plan_areas_m2 = axes[HEIGHT, 2:] @ self._areas_m2[1:]
        wet = heights_m < 0
        wet_count = wet.sum(axis=0)
        # The waterline cuts a small triangle off at the corner that is alone on its side.
        cut = np.flatnonzero((wet_count == 1) | (wet_count == 2))
        tip_is_wet = wet_count[cut] == 1
        order = (np.argmax(wet[:, cut] == tip_is_wet, axis=0) + np.arange(3)[:, None]) % 3
        tips, tip_heights_m = self.corners[:, order, cut], heights_m[order, cut]
        shares = tip_heights_m[:1] / (tip_heights_m[:1] - tip_heights_m[1:])
        tips[:, 1:] = tips[:, :1] + shares * (tips[:, 1:] - tips[:, :1])
        tip_areas_m2 = np.where(tip_is_wet, 1, -1) * shares[0] * shares[1] * plan_areas_m2[cut]
        sums = self._products @ (plan_areas_m2 * (wet_count >= 2)) + _mean_products(tips) @ tip_areas_m2
        return np.asarray(axes @ sums.reshape(4, 4) @ axes.T)


def water_axes(heel: float, level_m: float, slope: float) -> Array:
    """Takes the ship's (1, x, y, z) to (1, x, y, height above the water), for a heel in radians and a trim."""
    sin, cos = math.sin(heel), math.cos(heel)
    return np.array([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, cos, sin], [-level_m, -slope, -sin, cos]])


def _mean_products(corners: Array) -> Array:
    """Over a triangle, the mean of f·g is (Σf·g + Σf·Σg)/12 for linear f and g. Sixteen rows, a column a triangle."""
    sums = corners.sum(axis=1)
    products: Array = np.einsum("fct,gct->fgt", corners, corners) + sums[:, None] * sums
    return products.reshape(16, -1) / 12
