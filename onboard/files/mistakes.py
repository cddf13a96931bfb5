"""Pydantic's findings, put as a key, what is wrong with it and the cure."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from onboard.errors import InputError

MOST_SHOWN = 30
Place = tuple[int | str, ...]

_BOUNDS = {
    "greater_than": ("too small", "over"),
    "greater_than_equal": ("too small", "of at least"),
    "less_than": ("too large", "under"),
    "less_than_equal": ("too large", "of at most"),
}
_WANTED = {
    "float_type": "a number, such as 5.7",
    "finite_number": "a number, such as 5.7",
    "int_type": "a whole number",
    "int_from_float": "a whole number",
    "string_type": 'text in quotes, such as "Harbour"',
    "string_too_short": "some text",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "tuple_type": "a list in square brackets, or tables headed with double brackets",
    "model_type": "a table, headed by its name in square brackets",
    "dict_type": "a table, headed by its name in square brackets",
}


def refusal(path: Path, mistakes: Sequence[str]) -> InputError:
    """One error that lists every mistake in a file."""
    mistakes = list(dict.fromkeys(mistakes))
    if len(mistakes) == 1:
        return InputError(f"{path}: {mistakes[0]}")
    lines = [f"  {mistake}" for mistake in mistakes[:MOST_SHOWN]] + ["  and more"] * (len(mistakes) > MOST_SHOWN)
    return InputError("\n".join([f"{path} has {len(mistakes)} mistakes:", *lines]))


def explain(error: ValidationError, model: type[BaseModel]) -> list[str]:
    return [line for details in error.errors()[: 10 * MOST_SHOWN] for line in _explain(details, model)]


def _explain(details: ErrorDetails, model: type[BaseModel]) -> list[str]:
    kind, place, context = details["type"], details["loc"], details.get("ctx", {})
    key, given = _dotted(place), _shown(details["input"])
    if kind == "value_error":
        # Our own checks give a line for each mistake, and may start it with the key at fault.
        lines = str(context["error"]).split("\n")
        return [f"{key}{'.' if line.split(' ')[0].endswith(':') else ': '}{line}".lstrip(".: ") for line in lines]
    if kind == "missing":
        return [f"{key}: missing. {_how_to_add(place, model)}"]
    if kind == "extra_forbidden":
        return [f"{key}: unknown key. {_suggestion(place, model)}"]
    if kind in _BOUNDS:
        fault, side = _BOUNDS[kind]
        return [f"{key}: {given} is {fault}. Give a number {side} {next(iter(context.values())):g}, in the key's unit"]
    if kind == "literal_error":
        choices = context["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        close = get_close_matches(str(details["input"])[:60].lower(), choices, 1)
        hint = f'Did you mean "{close[0]}"? ' if close else ""
        return [f"{key}: {given} is not a choice. {hint}Choose from {', '.join(choices)}"]
    if kind in _WANTED:
        return [f"{key}: {given} will not do. Give {_WANTED[kind]}"]
    return [f"{key}: {details['msg']}"]


def _dotted(place: Place) -> str:
    """Such as `condition[2].name`, counting from one."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else "." + repr(part)[1:-1][:60] for part in place)
    return "".join(parts).removeprefix(".")


def _shown(value: Any) -> str:
    return "a table" if isinstance(value, dict) else repr(value)[:60]


def _how_to_add(place: Place, model: type[BaseModel]) -> str:
    names = tuple(part for part in place if isinstance(part, str))
    inner = [key[-1] for key in _keys(model) if key[:-1] == names]
    if isinstance(place[-1], int):
        return "Add it to the list"
    if inner:
        return f"Add that table, with keys such as {', '.join(inner[:5])}"
    return f"Add {place[-1]} = ... " + (f"under {_dotted(place[:-1])}" if place[:-1] else "at the top of the file")


def _suggestion(place: Place, model: type[BaseModel]) -> str:
    *table, name = (part for part in place if isinstance(part, str))
    keys, name = list(_keys(model)), name[:60].lower()
    siblings = [key[-1] for key in keys if list(key[:-1]) == table]
    homes = [key[:-1] for key in keys if key[-1] == name and list(key[:-1]) != table]
    if homes and name not in siblings:
        return f"Move it under [{'.'.join(homes[0])}]" if homes[0] else "Move it above the first [table]"
    starting_so = [key for key in siblings if key.startswith(name.replace("draft", "draught") + "_")]
    if close := starting_so or get_close_matches(name.replace("draft", "draught"), siblings, 1):
        return f"Did you mean {close[0]}?"
    return f"Remove it, or choose from {', '.join(siblings)}"


def _keys(model: type[BaseModel]) -> Iterator[tuple[str, ...]]:
    for name, field in model.model_fields.items():
        yield (field.alias or name,)
        for inner in _models_in(field.annotation):
            yield from ((field.alias or name, *key) for key in _keys(inner))


def _models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]
