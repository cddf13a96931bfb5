"""Sign, unit and validity of each format. The lines are the makers' layouts with invented values."""

import json
import math
import struct

import pytest
from pytest import approx

from drivers.reading import SIGNALS
from tests.drivers.helpers import T0, decoded, nmea, read_bytes, values


def said(data, name="stream", **options):
    return {
        signal: getattr(reading, signal)
        for reading in decoded(data, name, **options)
        for signal in SIGNALS
        if getattr(reading, signal) is not None
    }


def sentences(*bodies):
    return [nmea(body) for body in bodies]


ATTITUDE = {"roll_deg": 7.4, "pitch_deg": -1.2}
HEADED = ATTITUDE | {"heading_deg": 87.4}


@pytest.mark.parametrize(
    ("bodies", "expected"),
    [
        (["IIXDR,A,-1.2,D,PTCH,A,7.4,D,ROLL"], ATTITUDE),
        (["APXDR,A,-1.2,D,PTCH", "APXDR,A,7.4,D,ROLL"], ATTITUDE),
        (["IIXDR,A,7.4,D,ROLL#CAL,A,-1.2,D,PTCH#CAL"], ATTITUDE),
        (["IIXDR,A,7.4,,ROLL,A,-1.2,,PTCH,"], ATTITUDE),
        (["IIXDR,C,,C,ENV,A,7.4,D,M5_ROLL,D,0.35,M,HEAVE"], {"roll_deg": 7.4, "heave_m": 0.35}),
        (["IIXDR,A,2.0,D,HEEL,A,7.4,D,ROLL"], {"roll_deg": 7.4}),
        (["IIXDR,A,3.0,D,ROLLRATE,A,20,D,PROPPITCH"], {}),
        (["IIXDR,A,352.6,D,ROLL"], {"roll_deg": -7.4}),
        (["IIXDR,A,nan,D,ROLL", "IIXDR,A,1_0,D,ROLL", "IIXDR,A,999.9,D,ROLL"], {}),
        (["IIHRM,-6.3,14.2,9.1,8.4,A,17.0,15.5,061500,03,11"], {"roll_deg": -6.3, "roll_period_s": 14.2}),
        (["IIHRM,,14.2,9.1,8.4,A"], {"roll_period_s": 14.2}),
        (["IIHRM,1.0,0.0,0.0,0.0,A"], {"roll_deg": 1.0}),
        (["IIHRM,-6.3,14.2,9.1,8.4,V,,,,,"], {}),
        (["PASHR,101530.250,087.40,T,+07.40,-01.20,+00.35,0.020,0.020,0.050,1,1"], HEADED | {"heave_m": 0.35}),
        (["PASHR,101530.250,087.40,T,+07.40,-01.20,+00.35,0.020,0.020,0.050,2,0"], HEADED | {"heave_m": 0.35}),
        (["PASHR,101530.250,087.40,T,+07.40,-01.20,,0.020,0.020,0.050,4,3"], HEADED),
        (["PASHR,,087.40,T,+07.40,-01.20,,0.020,0.020,0.050,1"], HEADED),
        (["PASHR,101530.250,,T,,,,,,,0,1"], {}),
        (["PASHR,101530.250,087.40,T,+07.40,-01.20,0,9.9,9.9,9.9,1,0"], {}),
        (["PASHR,101530.250,087.40,T,0.00,0.00,0.00,0.02,0.02,0.05,0,0"], {}),
        (["PASHR,,,T,1.0,,,,,,1,1"] * 5 + ["PASHR,,,T,9.0,,,,,,1,0"], {"roll_deg": 1}),
        (["PASHR,,,T,1.0,,,,,,1,0"] * 5 + ["PASHR,,,T,9.0,,,,,,1,1"], {"roll_deg": 1}),
        (["PASHR,,,T,1.0,,,,,,1,0"] * 5 + ["PASHR,,,T,9.0,,,,,,1,1", "PASHR,,,T,2.0,,,,,,1,0"], {"roll_deg": 2}),
        (["PASHR,,,T,9.0,,,,,,1,1", "PASHR,,,T,2.0,,,,,,1,0"], {"roll_deg": 2}),
        (["PASHR,AT2,123330.0,087.40,-01.20,+07.40,0.002,0.03,0,0,1,1,1,2.1"], HEADED),
        (["PASHR,101530.0,,T,,,,,,,1,1", "PASHR,101531.0,,T,9.0,,,,,,1,0"], {"roll_deg": 9}),
        (["PASHR,ATT,123330.0,087.40,-01.20,+07.40,0.002,0.03,0"], HEADED),
        (["PASHR,ATT,123330.0,000.00,+00.00,+00.00,0.000,0.00,1"], {}),
        (["PRDID,-1.20,7.40,87.40"], HEADED),
        (["PSXN,20,1,0,0,0", "PSXN,22,0.29,0.83", "PSXN,23,7.40,-1.20,87.40,0.35"], HEADED | {"heave_m": -0.35}),
        (["PSXN,20,0,0,0,2", "PSXN,23,7.40,-1.20,87.40,0.35"], {}),
        (["PHTRO,1.20,P,7.40,T"], ATTITUDE),
        (["PHTRO,1.20,M,7.40,B"], {"roll_deg": -7.4, "pitch_deg": 1.2}),
        (["PHTRO,1.20,M,7.40,"], {}),
        (["PFEC,GPatt,087.4,-01.2,+07.4", "PFEC,GPhve,0.35,A"], HEADED | {"heave_m": 0.35}),
        (["PFEC,GPhve,0.35,V"], {}),
        (["VWVHW,87.4,T,,M,11.2,N,0.0,K"], {"heading_deg": 87.4, "speed_kn": 11.2}),
        (["VWVHW,,T,,M,,N,18.52,K"], {"speed_kn": 10}),
        (["VDVBW,11.2,-0.3,A,11.8,0.1,A,,V,,V"], {"speed_kn": 11.2}),
        (["VDVBW,11.2,-0.3,V,11.8,0.1,A"], {"speed_kn": 11.8}),
        (["VWVHW,,T,,M,11.2,N,,K", "GPVTG,89.0,T,,M,11.8,N,21.9,K,A"], {"speed_kn": 11.2, "course_deg": 89}),
        (["GPVTG,89.0,T,,M,11.8,N,21.9,K,N"], {}),
        (["GPHDT,114.0,M"], {"magnetic_heading_deg": 114}),
        (["TIROT,-30.0,A"], {"rate_of_turn_deg_s": -0.5}),
        (["TIROT,-30.0,V"], {}),
        (["YXMTW,2.5,C", "WIMTA,14,F"], {"sea_temperature_c": 2.5, "air_temperature_c": -10}),
        (
            ["WIMDA,30.1,I,1.019,B,-9.5,C,,C,,,,C,310.0,T,,M,,N,10.0,M"],
            {"air_temperature_c": -9.5, "wind_from_deg": 310, "wind_kn": 19.438445},
        ),
        (["IIXDR,C,1.5,C,ENV_WATER_T,C,-8,C,ENV_OUTAIR_T"], {"sea_temperature_c": 1.5, "air_temperature_c": -8}),
        (["IIXDR,C,268.15,K,TempAir,C,45,C,EngineWater#0,C,21,C,ENV_INSIDE_T"], {"air_temperature_c": -5}),
        (
            ["GPRMC,101530.00,A,5430.0000,S,00315.0000,W,11.8,89.0,031125,,,A"],
            {"latitude_deg": -54.5, "longitude_deg": -3.25, "speed_kn": 11.8, "course_deg": 89},
        ),
        (["GPRMC,101530.00,V,5430.0000,N,00315.0000,E,11.8,89.0,031125,,,N"], {}),
        (["GPGGA,101530,5430.0,N,00315.0,E,1,09,0.9,12.0,M,,M,,"], {"latitude_deg": 54.5, "longitude_deg": 3.25}),
        (["GPGGA,101530,5430.0,N,00315.0,E,0,09,0.9,12.0,M,,M,,"], {}),
        (["HEHDT,87.4,T"], {"heading_deg": 87.4}),
        (["HCHDG,359.0,1.0,W,2.4,E"], {"heading_deg": 0.4, "magnetic_heading_deg": 358}),
        (["HETHS,87.4,A"], {"heading_deg": 87.4}),
        (["HETHS,87.4,V"], {}),
        (["HEHDT,90,T", "WIMWV,310.0,T,10.0,M,A"], {"heading_deg": 90, "wind_kn": 19.438, "wind_from_deg": 40}),
        (["WIMWV,310.0,T,10.0,M,V"], {}),
        (["WIMWD,20.0,T,,M,18.0,N,9.3,M"], {"wind_kn": 18, "wind_from_deg": 20}),
        (["ERRPM,S,1,-92.5,78.0,A"], {"shaft_rpm": 92.5}),
        (["ERRPM,S,1,92.5,78.0,V"], {}),
    ],
)
def test_nmea_0183(bodies, expected):
    assert said(sentences(*bodies)) == approx(expected, abs=1e-3)


