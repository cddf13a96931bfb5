"""What the findings say about each thing that may be wrong. A witness that cannot see a thing gives no news of it."""

import math
from collections.abc import Iterator

from onboard.criteria.freeboard import too_deep
from onboard.criteria.required import Requirement
from onboard.language import Message, english, joined
from onboard.watch.durations import spoken
from onboard.watch.names import AlarmName, Status, Witness
from onboard.watch.sensors.heel import CALM_RMS_DEG, Heel
from onboard.watch.verdict import thresholds as limit
from onboard.watch.verdict.baseline import Baseline
from onboard.watch.verdict.concerns import Concerns, News
from onboard.watch.verdict.grading import Grade, Graded, Testimony, is_ambiguous, is_sharp
from onboard.watch.witnesses.findings import QUANTILE_LOG_ODDS, Finding, Findings

SURE = QUANTILE_LOG_ODDS[-1]
LOOK_FOR = english("Look for flooding, ice and slack tanks.")
SOUND_THE_BILGES = english("Check the bilges and holds now. If she is dry, declare it.")
_NOT_LIST = english("Do not shift weight or ballast to the high side: get weight low first, and stop free surface.")
_RESONANCES = {
    AlarmName.SYNCHRONOUS_ROLL: english(
        "Synchronous rolling: she meets the waves at her own period. Alter course or speed."
    ),
    AlarmName.PARAMETRIC_ROLL: english(
        "Parametric rolling: she meets two waves to each roll. Alter course or speed now."
    ),
}


def all_news(findings: Findings, said: Testimony, baseline: Baseline | None, concerns: Concerns) -> Iterator[News]:
    loaded = findings.loaded
    for name in (AlarmName.NO_DATA, AlarmName.LOGBOOK, AlarmName.HORN):
        yield _state(name, findings.faults.get(name), Status.CAUTION)
    for name, text in ((AlarmName.FREEBOARD, too_deep(loaded.vessel)), (AlarmName.LOADING, loaded.loading_failure)):
        yield _state(name, text, Status.DANGER, firm=bool(text) or not loaded.settings.loading_lost)
    if said.gm:
        yield from _of_gm(findings, said, said.gm, concerns)
    if said.roll and said.roll.grade and said.roll.finding.record:
        yield from _of_change(findings, said.roll, baseline, concerns)
    if findings.heel:
        yield from _of_heel(findings, findings.heel, concerns)
    yield from _of_sea(findings, said.roll, concerns)


def shortfall(gm_m: float, required: Requirement) -> Message:
    figures = {"gm": gm_m, "needed": required.gm_m}
    if round(gm_m, 2) < round(required.gm_m, 2):
        return english("GM {gm:.2f} m is below the {needed:.2f} m that she needs.", **figures)
    if round(gm_m, 2) > round(required.gm_m, 2):
        return english("GM {gm:.2f} m is barely above the {needed:.2f} m that she needs.", **figures)
    return english("GM {gm:.2f} m is down to the {needed:.2f} m that she needs.", **figures)


def was_put_right(finding: Finding, baseline: Baseline, required: Requirement) -> bool:
    """Return whether a tender vessel now has more GM than water can feign. Nobody need declare that."""
    was_m = baseline.gm_m(finding, baseline.period_s)
    return was_m < limit.RISE_SHARE * required.ok_gm_m and finding.quantiles_m[2] > limit.BEYOND_WATER_SHARE * was_m


def _state(name: AlarmName, text: Message | None, severity: Status, firm: bool = True) -> News:
    return News(name, math.inf if text else -math.inf, firm, text, severity)


def _rings(concerns: Concerns, *names: AlarmName) -> bool:
    return any(name in concerns and concerns[name].ringing for name in names)


def _of_gm(findings: Findings, said: Testimony, gm: Graded, concerns: Concerns) -> Iterator[News]:
    required, finding = findings.loaded.required, gm.finding
    if not required.attainable:
        yield _state(AlarmName.GM_LOW, required.unattainable_text, Status.DANGER)
        return
    needed_m = required.gm_m * (limit.LOW_GM_CLEARS_AT if _rings(concerns, AlarmName.GM_LOW) else 1)
    log_odds, firm = finding.log_odds_below(needed_m), gm.grade is Grade.FIRM
    # The limit is a line, so a sharp value is judged by which side of it it lies. So is one with another sign of loss.
    if is_sharp(finding) or not finding.record or _rings(concerns, *_SIGNS_OF_LOSS):
        log_odds = SURE if finding.gm_m.value < needed_m else log_odds if not is_sharp(finding) else -SURE
    if log_odds > 0 and finding.kinder_gm_m and finding.kinder_gm_m > needed_m:
        log_odds = math.log(needed_m / finding.gm_m.value) * _LOG_ODDS_A_LOG_GM
    if log_odds < 0:
        firm &= not findings.loaded.settings.loading_lost and not _roll_may_flatter(said, concerns)
    text = joined([shortfall(finding.gm_m.value, required), english("Get weight low."), LOOK_FOR])
    yield News(AlarmName.GM_LOW, log_odds, firm, text if log_odds > 0 else None, Status.DANGER)

    if not is_ambiguous(finding):
        rule = required.fails_above(finding.gm_m.value)
        stiff = english("At this GM she fails {rule}. See the criteria.", rule=rule) if rule else None
        yield News(AlarmName.TOO_STIFF, SURE if rule else -SURE, gm.grade is Grade.FIRM, stiff)


