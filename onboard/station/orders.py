"""What the master can order from the screen. Plain data, so that an order can cross to another process."""

from dataclasses import dataclass
from typing import Literal

from onboard.advisor.results import Goal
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


@dataclass(frozen=True)
class Declare:
    """The master's word that she has been put right. It clears a standing danger, and is logged."""

    what: str  # a sentence, such as "She has been unloaded."


@dataclass(frozen=True)
class CheckSensor:
    """Given first with her upright, and again with her heeled to starboard."""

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
class Suspend:
    why: str | None  # such as "stabilisers"; None resumes


@dataclass(frozen=True)
class ZeroList:
    """She is upright now: take what the sensor reads as zero."""

    undo: bool = False  # go back to the sensor's own zero


@dataclass(frozen=True)
class SetSea:
    sea: Sea | None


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
    | Suspend
    | ZeroList
    | SetSea
    | SetCourse
    | ShowEvidence
    | FindRollTest
    | TimeRoll
    | Calibrate
)
