"""A grid of coloured characters."""

from collections.abc import Iterator
from itertools import groupby

from rich.console import Console, ConsoleOptions
from rich.segment import Segment
from rich.style import Style


class Canvas:
    """For characters one cell wide. Whatever falls outside it is dropped."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._characters = [[" "] * width for _ in range(height)]
        self._inks = [[""] * width for _ in range(height)]
        self._grounds = [[""] * width for _ in range(height)]

    def write(self, column: int, row: int, text: str, ink: str) -> None:
        if 0 <= row < self.height:
            for place, character in enumerate(text, column):
                if 0 <= place < self.width:
                    self._characters[row][place], self._inks[row][place] = character, ink

    def stamp(self, column: int, row: int, text: str, ink: str, ground: str) -> None:
        self.write(column, row, text, ink)
        for place in range(column, column + len(text)):
            self.shade(place, row, ground)

    def shade(self, column: int, row: int, ground: str) -> None:
        if 0 <= row < self.height and 0 <= column < self.width:
            self._grounds[row][column] = ground

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Segment]:
        for row in zip(self._characters, self._inks, self._grounds, strict=True):
            for (ink, ground), cells in groupby(zip(*row, strict=True), key=lambda cell: cell[1:]):
                style = Style.parse(f"{ink} on {ground}" if ground else ink or "none")
                yield Segment("".join(cell[0] for cell in cells), style)
            yield Segment.line()
