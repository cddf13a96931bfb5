"""Made-up forecasts and routes as real GRIB and GPX files, for the benchmark and the tests."""

from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from typing import Any

import eccodes
import numpy as np

from onboard.units import Array

RUN = datetime(2026, 3, 2, tzinfo=UTC)  # a Monday
# GRIB 2's discipline, category and number, then the type of level and the level.
PARAMETERS = {
    "height": (10, 0, 3, 1, 1),
    "period": (10, 0, 11, 1, 1),
    "direction": (10, 0, 10, 1, 1),
    "mean_period": (10, 0, 15, 1, 1),
    "sea_height": (10, 0, 5, 1, 1),
    "sea_period": (10, 0, 6, 1, 1),
    "sea_direction": (10, 0, 4, 1, 1),
    "swell_height": (10, 0, 8, 241, 1),
    "swell_period": (10, 0, 9, 241, 1),
    "swell_direction": (10, 0, 7, 241, 1),
    "u": (0, 2, 2, 103, 10),
    "v": (0, 2, 3, 103, 10),
    "u_aloft": (0, 2, 2, 100, 50_000),
    "air_k": (0, 0, 0, 103, 2),
    "water_k": (10, 3, 0, 1, 0),
    "current_u": (10, 1, 2, 1, 0),
    "current_v": (10, 1, 3, 1, 0),
}
Field = float | Callable[[float, Array, Array], Array | float]  # of the hour, latitude and longitude; NaN is land


def grib(
    fields: Mapping[str, Field],
    hours: Iterable[int],
    latitudes_deg: tuple[float, float] = (56, 48),
    longitudes_deg: tuple[float, float] = (-24, -10),
    step_deg: float = 1.0,
    **keys: Any,
) -> bytes:
    """Return a GRIB 2 file on a regular grid. `keys` are set in every message."""
    rows, columns = (
        np.linspace(first, last, round(abs(last - first) / step_deg) + 1)
        for first, last in (latitudes_deg, longitudes_deg)
    )
    longitude, latitude = np.meshgrid(columns, rows)
    grid = {
        "centre": 7,
        "Ni": len(columns),
        "Nj": len(rows),
        "jScansPositively": int(rows[-1] > rows[0]),
        "latitudeOfFirstGridPointInDegrees": rows[0],
        "latitudeOfLastGridPointInDegrees": rows[-1],
        "longitudeOfFirstGridPointInDegrees": columns[0] % 360,
        "longitudeOfLastGridPointInDegrees": columns[-1] % 360,
        "iDirectionIncrementInDegrees": step_deg,
        "jDirectionIncrementInDegrees": step_deg,
        "dataDate": int(f"{RUN:%Y%m%d}"),
        "dataTime": 0,
        "bitsPerValue": 16,
        "bitmapPresent": 1,
    }
    names = ("discipline", "parameterCategory", "parameterNumber", "typeOfFirstFixedSurface")
    handle, messages = eccodes.codes_grib_new_from_samples("regular_ll_sfc_grib2"), []
    eccodes.codes_set_key_vals(handle, grid | keys)
    for name, field in fields.items():
        *numbers, level = PARAMETERS[name]
        levels = {"scaleFactorOfFirstFixedSurface": 0, "scaledValueOfFirstFixedSurface": level}
        for key, value in (*zip(names, numbers, strict=True), *levels.items()):
            eccodes.codes_set(handle, key, value)
        for hour in hours:
            values = np.broadcast_to(field(hour, latitude, longitude) if callable(field) else field, latitude.shape)
            eccodes.codes_set(handle, "forecastTime", hour)
            eccodes.codes_set(handle, "bitsPerValue", 16)
            eccodes.codes_set_values(handle, np.nan_to_num(values.astype(float), nan=9999).ravel())
            messages.append(eccodes.codes_get_message(handle))
    eccodes.codes_release(handle)
    return b"".join(messages)


def gpx(*points: tuple[float, float], names: Iterable[str] = ()) -> str:
    """Return a route through these latitudes and longitudes."""
    labels = [*names, *[""] * len(points)]
    rows = (
        f'<rtept lat="{latitude}" lon="{longitude}"><name>{name}</name></rtept>'
        for (latitude, longitude), name in zip(points, labels, strict=False)
    )
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1"><rte><name>Home</name>{"".join(rows)}</rte></gpx>'
