"""GRIB as it comes, and real files against the values that their makers' tools give."""

import bz2
import gzip
import random
from datetime import UTC, datetime

import eccodes
import numpy as np
import pytest
from pytest import approx

from benchmarks.forecasts import RUN, grib
from onboard.errors import InputError
from onboard.passage.grib_file import read_forecast
from onboard.passage.route import Route, Waypoint
from onboard.units import KNOT_M_S

SEA = grib({"height": 2.5, "period": 8, "direction": 270}, (0, 6))


def weather(folder, *files, at=(52.3, -20.4), hour=0):
    paths = [folder / f"{number}.grb" for number in range(len(files))]
    for path, data in zip(paths, files, strict=True):
        path.write_bytes(data)
    return read_forecast(paths, route_from(*at)).at(RUN.timestamp() + 3600 * hour, 0)


def route_from(latitude_deg, longitude_deg):
    return Route("", [Waypoint(latitude_deg, longitude_deg), Waypoint(latitude_deg + 0.1, longitude_deg)])


@pytest.mark.parametrize(
    "data",
    [gzip.compress(SEA), bz2.compress(SEA), b"Subject: your GRIB file\r\n\r\nGRIB follows\n" + SEA + b"\r\n-- \r\n"],
    ids=["gzip", "bzip2", "mail"],
)
def test_packed_and_mailed(tmp_path, data):
    assert weather(tmp_path, data).sea == approx((2.5, 8, 270))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (SEA[:-9], "cut short in field 6"),
        (SEA + b"GRIB\0", "cut short in field 7"),
        (gzip.compress(SEA)[:-20], "cut short"),
        (bz2.compress(SEA)[:-20], "cut short"),
        (SEA.replace(b"7777", b"7_77", 1), "damaged at field 1"),
        (b"", "not a GRIB file"),
        (gzip.compress(bytes(9_000_000)), "not a GRIB file"),
        (grib({"u": 1, "v": 1}, (0,)), "no waves"),
        (grib({"swell_height": 1}, (0,)), "only a part of the sea"),
    ],
    ids=range(9),
)
def test_bad_files_name_their_cause(tmp_path, data, cause):
    with pytest.raises(InputError, match=rf"0\.grb: .*{cause}"):
        weather(tmp_path, data)


def test_damage_never_raises_another_error(tmp_path):
    chance, sound = random.Random(1), grib({"height": lambda _, north, east: north / 20}, (0,))
    refused = 0
    for _ in range(60):
        data = bytearray(sound)
        data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            weather(tmp_path, bytes(data))
        except InputError:
            refused += 1
    assert 0 < refused < 60


@pytest.mark.parametrize(
    ("latitudes_deg", "longitudes_deg", "east_deg"),
    [((56, 48), (-5, 5), -0.4), ((48, 56), (175, 185), 180.4), ((56, 48), (0, 359), 359.6)],
)
def test_rows_either_way_and_across_the_seams(tmp_path, latitudes_deg, longitudes_deg, east_deg):
    def height_m(hour, north, east):
        return 3 + hour / 6 + (north - 52) / 4 + np.sin(np.radians(5 * east))

    data = grib({"height": height_m}, (0, 6), latitudes_deg, longitudes_deg)
    found = weather(tmp_path, data, at=(52.3, (east_deg + 180) % 360 - 180), hour=2)
    assert found.sea.height_m == approx(height_m(2, 52.3, east_deg), abs=0.002)


def test_directions_and_a_veering_wind_are_interpolated_as_such(tmp_path):
    fields = {"height": 1, "direction": lambda hour, *_: 20 if hour else 340}
    fields |= {"u": lambda hour, *_: 10 * bool(hour), "v": lambda hour, *_: 10 * (not hour), "u_aloft": 50}
    found = weather(tmp_path, grib(fields, (0, 6)), hour=3)
    assert (found.sea.from_deg + 1) % 360 == approx(1, abs=0.01)
    assert (found.wind_kn, found.wind_from_deg) == approx((10 / KNOT_M_S, 225))


