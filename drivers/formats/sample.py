"""What a format makes of one line or frame before it is timed, and the range of each signal."""

from collections.abc import Sequence
from dataclasses import dataclass

from drivers.health.tally import Tally
from drivers.tanks import LEVEL
from drivers.text.message import Message, english

Signals = dict[str, float]

GRAVITY_M_S2 = 9.80665
KNOTS_PER_M_S = 3600 / 1852
DAY_S = 86400.0
ZERO_C_IN_K = 273.15
TO_CELSIUS = {"C": (1.0, 0.0), "K": (1.0, -ZERO_C_IN_K), "F": (5 / 9, -160 / 9)}  # a factor, then an offset
DATED_FROM_S = 3e8  # a smaller stamp counts from midnight or from power-up, not from 1970

GYRO, ACCEL, GRAVITY, LINEAR = (
    (f"{name}_x", f"{name}_y", f"{name}_z") for name in ("gyro", "accel", "gravity", "linear")
)
RAW_SIGNALS = frozenset(GYRO + ACCEL + GRAVITY + LINEAR)
MOTION_SIGNALS = RAW_SIGNALS | {"roll_deg"}

# Level, without gravity, and forward, to starboard and up as the sensor lies. Surge serves only to turn the sway.
SURGE_ACCEL, SWAY_ACCEL, HEAVE_ACCEL = "surge_accel_m_s2", "sway_accel_m_s2", "heave_accel_m_s2"
ATTITUDE = frozenset(("roll_deg", "pitch_deg", SURGE_ACCEL, SWAY_ACCEL))  # what depends on how the sensor lies

DIRECTION = (0.0, 359.999999)

# Every signal that a format may give, but those of tanks, with the range outside which it is taken for damage.
LIMITS: dict[str, tuple[float, float]] = {
    "roll_deg": (-180, 180),
    "pitch_deg": (-180, 180),
    "heave_m": (-100, 100),
    **dict.fromkeys((SURGE_ACCEL, SWAY_ACCEL, HEAVE_ACCEL), (-100, 100)),
    "roll_period_s": (0.5, 120),
    "water_speed_kn": (-100, 100),
    "ground_speed_kn": (-100, 100),
    "heading_deg": DIRECTION,
    "magnetic_heading_deg": DIRECTION,
    "variation_deg": (-180, 180),  # east
    "course_deg": DIRECTION,
    "latitude_deg": (-90, 90),
    "longitude_deg": (-180, 180),
    "wind_kn": (0, 250),
    "wind_from_deg": DIRECTION,
    "magnetic_wind_from_deg": DIRECTION,
    "wind_angle_deg": DIRECTION,  # of the true wind, clockwise from the bow
    "apparent_wind_kn": (0, 250),
    "apparent_wind_deg": DIRECTION,
    "shaft_rpm": (-20_000, 20_000),
    "rate_of_turn_deg_s": (-90, 90),
    "air_temperature_c": (-70, 70),
    "sea_temperature_c": (-5, 50),
    "simulated": (1, 1),
    **dict.fromkeys(GYRO, (-40, 40)),  # rad/s
    **dict.fromkeys(ACCEL + GRAVITY + LINEAR, (-200, 200)),  # m/s²; accel is gravity and linear together
}

LIMITS = {name: (float(low), float(high)) for name, (low, high) in LIMITS.items()}  # two floats compare quicker
_LEVEL_LIMITS, _VOLUME_LIMITS_M3 = (-0.02, 1.05), (0.0, 1e5)  # a gauge may read a little past its ends


@dataclass(slots=True)
class Sample:
    """One sensor's signals at one moment. With no signal it still marks a tick of that sensor."""

    sensor: str  # tells apart everything that has a rhythm of its own, such as two sentences of one device
    signals: Signals
    stamp_s: float | None = None  # its own stamp, or its logger's
    gps: tuple[float, float | None] | None = None  # seconds since midnight, and that midnight's Unix time
    arrival_s: float = 0.0  # on the monotonic clock; 0 in a file
    time_s: float = 0.0  # on the steady timeline, once it is timed
    utc_offset_s: float | None = None  # Unix time less time_s
    loose: bool = False  # its angles are about the sensor's own axes, which may not be the ship's
    caveat: Message | None = None  # see Reading


LOST = "lost"  # the sensor of a sample that stands for a damaged line


def within_limits(samples: Sequence[Sample], tally: Tally) -> list[Sample]:
    for sample in samples:
        for name, value in sample.signals.items():
            try:
                low, high = LIMITS[name]
            except KeyError:
                low, high = _limits(name)
            if not low <= value <= high:
                _wrap_or_drop(sample, tally)
                break
    return list(samples)


def _limits(name: str) -> tuple[float, float]:
    return LIMITS.get(name) or (_LEVEL_LIMITS if name.startswith(LEVEL) else _VOLUME_LIMITS_M3)


def _wrap_or_drop(sample: Sample, tally: Tally) -> None:
    """A roll to port may come as 359, and a wind to port as -10. Any other value out of range is dropped."""
    signals = {}
    for name, value in sample.signals.items():
        low, high = _limits(name)
        if name in ("roll_deg", "pitch_deg") and 180 < value <= 360:
            value -= 360
        elif (low, high) == DIRECTION and -180 <= value <= 400:
            value = min(value % 360, DIRECTION[1])
        if low <= value <= high:
            signals[name] = value
        else:
            tally.bad_lines += 1
            tally.note(
                "range",
                english("Values out of range are skipped, such as {value:g} for {name}.", value=value, name=name),
            )
    sample.signals = signals
