"""The roll equation, with any loose water aboard as a second pendulum."""

import math
from dataclasses import dataclass

import numpy as np

from onboard.estimator.gm import period_from_gm
from onboard.units import Array
from onboard.vessel.model import Vessel

STEP_S = 0.05
BEAM_ENDS_RAD = 1.2


@dataclass(frozen=True)
class Ship:
    vessel: Vessel
    damping: float = 0.05  # share of critical, at the first leg's GM
    quadratic_damping: float = 0.3  # per radian
    cubic_m: float = 0.0  # GZ = GM·φ + cubic·φ³; half of BM for a wall-sided hull
    sensor_height_m: float = 0.0  # above the roll axis
    sensor_forward_m: float = 0.0  # of amidships
    km_m: float | None = None  # by default, that of an ordinary hull of these dimensions
    side_force_share: float = 0.5  # the height of the water's side force in a turn, over the draught
    rudder_kick: float = 0.3  # lengths: rudder force and drift heel a vessel inward while the rate of turn builds

    @property
    def turning_arm_m(self) -> float:
        """KM less the height of the side force. Less GM, it is the heeling arm in a turn."""
        return (self.km_m or ordinary_km_m(self.vessel)) - self.side_force_share * self.vessel.hull.draught_m


def ordinary_km_m(vessel: Vessel) -> float:
    """Return KB by Morrish's formula plus BM by Murray's, for a waterplane coefficient of (1 + 2·Cb)/3."""
    hull, block = vessel.hull, vessel.block_coefficient
    waterplane = (1 + 2 * block) / 3
    kb_m = hull.draught_m * (5 / 6 - block / (3 * waterplane))
    return kb_m + (3 * waterplane - 1) / 24 * hull.beam_m**2 / (block * hull.draught_m)


@dataclass(frozen=True)
class Water:
    """Loose in a hold. Water h deep and b wide sloshes at ω² = (gπ/b)·tanh(πh/b)."""

    loss_m: float  # of GM, once it has had time to run to the low side
    period_s: float
    damping: float = 0.2
    filling: bool = False  # from dry, so that ω² grows through the leg in step with the depth


class Roll:
    """φ'' + 2ζω₀φ' + q·|φ'|·φ' = (g/k²)·(GM·α − GZ(φ) + lever + loss·ψ), with α the wave's slope.

    The water's surface lies at ψ to the deck, and seeks the apparent level: ψ'' + 2ζₜωₜψ' = ωₜ²·(φ − α − a/g − ψ),
    with a the acceleration towards the centre of a turn.
    """

    def __init__(self, ship: Ship, first_gm_m: float) -> None:
        self._ship = ship
        self._stiffness = (2 * math.pi / period_from_gm(ship.vessel, 1.0)) ** 2  # g/k²
        self.reference_gm_m = float(_stiffness_m(np.array(first_gm_m)))
        self._state = 0.0, 0.0, 0.0, 0.0

    def respond(self, gm_m: Array, slope_rad: Array, turning_g: Array, lever_m: Array, water: Water | None) -> Array:
        """Return the roll in radians, going on from the last call."""
        lever_m, level_rad = lever_m + _stiffness_m(gm_m) * slope_rad, slope_rad + turning_g
        linear = 2 * self._ship.damping * math.sqrt(self._stiffness * self.reference_gm_m)
        quadratic, cubic_m, stiffness = self._ship.quadratic_damping, self._ship.cubic_m, self._stiffness
        (angle, rate, surface, flow), angles = self._state, []
        for step, (gm, lever) in enumerate(zip(gm_m.tolist(), lever_m.tolist(), strict=True)):
            if water:
                slosh = 2 * math.pi / water.period_s * (math.sqrt(step / len(gm_m)) if water.filling else 1)
                drag = water.damping * slosh * STEP_S
                lever += water.loss_m * surface
                flow = (flow * (1 - drag) + slosh**2 * (angle - level_rad.item(step) - surface) * STEP_S) / (1 + drag)
                surface += flow * STEP_S
            # Leapfrog with centred damping keeps the period true to 0.05% down to 3 s.
            drag = (linear + quadratic * abs(rate)) * STEP_S / 2
            push = stiffness * (lever - (gm + cubic_m * angle * angle) * angle)
            rate = (rate * (1 - drag) + push * STEP_S) / (1 + drag)
            angle += rate * STEP_S
            if abs(angle) > BEAM_ENDS_RAD:
                angle, rate = math.copysign(BEAM_ENDS_RAD, angle), 0.0
            angles.append(angle)
        self._state = angle, rate, surface, flow
        return np.array(angles)


def _stiffness_m(gm_m: Array) -> Array:
    """The slope of GZ where the vessel lies: GM when upright, and −2·GM at an angle of loll."""
    return np.maximum(np.maximum(gm_m, -2 * gm_m), 0.02)
