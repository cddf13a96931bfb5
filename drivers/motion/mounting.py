"""A sensor that is turned, tilted or of the opposite sign, and the one that the user picked among several."""

import math
import re

from drivers.formats.sample import ATTITUDE, HEAVE_ACCEL, SURGE_ACCEL, SWAY_ACCEL, Sample, Signals
from drivers.health.tally import Tally
from drivers.motion.sideways import SidewaysCheck
from drivers.options import FeedOptions

_FORE_AND_AFT = 0.97  # the cosine of 14°


class Mounting:
    def __init__(self, options: FeedOptions, tally: Tally) -> None:
        self.options, self._tally = options, tally
        mount_deg = options.mount_deg or 0.0
        self._turned = bool(mount_deg % 360 or options.roll_offset_deg or options.pitch_offset_deg)
        self._wanted = options.sensor and re.compile(rf"(?<!\w){re.escape(options.sensor)}(?!\w)", re.IGNORECASE)
        self._sideways = abs(math.sin(math.radians(mount_deg))) > 0.7
        self._latest: dict[str, Signals] = {}
        self._check = None if options.mount_checked else SidewaysCheck(tally)
        tally.note("sideways", None)

    def apply(self, samples: list[Sample]) -> list[Sample]:
        if self._turned or self._wanted or self.options.invert_roll:
            for sample in samples:
                if not ATTITUDE.isdisjoint(sample.signals):
                    self._correct(sample)
        if self._check:
            for sample in samples:
                if sample.loose:
                    self._check.judge(sample)
        return samples

    def _correct(self, sample: Sample) -> None:
        signals = sample.signals = dict(sample.signals)
        if self._wanted and "roll_deg" in signals and not self._wanted.search(sample.sensor):
            self._tally.heard("other roll sensors", sample.sensor)
            for name in (*ATTITUDE, HEAVE_ACCEL, "roll_period_s"):
                signals.pop(name, None)
            return
        if self._turned:
            self._turn(sample.sensor, signals)
            self._turn_sway(signals)
        if self.options.invert_roll:
            signals |= {name: 0.0 - signals[name] for name in ("roll_deg", SWAY_ACCEL) if name in signals}

    def _turn(self, sensor: str, signals: Signals) -> None:
        """Some devices send roll and pitch apart, so the latest of the other is used."""
        options = self.options
        device = sensor.rpartition(" ")[0] if "XDR" in sensor else sensor
        if len(self._latest) > 100:
            self._latest.clear()
        level = {"roll_deg": options.roll_offset_deg, "pitch_deg": options.pitch_offset_deg}
        latest = self._latest.setdefault(device, level)
        given = {name: signals.pop(name) for name in level if name in signals}
        latest |= given
        roll_deg, pitch_deg = ships_attitude(latest["roll_deg"], latest["pitch_deg"], options)
        if ("pitch_deg" if self._sideways else "roll_deg") in given:
            signals["roll_deg"] = roll_deg
        if ("roll_deg" if self._sideways else "pitch_deg") in given:
            signals["pitch_deg"] = pitch_deg

    def _turn_sway(self, signals: Signals) -> None:
        """A sensor that gives no surge tells the ship's sway only if it lies fore and aft."""
        mount_deg = self.options.mount_deg or 0.0
        surge, sway = signals.pop(SURGE_ACCEL, None), signals.pop(SWAY_ACCEL, None)
        if sway is not None and (surge is not None or abs(math.cos(math.radians(mount_deg))) > _FORE_AND_AFT):
            signals[SWAY_ACCEL] = _rotated(surge or 0.0, sway, mount_deg)[1]


def ships_attitude(roll_deg: float, pitch_deg: float, options: FeedOptions) -> tuple[float, float]:
    """The ship's roll and pitch from the sensor's, by turning the direction of gravity. Exact at any angle."""
    roll, pitch = math.radians(roll_deg), math.radians(pitch_deg)
    forward, starboard, down = -math.sin(pitch), math.sin(roll) * math.cos(pitch), math.cos(roll) * math.cos(pitch)
    starboard, down = _rotated(starboard, down, options.roll_offset_deg)
    down, forward = _rotated(down, forward, options.pitch_offset_deg)
    forward, starboard = _rotated(forward, starboard, options.mount_deg or 0.0)
    return math.degrees(math.atan2(starboard, down)), math.degrees(math.atan2(-forward, math.hypot(starboard, down)))


def _rotated(x: float, y: float, angle_deg: float) -> tuple[float, float]:
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    return cos * x - sin * y, sin * x + cos * y
