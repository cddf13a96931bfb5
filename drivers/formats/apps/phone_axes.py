"""A phone lies face up with its top to the bow. Its own x points right and its y to the top; ours, forward and left."""

import math

from drivers.formats.apps.description import Column
from drivers.formats.sample import GRAVITY, LINEAR, Signals

AXES = {"x": ("y", -1.0), "y": ("x", 1.0), "z": ("z", 1.0)}
_STEEPEST_DEG = 60.0


def vector(key: str, kind: str, unit: str, sign: float = 1.0) -> dict[str, Column]:
    return {key + theirs: Column(f"{kind}_{ours}", unit, sign * turn) for theirs, (ours, turn) in AXES.items()}


def location(latitude: str, longitude: str, speed: str, course: str) -> dict[str, Column]:
    return {
        latitude: Column("latitude_deg", "deg"),
        longitude: Column("longitude_deg", "deg"),
        speed: Column("ground_speed_kn", "m/s"),
        course: Column("course_deg", "deg"),
    }


def drop_unknowns(signals: Signals, _: bool = False) -> None:
    """With no fix, phones give a speed and a course of -1, and a position of zeros."""
    for name in ("ground_speed_kn", "course_deg"):
        if signals.get(name, 0) < 0:
            del signals[name]
    if signals.get("latitude_deg") == signals.get("longitude_deg") == 0:
        del signals["latitude_deg"], signals["longitude_deg"]


def settle_signs(signals: Signals, is_reversed: bool) -> None:
    """An iPhone's pitch and accelerations are the opposite of Android's. The quaternion is alike on both."""
    drop_unknowns(signals)
    if is_reversed:
        signals |= {name: -signals[name] for name in ("pitch_deg", *GRAVITY, *LINEAR) if name in signals}
    pitch_deg = _by_quaternion(signals).get("pitch_deg")
    if pitch_deg and abs(pitch_deg + signals.get("pitch_deg", math.inf)) < 0.05 * abs(pitch_deg):
        signals["pitch_deg"] *= -1


def from_quaternion(signals: Signals, _: bool) -> None:
    signals |= _by_quaternion(signals)


def from_slope(signals: Signals, _: bool) -> None:
    """The slope has no sign, and would give half the period. Its direction gives the sign back."""
    slope, towards = (math.radians(signals.pop(name, math.nan)) for name in ("slope_deg", "towards_deg"))
    if math.isfinite(slope + towards):
        signals |= _angles(math.sin(slope) * math.sin(towards), math.sin(slope) * math.cos(towards), math.cos(slope))


def only_near_level(signals: Signals, _: bool) -> None:
    """phyphox gives the tilt for three ways of holding the phone. For the other two it is near 90°, or noise."""
    if any(abs(angle_deg) > _STEEPEST_DEG for angle_deg in signals.values()):
        signals.clear()


def _by_quaternion(signals: Signals) -> Signals:
    w, x, y, z = (signals.pop(f"q{axis}", math.nan) for axis in "wxyz")
    if not 0.9 < math.hypot(w, x, y, z) < 1.1:
        return {}
    return _angles(2 * (x * z - w * y), 2 * (y * z + w * x), w * w - x * x - y * y + z * z)


def _angles(right: float, top: float, out: float) -> Signals:
    """From the upward direction, in the phone's axes."""
    roll, pitch = math.atan2(-right, out), math.atan2(top, math.hypot(right, out))
    return {"roll_deg": math.degrees(roll), "pitch_deg": math.degrees(pitch)}
