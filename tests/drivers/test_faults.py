"""Faults that other projects' users met. Those of live links are in test_links.py."""

import pytest
from pytest import approx

from drivers.feed import Feed
from tests.drivers.helpers import T0, decoded, nmea, read_bytes, roll_times, values, xdr

TOPIC = "vessels/self/navigation/attitude"


@pytest.mark.parametrize(
    "line",
    [
        "$IIXDR,A,10.0,D,ROLL*49",
        "$PHTRO,0.00,M,10.00,T*79",
        '{"updates":[{"values":[{"path":"navigation.attitude","value":{"roll":0.17453}}]}]}',
    ],
)
def test_every_format_has_one_sign_and_each_source_can_invert_it(tmp_path, line):
    (tmp_path / "a.log").write_text(line)
    for setting, expected in (("", 10), ("?invert-roll", -10)):
        with Feed([f"{tmp_path}/a.log?rate=1{setting.replace('?', '&')}"]) as feed:
            assert values(feed) == approx([expected], abs=0.001)


def test_xdr_names_are_matched_widely_and_listed_when_none_is_roll(tmp_path):
    assert values(decoded("$IIXDR,A,-3.5,D,Heel Angle*0B")) == [-3.5]
    assert values(decoded("$YDXDR,A,40.25,D,Yaw,A,0.50,D,Pitch,A,-3.50,D,Roll*61")) == [-3.5]
    readings, health = read_bytes(tmp_path, "$IIXDR,A,12.0,D,RUDDER*46")
    assert not readings
    assert "XDR names RUDDER" in health.notes[0]


def test_signal_k_attitude_is_one_object_that_may_be_null():
    (reading,) = decoded('{"roll":-0.05,"pitch":null,"yaw":0}\nnull\n', TOPIC)
    assert (reading.roll_deg, reading.pitch_deg, reading.heading_deg) == (approx(-2.86, abs=0.01), None, None)


def test_an_empty_field_is_unknown_and_no_fault(tmp_path):
    lines = "$HCHDG,120.0,,,,*41\r\n$HEHDT,,T*01\r\n$IIXDR,A,,D,ROLL,A,1.5,D,PTCH*76\r\n"
    readings, health = read_bytes(tmp_path, lines)
    assert (values(readings, "magnetic_heading_deg"), values(readings, "pitch_deg")) == ([120], [1.5])
    assert (values(readings, "heading_deg"), values(readings), health.bad_lines) == ([], [], 0)


def test_a_line_cut_before_its_checksum_is_rejected(tmp_path):
    lines = "$PRDID,1.00,-12.50,90.00*5A\r\n$PRDID,1.00,-1\r\n$PRDID,1.00,-12.50,9\r\n$PRDID,1.00,-12.50,90.00*5\r\n"
    readings, health = read_bytes(tmp_path, lines, rate_hz=1)
    assert (values(readings), health.bad_lines) == ([-12.5], 3)


def test_a_source_with_no_checksums_is_read_with_a_note_and_a_count_of_fields(tmp_path):
    readings, health = read_bytes(tmp_path, "$PRDID,1.00,-12.50,90.00\r\n$PRDID,1.00,-1\r\n", rate_hz=1)
    assert (values(readings), health.bad_lines) == ([-12.5], 1)
    assert "no checksum" in health.notes[0]


def test_a_csv_row_cut_in_mid_number_is_rejected(tmp_path):
    rows = ["time_s,roll_deg,pitch_deg\n", *(f"{time},-12.5,1\n" for time in range(20)), "20,-1"]
    readings, health = read_bytes(tmp_path, rows)
    assert (values(readings), health.bad_lines) == ([-12.5] * 20, 1)


def test_tag_blocks_give_source_and_time():
    (reading,) = decoded(b"UdPbC\x00\\d:EI0001*53\\\\s:II0002,c:1762164930250*02\\$IIXDR,A,2.5,D,ROLL*7F\r\n")
    assert (reading.roll_deg, reading.utc_s, reading.sensor.split()[0]) == (2.5, T0 + 0.25, "II0002")
    assert not decoded(b"\\s:II0002,c:1762164930251*02\\$IIXDR,A,2.5,D,ROLL*7F\r\n")


def test_a_week_rollover_draws_a_warning_and_bends_nothing(tmp_path):
    fixes = [
        "$GPZDA,101530.00,03,11,2025,,*66\r\n",
        "$GPZDA,101531.00,20,03,2006,,*64\r\n",
        nmea("GPZDA,101532.00,20,03,2006,,"),
    ]
    readings, health = read_bytes(tmp_path, [fix + xdr(1) * 4 for fix in fixes])
    assert roll_times(readings) == approx([index / 4 for index in range(12)])
    assert readings[-1].utc_s == approx(T0 + 2.75)
    assert "1024 weeks" in health.notes[0]


def test_witmotion_checks_its_sum_and_finds_the_next_frame():
    frame = "55 53 E4 F8 00 00 00 00 00 00 "
    assert values(decoded(bytes.fromhex(f"55 53 01 {frame} 84 {frame} 85"))) == approx([-10], abs=0.01)


def test_witmotion_bluetooth_frames_are_read():
    assert values(decoded((b"\x55\x61" + bytes(18)) * 30)) == [0] * 30


def test_shifted_xdr_groups_are_read_and_a_malformed_number_is_counted(tmp_path):
    readings, health = read_bytes(tmp_path, "$IIXDR,C,C,15.2,C,AIRTEMP,A,3.1,D,HEEL,A,-2.-7,D,TRIM*6E", rate_hz=1)
    assert (values(readings), values(readings, "pitch_deg"), health.bad_lines) == ([3.1], [], 1)
