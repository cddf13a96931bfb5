"""The forecast along one route, by time and distance. What it does not give is NaN, and never calm."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from onboard.errors import InputError
from onboard.language import english
from onboard.passage.grib_parameters import SWELLS
from onboard.passage.plan import Gap
from onboard.passage.route import Route
from onboard.units import KNOT_M_S, Array

PLACES, MAX_TIMES, MAX_DAYS = 600, 800, 50
HOUR_S = 3600.0
# A step between two times is a hole if it is over the longest, or over the usual and far longer than its neighbours.
LONGEST_STEP_S, USUAL_STEP_S, HOLE_RATIO = 24 * HOUR_S, 6 * HOUR_S, 2.0

_TRAINS = ("sea", "wind_sea", *SWELLS)
_WAVE_QUANTITIES = tuple(f"{train}.{part}" for train in _TRAINS for part in ("height", "period", "direction"))


class Train(NamedTuple):
    height_m: float
    period_s: float  # of the peak
    from_deg: float


class Weather(NamedTuple):
    sea: Train  # the total height, with the primary period and direction
    wind_sea: Train
    swells: tuple[Train, ...]
    wind_kn: float
    wind_from_deg: float
    current_kn: complex  # northward + i·eastward
    air_c: float
    water_c: float


@dataclass
class Series:
    """One quantity on one grid, at the places along the route."""

    quantity: str
    rank: int
    cell_deg: float
    inside: NDArray[np.bool_]  # the places that the grid covers
    x_axis_deg: Array | float = 90.0  # the bearing that an eastward component really has
    frames: dict[float, tuple[float, np.ndarray]] = field(default_factory=dict)  # by time: the run, and the values

    def add(self, run_s: float, valid_s: float, values: np.ndarray) -> None:
        """Of two fields for one time, the later run is kept, or else the first."""
        if valid_s not in self.frames or run_s > self.frames[valid_s][0]:
            self.frames[valid_s] = run_s, values

    @property
    def priority(self) -> tuple[float, ...]:
        return self.rank, -max(run_s for run_s, _ in self.frames.values()), self.cell_deg

    def holes_s(self) -> list[float]:
        """Return a time within each step that is too long to interpolate over."""
        times_s = np.array(sorted(self.frames))
        steps_s = np.diff(times_s)
        beside_s = np.maximum(np.r_[0, steps_s[:-1]], np.r_[steps_s[1:], 0]) if len(steps_s) > 1 else steps_s
        is_hole = (steps_s > LONGEST_STEP_S) | (steps_s > np.maximum(USUAL_STEP_S, HOLE_RATIO * beside_s))
        return list((times_s[:-1] + steps_s / 2)[is_hole])

    def at(self, times_s: Array) -> np.ndarray:
        """Return a row of values for each time."""
        nothing = np.full(len(self.inside), np.nan, np.complex64)
        rows = {time_s: values for time_s, (_, values) in self.frames.items()} | dict.fromkeys(self.holes_s(), nothing)
        known_s = sorted(rows)
        table = np.array([*(rows[time_s] for time_s in known_s), nothing])
        place = np.interp(times_s, known_s, np.arange(len(known_s)), left=len(known_s), right=len(known_s))
        before, after = table[np.floor(place).astype(int)], table[np.ceil(place).astype(int)]
        values: np.ndarray = before + (after - before) * (place % 1).astype(np.float32)[:, None]
        if self.quantity.endswith(("east", "north")):
            values *= np.exp(1j * np.radians(self.x_axis_deg - 90 * self.quantity.endswith("north")))
        return values


def places_nm(route: Route) -> Array:
    """Return the distances along a route at which the forecast is read."""
    return np.union1d(np.linspace(0, route.length_nm, PLACES), route.waypoint_distances_nm)


@dataclass(frozen=True)
class Forecast:
    times_s: Array
    distances_nm: Array
    table: np.ndarray  # by time, place and quantity
    inside: NDArray[np.bool_]  # the places within a grid of waves
    start_s: float  # of the waves
    end_s: float
    issued_s: float
    longest_step_s: float
    has_wind: bool
    has_current: bool

    @classmethod
    def of(cls, distances_nm: Array, all_series: Sequence[Series]) -> Self:
        """Where grids overlap, the later run is preferred, and then the finer grid. Raises InputError."""
        heights = [series for series in all_series if series.quantity.endswith("height")]
        if not heights:
            raise InputError(english("There are no waves in it. Add a forecast that has the significant wave height."))
        wave_times_s = sorted({time_s for series in heights for time_s in series.frames})
        times_s = np.unique([time_s for series in all_series for time_s in (*series.frames, *series.holes_s())])
        if len(times_s) > MAX_TIMES or wave_times_s[-1] - wave_times_s[0] > MAX_DAYS * 24 * HOUR_S:
            raise InputError(
                english(
                    "It is over the limit of {count:d} times or {days:d} days. Leave out the old forecasts.",
                    count=MAX_TIMES,
                    days=MAX_DAYS,
                )
            )

        def merged(quantity: str) -> np.ndarray:
            values = np.full((len(times_s), len(distances_nm)), np.nan, np.complex64)
            for series in sorted((each for each in all_series if each.quantity == quantity), key=lambda s: s.priority):
                values = _or_else(values, series.at(times_s))
            return values

        def flow_kn(name: str) -> np.ndarray:
            by_direction = merged(f"{name}.speed") * np.exp(1j * np.angle(merged(f"{name}.direction")))
            return np.asarray(_or_else(merged(f"{name}.east") + merged(f"{name}.north"), by_direction) / KNOT_M_S)

        wind_kn, current_kn = flow_kn("wind"), flow_kn("current")
        # Speed is interpolated apart from direction, so that a wind does not seem to drop while it veers.
        others = [_or_else(np.abs(wind_kn), merged("wind.speed") / KNOT_M_S), -wind_kn, current_kn]
        others += [merged("air.temperature"), merged("water.temperature")]
        table = np.empty((*wind_kn.shape, len(_WAVE_QUANTITIES) + len(others)), np.complex64)
        for index, quantity in enumerate(_WAVE_QUANTITIES):
            table[..., index] = merged(quantity)
        table[..., len(_WAVE_QUANTITIES) :] = np.stack(others, axis=-1)
        if all(series.quantity != "sea.height" for series in heights):
            table[..., 0] = _total_height_m(table, {series.quantity for series in heights})
        return cls(
            times_s,
            distances_nm,
            table,
            inside=np.any([series.inside for series in heights], axis=0),
            start_s=wave_times_s[0],
            end_s=wave_times_s[-1],
            issued_s=max(run_s for series in heights for run_s, _ in series.frames.values()),
            longest_step_s=float(np.diff(wave_times_s).max(initial=0)),
            has_wind=any(series.quantity.startswith("wind.") for series in all_series),
            has_current=any(series.quantity.startswith("current.") for series in all_series),
        )

    def at(self, time_s: float, distance_nm: float) -> Weather:
        (early, late, time_share), (near, far, share) = (
            _bracket(self.times_s, time_s),
            _bracket(self.distances_nm, distance_nm),
        )
        before, after = (row[near] + (row[far] - row[near]) * share for row in (self.table[early], self.table[late]))
        *waves, wind_kn, wind_from, current_kn, air_c, water_c = (before + (after - before) * time_share).tolist()
        sea, wind_sea, *swells = (
            Train(waves[at].real, waves[at + 1].real, _bearing_deg(waves[at + 2])) for at in range(0, len(waves), 3)
        )
        if parts := [part for part in (wind_sea, *swells) if not math.isnan(sum(part))]:
            highest = max(parts)
            sea = Train(
                *(
                    given if given == given else other
                    for given, other in zip(sea, (math.nan, *highest[1:]), strict=True)
                )
            )
        return Weather(
            sea, wind_sea, tuple(swells), wind_kn.real, _bearing_deg(wind_from), current_kn, air_c.real, water_c.real
        )

    def gap(self, weather: Weather, distance_nm: float) -> Gap | None:
        """Return why the forecast does not cover a point, if it does not."""
        if not math.isnan(weather.sea.height_m):
            return Gap.WIND if self.has_wind and math.isnan(weather.wind_kn) else None
        places = list(_bracket(self.distances_nm, distance_nm)[:2])
        if not self.inside[places].all():
            return Gap.AREA
        return Gap.LAND if np.isnan(self.table[:, places, 0]).all(axis=0).any() else Gap.TIME

    def cover_changes_nm(self, time_s: float, distance_nm: float, covered: bool) -> float:
        """Return the distance of the next place where the waves' cover ends or, if it is not `covered`, begins."""
        early, late, share = _bracket(self.times_s, time_s)
        first = int(self.distances_nm.searchsorted(distance_nm, "right"))
        changes = np.isnan(self.table[early, first:, 0] + self.table[late, first:, 0] + share) == covered
        return float(self.distances_nm[first + changes.argmax()]) if changes.any() else math.inf


