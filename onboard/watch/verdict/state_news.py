"""What is seen of the vessel's present state: its equipment, loading, heel, sea and ice."""

import math
from collections.abc import Iterator

from onboard.advisor.icing import HEAVY
from onboard.language import Message, english, joined
from onboard.watch.names import VESSEL_ALARMS, AlarmName, Status
from onboard.watch.sensors.heel import CALM_RMS_DEG, Heel
from onboard.watch.verdict import thresholds as limit
from onboard.watch.verdict.concerns import SURE, Concerns, News
from onboard.watch.witnesses.findings import Findings, IcingRisk
from onboard.watch.witnesses.gathering import gear_heel_words

_MOST_HOURS = 48.0
_FAULTS = tuple(name for name in AlarmName if name not in VESSEL_ALARMS)
_NOT_LIST = english("Do not shift weight or ballast to the high side: get weight low first, and stop free surface.")
_RESONANCES = {
    AlarmName.SYNCHRONOUS_ROLL: english("Synchronous rolling: she meets the waves at her own period."),
    AlarmName.PARAMETRIC_ROLL: english("Parametric rolling: she meets two waves to each roll."),
}


def state_news(findings: Findings, concerns: Concerns) -> Iterator[News]:
    loaded = findings.loaded
    for name in _FAULTS:
        if name in findings.faults or name in concerns:
            yield _seen(name, findings.faults.get(name), Status.CAUTION)
    for name, text in ((AlarmName.FREEBOARD, loaded.freeboard_failure), (AlarmName.LOADING, loaded.loading_failure)):
        if text or not loaded.settings.loading_lost:
            yield _seen(name, text, Status.DANGER)
    if findings.heel:
        yield from _heel(findings, findings.heel, concerns)
    yield from _sea(findings, concerns)
    if findings.icing:
        yield _icing(findings.icing, concerns)


def _seen(name: AlarmName, text: Message | None, severity: Status) -> News:
    """Return the news of a state that is plainly seen: bad if there are words for it, else good."""
    return News(name, math.inf if text else -math.inf, True, text, severity)


def _heel(findings: Findings, heel: Heel, concerns: Concerns) -> Iterator[News]:
    """Each alarm names its cause. List is the heel that turns, wind and gear leave unexplained."""
    alarms, gear_out, most_deg = (
        findings.loaded.vessel.alarms,
        findings.loaded.settings.gear_out,
        findings.loaded.heel_limit_deg,
    )
    moving = heel.latest_rms_deg > CALM_RMS_DEG / 2  # a sensor that has stuck shows any angle, and no motion

    def over(name: AlarmName, angle_deg: float, limit_deg: float) -> bool:
        return abs(angle_deg) >= limit_deg * (limit.HEEL_CLEARS_AT if name in concerns else 1)

    def bad(name: AlarmName, text: Message, grave: bool) -> News:
        return News(name, math.inf, moving or name not in concerns, text, Status.DANGER if grave else Status.CAUTION)

    def good(name: AlarmName) -> News:
        return News(name, -2 * SURE, moving and not findings.heel_caveat)

    by_wind = not heel.flopping and _explains(findings.wind_heel_deg, heel.lean_deg)
    if not over(AlarmName.LIST, heel.lean_deg, limit.DANGEROUS_LIST_DEG if by_wind else alarms.list_deg):
        yield good(AlarmName.LIST)
    elif not gear_out:
        was_grave = AlarmName.LIST in concerns and concerns[AlarmName.LIST].severity is Status.DANGER
        grave = abs(heel.lean_deg) >= limit.DANGEROUS_LIST_DEG * (limit.HEEL_CLEARS_AT if was_grave else 1)
        yield bad(AlarmName.LIST, _list_words(heel), grave or heel.flopping)

    if not over(AlarmName.GEAR_HEEL, heel.present_deg, most_deg):
        yield good(AlarmName.GEAR_HEEL)
    elif gear_out:
        text = joined([gear_heel_words(abs(heel.present_deg), findings.loaded), english("Slack away.")])
        yield bad(AlarmName.GEAR_HEEL, text, grave=True)

    if not (over(AlarmName.TURN_HEEL, heel.present_deg, most_deg) and _explains(heel.turn_deg, heel.present_deg)):
        yield good(AlarmName.TURN_HEEL)
    else:
        grave = abs(heel.present_deg) >= limit.DANGEROUS_HEEL_SHARE * most_deg
        yield bad(AlarmName.TURN_HEEL, _turn_words(abs(heel.present_deg), most_deg, findings.speed_kn), grave)

    heavy = None
    if over(AlarmName.HEAVY_ROLL, heel.peak_deg, alarms.heavy_roll_deg):
        rolls = english("Heavy rolling, to {angle:.0f}°.", angle=heel.peak_deg)
        heavy = joined([rolls, english("Alter course or speed, and secure gear and openings.")])
    yield _seen(AlarmName.HEAVY_ROLL, heavy, Status.CAUTION)
    for name, words in _RESONANCES.items():
        if name is findings.resonance:
            yield News(name, SURE, True, joined([words, english("Alter course or speed now.")]))
        elif name in concerns:
            yield News(name, -SURE)


