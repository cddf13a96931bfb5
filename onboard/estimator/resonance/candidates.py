"""The ship's response at each frequency, for every natural period and damping that is tried."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from onboard.estimator.belief import DAMPINGS, PERIOD_STEP
from onboard.estimator.resonance.spectra import Bins
from onboard.units import Array


@dataclass(frozen=True)
class Candidates:
    """By period, damping and frequency. Roll is the moment divided by D = 1 − r² + 2iζr, with r = f/f₀."""

    periods_s: Array
    log_stiffness: NDArray[np.float32]  # log |D|²
    lag: NDArray[np.complex64]  # D/|D|


@lru_cache(maxsize=3)
def candidates(bins: Bins, shortest_s: float, periods: int) -> Candidates:
    """At every second period of the grid, and a little past each end: `on_whole_grid` fills in the rest."""
    periods_s = shortest_s * np.exp(2 * PERIOD_STEP * np.arange(-1, (periods + 1) // 2 + 2))
    ratio = (periods_s[:, None, None] * bins.frequency_hz).astype(np.float32)
    # Averaging over a bin blunts the peak as a little more damping would.
    damping = np.hypot(DAMPINGS[:, None], 0.3 * bins.width_hz / bins.frequency_hz).astype(np.float32)
    stiffness = 1 - ratio**2 + 2j * damping * ratio
    size = np.abs(stiffness)
    return Candidates(periods_s, 2 * np.log(size), stiffness / size)


def squared_stiffness(bins: Bins, period_s: float, damping: float) -> Array:
    """|D|² for one period and damping: the roll's spectrum times this is the moment's."""
    ratio = bins.frequency_hz * period_s
    return (1 - ratio**2) ** 2 + (2 * damping * ratio) ** 2


def on_whole_grid(scores: Array, periods: int) -> Array:
    """Cubic interpolation, which is exact where a log likelihood is a parabola."""
    whole = np.repeat(scores[1:-2], 2, axis=0)
    whole[1::2] = (9 * (scores[1:-2] + scores[2:-1]) - scores[:-3] - scores[3:]) / 16
    return whole[:periods]
