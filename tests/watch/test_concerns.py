"""The sequential test, the grades and the baseline, on findings that are written out by hand."""

import math
from dataclasses import replace

import pytest

from onboard.language import verbatim
from onboard.watch.names import AlarmName, Status, Witness
from onboard.watch.settings import LoadedVessel, Settings
from onboard.watch.verdict.model import VerdictState, assessment, step
from onboard.watch.witnesses.findings import Findings, NoFinding
from tests.findings import by_roll, by_turns
from tests.rolling import FERRY

LOADED = LoadedVessel.of(FERRY, Settings())  # needs 0.45 m
CALM = NoFinding(verbatim("Calm."), holds=True)


class Judge:
    def __init__(self):
        self.state, self.time_s = VerdictState(), 0.0

    def hear(self, seconds, roll=CALM, turns=None):
        """Return the last assessment."""
        for _ in range(math.ceil(seconds / 8)):
            self.time_s += 8
            if roll is not CALM:
                roll = replace(roll, record=replace(roll.record, start_s=self.time_s - roll.record.duration_s))
            findings = Findings(LOADED, roll, self.time_s, 8.0, turns)
            self.state, said = step(self.state, findings)
        return assessment(self.state, findings, said)


@pytest.fixture
def judge():
    """One that has seen a sound vessel for half an hour."""
    judge = Judge()
    assert judge.hear(1800, by_roll(1.0)).status is Status.OK
    return judge


def test_firm_bad_news_rings_at_once_and_weak_bad_news_only_if_it_keeps_coming():
    assert Judge().hear(8, by_roll(0.3)).alarms == (AlarmName.GM_LOW,)
    judge, weak = Judge(), replace(by_roll(0.3), caveat=verbatim("A gyro alone."))
    assert (judge.hear(60, weak).alarms, judge.hear(8, weak).suspected) == ((), (AlarmName.GM_LOW,))
    assert judge.hear(300, weak).alarms == (AlarmName.GM_LOW,)


def test_a_slight_sign_never_rings_however_long_it_lasts(judge):
    last = judge.hear(7200, by_roll(1.0, flooding_log_odds=3))
    assert (last.status, last.alarms, last.suspected) == (Status.CAUTION, (), (AlarmName.ROLL_CHANGED,))


def test_a_doubt_has_no_timer_and_closes_on_firm_good_news(judge):
    judge.hear(8, by_roll(1.0, flooding_log_odds=5))
    judge.time_s += 30 * 86_400
    assert judge.hear(600).suspected == (AlarmName.ROLL_CHANGED,)
    assert judge.hear(3600, by_roll(1.0, flooding_log_odds=-math.inf)).status is Status.CAUTION
    assert judge.hear(1200, by_roll(1.0)).status is Status.OK


def test_an_alarm_of_water_stands_if_the_dry_roll_is_not_known(judge):
    judge.hear(8, by_roll(1.0, flooding_log_odds=20))
    judge.state = replace(judge.state, baseline=None)
    assert judge.hear(7200, by_roll(1.0)).alarms == (AlarmName.ROLL_CHANGED,)


@pytest.mark.parametrize(
    "news", [replace(by_roll(1.0), caveat=verbatim("It may lie sideways.")), by_roll(0.48, error=0.2, duration_s=200)]
)
def test_weak_good_news_clears_no_danger(news):
    judge = Judge()
    judge.hear(8, by_roll(0.3))
    assert judge.hear(3600, news).status is Status.DANGER


def test_too_little_gm_is_said_before_a_rise_that_water_feigned(judge):
    assert judge.hear(60, by_roll(1.4)).alarms == (AlarmName.ROLL_CHANGED,)
    last = judge.hear(8, by_roll(0.34, error=0.3))
    assert (last.status, last.alarms[0]) == (Status.DANGER, AlarmName.GM_LOW)
    assert last.reason.startswith("GM 0.34 m is below")


@pytest.mark.parametrize("gm_ratio", [None, 1.4, 0.99])
def test_a_change_of_loading_says_nothing_about_water_before_or_after(judge, gm_ratio):
    judge.state = judge.state.reloaded(gm_ratio, judge.time_s)
    assert AlarmName.ROLL_CHANGED in judge.hear(8, by_roll(1.4, flooding_log_odds=14)).alarms
    judge.state = judge.state.reloaded(gm_ratio, judge.time_s)
    assert AlarmName.ROLL_CHANGED in judge.hear(3600, by_roll(1.4, flooding_log_odds=3)).alarms