def test_true_wind_is_the_apparent_wind_less_her_own_way():
    wind = said(sentences("VWVHW,30,T,,M,10,N,,K", f"WIMWV,45,R,{10 * math.sqrt(2):.4f},N,A"))
    assert (wind["wind_kn"], wind["wind_from_deg"]) == approx((10, 120), abs=1e-3)


def test_an_xdr_name_of_the_makers_own_can_be_mapped():
    assert said(nmea("IIXDR,A,1.0,D,ROLL,A,7.4,D,INC1"), columns=("roll=inc1",)) == {"roll_deg": 7.4}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (":0A0010  0035F 0740 -0120", ATTITUDE | {"heave_m": 0.35, "heave_accel_m_s2": 0.01}),
        (":0A0010  0035  0740 -0120", ATTITUDE | {"heave_m": 0.35, "heave_accel_m_s2": 0.01}),
        (":053C22  0000F 0740 -0120", ATTITUDE | {"heave_m": 0, "heave_accel_m_s2": -0.1854}),
        (":00FFF0 -0035U-0740 -0120", ATTITUDE | {"roll_deg": -7.4, "heave_m": -0.35, "heave_accel_m_s2": -0.01}),
        (":000000  0000H 0000  0000", {}),
        (":0A0010  0035f 0740 -0120", {}),
        (":0A0010  0035F 0740 -012", {}),
    ],
)
def test_tss1(line, expected):
    assert said(line + "\r\n") == approx(expected)