_SIGNS_OF_LOSS = (AlarmName.ROLL_CHANGED, AlarmName.GM_FALLING, AlarmName.LIST)
_LOG_ODDS_A_LOG_GM = 16.0


def _roll_may_flatter(said: Testimony, concerns: Concerns) -> bool:
    """Return whether GM rests on a roll that is about an angle of loll, or may hide water."""
    if said.gm and said.gm.finding.witness is Witness.TURNS and AlarmName.LIST not in concerns:
        return False
    record = said.roll and said.roll.finding.record
    looks_dry = record and record.duration_s >= limit.BRIEF_RECORD_S and (record.water_log_odds or 0) < 0
    return AlarmName.LIST in concerns or (AlarmName.ROLL_CHANGED in concerns and not looks_dry)


def _of_change(findings: Findings, roll: Graded, baseline: Baseline | None, concerns: Concerns) -> Iterator[News]:
    finding, record, firm = roll.finding, roll.finding.record, roll.grade is Grade.FIRM
    assert record and finding.period_s
    water = None if record.water_log_odds is None else limit.WATER_WEIGHT * record.water_log_odds
    text = english("She rolls at two periods, as with loose water aboard.")
    if baseline:
        best_m = baseline.gm_m(finding, baseline.best_period_s)
        share = limit.FALL_CLEARS_AT if _rings(concerns, AlarmName.GM_FALLING) else limit.FALL_SHARE
        fall = finding.log_odds_below(share * best_m * math.exp(-baseline.error))
        fallen = _fall_words(findings, finding, baseline) if fall > 0 else None
        yield News(AlarmName.GM_FALLING, fall, firm, fallen)

        unwatched_s = (
            concerns[AlarmName.ROLL_CHANGED].since_s if AlarmName.ROLL_CHANGED in concerns else findings.time_s
        ) - baseline.time_s
        drift = limit.BASELINE_DRIFT_AN_HOUR * max(unwatched_s, 0) / 3600
        was_m = baseline.gm_m(finding, baseline.period_s)
        rise = -finding.log_odds_below(limit.RISE_SHARE * was_m * math.exp(baseline.error + drift))
        if was_put_right(finding, baseline, findings.loaded.required):
            rise = -SURE
        if rise > max(water or 0, 0):
            percent = 100 * (finding.gm_m.value / was_m - 1)
            text = english(
                "Her roll has changed, as with loose water aboard: GM only seems {percent:.0f}% higher.",
                percent=percent,
            )
        water = max(rise, 0 if water is None else water)
    if water is not None:
        text = joined([text, SOUND_THE_BILGES])
        yield News(AlarmName.ROLL_CHANGED, water, firm, text, sum_time_s=limit.WATER_SUM_TIME_S)


