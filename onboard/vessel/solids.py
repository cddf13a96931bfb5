"""From a closed mesh that may hold several solids, either way out, to one whose volume counts once."""

import numpy as np

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.units import Array
from onboard.vessel.mesh import Mesh

RAYS_ALONG, RAYS_ACROSS = 48, 24
OVERLAP_SHARE = 3e-3  # of the volume: less, as of a rudder stock, moves GZ by under a centimetre
MOST_SOLIDS = 200


def single_solid(triangles: Array, corners: np.ndarray) -> tuple[Array, list[Message]]:
    """Return the triangles facing outward, without solids that lie inside others, and a note on what was put right.

    `corners` numbers the corners of each triangle. Raises InputError if solids overlap in part.
    """
    bounds_m = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    whole = _outward(triangles)
    filled, wrong = _filled_and_wrong(whole, bounds_m)
    shells = _shells(corners)
    if wrong <= OVERLAP_SHARE * filled and (len(shells) > MOST_SOLIDS or _all_outward(whole, shells)):
        return whole, []
    kept, filled = np.empty((0, 3, 3)), 0.0
    solids = [_outward(triangles[shell]) for shell in shells] if len(shells) <= MOST_SOLIDS else [whole]
    inner = 0
    for solid in sorted(solids, key=lambda each: -Mesh(each).volume_m3):
        more = np.concatenate([kept, solid])
        now_filled, wrong = _filled_and_wrong(more, bounds_m)
        if wrong <= OVERLAP_SHARE * now_filled:
            kept, filled = more, now_filled
        elif now_filled <= (1 + OVERLAP_SHARE) * filled:
            inner += 1
        else:
            raise InputError(
                "parts of the mesh overlap, as when a deckhouse reaches down into the hull, so their volume would "
                "count twice. Join them into one solid (a Boolean union), and export it again"
            )
    if inner:
        return kept, [english("Her mesh has surfaces inside the hull, such as the inside of the plating: left out.")]
    return kept, [english("A part of her mesh was inside out, and was turned.")]


def _outward(triangles: Array) -> Array:
    return triangles if Mesh(triangles).volume_m3 >= 0 else triangles[:, ::-1].copy()


def _all_outward(triangles: Array, shells: list[np.ndarray]) -> bool:
    """Patches that meet without sharing corners are not closed, so have no inside of their own."""
    meshes = (Mesh(triangles[shell]) for shell in shells)
    return all(mesh.volume_m3 >= 0 or not _is_closed(mesh) for mesh in meshes)


def _is_closed(mesh: Mesh) -> bool:
    areas_m2 = mesh.area_vectors_m2
    return bool(np.abs(areas_m2.sum(axis=0)).max() <= 1e-6 * np.abs(areas_m2).sum())


def _shells(corners: np.ndarray) -> list[np.ndarray]:
    """Return the triangles of each connected surface, by passing the least corner number along the edges."""
    labels = np.arange(corners.max() + 1)
    while True:
        least = labels[corners].min(axis=1)
        if (labels[corners] == least[:, None]).all():
            order = np.argsort(least, kind="stable")
            return np.split(order, np.flatnonzero(np.diff(least[order])) + 1)
        np.minimum.at(labels, labels[corners], least[:, None])
        while ((jumped := labels[labels]) != labels).any():
            labels = jumped


def _filled_and_wrong(triangles: Array, bounds_m: tuple[Array, Array]) -> tuple[float, float]:
    """Return the length of a grid of vertical rays that lies inside, and the length that counts twice or negatively.

    Going up, the winding number rises at each face that looks down, and falls at each that looks up.
    """
    low_m, high_m = bounds_m
    # The offsets are irrational, so that no ray meets an edge of a regular mesh.
    xs_m = low_m[0] + (np.arange(RAYS_ALONG) + 1 / np.e) / RAYS_ALONG * (high_m[0] - low_m[0])
    ys_m = low_m[1] + (np.arange(RAYS_ACROSS) + 1 / np.sqrt(5)) / RAYS_ACROSS * (high_m[1] - low_m[1])
    aft_m, fore_m, filled, wrong = triangles[..., 0].min(axis=1), triangles[..., 0].max(axis=1), 0.0, 0.0
    for x_m in xs_m:
        near = triangles[(aft_m < x_m) & (x_m < fore_m)]
        along, across = near[..., 0] - x_m, near[..., 1] - ys_m[:, None, None]
        # Twice the plan area between the ray and the edge opposite each corner: the corner's barycentric weight.
        weights = along[:, [1, 2, 0]] * across[..., [2, 0, 1]] - along[:, [2, 0, 1]] * across[..., [1, 2, 0]]
        steps = (weights < 0).all(axis=2).astype(int) - (weights > 0).all(axis=2)
        rays, faces = np.nonzero(steps)
        z_m = (weights[rays, faces] * near[faces, :, 2]).sum(axis=1) / weights[rays, faces].sum(axis=1)
        order = np.lexsort((z_m, rays))
        winding = np.cumsum(steps[rays, faces][order])[:-1]
        lengths_m = np.diff(z_m[order]) * (np.diff(rays[order]) == 0)
        filled += float(lengths_m[winding != 0].sum())
        wrong += float(lengths_m[(winding < 0) | (winding > 1)].sum())
    return filled, wrong
