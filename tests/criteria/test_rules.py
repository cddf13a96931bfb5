"""Each rule set against published examples and closed forms."""

import math

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from onboard.criteria.buoyancy import Buoyancy, metacentre_m
from onboard.criteria.case import Case
from onboard.criteria.check import check, check_at_kg
from onboard.criteria.rules import applied_rules, imo_fishing, imo_weather, korea_fishing
from onboard.vessel.loading import at_loading
from tests.ships import BARGE, BARGE_KM_M, barge, barge_gz_m, criterion, ship, sized

WINDAGE = {"lateral_area_m2": 400, "lever_m": 6}


def area(gm_m, from_deg, to_deg):
    return math.radians(
        quad(lambda heel_deg: barge_gz_m(gm_m, abs(heel_deg)) * math.copysign(1, heel_deg), from_deg, to_deg)[0]
    )


def only(rule, **more):
    return {"apply": [rule], **more}


@pytest.mark.parametrize(
    ("waters", "area_m2", "lever_m", "expected"),
    [
        ("limited-coastal", 150.21, 3.015, (0.0375, 0.0563, 21.44)),
        ("coastal", 150.21, 3.015, (0.060, 0.090, 23.95)),
        ("coastal", 167.39, 3.262, (0.0724, 0.1086, 23.95)),
    ],
)
def test_kohs_worked_example_needs_no_curve(waters, area_m2, lever_m, expected):
    vessel = ship(
        sized(38, 6, 3, 1.84, displacement_t=206.6, bilge_keel_area_m2=5),
        windage={"lateral_area_m2": area_m2, "lever_m": lever_m},
        rules=only("korea-weather", service_area=waters),
    )
    result = check_at_kg(vessel, 2.5, period_s=6.5)
    weather = result.weather["korea-weather"]
    assert (weather.steady_lever_m, weather.gust_lever_m, weather.roll_angle_deg) == pytest.approx(expected, rel=2e-3)
    assert weather.area_a is None
    assert result.passed is None


def test_the_imo_roll_angle_and_wind_lever():
    vessel = ship(sized(30, 7.5, 4, 2.5, block_coefficient=0.55, bilge_keel_area_m2=4.5))
    assert imo_weather.roll_angle_deg(Case.at(vessel, Buoyancy(3.7, 0, 20, None), 0.7)) == pytest.approx(
        21.78, abs=0.01
    )
    vessel = ship(sized(30, 7.5, 4, 2.5, displacement_t=320), windage={"lateral_area_m2": 110, "lever_m": 3.6})
    assert check(vessel, 0.7).weather["imo-weather"].steady_lever_m == pytest.approx(0.0636, abs=1e-4)


def test_a_fishing_vessel_of_middle_size_meets_a_lighter_wind():
    hull, windage = sized(30, 7.5, 4, 2.5, displacement_t=320), {"lateral_area_m2": 110, "lever_m": 3.25}
    assert imo_weather.wind_pressure_pa(ship(hull, "fishing", windage=windage)) == 386


@pytest.mark.parametrize(("rule", "end_deg"), [("imo-weather", 50), ("korea-weather", 58)])
def test_the_weather_areas_match_quadrature_of_the_closed_form(rule, end_deg):
    weather = check(barge(windage=WINDAGE, rules=only(rule, flooding_angle_deg=58)), 1.5).weather[rule]
    steady_deg, gust_deg = (
        brentq(lambda heel, lever=lever: barge_gz_m(1.5, heel) - lever, 0, 30)
        for lever in (weather.steady_lever_m, weather.gust_lever_m)
    )
    start_deg = steady_deg - weather.roll_angle_deg
    area_a = weather.gust_lever_m * math.radians(gust_deg - start_deg) - area(1.5, start_deg, gust_deg)
    area_b = area(1.5, gust_deg, end_deg) - weather.gust_lever_m * math.radians(end_deg - gust_deg)
    assert (weather.area_a, weather.area_b) == pytest.approx((area_a, area_b), rel=2e-3)


