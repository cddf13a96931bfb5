"""Decides when the ship's status goes to shore. It has no network, and is told the time."""

import math
import secrets
import time
from collections.abc import Mapping
from typing import Any

from onboard.logbook.messages import MESSAGES, with_messages
from onboard.logbook.shapes import Report
from onboard.logbook.trend import GRAVITY_OF_STATUS
from onboard.uplink.pace import FULL, Pace
from onboard.uplink.wire import WARNINGS, ShipStatus
from onboard.watch.names import Status

_DANGER_IS_NEW_S = 7200.0
_MOST_MESSAGES_LETTERS = 2000


class StatusReporter:
    def __init__(self, vessel: str, replayed: bool, pace: Pace = FULL) -> None:
        self._will = ShipStatus(run=secrets.token_hex(8), vessel=vessel[:200], replayed=replayed)
        self._pace, self._count = pace, 0
        self._said: Mapping[str, Any] | None = None
        self._in_will: frozenset[str] = frozenset()
        self._will_s = self._said_s = self._due_s = self._danger_began_s = -math.inf
        self._credit = pace.changes_at_once  # each change that is sent costs one

    def last_will(self, assessment: Mapping[str, Any] | None = None, now_s: float = 0.0) -> str:
        """Return the will for a new connection.

        A will replaces the status that the broker retains. So it repeats any alarm, for a shore that was not listening.
        """
        self._will.link = (self._will.link or 0) + 1
        self._in_will, self._will_s = _urgent(assessment) if assessment else frozenset(), now_s
        if not (assessment and self._in_will):
            return self._json()
        self._count += 1
        return self._json(last_count=self._count, assessment=_report(assessment))

    def will_is_outdated(self, now_s: float) -> bool:
        """Whether to connect afresh, which is the only way to change a will. Better news waits on a costly link."""
        urgent = _urgent(self._said) if self._said else self._in_will
        rested = now_s - self._will_s >= self._pace.kinder_will_after_s
        return bool(urgent - self._in_will) or (urgent != self._in_will and rested)

    def reconnected(self) -> None:
        self._due_s = -math.inf

    def has_new_alarm(self, assessment: Mapping[str, Any]) -> bool:
        return not set(assessment["alarms"]) <= set(self._said["alarms"] if self._said else ())

    def due(self, assessment: Mapping[str, Any], now_s: float) -> str | None:
        """Bad news always goes at once."""
        pace, said, status = self._pace, self._said, assessment["status"]
        credit = min(self._credit + (now_s - self._said_s) / pace.change_every_s, pace.changes_at_once)
        if said and now_s < self._due_s:
            worse = GRAVITY_OF_STATUS[status] > GRAVITY_OF_STATUS[said["status"]] or self.has_new_alarm(assessment)
            if not (worse or (_news(assessment) != _news(said) and credit >= 1)):
                return None
            credit = max(credit - 1, -2)
        if (
            status == Status.DANGER
            and now_s - self._danger_began_s > 86_400
            and not (said and said["status"] == Status.DANGER)
        ):
            self._danger_began_s = now_s
        new_danger = status == Status.DANGER and now_s - self._danger_began_s < _DANGER_IS_NEW_S
        next_s = float(pace.status_in_new_danger_s if new_danger else pace.status_every_s)
        self._said, self._said_s, self._due_s, self._credit = assessment, now_s, now_s + next_s, credit
        return self._message(online=True, status=Status(status), assessment=_report(assessment), next_s=next_s)

    def offline(self, last_assessment: Mapping[str, Any] | None) -> str:
        return self._message(assessment=last_assessment and _report(last_assessment))

    def _message(self, **fields: Any) -> str:
        self._count += 1
        return self._json(count=self._count, sent_s=round(time.time(), 1), **fields)

    def _json(self, **fields: Any) -> str:
        status = self._will.model_copy(update=fields)
        return status.model_dump_json(
            exclude={name for name in ("link", "last_count", "sent_s") if getattr(status, name) is None}
        )


def _urgent(assessment: Mapping[str, Any]) -> frozenset[str]:
    """Return what shore would send a notice of."""
    return WARNINGS.intersection(assessment["alarms"]) | ({Status.DANGER} & {assessment["status"]})


def _news(assessment: Mapping[str, Any]) -> list[Any]:
    return [not assessment["gm_m"], *map(assessment.get, ("status", "alarms", "acknowledged", "loading", "simulated"))]


def _report(assessment: Mapping[str, Any]) -> Report:
    """Return the fields that shore shows, cut so that no status is too large for it."""
    fields = with_messages({name: value for name, value in assessment.items() if name in Report.model_fields})
    if messages := fields.get(MESSAGES):
        shown = {path: each for path, each in messages.items() if path.partition(".")[0] in Report.model_fields}
        fields[MESSAGES] = shown if len(str(shown)) <= _MOST_MESSAGES_LETTERS else None
    doubts = [{**doubt, "text": doubt["text"][:400]} for doubt in assessment.get("doubts", ())[:6]]
    loading = assessment.get("loading") and assessment["loading"][:200]
    return Report.model_validate(fields | {"reason": assessment["reason"][:1000], "doubts": doubts, "loading": loading})
