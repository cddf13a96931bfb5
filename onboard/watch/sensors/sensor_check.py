"""The guided sensor check: how the sensor lies, from what it shows when the vessel is heeled to starboard."""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.language import Message, english

STEADY_S = 3.0
LEAST_HEEL_DEG, MOST_HEEL_DEG = 2.0, 75.0
MOST_SWING_SHARE = 0.25  # of the heel: how far it may have been swinging, rms
MOST_OFF_AXIS_DEG = 30.0


@dataclass(frozen=True)
class Attitude:
    roll_deg: float
    pitch_deg: float
    swing_deg: float


class RecentAttitude:
    def __init__(self) -> None:
        self._readings: deque[Reading] = deque(maxlen=2000)
        self._now_s = -math.inf

    @property
    def has_heard(self) -> bool:
        return bool(self._readings)

    def add(self, reading: Reading) -> None:
        self._now_s = reading.time_s
        if reading.roll_deg is not None or reading.pitch_deg is not None:
            self._readings.append(reading)

    def mean(self) -> Attitude:
        """Over the last few seconds. InputError if there has been no roll."""
        recent = [reading for reading in self._readings.copy() if reading.time_s >= self._now_s - STEADY_S]
        rolls = [reading.roll_deg for reading in recent if reading.roll_deg is not None]
        pitches = [reading.pitch_deg for reading in recent if reading.pitch_deg is not None] or [0.0]
        if not rolls:
            raise InputError(english("No roll is arriving. Check the sensor, its power and its cable."))
        return Attitude(float(np.mean(rolls)), float(np.mean(pitches)), math.hypot(np.std(rolls), np.std(pitches)))


def turn_deg(upright: Attitude, heeled: Attitude, invert_roll: bool) -> int:
    """How much further clockwise the sensor points than its mounting says. InputError if the heel does not show it."""
    roll_deg, pitch_deg = heeled.roll_deg - upright.roll_deg, heeled.pitch_deg - upright.pitch_deg
    heel_deg = math.hypot(roll_deg, pitch_deg)
    if heel_deg < LEAST_HEEL_DEG:
        raise InputError(
            english(
                "It moved by only {angle:.2f}°. Heel her, or tip it, by 3° or more. "
                "If you did, it sends radians or lies sideways: set it to degrees, and point it at the bow.",
                angle=heel_deg,
            )
        )
    if heel_deg > MOST_HEEL_DEG:
        text = english("It moved by {angle:.0f}°. Tip it by about 10°. If you did, set it to degrees.", angle=heel_deg)
        raise InputError(text)
    if max(upright.swing_deg, heeled.swing_deg) > MOST_SWING_SHARE * heel_deg:
        raise InputError(english("It was not steady. Hold it still for three seconds, or tip it further."))
    # Inversion comes after the turn, so with it the same pitch means the opposite turn.
    direction_deg = math.degrees(math.atan2(pitch_deg if invert_roll else -pitch_deg, roll_deg))
    quarters = round(direction_deg / 90)
    if abs(direction_deg - 90 * quarters) > MOST_OFF_AXIS_DEG:
        raise InputError(english("It moved in both roll and pitch. Mount it square to her keel, and try again."))
    return 90 * quarters % 360


def finding(turned_deg: int) -> Message:
    if turned_deg == 0:
        return english("The sensor is right: it shows a heel to starboard as such.")
    if turned_deg == 180:
        return english("The sensor showed starboard as port. That is now corrected.")
    return english("The sensor lay sideways, and showed her roll as pitch. That is now corrected.")
