"""The questions that `rollwatch init` asks. Scripts pipe answers in, so new questions go after the old ones."""

import math
import sys
import tomllib
from typing import Any, NamedTuple

import click
from pydantic import ValidationError

from onboard.cli.common import warn
from onboard.criteria.freeboard import too_deep
from onboard.criteria.required import required_gm
from onboard.errors import InputError
from onboard.files.mistakes import explain
from onboard.files.new_vessel import vessel_text
from onboard.files.quantities import CUBIC_METRES, KILOWATTS, KNOTS, METRES, TONNES, typed_quantity
from onboard.language import Message, english, tr, translated
from onboard.loading.weights import ROUGH_GM_ERROR_SHARE
from onboard.vessel.model import GUESSED_BLOCK_COEFFICIENT, Hull, Vessel
from onboard.vessel.proportions import unusual_proportions


class Question(NamedTuple):
    text: Message
    units: dict[str, float]  # that an answer may carry, the file's own first


KINDS = (english("passenger"), english("fishing"), english("cargo"))
SIZES = {
    "length_m": Question(english("Length on the waterline, in metres"), METRES),
    "beam_m": Question(english("Beam, in metres"), METRES),
    "depth_m": Question(english("Depth from keel to deck, in metres"), METRES),
    "draught_m": Question(english("Usual mean draught, in metres"), METRES),
}
OPTIONAL = {
    "displacement_t": Question(english("Loaded weight (displacement, not gross tonnage), in tonnes"), TONNES),
    "minimum_gm_m": Question(english("Least GM that her stability booklet or owner allows, in metres"), METRES),
    "service_speed_kn": Question(english("Service speed, in knots"), KNOTS),
    "power_kw": Question(english("Engine power at that speed, in kW"), KILOWATTS),
}
GREATEST_KG = Question(english("If her booklet gives a greatest KG instead: that KG at her draught, in metres"), METRES)
KM = Question(english("Her KM at that draught, from the booklet, in metres"), METRES)
FURTHER = {
    "minimum_freeboard_m": Question(english("Least freeboard that her booklet or load line allows, in metres"), METRES),
    "superstructure_length_m": Question(
        english("Length of any watertight, full-width superstructure, in metres"), METRES
    ),
    "count": Question(english("The most passengers that she carries"), {}),
}
KNOWN_GM = Question(english("Her GM, from an inclining, a roll test or the watch, in metres"), METRES)
KNOWN_DRAUGHT = Question(english("Her mean draught then, in metres (Enter for her usual one)"), METRES)
KNOWN_GM_ERROR = Question(english("How far that GM may be out, in metres (Enter for 15%)"), METRES)
HOLD_NAME = english("Name of a hold (Enter when there are no more)")
HOLD_WEIGHT = Question(english("How many tonnes it takes when full"), TONNES)
TANK_NAME = english("Name of a tank (Enter when there are no more)")
LIQUID = english("What it holds (fuel, water or ballast)")
DENSITIES_T_M3: dict[Any, float] = {english("fuel"): 0.85, english("water"): 1.0, english("ballast"): 1.025}
TANK_VOLUME = Question(
    english("How many litres it takes when full"), {"l": 1.0} | {unit: 1000 * m3 for unit, m3 in CUBIC_METRES.items()}
)
TANK_LENGTH = Question(english("Its length fore and aft, in metres"), METRES)
TANK_WIDTH = Question(english("Its width from side to side, in metres"), METRES)
MIDDLE_HEIGHT = Question(english("The height of its middle above the keel, roughly, in metres"), METRES)
FILLING = Question(english("How full it was when she had that GM, in percent"), {})


def interview(asks_loading: bool = True) -> str:
    """Ask the questions, and return the text of the vessel file."""
    name = kind = ""
    while not 0 < len(name) <= 200:
        name = _answer(english("Her name"), needed=True)
    while not kind:
        kind = _choice(_answer(english("Kind (passenger, fishing or cargo)"), needed=True), KINDS)
    click.echo(tr("For other units, type the unit too: 32 ft, 32' 6\", 45 LT, 20000 lb or 300 hp."))
    answers: dict[str, Any] = {key: _number(question, needed=True) for key, question in SIZES.items()}
    click.echo(tr("Press Enter for any of the rest that you do not know."))
    answers |= {key: _number(question, needed=False) for key, question in OPTIONAL.items()}
    _possible_vessel(name, kind, answers)
    answers["minimum_gm_m"] = answers["minimum_gm_m"] or _gm_by_greatest_kg()
    wanted = {"superstructure_length_m": not answers["minimum_gm_m"], "count": kind == "passenger"}
    answers |= {key: _number(question, needed=False) for key, question in FURTHER.items() if wanted.get(key, True)}
    _print_limit(vessel := _possible_vessel(name, kind, answers))
    return vessel_text(name, kind, answers, _loading_tables(vessel) if asks_loading else None)


