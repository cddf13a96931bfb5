"""`rollwatch advise`: speed loss and advice for a sea."""

from dataclasses import replace

import click

from onboard.advisor.advice import advise
from onboard.advisor.polar import polar
from onboard.advisor.results import Advice, Goal, Polar
from onboard.advisor.seaway import Seaway
from onboard.advisor.wording import sea_words
from onboard.cli.common import Number, condition_option, draught_option, json_option, print_json, read_vessel
from onboard.cli.printing import plain_console
from onboard.criteria.required import Requirement, required_gm
from onboard.errors import InputError
from onboard.estimator.gm import period_from_gm
from onboard.language import Message, english, joined, tr, translated
from onboard.seakeeping.sea import Sea, Waves, sea_from_beaufort, sea_from_waves
from onboard.ui.draw.palette import DAY, Area
from onboard.ui.draw.polar import course_table, polar_diagram, polar_legend
from onboard.ui.words import printable
from onboard.vessel.loading import at_loading

DEGREES = Number(0, 360)


@click.command()
@click.argument("vessel_file", metavar="VESSEL")
@click.option("--gm", "gm_m", type=Number(0.001, 50), metavar="M", help="Her GM now. Default: the condition's.")
@click.option("--course", "course_deg", type=DEGREES, required=True, metavar="DEG", help="The course to make good.")
@click.option("--wave-from", type=DEGREES, required=True, metavar="DEG", help="Where the waves come from.")
@click.option("--wave-height", type=Number(), metavar="M", help="Their significant height.")
@click.option("--wave-period", type=Number(), metavar="S", help="Their peak period.")
@click.option("--beaufort", type=Number(), metavar="N", help="Or the open-water sea of this force.")
@click.option("--wind", type=Number(), metavar="KN", help="True wind. Default: what raises these waves.")
@click.option("--wind-from", type=DEGREES, metavar="DEG", help="Default: with the waves.")
@click.option("--swell", type=Number(), nargs=3, metavar="M S DEG", help="A swell too: height, period and from where.")
@click.option("--goal", type=click.Choice(["time", "fuel"]), default="time", help="What to save. Default: time.")
@condition_option
@draught_option
@json_option
def command(
    vessel_file: str,
    gm_m: float | None,
    course_deg: float,
    wave_from: float,
    wave_height: float | None,
    wave_period: float | None,
    beaufort: float | None,
    wind: float | None,
    wind_from: float | None,
    swell: tuple[float, float, float] | None,
    goal: Goal,
    condition: str | None,
    draught: float | None,
    as_json: bool,
) -> None:
    """Give her speed and hazards on every course in a sea, and the best course and speed.

    \b
    Examples:
      rollwatch advise coastal-ferry --gm 0.76 --course 90 --wave-from 160 --wave-height 2 --wave-period 6
      rollwatch advise s175 --gm 1.0 --course 270 --wave-from 280 --beaufort 8 --goal fuel
    """
    sea = _sea(wave_from, wave_height, wave_period, beaufort)
    sea = replace(
        sea,
        wind_kn=sea.wind_kn if wind is None else wind,
        wind_from_deg=wave_from if wind_from is None else wind_from,
        swell=Waves(*swell) if swell else None,
    )
    vessel = at_loading(read_vessel(vessel_file), condition, draught)
    if (gm_m := gm_m or vessel.expected_gm_m) is None:
        raise click.UsageError("give --gm, or a --condition that has an expected GM")
    try:
        seaway = Seaway(vessel, sea, period_from_gm(vessel, gm_m), gm_m)
    except InputError as error:
        raise InputError(joined([vessel_file, str(error)], ": ")) from error
    diagram, advice = polar(seaway), advise(seaway, course_deg, goal)
    if shortfall := _shortfall(required_gm(vessel), gm_m):
        advice = replace(advice, reason=joined([advice.reason, shortfall]))
    if as_json:
        courses = [course.to_json() for course in diagram.courses]
        period_s = round(diagram.roll_period_s, 2)
        notes = diagram.range_notes + diagram.notes
        print_json({"courses": courses, "advice": advice.to_json(), "roll_period_s": period_s, "notes": notes})
    else:
        _show(vessel.name, sea, course_deg, diagram, advice)


def _sea(from_deg: float, height_m: float | None, period_s: float | None, force: float | None) -> Sea:
    if force is not None and height_m is None and period_s is None:
        return sea_from_beaufort(force, from_deg)
    if force is None and height_m is not None and period_s is not None:
        return sea_from_waves(height_m, period_s, from_deg)
    raise click.UsageError("give the sea either as --wave-height with --wave-period, or as --beaufort")


def _shortfall(required: Requirement, gm_m: float) -> Message | None:
    if not required.attainable:
        return english("But no GM meets {rule} at this draught, and no course cures that.", rule=required.governed_by)
    if gm_m < required.gm_m:
        return english("But GM is below the {gm:.2f} m that she needs, and no course cures that.", gm=required.gm_m)
    failing = required.fails_above(gm_m)
    if not failing and gm_m < required.ok_gm_m:
        return english("But by what her file leaves out she may need a GM of {gm:.2f} m.", gm=required.ok_gm_m)
    return english("But at this GM she fails {rule}, and no course cures that.", rule=failing) if failing else None


def _show(name: str, sea: Sea, wanted_deg: float, diagram: Polar, advice: Advice) -> None:
    console = plain_console()
    plain = console.no_color or console.color_system not in ("256", "truecolor")
    console.print(
        tr("{name}, roll period {period:.1f} s", name=printable(name), period=diagram.roll_period_s), style="bold"
    )
    console.print(translated(english("Sea: {sea}.", sea=sea_words(sea))), end="\n\n")
    console.print(polar_diagram(Area(min(console.width, 52), 23, DAY), diagram, sea, wanted_deg, advice, plain=plain))
    console.print(polar_legend(DAY, ship=False, plain=plain), end="\n\n")
    console.print(course_table(diagram, 15, brief=False, heading_style="bold"))
    console.print("", tr("Notes"), *map(translated, diagram.notes + diagram.range_notes), "", sep="\n", style="dim")
    console.print(translated(advice.reason), style="bold")
