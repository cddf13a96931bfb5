"""Heel below the roll frequency: the part that steering explains, and the GM that this shows.

At speed V and rate of turn r, a vessel heels outward by k·V·r/g, with k = (KG − z)/GM and z the height of the water's
side force (2008 IS Code, A 3.1.2). So GM = (KM − z)/(1 + k). Loose water leans with the apparent vertical, so this is
the fluid GM. It holds for displacement hulls with no stabilisers.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.motions import WINDOW_S, Motions
from onboard.interval import Z_90, Interval
from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array
from onboard.vessel.model import Hull

LEAST_SWING_DEG = 3.0  # of the smoothed heading in the whole window: with less there is no steering to fit
SIGNIFICANT_ERRORS = 4.0  # standard errors, for heel to count as following the steering
GUST_CORRELATION_S = 20.0  # what the fit leaves is correlated for this long, beyond the smoothing
RECENT_S = 420.0  # fitted apart too, so that a loss of GM is not averaged away

SWING_SPAN_S = 24  # longer than a yaw in the waves
SWING_DEG = (6.0, 30.0)  # in that span: the least that is ever a turn, and what always is
USUAL_SWINGS = 5.0  # between those, a turn is this many median swings
HARMLESS_HEEL_SHARE = 0.6  # of the rms roll: a turn that heels the vessel less does not disturb the resonance fit

LEAST_TURN_DEG, TURN_SPAN_S = 15.0, 60  # for GM
LEAST_SPEED_KN, MOST_FROUDE = 3.0, 0.55  # a current swamps a lower speed, and a faster hull starts to bank inward
LEAST_RATIO = 0.15  # k: a vessel that heels less is banking, or held upright
SIDE_FORCE_DRAUGHTS = Interval(0.5, 0.3, 0.7)
SPEED_ERROR = 0.1  # of k, at 90%: current, a fouled log and drift
# Rudder force heels a vessel inward, and can halve k in brief swings. By the time scale of the rate of turn:
SWING_TIME_S, RUDDER_ERROR = (5.0, 9.0), (1.0, 0.05)


@dataclass(frozen=True)
class HeelRatio:
    """The fitted k."""

    value: float
    error: float  # standard
    swing_time_s: float  # the rms rate of turn over its rms rate of change: long for a sustained turn
    heel_rad: float  # of the turns that count for most


@dataclass(frozen=True)
class SlowHeel:
    start_s: float = 0.0
    steering_deg: Array = field(default_factory=lambda: np.zeros(1))  # the heel that steering explains, each second
    turns: tuple[tuple[float, float], ...] = ()  # start and end of each that heeled the vessel more than the sea did
    ratio: HeelRatio | None = None
    last_turn_s: float = -math.inf  # of those that the ratio rests on

    def without_turns(self, roll_deg: Array, start_s: float) -> Array:
        """Return a span of the motions' grid with NaN in each turn."""
        roll_deg = roll_deg.copy()
        for turn in self.turns:
            roll_deg[slice(*(max(round((time_s - start_s) * GRID_HZ), 0) for time_s in turn))] = np.nan
        return roll_deg

    def steering_between(self, start_s: float, count: int) -> Array | float:
        """Return the heel that steering explains, at `count` points of the motions' grid."""
        if len(self.steering_deg) == 1:
            return 0.0
        seconds = start_s - self.start_s + np.arange(count) / GRID_HZ
        return np.interp(seconds, np.arange(len(self.steering_deg)) + 0.5, self.steering_deg, left=0.0)


@dataclass(frozen=True)
class TurnGm:
    gm_m: Interval
    scatter: float  # the standard error of log GM, without the errors that are the same in every turn
    apparent_vertical_factor: (
        float  # a sensor that drifts to the apparent vertical reads k + 1: GM is then this much more
    )


