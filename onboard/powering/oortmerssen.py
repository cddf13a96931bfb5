"""Calm-water resistance of trawlers, tugs and other small ships: van Oortmerssen (1971)."""

import numpy as np

from onboard.language import Message, english
from onboard.powering.holtrop import friction_coefficient, half_entrance_deg
from onboard.powering.hull_form import WATER_KG_M3, Form, Span, range_notes
from onboard.units import GRAVITY_M_S2, Array

LENGTH = Span(english("length"), 8, 80)
FROUDE = Span(english("Froude number"), 0, 0.5)
SLENDERNESS = Span("L/B", 3, 6.2)
BEAM_TO_DRAUGHT = Span("B/d", 1.9, 4)
PRISMATIC = Span(english("prismatic coefficient"), 0.5, 0.725)
MIDSHIP = Span(english("midship coefficient"), 0.73, 0.97)
ENTRANCE = Span(english("half angle of entrance"), 10, 46)
TRIAL_ALLOWANCE = 0.00051

# Columns are c1 to c4, in thousandths, with Helmore's (2008) correction of one sign.
_REGRESSION = np.array(
    [
        (79.32134, 6714.88397, -908.44371, 3012.14549),  # 1
        (-0.09287, 19.83000, 2.52704, 2.71437),  # lcb, then its square
        (-0.00209, 2.66997, -0.35794, 0.25521),
        (-246.45896, -19662.02400, 755.18660, -9198.80840),  # Cp
        (187.13664, 14099.90400, -48.93952, 6886.60416),
        (-1.42893, 137.33613, 9.86873, -159.92694),  # L/B
        (0.11898, -13.36938, -0.77652, 16.23621),
        (0.15727, -4.49852, 3.79020, -0.82014),  # entrance angle times L/B
        (-0.00064, 0.02100, -0.01879, 0.00225),
        (-2.52862, 216.44923, -9.24399, 236.37970),  # B/d
        (0.50619, -35.07602, 1.28571, -44.17820),
        (1.62851, -128.72535, 250.64910, 207.25580),  # Cm
    ]
)


def resistance_n(form: Form, speed_m_s: Array) -> Array:
    volume = form.volume_m3
    wetted_m2: float = 3.223 * volume ** (2 / 3) + 0.5402 * form.length_m * volume ** (1 / 3)
    friction = friction_coefficient(form.length_m, speed_m_s) + TRIAL_ALLOWANCE
    residuary = residuary_per_weight(form, half_entrance_deg(form), speed_m_s / form.froude_unit_m_s)
    return WATER_KG_M3 * (0.5 * speed_m_s**2 * wetted_m2 * friction + GRAVITY_M_S2 * volume * residuary)


def notes(form: Form, speed_m_s: float) -> tuple[Message, ...]:
    values = {
        LENGTH: form.length_m,
        FROUDE: speed_m_s / form.froude_unit_m_s,
        SLENDERNESS: form.length_m / form.beam_m,
        BEAM_TO_DRAUGHT: form.beam_m / form.draught_m,
        PRISMATIC: form.prismatic,
    }
    return range_notes(english("van Oortmerssen's calm-water resistance"), values)


def residuary_per_weight(form: Form, entrance_deg: float, froude: Array) -> Array:
    """Each proportion is held within its range, because the quadratics run wild beyond it."""
    slenderness, prismatic = SLENDERNESS.held(form.length_m / form.beam_m), PRISMATIC.held(form.prismatic)
    squared = (
        form.lcb_percent,
        prismatic,
        slenderness,
        ENTRANCE.held(entrance_deg) * slenderness,
        BEAM_TO_DRAUGHT.held(form.beam_m / form.draught_m),
    )
    terms = [1.0, *(value**power for value in squared for power in (1, 2)), MIDSHIP.held(form.midship)]
    c1, c2, c3, c4 = np.array(terms) @ _REGRESSION / 1000
    x = froude**-2.0
    decay = 0.14347 * prismatic**-2.1976 * x
    residuary: Array = c1 * np.exp(-decay / 9) + np.exp(-decay) * (c2 + c3 * np.sin(x) + c4 * np.cos(x))
    return np.maximum(residuary, 0)
