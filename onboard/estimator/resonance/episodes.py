"""Kinds of roll that are not a resonance under a random sea: a steady line, a free decay, and a few kicks."""

import math

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.resonance.spectra import Spectra
from onboard.estimator.roll_test import RollTest, roll_test
from onboard.units import Array

NARROW_SHARE = 0.6  # of the power, in three bins: with less, there is no need to look for a line
LEAST_CYCLES = 8
LINE_CYCLES, LINE_SHARES = (20, 40), (0.8, 0.68)  # of the rolling, in one sine: the longer, the less a resonance has
ROLLING_SHARE = 0.4  # of the heavier rolls: the waves may have come only lately
BURST_DEVIATIONS = 6.0
BURST_SHARE = 0.4  # of all the rolling: a sea that has got up is no burst
DECAY_S = 150.0
SPELL_S = 30.0
QUIET_SPELLS_SHARE = 0.5  # in a random sea, a quarter of all rolls are under this share of the rms one (Rayleigh)


def steady_line_s(roll_deg: Array, found: Spectra) -> float | None:
    """The period of a roll that holds its size and its beat. A resonance wanders in both, so this is the waves'."""
    energy = found.power[0] * found.bins.width_hz
    if np.convolve(energy, np.ones(3), "same").max() < NARROW_SHARE * energy.sum():
        return None
    heard, size = np.isfinite(roll_deg), 240 * math.ceil(len(roll_deg) / 240)
    transform = np.fft.rfft(np.where(heard, roll_deg - roll_deg[heard].mean(), 0), size)
    peak_hz = float(found.bins.frequency_hz[energy.argmax()])
    near = np.abs(np.fft.rfftfreq(size, 1 / GRID_HZ) / peak_hz - 1) < 0.5
    analytic = np.fft.ifft(transform * near, size)[: len(roll_deg)]
    amplitude = np.abs(analytic)
    rolling = np.flatnonzero(amplitude > ROLLING_SHARE * np.sort(amplitude)[-len(amplitude) // 20])
    if (cycles := len(rolling) / GRID_HZ * peak_hz) < LEAST_CYCLES:
        return None
    span = slice(rolling[len(rolling) // 25], rolling[-1] + 1)  # without a stray roll before the waves came
    powers = np.abs(np.fft.fft(analytic[span], 4 * size)) ** 2
    share = powers.max() / (heard[span].sum() * (amplitude[span] @ amplitude[span]))
    return (
        4 * size / GRID_HZ / max(int(powers.argmax()), 1)
        if share > np.interp(cycles, LINE_CYCLES, LINE_SHARES)
        else None
    )


def sustained_rms_deg(roll_deg: Array) -> float:
    """Return the rms roll of the quieter spells. In a sea that is about the whole rms, but kicks add nothing."""
    heard, length = roll_deg[np.isfinite(roll_deg)], round(SPELL_S * GRID_HZ)
    spells_deg = np.sort(heard[len(heard) % length :].reshape(-1, length).std(axis=1))
    return float(spells_deg[len(spells_deg) // 4]) / QUIET_SPELLS_SHARE if len(spells_deg) else 0.0


def free_decay(roll_deg: Array) -> RollTest | None:
    """The dying away of a burst of rolling, such as a wake leaves, that stands far above the rest."""
    rates = np.abs(np.diff(roll_deg[::2]))  # slow heel hardly shows in the rate
    heard = rates[np.isfinite(rates)]
    if len(heard) < 2 or heard.max() <= BURST_DEVIATIONS * 1.48 * np.partition(heard, len(heard) // 2)[len(heard) // 2]:
        return None
    start = max(2 * int(np.nanargmax(rates)) - round(10 * GRID_HZ), 0)
    if np.nansum(rates[start // 2 : (start + round(DECAY_S * GRID_HZ)) // 2] ** 2) < BURST_SHARE * (heard @ heard):
        return None
    burst_deg = roll_deg[start : start + round(DECAY_S * GRID_HZ)]
    index = np.flatnonzero(np.isfinite(burst_deg))
    before_deg = roll_deg[max(start - round(DECAY_S * GRID_HZ), 0) : start]
    before_deg = before_deg[np.isfinite(before_deg)]
    background_deg = min(float(before_deg.std()), float(np.nanstd(burst_deg)) / 4) if len(before_deg) else 0.0
    return roll_test(index / GRID_HZ, burst_deg[index], background_deg)
