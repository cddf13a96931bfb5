"""46 CFR 171.050: the US Coast Guard's GM against passengers moving to one side."""

import math

from onboard.criteria.case import Case
from onboard.criteria.results import Findings
from onboard.language import english

RULE = "uscg-passenger"
LIMIT_DEG = 14.0
PERSON_KG = 185 * 0.45359237  # 46 CFR 170.090


def judge(case: Case) -> Findings:
    """GM ≥ (w/Δ)·(2/3)·b/tan θ, where b reaches the centre of one side's deck and θ is 14° or the deck edge."""
    vessel, name = case.vessel, english("GM against passenger heel")
    if vessel.passengers.count is None:
        return Findings([case.gm_at_least(RULE, name, None, case.lacking("passengers.count"))])
    heel_deg = min(LIMIT_DEG, case.shape.deck_edge_deg)
    person_kg = vessel.passengers.person_kg if "person_kg" in vessel.passengers.model_fields_set else PERSON_KG
    notes = []
    if person_kg < math.floor(PERSON_KG):
        notes.append(english("passengers.person_kg is under the 185 lb (84 kg) that 46 CFR 170.090 sets."))
    weight_share = vessel.passengers.count * person_kg / 1000 / vessel.displacement_t
    arm_m = (vessel.passengers.deck_width_m or vessel.hull.beam_m) / 4
    required_m = weight_share * 2 / 3 * arm_m / math.tan(math.radians(max(heel_deg, 0.01)))
    criteria = [case.gm_at_least(RULE, name, required_m)]
    if case.curve is None:
        notes.append(english("uscg-passenger takes her GZ to be at least GM·sin φ to {heel:.0f}°.", heel=heel_deg))
        return Findings(criteria, notes)
    least_m = required_m * math.sin(math.radians(heel_deg))
    name = english("GZ at the limit of heel")
    lever = case.curve_at_least(RULE, name, lambda gz: gz.at(heel_deg), least_m, "m", heel_deg)
    return Findings([*criteria, lever], notes)
