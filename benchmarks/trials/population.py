"""The ships, seas and sensors that the trials draw from."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from onboard.estimator.resonance.phase import heave_frequency_hz
from onboard.simulator.roll import ordinary_km_m
from onboard.simulator.ship import Leg, Ship
from onboard.simulator.waves import WaveTrain
from onboard.units import GRAVITY_M_S2, KNOT_M_S
from onboard.vessel.model import Hull, Roll, Rules, Vessel

Random = np.random.Generator

RECORD_S = 1200.0
REPORTING_SEED = 9386  # no constant was chosen on this seed: tune on any other
# Length, beam, depth, draught, roll coefficient, usual GM and service speed.
SHIPS = (
    (13.0, 3.6, 1.5, 0.9, 0.80, 0.55, 9.0),
    (24.0, 5.6, 2.4, 1.3, 0.80, 0.80, 11.0),
    (38.0, 6.3, 2.9, 1.7, 0.79, 0.70, 13.0),
    (60.0, 11.5, 6.0, 4.3, 0.80, 0.80, 12.0),
    (93.0, 14.5, 7.0, 5.1, 0.90, 1.20, 16.0),
    (175.0, 25.4, 15.4, 9.5, 0.71, 1.20, 20.0),
)
BOATS = slice(0, 3)  # up to 38 m


@dataclass(frozen=True)
class Sensor:
    rate_hz: float = 5.0
    noise_deg: float = 0.05
    step_deg: float = 0.01
    jitter_s: float = 0.0
    gaps: tuple[tuple[float, float], ...] = ()  # start and length, in seconds
    off_centre_m: float = 0.0  # puts some roll into the heave
    askew_deg: float = 0.0  # mixes roll and pitch
    current_kn: tuple[float, float] = (0.0, 0.0)  # north and east; the speed is over the ground
    gyro: bool = True  # without one it shows the apparent vertical, and so takes sway for roll


@dataclass(frozen=True)
class Trial:
    ship: Ship
    legs: tuple[Leg, ...]
    sensor: Sensor
    seed: int
    heave_resonance: tuple[float, float] | None = None  # for the box model: its period in s, and its damping

    @property
    def true_gm_m(self) -> float:
        last = self.legs[-1]
        return last.gm_m if last.end_gm_m is None else last.end_gm_m

    def with_legs(self, **changes: object) -> "Trial":
        return replace(self, legs=tuple(replace(leg, **changes) for leg in self.legs))  # type: ignore[arg-type]

    def with_minimum(self, minimum_gm_m: float) -> "Trial":
        vessel = self.ship.vessel.model_copy(update={"rules": Rules(minimum_gm_m=minimum_gm_m)})
        return replace(self, ship=replace(self.ship, vessel=vessel))


def ordinary(random: Random, sizes: slice = slice(None)) -> Trial:
    """Any ship, on any heading from rest to service speed, in a wind sea and half the time a swell."""
    choices = list(SHIPS)[sizes]
    length_m, beam_m, depth_m, draught_m, coefficient, usual_gm_m, service_kn = choices[random.integers(len(choices))]
    vessel = Vessel(
        name="Trial",
        kind="cargo",
        hull=Hull(length_m=length_m, beam_m=beam_m, depth_m=depth_m, draught_m=draught_m, block_coefficient=0.55),
        roll=Roll(coefficient=coefficient, coefficient_error=0),
    )
    gm_m = usual_gm_m * math.exp(random.uniform(-0.8, 0.5))
    ship = Ship(vessel, random.uniform(0.02, 0.09), random.uniform(0.1, 0.5), gm_m * random.uniform(-0.6, 0.8))
    leg = Leg(
        RECORD_S,
        gm_m,
        sea(random, length_m),
        heading_deg=random.uniform(0, 360),
        speed_kn=random.uniform(0, service_kn),
        gust_deg=math.exp(random.uniform(math.log(0.04), math.log(0.5))),
        list_deg=random.uniform(-2, 2),
    )
    sensor, seed = Sensor(noise_deg=random.uniform(0.02, 0.15)), int(random.integers(1 << 31))
    height, forward = np.random.default_rng([seed, 3]).uniform((0.0, -0.1), (0.7, 0.2))
    km_share, side_force_share, kick = np.random.default_rng([seed, 4]).uniform((0.88, 0.3, 0.1), (1.12, 0.7, 0.6))
    ship = replace(ship, sensor_height_m=height * beam_m, sensor_forward_m=forward * length_m)
    ship = replace(ship, km_m=km_share * ordinary_km_m(vessel), side_force_share=side_force_share, rudder_kick=kick)
    return Trial(ship, (leg,), sensor, seed)


def sea(random: Random, length_m: float) -> tuple[WaveTrain, ...]:
    period_s = random.uniform(4, 13)
    steep_m = random.uniform(0.012, 0.035) * GRAVITY_M_S2 * period_s**2 / (2 * math.pi)
    height_m = min(steep_m, 1.2 + length_m / 25)  # small boats stay in when it is higher
    trains = [WaveTrain(height_m, period_s, random.uniform(0, 360), random.uniform(1, 3.5), random.uniform(20, 35))]
    if random.random() < 0.5:
        trains.append(_swell(random, random.uniform(9, 16)))
    return tuple(trains)


def large_at_rest(random: Random) -> Trial:
    """A large, well damped ship in a light sea, whose resonance lies below the waves."""
    trial = ordinary(random, slice(4, None))
    wind_sea, *swell = trial.legs[0].trains
    wind_sea = replace(wind_sea, period_s=random.uniform(5, 10), height_m=random.uniform(0.8, 2.5))
    trial = replace(trial, ship=replace(trial.ship, damping=0.02 + random.uniform(0.03, 0.15)))
    return trial.with_legs(speed_kn=0.0, trains=(wind_sea, *swell), gust_deg=random.uniform(0.02, 0.2))


def stern_quartering(random: Random) -> Trial:
    trial = ordinary(random)
    heading_deg = trial.legs[0].trains[0].from_deg + random.choice([-1, 1]) * random.uniform(115, 160)
    froude = random.uniform(0.2, 0.33)
    speed_kn = froude * math.sqrt(GRAVITY_M_S2 * trial.ship.vessel.hull.length_m) / KNOT_M_S
    return trial.with_legs(heading_deg=heading_deg % 360, speed_kn=speed_kn)


def swell_near_resonance(random: Random) -> Trial:
    trial = ordinary(random, slice(2, None))
    leg, vessel = trial.legs[0], trial.ship.vessel
    natural_s = (vessel.roll.coefficient or 0) * vessel.hull.beam_m / math.sqrt(leg.gm_m)
    swell = _swell(random, min(natural_s * random.uniform(0.75, 1.3), 20))
    swell = replace(swell, peakedness=random.uniform(7, 20), from_deg=leg.heading_deg + random.uniform(60, 120))
    return trial.with_legs(trains=(leg.trains[0], swell))


def well_damped(random: Random) -> Trial:
    trial = ordinary(random)
    return replace(trial, ship=replace(trial.ship, damping=random.uniform(0.12, 0.25)))


def coarse_sensor(random: Random) -> Trial:
    trial = ordinary(random)
    return replace(trial, sensor=replace(trial.sensor, rate_hz=1.0, step_deg=0.1, jitter_s=0.03))


def turning(random: Random) -> Trial:
    trial = ordinary(random)
    leg = trial.legs[0]
    headings_deg = leg.heading_deg + np.cumsum(random.choice([-1, 1], 3) * random.uniform(20, 100, 3))
    legs = tuple(replace(leg, duration_s=RECORD_S / 3, heading_deg=heading % 360) for heading in headings_deg)
    return replace(trial, legs=legs)


def gappy(random: Random) -> Trial:
    trial = ordinary(random)
    gaps = tuple((random.uniform(30, RECORD_S - 100), random.uniform(2, 60)) for _ in range(6))
    return replace(trial, sensor=replace(trial.sensor, gaps=gaps, jitter_s=0.03))


def badly_mounted(random: Random) -> Trial:
    trial = ordinary(random)
    off_centre_m = random.uniform(-0.35, 0.35) * trial.ship.vessel.hull.beam_m
    sensor = replace(trial.sensor, off_centre_m=off_centre_m, askew_deg=random.uniform(-4, 4))
    return replace(trial, sensor=sensor)


def beamy_workboat(random: Random) -> Trial:
    """From 10 to 28 m, stiff and heavily damped."""
    trial, length_m = ordinary(random, slice(0, 2)), random.uniform(10, 28)
    beam_m = length_m / random.uniform(2.5, 3.3)
    hull = Hull(length_m=length_m, beam_m=beam_m, depth_m=0.45 * beam_m, draught_m=0.3 * beam_m, block_coefficient=0.55)
    gm_m = beam_m * random.uniform(0.11, 0.24)
    ship = Ship(
        trial.ship.vessel.model_copy(update={"hull": hull}),
        damping=random.uniform(0.10, 0.22),
        quadratic_damping=trial.ship.quadratic_damping,
        cubic_m=gm_m * random.uniform(-0.6, 0.4),
        sensor_height_m=beam_m * random.uniform(0.1, 0.6),
    )
    return replace(trial, ship=ship).with_legs(gm_m=gm_m)


def lively_workboat(random: Random) -> Trial:
    """The same, but it heaves and pitches with a resonance near its roll's, so its wave gauges peak and lag there."""
    trial = beamy_workboat(random)
    period_s = random.uniform(0.8, 1.3) / heave_frequency_hz(trial.ship.vessel.hull)
    return replace(trial, heave_resonance=(period_s, random.uniform(0.15, 0.35)))


