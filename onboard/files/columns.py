"""A table's columns by what their headings mean, with their numbers in metres and tonnes."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from drivers.errors import SourceError
from drivers.text import Header, Row, Table, split_header
from drivers.text.table import read_tables
from onboard.errors import InputError
from onboard.files.quantities import (
    CUBIC_METRES,
    FOOT_M,
    INERTIAS_M4,
    LONG_TON_T,
    METRES,
    MOMENTS_TM,
    MOMENTS_TM_CM,
    TONNES,
)
from onboard.language import Message, english
from onboard.units import Array

Read = TypeVar("Read")


DRAUGHT = ("draught", "draft", "흘수")
DISPLACEMENT = ("displacement", "displ", "disp", "δ", "배수량")
KM = ("km", "kmt", "km_t", "tkm")
_QUALIFIERS = {"mean", "mld", "moulded", "molded", "sw", "total", "transverse", "trans", "amidships", "midship"}
_QUALIFIERS |= {"intact", "damage", "damaged", "fluid", "corrected"}
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_UNITS = METRES | TONNES | CUBIC_METRES | INERTIAS_M4 | MOMENTS_TM | MOMENTS_TM_CM
_ANY_UNIT = "|".join(unit.replace("_", r"[\W_]+") for unit in sorted(_UNITS, key=len, reverse=True))
_UNIT_AT_THE_END = re.compile(rf"(.*?[\w°)])(?: in |[\s_,/.-]+|(?<=\d))({_ANY_UNIT})\.?")
_SETS_THE_UNITS = (*DRAUGHT, *DISPLACEMENT, *KM, "x")
_EMPTY = ("", "-", "--", "–", "—")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str  # as written
    text: str  # in lower case, less its unit
    unit: str  # a key of METRES or TONNES, or else whatever stood in brackets; "" if there is none

    @property
    def name(self) -> str:
        return "_".join(word for word in _words(self.text) if word not in _QUALIFIERS)


class Columns:
    """`in_feet` says that a column with no unit is in feet or long tons. Any other that is, says so too."""

    def __init__(self, table: Table, in_feet: bool) -> None:
        self.table = table
        self.all = [_column(index, header) for index, header in enumerate(table.headers)]
        sizes = {(METRES | TONNES).get(column.unit) for column in self.all if column.name in _SETS_THE_UNITS}
        has_metres = any(METRES.get(column.unit) == 1 for column in self.all)
        self.in_feet = in_feet or (bool(sizes & {FOOT_M, FOOT_M / 12, LONG_TON_T}) and not has_metres)
        self.warnings: list[Message] = []

    def find(self, *names: str) -> Column | None:
        found = [column for column in self.all if column.name in names]
        if len(found) > 1:
            raise self.refusal(f"{' and '.join(repr(each.heading) for each in found)} name the same thing. Keep one")
        return found[0] if found else None

    def need(self, names: Sequence[str], unit: str) -> Column:
        if (column := self.find(*names)) is None:
            found = ", ".join(repr(each.heading) for each in self.all[:12])
            raise self.refusal(f"no column {names[0]}_{unit} among {found}. Head one so")
        return column

    def metres(self, column: Column, may_be_empty: bool = False) -> Array:
        """An empty cell, where that may be, is NaN."""
        return self._numbers(column, may_be_empty) * self.metres_in(column)

    def metres_in(self, column: Column) -> float:
        return self._size(column, METRES) if column.unit else FOOT_M if self.in_feet else 1.0

    def tonnes(self, column: Column) -> Array:
        return self._numbers(column, False) * self.tonnes_in(column)

    def tonnes_in(self, column: Column) -> float:
        if column.unit in ("", "ton", "tons"):
            return LONG_TON_T if self.in_feet else 1.0
        return self._size(column, TONNES)

    def quantity(self, column: Column, sizes: dict[str, float], may_be_empty: bool = False) -> Array:
        """Return a column in the first unit of `sizes`, which is also assumed in a metric table."""
        if not column.unit and self.in_feet:
            raise self.refusal(f"{column.heading!r} has no unit, in a table that is in feet. Add it in brackets")
        return self._numbers(column, may_be_empty) * (self._size(column, sizes) if column.unit else 1.0)

    def is_empty(self, column: Column) -> bool:
        return all(row.cells[column.index] in _EMPTY for row in self.table.rows)

    def refusal(self, why: str) -> InputError:
        return InputError(f"{self.table.path}, line {self.table.header_line}: {why}")

    def refuse_first(self, wrong: ArrayLike, why: str) -> None:
        if np.any(wrong):
            raise InputError(f"{self.table.path}, line {self.table.rows[int(np.argmax(wrong))].line}: {why}")

    def by_trim(self) -> dict[float, "Columns"]:
        """Return the table's rows for each trim in metres, nearest to level first. An empty cell repeats the last."""
        if (column := self.find("trim")) is None or self.is_empty(column):
            return {0.0: self}
        trims_m, rows = self.metres(column, may_be_empty=True), dict[float, list[Row]]()
        self.refuse_first(np.isnan(trims_m[:1]), "the trim is empty. Fill it in")
        trim_m = 0.0
        for row, cell_m in zip(self.table.rows, trims_m.tolist(), strict=True):
            trim_m = trim_m if np.isnan(cell_m) else cell_m
            rows.setdefault(trim_m, []).append(row)
        if len(rows) > max(len(trims_m) / 2, 1):  # a trim that goes with each draught is one table, not several
            return {0.0: self}
        groups = {trim_m: copy(self) for trim_m in sorted(rows, key=abs)}
        for trim_m, group in groups.items():
            group.table = replace(self.table, rows=tuple(rows[trim_m]))
        return groups

    def level(self) -> "Columns":
        """Return the rows for the trim that is nearest to level, with a warning if that is not level."""
        trim_m, columns = next(iter(self.by_trim().items()))
        if trim_m:
            text = english(
                "{file_name}: it has no rows for level trim, so those for {trim:g} m are used. Add the level ones.",
                file_name=self.table.path,
                trim=trim_m,
            )
            self.warnings.append(text)
        return columns

    def rising_order(self, values: Array, name: str) -> np.ndarray:
        """Return the rows by rising value. A row that is repeated whole, as at a page break, counts once."""
        order = np.argsort(values, kind="stable")
        rows = self.table.rows
        order = order[[True, *(rows[a].cells != rows[b].cells for a, b in pairwise(order))]]
        repeated = np.zeros(len(values), dtype=bool)
        repeated[order[1:]] = np.diff(values[order]) == 0
        self.refuse_first(repeated, f"this {name} is given twice. Keep one row, or add a column trim_m")
        self.refuse_first(values < 0, f"a {name} cannot be negative")
        return order

    def _size(self, column: Column, sizes: dict[str, float]) -> float:
        if column.unit not in sizes:
            usual = "m, mm, ft or in" if sizes is METRES else "t, LT or lb" if sizes is TONNES else next(iter(sizes))
            raise self.refusal(f"the unit of {column.heading!r} is not known. Give that column in {usual}")
        return sizes[column.unit]

    def _numbers(self, column: Column, may_be_empty: bool) -> Array:
        table, index = self.table, column.index
        numbers = np.array(
            [np.nan if may_be_empty and row.cells[index] in _EMPTY else table.number(row, index) for row in table.rows]
        )
        self.refuse_first(np.abs(numbers) > 1e10, f"the number under {column.heading!r} is too large")
        return numbers


