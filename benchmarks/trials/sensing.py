"""A trial's motion as its sensor reports it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat

import numpy as np

from benchmarks.trials.box_model import box_motion
from benchmarks.trials.population import Trial
from drivers.reading import Reading
from onboard.simulator.ship import Motion, record, second_derivative
from onboard.units import GRAVITY_M_S2, Array

ROLL = ("roll_deg",)
ATTITUDE = (*ROLL, "pitch_deg")
MOTION_UNIT = (*ATTITUDE, "heave_m")
IMU = (*ATTITUDE, "sway_accel_m_s2", "heave_accel_m_s2")
SIGNALS = {"IMU": IMU, "roll, pitch, heave": MOTION_UNIT, "roll, pitch": ATTITUDE, "roll": ROLL}
ACCEL_NOISE_M_S2 = 0.03


@dataclass(frozen=True)
class Sensed:
    time_s: Array
    signals: dict[str, Array]  # by their names in a Reading

    def without(self, name: str) -> "Sensed":
        return Sensed(self.time_s, {each: values for each, values in self.signals.items() if each != name})

    def readings(self, names: tuple[str, ...]) -> Iterator[Reading]:
        """With these motions, and the heading and speed."""
        given = (*names, "speed_kn", "heading_deg")
        columns = (
            self.signals[name].tolist() if name in given and name in self.signals else repeat(None)
            for name in (*MOTION_UNIT, "speed_kn", "heading_deg", *IMU[2:])
        )
        for time_s, roll, pitch, heave, speed, heading, sway, lift in zip(self.time_s.tolist(), *columns, strict=False):
            yield Reading(time_s, None, roll, pitch, heave, speed, heading, sway_accel_m_s2=sway, heave_accel_m_s2=lift)


def sailed(trial: Trial, by_box: bool = False) -> Sensed:
    """The box model can change neither course nor sea, so such a trial goes to the simulator in any case."""
    steady = len({(leg.heading_deg, leg.speed_kn, leg.trains) for leg in trial.legs}) == 1
    return sense(
        trial,
        box_motion(trial)
        if (by_box or trial.heave_resonance) and steady
        else record(trial.ship, trial.legs, trial.seed),
    )


def sense(trial: Trial, motion: Motion) -> Sensed:
    sensor, random = trial.sensor, np.random.default_rng([trial.seed, 2])
    time_s = np.arange(0, motion.time_s[-1], 1 / sensor.rate_hz)
    for start_s, length_s in sensor.gaps:
        time_s = time_s[(time_s < start_s) | (time_s > start_s + length_s)]
    roll, pitch, heave, sway, lift, heading, speed = (
        np.interp(time_s, motion.time_s, signal)
        for signal in (*_at_sensor(trial, motion), np.unwrap(motion.heading_deg, period=360), motion.speed_kn)
    )
    noise = np.array([[sensor.noise_deg], [sensor.noise_deg], [0.03]]) * random.normal(size=(3, len(time_s)))
    steps = np.array([[sensor.step_deg], [sensor.step_deg], [0.01]])
    motions = np.round((np.array([roll, pitch, heave]) + noise) / steps) * steps
    stamps_s = time_s + random.uniform(0, sensor.jitter_s, len(time_s))
    accelerations = np.array([sway, lift]) + random.normal(0, ACCEL_NOISE_M_S2, (2, len(time_s)))
    if any(sensor.current_kn):
        speed = np.abs(speed * np.exp(1j * np.radians(heading)) + complex(*sensor.current_kn))
    # The vessel yaws in the waves, and the autopilot weaves.
    heading += pitch[::-1] / 2 + random.uniform(0, 3) * np.sin(2 * math.pi * time_s / random.uniform(30, 120))
    names = (*MOTION_UNIT, *IMU[2:], "heading_deg", "speed_kn")
    return Sensed(stamps_s, dict(zip(names, (*motions, *accelerations, heading % 360, speed), strict=True)))


def _at_sensor(trial: Trial, motion: Motion) -> tuple[Array, ...]:
    """Roll, pitch, heave, and the accelerations of sway and heave."""
    sensor, step_s = trial.sensor, float(motion.time_s[1] - motion.time_s[0])
    roll, pitch, heave = motion.roll_deg, motion.pitch_deg, motion.heave_m
    if sensor.off_centre_m:
        heave = heave + np.radians(roll) * sensor.off_centre_m + np.radians(pitch) * trial.ship.sensor_forward_m
    if not sensor.gyro:
        # Surge, which is not simulated, is taken to cancel half of the pitch.
        roll = roll - np.degrees(motion.sway_accel_m_s2 / GRAVITY_M_S2)
        pitch = pitch / 2 - trial.ship.sensor_height_m * second_derivative(pitch, step_s) / GRAVITY_M_S2
    cos, sin = math.cos(math.radians(sensor.askew_deg)), math.sin(math.radians(sensor.askew_deg))
    turned = cos * roll - sin * pitch, cos * pitch + sin * roll
    return *turned, heave, motion.sway_accel_m_s2, second_derivative(heave, step_s)
