"""The booklet's limiting curve, each loading's minimum, and her freeboard."""

import pytest

from onboard.criteria.check import check
from onboard.criteria.freeboard import least_freeboard_m
from onboard.criteria.required import required_gm
from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.loading.calculation import what_if
from onboard.loading.changes import AddWeight
from onboard.vessel.loading import at_loading
from onboard.watch.watch import Watch
from tests.commands import json_lines, run
from tests.ships import BARGE, BARGE_KM_M, booklet_file, ship, sized, vessel_file

CREEL = sized(9, 3.6, 1.5, 1.0, displacement_t=19)


def limited(tmp_path, text, **booklet):
    (tmp_path / "limits.csv").write_text(text, encoding="utf-8")
    return vessel_file(tmp_path, booklet={"limits": "limits.csv", **booklet})


@pytest.mark.parametrize(
    "text",
    [
        "draught_m,gm_min_m\n2,0.8\n3,1.2",
        "Draft (m);Min. GM (m)\n3,0;1,2\n2,0;0,8",
        "Displacement [t],GM required\n820,0.8\n1230,1.2",
        "Draught,KM,Max KG\n2,5,4.2\n3,4.4,3.2",
        "Draught,KMT,Maximum allowable VCG\n(m),(m),(m)\n2,5,4.2\n3,4.4,3.2",
        "Draft,GMmin (intact),GMmin (damage)\n2,0.5,0.8\n2.2,0.5,\n3,0.6,1.2",
        "Draft (ft),Min GM\n6.5617,2.6247\n9.8425,3.937",
        "Draft,Min GM (in)\n6' 6 3/4\",31.5\n9' 10 1/8\",47.25",
        "흘수,GM\n2,0.8\n3,1.2",
    ],
)
def test_a_limiting_curve_as_booklets_head_it(text, tmp_path):
    need = required_gm(load_vessel(limited(tmp_path, text)))
    assert (need.gm_m, need.governed_by, need.estimate) == (pytest.approx(1, abs=2e-3), "her booklet's limit", None)


def test_a_greatest_kg_takes_km_from_her_hydrostatics_and_is_refused_without_any(tmp_path):
    booklet_file(tmp_path)
    text = "draught_m,kg_max_m\n2,3.6\n3,3.0"
    vessel = load_vessel(limited(tmp_path, text, hydrostatics="h.csv"))
    assert required_gm(vessel).gm_m == pytest.approx(BARGE_KM_M - 3.3, abs=1e-3)
    with pytest.raises(InputError, match="needs her KM"):
        load_vessel(limited(tmp_path, text))
    with pytest.raises(InputError, match="feet"):
        load_vessel(limited(tmp_path, "draught_m,kg_max_m\n2,11.8\n3,9.8", hydrostatics="h.csv"))


def test_limit_columns_count_in_the_hydrostatics_and_a_bare_one_is_named(tmp_path):
    path = vessel_file(tmp_path, booklet={"hydrostatics": "h.csv"})
    text = "draught_m,displacement_t,km_m,{}\n2,820,5.17,1.4\n3,1230,4.28,1.4"
    (tmp_path / "h.csv").write_text(text.format("gm_min_m"))
    assert json_lines("gm", path, "--period", 9)[0]["status"] == "danger"
    (tmp_path / "h.csv").write_text(text.format("GM"))
    assert "'GM' is not used" in load_vessel(path).warnings[-1]


def test_beyond_the_curves_end_she_is_never_ok_and_needs_no_less(tmp_path):
    path = limited(tmp_path, "draught_m,gm_min_m\n2,0.8\n3,1.2")
    for draught_m, need_m in ((3.5, 1.4), (1.5, 0.8)):
        (result,) = json_lines("gm", path, "--period", 5.5, "--draught", draught_m)
        assert (result["status"], result["required_gm_m"]) == ("caution", pytest.approx(need_m, abs=1e-3))
        assert "does not reach" in result["reason"]


def test_each_loading_has_its_minimum_and_typing_a_draught_escapes_none():
    conditions = [{"name": "Deep", "draught_m": 3.0, "minimum_gm_m": 1.2}, {"name": "Light", "draught_m": 2.0}]
    vessel = ship(rules={"minimum_gm_m": 0.4}, condition=conditions)
    loadings = [(None, None), ("Light", None), ("Deep", None), (None, 2.75), (None, 3.2), ("Light", 3.0), ("Deep", 2.5)]
    minimums_m = [at_loading(vessel, *loading).minimum_gm_m for loading in loadings]
    assert minimums_m == pytest.approx([0.4, 0.4, 1.2, 0.8, 1.2, 1.2, 1.2])
    assert what_if(vessel, 1.0, [AddWeight(mass_t=205, height_m=3)]).check.required_gm_m == pytest.approx(1.2)


def test_a_loadings_minimum_settles_her_limit_only_in_that_loading():
    vessel = ship(
        sized(26, 9, 4.2, 3.3, displacement_t=470), condition=[{"name": "A", "draught_m": 3, "minimum_gm_m": 0.5}]
    )
    assert required_gm(at_loading(vessel, "A")).estimate is None
    assert required_gm(at_loading(vessel, "A", 3.5)).estimate and required_gm(at_loading(vessel)).estimate


@pytest.mark.parametrize(("length_m", "least_m"), [(6, 0.12), (12.8, 0.26), (24, 0.3), (175, 0.88)])
def test_the_least_freeboard_goes_by_her_length(length_m, least_m):
    assert least_freeboard_m(ship(sized(length_m, 3, 2, 1, block_coefficient=0.6))) == pytest.approx(least_m, abs=0.011)


def test_overloading_is_danger_whatever_her_gm(tmp_path):
    path = vessel_file(tmp_path, CREEL, "fishing", rules={"minimum_gm_m": 0.4})
    assert json_lines("gm", path, "--period", 3)[0]["status"] == "ok"
    (deep,) = json_lines("gm", path, "--period", 3, "--draught", 1.45)
    assert (deep["status"], deep["alarms"]) == ("danger", ["freeboard"]) and "draught given" in deep["reason"]
    assert run("check", path, "--gm", 1, "--draught", 1.45).exit_code == 1
    outcome = what_if(load_vessel(path), 1.0, [AddWeight(mass_t=11, height_m=0.5)])
    assert outcome.status == "danger" and "too deep" in outcome.reason


def test_her_own_least_freeboard_holds_in_a_watch_with_no_roll():
    vessel = ship(BARGE, rules={"minimum_gm_m": 0.4, "minimum_freeboard_m": 2.6})
    assert [each.name for each in check(vessel, 1).failed] == ["Freeboard amidships"]
    last = Watch(vessel).finish()
    assert last.status == "danger" and "freeboard" in last.alarms
