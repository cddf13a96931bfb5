"""The sea and wind that the ship is in."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from onboard.errors import InputError
from onboard.language import english
from onboard.units import GRAVITY_M_S2, Array

Seconds = TypeVar("Seconds", float, Array)

MAX_HEIGHT_M = 20.0
PERIOD_RANGE_S = (1.0, 30.0)
MAX_WIND_KN = 120.0
BREAKING_STEEPNESS, DRIVEN_STEEPNESS = 1 / 7, 1 / 50

# By Beaufort force. Heights for forces 6 to 10 are Kong's, for the open ocean; the rest are the WMO's probable ones.
BEAUFORT_WIND_KN = (0.0, 2.0, 5.0, 8.5, 13.5, 19.0, 24.5, 30.5, 37.0, 44.0, 51.5, 59.5, 68.0)
BEAUFORT_HEIGHT_M = (0.0, 0.1, 0.2, 0.6, 1.0, 2.0, 3.9, 5.3, 7.1, 9.21, 11.0, 11.5, 14.0)


@dataclass(frozen=True)
class Waves:
    """One train of waves. An impossible one cannot be made."""

    height_m: float  # significant
    period_s: float  # of the spectrum's peak
    from_deg: float

    def __post_init__(self) -> None:
        _within(english("A wave height"), self.height_m, 0, MAX_HEIGHT_M, " m")
        _within(english("A wave period"), self.period_s, *PERIOD_RANGE_S, " s")
        _within(english("A wave direction"), self.from_deg, 0, 360, "°")
        if self.steepness > BREAKING_STEEPNESS:
            raise InputError(
                english(
                    "Waves of {height:g} m and {period:g} s are too steep to exist: they would break. "
                    "At that height the period is usually near {usual:.0f} s.",
                    height=self.height_m,
                    period=self.period_s,
                    usual=developed_period_s(self.height_m),
                )
            )

    @property
    def length_m(self) -> float:
        return wave_length_m(self.period_s)

    @property
    def steepness(self) -> float:
        return self.height_m / self.length_m


@dataclass(frozen=True)
class Sea:
    waves: Waves
    wind_kn: float
    wind_from_deg: float
    swell: Waves | None = None
    beaufort: int | None = None  # when it was given as a force

    def __post_init__(self) -> None:
        _within(english("A wind speed"), self.wind_kn, 0, MAX_WIND_KN, " kn")
        _within(english("A wind direction"), self.wind_from_deg, 0, 360, "°")

    @property
    def trains(self) -> tuple[Waves, ...]:
        return (self.waves,) if self.swell is None else (self.waves, self.swell)

    @property
    def height_m(self) -> float:
        """Significant, of all the waves."""
        return math.hypot(*(waves.height_m for waves in self.trains))


def wave_length_m(period_s: Seconds) -> Seconds:
    """In deep water."""
    return GRAVITY_M_S2 / math.tau * period_s**2


def possible_waves(height_m: float, period_s: float, from_deg: float) -> Waves:
    """The nearest that can exist, for an estimate. A height that is too steep keeps its height, and is lengthened."""
    height_m = min(round(height_m, 2), MAX_HEIGHT_M)
    shortest_s = max(math.sqrt(height_m / BREAKING_STEEPNESS / wave_length_m(1.0)) + 0.1, PERIOD_RANGE_S[0])
    return Waves(height_m, round(min(max(period_s, shortest_s), PERIOD_RANGE_S[1]), 1), from_deg % 360)


def sea_from_waves(height_m: float, period_s: float, from_deg: float) -> Sea:
    """These waves, with the wind that raises them."""
    return Sea(Waves(height_m, period_s, from_deg), wind_for_kn(height_m), from_deg)


def raising_wind_kn(waves: Waves) -> float:
    """For measured waves, which may be a swell: it outlives its wind, so less is assumed the less steep it is."""
    return wind_for_kn(waves.height_m * min(waves.steepness / DRIVEN_STEEPNESS, 1))


def sea_from_wind(wind_kn: float, from_deg: float) -> Sea:
    """The sea that this wind raises in open water, given time."""
    height_m = round(float(np.interp(wind_kn, BEAUFORT_WIND_KN, BEAUFORT_HEIGHT_M)), 2)
    return Sea(Waves(height_m, round(developed_period_s(height_m), 1), from_deg), wind_kn, from_deg)


def sea_from_beaufort(force: float, from_deg: float) -> Sea:
    if force not in range(len(BEAUFORT_WIND_KN)):
        raise InputError(english("Beaufort {force:g} does not exist: give a whole force from 0 to 12.", force=force))
    sea = sea_from_wind(BEAUFORT_WIND_KN[int(force)], from_deg)
    return Sea(sea.waves, sea.wind_kn, from_deg, beaufort=int(force))


def developed_period_s(height_m: float) -> float:
    """The peak period of a fully developed sea, 5·√Hs (Pierson and Moskowitz); its mean period is 0.772 of that."""
    return max(5.0 * math.sqrt(height_m), PERIOD_RANGE_S[0])


def wind_for_kn(height_m: float) -> float:
    """Return the wind that raises this significant height in open water."""
    return round(float(np.interp(height_m, BEAUFORT_HEIGHT_M, BEAUFORT_WIND_KN)), 1)


def _within(what: str, value: float, low: float, high: float, unit: str) -> None:
    if not low <= value <= high:
        given, most = f"{value:g}{unit}", f"{high:g}{unit}"
        raise InputError(
            english(
                "{what} of {given} is impossible: give {least:g} to {most}.",
                what=what,
                given=given,
                least=low,
                most=most,
            )
        )
