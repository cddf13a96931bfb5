from itertools import pairwise

import numpy as np
import pytest

from onboard.interval import Interval
from onboard.seakeeping.sea import Sea, Waves, sea_from_waves
from onboard.seakeeping.sea_state import SeaState, as_entered
from onboard.station.advice import LiveAdvice
from onboard.station.orders.kinds import Passage
from onboard.watch.assessment import Assessment, Instruments
from tests.advisor.ships import BOAT, ferry

FERRY = ferry()
BEAM_SEA = Passage(sea_from_waves(1.5, 6, 0), course_deg=90)


def about(value, share=0.05):
    return Interval(value, (1 - share) * value, (1 + share) * value)


def assessed(elapsed_s, period_s, sea=None, roll_rms_deg=3, gm_m=0.7):
    period, gm = (period_s and about(value) for value in (period_s, gm_m))
    return Assessment(None, elapsed_s, "ok", "", period, gm, 0.45, 0, roll_rms_deg, (), False, sea=sea)


def measured(height_m, period_s=7, from_deg=0):
    trains = () if from_deg is None else (Waves(height_m, period_s, from_deg),)
    return SeaState(about(height_m, 0.2), about(period_s, 0.1), from_deg, "motions", trains)


def test_it_does_not_flicker_with_gusts_yaw_and_a_wandering_period():
    live, random, orders = LiveAdvice(), np.random.default_rng(1), []
    for now_s in range(0, 1800, 10):
        gust, veer, yaw, wander = random.normal(size=4)
        now = Instruments(heading_deg=90 + 3 * yaw, wind_kn=18 + 3 * gust, wind_from_deg=8 * veer % 360)
        view = live.update(FERRY, assessed(now_s, 6.5 + 0.15 * wander), now, Passage())
        orders.append((view.advice.course_deg, round(view.advice.speed_kn)))
    assert view.sea_source == "wind" and not view.advice.hold_on
    assert sum(before != after for before, after in pairwise(orders)) <= 4


def test_caution_comes_at_once_and_relief_after_five_minutes():
    live = LiveAdvice()

    def holds_on(now_s, period_s):
        return live.update(FERRY, assessed(now_s, period_s), Instruments(), BEAM_SEA).advice.hold_on

    assert [holds_on(0, 8), holds_on(10, 7.3), holds_on(20, 8), holds_on(320, 8)] == [True, False, False, True]


def test_the_masters_own_change_is_answered_at_once():
    live = LiveAdvice()
    live.update(FERRY, assessed(0, 6), Instruments(), BEAM_SEA)
    calmer = Passage(sea_from_waves(0.3, 4, 0), course_deg=90)
    assert live.update(FERRY, assessed(1, 6), Instruments(), calmer).advice.hold_on


def test_it_predicts_for_her_present_heading_and_speed():
    view = LiveAdvice().update(FERRY, assessed(0, 6), Instruments(heading_deg=90, speed_kn=12), BEAM_SEA)
    assert view.present_hazards == ("synchronous-roll",)
    assert view.predicted_speed_kn == view.polar.nearest(90).speed_kn
    assert 2 < view.predicted_roll_rms_deg < 8


def test_it_says_what_it_lacks():
    def view(vessel, passage, period_s=6):
        return LiveAdvice().update(vessel, assessed(0, period_s), Instruments(), passage)

    assert "Enter the sea" in view(FERRY, Passage()).lacking
    assert "wanted course" in view(FERRY, Passage(BEAM_SEA.sea)).lacking
    assert "power_kw" in view(ferry(power_kw=None), BEAM_SEA).lacking
    assert not view(FERRY, BEAM_SEA, period_s=None).period_measured


def test_a_dead_wind_sensor_is_not_believed_for_long():
    live = LiveAdvice()
    assert live.update(FERRY, assessed(0, 6), Instruments(wind_kn=20, wind_from_deg=0), Passage()).sea
    assert live.update(FERRY, assessed(200, 6), Instruments(), Passage()).sea is None


def test_the_measured_sea_is_used_unless_the_master_has_entered_one():
    view = LiveAdvice().update(FERRY, assessed(0, 6, measured(2.5)), Instruments(), Passage(course_deg=90))
    assert (view.sea_source, view.sea.waves) == ("measured", Waves(2.5, 7, 0)) and not view.advice.hold_on
    calm = sea_from_waves(0.5, 6, 0)
    view = LiveAdvice().update(FERRY, assessed(0, 6, as_entered(calm, measured(2.5))), Instruments(), Passage(calm))
    assert (view.sea_source, view.sea) == ("entered", calm)


