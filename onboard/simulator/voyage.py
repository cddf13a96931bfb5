"""A simulated voyage as the sentences that the instruments would send."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from drivers.formats.checksum import checksum
from onboard.simulator.ship import STEP_S, Leg, Ship, sail
from onboard.simulator.waves import WaveTrain
from onboard.vessel.model import Vessel

SENSOR_NOISE_DEG = 0.03
LEG_S = 1200.0  # a voyage is worked out this much at a time, to keep memory flat
START_DEG = (34.0, 127.8)  # north and east: open water off Korea's south coast
FIX_EVERY_S = 10
TSS1_SWAY_M_S2, TSS1_HEAVE_M_S2 = 0.03835, 0.000625  # its steps


def steady_voyage(
    vessel: Vessel, gm_m: float, duration_s: float, rate_hz: float, seed: int, start_utc_s: float
) -> Iterator[tuple[float, bytes]]:
    """A moderate sea on the bow at one GM; the duration may be infinite."""
    height_m = min(0.6 + vessel.hull.length_m / 60, 4.0)
    sea = WaveTrain(height_m, 3.0 + 2.7 * height_m**0.8, from_deg=150.0)
    speed_kn = 0.8 * (vessel.propulsion.service_speed_kn or 10.0)

    def legs() -> Iterator[Leg]:
        left_s = duration_s
        while left_s >= STEP_S:
            yield Leg(min(left_s, LEG_S), gm_m, (sea,), heading_deg=90.0, speed_kn=speed_kn)
            left_s -= LEG_S

    return sentences(Ship(vessel), legs(), rate_hz, seed, start_utc_s, wind=(18.0, sea.from_deg))


def sentences(
    ship: Ship,
    legs: Iterable[Leg],
    rate_hz: float,
    seed: int,
    start_utc_s: float,
    wind: tuple[float, float],
    with_sway: bool = False,
) -> Iterator[tuple[float, bytes]]:
    """Seconds from the start, and the stamped lines sent then. `wind` is its speed in knots and where it is from.

    No NMEA sentence has sway, so `with_sway` sends the motions as TSS1.
    """
    random, (north_deg, east_deg) = np.random.default_rng([seed, 1]), START_DEG
    sent, last_second = 0, -1
    for motion in sail(ship, legs, seed):
        count = math.ceil((motion.time_s[-1] + STEP_S / 2) * rate_hz)
        times_s, sent = np.arange(sent, count) / rate_hz, count
        course = np.unwrap(motion.heading_deg, period=360), motion.speed_kn
        motions = motion.roll_deg, motion.pitch_deg, motion.heave_m, motion.sway_accel_m_s2, motion.heave_accel_m_s2
        columns = np.array([times_s, *(np.interp(times_s, motion.time_s, each) for each in (*course, *motions))])
        columns[1] %= 360
        columns[3:5] += random.normal(0, SENSOR_NOISE_DEG, (2, len(times_s)))
        for time_s, heading_deg, speed_kn, roll_deg, pitch_deg, heave_m, *accelerations in columns.T.tolist():
            run_deg = speed_kn / 3600 / 60 / rate_hz
            north_deg += run_deg * math.cos(math.radians(heading_deg))
            east_deg += run_deg * math.sin(math.radians(heading_deg)) / math.cos(math.radians(north_deg))
            bodies = []
            if int(time_s) > last_second:
                last_second = int(time_s)
                bodies = [
                    "PRWS,SIM",
                    f"VWVHW,,T,,M,{speed_kn:.1f},N,,K",
                    f"WIMWD,{wind[1]:.0f},T,,M,{wind[0]:.1f},N,,M",
                ]
                bodies += [f"HEHDT,{heading_deg:.1f},T"] if with_sway else []
                bodies += [_position(north_deg, east_deg)] if last_second % FIX_EVERY_S == 0 else []
            lines = [f"${_checked(body)}" for body in bodies]
            if with_sway:
                lines.append(_tss1(roll_deg, pitch_deg, heave_m, *accelerations))
            else:
                lines.append("$" + _checked(f"PSXN,23,{roll_deg:.2f},{pitch_deg:.2f},{heading_deg:.1f},{-heave_m:.2f}"))
            tag = _checked(f"c:{round((start_utc_s + time_s) * 1000)}")
            yield time_s, "".join(f"\\{tag}\\{line}\r\n" for line in lines).encode()


def _position(north_deg: float, east_deg: float) -> str:
    east_deg = math.remainder(east_deg, 360)
    (north, north_minutes), (east, east_minutes) = (
        divmod(round(abs(each) * 60, 3), 60) for each in (north_deg, east_deg)
    )
    latitude = f"{north:02.0f}{north_minutes:06.3f},{'N' if north_deg >= 0 else 'S'}"
    return f"GPGLL,{latitude},{east:03.0f}{east_minutes:06.3f},{'E' if east_deg >= 0 else 'W'},,A"


def _tss1(roll_deg: float, pitch_deg: float, heave_m: float, sway_m_s2: float, heave_m_s2: float) -> str:
    sway, lift = min(max(round(sway_m_s2 / TSS1_SWAY_M_S2), -127), 127), round(heave_m_s2 / TSS1_HEAVE_M_S2)
    heave, roll, pitch = (f"{round(100 * each): 05d}" for each in (heave_m, roll_deg, pitch_deg))
    return f":{sway & 0xFF:02X}{lift & 0xFFFF:04X} {heave}F{roll} {pitch}"


def _checked(body: str) -> str:
    return f"{body}*{checksum(body):02X}"
