"""Rate of turn, temperatures and tanks, in every format that carries them."""

import json

import pytest
from pytest import approx

from drivers.tanks import tank_name
from tests.drivers.helpers import decoded, nmea, read_bytes, values

STAMP = "2026-03-02T10:00:00.000Z"


def frame(pgn, data):
    return f"{STAMP},2,{pgn},36,255,8,{bytes.fromhex(data).hex(',')}\n"


def canboat(pgn, **fields):
    return json.dumps({"timestamp": STAMP, "src": 36, "pgn": pgn, "fields": fields}) + "\n"


def delta(path, value):
    return json.dumps({"updates": [{"timestamp": STAMP, "values": [{"path": path, "value": value}]}]}) + "\n"


@pytest.mark.parametrize(
    ("data", "signal", "expected"),
    [
        (frame(127251, "7d0b7d0200ffffff"), "rate_of_turn_deg_s", [0.292]),  # canboat's sample: 0.0050963 rad/s
        (frame(127251, "7dffffff7fffffff"), "rate_of_turn_deg_s", []),
        ('{"showLookupValues":false,"units":"si"}\n' + canboat(127251, rate=0.0050963), "rate_of_turn_deg_s", [0.292]),
        (delta("navigation.rateOfTurn", -0.01), "rate_of_turn_deg_s", [-0.573]),
        ("time_s,ROT (°/min)\n0,-90\n", "rate_of_turn_deg_s", [-1.5]),
        ("time_s,roll_deg,rate_of_turn_deg_s\n0,1,2\n", "rate_of_turn_deg_s", [2]),
        ("time_s,roll_deg,rot\n0,1,2\n", "rate_of_turn_deg_s", []),  # a second, or a minute?
        (frame(130310, "007b6bcb66ffffff"), "sea_temperature_c", [2]),
        (frame(130310, "007b6bcb66ffffff"), "air_temperature_c", [-10]),
        (frame(130311, "00c1cb66ff7fffff"), "air_temperature_c", [-10]),
        (frame(130312, "0000007b6bffffff"), "sea_temperature_c", [2]),
        (frame(130312, "0000037b6bffffff"), "air_temperature_c", []),  # the engine room
        (frame(130316, "000001ee0304ffff"), "air_temperature_c", [-10]),
        (canboat(130312, source="Sea Temperature", actualTemperature=275.15), "sea_temperature_c", [2]),
        (canboat(130310, **{"Outside Ambient Air Temperature": -10}), "air_temperature_c", [-10]),
        (delta("environment.water.temperature", 275.15), "sea_temperature_c", [2]),
        ("time_s,air_temperature_c,Sea temp (°C)\n0,-10,2\n", "air_temperature_c", [-10]),
        ("time_s,air_temperature_c,Sea temp (°C)\n0,-10,2\n", "sea_temperature_c", [2]),
        ("time_s,roll_deg,Air temp (°F)\n0,1,14\n", "air_temperature_c", []),
    ],
)
def test_signs_and_units(data, signal, expected):
    assert values(decoded(data), signal) == approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (frame(127505, "09a8613cfd0000ff"), {"fuel.9": 1.0}),  # a logged frame
        (frame(127505, "11d430ffffffffff") + frame(127505, "006a18ffffffffff"), {"freshWater.1": 0.5, "fuel.0": 0.25}),
        (frame(127505, "00ff7fffffffffff"), {}),
        (canboat(127505, Instance=2, Type="Gray water", Level=30), {"wasteWater.2": 0.3}),
        (delta("tanks.ballast.Fore.currentLevel", 0.4), {"ballast.fore": 0.4}),
        (delta("tanks.fuel.0.currentLevel", 40), {}),
        (delta("tanks.fuel.0.currentLevel", None), {}),
        (nmea("YDXDR,V,0.2,M,Fuel#0,E,45,P,Fuel#0,V,80,P,FRESHWATER#1"), {"fuel.0": 0.45, "freshWater.1": 0.8}),
        (nmea("YDXDR,R,0.1,l,Fuel#0,E,,P,Fuel#1"), {}),
        ("time_s,fuel.0 (%)\n0,45\n", {"fuel.0": 0.45}),
        ("time_s,roll_deg,fuel.0\n0,1,0.9\n", {}),
        ('{"time_s": 0, "tank_levels": {"freshWater.0": 0.45}}\n', {"freshWater.0": 0.45}),
    ],
)
def test_tank_levels(data, expected):
    levels = {name: level for each in values(decoded(data), "tank_levels") for name, level in each.items()}
    assert levels == approx(expected)


def test_tank_volumes():
    for data in (nmea("YDXDR,V,0.2,M,Fuel#0"), delta("tanks.fuel.0.currentVolume", 0.2)):
        assert values(decoded(data), "tank_volumes_m3") == [{"fuel.0": 0.2}]


def test_spellings_of_a_gauge():
    names = [tank_name(text) for text in ("Fuel#0", "tanks.fuel.00", "water.1", "Live well 3", "engine.0", "fuel")]
    assert names == ["fuel.0", "fuel.0", "freshWater.1", "liveWell.3", None, None]


def test_headings_are_split_as_their_rows_are(tmp_path):
    headings = "Sample,Roll | X (degrees), Pitch | Y (degrees), Yaw | Z | raw (degrees)\n"
    readings, _ = read_bytes(tmp_path, headings + "1,3.0,0.5,120\n" * 3, rate_hz=10)
    assert values(readings) == [3, 3, 3]
    assert values(decoded("time_s|roll_deg|note, a, b\n0|2|x\n")) == [2]
