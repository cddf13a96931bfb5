import math
from itertools import pairwise

import numpy as np
import pytest

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.simulator.ship import Leg, Ship, record
from onboard.simulator.waves import WaveTrain
from onboard.watch.settings import Settings
from onboard.watch.watch import Watch
from tests.rolling import FERRY, FERRY_HULL, ferry_period_s, keep, resonance, times
from tests.ships import ship, sized

SOUND = resonance(ferry_period_s(0.76))
NOISE = np.random.default_rng(0).normal(0, 0.05, len(SOUND))


def sound_watch():
    watch = Watch(FERRY)
    assert keep(SOUND, watch=watch)[-1].status == "ok"
    return watch


def test_a_sound_ship_is_ok_only_once_she_has_been_measured():
    assessments = keep(SOUND)
    assert {each.status for each in assessments if each.elapsed_s < 100} == {"unknown"}
    assert assessments[-1].status == "ok"
    assert all(each.gm_m.low >= 0.45 and not each.alarms for each in assessments if each.status == "ok")
    assert max(after.elapsed_s - before.elapsed_s for before, after in pairwise(assessments)) <= 10


def test_a_tender_ship_is_never_ok():
    assessments = keep(resonance(ferry_period_s(0.3)))
    assert "ok" not in {each.status for each in assessments}
    assert (assessments[-1].status, assessments[-1].alarms) == ("danger", ("gm-low",))


def test_an_interval_that_straddles_the_required_gm_is_caution_and_says_uncalibrated():
    last = keep(SOUND, watch=Watch(ship(FERRY_HULL, rules={"minimum_gm_m": 0.68})))[-1]
    assert last.gm_m.low < 0.68 < last.gm_m.value
    assert (last.status, last.calibrated) == ("caution", False)
    assert any("Not calibrated" in note for note in last.notes)


@pytest.mark.parametrize("flop_s", [math.inf, 60, 400])
def test_a_loll_is_never_ok_and_is_not_to_be_corrected_as_a_list(flop_s):
    assessments = keep(0.6 * SOUND + 8 * np.tanh(5 * np.cos(2 * np.pi * times(600) / flop_s)))
    assert "ok" not in {each.status for each in assessments}
    assert "list" in assessments[-1].alarms
    assert "loll" in assessments[-1].reason
    assert "Do not shift weight" in assessments[-1].reason


def test_a_loll_that_the_sea_throws_across_every_few_rolls_is_never_ok():
    boat = ship(FERRY_HULL, roll={"coefficient": 0.79, "coefficient_error": 0})
    leg = Leg(900, -0.4, (WaveTrain(2.6, 6.0, from_deg=90),))
    roll_deg = record(Ship(boat, cubic_m=0.4 / math.radians(10) ** 2), [leg], seed=1).roll_deg[::4]
    assert np.count_nonzero(np.diff(np.sign(roll_deg))) > 100
    assessments = keep(roll_deg, watch=Watch(boat))
    assert all("loll" in each.reason for each in assessments if each.elapsed_s > 120)


def test_steady_heavy_rolling_is_not_a_loll():
    assert "list" not in keep(12 * np.sin(times(600) * 1.1) + NOISE)[-1].alarms


@pytest.mark.parametrize(("hangs", "lolling"), [(3, False), (8, True)])
def test_a_heavy_roll_that_is_quickest_when_upright_needs_many_hangs_to_be_a_loll(hangs, lolling):
    time_s, crests_s = times(400), 2 + 40 * np.arange(1, hangs + 1)
    dips_deg = 5 * np.exp(-(((time_s[:, None] - crests_s) / 0.5) ** 2)).sum(axis=1)
    assert ("list" in keep(12 * np.sin(2 * np.pi * time_s / 8) - dips_deg)[-1].alarms) is lolling


def test_the_loll_warning_is_not_hidden_by_a_low_gm():
    last = keep(resonance(ferry_period_s(0.2)) + 7)[-1]
    assert last.alarms == ("gm-low", "list")
    assert "loll" in last.reason


@pytest.mark.parametrize(
    ("roll_deg", "words"),
    [
        (0.4 * NOISE, "Too calm"),
        (4 * NOISE, "Too calm"),
        (np.concatenate([SOUND, np.full(150, 1.3)]), "frozen"),
        (np.concatenate([SOUND, 1.3 + NOISE[:300]]), "stuck"),
        (np.clip(SOUND, -3, 3), "saturated"),
        (np.clip(10 * np.sin(times(600)), -5, 5), "saturated"),
        (1.5 * np.sin(2 * np.pi * times(600) / 38) + NOISE, "heels slowly"),
    ],
)
def test_what_cannot_be_told_is_unknown_with_its_reason(roll_deg, words):
    last = keep(roll_deg)[-1]
    assert last.status == "unknown"
    assert words in last.reason


def test_a_slow_sensor_is_unknown_and_not_a_long_period():
    last = keep(SOUND[::20], times(600, 0.25))[-1]
    assert (last.status, last.gm_m) == ("unknown", None)
    assert "too slow" in last.reason


def test_silence_raises_no_data_within_15_s_and_assessments_go_on():
    watch = sound_watch()
    silent = [each for second in range(600, 660) if (each := watch.feed(Reading(second, speed_kn=9)))]
    assert next(each.elapsed_s for each in silent if "no-data" in each.alarms) <= 615
    assert len(silent) >= 6
    assert (silent[-1].status, silent[-1].gm_m, silent[-1].list_deg) == ("unknown", None, None)
    assert keep(SOUND[:200], 660 + times(40), watch)[-1].status == "ok"


