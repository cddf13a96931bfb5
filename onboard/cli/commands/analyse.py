"""`rollwatch analyse`"""

import gc
import sys
from collections.abc import Iterator
from dataclasses import replace

import click

from drivers.errors import SourceError
from drivers.feed import Feed, FeedOptions
from onboard.cli.assessment_text import in_a_line, in_full
from onboard.cli.common import json_option, print_json, warn
from onboard.cli.options.source import source_options
from onboard.cli.options.vessel import condition_option, draught_option, read_vessel
from onboard.cli.printing import Progress
from onboard.language import english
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
@json_option
def command(
    vessel: str,
    files: tuple[str, ...],
    series: bool,
    options: FeedOptions,
    condition: str | None,
    draught: float | None,
    as_json: bool,
) -> None:
    """Run the watch over recorded files, each on its own.

    \b
    Example:
      rollwatch analyse boat.toml monday.log tuesday.csv
    """
    ship = read_vessel(vessel)
    gc.set_threshold(50_000)  # readings come in batches and hold no cycles: searching them took a fifth of the reading
    failed = False
    for file in files:
        watch = Watch(ship, Settings(condition=condition, draught_m=draught))
        watch.gives_series = series
        try:
            _analyse(watch, file, replace(options, need_roll=True), series, as_json)
        except SourceError as error:  # one bad file must not cost the results of the rest
            click.echo(f"Error: {error}", err=True)
            failed = True
    if failed:
        sys.exit(2)


def _analyse(watch: Watch, file: str, options: FeedOptions, series: bool, as_json: bool) -> None:
    feed = Feed([file], options)
    if not feed.replayed:
        raise SourceError(f"{feed.health()[0].name} is not a file: for a live source, use `rollwatch watch`")
    with feed, Progress(file, quiet=series and sys.stdout.isatty()) as progress:
        for last in _assessments(watch, feed, progress):
            if series and as_json:
                print_json(last.to_json() | {"file": file})
            elif series:
                click.echo(in_a_line(last))
    for note in feed.notes():
        warn(note)
    if as_json and not series:
        print_json(last.to_json() | {"file": file})
    elif not as_json:
        if earlier := [name for name in watch.alarms_ever_raised if name not in last.alarms]:
            note = english("Earlier alarms, since cleared: {alarms}.", alarms=", ".join(map(alarm_words, earlier)))
            last = replace(last, notes=(note, *last.notes))
        click.echo(in_full(file, last))


def _assessments(watch: Watch, feed: Feed, progress: Progress) -> Iterator[Assessment]:
    last = None
    for number, reading in enumerate(feed):
        if assessment := watch.feed(reading):
            yield (last := assessment)
        if not number % 1000:
            progress.show(feed.progress())
    if (closing := watch.finish()) != last:
        yield closing
