"""The estimator against seas whose truth is known. These guard its behaviour; `benchmarks` measures it."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.trials import sensing
from benchmarks.trials.box_model import box_motion
from benchmarks.trials.mishaps import sound
from benchmarks.trials.population import Sensor, Trial, beamy_workboat, large_at_rest, ordinary
from benchmarks.trials.scoring import answer, final_assessment, stopwatch, watched
from benchmarks.trials.sensing import ATTITUDE, MOTION_UNIT, ROLL, sense
from onboard.estimator.gm import period_from_gm
from onboard.simulator.ship import Leg, Ship, record
from onboard.simulator.waves import WaveTrain
from tests.rolling import FERRY, ferry_period_s, keep, resonance, times
from tests.ships import barge

WIND_SEA = WaveTrain(1.2, 6.0, from_deg=70)


def sailed(*legs, signals=MOTION_UNIT, ship=None, seed=1):
    trial = Trial(ship or Ship(FERRY), legs, Sensor(rate_hz=2), seed)
    return watched(trial, sense(trial, record(trial.ship, legs, seed)), signals)


@pytest.mark.parametrize("gm_m", [1.5, 0.76, 0.3, 0.04])
def test_a_resonance_is_found_down_to_a_few_centimetres_of_gm(gm_m):
    assert keep(resonance(ferry_period_s(gm_m), 1200))[-1].gm_m.value == pytest.approx(gm_m, rel=0.1)


@pytest.mark.parametrize("rate_hz", [1, 10, 100])
def test_any_rate_with_jitter_dropouts_and_gaps_gives_the_period(rate_hz):
    random = np.random.default_rng(rate_hz)
    time_s = np.sort(times(600, rate_hz) + random.uniform(0, 0.4 / rate_hz, 600 * rate_hz))
    time_s = time_s[(random.random(len(time_s)) > 0.05) & (time_s % 200 < 185)]
    roll_deg = np.interp(time_s, times(601, 20), resonance(7.0, 601, damping=0.03, rate_hz=20))
    assert keep(roll_deg, time_s)[-1].period_s.value == pytest.approx(7.0, rel=0.03)


@pytest.mark.parametrize("period_s", [4.0, 6.3, 12.0])
def test_a_steady_line_is_the_waves_and_gives_neither_ok_nor_danger(period_s):
    noise = np.random.default_rng(0).normal(0, 0.05, 4500)
    assessments = keep(4 * np.sin(2 * np.pi * times(900) / period_s) + noise)
    assert {each.status for each in assessments} == {"unknown"}
    assert "too evenly" in assessments[-1].reason


@pytest.mark.parametrize("signals", [ATTITUDE, MOTION_UNIT])
def test_a_swell_that_rolls_her_more_than_her_resonance_is_not_taken_for_it(signals):
    swell = WaveTrain(2.0, 9.0, from_deg=65, peakedness=12, spread_deg=8)
    leg = Leg(1200, 0.12, (swell,), gust_deg=0.2)
    trial = Trial(Ship(FERRY), (leg,), Sensor(), 1)
    assert stopwatch(trial, sense(trial, record(trial.ship, trial.legs, 1))).error > 0.5
    assert sailed(leg, signals=signals)[-1].gm_m.value == pytest.approx(0.12, rel=0.12)


def test_intervals_hold_the_truth_on_a_model_unlike_the_simulator():
    trials = [ordinary(np.random.default_rng([7, number])) for number in range(16)]
    answers = [
        answer(watched(trial, sense(trial, box_motion(trial)), MOTION_UNIT)[-1], trial.true_gm_m) for trial in trials
    ]
    assert sum(each.holds_truth for each in answers) >= 12
    assert np.median([abs(each.error) for each in answers]) < 0.04


def test_a_longer_voyage_sharpens_the_estimate_and_raises_no_alarm():
    legs = [Leg(1200, 0.76, (WIND_SEA,), heading, speed) for heading, speed in ((0, 10), (200, 6), (120, 0), (30, 12))]
    assessments = sailed(*legs, signals=ROLL)
    widths = [each.gm_m.high / each.gm_m.low for each in assessments[75:] if each.gm_m]
    assert np.median(widths[-300:]) < np.median(widths[:75])
    last = assessments[-1].gm_m
    assert last.low < 0.76 < last.high
    assert not any(each.alarms for each in assessments)


@pytest.mark.parametrize("signals", [ROLL, MOTION_UNIT])
def test_a_sudden_loss_raises_gm_falling_within_minutes(signals):
    leg = Leg(1200, 1.2, (WIND_SEA,), speed_kn=8)
    assessments = sailed(leg, replace(leg, gm_m=0.72, duration_s=600), signals=signals)
    assert 1200 < next(each.elapsed_s for each in assessments if "gm-falling" in each.alarms) < 1600
    assert assessments[-1].status == "caution"
    assert assessments[-1].reason.startswith("GM has fallen")


def test_a_slow_loss_is_caught_before_she_is_below_her_minimum():
    assessments = sailed(Leg(3 * 3600, 1.1, (WIND_SEA,), speed_kn=8, end_gm_m=0.65))
    assert assessments[-1].alarms == ("gm-falling",)


def test_heavy_rolling_does_not_make_a_tender_wall_sided_hull_look_stiff():
    hull = {"length_m": 40.0, "beam_m": 10.0, "depth_m": 8.0, "draught_m": 3.0, "block_coefficient": 1.0}
    vessel, gm_m = barge(hull, roll={"coefficient": 0.6, "coefficient_error": 0}), 0.25
    ship = Ship(vessel, damping=0.03, quadratic_damping=0.05, cubic_m=100 / 36 / 2)
    last = sailed(Leg(2400, gm_m, (WaveTrain(7.0, 11.0, 90, peakedness=1),)), ship=ship)[-1]
    assert (period_from_gm(vessel, gm_m) / last.period_s.value) ** 2 > 1.15
    assert last.gm_m.value == pytest.approx(gm_m, rel=0.1)


def test_the_simulated_waves_have_their_height():
    long_swell = WaveTrain(2.0, 16.0, from_deg=90, spread_deg=1)
    motion = record(Ship(FERRY), [Leg(6000, 0.76, (long_swell,))], seed=1)
    assert 4 * motion.heave_m.std() == pytest.approx(2.0, rel=0.08)


@pytest.mark.parametrize("number", [33, 61, 77, 81, 85])
def test_pitch_alone_does_not_make_a_large_ship_at_rest_sure_of_the_waves_period(number):
    trial = large_at_rest(np.random.default_rng([12, 1, number]))
    assert final_assessment(trial, sensing.sailed(trial, by_box=True), ATTITUDE).gm_m.low < trial.true_gm_m


def test_a_sound_beamy_boat_is_ok_on_roll_and_pitch():
    trial = sound(beamy_workboat)(np.random.default_rng([12, 9, 4]))
    assert final_assessment(trial, sensing.sailed(trial), ATTITUDE).status == "ok"
