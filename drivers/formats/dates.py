"""Dates and times of day, as loggers and spreadsheets write them."""

import re
from datetime import UTC, datetime
from functools import lru_cache

from drivers.errors import SourceError
from drivers.formats.sample import DAY_S

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?:(?P<before>오전|오후) ?)?(?<!\d)(?P<hour>\d\d?):(?P<minute>\d\d(?!\d)|\d(?=:\d))"
    r"(?::(?P<second>\d\d?(?:[.,:]\d+)?))?"
    r" ?(?P<after>[AP]M)? ?(?:UTC|GMT)?(?:(?P<sign>[+-])(?P<zone_hours>\d\d):?(?P<zone_minutes>\d\d)?(?![\d.]))?",
    re.IGNORECASE,
)
_DAY_OF_YEAR = re.compile(r"(?<!\d)(\d\d|\d{4})\+(\d{3}):")
_YEAR_FIRST = re.compile(r"(?<!\d)(\d{4})[-/.년] ?(\d\d?)[-/.월] ?(\d\d?)(?!\d)")
_YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_NAMED_MONTH = re.compile(
    r"(?:(\d\d?)[-. ]+)?(" + "|".join(_MONTHS) + r")[a-z]*[-., ]+(?:(\d\d?),? )?(\d{4}|\d\d)(?!\d)", re.IGNORECASE
)
_COUNT = re.compile(r"(?<![\w.])(\d{10}(?:\.\d+)?|\d{13}|\d{16}|\d{19})(?![\w.])|^\W*(\d{1,9}\.\d+)[]) \t,;:]+$")
_LAST_UNIX_S = 4e9


@lru_cache(maxsize=16)
def midnight_s(year: int, month: int, day: int) -> float:
    """The Unix time at which a day begins."""
    if year < 100:
        year += 2000 if year < 80 else 1900
    if year >= 2096:
        raise ValueError(f"{year} is not a likely year")
    return datetime(year, month, day, tzinfo=UTC).timestamp()


def unix_s(count: float) -> float:
    """Seconds from a count since 1970, whose size tells seconds from milli-, micro- and nanoseconds."""
    if not 0 <= count < _LAST_UNIX_S * 1e9:
        raise ValueError(f"{count:g} is not a time")
    while count >= _LAST_UNIX_S:
        count /= 1000
    return count


def time_of_day_s(hhmmss: str) -> float:
    """Seconds since midnight from NMEA's `hhmmss.ss`."""
    hours, minutes, seconds = int(hhmmss[:2]), int(hhmmss[2:4]), float(hhmmss[4:])
    if not (0 <= hours < 24 and 0 <= minutes < 60 and 0 <= seconds < 61):
        raise ValueError(f"{hhmmss!r} is not a time of day")
    return 3600 * hours + 60 * minutes + seconds


class Dates:
    """Finds the time in a piece of text. A time with no zone is taken as UTC."""

    def __init__(self, order: str | None = None) -> None:
        self._order = order
        self._last_midnight_s: float | None = None

    def stamp_s(self, text: str) -> float | None:
        """Unix time; seconds since midnight if there is no date; None if there is no time."""
        if text[4:5] == "-" and len(text) > 15:
            try:
                moment = datetime.fromisoformat(text)
            except ValueError:
                pass
            else:
                return _likely((moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp())
        if by_day := _DAY_OF_YEAR.search(text):
            day_s = midnight_s(int(by_day[1]), 1, 1) + (int(by_day[2]) - 1) * DAY_S
            clock = _CLOCK.match(text[by_day.end() :])
            return day_s + _clock_s(clock) if clock else None
        if not (clock := _CLOCK.search(text)):
            return None
        return self._midnight_s(f"{text[: clock.start()]} {text[clock.end() :]}") + _clock_s(clock)

    def find_s(self, text: str) -> float | None:
        """The same among a logger's other words, where the time may also be a count of seconds."""
        stamp_s = self.stamp_s(text.strip())
        if stamp_s is None and (count := _COUNT.search(text)):
            return unix_s(float(count[1] or count[2]))
        return stamp_s

    def _midnight_s(self, text: str) -> float:
        if date := _YEAR_FIRST.search(text):
            return midnight_s(*map(int, date.groups()))
        if date := _YEAR_LAST.search(text):
            self._last_midnight_s = self._in_order(date[0], int(date[1]), int(date[3]), int(date[4]))
            return self._last_midnight_s
        if (date := _NAMED_MONTH.search(text)) and (day := date[1] or date[3]):
            return midnight_s(int(date[4]), _MONTHS.index(date[2].lower()) + 1, int(day))
        return 0.0

    def _in_order(self, text: str, first: int, second: int, year: int) -> float:
        if self._order is None and first != second:
            if first > 12 or "." in text:
                self._order = "dmy"
            elif second > 12:
                self._order = "mdy"
            elif (last_s := self._last_midnight_s) is not None:
                self._order = "dmy" if abs(midnight_s(year, second, first) - last_s) < 14 * DAY_S else "mdy"
            else:
                raise SourceError(f"the date {text} may have the day or the month first. Give --date-order dmy or mdy")
        return midnight_s(year, first, second) if self._order == "mdy" else midnight_s(year, second, first)


def _likely(stamp_s: float) -> float:
    if not -DAY_S < stamp_s < _LAST_UNIX_S:
        raise ValueError("the date is not a likely one")
    return stamp_s


def _clock_s(clock: re.Match[str]) -> float:
    hours, minutes = int(clock["hour"]), int(clock["minute"])
    if half := clock["before"] or clock["after"]:
        hours = hours % 12 + 12 * (half.upper() in ("PM", "오후"))
    if (clock["second"] or "").count(":"):  # some loggers count milliseconds after a third colon
        whole, milliseconds = clock["second"].split(":")
        seconds = int(whole) + int(milliseconds[:3]) / 1000
    else:
        seconds = float((clock["second"] or "0").replace(",", "."))
    if hours > 24 or minutes > 59 or seconds >= 61:
        raise ValueError(f"{clock[0]!r} is not a time of day")
    zone_s = 3600 * int(clock["zone_hours"] or 0) + 60 * int(clock["zone_minutes"] or 0)
    return 3600 * hours + 60 * minutes + seconds + (zone_s if clock["sign"] == "-" else -zone_s)
