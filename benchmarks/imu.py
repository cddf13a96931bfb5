"""Is GM from a raw gyro and accelerometer as good as GM from the true roll?

Simulated ships roll, pitch, heave, sway, yaw and turn, with a cheap IMU high above the roll axis and far forward of
it. Its CSV goes through the real reader and the real watch. With ROLLWATCH_RECORDS set to the folder of public
records, the filter is also compared with a real unit's own roll.
"""

import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from drivers.feed import Feed, FeedOptions, decode_stream
from drivers.reading import Reading
from onboard.files.vessel_file import load_vessel
from onboard.simulator.ship import STEP_S, Leg, Motion, Ship, record
from onboard.simulator.waves import WaveTrain
from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array
from onboard.vessel.model import Form, Vessel
from onboard.watch.watch import Watch

# The vessel, the GM, the sea's height and period, the speed, and the sensor's place forward of and above the roll axis.
CASES = (
    ("fishing-boat", 0.6, 1.0, 5.0, 6.0, 3.0, 3.0),
    ("coastal-ferry", 0.8, 1.5, 6.5, 11.0, 10.0, 6.0),
    ("s175", 1.0, 4.0, 10.0, 16.0, -50.0, 25.0),
)
SEEDS = range(4)
HEADINGS_DEG = (0.0, 40.0, 350.0)
LEG_S, LIST_DEG, EVERY = 600.0, 3.0, 2  # every second step is 10 Hz
GYRO_BIAS_RAD_S, GYRO_NOISE_RAD_S, ACCEL_NOISE_M_S2 = 0.01, 0.002, 0.03
SETTLED = 1200  # samples


def smooth(values: Array, span_s: float) -> Array:
    window = np.hanning(round(span_s / STEP_S))
    return np.convolve(np.pad(values, len(window), "edge"), window / window.sum(), "same")[len(window) : -len(window)]


def imu_signals(motion: Motion, forward_m: float, above_m: float, random: np.random.Generator) -> tuple[Array, Array]:
    """Gyro and accelerometer, with x forward, y to starboard and z down."""
    # Sway is as great as heave, and yaw half as great as pitch, each taken from another stretch of the sea.
    sway_m, yaw_deg = smooth(motion.heave_m[::-1], 1.0), smooth(motion.pitch_deg[::-1], 1.0) / 2
    course_rad = np.radians(smooth(np.unwrap(motion.heading_deg, period=360), 20.0))
    angles = np.c_[course_rad + np.radians(yaw_deg), np.radians(motion.pitch_deg), np.radians(motion.roll_deg)]
    attitude = Rotation.from_euler("ZYX", angles)
    ahead = np.c_[np.cos(course_rad), np.sin(course_rad), 0 * course_rad]
    place_m = np.cumsum(ahead * motion.speed_kn[:, None] * KNOT_M_S * STEP_S, axis=0)
    place_m += np.c_[-ahead[:, 1] * sway_m, ahead[:, 0] * sway_m, -smooth(motion.heave_m, 1.0)]
    place_m += attitude.apply([forward_m, 0.0, -above_m])
    force = attitude[1:-1].inv().apply(np.diff(place_m, 2, axis=0) / STEP_S**2 - [0.0, 0.0, GRAVITY_M_S2])
    gyro = (attitude[:-2].inv() * attitude[2:]).as_rotvec() / (2 * STEP_S)
    gyro += random.normal(0, GYRO_BIAS_RAD_S, 3) + random.normal(0, GYRO_NOISE_RAD_S, gyro.shape)
    return gyro[::EVERY], (force + random.normal(0, ACCEL_NOISE_M_S2, force.shape))[::EVERY]


def through_reader(header: str, *columns: Array) -> list[Reading]:
    rows = (",".join(f"{value:.5f}" for value in row) for row in np.column_stack(columns).tolist())
    return list(decode_stream(["\n".join([header, *rows]).encode()]))


def rolls(readings: Iterable[Reading]) -> Array:
    return np.array([reading.roll_deg for reading in readings if reading.roll_deg is not None])


