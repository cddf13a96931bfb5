"""`rollwatch send`"""

import math
import time
from pathlib import Path

import click

from onboard.cli.common import Number, json_option, print_json, warn
from onboard.cli.open_log import named_or_default, warn_of_loss
from onboard.cli.options.broker import ca_file_option, password_file_option, shore_broker
from onboard.cli.shutdown import ending_cleanly
from onboard.errors import InputError
from onboard.language import english, tr
from onboard.logbook.book import opened
from onboard.uplink.sender import Uplink

_PROGRESS_EVERY_S = 5.0


@click.command()
@click.argument("logbook", required=False)
@click.option("--shore", required=True, metavar="URL", help="The broker: mqtts://LOGIN@HOST:8883.")
@ca_file_option
@password_file_option
@click.option("--again", is_flag=True, help="Send the whole log, for a shore that is new or has lost it.")
@click.option("--timeout", type=Number(1, 1e7), metavar="S", help="Give up after this long, with exit code 1.")
@json_option
def command(
    logbook: str | None,
    shore: str,
    ca_file: Path | None,
    password_file: Path | None,
    again: bool,
    timeout: float | None,
    as_json: bool,
) -> None:
    """Send a logbook's backlog to shore, and end once shore has confirmed it all.

    \b
    Example:
      rollwatch send ship.logbook --shore mqtts://ferry@shore.example.org --password-file password.txt
    """
    broker, path = shore_broker(shore, ca_file, password_file), Path(named_or_default(logbook))
    with opened(path) as book:
        if book.name_is_lost and not broker.login:
            raise InputError(f"{path} has lost the vessel's name to damage: start her watch on it, which mends it")
        backlog = book.end() - (book.marks().deleted if again else book.confirmed())
        uplink = Uplink(broker, path, book.vessel, again=again)
    if backlog:
        with ending_cleanly():
            uplink.start()
            try:
                _wait(uplink, time.monotonic() + (timeout or math.inf))
            finally:
                uplink.stop()
        if not uplink.drained.is_set():
            waiting = uplink.state().waiting
            raise click.ClickException(tr("Shore has yet to confirm {count:.0f} records. None is lost.", count=waiting))
    warn_of_loss(lost := uplink.state().unreadable)
    if as_json:
        print_json({"confirmed": backlog - lost} | ({"unreadable": lost} if lost else {}))
    elif lost:
        click.echo(tr("Shore has confirmed the {count:.0f} records that could be read.", count=backlog - lost))
    elif backlog:
        click.echo(tr("Shore has confirmed all {count:.0f} records.", count=backlog))
    else:
        click.echo(tr("Shore already has every record."))


def _wait(uplink: Uplink, deadline_s: float) -> None:
    problem, progress_s = "", time.monotonic() + _PROGRESS_EVERY_S
    while not uplink.drained.wait(0.2) and time.monotonic() < deadline_s:
        state = uplink.state()
        if uplink.refused:
            raise InputError(uplink.state().problem)
        if state.problem != problem and (problem := state.problem):
            warn(english("{problem} (still trying)", problem=problem))
        if not problem and time.monotonic() > progress_s:
            progress_s = time.monotonic() + _PROGRESS_EVERY_S
            click.echo(tr("{count:.0f} records to go.", count=state.waiting), err=True)
