"""The power that a hull needs in calm water, for comparing one hull with another."""

from dataclasses import dataclass

import numpy as np

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.powering.drive import formula_notes, formula_resistance_n, is_small, matched_drive, service_point
from onboard.powering.hull_form import hull_form
from onboard.units import KNOT_M_S
from onboard.vessel.model import Vessel

USUAL_EFFICIENCY = 0.55  # effective over brake power; Koh's 38 m boat has 0.54


@dataclass(frozen=True)
class CalmPower:
    effective_kw: float  # of the bare hull, by the formula alone
    brake_kw: float  # scaled to the service point, where there is one
    method: str
    notes: tuple[Message, ...]


def calm_power(vessel: Vessel, speed_kn: float, parent: Vessel | None = None) -> CalmPower:
    """The power at this speed. A variant takes its parent's formula, and its parent's ratio of brake to effective."""
    parent = parent or vessel
    speed = np.array([speed_kn * KNOT_M_S])
    form, parent_form = hull_form(vessel), hull_form(parent)
    small = is_small(parent_form)
    effective_kw, parent_kw = (
        float((formula_resistance_n(f, speed, small) * speed)[0]) / 1000 for f in (form, parent_form)
    )
    notes = formula_notes(form, float(speed[0]), small)
    if service_point(parent.propulsion) is None:
        brake_kw = effective_kw / USUAL_EFFICIENCY
        notes += (
            english(
                "Propulsive efficiency taken as {share:g}: give propulsion.service_speed_kn and power_kw.",
                share=USUAL_EFFICIENCY,
            ),
        )
    else:
        drive = matched_drive(parent)
        if speed[0] > drive.speeds_m_s[-1]:
            raise InputError(f"{speed_kn:g} kn is over twice the service speed of {parent.name}: give a lower speed.")
        parent_brake_kw = float(drive.propeller.brake_kw(speed, drive.calm_resistance_n(speed))[0])
        brake_kw = parent_brake_kw * effective_kw / parent_kw
    return CalmPower(effective_kw, brake_kw, "van Oortmerssen" if small else "Holtrop-Mennen", notes)
