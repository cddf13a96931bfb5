"""How the vessel lies, and how far it rolls."""

import math
from dataclasses import dataclass

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.slow_heel import hann
from onboard.units import Array

HEEL_S, RECENT_S, LATEST_S, LEAST_S = 600.0, 180.0, 45, 20.0
CALM_RMS_DEG = 0.06
# The shape of a roll that the sea throws from one angle of loll to the other:
THROWN_RMS_DEG = 5.5
THROWN_KURTOSIS = 2.0  # an upright vessel in a sea has about 3, and a steady sine 1.5
THROWN_SYMMETRY = 0.6  # its far angle on one side, over that on the other
SOME_HANGS, MANY_HANGS = 2, 5  # a second sea, or a tilt sensor's sway, turns the odd roll back too
SWINGING = 1.25  # roll rate squared near upright, over that near the rms angle: 2 for a sine, 1 or less in loll

_RECENT, _SECOND = round(RECENT_S * GRID_HZ), np.full(round(GRID_HZ), 1 / GRID_HZ)


@dataclass(frozen=True)
class Heel:
    """Angles are positive to starboard."""

    present_deg: float  # the mean of the last roll or two
    turn_deg: float  # the part of that which steering explains
    list_deg: float  # the mean of the last minute or two, without steering
    lean_deg: float  # how far from upright the vessel has mostly lain, without steering, on either side
    flopping: bool  # it has lain over to both sides
    rms_deg: float  # about the mean
    latest_rms_deg: float  # in the last part of a minute, with most of the sensor's noise averaged out
    peak_deg: float


def measure_heel(roll_deg: Array, steering_deg: Array | float, smoothing_s: float) -> Heel | None:
    """Measure the last HEEL_S of roll. `smoothing_s` should span two rolls, so that only slow heel is left."""
    heard = np.isfinite(roll_deg)
    recent_deg, rest_deg = roll_deg[-_RECENT:][heard[-_RECENT:]], (roll_deg - steering_deg)[heard]
    if len(recent_deg) < LEAST_S * GRID_HZ:
        return None
    thrown_deg = _thrown_loll_deg(rest_deg)
    seconds = rest_deg[len(rest_deg) - len(recent_deg) // len(_SECOND) * len(_SECOND) :].reshape(-1, len(_SECOND))
    seconds = seconds @ _SECOND
    lying_deg = np.convolve(seconds, hann(min(round(smoothing_s), len(seconds))), "valid")
    list_deg = _weighted_mean(seconds[-round(3 * smoothing_s) :])
    usual_deg = float(lying_deg[np.abs(lying_deg).argsort()[len(lying_deg) // 2]])
    half_deg = max(abs(usual_deg), abs(list_deg)) / 2
    present = min(round(0.75 * smoothing_s * GRID_HZ), len(recent_deg))
    present_deg = _weighted_mean(recent_deg[-present:])
    return Heel(
        present_deg=present_deg,
        turn_deg=present_deg - _weighted_mean(rest_deg[-present:]),
        list_deg=list_deg,
        lean_deg=max(usual_deg, list_deg, thrown_deg, key=abs),
        flopping=thrown_deg > 0 or bool(lying_deg.max() > half_deg and -lying_deg.min() > half_deg),
        rms_deg=_rms(recent_deg),
        latest_rms_deg=_rms(seconds[-LATEST_S:]),
        peak_deg=float(np.abs(recent_deg).max()),
    )


def _thrown_loll_deg(roll_deg: Array) -> float:
    """Return the angle of loll if the sea throws the vessel across too often for any mean to show it, else 0.

    The vessel then spends little time upright, and now and again hangs: a roll turns back well short of the middle.
    """
    mean_square = float(roll_deg @ roll_deg) / len(roll_deg)
    if mean_square < THROWN_RMS_DEG**2 or np.mean((roll_deg * roll_deg) ** 2) > THROWN_KURTOSIS * mean_square**2:
        return 0.0
    port_deg, starboard_deg = np.percentile(roll_deg, (5, 95)) * (-1, 1)
    if min(port_deg, starboard_deg) < THROWN_SYMMETRY * max(port_deg, starboard_deg):
        return 0.0
    halves = roll_deg[: len(roll_deg) // 2 * 2].reshape(-1, 2).mean(axis=1)
    outward = np.diff(np.abs(halves))
    turns_back = (outward[:-1] < 0) & (outward[1:] > 0) & (halves[:-2] * halves[2:] > 0)
    hangs = np.count_nonzero(turns_back & (halves[1:-1] ** 2 > 0.16 * mean_square))
    rms_deg = math.sqrt(mean_square)
    return rms_deg if hangs >= (MANY_HANGS if _swings_through_upright(roll_deg / rms_deg) else SOME_HANGS) else 0.0


def _swings_through_upright(roll: Array) -> bool:
    """Return whether the roll is quickest there, as a stable vessel's is. `roll` is over its own rms."""
    rates, angles = np.diff(roll) ** 2, np.abs(roll[1:] + roll[:-1]) / 2
    upright, heeled = rates[angles < 0.4], rates[(angles > 0.7) & (angles < 1.2)]
    return bool(upright.sum() * len(heeled) > SWINGING * heeled.sum() * len(upright))


def _weighted_mean(values: Array) -> float:
    return float(values @ hann(len(values)))


def _rms(values: Array) -> float:
    """About the mean, at a fifth of the cost of `std`."""
    return math.sqrt(max(float(values @ values) / len(values) - (float(values.sum()) / len(values)) ** 2, 0.0))
