"""What the watch has seen and been told: the recent part for the screen, and all of it for the logbook."""

import contextlib
import sqlite3
import time
from collections import deque
from collections.abc import Sequence
from typing import Any

from pydantic import TypeAdapter

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.language import Message, english, joined, verbatim
from onboard.logbook.book import opened
from onboard.logbook.messages import MESSAGES, restored
from onboard.logbook.record import ASSESSMENT, CRITERIA, SETTING, LogEntry
from onboard.logbook.recorder import Recorder
from onboard.logbook.trend import Trend, TrendPoint
from onboard.station.orders import Origin, Passage
from onboard.uplink.sender import Uplink
from onboard.watch.assessment import Assessment
from onboard.watch.names import alarm_words
from onboard.watch.settings import Settings
from onboard.watch.view import Alarm

TREND_S = 6 * 3600
_MOST_ENTRIES = 200
_PROBATION_S = 2.0  # a simulator declares itself once a second, so motion waits this long before it is believed
_MALFORMED = (KeyError, TypeError, ValueError)

_SETTINGS, _PASSAGE = TypeAdapter(Settings), TypeAdapter(Passage)


class Journal:
    """`real_only` is for the default logbook, which nothing simulated may enter."""

    def __init__(self, recorder: Recorder | None = None, real_only: bool = False) -> None:
        self.recorder, self.real_only = recorder, real_only
        self.uplink: Uplink | None = None
        self.origin: Origin | None = None  # of the order that is being carried out
        self.simulated = self._closed = False
        self.entries: deque[LogEntry] = deque(maxlen=_MOST_ENTRIES)
        self._trend = Trend()
        self._present: TrendPoint | None = None
        self._standing: dict[str, Alarm] = {}
        self._motion: deque[tuple[Reading, float]] = deque()
        self._present_elapsed_s = 0.0
        self._utc_s: float | None = None
        self._undated_offset_s: float | None = None

    @property
    def fault(self) -> Message | None:
        """Why the log is not reaching the disk, or will never reach shore."""
        return (self.recorder.fault if self.recorder else None) or (self.uplink.fault if self.uplink else None)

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
            with contextlib.suppress(InputError, sqlite3.Error, *_MALFORMED), opened(self.recorder.path) as book:
                for record in book.latest(ASSESSMENT, TREND_S // 5):
                    self._trend.add(TrendPoint.from_json(record.utc_s, record.body))
                for event in book.latest_events(_MOST_ENTRIES):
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
        self._present = TrendPoint(utc_s, assessment.gm_m, assessment.required_gm_m, assessment.status)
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

    def setting(self, text: Message, settings: Settings, passage: Passage) -> None:
        self.event(
            SETTING,
            text,
            settings=_SETTINGS.dump_python(settings, mode="json"),
            passage=_PASSAGE.dump_python(passage, mode="json"),
        )

    def event(self, kind: str, text: Message, **details: Any) -> None:
        utc_s = self.utc_s
        if self.origin:
            details["origin"] = str(self.origin)
            if self.origin.place == "phone":
                text = joined([text, english("From the phone at {address}.", address=self.origin.address)])
        if kind != CRITERIA:
            self.entries.append(LogEntry(utc_s, kind, text))
        if self.recorder and self.writing:
            self.recorder.add(utc_s, kind, {"text": text, **details, "simulated": self.simulated})

    def close(self) -> None:
        if self.recorder and not self._closed:
            while self._motion:
                self.recorder.add_motion(*self._motion.popleft())
            self.recorder.close()
            self._closed = True
