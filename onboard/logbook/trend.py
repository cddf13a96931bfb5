"""GM against time, thinned to what a chart can show."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from onboard.interval import Interval
from onboard.watch.names import Status

GRAVITY_OF_STATUS: dict[str, int] = {Status.OK: 0, Status.UNKNOWN: 1, Status.CAUTION: 2, Status.DANGER: 3}


@dataclass(frozen=True)
class TrendPoint:
    utc_s: float
    gm_m: Interval | None  # None marks a gap: do not draw a line across it
    required_gm_m: float
    status: Status

    @classmethod
    def from_json(cls, utc_s: float, assessment: Mapping[str, Any]) -> "TrendPoint":
        gm_m = assessment["gm_m"]
        interval = Interval(gm_m["value"], gm_m["low"], gm_m["high"]) if gm_m else None
        return cls(utc_s, interval, assessment["required_gm_m"], Status(assessment["status"]))


class Trend:
    """Keeps the worst point of each stretch of time, so that thinning never hides a dip."""

    def __init__(self, step_s: float = 60.0, most_points: int = 800) -> None:
        self._step_s = step_s
        self._most_points = most_points
        self._worst: dict[int, TrendPoint] = {}

    def add(self, point: TrendPoint) -> None:
        key = int(point.utc_s // self._step_s)
        self._worst[key] = max(point, self._worst.get(key, point), key=_gravity)
        if len(self._worst) > self._most_points:
            kept, self._worst = self._worst.values(), {}
            self._step_s *= 2
            for earlier in kept:
                self.add(earlier)

    def keep_between(self, start_utc_s: float, end_utc_s: float) -> None:
        self._worst = {key: point for key, point in self._worst.items() if start_utc_s <= point.utc_s <= end_utc_s}

    def points(self) -> list[TrendPoint]:
        """Oldest first, with a point of no GM wherever no watch was kept."""
        points: list[TrendPoint] = []
        for key in sorted(self._worst):
            point = self._worst[key]
            if points and point.utc_s - points[-1].utc_s > 3 * self._step_s:
                points.append(
                    TrendPoint(points[-1].utc_s + self._step_s, None, points[-1].required_gm_m, Status.UNKNOWN)
                )
            points.append(point)
        return points


def _gravity(point: TrendPoint) -> tuple[bool, int, float]:
    return point.gm_m is not None, GRAVITY_OF_STATUS[point.status], -point.gm_m.low if point.gm_m else 0.0
