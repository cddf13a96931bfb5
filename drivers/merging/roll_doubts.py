"""Why the roll in use may not show her true list: a change of sensor, two that disagree, or two that are mixed."""

import math
from collections import deque

from drivers.merging.mixing import WINDOW, MixingCheck
from drivers.merging.sensor_signal import SensorSignal
from drivers.text.message import english

LARGEST_SHIFT_DEG = 2.0  # that a change of sensor may make to the list, or an offset hide, with no doubt raised
_LIST_OVER_S, _SHORTEST_LIST_S = 60.0, 5.0
_LINGER_S = 60.0
_MIXED = english(
    "The roll jumps to and fro, as if two sensors were mixed under one name. Send only one, or give each its own name."
)
_UNCOMPARED = english("Another roll sensor has taken over, and its zero is being checked. Check her list by eye.")


class RollDoubts:
    """`rolls_deg` takes each roll that is used; `review` is called whenever it is full."""

    def __init__(self) -> None:
        self.text: str | None = None
        self.rolls_deg: list[float] = []
        self.trusted: SensorSignal | None = (
            None  # the last sensor whose zero was not in doubt, while that of another is
        )
        self.step_deg = 0.0  # by which the list moved when that one was lost
        self._mixing = MixingCheck()
        self._windows: deque[tuple[float, list[float]]] = deque()  # the last minute's, each with its last time
        self._since_s: float | None = None  # when the sensor in use began
        self._before: tuple[float, float] | None = None  # the list to be compared with, and how far it may be out
        self._zero_doubt: str | None = None
        self._passing: tuple[str, float] | None = None  # another doubt, and when it lapses

    def review(self, sensor_signal: SensorSignal) -> None:
        time_s, rolls_deg, self.rolls_deg = sensor_signal.times_s[-1], self.rolls_deg, []
        if self._since_s is None:
            self._since_s = sensor_signal.times_s[-min(len(rolls_deg), len(sensor_signal.times_s))]
        self._windows.append((time_s, rolls_deg))
        while time_s - self._windows[0][0] > _LIST_OVER_S:
            self._windows.popleft()
        if len(rolls_deg) == WINDOW and self._mixing.is_mixed(sensor_signal.times_s, rolls_deg):
            self._passing = (_MIXED, time_s + _LINGER_S)
        elif self._passing and time_s > self._passing[1]:
            self._passing = None
        if self._before and time_s - self._since_s >= _LIST_OVER_S:
            self._compare_lists(sensor_signal, *self._before)
        text = self._zero_doubt or (self._passing[0] if self._passing else None)
        if text != self.text:
            self._say(sensor_signal, text)

    def disagree(self, used: SensorSignal, spare: SensorSignal, time_s: float) -> None:
        text = english(
            "The roll sensors {used_name} and {spare_name} disagree. "
            "Check her list by eye, and mend or unplug the wrong one.",
            used_name=used.sensor,
            spare_name=spare.sensor,
        )
        self._passing = (text, time_s + _LINGER_S)

    def change(self, old: SensorSignal, new: SensorSignal, compared: bool) -> None:
        """`new` takes over. If it was `compared` with the old one, its offset keeps the list where it was."""
        if self.rolls_deg:
            self.review(old)
        watched_s = old.times_s[-1] - (math.inf if self._since_s is None else self._since_s)
        if new is self.trusted and compared and not new.offset:
            self.trusted = self._zero_doubt = self._before = None
        elif self.trusted and not self._before:
            pass  # the zero was in doubt already, and another sensor does not mend that
        elif compared and abs(new.offset) > LARGEST_SHIFT_DEG:
            self.trusted, self.step_deg, self._zero_doubt = old, 0.0, _differs(old, new.offset)
        elif not compared and not self._before and watched_s >= _SHORTEST_LIST_S:
            rolls_deg = [roll for _, window in self._windows for roll in window]
            unsure_deg = (max(rolls_deg) - min(rolls_deg)) * 2 / watched_s if watched_s < _LIST_OVER_S / 2 else 0.0
            self.trusted, self._zero_doubt, self._before = old, _UNCOMPARED, (self._list_deg(old), unsure_deg)
        self._windows.clear()
        self._since_s = None
        old.tally.note("doubt", None)
        self._say(new, self._zero_doubt or (self._passing[0] if self._passing else None))

    def _list_deg(self, sensor_signal: SensorSignal) -> float:
        windows = [window for _, window in self._windows]
        return sum(map(sum, windows)) / sum(map(len, windows)) + sensor_signal.offset

    def _compare_lists(self, sensor_signal: SensorSignal, before_deg: float, unsure_deg: float) -> None:
        self.step_deg, self._before = self._list_deg(sensor_signal) - before_deg, None
        if self.trusted and max(abs(self.step_deg) - unsure_deg, abs(sensor_signal.offset)) > LARGEST_SHIFT_DEG:
            self._zero_doubt = _differs(self.trusted, self.step_deg or sensor_signal.offset)
        else:
            self.trusted = self._zero_doubt = None

    def _say(self, sensor_signal: SensorSignal, text: str | None) -> None:
        self.text = text
        sensor_signal.tally.note("doubt", text)


def _differs(old: SensorSignal, by_deg: float) -> str:
    return english(
        "The spare roll sensor is in use, and reads {angle:.0f}° from {name}. "
        "Mend that one, or check her list by eye and do the sensor check (key k).",
        angle=abs(by_deg),
        name=old.sensor,
    )
