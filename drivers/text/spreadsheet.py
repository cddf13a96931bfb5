"""An Excel workbook's sheets, as rows of text cells like those of a CSV file."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from drivers.errors import SourceError
from drivers.text.files import reading
from drivers.text.numbers import NOT_WORKED_OUT, is_number

MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 4_000_000  # in a sheet, from A1 to its last row and column, since the library holds the empty ones too
_MAX_PARTS = 2000
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_CELL_PLACE = re.compile(rb"""\br=["']([A-Za-z]{1,7})(\d{1,10})["']""")
_FORMULA_OR_ERROR = re.compile(rb"""<(?:\w+:)?f[\s>/]|\st=["']e["']""")

Place = tuple[int, int]


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Iterator[list[str]]  # from row 1 and column A, less any empty cells at the end of each row
    hides_errors: bool = False  # an empty cell may be a failed formula


def is_spreadsheet(path: Path | str) -> bool:
    """Whether it is an .xlsx or .xls file, by its content."""
    with reading(path), Path(path).open("rb") as file:
        start = file.read(4)
        if start != b"PK\x03\x04":
            return start == _OLD_EXCEL_MARK
        file.seek(max(0, Path(path).stat().st_size - 200_000))  # a zip lists its parts at its end
        return b"xl/workbook.xml" in file.read()


def read_sheets(path: Path | str) -> Iterator[Sheet]:
    """Each visible sheet in turn. Numbers have a decimal point, dates are ISO 8601, and merged cells repeat a number.

    A formula that failed or was never worked out is a text that starts with `#`; but in an old .xls it is empty.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with reading(path), Path(path).open("rb") as file, _opening(path):
        _require_within_limits(Path(path))
        book = CalamineWorkbook.from_filelike(file)
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            with _opening(path):
                sheet = book.get_sheet_by_name(about.name)
                rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
                _put(rows, _failed_formulas(Path(path), about.name))
                _put(rows, _merged_numbers(rows, sheet.merged_cell_ranges or ()))
            yield Sheet(about.name, (_cells(row) for row in rows), hides_errors=not zipfile.is_zipfile(path))


def _put(rows: list[list[Any]], cells: Iterable[tuple[int, int, object]]) -> None:
    for row, column, value in list(cells):
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = value


def _merged_numbers(rows: list[list[Any]], ranges: Iterable[tuple[Place, Place]]) -> Iterator[tuple[int, int, object]]:
    width, count = max(map(len, rows), default=0), 0
    for (top, left), (bottom, right) in ranges:
        if top < len(rows) and left < len(rows[top]) and is_number(_text(value := rows[top][left])):
            for row, column in product(range(top, min(bottom + 1, len(rows))), range(left, min(right + 1, width))):
                if (count := count + 1) > MAX_CELLS:
                    raise OverflowError("its merged cells overlap")
                yield row, column, value


def _failed_formulas(path: Path, sheet_name: str) -> Iterator[tuple[int, int, object]]:
    """Yield the row, column and text of each cell that the library would give as empty although it is not."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        xml = archive.read(_sheet_part(archive, sheet_name))
    if not _FORMULA_OR_ERROR.search(xml):
        return
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element:
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column_number(letters.encode()) - 1 if letters else column + 1
            value, kind = cell.findtext("{*}v"), cell.get("t")
            is_unworked = cell.find("{*}f") is not None and (value is None or (not value and kind != "str"))
            if kind == "e" or (is_unworked and kind != "inlineStr"):
                if (row + 1) * (column + 1) > MAX_CELLS:
                    raise OverflowError("a cell lies too far from the table")
                yield row, column, value or NOT_WORKED_OUT
        element.clear()


def _sheet_part(archive: zipfile.ZipFile, sheet_name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    ids = {sheet.get("name"): value for sheet in sheets for key, value in sheet.items() if key.endswith("}id")}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {link.get("Id"): link.get("Target", "") for link in links}[ids[sheet_name]]
    return target[1:] if target.startswith("/") else target if target.startswith("xl/") else f"xl/{target}"


@contextmanager
def _opening(path: Path | str) -> Iterator[None]:
    from python_calamine import CalamineError

    try:
        yield
    except BaseException as error:
        # A panic in the library's Rust is not an Exception, and its class cannot be imported.
        damage = (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OverflowError, UnicodeError)
        bad_xml = (ElementTree.ParseError, KeyError, ValueError)
        if isinstance(error, SourceError):
            raise
        if not isinstance(error, (*damage, *bad_xml)) and type(error).__name__ != "PanicException":
            raise
        raise SourceError(
            f"{path}: the spreadsheet cannot be opened ({str(error)[:100]}). Save it again as .xlsx, with no password"
        ) from None


def _require_within_limits(path: Path) -> None:
    too_large = SourceError(
        f"{path}: past the limits of {MAX_UNPACKED_BYTES / 1e6:g} MB unpacked and {MAX_CELLS:,} cells a sheet. "
        "Delete any stray cells far from the table, or save the sheet as CSV"
    )
    if path.stat().st_size > MAX_UNPACKED_BYTES / 4:
        raise too_large
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise too_large
        for part in parts:
            if "worksheets/" in part.filename and _cell_count(archive, part) > MAX_CELLS:
                raise too_large


def _cell_count(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> int:
    last_row, last_column, tail = 0, 0, b""
    with archive.open(part) as file:
        while last_row * last_column <= MAX_CELLS and (chunk := file.read(1 << 20)):
            if places := _CELL_PLACE.findall(tail + chunk):
                last_row = max(last_row, max(int(row) for _, row in places))
                last_column = max(last_column, *map(_column_number, {letters for letters, _ in places}))
            tail = chunk[-24:]
    return last_row * last_column


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _cells(row: Sequence[object]) -> list[str]:
    cells = [_text(value) for value in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _text(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return repr(value.total_seconds())
    return " ".join(str(value).split())
