"""What the sensors have said lately, and the watch's time, which is only what the readings say."""

import cmath
import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from drivers.reading import Reading
from onboard.estimator.gridded_signal import GriddedSignal
from onboard.estimator.motions import Motions
from onboard.language import Message
from onboard.units import shortest_turn_deg
from onboard.watch.assessment import Instruments

SILENCE_S = 12.0
STALE_S = 30.0
TRACE_S = 120.0
HEADING_EVERY_S, SPEED_EVERY_S = 0.9, 2.0
SOURCE_LOST_S = 5.0
FASTEST_TURN_DEG_S = 25.0
TRUE_HEADING, MAGNETIC_HEADING, RATE_OF_TURN, COURSE = range(4)
LEAST_SPEED_FOR_COURSE_KN = 4.0  # more slowly, the course over the ground is mostly drift
DEVICE_PERIODS_S = 300.0
DROPOUT_S = 120.0  # a signal that drops out is remembered for this long
_SHOWN = ("speed_kn", "heading_deg", "course_deg", "latitude_deg", "longitude_deg", "wind_kn", "wind_from_deg")


@dataclass
class ReadingClock:
    now_s: float = 0.0
    began_s: float = 0.0  # above zero when roll from before a restart comes first
    _origin_s: float | None = None
    _utc_at_zero_s: float | None = None

    @property
    def utc_s(self) -> float | None:
        return None if self._utc_at_zero_s is None else self._utc_at_zero_s + self.now_s

    @property
    def elapsed_s(self) -> float:
        return self.now_s - self.began_s

    def take(self, reading: Reading) -> float:
        """The reading's own time on this clock."""
        if self._origin_s is None:
            self._origin_s = reading.time_s - self.began_s
        time_s = reading.time_s - self._origin_s
        if time_s > self.now_s:
            self.now_s = time_s
        if reading.utc_s is not None:
            self._utc_at_zero_s = reading.utc_s - time_s
        return time_s

    def begin_at(self, began_s: float) -> None:
        """What has been taken so far came before a restart. The next reading is at this time."""
        self.now_s = self.began_s = began_s
        self._origin_s = self._utc_at_zero_s = None

    def skip(self, unseen_s: float) -> None:
        """Count this much more time as having passed before the watch began."""
        self.now_s, self.began_s = self.now_s + unseen_s, self.began_s + unseen_s
        if self._origin_s is not None:
            self._origin_s -= unseen_s
        if self._utc_at_zero_s is not None:
            self._utc_at_zero_s -= unseen_s


class HeadingTrack:
    """An unwrapped heading for finding turns. Its zero is arbitrary, so any measure of turning will do."""

    def __init__(self, signal: GriddedSignal) -> None:
        self._signal, self._total_deg = signal, 0.0
        self._rank, self._heard_s, self._heard_deg = 0, -math.inf, 0.0
        self.true_due_s = -math.inf  # a true heading before this is not needed, which saves most calls

    def add(self, time_s: float, value: float, rank: int) -> None:
        """Take a heading, or a rate of turn if the rank is RATE_OF_TURN. A lower rank is a better source."""
        step_s = time_s - self._heard_s
        if step_s > SOURCE_LOST_S or rank < self._rank:
            turn_deg = 0.0  # another source has another zero
        elif rank > self._rank or step_s < HEADING_EVERY_S:
            return
        else:
            turn_deg = value * step_s if rank == RATE_OF_TURN else shortest_turn_deg(value - self._heard_deg)
        # A log that was resampled through north has headings that no vessel could swing to.
        if math.isfinite(value) and abs(turn_deg) <= FASTEST_TURN_DEG_S * min(step_s, 2):
            self._rank, self._heard_s, self._heard_deg = rank, time_s, value
            self.true_due_s = time_s + HEADING_EVERY_S * (rank == TRUE_HEADING)
            self._total_deg += turn_deg
            self._signal.add(time_s, self._total_deg)


