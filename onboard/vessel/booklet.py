"""The stability booklet's tables. They interpolate, and refuse to extrapolate."""

from dataclasses import dataclass

import numpy as np

from onboard.errors import InputError
from onboard.units import Array

ROUNDING_SHARE = 5e-4  # a displacement this close to the table's end is the same figure, rounded


@dataclass(frozen=True, eq=False)
class HydrostaticTable:
    """Rows in order of rising draught."""

    source: str
    draughts_m: Array
    displacements_t: Array
    km_m: Array

    def require(self, displacement_t: float) -> None:
        _require(self.source, "displacement", "t", displacement_t, self.displacements_t)

    def km_at(self, displacement_t: float) -> float:
        self.require(displacement_t)
        return float(np.interp(displacement_t, self.displacements_t, self.km_m))

    def draught_at(self, displacement_t: float) -> float:
        self.require(displacement_t)
        return float(np.interp(displacement_t, self.displacements_t, self.draughts_m))

    def displacement_at(self, draught_m: float) -> float:
        _require(self.source, "draught", "m", draught_m, self.draughts_m)
        return float(np.interp(draught_m, self.draughts_m, self.displacements_t))


@dataclass(frozen=True, eq=False)
class CrossCurves:
    """KN with a row for each displacement and a column for each heel above zero, both rising."""

    source: str
    displacements_t: Array
    heels_deg: Array
    kn_m: Array

    def require(self, displacement_t: float) -> None:
        _require(self.source, "displacement", "t", displacement_t, self.displacements_t)

    def kn_at(self, displacement_t: float) -> Array:
        self.require(displacement_t)
        return np.array([np.interp(displacement_t, self.displacements_t, column) for column in self.kn_m.T])


def _require(source: str, quantity: str, unit: str, value: float, column: Array) -> None:
    if not column[0] * (1 - ROUNDING_SHARE) <= value <= column[-1] * (1 + ROUNDING_SHARE):
        raise InputError(
            f"{source}: a {quantity} of {value:.6g} {unit} is outside the table, which runs from {column[0]:g} to "
            f"{column[-1]:g} {unit}. Check the {quantity}, or add the booklet's rows that cover it"
        )
