"""The watch with its journal, memory and advice. It has no thread: `Station` runs it and guards it."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from drivers.reading import Reading
from onboard.estimator.roll_test import RollTest
from onboard.language import Message, english, joined
from onboard.station.advice import PacedAdvice
from onboard.station.display import summary
from onboard.station.display.snapshot import Snapshot, State
from onboard.station.journal import CriteriaLog, Journal
from onboard.station.memory.handover import Handover
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment, Evidence
from onboard.watch.names import AlarmName, Status
from onboard.watch.sensors.sensor_check import Attitude, RecentAttitude
from onboard.watch.sensors.tank_gauges import gauge_news
from onboard.watch.watch import Watch

_REAL_AGAIN_AFTER_S = 30.0
_NO_SENSOR = english("No roll sensor is connected. Press t to time a roll with the stopwatch.")


@dataclass
class Answers:
    """What the master's last orders found."""

    evidence: Evidence | None = None
    roll_test: RollTest | None = None
    timed_roll: Assessment | None = None
    upright: Attitude | None = None  # the first half of the sensor check


class LoggedWatch:
    def __init__(self, vessel: Vessel, vessel_file: Path, journal: Journal, handover: Handover) -> None:
        self.vessel_file, self.journal, self.handover = vessel_file, journal, handover
        self.vessel_revision = secrets.randbits(31)
        self.passage = handover.remembered.passage
        self.attitude = RecentAttitude()
        self.listeners: list[Callable[[Assessment], None]] = []
        self._advice = PacedAdvice()
        self._real_since_s: float | None = None
        self._begin_watch(vessel)

    @property
    def vessel(self) -> Vessel:
        return self.watch.as_filed

    @property
    def assessment(self) -> Assessment:
        return self.watch.assessment or self.watch.preview()

    def take(self, reading: Reading) -> None:
        self._mind_simulator(reading)
        if reading.roll_deg is not None:
            self.handover.check_gap(self.watch, reading)
        self.journal.motion(reading)
        self.attitude.add(reading)
        settings = self.watch.settings
        if assessment := self.watch.feed(reading):
            self._publish(assessment)
        if self.watch.settings is not settings:
            self.log_settings(gauge_news(settings, self.watch.settings))
        if self._advice.due:
            self.advise()

    def finish(self) -> None:
        if (closing := self.watch.finish()) != self._published:
            self._publish(closing)
        self.advise()

    def close(self) -> None:
        if self._published:
            self._criteria.log(self.watch.vessel, self._published)
            self.journal.event("stop", english("The watch has ended."))
            self.remember(at_once=True)
        self.handover.close()
        self.journal.close()

    def take_up(self, edited: Vessel | Message) -> None:
        """Go on with the edited vessel file, or say why it is refused."""
        if isinstance(edited, str):
            if edited != self.watch.refused_edit:
                self.journal.event("note", joined([english("The edit to her file is refused."), edited]))
                self.watch.set_refused_edit(edited)
            return
        self.watch.apply(self.watch.settings.fitted_to(edited), edited)
        self.watch.set_refused_edit(None)
        self.vessel_revision, self.answers.timed_roll = secrets.randbits(31), None
        text = english("Her edited file is in use. She needs {gm:.2f} m.", gm=self.assessment.required_gm_m)
        self.journal.event("note", text)
        self.remember()
        self.advise()

    def log_settings(self, text: Message) -> Message:
        self.journal.setting(text, self.watch.settings, self.passage)
        self.advise()
        return text

    def remember(self, at_once: bool = False) -> None:
        if not (self.journal.real_only and self.journal.simulated):
            self.handover.note(passage=self.passage, vessel_file=str(self.vessel_file))
            self.handover.save(self.watch, self.journal.utc_s, at_once)

    def advise(self) -> None:
        assessment = self.watch.assessment or self.answers.timed_roll or self.assessment  # there may be no sensor
        if error := self._advice.update(self.watch, assessment, self.passage):
            self.journal.event("note", joined([english("The advice has stopped."), str(error)]))
        if (view := self._advice.view) and view.advice:
            now = Snapshot("watching", self.assessment, self.watch.alarms, passage=self.passage, advice=view)
            shown = summary.advice(replace(now, timed_roll=self.answers.timed_roll))
            self.journal.advice(view.advice, shown.sentence, shown.warning)

    def snapshot(self, state: State) -> Snapshot:
        assessment = self.assessment
        if state == "no-source" and assessment.status == Status.UNKNOWN:
            assessment = replace(assessment, reason=_NO_SENSOR, doubts=assessment.doubts[1:])
        return Snapshot(
            state,
            assessment,
            alarms=self.watch.alarms,
            instruments=self.watch.instruments(),
            trend=self.journal.trend(),
            logbook=self.journal.whereabouts(),
            log=tuple(self.journal.entries),
            settings=self.watch.settings,
            passage=self.passage,
            advice=self._advice.view,
            evidence=self.answers.evidence,
            roll_test=self.answers.roll_test,
            timed_roll=self.answers.timed_roll,
            vessel_revision=self.vessel_revision,
        )

    def _begin_watch(self, vessel: Vessel) -> None:
        self.watch = Watch(vessel, self.handover.remembered.settings.fitted_to(vessel), self.journal.simulated)
        self.handover.resume(self.watch)
        self.watch.set_sea(self.passage.sea)
        self._note_logbook_fault()
        self.answers, self._criteria = Answers(), CriteriaLog(self.journal)
        self._published: Assessment | None = None

    def _note_logbook_fault(self) -> None:
        """A loss of all that was kept stands until the master has chosen the loading again."""
        loss = self.handover.loss if self.watch.settings.loading_lost else None
        self.watch.set_fault(AlarmName.LOGBOOK, self.journal.fault or loss)

    def _mind_simulator(self, reading: Reading) -> None:
        """An installer's simulator must not leave the real watch unlogged for ever, nor leave a GM or a zero behind."""
        if reading.simulated:
            if not self.journal.simulated:
                self.handover.resume_simulation(self.watch)
            self.journal.simulated, self._real_since_s = True, None
        elif self.journal.simulated and self.journal.real_only and reading.roll_deg is not None:
            self._real_since_s = reading.time_s if self._real_since_s is None else self._real_since_s
            if reading.time_s - self._real_since_s > _REAL_AGAIN_AFTER_S:
                self.journal.forget_simulated()
                self._begin_watch(self.vessel)

    def _publish(self, assessment: Assessment) -> None:
        if not self._published:
            self.journal.setting(english("The watch has begun."), self.watch.settings, self.passage, "start")
        self._published = assessment
        self.remember()
        self.journal.assessment(assessment, self.watch.alarms)
        for listener in self.listeners:
            listener(assessment)
        self._note_logbook_fault()
        if self._criteria.is_due(assessment):
            self._criteria.log(self.watch.vessel, assessment)
        self._advice.stale = True
