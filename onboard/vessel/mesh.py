"""A hull as a closed surface of triangles: x forward, y across from the centreline, z up from the baseline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from onboard.units import Array


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles of shape (count, corner, axis) in metres, anticlockwise as seen from outside."""

    triangles: Array
    origin_m: float = 0.0  # the x at which the drawing had its origin, before the mesh was centred

    @property
    def as_drawn(self) -> Array:
        return self.triangles - [self.origin_m, 0, 0]

    @cached_property
    def lowest_m(self) -> Array:
        return np.asarray(self.triangles.min(axis=(0, 1)))

    @cached_property
    def highest_m(self) -> Array:
        return np.asarray(self.triangles.max(axis=(0, 1)))

    @cached_property
    def area_vectors_m2(self) -> Array:
        first, second, third = self.triangles.transpose(1, 0, 2)
        return np.asarray(np.cross(second - first, third - first) / 2, dtype=np.float64)

    @cached_property
    def volume_m3(self) -> float:
        return float(np.sum(self.triangles.mean(axis=1) * self.area_vectors_m2) / 3)

    def deck_corners(self, draught_m: float) -> np.ndarray:
        """Marks the corners of faces that look up, above the water and too far outboard to be a bulb's or a skeg's."""
        looks_up = self.area_vectors_m2[:, 2] > 0.9 * np.linalg.norm(self.area_vectors_m2, axis=1)
        outboard = np.abs(self.triangles[:, :, 1]) > 0.5 * self.highest_m[1]
        return np.asarray(looks_up[:, None] & outboard & (self.triangles[:, :, 2] > draught_m))

    def without_band(self, low_m: float, high_m: float) -> "Mesh":
        """With the topsides between two heights taken out, and all above them lowered to close the gap."""
        triangles = split_at(self.triangles, low_m)
        z_m = triangles[..., 2]
        triangles[..., 2] = np.maximum(np.minimum(z_m, low_m), z_m - (high_m - low_m))
        return Mesh(triangles)


def split_at(triangles: Array, height_m: float) -> Array:
    """Cut each triangle that crosses a waterline in three, so that what lies below can stay exactly as it is."""
    above = triangles[..., 2] > height_m + 1e-6
    crosses = above.any(axis=1) & (triangles[..., 2] < height_m - 1e-6).any(axis=1)
    alone = np.argmax(above[crosses] == (above[crosses].sum(axis=1) == 1)[:, None], axis=1)
    order = (alone[:, None] + np.arange(3)) % 3
    tip, left, right = np.take_along_axis(triangles[crosses], order[..., None], axis=1).transpose(1, 0, 2)
    left_cut, right_cut = (
        tip + (end - tip) * (height_m - tip[:, 2:]) / (end[:, 2:] - tip[:, 2:]) for end in (left, right)
    )
    pieces = ((tip, left_cut, right_cut), (left_cut, left, right), (left_cut, right, right_cut))
    return np.concatenate([triangles[~crosses], *(np.stack(piece, axis=1) for piece in pieces)])
