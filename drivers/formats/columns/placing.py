"""Which columns may hold each signal: by the app's description, by our own names, and by the user's choice."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from drivers.errors import SourceError
from drivers.formats import Context
from drivers.formats.apps.description import App, key_of
from drivers.formats.apps.phone_axes import AXES
from drivers.formats.columns.names import SENSOR, TIME, ChosenColumn, chosen_columns, scales, signal_named
from drivers.formats.sample import GYRO, RAW_SIGNALS
from drivers.text import Header, split_header

TILTS = ("roll_deg", "pitch_deg")


class Placed(NamedTuple):
    column: int
    header: Header
    sign: float = 1.0


Candidates = dict[str, list[Placed]]  # by signal


def place_columns(headers: Sequence[Header], app: App | None, context: Context, strict: bool) -> Candidates:
    described = _described(app, headers, context.channel) if app else {}
    candidates = _named(headers, app, described) | described
    chosen = _chosen(headers, chosen_columns(context.options.columns), described, strict)
    taken = {each.column for found in chosen.values() for each in found}
    candidates = {signal: [each for each in found if each.column not in taken] for signal, found in candidates.items()}
    candidates = {signal: found for signal, found in (candidates | chosen).items() if found}
    for signal in _unwanted(candidates, chosen, described):
        candidates.pop(signal, None)
    return candidates


def _described(app: App, headers: Sequence[Header], file_name: str) -> Candidates:
    """The columns that the app's description names."""
    keys = [key_of(header) for header in headers]
    described: Candidates = {}
    for index, (signal, usual_unit, sign) in app.found(headers, file_name):
        unit = headers[index].unit if headers[index].unit in scales(signal) else usual_unit
        described.setdefault(signal, [Placed(index, replace(headers[index], unit=unit), sign)])
    clocks = [(keys.index(key), unit) for key, unit in app.clocks.items() if key in keys]
    described[TIME] = [
        Placed(index, headers[index] if headers[index].unit in scales(TIME) else replace(headers[index], unit=unit))
        for index, unit in clocks
    ]
    described[SENSOR] = [Placed(keys.index(key), headers[keys.index(key)]) for key in app.device if key in keys]
    return {signal: found for signal, found in described.items() if found}


def _named(headers: Sequence[Header], app: App | None, described: Candidates) -> Candidates:
    """The other columns that have one of our own names."""
    taken = {each.column for found in described.values() for each in found}
    named: Candidates = {}
    for index, header in enumerate(headers):
        signal = signal_named(header.name) if index not in taken else None
        if signal and not (app and app.phone and signal in (*TILTS, *RAW_SIGNALS, SENSOR)):
            named.setdefault(signal, []).append(Placed(index, header))
    named.get(TIME, []).sort(key=lambda each: not _counts_seconds(each.header))
    return named


def _chosen(
    headers: Sequence[Header], choices: dict[str, ChosenColumn], described: Candidates, strict: bool
) -> Candidates:
    """A column that is chosen for what the app says it is keeps the app's axis, sign and unit."""
    by_column = {found[0].column: (signal, found[0]) for signal, found in described.items()}
    chosen: Candidates = {}
    for signal, choice in choices.items():
        found = [Placed(index, headers[index]) for index in _columns(headers, choice, strict)]
        if len(found) == 1 and (known := by_column.get(found[0].column)):
            turned = signal in RAW_SIGNALS and known[0] in RAW_SIGNALS and known[0][-1] == AXES[signal[-1]][0]
            if known[0] == signal or (turned and _in_own_order(signal, headers[found[0].column])):
                signal, found = signal[:-1] + known[0][-1], [known[1]]
        chosen[signal] = [
            each._replace(header=replace(each.header, unit=choice.unit or each.header.unit)) for each in found
        ]
    return chosen


def _in_own_order(signal: str, header: Header) -> bool:
    return header.name.endswith(signal[-1])


def _unwanted(candidates: Candidates, chosen: Candidates, described: Candidates) -> set[str]:
    """One attitude is enough: the user's choice, else the device's own. Raw columns stay if their axes are known."""
    if "roll_deg" not in candidates:
        return set()
    if "roll_deg" in chosen:
        return set(RAW_SIGNALS) if chosen["roll_deg"][0].column != _column_of("roll_deg", described) else set(GYRO)
    return set(TILTS) if RAW_SIGNALS & set(chosen) else set(RAW_SIGNALS - set(described))


def _column_of(signal: str, candidates: Candidates) -> int | None:
    return candidates[signal][0].column if signal in candidates else None


def _counts_seconds(header: Header) -> bool:
    return header.unit in scales(TIME) or "second" in header.name or "elapsed" in header.name


def _columns(headers: Sequence[Header], choice: ChosenColumn, strict: bool) -> list[int]:
    found = [index for index, header in enumerate(headers) if header.text.lower() == choice.column.lower()]
    found = found or [index for index, header in enumerate(headers) if header.name == split_header(choice.column).name]
    if not found and choice.column.isdecimal() and int(choice.column) <= len(headers):
        found = [int(choice.column) - 1]
    if not found and strict:
        there = ", ".join(header.text for header in headers[:30])
        raise SourceError(f"--column names {choice.column!r}, but the columns are: {there}")
    return found