class Signals(Motions):
    """Times are seconds since the watch began."""

    def __init__(self) -> None:
        super().__init__()
        self.roll_changed_s = 0.0
        self.caveat: Message | None = None
        self.device_periods: deque[tuple[float, float]] = deque(maxlen=1000)
        self._roll_deg, self._track, self._speed_due_s = math.nan, HeadingTrack(self.heading), -math.inf
        self._latest: dict[str, tuple[float, float]] = {}

    def add(self, time_s: float, reading: Reading) -> None:
        """A value that no ship can have, NaN included, is not a reading."""
        roll_deg, pitch_deg, heave_m = reading.roll_deg, reading.pitch_deg, reading.heave_m
        if roll_deg is not None and -180 <= roll_deg <= 180:
            self.roll.add(time_s, roll_deg)
            self.caveat = Message.from_json(reading.caveat) if reading.caveat else None  # a program may give a str
            if roll_deg != self._roll_deg:
                self._roll_deg, self.roll_changed_s = roll_deg, time_s
        if pitch_deg is not None and -90 <= pitch_deg <= 90:
            self.pitch.add(time_s, pitch_deg)
        if heave_m is not None and -100 <= heave_m <= 100:
            self.heave_sensor.add(time_s, heave_m)
        if reading.heave_accel_m_s2 is not None and -100 <= reading.heave_accel_m_s2 <= 100:
            self.heave_accel.add(time_s, reading.heave_accel_m_s2)
        if reading.sway_accel_m_s2 is not None and -100 <= reading.sway_accel_m_s2 <= 100:
            self.sway.add(time_s, reading.sway_accel_m_s2)
        if reading.magnetic_heading_deg is not None:
            self._track.add(time_s, reading.magnetic_heading_deg, MAGNETIC_HEADING)
        if reading.rate_of_turn_deg_s is not None:
            self._track.add(time_s, reading.rate_of_turn_deg_s, RATE_OF_TURN)
        if reading.roll_period_s is not None and 1 <= reading.roll_period_s <= 120:
            self.device_periods.append((time_s, reading.roll_period_s))
        # Unrolled, because this runs for every reading.
        latest = self._latest
        if reading.heading_deg is not None:
            latest["heading_deg"] = time_s, reading.heading_deg
            if time_s >= self._track.true_due_s:
                self._track.add(time_s, reading.heading_deg, TRUE_HEADING)
        if reading.speed_kn is not None:
            latest["speed_kn"] = time_s, reading.speed_kn
            if time_s >= self._speed_due_s and -100 <= reading.speed_kn <= 100:
                self._speed_due_s = time_s + SPEED_EVERY_S
                self.speeds.append((time_s, reading.speed_kn))
        if reading.course_deg is not None:
            latest["course_deg"] = time_s, reading.course_deg
            if self.speeds and self.speeds[-1][1] >= LEAST_SPEED_FOR_COURSE_KN:
                self._track.add(time_s, reading.course_deg, COURSE)
        if reading.latitude_deg is not None:
            latest["latitude_deg"] = time_s, reading.latitude_deg
        if reading.longitude_deg is not None:
            latest["longitude_deg"] = time_s, reading.longitude_deg
        if reading.wind_kn is not None:
            latest["wind_kn"] = time_s, reading.wind_kn
        if reading.wind_from_deg is not None:
            latest["wind_from_deg"] = time_s, reading.wind_from_deg
        if reading.apparent_wind_kn is not None:
            latest["apparent_wind_kn"] = time_s, reading.apparent_wind_kn
        if reading.air_temperature_c is not None:
            latest["air_temperature_c"] = time_s, reading.air_temperature_c
        if reading.sea_temperature_c is not None:
            latest["sea_temperature_c"] = time_s, reading.sea_temperature_c

    def latest(self, name: str, now_s: float, stale_s: float = STALE_S) -> float | None:
        time_s, value = self._latest.get(name, (-math.inf, math.nan))
        return value if now_s - time_s <= stale_s and math.isfinite(value) else None

    def hears_device(self, now_s: float) -> bool:
        """Whether a device that gives a period and no angle is speaking. It may speak only once a roll."""
        if not self.device_periods or self.roll.last_s > self.device_periods[-1][0] - SILENCE_S:
            return False
        return now_s - self.device_periods[-1][0] <= 2 * STALE_S

    def recent_device_periods_s(self, now_s: float) -> list[float]:
        return [period_s for time_s, period_s in self.device_periods if now_s - time_s <= DEVICE_PERIODS_S]

    def instruments(self, now_s: float, list_zero_deg: float) -> Instruments:
        trace = self.roll.preview(now_s - TRACE_S, now_s) - list_zero_deg
        live = now_s - self.roll.last_s <= SILENCE_S and bool(np.isfinite(trace).any())
        return Instruments(
            roll_trace_deg=tuple(None if math.isnan(angle) else angle for angle in trace.round(2).tolist()),
            roll_deg=self._roll_deg - list_zero_deg if live else None,
            port_roll_deg=max(-float(np.nanmin(trace)), 0.0) if live else None,
            starboard_roll_deg=max(float(np.nanmax(trace)), 0.0) if live else None,
            pitch_deg=self.pitch.last if now_s - self.pitch.last_s <= SILENCE_S else None,
            heave_m=self.heave_sensor.last if now_s - self.heave_sensor.last_s <= SILENCE_S else None,
            **{name: self.latest(name, now_s) for name in _SHOWN},
        )


class SmoothedVector:
    """A running mean of a size and a direction, which is reported anew only when it has moved by a step."""

    def __init__(self, averaging_s: float, size_step: float, angle_step_deg: float) -> None:
        self._averaging_s, self._size_step, self._angle_step_deg = averaging_s, size_step, angle_step_deg
        self._size, self._direction = 0.0, 0j
        self._heard_s = -math.inf
        self._reported: tuple[float, float] | None = None

    def update(self, now_s: float, size: float | None, angle_deg: float | None) -> tuple[float, float] | None:
        """The size, and the direction in whole degrees; None once the signal is lost."""
        gap_s = now_s - self._heard_s
        if not 0 <= gap_s <= DROPOUT_S:
            self._reported = None
        if size is None or angle_deg is None:
            return self._reported
        weight = 1 - math.exp(-gap_s / self._averaging_s) if self._reported else 1.0
        self._heard_s = now_s
        self._size += weight * (size - self._size)
        self._direction += weight * (cmath.rect(1, math.radians(angle_deg)) - self._direction)
        mean = (self._size, float(round(math.degrees(cmath.phase(self._direction))) % 360))
        if self._reported is None or self._moved(self._reported, mean):
            self._reported = mean
        return self._reported

    def _moved(self, old: tuple[float, float], new: tuple[float, float]) -> bool:
        turn_deg = abs(shortest_turn_deg(new[1] - old[1]))
        return abs(new[0] - old[0]) >= self._size_step or turn_deg >= self._angle_step_deg
