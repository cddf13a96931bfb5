"""A loose sensor is easily laid the wrong way round, and pitch taken for roll gives a GM far too high."""

from drivers.formats.sample import Sample
from drivers.health.tally import Tally
from drivers.text.message import english

_CAVEAT = english(
    "The sensor shows more pitch than roll and may lie sideways, making GM too high. "
    "Point it at the bow, and do the sensor check (key k)."
)
_NOTE = english(
    "The sensor shows more pitch than roll. Unless she is heading into the sea, it lies sideways and the GM is wrong. "
    "Point it at the bow, and do the sensor check: key k on the screen, or `rollwatch init`."
)
_FIRST_S = 20.0
_MEAN_OVER_S, _VARIANCE_OVER_S = 30.0, 600.0  # the mean is quick, so that a change of list is not taken for rolling
_RAISED_AT, _CLEARED_AT = 2.0, 1.2  # the variance of pitch over that of roll
_STILL_DEG2 = 0.01
_MAX_SENSORS = 100


class _Swing:
    """The running variance of one angle."""

    def __init__(self) -> None:
        self.variance_deg2 = self._mean_deg = 0.0

    def add(self, angle_deg: float, step_s: float, age_s: float) -> None:
        self._mean_deg += (angle_deg - self._mean_deg) * step_s / min(age_s, _MEAN_OVER_S)
        square_deg2 = (angle_deg - self._mean_deg) ** 2
        self.variance_deg2 += (square_deg2 - self.variance_deg2) * step_s / min(age_s, _VARIANCE_OVER_S)


class _Sensor:
    def __init__(self, time_s: float) -> None:
        self.sideways = False
        self._roll, self._pitch = _Swing(), _Swing()
        self._last_s, self._age_s = time_s, 0.0

    def add(self, time_s: float, roll_deg: float, pitch_deg: float) -> None:
        step_s, self._last_s = min(time_s - self._last_s, 1.0), time_s
        if step_s > 0:
            self._age_s += step_s
            self._roll.add(roll_deg, step_s, self._age_s)
            self._pitch.add(pitch_deg, step_s, self._age_s)
        if self._age_s > _FIRST_S:
            limit = _CLEARED_AT if self.sideways else _RAISED_AT
            self.sideways = self._pitch.variance_deg2 > limit * self._roll.variance_deg2 + _STILL_DEG2


class SidewaysCheck:
    """Head seas give more pitch than roll too. Only the sensor check tells them apart, so only that lifts the doubt."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._sensors: dict[str, _Sensor] = {}

    def judge(self, sample: Sample) -> None:
        signals = sample.signals
        if "roll_deg" not in signals or "pitch_deg" not in signals:
            return
        if sample.sensor not in self._sensors:
            if len(self._sensors) >= _MAX_SENSORS:
                self._sensors.clear()
            self._sensors[sample.sensor] = _Sensor(sample.time_s)
        sensor = self._sensors[sample.sensor]
        was_sideways = sensor.sideways
        sensor.add(sample.time_s, signals["roll_deg"], signals["pitch_deg"])
        if sensor.sideways != was_sideways:
            self._tally.note("sideways", _NOTE if sensor.sideways else None)
        if sensor.sideways:
            sample.caveat = _CAVEAT
