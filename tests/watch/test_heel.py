"""Turns as a witness to GM, and alarms that name the cause of a heel."""

import math
from dataclasses import replace

import numpy as np
import pytest

from drivers.reading import Reading
from onboard.criteria.buoyancy import metacentre_m
from onboard.estimator.gm import period_from_gm
from onboard.files.vessel_file import load_vessel
from onboard.watch.settings import Settings
from onboard.watch.watch import Watch
from tests.commands import json_lines
from tests.rolling import FERRY, ferry_period_s, keep, resonance, times

ARM_M = metacentre_m(FERRY) - 1.71 / 2
TRAWLER = load_vessel("trawler")


def alterations(time_s, rate_deg_s=2.0):
    """Thirty seconds of helm every three minutes, to each side in turn."""
    phase_s = (time_s + 90) % 180
    return (
        rate_deg_s
        * np.where((time_s + 90) // 180 % 2, 1, -1)
        * (np.tanh(phase_s / 3 - 4) - np.tanh(phase_s / 3 - 14))
        / 2
    )


def steered(gm_m, rates_deg_s, sea_deg=0.0, signals=None):
    """Return the assessments of a vessel at 10 knots that heels by the closed form, sampled at 2 Hz."""
    time_s, noise = np.arange(len(rates_deg_s)) / 2, np.random.default_rng(0).normal(0, 0.02, len(rates_deg_s))
    roll_deg = noise + sea_deg - (ARM_M / gm_m - 1) * 10 * 0.5144 * rates_deg_s / 9.81
    given = signals or {"heading_deg": np.cumsum(rates_deg_s) / 2 % 360, "speed_kn": np.full(len(time_s), 10.0)}
    rows, watch = (
        zip(time_s.tolist(), roll_deg.tolist(), *(each.tolist() for each in given.values()), strict=True),
        Watch(FERRY),
    )
    readings = (Reading(at_s, roll_deg=roll, **dict(zip(given, rest, strict=True))) for at_s, roll, *rest in rows)
    return [*filter(None, map(watch.feed, readings)), watch.finish()]


def by_turns(assessment):
    return next((each.gm_m for each in assessment.witnesses if each.name == "turns"), None)


RATES = alterations(times(600, 2))
HEADINGS, SPEEDS = np.cumsum(RATES) / 2, np.full(len(RATES), 10.0)
THROUGH_NORTH = np.interp(np.arange(len(RATES)), np.arange(0, len(RATES), 3), (HEADINGS[::3] + 30) % 360)


@pytest.mark.parametrize(
    "compass",
    [
        {"heading_deg": HEADINGS % 360},
        {"magnetic_heading_deg": (HEADINGS + 14) % 360},
        {"rate_of_turn_deg_s": RATES},
        {"course_deg": HEADINGS % 360},
        {"heading_deg": HEADINGS % 360, "magnetic_heading_deg": (HEADINGS + 14) % 360, "rate_of_turn_deg_s": RATES},
        pytest.param({"heading_deg": THROUGH_NORTH}, id="resampled through north"),
    ],
)
def test_turns_in_a_flat_calm_give_the_gm_of_the_closed_form(compass):
    last = steered(1.0, RATES, signals=compass | {"speed_kn": SPEEDS})[-1]
    assert last.status == "ok"
    assert by_turns(last).value == pytest.approx(1.0, rel=0.05)


def test_turns_condemn_a_vessel_whose_roll_reads_well():
    last = steered(0.27, RATES / 2, resonance(ferry_period_s(0.9), rate_hz=2, rms_deg=1.5))[-1]
    assert (last.status, last.alarms[0]) == ("danger", "gm-low")
    assert last.gm_m.value == pytest.approx(0.27, rel=0.15)


@pytest.mark.parametrize("speed_kn", [None, 0.0])
def test_with_no_speed_turns_give_no_gm(speed_kn):
    signals = {"heading_deg": HEADINGS % 360} | ({} if speed_kn is None else {"speed_kn": 0 * SPEEDS})
    assessments = steered(1.0, RATES, signals=signals)
    assert not any(by_turns(each) or each.alarms for each in assessments)


def test_a_gm_from_turns_expires_and_the_master_is_told_what_turn_to_make():
    last = steered(1.0, np.r_[RATES, np.zeros(2400)])[-1]
    assert (last.status, last.gm_m) == ("unknown", None)
    assert "turn 60°" in last.reason


@pytest.mark.parametrize("with_speed", [True, False])
@pytest.mark.parametrize(("period_s", "rate_deg_s"), [(26, 1.0), (38, 3.0)])
def test_a_zig_zag_is_no_resonance(period_s, rate_deg_s, with_speed):
    rates = rate_deg_s * np.tanh(2 * np.sin(2 * math.pi * times(900, 2) / period_s))
    signals = {"heading_deg": np.cumsum(rates) / 2 % 360} | ({"speed_kn": 10 + 0 * rates} if with_speed else {})
    assessments = steered(0.8, rates, resonance(ferry_period_s(0.8), 900, rate_hz=2, rms_deg=0.6), signals)
    assert {each.alarms for each in assessments} == {()}
    assert all(each.period_s.value < 8 for each in assessments if each.period_s and each.gm_m)


def test_too_much_heel_in_a_turn_is_named_with_a_speed_that_is_safe():
    heel_deg = (ARM_M / 0.6 - 1) * 10 * 0.5144 * 10 / 9.81
    assessments = steered(0.6, alterations(times(600, 2), 10.0), resonance(ferry_period_s(0.6), rate_hz=2, rms_deg=1))
    assert 11 < heel_deg < 15
    assert {each.alarms for each in assessments} == {(), ("turn-heel",)}
    reasons = {each.reason for each in assessments if each.alarms}
    assert all("Ease the helm" in reason for reason in reasons)
    assert any(f"at {math.floor(10 * math.sqrt(8 / heel_deg))} kn" in reason for reason in reasons)


@pytest.mark.parametrize(("wind_from_deg", "listed"), [(270, False), (90, True), (0, True)])
def test_a_heel_that_the_measured_wind_explains_is_no_list(wind_from_deg, listed):
    watch, time_s = Watch(FERRY), times(900, 2)
    roll_deg = resonance(ferry_period_s(0.6), 900, rate_hz=2, rms_deg=2) + 6 * np.clip(time_s / 100 - 4, 0, 1)
    for at_s, roll in zip(time_s.tolist(), roll_deg.tolist(), strict=True):
        watch.feed(Reading(at_s, roll_deg=roll, heading_deg=0, wind_kn=55, wind_from_deg=wind_from_deg))
    assert ("list" in watch.finish().alarms) is listed


def test_one_haul_to_starboard_is_no_flopping():
    time_s = times(900)
    assessments = keep(resonance(ferry_period_s(0.9), 900, rms_deg=2) + 8 * ((time_s > 300) & (time_s < 700)))
    assert {each.status for each in assessments if each.alarms} == {"caution"}
    assert all("to starboard" in each.reason for each in assessments if each.alarms)


@pytest.mark.parametrize("flicker_deg", [0.0, 0.01])
def test_a_list_stands_as_it_was_worded_when_the_sensor_sticks_upright(flicker_deg):
    stuck_deg = flicker_deg * np.random.default_rng(0).integers(-1, 2, 4500)
    later = keep(np.r_[resonance(ferry_period_s(0.8), 300, rms_deg=1.5) + 13, stuck_deg])[40:]
    assert {each.status for each in later} == {"danger"}
    assert all("13° to starboard" in each.reason for each in later)


class TestGearOut:
    @pytest.fixture
    def watch(self):
        watch = Watch(TRAWLER, Settings(condition=TRAWLER.conditions[0].name))
        self.gm_m = watch.vessel.expected_gm_m
        assert keep(self.roll(self.gm_m, 600), watch=watch)[-1].status == "ok"
        watch.apply(replace(watch.settings, gear_out=True))
        return watch

    @staticmethod
    def roll(gm_m, duration_s):
        return resonance(period_from_gm(TRAWLER, gm_m), duration_s, rms_deg=2)

    def test_the_last_gm_is_carried_with_its_age_and_never_makes_ok(self, watch):
        last = keep(self.roll(3 * self.gm_m, 1200) + 6.5, 600 + times(1200), watch)[-1]
        assert (last.status, last.alarms, last.gm_trusted) == ("unknown", (), False)
        assert last.gm_m.value == pytest.approx(self.gm_m, rel=0.15)
        assert last.gm_age_s == pytest.approx(1200, abs=10)
        assert 0 < last.safe_lift_t < 20 and last.hauling_limit_deg <= 10

    def test_weights_taken_since_move_it(self, watch):
        before, calculated_m = watch.assessment, watch.assessment.calculated_gm_m
        watch.apply(watch.settings.with_entered(watch.settings.entered.with_ice(20)))
        lost_m = calculated_m - watch.assessment.calculated_gm_m
        assert lost_m > 0.01 and watch.assessment.gm_m.value == pytest.approx(before.gm_m.value - lost_m)

    def test_too_much_heel_says_slack_away_and_saying_that_the_gear_is_in_does_not_clear_it(self, watch):
        last = keep(self.roll(self.gm_m, 60) + 13, 600 + times(60), watch)[-1]
        assert (last.status, last.alarms) == ("danger", ("gear-heel",)) and "Slack away" in last.reason
        watch.apply(replace(watch.settings, gear_out=False))
        assert "gear-heel" in keep(self.roll(self.gm_m, 200) + 13, 660 + times(200), watch)[-1].alarms

    @pytest.mark.parametrize(("share", "alarmed"), [(1.0, False), (0.6, True)])
    def test_when_it_is_in_the_vessel_is_held_against_what_it_was(self, watch, share, alarmed):
        keep(self.roll(self.gm_m, 300) + 7, 3600 + times(300), watch)
        watch.apply(replace(watch.settings, gear_out=False))
        after = keep(self.roll(share * self.gm_m, 600), 3900 + times(600), watch)
        assert not any("list" in each.alarms for each in after)
        assert ("gm-falling" in after[-1].alarms, after[-1].status == "ok") == (alarmed, not alarmed)


def test_a_real_ships_manoeuvres_give_a_gm_near_its_booklets(real_records):
    vessel, record = real_records / "gunnerus-booklet.toml", real_records / "gunnerus-manoeuvres.csv"
    assessments = json_lines("analyse", vessel, record, "--series")
    after_a_turn = [each["gm_m"] for each in assessments if each["elapsed_s"] > 540]
    assert not any(each["alarms"] for each in assessments)
    assert np.mean([bool(gm_m) and 1.2 < gm_m["value"] < 2.3 for gm_m in after_a_turn]) > 0.9


def test_a_first_turn_in_a_calm_is_no_fault_of_the_sensor():
    rates = np.r_[np.zeros(240), 1.2 * np.sin(np.linspace(0, math.pi, 160)) ** 0.5, np.zeros(300)]
    assessments = steered(0.6, np.nan_to_num(rates), resonance(ferry_period_s(0.6), 350, rate_hz=2, rms_deg=0.1))
    assert not any(doubt.about == "signal" for each in assessments if each.elapsed_s > 170 for doubt in each.doubts)
    assert by_turns(assessments[-1])
