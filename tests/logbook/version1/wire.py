"""The messages between ship and shore. docs/shore.md describes them; FORMAT goes up if one changes its meaning."""

import gzip
import json
import zlib
from collections.abc import Sequence
from typing import Annotated, Any, Literal, TypeVar
from urllib.parse import quote, unquote

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from onboard.logbook.record import ASSESSMENT, CRITERIA, Record

Status = Literal["ok", "caution", "danger", "unknown"]
FORMAT = 1
MOST_RECORDS = 1000
MOST_PACKED_BYTES = 256 * 1024
MOST_UNPACKED_BYTES = 4 * 1024 * 1024
MOST_STATUS_BYTES = 16 * 1024
MOST_SHIP_BYTES = 800

_Run = Annotated[str, Field(pattern=r"^[0-9a-f]{1,32}$")]
_Count = Annotated[int, Field(ge=0, lt=2**53)]
_Metres = Annotated[float, Field(ge=-1e6, le=1e6)]
_Time = Annotated[float, Field(ge=-6e10, le=2.5e11)]  # the years that a date can have


class Refused(ValueError):
    """A message that cannot be used. Its text is one of a fixed few, so that shore can count them."""


class _Message(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, extra="ignore")


class _Gm(_Message):
    value: _Metres
    low: _Metres
    high: _Metres


class Verdict(_Message):
    """The part of an assessment that shore relies on. A log keeps every other field as it came."""

    time: str | None
    status: Status
    reason: str
    gm_m: _Gm | None
    required_gm_m: _Metres
    alarms: list[str]
    simulated: bool


class ShipStatus(_Message):
    format: int = FORMAT
    run: _Run
    count: _Count | None = None  # goes up with each status of a run; a last will has none
    vessel: str
    online: bool = False
    status: Status = "unknown"  # never the verdict of a watch that has ended
    replayed: bool = False
    assessment: Verdict | None = None


class Receipt(_Message):
    """Shore's answer to a batch, once it is committed."""

    format: int = FORMAT
    stored: tuple[_Run, _Count] | None = None  # the batch's last record
    refused: str | None = None


class _Event(_Message):
    text: str


class _Criteria(_Event):
    gm_m: _Gm


class _Batch(_Message):
    format: int
    records: Annotated[
        list[tuple[_Run, _Count, _Time, Annotated[str, Field(pattern=r"^[a-z-]{1,32}$")], dict[str, Any]]],
        Field(min_length=1, max_length=MOST_RECORDS, fail_fast=True),
    ]

    @model_validator(mode="after")
    def _bodies_are_sound(self) -> "_Batch":
        for *_, kind, body in self.records:
            _BODIES.get(kind, _Event).model_validate(body)
        return self


class _Versioned(_Message):
    format: int


_BODIES: dict[str, type[_Message]] = {ASSESSMENT: Verdict, CRITERIA: _Criteria}
_M = TypeVar("_M", bound=_Message)


def pack(records: Sequence[Record]) -> bytes | None:
    """A batch, or None if these records are too many for one."""
    text = json.dumps({"format": FORMAT, "records": records}, separators=(",", ":")).encode()
    packed = gzip.compress(text, compresslevel=6, mtime=0)
    return packed if len(text) <= MOST_UNPACKED_BYTES and len(packed) <= MOST_PACKED_BYTES else None


def unpack(payload: bytes) -> list[Record]:
    if len(payload) > MOST_PACKED_BYTES:
        raise Refused("too large")
    inflater = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)
    try:
        text = inflater.decompress(payload, MOST_UNPACKED_BYTES + 1)
    except zlib.error as error:
        raise Refused("malformed") from error
    if len(text) > MOST_UNPACKED_BYTES:
        raise Refused("too large")
    if not inflater.eof or inflater.unused_data:
        raise Refused("malformed")
    return [Record(*row) for row in _read(_Batch, text).records]


def read_status(payload: bytes) -> ShipStatus:
    if len(payload) > MOST_STATUS_BYTES:
        raise Refused("too large")
    return _read(ShipStatus, payload)


def read_receipt(payload: bytes) -> Receipt:
    return _read(Receipt, payload)


def _read(kind: type[_M], text: bytes) -> _M:
    try:
        if _Versioned.model_validate_json(text).format > FORMAT:
            raise Refused("a newer format: upgrade rollwatch")
        return kind.model_validate_json(text)
    except ValidationError as error:
        raise Refused("malformed") from error


def ship_level(name: str) -> str:
    """A vessel's name as one level of a topic: only what MQTT forbids there is percent-encoded."""
    level = "".join(quote(c, safe="") if c in "%/+#" or not c.isprintable() else c for c in name)
    if len(level.encode()) > MOST_SHIP_BYTES:
        return f"{ship_level(name[:60])}…{zlib.crc32(name.encode()):08x}"
    return level or "%20"


def ship_name(level: str) -> str:
    return unquote(level)
