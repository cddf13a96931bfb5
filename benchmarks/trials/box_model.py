"""A second model of the motion, unlike the product's simulator, so that the estimator is not judged by one alone.

The sea is a few hundred sinusoids. The hull is a box, whose heave and pitch have sharp nulls (after Jensen, Mansour
and Olsen, 2004) and no phase lag, unless the trial gives them a resonance. The swell's spectrum is a bell, the gusts
are Davenport's, and an autopilot often weaves. Sway is the slope itself, times a factor that differs from ship to ship
and with the wave's length. Loose water follows the deck, and does not feel the waves.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from benchmarks.trials.population import Random, Trial
from onboard.estimator.gm import period_from_gm
from onboard.simulator.ship import Leg, Motion, second_derivative
from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array

STEP_S = 0.1
RUN_UP_S = 200.0


def box_motion(trial: Trial) -> Motion:
    """All in the first leg's sea, on its course: later legs change only the GM and the water aboard."""
    random, leg, ship = np.random.default_rng(trial.seed), trial.legs[0], trial.ship
    ends_s = np.cumsum([each.duration_s for each in trial.legs])
    time_s = np.arange(-RUN_UP_S, ends_s[-1], STEP_S)
    slope, pitch, sway, heave_m, yaw = _wave_series(trial, time_s, random)
    steady = _gusts(len(time_s), random) * math.radians(leg.gust_deg) + math.radians(leg.list_deg)
    spans = zip(
        trial.legs, *(np.split(each, np.searchsorted(time_s, ends_s[:-1])) for each in (slope, steady)), strict=True
    )
    roll, gm_m = np.array(list(_rolling(trial, spans))).T
    sway = sway + ship.sensor_height_m * second_derivative(roll, STEP_S) + ship.sensor_forward_m * yaw
    course = (np.full(len(time_s), value) for value in (leg.heading_deg, leg.speed_kn))
    columns = (time_s, np.degrees(roll), np.degrees(pitch), heave_m, *course, gm_m, sway)
    return Motion(*(column[time_s >= 0] for column in columns))


def _rolling(trial: Trial, spans: Iterable[tuple[Leg, Array, Array]]) -> Iterator[tuple[float, float]]:
    """Roll and GM at each step: φ'' + 2ζωφ' + ω²(φ − μψ) = ω²(1 − μ)α, and ψ'' + 2ζₜωₜψ' + ωₜ²(ψ − φ) = 0."""
    ship, first_m = trial.ship, trial.legs[0].gm_m
    natural = 2 * math.pi / period_from_gm(ship.vessel, first_m)
    stiffness = (2 / STEP_S * math.sin(natural * STEP_S / 2)) ** 2 / first_m  # cancels the scheme's error in period
    angle = rate = surface = flow = 0.0
    for leg, slopes, heels in spans:
        water, loss_m = leg.water, leg.water.loss_m if leg.water else 0.0
        for step, lever_m in enumerate(((leg.gm_m - loss_m) * slopes + first_m * heels).tolist()):
            push = stiffness * (lever_m + loss_m * surface - leg.gm_m * angle - ship.cubic_m * angle**3)
            if water:
                slosh = 2 * math.pi / water.period_s * (math.sqrt(step / len(slopes)) if water.filling else 1)
                drag = water.damping * slosh * STEP_S
                flow = (flow * (1 - drag) + slosh**2 * (angle - surface) * STEP_S) / (1 + drag)
                surface += flow * STEP_S
            drag = (2 * ship.damping * natural + ship.quadratic_damping * abs(rate)) * STEP_S / 2
            rate = (rate * (1 - drag) + push * STEP_S) / (1 + drag)
            angle = max(-1.0, min(angle + rate * STEP_S, 1.0))
            yield angle, leg.gm_m - loss_m


def _wave_series(trial: Trial, time_s: Array, random: Random) -> Array:
    hull, leg = trial.ship.vessel.hull, trial.legs[0]
    size = 1 << max(18, len(time_s).bit_length())
    transform = np.zeros((5, size), complex)
    sway_factor, sway_fade = np.random.default_rng(round(1e6 * leg.gm_m)).uniform((0.7, -0.3), (1.4, 0.5))
    for train in leg.trains:
        peak, count = 2 * math.pi / train.period_s, int(random.integers(300, 900))
        shares = (np.arange(count) + random.random(count)) / count
        if train.peakedness < 4:
            ratio = 0.55 + shares * (random.uniform(2.8, 4.5) / peak - 0.55)
            shape = ratio**-5 * np.exp(-1.25 * ratio**-4) * train.peakedness ** np.exp(-((ratio - 1) ** 2) / 0.0128)
        else:
            ratio = 0.65 + shares * 0.7
            shape = np.exp(-0.5 * ((ratio - 1) * train.peakedness / 0.5) ** 2)
        frequency, amplitude_m = ratio * peak, train.height_m / 4 * np.sqrt(2 * shape / shape.sum())
        off_bow = np.radians(train.from_deg - leg.heading_deg + random.normal(0, train.spread_deg, count))
        wavenumber = frequency**2 / GRAVITY_M_S2
        encounter = frequency + wavenumber * leg.speed_kn * KNOT_M_S * np.cos(off_bow)
        half = np.maximum(np.abs(wavenumber * np.cos(off_bow)) * hull.length_m / 2, 1e-3)
        tuning = 2 * hull.draught_m * encounter**2 / GRAVITY_M_S2
        gain = amplitude_m * np.exp(-wavenumber * hull.draught_m) / np.hypot(1 - tuning, 0.6 * np.sqrt(tuning))
        if trial.heave_resonance:
            period_s, damping = trial.heave_resonance
            ratio = encounter * period_s / (2 * math.pi)
            gain = amplitude_m * np.exp(-wavenumber * hull.draught_m) / (1 - ratio**2 + 2j * damping * ratio)
        heave = gain * np.sin(half) / half
        pitch = -gain * np.sign(np.cos(off_bow)) * 6 * (np.sin(half) - half * np.cos(half)) / (hull.length_m * half**2)
        slope = 0.7 * amplitude_m * wavenumber * np.sin(off_bow) * np.exp(-wavenumber * hull.draught_m / 2)
        phases = np.exp(1j * (encounter * time_s[0] + random.uniform(0, 2 * math.pi, count)))
        sway = sway_factor * GRAVITY_M_S2 * slope * np.exp(-sway_fade * wavenumber * hull.draught_m)
        yaw = sway * wavenumber * np.cos(off_bow) / (1 + half**2)
        # Each sinusoid moves to the nearest frequency of a long transform, which sums them quickly.
        ordinates = np.round(encounter * STEP_S * size / (2 * math.pi)).astype(int) % size
        np.add.at(transform.T, ordinates, (np.array([-1j * slope, -1j * pitch, -1j * sway, heave, yaw]) * phases).T)
    return np.asarray(size * np.fft.ifft(transform).real[:, : len(time_s)])


def _gusts(count: int, random: Random) -> Array:
    frequency_hz = np.fft.rfftfreq(count, STEP_S)
    reduced = 1200 * frequency_hz / random.uniform(6, 20)
    shape = reduced / (1 + reduced**2) ** (4 / 3)
    if random.random() < 0.4:
        shape *= 1 + random.uniform(2, 10) * np.exp(-0.5 * ((frequency_hz * random.uniform(30, 120) - 1) / 0.25) ** 2)
    gusts = np.fft.irfft(np.fft.rfft(random.normal(size=count)) * np.sqrt(shape), count)
    return np.asarray(gusts / gusts.std())
