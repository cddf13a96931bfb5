"""One sensor for each signal. Two are never mixed: they differ in zero, in gain and in lag."""

import math
from dataclasses import dataclass

from drivers.formats.sample import HEAVE_ACCEL, SURGE_ACCEL, SWAY_ACCEL, Sample, Signals
from drivers.health.tally import Tally
from drivers.merging.roll_doubts import LARGEST_SHIFT_DEG, WINDOW, Comparison, RollDoubts
from drivers.merging.sensor_signal import Heard, SensorSignal, turn_deg
from drivers.text.message import Message, english, joined

_LEVELLED = ("roll_deg", "pitch_deg")
_WITH_THE_ROLL = (SURGE_ACCEL, SWAY_ACCEL, HEAVE_ACCEL)  # they hold only for the place where the roll is measured
_SILENT_S, _SILENT_ELSEWHERE_S = 1.5, 4.0  # another source may lead this one by a few seconds
_FROZEN_S = 30.0
_SLOW_STEP_S = 1.2
_MAX_RIVALS, _MAX_SIGNALS = 16, 300  # each tank is a signal
_CLEAR_DIFFERENCE = {  # between two navigation instruments of one kind
    "heading_deg": 5.0,
    "magnetic_heading_deg": 8.0,
    "variation_deg": 2.0,
    "rate_of_turn_deg_s": 0.5,
    "water_speed_kn": 2.0,
    "ground_speed_kn": 2.0,
}
_DIFFER_FOR_S, _COMPARED_EVERY_S = 10.0, 0.9
_FELL_SILENT, _FROZE, _TOO_SLOW, _RETURNED = range(1, 5)


@dataclass(slots=True)
class _Pair:
    """Two navigation instruments of one kind, as they read when the one in use last moved."""

    leader_value: float
    rival_value: float
    still_since_s: float
    differ_since_s: float = math.inf


