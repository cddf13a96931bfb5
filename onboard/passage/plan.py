"""What the passage planner answers. All of it is plain data, so that it can cross to another process."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from typing import Any

from onboard.advisor.results import Hazard
from onboard.language import Message, english

DEPARTURE_STEP_S = 3 * 3600.0


class Gap(StrEnum):
    """Why the forecast does not cover a point."""

    TIME = "time"
    AREA = "area"
    LAND = "land"  # in the grid of waves
    WIND = "wind"  # it has the waves there, and has wind elsewhere


class Grade(StrEnum):
    """How a point or a departure is shown. The value is its mark, for those who cannot see its colour."""

    CLEAR = "+"
    EASED = "~"
    FAILS = "X"
    UNKNOWN = "?"


GRADE_WORDS = {
    Grade.CLEAR: english("Within her limits"),
    Grade.EASED: english("Must slow down"),
    Grade.FAILS: english("Past her limits"),
    Grade.UNKNOWN: english("Not all forecast"),
}


@dataclass(frozen=True)
class Point:
    """One moment of a passage, and the speed that is kept until the next. None is not forecast."""

    utc_s: float
    distance_nm: float  # along the route
    latitude_deg: float
    longitude_deg: float
    course_deg: float  # over the ground
    speed_kn: float  # through the water; the service speed where there is no forecast
    ground_speed_kn: float
    wave_height_m: float | None
    wave_period_s: float | None
    wave_from_deg: float | None
    wind_kn: float | None
    wind_from_deg: float | None
    icing_cm_h: float | None
    ice_kg_m2: float  # gathered so far
    gm_m: float  # the low end
    hazards: tuple[Hazard, ...]  # empty if some speed is within every limit
    eased_for: tuple[Hazard, ...]  # what the service setting would bring, where a lower speed clears it
    gap: Gap | None

    @property
    def grade(self) -> Grade:
        return _grade(False if self.hazards else None if self.gap else True, bool(self.eased_for))

    def to_json(self) -> dict[str, Any]:
        fields = {"time": iso_time(self.utc_s)} | vars(self)
        del fields["utc_s"]
        return {
            name: round(value, 5 if "itude" in name else 3) if isinstance(value, float) else value
            for name, value in fields.items()
        }


@dataclass(frozen=True)
class Departure:
    utc_s: float
    hours: float | None  # None if the forecast misses too much of the passage to tell
    passable: bool | None  # False if anywhere no speed is within the limits; else None if the forecast misses a part
    eased: bool = False  # somewhere only a lower speed is within the limits

    @property
    def grade(self) -> Grade:
        return _grade(self.passable, self.eased)

    @property
    def label(self) -> str:
        """The grade's mark, and the hours of a passage that does not fail."""
        return f"{self.grade}" if self.hours is None or self.passable is False else f"{self.grade}{self.hours:.0f}"

    def to_json(self) -> dict[str, Any]:
        return {"time": iso_time(self.utc_s), "hours": self.hours and round(self.hours, 2), "passable": self.passable}


@dataclass(frozen=True)
class Plan:
    route_name: str
    distance_nm: float
    answer: Message  # when to leave, and why
    details: tuple[Message, ...]  # the arrival, the fuel, the worst stretch and what to do in it
    notes: tuple[Message, ...]  # what was assumed
    passage: Departure  # the one that was asked for, which the fuel and the points are of
    fuel_t: float | None
    points: tuple[Point, ...]
    departures: tuple[Departure, ...]  # every three hours, up to the forecast's end

    def to_json(self) -> dict[str, Any]:
        return {
            "route": self.route_name,
            "distance_nm": round(self.distance_nm, 2),
            "departure": iso_time(self.passage.utc_s),
            "arrival": None if self.passage.hours is None else iso_time(self.points[-1].utc_s),
            "fuel_t": self.fuel_t and round(self.fuel_t, 3),
            "passable": self.passage.passable,
            "reason": self.answer,
            "details": self.details,
            "notes": self.notes,
            "points": [point.to_json() for point in self.points],
            "departures": [departure.to_json() for departure in self.departures],
        }


def departures_by_day(departures: Sequence[Departure]) -> list[tuple[float, list[Departure | None]]]:
    """Return the start of each UTC day, with its eight departures."""
    days: dict[float, list[Departure | None]] = {}
    for departure in departures:
        day, slot = divmod(round(departure.utc_s / DEPARTURE_STEP_S), 8)
        days.setdefault(day * 8 * DEPARTURE_STEP_S, [None] * 8)[slot] = departure
    return list(days.items())


def _grade(passable: bool | None, eased: bool) -> Grade:
    return {False: Grade.FAILS, None: Grade.UNKNOWN, True: Grade.EASED if eased else Grade.CLEAR}[passable]


def iso_time(utc_s: float) -> str:
    return datetime.fromtimestamp(round(utc_s), UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
