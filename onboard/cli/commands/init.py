"""`rollwatch init`: a few questions, and a vessel file."""

import sys
from pathlib import Path

import click

from onboard.cli.interview import interview
from onboard.cli.sensor_setup import set_up_sensor
from onboard.errors import InputError
from onboard.language import tr


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path), default="vessel.toml")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
@click.option("--no-ports", is_flag=True, help="Do not listen to the serial ports.")
@click.option("--source", metavar="SOURCE", help="The roll sensor, if it is not on a serial port that can be found.")
def command(file: Path, force: bool, no_ports: bool, source: str | None) -> None:
    """Ask a few questions and write a vessel file, then list the serial ports and what each is sending.

    An answer may carry its own unit: 32 ft, 32' 6", 45 LT, 20000 lb or 300 hp.

    \b
    Example:
      rollwatch init my-boat.toml
    """
    if file.exists() and not force:
        raise InputError(f"{file} already exists, and was left as it is. Give another name, or --force to replace it")
    if not file.parent.is_dir():
        raise InputError(f"{file}: there is no folder {file.parent}. Make it, or give another name")
    # Piped answers to the sensor's check follow the vessel's directly.
    text = interview(asks_loading=source is None or sys.stdin.isatty())
    try:
        with file.open("w" if force else "x", encoding="utf-8") as stream:
            stream.write(text)
    except OSError as error:
        click.echo(text)  # so that the answers are not lost
        raise InputError(f"{file}: cannot be written ({error.strerror}). Save the text above by hand") from None
    click.echo("\n" + tr("Wrote {name}. Its notes say what more you can add.", name=file))
    set_up_sensor(file, no_ports, source)
