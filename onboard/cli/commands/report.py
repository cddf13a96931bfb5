"""`rollwatch report`"""

from datetime import datetime
from pathlib import Path

import click

from onboard.cli.common import FILE
from onboard.cli.open_log import any_log, named_or_default, written
from onboard.cli.options.logbook import since_option, span_of, until_option
from onboard.errors import InputError
from onboard.language import tr
from onboard.logbook.report.rendering import report_page
from onboard.logbook.report.voyage import summarise


@click.command()
@click.argument("logbook", required=False)
@click.option("--output", type=FILE, required=True, metavar="FILE.html", help="Where to write the report.")
@since_option
@until_option
@click.option("--ship", metavar="NAME", help="The ship, if the log is the shore's.")
def command(
    logbook: str | None, output: Path, since: datetime | None, until: datetime | None, ship: str | None
) -> None:
    """Write a printable voyage report: GM, loadings, departures, the sea, alarms, advice and criteria.

    \b
    Example:
      rollwatch report ship.logbook --output voyage.html
    """
    where = named_or_default(logbook)
    with any_log(where, ship) as logs:
        if len(logs) != 1:
            raise InputError(f"this log holds {len(logs)} ships: choose one with --ship")
        voyage = summarise(logs[0].records(span_of(since, until)))
        voyage.unreadable = logs[0].unreadable
        if (since or until) and not (voyage.last or voyage.events):
            raise InputError("the log holds nothing in that time: widen --since and --until, which are in UTC")
        page = report_page(logs[0], voyage)
    with written(output, where) as file:
        file.write(page.encode(errors="replace"))
    click.echo(tr("Wrote {file_name}.", file_name=output))
