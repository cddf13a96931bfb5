"""Routes as plotters export them."""

import io
import zipfile

import numpy as np
import pytest
from pytest import approx

from benchmarks.forecasts import gpx
from onboard.errors import InputError
from onboard.passage.route_file import read_route

RTZ = """<route xmlns="urn:odd"><routeInfo routeName="Øst"/><waypoints>
<defaultWaypoint><leg geometryType="Orthodrome"/></defaultWaypoint>
<waypoint name="A"><position lat="50" lon="-50"/></waypoint>
<waypoint name="B"><position lat="50" lon="-10"/>{leg}</waypoint></waypoints></route>"""


def read(folder, data):
    (folder / "route").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_route(folder / "route")


def zipped(**members):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(f"{name}.rtz", text)
    return packed.getvalue()


def test_great_circles_and_rhumb_lines(tmp_path):
    circle = read(tmp_path, zipped(one=RTZ.format(leg="")))
    rhumb = read(tmp_path, RTZ.format(leg='<leg geometryType="Loxodrome"/>').encode("utf-16"))
    vertex_deg = np.degrees(np.arctan(np.tan(np.radians(50)) / np.cos(np.radians(20))))
    assert circle.positions_deg(np.array([circle.length_nm / 2]))[0] == approx(vertex_deg, abs=0.01)
    assert (rhumb.name, rhumb.length_nm) == ("Øst", approx(40 * 71_696 / 1852, abs=0.1))  # 71,696 m a degree at 50°
    assert rhumb.course(700, 1) == (approx(90), rhumb.length_nm) and circle.length_nm < rhumb.length_nm - 15


def test_the_short_way_over_the_date_line(tmp_path):
    route = read(tmp_path, gpx((0, 179.5), (0, 179.5), (0, -179.5)))
    assert route.length_nm == approx(60.1, abs=0.02) and route.positions_deg(np.array([45.0]))[1] == approx(
        -179.75, 1e-4
    )


def test_a_track_is_thinned_to_its_turns(tmp_path):
    corner = [(min(step, 500) / 1000 + step % 2 * 1e-4, max(step - 500, 0) / 1000) for step in range(1001)]
    route = read(tmp_path, gpx(*corner).replace("rtept", "trkpt").replace("rte>", "trk>"))
    assert len(route.waypoints) == 3 and route.length_nm == approx(59.9, abs=0.1)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gpx((50, 0), (95, 0), names="AB"), r"Point 2 \(B\) has the latitude '95'"),
        (gpx((50, "nan"), (51, 0)), "Point 1 has the longitude 'nan'"),
        (gpx((50, 0), (50, 0)), "two or more points"),
        (gpx((50, 0), (51, 0))[:-30], "cut short at line 1"),
        ("<gpx>" + 2 * gpx((50, 0), (51, 0)) + "</gpx>", "several routes"),
        (zipped(one="", other=""), "several routes"),
        (zipped(one=RTZ)[:-40], "zip is damaged"),
        ("lat,lon\n50,0", "not a GPX or RTZ"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><gpx/>', "not a GPX or RTZ"),
    ],
    ids=range(9),
)
def test_bad_routes_name_their_cause(tmp_path, data, cause):
    with pytest.raises(InputError, match=f"route: .*{cause}"):
        read(tmp_path, data)


def test_real_routes(real_records):
    for name, points, miles in (("beaufort-st-marys.gpx", 7, 344.4), ("atlantic.rtz", 12, 1854.8)):
        route = read_route(real_records / "forecasts" / name)
        assert (len(route.waypoints), route.length_nm) == (points, approx(miles, abs=0.2))
