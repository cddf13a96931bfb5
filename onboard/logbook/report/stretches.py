"""Assessments in; what a chart of any length needs out: the range of GM, and the position, in each stretch of time."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from onboard.logbook.trend import GRAVITY_OF_STATUS

_STEPS_S = (20, 60, 120, 600, 1200, 3600, 7200, 21_600, 43_200, 86_400)  # each is a multiple of the last
_MOST_STRETCHES = 800
_MOST_LEGS = 8
_LAY_UP_S = 3 * 86_400


class Lowest(NamedTuple):
    value: float
    low: float
    high: float
    utc_s: float


class Stretch(NamedTuple):
    utc_s: float  # of its last assessment
    status: str  # the worst
    required_gm_m: float  # the most
    lowest: Lowest | None
    highest_gm_m: float | None
    position_deg: tuple[float, float] | None  # the last latitude and longitude
    wave_height_m: float | None = None  # the greatest

    @classmethod
    def of(cls, utc_s: float, assessment: Mapping[str, Any]) -> "Stretch":
        gm, north, east = assessment["gm_m"], assessment.get("latitude_deg"), assessment.get("longitude_deg")
        placed = (
            isinstance(north, int | float) and isinstance(east, int | float) and abs(north) <= 90 and abs(east) <= 360
        )
        lowest = Lowest(gm["value"], gm["low"], gm["high"], utc_s) if gm else None
        position: Any = (north, east) if placed else None
        status, required_gm_m = assessment["status"], assessment["required_gm_m"]
        return cls(utc_s, status, required_gm_m, lowest, gm["value"] if gm else None, position, _height_m(assessment))

    def joined(self, other: "Stretch") -> "Stretch":
        earlier, later = (self, other) if self.utc_s <= other.utc_s else (other, self)
        lowest, highest_gm_m = (self.lowest, self.highest_gm_m) if self.lowest else (other.lowest, other.highest_gm_m)
        if self.lowest and other.lowest:
            lowest, highest_gm_m = min(self.lowest, other.lowest), max(self.highest_gm_m or 0, other.highest_gm_m or 0)
        status = self.status if GRAVITY_OF_STATUS[self.status] > GRAVITY_OF_STATUS[other.status] else other.status
        required_gm_m = max(self.required_gm_m, other.required_gm_m)
        position_deg = later.position_deg or earlier.position_deg
        wave_height_m = max(self.wave_height_m or 0, other.wave_height_m or 0) or None
        return Stretch(later.utc_s, status, required_gm_m, lowest, highest_gm_m, position_deg, wave_height_m)


def _height_m(assessment: Mapping[str, Any]) -> float | None:
    match assessment.get("sea"):
        case {"height_m": {"value": int() | float() as height_m}} if 0 < height_m < 100:
            return round(height_m, 2)
    return None


class Stretches:
    """The stretches grow longer as more is added, so memory is bounded. No dip is ever lost."""

    def __init__(self, step_s: int = _STEPS_S[0]) -> None:
        self.step_s = step_s
        self._by_start: dict[float, Stretch] = {}

    def add(self, stretch: Stretch) -> None:
        key = stretch.utc_s // self.step_s
        self._by_start[key] = held.joined(stretch) if (held := self._by_start.get(key)) else stretch
        if len(self._by_start) > _MOST_STRETCHES:
            kept, self._by_start = self._by_start.values(), {}
            self.step_s = next((step for step in _STEPS_S if step > self.step_s), 2 * self.step_s)
            for earlier in kept:
                self.add(earlier)

    def in_order(self) -> list[Stretch]:
        return [self._by_start[key] for key in sorted(self._by_start)]

    def lowest(self) -> Lowest | None:
        return min((stretch.lowest for stretch in self._by_start.values() if stretch.lowest), default=None)

    def legs(self) -> list[list[Stretch]]:
        """Parted where a lay-up, or a clock that was years out, would squash one chart to a few dots."""
        stretches = self.in_order()
        gaps = sorted((b.utc_s - a.utc_s, at) for at, (a, b) in enumerate(pairwise(stretches), 1))
        least_s = max(_LAY_UP_S, 2 * len(stretches) * self.step_s)
        cuts = sorted(at for gap_s, at in gaps[1 - _MOST_LEGS :] if gap_s > least_s)
        return [stretches[start:end] for start, end in pairwise([0, *cuts, len(stretches)]) if stretches]
