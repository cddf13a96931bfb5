"""Defaults that could overstate stability. Each that matters becomes an unchecked line, which prevents a pass."""

from dataclasses import replace

from onboard.criteria.case import KM_KEYS, Case
from onboard.criteria.results import Criterion, Need
from onboard.criteria.rules import all_criteria, applied_rules
from onboard.language import Message, english
from onboard.vessel.agreement import excess_depth_m
from onboard.vessel.model import GUESSED_DISPLACEMENT_ERROR, Vessel

RULE = "assumed"
FLOODING = english("Flooding angle")
_LEAST_FLOODING_DEG, _GREATEST_FLOODING_DEG = 2, 90


def open_assumptions(case: Case) -> list[Criterion]:
    return [*filter(None, (_flooding(case), _deck_edge(case), _displacement(case)))]


def assumption_notes(case: Case) -> list[Message]:
    vessel, rules, notes = case.vessel, applied_rules(case.vessel), []
    if case.gm_error_m:
        notes.append(english("KM, and so GM, is only estimated from her dimensions: add {keys}.", keys=KM_KEYS))
    elif case.shape.km_error_m:
        notes.append(english("KM, and so KG, is only estimated from her dimensions: add {keys}.", keys=KM_KEYS))
    for rule in rules:
        if rule.endswith("-passenger") and vessel.kind != "passenger":
            notes.append(english("{name}: she is outside the rule, which is for passenger vessels.", name=rule))
        if rule.endswith("-fishing") and vessel.kind != "fishing":
            notes.append(english("{name}: she is outside the rule, which is for fishing vessels.", name=rule))
    if vessel.rules.beam_trawler and not {"imo-general", "imo-fishing", "uscg-fishing"}.intersection(rules):
        notes.append(english("rules.beam_trawler is not used: add imo-fishing to rules.apply."))
    if case.kg_m < 0:
        notes.append(english("This GM puts her centre of gravity below the keel. Check it, and her roll coefficient."))
    return notes


def _flooding(case: Case) -> Criterion | None:
    """Return the least flooding angle, in whole degrees, at which nothing fails; None if no angle matters."""
    if case.vessel.rules.flooding_angle_deg is not None:
        return None

    def fails(angle_deg: int) -> bool:
        rules = case.vessel.rules.model_copy(update={"flooding_angle_deg": float(angle_deg)})
        return _fails(case, case.vessel.model_copy(update={"rules": rules}))

    bad_deg, good_deg = _LEAST_FLOODING_DEG, _GREATEST_FLOODING_DEG
    if not fails(bad_deg) or fails(good_deg):
        return None
    while good_deg - bad_deg > 1:
        middle_deg = (bad_deg + good_deg) // 2
        bad_deg, good_deg = (middle_deg, good_deg) if fails(middle_deg) else (bad_deg, middle_deg)
    note = english("she passes only if no water gets in before {heel:.0f}° of heel", heel=good_deg)
    return Criterion(
        RULE, FLOODING, None, float(good_deg), "deg", None, needs=case.lacking("rules.flooding_angle_deg"), note=note
    )


def _deck_edge(case: Case) -> Criterion | None:
    if case.vessel.form.cross_curves is not None or not (excess_m := excess_depth_m(case.vessel)):
        return None
    depth_m, note = case.vessel.hull.depth_m, english("a bulwark may be counted as watertight hull")
    needs = (Need("hull.depth_m", english("a hull that ends at her deck, or her true hull.depth_m")),)
    return Criterion(RULE, english("Deck edge as drawn"), depth_m + excess_m, depth_m, "m", None, True, needs, note)


def _displacement(case: Case) -> Criterion | None:
    """Return an unchecked line if the vessel would fail at the light end of a guessed displacement."""
    vessel = case.vessel
    if not vessel.loading.displacement_guessed or vessel.form.gives_km or _fails(case, vessel):
        return None
    hull = vessel.hull.model_copy(update={"displacement_t": vessel.displacement_t * (1 - GUESSED_DISPLACEMENT_ERROR)})
    if not _fails(case, vessel.model_copy(update={"hull": hull})):
        return None
    note = english("her weight is a guess, and she would fail if she is lighter")
    return Criterion(
        RULE, english("Displacement"), None, None, "t", None, needs=(Need.of("hull.displacement_t"),), note=note
    )


def _fails(case: Case, vessel: Vessel) -> bool:
    return any(criterion.passed is False for criterion in all_criteria(replace(case, vessel=vessel)))
