"""The vessel file's `[lightship]`, `[[tank]]` and `[[space]]` tables, and what a compartment holds at each level.

Heights are above the keel, `lcg_m` is forward of the aft perpendicular, and `tcg_m` is to starboard.
"""

import math
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import Field, PrivateAttr, model_validator

from onboard.units import Array
from onboard.vessel.section import Name, Section

PRESSED_UP_SHARE = 0.98  # 2008 IS Code, B 3.1.2


@dataclass(frozen=True, eq=False)
class CapacityTable:
    """Columns by rising volume; the last row is full. A column that is not known is None."""

    volumes_m3: Array
    soundings_m: Array | None = None
    vcg_m: Array | None = None
    lcg_m: Array | None = None
    tcg_m: Array | None = None
    inertias_m4: Array | None = None


class Placed(Section):
    lcg_m: float | None = Field(None, ge=-100, le=600)
    tcg_m: float = Field(0.0, ge=-100, le=100)


class Lightship(Placed):
    mass_t: float = Field(gt=0, le=1e6)
    vcg_m: float = Field(gt=0, le=150)


class Weight(Placed):
    """One `[[condition.weight]]` table."""

    name: Name
    mass_t: float = Field(ge=0, le=1e6)
    vcg_m: float = Field(ge=-10, le=150)


class Box(Section):
    length_m: float = Field(gt=0, le=500)
    width_m: float = Field(gt=0, le=100)
    height_m: float = Field(gt=0, le=100)
    bottom_m: float = Field(ge=-10, le=150)

    def capacity_table(self) -> CapacityTable:
        levels_m = np.array([0.0, self.height_m])
        return CapacityTable(
            volumes_m3=self.length_m * self.width_m * levels_m,
            soundings_m=levels_m,
            vcg_m=self.bottom_m + levels_m / 2,
            inertias_m4=np.full(2, self.length_m * self.width_m**3 / 12),
        )


class Compartment(Placed):
    """A box, a table, or a centre that does not move with the level."""

    name: Name
    density_t_m3: float | None = Field(None, ge=0.01, le=12)
    box: Box | None = None
    table: str | None = None
    capacity_m3: float | None = Field(None, gt=0, le=1e6)
    vcg_m: float | None = Field(None, ge=-10, le=150)
    vcg_error_m: float | None = Field(None, ge=0, le=20)

    _levels: CapacityTable | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _has_one_shape(self) -> Self:
        if self.box and self.table:
            raise ValueError(f"box: {self.name!r} has both a box and a table. Keep one")
        if self.capacity_m3 and (self.box or self.table):
            raise ValueError(f"capacity_m3: {self.name!r} has its capacity from its box or table. Keep one")
        if self.box and self.vcg_m is not None:
            raise ValueError(f"vcg_m: {self.name!r} has its height from its box. Keep one")
        if not (self.box or self.table) and self.vcg_m is None:
            raise ValueError(f"vcg_m: missing for {self.name!r}. Give its centre above the keel, or a box or a table")
        if (self.box or self.table or self.capacity_m3) and self.density_t_m3 is None:
            raise ValueError(
                f"density_t_m3: missing for {self.name!r}. Diesel is 0.85, fresh water 1.0, sea water 1.025, "
                "and iced fish in bulk 0.79"
            )
        if self.box:
            self._levels = self.box.capacity_table()
        elif self.capacity_m3:
            self._levels = CapacityTable(np.array([self.capacity_m3]))
        return self

    @property
    def levels(self) -> CapacityTable | None:
        return self._levels

    @property
    def full_t(self) -> float | None:
        """The most that it holds; None if no limit is known."""
        levels = self._levels
        return float(levels.volumes_m3[-1]) * self.density_t_m3 if levels and self.density_t_m3 else None

    def with_levels(self, levels: CapacityTable) -> Self:
        compartment = self.model_copy()
        compartment._levels = levels
        return compartment

    def centre_m(self, mass_t: float) -> tuple[float, float, float]:
        """Return VCG, LCG and TCG of this much content. LCG is NaN if it is not known."""
        given = (self.vcg_m, self.lcg_m, self.tcg_m)
        vcg_m, lcg_m, tcg_m = (math.nan if each is None else each for each in given)
        if (levels := self._levels) is None or self.density_t_m3 is None:
            return vcg_m, lcg_m, tcg_m
        volume_m3 = mass_t / self.density_t_m3

        def at(column: Array | None, otherwise: float) -> float:
            return otherwise if column is None else float(np.interp(volume_m3, levels.volumes_m3, column))

        return at(levels.vcg_m, vcg_m), at(levels.lcg_m, lcg_m), at(levels.tcg_m, tcg_m)

    def free_surface_tm(self, mass_t: float) -> float:
        return 0.0


class Tank(Compartment):
    inertia_m4: float | None = Field(None, ge=0, le=1e8)
    free_surface_t_m: float | None = Field(None, ge=0, le=1e8)
    free_surface: Literal["actual", "maximum"] = "actual"
    sensor: str | None = None

    @model_validator(mode="after")
    def _has_a_free_surface(self) -> Self:
        if not (self.box or self.table or self.capacity_m3):
            raise ValueError(f"capacity_m3: missing for {self.name!r}. Give that, or a box or a table")
        if self.capacity_m3 and self.inertia_m4 is None and self.free_surface_t_m is None:
            raise ValueError(
                f"inertia_m4: missing for {self.name!r}. Give that or free_surface_t_m, from the capacity plan. "
                "For a box it is length × width³ / 12"
            )
        return self

    def free_surface_tm(self, mass_t: float) -> float:
        """Return ρ·i. Where the file gives it in more than one way, the greatest counts."""
        levels, density = self._levels, self.density_t_m3 or 0.0
        if levels is None or mass_t <= 0:
            return 0.0
        volume_m3 = mass_t / density
        if self.free_surface == "actual" and volume_m3 >= (PRESSED_UP_SHARE - 1e-9) * levels.volumes_m3[-1]:
            return 0.0
        inertia_m4 = 0.0
        if (column := levels.inertias_m4) is not None:
            is_actual = self.free_surface == "actual"
            inertia_m4 = float(np.interp(volume_m3, levels.volumes_m3, column) if is_actual else column.max())
        return max(density * inertia_m4, density * (self.inertia_m4 or 0), self.free_surface_t_m or 0)


class Space(Compartment):
    """A hold, pound, deck or saloon. Its contents have no free surface."""

    each_kg: float | None = Field(None, gt=0, le=1e6)
    capacity_t: float | None = Field(None, gt=0, le=1e6)

    @property
    def full_t(self) -> float | None:
        return min(filter(None, (super().full_t, self.capacity_t)), default=None)
