"""Reading the hull and the booklet tables that a vessel file names."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

from drivers.errors import SourceError
from onboard.errors import InputError
from onboard.files import booklet_tables
from onboard.files.capacity_table import capacity_table
from onboard.files.columns import Columns, read_columns
from onboard.files.cross_curve_table import cross_curves
from onboard.files.offsets_table import offsets
from onboard.files.places import beside
from onboard.files.stl import read_stl
from onboard.language import Message, english, joined
from onboard.units import SEA_WATER_T_M3
from onboard.vessel import agreement, kn_agreement
from onboard.vessel.booklet import CrossCurves, HydrostaticTable, LimitCurve
from onboard.vessel.closing import whole_hull
from onboard.vessel.compartments import Space, Tank
from onboard.vessel.hydrostatics import float_upright
from onboard.vessel.mesh import Mesh
from onboard.vessel.model import Form, Vessel
from onboard.vessel.offsets import mesh_from_stations

Part = TypeVar("Part")
Held = TypeVar("Held", Tank, Space)


class FormReader:
    """Reads each file, and gathers what is wrong with all of them."""

    def __init__(self, vessel: Vessel, path: Path) -> None:
        self.vessel, self.path = vessel, path
        self.mistakes: list[str] = []
        self.warnings: list[Message] = []
        self._limits: list[LimitCurve] = []
        self._hull: Mesh | None = None

    def read(self) -> Form:
        hull, booklet = self.vessel.hull, self.vessel.booklet
        mesh = self._part("hull.offsets" if hull.offsets else "hull.mesh", hull.offsets or hull.mesh, self._mesh)
        self._hull = mesh
        table = self._part("booklet.hydrostatics", booklet.hydrostatics, self._hydrostatics)
        upright = table or (self._as_she_floats(mesh) if mesh else None)
        curves = self._part("booklet.cross_curves", booklet.cross_curves, partial(self._cross_curves, table, upright))
        self._part("booklet.limits", booklet.limits, partial(self._read_limits, upright))
        return Form(table, curves, mesh, tuple(self._limits))

    def with_levels(self, key: str, compartments: tuple[Held, ...]) -> tuple[Held, ...]:
        """Return the tanks or spaces, each with the table that it names."""

        def read(compartment: Held) -> Held:
            read_table = partial(self._table, read=partial(capacity_table, compartment=compartment))
            levels = self._part(f"{key} {compartment.name!r}", compartment.table, read_table)
            return compartment.with_levels(levels) if levels else compartment

        return tuple(map(read, compartments))

    def _part(self, key: str, name: str | None, read: Callable[[Path], Part]) -> Part | None:
        if name is None:
            return None
        try:
            return read(beside(self.path, name))
        except (InputError, SourceError) as error:
            self.mistakes.append(f"{key}: {error}")
            return None

    def _table(self, path: Path, read: Callable[[Columns], Part], of_booklet: bool = True) -> Part:
        part, warnings = read_columns(path, of_booklet and self.vessel.booklet.units == "feet", read)
        self.warnings += warnings
        return part

    def _mesh(self, path: Path) -> Mesh | None:
        hull, booklet = self.vessel.hull, self.vessel.booklet
        drawn = mesh_from_stations(self._table(path, offsets, False)).as_drawn if hull.offsets else read_stl(path)
        try:
            mesh, notes = whole_hull(drawn, hull)
            agreement.require_same_size(mesh, hull)
            self.warnings += notes + agreement.mesh_warnings(mesh, self.vessel)
        except InputError as error:
            if booklet.hydrostatics is None or booklet.cross_curves is None:
                raise InputError(f"{path}: {error}") from None
            self.warnings.append(
                joined([f"{path}: {error}.", english("It is not used, since her booklet gives the curve.")])
            )
            return None
        return mesh

    def _as_she_floats(self, mesh: Mesh) -> HydrostaticTable:
        upright = float_upright(mesh, self.vessel.displacement_t / SEA_WATER_T_M3)
        return HydrostaticTable(
            "her hull", *np.array([[upright.draught_m], [self.vessel.displacement_t], [upright.km_m]])
        )

    def _hydrostatics(self, path: Path) -> HydrostaticTable:
        table, limits = self._table(path, booklet_tables.hydrostatics)
        self.warnings += agreement.hydrostatics_warnings(table, self.vessel)
        self._keep(limits, path, table)
        length_m = self.vessel.hull.length_m
        if (
            table.lcb_m is not None
            and not 0.3 < table.interpolated(table.lcb_m, self.vessel.displacement_t) / length_m < 0.7
        ):
            if self.vessel.lightship:
                text = english(
                    "{file_name}: LCB is not from the aft perpendicular, so it gives no trim.", file_name=str(path)
                )
                self.warnings.append(text)
            return replace(table, lcb_m=None)
        return table

    def _cross_curves(
        self, hydrostatics: HydrostaticTable | None, upright: HydrostaticTable | None, path: Path
    ) -> CrossCurves | None:
        table = self._table(path, lambda columns: cross_curves(columns, self.vessel.booklet, hydrostatics))
        table.require(self.vessel.displacement_t)
        if upright is None:
            self.warnings.append(english("Her cross curves cannot be used without KM: add booklet.hydrostatics."))
            return None
        table = replace(table, km_m=np.array([self._km_m(hydrostatics, each) for each in table.displacements_t]))
        table, warnings = kn_agreement.checked(table, upright, self.vessel)
        self.warnings += warnings
        return table

    def _km_m(self, hydrostatics: HydrostaticTable | None, displacement_t: float) -> float:
        """Return KM from the hydrostatics, or else the hull; NaN where they do not reach."""
        with suppress(InputError):
            if hydrostatics:
                return hydrostatics.km_at(displacement_t)
            if self._hull:
                return float_upright(self._hull, displacement_t / SEA_WATER_T_M3).km_m
        return math.nan

    def _read_limits(self, upright: HydrostaticTable | None, path: Path) -> None:
        self._keep(self._table(path, booklet_tables.limits), path, upright)

    def _keep(self, limits: list[LimitCurve], path: Path, upright: HydrostaticTable | None) -> None:
        km_m = upright.km_at(self.vessel.displacement_t) if upright else None
        for curve in limits:
            agreement.require_plausible_limit(curve, str(path), km_m, self.vessel)
        self._limits += limits
