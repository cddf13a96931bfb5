"""What the JSON formats share."""

import json
from typing import Any

from drivers.formats.dates import Dates, unix_s
from drivers.text.message import english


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
