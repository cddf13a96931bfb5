"""The propellers behind the hull, with KT and KQ as quadratics in the advance ratio J (Kong)."""

import math
from dataclasses import dataclass

import numpy as np

from onboard.language import Message, english
from onboard.powering import wageningen
from onboard.powering.hull_form import WATER_KG_M3, Form, clamp, range_notes
from onboard.units import Array
from onboard.vessel.propulsion import Propulsion, Quadratic

SHAFT_EFFICIENCY = 0.97
USUAL_PITCH_RATIO = 0.85
USUAL_DIAMETER_TO_DRAUGHT = 0.68
# Power over ½·ρ·disc area·speed³. A designer fits a smaller propeller rather than load it more lightly than this.
LEAST_POWER_LOADING = 0.8


@dataclass(frozen=True)
class Propeller:
    count: int
    diameter_m: float
    kt: Quadratic
    kq: Quadratic
    wake_fraction: float
    thrust_deduction: float
    notes: tuple[Message, ...]

    def revolutions(self, speed_m_s: Array, torque_nm: float) -> Array:
        """Revolutions a second at which each propeller takes this torque: n²·KQ(J) is a quadratic in n."""
        a, b, c = self.kq
        inflow = self._inflow(speed_m_s)
        constant = c * inflow**2 - torque_nm / (WATER_KG_M3 * self.diameter_m**5)
        return (-b * inflow + np.sqrt(np.maximum((b * inflow) ** 2 - 4 * a * constant, 0))) / (2 * a)

    def push_n(self, speed_m_s: Array, revolutions: Array) -> Array:
        """The thrust of all the propellers, less the thrust deduction."""
        return self._push_scale * self._times_n2(self.kt, speed_m_s, revolutions)

    def brake_kw(self, speed_m_s: Array, push_n: Array) -> Array:
        """The power of all the engines that gives this push."""
        a, b, c = self.kt
        inflow = self._inflow(speed_m_s)
        constant = c * inflow**2 - np.maximum(push_n, 0) / self._push_scale
        revolutions = (-b * inflow + np.sqrt(np.maximum((b * inflow) ** 2 - 4 * a * constant, 0))) / (2 * a)
        return np.maximum(self._absorbed_kw(speed_m_s, revolutions), 0)

    def at_power(self, speed_m_s: float, brake_kw: float) -> tuple[float, float]:
        """Each shaft's torque in N·m, and the push of them all in N, at this speed and power."""
        revolutions = np.geomspace(0.05, 2000, 5000)
        speed = np.full_like(revolutions, speed_m_s)
        # Below the revolutions of zero torque the quadratic means nothing, so read the curve from the top down.
        absorbed_kw = np.minimum.accumulate(self._absorbed_kw(speed, revolutions)[::-1])[::-1]
        found = np.interp([brake_kw], absorbed_kw, revolutions)
        torque_nm = 1000 * brake_kw * SHAFT_EFFICIENCY / (2 * math.pi * found[0] * self.count)
        return float(torque_nm), float(self.push_n(speed[:1], found)[0])

    def _absorbed_kw(self, speed_m_s: Array, revolutions: Array) -> Array:
        torque_nm = WATER_KG_M3 * self.diameter_m**5 * self._times_n2(self.kq, speed_m_s, revolutions)
        return self.count * 2 * math.pi * revolutions * torque_nm / (1000 * SHAFT_EFFICIENCY)

    def _times_n2(self, quadratic: Quadratic, speed_m_s: Array, revolutions: Array) -> Array:
        a, b, c = quadratic
        inflow = self._inflow(speed_m_s)
        return a * revolutions**2 + b * revolutions * inflow + c * inflow**2

    def _inflow(self, speed_m_s: Array) -> Array:
        """J·n."""
        return speed_m_s * (1 - self.wake_fraction) / self.diameter_m

    @property
    def _push_scale(self) -> float:
        return self.count * (1 - self.thrust_deduction) * WATER_KG_M3 * self.diameter_m**4


def fitted_propeller(keys: Propulsion, form: Form, speed_m_s: float, brake_kw: float) -> Propeller:
    """The propeller as far as the vessel file gives it, and a usual one for this speed and power otherwise."""
    # Taylor's rules of thumb, for one screw and for two.
    usual_wake = clamp(0.5 * form.block - 0.05 if keys.propellers == 1 else 0.55 * form.block - 0.2, 0.05, 0.45)
    wake = usual_wake if keys.wake_fraction is None else keys.wake_fraction
    deduction = 0.7 * wake if keys.thrust_deduction is None else keys.thrust_deduction
    disc_m2 = (
        1000 * brake_kw / keys.propellers / (LEAST_POWER_LOADING * 0.5 * WATER_KG_M3 * (speed_m_s * (1 - wake)) ** 3)
    )
    usual_diameter_m = min(USUAL_DIAMETER_TO_DRAUGHT * form.draught_m, math.sqrt(4 * disc_m2 / math.pi), 10.0)
    diameter_m = keys.propeller_diameter_m or usual_diameter_m
    if keys.kt and keys.kq:
        return Propeller(keys.propellers, diameter_m, keys.kt, keys.kq, wake, deduction, ())
    pitch_ratio = keys.pitch_ratio or USUAL_PITCH_RATIO
    notes = range_notes(english("the Wageningen B-series"), {wageningen.PITCH_RATIO: pitch_ratio})
    if keys.propeller_diameter_m is None or keys.pitch_ratio is None:
        notes += (
            english(
                "Propeller taken as {diameter:.2f} m with a pitch ratio of {ratio:g}: "
                "give propulsion.propeller_diameter_m and pitch_ratio.",
                diameter=diameter_m,
                ratio=pitch_ratio,
            ),
        )
    kt, kq = b_series_quadratics(wageningen.PITCH_RATIO.held(pitch_ratio), keys.blade_area_ratio, keys.blades)
    return Propeller(keys.propellers, diameter_m, kt, kq, wake, deduction, notes)


def b_series_quadratics(pitch_ratio: float, area_ratio: float, blades: int) -> tuple[Quadratic, Quadratic]:
    """Fitted from rest to J = P/D, which is just short of zero thrust."""
    advance_ratio = np.linspace(0, pitch_ratio, 21)
    kt, kq = (
        np.polyfit(advance_ratio, curve, 2).tolist()
        for curve in wageningen.open_water(advance_ratio, pitch_ratio, area_ratio, blades)
    )
    return (kt[2], kt[1], kt[0]), (kq[2], kq[1], kq[0])
