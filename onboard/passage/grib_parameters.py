"""Which GRIB parameters are read, by their numbers: short names differ from one centre to another.

The numbers are from the WMO's tables 2 and 4.2, and ECMWF's tables 128 and 140.
"""

from typing import NamedTuple

NOAA, FNMOC, MET_NORWAY, ECMWF = 7, 58, 88, 98
# A peak period over each kind of mean period, for JONSWAP spectra with γ between 1 and 3.3.
PEAK_OVER_ENERGY, PEAK_OVER_MEAN, PEAK_OVER_ZERO_CROSSING = 1.14, 1.25, 1.35
SWELLS = ("swell", "swell2", "swell3")

_SURFACE, _SEA_LEVEL, _HEIGHT, _DEPTH, _SEQUENCE = "surface", "sea level", "height", "depth", "sequence"
_LEVELS = {  # by edition
    1: {1: _SURFACE, 102: _SEA_LEVEL, 105: _HEIGHT, 160: _DEPTH, 241: _SEQUENCE},
    2: {1: _SURFACE, 101: _SEA_LEVEL, 102: _HEIGHT, 103: _HEIGHT, 160: _DEPTH, 241: _SEQUENCE},
}
_PRESSURE_LEVEL, _HIGHEST_M, _DEEPEST_M = 100, 10, 5


class Parameter(NamedTuple):
    quantity: str  # `train.part` for waves, where the train `sea` is the whole
    rank: int = 0  # where two give one quantity, the lower is preferred
    factor: float = 1.0  # a direction is turned about by −1


class Identity(NamedTuple):
    """What a message says that it holds."""

    edition: int
    centre: int
    numbers: tuple[int, ...]  # table and parameter; or discipline, category and number
    level_type: int
    level: int


# Each row is a parameter, then its number in the WMO's GRIB 1 table, in ECMWF's GRIB 1 tables and in GRIB 2.
_TABLE: list[tuple[Parameter, int | None, tuple[int, int] | None, tuple[int, int, int] | None]] = [
    (Parameter("sea.height"), 100, (140, 229), (10, 0, 3)),
    (Parameter("sea.direction"), 107, None, (10, 0, 10)),
    (Parameter("sea.direction", 1), None, (140, 230), (10, 0, 14)),
    (Parameter("sea.period"), 108, None, (10, 0, 11)),
    (Parameter("sea.period"), None, (140, 231), (10, 0, 34)),
    (Parameter("sea.period", 1, PEAK_OVER_ENERGY), None, (140, 232), (10, 0, 15)),
    (Parameter("sea.period", 2, PEAK_OVER_ZERO_CROSSING), None, (140, 221), (10, 0, 28)),
    (Parameter("wind_sea.height"), 102, (140, 234), (10, 0, 5)),
    (Parameter("wind_sea.direction"), 101, (140, 235), (10, 0, 4)),
    (Parameter("wind_sea.direction"), None, None, (10, 0, 75)),
    (Parameter("wind_sea.period"), None, None, (10, 0, 35)),
    (Parameter("wind_sea.period", 1, PEAK_OVER_MEAN), 103, (140, 236), (10, 0, 6)),
    (Parameter("swell.height"), 105, (140, 237), (10, 0, 8)),
    (Parameter("swell.direction"), 104, (140, 238), (10, 0, 7)),
    (Parameter("swell.direction"), None, None, (10, 0, 74)),
    (Parameter("swell.period"), None, None, (10, 0, 36)),
    (Parameter("swell.period", 1, PEAK_OVER_MEAN), 106, (140, 239), (10, 0, 9)),
    (Parameter("wind.east"), 33, (128, 165), (0, 2, 2)),
    (Parameter("wind.north"), 34, (128, 166), (0, 2, 3)),
    (Parameter("wind.direction", 0, -1), 31, (140, 249), (0, 2, 0)),
    (Parameter("wind.speed"), 32, (140, 245), (0, 2, 1)),
    (Parameter("current.east"), 49, None, (10, 1, 2)),
    (Parameter("current.north"), 50, None, (10, 1, 3)),
    (Parameter("current.direction"), 47, None, (10, 1, 0)),
    (Parameter("current.speed"), 48, None, (10, 1, 1)),
    (Parameter("air.temperature"), 11, (128, 167), (0, 0, 0)),
    (Parameter("water.temperature"), 80, (128, 34), (10, 3, 0)),
]
_BY_NUMBERS: dict[tuple[int, ...], Parameter] = {
    numbers: parameter for parameter, wmo, *others in _TABLE for numbers in (wmo and (wmo,), *others) if numbers
}


def parameter_of(identity: Identity) -> Parameter | None:
    """Return what a message gives, or None if it is of no use. Waves come from their direction; flows go to theirs."""
    numbers, centre = identity.numbers, identity.centre
    if identity.edition == 1 and (numbers[0] < 128 or (centre != ECMWF and numbers[1] < 128 and numbers != (128, 34))):
        numbers = numbers[1:]
    elif identity.edition == 1 and centre in (NOAA, MET_NORWAY):
        return None  # their local tables are not ECMWF's
    if (parameter := _BY_NUMBERS.get(numbers)) is None or identity.level_type == _PRESSURE_LEVEL:
        return None
    level = _LEVELS[identity.edition].get(identity.level_type)
    subject, _, part = parameter.quantity.partition(".")
    if subject in ("sea", "wind_sea", "swell"):
        return _waves(parameter, identity, identity.level if level == _SEQUENCE else 1)
    if level is None or identity.level > {_HEIGHT: _HIGHEST_M, _DEPTH: _DEEPEST_M}.get(level, identity.level):
        return None
    if subject == "air" and level != _HEIGHT and len(numbers) != 2:
        return Parameter(f"water.{part}", 1)  # the temperature of the surface itself
    return parameter


def _waves(parameter: Parameter, identity: Identity, sequence: int) -> Parameter | None:
    if parameter.factor == PEAK_OVER_MEAN:  # WAVEWATCH III writes peak periods under the names of mean ones
        factors = {NOAA: 1.0, FNMOC: 1.0, ECMWF: PEAK_OVER_ENERGY}
        parameter = parameter._replace(factor=factors.get(identity.centre, PEAK_OVER_MEAN))
    if identity.centre == MET_NORWAY and identity.edition == 1 and parameter.quantity == "sea.direction":
        return parameter._replace(factor=-1)
    if sequence <= 1 or not parameter.quantity.startswith("swell"):
        return parameter
    if sequence > len(SWELLS):
        return None
    return parameter._replace(quantity=parameter.quantity.replace("swell", SWELLS[sequence - 1]))
