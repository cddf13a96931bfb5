"""A hull as a closed surface of triangles: x forward, y across from the centreline, z up from the baseline."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from onboard.errors import InputError
from onboard.units import Array

WELD_SHARE = 1e-6  # corners closer than this share of the hull's size are one corner
LEAK_SHARE = 1e-6


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles of shape (count, corner, axis) in metres, anticlockwise as seen from outside."""

    triangles: Array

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


def closed_mesh(triangles: Array) -> Mesh:
    """Centre a surface on the centreline and turn it right side out. Raises InputError unless it is watertight."""
    if len(triangles) < 4 or not np.isfinite(triangles).all():
        raise InputError("the mesh holds no solid. Export the whole hull again")
    raw = Mesh(triangles)
    middle_m = (raw.lowest_m + raw.highest_m) / 2
    mesh = Mesh(triangles - [middle_m[0], middle_m[1], 0])
    _require_watertight(mesh)
    size_m = mesh.highest_m - mesh.lowest_m
    if abs(mesh.volume_m3) <= 1e-3 * size_m.prod() or size_m.min() == 0:
        raise InputError("the mesh encloses no volume. Export the hull as one solid, not as thin plating")
    return mesh if mesh.volume_m3 > 0 else Mesh(mesh.triangles[:, ::-1].copy())


def _require_watertight(mesh: Mesh) -> None:
    """In a closed surface whose faces agree, each edge is run as often one way as the other."""
    grain_m = WELD_SHARE * float((mesh.highest_m - mesh.lowest_m).max()) or 1.0
    grid = np.round((mesh.triangles.reshape(-1, 3) - mesh.lowest_m) / grain_m).astype(np.int64)
    _, first_use, corners = np.unique(grid @ [1 << 42, 1 << 21, 1], return_index=True, return_inverse=True)
    starts, ends = corners, np.roll(corners.reshape(-1, 3), -1, axis=1).ravel()
    edges, edge_of = np.unique(np.minimum(starts, ends) << 32 | np.maximum(starts, ends), return_inverse=True)
    balance = np.bincount(edge_of, weights=np.sign(ends - starts))
    if not balance.any() or _closes_anyway(mesh):
        return
    open_edges = edges[balance % 2 == 1]
    if len(open_edges) == 0:
        raise InputError("some of the mesh's faces point in and others out. Unify its normals and export it again")
    height_m = mesh.triangles.reshape(-1, 3)[first_use[open_edges[0] >> 32], 2]
    raise InputError(
        f"the mesh is open: {len(open_edges)} edges have a face on one side only, one of them at z = {height_m:.4g}. "
        "Close the deck, the transom and any holes, mirror a half hull, and export it again"
    )


def _closes_anyway(mesh: Mesh) -> bool:
    """Patches that meet without sharing corners still close if ∮ n dA = 0 and ∮ x·nᵀ dA = V·I (Gauss)."""
    areas_m2, volume_m3 = mesh.area_vectors_m2, mesh.volume_m3
    moments_m3 = mesh.triangles.mean(axis=1).T @ areas_m2
    return bool(
        np.abs(areas_m2.sum(axis=0)).max() <= LEAK_SHARE * np.abs(areas_m2).sum()
        and np.abs(moments_m3 - volume_m3 * np.eye(3)).max() <= 10 * LEAK_SHARE * abs(volume_m3)
    )
