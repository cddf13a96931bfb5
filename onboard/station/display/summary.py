"""What the screen and the phone both say at a first look. It is decided once, so that the pages agree."""

import time
from typing import Literal, NamedTuple

from onboard.advisor.results import Advice
from onboard.advisor.wording import bearing
from onboard.language import Message, english, joined
from onboard.station.display.snapshot import Snapshot
from onboard.station.passage_folder import PlanView
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment
from onboard.watch.names import STATUS_WORDS, VESSEL_ALARMS, AlarmName, Ground, Status, spoken
from onboard.watch.shown import believed_gm

OLD_SEA_S = 6 * 3600.0
STALE_LOADING_S = 12 * 3600.0  # two or three hauls
# A change of course or speed is the cure for these, so the adviser may speak beside them.
_CURED_BY_STEERING = {AlarmName.SEA, AlarmName.HEAVY_ROLL, AlarmName.PARAMETRIC_ROLL, AlarmName.SYNCHRONOUS_ROLL}

GroundState = Literal["sound", "doubted", "unchecked"]


class Verdict(NamedTuple):
    word: Message
    colour: Status


class AdviceSummary(NamedTuple):
    sentence: Message
    colour: Status
    warning: Message | None = None


def verdict(snapshot: Snapshot) -> Verdict:
    """Return the one large word, and the status whose colour it takes."""
    status = snapshot.assessment.status
    if snapshot.state == "stopped":
        return Verdict(english("STOPPED"), Status.DANGER)
    if snapshot.settings.gear_out and status == Status.UNKNOWN and snapshot.instruments.roll_deg is not None:
        return Verdict(english("GEAR OUT"), status)
    return Verdict(STATUS_WORDS[status], status)


def gm_is_old(snapshot: Snapshot) -> bool:
    """Return whether the GM is an earlier one, held or carried forward."""
    return snapshot.assessment.gm_age_s > 0 or snapshot.settings.gear_out


def last_timed_roll(snapshot: Snapshot) -> Assessment | None:
    """Return the stopwatch's result if there is no sensor. Whatever shows it must say when it was timed."""
    return snapshot.timed_roll if snapshot.state == "no-source" else None


def ground_states(snapshot: Snapshot) -> dict[Ground, GroundState]:
    """Return the state of each ground for OK. One that nothing has checked is not sound."""
    now, unchecked = snapshot.assessment, set[Ground]()
    if snapshot.state in ("no-source", "stopped") or (snapshot.instruments.roll_deg is None and not now.gm_m):
        unchecked |= {Ground.SIGNAL, Ground.MEASUREMENT}
    if believed_gm(now) is None or gm_is_old(snapshot) or any(each.status == "unknown" for each in now.doubts):
        unchecked.add(Ground.MEASUREMENT)
    if snapshot.state == "stopped":
        unchecked |= set(Ground)
    doubted = {doubt.about for doubt in now.doubts} | {Ground.LOADING for name in now.alarms if name == "loading"}
    return {each: "doubted" if each in doubted else "unchecked" if each in unchecked else "sound" for each in Ground}


