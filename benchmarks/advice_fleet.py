"""The adviser's sentences for a fleet from a 9 m boat to a 300 m ship, and its properties over every sea.

python -m benchmarks.advice_fleet [--read]
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

import click
import numpy as np

from onboard.advisor.advice import advise
from onboard.advisor.dangers import off_bow_deg
from onboard.advisor.polar import COURSES_DEG
from onboard.advisor.results import CAPSIZING, PITCHING, Advice
from onboard.advisor.seaway import Seaway
from onboard.estimator.gm import period_from_gm
from onboard.seakeeping.sea import Sea, Waves, sea_from_beaufort, wave_length_m
from onboard.vessel.model import Vessel

# Kind, length, beam, depth, draught, block coefficient, speed, power and a usual GM. They are made up.
FLEET = {
    "9 m potter": ("fishing", 9, 3.4, 1.5, 1.0, 0.55, 8, 90, 0.7),
    "13 m boat": ("fishing", 13, 3.4, 1.4, 0.9, 0.6, 11, 150, 0.6),
    "15 m trawler": ("fishing", 14, 5.6, 2.7, 2.1, 0.58, 9, 280, 0.75),
    "24 m trawler": ("fishing", 22, 7.2, 3.5, 2.9, 0.6, 10.5, 550, 0.7),
    "30 m tug": ("cargo", 29, 10, 4.7, 3.7, 0.58, 12.5, 2600, 1.5),
    "38 m ferry": ("passenger", 38, 6.3, 2.9, 1.7, 0.52, 13, 440, 0.76),
    "80 m coaster": ("cargo", 80, 13, 7, 5.2, 0.75, 12, 1600, 0.9),
    "175 m container ship": ("cargo", 175, 25.4, 15.4, 9.5, 0.57, 22, 19_000, 1.2),
    "300 m tanker": ("cargo", 300, 55, 29, 20, 0.82, 15, 21_000, 6.0),
}
WANTED_DEG = (0, 45, 90, 135, 180)  # the sea is from north
PERIOD_SHARES = (0.75, 1.0, 1.4, 2.0)  # of the force's own
SMALL_CHANGE = 0.03


def fleet_ship(name: str) -> tuple[Vessel, float]:
    kind, length, beam, depth, draught, block, speed_kn, power_kw, gm_m = FLEET[name]
    hull = {"length_m": length, "beam_m": beam, "depth_m": depth, "draught_m": draught, "block_coefficient": block}
    propulsion = {"service_speed_kn": speed_kn, "power_kw": power_kw}
    return Vessel.model_validate({"name": name, "kind": kind, "hull": hull, "propulsion": propulsion}), gm_m


def seaway_of(name: str, sea: Sea) -> Seaway:
    vessel, gm_m = fleet_ship(name)
    return Seaway(vessel, sea, period_from_gm(vessel, gm_m))


def scaled(sea: Sea, height: float = 1, period: float = 1, wind: float = 1) -> Sea:
    period_s = float(np.clip(sea.waves.period_s * period, 1, 30))
    waves = Waves(min(sea.waves.height_m * height, wave_length_m(period_s) / 7.1), period_s, sea.waves.from_deg)
    return replace(sea, waves=waves, wind_kn=sea.wind_kn * wind)


def nothing_is_safe(advice: Advice) -> bool:
    return advice.reason.startswith("Nothing is within the limits")


def removed_dangers(lesser: Seaway, greater: Seaway) -> int:
    """At any one course and speed."""
    speeds_kn = np.tile(np.linspace(0, lesser.drive.service_speed_kn, 12), (len(COURSES_DEG), 1))
    before, after = (each.outcome(COURSES_DEG, speeds_kn).shares for each in (lesser, greater))
    return sum(int(((before[name] > 1) & (after[name] <= 1)).sum()) for name in CAPSIZING if name in before)


def unseamanlike(seaway: Seaway, wanted_deg: float, advice: Advice) -> bool:
    """Turning far away only for pitching; or giving up her passage to lie beam-on or stern-to, when she could dodge."""
    course = np.array([float(wanted_deg)])
    direct = seaway.outcome(course, seaway.full_speeds_kn(course)[:, None]).hazards(0, 0)
    turn_deg, off_deg = (float(off_bow_deg(each, np.array(advice.course_deg))) for each in (wanted_deg, 0))
    dodging = seaway.outcome(np.array([0.0]), np.array([[seaway.steerage_speed_kn]])).hazards(0, 0)
    can_dodge = set(dodging) <= set(PITCHING) and seaway.full_speeds_kn(np.array([0.0]))[0] >= seaway.steerage_speed_kn
    only_pitching = bool(direct) and set(direct) <= set(PITCHING)
    return can_dodge and off_deg > 45 and turn_deg > (30 if only_pitching else 75)


def edge_of_safety(name: str, period_share: float) -> Iterator[tuple[Seaway, Seaway]]:
    """The sea in which nothing is first safe, with each sea that differs a little from it."""
    seas = [scaled(sea_from_beaufort(force, 0), period=period_share) for force in range(3, 13)]
    unsafe = [nothing_is_safe(advise(seaway_of(name, sea), 0)) for sea in seas]
    if any(unsafe):
        sea = seas[unsafe.index(True)]
        while nothing_is_safe(advise(seaway_of(name, lower := scaled(sea, 0.98, 0.99, 0.99)), 0)):
            sea = lower
        down, up = 1 - SMALL_CHANGE, 1 + SMALL_CHANGE
        for change in ((down, 1, 1), (1, down, 1), (1, up, 1), (1, 1, down), (down, up, down), (down, down, down)):
            yield seaway_of(name, sea), seaway_of(name, scaled(sea, *change))


def sweep(name: str) -> Iterator[tuple[str, bool]]:
    """Each property that was tried, and whether it was broken."""
    for share in PERIOD_SHARES:
        seaways = [seaway_of(name, scaled(sea_from_beaufort(force, 0), period=share)) for force in range(13)]
        for (force, seaway), wanted_deg in product(enumerate(seaways), WANTED_DEG):
            advice = advise(seaway, wanted_deg)
            yield "A seaman would take it", unseamanlike(seaway, wanted_deg, advice)
            if force <= 3:
                yield "Up to force 3 it is hold on", not advice.hold_on
        for seaway, change in product(seaways[3:], ((1.15, 1, 1), (1, 1, 1.2))):
            worse = seaway_of(name, scaled(seaway.sea, *change))
            yield "A higher sea or more wind removes no danger", removed_dangers(seaway, worse) > 0
        unsafe = (nothing_is_safe(advise(seaway, 0)) for seaway in seaways)
        for lesser, greater in pairwise(unsafe):
            yield "Once nothing is safe, nothing is in a higher force", lesser and not greater
        for (_, near), wanted_deg in product(edge_of_safety(name, share), WANTED_DEG):
            yield "A small change never turns nothing safe into hold on", advise(near, wanted_deg).hold_on


@click.command(help=__doc__)
@click.option("--read", is_flag=True, help="Print the sentences instead.")
def main(read: bool) -> None:
    if read:
        for name, force in product(FLEET, range(4, 13)):
            seaway = seaway_of(name, sea_from_beaufort(force, 0))
            for wanted_deg in WANTED_DEG:
                print(f"{name}, force {force}, {wanted_deg:03d}°: {advise(seaway, wanted_deg).reason}")
        return
    results = [(rule, name, broken) for name in FLEET for rule, broken in sweep(name)]
    for rule, tried in Counter(rule for rule, _, _ in results).items():
        ships = Counter(name for each, name, broken in results if broken and each == rule)
        print(f"{rule}: broken in {ships.total()} of {tried}", *(f"({name}: {n})" for name, n in ships.items()))


if __name__ == "__main__":
    main()
