"""How each source is doing, for the Sensors page and for error samples."""

from dataclasses import dataclass
from typing import Literal

from drivers.text.message import Message, english

LinkState = Literal["connecting", "receiving", "silent", "failed", "finished"]

SIGNAL_WORDS = {  # by the signal's name in Reading
    "roll_deg": english("roll"),
    "pitch_deg": english("pitch"),
    "heave_m": english("heave"),
    "speed_kn": english("speed"),
    "heading_deg": english("heading"),
    "course_deg": english("course"),
    "latitude_deg": english("latitude"),
    "longitude_deg": english("longitude"),
    "wind_kn": english("wind"),
    "wind_from_deg": english("wind from"),
    "shaft_rpm": english("shaft"),
    "roll_period_s": english("roll period"),
    "magnetic_heading_deg": english("magnetic heading"),
    "apparent_wind_kn": english("apparent wind"),
    "apparent_wind_deg": english("apparent wind angle"),
    "sway_accel_m_s2": english("sway acceleration"),
    "heave_accel_m_s2": english("heave acceleration"),
    "rate_of_turn_deg_s": english("rate of turn"),
    "air_temperature_c": english("air temperature"),
    "sea_temperature_c": english("sea temperature"),
}


@dataclass(frozen=True)
class SourceHealth:
    name: str  # as the user gave it, less any password
    state: LinkState
    format: str = ""
    good_lines: int = 0
    bad_lines: int = 0
    silent_s: float | None = None  # since the last byte; None before the first
    rates_hz: tuple[tuple[str, float], ...] = ()  # by the signal's name in Reading
    notes: tuple[Message, ...] = ()  # what is wrong or unusual, and what to try
