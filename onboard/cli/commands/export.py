"""`rollwatch export`"""

import json
from collections.abc import Iterable
from datetime import datetime
from pathlib import Path

import click

from onboard.cli.common import FILE, json_option
from onboard.cli.open_log import any_log, is_ashore, named_or_default, ships_logbook, written
from onboard.cli.options.logbook import since_option, span_of, until_option
from onboard.errors import InputError
from onboard.logbook import export


@click.command()
@click.argument("logbook", required=False)
@click.option("--events", is_flag=True, help="Give the alarms, acknowledgements and changes of setting instead.")
@click.option("--motion", is_flag=True, help="Give the raw motion instead, as a record that `analyse` reads.")
@since_option
@until_option
@click.option("--ship", metavar="NAME", help="Give only this ship of the shore's log.")
@click.option("--output", type=FILE, help="Write this file, marked as UTF-8 so that Excel reads every name.")
@json_option
def command(
    logbook: str | None,
    events: bool,
    motion: bool,
    since: datetime | None,
    until: datetime | None,
    ship: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Write the assessments of a ship's or the shore's log as CSV.

    LOGBOOK is a file or a postgresql:// address. Leave it out for the logbook in your data folder.

    \b
    Example:
      rollwatch export ship.logbook --output voyage.csv
    """
    if events and motion:
        raise click.UsageError("choose either --events or --motion")
    where, span = named_or_default(logbook), span_of(since, until)

    def write(rows: Iterable[object], table: Iterable[str]) -> None:
        with written(output, where) as file:
            if output and not as_json:
                file.write(export.BYTE_ORDER_MARK.encode())
            for text in (f"{json.dumps(row)}\n" for row in rows) if as_json else table:
                file.write(text.encode(errors="replace"))

    if motion and is_ashore(where):
        raise InputError("raw motion stays on board: export it from the ship's own logbook")
    if motion:
        with ships_logbook(Path(where)) as book:
            write(export.samples(book.motion(span)), export.motion_csv(book.motion(span)))
        return
    with any_log(where, ship) as logs:
        log = ((each.vessel, record) for each in logs for record in each.records(span))
        if events:
            write(export.events(log), export.events_csv(log))
        else:
            write(export.assessments(log), export.assessments_csv(log))
