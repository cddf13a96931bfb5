"""Rows of cells to samples."""

import math
from collections.abc import Sequence

from drivers.formats import Context
from drivers.formats.apps.description import REVERSED
from drivers.formats.columns.layout import Layout, find_layout
from drivers.formats.columns.names import GPS_TIME, SENSOR
from drivers.formats.columns.times import Times
from drivers.formats.columns.units import UnitDoubt
from drivers.formats.sample import ACCEL, DATED_FROM_S, DAY_S, LIMITS, MOTION_SIGNALS, RAW_SIGNALS, Sample
from drivers.text import Header
from drivers.text.headers import without_unit
from drivers.text.message import english
from drivers.text.numbers import parse_measurement

_MAX_UNTIMED_ROWS = 2000
_UNKNOWN = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "false"}


class Rows:
    def __init__(self, headers: Sequence[Header], context: Context, format_name: str) -> None:
        self._context = context
        self._headers = headers
        self._layout = layout = find_layout(headers, context, strict=format_name != "JSON")
        self._numbers = [(signal, index, scale) for signal, (index, scale) in layout.numbers.items()]
        self._times = Times(layout, context) if layout.times else None
        self._doubt = UnitDoubt(layout, context.tally) if layout.unitless else None
        self._untimed: list[list[str]] = []  # rows that wait for the next time to show the unit of theirs
        self._leading = min(
            layout.numbers, key=lambda each: (each != "roll_deg", each not in MOTION_SIGNALS), default=""
        )
        app = layout.app
        self._adjust, self._reversed = app and app.adjust, bool(context.tally.names(REVERSED))
        self._loose, self._caveat = bool(app and (app.loose or app.phone)), app.caveat if app else None
        if self._caveat:
            context.tally.note("imu", self._caveat)
        self._sensor = app.name if app else format_name
        if app and app.phone:
            self._sensor = f"phone {_phone_sensor(layout)}"
            self._leading = self._leading if self._leading in LIMITS else "roll_deg"
        elif MOTION_SIGNALS.isdisjoint(layout.numbers) or (format_name == "JSON" and "roll_deg" not in layout.numbers):
            self._sensor += " " + next(iter(layout.numbers), "")

    def read(self, cells: list[str]) -> list[Sample]:
        spare = len(self._headers) - len(cells)
        if spare < 0:
            raise ValueError(
                f"{len(cells)} cells stand under {len(self._headers)} headings. "
                "With decimal commas, part the cells with semicolons"
            )
        if spare:
            cells += [""] * spare
        if self._times and self._times.may_be_days:
            self._untimed.append(cells)
            waits = self._times.needs_another(cells) and len(self._untimed) < _MAX_UNTIMED_ROWS
            return [] if waits else self._read_untimed()
        return self._read(cells)

    def finish(self) -> list[Sample]:
        return self._read_untimed() + (self._doubt.finish() if self._doubt else [])

    def _read_untimed(self) -> list[Sample]:
        rows, self._untimed = self._untimed, []
        if self._times:
            self._times.may_be_days = False
        return [sample for cells in rows for sample in self._read(cells)]

    def _read(self, cells: list[str]) -> list[Sample]:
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
        if len(signals) < len(self._numbers) and "roll_deg" in signals and not set(ACCEL) <= signals.keys():
            signals = {name: value for name, value in signals.items() if name not in ACCEL}  # part of one is no use
        if self._adjust:
            self._adjust(signals, self._reversed)
        stamp_s = self._times.stamp_s(cells) if self._times else None
        sample = Sample(self._sensor, signals, stamp_s, None, self._context.arrival_s)
        sample.loose, sample.caveat = self._loose, self._caveat
        if stamp_s is not None and self._leading not in signals and signals:
            sample.sensor += " " + next(iter(signals))  # a row for the speed alone is no second sample of the roll
        if self._layout.words:
            self._add_words(sample, cells)
        elif not self._numbers:
            return []  # a time of nothing must not move the clock
        return self._doubt.settle(sample) if self._doubt else [sample]

    def _odd_number(self, cell: str, index: int) -> float:
        """NaN for a cell that cannot be used. The rest of its row still can."""
        header, tally = self._headers[index], self._context.tally
        if cell.lower() in _UNKNOWN:
            return math.nan
        if header.name == "simulated":
            return 1.0
        try:
            return parse_measurement(without_unit(cell, header.unit))
        except ValueError:
            tally.bad_lines += 1
            tally.note(
                "cell",
                english(
                    "Cells that are not numbers are skipped, such as '{cell_name}' in '{name}'.",
                    cell_name=cell[:40],
                    name=header.text,
                ),
            )
            return math.nan

    def _add_words(self, sample: Sample, cells: list[str]) -> None:
        words = self._layout.words
        if SENSOR in words and cells[words[SENSOR]]:
            sample.sensor += " " + cells[words[SENSOR]][:40]
        if GPS_TIME in words and (gps_s := self._context.dates.find_s(cells[words[GPS_TIME]][:80])) is not None:
            sample.gps = (gps_s % DAY_S, gps_s - gps_s % DAY_S if gps_s > DATED_FROM_S else None)


def _phone_sensor(layout: Layout) -> str:
    """Each of a phone's sensors has a rhythm of its own."""
    if raw := [signal for signal in layout.numbers if signal in RAW_SIGNALS]:
        return raw[0].rpartition("_")[0]
    return "location" if "latitude_deg" in layout.numbers or "ground_speed_kn" in layout.numbers else "orientation"