def _or_else(values: np.ndarray, others: np.ndarray) -> np.ndarray:
    return np.where(np.isnan(values), others, values)


def _total_height_m(table: np.ndarray, quantities: set[str]) -> np.ndarray:
    """Return the height of the parts together. Wind sea or swell alone is not the whole sea, and is refused."""
    if not {"wind_sea.height", "swell.height"} <= quantities:
        raise InputError(english("It has only a part of the sea. Add a forecast that has the significant wave height."))
    parts_m = table[..., 3 : len(_WAVE_QUANTITIES) : 3].real
    return np.where(np.isnan(parts_m).all(axis=-1), np.nan, np.sqrt(np.nansum(parts_m**2, axis=-1)))


def _bracket(known: Array, value: float) -> tuple[int, int, float]:
    """Return the indices on either side of a value, and its share of the way; NaN outside them all."""
    after = min(int(known.searchsorted(value - 1e-6)), len(known) - 1)
    if abs(known[after] - value) <= 1e-6:
        return after, after, 0.0
    if not known[0] < value < known[-1]:
        return after, after, math.nan
    return after - 1, after, float((value - known[after - 1]) / (known[after] - known[after - 1]))


def _bearing_deg(vector: complex) -> float:
    return math.degrees(cmath.phase(vector)) % 360
