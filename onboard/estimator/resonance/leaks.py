"""A sensor's place: turned a little, it mixes roll with pitch; off the centreline, it adds roll to heave.

The gauge then shows the resonance itself, and at the wrong phase. The fit tries each gauge with several leaks taken
out, and the likeliest is undone. A leak is in the gauge's unit for a degree of roll.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.resonance.spectra import Spectra
from onboard.units import Array

LARGEST_TURN = math.tan(math.radians(10))
LARGEST_ARM_BEAMS = 0.33
SOUGHT_SHARES = np.array([0, -1, -0.55, -0.25, 0.25, 0.55, 1])  # of the largest
LEFT_SHARES = np.array([0, -0.35, 0.35])  # what may be left once they have been sought
CHANCE_OF_NONE = 0.5
SURE = 0.9
EVIDENCE_SHARE = 0.4  # a leak also fits what the model of phase gets wrong, so only this much of its gain counts
LEFT_ERROR = 0.02  # of the period: what a leak still does once it is undone


@dataclass(frozen=True)
class LeakTrials:
    beam_m: float
    undone: bool = False  # the leaks are already out, as nearly as they are known
    seeking: bool = True

    @property
    def _shares(self) -> Array:
        return SOUGHT_SHARES if self.seeking or self.undone else LEFT_SHARES

    def sizes(self, gauge: str) -> Array:
        largest = LARGEST_TURN if gauge == "pitch" else math.radians(LARGEST_ARM_BEAMS * self.beam_m)
        return np.asarray(self._shares * largest * (0.6 if self.undone else 1))

    def log_weights(self, log_likelihoods: Array) -> Array:
        """What to add to each size's log likelihood: its log chance, less the part of its gain that does not count."""
        none = 1 / len(self._shares) if self.undone else CHANCE_OF_NONE
        gains = np.maximum(log_likelihoods - log_likelihoods[0], 0)
        return np.asarray(
            np.log(np.where(self._shares == 0, none, (1 - none) / (len(self._shares) - 1)))
            - (1 - EVIDENCE_SHARE) * gains
        )

    def likeliest(self, chances: dict[str, Array]) -> dict[str, float]:
        """From the chances of each gauge's sizes; none unless there surely is one."""
        if math.prod(each[0] for each in chances.values()) > (1 - SURE) * CHANCE_OF_NONE ** len(chances):
            return {}
        return {gauge: float(each @ self.sizes(gauge)) for gauge, each in chances.items()}


def without_leaks(found: Spectra, trials: LeakTrials) -> Spectra:
    """With whatever a leak could have put into each gauge's power taken out, bin by bin."""
    power = found.power.copy()
    for row, gauge in enumerate(found.names[1:], start=1):
        largest = replace(trials, seeking=True).sizes(gauge).max() * np.abs(leak_shape(gauge, found.bins.frequency_hz))
        in_phase = found.cross[row - 1].real
        wide = found.bins.smoother(0.08, 15)
        leak = np.clip((in_phase / found.level[row]) @ wide / ((power[0] / found.level[row]) @ wide), -largest, largest)
        power[row] = power_without(found, row, leak)
    return replace(found, power=power)


def power_without(found: Spectra, row: int, leaked: Array) -> Array:
    """A gauge's power, once this many times the roll is taken from it at each frequency."""
    return np.asarray(
        np.maximum(found.power[row] - leaked * (2 * found.cross[row - 1].real - leaked * found.power[0]), 1e-12)
    )


def leak_shape(gauge: str, frequency_hz: Array) -> Array:
    """How a leak of 1 shows at each frequency."""
    return -((2 * math.pi * frequency_hz) ** 2) if gauge == "heave_accel" else np.ones_like(frequency_hz)


def unmixed(rows: dict[str, Array], leaks: dict[str, float]) -> dict[str, Array]:
    rows, roll = dict(rows), rows["roll"]
    if "pitch" in rows and (turn := leaks.get("pitch")):
        pitch, size = rows["pitch"], math.hypot(1, turn)
        rows |= {"roll": (roll + turn * pitch) / size, "pitch": (pitch - turn * roll) / size}
    if "heave" in rows and (arm := leaks.get("heave")):
        rows["heave"] = rows["heave"] - arm * roll
    if "heave_accel" in rows and (arm := leaks.get("heave_accel")):
        rows["heave_accel"] = rows["heave_accel"] - arm * GRID_HZ**2 * np.pad(np.diff(roll, 2), 1, "edge")
    return rows
