"""The options that choose a part of a log, and a ship's logbook as a source."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

import click

from onboard.cli.common import warn
from onboard.errors import InputError
from onboard.language import english
from onboard.logbook.record import ALWAYS, Span

if TYPE_CHECKING:
    from onboard.station.replay import LogbookReplay

_MOMENT = click.DateTime(
    ["%Y-%m-%d", *(f"%Y-%m-%d{t}{time}{z}" for t in "T " for time in ("%H:%M", "%H:%M:%S") for z in ("", "Z"))]
)

since_option = click.option(
    "--since", type=_MOMENT, metavar="UTC", help="Begin here, as 2026-03-02 or 2026-03-02T14:30."
)
until_option = click.option(
    "--until",
    type=_MOMENT,
    metavar="UTC",
    help="End here. A date alone is the start of that day, so the day is left out.",
)


def span_of(since: datetime | None, until: datetime | None) -> Span:
    span = Span(
        since.replace(tzinfo=UTC).timestamp() if since else ALWAYS.since_s,
        until.replace(tzinfo=UTC).timestamp() if until else ALWAYS.until_s,
    )
    if until and until.time() == datetime.min.time():
        after = (until + timedelta(days=1)).date() if until.year < datetime.max.year else until.date()
        warn(english("--until ends as {day} begins. To include that day, give {after}.", day=until.date(), after=after))
    if span.since_s > span.until_s:
        raise InputError("--since is after --until: change them round")
    return span


def is_log(source: str) -> bool:
    """Whether a source is a log, on board or ashore, and not a sensor or its record."""
    try:
        if not Path(source).is_file():
            return False
        with Path(source).open("rb") as file:
            return file.read(6) == b"SQLite" or source.endswith(".logbook")
    except OSError:
        return False


def logbook_replay(source: str, vessel: str, span: Span, speed: float = 0.0) -> "LogbookReplay":
    from onboard.cli.open_log import is_ashore  # a plain record is read without any of this
    from onboard.station.replay import LogbookReplay

    if is_ashore(source):
        raise InputError(f"{source} is not a ship's logbook. Raw motion stays on board, so replay her own")
    replay = LogbookReplay(Path(source), span, speed)
    if replay.vessel != vessel:
        warn(english("This is the logbook of {name}, and not of {other_name}.", name=replay.vessel, other_name=vessel))
    return replay


def refuse_times(span: Span) -> None:
    if span != ALWAYS:
        raise click.UsageError("--since and --until choose a part of a ship's logbook: give one as the only source")
