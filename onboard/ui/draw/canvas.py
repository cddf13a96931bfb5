"""A grid of coloured characters."""

from collections.abc import Iterator
from itertools import groupby

from rich.cells import cell_len, get_character_cell_size
from rich.console import Console, ConsoleOptions
from rich.segment import Segment
from rich.style import Style


class Canvas:
    """A wide character, such as a Korean one, takes two cells. Whatever falls outside is dropped."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._characters = [[" "] * width for _ in range(height)]
        self._inks = [[""] * width for _ in range(height)]
        self._grounds = [[""] * width for _ in range(height)]

    def write(self, column: int, row: int, text: str, ink: str) -> None:
        if 0 <= row < self.height:
            for character in text:
                end = column + get_character_cell_size(character)
                if 0 <= column < end <= self.width:
                    self._put(row, column, end, character, ink)
                column = end

    def write_dots(self, column: int, row: int, upper: str, lower: str) -> None:
        """Colour the two halves of a cell. A half with no colour is left clear."""
        if upper and lower:
            self.write(column, row, " " if upper == lower else "▀", upper)
            self.shade(column, row, lower)
        elif upper or lower:
            self.write(column, row, "▀" if upper else "▄", upper or lower)

    def stamp(self, column: int, row: int, text: str, ink: str, ground: str) -> None:
        self.write(column, row, text, ink)
        for place in range(column, column + cell_len(text)):
            self.shade(place, row, ground)

    def shade(self, column: int, row: int, ground: str) -> None:
        if 0 <= row < self.height and 0 <= column < self.width:
            self._grounds[row][column] = ground

    def _put(self, row: int, start: int, end: int, character: str, ink: str) -> None:
        """The second cell of a wide character is empty. One that is half overwritten becomes a space."""
        cells = self._characters[row]
        if not cells[start]:
            cells[start - 1] = " "
        if end < self.width and not cells[end]:
            cells[end] = " "
        cells[start], self._inks[row][start] = character, ink
        if end - start > 1:
            cells[start + 1], self._inks[row][start + 1] = "", ink

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Segment]:
        for row in zip(self._characters, self._inks, self._grounds, strict=True):
            for (ink, ground), cells in groupby(zip(*row, strict=True), key=lambda cell: cell[1:]):
                style = Style.parse(f"{ink} on {ground}" if ground else ink or "none")
                yield Segment("".join(cell[0] for cell in cells), style)
            yield Segment.line()
