import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from onboard.criteria.amplitude import small_angle_gm
from onboard.criteria.check import check, check_at_kg
from onboard.criteria.required import required_gm
from onboard.criteria.rules import RULE_SETS
from onboard.files.vessel_file import load_vessel
from onboard.vessel.model import Vessel
from tests.ships import BARGE_KM_M, barge, barge_gz_m, booklet_file, criterion, ship, sized

EVERYTHING = {
    "windage": {"lateral_area_m2": 300, "lever_m": 5},
    "passengers": {"count": 200, "deck_area_m2": 150},
    "gear": {"offset_m": 4, "height_m": 7, "pull_t": 5},
    "propulsion": {"service_speed_kn": 11},
}


@settings(max_examples=15)
@given(
    st.sets(st.sampled_from(sorted(RULE_SETS)), min_size=1, max_size=4),
    st.floats(1.5, 4),
    st.sampled_from([ship, barge]),
)
def test_the_required_gm_is_where_the_check_turns(rules, draught_m, make):
    vessel = make(sized(36, 10, 5, draught_m, block_coefficient=1), rules={"apply": sorted(rules)}, **EVERYTHING)
    need = required_gm(vessel)
    assert bool(check(vessel, need.gm_m, requirement=need).failed) != need.attainable
    for share in (0.3, 0.7, 0.998):
        assert check(vessel, share * need.gm_m, requirement=need).failed


def test_it_names_the_criterion_that_governs():
    hull = sized(40, 10, 5, 3.4, block_coefficient=1)
    need = required_gm(barge(hull, rules={"apply": ["uscg-wind"]}, windage=EVERYTHING["windage"]))
    assert need.governed_by == "uscg-wind: GM against wind"
    need = required_gm(barge(hull, rules={"apply": ["uscg-wind"], "minimum_gm_m": 2}, windage=EVERYTHING["windage"]))
    assert (need.gm_m, need.governed_by) == (2, "her minimum GM")


def test_too_stiff_a_ship_fails_the_weather_criterion_again():
    rules = {"apply": ["korea-weather"], "flooding_angle_deg": 26, "service_area": "sheltered"}
    vessel = barge(rules=rules, windage={"lateral_area_m2": 100, "lever_m": 2.5})
    need = required_gm(vessel)
    band = need.too_stiff[0]
    assert need.gm_m < band.low_m
    for gm_m in (band.low_m - 0.01, band.low_m + 0.01):
        assert bool(check(vessel, gm_m, requirement=need).failed) == bool(need.fails_above(gm_m)) == (gm_m > band.low_m)


def test_no_gm_at_all_fails_even_with_no_minimum():
    assert check(ship(rules={"apply": [], "minimum_gm_m": 0}), 0.0).passed is False


def test_main_dimensions_alone_pass_no_criterion_on_the_curve():
    result = check(ship(kind="passenger", rules={"minimum_gm_m": 0.4}, windage=EVERYTHING["windage"]), 3.0)
    assert {each.name for each in result.criteria if each.passed} == {"Minimum GM", "Initial GM", "Freeboard amidships"}
    assert all(each.needs for each in result.unchecked)
    assert (result.passed, result.curve, result.required_gm_m) == (None, None, 0.4)


def test_a_gm_from_an_estimated_km_never_passes_but_can_fail():
    vessel = ship(rules={"apply": []})
    assert (check_at_kg(vessel, 2).passed, check_at_kg(vessel, 6).passed) == (None, False)
    assert check_at_kg(barge(rules={"apply": []}), 2).gm_m == pytest.approx(BARGE_KM_M - 2)


def test_the_booklet_gives_its_own_levers_and_fair_ones_between(tmp_path):
    curve = check(load_vessel(booklet_file(tmp_path)), 0.8).curve
    for heel_deg in range(0, 91, 5):
        assert curve.at(heel_deg) == pytest.approx(barge_gz_m(0.8, heel_deg), abs=0.02 if heel_deg % 10 else 1e-3)


def test_a_short_table_passes_nothing_beyond_its_end(tmp_path):
    result = check(load_vessel(booklet_file(tmp_path, (10, 20, 30))), 1.0)
    assert criterion(result, "Area to 30°").passed is True
    assert criterion(result, "Area to 40°").needs_text == "booklet.cross_curves out to 40°"


@pytest.mark.parametrize(
    ("bm_over_gm", "amplitude_deg", "period_ratio"),
    [(1, 20, 0.9839), (4, 10, 0.9794), (4, 20, 0.9220), (10, 15, 0.8931)],
)
def test_the_amplitude_correction_matches_the_wall_sided_integral(bm_over_gm, amplitude_deg, period_ratio, tmp_path):
    gm_m = 100 / 30 / bm_over_gm
    assert small_angle_gm(barge(), gm_m / period_ratio**2, amplitude_deg) == pytest.approx(gm_m, rel=2e-3)
    from_booklet = small_angle_gm(load_vessel(booklet_file(tmp_path)), gm_m / period_ratio**2, amplitude_deg)
    assert from_booklet == pytest.approx(gm_m, rel=0.015)


def test_there_is_no_amplitude_correction_without_a_curve():
    assert small_angle_gm(ship(), 0.5, 20) == 0.5


@given(st.floats(0.001, 5), st.floats(0, 90))
def test_the_amplitude_correction_is_always_a_positive_number(gm_m, amplitude_deg):
    assert 0 < small_angle_gm(LOW_SIDED, gm_m, amplitude_deg) < math.inf


LOW_SIDED = barge(sized(40, 10, 5, 4.5, block_coefficient=1))


def test_a_need_beyond_her_reach_is_given_as_it_is():
    hull = {"length_m": 38, "beam_m": 6.3, "depth_m": 2.9, "draught_m": 1.71, "displacement_t": 215.6}
    windage, rules = {"lateral_area_m2": 500, "lever_m": 6}, {"apply": ["uscg-wind"]}
    requirement = required_gm(Vessel(name="Tall", kind="cargo", hull=hull, windage=windage, rules=rules))
    by_the_rule_m = (0.055 + (38 / 1309) ** 2) * 500 * 6 / (215.6 * 1.19 / 6.3)
    assert requirement.gm_m == pytest.approx(by_the_rule_m, abs=2e-4)
    assert not requirement.attainable and requirement.governed_by.startswith("uscg-wind")