def test_the_coast_does_not_dilute_the_sea(tmp_path):
    data = grib({"height": lambda _, north, east: np.where(east > -20.5, np.nan, 4)}, (0,))
    assert weather(tmp_path, data, at=(52, -20.6)).sea.height_m == approx(4)


def test_the_later_run_wins_where_it_has_values(tmp_path):
    old, new = grib({"height": 1}, (6, 12)), grib({"height": 3}, (0, 6), longitudes_deg=(-22, -20), dataTime=600)
    for files in ((old, new), (new, old)):
        assert weather(tmp_path, *files, hour=9).sea.height_m == 3
        assert weather(tmp_path, *files, hour=9, at=(52, -15)).sea.height_m == 1


def test_mean_periods_become_peak_periods_except_at_noaa(tmp_path):
    fields = {"height": 2, "mean_period": 10, "sea_height": 2, "sea_period": 4, "sea_direction": 0}
    for centre, wind_sea_s in ((7, 4), (78, 5)):
        found = weather(tmp_path, grib(fields, (0,), centre=centre))
        assert (found.sea.period_s, found.wind_sea.period_s) == approx((11.4, wind_sea_s))


def test_several_fields_in_one_message(tmp_path):
    first, second = grib({"height": 2}, (0,)), grib({"period": 9}, (0,))
    handle = eccodes.codes_new_from_message(second)
    body = first[16:-4] + second[eccodes.codes_get(handle, "offsetSection4") :]
    assert weather(tmp_path, first[:8] + (16 + len(body)).to_bytes(8) + body).sea[:2] == (2, 9)


def test_a_projected_grid_with_wind_along_its_rows(tmp_path):
    def message(number, value):
        handle = eccodes.codes_grib_new_from_samples("polar_stereographic_sfc_grib2")
        keys = {"Nx": 20, "Ny": 20, "DxInMetres": 30_000, "DyInMetres": 30_000, "LaDInDegrees": 60}
        keys |= {"latitudeOfFirstGridPointInDegrees": 58, "longitudeOfFirstGridPointInDegrees": 25}
        keys |= {"orientationOfTheGridInDegrees": 0, "jScansPositively": 1, "resolutionAndComponentFlags": 8}
        keys |= {"dataDate": 20260302, "dataTime": 0}
        keys |= dict(zip(("discipline", "parameterCategory", "parameterNumber"), number, strict=True))
        eccodes.codes_set_key_vals(handle, keys)
        eccodes.codes_set_values(handle, np.full(400, value))
        return eccodes.codes_get_message(handle)

    data = message((10, 0, 3), 2.0) + message((0, 2, 2), 0.0) + message((0, 2, 3), 10.0)
    found = weather(tmp_path, data, at=(59, 30))
    assert found.sea.height_m == approx(2) and found.wind_from_deg == approx(210, abs=1)
    assert np.isnan(weather(tmp_path, data, at=(57, 24)).sea.height_m)


@pytest.mark.parametrize(
    ("pattern", "time", "position", "sea", "wind_m_s"),
    [
        ("madagascar-*", "2016-03-03T00", (-30, 45), (2.26, 14.31, 223.75), np.hypot(4.58, 6.16)),
        ("atlantic-gale*", "2023-03-13T06", (50, -15), (6.9, np.nan, np.nan), np.hypot(8.888, 3.533)),
        ("pacific-*", "2017-10-16T06", (41, -170), (1.9, np.nan, np.nan), np.hypot(4.743, 3.972)),
        ("atlantic-gfs-*", "2023-08-23T19", (35, -70), (2.28, 7.52, 16.75), 10.56),
    ],
)
def test_real_files(real_records, pattern, time, position, sea, wind_m_s):
    forecast = read_forecast(list((real_records / "forecasts").glob(pattern)), route_from(*position))
    found = forecast.at(datetime.fromisoformat(time).replace(tzinfo=UTC).timestamp(), 0)
    assert found.sea == approx(sea, abs=0.01, nan_ok=True) and found.wind_kn * KNOT_M_S == approx(wind_m_s, abs=0.01)
