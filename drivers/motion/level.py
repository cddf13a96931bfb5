"""An accelerometer's own axes to the level ones: surge, sway and heave, without gravity."""

import math

from drivers.formats.sample import GRAVITY_M_S2, HEAVE_ACCEL, SURGE_ACCEL, SWAY_ACCEL, Signals
from drivers.motion.vertical import Vector, cross, dot

_MEAN_OVER_S = 30.0
_LARGEST_MEAN_M_S2 = 0.8  # a tilt of 5°, or a hard turn
_STUCK_S = 2.0


def level_accelerations(up: Vector, force_m_s2: Vector, gravity_m_s2: float = GRAVITY_M_S2) -> Signals:
    """Both vectors are along the vessel's forward, port and up axes."""
    upright = math.hypot(up[1], up[2]) or 1.0
    port = (0.0, up[2] / upright, -up[1] / upright)
    return {
        SURGE_ACCEL: dot(force_m_s2, cross(port, up)),
        SWAY_ACCEL: -dot(force_m_s2, port),
        HEAVE_ACCEL: dot(force_m_s2, up) - gravity_m_s2,
    }


class OwnAngles:
    """Levels a unit's accelerometer by the angles that the unit gives, for as long as the two agree."""

    def __init__(self) -> None:
        self._last_s = self._changed_s = -math.inf
        self._age_s = self._mean_sway_m_s2 = self._mean_z_m_s2 = 0.0
        self._force_m_s2: Vector | None = None

    def accelerations(self, time_s: float, angles: Signals, force_m_s2: Vector, with_gravity: bool) -> Signals:
        step_s, self._last_s = min(max(time_s - self._last_s, 1e-3), 1.0), time_s
        self._age_s += step_s
        share = step_s / min(self._age_s, _MEAN_OVER_S)
        if force_m_s2 != self._force_m_s2:
            self._force_m_s2, self._changed_s = force_m_s2, time_s
        x, y, z = force_m_s2
        self._mean_z_m_s2 += share * (z - self._mean_z_m_s2)
        side = -1 if with_gravity and self._mean_z_m_s2 < 0 else 1  # its z may point down
        roll, pitch = math.radians(angles["roll_deg"]), math.radians(angles.get("pitch_deg", 0.0))
        up = math.sin(pitch), math.sin(roll) * math.cos(pitch), math.cos(roll) * math.cos(pitch)
        level = level_accelerations(up, (x, side * y, side * z), GRAVITY_M_S2 * with_gravity)
        # A vessel never goes on accelerating to one side, so a mean that lasts shows the two to be at odds.
        self._mean_sway_m_s2 += step_s / _MEAN_OVER_S * (level[SWAY_ACCEL] - self._mean_sway_m_s2)
        has_gravity = not with_gravity or 0.5 < abs(self._mean_z_m_s2) / GRAVITY_M_S2 < 1.5
        agrees = abs(self._mean_sway_m_s2) < _LARGEST_MEAN_M_S2 and time_s - self._changed_s < _STUCK_S
        return level if has_gravity and agrees else {}
