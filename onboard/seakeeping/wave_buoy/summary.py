"""From all the seas that could have moved the vessel, the one to report, with its intervals and what is not known."""

import cmath
import math

import numpy as np

from onboard.interval import Interval
from onboard.seakeeping.sea import Waves, possible_waves
from onboard.seakeeping.sea_state import SeaState, Unknown
from onboard.seakeeping.wave_buoy.prior import PossibleSeas
from onboard.units import Array, shortest_turn_deg

# What the draws leave out, such as a spectrum of another shape: standard deviations of the logarithm.
HEIGHT_ERROR, PERIOD_ERROR = 0.07, 0.04
NINETY_PERCENT = 1.645
SECTOR_DEG, SURE_SHARE = 45.0, 0.55  # a direction is given when this share of the probability lies so near it
MOST_OPPOSITE_SHARE = 0.15  # and no more than this the other way, since a reversed sea would put the stern to it
# A second train is named when it has this share of the height, and differs this much in period or direction.
NAMED_SHARE, DISTINCT_PERIOD, DISTINCT_DEG = 0.33, 1.35, 60.0
TWO_TRAINS_SHARE = 0.3  # of the probability: a sea of one train seldom reaches it
UNFELT_SHARE = 0.25  # of the waves' variance


def summary(seas: PossibleSeas) -> SeaState:
    probability, draws = seas.probability, np.arange(len(seas.probability))
    variance = (seas.heights_m**2).sum(axis=0)
    peak = np.argmax(seas.heights_m**2 * seas.periods_s, axis=0)
    height_m = _interval(np.sqrt(variance), probability, HEIGHT_ERROR, digits=2)
    period_s = _interval(seas.periods_s[peak, draws], probability, PERIOD_ERROR, digits=1)
    from_deg = _direction_deg(seas.from_deg[peak, draws], probability)
    # Two trains of one size may each be well known, and leave only in doubt which is the higher.
    trains = _two_trains(seas, height_m.value)
    if trains and from_deg is None:
        from_deg = min(trains, key=lambda waves: abs(math.log(waves.period_s / period_s.value))).from_deg
    if not trains and from_deg is not None:
        trains = (possible_waves(height_m.value, period_s.value, from_deg),)

    unfelt = seas.heights_m[-1] ** 2 / variance
    unknown: list[Unknown] = ["direction"] if from_deg is None else []
    if probability @ (unfelt > UNFELT_SHARE) > 0.2:
        unknown.append("short-waves")
    by_wind = np.isfinite(seas.from_deg[-1, 0]) and probability @ unfelt > 0.5
    return SeaState(height_m, period_s, from_deg, "wind" if by_wind else "motions", trains, tuple(unknown))


def _two_trains(seas: PossibleSeas, height_m: float) -> tuple[Waves, ...]:
    """The shorter and then the longer, where enough draws have two and agree on their directions."""
    highest = np.argsort(-seas.heights_m, axis=0)[:2]
    order = np.take_along_axis(highest, np.argsort(np.take_along_axis(seas.periods_s, highest, 0), axis=0), 0)
    heights_m, periods_s, from_deg = (
        np.take_along_axis(each, order, 0) for each in (seas.heights_m, seas.periods_s, seas.from_deg)
    )
    crossing = np.abs(shortest_turn_deg(from_deg[0] - from_deg[1])) > DISTINCT_DEG
    distinct = crossing | (periods_s[1] > DISTINCT_PERIOD * periods_s[0])
    weight = seas.probability * (distinct & (heights_m.min(axis=0) > NAMED_SHARE * np.hypot(*heights_m)))
    if weight.sum() < TWO_TRAINS_SHARE:
        return ()
    weight /= weight.sum()
    sizes_m = [_quantiles(each, weight)[1] for each in heights_m]
    trains = tuple(
        possible_waves(size_m * height_m / math.hypot(*sizes_m), _quantiles(periods, weight)[1], direction_deg)
        for size_m, periods, directions in zip(sizes_m, periods_s, from_deg, strict=True)
        if (direction_deg := _direction_deg(directions, weight)) is not None
    )
    return trains if len(trains) == 2 else ()


def _quantiles(values: Array, probability: Array) -> list[float]:
    order = np.argsort(values)
    below = np.cumsum(probability[order]) - probability[order] / 2
    return [float(each) for each in np.interp((0.05, 0.5, 0.95), below, values[order])]


def _interval(values: Array, probability: Array, error: float, digits: int) -> Interval:
    low, value, high = _quantiles(values, probability)
    down, up = (math.exp(math.hypot(math.log(end / value), NINETY_PERCENT * error)) for end in (low, high))
    return Interval(round(value, digits), round(value / down, digits), round(value * up, digits))


def _direction_deg(from_deg: Array, probability: Array) -> float | None:
    """The mean of the likeliest sector; None if too much lies outside it."""
    arrows = np.exp(1j * np.radians(np.nan_to_num(from_deg))) * np.isfinite(from_deg)
    centres = np.exp(-1j * np.radians(np.arange(0, 360, 15)))
    inside = np.outer(centres, arrows).real > math.cos(math.radians(SECTOR_DEG))
    shares = inside @ probability
    best = int(np.argmax(shares))
    if shares[best] < SURE_SHARE or shares[best - len(centres) // 2] > MOST_OPPOSITE_SHARE:
        return None
    return float(round(math.degrees(cmath.phase((probability * inside[best]) @ arrows))) % 360)
