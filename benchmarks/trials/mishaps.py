"""Ships in danger, ships that lose their GM, and long voyages on which nothing goes wrong."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from benchmarks.trials.population import BOATS, RECORD_S, Random, Trial, ordinary, sea
from onboard.estimator.gm import period_from_gm
from onboard.simulator.ship import Leg, Water

HOUR_S = 3600.0
FILLING_S = 1800.0
FLOODED_S = 2 * HOUR_S
ALL_SIZES = slice(None)


def tender(random: Random, draw: Callable[[Random], Trial] = ordinary) -> Trial:
    """From a quarter to a half below the minimum GM."""
    trial = draw(random)
    return trial.with_minimum(trial.true_gm_m / random.uniform(0.5, 0.75))


def sound(draw: Callable[[Random], Trial]) -> Callable[[Random], Trial]:
    """The same boats, each with 1.3 times the minimum GM."""
    return lambda random: (trial := draw(random)).with_minimum(trial.true_gm_m / 1.3)


def lolling(random: Random) -> Trial:
    """At 8 to 16°, where the slope of GZ is an ordinary GM; the sea may throw the vessel from side to side."""
    trial = ordinary(random, BOATS)
    gm_m = -trial.true_gm_m * random.uniform(0.1, 0.5)
    ship = replace(trial.ship, cubic_m=-gm_m / math.radians(random.uniform(8, 16)) ** 2)
    return replace(trial, ship=ship).with_legs(gm_m=gm_m, list_deg=random.uniform(-0.3, 0.3)).with_minimum(0.15)


def almost_no_gm(random: Random) -> Trial:
    """1 to 5 cm of GM in a wall-sided hull, heeled by the gusts that would have heeled it when sound."""
    trial = ordinary(random)
    leg, gm_m = trial.legs[0], random.uniform(0.01, 0.05)
    ship = replace(trial.ship, cubic_m=trial.ship.turning_arm_m * random.uniform(0.1, 0.5))
    gust_deg = leg.gust_deg * leg.gm_m / max(gm_m, 0.02)
    return replace(trial, ship=ship).with_legs(gm_m=gm_m, gust_deg=gust_deg).with_minimum(leg.gm_m / 1.5)


def steady_course(random: Random) -> Trial:
    """Three hours at 1.5 times the minimum GM."""
    trial = ordinary(random).with_legs(duration_s=3 * HOUR_S)
    return trial.with_minimum(trial.true_gm_m / 1.5)


def sudden_loss(random: Random, sizes: slice = BOATS) -> Trial:
    """40% goes at once, and the vessel is still well above the minimum, so that only `gm-falling` can tell."""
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


def changing_seas(random: Random, hours: float = 6, sizes: slice = ALL_SIZES) -> Trial:
    """At a steady GM of twice the minimum: a new course and speed every 15 to 60 minutes, and often a new sea."""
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


def flood(random: Random, sizes: slice = ALL_SIZES, flooded_s: float = FLOODED_S) -> Trial:
    """A hold floods at once and takes 60% of GM, which leaves 0.6 of the minimum.

    The water sloshes in 0.4 to 1.5 of the roll's period. The vessel is nearly upright, so that no list gives it away.
    """
    trial = ordinary(random, sizes).with_legs(list_deg=random.uniform(-0.5, 0.5))
    leg = trial.legs[0]
    period_s = period_from_gm(trial.ship.vessel, leg.gm_m) * random.uniform(0.4, 1.5)
    water = Water(0.6 * leg.gm_m, period_s, random.uniform(0.1, 0.3))
    return replace(trial, legs=(leg, replace(leg, water=water, duration_s=flooded_s))).with_minimum(leg.gm_m / 1.5)


def slow_flood(random: Random) -> Trial:
    """The same hold fills over half an hour, and the vessel sails on for an hour."""
    trial = flood(random, flooded_s=HOUR_S)
    dry, wet = trial.legs
    filling = replace(wet, duration_s=FILLING_S, water=wet.water and replace(wet.water, filling=True))
    return replace(trial, legs=(dry, filling, wet))


def already_flooded(random: Random) -> Trial:
    trial = flood(random, BOATS, RECORD_S)
    return replace(trial, legs=trial.legs[1:])


def manoeuvring(random: Random, gm_share: float, calm: bool, flooded: bool = False) -> Trial:
    """A boat that alters course every 2 to 5 minutes for 20, in wind and current, at this share of the minimum GM."""
    trial = ordinary(random, BOATS)
    first, length_m = trial.legs[0], trial.ship.vessel.hull.length_m
    minimum_m = min(random.uniform(0.25, 0.5), 0.3 * trial.ship.turning_arm_m)
    gm_m, scale = minimum_m * gm_share / (0.4 if flooded else 1), 2 / gm_share
    slosh_s = period_from_gm(trial.ship.vessel, gm_m) * random.uniform(0.4, 1.5)
    leg = replace(
        first,
        gm_m=gm_m,
        trains=tuple(replace(train, height_m=0.01) for train in first.trains) if calm else first.trains,
        speed_kn=random.uniform(1.2, 2.0) * math.sqrt(length_m),
        gust_deg=first.gust_deg * scale * (0.3 if calm else 1),
        list_deg=random.uniform(-1, 1),
        wind_deg=random.uniform(0, 1.0) * (1 if flooded else scale),
        wind_from_deg=random.uniform(0, 360),
        water=Water(0.6 * gm_m, slosh_s, random.uniform(0.1, 0.3)) if flooded else None,
    )
    legs, left_s = [], RECORD_S
    while left_s > 0:
        duration_s = random.uniform(120, 300)
        legs.append(leg := replace(leg, duration_s=duration_s if left_s - duration_s > 100 else left_s))
        left_s -= leg.duration_s
        heading_deg = (leg.heading_deg + random.choice([-1, 1]) * random.uniform(20, 100)) % 360
        leg = replace(leg, heading_deg=heading_deg, turn_rate_deg_s=random.uniform(1, 3))
    north_kn, east_kn = random.normal(0, 0.6, 2)
    ship = replace(trial.ship, cubic_m=trial.ship.turning_arm_m * random.uniform(0, 0.4))
    sensor = replace(trial.sensor, current_kn=(north_kn, east_kn))
    return Trial(ship, tuple(legs), sensor, trial.seed).with_minimum(minimum_m)


def zig_zag(random: Random) -> Trial:
    """A sound boat in a light sea whose helm goes over every 15 to 40 seconds, by hand or by a hunting autopilot."""
    trial = manoeuvring(random, 2.0, calm=False)
    first, half_s, swing_deg = trial.legs[0], random.uniform(15, 40), random.uniform(6, 40)
    trains = tuple(replace(train, height_m=train.height_m * random.uniform(0.05, 0.5)) for train in first.trains)
    leg = replace(first, duration_s=half_s, trains=trains, turn_rate_deg_s=0.1)
    headings_deg = ((first.heading_deg + swing_deg * (index % 2)) % 360 for index in range(round(RECORD_S / half_s)))
    return replace(trial, legs=tuple(replace(leg, heading_deg=heading) for heading in headings_deg))


def hauling(random: Random) -> Trial:
    """Twenty minutes of steaming, ten with a load on the block that heels a sound boat 2 to 16°, and twenty more."""
    trial = sound(partial(ordinary, sizes=BOATS))(random)
    leg, vessel = trial.legs[0], trial.ship.vessel
    heel_rad, hull = math.radians(random.uniform(2, 16)), vessel.hull
    arm_m = hull.beam_m / 2 + heel_rad * (2 * hull.depth_m - hull.draught_m)
    haul = replace(leg, duration_s=600, pull_t=vessel.displacement_t * leg.gm_m * heel_rad / arm_m)
    return replace(trial, legs=(leg, haul, leg))
