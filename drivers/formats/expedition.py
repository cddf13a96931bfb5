"""Expedition's sparse log: a row of names, a row of their numbers, and then rows of numbers and values in pairs."""

import re
from collections.abc import Sequence

from drivers.formats import Context, LineFormat
from drivers.formats.columns.rows import Rows
from drivers.formats.sample import Sample
from drivers.text import split_header
from drivers.text.cells import split_cells
from drivers.text.message import english

_NAMES = re.compile(r'[" ]*!boat[" ]*([,;\t])[" ]*utc', re.IGNORECASE)


class Expedition(LineFormat):
    name = "Expedition"
    starts = '"!0123456789'

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._delimiter = ","
        self._names: list[str] = []
        self._columns: dict[str, int] = {}  # by channel number
        self._rows: Rows | None = None

    def read(self, line: str) -> Sequence[Sample] | None:
        if line.lstrip('" ')[:1] == "!":
            return self._read_heading(line)
        if self._rows is None:
            return None
        boat, time, *pairs = split_cells(line, self._delimiter)
        if len(pairs) % 2:
            raise ValueError(english("the row is cut short"))
        cells = [boat, time, *[""] * (len(self._names) - 2)]
        for number, value in zip(pairs[::2], pairs[1::2], strict=True):
            if number in self._columns:
                cells[self._columns[number]] = value
        return self._rows.read(cells) if boat == "0" else ()

    def _read_heading(self, line: str) -> Sequence[Sample] | None:
        """They come again whenever the channels that are logged change."""
        if start := _NAMES.match(line):
            self._delimiter, self._rows = start[1], None
            self._names = split_cells(line, self._delimiter)[:1000]
        elif not self._names:
            return None
        elif (numbers := split_cells(line, self._delimiter)[: len(self._names)])[0].lower() == "!boat":
            self._columns = {number: column for column, number in enumerate(numbers) if column > 1}
            self._rows = Rows([split_header(name) for name in self._names], self.context, self.name)
        return ()
