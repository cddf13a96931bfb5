"""The watch as Signal K deltas, for the boat's own displays. The server stamps them, by the clock that they go by."""

import json
import math
from collections.abc import Callable, Mapping, Sequence

from onboard.interval import Interval
from onboard.station.outputs.panel import ALARM_NUMBERS
from onboard.station.snapshot import WATCH_STOPPED
from onboard.watch.assessment import Assessment
from onboard.watch.view import Alarm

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
_NORMAL: dict[str, object] = {"state": "normal", "method": [], "message": ""}
_VERDICT = "verdict"  # stands for a caution or an unknown that no alarm explains


class SignalKDeltas:
    def __init__(self, write: Callable[[bytes], None]) -> None:
        self._write = write
        self._told: dict[str, dict[str, object]] = {}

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
        """What an earlier watch left on the server is cleared only once this one has measured her."""
        now = dict(self._told)
        if watching:
            measured = assessment.gm_m and not assessment.gm_age_s
            now = dict.fromkeys([*now, *(ALARM_NUMBERS if measured else ()), WATCH_STOPPED, _VERDICT], _NORMAL)
            if assessment.status != "ok" and not alarms:
                state = {"danger": "alarm", "caution": "warn"}.get(assessment.status, "alert")
                now[_VERDICT] = {
                    "state": state,
                    "method": ["visual"],
                    "message": _marked(assessment.reason, assessment),
                }
        for alarm in alarms:
            now[alarm.name] = {
                "state": "alarm" if alarm.severity == "danger" else "warn",
                "method": ["visual"] if alarm.acknowledged else ["visual", "sound"],
                "message": _marked(alarm.text, assessment),
            }
        if repeat:
            self._send("meta", {path: _meta(*about) for path, about in _ABOUT.items()})
        for name, notice in now.items():
            before = self._told.get(name, {})
            if repeat or any(notice[key] != before.get(key) for key in ("state", "method")):
                self._send("values", {f"notifications.stability.{name}": notice})
        self._told = now

    def _send(self, kind: str, values: Mapping[str, object]) -> None:
        update = {"$source": "rollwatch", kind: [{"path": path, "value": value} for path, value in values.items()]}
        self._write(json.dumps({"context": "vessels.self", "updates": [update]}).encode())


def _meta(name: str, units: str | None) -> dict[str, object]:
    return {"displayName": name, "description": name, "timeout": STALE_AFTER_S} | ({"units": units} if units else {})


def _marked(text: str, assessment: Assessment) -> str:
    return f"SIMULATED {text}" if assessment.simulated else text


def _value(interval: Interval | None) -> float | None:
    return None if interval is None else round(interval.value, 3)


def _radians(angle_deg: float | None) -> float | None:
    return None if angle_deg is None else round(math.radians(angle_deg), 4)