def test_an_alarm_of_water_ends_only_with_the_dry_roll_though_a_draught_was_typed_before_it_rang(judge):
    judge.state = judge.state.reloaded(None, judge.time_s)
    judge.hear(8, by_roll(1.4, flooding_log_odds=14))
    assert judge.hear(7200, by_roll(1.4)).alarms == (AlarmName.ROLL_CHANGED,)
    assert judge.hear(7200, by_roll(1.0)).status is Status.OK


@pytest.mark.parametrize(("gm_ratio", "gm_m", "falls"), [(0.7, 0.7, False), (0.7, 0.5, True), (None, 0.5, False)])
def test_a_loading_moves_the_baseline_by_its_calculated_change_and_no_more(judge, gm_ratio, gm_m, falls):
    judge.state = judge.state.reloaded(gm_ratio, judge.time_s)
    assert judge.hear(120, by_roll(1.0)).status is Status.OK  # the window still holds the old roll
    assert judge.hear(3600, by_roll(gm_m)).alarms == (AlarmName.GM_FALLING,) * falls


def test_after_a_change_that_cannot_be_calculated_the_comparison_starts_again(judge):
    judge.state = judge.state.reloaded(None, judge.time_s)
    assert judge.hear(1800, by_roll(1.5)).status is Status.OK
    assert judge.hear(8, by_roll(1.0)).alarms == (AlarmName.GM_FALLING,)


@pytest.mark.parametrize(("flooding_log_odds", "status"), [(-10, Status.OK), (14, Status.CAUTION)])
def test_a_typed_draught_explains_a_rise_only_once_the_roll_is_tested_for_water(judge, flooding_log_odds, status):
    judge.state = judge.state.reloaded(None, judge.time_s)
    untested = judge.hear(300, by_roll(1.5, duration_s=200, flooding_log_odds=-math.inf))
    assert (untested.status, untested.alarms, untested.suspected) == (Status.CAUTION, (), (AlarmName.ROLL_CHANGED,))
    assert judge.hear(300, by_roll(1.5, duration_s=500, flooding_log_odds=flooding_log_odds)).status is status


def test_a_steady_fall_says_how_long_is_left_and_a_sudden_one_does_not(judge):
    sudden = Judge()
    sudden.state, sudden.time_s = judge.state, judge.time_s
    assert "At this rate" not in sudden.hear(600, by_roll(0.6)).reason
    for minute in range(0, 240, 5):  # 0.1 m an hour, which leaves an hour and a half at the end
        last = judge.hear(296, by_roll(1.0 - minute / 600))
    assert last.alarms == (AlarmName.GM_FALLING,)
    assert any(f"about {minutes} minutes" in last.reason for minutes in range(70, 115, 5)), last.reason


@pytest.mark.parametrize(("was_m", "now_m", "status"), [(0.3, 0.8, Status.OK), (1.0, 2.2, Status.CAUTION)])
def test_only_a_tender_vessel_is_believed_to_have_been_put_right_undeclared(was_m, now_m, status):
    judge = Judge()
    judge.hear(1800, by_roll(was_m))
    assert judge.hear(1800, by_roll(now_m)).status is status


def test_witnesses_that_agree_give_a_narrower_gm_between_them():
    roll, turns = by_roll(0.9, error=0.1), by_turns(0.7)
    last = Judge().hear(8, roll, turns)
    assert [each.name for each in last.witnesses] == [Witness.ROLL, Witness.TURNS]
    assert 0.7 < last.gm_m.value < 0.9 and last.gm_m.high / last.gm_m.low < roll.gm_m.high / roll.gm_m.low


@pytest.mark.parametrize(("turns_m", "status", "words"), [(0.25, "danger", "loose water"), (2.5, "ok", "wrong log")])
def test_of_witnesses_that_differ_the_worse_is_believed_and_both_are_named(turns_m, status, words):
    last = Judge().hear(8, by_roll(0.8), by_turns(turns_m))
    assert (last.status, last.gm_m.value) == (status, min(0.8, turns_m))
    assert any("turns" in note and "roll" in note and words in note for note in last.notes)


def test_a_shortfall_that_a_drifting_sensor_explains_is_only_a_doubt():
    last = Judge().hear(3600, turns=replace(by_turns(0.4), kinder_factor=1.4))
    assert (last.status, last.alarms) == (Status.CAUTION, ())
