"""Hull, propeller and engine in calm water, matched to the service point."""

from dataclasses import dataclass

import numpy as np

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.powering import holtrop, oortmerssen
from onboard.powering.hull_form import Form, hull_form
from onboard.powering.propeller import Propeller, fitted_propeller
from onboard.units import KNOT_M_S, Array
from onboard.vessel.model import Vessel
from onboard.vessel.propulsion import Propulsion

SMALL_SHIP_LENGTH_M = 60.0
LEAST_EFFICIENCY = 0.1  # below this, the keys cannot describe one ship
PLAUSIBLE_SCALE = (0.4, 3.0)


@dataclass(frozen=True)
class Drive:
    form: Form
    propeller: Propeller
    service_speed_kn: float
    service_power_kw: float
    torque_nm: float  # on each shaft: a fixed fuel rack gives a diesel a nearly fixed torque
    speeds_m_s: Array  # from rest to well above the service speed, which is one of them
    resistances_n: Array
    notes: tuple[Message, ...]

    def calm_resistance_n(self, speed_m_s: Array) -> Array:
        resistance_n: Array = np.interp(speed_m_s, self.speeds_m_s, self.resistances_n)
        return resistance_n

    def revolutions(self, speed_m_s: Array) -> Array:
        """A second, at the service engine setting."""
        return self.propeller.revolutions(speed_m_s, self.torque_nm)

    def push_n(self, speed_m_s: Array) -> Array:
        """At the service engine setting."""
        return self.propeller.push_n(speed_m_s, self.revolutions(speed_m_s))


def is_small(form: Form) -> bool:
    return form.length_m < SMALL_SHIP_LENGTH_M


def formula_resistance_n(form: Form, speed_m_s: Array, small: bool) -> Array:
    return oortmerssen.resistance_n(form, speed_m_s) if small else holtrop.resistance_n(form, speed_m_s)


def formula_notes(form: Form, speed_m_s: float, small: bool) -> tuple[Message, ...]:
    return oortmerssen.notes(form, speed_m_s) if small else holtrop.notes(form)


def service_point(keys: Propulsion) -> tuple[float, float] | None:
    """Speed in knots and brake power in kW. The speed-power table can stand in for either."""
    speed_kn, power_kw = keys.service_speed_kn, keys.power_kw
    if keys.speed_power:
        speeds, powers = np.log(keys.speed_power).T
        speed_kn = speed_kn or float(np.exp(np.interp(np.log(power_kw or np.inf), powers, speeds)))
        power_kw = power_kw or float(np.exp(_continued(np.log([speed_kn]), speeds, powers, slope=3))[0])
    return (speed_kn, power_kw) if speed_kn and power_kw else None


def matched_drive(vessel: Vessel) -> Drive:
    """The speed-power table, or else the formula for the vessel's size, scaled to pass through the service point."""
    keys, form = vessel.propulsion, hull_form(vessel)
    point = service_point(keys)
    if point is None:
        missing = " and ".join(key for key in ("service_speed_kn", "power_kw") if getattr(keys, key) is None)
        raise InputError(
            english(
                "Advice needs her calm-water speed and the power for it: add {key_name} under [propulsion] "
                "in the vessel file.",
                key_name=missing,
            )
        )
    speed_kn, power_kw = point
    service_m_s = speed_kn * KNOT_M_S
    propeller = fitted_propeller(keys, form, service_m_s, power_kw)
    torque_nm, service_n = propeller.at_power(service_m_s, power_kw)
    # The shares include 1 exactly, so that calm water gives the service speed exactly.
    speeds_m_s = service_m_s * np.arange(1, 201) / 100
    if keys.speed_power:
        shape, notes = _table_resistance_n(keys, propeller, speeds_m_s), propeller.notes
    else:
        shape = formula_resistance_n(form, speeds_m_s, is_small(form))
        notes = formula_notes(form, service_m_s, is_small(form)) + propeller.notes
    _check_push(service_n, service_m_s, power_kw)
    shape = _without_hollows(shape, speeds_m_s)
    scale = service_n / float(np.interp(service_m_s, speeds_m_s, shape))
    if not PLAUSIBLE_SCALE[0] <= scale <= PLAUSIBLE_SCALE[1]:
        notes += (
            english(
                "{power:g} kW at {speed:g} kn means {times:.2g} times the resistance expected of this hull: "
                "check propulsion.power_kw and service_speed_kn.",
                power=power_kw,
                speed=speed_kn,
                times=scale,
            ),
        )
    return Drive(form, propeller, speed_kn, power_kw, torque_nm, np.r_[0, speeds_m_s], np.r_[0, scale * shape], notes)


def _table_resistance_n(keys: Propulsion, propeller: Propeller, speeds_m_s: Array) -> Array:
    rows = [(speed_kn * KNOT_M_S, power_kw) for speed_kn, power_kw in keys.speed_power or ()]
    pushes_n = [propeller.at_power(*row)[1] for row in rows]
    for push_n, row in zip(pushes_n, rows, strict=True):
        _check_push(push_n, *row)
    return np.exp(_continued(np.log(speeds_m_s), np.log(rows)[:, 0], np.log(pushes_n), slope=2))


def _continued(x: Array, known_x: Array, known_y: Array, slope: float) -> Array:
    """Interpolate, and go on at this slope beyond both ends."""
    return np.interp(x, known_x, known_y) + slope * (x - np.clip(x, known_x[0], known_x[-1]))


def _without_hollows(resistance_n: Array, speeds_m_s: Array) -> Array:
    """Make resistance grow at least as fast as speed, so that each engine setting has one speed."""
    return np.maximum.accumulate(resistance_n / speeds_m_s) * speeds_m_s


def _check_push(push_n: float, speed_m_s: float, power_kw: float) -> None:
    if not LEAST_EFFICIENCY <= push_n * speed_m_s / (1000 * power_kw) <= 1:
        raise InputError(
            f"This propeller cannot turn {power_kw:g} kW into thrust at {speed_m_s / KNOT_M_S:.3g} kn: check the "
            "power, the speed and the propeller's keys under [propulsion] in the vessel file."
        )
