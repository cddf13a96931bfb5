"""The messages between ship and shore. docs/shore.md describes them; FORMAT goes up if one changes its meaning."""

import gzip
import json
import zlib
from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple, TypeVar
from urllib.parse import quote, unquote

from pydantic import Field, ValidationError
from pydantic_core import to_json

from onboard.language import english
from onboard.logbook.messages import with_messages
from onboard.logbook.record import DAMAGE, Record
from onboard.logbook.shapes import Count, Report, Run, Shape, StatusName, Time, is_sound
from onboard.watch.names import AlarmName, Status

FORMAT = 1
STATUS_EVERY_S = 300.0  # unless the status says otherwise
MOST_RECORDS = 1000
MOST_PACKED_BYTES = 256 * 1024
MOST_UNPACKED_BYTES = 4 * 1024 * 1024
MOST_STATUS_BYTES = 16 * 1024
MOST_SHIP_BYTES = 800
_BACKLOG_RECORDS = 200  # a batch this large is packed for speed, and a smaller one for size
# Alarms that shore tells someone of even when the status is not danger.
WARNINGS = frozenset(
    {AlarmName.ROLL_CHANGED, AlarmName.GM_FALLING, AlarmName.WATCH_STOPPED}
    | {AlarmName.LOADING, AlarmName.SEA, AlarmName.ICING}
)

TOO_LARGE, MALFORMED = english("too large"), english("malformed")


class Refused(ValueError):
    """A message that cannot be used. Its text is one of a fixed few, so that shore can count them."""


class ShipStatus(Shape):
    format: int = FORMAT
    run: Run
    count: Count | None = None  # goes up with each status of a run; a last will has none
    link: Count | None = None  # goes up with each connection of a watch
    last_count: Count | None = None  # in a last will: the count that its assessment has
    sent_s: Time | None = None  # by the clock of the vessel's computer, which need not be that of its sensors
    vessel: str
    online: bool = False
    status: StatusName = Status.UNKNOWN  # never the verdict of a watch that has ended
    replayed: bool = False
    assessment: Report | None = None
    next_s: Annotated[float, Field(gt=0, le=86_400)] = STATUS_EVERY_S  # the longest wait for the next status


class Receipt(Shape):
    """Shore's answer to a batch, once it is committed."""

    format: int = FORMAT
    stored: tuple[Run, Count] | None = None  # the batch's last record
    refused: str | None = None
    guards_live: bool | None = None  # this shore lets no status from `rollwatch send` replace that of a live watch


class Batch(NamedTuple):
    records: list[Record]
    damaged: int  # records that could not be used: each is left out, or has a stand-in


class _Versioned(Shape):
    format: int


class _Batch(_Versioned):
    records: Annotated[list[Any], Field(min_length=1, max_length=MOST_RECORDS)]


_M = TypeVar("_M", bound=Shape)


def pack(records: Sequence[Record]) -> bytes | None:
    """A batch, or None if these records are too many for one."""
    text = to_json({"format": FORMAT, "records": records})
    packed = gzip.compress(text, compresslevel=9 if len(records) < _BACKLOG_RECORDS else 6, mtime=0)
    return packed if len(text) <= MOST_UNPACKED_BYTES and len(packed) <= MOST_PACKED_BYTES else None


def unpack(payload: bytes) -> Batch:
    if len(payload) > MOST_PACKED_BYTES:
        raise Refused(TOO_LARGE)
    inflater = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)
    try:
        text = inflater.decompress(payload, MOST_UNPACKED_BYTES + 1)
    except zlib.error as error:
        raise Refused(MALFORMED) from error
    if len(text) > MOST_UNPACKED_BYTES:
        raise Refused(TOO_LARGE)
    if not inflater.eof or inflater.unused_data:
        raise Refused(MALFORMED)
    records, damaged = [], 0
    for fields in _read(_Batch, text).records:
        usable = is_usable(fields)
        damaged += not usable
        if record := Record(*fields) if usable else stand_in(fields):
            records.append(record)
    if not records:
        raise Refused(MALFORMED)
    return Batch(records, damaged)


def is_usable(fields: Any) -> bool:
    """Whether any shore will store this record. Those of the first release refuse a whole batch for one that is not."""
    try:
        if b"NaN" in (text := to_json(fields)) or b"Infinity" in text:
            json.dumps(fields, allow_nan=False)  # five times slower
    except ValueError:
        return False
    return is_sound(fields)


def stand_in(fields: Any) -> Record | None:
    """What takes the place of an unusable record, so that the loss shows. None if it has no run and number."""
    if not isinstance(fields, list | tuple) or len(fields) != len(Record._fields):
        return None
    text = english("A record was damaged, and could not be stored as it was.")
    body = with_messages({"text": text, "lost": 1, "remains": json.dumps(fields[2:])[:10_000]})
    return next(filter(is_sound, (Record(fields[0], fields[1], at, DAMAGE, body) for at in (fields[2], 0.0))), None)


def read_status(payload: bytes) -> ShipStatus:
    if len(payload) > MOST_STATUS_BYTES:
        raise Refused(TOO_LARGE)
    return _read(ShipStatus, payload)


def read_receipt(payload: bytes) -> Receipt:
    return _read(Receipt, payload)


def _read(kind: type[_M], text: bytes) -> _M:
    try:
        if _Versioned.model_validate_json(text).format > FORMAT:
            raise Refused(english("a newer format: upgrade rollwatch"))
        return kind.model_validate_json(text)
    except ValidationError as error:
        raise Refused(MALFORMED) from error


def ship_level(name: str) -> str:
    """A vessel's name as one level of a topic: only what MQTT forbids there is percent-encoded."""
    level = "".join(quote(c, safe="") if c in "%/+#" or not c.isprintable() else c for c in name)
    if len(level.encode()) > MOST_SHIP_BYTES:
        return f"{ship_level(name[:60])}…{zlib.crc32(name.encode()):08x}"
    return level or "%20"


def ship_name(level: str) -> str:
    return unquote(level)
