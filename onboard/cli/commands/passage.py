"""`rollwatch passage`: when to leave, by the forecast."""

import time
from datetime import UTC, datetime
from pathlib import Path

import click
from rich.table import Table
from rich.text import Text

from onboard.cli.common import FILE, Number, condition_option, json_option, print_json, read_vessel
from onboard.cli.printing import Progress, plain_console
from onboard.errors import InputError
from onboard.interval import Interval
from onboard.language import joined, tr, translated
from onboard.loading.contents import Loading
from onboard.loading.weights import MeasuredGm, is_calculated
from onboard.passage.loading_states import LoadingStates
from onboard.passage.plan import GRADE_WORDS, Grade, Plan, departures_by_day
from onboard.passage.planner import plan_passage
from onboard.passage.route_file import read_route
from onboard.passage.wording import day_words
from onboard.vessel.loading import at_loading

_STYLES = {Grade.CLEAR: "green", Grade.EASED: "yellow", Grade.UNKNOWN: "dim", Grade.FAILS: "bold red"}


@click.command()
@click.argument("vessel_file", metavar="VESSEL")
@click.argument("more_forecasts", nargs=-1, type=FILE, metavar="")
@click.option("--route", "route_file", type=FILE, required=True, metavar="FILE", help="Her route, as GPX or RTZ.")
@click.option("--forecast", "forecasts", type=FILE, required=True, multiple=True, metavar="FILE...", help="GRIB files.")
@click.option("--gm", "gm_m", type=Number(0.001, 50), metavar="M", help="Her GM now.")
@condition_option
@click.option("--depart", metavar="TIME", help="As 2026-03-02T14:00, in UTC unless it has an offset. Default: now.")
@click.option("--output", type=FILE, metavar="FILE.html", help="Write the plan as a printable page.")
@json_option
def command(
    vessel_file: str,
    more_forecasts: tuple[Path, ...],
    route_file: Path,
    forecasts: tuple[Path, ...],
    gm_m: float | None,
    condition: str | None,
    depart: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Sail her along a route through the forecast, and say when to leave. It exits 1 if she fails on the way.

    \b
    Examples:
      rollwatch passage boat.toml --route home.gpx --forecast waves.grb wind.grb --gm 0.8
      rollwatch passage boat.toml --route home.rtz --forecast gfs.grb2 --condition Departure --output plan.html
    """
    from onboard.passage.grib_file import read_forecast  # which says how to install the extra, if it is missing

    if gm_m is None and condition is None:
        raise click.UsageError("give her --gm, or a --condition")
    depart_s, vessel, route = _time_s(depart), read_vessel(vessel_file), read_route(route_file)
    try:
        loading = Loading(condition)
        if gm_m is not None and not is_calculated(vessel, loading):  # then the condition gives only a draught
            vessel, loading = at_loading(vessel, condition), Loading()
        measured = None if gm_m is None else MeasuredGm(loading, Interval(gm_m, gm_m, gm_m))
        states = LoadingStates(vessel, loading, measured, route.length_nm)
    except InputError as error:
        raise InputError(joined([vessel_file, str(error)], ": ")) from None
    with Progress("the forecast", quiet=False) as progress:
        forecast = read_forecast([*forecasts, *more_forecasts], route, progress.show)
    with Progress("the departures", quiet=False, doing="Trying") as progress:
        plan = plan_passage(states, route, forecast, depart_s, progress=progress.show)
    if output:
        _write(output, plan, vessel.name)
    if as_json:
        print_json(plan.to_json())
    else:
        _show(plan)
    raise SystemExit(int(plan.passage.passable is False))


def _time_s(text: str | None) -> float:
    if text is None or text.lower() == "now":
        return time.time() // 60 * 60
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        moment = None
    if moment is None or not 1970 <= moment.year < 2200:
        raise click.BadParameter(f"{text!r} is not a time. Write it as 2026-03-02T14:00Z", param_hint="--depart")
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def _write(output: Path, plan: Plan, vessel_name: str) -> None:
    from onboard.passage.page import plan_page

    try:
        output.write_text(plan_page(plan, vessel_name), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{output}: cannot be written ({error.strerror}). Give another name") from None


def _show(plan: Plan) -> None:
    console = plain_console()
    console.print(translated(plan.answer), style="bold", end="\n\n")
    console.print(*map(translated, plan.details), "", sep="\n")
    if plan.departures:
        table = Table("", *(f"{hour:02d}" for hour in range(0, 24, 3)), box=None, pad_edge=False)
        for day_s, slots in departures_by_day(plan.departures):
            cells = (Text(slot.label, _STYLES[slot.grade]) if slot else "" for slot in slots)
            table.add_row(translated(day_words(day_s)), *cells)
        key = (Text(f"{grade} {translated(words)}", _STYLES[grade]) for grade, words in GRADE_WORDS.items())
        console.print(tr("When to leave (UTC), and the hours that it takes"), table, Text("  ").join(key), "", sep="\n")
    console.print(*map(translated, plan.notes), sep="\n", style="dim")