def in_a_corner(random: Random) -> Trial:
    """On a boat, with the sensor a quarter beam off centre, a quarter length forward, and turned 3 to 10°."""
    trial = ordinary(random, BOATS)
    hull, (side, turn) = trial.ship.vessel.hull, random.choice([-1, 1], 2)
    sensor = replace(trial.sensor, off_centre_m=side * hull.beam_m / 4, askew_deg=turn * random.uniform(3, 10))
    return replace(trial, ship=replace(trial.ship, sensor_forward_m=hull.length_m / 4), sensor=sensor)


def no_gyro(random: Random) -> Trial:
    trial = ordinary(random, BOATS)
    return replace(trial, sensor=replace(trial.sensor, gyro=False))


def _swell(random: Random, period_s: float) -> WaveTrain:
    return WaveTrain(
        random.uniform(0.5, 2.5), period_s, random.uniform(0, 360), random.uniform(4, 10), random.uniform(5, 15)
    )


GROUPS: dict[str, Callable[[Random], Trial]] = {
    "ordinary": ordinary,
    "large ships at rest": large_at_rest,
    "stern-quartering at speed": stern_quartering,
    "sharp swell near resonance": swell_near_resonance,
    "damping 12 to 25%": well_damped,
    "1 Hz, 0.1° steps": coarse_sensor,
    "two turns": turning,
    "six gaps": gappy,
    "sensor off centre and askew": badly_mounted,
    "beamy workboats": beamy_workboat,
    "sensor in a corner": in_a_corner,
    "tilt sensor with no gyro": no_gyro,
    "workboats that pitch near their roll period": lively_workboat,
}
