"""`rollwatch watch`"""

from contextlib import nullcontext
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import click
from click.core import ParameterSource

from drivers.errors import SourceError
from drivers.feed import Feed, FeedOptions
from drivers.links.standard_input import take_keyboard
from onboard.cli.common import (
    FILE,
    SPEED,
    Number,
    condition_option,
    draught_option,
    gear_out_option,
    json_option,
    read_vessel,
)
from onboard.cli.options.broker import ca_file_option, password_file_option, shore_broker
from onboard.cli.options.logbook import is_log, logbook_replay, refuse_times, since_option, span_of, until_option
from onboard.cli.options.source import source_options
from onboard.cli.run_watch import keep_watch
from onboard.cli.settings_file import read_settings, save_settings
from onboard.errors import InputError
from onboard.files.vessel_file import vessel_path
from onboard.language import english, language, tr
from onboard.language.choice import keep_language
from onboard.logbook.recorder import MOTION_HOURS
from onboard.repeater.address import WebAddress
from onboard.station.outputs.command import command_words
from onboard.station.startup import Plan


def _or_the_saved_one(context: click.Context, _: click.Parameter, vessel: str | None) -> str | None:
    if vessel is None and not context.resilient_parsing:
        context.default_map = read_settings(context.command)
        return str(context.default_map["vessel"])
    return vessel


@click.command()
@click.argument("vessel", required=False, is_eager=True, callback=_or_the_saved_one)
@click.argument("more_sources", nargs=-1, metavar="")
@click.option(
    "--source",
    multiple=True,
    metavar="SOURCE",
    help="A serial port, tcp://, udp://, mqtt://, ws:// (Signal K), a file, a logbook, or - for standard input.",
)
@click.option("--speed", type=SPEED, default=1.0, metavar="N", help="Replay files at N times real time; 0 is flat out.")
@source_options
@condition_option
@draught_option
@gear_out_option
@since_option
@until_option
@click.option("--logbook", type=FILE, help="Keep the log here, not in your data folder.")
@click.option("--motion-hours", type=Number(0, 8760), default=MOTION_HOURS, help="Raw motion to keep; 72 unless told.")
@click.option(
    "--keep-days",
    type=Number(1, 36500),
    metavar="DAYS",
    help="Delete older records; with --shore, only those that shore has. Unless told, all are kept.",
)
@click.option("--shore", metavar="URL", help="Send the log to this broker: mqtts://LOGIN@HOST:8883.")
@click.option("--thrifty", is_flag=True, help="For a satellite link: send only status and events.")
@ca_file_option
@password_file_option
@click.option(
    "--output",
    multiple=True,
    metavar="TARGET",
    help="Send alarms as NMEA to a serial port, udp:// or tcp://, or to Signal K at ws://.",
)
@click.option("--on-alarm", metavar="COMMAND", help="Run this on each new alarm, with no shell.")
@click.option("--web", metavar="[HOST:]PORT", help="Serve a page for phones; 0.0.0.0:8080 opens it to the boat.")
@click.option("--headless", is_flag=True, help="No screen. Open one when you like with `rollwatch screen`.")
@click.option("--save", is_flag=True, help="Save these options and end, so that `rollwatch` alone starts this watch.")
@json_option
@click.pass_context
def command(
    context: click.Context,
    /,
    vessel: str,
    more_sources: tuple[str, ...],
    source: tuple[str, ...],
    speed: float,
    options: FeedOptions,
    condition: str | None,
    draught: float | None,
    gear_out: bool,
    since: datetime | None,
    until: datetime | None,
    logbook: Path | None,
    motion_hours: float,
    keep_days: float | None,
    shore: str | None,
    thrifty: bool,
    ca_file: Path | None,
    password_file: Path | None,
    output: tuple[str, ...],
    on_alarm: str | None,
    web: str | None,
    headless: bool,
    save: bool,
    as_json: bool,
) -> None:
    """Keep the watch on live sensors, or replay a record or a logbook.

    With no VESSEL, the saved options are used. With no source, the screen offers a stopwatch.

    \b
    Example:
      rollwatch watch boat.toml --source /dev/ttyUSB0
    """
    if thrifty and not shore:
        raise click.UsageError("--thrifty says how to send the log ashore: give --shore too")
    ship = read_vessel(vessel)
    broker = shore_fault = None
    try:
        broker = None if shore is None else shore_broker(shore, ca_file, password_file)
    except (InputError, SourceError) as error:
        if save or context.get_parameter_source("shore") != ParameterSource.DEFAULT_MAP:
            raise
        # A saved watch starts unattended, and a file that has gone since must not stop it.
        shore_fault = english("The log is not reaching shore: {why}.", why=str(error))
    web_address = None if web is None else WebAddress.parse(web)
    file = vessel_path(vessel).resolve()
    plan = Plan(ship, file, logbook, motion_hours, broker, output, on_alarm, condition, draught)
    plan = replace(plan, thrifty=thrifty, keep_days=keep_days, gear_out=gear_out, shore_fault=shore_fault)
    sources = context.params["source"] = (*source, *more_sources)
    if any(map(is_log, sources)):
        if sources[1:] or save or (logbook and logbook.resolve() == Path(sources[0]).resolve()):
            raise click.UsageError("replay a logbook alone: with no other source, no --save, and not into itself")
        replay = logbook_replay(sources[0], ship.name, span_of(since, until), speed)
        keep_watch(plan, replay, as_json, headless, web_address)
        return
    refuse_times(span_of(since, until))
    feed = Feed(sources, replace(options, speed=speed, need_roll=True)) if sources else None
    if save and (condition or draught or gear_out):
        raise click.UsageError(
            "the loading and the gear are not saved: set them on the screen, where they survive a restart"
        )
    if save:
        if on_alarm is not None:
            command_words(on_alarm)
        if context.meta.get("language given"):
            keep_language(language())
        click.echo(tr("Saved in {name}. From now on, just run `rollwatch`.", name=save_settings(context)), err=as_json)
        return
    if any(each.partition("?")[0] == "-" for each in sources) and not (as_json or headless):
        take_keyboard()
    with feed or nullcontext():
        keep_watch(plan, feed, as_json, headless, web_address)
