"""What roll and turns say about GM: that it is too low, that it has fallen, or that water is aboard."""

import math
from collections.abc import Iterator

from onboard.criteria.required import Requirement
from onboard.language import Message, english, joined
from onboard.watch.names import AlarmName, Status, Witness, spoken
from onboard.watch.verdict import thresholds as limit
from onboard.watch.verdict.baseline import Baseline
from onboard.watch.verdict.concerns import SURE, Concerns, News, rings
from onboard.watch.verdict.grading import Grade, Graded, Testimony, is_ambiguous, is_sharp
from onboard.watch.witnesses.findings import Finding, Findings, RollRecord

LOOK_FOR = english("Look for flooding, ice and slack tanks.")
SOUND_THE_BILGES = english("Check the bilges and holds now. If she is dry, declare it.")
_TWO_PERIODS = english("She rolls at two periods, as with loose water aboard.")


def gm_news(findings: Findings, said: Testimony, baseline: Baseline | None, concerns: Concerns) -> Iterator[News]:
    """Yield the news of each concern about GM. A witness that cannot see a thing gives no news of it."""
    required, gm = findings.loaded.required, said.gm
    if gm and not required.attainable:
        yield News(AlarmName.GM_LOW, math.inf, True, required.unattainable_text, Status.DANGER)
    elif gm:
        yield _graded(_low_gm(findings, gm.finding, concerns), gm)
    if gm and not is_ambiguous(gm.finding):
        rule = required.fails_above(gm.finding.gm_m.value)
        text = english("At this GM she fails {rule}. See the criteria.", rule=rule) if rule else None
        yield _graded(News(AlarmName.TOO_STIFF, SURE if rule else -SURE, True, text), gm)
    if said.roll and said.roll.grade and (record := said.roll.finding.record):
        yield _graded(_water(findings, said.roll.finding, record, baseline, concerns), said.roll)
        if baseline and baseline.comparable:
            yield _graded(_fall(findings, said.roll.finding, baseline, concerns), said.roll)


def _graded(news: News, source: Graded) -> News:
    """News is no firmer than its finding. In a faint roll, helm and gusts can feign any bad news."""
    record = source.finding.record
    feigned = news.log_odds > 0 and record is not None and record.rms_deg < limit.FAINT_ROLL_DEG
    return news if source.grade is Grade.FIRM and not feigned else news._replace(firm=False)


def shortfall(gm_m: float, required: Requirement) -> Message:
    if round(gm_m, 2) < round(required.gm_m, 2):
        return english("GM {gm:.2f} m is below the {needed:.2f} m that she needs.", gm=gm_m, needed=required.gm_m)
    if round(gm_m, 2) > round(required.gm_m, 2):
        return english(
            "GM {gm:.2f} m is barely above the {needed:.2f} m that she needs.", gm=gm_m, needed=required.gm_m
        )
    return english("GM {gm:.2f} m is down to the {needed:.2f} m that she needs.", gm=gm_m, needed=required.gm_m)


def was_put_right(finding: Finding, baseline: Baseline, required: Requirement) -> bool:
    """Return whether a tender vessel now has more GM than water can feign. Nobody need declare that."""
    was_m = baseline.gm_m(finding, baseline.period_s)
    great = finding.log_odds_below(limit.BEYOND_WATER_SHARE * was_m) < -limit.DOUBT_LOG_ODDS
    return great and was_m < limit.RISE_SHARE * required.ok_gm_m and _looks_dry(finding.record)


def _low_gm(findings: Findings, finding: Finding, concerns: Concerns) -> News:
    required = findings.loaded.required
    needed_m = required.gm_m * (limit.LOW_GM_CLEARS_AT if rings(concerns, AlarmName.GM_LOW) else 1)
    gm_m, log_odds = finding.gm_m.value, finding.log_odds_below(needed_m)
    if is_sharp(finding):
        log_odds = math.copysign(SURE, needed_m - gm_m - 1e-9)
    timed = finding.witness is Witness.ROLL and finding.record is None
    if log_odds > 0 and (timed or rings(concerns, AlarmName.ROLL_CHANGED, AlarmName.GM_FALLING, AlarmName.LIST)):
        log_odds = SURE  # no sharper reading will come, or a second sign bears it out
    if log_odds > 0 and gm_m * finding.kinder_factor > needed_m:
        log_odds = min(log_odds, limit.ALLOWANCE_LOG_ODDS * math.log(gm_m / needed_m, limit.DRIFTING_SENSOR_SHARE))
    if log_odds >= 0:
        text = joined([shortfall(gm_m, required), english("Get weight low."), LOOK_FOR])
        return News(AlarmName.GM_LOW, log_odds, True, text, Status.DANGER)
    # A vessel rolls about its angle of loll with an ordinary period, and water can quicken its roll.
    wet = finding.witness is Witness.ROLL and AlarmName.ROLL_CHANGED in concerns
    blind = AlarmName.LIST in concerns or (wet and not _looks_dry(finding.record))
    return News(AlarmName.GM_LOW, log_odds, not (blind or findings.loaded.settings.loading_lost))


