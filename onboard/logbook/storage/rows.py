"""Records as the rows of a logbook's tables, and rows as records again if they are as they were written."""

import json
import zlib
from collections.abc import Sequence
from typing import Any

from onboard.logbook import packing
from onboard.logbook.record import SETTING, Record
from onboard.logbook.shapes import is_sound

Row = Sequence[Any]
LOST = " lost "  # the `kinds` of a block that stands for records which damage took

_KINDS_OF_VERSION_1 = {
    *("assessment", "criteria", "setting", "alarm", "cleared", "acknowledge"),
    *("timed-roll", "calibration", "start", "stop", "note"),
}


def record_row(position: int, record: Record) -> Row:
    fields = (position, record.run, record.number, float(record.utc_s), record.kind)
    return sealed(*fields, json.dumps(record.body, separators=(",", ":")))


def record_in(row: Row) -> Record | None:
    """None if it is damaged."""
    try:
        position, run, number, utc_s, kind, text, *checksum = row
        record = Record(run, number, float(utc_s), kind, json.loads(text))
        if checksum in ([], [None]):
            return record if "\ufffd" not in text and _looks_sound(record) else None
        return record if checksum[0] == sealed(position, run, number, record.utc_s, kind, text)[-1] else None
    except (ValueError, TypeError):
        return None


def block_row(last_position: int, records: Sequence[Record]) -> Row:
    times_s = [float(record.utc_s) for record in records]
    kinds = f" {' '.join(sorted({record.kind for record in records}))} "
    return sealed(last_position, len(records), min(times_s), max(times_s), kinds, packing.pack(records))


def lost_row(last_position: int, count: int, from_s: float, until_s: float) -> Row:
    return sealed(last_position, count, float(from_s), float(until_s), LOST, b"")


def is_whole_block(row: Row) -> bool:
    try:
        position, count, from_s, until_s, kinds, packed, checksum = row
        return bool(checksum == sealed(position, count, float(from_s), float(until_s), kinds, packed)[-1])
    except (ValueError, TypeError):
        return False


def sealed(*fields: Any) -> Row:
    """The fields and their checksum. The last is the bulk of the row."""
    bulk = fields[-1].encode() if isinstance(fields[-1], str) else fields[-1]
    return *fields, zlib.crc32(bulk, zlib.crc32(ascii(fields[:-1]).encode()))


def _looks_sound(record: Record) -> bool:
    """All that can be asked of a row of version 1. A loading with a misspelt key would pass for none at all."""
    if record.kind not in _KINDS_OF_VERSION_1 or not is_sound(record):
        return False
    settings = record.body.get("settings")
    return record.kind != SETTING or (isinstance(settings, dict) and {"condition", "draught_m"} <= settings.keys())
