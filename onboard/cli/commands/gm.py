"""`rollwatch gm`"""

import click

from onboard.cli.assessment_text import in_full
from onboard.cli.common import Number, condition_option, draught_option, json_option, print_json, read_vessel
from onboard.criteria.freeboard import least_freeboard_m
from onboard.estimator.calibration import timed_period
from onboard.estimator.gm import gm_by_method
from onboard.language import tr
from onboard.watch.settings import LoadedVessel, Settings
from onboard.watch.verdict.model import timed_assessment


@click.command()
@click.argument("vessel")
@click.option(
    "--period", required=True, type=Number(0.5, 200), metavar="S", help="One full roll: port, starboard, port."
)
@click.option("--cycles", type=click.IntRange(1, 1000), default=10, show_default=True, help="The rolls timed.")
@condition_option
@draught_option
@json_option
def command(
    vessel: str, period: float, cycles: int, condition: str | None, draught: float | None, as_json: bool
) -> None:
    """Work out GM from a roll timed in still water.

    \b
    Example:
      rollwatch gm coastal-ferry --period 5.7
    """
    loaded = LoadedVessel.of(read_vessel(vessel), Settings(condition, draught))
    ship, timed = loaded.vessel, timed_assessment(loaded, timed_period(period, cycles))
    methods = gm_by_method(ship, period)
    if as_json:
        by_method = {name: gm_m and round(gm_m, 4) for name, gm_m in methods.items()}
        print_json(timed.to_json() | {"methods": by_method, "freeboard_m": round(ship.hull.freeboard_m, 4)})
        return
    click.echo(in_full(ship.name, timed))
    by_formula = ", ".join(f"{name} {gm_m:.2f} m" for name, gm_m in methods.items() if gm_m)
    click.echo("  " + tr("By formula: {figures}", figures=by_formula))
    freeboard = tr(
        "Freeboard {freeboard:.2f} m, needs {least:.2f} m. It rests on the {draught:.2f} m draught that you gave.",
        freeboard=ship.hull.freeboard_m,
        least=least_freeboard_m(ship),
        draught=ship.hull.draught_m,
    )
    click.echo(f"  {freeboard}")
