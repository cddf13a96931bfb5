"""Synchronous and parametric rolling, as the measured motions themselves show them."""

from typing import Literal

import numpy as np

from onboard.units import Array

Resonance = Literal["synchronous-roll", "parametric-roll"]

HEAVY_ROLL_RMS_DEG = 6.0  # NORDFORSK's limit for merchant ships; the largest rolls are then about 15°
MIN_CYCLES = 6
BAND = 0.2  # how near two frequencies must be, as a share, to count as the same
MIN_SHARE_IN_BAND = 0.6
# With roll alone, a regular swing must stand in for the encounter period; any ship rolls near its own period.
ROLL_ONLY_RMS_DEG = 9.0
ROLL_ONLY_SHARE_IN_BAND = 0.85
MIN_PITCH_RMS_DEG = 0.2
MIN_HEAVE_RMS_M = 0.05


def resonant_rolling(
    roll_deg: Array, pitch_deg: Array | None, heave_m: Array | None, rate_hz: float, natural_period_s: float
) -> Resonance | None:
    """Whether the vessel rolls heavily at its own period, with waves met at that or half of it (MSC.1/Circ.1228).

    The arrays are evenly sampled over the last few minutes. Heave and pitch show the period of encounter; without
    them the two kinds cannot be told apart, and very heavy, regular rolling is called synchronous.
    """
    roll_rms_deg = _rms(roll_deg)
    if roll_rms_deg < HEAVY_ROLL_RMS_DEG or len(roll_deg) < MIN_CYCLES * natural_period_s * rate_hz:
        return None
    natural_hz = 1 / natural_period_s
    roll_share, _ = _shares(roll_deg, rate_hz, natural_hz)
    if roll_share < MIN_SHARE_IN_BAND:
        return None
    witnesses = [
        _shares(motion, rate_hz, natural_hz)
        for motion, least in ((pitch_deg, MIN_PITCH_RMS_DEG), (heave_m, MIN_HEAVE_RMS_M))
        if motion is not None and _rms(motion) >= least
    ]
    if not witnesses:
        regular = roll_rms_deg >= ROLL_ONLY_RMS_DEG and roll_share >= ROLL_ONLY_SHARE_IN_BAND
        return "synchronous-roll" if regular else None
    # Heave follows the waves most faithfully. Pitch alone can peak at its own period, whatever the sea.
    at_natural, at_double = witnesses[-1]
    if at_double >= MIN_SHARE_IN_BAND:
        return "parametric-roll"
    return "synchronous-roll" if at_natural >= MIN_SHARE_IN_BAND else None


def _rms(motion: Array) -> float:
    """About the mean; zero for a signal that is empty or has a gap."""
    return float(np.std(motion)) if len(motion) and np.isfinite(motion).all() else 0.0


def _shares(motion: Array, rate_hz: float, natural_hz: float) -> tuple[float, float]:
    """The shares of a motion's variance near the natural frequency, and near twice it."""
    power = np.abs(np.fft.rfft(motion - motion.mean())) ** 2
    ratio = np.fft.rfftfreq(len(motion), 1 / rate_hz) / natural_hz
    once, twice = (float(power[np.abs(ratio / multiple - 1) <= BAND].sum() / power.sum()) for multiple in (1, 2))
    return once, twice
