"""What must be known of an app to read its tables: its marks, columns, clock and devices."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from drivers.formats.sample import Signals
from drivers.text import Header
from drivers.text.message import Message

REVERSED = "reversed signs"  # heard, in a source's tally, when an export says that it has an iPhone's own signs
_FILE_SENSORS = (
    *("gyroscope", "accelerometer", "acceleration", "totalacceleration", "linearaccelerometer", "linearacceleration"),
    *("gravity", "orientation", "attitude", "location"),
)


class Column(NamedTuple):
    signal: str  # ours, or one that the app's `adjust` takes away
    unit: str = ""  # where the heading gives none that we know
    sign: float = 1.0


@dataclass(frozen=True)
class App:
    """Columns are found by their keys: a heading's letters and digits, in lower case and without its unit."""

    name: str
    marks: tuple[str, ...]  # any one shows that it is this app; see `fits`
    columns: Mapping[str, Column]  # where two give one signal, the first is used
    clocks: Mapping[str, str]  # with their units, the best first; a later one may give the date
    device: tuple[str, ...] = ()  # the columns that tell one unit from another
    file: str = ""  # a word in the file's name, where the headings do not tell
    phone: bool = False  # it lies face up with its top to the bow, and columns that are not described are not motion
    loose: bool = False  # see Sample
    caveat: Message | None = None  # see Reading
    adjust: Callable[[Signals, bool], None] | None = None  # what a column cannot say; told whether signs are REVERSED

    def fits(self, headers: Sequence[Header], file_name: str) -> bool:
        """A mark is keys that must all be there: with `:unit` for one in brackets, and `only` if no other may be."""
        keys = {key_of(header) for header in headers if header.name}
        there = keys | {f"{key_of(header)}:{header.unit}" for header in headers if header.text[-1:] in ")]）"}
        marks = (set(mark.split()) for mark in self.marks)
        marked = any(mark - {"only"} <= there and ("only" not in mark or keys <= mark) for mark in marks)
        return marked and self.file in file_name.lower().rpartition("/")[2] and bool(self.found(headers, file_name))

    def found(self, headers: Sequence[Header], file_name: str) -> list[tuple[int, Column]]:
        """Its columns among these, by index, the best first. Some apps say only `x`, in a file named for the sensor."""
        keys = [key_of(header) for header in headers]
        sensor = "orientation" if "qw" in keys else file_sensor(file_name)
        indices = {key: index for index, key in enumerate(keys)}
        for index, header in enumerate(headers):
            indices.setdefault(("gyroscope" if header.unit == "rad/s" else sensor) + keys[index], index)
        return [(indices[key], column) for key, column in self.columns.items() if key in indices]


def key_of(header: Header) -> str:
    return header.name.replace("_", "")


def file_sensor(file_name: str) -> str:
    """The phone's sensor that a file or a sheet is named for. People add words and numbers."""
    letters = re.sub("[^a-z]", "", file_name.lower().rpartition("/")[2].partition(".")[0])
    return max(
        (name for name in _FILE_SENSORS if name in letters and "uncalibrated" not in letters), key=len, default=""
    )
