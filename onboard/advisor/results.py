"""What the adviser answers. All of it is plain data, so that it can cross to another process."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal

from onboard.language import Message, english

Goal = Literal["time", "fuel"]


class Hazard(StrEnum):
    """In order of gravity. Those before ROLL can capsize the vessel."""

    STABILITY = "stability"  # on a passage: the loading fails a criterion
    HIGH_SEAS = "high-seas"
    SURF_RIDING = "surf-riding"
    PURE_LOSS = "pure-loss"
    BREAKING_WAVES = "breaking-waves"
    WIND_HEEL = "wind-heel"
    ICING = "icing"
    PARAMETRIC_ROLL = "parametric-roll"
    SYNCHRONOUS_ROLL = "synchronous-roll"
    HIGH_WAVES = "high-waves"
    ROLL = "roll"
    POOPING = "pooping"
    STEERAGE = "steerage"
    SLAMMING = "slamming"
    DECK_WETNESS = "deck-wetness"
    ACCELERATION = "acceleration"
    PROPELLER_RACING = "propeller-racing"
    FUEL = "fuel"  # on a passage: the tanks run dry


HAZARDS = {  # in a mariner's words
    Hazard.STABILITY: english("too little stability"),
    Hazard.HIGH_SEAS: english("seas too high for her"),
    Hazard.SURF_RIDING: english("surf-riding"),
    Hazard.PURE_LOSS: english("loss of stability on a crest"),
    Hazard.BREAKING_WAVES: english("breaking seas"),
    Hazard.WIND_HEEL: english("heavy heel in gusts"),
    Hazard.ICING: english("icing"),
    Hazard.PARAMETRIC_ROLL: english("parametric rolling"),
    Hazard.SYNCHRONOUS_ROLL: english("synchronous rolling"),
    Hazard.HIGH_WAVES: english("successive high waves"),
    Hazard.ROLL: english("heavy rolling"),
    Hazard.POOPING: english("seas over the stern"),
    Hazard.STEERAGE: english("loss of steerage way"),
    Hazard.SLAMMING: english("slamming"),
    Hazard.DECK_WETNESS: english("green water on deck"),
    Hazard.ACCELERATION: english("violent pitching"),
    Hazard.PROPELLER_RACING: english("propeller racing"),
    Hazard.FUEL: english("empty fuel tanks"),
}
CAPSIZING = tuple(Hazard)[: tuple(Hazard).index(Hazard.ROLL)]
PITCHING = (
    Hazard.SLAMMING,
    Hazard.DECK_WETNESS,
    Hazard.ACCELERATION,
    Hazard.PROPELLER_RACING,
)  # which easing down cures


@dataclass(frozen=True)
class Zone:
    """A band of speeds on one course, with the gravest hazard in it."""

    low_kn: float
    high_kn: float
    hazard: Hazard


@dataclass(frozen=True)
class Course:
    """How the vessel fares on one course at the service engine setting."""

    course_deg: float
    speed_kn: float
    shaft_rpm: float
    wave_resistance_n: float
    roll_rms_deg: float
    hazards: tuple[Hazard, ...]
    safe_speed_kn: float | None  # the highest within every limit
    zones: tuple[Zone, ...]  # at that setting and below it

    def to_json(self) -> dict[str, Any]:
        return {
            "course_deg": self.course_deg,
            "speed_kn": round(self.speed_kn, 2),
            "shaft_rpm": round(self.shaft_rpm, 1),
            "wave_resistance_n": round(self.wave_resistance_n, 1),
            "roll_rms_deg": round(self.roll_rms_deg, 2),
            "safe_speed_kn": None if self.safe_speed_kn is None else round(self.safe_speed_kn, 2),
            "hazards": list(self.hazards),
        }


@dataclass(frozen=True)
class Polar:
    courses: tuple[Course, ...]  # evenly spaced from north
    service_speed_kn: float
    steerage_speed_kn: float
    roll_period_s: float
    notes: tuple[Message, ...]  # what was assumed, and what to check
    range_notes: tuple[Message, ...] = ()  # for the naval architect: the formulas that are outside their range

    def nearest(self, course_deg: float) -> Course:
        return self.courses[round(course_deg / 360 * len(self.courses)) % len(self.courses)]


@dataclass(frozen=True)
class Advice:
    course_deg: float
    speed_kn: float
    reason: Message  # what to do, why, and what it costs
    hazards: tuple[Hazard, ...]  # empty unless the vessel can neither go on nor dodge within the limits
    hold_on: bool  # the wanted course, at the service engine setting, and well within the limits
    eased: bool = False

    def to_json(self) -> dict[str, Any]:
        return {
            "course_deg": self.course_deg,
            "speed_kn": round(self.speed_kn, 2),
            "reason": self.reason,
            "hazards": list(self.hazards),
        }
