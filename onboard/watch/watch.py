"""The watch: readings go in, with their times, and assessments come out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from drivers.reading import Reading
from onboard.estimator.calibration import timed_period
from onboard.estimator.gridded_signal import GRID_HZ, SLOWEST_STEP_S
from onboard.estimator.roll_test import RollTest, roll_test
from onboard.language import english
from onboard.seakeeping.sea import Sea
from onboard.vessel.model import Vessel
from onboard.watch.alarm_causes import sound_alarms
from onboard.watch.alarms import AlarmBoard, all_acknowledged
from onboard.watch.assessment import Assessment
from onboard.watch.clock import ReadingClock
from onboard.watch.gauge import Gauge
from onboard.watch.grounds.facts import Facts
from onboard.watch.measurement import Blind, Measurement, from_device, from_stopwatch
from onboard.watch.memory import LastGm, WatchMemory
from onboard.watch.names import VESSEL_ALARMS
from onboard.watch.roll_sensor import RollSensor
from onboard.watch.sea_gauge import SeaGauge
from onboard.watch.settings import LoadedVessel, Settings
from onboard.watch.signals import SILENCE_S, Signals
from onboard.watch.verdict import assess, assess_timed_roll, with_last_gm
from onboard.watch.view import Alarm, Evidence, Instruments

ASSESS_EVERY_S = 8.0  # so that even with a 1 Hz sensor there is one within every 10 s
HOLD_S = 600.0
LONG_GAP_S = 120.0  # after this, what came before may be another ship
ROLL_TEST_S = 600.0


class Watch:
    """Has no I/O, thread or clock, so a replay gives exactly what the live watch gave."""

    def __init__(self, vessel: Vessel, settings: Settings | None = None, simulated: bool = False) -> None:
        self._loaded = LoadedVessel.of(vessel, settings or Settings())
        self.simulated = simulated
        self.gives_series = True  # if not, it judges just the same, but words no assessment until `finish`
        self._clock, self._due_s = ReadingClock(), 0.0
        self._signals = Signals()
        self._sensor = RollSensor(self._signals, self._clock)
        self._gauge, self._sea = Gauge(vessel, self._signals), SeaGauge(self._signals)
        self._board = AlarmBoard()
        self._last: LastGm | None = None
        self.refused_edit: str | None = None
        self.assessment: Assessment | None = None

    @property
    def vessel(self) -> Vessel:
        """As she is loaded."""
        return self._loaded.vessel

    @property
    def as_filed(self) -> Vessel:
        return self._loaded.as_filed

    @property
    def elapsed_s(self) -> float:
        return self._clock.elapsed_s

    @property
    def settings(self) -> Settings:
        return self._loaded.settings

    @property
    def alarms(self) -> tuple[Alarm, ...]:
        return self._board.alarms

    @property
    def alarms_ever_raised(self) -> tuple[str, ...]:
        return tuple(self._board.ever_raised)

    def feed(self, reading: Reading) -> Assessment | None:
        """Take a reading, and give an assessment if one is due."""
        clock, heard_s = self._clock, self._signals.roll.last_s
        time_s = clock.take(reading)
        if reading.simulated:
            self.simulated = True
        # Silence is judged before the reading that ends it, so that a gap in a record is reported too.
        fell_silent = clock.now_s - heard_s > SILENCE_S and "no-data" not in self._board and self._sensor.silence
        assessment = self._assess() if fell_silent else None
        if reading.roll_deg is not None and time_s - heard_s > LONG_GAP_S:
            self._gauge.restart(time_s)
        self._signals.add(time_s, reading)
        return self._assess() if clock.now_s >= self._due_s else assessment

    def finish(self) -> Assessment:
        """The verdict on all that has been fed."""
        self.assessment = self._describe(self._judge(final=True))
        return self.assessment

    def apply(self, settings: Settings, vessel: Vessel | None = None) -> None:
        """Take the master's settings, or her edited file too; or raise InputError and keep the old ones."""
        old, self._loaded = self._loaded, LoadedVessel.of(vessel or self._loaded.as_filed, settings)
        if vessel and (vessel.hull, vessel.roll) != (old.as_filed.hull, old.as_filed.roll):
            self._renew_gauge(vessel)
        if old.settings.loading != settings.loading and not (old.settings.loading_lost or settings.loading_lost):
            self._gauge.declare_change()  # a declared change of loading is no loss of GM
            self._clear("gm-falling", "roll-changed")
        if old.settings.list_zero_deg != settings.list_zero_deg and self._sensor.heel:
            self._clear("list")
        self._reassess()

    def start_afresh(self) -> None:
        """The master says that she has been put right: nothing measured so far holds any more."""
        self._gauge.declare_change()
        self._gauge.restart(self._clock.now_s)
        self._sensor.since_s, self._last = self._clock.now_s, None
        self._clear(*VESSEL_ALARMS)
        self._reassess()

    def sensor_was_moved(self, settling_s: float, turned: bool) -> None:
        """For its check, which has shown that it counts in degrees. A danger still stands."""
        if turned:
            self._gauge.declare_change()
        self._sensor.since_s, self._sensor.in_degrees, self._last = self._clock.now_s + settling_s, True, None
        self._gauge.restart(self._sensor.since_s)

    def trust_unit(self) -> None:
        """The sensor has been checked before."""
        self._sensor.in_degrees = True

    def acknowledge(self, name: str | None = None) -> None:
        """Silence one alarm, or all. It still stands, and rings again if it grows graver."""
        self._board.acknowledge(name)
        if self.assessment:
            self.assessment = replace(self.assessment, acknowledged=all_acknowledged(self.alarms))

    def set_fault(self, name: str, text: str | None) -> None:
        """Raise an alarm about something outside the watch, such as the logbook; None clears it."""
        before = self._board.alarms
        if text:
            self._board.sound(Alarm(name, "caution", text), self._clock.now_s)
        else:
            self._clear(name)
        if self._board.alarms != before:
            self._reassess()

    def set_refused_edit(self, why: str | None) -> None:
        self.refused_edit = why
        self._reassess()

    def set_sea(self, sea: Sea | None) -> None:
        self._sea.entered = sea
        self._reassess()

    def memory(self) -> WatchMemory:
        now_s = self._clock.now_s
        last = self._last and replace(self._last, time_s=self._last.time_s - now_s)
        usable_since_s = max(self._gauge.start_s, self._sensor.since_s) - now_s
        return WatchMemory(
            self._board.memory(now_s), last, self._gauge.memory(now_s), usable_since_s, self._sensor.in_degrees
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
            began_s = self._due_s = max(then_s + gap_s, self._clock.now_s + SLOWEST_STEP_S + 1)
            self._clock.begin_at(began_s)
            self._board, self.assessment, self._sensor.heel = AlarmBoard(), None, None
        self._board.recall(memory.alarms, then_s)
        self._gauge.recall(memory.gauge, then_s)
        self._last = memory.last and replace(memory.last, time_s=then_s + memory.last.time_s)
        self._sensor.in_degrees |= memory.in_degrees and gap_s < HOLD_S
        self._reassess()

    def lengthen_gap(self, more_s: float) -> None:
        """The last watch turns out to have ended longer ago than `recall` was told."""
        self._clock.skip(more_s)

    def zeroed_list_deg(self) -> float | None:
        """The setting that would make her present list read zero."""
        heel = self._sensor.heel
        return None if heel is None else round(heel.list_deg + self.settings.list_zero_deg, 2)

    def instruments(self) -> Instruments:
        return self._signals.instruments(self._clock.now_s, self.settings.list_zero_deg)

    def evidence(self) -> Evidence | None:
        return self._gauge.evidence() if self.assessment and self.assessment.gm_m else None

    def roll_test(self) -> RollTest | None:
        """The free rolls of the last ten minutes."""
        roll_deg = self._signals.roll.preview(self._clock.now_s - ROLL_TEST_S, self._clock.now_s)
        heard = np.flatnonzero(np.isfinite(roll_deg))
        return roll_test(heard / GRID_HZ, roll_deg[heard])

    def timed_roll(self, period_s: float, cycles: int) -> Assessment:
        """The verdict on a stopwatch reading, which the watch itself does not use."""
        timed = assess_timed_roll(self._facts(from_stopwatch(self.vessel, timed_period(period_s, cycles))))
        return replace(timed, utc_s=self._clock.utc_s, elapsed_s=self._clock.elapsed_s, simulated=self.simulated)

    def preview(self) -> Assessment:
        """What can be said before the first reading."""
        facts = self._facts(Blind(english("Waiting for the first readings."), holds=True, of_signal=True))
        sound_alarms(self._board, facts, self._sensor, self._gauge, self._clock.now_s)
        return self._describe(facts)

    def _clear(self, *names: str) -> None:
        for name in names:
            self._board.clear(name)

    def _renew_gauge(self, vessel: Vessel) -> None:
        """The periods that it searches depend on her size."""
        old, self._gauge, now_s = self._gauge, Gauge(vessel, self._signals), self._clock.now_s
        self._gauge.restart(old.start_s)
        self._gauge.recall(old.memory(now_s), now_s)
        self._last = None

    def _reassess(self) -> None:
        if self.assessment:
            self._assess()

    def _facts(self, reading: Measurement | Blind, from_sensor: bool = False) -> Facts:
        return Facts(
            self.vessel,
            self._loaded.required,
            reading,
            caveat=self._signals.caveat if from_sensor else None,
            in_degrees=self._sensor.in_degrees or not from_sensor,
            loading_lost=self.settings.loading_lost,
            refused_edit=self.refused_edit,
        )

    def _assess(self) -> Assessment | None:
        facts = self._judge(final=False)
        self.assessment = self._describe(facts) if self.gives_series else None
        return self.assessment

    def _judge(self, final: bool) -> Facts:
        now_s = self._clock.now_s
        self._due_s = now_s + ASSESS_EVERY_S
        self._sensor.update(self._loaded, final)
        facts = self._facts(self._read(final), self._sensor.is_fresh)
        sound_alarms(self._board, facts, self._sensor, self._gauge, now_s)
        if measured := facts.measured:
            self._last = LastGm(now_s, measured.period_s, measured.gm_m, measured.ambiguous)
        self._sea.water_aboard = "roll-changed" in self._board
        self._sea.update(self.vessel, measured, now_s, final)
        return facts

    def _read(self, final: bool) -> Measurement | Blind:
        now_s = self._clock.now_s
        if silence := self._sensor.silence:
            return Blind(silence, of_signal=True)
        if why := self.settings.suspended:
            self._gauge.restart(now_s)
            return Blind(english("Suspended ({why}): her roll does not show GM now. Resume when clear.", why=why))
        if self._sensor.fault:
            self._gauge.restart(now_s)
            return Blind(self._sensor.fault, of_signal=True)
        if self._sensor.is_fresh:
            return self._gauge.read(self.vessel, self._sensor.heel, now_s, final)
        if periods_s := self._signals.recent_device_periods_s(now_s):
            return from_device(self.vessel, periods_s)
        return Blind(english("Waiting for the roll sensor."), holds=True, of_signal=True)

    def _describe(self, facts: Facts) -> Assessment:
        now_s, heel, latest = self._clock.now_s, self._sensor.heel, self._signals.latest
        assessment = assess(facts, self._board.alarms, self._board.remembered_s(now_s))
        if isinstance(facts.reading, Blind) and self._last and (age_s := now_s - self._last.time_s) <= HOLD_S:
            assessment = with_last_gm(assessment, facts.reading, self._last, age_s)
        course_deg = latest("course_deg", now_s)
        return replace(
            assessment,
            utc_s=self._clock.utc_s,
            elapsed_s=self._clock.elapsed_s,
            list_deg=heel.list_deg if heel else None,
            roll_rms_deg=heel.rms_deg if heel else None,
            simulated=self.simulated,
            notes=self._loaded.notes,
            sea=self._sea.sea,
            latitude_deg=latest("latitude_deg", now_s),
            longitude_deg=latest("longitude_deg", now_s),
            course_deg=latest("heading_deg", now_s) if course_deg is None else course_deg,
            speed_kn=latest("speed_kn", now_s),
            loading=self.settings.loading,
        )
