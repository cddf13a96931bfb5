"""From the standing alarms and the doubts to one word and one sentence: the weakest of them decides."""

from collections.abc import Sequence
from dataclasses import replace

from onboard.criteria.required import Requirement
from onboard.estimator.gm import roll_coefficient
from onboard.interval import Interval
from onboard.language import english, first_sentence
from onboard.vessel.model import Vessel
from onboard.watch import grounds
from onboard.watch.alarms import all_acknowledged, gravest_first
from onboard.watch.assessment import Assessment
from onboard.watch.durations import spoken
from onboard.watch.gm_alarms import SOUND_THE_BILGES, gm_alarms
from onboard.watch.grounds.facts import Doubt, Facts
from onboard.watch.measurement import Blind, from_stopwatch
from onboard.watch.memory import LastGm
from onboard.watch.names import VESSEL_ALARMS, Status
from onboard.watch.view import Alarm

STOPWATCH_AT_SEA = english(
    "A timed roll is true only in still water: at sea it reads the waves, and may show too much GM."
)


def assess(facts: Facts, alarms: Sequence[Alarm], remembered_s: float = 0.0) -> Assessment:
    """`alarms` are gravest first. `remembered_s` is the age of the gravest, if nothing can judge it now."""
    vessel, required, measured, doubts = facts.vessel, facts.required, facts.measured, grounds.doubts(facts)
    status, reason = _verdict(alarms, doubts, required)
    if remembered_s:
        reason = f"{english('Last seen {time} ago, and not cleared.', time=spoken(remembered_s))} {reason}"
        if doubts:
            reason += f" {first_sentence(doubts[0].text)}"
        elif alarms[0].name != "roll-changed" and any(alarm.name == "roll-changed" for alarm in alarms):
            reason += f" {SOUND_THE_BILGES}"
    return Assessment(
        utc_s=None,
        elapsed_s=0.0,
        status=status,
        reason=reason,
        period_s=measured.period_s if measured else None,
        gm_m=measured.gm_m if measured else None,
        required_gm_m=required.gm_m,
        list_deg=None,
        roll_rms_deg=None,
        alarms=tuple(alarm.name for alarm in alarms),
        simulated=False,
        governed_by=required.governed_by,
        calibrated=vessel.roll.coefficient is not None,
        estimated_gm_m=required.estimate.gm_m if required.estimate else None,
        expected_gm_m=vessel.expected_gm_m,
        doubts=doubts,
        acknowledged=all_acknowledged(alarms),
        danger_age_s=remembered_s if status == "danger" else 0.0,
    )


def with_last_gm(assessment: Assessment, blind: Blind, last: LastGm, age_s: float) -> Assessment:
    """With no GM now, a recent one is held with its age, or else only mentioned."""
    if blind.holds:
        return replace(assessment, period_s=last.period_s, gm_m=last.gm_m, gm_age_s=age_s)
    if assessment.status != "unknown" or last.ambiguous:
        return assessment
    was = english("GM was {gm:.2f} m, {time} ago.", gm=last.gm_m.value, time=spoken(age_s))
    return replace(assessment, reason=f"{assessment.reason} {was}")


def timed_assessment(vessel: Vessel, required: Requirement, period_s: Interval) -> Assessment:
    """The verdict on a stopwatch reading alone."""
    return assess_timed_roll(Facts(vessel, required, from_stopwatch(vessel, period_s)))


def assess_timed_roll(facts: Facts) -> Assessment:
    assert facts.measured
    alarms = gravest_first([*gm_alarms(facts.measured, facts.required, was_low=False), *grounds.limit.alarms(facts)])
    notes = (STOPWATCH_AT_SEA, *roll_coefficient(facts.vessel).notes, *facts.required.notes)
    return replace(assess(facts, alarms), notes=notes)


def _verdict(alarms: Sequence[Alarm], doubts: Sequence[Doubt], required: Requirement) -> tuple[Status, str]:
    if of_the_ship := [alarm for alarm in alarms if alarm.name in VESSEL_ALARMS]:
        gravest = of_the_ship[0]
        # Loll forbids the usual cure for a list, so its warning is never hidden behind another.
        lying = next((alarm for alarm in of_the_ship[1:] if alarm.name == "list"), None)
        return gravest.severity, f"{first_sentence(gravest.text)} {lying.text}" if lying else gravest.text
    if doubts:
        return doubts[0].status, doubts[0].text
    if alarms:  # a fault outside the watch, such as the logbook's
        return "caution", alarms[0].text
    reason = english("GM is above the {needed:.2f} m set by {rule}.", needed=required.gm_m, rule=required.governed_by)
    return Status.OK, reason
