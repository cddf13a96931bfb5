"""What the last watch left: from its memory file, or else from the logbook. What is lost never counts as nothing."""

import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from pydantic import ValidationError

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.estimator.motions import WINDOW_S
from onboard.language import Message, english
from onboard.logbook.book import Logbook, opened
from onboard.logbook.messages import MESSAGES, restored
from onboard.logbook.record import ASSESSMENT, SETTING, Record
from onboard.logbook.recorder import Recorder
from onboard.station.memory.file import MemoryFile, Remembered, read_folder
from onboard.watch.names import VESSEL_ALARMS, AlarmName, Status, alarm_words
from onboard.watch.verdict.baseline import Baseline
from onboard.watch.verdict.concerns import Concern
from onboard.watch.verdict.model import VerdictState
from onboard.watch.watch import WatchMemory
from onboard.watch.witnesses.last_gm import HOLD_S

_SEARCHED_ASSESSMENTS, _SEARCHED_ALARMS = 5000, 500
_ALL_LOST = english("Her logbook and the watch's memory were lost. Any alarm that stood is forgotten: check her over.")


@dataclass(frozen=True)
class Recalled:
    remembered: Remembered = field(default_factory=Remembered)
    readings: Sequence[Reading] = ()  # the last roll, timed from when the memory was taken
    loss: Message | None = None  # there was an earlier watch, and nothing of it can be read


def recall(file: MemoryFile, recorder: Recorder, vessel_file: Path, default: bool, emptied: bool) -> Recalled:
    """`default` says that the logbook goes by the vessel's name, and `emptied` that it was found with no bytes.

    A renamed vessel gets a new default logbook, so the latest memory of its vessel file counts, under any name.
    """
    own, logbook_sound = file.read(), recorder.fault is None
    neighbours = read_folder(recorder.path.parent) if default else []
    of_this_file = (each for each in neighbours if each and each.vessel_file == str(vessel_file))
    remembered = max(filter(None, (own, *of_this_file)), key=lambda each: (each.saves, each.saved_utc_s), default=None)
    readings: Sequence[Reading] = ()
    try:
        with opened(recorder.path) as book:
            if own and remembered is own:
                readings = _last_roll(book, own)
            elif book.end() and not own:
                logged = _from_logbook(book)
                remembered = logged if not remembered or logged.saved_utc_s > remembered.saved_utc_s else remembered
    except (InputError, sqlite3.Error, OSError, ValidationError):
        logbook_sound = False
    if remembered is None and (emptied or file.exists or None in neighbours):
        return Recalled(Remembered().without_loading(), loss=_ALL_LOST)
    remembered = remembered or Remembered()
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
    """After an upgrade from release 0.1, or when the memory file is lost."""
    remembered = Remembered()
    for last in book.latest(SETTING, 1):
        remembered = Remembered.model_validate({key: last.body.get(key) for key in ("settings", "passage")})
    if book.unreadable:  # a later setting may be among them
        remembered = remembered.without_loading()
    if not (verdicts := [record for record in book.latest(ASSESSMENT, _SEARCHED_ASSESSMENTS) if _is_verdict(record)]):
        return remembered
    utc_s = verdicts[-1].utc_s
    state = VerdictState(_concerns(verdicts, book.latest("alarm", _SEARCHED_ALARMS)), _baseline(verdicts))
    update = {"watch": WatchMemory(state.shifted(-utc_s)), "saved_utc_s": utc_s, "reading_utc_s": utc_s}
    return remembered.model_copy(update=update)


def _concerns(verdicts: list[Record], alarms: list[Record]) -> dict[AlarmName, Concern]:
    """Return those of the last verdict, timed in Unix time, each as it was worded when it rang."""
    last, raised, concerns = verdicts[-1], {each.body.get("alarm"): each for each in alarms}, {}
    fresh = (each.utc_s for each in reversed(verdicts) if each.body.get("gm_m") and not each.body.get("gm_age_s"))
    seen_s = min(next(fresh, last.utc_s), last.utc_s - last.body.get("danger_age_s", 0))
    ringing = [name for name in last.body.get("alarms", ()) if name in VESSEL_ALARMS]
    for name in map(AlarmName, VESSEL_ALARMS.intersection([*ringing, *last.body.get("suspected", ())])):
        event = raised.get(name) if name in ringing else None
        text = english("Alarm: {alarm}.", alarm=alarm_words(name))
        if event:
            text = restored(event.body["text"], event.body.get(MESSAGES), "text")
        gravest_in_danger = ringing[:1] == [name] and last.body.get("status") == Status.DANGER
        grave = gravest_in_danger or (event and event.body.get("severity") == Status.DANGER)
        since_s = event.utc_s if event else seen_s
        concern = Concern(name, text, Status.DANGER if grave else Status.CAUTION, since_s, max(seen_s, since_s))
        concerns[name] = replace(concern, ringing=name in ringing)
    return concerns


def _baseline(verdicts: list[Record]) -> Baseline | None:
    """Return the median period of the last half hour for which the vessel was OK."""
    sound = [each for each in verdicts if each.body.get("status") == Status.OK and each.body.get("period_s")][-225:]
    periods_s = sorted(each.body["period_s"]["value"] for each in sound)
    return Baseline.of(periods_s[len(sound) // 2], sound[-1].utc_s) if sound else None


def _is_verdict(record: Record) -> bool:
    """Release 0.1 forgot a danger in silence, so its `unknown` says nothing."""
    body = record.body
    return not body.get("simulated") and ("doubts" in body or body.get("status") != Status.UNKNOWN)
