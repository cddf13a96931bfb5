"""Cautious stand-ins for what the file leaves out, so that a lack of data does not drop a criterion.

They are our own. They decide only between OK and caution: a guess never gives danger, nor a pass in `check`.
"""

import math

from onboard.criteria.results import Criterion
from onboard.criteria.rules import applied_rules, korea_fishing
from onboard.units import GRAVITY_M_S2, KNOT_M_S
from onboard.vessel.model import GUESSED_DISPLACEMENT_ERROR, RuleSet, Vessel, Windage

FLOODING_DEG = 40.0  # as far as the general criteria look
UPPERWORKS_BEAM_SHARE = 0.25  # the mean height of the houses and gear above the deck
PASSENGER_DECK_SHARE = 0.5  # of length × beam, with one person to the square metre
FROUDE_NUMBER = 0.3
FASTEST_KN = 22.0
# These judge the against capsizing. The others look only at a small heel from one cause.
WHOLE_RULES: set[RuleSet] = {"imo-general", "imo-fishing", "uscg-fishing", "korea-weather", "korea-fishing"}


def with_guesses(vessel: Vessel, criteria: list[Criterion]) -> tuple[Vessel, list[str]]:
    """Return the vessel with a guess for each key that these criteria lack, and the keys that were guessed."""
    hull, lacking = vessel.hull, {need.key for criterion in criteria for need in criterion.needs}
    guesses: dict[str, object] = {}
    if not _rules_are_whole(vessel):
        guesses["rules.apply"] = (*applied_rules(vessel), "imo-general")
    windage = guessed_windage(vessel)
    for key in ("lateral_area_m2", "lever_m"):
        if f"windage.{key}" in lacking:
            guesses[f"windage.{key}"] = getattr(windage, key)
    if "passengers.count" in lacking:
        deck_m2 = vessel.passengers.deck_area_m2 or PASSENGER_DECK_SHARE * hull.length_m * hull.beam_m
        guesses["passengers.count"] = round(deck_m2)
        vessel = _with(vessel, "passengers.deck_area_m2", deck_m2)
    if "propulsion.service_speed_kn" in lacking:
        speed_kn = FROUDE_NUMBER * math.sqrt(GRAVITY_M_S2 * hull.length_m) / KNOT_M_S
        guesses["propulsion.service_speed_kn"] = min(speed_kn, FASTEST_KN)
    if "hull.material" in lacking:
        guesses["hull.material"] = "wood"
    if vessel.loading.displacement_guessed and not vessel.form.gives_km:
        guesses["hull.displacement_t"] = vessel.displacement_t * (1 - GUESSED_DISPLACEMENT_ERROR)
    if vessel.rules.flooding_angle_deg is None:
        guesses["rules.flooding_angle_deg"] = FLOODING_DEG
    for key, value in guesses.items():
        vessel = _with(vessel, key, value)
    return vessel, list(guesses)


def guessed_windage(vessel: Vessel, upperworks_beam_share: float = UPPERWORKS_BEAM_SHARE) -> Windage:
    """Return the windage of the hull's side and the houses, with its centre at 0.6 of its mean height."""
    hull, given = vessel.hull, vessel.windage
    houses_m2 = hull.superstructure_area_m2 or upperworks_beam_share * hull.beam_m * hull.length_m
    area_m2 = given.lateral_area_m2 or hull.length_m * hull.freeboard_m + houses_m2
    lever_m = given.lever_m or hull.draught_m / 2 + 0.6 * area_m2 / hull.length_m
    return given.model_copy(update={"lateral_area_m2": area_m2, "lever_m": lever_m})


def _rules_are_whole(vessel: Vessel) -> bool:
    whole = WHOLE_RULES.intersection(applied_rules(vessel))
    return bool(whole - {"korea-fishing"} if vessel.hull.length_m >= korea_fishing.GREATEST_LENGTH_M else whole)


def _with(vessel: Vessel, dotted_key: str, value: object) -> Vessel:
    table, key = dotted_key.split(".")
    return vessel.model_copy(update={table: getattr(vessel, table).model_copy(update={key: value})})
