"""Ships in danger, ships that lose their GM, and long voyages on which nothing goes wrong."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from benchmarks.trials.population import BOATS, Random, Trial, ordinary, sea
from onboard.estimator.gm import period_from_gm
from onboard.simulator.ship import Leg, Water

HOUR_S = 3600.0
FILLING_S = 1800.0


def tender(random: Random, draw: Callable[[Random], Trial] = ordinary) -> Trial:
    """From a quarter to a half below her minimum GM."""
    trial = draw(random)
    return trial.with_minimum(trial.true_gm_m / random.uniform(0.5, 0.75))


def sound(draw: Callable[[Random], Trial]) -> Callable[[Random], Trial]:
    """The same boats, each with 1.3 times her minimum GM."""
    return lambda random: (trial := draw(random)).with_minimum(trial.true_gm_m / 1.3)


def lolling(random: Random) -> Trial:
    """At 8 to 16°, where the slope of GZ is an ordinary GM; the sea may throw her from side to side."""
    trial = ordinary(random, BOATS)
    gm_m = -trial.true_gm_m * random.uniform(0.1, 0.5)
    ship = replace(trial.ship, cubic_m=-gm_m / math.radians(random.uniform(8, 16)) ** 2)
    return replace(trial, ship=ship).with_legs(gm_m=gm_m, list_deg=random.uniform(-0.3, 0.3)).with_minimum(0.15)


def sudden_loss(random: Random, sizes: slice = BOATS) -> Trial:
    """40% goes at once, and she is still well above her minimum, so that only `gm-falling` can tell."""
    trial = ordinary(random, sizes)
    leg = trial.legs[0]
    return replace(trial, legs=(leg, replace(leg, gm_m=0.6 * leg.gm_m, duration_s=900))).with_minimum(0.3 * leg.gm_m)


def icing(random: Random) -> Trial:
    """After an hour, 40% goes over five hours of changing seas."""
    trial = changing_seas(random, 6, BOATS)
    ends_s = np.cumsum([0, *(leg.duration_s for leg in trial.legs)])
    gms_m = trial.true_gm_m * np.interp(ends_s, [HOUR_S, 6 * HOUR_S], [1, 0.6])
    legs = (replace(leg, gm_m=a, end_gm_m=b) for leg, (a, b) in zip(trial.legs, pairwise(gms_m), strict=True))
    return replace(trial, legs=tuple(legs)).with_minimum(0.3 * gms_m[0])


def changing_seas(random: Random, hours: float = 6, sizes: slice = slice(None)) -> Trial:
    """At a steady GM of twice her minimum: a new course and speed every 15 to 60 minutes, and often a new sea."""
    trial = ordinary(random, sizes)
    length_m = trial.ship.vessel.hull.length_m

    def legs(leg: Leg, left_s: float) -> Iterator[Leg]:
        while left_s > 0:
            yield (leg := replace(leg, duration_s=min(random.uniform(900, 3600), max(left_s, 60))))
            left_s -= leg.duration_s
            leg = replace(
                leg,
                trains=sea(random, length_m) if random.random() < 0.4 else leg.trains,
                heading_deg=(leg.heading_deg + random.uniform(-120, 120)) % 360,
                speed_kn=random.uniform(0, 2.2 * length_m**0.43),
            )

    return replace(trial, legs=tuple(legs(trial.legs[0], hours * HOUR_S))).with_minimum(trial.true_gm_m / 2)


def flood(random: Random, sizes: slice = BOATS) -> Trial:
    """A hold floods at once and takes 60% of GM, which leaves her 0.6 of her minimum.

    The water sloshes in 0.4 to 1.5 of her roll's period. She is nearly upright, so that no list gives it away.
    """
    trial = ordinary(random, sizes).with_legs(list_deg=random.uniform(-0.5, 0.5))
    leg = trial.legs[0]
    period_s = period_from_gm(trial.ship.vessel, leg.gm_m) * random.uniform(0.4, 1.5)
    water = Water(0.6 * leg.gm_m, period_s, random.uniform(0.1, 0.3))
    return replace(trial, legs=(leg, replace(leg, water=water))).with_minimum(leg.gm_m / 1.5)


def slow_flood(random: Random) -> Trial:
    """The same hold fills over half an hour, and she sails on for ten minutes."""
    trial = flood(random)
    dry, wet = trial.legs
    filling = replace(wet, duration_s=FILLING_S, water=wet.water and replace(wet.water, filling=True))
    return replace(trial, legs=(dry, filling, replace(wet, duration_s=600)))


def already_flooded(random: Random) -> Trial:
    trial = flood(random)
    return replace(trial, legs=trial.legs[1:])
