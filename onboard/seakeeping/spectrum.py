"""A train of waves as a sum of regular ones, over frequency and direction."""

import math

import numpy as np

from onboard.powering.hull_form import clamp
from onboard.seakeeping.sea import Waves
from onboard.units import GRAVITY_M_S2, Array

OMEGAS = np.geomspace(0.11, 16.0, 140)  # rad/s; one grid serves every sea, so transfer functions are worked out once
# The s of cos^2s spreading. A swell is far narrower than a wind sea; 10 puts most of it within 15° of its mean.
WIND_SEA_SPREADING = 1
SWELL_SPREADING = 10
HEADINGS_RAD = np.radians(np.arange(0.0, 181.0, 7.5))  # off the bow; port and starboard are alike


def components(waves: Waves, ship_length_m: float) -> tuple[Array, Array]:
    """Return the frequencies of OMEGAS that matter, and the variance in m² at each: JONSWAP, with DNV-RP-C205's γ.

    They reach down to waves a quarter of the ship's length, since a small boat answers to the spectrum's tail.
    """
    peak = 2 * math.pi / waves.period_s
    shortest = math.sqrt(2 * math.pi * GRAVITY_M_S2 / (0.25 * ship_length_m))
    first, last = OMEGAS.searchsorted((0.55 * peak, max(4 * peak, shortest)))
    omega = OMEGAS[first : last + 1]
    gamma = clamp(math.exp(5.75 - 1.15 * waves.period_s / math.sqrt(max(waves.height_m, 1e-6))), 1, 5)
    return omega, jonswap_shares(omega / peak, gamma) * (waves.height_m / 4) ** 2


def jonswap_shares(ratio: Array, peakedness: float) -> Array:
    """The share of the variance at each frequency, given over the peak's and in even steps of its logarithm."""
    enhancement = peakedness ** np.exp(-0.5 * ((ratio - 1) / np.where(ratio < 1, 0.07, 0.09)) ** 2)
    shares: Array = ratio**-4 * np.exp(-1.25 * ratio**-4) * enhancement
    shares /= shares.sum(axis=-1, keepdims=True)
    return shares


def heading_shares(off_bow_rad: Array, spreading: int) -> Array:
    """For each mean direction, the share of the energy at each of HEADINGS_RAD, both sides together."""
    mean = off_bow_rad[..., None]
    shares: Array = np.maximum(np.cos(HEADINGS_RAD - mean), 0) ** (2 * spreading)
    shares[..., 1:-1] += np.maximum(np.cos(HEADINGS_RAD[1:-1] + mean), 0) ** (2 * spreading)
    shares /= shares.sum(axis=-1, keepdims=True)
    return shares
