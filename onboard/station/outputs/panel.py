"""The watch as NMEA sentences, for the bridge alarm panel and the voyage recorder."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from drivers.output import alr, hrm
from onboard.station.snapshot import WATCH_STOPPED, Snapshot
from onboard.watch.assessment import Assessment
from onboard.watch.view import Alarm

# A panel is set up by these numbers: add to them, and never change one.
ALARM_NUMBERS = {
    "gm-low": 1,
    "gm-falling": 2,
    "list": 3,
    "heavy-roll": 4,
    "no-data": 5,
    "logbook": 6,
    WATCH_STOPPED: 7,
    "synchronous-roll": 8,
    "parametric-roll": 9,
    "too-stiff": 10,
    "roll-changed": 11,
    "freeboard": 12,
}
OTHER_ALARM = 99
ALL_CLEAR = 0


class _Shown(NamedTuple):
    name: str
    acknowledged: bool
    raised_utc_s: float | None


class AlarmPanel:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self._shown: dict[int, _Shown] = {}
        self._left_stopped = True  # the last watch left the panel showing that it had stopped
        self._clear_since_utc_s: float | None = None

    def tell(self, alarms: Sequence[Alarm], assessment: Assessment, watching: bool, repeat: bool) -> None:
        """Only a watch that is `watching` can say that anything has cleared, or that nothing is wrong."""
        before, utc_s = self._shown, assessment.utc_s
        self._shown = {} if watching else dict(before)
        for alarm in reversed(alarms):
            number = ALARM_NUMBERS.get(alarm.name, OTHER_ALARM)
            raised_utc_s = before[number].raised_utc_s if number in before else None
            self._shown[number] = _Shown(alarm.name, alarm.acknowledged, raised_utc_s or utc_s)
        cleared = {number: before[number].name for number in before.keys() - self._shown.keys()}
        if watching and self._left_stopped:
            cleared[ALARM_NUMBERS[WATCH_STOPPED]], self._left_stopped = WATCH_STOPPED, False
        if before == self._shown and not cleared and not repeat:
            return
        mark = "SIMULATED " if assessment.simulated else ""
        for number, name in cleared.items():
            self._write(alr(number, False, True, mark + name, utc_s))
            self._clear_since_utc_s = utc_s
        for number, shown in self._shown.items():
            self._write(alr(number, True, shown.acknowledged, mark + shown.name, shown.raised_utc_s))
        if watching and not self._shown:
            self._write(alr(ALL_CLEAR, False, True, f"{mark}no alarm", self._clear_since_utc_s))


def heel_sentence(snapshot: Snapshot) -> bytes:
    now, period_s = snapshot.instruments, snapshot.assessment.period_s
    return hrm(now.roll_deg, period_s.value if period_s else None, now.port_roll_deg, now.starboard_roll_deg)
