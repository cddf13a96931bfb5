"""`rollwatch load`: draught, trim, GM and the criteria, from what is aboard."""

import math
import time
from pathlib import Path
from typing import Any

import click
from rich.table import Table
from rich.text import Text

from onboard.cli.check_text import print_check, print_outcome
from onboard.cli.common import FILE, Number, json_option, print_json, read_vessel
from onboard.cli.printing import STYLES, plain_console
from onboard.criteria import wording as criteria_wording
from onboard.criteria.freeboard import freeboard
from onboard.errors import InputError
from onboard.language import tr
from onboard.loading import pages
from onboard.loading.calculation import Calculation, calculate
from onboard.loading.contents import Contents, Loading, amount_t, compartment_named
from onboard.loading.departure import Figures, departure_record
from onboard.loading.margins import best_action, ice_room_kg_m2, room_t
from onboard.loading.overview import items
from onboard.loading.weights import float_with, weigh
from onboard.vessel.loading import condition_named
from onboard.vessel.model import Vessel


@click.command()
@click.argument("vessel_file", metavar="VESSEL")
@click.argument("condition", required=False)
@click.option(
    "--set",
    "amounts",
    multiple=True,
    metavar="NAME=AMOUNT",
    help="What a tank or space holds: 90%, 12 t, 3.5 m3, 800 l, a sounding such as 1.2 m, or a count.",
)
@click.option("--ice", "ice_kg_m2", type=Number(0, 1000), default=0, metavar="KG_M2", help="The IMO allowance is 30.")
@click.option("--output", type=FILE, metavar="FILE.html", help="Write a page to print.")
@click.option("--checked-by", default="", metavar="NAME", help="Who checked the loading, for that page.")
@json_option
def command(
    vessel_file: str,
    condition: str | None,
    amounts: tuple[str, ...],
    ice_kg_m2: float,
    output: Path | None,
    checked_by: str,
    as_json: bool,
) -> None:
    """Work out a loading, and check it. Exits 1 if it fails.

    With no CONDITION, give one line for each that she has, and with --output her limiting-KG curve too.

    \b
    Examples:
      rollwatch load trawler
      rollwatch load trawler "On the grounds" --set "Fish hold=26 t" --set "Fuel port=40%" --ice 30
    """
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{output}: give the page a name that ends in .html")
    vessel = read_vessel(vessel_file)
    contents = Contents(_amounts(vessel, amounts), ice_kg_m2=ice_kg_m2)
    if condition is None and vessel.conditions:
        failed = _all_conditions(vessel, contents, output, as_json)
    else:
        loading = Loading(condition_named(vessel, condition).name, None, contents) if condition is not None else None
        failed = _one_loading(vessel, loading or _from_lightship(vessel, contents), output, checked_by, as_json)
    if failed:
        raise SystemExit(1)


def _amounts(vessel: Vessel, settings: tuple[str, ...]) -> dict[str, str]:
    amounts = {}
    for setting in settings:
        name, equals, amount = setting.rpartition("=")
        if not equals:
            raise click.BadParameter(f'{setting!r} has no "=": write it as "Fuel=90%"', param_hint="--set")
        compartment = compartment_named(vessel, name)
        if amount.strip().startswith("+"):
            raise InputError(f"{compartment.name}: --set replaces the amount. Give what it holds, with no +")
        amount_t(compartment, amount)
        amounts[compartment.name] = amount
    return amounts


def _from_lightship(vessel: Vessel, contents: Contents) -> Loading:
    if vessel.lightship is None or not contents.amounts:
        raise InputError(f"{vessel.name} has no loading condition. Add a [[condition]] table to her file")
    return Loading(contents=contents)


def _one_loading(vessel: Vessel, loading: Loading, output: Path | None, checked_by: str, as_json: bool) -> bool:
    result = calculate(vessel, loading)
    if output:
        _write(output, pages.departure_page(departure_record(vessel, loading, checked_by, time.time())))
    if as_json:
        print_json(_fields(vessel, loading, result))
    else:
        _print_loading(vessel, loading, result)
    return bool(result.check.failed)


