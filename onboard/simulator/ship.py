"""A ship rolling, pitching and heaving through the legs of a voyage."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields

import numpy as np

from onboard.compass import shortest_turn_deg
from onboard.estimator.gm import period_from_gm
from onboard.simulator.waves import WaveTrain, wave_forcing
from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array
from onboard.vessel.model import Vessel

STEP_S = 0.05
TURN_S = 40.0  # one leg blends into the next over this time
GUST_S = 12.0
RUN_UP_S = 200.0  # unseen, so that she is already rolling at the start
BEAM_ENDS_RAD = 1.2


@dataclass(frozen=True)
class Ship:
    vessel: Vessel
    damping: float = 0.05  # share of critical, at the first leg's GM
    quadratic_damping: float = 0.3  # per radian
    cubic_m: float = 0.0  # GZ = GM·φ + cubic·φ³; half of BM for a wall-sided hull


@dataclass(frozen=True)
class Leg:
    duration_s: float
    gm_m: float
    trains: tuple[WaveTrain, ...]
    heading_deg: float = 0.0
    speed_kn: float = 0.0
    gust_deg: float = 0.2  # the rms heel from gusts and helm, at the first leg's GM
    list_deg: float = 0.0  # likewise
    end_gm_m: float | None = None  # GM slides to this through the leg


@dataclass(frozen=True)
class Motion:
    time_s: Array
    roll_deg: Array
    pitch_deg: Array
    heave_m: Array
    heading_deg: Array
    speed_kn: Array
    gm_m: Array


def sail(ship: Ship, legs: Iterable[Leg], seed: int) -> Iterator[Motion]:
    """The motion, a leg at a time, in steps of STEP_S.

    Roll follows φ'' + 2ζω₀φ' + q·|φ'|·φ' + (g/k²)·GZ(φ) = (g/k²)·(GM·slope + heeling lever).
    """
    random = np.random.default_rng(seed)
    blend = round(TURN_S / STEP_S)
    roll: _Roll | None = None
    start_s, previous, tail = 0.0, None, np.zeros((3, blend))
    for leg in legs:
        unseen = 0 if roll else round(RUN_UP_S / STEP_S)
        steps = unseen + round(leg.duration_s / STEP_S)
        roll, previous = roll or _Roll(ship, leg.gm_m), previous or leg
        forcing = wave_forcing(
            ship.vessel.hull, leg.trains, leg.heading_deg, leg.speed_kn, steps + blend, STEP_S, random
        )
        series = np.array([forcing.slope_rad, forcing.pitch_rad, forcing.heave_m])
        share = np.minimum(np.arange(steps + blend) / blend, 1.0)
        series *= np.sqrt(share)  # the two seas are independent, so their variances add
        series[:, :blend] += tail * np.sqrt(1 - share[:blend])
        (slope_rad, pitch_rad, heave_m), tail, share = series[:, :steps], series[:, steps:], share[:steps]

        turn_deg = shortest_turn_deg(leg.heading_deg - previous.heading_deg)
        heading_deg = (previous.heading_deg + turn_deg * share) % 360
        speed_kn = previous.speed_kn + (leg.speed_kn - previous.speed_kn) * share
        end_gm_m = leg.gm_m if leg.end_gm_m is None else leg.end_gm_m
        gm_m = np.interp(np.arange(steps), [unseen, steps], [leg.gm_m, end_gm_m])
        turn_lever_m = _turning_lever_m(ship.vessel, turn_deg, speed_kn, share)
        roll_deg = np.degrees(roll.respond(leg, gm_m, slope_rad, turn_lever_m, random))

        time_s = start_s + (np.arange(steps) - unseen) * STEP_S
        columns = (time_s, roll_deg, np.degrees(pitch_rad), heave_m, heading_deg, speed_kn, gm_m)
        yield Motion(*(column[unseen:] for column in columns))
        start_s, previous = float(time_s[-1]) + STEP_S, leg


def record(ship: Ship, legs: Iterable[Leg], seed: int) -> Motion:
    """The whole voyage in one piece."""
    parts = list(sail(ship, legs, seed))
    return Motion(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Motion)))


def _turning_lever_m(vessel: Vessel, turn_deg: float, speed_kn: Array, share: Array) -> Array:
    """She heels outwards, with her centre of gravity taken as 0.15·B above the water's side force."""
    rate_rad_s = math.radians(turn_deg) / TURN_S * 2 * np.sin(math.pi * share) ** 2
    # A long ship cannot turn as tightly as the blend does: her radius is at least two lengths.
    tightest = speed_kn * KNOT_M_S / (2 * vessel.hull.length_m)
    sideways_g = speed_kn * KNOT_M_S * np.clip(rate_rad_s, -tightest, tightest) / GRAVITY_M_S2
    return np.asarray(-0.15 * vessel.hull.beam_m * sideways_g)


class _Roll:
    """The roll equation, and its state from leg to leg."""

    def __init__(self, ship: Ship, first_gm_m: float) -> None:
        self._ship = ship
        self._stiffness = (2 * math.pi / period_from_gm(ship.vessel, 1.0)) ** 2  # g/k²
        self._reference_gm_m = float(_stiffness_m(np.array(first_gm_m)))
        self._angle_rad = self._rate_rad_s = self._gust = 0.0

    def respond(self, leg: Leg, gm_m: Array, slope_rad: Array, lever_m: Array, random: np.random.Generator) -> Array:
        lever_m = lever_m + _stiffness_m(gm_m) * slope_rad + self._reference_gm_m * math.radians(leg.list_deg)
        gust_lever_m = self._reference_gm_m * math.radians(leg.gust_deg)
        puffs = random.normal(0, gust_lever_m * math.sqrt(2 * STEP_S / GUST_S), len(gm_m))
        linear = 2 * self._ship.damping * math.sqrt(self._stiffness * self._reference_gm_m)
        quadratic, cubic_m, stiffness = self._ship.quadratic_damping, self._ship.cubic_m, self._stiffness
        angle, rate, gust, angles = self._angle_rad, self._rate_rad_s, self._gust, []
        for gm, lever, puff in zip(gm_m.tolist(), lever_m.tolist(), puffs.tolist(), strict=True):
            gust += puff - gust * STEP_S / GUST_S
            # Leapfrog with centred damping keeps the period true to 0.05% down to 3 s.
            drag = (linear + quadratic * abs(rate)) * STEP_S / 2
            push = stiffness * (lever + gust - (gm + cubic_m * angle * angle) * angle)
            rate = (rate * (1 - drag) + push * STEP_S) / (1 + drag)
            angle += rate * STEP_S
            if abs(angle) > BEAM_ENDS_RAD:
                angle, rate = math.copysign(BEAM_ENDS_RAD, angle), 0.0
            angles.append(angle)
        self._angle_rad, self._rate_rad_s, self._gust = angle, rate, gust
        return np.array(angles)


def _stiffness_m(gm_m: Array) -> Array:
    """The slope of GZ where she lies: GM when upright, and −2·GM at an angle of loll."""
    return np.maximum(np.maximum(gm_m, -2 * gm_m), 0.02)