@pytest.mark.parametrize(
    "line",
    [
        "2025-11-03T10:15:30.250Z,3,127257,35,255,8,01,ff,7f,2f,ff,0c,05,ff",
        "2025-11-03-10:15:30.250,3,127257,35,255,8,01,ff,7f,2f,ff,0c,05,ff",
        "A101530.250 23FF3 1F119 01FF7F2FFF0C05FF",
        "10:15:30.250 R 0DF11923 01 FF 7F 2F FF 0C 05 FF",
        "$PCDIN,01F119,00000000,23,01FF7F2FFF0C05FF*5D",
        "1762164930250;A;2025-11-03T10:15:30.250Z,3,127257,35,255,8,01,ff,7f,2f,ff,0c,05,ff",
    ],
)
def test_nmea_2000_attitude_in_each_carrier(line):
    assert said(line) == approx(ATTITUDE, abs=0.01)
    assert "35" in decoded(line)[0].sensor


@pytest.mark.parametrize(
    ("pgn", "layout", "fields", "expected"),
    [
        (127257, "<BhhhB", (0, 100, 0x7FFF, 0x7FFE, 0), {}),
        (127252, "<Bh5x", (0, -35), {"heave_m": -0.35}),
        (127250, "<BHhhB", (0, 15708, 0x7FFF, 0x7FFF, 0xFC), {"heading_deg": 90}),
        (127250, "<BHhhB", (0, 15708, 0x7FFF, -1745, 0xFD), {"heading_deg": 80, "magnetic_heading_deg": 90}),
        (127250, "<BHhhB", (0, 15708, 0x7FFF, 0x7FFF, 0xFE), {}),
        (128259, "<BHH3x", (0, 514, 0xFFFF), {"speed_kn": 9.99}),
        (129026, "<BBHH2x", (0, 0xFC, 31416, 514), {"course_deg": 180, "speed_kn": 9.99}),
        (129026, "<BBHH2x", (0, 0xFD, 31416, 0xFFFF), {}),
        (130306, "<BHHB2x", (0, 514, 15708, 0xF8), {"wind_kn": 9.99, "wind_from_deg": 90}),
        (130306, "<BHHB2x", (0, 514, 15708, 0xFA), {"apparent_wind_kn": 9.99, "apparent_wind_deg": 90}),
    ],
)
def test_nmea_2000_signals(pgn, layout, fields, expected):
    line = f"2025-11-03T10:15:30.250Z,3,{pgn},35,255,8,{struct.pack(layout, *fields).hex(',')}"
    assert said(line) == approx(expected, abs=0.01)


@pytest.mark.parametrize(
    "wrapped",
    [
        "2025-11-03T10:15:30.250000Z {}",
        "mru1 2025-11-03T10:15:30.250000Z {}",
        "2025-11-03T19:15:30.250+09:00 {}",
        "25+307:10:15:30.250 {}",
        "MRU 2025/11/03 10:15:30.250 POSMV {}",
        "[2025-11-03 10:15:30,250] {}",
        "03.11.2025 10:15:30.250\t{}",
        "1762164930.25 {}",
        "1762164930250;N;{}",
        '2025-11-03T10:15:30.250Z,NMEA0183,,"{}"',
        '1762164930250,NMEA0183,COM3,IIXDR,"{}<0D><0A>"',
        '1762164930250,NMEA0183,0.0.0.0:10110,IIXDR,"{}<0D><0A>"',
        '"{}<0D><0A>",NMEA0183,1762164930250',
        "{},1762164930.25",
        "\\c:1762164930250*65\\{}",
    ],
)
def test_a_loggers_stamp_is_found(wrapped):
    (reading,) = decoded(wrapped.format("$IIXDR,A,2.5,D,ROLL*7F"))
    assert (reading.roll_deg, reading.utc_s) == (2.5, approx(T0 + 0.25, abs=1e-3))


