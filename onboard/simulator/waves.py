"""A short-crested sea, and what it does to a ship before the roll resonance acts on it."""

import math
from dataclasses import dataclass

import numpy as np

from onboard.units import GRAVITY_M_S2, KNOT_M_S, Array
from onboard.vessel.model import Hull

HEAVE_DAMPING = 0.25
PITCH_DAMPING = 0.3


@dataclass(frozen=True)
class WaveTrain:
    """A wind sea or a swell, with a JONSWAP spectrum."""

    height_m: float
    period_s: float
    from_deg: float
    peakedness: float = 3.3
    spread_deg: float = 30.0  # the standard deviation of direction


def wave_forcing(
    hull: Hull,
    trains: tuple[WaveTrain, ...],
    heading_deg: float,
    speed_kn: float,
    steps: int,
    step_s: float,
    random: np.random.Generator,
) -> Array:
    """Linear Froude-Krylov responses of a slender hull in deep water, summed at their encounter frequencies.

    The rows are the effective slope that rolls the hull; pitch; heave; and the accelerations of sway and yaw.
    All are in metres, seconds and radians.
    """
    size = 1 << math.ceil(math.log2(steps))
    bin_rad_s = 2 * math.pi / (size * step_s)
    spectra = np.zeros((5, size // 2 + 1), complex)
    for train in trains:
        # Several waves to a frequency bin make the sea Gaussian.
        frequency, amplitude_m = _components(train, max(2000, round(4 * size * step_s)), random)
        off_bow = np.radians(train.from_deg - heading_deg + random.normal(0, train.spread_deg, len(frequency)))
        wavenumber = frequency**2 / GRAVITY_M_S2
        encounter = frequency + wavenumber * speed_kn * KNOT_M_S * np.cos(off_bow)
        elevation = amplitude_m * np.exp(2j * math.pi * random.random(len(frequency)))
        responses = elevation * _responses(hull, wavenumber, off_bow, encounter)
        responses = np.where(encounter < 0, responses.conj(), responses)  # waves that the vessel overtakes
        bins = np.rint(np.abs(encounter) / bin_rad_s).astype(int)
        heard = (bins > 0) & (bins < size // 2)
        for spectrum, response in zip(spectra, responses, strict=True):
            np.add.at(spectrum, bins[heard], response[heard])
    return np.asarray(np.fft.irfft(spectra, size)[:, :steps] * size / 2)


def _components(train: WaveTrain, count: int, random: np.random.Generator) -> tuple[Array, Array]:
    peak = 2 * math.pi / train.period_s
    frequency = random.uniform(0.5 * peak, max(4 * peak, 4.5), count)
    ratio = frequency / peak
    enhancement = train.peakedness ** np.exp(-0.5 * ((ratio - 1) / np.where(ratio < 1, 0.07, 0.09)) ** 2)
    shape = ratio**-5 * np.exp(-1.25 * ratio**-4) * enhancement
    return frequency, train.height_m / 4 * np.sqrt(2 * shape / shape.sum())


def _responses(hull: Hull, wavenumber: Array, off_bow: Array, encounter: Array) -> Array:
    along, across = wavenumber * np.cos(off_bow), wavenumber * np.sin(off_bow)
    # The waves' pressure fades with depth, and short waves cancel along the hull.
    fade = np.exp(-0.6 * wavenumber * hull.draught_m)
    cancel = 1 / (1 + (along * hull.length_m / 5) ** 2)
    heave_rad_s = math.sqrt(GRAVITY_M_S2 / (0.8 * hull.draught_m + 0.3 * hull.beam_m))

    def oscillator(natural_rad_s: float, damping: float) -> Array:
        ratio = encounter / natural_rad_s
        return np.asarray(1 / (1 - ratio**2 + 2j * damping * ratio))

    slope = -0.8j * across * fade * np.sqrt(cancel) / (1 + (across * hull.beam_m / 5) ** 2)
    pitch = 1j * along * fade * cancel * oscillator(1.08 * heave_rad_s, PITCH_DAMPING)
    heave = fade * cancel**1.5 * oscillator(heave_rad_s, HEAVE_DAMPING)
    # The vessel slides down the slope that rolls it. Short waves push it less than they heel it, and a little late.
    push = -0.75 * GRAVITY_M_S2 * across * fade / (1 + (across * hull.beam_m / 4) ** 2)
    push = push * np.exp(-0.25j * np.tanh(wavenumber * hull.beam_m / 2))
    return np.array([slope, pitch, heave, 1j * push * cancel**0.6, -push * along * cancel])
