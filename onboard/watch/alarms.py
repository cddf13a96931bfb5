"""The alarms that stand, which of them the master has seen, and what it takes to clear one."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from onboard.watch.names import VESSEL_ALARMS, AlarmName
from onboard.watch.view import Alarm

ORDER = tuple(name for name in AlarmName if name in VESSEL_ALARMS or name == "no-data")
FROM_HEEL = frozenset({"list", "heavy-roll"})
UNMEASURED = frozenset({"freeboard", "no-data"})  # these go with their cause, at once
FROM_GM = frozenset(ORDER) - FROM_HEEL - UNMEASURED
# An alarm outlives its cause by this long, so that a value hovering at a limit does not ring again and again.
LINGER_S = 60.0
# How long a warning stands with nothing to judge it by. A danger stands for ever, and any other warning lapses.
_STANDS_UNJUDGED_S = {"roll-changed": math.inf, "gm-falling": 2 * 3600.0}


@dataclass(frozen=True)
class StandingAlarm:
    alarm: Alarm
    cause_s: float  # when its cause was last seen
    doubted: bool = False  # what showed it was itself in doubt
    remembered: bool = False  # nothing can confirm or clear it now

    @property
    def stands_unjudged_s(self) -> float:
        return math.inf if self.alarm.severity == "danger" else _STANDS_UNJUDGED_S.get(self.alarm.name, 0.0)


class AlarmBoard:
    def __init__(self) -> None:
        self._standing: dict[str, StandingAlarm] = {}
        self.ever_raised: dict[str, None] = {}  # in order

    def __contains__(self, name: str) -> bool:
        return name in self._standing

    def get(self, name: str) -> Alarm | None:
        return standing.alarm if (standing := self._standing.get(name)) else None

    @property
    def alarms(self) -> tuple[Alarm, ...]:
        return gravest_first(standing.alarm for standing in self._standing.values())

    def remembered_s(self, now_s: float) -> float:
        """The age of her gravest alarm, if it stands only because nothing has cleared it; else 0."""
        gravest = next((self._standing[alarm.name] for alarm in self.alarms if alarm.name in VESSEL_ALARMS), None)
        return max(now_s - gravest.cause_s, 1.0) if gravest and gravest.remembered else 0.0

    def update(self, raised: Iterable[Alarm], judged: Collection[str], doubted: Collection[str], now_s: float) -> None:
        """`judged` names the alarms that could have been raised, and `doubted` those whose evidence is in doubt.

        Doubtful evidence cannot clear a danger that was seen beyond doubt.
        """
        by_name = {alarm.name: alarm for alarm in raised}
        for name in ORDER:
            alarm, standing = by_name.get(name), self._standing.get(name)
            grave = standing is not None and standing.alarm.severity == "danger"
            outweighed = standing is not None and grave and name in doubted and not standing.doubted
            if alarm and not (outweighed and alarm.severity == "caution"):
                self.sound(alarm, now_s, name in doubted and not outweighed)
            elif standing is None:
                continue
            elif name in judged and not outweighed:
                self._lapse(standing, 0.0 if name in UNMEASURED else LINGER_S, now_s, standing.remembered)
            else:
                self._lapse(standing, standing.stands_unjudged_s, now_s, remembered=True)

    def sound(self, alarm: Alarm, now_s: float, doubted: bool = False) -> None:
        """Raise an alarm, or renew it. It rings again only if it has grown graver."""
        before = self.get(alarm.name)
        seen = before and before.acknowledged and (before.severity, alarm.severity) != ("caution", "danger")
        self._standing[alarm.name] = StandingAlarm(replace(alarm, acknowledged=bool(seen)), now_s, doubted)
        self.ever_raised[alarm.name] = None

    def clear(self, name: str) -> None:
        self._standing.pop(name, None)

    def acknowledge(self, name: str | None) -> None:
        for each, standing in self._standing.items():
            if name in (None, each):
                self._standing[each] = replace(standing, alarm=replace(standing.alarm, acknowledged=True))

    def memory(self, now_s: float) -> tuple[StandingAlarm, ...]:
        """The alarms that outlast a restart, timed from now."""
        lasting = (standing for standing in self._standing.values() if standing.stands_unjudged_s)
        return tuple(replace(standing, cause_s=standing.cause_s - now_s) for standing in lasting)

    def recall(self, memory: Iterable[StandingAlarm], then_s: float) -> None:
        for standing in memory:
            self._standing[standing.alarm.name] = replace(standing, cause_s=then_s + standing.cause_s, remembered=True)

    def _lapse(self, standing: StandingAlarm, after_s: float, now_s: float, remembered: bool) -> None:
        if now_s - standing.cause_s >= after_s:
            self.clear(standing.alarm.name)
        else:
            self._standing[standing.alarm.name] = replace(standing, remembered=remembered)


def gravest_first(alarms: Iterable[Alarm]) -> tuple[Alarm, ...]:
    def gravity(alarm: Alarm) -> tuple[bool, int]:
        return alarm.severity != "danger", ORDER.index(alarm.name) if alarm.name in ORDER else len(ORDER)

    return tuple(sorted(alarms, key=gravity))


def all_acknowledged(alarms: Collection[Alarm]) -> bool:
    return bool(alarms) and all(alarm.acknowledged for alarm in alarms)
