"""What the watch has seen and been told: the recent part for the screen, and all of it for the logbook."""

import contextlib
import sqlite3
import time
from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import TypeAdapter

from drivers.reading import Reading
from onboard.advisor.results import Advice
from onboard.criteria.check import check
from onboard.errors import InputError
from onboard.language import Message, english, joined, verbatim
from onboard.logbook.book import opened
from onboard.logbook.messages import MESSAGES, restored
from onboard.logbook.record import ADVICE, ASSESSMENT, CRITERIA, SETTING, LogEntry, Record
from onboard.logbook.recorder import Recorder
from onboard.logbook.trend import GRAVITY_OF_STATUS, Trend, TrendPoint
from onboard.station.orders.kinds import Origin, Passage
from onboard.uplink.sender import Uplink
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Alarm, Assessment
from onboard.watch.names import alarm_words
from onboard.watch.settings import Settings
from onboard.watch.shown import believed_gm

TREND_S = 6 * 3600
_MOST_ENTRIES = 200
_PROBATION_S = 2.0  # a simulator declares itself once a second, so motion waits this long before it is believed
_CRITERIA_EVERY_S = 3600.0
_CRITERIA_ON_CHANGE_S = 600.0
_FURTHER_M = 0.05  # below a GM that already failed
_OTHER_COURSE_DEG, _OTHER_SPEED_KN = 15.0, 1.0
_MALFORMED = (KeyError, TypeError, ValueError)

_SETTINGS, _PASSAGE = TypeAdapter(Settings), TypeAdapter(Passage)


