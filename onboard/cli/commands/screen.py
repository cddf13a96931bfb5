"""`rollwatch screen`"""

from pathlib import Path

import click

from onboard.cli.assessment_text import in_full
from onboard.cli.common import FILE, json_option, print_json
from onboard.cli.run_watch import has_terminal
from onboard.cli.shutdown import ending_cleanly
from onboard.errors import InputError
from onboard.station.display.remote_watch import RemoteWatch, running_watches


@click.command()
@click.option("--logbook", type=FILE, help="Where several watches run, choose the one that keeps this log.")
@json_option
def command(logbook: Path | None, as_json: bool) -> None:
    """Open the screen on a watch that is already running. Closing it leaves the watch running.

    With --json, or with no terminal, print the present assessment and end.

    \b
    Example:
      ssh -t bridge rollwatch screen
    """
    watches = [
        (key, identity) for key, identity in running_watches() if not logbook or identity.logbook == logbook.resolve()
    ]
    if not watches:
        on = f" on {logbook}" if logbook else ""
        raise InputError(f"no watch of this user's is running{on}: start one with `rollwatch watch`")
    if len(watches) > 1:
        choices = "".join(f"\n  --logbook {identity.logbook}" for _, identity in watches)
        raise InputError(f"{len(watches)} watches are running. Choose one with{choices}")
    access = RemoteWatch(*watches[0])
    if as_json:
        print_json(access.snapshot().assessment.to_json())
    elif not has_terminal():
        click.echo(in_full(access.vessel.name, access.snapshot().assessment))
    else:
        from onboard.ui.app import run_screen

        with ending_cleanly():
            if not run_screen(access, owns_watch=False):
                raise click.ClickException("the screen has failed. The watch goes on: run this again")
