"""A hull as a table of offsets, and its mesh."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from onboard.units import Array
from onboard.vessel.mesh import Mesh


@dataclass(frozen=True, eq=False)
class Station:
    """Half a section, from the keel up. A flat bottom closes it below and a flat deck above."""

    x_m: float
    z_m: Array
    half_beam_m: Array


def mesh_from_stations(stations: Sequence[Station]) -> Mesh:
    """Join stations, given from aft forward, by straight lines between points at like shares of their height."""
    shares = [_height_shares(station) for station in stations]
    strips = [_end(stations[0])[:, ::-1], _end(stations[-1])]
    for index in range(len(stations) - 1):
        # A station's outline is straight between its points, so a strip may add points to it and stay watertight.
        common = np.union1d(shares[index], shares[index + 1])
        strips.append(_strip(*(_outline(stations[each], shares[each], common) for each in (index, index + 1))))
    side = np.concatenate(strips)
    side = side[np.linalg.norm(Mesh(side).area_vectors_m2, axis=1) > 0]
    middle_m = (stations[0].x_m + stations[-1].x_m) / 2
    return Mesh(np.concatenate([side, side[:, ::-1] * [1, -1, 1]]) - [middle_m, 0, 0], -middle_m)


def _height_shares(station: Station) -> Array:
    """From 0 at the keel to 1 at the deck, and always rising, even along a flat of bottom or a step."""
    rises_m = np.maximum(np.diff(station.z_m), 1e-7)
    if len(rises_m) == 0:
        return np.zeros(1)
    heights_m = np.concatenate([[0.0], np.cumsum(rises_m)])
    return np.asarray(heights_m / heights_m[-1]).round(10)


def _outline(station: Station, own_shares: Array, shares: Array) -> Array:
    """Points from the centreline at the keel, round the side, to the centreline at the deck."""
    z_m = np.interp(shares, own_shares, station.z_m)
    half_beam_m = np.interp(shares, own_shares, station.half_beam_m)
    return np.column_stack([np.full(len(z_m) + 2, station.x_m), np.pad(half_beam_m, 1), np.pad(z_m, 1, mode="edge")])


def _strip(aft: Array, fore: Array) -> Array:
    """Four triangles meet in the middle of each twisted panel, so that neither diagonal biases the volume."""
    ring = [aft[:-1], aft[1:], fore[1:], fore[:-1]]
    middle = np.mean(ring, axis=0)
    return np.concatenate([np.stack([ring[side], ring[(side + 1) % 4], middle], axis=1) for side in range(4)])


def _end(station: Station) -> Array:
    """The flat end of the hull at a station, facing forward."""
    shares = _height_shares(station)
    points = _outline(station, shares, shares)
    return np.stack([np.broadcast_to(points[0], points[2:].shape), points[1:-1], points[2:]], axis=1)
