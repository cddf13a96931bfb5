import math
from dataclasses import replace

import pytest

from drivers.reading import Reading
from onboard.files.vessel_file import load_vessel
from onboard.loading.calculation import calculate
from onboard.loading.changes import AddWeight
from onboard.loading.contents import Loading
from onboard.watch.settings import LoadedVessel, Settings
from onboard.watch.watch import Watch
from tests.ships import loaded_barge_file

HALF = Loading("Half")


@pytest.fixture
def vessel(tmp_path):
    return load_vessel(loaded_barge_file(tmp_path))


def entered(loading):
    return Settings().with_entered(loading)


def feed_gauge(watch, from_s, to_s, level):
    """Each second, with no roll sensor. Returns how often the settings changed."""
    changes = 0
    for time_s in range(from_s, to_s):
        before, share = watch.settings, level(time_s)
        watch.feed(Reading(time_s, tank_levels=None if share is None else {"fuel.0": share}))
        changes += watch.settings != before
    return changes


def loading_doubts(watch):
    return [doubt.text for doubt in watch.assessment.doubts if doubt.about == "loading"]


def test_a_loading_that_passes_is_shown_and_is_no_ok(vessel):
    said = Watch(vessel, entered(HALF)).preview()
    assert (said.status, said.calculated_gm_m) == ("unknown", calculate(vessel, HALF).gm_m.value)


@pytest.mark.parametrize(
    ("deck", "words"), [("150 t", "Move 150.0 t from Deck to Hold"), ("900 t", "beyond her tables")]
)
def test_a_loading_that_fails_is_an_alarm_with_no_sensor_until_it_is_put_right(vessel, deck, words):
    watch = Watch(vessel, entered(HALF.with_amounts({"Deck": deck})))
    said = watch.preview()
    assert (said.status, "loading" in said.alarms, words in said.reason) == ("danger", True, True)
    watch.apply(entered(HALF))
    assert "loading" not in watch.preview().alarms


def test_a_shortfall_is_worded_as_the_deck_load_that_would_cause_it(vessel):
    lower_m = calculate(vessel, HALF.with_change(AddWeight(mass_t=30, height_m=5.5))).gm_m.value
    assert LoadedVessel.of(vessel, entered(HALF)).shortfall(lower_m) == "as if 30 t more on deck than you have entered"


def test_a_typed_draught_keeps_the_contents_and_a_condition_resets_them():
    settings = entered(HALF.with_amounts({"Deck": "5 t"}))
    assert settings.with_loading("Half", 2.6).contents == settings.contents
    assert settings.with_loading("Half", None).entered == HALF


def test_a_loading_that_the_edited_file_cannot_hold_is_lost(vessel):
    assert entered(HALF.with_amounts({"Gone": "5 t"})).fitted_to(vessel).loading_lost


def test_a_gauge_keeps_the_tank_current_and_sloshing_changes_nothing(vessel):
    watch = Watch(vessel, entered(HALF))
    assert feed_gauge(watch, 0, 1800, lambda t: 0.2 + 0.08 * math.sin(t / 1.3)) <= 2
    expected_m = calculate(vessel, HALF.with_amounts({"Fuel": "20%"})).gm_m.value
    assert (watch.assessment.calculated_gm_m, loading_doubts(watch)) == (pytest.approx(expected_m, abs=0.01), [])


def test_a_tank_that_is_used_up_becomes_empty(vessel):
    watch = Watch(vessel, entered(HALF))
    feed_gauge(watch, 0, 900, lambda t: max(0.5 - t / 1200, 0))
    assert (watch.settings.contents.amounts, loading_doubts(watch)) == ({"Fuel": "0%"}, [])


@pytest.mark.parametrize(("dead", "words"), [(None, "has stopped"), (0.0, "dropped to empty")])
def test_a_dead_gauge_is_a_doubt_through_a_restart_until_the_tank_is_sounded(vessel, dead, words):
    first = Watch(vessel, entered(HALF))
    feed_gauge(first, 0, 300, lambda t: 0.8 if t < 100 else dead)
    restarted = Watch(vessel, first.settings)
    assert restarted.preview().doubts[-1].about == "loading"
    feed_gauge(restarted, 0, 150, lambda t: dead)
    for watch in (first, restarted):
        assert watch.settings.contents.amounts == {"Fuel": "80%"}
        assert words in loading_doubts(watch)[0]
    for name, doubts in (("Hold", 1), ("Fuel", 0)):
        watch.apply(watch.settings.with_entered(watch.settings.entered.with_amounts({name: "70%"})))
        feed_gauge(watch, 300 - 150 * doubts, 450 - 150 * doubts, lambda t: dead)
        assert len(loading_doubts(watch)) == doubts


def test_a_gauge_adds_nothing_to_a_condition_that_does_not_list_its_tanks(tmp_path):
    vessel = load_vessel(loaded_barge_file(tmp_path, condition=[{"name": "Half", "draught_m": 2.5, "kg_m": 3.5}]))
    watch = Watch(vessel, entered(HALF))
    assert feed_gauge(watch, 0, 100, lambda t: 0.8) == 0


def test_a_gauge_does_not_make_the_loading_younger(vessel):
    watch = Watch(vessel, replace(entered(HALF), entered_utc_s=1000.0))
    assert (feed_gauge(watch, 0, 100, lambda t: 0.8), watch.settings.entered_utc_s) == (1, 1000.0)
