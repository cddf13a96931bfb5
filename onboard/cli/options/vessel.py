"""The vessel that a command is about, and its loading."""

import click

from onboard.cli.common import Number, warn
from onboard.files.vessel_file import load_vessel
from onboard.vessel.model import Vessel

condition_option = click.option("--condition", metavar="NAME", help="A loading condition in her vessel file.")
draught_option = click.option("--draught", type=Number(0.01, 60), metavar="M", help="Today's mean draught.")
gear_out_option = click.option("--gear-out", is_flag=True, help="She starts with her gear out.")


def read_vessel(name_or_path: str) -> Vessel:
    """Load a vessel, and print what looked odd in its files."""
    vessel = load_vessel(name_or_path)
    for warning in vessel.warnings:
        warn(warning)
    return vessel
