"""NMEA 2000 as canboat has decoded it. Its analyzer gives degrees unless told `-si`, and canboatjs gives radians."""

import math
from collections.abc import Sequence
from typing import Any

from drivers.errors import SourceError
from drivers.formats import Context, LineFormat
from drivers.formats.columns.names import chosen_columns
from drivers.formats.json_record import load, stamp_s
from drivers.formats.pgns import sensor_name
from drivers.formats.sample import KNOTS_PER_M_S, ZERO_C_IN_K, Sample, Signals
from drivers.tanks import LEVEL, tank_name

# By PGN and reference: the signal of each field. A field's name is in lower case, without spaces.
_WIND = {"windspeed": "wind_kn"}
_FIELDS: dict[tuple[int, str], dict[str, str]] = {
    (127257, ""): {"roll": "roll_deg", "pitch": "pitch_deg"},
    (127252, ""): {"heave": "heave_m"},
    (127250, "true"): {"heading": "heading_deg", "variation": "variation_deg"},
    (127250, "magnetic"): {"heading": "magnetic_heading_deg", "variation": "variation_deg"},
    (127251, ""): {"rate": "rate_of_turn_deg_s"},
    (127258, ""): {"variation": "variation_deg"},
    (128259, ""): {"speedwaterreferenced": "water_speed_kn", "speedgroundreferenced": "ground_speed_kn"},
    (129025, ""): {"latitude": "latitude_deg", "longitude": "longitude_deg"},
    (129026, "true"): {"cog": "course_deg", "sog": "ground_speed_kn"},
    (129026, "magnetic"): {"sog": "ground_speed_kn"},
    (130306, "apparent"): {"windspeed": "apparent_wind_kn", "windangle": "apparent_wind_deg"},
    (130306, "true (ground referenced to north)"): _WIND | {"windangle": "wind_from_deg"},
    (130306, "true (boat referenced)"): _WIND | {"windangle": "wind_angle_deg"},
    (130306, "true (water referenced)"): _WIND | {"windangle": "wind_angle_deg"},
    (130310, ""): {"watertemperature": "sea_temperature_c", "outsideambientairtemperature": "air_temperature_c"},
    **{
        (pgn, f"{source} temperature"): dict.fromkeys(("temperature", "actualtemperature"), signal)
        for pgn in (130311, 130312, 130316)
        for source, signal in (("sea", "sea_temperature_c"), ("outside", "air_temperature_c"))
    },
}
_REFERENCES = ("reference", "cogreference", "temperaturesource")
_FLUID_LEVEL, _TEMPERATURES = 127505, (130312, 130316)
_IN_DEGREES = ("latitude_deg", "longitude_deg")
_RADIAN = math.degrees(1)
_MAX_HELD = 2000


class CanboatJson(LineFormat):
    name = "NMEA 2000 as JSON"
    starts = "{"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        chosen = chosen_columns(context.options.columns).get("roll_deg")
        self._scale = {"deg": 1.0, "rad": _RADIAN}.get(chosen.unit if chosen else "")
        self._told = bool(self._scale)
        self._held: list[Sample] = []

    def read(self, line: str) -> Sequence[Sample] | None:
        if '"showLookupValues"' in line:  # the analyzer's first line
            self._scale = self._scale if self._told else _RADIAN if load(line).get("units") == "si" else 1.0
            return ()
        if '"pgn"' not in line or '"updates"' in line:
            return None
        frame = load(line)
        if "pgn" not in frame and len(frame) == 1:  # with -camel, it is wrapped in the message's name
            (frame,) = frame.values()
        if not isinstance(frame, dict) or not isinstance(frame.get("pgn"), float) or not 0 <= frame["pgn"] < 1e6:
            return None
        self.context.tally.heard("PGNs", str(pgn := int(frame["pgn"])))
        if signals := _signals(pgn, frame.get("fields")):
            source = frame.get("src")
            sensor = sensor_name(pgn, f"{source:g}" if isinstance(source, float) else "", signals)
            sent_s = stamp_s(frame.get("timestamp"), self.context.dates)
            self._held.append(Sample(sensor, signals, sent_s, None, self.context.arrival_s))
            self._scale = self._scale or _scale_shown(signals)
        waits = not self._scale and len(self._held) <= _MAX_HELD and self._held and _angles(self._held[0].signals)
        return () if waits else self._release()

    def finish(self) -> Sequence[Sample]:
        return self._release()

    def _release(self) -> list[Sample]:
        released, self._held = self._held, []
        if any(_angles(sample.signals) for sample in released) and not self._scale:
            raise SourceError("canboat's angles may be in either unit. Give --column roll=Roll:deg or roll=Roll:rad")
        for sample in released:
            sample.signals |= {name: sample.signals[name] * (self._scale or 1.0) for name in _angles(sample.signals)}
        return released


def _signals(pgn: int, fields: Any) -> Signals:
    values = (
        {key.lower().replace(" ", ""): _plain(value) for key, value in fields.items()}
        if isinstance(fields, dict)
        else {}
    )
    if pgn == _FLUID_LEVEL:
        instance, level = values.get("instance"), values.get("level")
        tank = isinstance(instance, float) and tank_name(f"{values.get('type')}#{instance:g}")
        return {f"{LEVEL}{tank}": level / 100} if tank and isinstance(level, float) else {}
    names = (*_REFERENCES, "source") if pgn in _TEMPERATURES else _REFERENCES
    reference = next((str(values[name]).lower() for name in names if values.get(name)), "")
    return {
        signal: _in_our_unit(signal, values[field])
        for field, signal in _FIELDS.get((pgn, reference), {}).items()
        if isinstance(values.get(field), float)
    }


def _in_our_unit(signal: str, value: float) -> float:
    """A temperature may be in kelvin or Celsius, which cannot be confused. Angles are converted later."""
    if signal.endswith("_c"):
        return value - ZERO_C_IN_K if value > 150 else value
    return value * KNOTS_PER_M_S if signal.endswith("_kn") else value


def _plain(value: Any) -> Any:
    return value.get("name", value.get("value")) if isinstance(value, dict) else value


def _angles(signals: Signals) -> list[str]:
    return [name for name in signals if name.endswith(("_deg", "_deg_s")) and name not in _IN_DEGREES]


def _scale_shown(signals: Signals) -> float | None:
    """Degrees are given to one decimal and radians to four, and no angle on the bus passes 2π."""
    angles = [abs(signals[name]) for name in _angles(signals) if name != "rate_of_turn_deg_s"]
    if any(angle > 6.6 for angle in angles) or 1.6 < abs(signals.get("roll_deg", 0)) < 2.9:
        return 1.0
    return _RADIAN if any(round(angle, 2) != angle for angle in angles) else None
