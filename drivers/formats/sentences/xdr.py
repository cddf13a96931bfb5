"""XDR: groups of type, value, unit and name, whose names are up to the maker."""

import math
import re

from drivers.formats import Context
from drivers.formats.columns.names import chosen_columns
from drivers.formats.implausible import AngleCheck
from drivers.formats.sample import TO_CELSIUS, Sample
from drivers.tanks import LEVEL, VOLUME, tank_name
from drivers.text.message import english

_NOT_AN_ATTITUDE = re.compile(r"RATE|PERIOD|PEAK|MAX|MIN|AMP|ACC|VEL|PROP|TAB|ENG|DRIVE|CONTROL")
_NAMES = (  # the likelier name of each signal first
    ("roll_deg", re.compile("ROLL")),
    ("pitch_deg", re.compile("PI?TCH")),
    ("heave_m", re.compile("HEAVE")),
    ("roll_deg", re.compile("HEEL")),
    ("pitch_deg", re.compile("TRIM")),
)
_TYPES = ("A", "D", "C", "E", "V")  # angle, displacement, temperature, level and volume
_ANGLE_UNITS = {("A", "D"): 1.0, ("A", ""): 1.0, ("A", "R"): math.degrees(1)}
_LENGTH_UNITS = {("D", "M"): 1.0, ("D", ""): 1.0}
_TEMPERATURES = {  # by the letters of the name; an engine has air and water temperatures too
    "air_temperature_c": re.compile("(ENV|TEMP)?(AIR|OUTAIR|OUTSIDE|OUTSIDEAIR|OUTDOOR)(T|TEMP|TEMPERATURE)?"),
    "sea_temperature_c": re.compile("(ENV|TEMP)?(WATER|SEA|SEAWATER)(T|TEMP|TEMPERATURE)?|WTHI"),
}
_TANK_UNITS = {("E", "P"): (LEVEL, 0.01), ("V", "P"): (LEVEL, 0.01), ("V", "M"): (VOLUME, 1.0)}
_WORD = re.compile(r"[A-Za-z].|.[A-Za-z]")
_MAX_LAYOUTS = 64
_NOT_DEGREES = english(
    "XDR's angles are too large for degrees, and are probably in tenths of a degree or in raw counts. "
    "They are not used. Set the sensor to send degrees."
)

Group = tuple[str, int, float, float]  # a signal, with its field, factor and offset
Layout = tuple[str, list[Group]]  # the sensor and its groups


class Xdr:
    def __init__(self, context: Context) -> None:
        self._tally = context.tally
        chosen = chosen_columns(context.options.columns)
        self._chosen = {signal: chosen[signal].column.upper() for signal, _ in _NAMES if signal in chosen}
        self._layouts: dict[tuple[str, ...], Layout] = {}
        self._check = AngleCheck(context.tally, _NOT_DEGREES)

    def read(self, fields: list[str]) -> Sample:
        shape = (*fields[::4], *fields[1::2])  # all but the values, if the groups are in step
        sensor, groups = self._layouts.get(shape) or self._find_layout(fields, shape)
        signals = {}
        for signal, index, scale, offset in groups:
            if value := fields[index]:
                try:
                    signals[signal] = float(value) * scale + offset
                except ValueError:
                    self._tally.bad_lines += 1  # the other groups stay usable
                    self._tally.note(
                        "xdr",
                        english(
                            "XDR's {name} is skipped when malformed, as in {value_name}.",
                            name=fields[index + 2],
                            value_name=value,
                        ),
                    )
        sample = Sample(sensor, signals)
        if signals:
            self._check.apply(fields[0], sample)
        return sample

    def _find_layout(self, fields: list[str], shape: tuple[str, ...]) -> Layout:
        """Each name is found first and the three fields before it are read, since some devices shift the groups."""
        names = {
            index: fields[index]
            for index in range(4, min(len(fields), 200))
            if fields[index - 3] in _TYPES and len(fields[index - 1]) < 2 and _WORD.search(fields[index])
        }
        groups: dict[str, Group] = {}
        for signal, pattern in _NAMES:
            units = _LENGTH_UNITS if signal == "heave_m" else _ANGLE_UNITS
            for index, name in names.items():
                scale = units.get((fields[index - 3], fields[index - 1]))
                if scale and self._is_named(signal, pattern, name.upper()):
                    groups.setdefault(signal, (signal, index - 2, scale, 0.0))
        for index, name in names.items():
            if gauge := _gauge(fields[index - 3], fields[index - 1], name):
                groups.setdefault(gauge[0], (gauge[0], index - 2, *gauge[1:]))
            self._tally.heard("XDR names", name)
        first = groups.get("roll_deg") or next(iter(groups.values()), None)
        layout = (f"{fields[0]} {names[first[1] + 2][:32]}" if first else fields[0], list(groups.values()))
        if len(self._layouts) >= _MAX_LAYOUTS:
            self._layouts.clear()
        if all(index % 4 == 0 for index in names) and len(fields) % 4 in (1, 2) and len("".join(shape)) < 500:
            self._layouts[shape] = layout
        return layout

    def _is_named(self, signal: str, pattern: re.Pattern[str], name: str) -> bool:
        if signal in self._chosen or name in self._chosen.values():
            return self._chosen.get(signal) == name
        return bool(pattern.search(name)) and not _NOT_AN_ATTITUDE.search(name)


def _gauge(kind: str, unit: str, name: str) -> tuple[str, float, float] | None:
    """Return the signal, factor and offset of a group that is a thermometer or a tank gauge."""
    if kind == "C" and unit in TO_CELSIUS:
        letters = re.sub("[^A-Z]", "", name.upper())
        return next(
            ((each, *TO_CELSIUS[unit]) for each, words in _TEMPERATURES.items() if words.fullmatch(letters)), None
        )
    if (kind, unit) in _TANK_UNITS and (tank := tank_name(name) or tank_name(f"{name}#0")):
        prefix, scale = _TANK_UNITS[kind, unit]
        return prefix + tank, scale, 0.0
    return None
