import math

import pytest

from onboard.errors import InputError
from onboard.loading.calculation import what_if
from onboard.loading.changes import AddWeight, Ice, LiftWeight, MoveWeight, SlackTank
from tests.ships import BARGE_KM_M, barge, ship

VESSEL = barge(rules={"apply": [], "minimum_gm_m": 0.5}, windage={"lateral_area_m2": 100, "lever_m": 2.5})


def test_an_added_weight_sinks_her_and_moves_g():
    outcome = what_if(VESSEL, 1.0, [AddWeight(mass_t=205, height_m=2)])
    kg_m = (1025 * (BARGE_KM_M - 1) + 205 * 2) / 1230
    assert (outcome.vessel.hull.draught_m, outcome.gm_m.value) == pytest.approx((3.0, 1.5 + 100 / 36 - kg_m))
    assert (outcome.list_deg, outcome.status) == (0, "ok")


def test_a_moved_weight_lists_her_by_the_wall_sided_formula():
    outcome = what_if(VESSEL, 1.0, [MoveWeight(mass_t=20.5, up_m=2, across_m=-5)])
    slope = math.tan(math.radians(-outcome.list_deg))
    assert outcome.gm_m.value == pytest.approx(0.96)
    assert slope * (0.96 + 100 / 60 * slope**2) == pytest.approx(0.1, rel=2e-3)
    assert outcome.status == "caution"
    assert "to port" in outcome.reason


def test_a_lifted_weight_acts_at_the_boom_head():
    from_deck = what_if(VESSEL, 1.0, [LiftWeight(mass_t=41, head_height_m=20, from_height_m=5)])
    assert (from_deck.gm_m.value, from_deck.status) == (pytest.approx(0.4), "danger")
    from_quay = what_if(VESSEL, 1.0, [LiftWeight(mass_t=41, head_height_m=20)])
    assert from_quay.gm_m == what_if(VESSEL, 1.0, [AddWeight(mass_t=41, height_m=20)]).gm_m


def test_a_slack_tank_costs_its_free_surface():
    assert what_if(VESSEL, 1.0, [SlackTank(length_m=10, breadth_m=6)]).gm_m.value == pytest.approx(1 - 0.18)


def test_ice_weighs_what_the_imo_allows():
    outcome = what_if(VESSEL, 1.0, [Ice()])
    assert outcome.vessel.displacement_t - 1025 == pytest.approx(0.03 * 360 + 0.015 * 105)
    assert outcome.gm_m.value < 1
    assert "guessed" not in outcome.reason
    assert "side area is guessed" in what_if(ship(), 1.0, [Ice()]).reason


def test_too_much_list_fails_although_gm_is_enough():
    outcome = what_if(VESSEL, 1.0, [MoveWeight(mass_t=60, across_m=4.5)])
    assert (outcome.status, [each.name for each in outcome.check.failed]) == ("danger", ["List"])


def test_negative_gm_lolls_her():
    outcome = what_if(VESSEL, 0.1, [SlackTank(length_m=10, breadth_m=6)])
    assert outcome.list_deg == pytest.approx(math.degrees(math.atan(math.sqrt(2 * 0.08 * 0.3))), abs=0.1)
    assert outcome.status == "danger"


def test_the_low_end_of_a_measured_gm_must_pass_for_ok():
    tank = [SlackTank(length_m=10, breadth_m=6)]
    assert [what_if(VESSEL, 0.75, tank, low_m).status for low_m in (0.7, 0.6)] == ["ok", "caution"]


def test_impossible_changes_are_refused():
    with pytest.raises(InputError, match="sink"):
        what_if(VESSEL, 1.0, [AddWeight(mass_t=2000, height_m=2)])
    with pytest.raises(InputError, match="Take off less"):
        what_if(VESSEL, 1.0, [AddWeight(mass_t=-2000, height_m=2)])
    with pytest.raises(InputError, match="Breadth of the tank"):
        SlackTank.of(length_m=3, breadth_m=-1)
