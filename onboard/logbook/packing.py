"""Records in, a compressed block out, and back again with nothing changed. The same on board and ashore.

One assessment is much like the last, so a block is stored field by field, and a column of decimals as the steps between
them. It is xz of JSON, which is a fifth smaller than the zlib of release 0.2.
"""

import json
import lzma
import math
import zlib
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from onboard.logbook.record import Record

BLOCK_RECORDS = 128  # about a quarter of an hour: more would pack better, but one bad page would take more with it
DAMAGED = (lzma.LZMAError, zlib.error, TypeError)
_XZ_FIRST_BYTE = b"\xfd"
_FILTERS = [{"id": lzma.FILTER_LZMA2, "preset": 6, "dict_size": 1 << 17, "pb": 0}]  # a block is small, and is text
_DEEPEST = 4  # objects inside this many others are stored whole


def pack(records: Sequence[Record]) -> bytes:
    columns = [_to_columns(list(field), 0) for field in zip(*records, strict=True)]
    return lzma.compress(json.dumps(columns, separators=(",", ":")).encode(), check=lzma.CHECK_CRC32, filters=_FILTERS)


def unpack(packed: bytes) -> list[Record]:
    """Return the records of a block of any release. Raises one of `DAMAGED`."""
    text = lzma.decompress(packed) if packed[:1] == _XZ_FIRST_BYTE else zlib.decompress(packed)
    return list(map(Record, *map(_from_columns, json.loads(text))))


def _to_columns(values: list[Any], depth: int) -> Any:
    objects = [value for value in values if isinstance(value, dict)]
    if not objects or depth == _DEEPEST:
        return _to_steps(values)
    layouts: dict[tuple[str, ...], int] = {}
    fields: dict[str, list[Any]] = {}
    for each in objects:
        for key, value in each.items():
            fields.setdefault(key, []).append(value)
    return {
        "layout_of": [layouts.setdefault(tuple(v), len(layouts)) if isinstance(v, dict) else -1 for v in values],
        "layouts": list(layouts),
        "others": [value for value in values if not isinstance(value, dict)],
        "fields": {key: _to_columns(column, depth + 1) for key, column in fields.items()},
    }


def _from_columns(column: Any) -> list[Any]:
    if isinstance(column, list):
        return column
    if "steps" in column:
        totals, scale = accumulate(column["steps"]), column["scale"]
        return [total / scale for total in totals] if scale else list(totals)
    fields = {key: iter(_from_columns(each)) for key, each in column["fields"].items()}
    layouts, others = column["layouts"], iter(column["others"])
    return [next(others) if n < 0 else {key: next(fields[key]) for key in layouts[n]} for n in column["layout_of"]]


def _to_steps(values: list[Any]) -> Any:
    """Whole numbers or short decimals as the steps between them; anything else as it is."""
    if len(values) < 8:
        return values
    if all(type(value) is int for value in values):
        return {"scale": 0, "steps": [b - a for a, b in pairwise([0, *values])]}
    if all(type(value) is float and abs(value) < 1e12 and (value or math.copysign(1, value) > 0) for value in values):
        for scale in (10**digits for digits in range(8)):
            if all(round(value * scale) / scale == value for value in values):
                totals = (round(value * scale) for value in (0, *values))
                return {"scale": scale, "steps": [b - a for a, b in pairwise(totals)]}
    return values
