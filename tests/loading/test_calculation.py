import csv
import math

import pytest

from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.interval import Interval
from onboard.loading.calculation import calculate
from onboard.loading.changes import AddWeight
from onboard.loading.contents import Contents, Loading, masses_t, with_typed_amount
from onboard.loading.margins import best_action, ice_room_kg_m2, room_t
from onboard.loading.weights import MeasuredGm
from tests.ships import BARGE_KM_M, DECK, FUEL, HOLD, barge_gz_m, vessel_file

HALF = Loading("Half")
HALF_KG_M = (965 * 3.5 + 60 * 1.125) / 1025
HALF_GM_M = BARGE_KM_M - HALF_KG_M - 0.8 * 180 / 1025


def half(**amounts):
    return HALF.with_amounts(amounts)


@pytest.mark.parametrize("lines", [False, True])
def test_a_box_follows_the_closed_forms(barge, lines):
    result = calculate(barge(lines=lines), HALF)
    assert (result.vessel.displacement_t, result.vessel.hull.draught_m) == pytest.approx((1025, 2.5))
    assert (result.kg_m, result.afloat.free_surface_m) == pytest.approx((HALF_KG_M, 144 / 1025))
    assert (result.gm_m.low, result.gm_m.high) == pytest.approx((HALF_GM_M, HALF_GM_M), abs=1e-4)
    assert result.check.curve.at(30) == pytest.approx(barge_gz_m(HALF_GM_M, 30), abs=1e-3)
    assert (result.passed, result.list_deg) == (True, 0)


def test_a_box_trims_and_lists_by_the_closed_forms(barge):
    result = calculate(barge(lines=True, tank=[FUEL | {"lcg_m": 5, "tcg_m": -1}]), HALF)
    gml_m = 1.25 + 40**2 / 30 - HALF_KG_M
    assert result.afloat.trim_m == pytest.approx(40 * (60 * 15 / 1025) / gml_m)
    slope = math.tan(math.radians(-result.list_deg))
    assert slope * (HALF_GM_M + 100 / 60 * slope**2) == pytest.approx(60 / 1025, rel=2e-3)


def test_lcg_is_from_the_origin_of_lines_that_overhang_the_aft_perpendicular(barge, tmp_path):
    barge(lines=True)
    (tmp_path / "lines.csv").write_text("x_m,z_m,half_beam_m\n-2,0,5\n-2,5,5\n38,0,5\n38,5,5\n")
    assert calculate(load_vessel(str(tmp_path / "ship.toml")), HALF).afloat.trim_m < -1


def test_a_weight_with_no_lcg_leaves_the_trim_unknown(barge):
    vessel = barge(lines=True, space=[{"name": "Deck", "vcg_m": 6}])
    assert calculate(vessel, HALF).afloat.trim_m == pytest.approx(0, abs=1e-9)
    assert calculate(vessel, half(Deck="1 t")).afloat.trim_m is None


@pytest.mark.parametrize("number", "23")
def test_a_real_booklet_is_reproduced(real_records, number):
    with (real_records / "sofia" / "printed.csv").open() as file:
        (printed,) = [row for row in csv.DictReader(file) if row["condition"] == number]
    vessel = load_vessel(str(real_records / "sofia" / f"condition-{number}.toml"))
    result = calculate(vessel, Loading(vessel.conditions[0].name))
    assert result.gm_m.value == pytest.approx(float(printed["gm_m"]), abs=0.02)
    assert result.afloat.trim_m == pytest.approx(float(printed["trim_m"]), abs=0.05)
    for heel in (10, 20, 30, 40):
        assert result.check.curve.at(heel) == pytest.approx(float(printed[f"gz_{heel}_m"]), abs=0.05)


@pytest.mark.parametrize(
    ("kind", "amount", "moment_tm"),
    [("actual", "97%", 144), ("actual", "98%", 0), ("actual", "0", 0), ("maximum", "100%", 144), ("maximum", "0", 0)],
)
def test_free_surface_counts_until_a_tank_is_pressed_up(barge, kind, amount, moment_tm):
    result = calculate(barge(tank=[FUEL | {"free_surface": kind}]), half(Fuel=amount))
    assert result.afloat.totals.free_surface_tm == pytest.approx(moment_tm)


def test_amounts_are_read_in_every_unit(barge):
    vessel = barge(space=[DECK | {"each_kg": 75}])
    for amount in ("25%", "30 t", "30000kg", "37,5 m3", "37.5 m³", "37500 L", "0,625 m", "62.5 cm"):
        assert masses_t(vessel, None, Contents({"fuel": amount})) == {"Fuel": pytest.approx(30)}, amount
    assert masses_t(vessel, None, Contents({"Deck": "96", "Fuel": "101%"})) == pytest.approx({"Deck": 7.2, "Fuel": 120})


@pytest.mark.parametrize(
    ("name", "amount", "words"),
    [
        ("Fuel", "102%", "Fuel would be overfilled"),
        ("Fuel", "2.6 m", "Fuel would be overfilled"),
        ("Fuel", "-3 t", "Fuel: an amount cannot be negative"),
        ("Fuel", "90", "Fuel: 90 has no unit"),
        ("Fuel", "1,250 l", "Fuel: '1,250' is ambiguous"),
        ("Fuel", "nan t", "Fuel: 'nan t' is not an amount"),
        ("Deck", "50%", "cannot turn % into tonnes for Deck"),
        ("Feul", "5 t", "no tank or space 'Feul'. Choose from 'Fuel'"),
    ],
)
def test_a_bad_amount_is_refused_by_name(barge, name, amount, words):
    with pytest.raises(InputError, match=words):
        barge(condition=[{"name": "Bad", "contents": {name: amount}}])