class Journal:
    """`real_only` is for the default logbook, which nothing simulated may enter."""

    def __init__(self, recorder: Recorder | None = None, real_only: bool = False) -> None:
        self.recorder, self.real_only = recorder, real_only
        self.uplink: Uplink | None = None
        self.shore_fault: Message | None = None  # why there is no uplink, though one was wanted
        self.origin: Origin | None = None  # of the order that is being carried out
        self.simulated = self._closed = False
        self.entries: deque[LogEntry] = deque(maxlen=_MOST_ENTRIES)
        self._trend = Trend()
        self._present: TrendPoint | None = None
        self._standing: dict[str, Alarm] = {}
        self._advice: tuple[Advice, str | None] | None = None
        self._motion: deque[tuple[Reading, float]] = deque()
        self._present_elapsed_s = 0.0
        self._utc_s: float | None = None
        self._undated_offset_s: float | None = None

    @property
    def fault(self) -> Message | None:
        """Why the log is not reaching the disk, or will never reach shore."""
        return (self.recorder.fault if self.recorder else None) or (
            self.uplink.fault if self.uplink else self.shore_fault
        )

    @property
    def writing(self) -> bool:
        return self.recorder is not None and not (self.real_only and self.simulated)

    def whereabouts(self) -> Message:
        if self.recorder and self.writing:
            return joined([self.recorder.fault, verbatim(self.recorder.path)])
        return english("None is kept: simulated and replayed data are logged only where --logbook says.")

    @property
    def utc_s(self) -> float:
        """The time of the last reading, so that a replay's log bears the record's dates."""
        return time.time() if self._utc_s is None else self._utc_s

    def watched_s(self) -> float:
        """By the readings, so that a notice stands as long in a replay as at sea."""
        return self._present_elapsed_s

    def recall(self) -> None:
        """Bring back the trend and the recent entries of the last watch, as far as they can be read."""
        if self.recorder:
            with contextlib.suppress(InputError, sqlite3.Error), opened(self.recorder.path) as book:
                self.show_earlier(book.latest(ASSESSMENT, TREND_S // 5))
                self.show_earlier(book.latest_events(_MOST_ENTRIES))

    def show_earlier(self, records: Iterable[Record]) -> None:
        """Put logged records into the screen's trend and list of events."""
        records = list(records)
        with contextlib.suppress(*_MALFORMED):
            for record in records:
                if record.kind == ASSESSMENT and record.utc_s > records[-1].utc_s - TREND_S:
                    self._trend.add(TrendPoint.from_json(record.utc_s, record.body))
            for event in [record for record in records if record.is_event][-_MOST_ENTRIES:]:
                text = restored(event.body["text"], event.body.get(MESSAGES), "text")
                self.entries.append(LogEntry(event.utc_s, event.kind, text))

    def forget_simulated(self) -> None:
        self.simulated, self._trend, self._present, self._standing = False, Trend(), None, {}
        self.entries.clear()
        self.recall()

    def trend(self) -> tuple[TrendPoint, ...]:
        utc_s = self.utc_s
        points = [point for point in self._trend.points() if utc_s - TREND_S <= point.utc_s <= utc_s]
        if self._present and self._present not in points[-1:]:
            points.append(self._present)
        return tuple(points)

    def motion(self, reading: Reading) -> None:
        if self._undated_offset_s is None:
            self._undated_offset_s = time.time() - reading.time_s
        utc_s = self._utc_s = reading.time_s + self._undated_offset_s if reading.utc_s is None else reading.utc_s
        if not self.recorder or not self.writing:
            self._motion.clear()
            return
        self._motion.append((reading, utc_s))
        while self._motion and reading.time_s - self._motion[0][0].time_s >= _PROBATION_S * self.real_only:
            self.recorder.add_motion(*self._motion.popleft())

    def assessment(self, assessment: Assessment, alarms: Sequence[Alarm]) -> None:
        utc_s = self.utc_s
        self._present_elapsed_s = assessment.elapsed_s
        self._present = TrendPoint(utc_s, believed_gm(assessment), assessment.required_gm_m, assessment.status)
        self._trend.keep_between(utc_s - TREND_S, utc_s)
        self._trend.add(self._present)
        if self.recorder and self.writing:
            self.recorder.add(utc_s, ASSESSMENT, assessment.to_json())
        self._note_alarms(alarms)

    def _note_alarms(self, alarms: Sequence[Alarm]) -> None:
        """Note each alarm that has been raised, has grown graver, or has cleared."""
        before, self._standing = self._standing, {alarm.name: alarm for alarm in alarms}
        for name in before:
            if name not in self._standing:
                self.event("cleared", english("Cleared: {alarms}.", alarms=alarm_words(name)), alarm=name)
        for alarm in alarms:
            if alarm.name not in before or (before[alarm.name].severity, alarm.severity) == ("caution", "danger"):
                self.event("alarm", alarm.text, alarm=alarm.name, severity=alarm.severity)

    def setting(self, text: Message, settings: Settings, passage: Passage, kind: str = SETTING) -> None:
        """Log an event with all that the master has set, so that a replay can take it up from there."""
        as_json = _SETTINGS.dump_python(settings, mode="json"), _PASSAGE.dump_python(passage, mode="json")
        self.event(kind, text, settings=as_json[0], passage=as_json[1])

    def advice(self, advice: Advice, shown: Message, warning: Message | None = None) -> None:
        """Log the advice when it really changes. Beside an alarm the master may be `shown` another sentence."""
        last, instead = self._advice, None if shown == advice.reason else shown.template
        if not last or instead != last[1] or ((warning or not instead) and not _is_alike(advice, last[0])):
            self._advice = advice, instead
            self.event(ADVICE, joined([shown, warning]))

    def event(self, kind: str, text: Message, **details: Any) -> None:
        utc_s = self.utc_s
        if self.origin:
            details["origin"] = str(self.origin)
            if self.origin.place == "phone":
                text = joined([text, english("From the phone at {address}.", address=self.origin.address)])
        if kind not in (CRITERIA, ADVICE):
            self.entries.append(LogEntry(utc_s, kind, text))
        if self.recorder and self.writing:
            self.recorder.add(utc_s, kind, {"text": text, **details, "simulated": self.simulated})

    def close(self) -> None:
        if self.recorder and not self._closed:
            while self._motion:
                self.recorder.add_motion(*self._motion.popleft())
            self.recorder.close()
            self._closed = True


def _is_alike(one: Advice, other: Advice) -> bool:
    if one.hold_on or other.hold_on:
        return one.hold_on == other.hold_on
    turn_deg = abs((one.course_deg - other.course_deg + 180) % 360 - 180)
    near = turn_deg < _OTHER_COURSE_DEG and abs(one.speed_kn - other.speed_kn) < _OTHER_SPEED_KN
    return near and one.hazards == other.hazards


class CriteriaLog:
    """Logs the criteria now and then, so that a report needs nothing but the logbook."""

    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._last: Assessment | None = None

    def is_due(self, assessment: Assessment) -> bool:
        """Worse news is logged at once, so that no report shows criteria that the vessel has since failed."""
        last, now_m = self._last, assessment.gm_m
        if not (last and last.gm_m and now_m):
            return True
        was_m, required_m = last.gm_m.value, assessment.required_gm_m
        worse = GRAVITY_OF_STATUS[assessment.status] > GRAVITY_OF_STATUS[last.status]
        failing = now_m.value < required_m and (was_m >= last.required_gm_m or now_m.value < was_m - _FURTHER_M)
        if worse or failing or assessment.loading != last.loading:
            return True
        changed = last.status != assessment.status or abs(required_m - last.required_gm_m) > 0.005
        return abs(assessment.elapsed_s - last.elapsed_s) >= (_CRITERIA_ON_CHANGE_S if changed else _CRITERIA_EVERY_S)

    def log(self, vessel: Vessel, assessment: Assessment) -> None:
        gm_m, period_s = believed_gm(assessment), assessment.period_s
        if not (gm_m and self._journal.writing):
            return
        self._last = assessment
        try:
            result = check(vessel, gm_m.value, period_s.value if period_s else None)
        except InputError:
            return  # a GM that this hull cannot have
        lines = [criterion.to_json() for criterion in result.criteria]
        text = english("The criteria at a GM of {gm:.2f} m.", gm=gm_m.value)
        self._journal.event(CRITERIA, text, gm_m=gm_m.to_json(), criteria=lines, notes=list(result.notes))
