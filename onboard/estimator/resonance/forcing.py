"""What may drive the roll: Gaussian-process priors for the log spectrum of the heeling moment.

The moment is in degrees of steady heel, so that its level is that of the wave slope. Gusts and helm make a smooth
floor at low frequency. Waves rise out of it at a steep edge, and only above that edge may the spectrum be rough.
All lengths here are in the log of frequency, and all sizes in the log of power.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from onboard.units import Array

FLOOR_SLOPE = -0.8  # between white helm noise and the −5/3 of turbulence
WAVE_PEAKS = np.log(0.03) + 0.11 * np.arange(24)  # met at 33 s down to 2.7 s
PEAKS_PAST_EDGE = np.array([-0.05, 0.1, 0.25])  # from where pitch first reaches half of its greatest power
WAVE_LEVEL = 1.7  # 5 deg²/Hz: Phillips's saturated slope spectrum, less what the hull and heading filter out
SHORTEST_SWELL_HZ = 0.15
FOLLOWING_PEAKS = np.log(0.08) + 0.2 * np.arange(5)  # at 11 down to 5 knots
USUAL_ROLL_HZ, SHORT_WAVES_HZ = 0.15, 0.36  # the second are too short to sway even a boat much
FLOOR_DEPTHS = (1.0, 3.5, 6.0, 8.5)  # below the waves' peak
LOG_CHANCE_SWELL = -1.6
LOG_CHANCE_FOLLOWING = -2.0
LOG_CHANCE_NO_GYRO = -3.0
LOG_CHANCE_SHAPELESS = -3.0
LOG_CHANCE_ROUGH = -4.0
LOG_CHANCE_BROADBAND = -3.0
LOG_CHANCE_FAULTY_GAUGE = -6.0  # it shows waves, and yet they give no roll
LOG_CHANCE_SAME = 0.0


@dataclass(frozen=True)
class Forcing:
    log_chance: float
    mean: Array
    covariance: Array


def matern(log_hz: Array, length: float) -> Array:
    """The Matérn 3/2 correlation between every two frequencies."""
    scaled = log_hz * (math.sqrt(3) / length)
    # e^−|a − b| is the lesser of e^a/e^b and e^b/e^a, which needs no exponential of a matrix.
    ratio = np.outer(np.exp(scaled), np.exp(-scaled))
    return np.asarray((1 + np.abs(scaled[:, None] - scaled)) * np.minimum(ratio, ratio.T))


def guessed_seas(log_hz: Array, length_m: float, coarse: bool) -> Iterator[Forcing]:
    """With roll alone: waves that peak at any frequency, or none."""
    yield from (_shapeless(log_hz), _rough(log_hz), _broadband(log_hz))
    yield from _usual_seas(log_hz, length_m, WAVE_PEAKS[::2] if coarse else WAVE_PEAKS)
    yield from _following_seas(log_hz, length_m)
    yield from _seas_without_gyro(log_hz, length_m)


def _following_seas(log_hz: Array, length_m: float) -> Iterator[Forcing]:
    """Running at U, a vessel meets waves of many lengths at much the same g/(8πU), and few any quicker.

    That peak, with its steep upper side, is what the resonance of a tender boat would look like.
    """
    floor, waves_error = _floor(log_hz, level=2.5), _hull_error(log_hz, length_m) + 0.2 * matern(log_hz, 0.12)
    for peak in FOLLOWING_PEAKS:
        above = log_hz - peak
        waves = np.where(above < 0, -0.5 * (above / 0.17) ** 2, -4 * (np.hypot(above, 0.1) - 0.1))
        mean, share = _over_floor(waves, above, depth=1.2)  # the waves that the vessel overtakes fill in below
        tilts = np.array([np.ones_like(above), 1.3 * np.maximum(above, 0), 3.3 * share * np.minimum(above, 0)])
        covariance = tilts.T @ tilts + _only(1 - share, floor) + _only(share, waves_error)
        yield Forcing(LOG_CHANCE_FOLLOWING - math.log(len(FOLLOWING_PEAKS)), mean + WAVE_LEVEL + 0.3, covariance)


def _seas_without_gyro(log_hz: Array, length_m: float) -> Iterator[Forcing]:
    """A tilt sensor takes sway for roll. It shows r²/D of the slope in place of 1/D, as if the moment rose as f⁴.

    Without this, its strong quick signal passes for the broad resonance of a boat with several times the GM.
    """
    rise = np.logaddexp(0, 4 * (log_hz - math.log(USUAL_ROLL_HZ)))
    short = np.logaddexp(0, 6 * (log_hz - math.log(SHORT_WAVES_HZ))) / 6
    error = _only(np.tanh(rise / 2), 0.5 + 0.1 * matern(log_hz, 0.5)) + 2.5**2 * np.outer(short, short)
    for sea in _usual_seas(log_hz, length_m, WAVE_PEAKS[10:20:2], swells=False):
        yield Forcing(sea.log_chance + LOG_CHANCE_NO_GYRO, sea.mean + rise - 5 * short, sea.covariance + error)


def _usual_seas(log_hz: Array, length_m: float, peaks: Array, swells: bool = True) -> Iterator[Forcing]:
    """A wind sea at each of the peaks in turn, and a swell there with a wind sea above it."""
    floor, smooth = _floor(log_hz, level=2.5), _hull_error(log_hz, length_m)
    sharp, lumpy = 0.2 * matern(log_hz, 0.12), 9 * matern(log_hz, 0.35)
    for peak in peaks:
        above = log_hz - peak
        # The slope spectrum of JONSWAP: Pierson and Moskowitz's edge, a tail near 1/f, and a peak of twice the height.
        waves = 1.25 * (1 - np.exp(np.minimum(-4 * above, 5))) - 1.1 * above + 0.7 * _bell(above, 0.09)
        mean, share = _over_floor(waves, above, depth=3.6)
        tilts = np.array([np.ones_like(above), 1.3 * share * above, 3.3 * share * np.minimum(above, 0)])
        covariance = tilts.T @ tilts + _only(1 - share, floor) + _only(share, smooth)
        covariance += _only(share * _bell(above, 0.4), sharp)
        # Waves are met at over 20 s only when running before them.
        log_chance = -math.log(len(peaks)) - (1.5 if peak < math.log(0.05) else 0)
        yield Forcing(log_chance, mean + WAVE_LEVEL, covariance)
        if swells and peak < math.log(SHORTEST_SWELL_HZ):
            swell = _bell(above, 0.1)
            covariance = covariance + np.outer(swell, swell) + _only(share * _bell(above - 0.2, 0.45), lumpy)
            yield Forcing(log_chance + LOG_CHANCE_SWELL, mean + WAVE_LEVEL + 2 * swell - 1.5 * share, covariance)


def gauged_seas(log_hz: Array, log_slope: Array, last_heard: int) -> Iterator[Forcing]:
    """With pitch or heave as a wave gauge: the moment follows their slope spectrum, times something smooth.

    Past the bin `last_heard` the gauge is lost in its noise, and the moment is left free.
    """
    beyond = np.maximum(log_hz - log_hz[last_heard], 0)
    log_slope = np.where(beyond > 0, log_slope[last_heard] - 2 * beyond, log_slope)
    peak = int(np.argmax(log_slope + log_hz))
    above, shape = log_hz - log_hz[peak], log_slope - log_slope[peak]

    yield replace(_broadband(log_hz), log_chance=LOG_CHANCE_FAULTY_GAUGE)
    shapeless = _shapeless(log_hz)
    loosely = _only(shape - shape.mean(), 0.2 * matern(log_hz, 1.0))
    yield Forcing(shapeless.log_chance, shapeless.mean + 0.3 * shape, shapeless.covariance + loosely)

    floor, common = _floor(log_hz, level=1.0), 4 + _only(beyond, 4 * matern(log_hz, 0.5))
    ratio = 0.5 * matern(log_hz, 0.6) + 0.04 * matern(log_hz, 0.15) + 0.5 * np.outer(above, above)
    ratio += _only(shape, 0.04 * matern(log_hz, 0.7))
    log_chance = -math.log(2 * len(FLOOR_DEPTHS))
    for depth in FLOOR_DEPTHS:
        mean, share = _over_floor(0.75 * shape, above, depth)
        of_floor, of_waves = common + _only(1 - share, floor), _only(share, ratio)
        for looseness in (1, 4):
            yield Forcing(log_chance, mean + log_slope[peak], of_floor + looseness * of_waves)


def seas_from_edge(log_hz: Array, length_m: float, log_slope: Array) -> Iterator[Forcing]:
    """With pitch as the only gauge: the length may hide the waves' shape, so that it shows only where they begin."""
    edge = log_hz[np.argmax(log_slope > log_slope.max() - math.log(2))]
    return _usual_seas(log_hz, length_m, edge + PEAKS_PAST_EDGE)


