"""A trial's motion as its sensor reports it, and as the watch then judges it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.trials.population import Trial
from drivers.reading import Reading
from onboard.simulator.ship import Motion
from onboard.units import Array

SIGNALS = {"roll, pitch, heave": 3, "roll, pitch": 2, "roll": 1}


@dataclass(frozen=True)
class Sensed:
    time_s: Array
    motions: Array  # rows of roll, pitch and heave
    heading_deg: Array
    speed_kn: Array

    def readings(self, signals: int) -> Iterator[Reading]:
        """With the first `signals` of roll, pitch and heave."""
        unheard = [[None] * len(self.time_s)] * (3 - signals)
        columns = (self.time_s.tolist(), *self.motions[:signals].tolist(), *unheard)
        for time_s, roll, pitch, heave, speed, heading in zip(
            *columns, self.speed_kn.tolist(), self.heading_deg.tolist(), strict=True
        ):
            yield Reading(time_s, None, roll, pitch, heave, speed, heading)


def sense(trial: Trial, motion: Motion) -> Sensed:
    sensor, random = trial.sensor, np.random.default_rng([trial.seed, 2])
    time_s = np.arange(0, motion.time_s[-1], 1 / sensor.rate_hz)
    for start_s, length_s in sensor.gaps:
        time_s = time_s[(time_s < start_s) | (time_s > start_s + length_s)]
    roll, pitch, heave, heading, speed = (
        np.interp(time_s, motion.time_s, signal)
        for signal in (motion.roll_deg, motion.pitch_deg, motion.heave_m, motion.heading_deg, motion.speed_kn)
    )
    pitch += roll * math.sin(math.radians(sensor.askew_deg))
    heave += np.radians(roll) * sensor.off_centre_m
    noise = np.array([[sensor.noise_deg], [sensor.noise_deg], [0.03]]) * random.normal(size=(3, len(time_s)))
    steps = np.array([[sensor.step_deg], [sensor.step_deg], [0.01]])
    motions = np.round((np.array([roll, pitch, heave]) + noise) / steps) * steps
    return Sensed(time_s + random.uniform(0, sensor.jitter_s, len(time_s)), motions, heading, speed)
