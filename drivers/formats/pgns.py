"""The NMEA 2000 messages that we read. Each is one frame. Layouts are from canboat's database."""

import math
import struct
from collections.abc import Callable

from drivers.formats.sample import KNOTS_PER_M_S, Sample, Signals
from drivers.text.message import english

_DEG = math.degrees(1e-4)
_KN = 0.01 * KNOTS_PER_M_S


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


# With the bytes that it takes to hold what we read: some senders leave off the reserved ones at the end.
PGNS: dict[int, tuple[Callable[[bytes], Signals], int]] = {
    127257: (_attitude, 7),
    127252: (_heave, 3),
    127250: (_heading, 8),
    127258: (_variation, 6),
    128259: (_speed, 5),
    129025: (_position, 8),
    129026: (_course, 6),
    130306: (_wind, 6),
}


def sensor_name(pgn: int, source: object) -> str:
    return f"source {source} {PGNS[pgn][0].__name__[1:]}"


def pgn_sample(pgn: int, source: int, data: bytes, stamp_s: float | None) -> Sample | None:
    if pgn not in PGNS:
        return None
    reader, least_bytes = PGNS[pgn]
    if len(data) < least_bytes:
        raise ValueError(english("the frame is cut short"))
    return Sample(sensor_name(pgn, source), reader(data), stamp_s)