def test_area_b_ends_at_the_second_crossing():
    weather = check(barge(windage=WINDAGE, rules=only("korea-weather")), 0.5).weather["korea-weather"]
    second_deg = brentq(lambda heel: barge_gz_m(0.5, heel) - weather.gust_lever_m, 35, 90)
    assert weather.end_deg == pytest.approx(second_deg, abs=0.02)


def test_a_wind_that_lays_her_over_fails():
    result = check(barge(windage={"lateral_area_m2": 5000, "lever_m": 20}), 0.5)
    assert [each.passed for each in result.criteria if each.rule == "imo-weather"] == [False, False]
    assert result.weather["imo-weather"].index == 0


def test_the_general_criteria_match_the_closed_form():
    result = check(barge(), 0.5)
    peak_deg = max((tenth / 10 for tenth in range(900)), key=lambda heel: barge_gz_m(0.5, heel))
    expected = {
        "Area to 30°": area(0.5, 0, 30),
        "Area to 40°": area(0.5, 0, 40),
        "Area from 30° to 40°": area(0.5, 30, 40),
        "GZ at 30° or more": barge_gz_m(0.5, peak_deg),
        "Heel of greatest GZ": peak_deg,
    }
    assert {name: criterion(result, name).actual for name in expected} == pytest.approx(expected, rel=3e-3)


def test_nothing_counts_beyond_the_flooding_angle():
    result = check(barge(rules={"flooding_angle_deg": 34.5}), 0.5)
    assert criterion(result, "Area to 40°").actual == pytest.approx(area(0.5, 0, 34.5), rel=3e-3)
    result = check(barge(rules={"flooding_angle_deg": 28}), 2.0)
    assert [each.name for each in result.failed] == ["Area from 30° to 40°", "GZ at 30° or more"]
    assert not result.requirement.attainable


def test_a_wide_hull_may_peak_early_if_her_flag_allows():
    hull = sized(40, 12, 3, 1.8, block_coefficient=1)
    assert [each.name for each in check(barge(hull), 5).failed] == ["Heel of greatest GZ"]
    assert not check(barge(hull, rules={"early_peak_allowed": True}), 5).failed


def test_crowding_and_turning():
    passengers = {"count": 400, "deck_area_m2": 400}
    result = check(barge(kind="passenger", passengers=passengers, propulsion={"service_speed_kn": 12}), 1.0)
    levers_m = {
        "Heel from crowding": 30 * 3.75 / 1025,  # 30 t fill a quarter of the deck, so move by 3/8 of the beam
        "Heel in a turn": 0.0204 * 6.173**2 * (BARGE_KM_M - 1 - 1.25) / 40,
    }
    for name, lever_m in levers_m.items():
        heel_deg = criterion(result, name).actual
        assert barge_gz_m(1.0, heel_deg) == pytest.approx(lever_m * math.cos(math.radians(heel_deg)), rel=2e-3)


@pytest.mark.parametrize(
    ("beam_m", "depth_m", "freeboard_m", "material", "least_m"),
    [(6, 2.5, 0.5, "steel", 0.492), (6, 2.5, 0.5, "wood", 0.438), (4, 2, 0.7, "frp", 0.145), (4, 3, 1, "steel", 0.145)],
)
def test_the_korean_formula_for_fishing_boats(beam_m, depth_m, freeboard_m, material, least_m):
    hull = sized(20, beam_m, depth_m, depth_m - freeboard_m, block_coefficient=0.6, material=material)
    vessel = ship(hull, "fishing", rules=only("korea-fishing", minimum_gm_m=0.1))
    assert check(vessel, least_m + 0.002).passed is True
    assert check(vessel, least_m - 0.002).passed is False
    assert check(vessel, 1).required_gm_m == pytest.approx(least_m, abs=1e-3)


@pytest.mark.parametrize("hull", [sized(20, 6, 2.5, 2.3), sized(45, 9, 4, 3)])
def test_outside_the_korean_formula_she_never_passes(hull):
    result = check(ship({**hull, "block_coefficient": 0.6}, "fishing", rules=only("korea-fishing")), 2.0)
    assert criterion(result, korea_fishing.NAME).passed is None
    assert any("outside the rule" in note for note in result.notes)


