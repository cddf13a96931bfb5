"""What the watch has seen and been told: the recent part for the screen, and all of it for the logbook."""

import contextlib
import sqlite3
from collections import deque
from collections.abc import Sequence
from typing import Any

from pydantic import TypeAdapter, ValidationError

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.logbook.book import opened
from onboard.logbook.record import ASSESSMENT, CRITERIA, SETTING, LogEntry
from onboard.logbook.recorder import Recorder
from onboard.logbook.trend import Trend, TrendPoint
from onboard.station.passage import Passage
from onboard.watch.assessment import Assessment
from onboard.watch.settings import Settings
from onboard.watch.view import Alarm

TREND_S = 6 * 3600
_MOST_ENTRIES = 200
_PROBATION_S = 2.0  # a simulator declares itself once a second, so motion waits this long before it is believed

_SETTINGS, _PASSAGE = TypeAdapter(Settings), TypeAdapter(Passage)


class Journal:
    """`real_only` is for the default logbook, which nothing simulated may enter."""

    def __init__(self, recorder: Recorder | None = None, real_only: bool = False) -> None:
        self._recorder, self.real_only = recorder, real_only
        self.simulated = self._closed = False
        self.entries: deque[LogEntry] = deque(maxlen=_MOST_ENTRIES)
        self._trend = Trend()
        self._present: TrendPoint | None = None
        self._standing: dict[str, Alarm] = {}
        self._motion: deque[tuple[Reading, float]] = deque()

    @property
    def fault(self) -> str | None:
        return self._recorder.fault if self._recorder else None

    @property
    def writing(self) -> bool:
        return self._recorder is not None and not (self.real_only and self.simulated)

    def whereabouts(self) -> str:
        if self._recorder and self.writing:
            return self.fault or str(self._recorder.path)
        return "None is kept: simulated and replayed data are logged only where --logbook says."

    def recall(self) -> tuple[Settings, Passage]:
        """Bring back the trend, the recent entries and the settings of the last watch."""
        if self._recorder:
            with contextlib.suppress(InputError, sqlite3.Error, ValidationError), opened(self._recorder.path) as book:
                for record in book.latest(ASSESSMENT, TREND_S // 5):
                    self._trend.add(TrendPoint.from_json(record.utc_s, record.body))
                self.entries.extend(
                    LogEntry(r.utc_s, r.kind, r.body["text"]) for r in book.latest_events(_MOST_ENTRIES)
                )
                for last in book.latest(SETTING, 1):
                    return _SETTINGS.validate_python(last.body["settings"]), _PASSAGE.validate_python(
                        last.body["passage"]
                    )
        return Settings(), Passage()

    def forget_simulated(self) -> None:
        self.simulated, self._trend, self._present, self._standing = False, Trend(), None, {}
        self.entries.clear()
        self.recall()

    def trend(self, utc_s: float) -> tuple[TrendPoint, ...]:
        points = [point for point in self._trend.points() if utc_s - TREND_S <= point.utc_s <= utc_s]
        if self._present and self._present not in points[-1:]:
            points.append(self._present)
        return tuple(points)

    def motion(self, reading: Reading, utc_s: float) -> None:
        if not self._recorder or not self.writing:
            self._motion.clear()
            return
        self._motion.append((reading, utc_s))
        while self._motion and reading.time_s - self._motion[0][0].time_s >= _PROBATION_S * self.real_only:
            self._recorder.add_motion(*self._motion.popleft())

    def assessment(self, assessment: Assessment, utc_s: float) -> None:
        self._present = TrendPoint(utc_s, assessment.gm_m, assessment.required_gm_m, assessment.status)
        self._trend.keep_between(utc_s - TREND_S, utc_s)
        self._trend.add(self._present)
        if self._recorder and self.writing:
            self._recorder.add(utc_s, ASSESSMENT, assessment.to_json())

    def alarms(self, alarms: Sequence[Alarm], utc_s: float) -> None:
        """Note each alarm that has been raised, has grown graver, or has cleared."""
        before, self._standing = self._standing, {alarm.name: alarm for alarm in alarms}
        for name in before:
            if name not in self._standing:
                self.event(utc_s, "cleared", f"The {name} alarm has cleared.", alarm=name)
        for alarm in alarms:
            if alarm.name not in before or (before[alarm.name].severity, alarm.severity) == ("caution", "danger"):
                self.event(utc_s, "alarm", alarm.text, alarm=alarm.name, severity=alarm.severity)

    def setting(self, utc_s: float, text: str, settings: Settings, passage: Passage) -> None:
        self.event(
            utc_s,
            SETTING,
            text,
            settings=_SETTINGS.dump_python(settings, mode="json"),
            passage=_PASSAGE.dump_python(passage, mode="json"),
        )

    def event(self, utc_s: float, kind: str, text: str, **details: Any) -> None:
        if kind != CRITERIA:
            self.entries.append(LogEntry(utc_s, kind, text))
        if self._recorder and self.writing:
            self._recorder.add(utc_s, kind, {"text": text, **details, "simulated": self.simulated})

    def close(self) -> None:
        if self._recorder and not self._closed:
            while self._motion:
                self._recorder.add_motion(*self._motion.popleft())
            self._recorder.close()
            self._closed = True
