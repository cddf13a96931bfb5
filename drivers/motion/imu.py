"""Raw gyro and accelerometer samples to roll, pitch and the level accelerations."""

import math
import re
from functools import lru_cache
from itertools import chain
from operator import attrgetter

from drivers.formats.sample import ACCEL, GRAVITY, GRAVITY_M_S2, GYRO, LINEAR, RAW_SIGNALS, Sample, Signals
from drivers.health.tally import Tally
from drivers.motion.level import OwnAngles, level_accelerations
from drivers.motion.vertical import GAP_S, ZERO, GyroAlone, Vector, Vertical, cross, dot, plus, unit
from drivers.text.message import english

_LISTEN_S = 2.0  # to learn which of a phone's sensors are on
_SETTLE_S = 60.0  # after this, another side up is a heel and no longer the sensor being put in its place
_MAX_DEVICES = 16
_ORIENTATION = "phone orientation"
_ALONE = {
    "gyro": english(
        "A gyro alone cannot see a list or a loll. Check by eye that she is upright, and record gravity as well."
    ),
    "accel": english("An accelerometer alone takes sway for roll, so GM may read too high. Record the gyro as well."),
}
_NOTES = {
    "gyro": english("There is a gyro but no gravity, so a list cannot be seen. Record acceleration with g as well."),
    "accel": english("There is an accelerometer but no gyro, so sway is mixed into the roll. Record the gyro as well."),
    "gravity": english(
        "The acceleration does not add up to gravity. Check its unit; on a phone, record the gyroscope with "
        "Gravity, or acceleration with g."
    ),
}


@lru_cache(maxsize=256)
def _device_of(sensor: str) -> str:
    """A device may send each of its sensors in samples of their own."""
    device = re.sub(r" (gyro|accel|totalaccel|linear|gravity|orientation)\w*", "", sensor)
    return device if "phone" in device or "IMU" in device else f"{device} IMU"


def _any_raw(samples: list[Sample]) -> bool:
    if not RAW_SIGNALS.isdisjoint(chain.from_iterable(map(attrgetter("signals"), samples))):
        return True
    return any(_ORIENTATION in sensor for sensor in set(map(attrgetter("sensor"), samples)))


class Imus:
    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._devices: dict[str, _Device] = {}

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        if not self._devices and not _any_raw(samples):
            return samples
        ready: list[Sample] = []
        for sample in samples:
            if RAW_SIGNALS.isdisjoint(sample.signals) and _ORIENTATION not in sample.sensor:
                ready.append(sample)
            elif (name := _device_of(sample.sensor)) in self._devices or len(self._devices) < _MAX_DEVICES:
                if name not in self._devices:
                    self._devices[name] = _Device(name, self._tally)
                self._devices[name].take(sample, ready)
        for device in self._devices.values():
            if device.held and now_s - device.held[0].arrival_s > 6:
                device.release(ready)
        return ready


