"""The booklet's cross curves, from a spreadsheet: KN, GZ for an assumed KG, or MS, by displacement or by draught."""

import re
from dataclasses import replace

import numpy as np

from drivers.text import Row, Table, split_header
from onboard.files.columns import DISPLACEMENT, DRAUGHT, Column, Columns
from onboard.units import Array
from onboard.vessel.booklet import CrossCurves, HydrostaticTable, within
from onboard.vessel.model import Booklet

MAX_HEELS = 400
_HEEL = re.compile(
    r"(?P<before>kn|gz|ms|heel|angle|φ|θ)?(?:[\s_=@:(\[]|at)*(?P<heel>\d{1,3}(?:[._,]\d+)?(?:e[+-]?\d\d?)?)"
    r"(?:[\s_.()\[\]°]|deg[a-z]*|도|starb[a-z]*|stbd?|sb|port|ps)*(?P<after>kn|gz|ms)?"
)
_SPOILT_HEEL = re.compile(r"(?!vol).*\d|(?:kn\W*)?\W*(?:nan|inf\w*|n\W?[ad]|nv|none|null|ref|value|name|num)?\W*$")
_HEELS_DOWN_THE_SIDE = re.compile(r"(?:heel|angle|φ|θ)[^/\\]*(?:[/\\]\s*(?P<across>.*))?", re.IGNORECASE)


def cross_curves(columns: Columns, booklet: Booklet, upright: HydrostaticTable | None) -> CrossCurves:
    """As KN by displacement. Rows that need the hydrostatics, and lie beyond them, are left out."""
    columns = _with_heels_across(columns.level())
    key = columns.find(*DISPLACEMENT) or columns.find(*DRAUGHT) or _merged_corner(columns)
    heels = _heel_columns(columns, key)
    heels_deg = np.array(sorted(heels))
    levers_m = np.column_stack([columns.metres(heels[heel_deg]) for heel_deg in heels_deg])
    by_draught = key.name in DRAUGHT
    loadings = columns.metres(key) if by_draught else columns.tonnes(key)
    rows = columns.rising_order(loadings, "draught" if by_draught else "displacement")
    residuary = booklet.residuary or all(re.search(r"\bms|ms\b", column.text) for column in heels.values())
    poles_m: Array = np.full(len(loadings), booklet.assumed_kg_m or 0.0)
    if by_draught or residuary:
        if upright is None:
            raise columns.refusal("cross curves by draught, or of MS, need her hydrostatics. Add booklet.hydrostatics")
        known = upright.draughts_m if by_draught else upright.displacements_t
        if not len(rows := rows[[within(float(loadings[row]), known) for row in rows]]):
            raise columns.refusal("none of its rows lies within her hydrostatics. Check the units of both tables")
        loadings = np.interp(loadings, known, upright.displacements_t)
        poles_m = np.array([upright.km_at(each) for each in loadings]) if residuary else poles_m
    kn_m = levers_m + np.outer(poles_m, np.sin(np.radians(heels_deg)))
    return CrossCurves(columns.table.path, loadings[rows], heels_deg, kn_m[rows])


def _with_heels_across(columns: Columns) -> Columns:
    """A table with a row for each heel is turned. Its corner may say what runs across, as `Heel / Draught (m)`."""
    table = columns.table
    corner = _corner(table)
    found = _HEELS_DOWN_THE_SIDE.fullmatch(table.headers[corner].text[:200])
    if not found or columns.find(*DISPLACEMENT) or columns.find(*DRAUGHT):
        return columns
    # `Heel / Displacement` is also how some head the usual layout, whose headings rise in round steps to 90 or so.
    heels = [table.number(row, corner) for row in table.rows]
    if not all(0 <= heel <= 180 and heel % 0.5 == 0 for heel in heels):
        headers = (
            *table.headers[:corner],
            split_header(found["across"] or "displacement"),
            *table.headers[corner + 1 :],
        )
        return Columns(replace(table, headers=headers), columns.in_feet)
    across = columns.all[corner + 1 :]
    unit = f" ({across[0].unit})" if across and across[0].unit else ""
    headings = [(found["across"] or "displacement") + unit, *(f"{heel:g}" for heel in heels)]
    rows = (Row(table.header_line, (each.text, *(row.cells[each.index] for row in table.rows))) for each in across)
    return Columns(replace(table, headers=tuple(map(split_header, headings)), rows=tuple(rows)), columns.in_feet)


def _corner(table: Table) -> int:
    return next((index for index, cell in enumerate(table.rows[0].cells) if cell), 0)


def _merged_corner(columns: Columns) -> Column:
    """The first column is the displacement if its heading is merged with one above."""
    corner = columns.all[_corner(columns.table)]
    return columns.need(("displacement_t or draught",), "m") if corner.heading else corner


def _heel_columns(columns: Columns, key: Column) -> dict[float, Column]:
    """The column of each heel above zero. Columns of other things, beside them, are left alone."""
    heels = dict[float, Column]()
    for column in columns.all:
        if found := _HEEL.fullmatch(column.text):
            if columns.is_empty(column):
                continue
            heel_deg = float(re.sub("[_,]", ".", found["heel"]))
            if heel_deg in heels or heel_deg > 180:
                raise columns.refusal(f"the heel {column.heading!r} is repeated or over 180°. Check the headings")
            heels[heel_deg] = column
    places = [column.index for column in heels.values()] or [0]
    for column in columns.all:
        if column is key or column in heels.values() or columns.is_empty(column):
            continue
        if not column.heading and column.index < key.index:
            continue
        if not column.heading:
            raise columns.refusal(f"column {column.index + 1} has no heading. Head it with its heel in degrees, as 10")
        if min(places) < column.index < max(places) or _SPOILT_HEEL.match(column.text):
            raise columns.refusal(f"{column.heading!r} is not a heel. Head each column of KN with degrees, as 10")
    heels.pop(0.0, None)
    if not 2 <= len(heels) <= MAX_HEELS or max(heels) < 10:
        raise columns.refusal(f"give 2 to {MAX_HEELS} columns of KN, each headed by its heel in degrees, as 10")
    return heels
