"""Raw motion, packed into compressed chunks for the logbook's ring."""

import math
import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from drivers.reading import Reading

SIGNALS = (
    *("roll_deg", "pitch_deg", "heave_m", "speed_kn", "heading_deg", "simulated"),
    *("sway_accel_m_s2", "heave_accel_m_s2"),
)
LONGEST_CHUNK_S = 60.0

_SIGNALS_OF_VERSION_1 = 6  # its chunks do not begin with a count, but with zlib's own first byte
_ZLIB_FIRST_BYTE = 0x78
_CLOCK_STEP_S = 5.0  # the date may wander this far from the steady timeline before the log follows it


class Chunk(NamedTuple):
    utc_s: float
    duration_s: float
    # A byte that counts the SIGNALS, then zlib of little-endian float32: the seconds from `utc_s`, then each signal.
    samples: bytes


class MotionPacker:
    """Gathers readings. Their spacing is that of the steady timeline, so that a jittery clock bends no period."""

    def __init__(self) -> None:
        self._rows: list[tuple[float | None, ...]] = []
        self._start_s = 0.0
        self._offset_s = -math.inf  # from the steady timeline to UTC

    def add(self, reading: Reading, utc_s: float) -> Chunk | None:
        """Take a reading, and give back the chunk before it if that is complete."""
        signals = (reading.roll_deg, reading.pitch_deg, reading.heave_m, reading.speed_kn, reading.heading_deg)
        accelerations = (reading.sway_accel_m_s2, reading.heave_accel_m_s2)
        if signals.count(None) + accelerations.count(None) == len(signals) + len(accelerations):
            return None
        stepped = abs(utc_s - reading.time_s - self._offset_s) > _CLOCK_STEP_S
        complete = self.take() if stepped or reading.time_s - self._start_s >= LONGEST_CHUNK_S else None
        if stepped:
            self._offset_s = utc_s - reading.time_s
        if not self._rows:
            self._start_s = reading.time_s
        self._rows.append((reading.time_s - self._start_s, *signals, 1 if reading.simulated else None, *accelerations))
        return complete

    def take(self) -> Chunk | None:
        if not self._rows:
            return None
        table, self._rows = np.array(self._rows, dtype="<f4"), []
        table = table[np.argsort(table[:, 0], kind="stable")]
        span_s = float(table[-1, 0] - table[0, 0])
        duration_s = span_s * len(table) / (len(table) - 1) if span_s else 1.0
        samples = bytes([len(SIGNALS)]) + zlib.compress(table.T.tobytes())
        return Chunk(self._start_s + self._offset_s, duration_s, samples)


def unpack(utc_s: float, samples: bytes) -> list[Reading]:
    """Empty if the chunk is damaged. Each reading's `time_s` is its `utc_s`."""
    readings = []
    for after_s, *signals in _table(samples).tolist():
        known = {name: value for name, value in zip(SIGNALS, signals, strict=False) if not math.isnan(value)}
        simulated = bool(known.pop("simulated", False))
        readings.append(Reading(utc_s + after_s, utc_s + after_s, simulated=simulated, **known))
    return readings


def is_whole(logged_s: object, utc_s: object, samples: Any) -> bool:
    """Whether these are the fields of a row of the ring."""
    return isinstance(logged_s, int | float) and isinstance(utc_s, int | float) and _table(samples).size > 0


def last_stretch(readings: Iterable[Reading], seconds: float) -> list[Reading]:
    """The last seconds of the readings, in the order of time, and none from before a step back of the clock."""
    stretch: list[Reading] = []
    for reading in readings:
        if stretch and reading.time_s < stretch[-1].time_s - _CLOCK_STEP_S:
            stretch = []
        stretch.append(reading)
    stretch.sort(key=lambda reading: reading.time_s)
    return [reading for reading in stretch if reading.time_s >= stretch[-1].time_s - seconds]


def _table(samples: bytes) -> np.ndarray:
    try:
        count, packed = (
            (_SIGNALS_OF_VERSION_1, samples) if samples[0] == _ZLIB_FIRST_BYTE else (samples[0], samples[1:])
        )
        if count in (_SIGNALS_OF_VERSION_1, len(SIGNALS)):
            return np.frombuffer(zlib.decompress(packed), dtype="<f4").reshape(1 + count, -1).T
    except (zlib.error, ValueError, TypeError, IndexError):
        pass
    return np.empty((0, 0))
