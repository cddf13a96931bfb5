"""Timed samples from all sources to Readings."""

from collections.abc import Sequence

from drivers.formats.sample import Sample, Signals
from drivers.health.tally import Tally
from drivers.merging.navigation import AS_THEY_ARE, Navigation
from drivers.merging.sensor_choice import SensorChoice
from drivers.reading import SIGNALS, Reading

_GAP_S = 5.0
_GAP_TICKS = 60
_MARK_S = 10.0
_ATTITUDE = frozenset(("roll_deg", "pitch_deg", "heave_m", "heading_deg"))
_SHOWN_AS = {"water_speed_kn": "speed_kn", "ground_speed_kn": "speed_kn", "wind_angle_deg": "wind_from_deg"}


class Merge:
    """A gap in a record is marked with empty Readings for a minute, as silence on a live link would be."""

    def __init__(self) -> None:
        self.time_s: float | None = None  # of the newest Reading
        self._utc_offset_s: float | None = None
        self._unmarked_since_s: dict[Tally, float] = {}
        self._remounts: dict[Tally, int] = {}
        self._choice = SensorChoice()
        self._navigation = Navigation(self._choice.chosen)

    def readings(self, samples: Sequence[Sample], tally: Tally) -> list[Reading]:
        readings: list[Reading] = []
        if tally.remounts != self._remounts.get(tally, 0) and samples:
            self._remounts[tally] = tally.remounts
            self._choice.forget_zeros()
        keep_chosen, doubts = self._choice.keep_chosen, self._choice.doubts
        is_attitude, is_plain = _ATTITUDE.issuperset, AS_THEY_ARE.issuperset
        for sample in samples:
            time_s, signals = sample.time_s, sample.signals
            if self.time_s is None:
                self.time_s = time_s
            elif time_s - self.time_s > _GAP_S:
                start_s, ticks = self.time_s, min(int(time_s - self.time_s - 0.5), _GAP_TICKS)
                readings += [self.tick(start_s + tick, tally.simulated) for tick in range(1, ticks + 1)]
                self.time_s = time_s if ticks == _GAP_TICKS else self.time_s
            if sample.utc_offset_s is not None:
                self._utc_offset_s = sample.utc_offset_s
            if "simulated" in signals or (tally.simulated and tally.live):
                signals = self._mark(sample, tally)
            if not signals:
                continue
            signals = keep_chosen(sample, tally)
            utc_s = None if self._utc_offset_s is None else time_s + self._utc_offset_s
            if "roll_deg" in signals and is_attitude(signals):  # most are, and names cost more than places
                get = signals.get
                reading = Reading(
                    time_s, utc_s, get("roll_deg"), get("pitch_deg"), get("heave_m"), None, get("heading_deg")
                )
            elif signals := signals if is_plain(signals) else self._navigation.derive(signals, time_s):
                reading = Reading(time_s, utc_s, **signals)  # type: ignore[arg-type]
            else:
                continue
            reading.simulated, reading.sensor = tally.simulated, sample.sensor
            if (caveat := sample.caveat or doubts.text) and "roll_deg" in signals:
                reading.caveat = caveat
            readings.append(reading)
            if time_s > self.time_s:
                self.time_s = time_s
        return readings

    def _mark(self, sample: Sample, tally: Tally) -> Signals:
        """The simulator's mark holds for a whole file. On a live link it lapses: the real sensor may be put back."""
        if "simulated" in sample.signals:
            tally.simulated = True
            self._unmarked_since_s.pop(tally, None)
            del sample.signals["simulated"]
        elif "roll_deg" in sample.signals:
            tally.simulated = sample.time_s - self._unmarked_since_s.setdefault(tally, sample.time_s) < _MARK_S
        return sample.signals

    def tick(self, time_s: float, simulated: bool = False) -> Reading:
        """A Reading that only tells the time."""
        self.time_s = time_s
        return Reading(time_s, None if self._utc_offset_s is None else time_s + self._utc_offset_s, simulated=simulated)

    def roll_source(self) -> Tally | None:
        sensor_signal = self._choice.chosen.get("roll_deg")
        return (
            sensor_signal.tally
            if sensor_signal and sensor_signal.times_s and (self.time_s or 0.0) - sensor_signal.times_s[-1] < 10
            else None
        )

    def has_lost_roll(self, tally: Tally) -> bool:
        sensor_signal = self._choice.chosen.get("roll_deg")
        return sensor_signal is not None and sensor_signal.tally is tally and self.roll_source() is None

    def rates_hz(self, tally: Tally) -> tuple[tuple[str, float], ...]:
        """Of the signals that are now taken from one source. Any thread may ask."""
        rates: dict[str, float] = {}
        for name, sensor_signal in self._choice.chosen.copy().items():
            step_s = sensor_signal.step_s()
            if (
                sensor_signal.tally is tally
                and step_s
                and (self.time_s or 0.0) - sensor_signal.times_s[-1] < 10 + 3 * step_s
            ):
                rates.setdefault(_SHOWN_AS.get(name, name), round(1 / step_s, 2))
        return tuple((name, rates[name]) for name in SIGNALS if name in rates)
