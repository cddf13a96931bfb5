"""WitMotion's binary frames. With X forward and Z up, X is roll to starboard and Y is bow down."""

import math
import struct

from drivers.formats import Context, FrameFormat
from drivers.formats.dates import midnight_s
from drivers.formats.sample import ACCEL, GRAVITY_M_S2, GYRO, Sample, Signals

_START = 0x55
_TIME, _ACCEL, _GYRO, _ANGLE, _LAST_SERIAL, _BLUETOOTH = 0x50, 0x51, 0x52, 0x53, 0x5A, 0x61
_SERIAL_BYTES, _BLUETOOTH_BYTES, _TIMED_BYTES = 11, 20, 28  # a model that logs to a card adds the time
_NOISE_BYTES = 64  # after so many with no frame, a right sum may be chance
_M_S2, _RAD_S, _DEG = 16 * GRAVITY_M_S2 / 32768, math.radians(2000) / 32768, 180 / 32768


class WitMotion(FrameFormat):
    """The unit's own angles are used. Only one that sends none has its gyro read."""

    name = "WitMotion"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._rest = b""
        self._stamp_s: float | None = None
        self._accel: Signals = {}
        self._gyros_since_angle = 0
        self._in_step_bytes = 0  # the length of the Bluetooth frame that has just ended
        self._frame_end = 0  # of the last good frame, counted from the start of the bytes in hand

    def feed(self, data: bytes) -> list[Sample]:
        data, samples, at = self._rest + data, [], 0
        while (start := data.find(_START, at)) >= 0:
            self._in_step_bytes *= start == at
            size = self._frame_bytes(data, start)
            if size is None:
                at = start
                break
            self._in_step_bytes = size if size > _SERIAL_BYTES else 0
            self._frame_end = start + size if size else self._frame_end
            if size and (sample := self._read(data[start : start + size])):
                samples.append(sample)
            elif not size and self.good_frames and data[start + 1] == _ANGLE:
                samples.append(Sample("WitMotion", {}, self._stamp_s))  # damaged, but it took its turn
            at = start + (size or 1)  # the start byte also occurs inside data
        else:
            self._in_step_bytes *= at == len(data)
            at = len(data)
        self._rest, self._frame_end = data[at:], self._frame_end - at
        return samples

    def _frame_bytes(self, data: bytes, start: int) -> int | None:
        """The length of the frame that starts here: 0 if there is none, None if it is too soon to tell."""
        frame = data[start : start + _TIMED_BYTES + 2]
        if len(frame) < _SERIAL_BYTES:
            return None
        if frame[1] == _BLUETOOTH:
            return self._bluetooth_bytes(frame)
        if not _TIME <= frame[1] <= _LAST_SERIAL or _is_text(frame[:_SERIAL_BYTES]):
            return 0
        if sum(frame[:10]) & 0xFF != frame[10]:
            self.bad_frames += 1
            return 0
        if start - self._frame_end < _NOISE_BYTES:
            return _SERIAL_BYTES
        if len(frame) < _SERIAL_BYTES + 2:
            return None
        return _SERIAL_BYTES if frame[11] == _START and _TIME <= frame[12] <= _LAST_SERIAL else 0

    def _bluetooth_bytes(self, frame: bytes) -> int | None:
        """It has no checksum, so the next frame's start must vouch for the first, and tell its length."""
        if self._in_step_bytes:
            return self._in_step_bytes if len(frame) >= self._in_step_bytes else None
        for size in (_BLUETOOTH_BYTES, _TIMED_BYTES):
            if len(frame) < size + 2:
                return None
            if frame[size : size + 2] == frame[:2] and not _is_text(frame[:size]):
                return size
        return 0

    def _read(self, frame: bytes) -> Sample | None:
        self.good_frames += 1
        kind = frame[1]
        x, y, z = struct.unpack_from("<hhh", frame, 14 if kind == _BLUETOOTH else 2)
        if kind == _TIME or len(frame) == _TIMED_BYTES:
            self._stamp_s = _stamp_s(frame[2:10] if kind == _TIME else frame[_BLUETOOTH_BYTES:])
        if kind in (_ACCEL, _BLUETOOTH):
            counts = struct.unpack_from("<hhh", frame, 2)
            self._accel = {name: count * _M_S2 for name, count in zip(ACCEL, counts, strict=True) if any(counts)}
        if kind in (_ANGLE, _BLUETOOTH):
            signals = {"roll_deg": x * _DEG, "pitch_deg": -y * _DEG} | self._accel
            self._gyros_since_angle, self._accel = 0, {}
            return Sample("WitMotion", signals, self._stamp_s, loose=True)
        if kind == _GYRO:
            self._gyros_since_angle += 1
            if self._gyros_since_angle > 5:
                gyro = dict(zip(GYRO, (x * _RAD_S, y * _RAD_S, z * _RAD_S), strict=True))
                return Sample("WitMotion IMU", gyro | self._accel, self._stamp_s)
        return None


def holds_frames(data: bytes) -> bool:
    """Whether there are two frames in a row."""
    for start in (index for index, byte in enumerate(data) if byte == _START):
        first, second = data[start : start + 11], data[start + 11 : start + 22]
        if all(len(each) == 11 and each[0] == _START and sum(each[:10]) & 0xFF == each[10] for each in (first, second)):
            return True
        for size in (_BLUETOOTH_BYTES, _TIMED_BYTES):
            if all(data[at : at + 2] == b"\x55\x61" for at in (start, start + size, start + 2 * size)):
                return True
    return False


def _is_text(frame: bytes) -> bool:
    return all(32 <= byte < 127 or byte in b"\t\r\n" for byte in frame)


def _stamp_s(time: bytes) -> float:
    year, month, day, hours, minutes, seconds, milliseconds = struct.unpack("<6BH", time)
    day_s: float = 3600 * hours + 60 * minutes + seconds + milliseconds / 1000
    try:
        return day_s + (midnight_s(2000 + year, month, day) if year > 15 else 0)  # an unset clock has no true date
    except ValueError:
        return day_s
