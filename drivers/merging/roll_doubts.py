"""Why the roll in use may not show the true list: a change of sensor, two that disagree, or two that are mixed."""

import math
import statistics
from collections import deque
from collections.abc import Iterable, Sequence
from itertools import pairwise
from operator import sub

from drivers.merging.sensor_signal import SensorSignal
from drivers.text.message import Message, english

LARGEST_SHIFT_DEG = 2.0  # that a change of sensor may make to the list, or an offset hide, with no doubt raised
_LIST_OVER_S, _SHORTEST_LIST_S = 60.0, 5.0
_LINGER_S = 60.0
_MIXED = english(
    "The roll jumps to and fro, as if two sensors were mixed under one name. Send only one, or give each its own name."
)
_UNCOMPARED = english("Another roll sensor has taken over, and its zero is being checked. Check her list by eye.")

_BLOCK_S, _LONGEST_BLOCK_S = 10.0, 25.0
_STILL_DEG = 1.0  # of swing from side to side
_SWINGS_ALIKE = 4.0
DRIFT_DEG = 3.0
LARGEST_DIFFERENCE_DEG = 10.0  # real sensors have been seen 8° apart
_BLOCKS_TO_DISAGREE = 3

WINDOW = 32  # samples
_LEAST_GAP_DEG = 1.5  # an inclinometer that counts whole degrees zigzags by one
_SLOWEST_STEP_S = 0.7  # at a slower rate, a quick roll zigzags too
_ALIKE = 0.15
_WINDOWS_TO_BE_SURE = 3


class RollDoubts:
    """`rolls_deg` takes each roll that is used; `review` is called whenever it is full."""

    def __init__(self) -> None:
        self.text: Message | None = None
        self.rolls_deg: list[float] = []
        self.trusted: SensorSignal | None = (
            None  # the last sensor whose zero was not in doubt, while that of another is
        )
        self.step_deg = 0.0  # by which the list moved when that one was lost
        self._mixing = MixingCheck()
        self._windows: deque[tuple[float, list[float]]] = deque()  # the last minute's, each with its last time
        self._since_s: float | None = None  # when the sensor in use began
        self._before: tuple[float, float] | None = None  # the list to be compared with, and how far it may be out
        self._zero_doubt: Message | None = None
        self._passing: tuple[Message, float] | None = None  # another doubt, and when it lapses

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
            pass  # the zero was in doubt already, and another sensor does not settle that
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

    def _say(self, sensor_signal: SensorSignal, text: Message | None) -> None:
        self.text = text
        sensor_signal.tally.note("doubt", text)


def _differs(old: SensorSignal, by_deg: float) -> Message:
    return english(
        "The spare roll sensor is in use, and reads {angle:.0f}° from {name}. "
        "Mend that one, or check her list by eye and do the sensor check (key k).",
        angle=abs(by_deg),
        name=old.sensor,
    )


