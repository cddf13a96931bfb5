"""`rollwatch analyse`"""

import gc
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime

import click

from drivers.errors import SourceError
from drivers.feed import Feed, FeedOptions
from drivers.reading import Reading
from onboard.cli.assessment_text import in_a_line, in_full
from onboard.cli.common import (
    condition_option,
    draught_option,
    gear_out_option,
    json_option,
    print_json,
    read_vessel,
    warn,
)
from onboard.cli.options.logbook import is_log, logbook_replay, refuse_times, since_option, span_of, until_option
from onboard.cli.options.source import source_options
from onboard.cli.printing import Progress
from onboard.errors import InputError
from onboard.language import english, joined, translated
from onboard.logbook.record import Span
from onboard.watch.assessment import Assessment
from onboard.watch.names import alarm_words
from onboard.watch.settings import Settings
from onboard.watch.watch import Watch


@click.command()
@click.argument("vessel")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--series", is_flag=True, help="Give every assessment, not only each file's last.")
@source_options
@condition_option
@draught_option
@gear_out_option
@since_option
@until_option
@json_option
def command(
    vessel: str,
    files: tuple[str, ...],
    series: bool,
    options: FeedOptions,
    condition: str | None,
    draught: float | None,
    gear_out: bool,
    since: datetime | None,
    until: datetime | None,
    as_json: bool,
) -> None:
    """Run the watch over recorded files, each on its own.

    A ship's logbook is replayed with the loadings and orders that it holds.

    \b
    Examples:
      rollwatch analyse boat.toml monday.log tuesday.csv
      rollwatch analyse boat.toml ship.logbook --since 2026-03-02T14:00 --series
    """
    ship, span = read_vessel(vessel), span_of(since, until)
    if not all(map(is_log, files)):
        refuse_times(span)
    gc.set_threshold(50_000)  # readings come in batches and hold no cycles: searching them took a fifth of the reading
    failed = False
    for file in files:
        watch = Watch(ship, Settings(condition=condition, draught_m=draught, gear_out=gear_out))
        watch.gives_series = series
        try:
            progress = Progress(file, quiet=series and sys.stdout.isatty())
            readings = _replayed(watch, file, span, progress) if is_log(file) else _read(file, options, progress)
            _analyse(watch, readings, file, series, as_json)
        except (SourceError, InputError) as error:  # one bad file must not cost the results of the rest
            click.echo(f"Error: {translated(str(error))}", err=True)
            failed = True
    if failed:
        sys.exit(2)


def _read(file: str, options: FeedOptions, progress: Progress) -> Iterator[Reading]:
    feed = Feed([file], replace(options, need_roll=True))
    if not feed.replayed:
        raise SourceError(f"{feed.health()[0].name} is not a file: for a live source, use `rollwatch watch`")
    with feed, progress:
        for number, reading in enumerate(feed):
            if not number % 1000:
                progress.show(feed.progress())
            yield reading
    for note in feed.notes():
        warn(note)


def _replayed(watch: Watch, file: str, span: Span, progress: Progress) -> Iterator[Reading]:
    """Yield a logbook's readings, and give the watch the orders between them."""
    replay = logbook_replay(file, watch.as_filed.name, span)
    replay.lead_in(watch)
    with progress:
        for item in replay:
            if isinstance(item, Reading):
                progress.show(replay.progress())
                yield item
            else:
                replay.obey(watch, item)
    for note in replay.notes:
        warn(note)


def _analyse(watch: Watch, readings: Iterable[Reading], file: str, series: bool, as_json: bool) -> None:
    for last in _assessments(watch, readings):
        if series and as_json:
            print_json(last.to_json() | {"file": file})
        elif series:
            click.echo(in_a_line(last))
    if as_json and not series:
        print_json(last.to_json() | {"file": file})
    elif not as_json:
        if earlier := [name for name in watch.alarms_ever_raised if name not in last.alarms]:
            note = english("Earlier alarms, since cleared: {alarms}.", alarms=joined(map(alarm_words, earlier), ", "))
            last = replace(last, notes=(note, *last.notes))
        click.echo(in_full(file, last))


def _assessments(watch: Watch, readings: Iterable[Reading]) -> Iterator[Assessment]:
    last = None
    for reading in readings:
        if assessment := watch.feed(reading):
            yield (last := assessment)
    if (closing := watch.finish()) != last:
        yield closing
