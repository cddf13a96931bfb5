"""Booklet tables and offsets, from spreadsheets."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from drivers.text import Header, Table, read_table, split_header
from onboard.errors import InputError
from onboard.units import Array
from onboard.vessel.booklet import CrossCurves, HydrostaticTable
from onboard.vessel.offsets import Station

METRES = {"": 1.0, "m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
TONNES = {"": 1.0, "t": 1.0, "ton": 1.0, "tons": 1.0, "te": 1.0, "kg": 0.001}
QUALIFIERS = ("mean", "mld", "moulded", "molded", "sw", "total", "transverse", "trans")
DRAUGHT = ("draught", "draft", "흘수")
DISPLACEMENT = ("displacement", "displ", "disp", "δ", "배수량")
MAX_OFFSETS = 30_000
MAX_HEELS = 400
_HEEL = re.compile(r"(?:kn|heel|angle|φ|θ)?(?:_|at)*(\d{1,3}(?:[._]\d+)?)_?(?:deg[a-z]*|도)?(?:_kn)?")


def read_hydrostatics(path: Path) -> HydrostaticTable:
    table = _booklet_table(path)
    draughts_m = _column(table, DRAUGHT, METRES)
    displacements_t = _column(table, DISPLACEMENT, TONNES)
    km_m = _column(table, ("km", "kmt", "km_t", "tkm"), METRES)
    order = _rising_order(table, draughts_m, "draught")
    _refuse_first(table, (km_m <= 0) & (displacements_t > 0), "KM must be above zero")
    falls = np.zeros(len(order), dtype=bool)
    falls[order[1:]] = np.diff(displacements_t[order]) <= 0
    _refuse_first(table, falls, "the displacement must rise with the draught. Check this row and the one before")
    return HydrostaticTable(str(path), draughts_m[order], displacements_t[order], km_m[order])


def read_cross_curves(path: Path) -> CrossCurves:
    table = _booklet_table(path)
    corner = next((index for index, cell in enumerate(table.rows[0].cells) if cell), 0)
    if table.column(*DISPLACEMENT) is None and not table.headers[corner].text:  # its heading is merged with one above
        headers = (*table.headers[:corner], split_header("displacement_t"), *table.headers[corner + 1 :])
        table = replace(table, headers=headers)
    displacements_t = _column(table, DISPLACEMENT, TONNES)
    heels = _heel_columns(table)
    kn_m = np.column_stack([_kn_column(table, heels[heel]) for heel in sorted(heels)])
    order = _rising_order(table, displacements_t, "displacement")
    return CrossCurves(str(path), displacements_t[order], np.array(sorted(heels)), kn_m[order])


def read_offsets(path: Path) -> list[Station]:
    """Stations from aft forward. Rows may come in any order, except that points at one height keep theirs."""
    table = read_table(path)
    if len(table.rows) > MAX_OFFSETS:
        raise InputError(f"{path}: more than the limit of {MAX_OFFSETS} offsets. Give fewer, or a mesh")
    x_m, z_m = _column(table, ("x",), METRES), _column(table, ("z",), METRES)
    half_beam_m = _column(table, ("half_beam", "half_breadth", "halfbeam", "y"), METRES)
    _refuse_first(table, half_beam_m < -1e-6, "a half beam cannot be negative. Give one side only")
    stations = []
    for x in np.unique(x_m):
        rows = np.flatnonzero(x_m == x)
        rows = rows[::-1] if z_m[rows[0]] > z_m[rows[-1]] else rows
        rows = rows[np.argsort(z_m[rows], kind="stable")]
        if len(rows) == 1 and half_beam_m[rows[0]] > 0:
            _refuse_first(table, x_m == x, f"the station at x = {x:g} has one point. Give it from keel to deck")
        stations.append(Station(float(x), z_m[rows], np.maximum(half_beam_m[rows], 0)))
    if len(stations) < 2:
        raise InputError(f"{path}: there is only one station. Give two or more values of x_m")
    return stations


def _booklet_table(path: Path) -> Table:
    table = read_table(path)
    return replace(table, headers=tuple(map(_plain_header, table.headers)))


def _plain_header(header: Header) -> Header:
    """Reads `Displacement SW (t)`, `KN (10°)`, and `Displacement (t) / Heel` in the corner of cross curves."""
    text = re.sub(r"(?i)\s*[/\\]\s*(heel|angle).*", "", header.text[:200])
    plain = split_header(re.sub(r"(?i)^kn\s*[(\[](\d[^)\]]*)[)\]]", r"\1", text))
    name = "_".join(word for word in plain.name.split("_") if word not in QUALIFIERS)
    unit = header.unit if plain.name == header.name else plain.unit  # it may have come from a row of units
    return Header(header.text, name, unit)


def _column(table: Table, names: Sequence[str], units: dict[str, float]) -> Array:
    index = table.column(*names)
    if index is None:
        found = ", ".join(repr(header.text) for header in table.headers[:12])
        wanted = f"{names[0]}_{list(units)[1]}"
        raise InputError(f"{table.path}, line {table.header_line}: no column {wanted} among {found}. Head one so")
    return _scaled(table, index, table.headers[index].unit, units)


def _kn_column(table: Table, index: int) -> Array:
    unit = table.headers[index].unit
    return _scaled(table, index, "" if unit == "deg" else unit, METRES)


def _scaled(table: Table, index: int, unit: str, units: dict[str, float]) -> Array:
    if unit not in units:
        raise InputError(
            f"{table.path}, line {table.header_line}: the unit of {table.headers[index].text!r} is not known. "
            f"Give that column in {list(units)[1]}"
        )
    numbers: Array = np.array(table.numbers(index)) * units[unit]
    _refuse_first(table, np.abs(numbers) > 1e7, f"the number under {table.headers[index].text!r} is too large")
    return numbers


def _heel_columns(table: Table) -> dict[float, int]:
    """The column of each heel above zero. Columns of other things, such as draught, are left alone."""
    place, heels = f"{table.path}, line {table.header_line}", dict[float, int]()
    for index, header in enumerate(table.headers):
        if found := _HEEL.fullmatch(header.name):
            heel_deg = float(found[1].replace("_", "."))
            if heel_deg in heels or heel_deg > 180:
                raise InputError(f"{place}: the heel {header.text!r} is repeated or over 180°. Check the headings")
            heels[heel_deg] = index
        elif re.search(r"\d", header.name) and not header.name.startswith("volume"):
            raise InputError(f"{place}: {header.text!r} is not a heel. Head each column of KN with degrees, as 10")
    heels.pop(0.0, None)
    if not 2 <= len(heels) <= MAX_HEELS or max(heels) < 10:
        raise InputError(f"{place}: give 2 to {MAX_HEELS} columns of KN, each headed by its heel in degrees, as 10")
    return heels


def _rising_order(table: Table, values: Array, name: str) -> np.ndarray:
    order = np.argsort(values, kind="stable")
    repeated = np.zeros(len(order), dtype=bool)
    repeated[order[1:]] = np.diff(values[order]) == 0
    _refuse_first(table, repeated, f"this {name} is given twice. Keep one row, and one trim")
    _refuse_first(table, values < 0, f"a {name} cannot be negative")
    return order


def _refuse_first(table: Table, wrong: np.ndarray, why: str) -> None:
    if wrong.any():
        raise InputError(f"{table.path}, line {table.rows[int(np.argmax(wrong))].line}: {why}")