def _looks_dry(record: RollRecord | None) -> bool:
    return record is not None and record.duration_s >= limit.BRIEF_RECORD_S and _water_log_odds(record) < 0


def _water_log_odds(record: RollRecord) -> float:
    """Return those from the shape of the spectrum: minus infinity if it has not been tested."""
    two_resonances = record.two_resonances_log_odds - limit.TWO_RESONANCES_LOG_ODDS
    return max(record.flooding_log_odds, two_resonances) - limit.WATER_LOG_ODDS


def _water(
    findings: Findings, finding: Finding, record: RollRecord, baseline: Baseline | None, concerns: Concerns
) -> News:
    """Water splits the resonance, or reads as a rise of GM. The news is good only when both are ruled out.

    A return to a GM that the vessel had lately is no rise. A loading that cannot be calculated may explain one, but
    only once the record is long enough to be tested for water. Until then, any sign of a rise is a doubt.
    """
    log_odds, text = _water_log_odds(record), _TWO_PERIODS
    ringing = rings(concerns, AlarmName.ROLL_CHANGED)  # an alarm is answered only by a match with the dry roll
    if baseline or ringing:
        tested = baseline is not None and math.isfinite(record.flooding_log_odds)
    else:
        tested = math.isfinite(record.two_resonances_log_odds)
    if baseline and was_put_right(finding, baseline, findings.loaded.required):
        log_odds = -math.inf
    elif baseline and (baseline.comparable or ringing or not tested):
        was_m = baseline.gm_m(finding, min(baseline.period_s, baseline.best_period_s))
        concern = concerns.get(AlarmName.ROLL_CHANGED)
        unwatched_s = max((concern.since_s if concern else findings.time_s) - baseline.time_s, 0)
        margin = baseline.error + limit.BASELINE_DRIFT_AN_HOUR * unwatched_s / 3600
        if (rise := -finding.log_odds_below(limit.RISE_SHARE * was_m * math.exp(margin))) > log_odds:
            log_odds = rise if baseline.comparable or ringing else min(rise, limit.DOUBT_LOG_ODDS)
            text = english(
                "Her roll has changed, as with loose water aboard: GM only seems {percent:.0f}% higher.",
                percent=100 * (finding.gm_m.value / was_m - 1),
            )
    if record.change_chance > limit.UNEXPLAINED_CHANGE_CHANCE or (log_odds > 0 and not tested):
        log_odds = max(log_odds, limit.DOUBT_LOG_ODDS)
    words = joined([text, SOUND_THE_BILGES]) if log_odds > 0 else None
    return News(AlarmName.ROLL_CHANGED, log_odds, tested or log_odds > 0, words, sum_time_s=limit.WATER_SUM_TIME_S)


def _fall(findings: Findings, finding: Finding, baseline: Baseline, concerns: Concerns) -> News:
    gm_m, best_m = finding.gm_m.value, baseline.gm_m(finding, baseline.best_period_s)
    fallen_m = limit.FALL_SHARE * best_m * math.exp(-baseline.error)
    # Once GM reads as fallen, the question is whether it has surely fallen at all.
    reads_fallen = gm_m < fallen_m or rings(concerns, AlarmName.GM_FALLING)
    if (log_odds := finding.log_odds_below(limit.FALL_CLEARS_AT * best_m if reads_fallen else fallen_m)) <= 0:
        return News(AlarmName.GM_FALLING, log_odds)
    over_s = max(findings.time_s - baseline.best_time_s, 1.0)
    fall = english("GM has fallen {percent:.0f}% in {time}.", percent=100 * (1 - gm_m / best_m), time=spoken(over_s))
    # The fall is steady if the baseline had been sinking too, and GM has gone on at much the same rate since.
    rate_m_s, spare_m = (best_m - gm_m) / over_s, gm_m - findings.loaded.required.gm_m
    since_s = findings.time_s - baseline.time_s + limit.BASELINE_TIME_S
    lately_m_s = (baseline.gm_m(finding, baseline.period_s) - gm_m) / since_s
    left = None
    if spare_m > 0 and baseline.time_s - baseline.best_time_s > limit.BRIEF_RECORD_S and lately_m_s > rate_m_s / 2:
        left_s = max(spare_m / max(rate_m_s, lately_m_s) // 300 * 300, 300)
        left = english("At this rate she has about {time} before it is too low.", time=spoken(left_s))
    return News(AlarmName.GM_FALLING, log_odds, True, joined([fall, left, LOOK_FOR]))
