"""Level accelerations from an accelerometer that rolls with her, against the closed form."""

from types import SimpleNamespace

import numpy as np
import pytest

from drivers.formats import sample
from drivers.health.tally import Tally
from drivers.motion.imu import Imus
from tests.drivers.helpers import decoded, values
from tests.drivers.motion.test_motion import RATE, TIME, G, csv, imu_csv

ROLL = np.radians(3 + 10 * np.sin(RATE * TIME))
SWAY, HEAVE = 0.6 * np.sin(1.1 * TIME), 0.8 * np.sin(0.9 * TIME)
GYRO = np.c_[np.radians(10) * RATE * np.cos(RATE * TIME), 0 * TIME, 0 * TIME]
ACCEL = np.c_[
    0 * TIME, (G + HEAVE) * np.sin(ROLL) - SWAY * np.cos(ROLL), (G + HEAVE) * np.cos(ROLL) + SWAY * np.sin(ROLL)
]


def with_own_angles(accel):
    rows = np.c_[np.degrees(ROLL), accel].tolist()
    signals = (dict(zip(("roll_deg", *sample.ACCEL), row, strict=True)) for row in rows)
    messages = [sample.Sample("unit", each, time_s=time_s) for time_s, each in zip(TIME, signals, strict=True)]
    ready = Imus(Tally("unit", live=False)).push(messages, 0)
    return [SimpleNamespace(**{"sway_accel_m_s2": None} | each.signals) for each in ready]


@pytest.mark.parametrize("axes", [(1, 1, 1), (1, -1, -1)])
@pytest.mark.parametrize("record", [lambda accel: decoded(imu_csv(GYRO, accel)), with_own_angles])
def test_sway_and_heave_are_level_and_without_gravity(record, axes):
    readings = record(ACCEL * axes)[900:]
    assert [each.sway_accel_m_s2 for each in readings] == pytest.approx(SWAY[900:], abs=0.04)
    assert [each.heave_accel_m_s2 for each in readings] == pytest.approx(HEAVE[900:], abs=0.04)


@pytest.mark.parametrize("accel", [0 * ACCEL, 0 * ACCEL + [0, 0, G], ACCEL + np.array([0, 2, 0])])
def test_an_accelerometer_at_odds_with_the_units_own_angles_gives_no_sway(accel):
    readings = with_own_angles(accel)
    assert values(readings) == pytest.approx(np.degrees(ROLL))
    assert {each.sway_accel_m_s2 for each in readings[300:]} == {None}


@pytest.mark.parametrize("period_s", [4, 8, 16])
def test_a_gyro_alone_that_starts_at_the_end_of_a_roll_shows_no_list(period_s):
    rate = -np.radians(15) * 2 * np.pi / period_s * np.sin(2 * np.pi * TIME / period_s)
    roll_deg = np.array(values(decoded(csv("time_s,gx (rad/s),gy (rad/s),gz (rad/s)", TIME, rate, 0 * TIME, 0 * TIME))))
    for end in range(200, 1000, 80):
        assert abs(np.average(roll_deg[:end], weights=np.hanning(end))) < 3
