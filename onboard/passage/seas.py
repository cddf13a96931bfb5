"""From the forecast at one point to the seas that the adviser must check. What is missing is assumed to be bad."""

import math
from dataclasses import dataclass, replace
from enum import Enum

from onboard.language import english
from onboard.passage.forecast import Train, Weather
from onboard.seakeeping.sea import MAX_WIND_KN, Sea, Waves, possible_waves, sea_from_wind, wind_for_kn

PERIOD_FACTORS = (3.9, 5.0)  # of √Hs: a young, steep sea, and a fully developed one
WIND_DRIVEN_SHARE = 0.7  # a wind that can raise this share of the height is taken to have raised the sea
NEAR_THE_WIND_DEG, ALL_ROUND_DEG = (0.0, -45.0, 45.0), (0.0, 45.0, 90.0, 135.0, 180.0)
UNEXPLAINED_SHARE = 0.5  # of the total height: more than this, outside the given parts, is a train of its own
HEIGHT_STEP_M = 0.05


class Assumption(Enum):
    PERIOD = english(
        "The forecast has no wave period. A steep sea and a developed one are assumed, whichever is worse."
    )
    DIRECTION = english(
        "The forecast has no wave direction. The worst within 45° of the wind is assumed, "
        "or the worst of all where the wind is too light to have raised the sea."
    )
    WIND = english("Where the forecast has no wind, the wind that raises such a sea is assumed.")
    CURRENT = english("Where the forecast has no current, none is assumed. Allow for the tide yourself.")
    AIR = english("Where the forecast has no air temperature, icing is not checked.")
    WATER = english("The forecast has no sea temperature. The sea is assumed to be at freezing, which gives most ice.")


@dataclass(frozen=True)
class PossibleSeas:
    """Some speed must be within the limits in each of the seas, turned by each of the angles."""

    seas: tuple[Sea, ...]
    turns_deg: tuple[float, ...]
    assumed: frozenset[Assumption]


def possible_seas(weather: Weather, heading_deg: float) -> PossibleSeas:
    """The height must be known. Values are rounded, so that nearby points can share their work."""
    height_m, period_s, from_deg = weather.sea
    parts = [part for part in (weather.wind_sea, *weather.swells) if part.height_m > 0 and not math.isnan(sum(part))]
    rest_m = math.sqrt(max(height_m**2 - sum(part.height_m**2 for part in parts), 0))
    periods_s, assumed = [period_s], set()
    turns_deg: tuple[float, ...] = (0.0,)
    if math.isnan(period_s):
        periods_s = [factor * math.sqrt(_rounded_up_m(height_m)) for factor in PERIOD_FACTORS]
        assumed.add(Assumption.PERIOD)
    wind_kn, wind_from_deg = weather.wind_kn, weather.wind_from_deg
    if math.isnan(from_deg):
        has_wind = not math.isnan(wind_kn + wind_from_deg)
        if has_wind and sea_from_wind(min(wind_kn, MAX_WIND_KN), 0).height_m >= WIND_DRIVEN_SHARE * height_m:
            from_deg, turns_deg = wind_from_deg, NEAR_THE_WIND_DEG
        else:
            from_deg, wind_from_deg, turns_deg = heading_deg, heading_deg, ALL_ROUND_DEG
        assumed.add(Assumption.DIRECTION)
    if math.isnan(wind_kn):
        wind_kn = wind_for_kn(height_m)
        assumed.add(Assumption.WIND)
    wind = (
        float(min(math.ceil(wind_kn - 0.05), MAX_WIND_KN)),
        _whole_deg(from_deg if math.isnan(wind_from_deg) else wind_from_deg),
    )
    seas = []
    for period_s in periods_s:
        has_rest = not parts or rest_m > UNEXPLAINED_SHARE * height_m
        trains = _two_trains([*parts, Train(rest_m, period_s, from_deg)] if has_rest else parts, height_m)
        seas.append(Sea(trains[0], *wind, swell=trains[1] if len(trains) > 1 else None))
    return PossibleSeas(tuple(seas), turns_deg, frozenset(assumed))


def turned(sea: Sea, angle_deg: float) -> Sea:
    """Return the same sea and wind, coming from further clockwise."""
    waves, *swell = (replace(train, from_deg=(train.from_deg + angle_deg) % 360) for train in sea.trains)
    return Sea(waves, sea.wind_kn, (sea.wind_from_deg + angle_deg) % 360, swell[0] if swell else None)


def _two_trains(parts: list[Train], total_m: float) -> list[Waves]:
    """The adviser takes two. The two highest are kept in their order, and raised to hold all the sea's energy."""
    highest = sorted(parts)[-2:]
    kept = [part for part in parts if part in highest][:2]
    factor = max(total_m / (math.hypot(*(part.height_m for part in kept)) or 1), 1)
    return [
        possible_waves(_rounded_up_m(factor * part.height_m), part.period_s, _whole_deg(part.from_deg)) for part in kept
    ]


def _rounded_up_m(height_m: float) -> float:
    return HEIGHT_STEP_M * max(math.ceil(height_m / HEIGHT_STEP_M - 0.1), 0)


def _whole_deg(direction_deg: float) -> float:
    return float(round(direction_deg) % 360)
