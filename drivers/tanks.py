"""The names of tank gauges: `type.instance`, with Signal K's word for the type, such as `fuel.0`."""

import re

# The signals of a Sample that hold a gauge's reading are one of these prefixes and its name.
LEVEL, VOLUME = "level of ", "volume of "

_TYPES = {  # with the words that NMEA 0183, NMEA 2000 and canboat use for each
    "fuel": ("fuel", "diesel", "fuelgasoline"),
    "freshWater": ("freshwater", "water"),
    "wasteWater": ("wastewater", "graywater", "greywater", "gray", "grey"),
    "liveWell": ("livewell", "livewellwater"),
    "lubrication": ("lubrication", "oil"),
    "blackWater": ("blackwater", "black"),
    "baitWell": ("baitwell",),
    "ballast": ("ballast",),
}
NMEA2000_TYPES = ("fuel", "freshWater", "wasteWater", "liveWell", "lubrication", "blackWater", "fuel")  # 6 is gasoline
_BY_WORD = {word: kind for kind, words in _TYPES.items() for word in words}
_NAME = re.compile(r"(?:tanks\.)?([a-z][a-z _]{0,20}?) ?(?:[.#]([\w-]{1,32})|_?(\d{1,3}))", re.IGNORECASE)


def tank_name(text: str) -> str | None:
    """Return the gauge's name for a spelling such as `Fuel#0` or `tanks.fuel.0`, or None if it names no tank."""
    found = _NAME.fullmatch(text.strip())
    kind = found and _BY_WORD.get(re.sub("[ _]", "", found[1].lower()))
    if not (found and kind):
        return None
    instance = found[2] or found[3]
    return f"{kind}.{int(instance) if instance.isdecimal() else instance.lower()}"
