"""A route as a line of short pieces, with position and course at any distance along it."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from onboard.units import Array, shortest_turn_deg

PIECE_NM = 10.0
_EQUATOR_RADIUS_NM, _ECCENTRICITY_SQUARED = 6378137 / 1852, 0.00669438  # WGS 84


@dataclass(frozen=True)
class Waypoint:
    latitude_deg: float
    longitude_deg: float
    name: str = ""
    great_circle: bool = False  # the leg that leads to it; otherwise a rhumb line


class Route:
    """Longitudes run on past 180° without a jump. Two waypoints in a row must differ."""

    def __init__(self, name: str, waypoints: Sequence[Waypoint]) -> None:
        self.name, self.waypoints = name, tuple(waypoints)
        legs = [_leg(start, end)[:, 1:] for start, end in pairwise(waypoints)]
        first = [[waypoints[0].latitude_deg], [waypoints[0].longitude_deg]]
        self._latitudes_deg, longitudes_deg = np.concatenate([first, *legs], axis=1)
        self._longitudes_deg = np.unwrap(longitudes_deg, period=360)
        steps_nm = offsets_nm(
            self._latitudes_deg[:-1], self._longitudes_deg[:-1], self._latitudes_deg[1:], self._longitudes_deg[1:]
        )
        self._courses_deg = np.angle(steps_nm, deg=True) % 360
        self._distances_nm = np.r_[0, np.cumsum(np.abs(steps_nm))]
        self.waypoint_distances_nm = self._distances_nm[np.cumsum([0, *(leg.shape[1] for leg in legs)])]
        self.length_nm = float(self._distances_nm[-1])

    def positions_deg(self, distances_nm: Array) -> tuple[Array, Array]:
        """Return latitudes, and longitudes from −180 to 180."""
        longitudes_deg = np.interp(distances_nm, self._distances_nm, self._longitudes_deg)
        return np.interp(distances_nm, self._distances_nm, self._latitudes_deg), shortest_turn_deg(longitudes_deg)

    def course(self, distance_nm: float, tolerance_deg: float) -> tuple[float, float]:
        """Return the course at a distance, and the distance up to which it holds within the tolerance."""
        piece = min(int(self._distances_nm.searchsorted(distance_nm, "right")), len(self._courses_deg)) - 1
        course_deg = float(self._courses_deg[piece])
        turned = np.abs(shortest_turn_deg(self._courses_deg[piece:] - course_deg)) > tolerance_deg
        return course_deg, float(self._distances_nm[piece + turned.argmax()]) if turned.any() else self.length_nm

    def next_waypoint(self, distance_nm: float) -> int:
        """Return the index of the waypoint that ends the leg at this distance."""
        return min(int(self.waypoint_distances_nm.searchsorted(distance_nm, "right")), len(self.waypoints) - 1)

    def nearest(self, latitude_deg: float, longitude_deg: float) -> tuple[float, float]:
        """Return the distance along the route of its nearest point to a position, and how far off that is."""
        distances_nm = np.linspace(0, self.length_nm, math.ceil(2 * self.length_nm) + 1)
        off_nm = np.abs(offsets_nm(latitude_deg, longitude_deg, *self.positions_deg(distances_nm)))
        return float(distances_nm[off_nm.argmin()]), float(off_nm.min())


def offsets_nm(
    from_latitude_deg: Array | float, from_longitude_deg: Array | float, latitude_deg: Array, longitude_deg: Array
) -> np.ndarray:
    """Return northing + i·easting between nearby positions, by mid-latitude sailing on the WGS 84 ellipsoid."""
    middle = np.radians((from_latitude_deg + latitude_deg) / 2)
    flattened = 1 - _ECCENTRICITY_SQUARED * np.sin(middle) ** 2
    north = np.radians(latitude_deg - from_latitude_deg) * (1 - _ECCENTRICITY_SQUARED) / flattened
    east = np.radians(shortest_turn_deg(longitude_deg - from_longitude_deg)) * np.cos(middle)
    return np.asarray(_EQUATOR_RADIUS_NM * (north + 1j * east) / np.sqrt(flattened))


def thinned(waypoints: Sequence[Waypoint], tolerance_nm: float, most: int) -> tuple[list[Waypoint], float]:
    """Return at most `most` points that keep the line's shape (Douglas and Peucker), and the greatest error left."""
    latitudes_deg = np.array([each.latitude_deg for each in waypoints])
    longitudes_deg = np.unwrap([each.longitude_deg for each in waypoints], period=360)
    mercator = np.degrees(_mercator(latitudes_deg)) + 1j * longitudes_deg
    scale_nm = 60 * np.cos(np.radians(latitudes_deg))

    def split(first: int, last: int) -> tuple[float, int, int, int]:
        points, chord = mercator[first:last] - mercator[first], mercator[last] - mercator[first]
        along = np.clip((points / chord).real, 0, 1) if chord else 0.0
        off_nm = np.abs(points - along * chord) * scale_nm[first:last]
        return -float(off_nm.max()), first, first + int(off_nm.argmax()), last

    kept, parts = {0, len(waypoints) - 1}, [split(0, len(waypoints) - 1)]
    while -parts[0][0] > tolerance_nm and len(kept) < most:
        _, first, farthest, last = heapq.heappop(parts)
        kept.add(farthest)
        heapq.heappush(parts, split(first, farthest))
        heapq.heappush(parts, split(farthest, last))
    return [waypoints[index] for index in sorted(kept)], -parts[0][0]


def _leg(start: Waypoint, end: Waypoint) -> Array:
    """Return a row of latitudes and a row of longitudes along one leg, with both its ends."""
    latitudes_deg = np.array([start.latitude_deg, end.latitude_deg])
    longitudes_deg = start.longitude_deg + np.array([0, shortest_turn_deg(end.longitude_deg - start.longitude_deg)])
    length_nm = abs(offsets_nm(start.latitude_deg, start.longitude_deg, latitudes_deg, longitudes_deg)[1])
    shares = np.linspace(0, 1, math.ceil(length_nm / PIECE_NM) + 1)
    if not end.great_circle:
        northings = np.interp(shares, (0, 1), _mercator(latitudes_deg))
        return np.array([np.degrees(np.arctan(np.sinh(northings))), np.interp(shares, (0, 1), longitudes_deg)])
    first, last = unit_vectors(latitudes_deg, longitudes_deg)
    arc = 2 * math.asin(min(float(np.linalg.norm(last - first)) / 2, 1))
    x, y, z = np.outer(first, np.sin((1 - shares) * arc)) + np.outer(last, np.sin(shares * arc))
    return np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])


def unit_vectors(latitudes_deg: Array, longitudes_deg: Array) -> Array:
    """Return a row of x, y and z on the unit sphere for each position."""
    north, east = np.radians(latitudes_deg), np.radians(longitudes_deg)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


def _mercator(latitudes_deg: Array) -> Array:
    return np.asarray(np.arcsinh(np.tan(np.radians(latitudes_deg))))
