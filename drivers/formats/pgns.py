"""The NMEA 2000 messages that we read. Each is one frame. Layouts are from canboat's database."""

import math
import struct
from collections.abc import Callable

from drivers.formats.sample import KNOTS_PER_M_S, ZERO_C_IN_K, Sample, Signals
from drivers.tanks import LEVEL, NMEA2000_TYPES
from drivers.text.message import english

_DEG = math.degrees(1e-4)
_KN = 0.01 * KNOTS_PER_M_S
_TEMPERATURE_SOURCES = {0: "sea_temperature_c", 1: "air_temperature_c"}


def _signed(data: bytes, offset: int, name: str, scale: float) -> Signals:
    (count,) = struct.unpack_from("<h", data, offset)
    return {name: count * scale} if count < 0x7FFD else {}  # the top three codes are not data


def _unsigned(data: bytes, offset: int, name: str | None, scale: float) -> Signals:
    (count,) = struct.unpack_from("<H", data, offset)
    return {name: count * scale} if name and count < 0xFFFD else {}


def _attitude(data: bytes) -> Signals:
    return _signed(data, 5, "roll_deg", _DEG) | _signed(data, 3, "pitch_deg", _DEG)


def _heave(data: bytes) -> Signals:
    return _signed(data, 1, "heave_m", 0.01)


def _heading(data: bytes) -> Signals:
    signals = _unsigned(data, 1, {0: "heading_deg", 1: "magnetic_heading_deg"}.get(data[7] & 3), _DEG)
    if "magnetic_heading_deg" in signals:
        signals["magnetic_heading_deg"] += _signed(data, 3, "deviation", _DEG).get("deviation", 0.0)
    return signals | _signed(data, 5, "variation_deg", _DEG)


def _variation(data: bytes) -> Signals:
    return _signed(data, 4, "variation_deg", _DEG)


def _speed(data: bytes) -> Signals:
    return _unsigned(data, 1, "water_speed_kn", _KN) | _unsigned(data, 3, "ground_speed_kn", _KN)


def _course(data: bytes) -> Signals:
    course = "course_deg" if data[1] & 3 == 0 else None
    return _unsigned(data, 2, course, _DEG) | _unsigned(data, 4, "ground_speed_kn", _KN)


def _position(data: bytes) -> Signals:
    latitude, longitude = struct.unpack_from("<ii", data)
    known = max(latitude, longitude) < 0x7FFFFFFD
    return {"latitude_deg": latitude * 1e-7, "longitude_deg": longitude * 1e-7} if known else {}


def _wind(data: bytes) -> Signals:
    reference = data[5] & 7
    if reference > 4:
        return {}
    speed = "apparent_wind_kn" if reference == 2 else "wind_kn"
    angle = ("wind_from_deg", "magnetic_wind_from_deg", "apparent_wind_deg", "wind_angle_deg", "wind_angle_deg")
    return _unsigned(data, 1, speed, _KN) | _unsigned(data, 3, angle[reference], _DEG)


def _turn(data: bytes) -> Signals:
    (count,) = struct.unpack_from("<i", data, 1)
    return {"rate_of_turn_deg_s": math.degrees(count * 3.125e-8)} if count < 0x7FFFFFFD else {}


def _tank(data: bytes) -> Signals:
    kind, instance = divmod(data[0], 16)
    return _signed(data, 1, f"{LEVEL}{NMEA2000_TYPES[kind]}.{instance}", 4e-5) if kind < len(NMEA2000_TYPES) else {}


def _celsius(field: bytes, source: int, step_k: float = 0.01) -> Signals:
    count, name = int.from_bytes(field, "little"), _TEMPERATURE_SOURCES.get(source)
    return {name: count * step_k - ZERO_C_IN_K} if name and count < 256 ** len(field) - 3 else {}


def _environment(data: bytes) -> Signals:
    return _celsius(data[1:3], 0) | _celsius(data[3:5], 1)


def _weather(data: bytes) -> Signals:
    return _celsius(data[2:4], data[1] & 0x3F)


def _temperature(data: bytes) -> Signals:
    return _celsius(data[3:5], data[2])


def _fine_temperature(data: bytes) -> Signals:
    return _celsius(data[3:6], data[2], 0.001)


# With the bytes that it takes to hold what we read: some senders leave off the reserved ones at the end.
PGNS: dict[int, tuple[Callable[[bytes], Signals], int]] = {
    127257: (_attitude, 7),
    127252: (_heave, 3),
    127250: (_heading, 8),
    127251: (_turn, 5),
    127505: (_tank, 3),
    127258: (_variation, 6),
    128259: (_speed, 5),
    129025: (_position, 8),
    129026: (_course, 6),
    130306: (_wind, 6),
    130310: (_environment, 5),
    130311: (_weather, 4),
    130312: (_temperature, 5),
    130316: (_fine_temperature, 6),
}


def sensor_name(pgn: int, source: object, signals: Signals) -> str:
    """One device may send several tanks or thermometers under one PGN, each at its own moments."""
    several = signals and pgn in (127505, 130311, 130312, 130316)
    return f"source {source} {next(iter(signals)) if several else PGNS[pgn][0].__name__[1:]}"


def pgn_sample(pgn: int, source: int, data: bytes, stamp_s: float | None) -> Sample | None:
    if pgn not in PGNS:
        return None
    reader, least_bytes = PGNS[pgn]
    if len(data) < least_bytes:
        raise ValueError(english("the frame is cut short"))
    signals = reader(data)
    return Sample(sensor_name(pgn, source, signals), signals, stamp_s)
