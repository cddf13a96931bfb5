"""Plain JSON with the names of the plain CSV: an object a line, a list of them, or a number under a named topic."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from drivers.formats import Context, LineFormat
from drivers.formats.columns.names import signal_named
from drivers.formats.columns.rows import Rows
from drivers.formats.dates import Dates, unix_s
from drivers.formats.sample import Sample
from drivers.text import split_header
from drivers.text.message import english

_MAX_SHAPES = 32
_MAX_KEYS = 200
_WRAPPERS = ("data", "values", "payload", "attitude", "readings", "imu")


class JsonRecord(LineFormat):
    name = "JSON"
    starts = "{[-0123456789"
    rank = 1

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._shapes: dict[tuple[str, ...], Rows] = {}
        leaf = context.channel.rpartition("/")[2]
        self._topic_key = leaf if "." not in leaf and signal_named(split_header(leaf).name) else None

    def read(self, line: str) -> Sequence[Sample] | None:
        if line[0] not in "{[":
            bare = self._topic_key and self.context.arrival_s and line.strip("+-.0123456789eE") == ""
            return self._read({self._topic_key or "": line}) if bare else None
        if line[0] == "[" and not line[1:].lstrip().startswith("{"):
            return None
        value = load(line.rstrip(","))
        return [sample for each in (objects(value) if line[0] == "[" else [value]) for sample in self._read(each)]

    def finish(self) -> Sequence[Sample]:
        return [sample for rows in self._shapes.values() for sample in rows.finish()]

    def _read(self, record: dict[str, Any]) -> list[Sample]:
        for wrapper in _WRAPPERS:
            if batch := objects(record.get(wrapper)):
                return [sample for each in batch for sample in self._read_flat(dict(_flat(each)))]
        return self._read_flat(dict(_flat(record)))

    def _read_flat(self, record: dict[str, str]) -> list[Sample]:
        keys = tuple(record)
        if len(keys) > _MAX_KEYS:
            raise ValueError(f"the object has more than {_MAX_KEYS} keys")
        if keys not in self._shapes:
            if len(self._shapes) >= _MAX_SHAPES:
                del self._shapes[next(iter(self._shapes))]
            self._shapes[keys] = Rows([split_header(key) for key in keys], self.context, "JSON")
        return self._shapes[keys].read(list(record.values()))


def _flat(record: dict[str, Any], prefix: str = "", depth: int = 0) -> Iterator[tuple[str, str]]:
    """Keys and cells, as a CSV would have them: `{"gyro": {"x": 1}}` gives `gyro_x`."""
    for key, value in record.items():
        if isinstance(value, list) and len(value) == 3:
            value = dict(zip("xyz", value, strict=True))
        if isinstance(value, dict) and depth < 2:
            yield from _flat(value, "" if key in _WRAPPERS else f"{prefix}{key}_", depth + 1)
        elif isinstance(value, float | str | bool):
            yield prefix + key, str(value)
        elif value is None:
            yield prefix + key, ""


def load(line: str) -> Any:
    try:
        return json.loads(line, parse_int=float)
    except (ValueError, RecursionError):
        raise ValueError(english("it is not valid JSON")) from None


def objects(value: Any) -> list[dict[str, Any]]:
    """The objects in what should be a list of them."""
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def stamp_s(value: Any, dates: Dates) -> float | None:
    if isinstance(value, float):
        return unix_s(value)
    return dates.stamp_s(value[:60]) if isinstance(value, str) else None
