"""A line chart in braille dots, two across and four down in each cell."""

from collections.abc import Sequence

import numpy as np
from rich.cells import cell_len

from onboard.html.axes import Axis, number_axis
from onboard.ui.draw.canvas import Canvas
from onboard.ui.draw.palette import Area
from onboard.units import Array

Values = Sequence[float | None] | Array  # None is a gap

_DOTS = np.array([[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]])
_BRAILLE = 0x2800


class Chart(Canvas):
    def __init__(self, area: Area, x: Axis, y: Axis) -> None:
        super().__init__(area.width, area.height)
        self._x, self._y = x, y
        self._left = max((cell_len(label) for _, label in y.ticks), default=-1) + 1
        self._columns, self._rows = max(area.width - self._left, 1), max(area.height - bool(x.ticks), 1)
        dim, line = area.palette.dim, area.palette.line
        for row in range(self._rows if y.ticks else 0):
            self.write(self._left - 1, row, "│", line)
        for value, label in y.ticks:
            self.write(self._left - 1 - cell_len(label), self.row(value), label, dim)
            self.write(self._left - 1, self.row(value), "┤", line)
        free = 0
        for value, label in x.ticks:
            if (column := min(self.column(value) - cell_len(label) // 2, self.width - cell_len(label))) >= free:
                self.write(column, self._rows, label, dim)
                free = column + cell_len(label) + 2

    def column(self, x: float) -> int:
        return self._left + int(self._across(np.array(x))) // 2

    def row(self, y: float) -> int:
        return int(self._down(np.array(y))) // 4

    def line(self, xs: Values, ys: Values, ink: str, dotted: bool = False) -> None:
        x, y = np.array(xs, dtype=float), np.array(ys, dtype=float)
        known = np.flatnonzero(~np.isnan(y))
        if not len(known):
            return
        across, down = self._across(x[known]), self._down(y[known])
        # Walk the line in steps of under one dot, and drop the steps that cross a gap.
        walked = np.r_[0, np.cumsum(np.maximum(np.abs(np.diff(across)), np.abs(np.diff(down))) + 1e-6)]
        steps = np.arange(0, walked[-1], 3 if dotted else 0.9)
        steps = steps[np.r_[np.diff(known) == 1, True][np.searchsorted(walked, steps, side="right") - 1]]
        steps = steps if dotted else np.r_[steps, walked]
        dot_x, dot_y = (np.round(np.interp(steps, walked, each)).astype(int) for each in (across, down))
        cells = np.zeros((self._rows, self._columns), dtype=int)
        np.bitwise_or.at(cells, (dot_y // 4, dot_x // 2), _DOTS[dot_x % 2, dot_y % 4])
        for row, column in np.argwhere(cells).tolist():
            self.write(self._left + column, row, chr(_BRAILLE + int(cells[row, column])), ink)

    def band(self, xs: Values, lows: Values, highs: Values, ground: str) -> None:
        x = np.array(xs, dtype=float)
        if not len(x):
            return
        columns = np.arange(self.column(x[0]), self.column(x[-1]) + 1)
        middles = 2.0 * (columns - self._left) + 0.5
        low, high = (np.interp(middles, self._across(x), np.array(each, dtype=float)) for each in (lows, highs))
        known = ~np.isnan(low)
        for column, top, bottom in zip(columns[known], self._down(high[known]), self._down(low[known]), strict=True):
            for row in range(int(top) // 4, int(bottom) // 4 + 1):
                self.shade(int(column), row, ground)

    def level(self, y: float, ink: str) -> None:
        self.line([self._x.low, self._x.high], [y, y], ink, dotted=True)

    def upright(self, x: float, ink: str) -> None:
        for row in range(self._rows):
            self.write(self.column(x), row, "┊", ink)

    def label(self, x: float, row: int, text: str, ink: str) -> None:
        """Write to the right of x, or else to its left."""
        column = self.column(x) + 1
        fits = column + cell_len(text) <= self.width
        self.write(column if fits else column - 1 - cell_len(text), min(max(row, 0), self._rows - 1), text, ink)

    def _across(self, x: Array) -> Array:
        return np.round(np.clip((x - self._x.low) / (self._x.high - self._x.low), 0, 1) * (2 * self._columns - 1))

    def _down(self, y: Array) -> Array:
        """The axis runs from the middle of the top row to the middle of the bottom one, where their labels are."""
        dots: Array = 1.5 + (self._y.high - y) / (self._y.high - self._y.low) * 4 * (self._rows - 1)
        return dots.clip(0, 4 * self._rows - 1).round()


def row_axis(low: float, high: float, rows: int) -> Axis:
    """Return a tight axis over these values whose round ticks fall evenly on whole rows."""
    axes = []
    for count in range(1, max(rows, 2)):
        ticks = number_axis([low, high], count, widen=True).ticks
        start, step = ticks[0][0], ticks[1][0] - ticks[0][0]
        if (rows_apart := int((rows - 1) * step / (high - start))) >= 2:
            end = start + (rows - 1) / rows_apart * step
            digits = len(ticks[0][1].partition(".")[2])
            values = [start + index * step for index in range((rows - 1) // rows_apart + 1)]
            if len(values) > 1:
                axes.append(Axis(start, end, tuple((value, f"{value:z.{digits}f}") for value in values)))

    def waste(axis: Axis) -> float:
        return (axis.high - axis.low) / (high - low) + 2 / min(len(axis.ticks), 8)

    return min(axes, key=waste, default=number_axis([low, high], 1, widen=True))
