"""A sign that the sea or the wind could have made forbids OK, but rings no bell."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from onboard.estimator.belief import Belief, period_grid
from onboard.estimator.estimate import Estimate
from onboard.estimator.history import History
from onboard.estimator.spectra import spectra
from onboard.estimator.sway_change import Change, Scatter
from onboard.estimator.water import WaterSigns
from onboard.watch.watch import Watch
from tests.rolling import FERRY, keep, resonance


def estimate(time_s, period_s, rms_deg=2.0, names=("roll", "pitch")):
    belief = Belief.around(period_grid(3, 40), period_s, 0.02, 0)
    return Estimate(time_s, belief, SimpleNamespace(roll_rms_deg=rms_deg, names=names), belief, belief)


def in_sea(time_s, pitch_period_s=None, heading_deg=np.nan):
    signals = {"roll": resonance(6, rate_hz=4)}
    if pitch_period_s:
        signals["pitch"] = resonance(pitch_period_s, damping=0.2, rate_hz=4, seed=time_s)
    return replace(estimate(time_s, 6), spectra=spectra(signals, 0.02, 1.5), heading_deg=heading_deg)


def held(period_s, **seen):
    history = History()
    for time_s in range(600, 3001, 300):
        history.note(estimate(time_s, period_s, **seen), since_s=0)
    return history


@pytest.mark.parametrize("slowing", [1.3, 0.75])
@pytest.mark.parametrize(("period_s", "sure"), [(6, True), (13, False)])
def test_a_glance_is_sure_of_a_quick_boat_but_a_slow_ship_waits_for_the_whole_fit(period_s, sure, slowing):
    history = held(period_s)
    history.judge(replace(estimate(3200, slowing * period_s), from_glance=True), 3050, 3200)
    shift = history.fall or history.rise
    assert shift.share == pytest.approx(abs(1 - 1 / slowing**2), abs=0.03)
    assert shift.sure is sure
    history.judge(estimate(3260, slowing * period_s), 3050, 3260)
    assert (history.fall or history.rise).sure


@pytest.mark.parametrize(("period_s", "rms_deg", "sure"), [(11, 0.5, False), (11, 2.0, True), (6, 0.5, True)])
def test_a_fall_from_what_may_have_been_the_swell_is_not_sure(period_s, rms_deg, sure):
    history = held(period_s, rms_deg=rms_deg, names=("roll",))
    history.judge(estimate(4300, 1.4 * period_s), 3100, 4300)
    assert history.fall.sure is sure


@pytest.mark.parametrize(("period_s", "rms_deg", "stands"), [(12, 0.3, False), (12, 2.0, True), (6, 0.3, True)])
def test_a_rise_that_gusts_may_have_made_goes_with_the_next_fit(period_s, rms_deg, stands):
    history = held(period_s)
    history.judge(estimate(3200, 0.75 * period_s, rms_deg), 3050, 3200)
    assert history.rise.sure is stands
    history.judge(estimate(3260, period_s, rms_deg), 3050, 3260)
    assert bool(history.rise) is stands


def test_an_unsure_rise_is_remembered_and_becomes_sure_when_she_rolls_more():
    before, history = held(12), History()
    before.judge(estimate(3200, 9, 0.3), 3050, 3200)
    history.recall(before.memory(3200), 3200)
    assert history.rise == before.rise
    history.judge(estimate(3500, 9, 1.5), 3050, 3500)
    assert history.rise.sure


@pytest.mark.parametrize(
    ("signs", "found"),
    [
        ({2000: 9}, True),
        ({2000: 6, 2100: 5}, False),
        (dict.fromkeys(range(2000, 2800, 100), 4), True),
        (dict.fromkeys(range(2000, 42000, 5000), 4), False),
    ],
)
def test_water_is_found_by_one_plain_sign_or_by_many_together(signs, found):
    water = WaterSigns()
    for time_s, log_odds in signs.items():
        water.weigh_flooding(log_odds, in_sea(1000), in_sea(time_s))
        assert water.suspect_until_s > time_s + 300
    assert water.found is found


@pytest.mark.parametrize(
    ("log_odds", "pitch_period_s", "heading_deg", "found"),
    [(6, 8, 365, True), (6, None, 365, False), (9, 5, 365, False), (9, 8, 40, False), (14, 5, 40, True)],
)
def test_a_sign_of_water_counts_for_more_in_the_same_sea(log_odds, pitch_period_s, heading_deg, found):
    water = WaterSigns()
    water.weigh_flooding(log_odds, in_sea(1000, 8, heading_deg=355), in_sea(2000, pitch_period_s, heading_deg))
    assert water.found is found
    assert water.suspect_until_s > 2000 + 1800


def test_a_suspicion_leaves_a_doubt_until_a_sure_shift_explains_it():
    history = held(6)
    history.note_suspicion(0.05, estimate(3000, 6), 3150)
    assert history.unexplained_until_s < 3150
    history.note_suspicion(0.3, estimate(3000, 6), 3150)
    history.judge(estimate(3360, 6), 2160, 3360)
    assert history.unexplained_until_s == 3750
    history.judge(estimate(3400, 8), 3100, 3400)
    assert history.fall.sure
    assert history.unexplained_until_s < 3400


def test_a_suspicion_of_a_declared_change_leaves_no_doubt():
    history = History(since_s=3050)
    history.note_suspicion(0.9, estimate(3000, 6), 3200)
    assert history.unexplained_until_s < 3200


@pytest.mark.parametrize(("tender_period_s", "stands"), [(7.5, False), (9, True)])
def test_a_great_rise_is_taken_for_a_remedy_only_if_she_was_tender(tender_period_s, stands):
    history, stiff = held(8), estimate(3700, 5)
    history.judge(stiff, 3050, 3700)
    history.accept_remedy(stiff, tender_period_s, 3700)
    assert bool(history.rise) is stands


@pytest.mark.parametrize(("usual_slowing", "error"), [(1.03, 0.1), (1.165, 0.3)])
def test_a_change_by_sway_is_as_unsure_as_the_looks_before_it_were_wrong(usual_slowing, error):
    scatter, loss = Scatter(), Change(1.67, 0.1)
    for now_s in range(0, 100, 8):
        scatter.allowed_for(Change(usual_slowing, 0.1), now_s - 32, now_s)
    for now_s in range(104, 300, 8):
        assert scatter.allowed_for(loss, 100, now_s).error == pytest.approx(error)


def test_a_slower_roll_after_what_may_have_been_the_swell_is_a_doubt_and_never_ok():
    stiff = FERRY.model_copy(update={"rules": FERRY.rules.model_copy(update={"minimum_gm_m": 0.02})})
    last = keep(np.r_[resonance(10, 1500, rms_deg=0.7), resonance(13, 1200, rms_deg=0.7)], watch=Watch(stiff))[-1]
    assert "gm-falling" not in last.alarms
    assert last.status != "ok"
    assert any("GM may have fallen" in doubt.text for doubt in last.doubts)


def test_a_faint_roll_is_a_danger_if_its_period_is_sharp():
    last = keep(resonance(10, 1200, rms_deg=0.17, damping=0.03))[-1]
    assert last.gm_m.value == pytest.approx(0.25, rel=0.1)
    assert last.status == "danger"


@pytest.mark.parametrize(("names", "sure"), [(("roll",), False), (("roll", "pitch"), True)])
def test_a_rise_to_a_swells_period_is_sure_only_with_a_wave_gauge(names, sure):
    history = held(15, names=names)
    history.judge(estimate(3200, 11.5, names=names), 3050, 3200)
    assert history.rise.sure is sure


@pytest.mark.parametrize(
    ("time_s", "from_glance", "falls"), [(120, False, False), (300, True, False), (300, False, True)]
)
def test_a_level_needs_a_whole_fit_of_three_minutes(time_s, from_glance, falls):
    history = History()
    history.note(replace(estimate(time_s, 6), from_glance=from_glance), since_s=0)
    history.judge(estimate(1600, 8), 400, 1600)
    assert bool(history.fall) is falls


def test_a_slow_fall_with_hardly_any_peak_may_be_the_heel_of_a_turn():
    history, slower = held(15), estimate(4300, 22)
    peakless = replace(slower.belief, chances=np.outer(slower.belief.by_period, [0, 0, 0, 0, 0.5, 0.5]))
    history.judge(replace(slower, belief=peakless), 3100, 4300)
    assert not history.fall.sure
    history.judge(slower, 3100, 4300)
    assert history.fall.sure


@pytest.mark.parametrize(("period_s", "found"), [(8, True), (14, False)])
def test_a_plain_sign_of_water_is_only_a_doubt_on_a_slow_ship(period_s, found):
    water, belief = WaterSigns(), estimate(0, period_s).belief
    water.weigh_flooding(12, replace(in_sea(1000), belief=belief), in_sea(2000))
    assert water.found is found
    assert water.suspect_until_s > 2000 + 1800


def test_an_ambiguous_rise_is_not_sure():
    history, quicker = held(6), estimate(3200, 4)
    history.judge(replace(quicker, belief=quicker.belief.widened(0.13)), 3050, 3200)
    assert not history.rise.sure


def test_the_many_fits_of_her_first_minutes_do_not_outvote_the_rest():
    history = History()
    for time_s in range(120, 900, 60):
        history.note(estimate(time_s, 4.5), since_s=0)
    for time_s in range(900, 12000, 300):
        history.note(estimate(time_s, 6), since_s=time_s - 1200)
        if time_s > 3500:
            history.judge(estimate(time_s, 6), time_s - 1200, time_s)
            assert history.fall is None


@pytest.mark.parametrize(("period_s", "sure"), [(4.3, True), (14, False)])
def test_a_rise_in_a_small_roll_with_no_wave_gauge_is_never_ignored(period_s, sure):
    history = held(period_s, rms_deg=0.9, names=("roll",))
    history.judge(estimate(3200, 0.7 * period_s, 0.9, ("roll",)), 3050, 3200)
    assert history.rise.sure is sure
