"""The time in a row: a count in some unit, a time of day, or a date and a time."""

from collections.abc import Sequence

from drivers.errors import SourceError
from drivers.formats import Context
from drivers.formats.columns.layout import Layout, cure
from drivers.formats.columns.names import DATE, SECONDS, TIME
from drivers.formats.dates import unix_s
from drivers.formats.sample import DATED_FROM_S, DAY_S
from drivers.text.headers import without_unit
from drivers.text.message import english
from drivers.text.numbers import parse_measurement

_SPREADSHEET_EPOCH_DAYS = 25569  # from 1899-12-30 to 1970-01-01
_LIKELY_DAYS = (32874, 73051)  # from 1990 to 2100, as a spreadsheet counts them
_LONGEST_STEP_DAYS = 0.002  # too short for seconds
_WINDOWS_EPOCH_S, _WINDOWS_TICK_S = 11_644_473_600, 1e-7  # from 1601 to 1970
_SLOWEST_STEP_S, _FASTEST_STEP_S = 4.0, 0.004
_STEPS_TO_JUDGE = 5


def _is_rounded(cell: str) -> bool:
    """A spreadsheet saves a Unix time as it shows it, as 1.76216E+09."""
    digits, mark, _ = cell.partition("E+")
    return bool(mark) and len(digits) <= 7


class Times:
    def __init__(self, layout: Layout, context: Context) -> None:
        self._dates, self._tally = context.dates, context.tally
        (self._column, self._header, _), *others = layout.times
        self._date_column = layout.words.get(DATE)
        self._other_columns = [each.column for each in others]
        name = self._header.name
        self._scale = SECONDS.get(self._header.unit or ("s" if "second" in name else "ms" if name == "millis" else ""))
        self._samples_motion = "roll_period_s" not in layout.numbers
        self._origin_s: float | None = None
        self._last = 0.0
        self._timed_rows = 0  # in a row
        self._odd_steps: int | None = None if self._scale else -1
        self.may_be_days = not self._scale
        self._first_count: float | None = None
        self._counts_milliseconds = False

    def needs_another(self, cells: Sequence[str]) -> bool:
        """46000.4 may be seconds, or days as a spreadsheet counts them. The step to the next time tells."""
        try:
            count = parse_measurement(cells[self._column])
        except ValueError:
            return False
        if not _LIKELY_DAYS[0] < count < _LIKELY_DAYS[1]:
            return False
        step = abs(count - (self._first_count or count))
        self._first_count = self._first_count or count
        if self._header.unit == "windows" or 0 < step < _LONGEST_STEP_DAYS:
            self._scale, self._odd_steps = DAY_S, None
        return not step and not self._scale

    def stamp_s(self, cells: Sequence[str]) -> float | None:
        cell = cells[self._column]
        if not cell:
            timed_rows, self._timed_rows = self._timed_rows, 0
            if timed_rows >= 10:  # though some loggers stamp only the first row of each second
                raise ValueError(english("the row has no time"))
            return None
        self._timed_rows += 1
        if ":" in cell:
            return self._dated_s(self._from_text(cell, cells), cells)
        try:
            count = float(cell)
        except ValueError:
            count = parse_measurement(without_unit(cell, self._header.unit or "s"))
        if count > 1e9 and _is_rounded(cell):
            text = english("A spreadsheet has rounded the times, as in {name}, so they are not used.", name=cell)
            self._tally.note("rounded", text)
            return None
        if count > 1e17 and self._header.unit == "windows":
            count = count * _WINDOWS_TICK_S - _WINDOWS_EPOCH_S
        if count < self._last / 500 and abs(1000 * count - self._last) < self._last / 10 and len(cell) == 5:
            count *= 1000  # the mark in "1,000" after 999 parts thousands
        if self._odd_steps is not None:
            self._judge_unit(count)
        self._last = count
        stamp_s = count * self._scale if self._scale else unix_s(count) if count > 1e9 else count
        if self._origin_s is None:
            self._origin_s = self._find_origin_s(stamp_s, cells)
        if not -1e9 < stamp_s + self._origin_s < 4e9:
            raise ValueError(f"{cell[:40]!r} is not a time")
        return stamp_s + self._origin_s

    def _dated_s(self, stamp_s: float, cells: Sequence[str]) -> float:
        """A time of day takes its date from a second clock, if that shows the same time."""
        if stamp_s >= DAY_S or not self._other_columns:
            return stamp_s
        if self._origin_s is None:
            origin_s = self._find_origin_s(stamp_s, cells)
            midnight_s = DAY_S * round(origin_s / DAY_S)
            self._origin_s = midnight_s if abs(origin_s - midnight_s) < 600 else 0.0
        elif self._origin_s and stamp_s < self._last - DAY_S / 2:
            self._origin_s += DAY_S
        self._last = stamp_s
        return stamp_s + self._origin_s

    def _from_text(self, cell: str, cells: Sequence[str]) -> float:
        if self._header.unit == "chip" and "." in cell:  # WitMotion's code writes 5 ms as ".5", and 105 ms as ".105"
            whole, _, part = cell.rpartition(".")
            self._counts_milliseconds |= len(part) == 3
            cell = f"{whole}:{part}" if self._counts_milliseconds else cell
        if cell.count(":") == 1 and len(cell) < 10 and not cell[-3:].startswith(":"):
            minutes, seconds = cell.split(":")  # a spreadsheet shows fine times as mm:ss.0
            return 60 * int(minutes) + parse_measurement(seconds)
        if self._date_column is not None:
            cell = f"{cells[self._date_column]} {cell}"
        if (stamp_s := self._dates.stamp_s(cell[:80])) is None:
            raise ValueError(f"{cell[:40]!r} is not a time")
        return stamp_s

    def _judge_unit(self, count: float) -> None:
        """A bare count is taken as seconds only if its steps are those of a roll sensor."""
        assert self._odd_steps is not None
        step = count - self._last
        if self._odd_steps < 0:
            self._odd_steps = 0
        elif count > 1e9 or not self._samples_motion or _FASTEST_STEP_S <= step <= _SLOWEST_STEP_S:
            self._odd_steps = None
        elif step > 0:
            self._odd_steps += 1
        if self._odd_steps and self._odd_steps >= _STEPS_TO_JUDGE:
            raise SourceError(
                f"{self._header.text!r} goes up by {step:g} a row, so its unit is in doubt. "
                f"Give {cure(TIME, self._header)}. The other units are {', '.join(list(SECONDS)[2:])}"
            )

    def _find_origin_s(self, stamp_s: float, cells: Sequence[str]) -> float:
        """A second column of times can give the date of a count of seconds."""
        if self._scale == DAY_S and stamp_s > 1e9:
            return -_SPREADSHEET_EPOCH_DAYS * DAY_S
        for cell in (cells[index] for index in self._other_columns if stamp_s < DATED_FROM_S):
            try:
                utc_s = self._from_text(cell, cells) if ":" in cell else unix_s(parse_measurement(cell))
            except ValueError:
                continue
            if utc_s > DATED_FROM_S:
                return utc_s - stamp_s
        return 0.0
