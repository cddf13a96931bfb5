"""Reading GRIB 1 and 2 with ecCodes. Of each field, only its values along the route are kept."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from onboard.errors import InputError
from onboard.language import english, joined
from onboard.passage.forecast import Forecast, Series, places_nm
from onboard.passage.grib_messages import damaged, grib_messages
from onboard.passage.grib_parameters import Identity, Parameter, parameter_of
from onboard.passage.grids import Stencil, regular_stencil, scattered_stencil
from onboard.passage.route import Route
from onboard.units import Array

try:
    import eccodes
except (ImportError, RuntimeError, OSError) as error:  # the last two are for a missing library under the bindings
    raise InputError(
        english("Forecasts need the extra 'forecast'. Install it with: pip install 'rollwatch[forecast]'")
    ) from error

MAX_FIELDS, MAX_POINTS, MAX_GRIDS = 50_000, 7_000_000, 100  # the points of a global grid at 0.1°
_PRODUCTS = (0, 1, 8, 11)  # of GRIB 2: plain forecasts, and not bands of period, probabilities or spreads
# Outside these, a value is a marker for land or ice.
_RANGES = {
    "height": (0, 30),
    "period": (0.1, 40),
    "direction": (-360, 720),
    "speed": (0, 120),
    "east": (-120, 120),
    "north": (-120, 120),
    "temperature": (-80, 340),
}
_ZERO_C_IN_K = 273.15
_COMPONENTS_ALONG_GRID = 0b1000


def read_forecast(paths: Sequence[Path], route: Route, progress: Callable[[float], None] = lambda _: None) -> Forecast:
    """Raises InputError, naming the file and the cause."""
    distances_nm = places_nm(route)
    reader = _Reader(*route.positions_deg(distances_nm))
    for done, path in enumerate(paths):
        try:
            for number, (message, share) in enumerate(grib_messages(path), 1):
                try:
                    reader.take(message)
                except InputError:
                    raise
                except (eccodes.GribInternalError, ValueError, IndexError, OverflowError):
                    raise damaged(number) from None
                progress((done + share) / len(paths))
        except InputError as error:
            raise InputError(joined([f"{path}", str(error)], ": ")) from None
    try:
        return Forecast.of(distances_nm, list(reader.series.values()))
    except InputError as error:
        raise InputError(joined([", ".join(map(str, paths[:8])), str(error)], ": ")) from None


class _Reader:
    def __init__(self, latitudes_deg: Array, longitudes_deg: Array) -> None:
        self.series: dict[tuple[Parameter, str], Series] = {}
        self._places_deg = latitudes_deg, longitudes_deg
        self._stencils: dict[str, Stencil] = {}  # by grid
        self._count = 0

    def take(self, message: bytes) -> None:
        self._count += 1
        if self._count > MAX_FIELDS or len(self._stencils) > MAX_GRIDS:
            raise InputError(english("There are too many fields or grids. Ask only for waves, wind and temperature."))
        handle = eccodes.codes_new_from_message(message)
        try:
            if (identity := _identity(handle)) and (parameter := parameter_of(identity)):
                self._add(handle, parameter)
        finally:
            eccodes.codes_release(handle)

    def _add(self, handle: Any, parameter: Parameter) -> None:
        grid = eccodes.codes_get_string(handle, "md5GridSection")
        if max(_whole(handle, "numberOfDataPoints", "numberOfValues")) > MAX_POINTS:
            raise InputError(english("A grid is over the limit of {count:,d} points. Ask for less.", count=MAX_POINTS))
        if grid not in self._stencils:
            self._stencils[grid] = _stencil(handle, *self._places_deg)
        stencil = self._stencils[grid]
        if (parameter, grid) not in self.series:
            follows_grid = _whole(handle, "resolutionAndComponentFlags")[0] & _COMPONENTS_ALONG_GRID
            x_axis_deg = stencil.x_axis_deg if follows_grid else 90.0
            series = Series(parameter.quantity, parameter.rank, stencil.cell_deg, stencil.inside, x_axis_deg)
            self.series[parameter, grid] = series
        run_s, valid_s = (_time_s(*_whole(handle, f"{kind}Date", f"{kind}Time")) for kind in ("data", "validity"))
        self.series[parameter, grid].add(run_s, valid_s, _values(handle, parameter, stencil))


def _whole(handle: Any, *keys: str) -> tuple[int, ...]:
    return tuple(eccodes.codes_get_long(handle, key) for key in keys)


def _identity(handle: Any) -> Identity | None:
    edition, centre = _whole(handle, "edition", "centre")
    if edition == 1:
        numbers, level_key = _whole(handle, "table2Version", "indicatorOfParameter"), "indicatorOfTypeOfLevel"
    elif _whole(handle, "productDefinitionTemplateNumber")[0] in _PRODUCTS:
        numbers, level_key = (
            _whole(handle, "discipline", "parameterCategory", "parameterNumber"),
            "typeOfFirstFixedSurface",
        )
    else:
        return None
    level_type, level = _whole(handle, level_key, "level")
    return Identity(edition, centre, numbers, level_type, 0 if level == eccodes.CODES_MISSING_LONG else level)


def _time_s(yyyymmdd: int, hhmm: int) -> float:
    day = datetime(yyyymmdd // 10_000, yyyymmdd // 100 % 100, yyyymmdd % 100, tzinfo=UTC)
    return (day + timedelta(hours=hhmm // 100, minutes=hhmm % 100)).timestamp()


def _stencil(handle: Any, latitudes_deg: Array, longitudes_deg: Array) -> Stencil:
    """A regular grid is laid out from its corners, since some files leave out the increments."""
    if eccodes.codes_get_string(handle, "gridType") == "regular_ll":
        columns, rows, westward, by_columns = _whole(handle, "Ni", "Nj", "iScansNegatively", "jPointsAreConsecutive")
        south, north, west, east = (
            eccodes.codes_get_double(handle, f"{angle}Of{end}GridPointInDegrees")
            for angle in ("latitude", "longitude")
            for end in ("First", "Last")
        )
        if columns * rows != _whole(handle, "numberOfDataPoints")[0] or min(columns, rows) < 2 or south == north:
            raise ValueError("the grid has no area")
        sign = -1 if westward else 1
        columns_deg = west + sign * np.linspace(0, sign * (east - west) % 360 or 360, columns)
        if not _whole(handle, "alternativeRowScanning")[0]:
            rows_deg = np.linspace(south, north, rows)
            return regular_stencil(rows_deg, columns_deg, bool(by_columns), latitudes_deg, longitudes_deg)
    grid_deg = (eccodes.codes_get_double_array(handle, key) for key in ("latitudes", "longitudes"))
    return scattered_stencil(next(grid_deg), next(grid_deg), latitudes_deg, longitudes_deg)


def _values(handle: Any, parameter: Parameter, stencil: Stencil) -> np.ndarray:
    """Return the values along the route: a direction as a complex unit vector, and a temperature in °C."""
    if not stencil.inside.any():
        return np.full(len(stencil.indices), np.nan, np.complex64)
    part = parameter.quantity.partition(".")[2]
    corners, (low, high) = eccodes.codes_get_values(handle)[stencil.indices], _RANGES[part]
    corners = np.where((corners >= low - 1e-3) & (corners <= high), np.maximum(corners, low), np.nan)
    if part == "direction":
        corners = np.exp(1j * np.radians(corners))
    elif part == "temperature":
        corners = np.where(corners > 150, corners - _ZERO_C_IN_K, corners)
    return np.asarray(parameter.factor * stencil.interpolated(corners), np.complex64)
