"""Rows of cells to messages."""

from collections.abc import Sequence

from drivers.columns.layout import find_layout
from drivers.columns.names import GPS_TIME, SENSOR
from drivers.columns.times import Times
from drivers.columns.units import UnitDoubt
from drivers.formats import Context
from drivers.message import DATED_FROM_S, DAY_S, MOTION_SIGNALS, Message
from drivers.text import Header
from drivers.text.numbers import parse_measurement

_UNKNOWN = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "false"}


class Rows:
    def __init__(self, headers: Sequence[Header], context: Context, format_name: str) -> None:
        self._context = context
        self._headers = headers
        self._layout = layout = find_layout(headers, context, format_name, strict=format_name == "CSV")
        self._numbers = [(signal, index, scale) for signal, (index, scale) in layout.numbers.items()]
        self._times = Times(layout, context.dates) if layout.times else None
        self._doubt = UnitDoubt(layout, context.report) if layout.unitless else None
        self._sensor = layout.sensor
        if MOTION_SIGNALS.isdisjoint(layout.numbers) or (format_name == "JSON" and "roll_deg" not in layout.numbers):
            self._sensor += " " + next(iter(layout.numbers), "")

    def read(self, cells: list[str]) -> list[Message]:
        spare = len(self._headers) - len(cells)
        if spare < 0:
            raise ValueError(
                f"{len(cells)} cells stand under {len(self._headers)} headings. "
                "With decimal commas, part the cells with semicolons"
            )
        if spare:
            cells += [""] * spare
        signals = {}
        for signal, index, scale in self._numbers:
            cell = cells[index]
            try:
                value = float(cell) if cell and "_" not in cell else self._odd_number(cell, index)
            except ValueError:
                value = self._odd_number(cell, index)
            if value == value:  # not NaN, which means unknown
                signals[signal] = value * scale
        if not signals.get("simulated", 1):
            del signals["simulated"]
        stamp_s = self._times.stamp_s(cells) if self._times else None
        message = Message(self._sensor, signals, stamp_s, None, self._context.arrival_s)
        if self._layout.words:
            self._add_words(message, cells)
        return self._doubt.settle(message) if self._doubt else [message]

    def finish(self) -> list[Message]:
        return self._doubt.finish() if self._doubt else []

    def _odd_number(self, cell: str, index: int) -> float:
        if cell.lower() in _UNKNOWN:
            return float("nan")
        try:
            return 1.0 if cell.lower() == "true" and self._is_flag(index) else parse_measurement(cell.rstrip("°"))
        except ValueError as error:
            raise ValueError(f"in column {self._headers[index].text!r}, {error}") from None

    def _is_flag(self, index: int) -> bool:
        return self._headers[index].name == "simulated"

    def _add_words(self, message: Message, cells: list[str]) -> None:
        words = self._layout.words
        if SENSOR in words and cells[words[SENSOR]]:
            message.sensor += " " + cells[words[SENSOR]][:40]
        if GPS_TIME in words and (gps_s := self._context.dates.find_s(cells[words[GPS_TIME]][:80])) is not None:
            message.gps = (gps_s % DAY_S, gps_s - gps_s % DAY_S if gps_s > DATED_FROM_S else None)
