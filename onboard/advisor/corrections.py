"""What the vessel is measured to do, against what was predicted: factors for its roll and its full speed."""

import math
from dataclasses import dataclass

from onboard.powering.hull_form import clamp

AVERAGING_S = 900.0
LONGEST_STEP_S = 30.0  # a gap in the data is no evidence
# The roll may be corrected far up but only a little down, since the lesson of one course is carried to the others.
ROLL_RANGE, ROLL_STEP = (0.75, 2.5), 0.1
SLIGHT_ROLL_DEG = 1.5  # rms: a ratio of rolls smaller than this says little
# Nothing tells the engine's setting. Slower than the low end of this, the vessel is taken to be eased down.
SPEED_RANGE, SPEED_STEP = (0.8, 1.15), 0.03


@dataclass(frozen=True)
class Corrections:
    roll: float = 1.0
    speed: float = 1.0


UNCORRECTED = Corrections()


class Learner:
    """Running means that start from no correction, and are reported anew only when they have moved by a step."""

    def __init__(self) -> None:
        self.corrections = UNCORRECTED
        self._roll = self._speed = 1.0
        self._last_s = math.inf

    def learn(
        self, now_s: float, roll_rms_deg: tuple[float, float] | None, speed_kn: tuple[float, float] | None, eased: bool
    ) -> None:
        """Each pair is measured, then predicted with the present corrections. `eased`: the advice was to slow."""
        weight = clamp(now_s - self._last_s, 0, LONGEST_STEP_S) / AVERAGING_S
        self._last_s, old = now_s, self.corrections
        if roll_rms_deg:
            measured, predicted = roll_rms_deg[0], roll_rms_deg[1] / old.roll
            ratio = math.hypot(measured, SLIGHT_ROLL_DEG) / math.hypot(predicted, SLIGHT_ROLL_DEG)
            self._roll = clamp(self._roll + weight * (ratio - self._roll), *ROLL_RANGE)
        if speed_kn and speed_kn[1] > 0:
            ratio = speed_kn[0] / speed_kn[1] * old.speed
            if ratio >= (self._speed if eased else SPEED_RANGE[0]):
                self._speed = clamp(self._speed + weight * (ratio - self._speed), *SPEED_RANGE)
        self.corrections = Corrections(
            round(self._roll, 2) if abs(self._roll / old.roll - 1) >= ROLL_STEP else old.roll,
            round(self._speed, 2) if abs(self._speed / old.speed - 1) >= SPEED_STEP else old.speed,
        )
