"""Offsets from a spreadsheet: a list of points, or a grid of stations and waterlines."""

import re
from dataclasses import replace

import numpy as np

from drivers.text.numbers import feet
from onboard.files.columns import Column, Columns
from onboard.files.quantities import FOOT_M
from onboard.language import english
from onboard.vessel.offsets import Station

MAX_OFFSETS = 30_000
_X = ("x", "position", "distance", "x_position", "station_x", "x_from_ap", "from_ap")
_HALF_BEAM = ("half_beam", "half_breadth", "halfbeam", "y")
_DECK_HEIGHT = ("deck_height", "deck_z", "z_deck", "sheer_height", "height_of_deck")
_DECK_HALF_BEAM = ("deck", "deck_half_beam", "deck_half_breadth", "deck_y", "sheer")
_WATERLINE = re.compile(r"(?:w\.?l\.?|waterline|z)?[\s_=]*(?P<height>-?\d.*?)[\s_]*(?:w\.?l\.?|waterline)?")


def offsets(columns: Columns) -> list[Station]:
    """Stations from aft forward."""
    waterlines = _waterlines(columns)
    is_grid = len(waterlines) > 1 and columns.find(*_HALF_BEAM) is None
    if len(columns.table.rows) * (len(waterlines) if is_grid else 1) > MAX_OFFSETS:
        raise columns.refusal(f"more than the limit of {MAX_OFFSETS} offsets. Give fewer, or a mesh")
    stations = _from_grid(columns, waterlines) if is_grid else _from_points(columns)
    if len(stations) < 2:
        raise columns.refusal("there is only one station. Give two or more values of x_m")
    return stations


def _from_points(columns: Columns) -> list[Station]:
    """Rows may come in any order, except that points at one height keep theirs."""
    x_m, z_m, half_beam_m = (columns.metres(columns.need(names, "m")) for names in (_X, ("z",), _HALF_BEAM))
    columns.refuse_first(half_beam_m < -1e-6, "a half beam cannot be negative. Give one side only")
    stations = []
    for x in np.unique(x_m):
        rows = np.flatnonzero(x_m == x)
        rows = rows[::-1] if z_m[rows[0]] > z_m[rows[-1]] else rows
        rows = rows[np.argsort(z_m[rows], kind="stable")]
        if len(rows) == 1 and half_beam_m[rows[0]] > 0:
            columns.refuse_first(x_m == x, f"the station at x = {x:g} has one point. Give it from keel to deck")
        stations.append(Station(float(x), z_m[rows], np.maximum(half_beam_m[rows], 0)))
    return stations


def _waterlines(columns: Columns) -> list[tuple[float, Column]]:
    """Each with its height in metres, from the keel up. A heading with no unit has that of x."""
    found, x = [], columns.find(*_X)
    for column in columns.all:
        if heading := _WATERLINE.fullmatch(column.text):
            column = replace(column, unit=column.unit or (x.unit if x else ""))
            if (height_ft := feet(heading["height"])) is not None:
                found.append((height_ft * FOOT_M, column))
            elif re.fullmatch(r"-?\d{1,6}([.,_]\d+)?", heading["height"]):
                found.append((float(re.sub("[,_]", ".", heading["height"])) * columns.metres_in(column), column))
    return sorted(found, key=lambda each: each[0])


def _from_grid(columns: Columns, waterlines: list[tuple[float, Column]]) -> list[Station]:
    """An empty cell is below the keel or above the deck. Two more columns may give the deck's height and half beam."""
    if (x := columns.find(*_X)) is None:
        raise columns.refusal("a grid of offsets needs each station's place, not only its number. Add a column x_m")
    x_m, z_m = columns.metres(x), np.array([height_m for height_m, _ in waterlines])
    if (np.diff(z_m) == 0).any():
        raise columns.refusal("a waterline is given twice. Head each column with its own height, as WL 0.5")
    grid_m = np.column_stack([columns.metres(column, may_be_empty=True) for _, column in waterlines])
    columns.refuse_first((grid_m < -1e-6).any(axis=1), "a half beam cannot be negative. Give one side only")
    given = ~np.isnan(grid_m)
    above_keel, below_deck = np.cumsum(given, axis=1) > 0, np.cumsum(given[:, ::-1], axis=1)[:, ::-1] > 0
    columns.refuse_first((above_keel & below_deck & ~given).any(axis=1), "a half beam is missing. Fill it in")
    deck = [column for names in (_DECK_HEIGHT, _DECK_HALF_BEAM) if (column := columns.find(*names))]
    deck = [replace(column, unit=column.unit or x.unit) for column in deck] if len(deck) == 2 else []
    deck_m = np.transpose([columns.metres(column) for column in deck])
    _warn_of_unused(columns, {column.index for column in (x, *deck, *(each for _, each in waterlines))})
    stations = []
    for row in columns.rising_order(x_m - x_m.min(), "station"):
        points = np.column_stack([z_m, np.nan_to_num(grid_m[row]).clip(0)])[below_deck[row] | ~given[row].any()]
        if deck:
            points = np.vstack([points[points[:, 0] < deck_m[row, 0]], deck_m[row]])
        stations.append(Station(float(x_m[row]), *points.T))
    return stations


def _warn_of_unused(columns: Columns, used: set[int]) -> None:
    for column in columns.all:
        if column.index not in used and not re.match("st|fr|no|sec", column.name) and not columns.is_empty(column):
            text = english(
                "{file_name}: the column {name} is not used, since it is not headed as a waterline.",
                file_name=columns.table.path,
                name=repr(column.heading),
            )
            columns.warnings.append(text)
