"""What checking a rule gives."""

from dataclasses import dataclass, field
from typing import Any

from onboard.language import Message, english, joined, verbatim

AREA_UNIT = "m·rad"
OUTSIDE = english("outside the rule")
OWN_MINIMUM = "minimum-gm"  # the `rule` of the lines for the vessel's own minimum and the booklet's limit
MINIMUM_GM = english("Minimum GM")


@dataclass(frozen=True)
class Need:
    """Data that a criterion lacks."""

    key: str  # in the vessel file, as `table.key`
    text: Message

    @classmethod
    def of(cls, key: str) -> "Need":
        return cls(key, verbatim(key))


@dataclass(frozen=True)
class Criterion:
    """One line of a rule. `passed` is None when data is lacking or the vessel is outside the rule."""

    rule: str
    name: Message
    actual: float | None
    required: float | None
    unit: str
    passed: bool | None
    at_most: bool = False  # `required` is a ceiling, not a floor
    needs: tuple[Need, ...] = ()  # all are wanted together
    note: Message | None = None
    outside: bool = False  # the vessel is outside the rule's range

    @property
    def needs_text(self) -> Message:
        return joined((need.text for need in self.needs), "; ")

    @property
    def margin(self) -> float | None:
        """In the criterion's unit; positive on the safe side."""
        if self.actual is None or self.required is None:
            return None
        return self.required - self.actual if self.at_most else self.actual - self.required

    @property
    def described(self) -> Message:
        """The rule and the criterion as a phrase, as in "imo-general: area to 30°"."""
        if self.rule == OWN_MINIMUM:
            return english("her minimum GM") if self.name == MINIMUM_GM else english("her booklet's limit")
        name = Message("{name:small}", {"name": self.name})
        return english("{rule_name}: {criterion}", rule_name=self.rule, criterion=name)

    def to_json(self) -> dict[str, Any]:
        return {
            "rule": self.rule,
            "name": self.name,
            "actual": rounded(self.actual),
            "required": rounded(self.required),
            "unit": self.unit,
            "passed": self.passed,
            "at_most": self.at_most,
            "margin": rounded(self.margin),
            "needs": self.needs_text or None,
            "note": OUTSIDE if self.outside else self.note,
        }


@dataclass(frozen=True)
class Weather:
    """The working of a weather criterion. Each figure is None where data is lacking. Areas are in m·rad."""

    steady_lever_m: float | None
    gust_lever_m: float | None
    roll_angle_deg: float | None
    area_a: float | None = None
    area_b: float | None = None
    steady_heel_deg: float | None = None
    end_deg: float | None = None  # where area b ends

    @property
    def index(self) -> float | None:
        """b/a; 1 or more passes. It is 0 when the wind alone would capsize the vessel."""
        if self.area_b is None:
            return None
        return self.area_b / self.area_a if self.area_a else 0.0

    def to_json(self) -> dict[str, float | None]:
        names = ("steady_lever_m", "gust_lever_m", "roll_angle_deg", "area_a", "area_b", "steady_heel_deg")
        return {name: rounded(getattr(self, name)) for name in names}


@dataclass(frozen=True)
class Findings:
    """What one rule set says."""

    criteria: list[Criterion]
    notes: list[Message] = field(default_factory=list)  # what it assumed, and where the vessel is outside its range
    weather: Weather | None = None


def rounded(value: float | None) -> float | None:
    return None if value is None else round(float(value), 5) + 0.0
