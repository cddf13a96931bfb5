"""How she lies and how far she rolls, and the alarms that need nothing more."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.language import english
from onboard.units import Array
from onboard.vessel.roll import AlarmLimits
from onboard.watch.view import Alarm

HEEL_S = 600.0
RECENT_S = 180.0
LEAST_S = 20.0
LATEST_S = 45
DANGEROUS_LIST_DEG = 10.0
THROWN_RMS_DEG = 5.5
THROWN_KURTOSIS = 2.0  # an upright ship in a sea has about 3, and a steady sine 1.5
SOME_HANGS, MANY_HANGS = 2, 5  # a second sea, or a tilt sensor's sway, turns the odd roll back too
SWINGING = 1.25  # her roll rate squared near upright, over that near her rms angle: 2 for a sine, 1 or less in loll
CLEAR_SHARE = 0.8  # an alarm that stands clears only this far inside its limit
_RECENT, _SECOND = round(RECENT_S * GRID_HZ), np.full(round(GRID_HZ), 1 / GRID_HZ)
_NOT_LIST = english("Do not shift weight or ballast to the high side: get weight low first, and stop free surface.")


@dataclass(frozen=True)
class Heel:
    list_deg: float  # the mean of the last minute or two
    lean_deg: float  # how far from upright she has mostly lain, to either side
    flopping: bool  # she has lain over to both sides
    rms_deg: float  # about the mean
    latest_rms_deg: float  # in the last part of a minute, with most of the sensor's noise averaged out
    peak_deg: float


def measure_heel(roll_deg: Array, smoothing_s: float) -> Heel | None:
    """From the last HEEL_S of roll. `smoothing_s` should span two rolls, so that what is left is where she lies."""
    heard = np.isfinite(roll_deg)
    thrown_deg = _thrown_loll_deg(roll_deg[heard])
    roll_deg = roll_deg[-_RECENT:][heard[-_RECENT:]]
    if len(roll_deg) < LEAST_S * GRID_HZ:
        return None
    seconds = roll_deg[len(roll_deg) % len(_SECOND) :].reshape(-1, len(_SECOND)) @ _SECOND
    lying_deg = np.convolve(seconds, _hann(min(round(smoothing_s), len(seconds))), "valid")
    last = seconds[-round(3 * smoothing_s) :]
    list_deg = float(last @ _hann(len(last)))
    lean_deg = float(np.sort(np.abs(lying_deg))[len(lying_deg) // 2])
    return Heel(
        list_deg=list_deg,
        lean_deg=max(lean_deg, abs(list_deg), thrown_deg),
        flopping=thrown_deg > 0 or min(lying_deg.max(), -lying_deg.min()) > lean_deg / 2,
        rms_deg=_rms(roll_deg),
        latest_rms_deg=_rms(seconds[-LATEST_S:]),
        peak_deg=float(np.abs(roll_deg).max()),
    )


def list_alarm(heel: Heel, limits: AlarmLimits, standing: Alarm | None) -> Alarm | None:
    """With negative GM she rolls about her angle of loll with an ordinary period: only the list gives it away."""
    if heel.lean_deg < limits.list_deg * (CLEAR_SHARE if standing else 1):
        return None
    if heel.flopping:
        text = english("She flops {angle:.0f}° from side to side: loll, with GM negative.", angle=heel.lean_deg)
        return Alarm("list", "danger", f"{text} {_NOT_LIST}")
    if heel.list_deg > 0:
        text = english("She lies {angle:.0f}° to starboard.", angle=heel.lean_deg)
    else:
        text = english("She lies {angle:.0f}° to port.", angle=heel.lean_deg)
    text = f"{text} {english('It may be loll, not list.')} {_NOT_LIST}"
    grave = heel.lean_deg >= DANGEROUS_LIST_DEG * (CLEAR_SHARE if standing and standing.severity == "danger" else 1)
    return Alarm("list", "danger" if grave else "caution", text)


def heavy_roll_alarm(heel: Heel, limits: AlarmLimits, standing: bool) -> Alarm | None:
    if heel.peak_deg < limits.heavy_roll_deg * (CLEAR_SHARE if standing else 1):
        return None
    text = english(
        "Heavy rolling, to {angle:.0f}°. Alter course or speed, and secure gear and openings.", angle=heel.peak_deg
    )
    return Alarm("heavy-roll", "caution", text)


def _thrown_loll_deg(roll_deg: Array) -> float:
    """Her angle of loll if the sea throws her across too often for any mean to show it, else 0.

    She then spends little time upright, and now and again hangs: a roll turns back well short of the middle.
    """
    squares = roll_deg * roll_deg
    mean_square = float(squares.sum()) / max(len(squares), 1)
    if mean_square < THROWN_RMS_DEG**2 or squares @ squares / len(squares) > THROWN_KURTOSIS * mean_square**2:
        return 0.0
    halves = roll_deg[: len(roll_deg) // 2 * 2].reshape(-1, 2).mean(axis=1)
    outward = np.diff(np.abs(halves))
    turns_back = (outward[:-1] < 0) & (outward[1:] > 0) & (halves[:-2] * halves[2:] > 0)
    hangs = np.count_nonzero(turns_back & (halves[1:-1] ** 2 > 0.16 * mean_square))
    rms_deg = math.sqrt(mean_square)
    hanging = hangs >= (MANY_HANGS if _swings_through_upright(roll_deg / rms_deg) else SOME_HANGS)
    return rms_deg if hanging and 0.15 < np.mean(roll_deg > 0) < 0.85 else 0.0


def _swings_through_upright(roll: Array) -> bool:
    """Whether she is quickest there, as a stable ship is in an even roll. `roll` is over its own rms."""
    rates, angles = np.diff(roll) ** 2, np.abs(roll[1:] + roll[:-1]) / 2
    upright, heeled = rates[angles < 0.4], rates[(angles > 0.7) & (angles < 1.2)]
    return bool(upright.sum() * len(heeled) > SWINGING * heeled.sum() * len(upright))


def _rms(values: Array) -> float:
    """About the mean, at a fifth of the cost of `std`."""
    return math.sqrt(max(float(values @ values) / len(values) - (float(values.sum()) / len(values)) ** 2, 0.0))


@lru_cache(maxsize=8)
def _hann(length: int) -> Array:
    window = np.sin((np.arange(length) + 0.5) * math.pi / length) ** 2
    return np.asarray(window / window.sum())