@pytest.mark.parametrize("rule", ["korea-fishing", "imo-fishing"])
def test_overloading_past_a_formulas_range_never_lowers_the_required_gm(rule):
    vessel = ship(sized(20, 6, 3, 2.4, block_coefficient=0.6), "fishing", rules=only(rule))
    required_m = [
        check(at_loading(vessel, draught_m=draught_m), 1).required_gm_m for draught_m in (2.4, 2.69, 2.8, 2.95)
    ]
    assert required_m == sorted(required_m)


def test_the_imo_formula_for_small_boats_serves_only_without_a_curve():
    hull = sized(20, 6, 3, 2.4, block_coefficient=1, superstructure_length_m=6)
    assert check(ship(hull, "fishing"), 1).required_gm_m == pytest.approx(0.633, abs=1e-3)
    assert imo_fishing.SMALL_BOAT not in [each.name for each in check(barge(hull, "fishing"), 1).criteria]


def test_the_coast_guards_wind_and_passenger_gm():
    hull = sized(30, 7.5, 2.5 + 7.5 * math.tan(math.radians(11)), 2.5, displacement_t=320)
    vessel = ship(hull, windage={"lateral_area_m2": 110, "lever_m": 3.6}, rules=only("uscg-wind"))
    assert check(vessel, 1).required_gm_m == pytest.approx(0.353, abs=1e-3)
    vessel = ship(hull, passengers={"count": 200, "deck_width_m": 6}, rules=only("uscg-passenger"))
    assert check(vessel, 1).required_gm_m == pytest.approx(200 * 185 / 2204.6 / 320 * 2 / 3 * 1.5 / 0.24933, abs=1e-3)


def test_the_korean_passenger_rule_with_and_without_a_curve():
    tables = {
        "windage": WINDAGE,
        "passengers": {"count": 300, "deck_area_m2": 100, "deck_width_m": 8},
        "rules": only("korea-passenger", service_area="sheltered"),
    }
    lever_m = (1.71 * 400 * 6 + 0.214 * (7 - 3) * 300 * 8) / (100 * 1025)
    slope = 0.8 * math.tan(math.radians(20))
    assert check(ship(**tables), 1).required_gm_m == pytest.approx(lever_m / slope, abs=1e-3)
    with_curve = criterion(check(barge(**tables), 1), "GZ against wind and crowding")
    expected = (barge_gz_m(1, math.degrees(math.atan(slope))), lever_m)
    assert (with_curve.actual, with_curve.required) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("make", "gz_m"), [(ship, 0.8 * math.sin(math.radians(10))), (barge, barge_gz_m(0.8, 10))])
def test_the_gear_rule_passes_up_to_the_pull_of_its_formula(make, gz_m):
    def passes(pull_t):
        return check(make(gear={"offset_m": 3, "height_m": 6.5, "pull_t": pull_t}, rules=only("gear-heel")), 0.8).passed

    assert (passes(0.999 * gz_m * 1025 / 5), passes(1.001 * gz_m * 1025 / 5)) == (True, False)


@pytest.mark.parametrize(
    ("kind", "length_m", "expected"),
    [
        ("cargo", 40, ("imo-general", "imo-weather")),
        ("passenger", 40, ("imo-general", "imo-weather", "imo-passenger")),
        ("fishing", 40, ("imo-fishing", "imo-weather")),
        ("fishing", 15, ("imo-fishing",)),
    ],
)
def test_the_default_rules_go_by_kind_and_size(kind, length_m, expected):
    assert applied_rules(ship(sized(length_m, 6, 3, 2, block_coefficient=0.6), kind)) == expected


def test_the_estimated_km_of_a_box_is_near_the_true_one():
    assert metacentre_m(ship(BARGE)) == pytest.approx(BARGE_KM_M, rel=0.02)