class SensorChoice:
    """It keeps to the first sensor heard, until that one falls silent, freezes or proves too slow."""

    def __init__(self) -> None:
        self.chosen: dict[str, SensorSignal] = {}
        self.doubts = RollDoubts()
        self._rivals: dict[str, dict[str, tuple[SensorSignal, Comparison]]] = {}
        self._spares: dict[str, dict[str, float]] = {}  # by sensor and signal: when it is next compared
        self._pairs: dict[SensorSignal, _Pair] = {}  # by the rival
        self._unrivalled: dict[str, Heard] = {}  # by sensor, while all that it says is used as it is

    def forget_zeros(self) -> None:
        """A sensor has been remounted, so each reads what it reads."""
        self.doubts, self._rivals = RollDoubts(), {}
        for sensor_signal in self.chosen.values():
            sensor_signal.offset = 0.0
            sensor_signal.tally.note("doubt", None)

    def keep_chosen(self, sample: Sample, tally: Tally) -> Signals:
        """Those of the sample's signals that are to be used."""
        signals = self._without_spares(sample, tally) if sample.sensor in self._spares else sample.signals
        heard = self._unrivalled.get(sample.sensor)
        if heard and [*signals] == heard.names and sample.time_s >= heard.times_s[-1]:
            heard.times_s.append(sample.time_s)
            heard.signals = kept = signals
        else:
            kept = self._choose(sample, signals, tally)
        if "roll_deg" in kept:
            rolls_deg = self.doubts.rolls_deg
            rolls_deg.append(signals["roll_deg"])
            if len(rolls_deg) >= WINDOW:
                self.doubts.review(self.chosen["roll_deg"])
        return kept

    def _without_spares(self, sample: Sample, tally: Tally) -> Signals:
        """A motion sensor may repeat a spare heading many times a second. It is compared only once a second."""
        signals, due_s = sample.signals.copy(), self._spares[sample.sensor]
        for name in [*due_s]:
            if name in signals and (sample.time_s < due_s[name] or not self._contest(name, sample, tally)):
                del signals[name]
        return signals

    def _choose(self, sample: Sample, signals: Signals, tally: Tally) -> Signals:
        kept, sensor_signals = {}, []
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
        if (
            kept
            and kept == signals
            and all(not each.offset and each.times_s == sensor_signals[0].times_s for each in sensor_signals)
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
        if leader is None and len(self.chosen) >= _MAX_SIGNALS:
            return None
        if leader is None or (name in _WITH_THE_ROLL and roll and roll.sensor == sample.sensor):
            self._part(leader.sensor if leader else "")
            self.chosen[name] = SensorSignal(name, sample.sensor, tally)
            return self.chosen[name]
        rivals = self._rivals.setdefault(name, {})
        if sample.sensor not in rivals:
            if len(rivals) >= _MAX_RIVALS:
                self._pairs.pop(rivals.pop(next(iter(rivals)))[0], None)
            rivals[sample.sensor] = (SensorSignal(name, sample.sensor, tally), Comparison())
            self._say(name, leader, None)
        rival, comparison = rivals[sample.sensor]
        rival.heard.signals = sample.signals
        failure = self._failure(name, leader, rival, comparison, time_s)
        if not failure or time_s < leader.times_s[-1] or (rival.times_s and time_s < rival.times_s[-1]):
            rival.times_s.append(time_s)
            if name in _CLEAR_DIFFERENCE and len(self._spares) < _MAX_SIGNALS:
                self._spares.setdefault(sample.sensor, {})[name] = time_s + _COMPARED_EVERY_S
            return None
        self._spares.get(sample.sensor, {}).pop(name, None)
        difference = comparison.difference_deg
        rival.offset = 0.0 if difference is None or failure == _RETURNED else difference
        if failure == _FELL_SILENT:
            rival.report(None)
        if name == "roll_deg":
            self.doubts.change(leader, rival, compared=difference is not None)
        self._part(leader.sensor)
        del rivals[sample.sensor]
        self._pairs.pop(rival, None)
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
        if name in _CLEAR_DIFFERENCE:
            return _FROZE if self._is_better(rival, leader, time_s) else None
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

    def _is_better(self, rival: SensorSignal, leader: SensorSignal, time_s: float) -> bool:
        """Return whether a second compass or log is alive while the one in use is not. A disagreement is noted."""
        name, clear = leader.name, _CLEAR_DIFFERENCE[leader.name]
        pair = self._pairs.get(rival) or self._pairs.setdefault(rival, _Pair(leader.value, rival.value, time_s))
        if abs(turn_deg(pair.leader_value, leader.value)) > clear / 20:
            pair.leader_value, pair.rival_value, pair.still_since_s = leader.value, rival.value, time_s
        has_moved = abs(turn_deg(pair.rival_value, rival.value)) > clear
        if has_moved and rival.fault and abs(turn_deg(leader.value, rival.value)) < clear:
            rival.report(None)
        differs = abs(turn_deg(leader.value, rival.value)) > clear
        reads_zero = differs and leader.value == 0 and ("speed" in name or name == "variation_deg")
        pair.differ_since_s = min(pair.differ_since_s, time_s) if differs and not rival.fault else math.inf
        # A receiver that smooths its speed holds still while another's spikes.
        has_lasted = "heading" in name or time_s - pair.differ_since_s > _DIFFER_FOR_S / 2
        is_still = has_moved and has_lasted and time_s - pair.still_since_s > 2 * (leader.step_s() or _DIFFER_FOR_S)
        if not rival.fault and (reads_zero or is_still or leader.fault):
            words = english("{name} is stuck, so {other_name} is used.", name=leader.sensor, other_name=rival.sensor)
            if name == "variation_deg":
                words = english("{name} gives no true variation, so {other_name} is used.", **words.values)
            leader.report(leader.fault or words)
            return True
        if time_s - pair.differ_since_s > _DIFFER_FOR_S:
            words = english(
                "{name} and {other_name} have disagreed. The first is used: check both.",
                name=leader.sensor,
                other_name=rival.sensor,
            )
            leader.tally.note(f"two {name}", words)
        return False

    def _say(self, name: str, leader: SensorSignal, why: Message | None) -> None:
        if name != "roll_deg":
            return
        others = [sensor_signal for sensor_signal, _ in self._rivals[name].values()]
        for sensor_signal in others:
            sensor_signal.tally.note("sensors", None)
        sentences = [english("Roll is taken from {name}.", name=leader.sensor), why]
        if abs(leader.offset) >= 0.05:
            sentences.append(english("{angle:+.1f}° is added, to keep the same zero.", angle=leader.offset))
        sentences.append(english("Also heard: {name}. --sensor picks one.", name=", ".join(v.sensor for v in others)))
        leader.tally.note("sensors", joined(sentences))


def _why(failure: int, name: str) -> Message | None:
    return {
        _FELL_SILENT: english("{name} fell silent.", name=name),
        _FROZE: english("{name} froze.", name=name),
        _TOO_SLOW: english("{name} is too slow.", name=name),
    }.get(failure)
