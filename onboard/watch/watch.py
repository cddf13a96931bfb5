"""The watch: readings go in, with their times, and assessments come out."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from drivers.reading import Reading
from onboard.estimator.calibration import timed_period
from onboard.estimator.gridded_signal import GRID_HZ, SLOWEST_STEP_S
from onboard.estimator.motions import WINDOW_S
from onboard.estimator.roll_test import RollTest, roll_test
from onboard.estimator.tracking.sway import Height
from onboard.language import Message, english
from onboard.seakeeping.sea import Sea
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Alarm, Assessment, Evidence, Instruments
from onboard.watch.names import VESSEL_ALARMS, AlarmName
from onboard.watch.sensors.signals import SILENCE_S, ReadingClock, Signals
from onboard.watch.sensors.tank_gauges import TankGauges
from onboard.watch.settings import LoadedVessel, Settings
from onboard.watch.verdict.concerns import Word
from onboard.watch.verdict.grading import Grade, Testimony
from onboard.watch.verdict.model import NO_WORD, VerdictState, assessment, step, timed_assessment
from onboard.watch.witnesses.findings import Findings, NoFinding
from onboard.watch.witnesses.gathering import Witnesses
from onboard.watch.witnesses.last_gm import HOLD_S, LastGm, with_last_gm

ASSESS_EVERY_S = 8.0  # so that even with a 1 Hz sensor there is one within every 10 s
LONG_GAP_S = 120.0  # after this, what came before may be another ship
ROLL_TEST_S = 600.0

_NOT_BEGUN = NoFinding(english("Waiting for the first readings."), holds=True, of_signal=True)


@dataclass(frozen=True)
class WatchMemory:
    """What a watch hands on to the next. Its times are seconds from when it was taken, so none is above zero."""

    verdict: VerdictState = field(default_factory=VerdictState)
    last: LastGm | None = None
    sensor_height: Height | None = None
    usable_since_s: float = 0.0  # the roll before this was suspended or faulty, or the vessel has changed since
    in_degrees: bool = False


class Watch:
    """Has no I/O, thread or clock, so a replay gives exactly what the live watch gave."""

    def __init__(self, vessel: Vessel, settings: Settings | None = None, simulated: bool = False) -> None:
        self.loaded = LoadedVessel.of(vessel, settings or Settings())
        self.simulated = simulated
        self.gives_series = True  # if not, it judges just the same, but words no assessment until `finish`
        self.assessment: Assessment | None = None
        self.refused_edit: Message | None = None
        self._clock, self._signals = ReadingClock(), Signals()
        self._witnesses = Witnesses(vessel, self._signals, self._clock)
        self._sensor = self._witnesses.sensor
        self._gauges = TankGauges(self.loaded)
        self._state = VerdictState()
        self._last: LastGm | None = None
        self._faults: dict[AlarmName, Message] = {}
        self._ever_raised: dict[str, None] = {}  # in order
        self._judged_s = self._due_s = 0.0

    @property
    def vessel(self) -> Vessel:
        """As loaded."""
        return self.loaded.vessel

    @property
    def as_filed(self) -> Vessel:
        return self.loaded.as_filed

    @property
    def elapsed_s(self) -> float:
        return self._clock.elapsed_s

    @property
    def settings(self) -> Settings:
        return self.loaded.settings

    @property
    def alarms(self) -> tuple[Alarm, ...]:
        return tuple(Alarm(each.name, each.severity, each.text, each.acknowledged) for each in self._state.alarms)

    @property
    def alarms_ever_raised(self) -> tuple[str, ...]:
        return tuple(self._ever_raised)

    def feed(self, reading: Reading) -> Assessment | None:
        """Take a reading, and return an assessment if one is due."""
        clock, heard_s = self._clock, self._signals.roll.last_s
        time_s = clock.take(reading)
        if reading.simulated:
            self.simulated = True
        # Silence is judged before the reading that ends it, so that a gap in a record is reported too.
        silent = clock.now_s - heard_s > SILENCE_S and AlarmName.NO_DATA not in self._state.concerns
        earlier = self._assess() if silent and self._sensor.silence else None
        if reading.roll_deg is not None:
            # Roll that came with a caveat does not become trustworthy when the caveat lifts.
            lifted = self._signals.caveat is not None and reading.caveat is None
            if lifted or time_s - heard_s > LONG_GAP_S:
                self._witnesses.restart(time_s, forget=lifted)
        self._signals.add(time_s, reading)
        if reading.tank_levels or reading.tank_volumes_m3:
            self._gauges.add(time_s, reading)
        return self._assess() if clock.now_s >= self._due_s else earlier

    def finish(self) -> Assessment:
        """Return the verdict on all that has been fed."""
        self.assessment = self._describe(*self._judge(final=True))
        return self.assessment

    def apply(self, settings: Settings, vessel: Vessel | None = None) -> None:
        """Take the master's settings, or an edited vessel file too; or raise InputError and keep the old ones."""
        old, now_s = self.loaded, self._clock.now_s
        self._load(LoadedVessel.of(vessel or self.as_filed, settings))
        if vessel and (vessel.hull, vessel.roll) != (old.as_filed.hull, old.as_filed.roll):
            self._witnesses.resize(vessel)
            self._last = None
        if old.settings.gear_out and not settings.gear_out:
            self._sensor.since_s = now_s  # heel from the gear is no list
        zeroed = old.settings.list_zero_deg != settings.list_zero_deg and self._sensor.heel
        self._reassess(Word(closes=frozenset({AlarmName.LIST})) if zeroed else NO_WORD)

    def start_afresh(self) -> None:
        """Take the master's word that the vessel has been put right: nothing measured so far holds any more."""
        self._sensor.since_s, self._last = self._clock.now_s, None
        self._witnesses.restart(self._clock.now_s)
        self._state = replace(self._state, baseline=None)
        self._reassess(Word(closes=VESSEL_ALARMS))

    def sensor_was_moved(self, settling_s: float, turned: bool) -> None:
        """For its check, which has shown that it counts in degrees. Every concern still stands."""
        if turned:
            self._state = self._state.reloaded(None, self._clock.now_s)
        self._sensor.since_s, self._sensor.in_degrees, self._last = self._clock.now_s + settling_s, True, None
        self._witnesses.restart(self._sensor.since_s, forget=turned)

    def trust_unit(self) -> None:
        """The sensor has been checked before."""
        self._sensor.in_degrees = True

    def acknowledge(self, name: str | None = None) -> None:
        """Silence one alarm, or all. It still stands, and rings again if it grows graver."""
        self._state = self._state.told(Word(acknowledges=frozenset(each for each in AlarmName if name in (None, each))))
        if self.assessment:
            self.assessment = replace(self.assessment, acknowledged=self._state.acknowledged)

    def set_fault(self, name: AlarmName, text: Message | None) -> None:
        """Raise an alarm about something outside the watch, such as the logbook; None clears it."""
        if text != self._faults.get(name):
            self._faults = {each: words for each, words in (self._faults | {name: text}).items() if words}
            self._reassess()

    def set_refused_edit(self, why: Message | None) -> None:
        self.refused_edit = why
        self._reassess()

    def set_sea(self, sea: Sea | None) -> None:
        """Take the master's sea. Replacing an earlier one is his word that it no longer holds."""
        withdrawn = self._witnesses.sea.entered not in (None, sea)
        self._witnesses.sea.entered = sea
        self._reassess(Word(closes=frozenset({AlarmName.SEA})) if withdrawn else NO_WORD)

    def memory(self) -> WatchMemory:
        now_s, tracker = self._clock.now_s, self._witnesses.roll.tracker
        return WatchMemory(
            self._state.shifted(-now_s),
            self._last and replace(self._last, time_s=self._last.time_s - now_s),
            tracker.height_at(now_s),
            max(tracker.start_s, self._sensor.since_s) - now_s,
            self._sensor.in_degrees,
        )

    def recall(self, memory: WatchMemory, gap_s: float, readings: Sequence[Reading] = ()) -> None:
        """Go on from an earlier watch, as if its sensor had been silent for `gap_s`.

        Its last `readings`, timed as the memory is, may be given only before any are fed.
        """
        then_s = self._clock.now_s - gap_s
        if readings:
            for reading in readings:
                self.feed(reading)
            then_s = -readings[0].time_s
            self._judged_s = self._due_s = max(then_s + gap_s, self._clock.now_s + SLOWEST_STEP_S + 1)
            self._clock.begin_at(self._due_s)
            self._state, self._ever_raised, self.assessment, self._sensor.heel = VerdictState(), {}, None, None
        recalled = memory.verdict.shifted(then_s)
        self._state = replace(recalled, concerns={**self._state.concerns, **recalled.concerns})
        self._tell_dry_resonance()
        if memory.sensor_height:
            self._witnesses.roll.tracker.tell_height(memory.sensor_height, self._clock.now_s, reloaded=gap_s > WINDOW_S)
        self._last = memory.last and replace(memory.last, time_s=then_s + memory.last.time_s)
        self._sensor.in_degrees |= memory.in_degrees and gap_s < HOLD_S
        self._reassess()

    def lengthen_gap(self, more_s: float) -> None:
        """The last watch turns out to have ended longer ago than `recall` was told."""
        self._clock.skip(more_s)

    def zeroed_list_deg(self) -> float | None:
        """Return the setting that would make the present list read zero."""
        heel = self._sensor.heel
        return None if heel is None else round(heel.list_deg + self.settings.list_zero_deg, 2)

    def instruments(self) -> Instruments:
        return self._signals.instruments(self._clock.now_s, self.settings.list_zero_deg)

    def evidence(self) -> Evidence | None:
        return self._witnesses.roll.evidence() if self.assessment and self.assessment.period_s else None

    def roll_test(self) -> RollTest | None:
        """Return the free rolls of the last ten minutes."""
        roll_deg = self._signals.roll.preview(self._clock.now_s - ROLL_TEST_S, self._clock.now_s)
        heard = np.flatnonzero(np.isfinite(roll_deg))
        return roll_test(heard / GRID_HZ, roll_deg[heard])

    def timed_roll(self, period_s: float, cycles: int) -> Assessment:
        """Return the verdict on a stopwatch reading, which the watch itself does not use."""
        timed = timed_assessment(self.loaded, timed_period(period_s, cycles), self.refused_edit)
        return replace(timed, utc_s=self._clock.utc_s, elapsed_s=self._clock.elapsed_s, simulated=self.simulated)

    def preview(self) -> Assessment:
        """Return what can be said before the first reading."""
        findings = Findings(self.loaded, _NOT_BEGUN, self._clock.now_s, refused_edit=self.refused_edit)
        self._state, said = step(self._state, findings._replace(faults=self._faults))
        return self._describe(findings, said)

    def _load(self, new: LoadedVessel) -> None:
        old, self.loaded = self.loaded, new
        self._gauges.follow(new)
        known = not (old.settings.loading_lost or new.settings.loading_lost)
        if known and old.settings.entered != new.settings.entered:
            self._reload(old.vessel.expected_gm_m, new.vessel.expected_gm_m)

    def _reload(self, was_m: float | None, now_m: float | None) -> None:
        """Take a change of loading, with the GM calculated for before and after it."""
        now_s, tracker, last = self._clock.now_s, self._witnesses.roll.tracker, self._last
        if was_m is None or now_m is None:
            self._state, self._last = self._state.reloaded(None, now_s), last and replace(last, reloaded=True)
        else:
            measured_m = last.gm_m.value if last else was_m
            self._state = self._state.reloaded(max(1 + (now_m - was_m) / max(measured_m, 0.01), 0.01), now_s)
            self._last = last and last.moved(now_m - was_m)
        if self._state.changed_s == now_s:
            tracker.tell_height(tracker.height_at(now_s), now_s, reloaded=True)

    def _reassess(self, word: Word = NO_WORD) -> None:
        self._state = self._state.told(word)
        if self.assessment:
            self._assess()

    def _assess(self) -> Assessment | None:
        judged = self._judge(final=False)
        self.assessment = self._describe(*judged) if self.gives_series else None
        return self.assessment

    def _judge(self, final: bool) -> tuple[Findings, Testimony]:
        if gauged := self._gauges.updated(self.settings, self._clock.now_s):
            self._load(LoadedVessel.of(self.as_filed, gauged))
        now_s, wet = self._clock.now_s, AlarmName.ROLL_CHANGED in self._state.concerns
        findings = self._witnesses.findings(self.loaded, self._last, wet, final)
        step_s = min(now_s - self._judged_s, 2 * ASSESS_EVERY_S)
        faults = {**self._faults, **findings.faults}
        findings = findings._replace(step_s=step_s, faults=faults, refused_edit=self.refused_edit)
        self._judged_s, self._due_s = now_s, now_s + ASSESS_EVERY_S
        self._state, said = step(self._state, findings)
        for concern in self._state.alarms:
            self._ever_raised[concern.name] = None
        if said.gm:
            self._last = LastGm(now_s, said.gm.finding.period_s, said.gm.finding.gm_m, said.gm.grade is Grade.FIRM)
        self._tell_dry_resonance()
        return findings, said

    def _tell_dry_resonance(self) -> None:
        dry = self._state.baseline
        self._witnesses.roll.tracker.dry_resonance = (dry.period_s, dry.damping_ratio) if dry else None

    def _describe(self, findings: Findings, said: Testimony) -> Assessment:
        now_s, latest = self._clock.now_s, self._signals.latest
        course_deg = latest("course_deg", now_s)
        return replace(
            with_last_gm(assessment(self._state, findings, said), findings, self._last),
            utc_s=self._clock.utc_s,
            elapsed_s=self._clock.elapsed_s,
            simulated=self.simulated,
            sea=self._witnesses.sea.sea,
            latitude_deg=latest("latitude_deg", now_s),
            longitude_deg=latest("longitude_deg", now_s),
            course_deg=latest("heading_deg", now_s) if course_deg is None else course_deg,
            speed_kn=findings.speed_kn,
        )
