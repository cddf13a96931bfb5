"""A log as CSV that a spreadsheet opens safely, or as JSON."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping
from datetime import UTC, datetime, timedelta
from itertools import groupby
from typing import Any

from drivers.reading import Reading
from onboard.logbook.messages import without_messages
from onboard.logbook.record import ASSESSMENT, Record
from onboard.watch.assessment import iso_time

BYTE_ORDER_MARK = "\ufeff"  # without it, Excel misreads any name that is not English

_INTERVALS = {"gm_m": ("gm_m", "gm_low_m", "gm_high_m"), "period_s": ("period_s", "period_low_s", "period_high_s")}
_COLUMNS = (
    *("vessel", "time", "elapsed_s", "status", *_INTERVALS["gm_m"], "required_gm_m", *_INTERVALS["period_s"]),
    *("list_deg", "roll_rms_deg", "alarms", "reason", "simulated", "calibrated", "gm_age_s", "governed_by", "notes"),
    *("latitude_deg", "longitude_deg", "course_deg", "speed_kn", "loading", "doubts", "acknowledged", "danger_age_s"),
    *("sea_height_m", "sea_period_s", "sea_from_deg", "sea_source"),
)
_MOTION = (
    *(
        "roll_deg",
        "pitch_deg",
        "heave_m",
        "speed_kn",
        "heading_deg",
        "simulated",
        "sway_accel_m_s2",
        "heave_accel_m_s2",
    ),
    *("rate_of_turn_deg_s", "air_temperature_c", "sea_temperature_c"),
)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

Log = Iterable[tuple[str, Record]]  # each record with its vessel's name


def assessments(log: Log) -> Iterator[dict[str, Any]]:
    return ({**without_messages(record.body), "vessel": vessel} for vessel, record in log if record.kind == ASSESSMENT)


def events(log: Log) -> Iterator[dict[str, Any]]:
    for vessel, record in log:
        if record.is_event:
            yield {
                **without_messages(record.body),
                "vessel": vessel,
                "time": iso_time(record.utc_s),
                "event": record.kind,
            }


def assessments_csv(log: Log, headed: bool = True) -> Iterator[str]:
    return _lines(_COLUMNS, map(_flattened, assessments(log)), headed)


def events_csv(log: Log, headed: bool = True) -> Iterator[str]:
    return _lines(("vessel", "time", "event", "text", "simulated"), events(log), headed)


def samples(readings: Iterable[Reading]) -> Iterator[dict[str, Any]]:
    """One row a millisecond, however many sentences told of it."""
    for utc_ms, together in groupby(readings, key=lambda reading: round(1000 * reading.time_s)):
        time = (_EPOCH + timedelta(milliseconds=utc_ms)).isoformat(timespec="milliseconds")
        signals = ((name, getattr(reading, name)) for reading in together for name in _MOTION)
        known = {name: round(float(x), 4) for name, x in signals if x is not None and x is not False}
        if known.keys() - {"simulated"}:
            yield {"time": time.replace("+00:00", "Z")} | known


def motion_csv(readings: Iterable[Reading]) -> Iterator[str]:
    """The plain record, which `rollwatch analyse` reads."""
    return _lines(("time", *_MOTION), samples(readings))


def _flattened(assessment: dict[str, Any]) -> dict[str, Any]:
    for name, columns in _INTERVALS.items():
        if isinstance(interval := assessment.get(name), dict):
            assessment |= zip(columns, map(interval.get, ("value", "low", "high")), strict=True)
    if isinstance(sea := assessment.get("sea"), dict):
        assessment |= {f"sea_{name}": x.get("value") if isinstance(x, dict) else x for name, x in sea.items()}
    if isinstance(doubts := assessment.get("doubts"), list):
        assessment["doubts"] = [doubt.get("text") if isinstance(doubt, dict) else doubt for doubt in doubts]
    return assessment


def _lines(columns: tuple[str, ...], rows: Iterable[Mapping[str, Any]], headed: bool = True) -> Iterator[str]:
    """The table in pieces of some kilobytes."""
    text = io.StringIO()
    writer = csv.writer(text)
    if headed:
        writer.writerow(columns)
    for row in rows:
        writer.writerow([_cell(row.get(column)) for column in columns])
        if text.tell() > 32_000:
            yield text.getvalue()
            text.seek(0)
            text.truncate()
    yield text.getvalue()


def _cell(value: Any) -> Any:
    """Numbers stay numbers. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    if isinstance(value, bool):
        return str(value).lower()
    if value is None or isinstance(value, int | float):
        return value
    text = " ".join(map(str, value)) if isinstance(value, list) else str(value)
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " for c in text)
    if ";" in text:  # where the list separator is a semicolon, a new cell starts after each one
        return ";".join(map(_cell, text.split(";")))
    return f"'{text}" if text.lstrip(' "').startswith(("=", "+", "-", "@")) else text
