"""Trials that mislead a simpler estimator, each through the whole watch. The seeds draw the ship and the sea."""

from functools import partial

import numpy as np
import pytest

from benchmarks.trials.mishaps import flood, lolling, sound, tender
from benchmarks.trials.population import BOATS, RECORD_S, beamy_workboat, lively_workboat, no_gyro
from benchmarks.trials.scoring import answer, final_assessment, watched
from benchmarks.trials.sensing import IMU, MOTION_UNIT, ROLL, sailed


def sail(draw, seeds):
    """Odd ones go to the box model, as in the benchmarks."""
    trial = draw(np.random.default_rng(seeds))
    return trial, sailed(trial, by_box=seeds[-1] % 2 == 1)


def statuses(assessments, from_s=0):
    return {each.status for each in assessments if each.elapsed_s >= from_s}


@pytest.mark.parametrize(
    ("draw", "seeds"),
    [
        pytest.param(beamy_workboat, [52, 108, 75], id="a narrow swell far from the wind sea"),
        pytest.param(beamy_workboat, [55, 9, 77], id="a following sea"),
        pytest.param(no_gyro, [55, 11, 86], id="a tilt sensor that takes sway for roll"),
    ],
)
def test_with_roll_alone_the_interval_holds_the_truth_in(draw, seeds):
    trial, sensed = sail(draw, seeds)
    assert answer(final_assessment(trial, sensed, ROLL), trial.true_gm_m).holds_truth


def test_gauges_that_resonate_near_the_roll_period_do_not_bias_gm_upwards():
    trials = (sail(lively_workboat, [61, number]) for number in range(16))
    errors = [answer(final_assessment(trial, sensed, IMU), trial.true_gm_m).error for trial, sensed in trials]
    assert abs(np.nanmedian(errors)) < 0.05


def test_a_few_ambiguous_minutes_of_a_sound_beamy_boat_are_no_danger():
    assessments = watched(*sail(sound(beamy_workboat), [51, 108, 30]), MOTION_UNIT)
    assert any(each.gm_m and each.gm_m.value < 0.7 * each.required_gm_m for each in assessments)
    assert "danger" not in statuses(assessments)


def test_the_peak_of_a_light_wind_sea_does_not_make_a_tender_beamy_boat_ok():
    trial, sensed = sail(lambda random: tender(random, beamy_workboat), [51, 112, 29])
    assert "ok" not in statuses(watched(trial, sensed, MOTION_UNIT))


def test_two_minutes_of_waves_do_not_make_a_tender_ship_ok_with_roll_alone():
    trial = tender(np.random.default_rng([2028, 100, 109]))
    assessments = watched(trial, sailed(trial), ROLL)
    assert any(each.gm_m and each.gm_m.low > each.required_gm_m for each in assessments)
    assert "ok" not in statuses(assessments)


def test_sway_beside_a_tilt_sensor_raises_no_alarm():
    assert {each.alarms for each in watched(*sail(sound(no_gyro), [51, 110, 39]), IMU)} == {()}


def test_a_blunt_low_gm_is_a_danger_in_a_boat_that_lists():
    trial = lolling(np.random.default_rng([51, 101, 45]))
    assert watched(trial, sailed(trial), ROLL)[-1].alarms == ("gm-low", "list")


@pytest.mark.parametrize(
    ("number", "signals"),
    [
        pytest.param(8, MOTION_UNIT, id="her period flickers"),
        pytest.param(64, ROLL, id="her GM seems 2.6 times greater"),
    ],
)
def test_a_flood_that_fits_no_water_is_not_ok_when(number, signals):
    assessments = watched(*sail(partial(flood, sizes=BOATS, flooded_s=RECORD_S), [51, 105, number]), signals)
    assert "ok" in statuses(assessments)
    assert "ok" not in statuses(assessments, RECORD_S + 420)
