"""The `passage` command, on made-up forecasts in real GRIB files."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from benchmarks.forecasts import grib
from tests.commands import json_lines
from tests.passage.parts import HOURS, SLIGHT, planned, run

GALE = {"height": 7.0, "period": 11, "direction": 200, "u": 5, "v": 20}


def test_a_calm_is_crossed_at_the_service_speed(tmp_path):
    plan = planned(tmp_path, SLIGHT | {"height": 0, "u": 0}, depart="2026-03-02T02:30+01:00")
    assert plan["passable"] is True and plan["distance_nm"] == approx(74.17, abs=0.05)  # 2° of the parallel of 52°
    assert plan["arrival"][:16] == "2026-03-02T08:55" and plan["fuel_t"] == approx(7.417 * 500 * 0.21e-3, rel=0.01)
    assert [point["time"][11:16] for point in plan["points"]][:3] == ["01:30", "02:00", "03:00"]
    assert [(each["time"][11:13], each["passable"]) for each in plan["departures"]] == [
        *((f"{hour:02d}", True) for hour in (3, 6, 9, 12, 15)),
        *((hour, None) for hour in ("18", "21", "00")),
    ]
    assert plan["reason"].startswith("She is within her limits if she leaves by 15:00 UTC on Monday 2.")


def test_the_speed_is_the_advisers(tmp_path):
    point = planned(tmp_path, {"height": 3, "period": 7, "direction": 90, "u": -25 * 1852 / 3600, "v": 0})["points"][0]
    sea = ("--wave-height", 3, "--wave-period", 7, "--wave-from", 90, "--wind", 25)
    (advice,) = json_lines("advise", "trawler", "--gm", 1, "--course", 90, *sea)
    course = next(each for each in advice["courses"] if each["course_deg"] == 90)
    assert point["speed_kn"] == (course["safe_speed_kn"] or course["speed_kn"]) < 9
    assert (point["wind_kn"], point["wind_from_deg"]) == approx((25, 90))


def test_he_is_told_when_to_leave_and_why(tmp_path):
    passing = grib(GALE | {"height": lambda hour, *_: 7 if hour == 18 else 0.5, "u": 0, "v": 3}, range(0, 43, 6))
    result = run(tmp_path, passing, options=("--gm", "1", "--output", tmp_path / "plan.html"))
    assert " ".join(result.stdout.split()).startswith(
        "Leave by 06:00 UTC on Monday 2, or wait until 21:00 UTC on Monday 2. After that the leg to Cape has a"
    )
    page = (tmp_path / "plan.html").read_text()
    assert page.count("<td class=") == 15 and page.count('class="chart"') == 4 and "http" not in page
    caught = planned(tmp_path, passing, depart="2026-03-02T15:00")
    assert caught["passable"] is False and caught["reason"].startswith("Do not leave yet: wait until 21:00 UTC on Mon")
    assert caught["reason"].endswith("If she waits, she must leave by 09:00 UTC on Tuesday 3.")
    assert "7.0 m beam sea" in caught["reason"] and "head to sea" in caught["details"][1]


@pytest.mark.parametrize(("east_m_s", "north_m_s", "ground_kn"), [(1, 0, 11.94), (-1, 0, 8.06), (0, 3, 8.12)])
def test_current(tmp_path, east_m_s, north_m_s, ground_kn):
    plan = planned(tmp_path, SLIGHT | {"height": 0, "u": 0, "current_u": east_m_s, "current_v": north_m_s})
    assert plan["departures"][0]["hours"] == approx(plan["distance_nm"] / ground_kn, rel=0.002)


def test_a_swell_is_not_hidden_by_the_wind_sea(tmp_path):
    total = {"height": 4.5, "period": 14, "direction": 90, "u": 0, "v": 0}
    parts = {"sea_height": 2.5, "sea_period": 5.5, "sea_direction": 0}
    parts |= {"swell_height": 3.7, "swell_period": 14, "swell_direction": 90}
    assert planned(tmp_path, total)["passable"] is True
    crossed = planned(tmp_path, total | parts)
    assert crossed["passable"] is False and crossed["points"][0]["wave_period_s"] == 14


@pytest.mark.parametrize(
    ("forecast", "words"),
    [
        (grib(SLIGHT, HOURS, longitudes_deg=(-24, -19)), "outside the forecast's area"),
        (grib(SLIGHT | {"height": lambda _, __, east: np.where(east == -19, np.nan, 0.5)}, HOURS), "land or ice"),
        (grib(SLIGHT, (0, 3)), "The forecast ends at 2026-03-02 03:00"),
        (grib(SLIGHT, (0, 3, 21, 24)), "no waves for 04:00"),
        (grib(SLIGHT, (3, 6, 9, 12)), "no waves for 00:00"),
    ],
    ids=["area", "land", "end", "hole", "start"],
)
def test_missing_is_never_calm(tmp_path, forecast, words):
    plan = planned(tmp_path, forecast)
    assert plan["passable"] is None and plan["arrival"] is None and plan["fuel_t"] is None
    assert words in plan["reason"] and {point["wave_height_m"] for point in plan["points"]} == {0.5, None}


def test_a_harbour_outside_the_grid_is_said_before_the_time_to_leave(tmp_path):
    plan = planned(tmp_path, grib(SLIGHT, HOURS, longitudes_deg=(-19.9, -9.9)))
    assert plan["passable"] is None and plan["arrival"]
    assert plan["reason"].startswith("4 miles are outside") and "leaves by 15:00" in plan["reason"]


def test_a_gale_beyond_a_gap_still_fails(tmp_path):
    assert planned(tmp_path, grib(GALE, HOURS, longitudes_deg=(-19, -10)))["passable"] is False


def test_height_alone_is_no_kinder_than_any_direction(tmp_path):
    short = {"route": ((52, -20), (52, -19.9)), "depart": "2026-03-02T21:00"}
    alone = planned(tmp_path, {"height": 2.2, "u": 0, "v": 0}, **short)
    assert "no wave direction" in " ".join(alone["notes"]) and alone["points"][0]["wave_from_deg"] is None
    for from_deg in (90, 180, 270):
        known = planned(tmp_path, {"height": 2.2, "period": 7.4, "direction": from_deg, "u": 0, "v": 0}, **short)
        assert alone["passable"] is False or alone["points"][0]["speed_kn"] <= known["points"][0]["speed_kn"]


def test_ice_gathers_until_the_loading_fails(tmp_path):
    frost = SLIGHT | {"u": -20, "air_k": 263.15, "water_k": 275.15}
    points = planned(tmp_path, frost, options=("--condition", "On the grounds"))["points"]
    assert points[0]["icing_cm_h"] == approx(4.85, abs=0.02) and points[0]["hazards"] == ["icing"]
    assert "stability" in points[-1]["hazards"] and points[-1]["gm_m"] < points[0]["gm_m"] - 0.1


def test_fuel_is_burnt_from_the_tanks(tmp_path):
    far = {"route": ((52, -23), (52, -11)), "options": ("--condition", "Poor arrival"), "depart": "2026-03-02T01:00"}
    plan = planned(tmp_path, grib(SLIGHT, (0, 2)), **far)
    assert plan["passable"] is False and "fuel" in plan["points"][-1]["hazards"]
    assert "2.3 t of fuel runs out" in plan["details"][-1]
    full = planned(tmp_path, SLIGHT, options=("--condition", "Leaving port"))["points"]
    assert full[-1]["gm_m"] < full[0]["gm_m"]  # the tanks go slack


def test_too_little_gm_fails_in_a_calm(tmp_path):
    plan = planned(tmp_path, SLIGHT, options=("--gm", "0.2"))
    assert plan["passable"] is False and "too little stability" in plan["reason"]


def test_names_stay_text(tmp_path):
    route = '<gpx><rte><name>&lt;b&gt;{x}</name><rtept lat="52" lon="-20"/><rtept lat="52" lon="-19.9"/></rte></gpx>'
    run(tmp_path, SLIGHT, route=route, options=("--gm", "1", "--output", tmp_path / "plan.html"))
    assert "<h1>&lt;b&gt;{x}</h1>" in (tmp_path / "plan.html").read_text()


def test_without_the_extra_it_says_how_to_install_it():
    hidden = "import sys; sys.modules['eccodes'] = None; from onboard.cli.main import main; main()"
    words = ["passage", "trawler", "--route", "a.gpx", "--forecast", "a.grb", "--gm", "1"]
    result = subprocess.run([sys.executable, "-c", hidden, *words], capture_output=True, text=True)
    assert result.returncode == 2 and "rollwatch[forecast]" in result.stderr
