"""The spectra that the motions would have in each of a grid of trial seas.

It only goes forward, from waves to motions, since in a following sea three waves share one frequency of encounter.
"""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from onboard.powering.hull_form import Form
from onboard.seakeeping import motions
from onboard.seakeeping.spectrum import jonswap_shares
from onboard.seakeeping.wave_buoy.spectra import BANDS_RAD_S, band_shares, products

Table = NDArray[np.float32]

PERIOD_STEP = 0.08  # in its logarithm
PERIODS_S = 2.2 * np.exp(PERIOD_STEP * np.arange(29))
DIRECTION_STEP_DEG = 15.0
OFF_BOW_DEG = np.arange(0.0, 360.0, DIRECTION_STEP_DEG)
# JONSWAP's peakedness, and the standard deviation of direction in degrees: a wind sea, an older one, a swell.
SHAPES = ((2.5, 25.0), (1.3, 33.0), (5.0, 15.0))
COHERENT_SHARES = (0.97, 0.8, 0.8)  # by pair: gusts, the helm and a roll that is not linear move the vessel too
_OMEGA = np.geomspace(0.18, 7.0, 96)


@lru_cache(maxsize=4)
def trial_spectra(form: Form, speed_m_s: float) -> Table:
    """For waves of unit variance, by shape, period, direction, row and band."""
    speed, off_bow = np.array(speed_m_s), np.radians(OFF_BOW_DEG)[:, None]
    heave, pitch = motions.heave_and_pitch(form, speed, off_bow, _OMEGA)
    phasors = np.array([heave, pitch, motions.wave_slope_rad(form, off_bow, _OMEGA)])
    met = motions.encounter_omega(speed, off_bow, _OMEGA)
    rows = products(np.where(met < 0, phasors.conj(), phasors))  # waves that the vessel overtakes seem to run backwards
    rows[3:] *= np.array(COHERENT_SHARES)[:, None, None]
    regular = rows.T.astype(np.float32)[..., None] * band_shares(np.abs(met.T)).astype(np.float32)[:, :, None]
    spectra, spreading = _shapes()
    long_crested = (spectra @ regular.reshape(len(_OMEGA), -1)).reshape(*spectra.shape[:2], len(OFF_BOW_DEG), -1)
    table: Table = spreading[:, None] @ long_crested
    return table.reshape(*table.shape[:3], len(rows), len(BANDS_RAD_S))


@cache
def _shapes() -> tuple[Table, Table]:
    """The shares by frequency for each shape and period, and by direction for each shape and mean direction."""
    spectra = np.array([jonswap_shares(np.outer(PERIODS_S / math.tau, _OMEGA), gamma) for gamma, _ in SHAPES])
    apart = np.cos(np.radians(OFF_BOW_DEG[:, None] - OFF_BOW_DEG))
    spreading = np.array([np.exp((apart - 1) / math.radians(spread_deg) ** 2) for _, spread_deg in SHAPES])
    spreading /= spreading.sum(axis=-1, keepdims=True)
    # Numbers near the least that a float can hold are a hundred times slower to multiply.
    return spectra.round(12).astype(np.float32), spreading.round(6).astype(np.float32)
