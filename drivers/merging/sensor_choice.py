"""One sensor for each signal. Two are never mixed: they differ in zero, in gain and in lag."""

from drivers.formats.sample import HEAVE_ACCEL, SURGE_ACCEL, SWAY_ACCEL, Sample, Signals
from drivers.health.tally import Tally
from drivers.merging.roll_doubts import LARGEST_SHIFT_DEG, WINDOW, Comparison, RollDoubts
from drivers.merging.sensor_signal import Heard, SensorSignal
from drivers.text.message import english

_LEVELLED = ("roll_deg", "pitch_deg")
_WITH_THE_ROLL = (SURGE_ACCEL, SWAY_ACCEL, HEAVE_ACCEL)  # they hold only for the place where the roll is measured
_SILENT_S, _SILENT_ELSEWHERE_S = 1.5, 4.0  # another source may lead this one by a few seconds
_FROZEN_S = 30.0
_SLOW_STEP_S = 1.2
_MAX_RIVALS = 16
_FELL_SILENT, _FROZE, _TOO_SLOW, _RETURNED = range(1, 5)


class SensorChoice:
    """It keeps to the first sensor heard, until that one falls silent, freezes or proves too slow."""

    def __init__(self) -> None:
        self.chosen: dict[str, SensorSignal] = {}
        self.doubts = RollDoubts()
        self._rivals: dict[str, dict[str, tuple[SensorSignal, Comparison]]] = {}
        self._unrivalled: dict[str, Heard] = {}  # by sensor, while all that it says is used as it is

    def forget_zeros(self) -> None:
        """A sensor has been remounted, so each reads what it reads."""
        self.doubts, self._rivals = RollDoubts(), {}
        for sensor_signal in self.chosen.values():
            sensor_signal.offset = 0.0
            sensor_signal.tally.note("doubt", None)

    def keep_chosen(self, sample: Sample, tally: Tally) -> Signals:
        """Those of the sample's signals that are to be used."""
        signals, heard = sample.signals, self._unrivalled.get(sample.sensor)
        if heard and [*signals] == heard.names and sample.time_s >= heard.times_s[-1]:
            heard.times_s.append(sample.time_s)
            heard.signals = kept = signals
        else:
            kept = self._choose(sample, tally)
        if "roll_deg" in kept:
            rolls_deg = self.doubts.rolls_deg
            rolls_deg.append(signals["roll_deg"])
            if len(rolls_deg) >= WINDOW:
                self.doubts.review(self.chosen["roll_deg"])
        return kept

    def _choose(self, sample: Sample, tally: Tally) -> Signals:
        signals, kept, sensor_signals = sample.signals, {}, []
        self._part(sample.sensor)
        for name, value in signals.items():
            sensor_signal = self.chosen.get(name)
            if sensor_signal is None or sensor_signal.sensor != sample.sensor:
                sensor_signal = self._contest(name, sample, tally)
            if sensor_signal and (not sensor_signal.times_s or sample.time_s >= sensor_signal.times_s[-1]):
                sensor_signal.times_s.append(sample.time_s)
                sensor_signal.heard.signals = signals
                kept[name] = value + sensor_signal.offset
                sensor_signals.append(sensor_signal)
        if kept == signals and all(
            not each.offset and each.times_s == sensor_signals[0].times_s for each in sensor_signals
        ):
            self._unrivalled[sample.sensor], sensor_signals[0].heard.names = sensor_signals[0].heard, [*signals]
            for sensor_signal in sensor_signals:
                sensor_signal.heard = sensor_signals[0].heard
        if "roll_deg" in signals and "roll_deg" not in kept:
            return {name: value for name, value in kept.items() if name not in _WITH_THE_ROLL}
        return kept

    def _part(self, sensor: str) -> None:
        """Its signals no longer come, or are used, all together."""
        if shared := self._unrivalled.pop(sensor, None):
            for name in shared.signals:
                self.chosen[name].heard = Heard(shared.times_s.copy(), shared.signals)

    def _contest(self, name: str, sample: Sample, tally: Tally) -> SensorSignal | None:
        """The sample's sensor, if it now takes over."""
        time_s, leader = sample.time_s, self.chosen.get(name)
        roll = self.chosen.get("roll_deg")
        if leader is None or (name in _WITH_THE_ROLL and roll and roll.sensor == sample.sensor):
            self._part(leader.sensor if leader else "")
            self.chosen[name] = SensorSignal(name, sample.sensor, tally)
            return self.chosen[name]
        rivals = self._rivals.setdefault(name, {})
        if sample.sensor not in rivals:
            if len(rivals) >= _MAX_RIVALS:
                del rivals[next(iter(rivals))]
            rivals[sample.sensor] = (SensorSignal(name, sample.sensor, tally), Comparison())
            self._say(name, leader, "")
        rival, comparison = rivals[sample.sensor]
        rival.heard.signals = sample.signals
        failure = self._failure(name, leader, rival, comparison, time_s)
        if not failure or time_s < leader.times_s[-1] or (rival.times_s and time_s < rival.times_s[-1]):
            rival.times_s.append(time_s)
            return None
        difference = comparison.difference_deg
        rival.offset = 0.0 if difference is None or failure == _RETURNED else difference
        if name == "roll_deg":
            self.doubts.change(leader, rival, compared=difference is not None)
        self._part(leader.sensor)
        del rivals[sample.sensor]
        self.chosen[name], rivals[leader.sensor] = rival, (leader, Comparison())
        self._say(name, rival, _why(failure, leader.sensor))
        return rival

    def _failure(
        self, name: str, leader: SensorSignal, rival: SensorSignal, comparison: Comparison, time_s: float
    ) -> int | None:
        silent_s, step_s = time_s - leader.times_s[-1], leader.step_s()
        least_s = _SILENT_S if step_s and leader.tally is rival.tally else _SILENT_ELSEWHERE_S
        if silent_s > max(least_s, min(3.5 * (step_s or 0.0), 30.0)):
            return _FELL_SILENT
        if name not in _LEVELLED:
            return None
        leader.notice_change(time_s)
        rival.notice_change(time_s)
        if time_s - leader.changed_s > _FROZEN_S and rival.changed_s == time_s and len(rival.times_s) > 20:
            return _FROZE
        in_step = silent_s <= (step_s or 0.5) + (0.0 if leader.tally is rival.tally else _SILENT_ELSEWHERE_S / 2)
        if in_step and (time_s - leader.changed_s < 2 or time_s - rival.changed_s > 2):  # not just the first frozen
            comparison.add(time_s, leader.value + leader.offset, rival.value)
            if name == "roll_deg" and comparison.disagrees:
                self.doubts.disagree(leader, rival, time_s)
        if step_s and step_s > _SLOW_STEP_S and len(rival.times_s) > 20 and (rival.step_s() or step_s) < step_s / 2:
            return _TOO_SLOW
        if rival is self.doubts.trusted and (rival.step_s() or 0.0) <= _SLOW_STEP_S:
            # A sensor that was switched off during a list may have come back with a new zero.
            difference = comparison.difference_deg
            if difference is not None and abs(difference - self.doubts.step_deg) < LARGEST_SHIFT_DEG:
                return _RETURNED
        return None

    def _say(self, name: str, leader: SensorSignal, why: str) -> None:
        if name != "roll_deg":
            return
        others = [sensor_signal for sensor_signal, _ in self._rivals[name].values()]
        for sensor_signal in others:
            sensor_signal.tally.note("sensors", None)
        sentences = [english("Roll is taken from {name}.", name=leader.sensor), why]
        if abs(leader.offset) >= 0.05:
            sentences.append(english("{angle:+.1f}° is added, to keep the same zero.", angle=leader.offset))
        sentences.append(english("Also heard: {name}. --sensor picks one.", name=", ".join(v.sensor for v in others)))
        leader.tally.note("sensors", " ".join(filter(None, sentences)))


def _why(failure: int, name: str) -> str:
    return {
        _FELL_SILENT: english("{name} fell silent.", name=name),
        _FROZE: english("{name} froze.", name=name),
        _TOO_SLOW: english("{name} is too slow.", name=name),
    }.get(failure, "")
