import json
import re

import pytest

from onboard.criteria.check import check
from onboard.files.vessel_file import load_vessel
from onboard.loading.calculation import calculate
from onboard.loading.contents import Loading
from tests.browser import browse
from tests.commands import json_lines, refusal, run, start
from tests.ships import FUEL, loaded_barge_file


def test_load_gives_what_check_gives_and_the_loading(tmp_path):
    path = loaded_barge_file(tmp_path)
    (loaded,) = json_lines("load", path, "half", "--set", "Hold=20,5 t", "--ice", "30")
    (checked,) = json_lines("check", path, "--condition", "Half")
    assert checked.keys() <= loaded.keys()
    assert loaded["displacement_t"] > 1025 + 20.5 + 10
    assert loaded["gm_m"] == pytest.approx(loaded["km_m"] - loaded["kg_m"] - loaded["free_surface_m"], abs=1e-4)
    assert (loaded["trim_m"], loaded["list_deg"], loaded["room_t"]["Hold"]) == (None, 0, 139.5)


def test_with_no_condition_each_has_a_line_and_any_failure_exits_1(tmp_path):
    conditions = [
        {"name": "Light"},
        {"name": "Heavy", "contents": {"Deck": "150 t"}},
        {"name": "Old", "draught_m": 2.4},
    ]
    path, page = loaded_barge_file(tmp_path, condition=conditions), tmp_path / "all.html"
    result = run("load", path, "--json", "--output", page)
    lines = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(each["condition"], each["passed"]) for each in lines] == [("Light", True), ("Heavy", False), ("Old", None)]
    assert result.exit_code == 1
    assert re.search(r"Heavy .* FAIL", run("load", path).stdout)
    assert "Limiting KG" in page.read_text(encoding="utf-8")


def test_bad_settings_are_refused(tmp_path):
    path = loaded_barge_file(tmp_path)
    assert "Fuel=90%" in refusal("load", path, "Half", "--set", "Fuel")
    assert ".html" in refusal("load", path, "Half", "--output", path)
    assert "replaces" in refusal("load", path, "Half", "--set", "Hold=+6 t")
    assert "outside the table" in refusal("load", path, "Half", "--set", "Deck=900 t")


def test_the_departure_record_of_many_tanks_prints_on_one_page_and_keeps_names_as_text(tmp_path):
    tanks = [FUEL | {"name": f"<b>Tank {number}, with a very long name"} for number in range(120)]
    condition = {"name": "Half", "contents": {each["name"]: "1%" for each in tanks}}
    path, page, pdf = (
        loaded_barge_file(tmp_path, tank=tanks, condition=[condition]),
        tmp_path / "a.html",
        tmp_path / "a.pdf",
    )
    assert run("load", path, "Half", "--output", page, "--checked-by", "<i>Mate").exit_code == 1
    shown = browse(page.as_uri(), f"--print-to-pdf={pdf}")
    assert "&lt;b&gt;Tank 7," in shown
    assert "&lt;i&gt;Mate" in shown
    assert len(re.findall(rb"/Type /Page\b", pdf.read_bytes())) == 1


@pytest.mark.parametrize("name", ["trawler", "coastal-ferry"])
def test_every_condition_of_an_example_passes(name):
    vessel = load_vessel(name)
    assert [calculate(vessel, Loading(each.name)).passed for each in vessel.conditions] == [True] * len(
        vessel.conditions
    )


def test_init_starts_a_boat_from_a_measured_gm_and_her_holds_and_tanks(tmp_path):
    sizes, unknown = ["Boat", "fishing", 14, 4.6, 2.2, 1.6, 55], [""] * 6
    measured, hold, tank = ["0,9", 1.5, ""], ["Hold", 8, 1.2, 0, ""], ["Fuel", "f", "2 m3", 1.5, 2, 0.9, "80%", ""]
    path = tmp_path / "boat.toml"
    with start("init", path, "--no-ports", stdin=-1, stdout=-1) as process:
        process.communicate("\n".join(map(str, [*sizes, *unknown, *measured, *hold, *tank])))
    vessel = load_vessel(str(path))
    before, after = (calculate(vessel, Loading("As measured").with_amounts(each)) for each in ({}, {"Deck": "2 t"}))
    assert (before.gm_m.value, before.gm_m.low, before.vessel.hull.draught_m) == pytest.approx((0.9, 0.76, 1.5))
    assert before.afloat.totals.free_surface_tm == pytest.approx(0.85)
    assert after.gm_m.value < 0.86


def test_the_safe_pull_can_be_lifted_and_is_none_if_she_fails(tmp_path):
    path = loaded_barge_file(tmp_path, gear={"offset_m": 1, "height_m": 16})
    (result,) = json_lines("check", path, "--gm", 0.7)
    lifts = [run("check", path, "--gm", 0.7, "--lift", k * result["safe_pull_t"], 16, 1).exit_code for k in (1, 2)]
    assert lifts == [0, 1]
    assert check(load_vessel(path), 0.4).safe_pull_t is None


def test_at_the_safe_speed_a_turn_heels_her_to_the_limit(tmp_path):
    rules = {"apply": ["imo-passenger"]}
    speed_kn = check(load_vessel(loaded_barge_file(tmp_path, rules=rules)), 0.4).safe_turn_speed_kn
    vessel = load_vessel(loaded_barge_file(tmp_path, rules=rules, propulsion={"service_speed_kn": speed_kn}))
    (turn,) = [each for each in check(vessel, 0.4).criteria if each.name == "Heel in a turn"]
    assert turn.actual == pytest.approx(10, abs=0.01)
    assert check(vessel, -0.1).safe_turn_speed_kn is None
