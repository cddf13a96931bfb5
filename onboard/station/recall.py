"""What the last watch left: from its memory file, or else from the logbook. What is lost never counts as nothing."""

import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from pydantic import ValidationError

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.estimator.motions import WINDOW_S
from onboard.language import english
from onboard.logbook.book import Logbook, opened
from onboard.logbook.record import ASSESSMENT, SETTING, Record
from onboard.logbook.recorder import Recorder
from onboard.station.memory_file import MemoryFile, Remembered, under_another_name
from onboard.watch.alarms import StandingAlarm
from onboard.watch.memory import WatchMemory
from onboard.watch.names import VESSEL_ALARMS
from onboard.watch.view import Alarm
from onboard.watch.watch import HOLD_S

_SEARCHED_ASSESSMENTS = 5000
_WAS_IN_DANGER = english("She was in danger when she was last measured. Get weight low.")


@dataclass(frozen=True)
class Recalled:
    remembered: Remembered = field(default_factory=Remembered)
    readings: Sequence[Reading] = ()  # her last roll, timed from when the memory was taken


def recall(file: MemoryFile, recorder: Recorder, vessel_file: Path, default: bool) -> Recalled:
    """`default` says that the logbook is the one that goes by the vessel's name."""
    logbook, vessel, logbook_sound = recorder.path, recorder.vessel, recorder.fault is None
    remembered = file.read()
    if remembered and remembered.vessel != vessel and remembered.vessel_file != str(vessel_file):
        remembered = None  # the name of a logbook that was deleted has gone to another boat
    readings: Sequence[Reading] = ()
    try:
        with opened(logbook) as book:
            if remembered:
                readings = _last_roll(book, remembered)
            elif book.end():
                remembered = _from_logbook(book)
    except (InputError, sqlite3.Error, OSError, ValidationError):
        logbook_sound = False
    remembered = (
        remembered or (under_another_name(logbook.parent, vessel_file, vessel) if default else None) or Remembered()
    )
    from_the_logbook_alone = not remembered.vessel
    if file.missed_a_change or (from_the_logbook_alone and not logbook_sound):
        remembered = remembered.without_loading()
    return Recalled(remembered, readings)


def _last_roll(book: Logbook, remembered: Remembered) -> list[Reading]:
    if remembered.age_s > HOLD_S:
        return []
    readings = book.recent_readings(WINDOW_S)
    timed = (replace(each, time_s=(each.utc_s or 0) - remembered.reading_utc_s, utc_s=None) for each in readings)
    usable = [each for each in timed if max(remembered.watch.usable_since_s, -WINDOW_S) <= each.time_s <= HOLD_S]
    return [] if any(each.simulated for each in usable) else usable


def _from_logbook(book: Logbook) -> Remembered:
    """After an upgrade, or when the memory file is lost."""
    remembered = Remembered()
    for last in book.latest(SETTING, 1):
        remembered = Remembered.model_validate({key: last.body.get(key) for key in ("settings", "passage")})
    if book.unreadable:  # a later setting may be among them
        remembered = remembered.without_loading()
    verdicts = (record for record in reversed(book.latest(ASSESSMENT, _SEARCHED_ASSESSMENTS)) if _is_verdict(record))
    if (last_verdict := next(verdicts, None)) and last_verdict.body.get("status") == "danger":
        name = next((name for name in last_verdict.body.get("alarms", ()) if name in VESSEL_ALARMS), "gm-low")
        danger = StandingAlarm(Alarm(name, "danger", _WAS_IN_DANGER), -last_verdict.body.get("danger_age_s", 0))
        return remembered.model_copy(update={"watch": WatchMemory((danger,)), "saved_utc_s": last_verdict.utc_s})
    return remembered


def _is_verdict(record: Record) -> bool:
    """Version 0.1 forgot a danger in silence, so its `unknown` says nothing."""
    body = record.body
    return not body.get("simulated") and ("doubts" in body or body.get("status") != "unknown")
