"""From a row of headings to the column and unit of each signal. What cannot be told is asked of the user."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from drivers.errors import SourceError
from drivers.formats import Context
from drivers.formats.apps import recognise
from drivers.formats.apps.description import App
from drivers.formats.columns.names import DATE, GPS_TIME, SENSOR, TIME, option_name, scales
from drivers.formats.columns.placing import TILTS, Placed, place_columns
from drivers.formats.sample import ACCEL, GYRO, LIMITS, RAW_SIGNALS
from drivers.tanks import LEVEL
from drivers.text import Header
from drivers.text.message import english

_ESSENTIAL = ("roll_deg", TIME, *GYRO, *ACCEL)
_NO_USUAL_UNIT = ("period", "speed", "wind", "wind_speed", "sway_accel", "heave_accel")
_MOST_NAMED = 12


@dataclass
class Layout:
    app: App | None
    numbers: dict[str, tuple[int, float]] = field(default_factory=dict)  # by signal: column and factor
    times: list[Placed] = field(default_factory=list)  # the best first
    words: dict[str, int] = field(default_factory=dict)  # the columns of the date, the GPS time and the sensor
    unitless: dict[str, Header] = field(default_factory=dict)  # signals whose values must show their unit


def find_layout(headers: Sequence[Header], context: Context, strict: bool) -> Layout:
    """`strict` refuses a chosen column that is absent; one JSON object need not have every key."""
    for header in headers:
        context.tally.heard("columns", header.text)
    layout = Layout(app := recognise(headers, context.channel))
    candidates = place_columns(headers, app, context, strict)
    layout.times = candidates.pop(TIME, [])
    if not layout.times and DATE in candidates:
        layout.times = candidates.pop(DATE)
    layout.words = {word: candidates.pop(word)[0].column for word in (DATE, GPS_TIME, SENSOR) if word in candidates}
    picked = {signal: _only(signal, found) for signal, found in candidates.items()}
    for signal, (index, header, sign) in picked.items():
        if signal == "pitch_deg" and not header.unit and "roll_deg" in picked:
            header = replace(header, unit=picked["roll_deg"].header.unit)
        if (scale := _scale(signal, header, layout, context)) is not None:
            layout.numbers[signal] = (index, sign * scale)
    if app and layout.numbers:
        context.tally.heard("formats", app.name)
    elif layout.numbers:
        used = {each.column for each in (*picked.values(), *layout.times)} | set(layout.words.values())
        _name_left_out([each.text for index, each in enumerate(headers) if each.name and index not in used], context)
    return layout


def cure(signal: str, header: Header) -> str:
    """The options that settle a column's unit."""
    column = "X,Y,Z" if signal in RAW_SIGNALS else header.text
    options = [f"{option_name(signal)}={column}:{unit}" for unit in list(scales(signal))[:2]]
    return " or ".join(
        f'--column "{option}"' if " " in option or "(" in option else f"--column {option}" for option in options
    )


def _only(signal: str, found: list[Placed]) -> Placed:
    exact = [each for each in found if each.header.text == signal]
    if len(exact) != 1 and len(found) > 1 and signal in _ESSENTIAL:
        name = option_name(signal)
        either = " and ".join(f"{each.header.text!r} (column {each.column + 1})" for each in found)
        raise SourceError(f"{either} may each be the {name}. Choose one, as in --column {name}={found[0].column + 1}")
    return (exact or found)[0]


def _scale(signal: str, header: Header, layout: Layout, context: Context) -> float | None:
    units = scales(signal)
    if header.unit in units or not units or (signal not in LIMITS and not signal.startswith(LEVEL)):
        return units.get(header.unit, 1.0)
    if not header.unit and signal in TILTS + ACCEL:
        layout.unitless[signal] = header
        return 1.0
    if signal in _ESSENTIAL:
        problem = "not known" if header.unit else "not given"
        raise SourceError(f"the unit of {header.text!r} is {problem}. Give {cure(signal, header)}")
    if header.unit not in ("", "°t", "true") or _has_no_usual_unit(signal, header):
        text = english(
            "The column {name} is left out, since its unit is not known. Give {cure_name}.",
            name=header.text,
            cure_name=cure(signal, header),
        )
        context.tally.note(f"unit of {signal}", text)
        return None
    return 1.0


def _has_no_usual_unit(signal: str, header: Header) -> bool:
    if signal.startswith(LEVEL):
        return not header.name.startswith("tank_levels_")  # as `decode --json` writes them
    return header.name in _NO_USUAL_UNIT or signal == "rate_of_turn_deg_s"


def _name_left_out(headings: list[str], context: Context) -> None:
    for heading in headings:
        context.tally.heard("left out", heading)
    if names := context.tally.names("left out"):
        listed = ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
        context.tally.note(
            "left out", english("These columns are left out: {name}. --column can name one.", name=listed)
        )
