"""A curve of righting levers, and the questions that rules ask of it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from onboard.units import Array


@dataclass(frozen=True, eq=False)
class GzCurve:
    """GZ from upright to the last heel known, straight between points. To windward it is the mirror image."""

    heels_deg: Array
    gz_m: Array

    @property
    def reach_deg(self) -> float:
        return float(self.heels_deg[-1])

    def at(self, heel_deg: float) -> float:
        return math.copysign(1, heel_deg) * float(np.interp(abs(heel_deg), self.heels_deg, self.gz_m))

    def area(self, from_deg: float, to_deg: float) -> float:
        """In m·rad. Either heel may be negative."""
        return self._area_from_upright(abs(to_deg)) - self._area_from_upright(abs(from_deg))

    def peak(self, from_deg: float = 0.0, to_deg: float = 180.0) -> tuple[float, float]:
        """The heel and the size of the greatest lever in a range."""
        heels_deg, gz_m = self._between(from_deg, min(to_deg, self.reach_deg))
        top = int(np.argmax(gz_m))
        if not 0 < top < len(gz_m) - 1:
            return float(heels_deg[top]), float(gz_m[top])
        # Between the two nearest chords, the slope passes through zero.
        around = slice(top - 1, top + 2)
        slopes = np.diff(gz_m[around]) / np.diff(heels_deg[around])
        middles_deg = (heels_deg[around][:-1] + heels_deg[around][1:]) / 2
        return float(np.interp(0, -slopes, middles_deg)), float(gz_m[top])

    def heel_under(self, lever_m: Array | float) -> float | None:
        """Return the heel at rest under a heeling lever; None if the vessel capsizes."""
        return self._crossing(self.gz_m - lever_m, 0.0)

    def heel_lost(self, lever_m: float, beyond_deg: float) -> float | None:
        """Where GZ falls back below a lever; None if it stays above to the end of the curve."""
        return self._crossing(lever_m - self.gz_m, beyond_deg)

    def _crossing(self, excess_m: Array, beyond_deg: float) -> float | None:
        above = np.flatnonzero((excess_m > 0) & (self.heels_deg > beyond_deg))
        if len(above) == 0:
            return None
        around = slice(above[0] - 1, above[0] + 1)
        return float(np.interp(0, excess_m[around], self.heels_deg[around]))

    @cached_property
    def _areas_m_deg(self) -> Array:
        """The area from upright to each point."""
        return np.concatenate([[0.0], np.cumsum((self.gz_m[1:] + self.gz_m[:-1]) * np.diff(self.heels_deg) / 2)])

    def _area_from_upright(self, heel_deg: float) -> float:
        last = int(self.heels_deg.searchsorted(heel_deg, "right")) - 1
        rest_m_deg = (self.gz_m[last] + self.at(heel_deg)) * (heel_deg - self.heels_deg[last]) / 2
        return math.radians(self._areas_m_deg[last] + rest_m_deg)

    def _between(self, from_deg: float, to_deg: float) -> tuple[Array, Array]:
        inside = self.heels_deg[(self.heels_deg > from_deg) & (self.heels_deg < to_deg)]
        heels_deg = np.concatenate([[from_deg], inside, [to_deg]])
        return heels_deg, np.interp(heels_deg, self.heels_deg, self.gz_m)