@pytest.mark.parametrize(
    ("entered", "words"),
    [
        ((1, 7, 0), "a higher sea than you entered: 2.0 m"),
        ((3.5, 7, 0), "a lower sea"),
        ((2, 7, 120), "from 000°"),
        ((2, 12, 0), "waves of 7.0 s"),
        ((1.6, 6, 330), None),
    ],
)
def test_it_says_when_the_master_and_her_motions_disagree(entered, words):
    sea = sea_from_waves(*entered)
    view = LiveAdvice().update(FERRY, assessed(0, 6, as_entered(sea, measured(2))), Instruments(), Passage(sea))
    assert words in view.disagreement if words else not view.disagreement


def test_a_sea_of_unknown_direction_takes_the_winds_or_asks_for_one():
    undirected = assessed(0, 6, measured(2, from_deg=None))
    assert "direction" in LiveAdvice().update(FERRY, undirected, Instruments(), Passage()).lacking
    view = LiveAdvice().update(FERRY, undirected, Instruments(wind_kn=12, wind_from_deg=200), Passage())
    assert view.sea == Sea(Waves(2, 7, 200), 12, 200)


def test_wind_heel_is_at_her_measured_gm_in_the_sensors_wind_and_outlives_the_measurement():
    live, storm = LiveAdvice(), Instruments(heading_deg=90, speed_kn=8, wind_kn=45, wind_from_deg=0)
    passage = Passage(sea_from_waves(0.5, 4, 0))
    hazards = [
        live.update(FERRY, assessed(now_s, period_s, gm_m=gm_m), storm, passage).present_hazards
        for now_s, period_s, gm_m in ((0, 5, 1.0), (10, 9, 0.3), (20, None, None))
    ]
    assert hazards == [(), ("wind-heel",), ("wind-heel",)]


def test_a_gale_in_harbour_gives_none_of_the_open_seas_hazards():
    gale = Instruments(heading_deg=90, speed_kn=0, wind_kn=35, wind_from_deg=0)
    sheltered, open_sea = (
        LiveAdvice().update(BOAT, assessed(0, 3, roll_rms_deg=roll_deg), gale, Passage()).present_hazards
        for roll_deg in (0.4, 7)
    )
    assert set(sheltered) <= {"wind-heel"} and "high-seas" in open_sea


def after_an_hour(roll_share, speed_share):
    live, passage = LiveAdvice(), Passage(sea_from_waves(1.0, 6, 0), course_deg=90)
    first = view = live.update(FERRY, assessed(0, 6.5), Instruments(heading_deg=90), passage)
    now = Instruments(heading_deg=90, speed_kn=speed_share * first.predicted_speed_kn)
    for now_s in range(30, 3600, 30):
        view = live.update(FERRY, assessed(now_s, 6.5, None, roll_share * first.predicted_roll_rms_deg), now, passage)
    shares = (
        view.predicted_roll_rms_deg / first.predicted_roll_rms_deg,
        view.predicted_speed_kn / first.predicted_speed_kn,
    )
    return shares, first.advice, view.advice


def test_predictions_are_corrected_by_what_she_does():
    (roll_share, _), before, after = after_an_hour(2.2, 1)
    assert roll_share == pytest.approx(2.2, rel=0.2) and before.hold_on and not after.hold_on
    assert after_an_hour(1, 0.88)[0][1] == pytest.approx(0.88, abs=0.03)


def test_little_roll_is_believed_only_so_far_and_half_speed_is_taken_for_easing_down():
    assert after_an_hour(0.1, 1)[0][0] >= 0.75
    assert after_an_hour(1, 0.5)[0][1] == 1


def test_what_was_learnt_in_a_wrongly_entered_sea_is_not_carried_to_the_next():
    live, now = LiveAdvice(), Instruments(heading_deg=90)
    for now_s in range(0, 1200, 30):
        view = live.update(FERRY, assessed(now_s, 6, roll_rms_deg=1), now, BEAM_SEA)
    assert view.corrections.roll < 0.9
    assert live.update(FERRY, assessed(1200, 6, measured(2)), now, Passage()).corrections.roll == 1
