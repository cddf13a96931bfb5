"""A table of readings with a row of headings, or with none if the user numbers the columns."""

import re
from collections.abc import Sequence
from dataclasses import replace

from drivers.formats import Context, LineFormat
from drivers.formats.apps import recognise
from drivers.formats.columns.names import chosen_columns, is_known, signal_named
from drivers.formats.columns.rows import Rows
from drivers.formats.sample import MOTION_SIGNALS, Sample
from drivers.text import Header, split_header
from drivers.text.cells import DELIMITERS, split_cells
from drivers.text.headers import known_unit
from drivers.text.lines import is_garbled
from drivers.text.message import english
from drivers.text.numbers import is_number

_LONGEST_ROW = 20_000
_OPEN_CELL = re.compile(r'(^|[,;\t])"[^"]+$')
_HEADING_WORD = re.compile("roll|heel|time|gyro", re.IGNORECASE)  # headings may follow a device's start-up noise
_SUMMARY = re.compile(r'"?(total|sum|average|mean|합계|평균)\b', re.IGNORECASE)  # a spreadsheet's last row
_STARTS_AS_DATA = re.compile(r"""[\s"',;|]*[-+−]?[.,]?\d""")


class CsvRecord(LineFormat):
    name = "CSV"
    rank = 2

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._chosen = [choice.column for choice in chosen_columns(context.options.columns).values()]
        self._delimiter = ","
        self._headers: list[Header] = []
        self._rows: Rows | None = None
        self._title = self._wrapped = self._heading_line = ""
        self._whole_rows = 0  # in a row

    def read(self, line: str) -> Sequence[Sample] | None:
        if len(line) > _LONGEST_ROW or "\0" in line or self._is_shut_out():
            return None
        if (garbled := is_garbled(line)) and (self.context.sender_profile.settled or not _HEADING_WORD.search(line)):
            return None
        if self._rows and not garbled and _STARTS_AS_DATA.match(line):
            return self._rows.read(self._cells(line))
        if not garbled and (self._wrapped or self._opens_a_cell(line)):
            line, self._wrapped = f"{self._wrapped} {line}".strip(), ""
            if line.count('"') % 2 and len(line) < 500:  # a heading that is wrapped inside its cell
                self._wrapped = line
                return ()
        if not line.strip(',;|" \t'):
            return ()
        if headed := self._headings(line):
            return self._start_table(line, *headed) if headed[1] != self._headers and line != self._heading_line else ()
        if garbled or (not self._headers and not self._start_unheaded(line)):
            return None
        if self._rows is None and self._delimiter not in line and _STARTS_AS_DATA.match(line):
            self._split_headings_like(line)
        cells = split_cells(line, self._delimiter)
        if line[0] == "#" or _SUMMARY.match(line) or (self._rows is None and self._take_units(cells)):
            return ()
        self._rows = self._rows or Rows(self._headers, self.context, "CSV")
        return self._rows.read(cells)

    def read_row(self, line: str) -> Sequence[Sample] | None:
        """Read a line that holds only numbers, if a table is under way."""
        return self._rows.read(self._cells(line)) if self._rows and self._whole_rows else None

    def finish(self) -> Sequence[Sample]:
        return self._rows.finish() if self._rows else ()

    def _start_table(self, line: str, delimiter: str, headers: list[Header]) -> Sequence[Sample]:
        self.context.tally.heard("headings", line)
        ended, self._rows, self._delimiter, self._headers = self._rows, None, delimiter, headers
        self._heading_line = line
        return ended.finish() if ended else ()

    def _split_headings_like(self, row: str) -> None:
        """The first row lacks the headings' delimiter, which is then part of a heading, as in `Roll | X (deg)`."""
        delimiters = [each for each in DELIMITERS if each in row and each != " "]
        if headed := self._headings(self._heading_line, delimiters):
            self._delimiter, self._headers = headed

    def _is_shut_out(self) -> bool:
        """Almost anything can pass for a table, so none may begin once another format gives the roll."""
        return self.context.sender_profile.roll_format not in (None, self.name) and not self._whole_rows

    def _opens_a_cell(self, line: str) -> bool:
        in_a_file = not self.context.arrival_s
        return in_a_file and self._rows is None and line.count('"') % 2 == 1 and bool(_OPEN_CELL.search(line))

    def _cells(self, line: str) -> list[str]:
        """Some writers leave out empty cells at the end. Among whole rows, a short one was cut, maybe in mid-number."""
        cells = split_cells(line, self._delimiter)
        if len(cells) >= len(self._headers) or line.count(self._delimiter) >= len(self._headers) - 1:
            self._whole_rows += 1
        elif len(cells) == 1 and self._whole_rows:
            raise ValueError(english("the row is cut short"))
        else:
            whole_rows, self._whole_rows = self._whole_rows, 0
            if whole_rows >= 10:
                raise ValueError(english("the row is cut short"))
        return cells

    def _headings(self, line: str, delimiters: Sequence[str] = DELIMITERS) -> tuple[str, list[Header]] | None:
        """The delimiter and headings, if this row names something that we read and holds no number."""
        best: tuple[str, list[Header]] | None = None
        most = 0
        for delimiter in delimiters:
            cells = split_cells(line.lstrip("#% "), delimiter)
            if delimiter == " ":
                if most or re.search("[,;:]", line):
                    break
                cells = re.findall(r"[^\s(\[]+(?: ?[(\[][^)\]]*[)\]])?", line.lstrip("#% "))
            if len(cells) > 500 or any(map(is_number, cells)):
                continue
            headers = [split_header(cell) for cell in cells]
            known = sum(is_known(header) or header.text in self._chosen for header in headers)
            known += 2 * bool(len(headers) > 1 and recognise(headers, self.context.channel))
            if known > most and (delimiter != " " or known >= 2):
                best, most = (delimiter, headers), known
        return best if best and self._is_credible(line, *best, known=most) else None

    def _is_credible(self, line: str, delimiter: str, headers: list[Header], known: int) -> bool:
        """Neither noise nor a remark such as "roll sensor restarted" may pass for new headings."""
        if headers == self._headers:
            return True
        sender_profile = self.context.sender_profile
        if sender_profile.settled or self._whole_rows >= 3 or (self._headers and line[0] == "#"):
            if sender_profile.roll_format:
                return known >= 2 and delimiter == self._delimiter and self._names_motion(headers)
            return known >= 2 and (delimiter == self._delimiter or delimiter != " ")
        named = any(is_known(each) and (len(each.name) > 2 or not each.name.isascii()) for each in headers)
        return known >= 2 or (not is_garbled(line) and (named or bool(self._chosen and not self._headers)))

    def _names_motion(self, headers: list[Header]) -> bool:
        named = any(signal_named(each.name) in MOTION_SIGNALS or each.text in self._chosen for each in headers)
        return named or bool(recognise(headers, self.context.channel))

    def _take_units(self, cells: list[str]) -> bool:
        """Take a row of units, or pass over any other row of words below the headings."""
        if any(letter.isdigit() for cell in cells for letter in cell if not known_unit(cell)):
            return False
        for index, cell in enumerate(cells[: len(self._headers)]):
            if unit := known_unit(cell):
                self._headers[index] = replace(self._headers[index], unit=unit)
        return True

    def _start_unheaded(self, line: str) -> bool:
        """Numbers have come with no headings that we know. Read them if the user has said how."""
        delimiter = max(DELIMITERS, key=lambda each: sum(map(is_number, split_cells(line, each))))
        cells = split_cells(line, delimiter)
        if not any(map(is_number, cells)) or not _STARTS_AS_DATA.match(line):
            self._title = line
            return False
        titles = split_cells(self._title, delimiter)
        if len(titles) == len(cells):
            for title in titles:
                self.context.tally.heard("columns", title)
        else:
            self.context.tally.heard("unnamed columns", str(len(cells)))
        if not self._chosen or not all(column.isdigit() and int(column) <= len(cells) for column in self._chosen):
            return False
        self._delimiter, self._headers = delimiter, [Header(str(n), "", "") for n in range(1, len(cells) + 1)]
        return True
