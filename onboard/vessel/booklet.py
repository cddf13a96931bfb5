"""The stability booklet's tables. They interpolate, and pass nothing beyond their ends."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from onboard.errors import InputError
from onboard.units import Array

ROUNDING_SHARE = 5e-4  # a displacement this close to the table's end is the same figure, rounded


class OutOfRange(InputError):
    """The vessel cannot float at this displacement, or its tables do not reach it."""


@dataclass(frozen=True, eq=False)
class HydrostaticTable:
    """Rows in order of rising draught."""

    source: str
    draughts_m: Array
    displacements_t: Array
    km_m: Array
    lcb_m: Array | None = None  # forward of the aft perpendicular, as is `lcf_m`
    lcf_m: Array | None = None
    mct_t_m_cm: Array | None = None
    trim_m: float = 0.0  # by the stern, of these rows
    other_trims: tuple["HydrostaticTable", ...] = ()

    def require(self, displacement_t: float) -> None:
        _require(self.source, "displacement", "t", displacement_t, self.displacements_t)

    def km_at(self, displacement_t: float, trim_m: float = 0.0) -> float:
        """Return KM, between the trims that reach this displacement. Beyond them it goes on falling, but not rising."""
        self.require(displacement_t)
        tables = sorted((self, *self.other_trims), key=lambda table: table.trim_m)
        trims_m, km_m = np.transpose(
            [
                (table.trim_m, table._km_between_rows(displacement_t))
                for table in tables
                if within(displacement_t, table.displacements_t)
            ]
        )
        return min(_held_and_extended(trim_m, trims_m, km_m))

    def _km_between_rows(self, displacement_t: float) -> float:
        """KM sags between rows, so a straight line is too high. (KM − d/2)·Δ is constant for a wall-sided hull."""
        straight_m = self.interpolated(self.km_m, displacement_t)
        if not self.displacements_t[0] < displacement_t < self.displacements_t[-1]:
            return straight_m
        moment_tm = self.interpolated((self.km_m - self.draughts_m / 2) * self.displacements_t, displacement_t)
        return min(straight_m, moment_tm / displacement_t + self.interpolated(self.draughts_m, displacement_t) / 2)

    def interpolated(self, column: Array, displacement_t: float) -> float:
        return float(np.interp(displacement_t, self.displacements_t, column))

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
    datum_doubt_m: float = 0.0  # how far below KM's keel they may have been worked from, which overstates GZ
    km_m: Array | None = None  # at each row; NaN where it is not known

    def require(self, displacement_t: float) -> None:
        _require(self.source, "displacement", "t", displacement_t, self.displacements_t)

    def kn_at(self, displacement_t: float, km_m: float | None = None) -> Array:
        """Return KN at each heel.

        KN sags between rows as KM does, so a straight line is too high. With KM at this displacement, what is left
        after KM·sin φ is interpolated too, and the lower result is taken.
        """
        self.require(displacement_t)

        def between_rows(table: Array) -> Array:
            return np.array([np.interp(displacement_t, self.displacements_t, column) for column in table.T])

        straight_m, sines = between_rows(self.kn_m), np.sin(np.radians(self.heels_deg))
        if km_m is None or self.km_m is None:
            return straight_m
        rows_km_m = np.where(np.isnan(self.km_m), self.kn_m[:, 0] / sines[0], self.km_m)
        return np.minimum(straight_m, between_rows(self.kn_m - np.outer(rows_km_m, sines)) + km_m * sines)


@dataclass(frozen=True, eq=False)
class LimitCurve:
    """The least GM or the greatest KG, by rising draught or displacement."""

    by: Literal["draught", "displacement"]
    of: Literal["gm", "kg"]
    loadings: Array
    limits_m: Array

    def covers(self, draught_m: float, displacement_t: float) -> bool:
        return within(draught_m if self.by == "draught" else displacement_t, self.loadings)

    def least_gm_m(self, draught_m: float, displacement_t: float, km_m: float) -> float:
        """Beyond its end the curve goes on only if that is the stricter way, and is otherwise held."""
        loading = draught_m if self.by == "draught" else displacement_t
        limits_m = _held_and_extended(loading, self.loadings, self.limits_m)
        return max(limits_m) if self.of == "gm" else km_m - min(limits_m)


def within(value: float, column: Array) -> bool:
    return bool(column[0] * (1 - ROUNDING_SHARE) <= value <= column[-1] * (1 + ROUNDING_SHARE))


def _held_and_extended(x: float, xs: Array, ys: Array) -> list[float]:
    """Return y at x. Beyond the table that is two values: the last one, and that of the last two rows' line."""
    values = [float(np.interp(x, xs, ys))]
    if len(xs) > 1 and not xs[0] <= x <= xs[-1]:
        end = slice(0, 2) if x < xs[0] else slice(-2, None)
        values.append(float(np.polyval(np.polyfit(xs[end], ys[end], 1), x)))
    return values


def _require(source: str, quantity: str, unit: str, value: float, column: Array) -> None:
    if not within(value, column):
        raise OutOfRange(
            f"{source}: a {quantity} of {value:.6g} {unit} is outside the table, which runs from {column[0]:g} to "
            f"{column[-1]:g} {unit}. Check the {quantity}, or add the booklet's rows that cover it"
        )
