"""The headings and units that we know."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from drivers.errors import SourceError
from drivers.formats.sample import ACCEL, GRAVITY_M_S2, GYRO, KNOTS_PER_M_S, RAW_SIGNALS
from drivers.tanks import LEVEL, VOLUME, tank_name
from drivers.text import Header, split_header
from drivers.text.headers import known_unit

TIME, DATE, GPS_TIME, SENSOR = "time", "date", "gps_time", "sensor"

_NAMES = {
    TIME: "time t timestamp time_stamp datetime date_time utc utc_time time_utc timestamp_utc epoch unix_time ts "
    "elapsed elapsed_time time_elapsed seconds seconds_elapsed millis zeit tid temps tiempo tijd 시간 시각 일시",
    DATE: "date datum dato fecha 날짜 일자",
    GPS_TIME: "gps_time gps_utc",
    SENSOR: "sensor sensor_id device device_id device_name devicename",
    "roll_deg": "roll heel roll_x x_roll roll_angle heel_angle angle_of_heel inclination phi φ rollwinkel "
    "krängung rull krengning roulis gîte escora 횡요 횡요각 횡경사 횡경사각 횡동요 롤",
    "pitch_deg": "pitch pitch_y y_pitch pitch_angle theta θ tangage 종요 종경사 종동요 피치",
    "heave_m": "heave 상하동요",
    "sway_accel_m_s2": "sway_accel sway_acceleration",
    "heave_accel_m_s2": "heave_accel heave_acceleration",
    "roll_period_s": "roll_period period 횡요주기",
    "water_speed_kn": "speed stw speed_through_water 선속 속력",
    "ground_speed_kn": "sog speed_over_ground",
    "heading_deg": "heading hdg hdg_true true_heading heading_true 선수방위",
    "magnetic_heading_deg": "magnetic_heading heading_magnetic hdg_mag hdg_magnetic hdm",
    "rate_of_turn_deg_s": "rate_of_turn rot turn_rate",
    "air_temperature_c": "air_temperature air_temp airtemp outside_temperature",
    "sea_temperature_c": "sea_temperature sea_temp seatemp water_temperature water_temp sst",
    "course_deg": "course cog course_over_ground 침로",
    "latitude_deg": "latitude lat 위도",
    "longitude_deg": "longitude lon lng 경도",
    "wind_kn": "wind wind_speed tws",
    "wind_from_deg": "wind_from wind_direction twd",
    "shaft_rpm": "shaft_rpm rpm",
    "simulated": "simulated",
}
_SIGNALS = {name: signal for signal, names in _NAMES.items() for name in names.split()}
_GYRO = re.compile(r"(?:g|w|as|gyr|gyro|gyroscope|angular_velocity|angular_rate)_?([xyz])")
_ACCEL = re.compile(r"(?:a|acc|accel|acceleration|accelerometer)_?([xyz])")
_TANK = re.compile(r"(?:tank_(levels|volumes_m3)_|tanks?_)?(.+_\d+)(?:_current)?(?:_level)?")

SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "days": 86400.0}
_DEGREES = {"deg": 1.0, "rad": math.degrees(1)}
_BY_SUFFIX = {
    "deg": _DEGREES,
    "m": {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048},
    "s": SECONDS,
    "kn": {"kn": 1.0, "m/s": KNOTS_PER_M_S, "km/h": 1 / 1.852},
    "c": dict.fromkeys(("c", "°c", "degc", "deg c", "celsius"), 1.0),
    "time": SECONDS,
}


def signal_named(name: str) -> str | None:
    """The signal that a heading's name stands for."""
    if axis := _GYRO.fullmatch(name):
        return f"gyro_{axis[1]}"
    if axis := _ACCEL.fullmatch(name):
        return f"accel_{axis[1]}"
    if (gauge := _TANK.fullmatch(name)) and (tank := tank_name(gauge[2])):
        return (VOLUME if gauge[1] == "volumes_m3" else LEVEL) + tank
    return _SIGNALS.get(name.removesuffix("_c") if "temp" in name else name)


def is_known(header: Header) -> bool:
    return signal_named(header.name) is not None


def scales(signal: str) -> dict[str, float]:
    """For each unit that the signal can come in, the factor that gives ours. Empty if it has no unit."""
    if signal in GYRO:
        return {"deg/s": math.radians(1), "rad/s": 1.0}
    if signal == "rate_of_turn_deg_s":
        return {"deg/s": 1.0, "deg/min": 1 / 60, "°/min": 1 / 60, "rad/s": math.degrees(1)}
    if signal.startswith(LEVEL):
        return {"%": 0.01, "ratio": 1.0}
    if signal.startswith(VOLUME):
        return {"m3": 1.0}
    if signal in RAW_SIGNALS or signal.endswith("_m_s2"):
        return {"g": GRAVITY_M_S2, "m/s2": 1.0, "mg": GRAVITY_M_S2 / 1000}
    return _BY_SUFFIX.get(signal.rpartition("_")[2], {})


def option_name(signal: str) -> str:
    """How `--column` names a signal."""
    if signal.startswith((LEVEL, VOLUME)):
        return signal.split()[-1]
    return _NAMES[signal].split()[0] if signal in _NAMES else signal.rpartition("_")[0]


@dataclass(frozen=True)
class ChosenColumn:
    column: str  # a heading, a key, an XDR name, or a number from 1
    unit: str  # "" if the user gave none


def chosen_columns(options: Iterable[str]) -> dict[str, ChosenColumn]:
    """By signal. `gyro` and `accel` take three columns, for x, y and z."""
    chosen = {}
    for option in options:
        name, _, place = (part.strip() for part in option.partition("="))
        signal = signal_named(split_header(name).name)
        signals = {"gyro": GYRO, "accel": ACCEL}.get(name) or ((signal,) if signal else ())
        if not signals or not place:
            raise SourceError(
                f"--column {option}: write SIGNAL=COLUMN[:UNIT], such as roll=phi:rad. Signals include time, date, "
                "roll, pitch, heave, roll_period, speed, heading, gyro and accel"
            )
        place, colon, unit = place.rpartition(":") if ":" in place else (place, "", "")
        units = scales(signals[0])
        unit = known_unit(unit) or unit.lower()
        if colon and unit not in units:
            raise SourceError(f"--column {option}: the unit must be one of {', '.join(units) or 'none'}")
        columns = place.split(",") if len(signals) > 1 else [place]
        if len(columns) != len(signals) or "0" in columns:
            raise SourceError(f"--column {option}: give {len(signals)} column(s), by heading or by number from 1")
        for each, column in zip(signals, columns, strict=True):
            chosen[each] = ChosenColumn(column.strip(), unit)
    return chosen
