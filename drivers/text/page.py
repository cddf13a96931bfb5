"""Where a table's headings and numbers stand among the titles, units, rules and notes of a page."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from drivers.errors import SourceError
from drivers.text.headers import Header, known_unit, split_header
from drivers.text.numbers import feet, is_number

SAMPLE_ROWS = 200
_COMMENT = re.compile(r"#(?!#|N/A|NV|[¡¿]?[\w/]+[!?])|#+ ")  # but not a spreadsheet's #DIV/0! or ####
_MAY_BE_FEET = re.compile(r"\d(?:-\d| ?['\"′″’”¼-¾⅛-⅞fi])", re.IGNORECASE)
_BOOKLET_UNIT = re.compile(
    r"(long|short|l\.?) ?t(ons?)?\.?|tons?|lbs?|in|inches|ft\W*in\S*|(m|ft)\^?[234²³⁴]|l|ltr|lit(re|er)s|%"
    r"|m?t\W?m(/c?m)?|t/(cm|m[3³])",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Row:
    line: int  # from 1, as an editor counts
    cells: tuple[str, ...]  # one for each header; "" where it is empty


def cell_feet(cell: str) -> float | None:
    return feet(cell) if _MAY_BE_FEET.search(cell) else None


def _is_figure(cell: str) -> bool:
    return is_number(cell) or cell_feet(cell) is not None


def is_numeric(cells: list[str] | tuple[str, ...]) -> bool:
    numbers = sum(map(_is_figure, cells))
    return numbers >= 2 and 2 * numbers >= sum(map(bool, cells))


def find_headers(rows: list[Row], path: Path | str) -> tuple[Row, tuple[Header, ...], list[Row]]:
    """The headings stand just above the numbers, or above a row of units."""
    first = next((index for index, row in enumerate(rows[:SAMPLE_ROWS]) if _is_data(rows, index)), None)
    if first is None:
        raise SourceError(f"{path}: no rows of numbers found. Give a row of headings, then the numbers")
    above = [row for row in rows[:first] if sum(map(bool, row.cells)) > 1 and not _is_rule(row)]
    if not above:
        raise SourceError(f"{path}, line {rows[first].line}: the numbers have no headings. Add a row that names them")
    heading = above.pop()
    units: tuple[str, ...] = ()
    if above and all(map(_is_unit, heading.cells)):
        heading, units = above.pop(), heading.cells
    upper = above[-1].cells if above and above[-1].line == heading.line - 1 else ()
    lower = next((row.cells for row in rows[:first] if row.line == heading.line + 1 and not units), ())
    width = max(len(heading.cells), min(len(upper), len(rows[first].cells)))
    headers = [_header(index, upper, heading.cells, lower) for index in range(width)]
    for index, unit in enumerate(units[: len(headers)]):
        if unit.strip("-()[]"):
            headers[index] = replace(headers[index], unit=known_unit(unit) or unit.strip("()[]"))
    return heading, tuple(headers), rows[first:]


def _header(index: int, upper: tuple[str, ...], cells: tuple[str, ...], lower: tuple[str, ...]) -> Header:
    """Return a column's heading, of two rows. A lone word under the headings names a column of a table's corner."""
    above, own, below = (row[index] if index < len(row) else "" for row in (upper, cells, lower))
    if index and below and not _is_unit(below) and below.strip("-=_:+ "):
        own = below
    group = next((cell for cell in reversed(upper[: index + 1]) if cell), "")
    return replace(split_header(own or above), group=group if own else "")


def _is_unit(cell: str) -> bool:
    return bool(known_unit(cell) or cell in ("", "-") or cell[0] in "([" or _BOOKLET_UNIT.fullmatch(cell))


def _is_data(rows: list[Row], index: int) -> bool:
    """A row of cross curves' headings is numeric too, but for its first cell."""
    cells = rows[index].cells
    above = rows[index - 1].cells if index else ()
    if not is_numeric(cells):  # a mistyped first row must not pass for the headings
        fits = len(above) >= max(len(cells), 2)
        return fits and (_is_failed_formula(cells[0]) or (len(cells) > 1 and _is_figure(cells[0])))
    if _is_failed_formula(cells[0]):
        return True
    if not above or not is_numeric(above):
        below = rows[index + 1].cells if index + 1 < len(rows) else ()
        if not _is_figure(next(filter(None, cells))) and below and not any(map(_is_figure, below)):
            return False  # a second row of headings follows
    labelled = [not _is_figure(row.cells[_indent(rows[index:])]) for row in rows[index : index + 2]]
    return not labelled[0] or (len(above) >= len(cells) and not is_number(above[-1])) or labelled == [True, True]


def _indent(rows: list[Row]) -> int:
    """How many empty columns stand to the left of the table."""
    return min(next(index for index, cell in enumerate(row.cells) if cell) for row in rows[:2])


def _is_failed_formula(cell: str) -> bool:
    return cell.startswith("#") and not _COMMENT.match(cell)


def _is_rule(row: Row) -> bool:
    return not "".join(row.cells).strip("-=_:+ ")


def without_notes(rows: list[Row], heading: Row) -> list[Row]:
    """Drop comments, repeated headings and a footer of words. A mistyped row stays, to be reported."""
    kept = [
        row for row in rows if row.cells != heading.cells and not _is_rule(row) and not _COMMENT.match(row.cells[0])
    ]
    while kept and not any(_is_figure(cell) or _is_failed_formula(cell) for cell in kept[-1].cells):
        kept.pop()
    return kept
