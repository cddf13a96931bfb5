"""What is known of seas before the motions are looked at: how steep they are, and that they follow the wind."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from onboard.seakeeping.sea import sea_from_wind, wave_length_m
from onboard.seakeeping.wave_buoy.trial_seas import PERIODS_S
from onboard.units import Array

# For each of the trial seas' shapes: its chance; then medians, each with the standard deviation of its logarithm.
SHAPE_CHANCES = np.array([0.4, 0.3, 0.3])
STEEPNESS = np.array([(0.025, 0.7), (0.02, 0.8), (0.007, 1.0)])
PERIOD_S = np.array([(7.0, 0.5), (7.0, 0.5), (11.0, 0.35)])
STEEPEST = 0.055  # significant height over the peak's length; few seas are steeper
WIND_SEA_STEEPNESS = 0.014  # waves steeper than this are still being driven, or were until just now
YOUNG_STEEPNESS = 0.033
WITH_THE_WIND_DEG, WITH_THE_WIND_SHARE = 30.0, 0.97
UNFELT_HEAVE_SHARE = 0.04  # of the waves' variance
UNNOTICED_SHARE = 0.5  # a train can hide while it is below this share of the height that would cause all the motion


@dataclass(frozen=True)
class Wind:
    speed_kn: float
    from_deg: float | None  # None where it cannot be set against the heading


@dataclass(frozen=True, eq=False)
class PossibleSeas:
    """Each array but the first is by train and draw. The last train, of three, is too short to move the vessel."""

    probability: Array
    heights_m: Array
    periods_s: Array
    from_deg: Array  # NaN where nothing tells


def log_prior(heights_m: Array, periods_s: Array, from_deg: Array, shape: NDArray[np.intp], wind: Wind | None) -> Array:
    """By draw, for trains drawn evenly in the logarithms of height and period. A train of no height is absent."""
    steepness = np.maximum(heights_m, 1e-6) / wave_length_m(periods_s)
    usual = _log_normal(steepness, STEEPNESS[shape]) + _log_normal(periods_s, PERIOD_S[shape])
    # A low sea is not rare, whatever its period.
    usual = np.logaddexp(usual, -4.0) - _beyond(steepness / STEEPEST, 0.15)
    if wind:
        driven = np.clip(steepness / WIND_SEA_STEEPNESS - 0.5, 0, 1)
        raised_m = sea_from_wind(wind.speed_kn, 0).waves.height_m
        usual -= driven * np.minimum(_beyond(heights_m / (1.2 * raised_m + 0.5), 0.3), 3)
        if wind.from_deg is not None:
            width = math.radians(WITH_THE_WIND_DEG)
            along = np.exp((np.cos(np.radians(from_deg - wind.from_deg)) - 1) / width**2) * math.sqrt(math.tau) / width
            share = WITH_THE_WIND_SHARE * np.maximum(driven, 0.4) * np.minimum(raised_m / (heights_m + 0.1), 1)
            usual += np.log(1 - share + share * along)
    total: Array = np.where(heights_m > 0, usual, 0).sum(axis=0)
    return total


def with_unfelt_sea(
    seas: PossibleSeas, unfelt: tuple[Array, Array], wind: Wind | None, random: np.random.Generator
) -> PossibleSeas:
    """Where the motions show only a swell, or nothing, there may also be a wind sea too short to move the vessel."""
    heave_share, moving_m = unfelt
    hidden_m = np.minimum(YOUNG_STEEPNESS * wave_length_m(PERIODS_S), UNNOTICED_SHARE * moving_m)
    most_m = float(np.max(hidden_m, where=heave_share < UNFELT_HEAVE_SHARE, initial=0))
    count = len(seas.probability)
    if wind:
        height_m = min(most_m, sea_from_wind(wind.speed_kn, 0).waves.height_m) * random.uniform(0.5, 1.4, count)
    else:
        height_m = 1.2 * most_m * random.random(count) ** 2
    steepest = (seas.heights_m / wave_length_m(seas.periods_s)).max(axis=0)
    height_m *= steepest < WIND_SEA_STEEPNESS
    period_s = np.sqrt(np.maximum(height_m, 0.05) / YOUNG_STEEPNESS / wave_length_m(np.ones(count)))
    from_deg = np.full(count, wind.from_deg if wind and wind.from_deg is not None else np.nan)
    pairs = (seas.heights_m, height_m), (seas.periods_s, period_s), (seas.from_deg, from_deg)
    return PossibleSeas(seas.probability, *(np.vstack(pair) for pair in pairs))


def _log_normal(values: Array, usual: Array) -> Array:
    median, width = usual[..., 0], usual[..., 1]
    return -0.5 * (np.log(values / median) / width) ** 2


def _beyond(ratio: Array, width: float) -> Array:
    return 0.5 * (np.log(np.maximum(ratio, 1)) / width) ** 2
