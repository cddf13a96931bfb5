"""Raw motion, packed into compressed chunks for the logbook's ring."""

import math
import zlib
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from drivers.reading import Reading

SIGNALS = ("roll_deg", "pitch_deg", "heave_m", "speed_kn", "heading_deg", "simulated")

_LONGEST_CHUNK_S = 60.0
_CLOCK_STEP_S = 5.0  # the date may wander this far from the steady timeline before the log follows it


class Chunk(NamedTuple):
    utc_s: float
    duration_s: float
    samples: bytes  # zlib of little-endian float32: all the seconds from `utc_s`, then each of SIGNALS; NaN for none


class MotionPacker:
    """Gathers readings. Their spacing is that of the steady timeline, so that a jittery clock bends no period."""

    def __init__(self) -> None:
        self._rows: list[tuple[float | None, ...]] = []
        self._start_s = 0.0
        self._offset_s = -math.inf  # from the steady timeline to UTC

    def add(self, reading: Reading, utc_s: float) -> Chunk | None:
        """Take a reading, and give back the chunk before it if that is complete."""
        signals = (reading.roll_deg, reading.pitch_deg, reading.heave_m, reading.speed_kn, reading.heading_deg)
        if signals.count(None) == len(signals):
            return None
        stepped = abs(utc_s - reading.time_s - self._offset_s) > _CLOCK_STEP_S
        complete = self.take() if stepped or reading.time_s - self._start_s >= _LONGEST_CHUNK_S else None
        if stepped:
            self._offset_s = utc_s - reading.time_s
        if not self._rows:
            self._start_s = reading.time_s
        self._rows.append((reading.time_s - self._start_s, *signals, 1 if reading.simulated else None))
        return complete

    def take(self) -> Chunk | None:
        if not self._rows:
            return None
        table, self._rows = np.array(self._rows, dtype="<f4"), []
        table = table[np.argsort(table[:, 0], kind="stable")]
        span_s = float(table[-1, 0] - table[0, 0])
        duration_s = span_s * len(table) / (len(table) - 1) if span_s else 1.0
        return Chunk(self._start_s + self._offset_s, duration_s, zlib.compress(table.T.tobytes()))


def unpack(utc_s: float, samples: bytes) -> Iterator[tuple[float, list[float]]]:
    """Each sample's time, and its SIGNALS with NaN for none."""
    table = np.frombuffer(zlib.decompress(samples), dtype="<f4").reshape(1 + len(SIGNALS), -1).T
    for after_s, *signals in table.tolist():
        yield utc_s + after_s, signals
