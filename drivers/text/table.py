"""A small table of numbers, such as a page of the stability booklet."""

import os.path
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from drivers.errors import SourceError
from drivers.text.cells import DELIMITERS, split_cells
from drivers.text.files import read_text
from drivers.text.headers import Header
from drivers.text.numbers import DecimalMark, decimal_marks, parse_number
from drivers.text.page import SAMPLE_ROWS, Row, cell_feet, find_headers, is_numeric, without_notes
from drivers.text.spreadsheet import is_spreadsheet, read_sheets

_WRAPPED_CELL = re.compile(r'(?:^|(?<=[,;\t]))"[^"]{1,200}"(?=[,;\t]|$)', re.MULTILINE)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True)
class Table:
    path: str
    headers: tuple[Header, ...]
    header_line: int
    rows: tuple[Row, ...]
    decimal_mark: DecimalMark | None
    hides_errors: bool = False  # an empty cell may be a failed formula

    def column(self, *names: str) -> int | None:
        """The index of the one column with any of these names."""
        found = [index for index, header in enumerate(self.headers) if header.name in names]
        if len(found) > 1:
            both = " and ".join(repr(self.headers[index].text) for index in found)
            raise SourceError(f"{self.path}, line {self.header_line}: {both} name the same thing. Keep only one")
        return found[0] if found else None

    def number(self, row: Row, column: int) -> float:
        """The number in a cell, or an error that names the line and the column."""
        try:
            if not row.cells[column]:
                raise ValueError("the cell is empty: fill it in, or remove the row")
            return parse_number(row.cells[column], self.decimal_mark)
        except ValueError as error:
            raise SourceError(f"{self.path}, line {row.line}, column {self.headers[column].text!r}: {error}") from None

    def numbers(self, column: int) -> list[float]:
        return [self.number(row, column) for row in self.rows]


def read_tables(path: Path | str) -> Iterator[Table | SourceError]:
    """A text file's table, or each of a workbook's, or why a sheet holds none. `book.xlsx#Name` is that sheet alone."""
    book, _, wanted = str(path).rpartition("#")
    if not book or os.path.exists(path):  # noqa: PTH110 (this never raises)
        book, wanted = str(path), ""
    if not is_spreadsheet(book):
        yield read_table(path)
        return
    names = []
    for sheet in read_sheets(book):
        names.append(sheet.name)
        if wanted.casefold() in ("", sheet.name.casefold()):
            rows = [Row(number, tuple(cells)) for number, cells in enumerate(sheet.rows, 1) if cells]
            try:
                yield replace(_table(rows, f"{book}, sheet {sheet.name!r}", ""), hides_errors=sheet.hides_errors)
            except SourceError as error:
                yield error
    if not names or (wanted and wanted.casefold() not in map(str.casefold, names)):
        raise SourceError(f"{book}: there is no sheet {wanted!r}. Choose from {', '.join(map(repr, names[:20]))}")


def read_table(path: Path | str) -> Table:
    """Read a table with one row of headings. Titles, notes, blank rows and a row of units are understood."""
    text = read_text(path)
    lines = _numbered_lines(text)
    delimiter = max(DELIMITERS, key=lambda each: _numeric_rows(lines[:SAMPLE_ROWS], each))
    rows = (Row(number, tuple(cells)) for number, line in lines if (cells := split_cells(line, delimiter)))
    sample = list(islice(rows, SAMPLE_ROWS + 1))
    find_headers(sample, path)  # so that a long file that is no table is refused at once
    return _table([*sample, *rows], str(path), delimiter)


def _table(rows: list[Row], path: str, delimiter: str) -> Table:
    heading, headers, below = find_headers(rows, path)
    body = [_fitted(row, len(headers), path) for row in without_notes(below, heading)]
    headers, body = _in_decimal_feet(headers, body, path)
    marks = decimal_marks(cell for row in body for cell in row.cells)
    mark: DecimalMark | None = None
    if marks == {","} or (not marks and delimiter == ";" and any("," in "".join(row.cells) for row in body)):
        mark = ","
    elif marks == {"."}:
        mark = "."
        if delimiter == ",":  # only a spreadsheet quotes "1,250" among decimal points, and it means thousands
            body = [replace(row, cells=tuple(map(_ungrouped, row.cells))) for row in body]
    return Table(path, headers, heading.line, tuple(body), mark)


def _numbered_lines(text: str) -> list[tuple[int, str]]:
    """Those that are not blank. A heading that is wrapped inside its cell stays on one."""
    lines, number = [], 1
    for line in _WRAPPED_CELL.sub(lambda cell: cell[0].replace("\n", "\r"), text).split("\n"):
        if line.strip():
            lines.append((number, line.replace("\r", " ")))
        number += 1 + line.count("\r")
    return lines


def _in_decimal_feet(headers: tuple[Header, ...], body: list[Row], path: str) -> tuple[tuple[Header, ...], list[Row]]:
    """A column with any cell in feet and inches is a column of feet."""
    found = list(headers)
    for place, row in enumerate(body):
        for index, cell in enumerate(row.cells):
            if (length_ft := cell_feet(cell)) is not None:
                if headers[index].unit in ("m", "cm", "mm", "in"):
                    raise SourceError(f"{path}, line {row.line}: {cell!r} is not in the unit of its heading. Mend one")
                found[index] = replace(headers[index], unit="feet")
                cells = body[place].cells
                body[place] = replace(row, cells=(*cells[:index], f"{length_ft:.6f}", *cells[index + 1 :]))
    return tuple(found), body


def _ungrouped(cell: str) -> str:
    return cell.replace(",", "") if _THOUSANDS.fullmatch(cell) else cell


def _numeric_rows(lines: list[tuple[int, str]], delimiter: str) -> int:
    return sum(is_numeric(split_cells(line, delimiter)) for _, line in lines)


def _fitted(row: Row, width: int, path: Path | str) -> Row:
    if len(row.cells) > width:
        raise SourceError(
            f"{path}, line {row.line}: {len(row.cells)} cells under {width} headings. "
            "Give each column a heading; with decimal commas, part the cells with semicolons"
        )
    return Row(row.line, row.cells + ("",) * (width - len(row.cells)))
