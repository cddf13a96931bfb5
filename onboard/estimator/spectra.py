"""The spectra of roll, pitch and heave, in bins of even width in log frequency."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from onboard.estimator.track import GRID_HZ
from onboard.units import Array

BIN_SHARE = 0.025  # of its frequency: about the half-width of the sharpest resonance
TAPER_SHARE = 0.1  # of a stretch, at each end
SHORTEST_STRETCH_S = 30.0


@dataclass(frozen=True)
class Spectra:
    frequency_hz: Array
    width_hz: Array
    count: Array  # independent periodogram ordinates in each bin
    power: Array  # one row a signal, roll first; unit²/Hz
    cross: NDArray[np.complex128]  # roll against each other signal
    noise: Array  # the sensor's white floor under each signal
    duration_s: float


def spectra(signals: Array, lowest_hz: float, highest_hz: float) -> Spectra | None:
    """From rows of samples on the track's grid; None if too little is left between the gaps.

    Each unbroken stretch is transformed on its own, so no phase is carried across a gap.
    """
    stretches = _stretches(np.isfinite(signals).all(axis=0))
    if not stretches:
        return None
    lengths = np.array([end - start for start, end in stretches])
    size = 240 * math.ceil(lengths.max() / 240)  # whole minutes are quick to transform
    power, cross, weight = np.zeros((len(signals), size // 2 + 1)), np.zeros((1, 1), complex), 0.0
    for start, end in stretches:
        taper = _taper(end - start)
        transform = np.fft.rfft(_detrended(signals[:, start:end]) * taper, size)
        power += transform.real**2 + transform.imag**2
        cross = cross + transform[0] * transform[1:].conj()
        weight += float(taper @ taper)

    step_hz, scale = GRID_HZ / size, 2 / (GRID_HZ * weight)
    narrowest = round(size * lengths.sum() / (lengths @ lengths))  # short stretches resolve less
    edges = _edges(max(round(lowest_hz / step_hz), 2 * narrowest), int(highest_hz / step_hz), narrowest)
    if len(edges) < 12:
        return None
    ordinates = np.diff(edges)

    def binned(values: NDArray[np.generic]) -> NDArray[np.generic]:
        return np.asarray(np.add.reduceat(values[:, : edges[-1]], edges[:-1], axis=1) * (scale / ordinates))

    mean_power = binned(power).real + 1e-12
    return Spectra(
        frequency_hz=(edges[:-1] + edges[1:] - 1) / 2 * step_hz,
        width_hz=ordinates * step_hz,
        count=np.maximum(ordinates * (weight / size), 1.0),
        power=mean_power,
        cross=binned(cross).astype(complex),
        noise=np.median(mean_power[:, -6:], axis=1),
        duration_s=float(lengths.sum()) / GRID_HZ,
    )


def _stretches(heard: NDArray[np.bool_]) -> list[tuple[int, int]]:
    changes = np.flatnonzero(np.diff(heard, prepend=False, append=False)).tolist()
    pairs = zip(changes[::2], changes[1::2], strict=True)
    return [(start, end) for start, end in pairs if end - start >= SHORTEST_STRETCH_S * GRID_HZ]


def _detrended(signals: Array) -> Array:
    ramp = np.linspace(-1, 1, signals.shape[1])
    return np.asarray(signals - signals.mean(axis=1, keepdims=True) - np.outer(signals @ ramp / (ramp @ ramp), ramp))


def _taper(length: int) -> Array:
    """Tukey's window: it stops leakage from the peak, and wastes little of the record."""
    from_end = np.minimum(np.arange(length), np.arange(length)[::-1]) + 0.5
    return np.asarray(np.sin(math.pi / 2 * np.minimum(from_end / (TAPER_SHARE * length), 1)) ** 2)


def _edges(first: int, last: int, narrowest: int) -> NDArray[np.int64]:
    edges = [first]
    while (following := edges[-1] + max(narrowest, round(edges[-1] * BIN_SHARE))) <= last:
        edges.append(following)
    return np.array(edges)
