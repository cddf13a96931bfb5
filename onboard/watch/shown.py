"""Which of an assessment's figures people are shown, and the words for its witnesses and its hauling limit."""

import math

from onboard.interval import Interval
from onboard.language import Message, english, joined, verbatim
from onboard.watch.assessment import Assessment
from onboard.watch.names import VESSEL_ALARMS, AlarmName, Witness

_BARELY_ENOUGH_SHARE = 1.15  # of the required GM; up to here an alarm for low GM explains its own figure
_WITNESS_WORDS = {
    Witness.ROLL: english("her roll"),
    Witness.TURNS: english("her turns"),
    Witness.LOADING: english("her loading"),
}


def believed_gm(assessment: Assessment) -> Interval | None:
    """Return the GM that may be shown. One that looks enough is hidden while the watch holds evidence against it."""
    gm_m, alarms = assessment.gm_m, assessment.alarms
    if gm_m is None or gm_m.value < assessment.required_gm_m:
        return gm_m
    water = AlarmName.ROLL_CHANGED in (*alarms, *assessment.suspected) and not assessment.gm_trusted
    uncleared = AlarmName.GM_LOW in alarms and gm_m.value > _BARELY_ENOUGH_SHARE * assessment.required_gm_m
    return None if water or uncleared else gm_m


def witness_words(assessment: Assessment) -> Message | None:
    """Return which witnesses give a GM now, each with its figure unless the watch disbelieves that."""
    doubted = believed_gm(assessment) is None and assessment.gm_m is not None
    water = AlarmName.ROLL_CHANGED in (*assessment.alarms, *assessment.suspected)
    parts = []
    for each in assessment.witnesses:
        suspect = each.name != Witness.LOADING and (doubted or (water and each.name == Witness.ROLL))
        figure = "?" if suspect and each.gm_m.value >= assessment.required_gm_m else f"{each.gm_m.value:.2f} m"
        parts.append(english("{witness} {figure}", witness=_WITNESS_WORDS[each.name], figure=verbatim(figure)))
    return english("GM by {witnesses}", witnesses=joined(parts, " · ")) if parts else None


def heel_words(assessment: Assessment) -> Message:
    """Return the heel against the hauling limit, for when the gear is out."""
    if assessment.heel_deg is None or assessment.hauling_limit_deg is None:
        return english("Her heel is not known.")
    return english(
        "Heel {angle:.0f}°, limit {limit:.0f}°",
        angle=abs(assessment.heel_deg),
        limit=math.floor(assessment.hauling_limit_deg + 0.05),
    )


def lift_words(assessment: Assessment) -> Message:
    if not VESSEL_ALARMS.isdisjoint(assessment.alarms) or assessment.safe_lift_t == 0:
        return english("Lift nothing now.")
    if assessment.safe_lift_t is None:
        return english("Her safe lift is not known.")
    return english("She can lift {mass:.1f} t now.", mass=math.floor(10 * assessment.safe_lift_t) / 10)
