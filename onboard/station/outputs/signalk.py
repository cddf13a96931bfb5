"""The watch as Signal K deltas, for the boat's own displays. The server stamps them, by the clock that they go by."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from onboard.interval import Interval
from onboard.watch.assessment import Alarm, Assessment
from onboard.watch.names import VESSEL_ALARMS, AlarmName, Status

STALE_AFTER_S = 15  # a display that heeds this greys out the last verdict of a watch that was killed
_WAVES = "environment.water.waves"
_ABOUT = {
    "stability.verdict": ("Stability", None),
    "stability.reason": ("Stability: why", None),
    "stability.gm": ("GM", "m"),
    "stability.gmLow": ("GM, low end", "m"),
    "stability.gmHigh": ("GM, high end", "m"),
    "stability.gmRequired": ("Required GM", "m"),
    "stability.gmAge": ("Age of a held GM", "s"),
    "stability.rollPeriod": ("Roll period", "s"),
    "stability.list": ("List to starboard", "rad"),
    f"{_WAVES}.significantHeight": ("Wave height", "m"),
    f"{_WAVES}.period": ("Wave period", "s"),
    f"{_WAVES}.directionTrue": ("Waves from", "rad"),
}
_SOURCE, _MOST_SOURCES = "rollwatch", 50  # the server forgets an acknowledgement two minutes after its alarm clears
_STATES = ("normal", "alert", "warn", "alarm")
_NORMAL: dict[str, Any] = {"state": "normal", "method": [], "message": ""}
_VERDICT = "verdict"  # stands for a caution or an unknown that no alarm explains


class SignalKDeltas:
    """The server keeps an acknowledgement by path and `$source`. So each alarm that must ring takes a new source.

    The sources are kept in a file, so that the next watch can clear them and does not use them again.
    """

    def __init__(self, write: Callable[[bytes], None], sources_file: Path) -> None:
        self._write, self._sources_file = write, sources_file
        self._told: dict[str, dict[str, Any]] = {}
        self._rings: dict[str, int] = {}  # how often each notification has begun to ring
        self._all_heard = True
        with suppress(OSError, ValueError, TypeError, AttributeError):
            self._rings = {name: int(count) for name, count in json.loads(sources_file.read_bytes()).items()}

    def start_again(self) -> None:
        """Clear the earlier sources again next, since the server may have missed that."""
        self._all_heard = False

    def show(self, assessment: Assessment) -> None:
        """What is not known goes as null, so that no display keeps an old value."""
        gm_m, sea = assessment.gm_m, assessment.sea
        values = {
            "stability.verdict": assessment.status,
            "stability.reason": _marked(assessment.reason, assessment),
            "stability.simulated": assessment.simulated,
            "stability.gm": _value(gm_m),
            "stability.gmLow": gm_m and round(gm_m.low, 3),
            "stability.gmHigh": gm_m and round(gm_m.high, 3),
            "stability.gmRequired": round(assessment.required_gm_m, 3),
            "stability.gmAge": gm_m and round(assessment.gm_age_s),
            "stability.rollPeriod": _value(assessment.period_s),
            "stability.list": _radians(assessment.list_deg),
            f"{_WAVES}.significantHeight": sea and _value(sea.height_m),
            f"{_WAVES}.period": sea and _value(sea.period_s),
            f"{_WAVES}.directionTrue": sea and _radians(sea.from_deg),
        }
        self._send("values", values)

    def tell(self, alarms: Sequence[Alarm], assessment: Assessment, watching: bool, repeat: bool) -> None:
        """What an earlier watch left on the server is cleared only once this one has measured GM."""
        now = dict(self._told)
        if watching:
            measured = assessment.gm_m and not assessment.gm_age_s
            known = [name for name in AlarmName if measured or name not in VESSEL_ALARMS]
            now = dict.fromkeys([*now, *known, _VERDICT], _NORMAL)
            if assessment.status != Status.OK and not alarms:
                state = {Status.DANGER: "alarm", Status.CAUTION: "warn"}.get(assessment.status, "alert")
                now[_VERDICT] = {
                    "state": state,
                    "method": ["visual"],
                    "message": _marked(assessment.reason, assessment),
                }
        for alarm in alarms:
            now[alarm.name] = {
                "state": "alarm" if alarm.severity == Status.DANGER else "warn",
                "method": ["visual"] if alarm.acknowledged else ["visual", "sound"],
                "message": _marked(alarm.text, assessment),
            }
        if repeat:
            self._send("meta", {path: _meta(*about) for path, about in _ABOUT.items()})
        for name, notice in now.items():
            before = self._told.get(name, _NORMAL)
            if _rings_afresh(before, notice):
                self._notify(name, _NORMAL)
                self._take_new_source(name)
            elif repeat and not self._all_heard and self._rings.get(name):
                self._notify(name, _NORMAL, earlier=1)
            if repeat or name not in self._told or any(notice[key] != before[key] for key in ("state", "method")):
                self._notify(name, notice)
        self._told, self._all_heard = now, self._all_heard or repeat

    def _take_new_source(self, name: str) -> None:
        self._rings[name] = self._rings.get(name, 0) + 1
        with suppress(OSError):
            self._sources_file.parent.mkdir(parents=True, exist_ok=True)
            self._sources_file.write_text(json.dumps(self._rings), "utf-8")

    def _notify(self, name: str, notice: Mapping[str, object], earlier: int = 0) -> None:
        number = (self._rings.get(name, 0) - earlier) % _MOST_SOURCES
        self._send("values", {f"notifications.stability.{name}": notice}, f"{_SOURCE}.{number}" if number else _SOURCE)

    def _send(self, kind: str, values: Mapping[str, object], source: str = _SOURCE) -> None:
        update = {"$source": source, kind: [{"path": path, "value": value} for path, value in values.items()]}
        self._write(json.dumps({"context": "vessels.self", "updates": [update]}).encode())


def _rings_afresh(before: Mapping[str, Any], now: Mapping[str, Any]) -> bool:
    graver = _STATES.index(now["state"]) > _STATES.index(before["state"])
    return graver or ("sound" in now["method"] and "sound" not in before["method"])


def _meta(name: str, units: str | None) -> dict[str, object]:
    return {"displayName": name, "description": name, "timeout": STALE_AFTER_S} | ({"units": units} if units else {})


def _marked(text: str, assessment: Assessment) -> str:
    return f"SIMULATED {text}" if assessment.simulated else text


def _value(interval: Interval | None) -> float | None:
    return None if interval is None else round(interval.value, 3)


def _radians(angle_deg: float | None) -> float | None:
    return None if angle_deg is None else round(math.radians(angle_deg), 4)