def _loading_tables(vessel: Vessel) -> dict[str, list[dict[str, Any]]]:
    """Return spaces, tanks and one known condition, from which any loading can be worked out; or nothing."""
    hull = vessel.hull
    click.echo("\n" + tr("With one known GM, rollwatch can work out each loading. Press Enter to skip this."))
    if (gm_m := _number(KNOWN_GM, needed=False, most=hull.beam_m)) is None:
        return {}
    draught_m = _number(KNOWN_DRAUGHT, False, 0.99 * hull.depth_m, least=0.5 * hull.draught_m) or hull.draught_m
    error_m = _number(KNOWN_GM_ERROR, needed=False, most=gm_m) or round(ROUGH_GM_ERROR_SHARE * gm_m, 2)
    spaces: list[dict[str, Any]] = [{"name": tr("Deck"), "vcg_m": round(hull.depth_m + 0.5, 2)}]
    if vessel.kind == "passenger":
        spaces.append({"name": tr("Passengers"), "vcg_m": round(hull.depth_m + 1.0, 2), "each_kg": 75.0})
    tanks: list[dict[str, Any]] = []
    contents = {}
    for question, ask, found in ((HOLD_NAME, _hold, spaces), (TANK_NAME, _tank, tanks)):
        while name := _answer(question, needed=False)[:60]:
            if name.casefold() in (each["name"].casefold() for each in (*spaces, *tanks)):
                click.echo("  " + tr("{name} is given twice. Keep one.", name=name))
                continue
            found.append({"name": name} | ask(hull))
            if percent := _number(FILLING, needed=False, most=100):
                contents[name] = f"{percent:g}%"
    known = {"name": tr("As measured"), "draught_m": draught_m, "expected_gm_m": gm_m, "gm_error_m": error_m}
    return {"space": spaces, "tank": tanks, "condition": [known | {"contents": contents}]}


def _hold(hull: Hull) -> dict[str, Any]:
    capacity_t = _number(HOLD_WEIGHT, needed=True, most=hull.box_displacement_t)
    return {"capacity_t": capacity_t, "vcg_m": _number(MIDDLE_HEIGHT, needed=True, most=3 * hull.depth_m)}


def _tank(hull: Hull) -> dict[str, Any]:
    liquid = ""
    while not liquid:
        liquid = _choice(_answer(LIQUID, needed=True), tuple(DENSITIES_T_M3))
    litres = _number(TANK_VOLUME, needed=True, most=1000 * hull.box_displacement_t) or 0
    length_m = _number(TANK_LENGTH, needed=True, most=hull.length_m) or 0
    width_m = _number(TANK_WIDTH, needed=True, most=hull.beam_m) or 0
    return {
        "density_t_m3": DENSITIES_T_M3[liquid],
        "capacity_m3": litres / 1000,
        "vcg_m": _number(MIDDLE_HEIGHT, needed=True, most=3 * hull.depth_m),
        "inertia_m4": float(f"{length_m * width_m**3 / 12:.3g}"),
    }


def _choice(typed: str, choices: tuple[Message, ...]) -> str:
    """Return the choice whose English or translated word starts so, in English; or an empty text."""
    words = [(each, each) for each in choices] + [(translated(each).lower(), each) for each in choices]
    return next((f"{each}" for word, each in words if typed and word.startswith(typed.lower())), "")


def _gm_by_greatest_kg() -> float | None:
    while (kg_m := _number(GREATEST_KG, needed=False)) and (km_m := _number(KM, needed=False)):
        if km_m - kg_m >= 0.001:
            return round(km_m - kg_m, 3)
        click.echo("  " + tr("KM must be above the greatest KG."))
    return None


def _possible_vessel(name: str, kind: str, answers: dict[str, Any]) -> Vessel:
    """Asks again for what cannot be right, until all can."""
    questions = SIZES | OPTIONAL | FURTHER
    while True:
        answers["block_coefficient"] = None if answers["displacement_t"] else GUESSED_BLOCK_COEFFICIENT[kind]
        try:
            return Vessel.model_validate(tomllib.loads(vessel_text(name, kind, answers)))
        except ValidationError as error:
            mistakes = explain(error, Vessel)
        click.echo("\n".join([tr("That cannot be right:"), *(f"  {mistake}" for mistake in mistakes)]))
        for key in [key for key in questions if any(key in mistake for mistake in mistakes)] or SIZES | OPTIONAL:
            answers[key] = _number(questions[key], needed=key in SIZES)


def _print_limit(vessel: Vessel) -> None:
    for warning in filter(None, (*unusual_proportions(vessel), too_deep(vessel))):
        warn(warning)
    required = required_gm(vessel)
    text = tr("She needs a GM of {gm:.2f} m, set by {rule}.", gm=required.gm_m, rule=required.governed_by)
    click.echo(f"\n{text}")
    if estimate := required.estimate:
        click.echo(f"{translated(estimate.why)} {tr('Below that, the watch will show caution.')}")
        click.echo(translated(estimate.cure))


def _number(question: Question, needed: bool, most: float = math.inf, least: float = 0.0) -> float | None:
    while True:
        typed = _answer(question.text, needed)
        if not needed and (not typed or (typed == "0" and question in (*FURTHER.values(), FILLING))):
            return None
        try:
            number, converted = typed_quantity(typed.removesuffix("%"), question.units)
        except InputError as error:
            click.echo(f"  {error}.")
            continue
        if converted:
            click.echo(f"  = {number:g} {next(iter(question.units))}")
        if least < number <= most:
            return number if question.units else round(number)
        between = tr("Give a number between {low:.3g} and {high:.6g}.", low=least, high=most)
        click.echo("  " + (tr("Give a number above zero.") if math.isinf(most) else between))


def _answer(question: Message, needed: bool) -> str:
    """Piped answers may stop once the needed ones are given."""
    click.echo(f"{translated(question)}: ", nl=False)
    line = sys.stdin.readline().encode(errors="replace").decode()
    if not sys.stdin.isatty():
        click.echo()
    if not line and needed:
        raise InputError(f"no answer to {question!r}, so nothing was written. Run it again and answer each question")
    return line.strip("\ufeff \t\r\n")
