"""`rollwatch analyse`"""

import gc
import sys
import time
from collections.abc import Iterator
from dataclasses import replace

import click

from drivers.errors import SourceError
from drivers.feed import Feed, FeedOptions
from onboard.cli.assessments import in_a_line, in_full
from onboard.cli.common import json_option, print_json, warn
from onboard.cli.source_options import source_options
from onboard.cli.vessel_options import condition_option, draught_option, read_vessel
from onboard.watch.assessment import Assessment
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
    alarms: dict[str, None] = {}
    with feed, _Progress(file, quiet=series and sys.stdout.isatty()) as progress:
        for last in _assessments(watch, feed):
            progress.show(feed.progress())
            alarms |= dict.fromkeys(last.alarms)
            if series and as_json:
                print_json(last.to_json() | {"file": file})
            elif series:
                click.echo(in_a_line(last))
    for note in feed.notes():
        warn(note)
    if as_json and not series:
        print_json(last.to_json() | {"file": file})
    elif not as_json:
        if earlier := [name for name in alarms if name not in last.alarms]:
            last = replace(last, notes=(f"Earlier alarms, since cleared: {', '.join(earlier)}.", *last.notes))
        click.echo(in_full(file, last))


def _assessments(watch: Watch, feed: Feed) -> Iterator[Assessment]:
    last = None
    for reading in feed:
        if assessment := watch.feed(reading):
            yield (last := assessment)
    if (closing := watch.finish()) != last:
        yield closing


class _Progress:
    """Shown only once a file has taken a while: one changing line on a terminal, else a line now and then."""

    def __init__(self, file: str, quiet: bool) -> None:
        self._file, self._quiet, self._on_terminal = (
            click.format_filename(file, shorten=True),
            quiet,
            sys.stderr.isatty(),
        )
        self._due_s = time.monotonic() + 1
        self._width = 0

    def show(self, share: float) -> None:
        if not self._quiet and time.monotonic() >= self._due_s:
            self._due_s = time.monotonic() + (0.2 if self._on_terminal else 5)
            line = f"Reading {self._file}: {share:.0%}"
            self._width = 2 * len(line)  # a Korean letter takes two columns
            click.echo(f"\r{line}" if self._on_terminal else line, err=True, nl=not self._on_terminal)

    def __enter__(self) -> "_Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._on_terminal and self._width:
            click.echo(f"\r{' ' * min(self._width, 79)}\r", err=True, nl=False)