class Comparison:
    """The difference between the zeros of a spare sensor and the one in use, learnt while the two move alike."""

    def __init__(self) -> None:
        self._pairs: list[tuple[float, float]] = []
        self._began_s = 0.0
        self._first_deg: float | None = None
        self._differences_deg: deque[float] = deque(maxlen=7)
        self._odd_blocks = 0

    @property
    def difference_deg(self) -> float | None:
        """What must be added to the spare; None unless the two have agreed, and still did lately."""
        return statistics.median(self._differences_deg) if self._differences_deg and not self.disagrees else None

    @property
    def disagrees(self) -> bool:
        return self._odd_blocks >= _BLOCKS_TO_DISAGREE

    def add(self, time_s: float, used_deg: float, spare_deg: float) -> None:
        if time_s - self._began_s >= _BLOCK_S or not self._pairs:
            if len(self._pairs) >= 5 and time_s - self._began_s < _LONGEST_BLOCK_S:
                self._judge(*zip(*self._pairs, strict=True))
            self._pairs, self._began_s = [], time_s
        self._pairs.append((used_deg, spare_deg))

    def _judge(self, used_deg: tuple[float, ...], spare_deg: tuple[float, ...]) -> None:
        used_swing_deg, spare_swing_deg = (max(each) - min(each) for each in (used_deg, spare_deg))
        if used_swing_deg > max(_SWINGS_ALIKE * spare_swing_deg, _STILL_DEG):
            self._odd_blocks = 0
            return  # the spare has stuck, which says nothing against the one in use
        difference_deg = statistics.fmean(used_deg) - statistics.fmean(spare_deg)
        first_deg = difference_deg if self._first_deg is None else self._first_deg
        if (
            spare_swing_deg > max(_SWINGS_ALIKE * used_swing_deg, 2 * _STILL_DEG)
            or abs(difference_deg - first_deg) > DRIFT_DEG
            or abs(difference_deg) > LARGEST_DIFFERENCE_DEG
        ):
            self._odd_blocks += 1
        else:
            self._first_deg, self._odd_blocks = first_deg, 0
            self._differences_deg.append(difference_deg)


class MixingCheck:
    """Detects two sensors that send under one name, as on an MQTT topic that names no source: their roll zigzags."""

    def __init__(self) -> None:
        self._gaps_deg: list[float] = []

    def is_mixed(self, all_times_s: Iterable[float], rolls_deg: Sequence[float]) -> bool:
        """Two at one rate take turns. A slower one shows as spikes, all of one size, which noise is not."""
        steps_deg = list(map(sub, rolls_deg[1:], rolls_deg))
        bends_deg = list(map(sub, steps_deg[1:], steps_deg))
        gaps_deg, self._gaps_deg = self._gaps_deg, []
        if max(bends_deg) - min(bends_deg) < 2 * _LEAST_GAP_DEG:
            return False
        times_s = list(all_times_s)[-len(rolls_deg) :]
        if len(times_s) < len(rolls_deg) or times_s[-1] - times_s[0] > _SLOWEST_STEP_S * len(times_s):
            return False
        offs_deg = [_off_the_line_deg(times_s[at : at + 3], rolls_deg[at : at + 3]) for at in range(len(bends_deg))]
        turns = sum(one * other < 0 for one, other in pairwise(offs_deg))
        if turns >= len(offs_deg) - 2 and statistics.median(map(abs, offs_deg)) >= _LEAST_GAP_DEG:
            return True
        if gap_deg := _spike_size_deg(offs_deg):
            self._gaps_deg = [*(each for each in gaps_deg[-2:] if abs(each / gap_deg - 1) < _ALIKE), gap_deg]
        return len(self._gaps_deg) >= _WINDOWS_TO_BE_SURE


def _off_the_line_deg(times_s: Sequence[float], rolls_deg: Sequence[float]) -> float:
    """How far the middle of three samples lies from the line through the other two."""
    share = (times_s[1] - times_s[0]) / (times_s[2] - times_s[0]) if times_s[2] > times_s[0] else 0.5
    return rolls_deg[1] - rolls_deg[0] - share * (rolls_deg[2] - rolls_deg[0])


def _spike_size_deg(offs_deg: Sequence[float]) -> float | None:
    least_deg = max(_LEAST_GAP_DEG, 0.55 * max(map(abs, offs_deg)))
    spikes_deg = [
        abs(off)
        for before, off, after in zip(offs_deg, offs_deg[1:], offs_deg[2:], strict=False)
        if abs(off) >= least_deg and before * off < 0 and after * off < 0
    ]
    if len(spikes_deg) < 2 or max(spikes_deg) > (1 + 2 * _ALIKE) * min(spikes_deg):
        return None
    size_deg = statistics.fmean(spikes_deg)
    between = sum(0.65 * size_deg < abs(off) < 0.8 * size_deg for off in offs_deg)  # noise has every size
    return size_deg if between <= len(spikes_deg) / 4 else None
