"""From a surface as it was exported to a watertight hull."""

from dataclasses import replace

import numpy as np

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.units import Array
from onboard.vessel.hull import Hull
from onboard.vessel.mesh import Mesh
from onboard.vessel.solids import single_solid

WELD_SHARE = 1e-6  # corners closer than this share of the hull's size are one corner
LEAK_SHARE = 1e-6
PLATING_SHARE = 0.06  # of the least dimension; the slenderest hulls of a trimaran are over twice as thick
CENTRELINE_SHARE = 2e-3  # of the beam: a half hull's corners this near to y = 0 lie on it


def whole_hull(triangles: Array, hull: Hull) -> tuple[Mesh, list[Message]]:
    """In metres, with both sides and a deck, and a note on each thing that had to be put right."""
    if len(triangles) < 4 or not np.isfinite(triangles).all():
        raise InputError("the mesh holds no solid. Export the whole hull again")
    notes = []
    if 800 < np.ptp(triangles[..., 0]) / hull.length_m < 1400:
        triangles = triangles / 1000
        notes.append(english("Her hull is drawn in millimetres, and was read so."))
    y_m, near_m = triangles[..., 1], CENTRELINE_SHARE * hull.beam_m
    if min(abs(y_m.min()), abs(y_m.max())) < near_m and np.ptp(y_m) < 0.75 * hull.beam_m:
        half = np.where((np.abs(triangles) < near_m) & [False, True, False], 0.0, triangles)
        half = half[half[..., 1].any(axis=1)]  # a wall on the centreline would be inside the hull
        triangles = np.concatenate([half, half[:, ::-1] * [1, -1, 1]])
        notes.append(english("Her mesh is half a hull, and was mirrored."))
    mesh = _centred(triangles)
    if len(rim := _open_edges(mesh)):
        _require_only_the_deck_open(rim, hull)
        mesh = replace(mesh, triangles=np.concatenate([mesh.triangles, _deck(rim)]))
        notes.append(english("Her mesh has no deck, and was given a flat one, which counts as watertight."))
    solid, solid_notes = single_solid(mesh.triangles, _corner_numbers(mesh)[1].reshape(-1, 3))
    mesh = replace(mesh, triangles=solid)
    _require_a_volume(mesh)
    return mesh, notes + solid_notes


def _centred(triangles: Array) -> Mesh:
    middle_m = (triangles.min(axis=(0, 1)) + triangles.max(axis=(0, 1))) / 2
    return Mesh(triangles - [middle_m[0], middle_m[1], 0], -float(middle_m[0]))


def _require_a_volume(mesh: Mesh) -> None:
    size_m = mesh.highest_m - mesh.lowest_m
    if mesh.volume_m3 <= 1e-3 * size_m.prod() or size_m.min() == 0:
        raise InputError("the mesh encloses no volume. Export the hull as one solid, not as thin plating")
    mean_thickness_m = 2 * mesh.volume_m3 / np.linalg.norm(mesh.area_vectors_m2, axis=1).sum()
    if mean_thickness_m < PLATING_SHARE * size_m.min():
        raise InputError(
            f"the mesh is the hull's plating, about {mean_thickness_m:.2g} m thick, and not the volume inside it. "
            "Export only its outer surface, or the hull as one filled solid"
        )


def _corner_numbers(mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
    """Return where each distinct corner is first used, and which of them each corner of each triangle is."""
    grain_m = WELD_SHARE * float((mesh.highest_m - mesh.lowest_m).max()) or 1.0
    grid = np.round((mesh.triangles.reshape(-1, 3) - mesh.lowest_m) / grain_m).astype(np.int64)
    _, first_use, corners = np.unique(grid @ [1 << 42, 1 << 21, 1], return_index=True, return_inverse=True)
    return first_use, corners


def _open_edges(mesh: Mesh) -> Array:
    """Of shape (count, end, axis), each as its face runs it. A closed surface runs each edge as often both ways."""
    points = mesh.triangles.reshape(-1, 3)
    first_use, corners = _corner_numbers(mesh)
    starts, ends = corners, np.roll(corners.reshape(-1, 3), -1, axis=1).ravel()
    edges, edge_of = np.unique(np.minimum(starts, ends) << 32 | np.maximum(starts, ends), return_inverse=True)
    balance = np.bincount(edge_of, weights=np.sign(ends - starts))
    if not balance.any() or _closes_anyway(mesh):
        return np.empty((0, 2, 3))
    if np.abs(balance).max() > 1:
        raise InputError("some of the mesh's faces point in and others out. Unify its normals and export it again")
    pairs = np.column_stack([edges >> 32, edges & 0xFFFFFFFF])
    return np.asarray(points[first_use[np.concatenate([pairs[balance > 0], pairs[balance < 0, ::-1]])]])


def _closes_anyway(mesh: Mesh) -> bool:
    """Patches that meet without sharing corners still close if ∮ n dA = 0 and ∮ x·nᵀ dA = V·I (Gauss)."""
    areas_m2, volume_m3 = mesh.area_vectors_m2, mesh.volume_m3
    moments_m3 = mesh.triangles.mean(axis=1).T @ areas_m2
    return bool(
        np.abs(areas_m2.sum(axis=0)).max() <= LEAK_SHARE * np.abs(areas_m2).sum()
        and np.abs(moments_m3 - volume_m3 * np.eye(3)).max() <= 10 * LEAK_SHARE * abs(volume_m3)
    )


def _require_only_the_deck_open(rim: Array, hull: Hull) -> None:
    """A hole lower down may be a real opening, or a part that is missing, and a lid would hide either."""
    lowest_m = rim[..., 2].min()
    if lowest_m < hull.draught_m + hull.freeboard_m / 2:
        raise InputError(
            f"the mesh is open below the deck: {len(rim)} edges have a face on one side only, the lowest at "
            f"z = {lowest_m:.4g}. Close the transom and any holes, put the centreline of a half hull at y = 0, and "
            "export it again"
        )


def _deck(rim: Array) -> Array:
    """Level from each edge to the centreline. Whatever the two sides differ by there is closed in that plane."""
    start, end = rim[:, 0], rim[:, 1]
    inner_start, inner_end = start * [1, 0, 1], end * [1, 0, 1]
    middle = np.broadcast_to(inner_start.mean(axis=0), start.shape)
    faces = ((end, start, inner_start), (end, inner_start, inner_end), (inner_end, inner_start, middle))
    return np.concatenate([np.stack(face, axis=1) for face in faces])
