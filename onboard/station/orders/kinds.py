"""What the master can order from a screen or a phone. Plain data, so that an order can cross to another process."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_args

from pydantic import TypeAdapter, ValidationError

from onboard.advisor.results import Goal
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.loading.changes import AnyChange
from onboard.seakeeping.sea import Sea


@dataclass(frozen=True)
class Origin:
    """Where an order was given."""

    place: Literal["bridge", "attached-screen", "phone"] = "bridge"
    address: str = ""  # a phone's, on the vessel's network

    def __str__(self) -> str:
        return f"{self.place} {self.address}".strip()


BRIDGE = Origin()


@dataclass(frozen=True)
class Passage:
    """What the master has told the adviser. Like the watch's settings, it is logged and survives a restart."""

    sea: Sea | None = None
    sea_entered_utc_s: float | None = None  # by the computer's clock, so that an old sea can show its age
    course_deg: float | None = None  # wanted; None follows the present heading
    goal: Goal = "time"


@dataclass(frozen=True)
class Acknowledge:
    alarm: str | None = None  # by name; None is every standing alarm
    seen: tuple[str, ...] | None = None  # as `name:severity`: an alarm that came or grew graver since goes on ringing


@dataclass(frozen=True)
class Declare:
    """The master's word that the vessel has been put right. It clears a standing danger, and is logged."""

    what: Message  # what has been done


@dataclass(frozen=True)
class CheckSensor:
    """Given first with the vessel upright, and again heeled to starboard."""

    heeled: bool


@dataclass(frozen=True)
class EndWatch:
    """For a screen that did not start the watch."""


@dataclass(frozen=True)
class SetLoading:
    """Choose a loading condition or type a draught; with neither, go back to the vessel file's own."""

    condition: str | None = None
    draught_m: float | None = None


@dataclass(frozen=True)
class SetAmount:
    name: str  # of a tank or space
    amount: str  # `90%` or `12` sets it, and `+6` or `-200 l` changes it


@dataclass(frozen=True)
class SetIce:
    kg_m2: float


@dataclass(frozen=True)
class AddChange:
    change: AnyChange  # a weight that is in no tank or space


@dataclass(frozen=True)
class RemoveChange:
    removed: AnyChange


LoadingEdit = SetAmount | SetIce | AddChange | RemoveChange


@dataclass(frozen=True)
class ChangeLoading:
    """Make all these edits to the present loading, or none. With no edits, confirm that it is still right."""

    edits: tuple[LoadingEdit, ...] = ()


@dataclass(frozen=True)
class LogDeparture:
    checked_by: str


@dataclass(frozen=True)
class Suspend:
    why: Message | None  # such as "stabilisers"; None resumes


@dataclass(frozen=True)
class SetGear:
    out: bool


@dataclass(frozen=True)
class UnpairPhones:
    """Revoke the secret that lets phones give orders."""


@dataclass(frozen=True)
class ZeroList:
    """The vessel is upright now: take what the sensor reads as zero."""

    undo: bool = False  # go back to the sensor's own zero


@dataclass(frozen=True)
class SetSea:
    sea: Sea | None


@dataclass(frozen=True)
class SetBeaufort:
    """Enter the sea of open water at a Beaufort force. A swell that was entered is kept."""

    force: float
    from_deg: float


@dataclass(frozen=True)
class SetCourse:
    course_deg: float | None  # the wanted course; None follows the present heading
    goal: Goal = "time"


@dataclass(frozen=True)
class ShowEvidence:
    """Put the spectra behind the period into `Snapshot.evidence`."""


@dataclass(frozen=True)
class FindRollTest:
    """Look for free rolls in the last minutes, and put the result into `Snapshot.roll_test`."""


@dataclass(frozen=True)
class TimeRoll:
    """A stopwatch reading. The result is logged, and goes into `Snapshot.timed_roll`."""

    period_s: float  # of one full roll
    cycles: int


@dataclass(frozen=True)
class Calibrate:
    """Write the roll coefficient into the vessel file, from `Snapshot.roll_test` and a known GM."""

    gm_m: float


Order = (
    Acknowledge
    | Declare
    | CheckSensor
    | EndWatch
    | SetLoading
    | SetAmount
    | ChangeLoading
    | LogDeparture
    | Suspend
    | SetGear
    | UnpairPhones
    | ZeroList
    | SetBeaufort
    | SetSea
    | SetCourse
    | ShowEvidence
    | FindRollTest
    | TimeRoll
    | Calibrate
)


def to_json(order: Order) -> dict[str, Any]:
    """Return an order's fields. Its kind is the name of its class."""
    fields: dict[str, Any] = _adapter(type(order).__name__).dump_python(order, mode="json")
    return fields


def from_json(kind: str, fields: dict[str, Any]) -> Order:
    """Return the order of that kind with those fields, or raise InputError."""
    try:
        order: Order = _adapter(kind).validate_python(fields)
    except (KeyError, ValidationError) as error:
        raise InputError(english("The running watch does not know that order. Restart it after an upgrade.")) from error
    return order


@cache
def _adapter(kind: str) -> TypeAdapter[Any]:
    return TypeAdapter({each.__name__: each for each in get_args(Order)}[kind])
