"""Options and output that the commands share."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.language import tr, translated
from onboard.number_entry import typed_number
from onboard.vessel.model import Vessel


class Number(click.types.FloatParamType):
    """A finite number within a range, with a decimal point or comma."""

    name = "number"

    def __init__(self, low: float = -math.inf, high: float = math.inf) -> None:
        self.low, self.high = low, high

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        try:
            number = typed_number(str(value))
        except InputError as error:
            self.fail(str(error), param, ctx)
        if not self.low <= number <= self.high:
            self.fail(f"{number:g} is out of range: give a number from {self.low:g} to {self.high:g}", param, ctx)
        return number


FILE = click.Path(path_type=Path, readable=False)
SPEED = Number(0, 1e6)

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, one object a line.")


def print_json(fields: Mapping[str, Any]) -> None:
    click.echo(json.dumps(fields, allow_nan=False))


def warn(text: str) -> None:
    click.echo(tr("Warning: {text}", text=translated(text)), err=True)


condition_option = click.option("--condition", metavar="NAME", help="A loading condition in her vessel file.")
draught_option = click.option("--draught", type=Number(0.01, 60), metavar="M", help="Today's mean draught.")
gear_out_option = click.option("--gear-out", is_flag=True, help="She starts with her gear out.")


def read_vessel(name_or_path: str) -> Vessel:
    """Load a vessel, and print what looked odd in its files."""
    vessel = load_vessel(name_or_path)
    for warning in vessel.warnings:
        warn(warning)
    return vessel
