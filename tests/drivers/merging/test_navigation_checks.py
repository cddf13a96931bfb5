"""A dead, doubled or wrongly scaled instrument is not believed, and a sound one is."""

import math
import random

import pytest
from pytest import approx

from tests.drivers.helpers import T0, nmea, read_bytes, values


def true_deg(second):
    return (330 + 2 * min(max(second - 20, 0), 45)) % 360


def rate_deg_s(second):
    return 2.0 * (20 < second <= 65)


def gps(second, speed_kn=9.0):
    return f"GPVTG,{true_deg(second)},T,,M,{speed_kn},N,,K,A"


def gyro(second):
    return f"HEHDT,{true_deg(second)},T"


def sailed(folder, *instruments):
    lines = [
        nmea(instrument(second), round(1000 * (T0 + second)) + 50 * place)
        for second in range(100)
        for place, instrument in enumerate((lambda second: f"IIXDR,A,{math.sin(second):.2f},D,ROLL", *instruments))
    ]
    readings, health = read_bytes(folder, lines)
    return [each for each in readings if each.time_s - readings[0].time_s > 45], " ".join(health.notes)


def magnetic(second, variation="14.0,W"):
    return f"HCHDG,{(true_deg(second) + 14) % 360},,,{variation}"


@pytest.mark.parametrize(
    ("instruments", "note"),
    [
        ([lambda _: "GPHDT,330.0,T", gyro], "GPHDT is stuck"),
        ([lambda second: f"GPHDT,330.{second % 2},T", magnetic], "stood still"),
        ([lambda second: f"GPHDT,{math.radians(true_deg(second)):.2f},T", gyro, gps], "radians"),
        ([lambda second: f"GPHDT,{true_deg(second) + 14 * (second // 2 % 2)},T", magnetic], "to and fro"),
        ([lambda _: "GPRMC,,A,,,,,9,,,0.0,E,A", magnetic], "variation"),
        ([lambda second: magnetic(second, "14.0,W" if second % 2 else "0.0,E")], ""),
    ],
)
def test_the_live_heading_is_used(tmp_path, instruments, note):
    readings, notes = sailed(tmp_path, *instruments)
    headings = [(round(each.utc_s - T0), each.heading_deg) for each in readings if each.heading_deg is not None]
    assert len(headings) > 50 and all(heading == approx(true_deg(second)) for second, heading in headings)
    assert note in notes


@pytest.mark.parametrize("witness", [gps, lambda second: f"TIROT,{60 * rate_deg_s(second)},A"])
def test_a_lone_dead_compass_gives_no_heading(tmp_path, witness):
    readings, notes = sailed(tmp_path, lambda _: "GPHDT,330.0,T", witness)
    assert not values(readings, "heading_deg") and "stood still" in notes


def test_two_live_compasses_that_differ_are_named(tmp_path):
    _, notes = sailed(tmp_path, gyro, lambda second: f"GPHDT,{true_deg(second) + 20},T")
    assert "HEHDT and GPHDT have disagreed" in notes


@pytest.mark.parametrize(("factor", "is_used"), [(1, True), (0, False), (2, False), (-1, False)])
def test_rate_of_turn_must_agree_with_the_compass(tmp_path, factor, is_used):
    readings, notes = sailed(tmp_path, gyro, lambda second: f"TIROT,{60 * factor * rate_deg_s(second)},A")
    assert bool(values(readings, "rate_of_turn_deg_s")) == is_used == ("rate of turn" not in notes)


@pytest.mark.parametrize(("log_kn", "used_kn"), [(0, 9), (3, 9), (18, 9), (6, 6), (12, 12)])
def test_a_log_is_believed_as_far_as_a_tide_explains(tmp_path, log_kn, used_kn):
    readings, notes = sailed(tmp_path, lambda _: f"VWVHW,,T,,M,{log_kn},N,,K", gps)
    assert set(values(readings, "speed_kn")) == {used_kn}
    assert ("taken from the GPS" in notes) == (used_kn != log_kn)


def test_a_second_log_replaces_one_at_zero(tmp_path):
    readings, _ = sailed(tmp_path, lambda _: "VWVHW,,T,,M,0,N,,K", lambda _: "VDVBW,8,0,A,,,V")
    assert set(values(readings, "speed_kn")) == {8}


def test_noisy_yawing_instruments_are_sound(tmp_path):
    noise = random.Random(1)
    readings, notes = sailed(
        tmp_path,
        lambda second: f"HEHDT,{(true_deg(second) + 6 * math.sin(second) + noise.gauss(0, 1)) % 360:.1f},T",
        lambda second: f"TIROT,{60 * (rate_deg_s(second) + 6 * math.cos(second)):.1f},A",
        gps,
    )
    assert not notes and len(values(readings, "heading_deg")) == len(values(readings, "rate_of_turn_deg_s")) > 50


def test_a_steady_receiver_is_kept_beside_one_that_spikes(tmp_path):
    readings, notes = sailed(tmp_path, gps, lambda second: "GN" + gps(second, 12 if second % 20 == 9 else 9)[2:])
    assert not notes and set(values(readings, "speed_kn")) == {9}
