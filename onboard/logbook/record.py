"""One line of the log, the same on board and ashore."""

from dataclasses import dataclass
from typing import Any, NamedTuple

ASSESSMENT = "assessment"
CRITERIA = "criteria"
SETTING = "setting"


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


@dataclass(frozen=True)
class LogEntry:
    """An event as people read it."""

    utc_s: float
    kind: str  # "alarm", "cleared", "acknowledge", "setting", "timed-roll", "calibration", "start", "stop" or "note"
    text: str
