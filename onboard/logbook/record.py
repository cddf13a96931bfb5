"""One line of the log, the same on board and ashore."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from onboard.language import Message

ASSESSMENT = "assessment"
CRITERIA = "criteria"
ADVICE = "advice"
SETTING = "setting"
DAMAGE = "damage"  # tells of records that were lost


class Record(NamedTuple):
    """`run` and `number` name a record for ever.

    `run` is drawn afresh each time that a watch starts, so a new logbook, or one restored from an old copy, cannot
    collide with the records that shore already holds.
    """

    run: str
    number: int
    utc_s: float  # for a record with no date, counted from when it was replayed
    kind: str
    body: dict[str, Any]

    @property
    def is_event(self) -> bool:
        return self.kind not in (ASSESSMENT, CRITERIA, ADVICE)


class Span(NamedTuple):
    """A stretch of Unix time, with both its ends."""

    since_s: float = -math.inf
    until_s: float = math.inf

    def holds(self, utc_s: float) -> bool:
        return self.since_s <= utc_s <= self.until_s


ALWAYS = Span()


class VesselLog(Protocol):
    """One vessel's records, in its own logbook or ashore."""

    vessel: str

    @property
    def unreadable(self) -> int:
        """How many records, at least, were lost among those that have been looked through so far."""

    def records(self, span: Span = ALWAYS) -> Iterator[Record]:
        """In the order written."""


@dataclass(frozen=True)
class LogEntry:
    """An event as people read it."""

    utc_s: float
    kind: str  # such as "alarm", "cleared", "acknowledge", "setting", "start", "stop", "damage" or "note"
    text: Message
