"""Mean added resistance in regular waves from any heading: the SNNM formula (Liu and Papanikolaou; ITTC 2021).

A motion part plus a reflection part, which extends Fujii and Takahashi's. The vessel is taken on an even keel.
Headings are in radians off the bow, from 0 to π; the arrays broadcast together.
"""

import math

import numpy as np
from numpy.typing import NDArray

from onboard.language import Message, english
from onboard.powering.hull_form import WATER_KG_M3, Form, Span, range_notes
from onboard.units import GRAVITY_M_S2, Array

PITCH_GYRADIUS = 0.25  # of the length
LENGTH = Span(english("length"), 75, 400)
SLENDERNESS = Span("L/B", 5, 8)
BEAM_TO_DRAUGHT = Span("B/d", 2, 8)
BLOCK = Span(english("block coefficient"), 0.52, 0.88)
FROUDE = Span(english("Froude number"), 0.09, 0.30)
# The frequency of the peak has a term in Fn that turns back above this; the formula is held here beyond it.
MAX_FROUDE = 0.42


def added_resistance_n_m2(form: Form, speed_m_s: Array, heading_rad: Array, omega: Array) -> Array:
    """Newtons for each square metre of wave amplitude."""
    froude = np.minimum(speed_m_s / form.froude_unit_m_s, MAX_FROUDE)
    parts = _motion(form, froude, heading_rad, omega) + _reflection(form, froude, heading_rad, omega)
    return WATER_KG_M3 * GRAVITY_M_S2 * parts


def notes(form: Form, speed_m_s: float) -> tuple[Message, ...]:
    values = {
        LENGTH: form.length_m,
        SLENDERNESS: form.length_m / form.beam_m,
        BEAM_TO_DRAUGHT: form.beam_m / form.draught_m,
        BLOCK: form.block,
        FROUDE: speed_m_s / form.froude_unit_m_s,
    }
    return range_notes(english("the SNNM formula for speed loss in waves"), values)


def _motion(form: Form, froude: Array, heading: Array, omega: Array) -> Array:
    length, beam, block = form.length_m, form.beam_m, BLOCK.held(form.block)
    proportion = math.log(BEAM_TO_DRAUGHT.held(beam / form.draught_m))
    tuning = (
        2.142 * PITCH_GYRADIUS ** (1 / 3) * (block / 0.65) ** 0.17 * (1 - 0.111 / block * (proportion - math.log(2.75)))
    )
    by_heading = (1.157 * froude - 1.377 * froude**2) * np.abs(np.cos(heading)) + 0.618 * (
        13 + np.cos(2 * heading)
    ) / 14
    w = tuning * omega * math.sqrt(length / (2 * math.pi * GRAVITY_M_S2)) * by_heading
    b1 = np.where(w < 1, 11.0, -8.5)
    d1 = np.where(w < 1, 566 * (length * block / beam) ** -2.66, -4 * 566 * (length / beam) ** -2.66)
    peak = w**b1 * np.exp(b1 / d1 * (1 - w**d1))

    forward = np.cos(np.minimum(heading, math.pi / 2))
    ahead = (0.87 / block) ** ((1 + froude) * forward) * (1 + 2 * forward) / 3 * _speed_factor(froude)
    group_froude = GRAVITY_M_S2 / (2 * omega) / form.froude_unit_m_s
    gain = np.maximum(froude - group_froude, 0)
    overtaking = (0.87 / block) ** np.where(gain >= 0.12, 1 + gain, 1) * _speed_factor(gain)
    astern = np.where(gain > 0, overtaking, 0.87 / block * 0.0072 * (2 * froude / group_froude - 1))
    strength = ahead + (astern - ahead) * np.maximum(2 * heading / math.pi - 1, 0)
    motion: Array = 3859.2 * beam**2 / length * block**1.34 * PITCH_GYRADIUS**2 / proportion * strength * peak
    return motion


def _speed_factor(froude: Array) -> Array:
    return np.where(froude < 0.12, 0.0072 + 0.1676 * froude, froude**1.5 * np.exp(-3.5 * froude))


def _reflection(form: Form, froude: Array, heading: Array, omega: Array) -> Array:
    bow, stern = (math.atan(0.495 * form.beam_m / end_m) for end_m in (form.entrance_m, form.run_m))
    block, cos = BLOCK.held(form.block), np.cos(heading)
    advance = 2 * omega * froude * form.froude_unit_m_s / GRAVITY_M_S2
    shortness = np.maximum(omega**2 / (2 * math.pi * GRAVITY_M_S2) - 1 / (2.5 * form.length_m), 0)

    def side(entrance: float, angle: Array, lit: NDArray[np.bool_]) -> Array:
        return np.where(lit, np.sin(angle) ** 2 + advance * (cos - math.cos(entrance) * np.cos(angle)), 0)

    at_bow = side(bow, bow + heading, heading <= math.pi - bow) + side(bow, bow - heading, heading <= bow)
    at_bow = at_bow * (0.87 / block) ** ((1 + 4 * np.sqrt(froude)) * np.where(heading <= bow, cos, 0))
    at_stern = side(stern, stern - heading, heading >= stern) + side(stern, stern + heading, heading >= math.pi - stern)
    root = np.sqrt(np.abs(cos))
    stern_draught_m = form.draught_m * ((4 + root) / 5 if block <= 0.75 else (2 + root) / 3)
    bow_share, stern_share = (
        1 - np.exp(-4 * math.pi * draught * shortness) for draught in (form.draught_m, stern_draught_m)
    )
    reflection: Array = 2.25 / 4 * form.beam_m * (bow_share * at_bow - stern_share * at_stern)
    return reflection
