"""GM against time, thinned to what a chart can show."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from onboard.interval import Interval
from onboard.watch.assessment import Status

GRAVITY_OF_STATUS = {"ok": 0, "unknown": 1, "caution": 2, "danger": 3}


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
        return cls(utc_s, interval, assessment["required_gm_m"], assessment["status"])