def fit_slow_heel(motions: Motions, hull: Hull, since_s: float, now_s: float, smoothing_s: float) -> SlowHeel:
    """Fit heel to steering over the last window. `smoothing_s` should span two rolls."""
    seconds = int(min(now_s - since_s, WINDOW_S, motions.roll.filled_s - since_s)) - 1
    if seconds < 2 * smoothing_s or motions.heading.last_s < now_s - seconds:
        return SlowHeel()
    motions.heading.settle()
    start_s = math.floor(now_s) - 1 - seconds
    heading_deg = motions.heading.between(start_s, start_s + seconds + 0.25)[:: int(GRID_HZ)]
    kernel = hann(round(smoothing_s) | 1)
    slow_heading_deg = np.convolve(heading_deg[1:], kernel, "valid")
    if not np.fmax.reduce(slow_heading_deg) - np.fmin.reduce(slow_heading_deg) >= LEAST_SWING_DEG:
        return SlowHeel()

    roll_deg = motions.roll.between(start_s, start_s + seconds).reshape(-1, int(GRID_HZ)).mean(axis=1)
    speed_kn = motions.speed_kn(start_s + np.arange(seconds, dtype=float))
    has_speed = bool(np.isfinite(speed_kn).mean() > 0.5)
    # With no log, any steady speed shows which heel follows the steering.
    tilt_deg = np.diff(heading_deg) * (speed_kn if has_speed else 10.0) * (KNOT_M_S / GRAVITY_M_S2)
    heel_deg, slow_tilt_deg = np.convolve(roll_deg, kernel, "valid"), np.convolve(tilt_deg, kernel, "valid")
    heading_rad = np.radians(slow_heading_deg)
    # Steering, then rudder force and drift, then wind that goes round with the heading, then list.
    causes = [
        -slow_tilt_deg,
        np.gradient(slow_tilt_deg),
        np.sin(heading_rad),
        np.cos(heading_rad),
        np.ones_like(heel_deg),
    ]
    rows = np.column_stack([*causes, heel_deg])
    fit = _regression(rows, smoothing_s)

    steering_deg = np.zeros(seconds)
    # Heel outward is what a turn should give, so it needs half the evidence of any other.
    if fit and max(2 * fit[0][0] / fit[1][0], *np.abs(fit[0] / fit[1])) > SIGNIFICANT_ERRORS:
        steering_deg = _steering_heel_deg(roll_deg, tilt_deg, kernel)
    turns = tuple((start_s + a, start_s + b) for a, b in _heeling_turns(roll_deg, heading_deg[1:], steering_deg))

    fastest_kn = MOST_FROUDE * math.sqrt(GRAVITY_M_S2 * hull.length_m) / KNOT_M_S
    slow_kn = speed_kn[len(kernel) // 2 :][: len(rows)]
    rows[slow_kn > fastest_kn] = np.nan
    turning = _swept_deg(slow_heading_deg) >= LEAST_TURN_DEG
    turning &= (slow_kn >= LEAST_SPEED_KN) & np.isfinite(rows[:, 0] + heel_deg)
    if not turning.any():
        return SlowHeel(start_s, steering_deg, turns)
    last_turn_s = start_s + len(kernel) // 2 + int(np.flatnonzero(turning)[-1])
    ratio = _heel_ratio(rows, smoothing_s)
    recent = _heel_ratio(rows[-int(RECENT_S) :], smoothing_s) if turning[-int(RECENT_S) :].any() else None
    if ratio and recent and recent.value - 2 * recent.error > 1.1 * ratio.value:
        ratio = recent
    return SlowHeel(start_s, steering_deg, turns, ratio, last_turn_s)


def gm_from_turns(ratio: HeelRatio, km_m: Interval, draught_m: float) -> TurnGm | None:
    """Return the fluid GM, or None if the vessel hardly heels outward.

    Heel stiffens a wall-sided hull by ½·BM·tan²φ. Half of that is taken off, and all of it at the low end.
    """
    if ratio.value < max(LEAST_RATIO, SIGNIFICANT_ERRORS * ratio.error):
        return None
    arm_m = km_m.value - SIDE_FORCE_DRAUGHTS.value * draught_m
    stiffening_m = arm_m / 2 * math.tan(min(ratio.heel_rad, 0.5)) ** 2
    secant_m = arm_m / (1 + ratio.value)
    gm_m = max(secant_m - stiffening_m / 2, secant_m / 2)
    by_ratio = ratio.value / (1 + ratio.value)  # d log GM / d log k
    scatter = ratio.error / (1 + ratio.value)
    side_force_m = (SIDE_FORCE_DRAUGHTS.high - SIDE_FORCE_DRAUGHTS.value) * draught_m
    either_way = math.hypot(Z_90 * scatter, SPEED_ERROR * by_ratio, side_force_m / arm_m, math.log(secant_m / gm_m))
    rudder = math.log(1 + by_ratio * float(np.interp(ratio.swing_time_s, SWING_TIME_S, RUDDER_ERROR)))
    down = math.hypot(either_way, (km_m.value - km_m.low) / arm_m, rudder)
    up = math.hypot(either_way, (km_m.high - km_m.value) / arm_m)
    return TurnGm(Interval(gm_m, gm_m * math.exp(-down), gm_m * math.exp(up)), scatter, 1 / by_ratio)


@lru_cache(maxsize=8)
def hann(length: int) -> Array:
    """Return a Hann window that sums to 1."""
    window = np.sin((np.arange(length) + 0.5) * math.pi / length) ** 2
    return np.asarray(window / window.sum())


def _regression(rows: Array, smoothing_s: float) -> tuple[Array, Array] | None:
    """Return the first two coefficients of the last column on the others, and their standard errors."""
    rows = rows[np.isfinite(rows.sum(axis=1))]
    if len(rows) < 2 * smoothing_s:
        return None
    products, correlation_s = rows.T @ rows, 0.7 * smoothing_s + GUST_CORRELATION_S
    # The small ridge keeps the wind's two terms apart from list on a steady course.
    inverse = np.linalg.inv(products[:-1, :-1] + np.diag([1e-6, 1e-6, 0.1, 0.1, 1e-6]))
    coefficients = inverse @ products[:-1, -1]
    left = max(products[-1, -1] - coefficients @ products[:-1, -1], 1e-6)
    variance = left / max(len(rows) / correlation_s - 3, 1)
    return coefficients[:2], np.sqrt(variance * inverse.diagonal()[:2])


def _heel_ratio(rows: Array, smoothing_s: float) -> HeelRatio | None:
    if (fit := _regression(rows, smoothing_s)) is None:
        return None
    ratio, (tilt, change) = float(fit[0][0]), np.nan_to_num(rows[:, :2].T) ** 2
    heel_deg = abs(ratio) * math.sqrt(tilt @ tilt / max(tilt.sum(), 1e-12))
    return HeelRatio(ratio, float(fit[1][0]), math.sqrt(tilt.sum() / max(change.sum(), 1e-12)), math.radians(heel_deg))


def _steering_heel_deg(roll_deg: Array, tilt_deg: Array, kernel: Array) -> Array:
    """Return the part of the unsmoothed roll that follows the steering, with whatever lag and amplification it has.

    Only the steering is smoothed, since yaw in the waves would otherwise be taken for it.
    """
    weights = np.convolve(np.ones(len(tilt_deg)), kernel, "same")
    slow_deg = np.convolve(np.nan_to_num(tilt_deg), kernel, "same") / weights
    change = np.gradient(slow_deg)
    causes, heard = np.column_stack([slow_deg, change, np.gradient(change)]), np.isfinite(roll_deg + tilt_deg)
    # The last term is unreliable at the ends, where the smoothing is one-sided.
    causes[: len(kernel) // 2, 2] = causes[-len(kernel) // 2 :, 2] = 0
    centred = causes[heard] - causes[heard].mean(axis=0)
    return np.asarray(causes @ np.linalg.solve(centred.T @ centred + 1e-9 * np.eye(3), centred.T @ roll_deg[heard]))


def _swept_deg(heading_deg: Array) -> Array:
    """Return how far the heading has moved, either way, in the span about each second."""
    steps_deg = np.nan_to_num(np.abs(np.diff(heading_deg, prepend=heading_deg[0])))
    return np.convolve(steps_deg, np.ones(min(TURN_SPAN_S, len(steps_deg))), "same")


def _heeling_turns(roll_deg: Array, heading_deg: Array, steering_deg: Array) -> list[list[int]]:
    """Return the first and last second of each span whose heel would pass for a very tender vessel's roll."""
    heard = np.isfinite(roll_deg)
    swings_deg = np.nan_to_num(np.abs(heading_deg[SWING_SPAN_S:] - heading_deg[:-SWING_SPAN_S]))
    if not heard.any() or (swings_deg.max() < SWING_DEG[0] and not steering_deg.any()):
        return []
    span = np.ones(SWING_SPAN_S + 1)
    roll_deg = np.where(heard, roll_deg - np.median(roll_deg[heard]), 0)
    slow_deg = np.convolve(roll_deg, span / len(span), "same")
    fast_deg = roll_deg - steering_deg - np.convolve(roll_deg - steering_deg, span / len(span), "same")
    harmless_deg = HARMLESS_HEEL_SHARE * 1.48 * float(np.median(np.abs(fast_deg[heard])))
    swinging = swings_deg > np.clip(USUAL_SWINGS * np.median(swings_deg), *SWING_DEG)
    steered = np.convolve(np.abs(steering_deg) > 2 * harmless_deg, span, "same") > 0
    turning = (np.convolve(swinging, span) > 0) | steered
    edges = np.flatnonzero(np.diff(turning, prepend=False, append=False)).reshape(-1, 2).tolist()
    return [[a, b] for a, b in edges if steered[a:b].any() or np.abs(slow_deg[a:b]).max() > harmless_deg]
