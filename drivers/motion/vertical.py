"""Finding the vertical from a gyro and an accelerometer on a ship.

An accelerometer alone takes sway for tilt, and badly so high above the roll axis. But a ship's sway velocity averages
zero, while a tilt error makes the computed velocity run away. So the gyro carries the vertical, and a Kalman filter
over velocity, tilt error and gyro bias corrects it by that velocity alone. A steady heel is gravity, and is kept; so is
the apparent heel of a long turn. For any attitude, and samples up to about a second apart.
"""

import math

from drivers.formats.sample import GRAVITY_M_S2, Signals

Vector = tuple[float, float, float]

ZERO: Vector = (0.0, 0.0, 0.0)
GAP_S = 2.0  # no gyro can be summed across a longer one
_CORNER_RAD_S = 0.04  # well below the slowest roll: sway of period T leaks in by 2·(0.04·T/2π)²
_SWAY_DENSITY_M2_S = 2.0
_BIAS_DENSITY = _SWAY_DENSITY_M2_S * _CORNER_RAD_S**6 / GRAVITY_M_S2**2
_FIRST_SWAY_M_S, _FIRST_TILT_RAD, _FIRST_BIAS_RAD_S = 1.0, 0.1, 0.01


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def plus(a: Vector, scale: float, b: Vector) -> Vector:
    return a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]


def unit(a: Vector) -> Vector:
    size = math.hypot(*a) or 1.0
    return a[0] / size, a[1] / size, a[2] / size


class Vertical:
    """All vectors are in the sensor's own right-handed axes."""

    def __init__(self, gyro_rad_s: Vector, force_m_s2: Vector, bias_rad_s: Vector = ZERO) -> None:
        self.up = unit(force_m_s2)
        self.bias_rad_s = bias_rad_s
        self._gyro_rad_s = gyro_rad_s
        self._velocity_m_s = ZERO
        # The covariance of velocity, tilt and bias, which both level axes share: vv, vt, vb, tt, tb, bb.
        self._covariance = (_FIRST_SWAY_M_S**2, 0.0, 0.0, _FIRST_TILT_RAD**2, 0.0, _FIRST_BIAS_RAD_S**2)

    def step(self, step_s: float, gyro_rad_s: Vector, force_m_s2: Vector) -> Vector:
        """The upward unit vector after one more sample."""
        rate_rad_s = plus(plus(self._gyro_rad_s, 1, gyro_rad_s), -2, self.bias_rad_s)
        turn_rad = plus(ZERO, step_s / 2, rate_rad_s)
        self._gyro_rad_s = gyro_rad_s
        up = _seen_after(turn_rad, self.up)
        velocity = plus(_seen_after(turn_rad, self._velocity_m_s), step_s, force_m_s2)
        velocity = plus(velocity, -dot(velocity, up) / dot(up, up), up)
        for_velocity, for_tilt, for_bias = self._gains(step_s)
        self.up = unit(plus(up, for_tilt, velocity))
        self.bias_rad_s = plus(self.bias_rad_s, for_bias, cross(up, velocity))
        self._velocity_m_s = plus(velocity, -for_velocity, velocity)
        return self.up

    def _gains(self, step_s: float) -> Vector:
        vv, vt, vb, tt, tb, bb = self._covariance
        g = GRAVITY_M_S2 * step_s
        vv += g * (2 * vt + g * tt)
        vb += g * tb
        vt += g * tt + step_s * vb
        tt += step_s * (2 * tb + step_s * bb)
        tb += step_s * bb
        bb += _BIAS_DENSITY * step_s
        total = vv + _SWAY_DENSITY_M2_S / step_s
        v, t, b = vv / total, vt / total, vb / total
        self._covariance = (vv - v * vv, vt - v * vt, vb - v * vb, tt - t * vt, tb - t * vb, bb - b * vb)
        return v, t, b


def _seen_after(turn_rad: Vector, fixed: Vector) -> Vector:
    """A fixed vector, as the sensor sees it after a small turn; to second order."""
    once = cross(turn_rad, fixed)
    return plus(plus(fixed, -1, once), 0.5, cross(turn_rad, once))


class GyroAlone:
    """Rates summed to angles, with a slow pull to zero in place of gravity."""

    def __init__(self) -> None:
        self._age_s = 0.0
        self._last_s = -math.inf
        self._angle_rad = self._bias_rad_s = self._gyro_rad_s = ZERO

    def angles(self, time_s: float, gyro_rad_s: Vector) -> Signals:
        step_s, self._last_s = time_s - self._last_s, time_s
        if step_s < GAP_S:
            self._age_s += step_s
            # The pull is strong at first: the record may start at the end of a roll, which must not show as a list.
            young_rad_s = 7 / (self._age_s + max(2.0, 10 * step_s))
            pull_rad_s, corner_rad_s = max(0.042, 1.15 * young_rad_s), max(0.03, young_rad_s)
            rate = plus(plus(self._gyro_rad_s, 1, gyro_rad_s), -2, self._bias_rad_s)
            self._angle_rad = plus(self._angle_rad, step_s / 2, plus(rate, -2 * pull_rad_s, self._angle_rad))
            self._bias_rad_s = plus(self._bias_rad_s, step_s * corner_rad_s**2, self._angle_rad)
        self._gyro_rad_s = gyro_rad_s
        roll_deg, pitch_deg = (math.remainder(math.degrees(angle), 360) for angle in self._angle_rad[:2])
        return {"roll_deg": roll_deg, "pitch_deg": -pitch_deg}
