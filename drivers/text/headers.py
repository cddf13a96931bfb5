"""Column headings such as `Time (s)`, `Roll (°)`, `Heel [deg]` or `half_beam_m`."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_SPELLINGS = {
    "s": "s sec secs second seconds 초",
    "ms": "ms msec millis millisecond milliseconds",
    "us": "us μs usec micros microseconds",
    "ns": "ns nanoseconds",
    "min": "min minutes",
    "h": "h hr hours",
    "days": "days",
    "deg": "deg degs degree degrees ° grad graden degrés 도",
    "rad": "rad rads radian radians",
    "m": "m metre metres meter meters",
    "cm": "cm",
    "mm": "mm",
    "ft": "ft feet foot",
    "t": "t tonne tonnes mt 톤",
    "kg": "kg",
    "kn": "kn kt kts knot knots",
    "m/s": "m/s mps m_s",
    "km/h": "km/h kmh kph km_h",
    "deg/s": "deg/s °/s dps deg_s degps deg/sec °/sec",
    "rad/s": "rad/s rad_s radps rad/sec",
    "m/s2": "m/s2 m/s^2 m/s/s m_s2 ms2 mps2",
    "g": "g",
    "mg": "mg",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_BRACKETED = re.compile(r"(.*?)[(\[{]([^()\[\]{}]*)[)\]}]")
_AFTER_A_NUMBER = re.compile(r"(?<=\d)(?=[^\d.,eE+-])")
_LONGEST = 200


@dataclass(frozen=True)
class Header:
    text: str  # as written
    name: str  # lower case, words joined by "_", without the unit
    unit: str  # in our spelling ("deg", "m", "t", "m/s2") where we know it, else as written; "" if there is none
    group: str = ""  # the heading in the row above, which may span several columns


def known_unit(text: str) -> str | None:
    """Our spelling of a unit, with or without brackets around it."""
    return _UNITS.get(_plain(text).strip("()[]{}. ").replace(" ", "").lower())


def without_unit(cell: str, unit: str) -> str:
    """A cell less the unit of its own column, as in `5.2°`."""
    number, *written = _AFTER_A_NUMBER.split(cell, maxsplit=1)
    return number if written and known_unit(written[0]) == unit else cell


@lru_cache(maxsize=512)
def split_header(text: str) -> Header:
    """Part a heading into name and unit. A numeric heading such as `10°` or `12,5` keeps its number as the name."""
    plain = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _plain(text[:_LONGEST])).lower().strip("# \t\"'")
    plain = re.sub(r"^\|([^|]+)\|", r"size of \1", plain)  # |roll| has lost its sign
    if bracketed := _BRACKETED.fullmatch(plain):
        return Header(text, _name(bracketed[1]), known_unit(bracketed[2]) or bracketed[2].strip())
    for boundary in re.finditer(r"(?: in |[\s_/,.|-]+)|(?=°)|(?<=\d)(?=[^\d.,])", plain):
        name, unit = _name(plain[: boundary.start()]), known_unit(plain[boundary.end() :])
        if name and unit:
            return Header(text, name, unit)
    return Header(text, _name(plain), "")


def _plain(text: str) -> str:
    # The ordinal sign and the ring are typed for a degree sign, and normalising would lose them.
    return unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).strip()


def _name(text: str) -> str:
    if re.fullmatch(r"[+-]?\d+([.,]\d+)?", text.strip()):
        return text.strip().replace(",", ".")
    return "_".join(re.findall(r"[^\W_]+", text))
