"""One sensor's account of one signal."""

from collections import deque
from dataclasses import dataclass, field

from drivers.formats.sample import Signals
from drivers.health.tally import Tally
from drivers.text.message import Message


@dataclass(slots=True)
class Heard:
    """When it spoke lately, and what it said last. Signals that always come together share one, to save work."""

    times_s: deque[float] = field(default_factory=lambda: deque(maxlen=40))
    signals: Signals = field(default_factory=dict)
    names: list[str] = field(default_factory=list)  # of the signals that share it


@dataclass(slots=True, eq=False)
class SensorSignal:
    name: str  # of the signal
    sensor: str
    tally: Tally
    heard: Heard = field(default_factory=Heard)
    offset: float = 0.0  # brings it to the zero of the first sensor
    compared_value: float = 0.0
    changed_s: float = 0.0
    fault: Message | None = None  # why it is not used, although it is still heard

    @property
    def times_s(self) -> deque[float]:
        return self.heard.times_s

    @property
    def value(self) -> float:
        return self.heard.signals[self.name]

    def step_s(self) -> float | None:
        times_s = self.heard.times_s.copy()
        return (times_s[-1] - times_s[0]) / (len(times_s) - 1) if len(times_s) > 1 else None

    def notice_change(self, time_s: float) -> None:
        if self.value != self.compared_value or not self.changed_s:
            self.compared_value, self.changed_s = self.value, time_s

    def report(self, fault: Message | None) -> None:
        """Set or clear the fault, and the source's note about it."""
        if fault != self.fault:
            self.fault = fault
            self.tally.note(f"{self.name} of {self.sensor}", fault)


def turn_deg(from_deg: float, to_deg: float) -> float:
    """Return the shortest turn between two directions, positive clockwise."""
    return (to_deg - from_deg + 180) % 360 - 180
