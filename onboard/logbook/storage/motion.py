"""Raw motion, packed into compressed chunks for the logbook's ring."""

import json
import math
import zlib
from collections.abc import Iterable
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from drivers.reading import SIGNALS, Reading
from onboard.language import Message

LONGEST_CHUNK_S = 60.0

_COLUMNS = (*SIGNALS, "simulated")
_NO_SIGNALS = (None,) * len(SIGNALS)
_signals_of = attrgetter(*SIGNALS)
_NAMED, _VERSION_1, _VERSION_2 = 0, 0x78, 8  # a chunk's first byte. In version 1 that is zlib's own
_COLUMNS_OF_VERSION_1 = ("roll_deg", "pitch_deg", "heave_m", "speed_kn", "heading_deg", "simulated")
_COLUMNS_OF_VERSION_2 = (*_COLUMNS_OF_VERSION_1, "sway_accel_m_s2", "heave_accel_m_s2")
_CLOCK_STEP_S = 5.0  # the date may wander this far from the steady timeline before the log follows it


class Chunk(NamedTuple):
    utc_s: float
    duration_s: float
    # A zero, then zlib of a line of JSON and little-endian float32: the seconds from `utc_s`, then each column.
    # The JSON names the columns, and holds what is not a number by its row.
    samples: bytes


class MotionPacker:
    """Gathers readings. Their spacing is that of the steady timeline, so that a jittery clock bends no period."""

    def __init__(self) -> None:
        self._rows: list[tuple[float | None, ...]] = []
        self._details: dict[int, dict[str, Any]] = {}
        self._start_s = 0.0
        self._offset_s = -math.inf  # from the steady timeline to UTC

    def add(self, reading: Reading, utc_s: float) -> Chunk | None:
        """Take a reading, and give back the chunk before it if that is complete."""
        signals, tanks = _signals_of(reading), reading.tank_levels or reading.tank_volumes_m3
        if signals == _NO_SIGNALS and not tanks:
            return None
        stepped = abs(utc_s - reading.time_s - self._offset_s) > _CLOCK_STEP_S
        complete = self.take() if stepped or reading.time_s - self._start_s >= LONGEST_CHUNK_S else None
        if stepped:
            self._offset_s = utc_s - reading.time_s
        if not self._rows:
            self._start_s = reading.time_s
        if tanks or reading.caveat:
            self._details[len(self._rows)] = _details_of(reading)
        self._rows.append((reading.time_s - self._start_s, *signals, 1 if reading.simulated else None))
        return complete

    def take(self) -> Chunk | None:
        if not self._rows:
            return None
        table, details = np.array(self._rows, dtype="<f4").T, self._details
        self._rows, self._details = [], {}
        span_s, count = float(np.ptp(table[0])), table.shape[1]
        used = ~np.isnan(table).all(axis=1)
        header = {"columns": [name for name, has in zip(_COLUMNS, used[1:], strict=True) if has], "details": details}
        samples = bytes([_NAMED]) + zlib.compress(json.dumps(header).encode() + b"\n" + table[used].tobytes())
        return Chunk(self._start_s + self._offset_s, span_s * count / (count - 1) if span_s else 1.0, samples)


def unpack(utc_s: float, samples: bytes) -> list[Reading]:
    """Return the readings as they came, each with its `utc_s` as its `time_s`; none if the chunk is damaged."""
    columns, details, table = _contents(samples)
    readings = []
    for row, (after_s, *values) in enumerate(table.tolist()):
        known = {name: value for name, value in zip(columns, values, strict=True) if not math.isnan(value)}
        if details and (more := details.get(str(row))):
            known |= more | {"caveat": more["caveat"] and Message.from_json(more["caveat"])}
        simulated = bool(known.pop("simulated", False))
        readings.append(Reading(utc_s + after_s, utc_s + after_s, simulated=simulated, **known))
    return readings


def is_whole(logged_s: object, utc_s: object, samples: Any) -> bool:
    """Whether these are the fields of a row of the ring."""
    return isinstance(logged_s, int | float) and isinstance(utc_s, int | float) and _contents(samples)[-1].size > 0


def last_stretch(readings: Iterable[Reading], seconds: float) -> list[Reading]:
    """The last seconds of the readings, in the order of time, and none from before a step back of the clock."""
    stretch: list[Reading] = []
    for reading in readings:
        if stretch and reading.time_s < stretch[-1].time_s - _CLOCK_STEP_S:
            stretch = []
        stretch.append(reading)
    stretch.sort(key=lambda reading: reading.time_s)
    return [reading for reading in stretch if reading.time_s >= stretch[-1].time_s - seconds]


def _details_of(reading: Reading) -> dict[str, Any]:
    tanks = {name: dict(tanks) for name in ("tank_levels", "tank_volumes_m3") if (tanks := getattr(reading, name))}
    return tanks | {"caveat": reading.caveat and Message.from_json(reading.caveat).to_json()}


def _contents(samples: bytes) -> tuple[tuple[str, ...], dict[str, Any], np.ndarray]:
    """Return a chunk's columns, details and rows. It has no rows if it is damaged."""
    try:
        numbers, details = zlib.decompress(samples if samples[0] == _VERSION_1 else samples[1:]), {}
        if samples[0] == _NAMED:
            line, _, numbers = numbers.partition(b"\n")
            header = json.loads(line)
            columns, details = tuple(header["columns"]), header["details"]
        else:
            columns = {_VERSION_1: _COLUMNS_OF_VERSION_1, _VERSION_2: _COLUMNS_OF_VERSION_2}[samples[0]]
        return columns, details, np.frombuffer(numbers, dtype="<f4").reshape(1 + len(columns), -1).T
    except (zlib.error, ValueError, TypeError, LookupError):
        return (), {}, np.empty((0, 0))