def loading_age_s(snapshot: Snapshot) -> float | None:
    """Return the time since the master entered or confirmed the loading, in whole minutes."""
    entered_s = snapshot.settings.entered_utc_s
    return None if entered_s is None else 60 * (abs(snapshot.utc_s - entered_s) // 60)


def loading_words(snapshot: Snapshot) -> Message:
    """Return the loading's name with its age."""
    age_s = loading_age_s(snapshot)
    age = (
        None
        if age_s is None
        else english("Loaded {time} ago", time=spoken(max(age_s, 90)))
        if age_s
        else english("Loaded just now")
    )
    return joined([age, snapshot.settings.loading or english("as in her file")], " · ")


def loading_is_stale(vessel: Vessel, snapshot: Snapshot) -> bool:
    """Return whether a fishing vessel should be asked for its loading, which changes with every haul."""
    age_s = loading_age_s(snapshot)
    if age_s is None:
        age_s = snapshot.assessment.elapsed_s
    return vessel.kind == "fishing" and age_s >= STALE_LOADING_S


def no_course_cures(snapshot: Snapshot) -> bool:
    """Return whether the vessel has a trouble that the adviser cannot see, so that no course may be shown as safe."""
    timed = last_timed_roll(snapshot)
    standing = VESSEL_ALARMS.intersection(snapshot.assessment.alarms) - _CURED_BY_STEERING
    return bool(standing) or (timed is not None and timed.status == Status.DANGER)


def advice(snapshot: Snapshot) -> AdviceSummary:
    """Return the adviser's sentence. It never reassures while an alarm about the vessel stands."""
    view, timed = snapshot.advice, last_timed_roll(snapshot)
    if snapshot.state == "stopped":
        return AdviceSummary(english("There is no advice while the watch is stopped."), Status.UNKNOWN)
    if no_course_cures(snapshot):
        first = english("No course cures this. Deal with the alarm first.")
        if timed:
            first = english("The timed roll gave {verdict}: no course cures that.", verdict=STATUS_WORDS[timed.status])
        colour = (timed or snapshot.assessment).status
        if not (view and view.advice and view.present_hazards and not view.advice.hold_on):
            return AdviceSummary(first, colour)
        easiest = english("Meanwhile she rides easiest on {course}.", course=_course_and_speed(view.advice))
        return AdviceSummary(first, colour, easiest)
    if view is None or view.advice is None:
        return AdviceSummary((view.lacking if view else None) or english("Enter the sea for advice."), Status.UNKNOWN)
    if view.advice.hold_on and _CURED_BY_STEERING.intersection(snapshot.assessment.alarms):
        text = english("She is not safe as she goes now. Alter course or speed until the alarm clears.")
        if view.present_hazards:
            text = english("She is not safe as she goes now. Steer {course}.", course=_course_and_speed(view.advice))
        return AdviceSummary(text, snapshot.assessment.status)
    warning = view.disagreement or _advice_caveat(snapshot, view.period_measured)
    if snapshot.assessment.status == Status.DANGER:
        return AdviceSummary(view.advice.reason, Status.DANGER, warning)
    if not view.advice.hold_on:
        return AdviceSummary(view.advice.reason, Status.CAUTION, warning)
    sure = not warning and (timed or snapshot.assessment).status == Status.OK
    return AdviceSummary(view.advice.reason, Status.OK if sure else Status.UNKNOWN, warning)


def passage(snapshot: Snapshot) -> PlanView:
    """Return the passage plan, or why none is shown. A plan would reassure beside a trouble that it cannot see."""
    view = snapshot.plan
    if view is None:
        return PlanView("", lacking=english("There is no plan while the watch is stopped."))
    if view.plan and no_course_cures(snapshot):
        return PlanView(view.folder, lacking=english("Deal with the alarm before you plan a passage."))
    if view.plan and snapshot.assessment.gm_m and not believed_gm(snapshot.assessment):
        return PlanView(view.folder, lacking=english("Her GM cannot be trusted now."))
    return view


def sea_age_s(snapshot: Snapshot) -> float | None:
    """Return the age of the sea that the master entered, in whole minutes so that it is not redrawn each second."""
    entered_s = snapshot.passage.sea_entered_utc_s
    return None if entered_s is None else 60 * ((time.time() - entered_s) // 60)


def _course_and_speed(advised: Advice) -> Message:
    return english("{course} at {speed:.0f} kn", course=bearing(advised.course_deg), speed=advised.speed_kn)


def _advice_caveat(snapshot: Snapshot, period_measured: bool) -> Message | None:
    timed, age_s = last_timed_roll(snapshot), sea_age_s(snapshot)
    if timed and timed.status != Status.OK:
        return english("The timed roll gave {verdict}: no course cures that.", verdict=STATUS_WORDS[timed.status])
    if age_s is not None and not 0 <= age_s < OLD_SEA_S:
        return english("The sea was entered long ago: enter it again.")
    return None if period_measured else english("Her roll period is only assumed.")
