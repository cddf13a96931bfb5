"""The alarms that stand, and which of them the master has seen."""

from dataclasses import replace

from onboard.watch.view import Alarm

# Gravest first, within a severity. Faults from outside the watch come last.
ORDER = ("gm-low", "gm-falling", "list", "no-data", "heavy-roll", "parametric-roll", "synchronous-roll", "too-stiff")
# An alarm outlives its cause by this long, so that a value hovering at a limit does not ring again and again.
LINGER_S = 60.0


class AlarmBoard:
    def __init__(self) -> None:
        self._standing: dict[str, Alarm] = {}
        self._last_cause_s: dict[str, float] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._standing

    def get(self, name: str) -> Alarm | None:
        return self._standing.get(name)

    @property
    def alarms(self) -> tuple[Alarm, ...]:
        return tuple(sorted(self._standing.values(), key=_gravity))

    def set(self, name: str, alarm: Alarm | None, now_s: float, linger: bool) -> None:
        """Raise or renew an alarm; or, with None, let it lapse."""
        standing = self._standing.get(name)
        if alarm:
            self._last_cause_s[name] = now_s
            worse = standing is None or (standing.severity, alarm.severity) == ("caution", "danger")
            self._standing[name] = replace(alarm, acknowledged=bool(standing and standing.acknowledged and not worse))
        elif standing and (not linger or now_s - self._last_cause_s[name] >= LINGER_S):
            self.clear(name)

    def clear(self, name: str) -> None:
        self._standing.pop(name, None)

    def acknowledge(self, name: str | None) -> None:
        for alarm in self.alarms:
            if name in (None, alarm.name):
                self._standing[alarm.name] = replace(alarm, acknowledged=True)


def _gravity(alarm: Alarm) -> tuple[bool, int]:
    return alarm.severity != "danger", ORDER.index(alarm.name) if alarm.name in ORDER else len(ORDER)