def read_columns(path: Path, in_feet: bool, read: Callable[[Columns], Read]) -> tuple[Read, list[Message]]:
    """What `read` makes of a table, and its warnings. In a workbook, that is the one sheet that it can read."""
    found, refusals = [], []
    for table in read_tables(path):
        try:
            if isinstance(table, SourceError):
                raise table
            columns = Columns(table, in_feet)
            found.append((table.path, read(columns), columns.warnings))
        except (InputError, SourceError) as error:
            refusals.append(str(error))
    if len(found) > 1:
        both = "; ".join(place.removeprefix(f"{path}, ") for place, _, _ in found)
        raise InputError(f'more than one sheet holds such a table ({both}). Name one, as "{path.name}#Sheet name"')
    if not found:
        raise InputError(". ".join(refusals[:6]))
    return found[0][1:]


def _column(index: int, header: Header) -> Column:
    """Reads `Displacement SW (t)`, `KN (10°)`, `Draft in feet`, and `Displacement (t) / Heel` in a table's corner."""
    text = unicodedata.normalize("NFKC", header.text[:200].replace("º", "°").replace("˚", "°"))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).lower().strip("# ")
    text = re.sub(r"(?<=\S)\s*[/\\]\s*(heel|angle).*", "", text)
    unit = ""
    for inside in _BRACKETED.findall(text):
        words = "_".join(_words(inside))
        if words in _UNITS or not (re.search(r"\d|°|^deg|^m(in|ax)", inside) or words in _QUALIFIERS):
            unit = unit if unit in _UNITS else words
            text = re.sub(rf"[(\[{{]{re.escape(inside)}[)\]}}]", " ", text)
    if not unit and (ending := _UNIT_AT_THE_END.fullmatch(text.strip())):
        words = "_".join(_words(ending[2]))
        if words != "kg" or _words(ending[1])[0] in DISPLACEMENT:  # elsewhere, KG is a height
            text, unit = ending[1], words
    if header.unit not in (split_header(header.text).unit, "deg"):  # from a row of units, or from its cells
        unit = "_".join(_words(unicodedata.normalize("NFKC", header.unit)))
    column = Column(index, header.text, text.strip(), unit)
    if header.text and header.group and not column.name:  # `Damage`, under a `Min GM` that spans several columns
        whole = _column(index, split_header(f"{header.group} {header.text}"))
        return replace(whole, unit=unit or whole.unit)
    return column


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower()) or [""]
