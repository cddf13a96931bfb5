"""Sentences from the log, the compass, the GPS, the weather station and the shaft."""

from collections.abc import Callable

from drivers.formats.dates import midnight_s, time_of_day_s
from drivers.formats.sample import KNOTS_PER_M_S, TO_CELSIUS, Sample, Signals
from drivers.formats.sentences import optional, present, signed

_KNOTS_PER = {"N": 1.0, "K": 1 / 1.852, "M": KNOTS_PER_M_S, "S": 1.609344 / 1.852}
_NOT_A_FIX = ("N", "M", "S", "V")  # invalid, typed in or simulated


def vhw(fields: list[str]) -> Sample:
    signals = present(heading_deg=fields[1], magnetic_heading_deg=fields[3], water_speed_kn=fields[5])
    if not fields[5] and optional(fields, 7):
        signals["water_speed_kn"] = float(fields[7]) * _KNOTS_PER["K"]
    return Sample(fields[0], signals)


def vbw(fields: list[str]) -> Sample:
    water, ground = fields[1] if fields[3] == "A" else "", fields[4] if fields[6] == "A" else ""
    return Sample(fields[0], present(water_speed_kn=water, ground_speed_kn=ground))


def vtg(fields: list[str]) -> Sample:
    signals = present(course_deg=fields[1], ground_speed_kn=fields[5])
    if not fields[5] and fields[7]:
        signals["ground_speed_kn"] = float(fields[7]) * _KNOTS_PER["K"]
    return Sample(fields[0], {} if optional(fields, 9) in _NOT_A_FIX else signals)


def rmc(fields: list[str]) -> Sample:
    signals: Signals = {}
    if fields[2] == "A" and optional(fields, 12) not in _NOT_A_FIX:
        signals = present(ground_speed_kn=fields[7], course_deg=fields[8]) | _position(fields[3:7])
        if fields[10] and fields[11]:
            signals["variation_deg"] = signed(fields[10], fields[11], "E", "W")
    date = fields[9] if fields[2] == "A" else ""
    return Sample(fields[0], signals, None, _gps(fields[1], date[4:], date[2:4], date[:2]))


def gga(fields: list[str]) -> Sample:
    signals = {} if fields[6] in ("", "0", "7", "8") else _position(fields[2:6])
    return Sample(fields[0], signals, None, _gps(fields[1]))


def gll(fields: list[str]) -> Sample:
    valid = optional(fields, 6) != "V" and optional(fields, 7) not in _NOT_A_FIX
    return Sample(fields[0], _position(fields[1:5]) if valid else {}, None, _gps(optional(fields, 5)))


def zda(fields: list[str]) -> Sample:
    return Sample(fields[0], {}, None, _gps(fields[1], fields[4], fields[3], fields[2]))


def hdt(fields: list[str]) -> Sample:
    """Some gateways put a magnetic heading in it, and mark it so."""
    name = "magnetic_heading_deg" if optional(fields, 2) == "M" else "heading_deg"
    return Sample(fields[0], present(**{name: fields[1]}))


def hdm(fields: list[str]) -> Sample:
    name = "heading_deg" if optional(fields, 2) == "T" else "magnetic_heading_deg"
    return Sample(fields[0], present(**{name: fields[1]}))


def rot(fields: list[str]) -> Sample:
    """It is in degrees a minute, negative to port."""
    valid = fields[1] and optional(fields, 2) != "V"
    return Sample(fields[0], {"rate_of_turn_deg_s": float(fields[1]) / 60} if valid else {})


def hdg(fields: list[str]) -> Sample:
    signals = present(magnetic_heading_deg=fields[1])
    if signals and fields[2] and fields[3]:
        signals["magnetic_heading_deg"] += signed(fields[2], fields[3], "E", "W")
    if fields[4] and fields[5]:
        signals["variation_deg"] = signed(fields[4], fields[5], "E", "W")
    return Sample(fields[0], signals)


def ths(fields: list[str]) -> Sample:
    return Sample(fields[0], present(heading_deg=fields[1]) if fields[2] in ("A", "E") else {})


def mwv(fields: list[str]) -> Sample:
    angle, reference, speed, unit = fields[1:5]
    signals = {}
    if optional(fields, 5) != "V" and speed and unit in _KNOTS_PER and reference in ("R", "T"):
        names = ("apparent_wind_kn", "apparent_wind_deg") if reference == "R" else ("wind_kn", "wind_angle_deg")
        signals = {names[0]: float(speed) * _KNOTS_PER[unit]} | present(**{names[1]: angle})
    return Sample(f"{fields[0]} {reference}", signals)


def mwd(fields: list[str]) -> Sample:
    signals = present(wind_from_deg=fields[1], magnetic_wind_from_deg=fields[3], wind_kn=fields[5])
    if not fields[5] and fields[7]:
        signals["wind_kn"] = float(fields[7]) * KNOTS_PER_M_S
    return Sample(fields[0], signals)


def mtw(fields: list[str]) -> Sample:
    return Sample(fields[0], _temperature("sea_temperature_c", fields[1], optional(fields, 2)))


def mda(fields: list[str]) -> Sample:
    signals = _temperature("air_temperature_c", fields[5], fields[6])
    signals |= _temperature("sea_temperature_c", fields[7], fields[8])
    signals |= present(wind_from_deg=fields[13], magnetic_wind_from_deg=fields[15], wind_kn=fields[17])
    if not fields[17] and fields[19]:
        signals["wind_kn"] = float(fields[19]) * KNOTS_PER_M_S
    return Sample(fields[0], signals)


def mta(fields: list[str]) -> Sample:
    return Sample(fields[0], _temperature("air_temperature_c", fields[1], optional(fields, 2)))


def rpm(fields: list[str]) -> Sample:
    """The sign tells only the hand of the screw, so it is dropped."""
    signals = {"shaft_rpm": abs(float(fields[3]))} if fields[3] and fields[5] == "A" else {}
    return Sample(f"{fields[0]} {fields[1]}{fields[2]}", signals)


def _temperature(name: str, text: str, unit: str) -> Signals:
    scale, offset = TO_CELSIUS.get(unit or "C", (0.0, 0.0))
    return {name: float(text) * scale + offset} if text and scale else {}


def _position(fields: list[str]) -> Signals:
    latitude, north, longitude, east = fields
    if not (latitude and longitude):
        return {}
    return {"latitude_deg": _degrees(latitude, north, "N", "S"), "longitude_deg": _degrees(longitude, east, "E", "W")}


def _degrees(dddmm: str, letter: str, plus: str, minus: str) -> float:
    value = signed(dddmm, letter, plus, minus)
    degrees, minutes = divmod(abs(value), 100)
    if not minutes <= 60:
        raise ValueError(f"{dddmm!r} is not in degrees and minutes")
    return degrees + minutes / 60 if value >= 0 else -degrees - minutes / 60


def _gps(hhmmss: str, year: str = "", month: str = "", day: str = "") -> tuple[float, float | None] | None:
    if not hhmmss:
        return None
    try:
        return time_of_day_s(hhmmss), midnight_s(int(year), int(month), int(day)) if year else None
    except (ValueError, OverflowError):  # a receiver with no fix may send a date of zeros
        return time_of_day_s(hhmmss), None


READERS: dict[str, Callable[[list[str]], Sample | None]] = {
    reader.__name__.upper(): reader
    for reader in (vhw, vbw, vtg, rmc, gga, gll, zda, hdt, hdm, hdg, ths, rot, mwv, mwd, mtw, mda, mta, rpm)
}
