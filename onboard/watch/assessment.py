"""The watch's verdict at one moment."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Literal

from onboard.interval import Interval

Status = Literal["ok", "caution", "danger", "unknown"]

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Assessment:
    utc_s: float | None  # Unix time; None for a record with no date
    elapsed_s: float
    status: Status
    reason: str  # why, and what to do, in a mariner's words
    period_s: Interval | None
    gm_m: Interval | None
    required_gm_m: float
    list_deg: float | None
    roll_rms_deg: float | None
    alarms: tuple[str, ...]  # gravest first
    simulated: bool
    governed_by: str = ""  # the criterion that sets the required GM
    calibrated: bool = False
    gm_age_s: float = 0.0  # above zero while an earlier GM is being held
    expected_gm_m: float | None = None  # of the chosen loading condition
    notes: tuple[str, ...] = ()  # what was assumed, or is outside a formula's range

    def to_json(self) -> dict[str, Any]:
        return {
            "time": None if self.utc_s is None else iso_time(self.utc_s),
            "elapsed_s": round(self.elapsed_s, 1),
            "status": self.status,
            "reason": self.reason,
            "period_s": self.period_s and self.period_s.to_json(),
            "gm_m": self.gm_m and self.gm_m.to_json(),
            "required_gm_m": round(self.required_gm_m, 4),
            "list_deg": None if self.list_deg is None else round(self.list_deg, 2),
            "roll_rms_deg": None if self.roll_rms_deg is None else round(self.roll_rms_deg, 2),
            "alarms": list(self.alarms),
            "simulated": self.simulated,
            "governed_by": self.governed_by,
            "calibrated": self.calibrated,
            "gm_age_s": round(self.gm_age_s),
            "expected_gm_m": self.expected_gm_m,
            "notes": list(self.notes),
        }


def iso_time(utc_s: float) -> str:
    """A Unix time as `2026-03-02T14:32:10Z`."""
    return (_EPOCH + timedelta(seconds=utc_s)).strftime("%Y-%m-%dT%H:%M:%SZ")