def gm_error(vessel: Vessel, readings: list[Reading], gm_m: float) -> float:
    """As a share of the true GM, at the end of the voyage; NaN if the watch cannot tell."""
    watch = Watch(vessel)
    for reading in readings:
        watch.feed(reading)
    last = watch.finish()
    return last.gm_m.value / gm_m - 1 if last.gm_m and last.status != "unknown" else np.nan


def simulated() -> None:
    print("| Ship | Roll error, filter | accelerometer alone | GM error, true roll | raw IMU | Largest difference |")
    print("|---|---|---|---|---|---|")
    for name, gm_m, height_m, period_s, speed_kn, forward_m, above_m in CASES:
        # The simulated GZ is a straight line, so the real curve must not correct for amplitude.
        vessel, rows = load_vessel(name).with_form(Form()), []
        sea = (WaveTrain(height_m, period_s, from_deg=80.0),)
        for seed in SEEDS:
            legs = [Leg(LEG_S, gm_m, sea, heading, speed_kn, list_deg=LIST_DEG) for heading in HEADINGS_DEG]
            motion = record(Ship(vessel), legs, seed)
            gyro, force = imu_signals(motion, forward_m, above_m, np.random.default_rng(seed))
            time_s, roll, pitch = (each[1:-1:EVERY] for each in (motion.time_s, motion.roll_deg, motion.pitch_deg))
            true = through_reader("time_s,roll_deg,pitch_deg", time_s, roll, pitch)
            raw = through_reader("time_s,gx_rad_s,gy_rad_s,gz_rad_s,ax_m_s2,ay_m_s2,az_m_s2", time_s, gyro, force)
            tilt = np.degrees(np.arctan2(-force[:, 1], -force[:, 2]))
            errors_deg = [rms((each - roll)[SETTLED:]) for each in (rolls(raw), tilt)]
            rows.append([*errors_deg, gm_error(vessel, true, gm_m), gm_error(vessel, raw, gm_m)])
        filtered, alone, from_true, from_raw = np.array(rows).T
        print(
            f"| {vessel.name} | {rms(filtered):.2f}° | {rms(alone):.2f}° | {share(from_true)} | {share(from_raw)} "
            f"| {np.nanmax(np.abs(from_raw - from_true)):.1%} |",
            flush=True,
        )


def rms(values: Array) -> float:
    return float(np.sqrt(np.nanmean(values**2)))


def share(errors: Array) -> str:
    missing = int(np.isnan(errors).sum())
    return f"{rms(errors):.1%}" + (f" ({missing} of {len(errors)} unknown)" if missing else "")


def buoy(path: Path) -> None:
    def read(*columns: str) -> Array:
        with Feed([str(path)], FeedOptions(rate_hz=10, columns=columns)) as feed:
            return rolls(feed)[SETTLED:]

    ours, own = read("gyro=5,6,7:rad/s", "accel=8,9,10:g"), read("roll=11:rad")
    time_s = np.arange(len(own)) / 10
    lags_s = np.arange(0, 0.3, 0.01)
    matches = [np.corrcoef(np.interp(time_s - lag_s, time_s, ours), own)[0, 1] for lag_s in lags_s]
    gravity = np.loadtxt(path, delimiter=",")[SETTLED:, 8:10].mean(axis=0)
    print(
        f"Buoy: roll {ours.std():.2f}° rms against its own {own.std():.2f}°; correlation {matches[0]:.2f}, or "
        f"{max(matches):.2f} allowing for its own lag of {lags_s[np.argmax(matches)]:.2f} s; mean {ours.mean():.2f}° "
        f"against its own {own.mean():.2f}° and its accelerometer's {np.degrees(np.arctan2(*-gravity)):.2f}°"
    )


def main() -> None:
    simulated()
    if folder := os.environ.get("ROLLWATCH_RECORDS"):
        buoy(Path(folder) / "buoy-raw-imu.dat")


if __name__ == "__main__":
    main()
