"""The watch as NMEA sentences, for the bridge alarm panel and the voyage recorder."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from drivers.output import alr, hrm
from onboard.station.display.snapshot import Snapshot
from onboard.watch.assessment import Alarm, Assessment
from onboard.watch.names import AlarmName

# A panel is set up by these numbers: add to them, and never change one.
ALARM_NUMBERS: dict[str, int] = {
    AlarmName.GM_LOW: 1,
    AlarmName.GM_FALLING: 2,
    AlarmName.LIST: 3,
    AlarmName.HEAVY_ROLL: 4,
    AlarmName.NO_DATA: 5,
    AlarmName.LOGBOOK: 6,
    AlarmName.WATCH_STOPPED: 7,
    AlarmName.SYNCHRONOUS_ROLL: 8,
    AlarmName.PARAMETRIC_ROLL: 9,
    AlarmName.TOO_STIFF: 10,
    AlarmName.ROLL_CHANGED: 11,
    AlarmName.FREEBOARD: 12,
    AlarmName.SEA: 13,
    AlarmName.TURN_HEEL: 14,
    AlarmName.GEAR_HEEL: 15,
    AlarmName.LOADING: 16,
    AlarmName.ICING: 17,
    AlarmName.HORN: 18,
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
        self._knows_all = False  # else the panel may still show what an earlier watch left
        self._clear_since_utc_s: float | None = None

    def start_again(self) -> None:
        """Send the state of every number next, since the panel may have missed something."""
        self._knows_all = False

    def tell(self, alarms: Sequence[Alarm], assessment: Assessment, watching: bool, repeat: bool) -> None:
        """Only a watch that is `watching` can say that anything has cleared, or that nothing is wrong."""
        before, utc_s = self._shown, assessment.utc_s
        self._shown = {} if watching else dict(before)
        for alarm in reversed(alarms):
            number = ALARM_NUMBERS.get(alarm.name, OTHER_ALARM)
            raised_utc_s = before[number].raised_utc_s if number in before else None
            self._shown[number] = _Shown(alarm.name, alarm.acknowledged, raised_utc_s or utc_s)
        cleared = {number: before[number].name for number in before.keys() - self._shown.keys()}
        if watching and not self._knows_all:
            every = {number: name for name, number in ALARM_NUMBERS.items()} | {OTHER_ALARM: "other"}
            cleared, self._knows_all = {number: every[number] for number in every if number not in self._shown}, True
        if before == self._shown and not cleared and not repeat:
            return
        mark = "SIMULATED " if assessment.simulated else ""
        for number, shown in self._shown.items():  # first, since a slow line takes seconds over the rest
            self._write(alr(number, True, shown.acknowledged, mark + shown.name, shown.raised_utc_s))
        for number, name in cleared.items():
            self._write(alr(number, False, True, mark + name, utc_s))
            self._clear_since_utc_s = utc_s
        if watching and not self._shown:
            self._write(alr(ALL_CLEAR, False, True, f"{mark}no alarm", self._clear_since_utc_s))


def heel_sentence(snapshot: Snapshot) -> bytes:
    now, period_s = snapshot.instruments, snapshot.assessment.period_s
    return hrm(now.roll_deg, period_s.value if period_s else None, now.port_roll_deg, now.starboard_roll_deg)
