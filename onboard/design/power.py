"""Power against speed for an alternative: from its table, or else the adviser's estimate."""

from dataclasses import dataclass

import numpy as np

from onboard.design.study import Alternative
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.powering.power import USUAL_EFFICIENCY, calm_power
from onboard.vessel.model import Vessel

SPEED_SHARES = (0.7, 0.8, 0.85, 0.9, 0.95, 1.0, 1.05, 1.1, 1.15)
TABLE = english("table")


@dataclass(frozen=True)
class Power:
    """At the study's speed, with the curve around it."""

    brake_kw: float
    effective_kw: float | None
    method: str
    curve: tuple[tuple[float, float], ...]  # knots and brake kW
    notes: tuple[Message, ...] = ()


def tabled_power(alternative: Alternative, speed_kn: float) -> Power | None:
    table = alternative.brake_kw or alternative.effective_kw
    if table is None:
        return None
    if not table[0][0] <= speed_kn <= table[-1][0]:
        raise InputError(
            f"its power table, {table[0][0]:g} to {table[-1][0]:g} kn, does not reach speed_kn {speed_kn:g}"
        )
    speeds, powers = np.log(table).T
    power_kw = float(np.exp(np.interp(np.log(speed_kn), speeds, powers)))
    if alternative.brake_kw:
        return Power(power_kw, None, TABLE, table)
    curve = tuple((speed, effective_kw / USUAL_EFFICIENCY) for speed, effective_kw in table)
    note = english("Brake power is taken as effective power over {share:g}.", share=USUAL_EFFICIENCY)
    return Power(power_kw / USUAL_EFFICIENCY, power_kw, TABLE, curve, (note,))


def estimated_power(vessel: Vessel, parent: Vessel, speed_kn: float) -> Power:
    by_share = {share: calm_power(vessel, share * speed_kn, parent) for share in SPEED_SHARES}
    at_speed = by_share[1.0]
    curve = tuple((share * speed_kn, power.brake_kw) for share, power in by_share.items())
    method = at_speed.method
    if parent.propulsion.speed_power:
        method = english("her table, and {method} for changes", method=method)
    return Power(at_speed.brake_kw, at_speed.effective_kw, method, curve, at_speed.notes)
