"""Reading a vessel file, with the tables and the hull that it points to."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from drivers.tanks import tank_name
from onboard.errors import InputError
from onboard.files.form_reader import FormReader
from onboard.files.mistakes import explain, refusal
from onboard.files.places import EXAMPLES, find
from onboard.files.toml_file import read_toml
from onboard.language import Message, english
from onboard.loading.weights import summed_condition
from onboard.vessel.condition import Condition
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Hull, Vessel
from onboard.vessel.proportions import unusual_proportions

PRINTED_WITHIN_M = 0.05  # the tolerance on GM and draught for a loading computer, MSC.1/Circ.1229
_SIZES = ("length_m", "beam_m", "depth_m", "draught_m", "displacement_t", "block_coefficient")


def vessel_path(name_or_path: str) -> Path:
    return find(str(name_or_path), EXAMPLES, "vessel file")


def load_vessel(name_or_path: str) -> Vessel:
    """Return the vessel of a TOML file or of a shipped example. Raises one InputError that lists every mistake."""
    path = vessel_path(name_or_path)
    keys = read_toml(path)
    try:
        vessel = Vessel.model_validate(keys)
    except ValidationError as error:
        raise refusal(path, explain(error, Vessel) + _hull_impossibilities(keys, error)) from None
    reader = FormReader(vessel, path)
    compartments = {key: reader.with_levels(key, getattr(vessel, key)) for key in ("tank", "space")}
    vessel, unread = vessel.model_copy(update=compartments), bool(reader.mistakes)
    vessel = vessel.with_form(reader.read())
    conditions, mistakes = ([], []) if unread else _summed_conditions(vessel)
    for tank in vessel.tank:
        if tank.sensor is not None and tank_name(tank.sensor) is None:
            mistakes.append(
                f"tank {tank.name!r}: sensor {tank.sensor!r} names no gauge. Give its type and instance, as "
                '"fuel.0". The types are fuel, freshWater, wasteWater, blackWater, lubrication, liveWell, baitWell '
                "and ballast"
            )
    if mistakes := reader.mistakes + mistakes:
        raise refusal(path, mistakes)
    warnings = (*unusual_proportions(vessel), *reader.warnings, *_disagreements(vessel.condition, conditions))
    return at_loading(vessel.with_form(vessel.form, warnings).with_conditions(tuple(conditions)))


def _hull_impossibilities(keys: dict[str, Any], error: ValidationError) -> list[str]:
    """Pydantic compares a table's keys only once each is right by itself. This compares those that are."""
    wrong = {each["loc"][1] for each in error.errors() if each["loc"][:1] == ("hull",) and len(each["loc"]) > 1}
    if not wrong:
        return []
    given = {key: value for key, value in keys["hull"].items() if key in _SIZES or key in wrong}
    sizes: dict[str, Any] = {
        key: given[key] if key not in wrong and isinstance(given[key], int | float) else math.nan
        for key in _SIZES
        if key in given or key in wrong
    }
    return [f"hull.{mistake}" for mistake in Hull.model_construct(**sizes).impossibilities()]


def _summed_conditions(vessel: Vessel) -> tuple[list[Condition], list[str]]:
    """Return each condition with its draught and GM worked out, and the mistakes of those that cannot be."""
    conditions, mistakes = [], []
    for number, condition in enumerate(vessel.condition, 1):
        try:
            conditions.append(summed_condition(vessel, condition))
        except InputError as error:
            mistakes.append(f"condition[{number}]: {error}")
    return conditions, mistakes


def _disagreements(as_written: Sequence[Condition], summed: Sequence[Condition]) -> Iterator[Message]:
    for written, found in zip(as_written, summed, strict=True):
        for key in ("draught_m", "expected_gm_m"):
            given_m, found_m = getattr(written, key), getattr(found, key)
            if given_m and found_m and abs(given_m - found_m) > PRINTED_WITHIN_M:
                yield english(
                    "{name} gives {key_name} = {given:g}, but it works out as {found:.2f}, which is used. Check it.",
                    name=written.name,
                    key_name=key,
                    given=given_m,
                    found=found_m,
                )