def delta(path, value, context="vessels.self", second=30):
    update = {"$source": "imu.1", "timestamp": f"2025-11-03T10:15:{second}.250Z"}
    return (
        json.dumps({"context": context, "updates": [update | {"values": [{"path": path, "value": value}]}, {}]}) + "\n"
    )


def test_signal_k_is_in_si_units():
    lines = [
        delta("navigation.attitude", {"roll": 0.12915, "pitch": -0.02094, "yaw": None}),
        delta("navigation.speedThroughWater", 5.144),
        delta("propulsion.main.revolutions", 2.5),
        delta("environment.wind.angleApparent", -math.pi / 2),
        delta("navigation.headingTrue", None),
    ]
    assert said(lines) == approx(ATTITUDE | {"speed_kn": 10, "shaft_rpm": 150, "apparent_wind_deg": 270}, abs=0.01)
    assert decoded(lines)[0].utc_s == T0 + 0.25


def test_signal_k_leaves_other_vessels_alone():
    hello = '{"name":"signalk-server","version":"2.0","self":"vessels.urn:mrn:imo:mmsi:1","roles":["main"]}\n'
    other = delta("navigation.attitude", {"roll": 1.0}, "vessels.urn:mrn:imo:mmsi:2")
    own = delta("navigation.attitude", {"roll": 0.1}, "vessels.urn:mrn:imo:mmsi:1", 31)
    assert values(decoded([hello, other, own])) == approx([5.73], abs=0.01)


def test_signal_k_bridge_topic():
    payload = '{"value":{"roll":0.1},"$source":"imu.1","timestamp":"2025-11-03T10:15:30.250Z"}'
    (reading,) = decoded(payload, "N/signalk/abc/vessels/self/navigation/attitude")
    assert (reading.roll_deg, reading.utc_s) == (approx(5.73, abs=0.01), T0 + 0.25)


def wit(kind, x, y, z):
    frame = struct.pack("<BBhhhh", 0x55, kind, x, y, z, 0)
    return frame + bytes([sum(frame) & 0xFF])


def test_witmotion_angles():
    assert said(bytes.fromhex("55 53 43 05 26 FF 27 3E 00 00 7A")) == approx(
        {"roll_deg": 7.4, "pitch_deg": 1.2}, abs=0.01
    )


def test_witmotion_with_no_angles_goes_through_the_filter(tmp_path):
    heeled = wit(0x51, 0, round(2048 * math.sin(0.2)), round(2048 * math.cos(0.2))) + wit(0x52, 0, 0, 0)
    readings, health = read_bytes(tmp_path, heeled * 50, rate_hz=10)
    assert values(readings)[-1] == approx(math.degrees(0.2), abs=0.05)
    assert (health.format, health.good_lines, health.bad_lines) == ("WitMotion", 100, 0)


@pytest.mark.parametrize(
    "text",
    [
        '{"time":"2025-11-03T10:15:30Z","roll_deg":7.4,"pitch_deg":-1.2,"heave_m":null,"name":"x"}',
        '{"time_s":1762164930,"data":{"roll_deg":"7.4","pitch_deg":-1.2}}',
        '[{"timestamp":1762164930000,"roll":7.4,"pitch":-1.2}]',
        json.dumps([{"time": T0, "roll_deg": 7.4, "pitch_deg": -1.2}], indent=2),
        '2025-11-03T10:15:30Z {"roll_deg":7.4,"pitch_deg":-1.2}',
    ],
)
def test_plain_json(text):
    assert said(text) == ATTITUDE
    assert decoded(text)[0].utc_s == T0


def test_a_device_that_gives_only_a_period():
    assert values(decoded("time_s,roll_period_s\n0,7.1\n60,7.3\n"), "roll_period_s") == [7.1, 7.3]


def test_the_simulators_mark_is_carried():
    real, simulated = (decoded(sentences(*lead, "IIXDR,A,1,D,ROLL"))[0] for lead in ([], ["PRWS,SIM"]))
    assert (real.simulated, simulated.simulated) == (False, True)
