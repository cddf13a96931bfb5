"""A ship rolling, pitching, heaving and swaying through the legs of a voyage."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from itertools import accumulate

import numpy as np

from onboard.simulator.roll import STEP_S, Roll, Ship, Water
from onboard.simulator.waves import WaveTrain, wave_forcing
from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array, shortest_turn_deg

__all__ = ["STEP_S", "Leg", "Motion", "Ship", "Water", "record", "sail"]

BLEND_S = 40.0  # one leg's sea, speed and pull blend into the next over this time
GUST_S = 12.0
RUN_UP_S = 200.0  # unseen, so that the vessel is already rolling at the start
GUST_ARM_BEAMS = 0.6  # the height of the wind's push above the water's side force
TURN_RADIUS_LENGTHS, TURN_RATES_DEG_S = 3.0, (0.5, 2.5)  # in an ordinary alteration of course


@dataclass(frozen=True)
class Leg:
    duration_s: float
    gm_m: float  # before any loss to `water`
    trains: tuple[WaveTrain, ...]
    heading_deg: float = 0.0
    speed_kn: float = 0.0
    gust_deg: float = 0.2  # the rms heel from gusts and helm, at the first leg's GM
    list_deg: float = 0.0  # likewise
    end_gm_m: float | None = None  # GM slides to this through the leg
    water: Water | None = None
    turn_rate_deg_s: float | None = None  # onto this leg's heading; by default, that of an ordinary alteration
    wind_deg: float = 0.0  # the heel from a steady wind on the beam, at the first leg's GM
    wind_from_deg: float = 0.0
    pull_t: float = 0.0  # hanging from the block of the vessel's gear, to starboard


@dataclass(frozen=True)
class Motion:
    time_s: Array
    roll_deg: Array
    pitch_deg: Array
    heave_m: Array
    heading_deg: Array
    speed_kn: Array
    gm_m: Array
    sway_accel_m_s2: Array  # level and to starboard, at the sensor

    @property
    def heave_accel_m_s2(self) -> Array:
        return second_derivative(self.heave_m, float(self.time_s[1] - self.time_s[0]))


def sail(ship: Ship, legs: Iterable[Leg], seed: int) -> Iterator[Motion]:
    """The motion, a leg at a time, in steps of STEP_S."""
    random, hull = np.random.default_rng(seed), ship.vessel.hull
    blend = round(BLEND_S / STEP_S)
    roll: Roll | None = None
    start_s, previous, tail, gust_m = 0.0, None, np.zeros((5, blend)), np.zeros(1)
    for leg in legs:
        unseen = 0 if roll else round(RUN_UP_S / STEP_S)
        steps = unseen + round(leg.duration_s / STEP_S)
        roll, previous = roll or Roll(ship, leg.gm_m), previous or leg
        series = wave_forcing(hull, leg.trains, leg.heading_deg, leg.speed_kn, steps + blend, STEP_S, random)
        share = np.minimum(np.arange(steps + blend) / blend, 1.0)
        # The two seas are independent, so their variances add; and smoothly, so that no acceleration jumps.
        fading = math.pi / 2 * np.sin(math.pi / 2 * share) ** 2
        series *= np.sin(fading)
        series[:, :blend] += tail * np.cos(fading[:blend])
        (slope_rad, pitch_rad, heave_m, sway_m_s2, yaw_rad_s2), tail = series[:, :steps], series[:, steps:]
        share = share[:steps]

        speed_kn = previous.speed_kn + (leg.speed_kn - previous.speed_kn) * share
        rate_deg_s = _rate_of_turn_deg_s(hull.length_m, previous, leg, steps)
        heading_deg = (previous.heading_deg + np.cumsum(rate_deg_s) * STEP_S) % 360
        turning_g = speed_kn * KNOT_M_S * np.radians(rate_deg_s) / GRAVITY_M_S2
        kick_g = ship.rudder_kick * hull.length_m * np.gradient(np.radians(rate_deg_s), STEP_S) / GRAVITY_M_S2

        gear, end_gm_m = ship.vessel.gear, leg.gm_m if leg.end_gm_m is None else leg.end_gm_m
        pull = (previous.pull_t + (leg.pull_t - previous.pull_t) * share) / ship.vessel.displacement_t
        gm_m = np.interp(np.arange(steps), [unseen, steps], [leg.gm_m, end_gm_m])
        gm_m -= pull * ((gear.height_m or 2 * hull.depth_m) - hull.draught_m)
        gust_m = _gusts(roll.reference_gm_m * math.radians(leg.gust_deg), float(gust_m[-1]), steps, random)
        steady_deg = leg.list_deg - leg.wind_deg * np.sin(np.radians(leg.wind_from_deg - heading_deg))
        lever_m = gust_m + roll.reference_gm_m * np.radians(steady_deg) + pull * (gear.offset_m or hull.beam_m / 2)
        lever_m -= (ship.turning_arm_m - gm_m) * (turning_g - kick_g)
        roll_rad = roll.respond(gm_m, slope_rad, turning_g, lever_m, leg.water)

        sway_m_s2 = sway_m_s2 + GRAVITY_M_S2 * (turning_g + gust_m / (GUST_ARM_BEAMS * hull.beam_m))
        sway_m_s2 += ship.sensor_height_m * second_derivative(roll_rad, STEP_S) + ship.sensor_forward_m * yaw_rad_s2
        time_s = start_s + (np.arange(steps) - unseen) * STEP_S
        left_gm_m = gm_m - (leg.water.loss_m if leg.water else 0)
        angles_deg = np.degrees(roll_rad), np.degrees(pitch_rad)
        columns = (time_s, *angles_deg, heave_m, heading_deg, speed_kn, left_gm_m, sway_m_s2)
        yield Motion(*(column[unseen:] for column in columns))
        start_s, previous = float(time_s[-1]) + STEP_S, leg


def record(ship: Ship, legs: Iterable[Leg], seed: int) -> Motion:
    """The whole voyage in one piece."""
    parts = list(sail(ship, legs, seed))
    return Motion(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Motion)))


def second_derivative(values: Array, step_s: float) -> Array:
    return np.pad(np.diff(values, 2), 1, "edge") / step_s**2 if len(values) > 2 else np.zeros_like(values)


def _rate_of_turn_deg_s(length_m: float, previous: Leg, leg: Leg, steps: int) -> Array:
    """Return a steady rate that builds and dies away in about a ship's length of travel, and ends within the leg."""
    turn_deg, speed_m_s = shortest_turn_deg(leg.heading_deg - previous.heading_deg), leg.speed_kn * KNOT_M_S
    if not turn_deg:
        return np.zeros(steps)
    usual_deg_s = float(np.clip(math.degrees(speed_m_s / (TURN_RADIUS_LENGTHS * length_m)), *TURN_RATES_DEG_S))
    lasts_s = min(abs(turn_deg) / (leg.turn_rate_deg_s or usual_deg_s), 0.6 * leg.duration_s)
    builds_s = min(max(0.5 * length_m / max(speed_m_s, 1.0), 2.0), 15.0, leg.duration_s / 15)
    time_s = np.arange(steps) * STEP_S - 3 * builds_s
    shape = np.tanh(time_s / builds_s) - np.tanh((time_s - lasts_s) / builds_s)
    return np.asarray(turn_deg * shape / (shape.sum() * STEP_S))


def _gusts(rms_m: float, last_m: float, steps: int, random: np.random.Generator) -> Array:
    """The wind's heeling lever, which forgets itself in GUST_S."""
    puffs, kept = random.normal(0, rms_m * math.sqrt(2 * STEP_S / GUST_S), steps), 1 - STEP_S / GUST_S
    return np.array(list(accumulate(puffs.tolist(), lambda gust, puff: kept * gust + puff, initial=last_m))[1:])
