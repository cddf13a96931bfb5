"""The hull as the resistance and motion formulas see it, estimated from the main dimensions."""

import math
from dataclasses import dataclass

from onboard.language import Message, english, joined
from onboard.units import GRAVITY_M_S2, SEA_WATER_T_M3
from onboard.vessel.model import Vessel

WATER_KG_M3 = 1000 * SEA_WATER_T_M3


@dataclass(frozen=True)
class Form:
    length_m: float
    beam_m: float
    draught_m: float
    block: float
    midship: float
    waterplane: float
    lcb_percent: float  # of the length, forward of amidships
    entrance_m: float  # along the waterline, from each end to the full beam
    run_m: float

    @property
    def volume_m3(self) -> float:
        return self.block * self.length_m * self.beam_m * self.draught_m

    @property
    def prismatic(self) -> float:
        return self.block / self.midship

    @property
    def froude_unit_m_s(self) -> float:
        """The speed at a Froude number of one."""
        return math.sqrt(GRAVITY_M_S2 * self.length_m)


@dataclass(frozen=True)
class Span:
    """The range of one quantity that a formula was fitted over."""

    name: str
    low: float
    high: float

    def held(self, value: float) -> float:
        return clamp(value, self.low, self.high)


def hull_form(vessel: Vessel) -> Form:
    """Usual coefficients for the block coefficient, since a vessel file gives no others."""
    hull, block = vessel.hull, clamp(vessel.block_coefficient, 0.3, 0.95)
    return Form(
        hull.length_m,
        hull.beam_m,
        hull.draught_m,
        block,
        # A fine hull is fine amidships: few have a prismatic coefficient under 0.58.
        midship=min(1 / (1 + (1 - block) ** 3.5), block / 0.58),
        waterplane=(1 + 2 * block) / 3,
        lcb_percent=clamp(19.4 * block - 13.5, -2.0, 2.5),
        # Kim, Esmailian and Steen (2022), for general cargo ships; neither end can pass amidships.
        entrance_m=hull.length_m * clamp(1.049 - 1.061 * block, 0.15, 0.5),
        run_m=hull.length_m * clamp(0.6952 - 0.6722 * block, 0.15, 0.5),
    )


class RangeNote(Message):
    """A note that a formula is used outside its range, which the master need not read."""


def range_notes(formula: Message, values: dict[Span, float]) -> tuple[Message, ...]:
    """A sentence naming each value that is outside the formula's range, or none."""
    outside = [
        english(
            "{quantity} {value:.3g} (range {low:g} to {high:g})",
            quantity=span.name,
            value=value,
            low=span.low,
            high=span.high,
        )
        for span, value in values.items()
        if span.held(value) != value
    ]
    note = english(
        "Outside the range of {formula}, so only a rough guide: {values}.",
        formula=formula,
        values=joined(outside, ", "),
    )
    return (RangeNote(note.template, note.values),) if outside else ()


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
