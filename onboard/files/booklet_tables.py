"""The booklet's hydrostatics and limiting curves, from spreadsheets."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from drivers.errors import SourceError
from onboard.errors import InputError
from onboard.files.columns import DISPLACEMENT, DRAUGHT, KM, Column, Columns
from onboard.files.quantities import MOMENTS_TM_CM
from onboard.language import english
from onboard.vessel.booklet import HydrostaticTable, LimitCurve

MCT = ("mct", "mtc", "mctc", "mct1cm", "mct_1cm", "mct_1", "mct1", "mt1")
# Headings are matched with their words run together, since booklets write "Min. GM", "GMmin" and "GM (required)".
_GM = re.compile(r"g[o0]?m|metacent(?:ric|re|er)height|alturametac")
_KG = re.compile(r"kg|vcg|cent(?:re|er)ofgravity")
_LIMIT = r"lim|allow|permi|crit|허용|한계"
_LEAST = re.compile(rf"min|req|least|최소|{_LIMIT}")
_GREATEST = re.compile(rf"max|greatest|최대|{_LIMIT}")


def hydrostatics(columns: Columns) -> tuple[HydrostaticTable, list[LimitCurve]]:
    """Return the table, with any other trims that it has, and the limits among its columns."""
    for column in filter(_is_bare, columns.all):
        text = english(
            "{file_name}: the column {name} is not used. If it is her limit, head it gm_min_m or kg_max_m.",
            file_name=columns.table.path,
            name=repr(column.heading),
        )
        columns.warnings.append(text)
    columns.level()
    level, *others = (_at_one_trim(rows, trim_m) for trim_m, rows in columns.by_trim().items())
    return replace(level, other_trims=tuple(others)), _at_every_trim(columns, list(filter(_is_limit, columns.all)))


def _at_one_trim(columns: Columns, trim_m: float) -> HydrostaticTable:
    draughts_m = columns.metres(columns.need(DRAUGHT, "m"))
    displacements_t = columns.tonnes(columns.need(DISPLACEMENT, "t"))
    km_m = columns.metres(columns.need(KM, "m"))
    order = columns.rising_order(draughts_m, "draught")
    columns.refuse_first((km_m <= 0) & (displacements_t > 0), "KM must be above zero")
    falls = np.zeros(len(draughts_m), dtype=bool)
    falls[order[1:]] = np.diff(displacements_t[order]) <= 0
    columns.refuse_first(falls, "the displacement must rise with the draught. Check this row and the one before")
    table = HydrostaticTable(columns.table.path, draughts_m[order], displacements_t[order], km_m[order], trim_m=trim_m)
    try:
        lcb, lcf, mct = columns.find("lcb"), columns.find("lcf"), columns.find(*MCT)
        if lcb is None or mct is None:
            return table
        moments = columns.quantity(mct, MOMENTS_TM_CM)
        columns.refuse_first((moments <= 0) & (displacements_t > 0), "MCT must be above zero")
        lcf_m = None if lcf is None else columns.metres(lcf)[order]
        return replace(table, lcb_m=columns.metres(lcb)[order], lcf_m=lcf_m, mct_t_m_cm=moments[order])
    except (InputError, SourceError) as error:  # the rest of the table still gives GM
        columns.warnings.append(english("Her trim cannot be worked out: {text}.", text=f"{error}"))
        return table


def limits(columns: Columns) -> list[LimitCurve]:
    """Return the limits. Here a bare GM or KG is a limit too, if no column says that it is one."""
    found = [column for column in columns.all if _is_limit(column)] or list(filter(_is_bare, columns.all))
    if not (curves := _at_every_trim(columns, found)):
        columns.need(("gm_min_m or kg_max",), "m")
    return curves


def _is_limit(column: Column) -> bool:
    letters = column.name.replace("_", "")
    return bool(_GREATEST.search(letters) if _is_kg(column) else _GM.search(letters) and _LEAST.search(letters))


def _is_kg(column: Column) -> bool:
    return bool(_KG.search(column.name.replace("_", "")))


def _is_bare(column: Column) -> bool:
    return column.name in ("gm", "gmt", "gom", "g0m", "metacentric_height", "kg", "vcg")


def _at_every_trim(columns: Columns, found: list[Column]) -> list[LimitCurve]:
    """Return the limits of every trim. All count, since the trim at sea is seldom known."""
    return [curve for rows in columns.by_trim().values() for curve in _curves(rows, found)]


def _curves(columns: Columns, found: list[Column]) -> list[LimitCurve]:
    """By draught, which is what the master reads, or else by displacement. A row may leave a limit empty."""
    for column in found:
        if columns.table.hides_errors and np.isnan(columns.metres(column, may_be_empty=True)).any():
            raise columns.refusal(f"an empty cell under {column.heading!r} may be a failed formula. Save it as .xlsx")
        if columns.is_empty(column):
            text = english(
                "{file_name}: the column {name} is empty, so that limit is not checked.",
                file_name=columns.table.path,
                name=repr(column.heading),
            )
            columns.warnings.append(text)
    if not (found := [column for column in found if not columns.is_empty(column)]):
        return []
    draught, km = columns.find(*DRAUGHT), columns.find(*KM)
    if draught is None and columns.find(*DISPLACEMENT) is None:
        columns.need(("draught_m or displacement",), "t")
    loadings = columns.metres(draught) if draught else columns.tonnes(columns.need(DISPLACEMENT, "t"))
    by: Literal["draught", "displacement"] = "draught" if draught else "displacement"
    order = columns.rising_order(loadings, by)
    curves = []
    for column in found:
        limits_m, is_kg = columns.metres(column, may_be_empty=True), _is_kg(column)
        if is_kg and km is not None:
            limits_m, is_kg = columns.metres(km) - limits_m, False
        columns.refuse_first(
            limits_m <= 0, f"the limit under {column.heading!r} leaves her no GM. Check it, or empty it"
        )
        rows = order[~np.isnan(limits_m[order])]
        if np.isnan(limits_m[(loadings > loadings[rows[0]]) & (loadings < loadings[rows[-1]])]).any():
            text = english(
                "{file_name}: the column {name} has a gap, which is bridged by a straight line. Check it.",
                file_name=columns.table.path,
                name=repr(column.heading),
            )
            columns.warnings.append(text)
        curves.append(LimitCurve(by, "kg" if is_kg else "gm", loadings[rows], limits_m[rows]))
    return curves
