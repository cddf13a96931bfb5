"""The `rollwatch` command. Each subcommand is imported only when it runs, so that `--help` is instant."""

import gc
import importlib
import io
import os
import sys
from types import ModuleType
from typing import Any

import click

from drivers.errors import SourceError
from onboard.cli.options.language import LANGUAGE_OPTION
from onboard.errors import InputError
from onboard.language import translated

COMMANDS = {
    "demo": "Show the watch on a simulated voyage.",
    "init": "Ask a few questions and write a vessel file.",
    "files": "Write out the manual, the examples and the service files.",
    "watch": "Keep the watch on live sensors, or replay a record.",
    "screen": "Open the screen on a watch that is already running.",
    "analyse": "Run the watch over recorded files.",
    "decode": "Show what a sensor or a record says.",
    "simulate": "Play a simulated ship to a port, a broker or a file.",
    "gm": "Work out GM from a timed roll.",
    "roll-test": "Find the period of a free roll in harbour.",
    "calibrate": "Write the measured roll coefficient into a vessel file.",
    "check": "Check the stability criteria at a GM or KG.",
    "load": "Work out draught, trim and GM from what is aboard.",
    "advise": "Give speed loss and advice for a sea.",
    "passage": "Say when to leave, from a route and a forecast.",
    "export": "Write a ship's or the shore's log as CSV.",
    "report": "Write a printable voyage report.",
    "send": "Send a logbook's backlog to shore.",
    "shore": "Receive ships' logs and serve the fleet page.",
    "compare": "Rank hulls and refits by stability, power and cost.",
}


class BadInput(click.ClickException):
    exit_code = 2


def _imported(name: str) -> ModuleType:
    """What is imported lives for ever, so no search for garbage need look at it: not now, later, or at the exit."""
    if name not in sys.modules:
        gc.disable()
        try:
            importlib.import_module(name)
        finally:
            gc.freeze()
            gc.enable()
    return sys.modules[name]


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = _imported(f"onboard.cli.commands.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        if LANGUAGE_OPTION not in command.params:
            command.params.append(LANGUAGE_OPTION)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, SourceError) as error:
            raise BadInput(translated(str(error))) from error


@click.group(
    cls=LazyGroup,
    params=[LANGUAGE_OPTION],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="rollwatch")
@click.pass_context
def rollwatch(context: click.Context) -> None:
    """An onboard stability monitor: GM from the ship's roll.

    With no command, open the screen on the running watch, or else start the one saved by `watch --save`.

    \b
    Example:
      rollwatch demo
    """
    if context.invoked_subcommand:
        return
    from onboard.cli import settings_file
    from onboard.cli.commands import screen, watch
    from onboard.station.display.remote_watch import running_watches

    if running_watches():
        daily = screen.command
    elif settings_file.settings_path().exists():
        daily = watch.command
    else:
        click.echo(context.get_help())
        return
    with daily.make_context(None, [], context) as inner:
        daily.invoke(inner)


def main() -> None:
    # Our matrices are small: more BLAS threads only burn a bridge PC's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console must not stop the watch over a degree sign
    rollwatch(prog_name="rollwatch")
