"""What a user can tell us about a source."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from drivers.errors import SourceError
from drivers.links.address import WEBSOCKET_SETTINGS, Address
from drivers.text import parse_number

RATE_RANGE_HZ = (0.01, 1000.0)
MOUNTS_DEG = {"forward": 0.0, "starboard": 90.0, "backwards": 180.0, "port": 270.0}


@dataclass(frozen=True)
class FeedOptions:
    """How a `Feed` reads its sources. The defaults suit a sensor that names its signals and faces forward."""

    rate_hz: float | None = None  # times a record that has no clock
    speed: float = 0.0  # of a file's replay, in times real time; 0 is flat out
    columns: tuple[str, ...] = ()  # each SIGNAL=COLUMN[:UNIT]
    date_order: Literal["dmy", "mdy"] | None = None
    sensor: str | None = None  # the roll sensor to use where there are several
    mount_deg: float | None = None  # where the sensor's forward axis points, clockwise from the bow; None if not told
    roll_offset_deg: float = 0.0  # what a tilted sensor reads when the vessel is upright and on an even keel
    pitch_offset_deg: float = 0.0
    invert_roll: bool = False
    need_clock: bool = True  # refuse a file that has no clock and no rate
    need_roll: bool = False  # end with SourceError if the files held no roll
    mount_checked: bool = False  # the vessel was heeled, and the sensor was seen to lie as `mount_deg` says


@dataclass(frozen=True)
class Mount:
    """How one source's sensor is taken to lie."""

    source: str
    mount_deg: float
    invert_roll: bool
    checked: bool


def mount_deg(text: str) -> float:
    """Where the sensor's forward axis points: a word, or degrees clockwise from the bow."""
    return MOUNTS_DEG[text.lower()] if text.lower() in MOUNTS_DEG else _number(text, -360, 360)


def with_settings(options: FeedOptions, address: Address) -> FeedOptions:
    """The options for one source: `?mount=backwards` is `--mount backwards` for that source alone."""
    for key, text in address.settings:
        try:
            if key in _SETTINGS:
                field, read = _SETTINGS[key]
                options = replace(options, **{field: read(text)})
            elif key == "column":
                options = replace(options, columns=(*options.columns, text))
            elif key not in _LINK_SETTINGS.get(address.kind, ()):
                known = ", ".join([*_LINK_SETTINGS.get(address.kind, ()), "column", *_SETTINGS])
                raise ValueError(f"there is no such setting. Use one of {known}")
        except ValueError as error:
            raise SourceError(f"{address.name}: in {key}={'…' if key == 'token' else text}, {error}") from None
    return options


def _number(text: str, low: float, high: float) -> float:
    if not low <= (number := parse_number(text)) <= high:
        raise ValueError(f"give a number from {low:g} to {high:g}")
    return number


def _one_of(text: str, *words: str) -> str:
    if text not in words:
        raise ValueError(f"give {' or '.join(filter(None, words))}")
    return text


_LINK_SETTINGS = {"serial": ("baud",), "udp": ("interface",), "mqtt": ("ca",), "websocket": WEBSOCKET_SETTINGS}
_SETTINGS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "rate": ("rate_hz", lambda text: _number(text, *RATE_RANGE_HZ)),
    "date-order": ("date_order", lambda text: _one_of(text, "dmy", "mdy")),
    "sensor": ("sensor", str),
    "mount": ("mount_deg", mount_deg),
    "roll-offset": ("roll_offset_deg", lambda text: _number(text, -180, 180)),
    "pitch-offset": ("pitch_offset_deg", lambda text: _number(text, -89, 89)),
    "invert-roll": ("invert_roll", lambda text: _one_of(text, "", "yes", "no") != "no"),
    "checked": ("mount_checked", lambda text: _one_of(text, "yes", "no") == "yes"),  # written by `rollwatch init`
}
