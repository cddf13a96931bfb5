"""One module a rule set: a vessel at one GM in, its findings out, by `judge(case)`. Start at `imo_general.py`."""

from collections.abc import Callable

from onboard.criteria.case import Case
from onboard.criteria.results import OWN_MINIMUM, Criterion, Findings
from onboard.criteria.rules import (
    gear_heel,
    imo_fishing,
    imo_general,
    imo_passenger,
    imo_weather,
    korea_fishing,
    korea_passenger,
    korea_weather,
    own_minimum,
    uscg_fishing,
    uscg_passenger,
    uscg_wind,
)
from onboard.vessel.model import Gear, RuleSet, Vessel

RULE_SETS: dict[RuleSet, Callable[[Case], Findings]] = {
    "imo-general": imo_general.judge,
    "imo-weather": imo_weather.judge,
    "imo-passenger": imo_passenger.judge,
    "imo-fishing": imo_fishing.judge,
    "korea-weather": korea_weather.judge,
    "korea-passenger": korea_passenger.judge,
    "korea-fishing": korea_fishing.judge,
    "uscg-wind": uscg_wind.judge,
    "uscg-passenger": uscg_passenger.judge,
    "uscg-fishing": uscg_fishing.judge,
    "gear-heel": gear_heel.judge,
}


def applied_rules(vessel: Vessel) -> tuple[RuleSet, ...]:
    """Return the rule sets that the file names, or else the IMO ones for the vessel's kind and size."""
    if vessel.rules.apply is not None:
        return tuple(dict.fromkeys(vessel.rules.apply))
    rules: list[RuleSet] = ["imo-fishing" if vessel.kind == "fishing" else "imo-general"]
    if vessel.hull.length_m >= imo_general.LEAST_LENGTH_M:
        rules.append("imo-weather")
    if vessel.kind == "passenger":
        rules.append("imo-passenger")
    if vessel.gear != Gear():
        rules.append("gear-heel")
    return tuple(rules)


def judge_all(case: Case) -> dict[str, Findings]:
    """Return the findings of the vessel's own minimum, and then of each rule set that applies."""
    return {OWN_MINIMUM: own_minimum.judge(case)} | {rule: RULE_SETS[rule](case) for rule in applied_rules(case.vessel)}


def all_criteria(case: Case) -> list[Criterion]:
    return [criterion for findings in judge_all(case).values() for criterion in findings.criteria]
