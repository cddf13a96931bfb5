"""A signal is judged by its own shape, and the guided check finds how the sensor lies."""

import numpy as np
import pytest

from drivers.motion.mounting import ships_attitude
from drivers.options import FeedOptions
from onboard.errors import InputError
from onboard.watch.sensors.sensor_check import Attitude, turn_deg
from tests.rolling import ferry_period_s, keep, resonance, times

TENDER = resonance(ferry_period_s(0.3), seed=3)
PITCH = resonance(4.5, rms_deg=1, damping=0.2, seed=4)
NOISE = np.random.default_rng(0).normal(0, 0.05, len(TENDER))
STEADY = 4 * np.sin(2 * np.pi * times(600) / ferry_period_s(0.3))


@pytest.mark.parametrize(
    ("signal", "words"),
    [
        (np.abs(TENDER), "no sign"),
        (-np.abs(TENDER + 2) + NOISE, "no sign"),
        (np.hypot(TENDER, PITCH), "no sign"),
        (np.abs(STEADY) + NOISE, "no sign"),
        (np.abs(TENDER) - 2, "no sign"),
        (np.maximum(TENDER, 0) + NOISE, "cut off"),
        (TENDER % 360, "no sign"),
        (np.degrees(TENDER / 3), "unit"),
    ],
)
def test_what_is_not_roll_gives_no_gm_and_no_alarm(signal, words):
    assessments = keep(signal)
    assert {(each.status, each.alarms) for each in assessments} == {("unknown", ())}
    doubt = assessments[-1].doubts[0]
    assert doubt.about == "signal" and words in doubt.text and "--" not in doubt.text


def test_radians_that_hide_a_loll_are_never_ok():
    assessments = keep(np.radians(2 * resonance(ferry_period_s(0.76)) + 12))
    assert "ok" not in {each.status for each in assessments}
    assert assessments[-1].gm_m and "radians" in assessments[-1].reason


@pytest.mark.parametrize("list_deg", [0, 1.5, 3, 4.5])
@pytest.mark.parametrize("seed", range(3))
def test_a_true_roll_is_sound_even_if_it_seldom_crosses_upright(list_deg, seed):
    assessments = keep(resonance(ferry_period_s(0.76), rms_deg=1, seed=seed) + list_deg)
    assert not any(doubt.about == "signal" for each in assessments for doubt in each.doubts)
    assert assessments[-1].gm_m and assessments[-1].list_deg == pytest.approx(list_deg, abs=0.3)


@pytest.mark.parametrize("lies_deg", [0, 90, 180, 270])
@pytest.mark.parametrize("told_deg", [0, 90, 180])
@pytest.mark.parametrize("inverted", [False, True])
def test_the_check_finds_the_mounting_that_shows_a_heel_to_starboard(lies_deg, told_deg, inverted):
    def shown(heel_deg, mount_deg):
        own = ships_attitude(heel_deg, 0, FeedOptions(mount_deg=-lies_deg))
        roll_deg, pitch_deg = ships_attitude(*own, FeedOptions(mount_deg=mount_deg))
        return Attitude(-roll_deg if inverted else roll_deg, pitch_deg, 0.1)

    found_deg = told_deg + turn_deg(shown(1, told_deg), shown(7, told_deg), inverted)
    assert shown(7, found_deg).roll_deg == pytest.approx(7)


@pytest.mark.parametrize(
    ("heeled", "words"),
    [
        (Attitude(0.17, 0, 0), "radians"),
        (Attitude(140, 0, 0), "degrees"),
        (Attitude(5, 0, 3), "not steady"),
        (Attitude(5, 5, 0), "square"),
    ],
)
def test_a_check_that_proves_nothing_is_refused(heeled, words):
    with pytest.raises(InputError, match=words):
        turn_deg(Attitude(0, 0, 0), heeled, False)
