"""Inferring the unit of a bare `roll` or `ax` column from its values, or refusing to."""

import math

from drivers.errors import SourceError
from drivers.formats.columns.layout import Layout, cure
from drivers.formats.sample import ACCEL, GRAVITY_M_S2, Sample
from drivers.health.tally import Tally
from drivers.text.message import Message, english

MAX_HELD_ROWS = 20_000
_ONE_G = {"g": 1.0, "m/s²": GRAVITY_M_S2, "mg": 1000.0}
_ROWS_OF_GRAVITY = 20  # in a row: an acceleration without gravity passes through that size too


class UnitDoubt:
    """Holds rows back until one shows the unit."""

    def __init__(self, layout: Layout, tally: Tally) -> None:
        self._tally = tally
        self._signals = tuple(layout.unitless)
        self._first, self._header = min(layout.unitless.items(), key=lambda each: each[0] != "roll_deg")
        self._held: list[Sample] = []
        self._scale: float | None = None
        self._question = f"the unit of {self._header.text!r} is not given. Give {cure(self._first, self._header)}"

    def settle(self, sample: Sample) -> list[Sample]:
        self._held.append(sample)
        if self._scale is None:
            self._scale = self._shown_by(sample)
        if self._scale is not None:
            return self._release(self._scale)
        if len(self._held) == 1:
            text = english(
                "Nothing is read yet, since the unit of {name} is not given. Give {cure_name}.",
                name=self._header.text,
                cure_name=cure(self._first, self._header),
            )
            self._tally.note("unit", text)
        return self.finish() if len(self._held) >= MAX_HELD_ROWS else []

    def finish(self) -> list[Sample]:
        name = self._header.text
        if self._scale is None and self._header.name in ("phi", "φ"):
            text = english("{name} has no unit, and is read as radians, as is usual. --column changes that.", name=name)
            self._scale = self._assume(math.degrees(1), text)
        if self._scale is None and self._first in ACCEL:
            self._scale = self._by_gravity(self._held)
        if self._scale is None and self._held:
            self._held.clear()
            raise SourceError(self._question)
        return self._release(self._scale or 1.0)

    def _shown_by(self, sample: Sample) -> float | None:
        if self._first in ACCEL:
            return self._by_gravity(self._held[-_ROWS_OF_GRAVITY:]) if len(self._held) >= _ROWS_OF_GRAVITY else None
        if not any(map(_cannot_be_radians, self._sizes(sample))):
            return None
        text = english(
            "{name} has no unit, and is read as degrees, since it is too large for radians. --column changes that.",
            name=self._header.text,
        )
        return self._assume(1.0, text)

    def _sizes(self, sample: Sample) -> list[float]:
        return [abs(sample.signals[signal]) for signal in self._signals if signal in sample.signals]

    def _by_gravity(self, samples: list[Sample]) -> float | None:
        sizes = [math.hypot(*each) for each in map(self._sizes, samples) if each]
        for unit, one_g in _ONE_G.items():
            if sizes and all(0.7 < size / one_g < 1.3 for size in sizes) and max(sizes) < 1.5 * min(sizes):
                text = english(
                    "{name} has no unit, and is read as {unit_name}, by the size of gravity. --column changes that.",
                    name=self._header.text,
                    unit_name=unit,
                )
                return self._assume(GRAVITY_M_S2 / one_g, text)
        return None

    def _assume(self, scale: float, note: Message) -> float:
        self._tally.note("unit", note)
        return scale

    def _release(self, scale: float) -> list[Sample]:
        released, self._held = self._held, []
        for sample in released:
            for signal in self._signals:
                if signal in sample.signals:
                    sample.signals[signal] *= scale
        return released


def _cannot_be_radians(size: float) -> bool:
    """In radians, a ship stays near 0, or near 2π if angles wrap, or near π if the sensor is upside down."""
    return 1.6 < size < 2.6 or 3.7 < size < 5.5 or 6.3 < size <= 360