def test_no_estimate_spans_a_long_gap():
    after = keep(resonance(ferry_period_s(0.3), 300), 1000 + times(300), sound_watch())
    assert after[0].alarms == ("no-data",)
    assert "ok" not in {each.status for each in after}
    assert after[-1].gm_m.value == pytest.approx(0.3, rel=0.15)


def test_in_a_calm_the_last_gm_shows_its_age_and_then_expires():
    calm = keep(np.tile(0.4 * NOISE, 2), 600 + times(1200), sound_watch())
    held = calm[30]
    assert (held.status, held.gm_m is not None, held.gm_age_s > 120) == ("unknown", True, True)
    assert calm[-1].gm_m is None


def test_impossible_values_are_not_readings():
    roll_deg = SOUND.copy()
    roll_deg[::50], roll_deg[7::50], roll_deg[9::300] = np.nan, np.inf, 9999
    assert keep(roll_deg)[-1].gm_m.value == pytest.approx(0.76, rel=0.1)


def test_an_alarm_has_hysteresis_and_stays_acknowledged():
    watch = Watch(FERRY)
    keep(SOUND / 3 + 6, watch=watch)
    watch.acknowledge()
    hovering = keep(SOUND / 3 + 4.6, 600 + times(600), watch)
    assert {each.alarms for each in hovering} == {("list",)}
    assert watch.alarms[0].acknowledged
    keep(SOUND / 3 + 12, 1200 + times(600), watch)
    assert (watch.alarms[0].severity, watch.alarms[0].acknowledged) == ("danger", False)
    assert keep(SOUND / 3, 1800 + times(600), watch)[-1].alarms == ()


def test_heavy_rolling_is_an_alarm():
    assert "heavy-roll" in keep(SOUND * 4.5)[-1].alarms


def test_a_suspension_takes_effect_at_once_and_its_roll_is_never_used():
    watch = sound_watch()
    watch.apply(Settings(suspended="stabilisers"))
    assert watch.assessment.status == "unknown"
    assert "stabilisers" in keep(resonance(3.9), 600 + times(600), watch)[-1].reason
    watch.apply(Settings())
    assert keep(SOUND[:1500], 1200 + times(300), watch)[-1].gm_m.value == pytest.approx(0.76, rel=0.15)


def test_a_small_list_can_be_zeroed_but_a_loll_cannot():
    watch = Watch(FERRY)
    keep(SOUND + 2, watch=watch)
    watch.apply(Settings(list_zero_deg=watch.zeroed_list_deg()))
    assert watch.assessment.list_deg == pytest.approx(0, abs=0.01)
    with pytest.raises(InputError, match="loll"):
        watch.apply(Settings(list_zero_deg=8))


def test_an_outside_fault_keeps_her_from_ok():
    watch = sound_watch()
    watch.set_fault("logbook", "The disk is full.")
    assert (watch.assessment.status, watch.assessment.reason) == ("caution", "The disk is full.")
    watch.set_fault("logbook", None)
    assert watch.assessment.status == "ok"


def test_a_sensor_with_a_caveat_is_never_ok():
    watch = Watch(FERRY)
    for time_s, roll_deg in zip(times(600), SOUND, strict=True):
        watch.feed(Reading(time_s, roll_deg=roll_deg, caveat="A gyro cannot see a list."))
    assert (watch.finish().status, watch.finish().reason) == ("caution", "A gyro cannot see a list.")


@pytest.mark.parametrize(("rms_deg", "status"), [(0.3, "caution"), (3, "ok")])
def test_a_large_ships_small_quick_roll_may_be_the_swell(rms_deg, status):
    large = ship(sized(175, 25.4, 15.4, 9.5, block_coefficient=0.57))
    assert keep(resonance(9, 1200, rms_deg), watch=Watch(large))[-1].status == status


def test_a_period_only_device_gives_a_wide_interval_and_never_ok():
    watch = Watch(FERRY)
    assessments = [each for second in range(0, 300, 20) if (each := watch.feed(Reading(second, roll_period_s=4.0)))]
    assert {each.status for each in assessments[1:]} == {"caution"}
    assert assessments[-1].gm_m.high > 3 * assessments[-1].gm_m.low


def test_looking_at_the_watch_changes_nothing():
    watch = Watch(FERRY)
    for index, (time_s, roll_deg) in enumerate(zip(times(600).tolist(), SOUND.tolist(), strict=True)):
        watch.feed(Reading(time_s, roll_deg=roll_deg))
        if index % 13 == 0:
            watch.instruments(), watch.evidence()
    assert watch.finish() == keep(SOUND)[-1]
    shown = watch.evidence()
    assert shown.periods_s[np.argmax(shown.roll_db)] == pytest.approx(shown.natural_period_s, rel=0.1)


@pytest.mark.parametrize(("waves_a_roll", "alarm"), [(1, "synchronous-roll"), (2, "parametric-roll")])
def test_resonant_rolling_is_named_by_the_pitch_that_goes_with_it(waves_a_roll, alarm):
    watch, period_s = Watch(FERRY), ferry_period_s(0.76)
    roll_deg = resonance(period_s, 900, rms_deg=7.5, damping=0.03)
    pitch_deg = resonance(period_s / waves_a_roll, 900, rms_deg=2, damping=0.07, seed=5)
    for time_s, roll, pitch in zip(times(900), roll_deg, pitch_deg, strict=True):
        watch.feed(Reading(time_s, roll_deg=roll, pitch_deg=pitch))
    assert alarm in watch.finish().alarms
