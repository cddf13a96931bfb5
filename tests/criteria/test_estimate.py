"""The limit of a boat with no booklet and no lines."""

import numpy as np
import pytest

from benchmarks.estimated_limit import CALIBRATED, trials
from benchmarks.lines import TYPES
from onboard.criteria.check import check
from onboard.criteria.required import required_by_rules, required_gm
from onboard.estimator.calibration import timed_period
from onboard.estimator.gm import period_from_gm, roll_coefficient
from onboard.files.vessel_file import load_vessel
from onboard.loading.calculation import what_if
from onboard.loading.changes import AddWeight
from onboard.vessel.family import FAMILY, Sizes, plausible_hull
from onboard.vessel.hydrostatics import upright_at
from onboard.vessel.loading import at_loading
from onboard.watch.settings import LoadedVessel, Settings
from onboard.watch.verdict.model import timed_assessment
from tests.ships import barge, ship, sized

TUG = sized(26, 9, 4.2, 3.3, displacement_t=470)


def timed(vessel, gm_m):
    return timed_assessment(LoadedVessel.of(vessel, Settings()), timed_period(period_from_gm(vessel, gm_m), 10))


@pytest.mark.parametrize("type_name", TYPES)
def test_she_is_not_ok_at_a_gm_that_her_lines_would_fail(type_name):
    for trial in trials(type_name, 2, seed=7):
        assert trial.status(0.85 * trial.need_m, CALIBRATED) != "ok"
        assert trial.required.ok_gm_m < 3 * trial.need_m + 0.3


def test_under_the_estimate_is_caution_with_its_cure_and_never_danger():
    vessel = ship(TUG)
    need = required_gm(vessel)
    assert need.gm_m == 0.15 and need.ok_gm_m > 1.2
    low = timed(vessel, 0.3)
    assert (low.status, low.alarms, low.doubts[0].about) == ("caution", (), "limit")
    assert "rules.minimum_gm_m" in low.reason
    assert timed(vessel, 1.25 * need.ok_gm_m).status == "ok"
    assert what_if(vessel, 0.6, [AddWeight(mass_t=1, height_m=2)]).status == "caution"


def test_an_owners_figure_or_her_lines_replace_it():
    assert timed(ship(TUG, rules={"minimum_gm_m": 0.5}), 0.7).status == "ok"
    assert timed(ship(TUG, rules={"minimum_gm_m": 0}), 0.7).status == "caution"
    assert required_gm(barge(sized(20, 8, 4, 2, block_coefficient=1))).estimate is None


@pytest.mark.parametrize("rules", [[], ["gear-heel"], ["uscg-wind"]])
def test_rules_that_look_only_at_small_heels_do_not_settle_it(rules):
    assert required_gm(ship(TUG, rules={"apply": rules})).ok_gm_m > 1.2


def test_criteria_that_lack_their_data_are_guessed():
    hull, rules = sized(20, 6, 3, 1.2, block_coefficient=1), {"flooding_angle_deg": 60}
    unknown = required_gm(barge(hull, "passenger", rules=rules))
    assert unknown.ok_gm_m > unknown.gm_m and "passengers.count" in unknown.estimate.cure
    known = barge(hull, "passenger", rules=rules, passengers={"count": 2}, propulsion={"service_speed_kn": 6})
    assert required_gm(known).estimate is None


def test_freeboard_and_superstructure_lower_it_and_a_guessed_weight_raises_it():
    def estimate_m(**changes):
        return required_gm(ship({**TUG, **changes}, "fishing")).ok_gm_m

    assert estimate_m(depth_m=4.8) < estimate_m() > estimate_m(superstructure_length_m=12)
    assert estimate_m(displacement_t=None, block_coefficient=0.55) > 1.1 * estimate_m(displacement_t=435.4)


@pytest.mark.parametrize("block", [0.3, 0.55, 0.8, 1.0])
@pytest.mark.parametrize("house_m", [0, 10, 30])
def test_each_plausible_hull_has_her_size_and_weight(block, house_m):
    for shape in FAMILY:
        mesh = plausible_hull(Sizes(30, 8, 4, 3, block, house_m), shape)
        assert (mesh.highest_m - mesh.lowest_m)[:2] == pytest.approx((30, 8))
        assert upright_at(mesh, 3).volume_m3 == pytest.approx(block * 720, rel=0.08)


@pytest.mark.parametrize(
    ("rule", "key", "edge"),
    [
        ("imo-fishing", "depth_m", 6 / 2.15),
        ("imo-fishing", "depth_m", 6 / 1.75),
        ("imo-fishing", "draught_m", 3 - 0.2 * 6),
        ("imo-fishing", "draught_m", 3 - 0.02 * 6),
        ("imo-fishing", "superstructure_length_m", 12),
        ("imo-fishing", "length_m", 30),
        ("imo-fishing", "length_m", 37.5),
        ("korea-fishing", "length_m", 40),
        ("korea-fishing", "draught_m", 2.7),
    ],
)
def test_no_required_gm_jumps_at_the_edge_of_a_formulas_range(rule, key, edge):
    hull, rules = sized(20, 6, 3, 2.4, block_coefficient=0.6), {"apply": [rule], "minimum_gm_m": 0.01}
    below, above = (
        required_by_rules(ship(hull | {key: edge + step}, "fishing", rules=rules)) for step in (-1e-3, 1e-3)
    )
    assert below.gm_m == pytest.approx(above.gm_m, abs=0.003)


def test_the_low_end_of_gm_does_not_jump_where_the_roll_formula_changes():
    lows = [
        roll_coefficient(ship(sized(length_m, 14, 6, 3, block_coefficient=0.6))).interval.low
        for length_m in (69.99, 70)
    ]
    assert np.ptp(lows) < 1e-3


@pytest.mark.parametrize("name", ["coastal-ferry", "fishing-boat", "s175"])
def test_the_examples_are_ok_at_their_own_loadings(name):
    vessel = load_vessel(name)
    for condition in vessel.conditions:
        loaded = at_loading(vessel, condition.name)
        assert timed(loaded, condition.expected_gm_m).status == "ok"
        assert not check(loaded, condition.expected_gm_m).failed
