"""The spectra of roll, pitch and heave, in bins of even width in log frequency."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.units import Array

BIN_SHARE = 0.035  # of its frequency: about the half-width of a lightly damped resonance
TAPER_SHARE = 0.1  # of a stretch, at each end
SHORTEST_STRETCH_S = 20.0
LONGEST_DROPOUT_S = 4.0  # counted as no roll within a stretch; a longer gap ends the stretch
LEAST_BINS = 12
UNLIKE = 2.5  # standard deviations between two spectra, beyond which the sea or the ship has changed
COMPARED_BAND = 0.2  # in log frequency
COMPARED_RANGE = 0.01  # of the peak

Band = tuple[float, float, bool]  # the ordinates, the power, and whether it is of any account


@dataclass(frozen=True, eq=False)  # `_bins` gives the same one again, and caches look it up by identity
class Bins:
    edges: tuple[int, ...]  # in ordinates of the transform
    step_hz: float

    @cached_property
    def starts(self) -> NDArray[np.intp]:
        return np.array(self.edges[:-1])

    @cached_property
    def ordinates(self) -> Array:
        return np.diff(self.edges).astype(float)

    @cached_property
    def width_hz(self) -> Array:
        return self.ordinates * self.step_hz

    @cached_property
    def frequency_hz(self) -> Array:
        return np.asarray((self.starts - 0.5) * self.step_hz + self.width_hz / 2)

    @cached_property
    def log_hz(self) -> Array:
        return np.log(self.frequency_hz)

    def smoother(self, width: float, least_ordinates: float) -> Array:
        """A matrix that smooths rows over `width` in log frequency, or over some ordinates where that is more."""
        return _smoother(self, width, least_ordinates)


@dataclass(frozen=True)
class Spectra:
    bins: Bins
    names: tuple[str, ...]  # of the rows: roll, then the wave gauges
    count: Array  # independent periodogram ordinates in each bin
    power: Array  # unit²/Hz
    cross: NDArray[np.complex128]  # roll against each gauge

    @cached_property
    def level(self) -> Array:
        return self.smoothed(self.power)

    def smoothed(self, rows: Array) -> Array:
        """Lightly, so that a resonance keeps its shape."""
        return rows @ self.bins.smoother(0.03, 3)

    @cached_property
    def noise(self) -> Array:
        """The sensor's white floor under each signal."""
        return np.asarray((self.power @ self.bins.smoother(0.08, 15)).min(axis=1))

    @cached_property
    def roll_rms_deg(self) -> float:
        return math.sqrt(float(self.power[0] @ self.bins.width_hz))

    @cached_property
    def log_power(self) -> Array:
        """Without the bias that the log of a mean of n ordinates has, ψ(n) − log n."""
        n, m = self.count, self.count + 1  # one step of recurrence, and the asymptotic series, are good to 0.001
        return np.asarray(np.log(self.power * n / m) + 1 / n + 1 / (2 * m) + 1 / (12 * m**2))

    @cached_property
    def log_variance(self) -> Array:
        """The variance of that log, ψ′(n)."""
        n, m = self.count, self.count + 1
        return np.asarray(1 / n**2 + 1 / m + 1 / (2 * m**2) + 1 / (6 * m**3))

    @cached_property
    def roll_bands(self) -> list[Band]:
        """Roll, in bands that are the same for every spectrum."""
        power = self.power[self.names.index("roll")]
        counts, energies = (np.array([self.count, power * self.count]) @ _bands(self.bins)).tolist()
        powers = [energy / max(count, 1e-9) for count, energy in zip(counts, energies, strict=True)]
        least = COMPARED_RANGE * max(powers)
        return [(count, power, power > least) for count, power in zip(counts, powers, strict=True)]


def spectra(signals: dict[str, Array], lowest_hz: float, highest_hz: float) -> Spectra | None:
    """From samples on the track's grid, roll first; None if too little is left between the gaps.

    Each unbroken stretch is transformed on its own, so no phase is carried across a gap.
    """
    rows = np.array(list(signals.values()))
    heard = np.isfinite(rows).all(axis=0)
    stretches = _stretches(heard)
    if not stretches:
        return None
    lengths = [end - start for start, end in stretches]
    size = 120 * math.ceil(max(lengths) / 120)  # half minutes are quick to transform
    step_hz = GRID_HZ / size
    narrowest = round(size * sum(lengths) / sum(length**2 for length in lengths))  # short stretches resolve less
    bins = _bins(max(round(lowest_hz / step_hz), 2 * narrowest), int(highest_hz / step_hz), narrowest, step_hz)
    if len(bins.edges) <= LEAST_BINS:
        return None

    products, weight = np.zeros((2 * len(rows) - 1, bins.edges[-1]), complex), 0.0
    for start, end in stretches:
        tapered, stretch_weight = _tapered(rows[:, start:end], heard[start:end])
        transform = np.fft.rfft(tapered, size)[:, : bins.edges[-1]]
        products[: len(rows)] += transform * transform.conj()
        if len(rows) > 1:
            products[len(rows) :] += transform[0] * transform[1:].conj()
        weight += stretch_weight
    means = np.add.reduceat(products, bins.starts, axis=1) * (2 / GRID_HZ / weight / bins.ordinates)
    count = np.maximum(bins.ordinates * (weight / size), 1.0)
    return Spectra(bins, tuple(signals), count, means[: len(rows)].real + 1e-12, means[len(rows) :].astype(complex))


