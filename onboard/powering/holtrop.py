"""Calm-water resistance of ships: Holtrop and Mennen (1982), with Holtrop's 1984 form factor and wave terms.

The bare hull only: a vessel file knows no bulb, transom or appendages, and scaling to the service point covers them.
"""

import math

import numpy as np

from onboard.language import Message, english
from onboard.powering.hull_form import WATER_KG_M3, Form, Span, range_notes
from onboard.units import GRAVITY_M_S2, Array

VISCOSITY_M2_S = 1.1883e-6  # sea water at 15 °C
PRISMATIC = Span(english("prismatic coefficient"), 0.55, 0.85)
SLENDERNESS = Span("L/B", 3.9, 15)
BEAM_TO_DRAUGHT = Span("B/d", 2.1, 4)


def resistance_n(form: Form, speed_m_s: Array) -> Array:
    length = form.length_m
    correlation = 0.006 * (length + 100) ** -0.16 - 0.00205
    correlation += 0.003 * math.sqrt(length / 7.5) * form.block**4 * max(0.04 - form.draught_m / length, 0)
    viscous = friction_coefficient(length, speed_m_s) * form_factor(form) + correlation
    viscous_n: Array = 0.5 * WATER_KG_M3 * speed_m_s**2 * wetted_area_m2(form) * viscous
    return viscous_n + wave_making_n(form, speed_m_s)


def notes(form: Form) -> tuple[Message, ...]:
    values = {
        PRISMATIC: form.prismatic,
        SLENDERNESS: form.length_m / form.beam_m,
        BEAM_TO_DRAUGHT: form.beam_m / form.draught_m,
    }
    return range_notes(english("Holtrop and Mennen's calm-water resistance"), values)


def friction_coefficient(length_m: float, speed_m_s: Array) -> Array:
    """The ITTC 1957 line."""
    coefficient: Array = 0.075 / (np.log10(speed_m_s * length_m / VISCOSITY_M2_S) - 2) ** 2
    return coefficient


def wetted_area_m2(form: Form) -> float:
    fullness = 0.453 + 0.4425 * form.block - 0.2862 * form.midship + 0.3696 * form.waterplane
    fullness -= 0.003467 * form.beam_m / form.draught_m
    return form.length_m * (2 * form.draught_m + form.beam_m) * math.sqrt(form.midship) * fullness


def form_factor(form: Form) -> float:
    """1 + k1, for a normal stern."""
    length = form.length_m
    return 0.93 + 0.487118 * math.prod(
        (
            (form.beam_m / length) ** 1.06806,
            (form.draught_m / length) ** 0.46106,
            (length / _run_m(form)) ** 0.121563,
            (length**3 / form.volume_m3) ** 0.36486,
            (1 - PRISMATIC.held(form.prismatic)) ** -0.604247,
        )
    )


def half_entrance_deg(form: Form) -> float:
    fineness = math.prod(
        (
            (form.length_m / form.beam_m) ** 0.80856,
            (1 - form.waterplane) ** 0.30484,
            (1 - PRISMATIC.held(form.prismatic) - 0.0225 * form.lcb_percent) ** 0.6367,
            (_run_m(form) / form.beam_m) ** 0.34574,
            (100 * form.volume_m3 / form.length_m**3) ** 0.16302,
        )
    )
    return 1 + 89 * math.exp(-fineness)


def wave_making_n(form: Form, speed_m_s: Array) -> Array:
    """One formula up to a Froude number of 0.40, another from 0.55, and a straight line between."""
    froude = speed_m_s / form.froude_unit_m_s
    slow = _wave_making_n(form, np.minimum(froude, 0.40), *_slow_terms(form))
    fast = _wave_making_n(form, np.maximum(froude, 0.55), *_fast_terms(form))
    return slow + (fast - slow) * np.clip((froude - 0.40) / 0.15, 0, 1)


def _wave_making_n(form: Form, froude: Array, c1: float, m1: float) -> Array:
    slenderness = form.length_m / form.volume_m3 ** (1 / 3)
    c15 = min(-1.69385 + max(slenderness - 8, 0) / 2.36, 0)
    wave_length = 1.446 * PRISMATIC.held(form.prismatic) - 0.03 * min(form.length_m / form.beam_m, 12)
    humps = 0.4 * c15 * np.exp(-0.034 * froude**-3.29) * np.cos(wave_length / froude**2)
    return c1 * form.volume_m3 * WATER_KG_M3 * GRAVITY_M_S2 * np.exp(m1 * froude**-0.9 + humps)


def _slow_terms(form: Form) -> tuple[float, float]:
    length, breadth, cp = form.length_m, form.beam_m / form.length_m, PRISMATIC.held(form.prismatic)
    c7 = 0.229577 * breadth**0.33333 if breadth < 0.11 else breadth if breadth < 0.25 else 0.5 - 0.0625 / breadth
    c1 = 2223105 * c7**3.78613 * (form.draught_m / form.beam_m) ** 1.07961 * (90 - half_entrance_deg(form)) ** -1.37565
    c16 = 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3 if cp < 0.8 else 1.73014 - 0.7067 * cp
    m1 = 0.0140407 * min(length / form.draught_m, 60) - 1.75254 * form.volume_m3 ** (1 / 3) / length
    return c1, m1 - 4.79323 * breadth - c16


def _fast_terms(form: Form) -> tuple[float, float]:
    slenderness = SLENDERNESS.held(form.length_m / form.beam_m)
    c17 = 6919.3 * form.midship**-1.3346 * (form.volume_m3 / form.length_m**3) ** 2.00977 * (slenderness - 2) ** 1.40692
    return c17, -7.2035 * slenderness**-0.326869 * (form.draught_m / form.beam_m) ** 0.605375


def _run_m(form: Form) -> float:
    cp = PRISMATIC.held(form.prismatic)
    return form.length_m * (1 - cp + 0.06 * cp * form.lcb_percent / (4 * cp - 1))