def _all_conditions(vessel: Vessel, contents: Contents, output: Path | None, as_json: bool) -> bool:
    results: dict[str, Calculation | Vessel] = {}
    for condition in vessel.conditions:
        loading = Loading(condition.name, None, contents)
        try:
            afloat = float_with(weigh(vessel, loading))
        except InputError as error:
            raise InputError(f"{condition.name}: {error}") from None
        results[condition.name] = calculate(vessel, loading) if afloat.gm_m else afloat.vessel
    if output:
        _write(output, pages.conditions_page(vessel, results))
    if as_json:
        for name, result in results.items():
            print_json(_fields(vessel, Loading(name, None, contents), result))
    else:
        _print_conditions(vessel, results)
    return any(
        each.check.failed if isinstance(each, Calculation) else not freeboard(each).passed for each in results.values()
    )


def _fields(vessel: Vessel, loading: Loading, result: Calculation | Vessel) -> dict[str, Any]:
    named = {"condition": loading.condition, "name": loading.condition}
    if isinstance(result, Vessel):
        figures = {"displacement_t": round(result.displacement_t, 5), "draught_m": round(result.hull.draught_m, 5)}
        return named | figures | {"gm_m": None, "passed": freeboard(result).passed and None}
    action = best_action(vessel, loading)
    margins = {
        "room_t": {name: _rounded_down(room, 3) for name, room in room_t(vessel, loading).items()},
        "ice_room_kg_m2": _rounded_down(ice_room_kg_m2(vessel, loading), 1),
        "best_action": action and action.text,
        "contents_t": {row.name: round(row.mass_t, 5) for row in items(vessel, loading) if row.bottom_m is not None},
    }
    as_check = result.check.to_json() | {"expected_gm_m": result.vessel.expected_gm_m, "what_if": None}
    return named | as_check | result.to_json() | margins


def _rounded_down(value: float, digits: int) -> float:
    return float(math.floor(value * 10**digits + 1e-6) / 10**digits)


def _write(path: Path, page: str) -> None:
    try:
        path.write_text(page, encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Give another name") from None


def _print_loading(vessel: Vessel, loading: Loading, result: Calculation) -> None:
    console, rooms = plain_console(), room_t(vessel, loading)
    console.print(", ".join(filter(None, (vessel.name, loading.condition))), style="bold")
    table = _table([*pages.item_headings(), tr("Room, t")])
    for row in items(vessel, loading):
        if row.mass_t or row.free_surface_tm or row.kind == "space":
            room = f"{_rounded_down(rooms[row.name], 1):.1f}" if row.kind == "space" else ""
            table.add_row(*map(Text, pages.item_cells(row)), room)
    if table.rows:
        console.print(table, end="\n\n")
    console.print()
    for label, value in pages.particulars(Figures.of(result)):
        console.print(f"{label}: {value}")
    console.print(criteria_wording.requirement_line(result.check), end="\n\n")
    print_check(console, result.check)
    if not result.check.failed:
        ice = math.floor(ice_room_kg_m2(vessel, loading))
        console.print(tr("She can carry {ice:d} kg/m² more ice, about {thickness:d} cm.", ice=ice, thickness=ice // 10))
    if action := best_action(vessel, loading):
        text = tr("What would help most: {action} GM {gain:+.2f} m.", action=action.text, gain=action.gm_gain_m)
        console.print(text)
    console.print()
    print_outcome(console, result)


def _print_conditions(vessel: Vessel, results: dict[str, Calculation | Vessel]) -> None:
    table = _table(pages.condition_headings())
    for name, result in results.items():
        *cells, word = pages.condition_cells(name, result)
        table.add_row(*map(Text, cells), Text(word, STYLES[pages.passed(result)]))
    console = plain_console()
    console.print(vessel.name, style="bold")
    console.print(table)


def _table(headings: list[str]) -> Table:
    table = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0), header_style="bold")
    for index, heading in enumerate(headings):
        table.add_column(heading.replace(", ", "\n"), justify="right" if index else "left", overflow="fold")
    return table
