"""`rollwatch check`: the criteria at a GM or KG."""

from collections.abc import Callable
from typing import Any

import click
from rich.text import Text

from drivers.text.numbers import is_number
from onboard.cli.check_text import print_check
from onboard.cli.common import Number, condition_option, draught_option, json_option, print_json, read_vessel
from onboard.cli.printing import STYLES, plain_console
from onboard.criteria import wording
from onboard.criteria.check import CheckResult, check, check_at_kg
from onboard.language import tr, translated
from onboard.loading.calculation import Calculation, calculate, what_if
from onboard.loading.changes import AddWeight, AnyChange, Ice, LiftWeight, MoveWeight, SlackTank
from onboard.loading.contents import Contents, Loading
from onboard.loading.weights import is_calculated
from onboard.units import SEA_WATER_T_M3
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Vessel
from onboard.watch.names import STATUS_WORDS, Status

PASSES = {"ok": True, "caution": None, "danger": False}
WHAT_IFS: dict[str, tuple[type[AnyChange], str, str]] = {
    "add": (AddWeight, "T HEIGHT OFFSET", "add a weight, or land it if T is negative"),
    "move": (MoveWeight, "T UP ACROSS", "move a weight that is aboard"),
    "lift": (LiftWeight, "T HEIGHT OFFSET", "lift a weight from outboard, with the boom head there"),
    "slack_tank": (SlackTank, "LENGTH BREADTH [DENSITY]", "let a tank be slack, of sea water or a density in t/m³"),
    "ice": (Ice, "KG_M2", "ice her up; the IMO allowance is 30"),
}


def what_if_options(function: Callable[..., None]) -> Callable[..., None]:
    for name, (_, metavar, text) in reversed(WHAT_IFS.items()):
        flag, count = f"--{name.replace('_', '-')}", len(metavar.split())
        option = click.option(
            flag, type=Number(), nargs=count, multiple=True, metavar=metavar, help=f"What if: {text}."
        )
        function = option(function)
    return function


class CheckCommand(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Click has no optional values, so a slack tank's density is filled in where none follows its breadth."""
        words = [part for word in args for part in (word.split("=", 1) if word.startswith("--slack-tank=") else [word])]
        for place in reversed([index + 3 for index, word in enumerate(words) if word == "--slack-tank"]):
            if place == len(words) or (place < len(words) and not is_number(words[place])):
                words.insert(place, str(SEA_WATER_T_M3))
        return super().parse_args(ctx, words)


@click.command(cls=CheckCommand)
@click.argument("vessel_file", metavar="VESSEL")
@click.option("--gm", "gm_m", type=Number(-50, 200), metavar="M", help="Her GM, corrected for free surface.")
@click.option("--kg", "kg_m", type=Number(0, 200), metavar="M", help="Or her centre of gravity above the keel.")
@click.option(
    "--period", "period_s", type=Number(0.2, 120), metavar="S", help="A timed roll, for the weather criteria."
)
@condition_option
@draught_option
@what_if_options
@json_option
def command(
    vessel_file: str,
    gm_m: float | None,
    kg_m: float | None,
    period_s: float | None,
    condition: str | None,
    draught: float | None,
    as_json: bool,
    **what_ifs: tuple[tuple[float, ...] | float, ...],
) -> None:
    """Check the stability criteria at a GM or KG. Exits 1 if a criterion fails.

    With --condition, its expected GM is the default. With a what-if, it is the ship after the change that is
    checked. Heights are in metres above the keel, and offsets in metres to starboard.

    \b
    Examples:
      rollwatch check coastal-ferry --gm 0.76
      rollwatch check fishing-boat --condition "Full catch" --lift 0.5 3.5 1.8
    """
    as_filed = read_vessel(vessel_file)
    vessel = at_loading(as_filed, condition, draught)
    result = before = _checked(vessel, gm_m, kg_m, period_s)
    changes = [
        kind.of(**dict(zip(kind.numbers(), numbers if isinstance(numbers, tuple) else [numbers], strict=False)))
        for name, (kind, _, _) in WHAT_IFS.items()
        for numbers in what_ifs[name]
    ]
    outcome = None
    if gm_m is None and kg_m is None and period_s is None and is_calculated(as_filed, Loading(condition)):
        calculation = calculate(as_filed, Loading(condition, draught, Contents(changes=tuple(changes))))
        result, outcome = calculation.check, calculation if changes else None
    elif changes:
        if kg_m is not None and before.km_estimated:
            raise click.UsageError("her file has no KM to turn --kg into GM: give --gm for a what-if")
        outcome = what_if(vessel, before.gm_m, changes)
        result = outcome.check
    if as_json:
        extra: dict[str, Any] = {"expected_gm_m": vessel.expected_gm_m, "what_if": outcome and outcome.to_json()}
        print_json(result.to_json() | extra)
    else:
        _show(vessel, before.gm_m, result, outcome)
    if result.failed:
        raise SystemExit(1)


def _checked(vessel: Vessel, gm_m: float | None, kg_m: float | None, period_s: float | None) -> CheckResult:
    if gm_m is not None and kg_m is not None:
        raise click.UsageError("give either --gm or --kg, not both")
    if kg_m is not None:
        return check_at_kg(vessel, kg_m, period_s)
    gm_m = vessel.expected_gm_m if gm_m is None else gm_m
    if gm_m is None:
        raise click.UsageError("give --gm or --kg, or a --condition that has an expected GM")
    result = check(vessel, gm_m, period_s)
    if gm_m > 5 * result.km_m:
        raise click.UsageError(f"a GM of {gm_m:g} m is more than her KM of {result.km_m:.2f} m: give it in metres")
    return result


def _show(vessel: Vessel, gm_before_m: float, result: CheckResult, outcome: Calculation | None) -> None:
    console = plain_console()
    loaded = outcome.vessel if outcome else vessel
    loading = tr("{draught:.2f} m draught, {weight:.1f} t", draught=loaded.hull.draught_m, weight=loaded.displacement_t)
    console.print(f"{vessel.name}, {loading}", style="bold")
    console.print(wording.requirement_line(result))
    if vessel.expected_gm_m not in (None, gm_before_m):
        gap = wording.gm_gap(gm_before_m, vessel.expected_gm_m or 0)
        console.print(tr("A GM of {gm:.2f} m is {gap}.", gm=gm_before_m, gap=gap))
    console.print(wording.particulars_line(result), end="\n\n")
    print_check(console, result)
    console.print()
    if outcome is None:
        console.print(
            Text.assemble((wording.verdict_word(result), STYLES[result.passed]), "  ", wording.verdict(result))
        )
    else:
        word = translated(STATUS_WORDS[Status(outcome.status)])
        console.print(Text.assemble((word, STYLES[PASSES[outcome.status]]), "  ", translated(outcome.reason)))