def unlikeness(one: Spectra, other: Spectra) -> float:
    """How far two roll spectra differ in shape, in standard deviations of what chance gives."""
    changes = _changes(one.roll_bands, other.roll_bands)
    if (freedom := len(changes) - 1) < 1:
        return math.inf
    mean = sum(weight * change for change, weight in changes) / sum(weight for _, weight in changes)
    misfit = sum(weight * (change - mean) ** 2 for change, weight in changes)
    return (misfit - freedom) / math.sqrt(2 * freedom)


def _changes(one: list[Band], other: list[Band]) -> list[tuple[float, float]]:
    """In log power, each with the inverse of its variance."""
    return [
        (math.log(other_power / power), 1 / (1 / count + 1 / other_count + 0.02))
        for (count, power, loud), (other_count, other_power, other_loud) in zip(one, other, strict=True)
        if (loud or other_loud) and count >= 1.5 and other_count >= 1.5
    ]


def _tapered(stretch: Array, kept: NDArray[np.bool_]) -> tuple[Array, float]:
    """Without its mean and drift; and the weight of what was heard."""
    ramp, taper = ramp_and_taper(len(kept))
    if (heard := np.count_nonzero(kept)) == len(kept):
        stretch, weight = stretch - stretch.sum(axis=1, keepdims=True) / heard, taper @ taper
    else:
        stretch, weight = np.where(kept, stretch, 0), taper**2 @ kept
        stretch = (stretch - stretch.sum(axis=1, keepdims=True) / heard) * kept
    return (stretch - (stretch @ ramp)[:, None] * ramp) * taper, float(weight)


def _stretches(heard: NDArray[np.bool_]) -> list[tuple[int, int]]:
    padded = np.concatenate([[False], heard, [False]])
    changes = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    stretches: list[tuple[int, int]] = []
    for start, end in zip(changes[::2], changes[1::2], strict=True):
        joins = bool(stretches) and start - stretches[-1][1] <= LONGEST_DROPOUT_S * GRID_HZ
        stretches.append((stretches.pop()[0] if joins else start, end))
    return [(start, end) for start, end in stretches if end - start >= SHORTEST_STRETCH_S * GRID_HZ]


@lru_cache(maxsize=12)
def ramp_and_taper(length: int) -> tuple[Array, Array]:
    """A unit ramp to take out drift; and Tukey's window, which stops leakage and wastes little of the record."""
    ramp = np.linspace(-1, 1, length)
    from_end = np.minimum(np.arange(length), np.arange(length)[::-1]) + 0.5
    return ramp / np.linalg.norm(ramp), np.sin(math.pi / 2 * np.minimum(from_end / (TAPER_SHARE * length), 1)) ** 2


@lru_cache(maxsize=32)
def _bins(first: int, last: int, narrowest: int, step_hz: float) -> Bins:
    edges = [first]
    while (following := edges[-1] + max(narrowest, round(edges[-1] * BIN_SHARE))) <= last:
        edges.append(following)
    return Bins(tuple(edges), step_hz)


@lru_cache(maxsize=12)
def _smoother(bins: Bins, width: float, least_ordinates: float) -> Array:
    frequency_hz, log_hz = bins.frequency_hz, bins.log_hz
    apart = np.minimum(
        np.abs(log_hz[:, None] - log_hz) / width,
        np.abs(frequency_hz[:, None] - frequency_hz) / (least_ordinates * bins.step_hz),
    )
    weights = np.where(apart < 5, np.exp(-0.5 * np.minimum(apart, 5) ** 2), 0) * bins.width_hz[:, None]
    return np.asarray(weights / weights.sum(axis=0))


@lru_cache(maxsize=16)
def _bands(bins: Bins) -> Array:
    """Each bin's share in overlapping bands that are the same for every spectrum."""
    centres = np.arange(math.log(0.01), math.log(1.5), COMPARED_BAND)
    return np.asarray(np.maximum(1 - np.abs(bins.log_hz[:, None] - centres) / COMPARED_BAND, 0))
