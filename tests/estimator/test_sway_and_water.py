"""Sway, loose water, turns and wakes, through the whole watch."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pydantic import TypeAdapter

from benchmarks.trials.population import Sensor, Trial
from benchmarks.trials.sensing import ATTITUDE, IMU, MOTION_UNIT, ROLL, sailed
from onboard.estimator.belief import period_grid
from onboard.estimator.resonance.episodes import free_decay
from onboard.estimator.resonance.spectra import spectra
from onboard.estimator.tracking.sway import fit_sway
from onboard.simulator.ship import Leg, Ship, Water, second_derivative
from onboard.simulator.waves import WaveTrain
from onboard.watch.watch import Watch, WatchMemory
from tests import rolling
from tests.rolling import FERRY, ferry_period_s, keep, resonance, times

DRY = Leg(800, 0.8, (WaveTrain(1.2, 6.0, from_deg=70),), speed_kn=8)
FLOODED = replace(DRY, duration_s=500, water=Water(0.48, 1.3 * ferry_period_s(0.8)))


def readings(*legs, signals=IMU, sensor=None):
    trial = Trial(Ship(FERRY, sensor_height_m=2.5), legs, sensor or Sensor(rate_hz=2), seed=1)
    return list(sailed(trial).readings(signals))


def fed(watch, given):
    return list(filter(None, map(watch.feed, given)))


@pytest.mark.parametrize("sign", [1, -1])
def test_sway_gives_the_sensors_height_at_the_true_period(sign):
    roll_deg = resonance(6.0, 1200, rate_hz=4)
    roll, natural = np.radians(np.convolve(roll_deg, [0.25, 0.5, 0.25], "same")), 2 * math.pi / 6
    turning = second_derivative(roll, 0.25)
    sway = 9.0 * (roll + 0.1 / natural * np.gradient(roll, 0.25) + turning / natural**2) + 3.0 * turning
    noise = np.random.default_rng(0).normal(0, 0.02, (2, len(roll)))
    periods_s = period_grid(3, 30)
    fit = fit_sway(spectra({"roll": np.degrees(roll) + noise[0], "sway": sign * sway + noise[1]}, 0.02, 1.5), periods_s)
    assert np.interp(6.0, periods_s, fit.heights_m) == pytest.approx(3.0, abs=0.25)
    assert np.interp(12.0, periods_s, fit.agreement(9.6, None)) < 0.05


def test_with_sway_a_sudden_loss_is_seen_within_a_minute():
    assessments = fed(Watch(FERRY), readings(replace(DRY, gm_m=1.2), replace(DRY, gm_m=0.72, duration_s=200)))
    assert 800 < next(each.elapsed_s for each in assessments if each.alarms) <= 860
    assert assessments[-1].alarms == ("gm-falling",)
    assert assessments[-1].gm_m.value == pytest.approx(0.72, rel=0.12)


@pytest.mark.parametrize(("signals", "flooded_s"), [(ROLL, 900), (ATTITUDE, 500), (IMU, 500)])
def test_a_hold_that_sloshes_as_slowly_as_she_rolls_sends_him_to_the_bilges(signals, flooded_s):
    assessments = fed(Watch(FERRY), readings(DRY, replace(FLOODED, duration_s=flooded_s), signals=signals))
    assert assessments[95].status == "ok"
    assert "ok" not in {each.status for each in assessments if each.elapsed_s > 800 + 420}
    assert "roll-changed" in assessments[-1].alarms
    assert "bilges" in assessments[-1].reason


@pytest.mark.parametrize(("declared", "alarms"), [(False, ("roll-changed",)), (True, ())])
def test_a_rise_of_gm_is_an_alarm_unless_the_master_declares_it(declared, alarms):
    given, watch = readings(DRY, replace(DRY, gm_m=1.2, duration_s=400)), Watch(FERRY)
    fed(watch, given[:1560])
    if declared:
        watch.apply(replace(watch.settings, draught_m=1.75))
    assert fed(watch, given[1560:])[-1].alarms == alarms


def test_water_and_the_sensors_height_survive_as_json():
    watch, later, as_json = Watch(FERRY), Watch(FERRY), TypeAdapter(WatchMemory)
    fed(watch, readings(DRY, FLOODED))
    later.recall(as_json.validate_json(as_json.dump_json(watch.memory())), gap_s=60)
    assert "roll-changed" in later.preview().alarms
    assert later.memory().sensor_height.mean_m == pytest.approx(2.5, abs=1.0)


def test_a_sensor_in_a_corner_and_askew_still_holds_the_truth():
    sensor = Sensor(rate_hz=2, off_centre_m=1.6, askew_deg=9)
    gm_m = fed(Watch(FERRY), readings(DRY, signals=MOTION_UNIT, sensor=sensor))[-1].gm_m
    assert 0.65 < gm_m.low < 0.8 < gm_m.high < 1.0


def test_a_hard_turn_in_a_light_sea_is_left_out():
    time_s, given = times(900), readings(replace(DRY, duration_s=900), signals=ROLL, sensor=Sensor())
    swing = np.clip((time_s - 500) / 40, 0, 1)
    rolls_deg = resonance(ferry_period_s(0.8), 900, rms_deg=0.4) + 5 * np.sin(np.pi * swing) ** 2
    turned = zip(given, rolls_deg.tolist(), (120 * swing).tolist(), strict=True)
    last = fed(Watch(FERRY), (replace(each, roll_deg=roll, heading_deg=heading) for each, roll, heading in turned))[-1]
    assert last.alarms == ()
    assert last.gm_m.value == pytest.approx(0.8, rel=0.08)


def test_the_free_decay_after_a_wake_is_found_in_a_light_sea():
    roll_deg = resonance(20, 600, rms_deg=0.07, damping=0.3, rate_hz=4)
    assert free_decay(roll_deg) is None
    roll_deg[1200:1600] += rolling.free_decay(6.0, 0.05, 2.5, 100, rate_hz=4)
    assert free_decay(roll_deg).period_s.value == pytest.approx(6.0, rel=0.015)


def test_a_faint_slow_heel_is_no_danger():
    assessments = keep(resonance(13, 900, rms_deg=0.1, damping=0.1) + 1)
    assert {each.alarms for each in assessments} == {()}
    assert "ok" not in {each.status for each in assessments}


@pytest.mark.parametrize("kick_s", [100, 150, 200])
def test_a_kick_of_the_helm_in_a_calm_is_no_danger_and_no_fault_of_the_sensor(kick_s):
    after_s = np.maximum(rolling.times(420) - kick_s, 0)
    heel_deg = 12 * np.exp(-after_s / 7) * np.sin(np.minimum(after_s / 5, math.pi))
    assessments = keep(resonance(5.7, 420, rms_deg=0.08) + heel_deg + 1)
    assert {each.alarms for each in assessments} == {()}
    assert not any(doubt.about == "signal" for each in assessments for doubt in each.doubts)


@pytest.mark.parametrize(("put_right_m", "status", "alarms"), [(0.6, "caution", ("roll-changed",)), (0.85, "ok", ())])
def test_ten_dry_minutes_clear_a_danger_and_only_a_rise_beyond_any_flood_is_ok(put_right_m, status, alarms):
    legs = replace(DRY, gm_m=0.33, duration_s=1200), replace(DRY, gm_m=put_right_m, duration_s=1100)
    assessments = fed(Watch(FERRY), readings(*legs, signals=MOTION_UNIT))
    early = next(each for each in assessments if each.elapsed_s > 1200 + 480)
    assert early.status == "danger"
    assert "bilges" in early.reason
    assert (assessments[-1].status, assessments[-1].alarms) == (status, alarms)


def test_a_flood_that_reads_as_more_gm_does_not_clear_her_danger():
    tender = replace(DRY, gm_m=0.4, duration_s=1200)
    flooded = replace(tender, water=Water(0.24, 1.3 * ferry_period_s(0.4)))
    later = [each for each in fed(Watch(FERRY), readings(tender, flooded)) if each.elapsed_s > 1200]
    assert max(each.gm_m.low for each in later) > 0.45
    assert {each.status for each in later} == {"danger"}