def _fall_words(findings: Findings, finding: Finding, baseline: Baseline) -> Message:
    """Word a fall. If it has been steady, say how long the vessel has at that rate."""
    gm_m, over_s = finding.gm_m.value, findings.time_s - baseline.best_time_s
    best_m, recent_m = (baseline.gm_m(finding, each) for each in (baseline.best_period_s, baseline.period_s))
    fall = english("GM has fallen {percent:.0f}% in {time}.", percent=100 * (1 - gm_m / best_m), time=spoken(over_s))
    spare_m, rate_m_s = gm_m - findings.loaded.required.gm_m, (best_m - gm_m) / max(over_s, 1)
    lately_m_s = (recent_m - gm_m) / (findings.time_s - baseline.time_s + limit.BASELINE_TIME_S)
    if spare_m <= 0 or baseline.time_s - baseline.best_time_s < limit.BRIEF_RECORD_S or lately_m_s < rate_m_s / 2:
        return joined([fall, LOOK_FOR])
    left = spoken(max(spare_m / max(rate_m_s, lately_m_s) // 300 * 300, 300))
    return joined([fall, english("At this rate she has about {time} before it is too low.", time=left), LOOK_FOR])


def _of_heel(findings: Findings, heel: Heel, concerns: Concerns) -> Iterator[News]:
    loaded, alarms = findings.loaded, findings.loaded.vessel.alarms
    # A sensor that has stuck shows no motion, and any angle.
    firm = heel.latest_rms_deg > CALM_RMS_DEG / 2

    def over(name: AlarmName, angle_deg: float, limit_deg: float) -> bool:
        return abs(angle_deg) >= limit_deg * (limit.HEEL_CLEARS_AT if name in concerns else 1)

    def news(name: AlarmName, text: Message | None, grave: bool = False) -> News:
        severity = Status.DANGER if grave else Status.CAUTION
        if text:
            return _state(name, text, severity, firm or name not in concerns)
        return News(name, -2 * SURE, firm and not findings.heel_caveat)

    by_wind = not heel.flopping and findings.wind_heel_deg * heel.lean_deg > limit.EXPLAINED_SHARE * heel.lean_deg**2
    if not over(AlarmName.LIST, heel.lean_deg, limit.DANGEROUS_LIST_DEG if by_wind else alarms.list_deg):
        yield news(AlarmName.LIST, None)
    elif not loaded.settings.gear_out:
        was_grave = AlarmName.LIST in concerns and concerns[AlarmName.LIST].severity == Status.DANGER
        grave = abs(heel.lean_deg) >= limit.DANGEROUS_LIST_DEG * (limit.HEEL_CLEARS_AT if was_grave else 1)
        yield news(AlarmName.LIST, _list_words(heel), grave or heel.flopping)

    hauled = loaded.settings.gear_out and over(AlarmName.GEAR_HEEL, heel.present_deg, loaded.heel_limit_deg)
    figures = {"angle": abs(heel.present_deg), "limit": loaded.heel_limit_deg}
    slack = english("Her gear heels her {angle:.0f}°, and {limit:.0f}° is her limit. Slack away.", **figures)
    yield news(AlarmName.GEAR_HEEL, slack if hauled else None, grave=True)

    turned = heel.turn_deg * heel.present_deg > limit.EXPLAINED_SHARE * heel.present_deg**2
    turned &= over(AlarmName.TURN_HEEL, heel.present_deg, loaded.heel_limit_deg)
    grave = abs(heel.present_deg) >= limit.DANGEROUS_HEEL_SHARE * loaded.heel_limit_deg
    yield news(AlarmName.TURN_HEEL, _turn_words(findings, heel) if turned else None, grave)

    heavy = english(
        "Heavy rolling, to {angle:.0f}°. Alter course or speed, and secure gear and openings.", angle=heel.peak_deg
    )
    yield _state(
        AlarmName.HEAVY_ROLL,
        heavy if over(AlarmName.HEAVY_ROLL, heel.peak_deg, alarms.heavy_roll_deg) else None,
        Status.CAUTION,
    )


def _list_words(heel: Heel) -> Message:
    """With negative GM a vessel rolls about its angle of loll with an ordinary period, so no GM rules loll out."""
    angle_deg = abs(heel.lean_deg)
    if heel.flopping:
        flops = english("She flops {angle:.0f}° from side to side: loll, with GM negative.", angle=angle_deg)
        return joined([flops, _NOT_LIST])
    if heel.lean_deg > 0:
        lies = english("She lies {angle:.0f}° to starboard.", angle=angle_deg)
    else:
        lies = english("She lies {angle:.0f}° to port.", angle=angle_deg)
    return joined([lies, english("It may be loll, not list."), _NOT_LIST])


def _turn_words(findings: Findings, heel: Heel) -> Message:
    """Heel on one turning circle goes as the square of speed."""
    heels = english("She heels {angle:.0f}° in the turn. Ease the helm, or slow down.", angle=abs(heel.present_deg))
    if not findings.speed_kn:
        return heels
    share = limit.HEEL_CLEARS_AT * findings.loaded.heel_limit_deg / abs(heel.present_deg)
    speed_kn = math.floor(findings.speed_kn * math.sqrt(share))
    return joined([heels, english("She can turn as hard at {speed:d} kn.", speed=max(speed_kn, 1))])


def _of_sea(findings: Findings, roll: Graded | None, concerns: Concerns) -> Iterator[News]:
    sea, heel, margin = findings.sea, findings.heel, limit.SEA_CLEARS_AT if AlarmName.SEA in concerns else 1
    if sea and sea.hazard and min(sea.share / limit.DANGEROUS_SEA_SHARE, sea.hazard_share) > margin:
        if sea.share > margin:
            text = joined([english("Risk of capsize: the sea is too high for her."), english("See Advice.")])
        else:
            text = joined(
                [english("Risk of capsize as she goes now: {hazard}.", hazard=sea.hazard), english("See Advice.")]
            )
        yield _state(AlarmName.SEA, text, Status.DANGER)
    elif sea or (heel and heel.latest_rms_deg > CALM_RMS_DEG / 2 and heel.rms_deg < limit.SMALL_ROLL_DEG):
        yield News(AlarmName.SEA, -SURE)
    if heel:
        resonance = findings.resonance if roll and roll.grade and not is_ambiguous(roll.finding) else None
        for name, text in _RESONANCES.items():
            yield News(name, SURE if name == resonance else -SURE, True, text)