def same_sea(log_hz: Array, log_moment: Array) -> Forcing:
    """The moment of a few minutes ago, give or take. If it holds, a swell cancels out and only the change is left."""
    return Forcing(LOG_CHANCE_SAME, log_moment, 1 + 0.1 * matern(log_hz, 0.5) + 0.05 * matern(log_hz, 0.1))


def _shapeless(log_hz: Array) -> Forcing:
    """Any smooth spectrum at all, for what the other priors have not foreseen."""
    centred = log_hz - log_hz.mean()
    covariance = 100 + 9 * np.outer(centred, centred) + 4 * matern(log_hz, 0.5)
    return Forcing(LOG_CHANCE_SHAPELESS, FLOOR_SLOPE * centred, covariance)


def _rough(log_hz: Array) -> Forcing:
    """Peaks with deep gaps between. Without this, a narrow swell far from the wind sea can only be the resonance."""
    smooth = _shapeless(log_hz)
    return Forcing(LOG_CHANCE_ROUGH, smooth.mean, smooth.covariance + 6 * matern(log_hz, 0.2))


def _broadband(log_hz: Array) -> Forcing:
    """A plain power law, as from gusts, wash or ice where there are no waves to speak of."""
    centred = log_hz - log_hz.mean()
    covariance = 25 + np.outer(centred, centred) + 0.1 * matern(log_hz, 1.0)
    return Forcing(LOG_CHANCE_BROADBAND, np.zeros_like(centred), covariance)


def _hull_error(log_hz: Array, length_m: float) -> Array:
    """A boat feels the waves much as they are. A ship is as long as they, and the hull reshapes their spectrum."""
    return float(np.interp(length_m, (40, 90), (0.35, 0.8))) * matern(log_hz, 0.7)


def _floor(log_hz: Array, level: float) -> Array:
    tilt = 0.7 * (log_hz - math.log(0.05))
    return np.asarray(level**2 + np.outer(tilt, tilt) + 0.56 * matern(log_hz, 1.0))


def _over_floor(waves: Array, above: Array, depth: float) -> tuple[Array, Array]:
    """The log of waves plus floor, and the waves' share of it. Above the waves' peak the floor does not matter."""
    total = np.where(above > 0, waves, np.logaddexp(waves, FLOOR_SLOPE * above - depth))
    return total, np.exp(waves - total)


def _only(weight: Array, covariance: Array) -> Array:
    """The covariance of a process that acts in proportion to `weight`."""
    return np.asarray(weight[:, None] * covariance * weight)


def _bell(offset: Array, width: float) -> Array:
    return np.asarray(np.exp(-0.5 * np.minimum((offset / width) ** 2, 60)))