def test_a_typed_sign_changes_the_amount_and_a_bare_number_is_tonnes_or_a_count(barge):
    vessel, loading = barge(space=[HOLD, DECK | {"each_kg": 100}]), HALF
    for name, typed in (("Hold", "+6"), ("Hold", "+6"), ("Fuel", "-10%"), ("Deck", "20"), ("Deck", "-5")):
        loading = with_typed_amount(vessel, loading, name, typed)
    assert loading.contents.amounts == {"Hold": "12 t", "Fuel": "48 t", "Deck": "15"}
    with pytest.raises(InputError, match="Hold holds only 12 t"):
        with_typed_amount(vessel, loading, "Hold", "-13")


def test_a_condition_may_give_its_kg(barge):
    vessel = barge(condition=[{"name": "Printed", "displacement_t": 1025, "kg_m": 3.6}])
    assert vessel.conditions[0].expected_gm_m == pytest.approx(BARGE_KM_M - 3.6, abs=1e-4)
    assert calculate(vessel, Loading("Printed")).kg_m == pytest.approx(3.6)


def test_a_known_gm_stands_in_for_the_lightship(barge):
    known = {"name": "Inclined", "draught_m": 2.5, "expected_gm_m": HALF_GM_M, "contents": {"Fuel": "50%"}}
    other = {"name": "Other", "contents": {"Fuel": "100%", "Hold": "50 t"}}
    by_lightship, by_gm = barge(condition=[other]), barge(lightship=None, condition=[known, other])
    expected, found = (calculate(each, Loading("Other")) for each in (by_lightship, by_gm))
    assert (found.gm_m.value, found.vessel.hull.draught_m) == pytest.approx(
        (expected.gm_m.value, expected.vessel.hull.draught_m), abs=1e-3
    )


def test_with_no_booklet_the_error_grows_with_the_change_and_holds_the_truth(barge, tmp_path):
    truth = barge()
    known = {"name": "Half", "draught_m": 2.5, "expected_gm_m": HALF_GM_M, "gm_error_m": 0.05}
    rough = load_vessel(vessel_file(tmp_path, space=[DECK | {"vcg_m": 8.6}], condition=[known]))
    widths_m = []
    for mass_t in (0, 20, 60):
        gm_m = calculate(rough, half(Deck=f"{mass_t} t")).gm_m
        assert gm_m.low < calculate(truth, half(Deck=f"{mass_t} t")).gm_m.value < gm_m.high
        widths_m.append(gm_m.value - gm_m.low)
    assert widths_m[0] == pytest.approx(0.05)
    assert widths_m[0] < widths_m[1] < widths_m[2]


def test_a_lightship_with_an_estimated_km_passes_nothing(tmp_path):
    tables = {"lightship": {"mass_t": 1025, "vcg_m": 3}, "rules": {"apply": []}, "condition": [{"name": "Light"}]}
    result = calculate(load_vessel(vessel_file(tmp_path, **tables)), Loading("Light"))
    assert (result.passed, result.check.km_estimated) == (None, True)


def test_a_lower_measured_gm_is_believed_and_a_higher_one_is_not(barge):
    vessel, tried = barge(), half(Deck="10 t")
    change_m = calculate(vessel, tried).gm_m.value - HALF_GM_M
    for measured_m, start_m in ((0.7, 0.7), (2.0, HALF_GM_M)):
        measured = MeasuredGm(HALF, Interval(measured_m, measured_m - 0.1, measured_m + 0.1))
        assert calculate(vessel, tried, measured).gm_m.value == pytest.approx(start_m + change_m, abs=0.005)


def test_later_changes_move_the_draught_from_the_one_that_was_read(barge):
    read = Loading("Half", 2.7, *[half(Hold="41 t").contents] * 2)
    assert calculate(barge(), read).vessel.hull.draught_m == pytest.approx(2.7)
    assert calculate(barge(), read.with_amounts({"Hold": "82 t"})).vessel.hull.draught_m == pytest.approx(2.8)


@pytest.mark.parametrize("lines", [False, True])
def test_room_ends_where_a_space_is_full_or_she_fails(barge, lines):
    vessel = barge(lines=lines)
    room = room_t(vessel, half(Hold="10 t"))
    assert room["Hold"] == pytest.approx(150)
    fails = [bool(calculate(vessel, half(Hold="10 t", Deck=f"{k * room['Deck']} t")).check.failed) for k in (1, 1.02)]
    assert fails == [False, True]
    assert room_t(vessel, half(Deck="150 t")) == {"Hold": 0, "Deck": 0}


def test_she_can_carry_the_ice_that_is_given_and_no_more(barge):
    vessel = barge(windage={"lateral_area_m2": 200, "lever_m": 4})
    ice = ice_room_kg_m2(vessel, HALF)
    assert [bool(calculate(vessel, HALF.with_ice(k * ice)).check.failed) for k in (1, 1.02)] == [False, True]


def test_the_best_action_presses_up_a_slack_tank_or_cures_a_failure(barge):
    vessel = barge()
    assert best_action(vessel, HALF).text == "Press up Fuel."
    assert best_action(vessel, half(Fuel="100%")) is None
    action = best_action(vessel, half(Deck="150 t"))
    assert (action.text, action.cures) == ("Move 150.0 t from Deck to Hold.", True)
    assert calculate(vessel, action.loading).passed
    action = best_action(vessel, HALF.with_change(AddWeight(mass_t=100, height_m=12)))
    assert (action.loading, action.cures) == (HALF, True)
