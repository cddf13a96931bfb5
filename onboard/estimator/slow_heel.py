"""Heel below the roll frequency: the part that steering explains, and the GM that this shows.

At speed V and rate of turn r, a vessel heels outward by k·V·r/g, with k = (KG − z)/GM and z the height of the water's
side force (2008 IS Code, A 3.1.2). So GM = (KM − z)/(1 + k). Loose water leans with the apparent vertical, so this is
the fluid GM. It holds for displacement hulls with no stabilisers.
"""

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.motions import WINDOW_S, Motions
from onboard.interval import Z_90, Interval
from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array
from onboard.vessel.model import Hull

LEAST_SWING_DEG = 3.0  # of the smoothed heading in the whole window: with less there is no steering to fit
SIGNIFICANT_ERRORS = 4.0  # standard errors, for heel to count as following the steering
LEAST_FIT_S = 60
CORRELATION_S = 90  # gusts, and what smoothing leaves of the roll, are correlated for no longer
RECENT_S = 420  # fitted apart too, so that a loss of GM is not averaged away
_FFT_S = 675  # twice this holds a window and its lags

SWING_SPAN_S = 24  # longer than a yaw in the waves
SWING_DEG = (6.0, 30.0)  # in that span: the least that is ever a turn, and what always is
USUAL_SWINGS = 5.0  # between those, a turn is this many median swings
HARMLESS_HEEL_SHARE = 0.6  # of the rms roll: a turn that heels the vessel less does not disturb the resonance fit

LEAST_TURN_DEG, TURN_SPAN_S = 12.0, 40  # for GM
LEAST_SPEED_KN, MOST_FROUDE = 3.0, 0.55  # a current swamps a lower speed, and a faster hull starts to bank inward
LEAST_RATIO = 0.15  # k: a vessel that heels less is banking, or held upright
LEAST_RATIO_ERRORS = 2.0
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


