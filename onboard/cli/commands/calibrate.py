"""`rollwatch calibrate`"""

import math

import click

from drivers.feed import FeedOptions
from onboard.cli.common import Number, condition_option, draught_option, json_option, print_json, read_vessel, warn
from onboard.cli.options.source import source_options
from onboard.cli.roll_record import free_rolls, open_record
from onboard.errors import InputError
from onboard.estimator.calibration import (
    KNOWN_GM_ERROR,
    calibrate,
    displacement_error,
    inclining_gm,
    known_gm_error_m,
    timed_period,
)
from onboard.files.calibration import write_calibration
from onboard.files.vessel_file import vessel_path
from onboard.interval import Interval
from onboard.language import tr, translated
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Vessel
from onboard.watch.watch import Watch

HEEL_ERROR_DEG = 0.05  # a long pendulum or a digital level


@click.command()
@click.argument("vessel")
@click.argument("file", required=False)
@click.option("--gm", type=Number(0.02, 50), metavar="M", help="Her GM during the test, from the booklet.")
@click.option(
    "--gm-error", type=Number(0, 5), metavar="M", help="How far that GM may be out.  [default: 3%, at least 0.02]"
)
@click.option("--weight", type=Number(0.001, 5000), metavar="T", help="Inclining: the tonnes moved across the deck.")
@click.option("--distance", type=Number(0.1, 100), metavar="M", help="Inclining: how far they were moved.")
@click.option("--heel", type=Number(0.2, 10), metavar="DEG", help="Inclining: the change of heel.")
@click.option("--period", type=Number(0.5, 200), metavar="S", help="One full roll by stopwatch, in place of FILE.")
@click.option("--cycles", type=click.IntRange(1, 1000), default=10, show_default=True, help="The rolls timed.")
@condition_option
@draught_option
@source_options
@json_option
def command(
    vessel: str,
    file: str | None,
    gm: float | None,
    gm_error: float | None,
    weight: float | None,
    distance: float | None,
    heel: float | None,
    period: float | None,
    cycles: int,
    condition: str | None,
    draught: float | None,
    options: FeedOptions,
    as_json: bool,
) -> None:
    """Write the measured roll coefficient into a vessel file.

    It needs a known GM, and her period in the same condition: a stopwatch reading, or a FILE of a harbour roll test
    or of twenty minutes at sea.

    \b
    Example:
      rollwatch calibrate boat.toml --gm 0.76 harbour.csv
      rollwatch calibrate boat.toml --weight 1.5 --distance 4 --heel 2.1 --period 5.7
    """
    ship = at_loading(read_vessel(vessel), condition, draught)
    displacement_share = 0.0
    if gm is None and weight and distance and heel:
        displacement_share = displacement_error(ship)
        gm = inclining_gm(ship.displacement_t, weight, distance, heel)
        gm_error = gm * math.hypot(KNOWN_GM_ERROR, HEEL_ERROR_DEG / heel) if gm_error is None else gm_error
    elif gm is None or weight or distance or heel:
        raise click.UsageError("Give her GM one way: --gm, or all of --weight, --distance and --heel.")
    if file is not None and period is None:
        period_s = _recorded_period_s(ship, file, options)
    elif period is not None and file is None:
        period_s = timed_period(period, cycles)
    else:
        raise click.UsageError("Give her period one way: --period, or a FILE.")

    roll = calibrate(ship, gm, period_s, gm_error, displacement_share)
    write_calibration(vessel_path(vessel), roll)
    if displacement_share > KNOWN_GM_ERROR:
        text = tr(
            "Her displacement of {weight:.4g} t is a guess that may put GM out by {percent:.0f}%, which is counted as "
            "error. Give her true weight as hull.displacement_t, and calibrate again.",
            weight=ship.displacement_t,
            percent=100 * displacement_share,
        )
        warn(text)
    if as_json:
        print_json(roll.model_dump(exclude_none=True) | {"gm_m": round(gm, 4), "period_s": period_s.to_json()})
        return
    error_m = math.hypot(known_gm_error_m(gm) if gm_error is None else gm_error, gm * displacement_share)
    taken = tr(
        "GM {gm:.3f} ± {error:.3f} m and a period of {period:.2f} s, at a draught of {draught:g} m.",
        gm=gm,
        error=error_m,
        period=period_s.value,
        draught=ship.hull.draught_m,
    )
    click.echo(taken)
    if gm_error is None:
        click.echo(tr("If that GM is less sure, calibrate again with --gm-error."))
    if period is not None:
        click.echo(tr("The period is taken as the mean of {count:d} rolls. If it is not, give --cycles.", count=cycles))
    value, error = roll.coefficient, roll.coefficient_error
    click.echo(tr("Wrote the coefficient {value:.3f} ± {error:.3f} to {name}.", value=value, error=error, name=vessel))


def _recorded_period_s(ship: Vessel, file: str, options: FeedOptions) -> Interval:
    if test := free_rolls(file, options):
        for note in test.notes:
            warn(translated(note))
        return test.period_s
    watch = Watch(ship)
    with open_record(file, options) as feed:
        for reading in feed:
            watch.feed(reading)
    last = watch.finish()
    if last.period_s is None:
        raise InputError(f"{file} gives no period to calibrate by. {last.reason}")
    warn(tr("{name} holds no free roll, so the period was found as at sea. A harbour test is surer.", name=file))
    if last.simulated:
        warn(tr("{name} is simulated: this calibration is for practice only.", name=file))
    return last.period_s