class _Device:
    def __init__(self, name: str, tally: Tally) -> None:
        self.held: list[Sample] | None = []
        self._name, self._tally = name, tally
        self._heard_s: dict[str, float] = {}  # when each kind of sensor last spoke
        self._vectors: dict[str, Vector] = {}
        self._vertical: Vertical | None = None
        self._drifting, self._own_angles = GyroAlone(), OwnAngles()
        self._last_s = -math.inf
        self._first_s: float | None = None
        self._sign = 0
        self._mean_up = ZERO
        self._axes: tuple[Vector, Vector, Vector] = (ZERO, ZERO, ZERO)

    def take(self, sample: Sample, ready: list[Sample]) -> None:
        if self.held is None:
            self._read(sample, ready)
            return
        self.held.append(sample)
        whole = GYRO[0] in sample.signals and ACCEL[0] in sample.signals
        if whole or sample.time_s - self.held[0].time_s > _LISTEN_S or len(self.held) > 5000:
            self.release(ready)

    def release(self, ready: list[Sample]) -> None:
        held, self.held = self.held or [], None
        for sample in reversed(held):
            self._remember(sample)
        for sample in held:
            self._read(sample, ready)

    def _remember(self, sample: Sample) -> str | None:
        """The kind of sensor that the sample gives, the gyro coming first."""
        kind, signals = None, sample.signals
        for name, (x, y, z) in (("linear", LINEAR), ("gravity", GRAVITY), ("accel", ACCEL), ("gyro", GYRO)):
            if x in signals and y in signals and z in signals:
                kind, self._vectors[name], self._heard_s[name] = (
                    name,
                    (signals[x], signals[y], signals[z]),
                    sample.time_s,
                )
        if "roll_deg" in signals:
            self._heard_s["angles"] = sample.time_s
        return kind

    def _read(self, sample: Sample, ready: list[Sample]) -> None:
        kind, time_s = self._remember(sample), sample.time_s
        fresh = {name for name, heard_s in self._heard_s.items() if time_s - heard_s < GAP_S}
        filtered = "gyro" in fresh and not fresh.isdisjoint(("accel", "gravity"))
        motion: Signals = {}
        name = self._name
        if filtered:
            motion = self._filter(time_s, fresh) if kind == "gyro" else {}
        elif "angles" in fresh:
            motion = self._with_own_angles(time_s, sample.signals, fresh)
            name = sample.sensor if kind == "accel" and "phone" not in name else name
        elif self._vertical is None and kind:
            motion = self._from_one_sensor(kind, time_s, fresh)
            sample.caveat = sample.caveat or _ALONE.get(kind)
        others = RAW_SIGNALS | {"roll_deg", "pitch_deg"}
        sample.signals = motion | {signal: value for signal, value in sample.signals.items() if signal not in others}
        if motion:
            sample.sensor, sample.loose = name, True
        ready.append(sample)

    def _with_own_angles(self, time_s: float, signals: Signals, fresh: set[str]) -> Signals:
        angles: Signals = {name: signals[name] for name in ("roll_deg", "pitch_deg") if name in signals}
        if "roll_deg" not in angles or fresh.isdisjoint(("accel", "linear")):
            return angles
        with_gravity = not fresh.isdisjoint(("accel", "gravity"))
        force = self._force(fresh) if with_gravity else self._vectors["linear"]
        return angles | self._own_angles.accelerations(time_s, angles, force, with_gravity)

    def _force(self, fresh: set[str]) -> Vector:
        if "accel" in fresh:
            return self._vectors["accel"]
        gravity = self._vectors["gravity"]
        force = plus(gravity, 1, self._vectors["linear"]) if "linear" in fresh else gravity
        self._sign = self._sign or (-1 if gravity[2] < -GRAVITY_M_S2 / 2 else 1)  # an iPhone's signs are reversed
        return plus(ZERO, self._sign, force)

    def _filter(self, time_s: float, fresh: set[str]) -> Signals:
        step_s, self._last_s = time_s - self._last_s, time_s
        gyro, force = self._vectors["gyro"], self._force(fresh)
        if self._vertical and 0 < step_s < GAP_S:
            up = self._vertical.step(step_s, gyro, force)
        elif self._holds_gravity(force):
            self._vertical = Vertical(gyro, force, self._vertical.bias_rad_s if self._vertical else ZERO)
            up = self._vertical.up
        else:
            self._last_s = -math.inf
            return {}
        return self._motion(time_s, up, None if fresh.isdisjoint(("accel", "linear")) else force)

    def _from_one_sensor(self, kind: str, time_s: float, fresh: set[str]) -> Signals:
        if kind == "gyro":
            self._tally.note("imu", _NOTES[kind])
            return self._drifting.angles(time_s, self._vectors["gyro"])
        if kind != ("gravity" if "gravity" in fresh else "accel"):
            if fresh == {"linear"}:
                self._holds_gravity(ZERO)
            return {}
        gravity = self._force({kind})
        if not self._holds_gravity(gravity):
            return {}
        if kind == "accel":
            self._tally.note("imu", _NOTES[kind])
        force = self._force({kind, "linear"}) if kind == "gravity" and "linear" in fresh else None
        return self._motion(time_s, unit(gravity), force)

    def _holds_gravity(self, force: Vector) -> bool:
        holds = 0.5 < math.hypot(*force) / GRAVITY_M_S2 < 1.6
        if holds or self._first_s is None:
            self._tally.note("gravity", None if holds else _NOTES["gravity"])
        return holds

    def _motion(self, time_s: float, up: Vector, force: Vector | None) -> Signals:
        self._first_s = time_s if self._first_s is None else self._first_s
        if time_s - self._first_s < _SETTLE_S:
            self._mean_up = plus(self._mean_up, 1 + time_s - self._first_s, up)
            self._axes = _ships_axes(self._mean_up)
        x, y, z = self._axes
        forward, port, above = up = dot(up, x), dot(up, y), dot(up, z)
        motion = level_accelerations(up, (dot(force, x), dot(force, y), dot(force, z))) if force else {}
        motion["roll_deg"] = math.degrees(math.atan2(port, above))
        motion["pitch_deg"] = math.degrees(math.atan2(forward, math.hypot(port, above)))
        return motion


def _ships_axes(up: Vector) -> tuple[Vector, Vector, Vector]:
    """Forward, port and up. Up is the nearest axis, not the mean direction, so that a heel is not taken for level."""
    nearest = max(range(3), key=lambda index: abs(up[index]))
    x, y, z = (math.copysign(1, up[index]) * (index == nearest) for index in range(3))
    forward: Vector = (0.0, 0.0, -1.0) if nearest == 0 else (1.0, 0.0, 0.0)
    return forward, cross((x, y, z), forward), (x, y, z)