def fit_slow_heel(motions: Motions, hull: Hull, ratio_since_s: float, now_s: float, smoothing_s: float) -> SlowHeel:
    """Fit heel to steering over the last window; but k only since a time. `smoothing_s` should span two rolls."""
    seconds = int(min(now_s, WINDOW_S)) - 1
    start_s, kernel = math.floor(now_s) - 1 - seconds, hann(round(smoothing_s) | 1)
    if seconds < 2 * smoothing_s or motions.heading.last_s < start_s:
        return SlowHeel()
    motions.heading.settle()
    heading_deg = motions.heading.between(start_s, start_s + seconds + 0.25)[:: int(GRID_HZ)]
    slow_heading_deg = np.convolve(heading_deg[1:], kernel, "valid")
    if not np.fmax.reduce(slow_heading_deg) - np.fmin.reduce(slow_heading_deg) >= LEAST_SWING_DEG:
        return SlowHeel()

    roll_deg = motions.roll.between(start_s, start_s + seconds).reshape(-1, int(GRID_HZ)).mean(axis=1)
    speed_kn = motions.speed_kn(start_s + np.arange(seconds, dtype=float))
    # With no log, any steady speed shows which heel follows the steering.
    assumed_kn = speed_kn if np.isfinite(speed_kn).sum() > np.isfinite(heading_deg).sum() / 2 else 10.0
    tilt_deg = np.diff(heading_deg) * assumed_kn * (KNOT_M_S / GRAVITY_M_S2)  # V·r/g
    heel_deg, slow_tilt_deg = np.convolve(roll_deg, kernel, "valid"), np.convolve(tilt_deg, kernel, "valid")
    # Steering; rudder force and drift; wind, which goes round with the heading; list; and the heel that they explain.
    wind = np.exp(1j * np.radians(slow_heading_deg))
    rows = np.column_stack(
        [-slow_tilt_deg, np.gradient(slow_tilt_deg), wind.real, wind.imag, np.ones(len(wind)), heel_deg]
    )
    whole = _heel_ratio(rows)
    # Heel outward is what a turn should give, so it needs half the evidence of heel inward.
    follows = whole and max(2 * whole.value, -whole.value) > SIGNIFICANT_ERRORS * whole.error
    steering_deg = _steering_heel_deg(roll_deg, tilt_deg, kernel) if follows else np.zeros(seconds)
    turns = tuple((start_s + a, start_s + b) for a, b in _heeling_turns(roll_deg, heading_deg[1:], steering_deg))

    first_s = start_s + len(kernel) // 2  # of the smoothed rows
    slow_kn = speed_kn[len(kernel) // 2 :][: len(rows)]
    usable = slow_kn <= MOST_FROUDE * math.sqrt(GRAVITY_M_S2 * hull.length_m) / KNOT_M_S
    usable &= np.isfinite(rows.sum(axis=1)) & (np.arange(len(rows)) >= ratio_since_s - start_s)
    turning = usable & (slow_kn >= LEAST_SPEED_KN) & (_swing_deg(slow_heading_deg) >= LEAST_TURN_DEG)
    if not turning.any():
        return SlowHeel(start_s, steering_deg, turns)
    # Between turns, the rate of turn is mostly yaw and the compass's own swing, which would make k too small.
    rows[~usable] = np.nan
    rows[usable & (np.convolve(turning, kernel, "same") == 0), :2] = 0
    ratio = _heel_ratio(rows)
    recent = _heel_ratio(rows[-RECENT_S:]) if turning[-RECENT_S:].any() else None
    if ratio and recent and recent.value - 2 * recent.error > (1 + SPEED_ERROR) * ratio.value:
        ratio = recent
    return SlowHeel(start_s, steering_deg, turns, ratio, first_s + int(np.flatnonzero(turning)[-1]))


def gm_from_turns(ratio: HeelRatio, km_m: Interval, draught_m: float) -> TurnGm | None:
    """Return the fluid GM, or None if the vessel hardly heels outward.

    Heel stiffens a wall-sided hull by ½·BM·tan²φ. Half of that is taken off, and all of it at the low end.
    """
    if ratio.value < max(LEAST_RATIO, LEAST_RATIO_ERRORS * ratio.error):
        return None
    arm_m = km_m.value - SIDE_FORCE_DRAUGHTS.value * draught_m
    stiffening_m = arm_m / 2 * math.tan(min(ratio.heel_rad, 0.5)) ** 2
    secant_m = arm_m / (1 + ratio.value)
    gm_m = max(secant_m - stiffening_m / 2, secant_m / 2)
    by_ratio = ratio.value / (1 + ratio.value)  # d log GM / d log k
    scatter = -math.log(1 - Z_90 * ratio.error / (1 + ratio.value)) / Z_90  # towards more GM, which is the longer way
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


def _heel_ratio(rows: Array) -> HeelRatio | None:
    """Return the least-squares coefficient of the first column on the last, with Newey and West's (1987) error."""
    known = np.isfinite(rows.sum(axis=1))
    if (count := int(known.sum())) < LEAST_FIT_S:
        return None
    causes, heel_deg = np.where(known[:, None], rows[:, :-1], 0), np.where(known, rows[:, -1], 0)
    # The small ridge keeps the wind's two terms apart from list on a steady course.
    inverse = np.linalg.inv(causes.T @ causes + np.diag([1e-6, 1e-6, 0.1, 0.1, 1e-6]))
    coefficients = inverse @ (causes.T @ heel_deg)
    series = np.array([causes @ inverse[0], heel_deg - causes @ coefficients])
    products = np.fft.irfft(np.abs(np.fft.rfft(series, 2 * _FFT_S)) ** 2)[:, :CORRELATION_S].prod(axis=0)
    lag_weights = 2 * (1 - np.arange(CORRELATION_S) / CORRELATION_S)
    # Each of the five terms takes some of the slow heel with it, which in a short record is most of it.
    variance = (products @ lag_weights - products[0]) / max(count - 2 * CORRELATION_S, count / 4)
    ratio, (tilt, change) = float(coefficients[0]), causes[:, :2].T ** 2
    turn_heel_deg = abs(ratio) * math.sqrt(tilt @ tilt / max(tilt.sum(), 1e-12))
    swing_time_s = math.sqrt(tilt.sum() / max(change.sum(), 1e-12))
    return HeelRatio(ratio, math.sqrt(max(variance, 1e-12)), swing_time_s, math.radians(turn_heel_deg))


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


def _swing_deg(heading_deg: Array) -> Array:
    """Return the range of the heading in the span about each second."""
    known = np.flatnonzero(np.isfinite(heading_deg))
    filled_deg = np.interp(np.arange(len(heading_deg)), known, heading_deg[known])
    spans_deg = sliding_window_view(np.pad(filled_deg, TURN_SPAN_S // 2, "edge"), TURN_SPAN_S + 1)[:, ::4]
    return np.asarray(np.ptp(spans_deg, axis=1))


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
