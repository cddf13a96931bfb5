"""Asks every witness, and returns their findings."""

from dataclasses import replace

from onboard.language import Message, english, joined
from onboard.vessel.model import Vessel
from onboard.watch.names import AlarmName
from onboard.watch.sensors.roll_sensor import RollSensor
from onboard.watch.sensors.signals import ReadingClock, Signals
from onboard.watch.settings import LoadedVessel
from onboard.watch.witnesses.findings import Finding, Findings, NoFinding
from onboard.watch.witnesses.icing import IcingWitness
from onboard.watch.witnesses.last_gm import LastGm
from onboard.watch.witnesses.roll import RollWitness, from_device
from onboard.watch.witnesses.sea import SeaWitness
from onboard.watch.witnesses.turns import TurnWitness, wind_heel_deg

_WAITING = NoFinding(english("Waiting for the roll sensor."), holds=True, of_signal=True)
_GEAR_OUT = NoFinding(english("Her gear is out, so GM is not being measured. Say when it is in."))


class Witnesses:
    def __init__(self, vessel: Vessel, signals: Signals, clock: ReadingClock) -> None:
        self._signals, self._clock = signals, clock
        self.sensor, self.roll = RollSensor(signals, clock), RollWitness(vessel, signals)
        self.sea, self._turns, self._icing = SeaWitness(signals), TurnWitness(signals), IcingWitness(signals)

    def restart(self, time_s: float, forget: bool = False) -> None:
        """Take no GM from the motion before this time. With `forget`, take no prior from it either."""
        self.roll.tracker.restart(time_s, forget)
        self._turns.restart(time_s)

    def resize(self, vessel: Vessel) -> None:
        """Take an edited hull or roll coefficient, on which the periods that are searched depend."""
        old, self.roll, now_s = self.roll.tracker, RollWitness(vessel, self._signals), self._clock.now_s
        self.roll.tracker.restart(old.start_s)
        self.roll.tracker.tell_height(old.height_at(now_s), now_s, reloaded=False)
        self.roll.tracker.dry_resonance = old.dry_resonance

    def findings(self, loaded: LoadedVessel, last: LastGm | None, wet: bool, final: bool) -> Findings:
        """`wet` says that water is suspected, and `final` asks for fits to the very last sample."""
        now_s, sensor, signals, vessel = self._clock.now_s, self.sensor, self._signals, loaded.vessel
        signals.roll.settle()
        self._turns.update(loaded, now_s, final)
        self.roll.tracker.record.slow_heel = self._turns.slow_heel
        sensor.update(loaded, self._turns.slow_heel, final)

        silence = sensor.silence
        roll, turns, turn_to_make = (
            (NoFinding(silence, of_signal=True), None, None) if silence else self._gm(loaded, final)
        )
        measured = roll if isinstance(roll, Finding) else None
        self.sea.update(vessel, measured, wet, now_s, final)
        return Findings(
            loaded,
            roll,
            now_s,
            turns=turns,
            turn_to_make=turn_to_make,
            heel=sensor.heel,
            heel_caveat=sensor.caveat,
            wind_heel_deg=wind_heel_deg(vessel, signals, last.gm_m.high, now_s) if last else 0.0,
            speed_kn=signals.latest("speed_kn", now_s),
            resonance=self.roll.resonance(measured, sensor.heel, now_s) if measured else None,
            sea=self.sea.risk(vessel, last.gm_m.low if last else loaded.required.gm_m),
            icing=self._icing.risk(loaded, last, sensor.heel, self.sea, now_s),
            faults={AlarmName.NO_DATA: silence} if silence else {},
        )

    def _gm(self, loaded: LoadedVessel, final: bool) -> tuple[Finding | NoFinding, Finding | None, Message | None]:
        """Return the findings of roll and of turns, and the turn that would give one."""
        now_s, caveat = self._clock.now_s, self._signals.caveat
        if silenced := self._why_silenced(loaded):
            self.restart(now_s)
            return silenced, None, None
        if not self.sensor.is_fresh:
            periods_s = self._signals.recent_device_periods_s(now_s)
            return from_device(loaded.vessel, periods_s) if periods_s else _WAITING, None, None
        roll = self.roll.read(loaded.vessel, self.sensor.heel, now_s, final)
        if isinstance(roll, Finding):
            if roll.record and roll.record.provisional:
                self._turns.restart(roll.record.start_s)  # turns from before a sudden change no longer hold
            roll = replace(roll, caveat=caveat) if caveat else roll
        elif roll.of_signal:
            self._turns.restart(now_s)
        if turns := self._turns.read(loaded, now_s):
            return roll, replace(turns, caveat=caveat) if caveat else turns, None
        return roll, None, self._turns.turn_to_make(loaded.vessel, now_s)

    def _why_silenced(self, loaded: LoadedVessel) -> NoFinding | None:
        """Return why neither roll nor turns can be used, if so."""
        if why := loaded.settings.suspended:
            return NoFinding(english("Suspended ({why}): her roll does not show GM now. Resume when clear.", why=why))
        if self.sensor.fault:
            return NoFinding(self.sensor.fault, of_signal=True)
        if not loaded.settings.gear_out:
            return None
        heel_deg = abs(self.sensor.heel.present_deg) if self.sensor.heel else 0.0
        if heel_deg < loaded.vessel.alarms.list_deg:
            return _GEAR_OUT
        return NoFinding(joined([gear_heel_words(heel_deg, loaded), english("Be ready to slack away.")]))


def gear_heel_words(heel_deg: float, loaded: LoadedVessel) -> Message:
    return english(
        "Her gear heels her {angle:.0f}°, and {limit:.0f}° is her limit.", angle=heel_deg, limit=loaded.heel_limit_deg
    )
