"""A wind or a heading that holds still through gusts and yawing."""

import cmath
import math

from onboard.compass import shortest_turn_deg

HOLD_S = 120.0  # a signal that drops out is remembered for this long


class SmoothedVector:
    """A running mean of a size and a direction, which is reported anew only when it has moved by a step."""

    def __init__(self, averaging_s: float, size_step: float, angle_step_deg: float) -> None:
        self._averaging_s, self._size_step, self._angle_step_deg = averaging_s, size_step, angle_step_deg
        self._size, self._direction = 0.0, 0j
        self._heard_s = -math.inf
        self._reported: tuple[float, float] | None = None

    def update(self, now_s: float, size: float | None, angle_deg: float | None) -> tuple[float, float] | None:
        """The size, and the direction in whole degrees; None once the signal is lost."""
        gap_s = now_s - self._heard_s
        if not 0 <= gap_s <= HOLD_S:
            self._reported = None
        if size is None or angle_deg is None:
            return self._reported
        weight = 1 - math.exp(-gap_s / self._averaging_s) if self._reported else 1.0
        self._heard_s = now_s
        self._size += weight * (size - self._size)
        self._direction += weight * (cmath.rect(1, math.radians(angle_deg)) - self._direction)
        mean = (self._size, float(round(math.degrees(cmath.phase(self._direction))) % 360))
        if self._reported is None or self._moved(self._reported, mean):
            self._reported = mean
        return self._reported

    def _moved(self, old: tuple[float, float], new: tuple[float, float]) -> bool:
        turn_deg = abs(shortest_turn_deg(new[1] - old[1]))
        return abs(new[0] - old[0]) >= self._size_step or turn_deg >= self._angle_step_deg