def _explains(cause_deg: float, heel_deg: float) -> bool:
    return cause_deg * heel_deg > limit.EXPLAINED_SHARE * heel_deg**2


def _list_words(heel: Heel) -> Message:
    """No GM from roll rules out loll, so every list is worded as if it may be one."""
    angle_deg = abs(heel.lean_deg)
    if heel.flopping:
        flops = english("She flops {angle:.0f}° from side to side: loll, with GM negative.", angle=angle_deg)
        return joined([flops, _NOT_LIST])
    if heel.lean_deg > 0:
        lies = english("She lies {angle:.0f}° to starboard.", angle=angle_deg)
    else:
        lies = english("She lies {angle:.0f}° to port.", angle=angle_deg)
    return joined([lies, english("It may be loll, not list."), _NOT_LIST])


def _turn_words(heel_deg: float, most_deg: float, speed_kn: float | None) -> Message:
    """Heel on one turning circle goes as the square of speed."""
    words = [english("She heels {angle:.0f}° in the turn.", angle=heel_deg), english("Ease the helm, or slow down.")]
    if speed_kn:
        safe_kn = max(math.floor(speed_kn * math.sqrt(limit.HEEL_CLEARS_AT * most_deg / heel_deg)), 1)
        words.append(english("She can turn as hard at {speed:d} kn.", speed=safe_kn))
    return joined(words)


def _sea(findings: Findings, concerns: Concerns) -> Iterator[News]:
    sea, heel, margin = findings.sea, findings.heel, limit.SEA_CLEARS_AT if AlarmName.SEA in concerns else 1
    if sea and min(sea.share / limit.DANGEROUS_SEA_SHARE, sea.hazard_share) > margin:
        text = english("Risk of capsize as she goes now: {hazard}.", hazard=sea.hazard)
        if sea.share > margin:
            text = english("Risk of capsize: the sea is too high for her.")
        yield _seen(AlarmName.SEA, joined([text, english("See Advice.")]), Status.DANGER)
        return
    sheltered = heel and heel.latest_rms_deg > CALM_RMS_DEG / 2 and heel.rms_deg < limit.SMALL_ROLL_DEG
    if (sea.weighed or sea.share < margin * limit.DANGEROUS_SEA_SHARE) if sea else sheltered:
        yield News(AlarmName.SEA, -SURE)


def _icing(risk: IcingRisk, concerns: Concerns) -> News:
    standing, icing, hours = concerns.get(AlarmName.ICING), risk.icing, risk.hours
    if icing.predictor <= limit.ICING_PREDICTOR / (2 if standing else 1):
        return _seen(AlarmName.ICING, None, Status.CAUTION)
    words = [
        english("Ice is forming: {kind}, about {rate:.1f} cm an hour.", kind=icing.words, rate=icing.cm_h),
        _endurance(hours),
        english("Keep the spray down, clear the ice, and make for shelter."),
        english("With no sea temperature, the worst is assumed.") if risk.sea_temperature_assumed else None,
    ]
    share = limit.ICING_DANGER_CLEARS_AT if standing and standing.severity is Status.DANGER else 1.0
    grave = icing.predictor >= share * HEAVY or (hours is not None and share * hours < limit.DANGEROUS_ICING_HOURS)
    return _seen(AlarmName.ICING, joined(words), Status.DANGER if grave else Status.CAUTION)


def _endurance(hours: float | None) -> Message:
    if hours is None:
        return english("That is a coarse figure. With no GM, the hours that she can bear it are not known.")
    if hours < 1:
        return english("By a coarse figure, she can bear it for less than an hour.")
    if hours > _MOST_HOURS:
        return english("By a coarse figure, she can bear it for more than {hours:.0f} hours.", hours=_MOST_HOURS)
    return english("By a coarse figure, she can bear it for about {hours:d} h.", hours=math.floor(hours))
