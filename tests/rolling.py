"""Roll records with a known period, and a watch kept over them."""

import math

import numpy as np

from drivers.reading import Reading
from onboard.watch.watch import Watch
from tests.ships import ship, sized

FERRY_HULL = sized(38.0, 6.3, 2.9, 1.71, displacement_t=215.6)
FERRY = ship(FERRY_HULL, roll={"coefficient": 0.79, "coefficient_error": 0}, rules={"minimum_gm_m": 0.45})
RATE_HZ = 5


def times(duration_s, rate_hz=RATE_HZ):
    return np.arange(round(duration_s * rate_hz)) / rate_hz


def ferry_period_s(gm_m):
    return 0.79 * 6.3 / math.sqrt(gm_m)


def resonance(period_s, duration_s=600, rms_deg=3.0, damping=0.05, rate_hz=RATE_HZ, seed=0):
    """A linear oscillator under white noise, made in the frequency domain, with a little sensor noise."""
    random, count = np.random.default_rng(seed), round(duration_s * rate_hz)
    ratio = np.fft.rfftfreq(2 * count, 1 / rate_hz) * period_s
    roll = np.fft.irfft(np.fft.rfft(random.normal(size=2 * count)) / (1 - ratio**2 + 2j * damping * ratio))[:count]
    return roll / roll.std() * rms_deg + random.normal(0, 0.02, count)


def free_decay(period_s, damping, amplitude_deg, duration_s, rate_hz=10):
    time_s, natural = times(duration_s, rate_hz), 2 * math.pi / period_s
    return amplitude_deg * np.exp(-damping * natural * time_s) * np.sin(natural * math.sqrt(1 - damping**2) * time_s)


def keep(roll_deg, time_s=None, watch=None):
    """Every assessment, the closing one last."""
    watch = watch or Watch(FERRY)
    time_s = times(len(roll_deg) / RATE_HZ) if time_s is None else time_s
    readings = (Reading(at_s, roll_deg=angle) for at_s, angle in zip(time_s.tolist(), roll_deg.tolist(), strict=True))
    return [*filter(None, map(watch.feed, readings)), watch.finish()]


def write_record(path, roll_deg, rate_hz=RATE_HZ):
    path.write_text("time_s,roll_deg\n" + "".join(f"{i / rate_hz},{angle:.3f}\n" for i, angle in enumerate(roll_deg)))
    return path
