"""What OK needs besides having no open concern. A ground that gives no doubt is sound."""

from collections.abc import Iterator

from onboard.criteria.required import Requirement
from onboard.criteria.rules.own_minimum import booklet_covers
from onboard.language import Message, english, headline, joined
from onboard.watch.assessment import Doubt
from onboard.watch.names import AlarmName, Ground, Status
from onboard.watch.sensors.tank_gauges import gauge_doubts
from onboard.watch.verdict import thresholds as limit
from onboard.watch.verdict.concerns import Concerns, rings
from onboard.watch.verdict.gm_news import LOOK_FOR, shortfall
from onboard.watch.verdict.grading import CANNOT_TELL, Testimony, is_ambiguous, is_sharp
from onboard.watch.witnesses.findings import Finding, Findings, NoFinding

_ALTER_COURSE = english("Alter course 30° for ten minutes to settle it.")
_SUSPICIONS = {
    AlarmName.ROLL_CHANGED: english(
        "Her roll hints at loose water aboard, which hides a loss of GM. Check the bilges and holds."
    ),
    AlarmName.GM_FALLING: joined([english("Her roll seems slower than before: GM may have fallen."), LOOK_FOR]),
}
_WORDED_HERE = {*_SUSPICIONS, AlarmName.GM_LOW}


def doubts(findings: Findings, said: Testimony, concerns: Concerns) -> tuple[Doubt, ...]:
    """Return the doubts, gravest first. While there is a roll to judge, a sign of change comes before all others."""
    suspected = [name for name, concern in concerns.items() if not concern.ringing]
    changes = [Doubt(Ground.MEASUREMENT, _SUSPICIONS[name]) for name in suspected if name in _SUSPICIONS]
    found = [*_signal(findings, said), *_measurement(findings, said, concerns), *_limit(findings, said)]
    found = sorted([*found, *_loading(findings, said)], key=lambda doubt: doubt.status != Status.UNKNOWN)
    others = [Doubt(Ground.MEASUREMENT, concerns[name].text) for name in suspected if name not in _WORDED_HERE]
    return tuple(dict.fromkeys([*changes, *found, *others] if said.roll else [*found, *changes, *others]))


def _signal(findings: Findings, said: Testimony) -> Iterator[Doubt]:
    """It is fresh, and behaves as a ship's roll does."""
    if isinstance(findings.roll, NoFinding) and findings.roll.of_signal:
        yield Doubt(Ground.SIGNAL, findings.roll.reason, Status.UNKNOWN)
    elif findings.heel_caveat and said.gm:
        yield Doubt(Ground.SIGNAL, findings.heel_caveat)


def _measurement(findings: Findings, said: Testimony, concerns: Concerns) -> Iterator[Doubt]:
    """There is firm evidence that GM is enough."""
    gm, none = said.gm, findings.roll if isinstance(findings.roll, NoFinding) else None
    too_low = _may_be_too_low(gm.finding, findings.loaded.required, concerns) if gm else None
    if gm:
        status = Status.UNKNOWN if gm.finding.record and is_ambiguous(gm.finding) else Status.CAUTION
        weak = gm.why if gm.why != findings.heel_caveat else None
        yield from (Doubt(Ground.MEASUREMENT, text, status) for text in (too_low, weak) if text)
        if said.disagreement and gm is said.turns:
            yield Doubt(Ground.MEASUREMENT, said.disagreement)
    elif why := said.roll.why if said.roll else none.reason if none and not none.of_signal else None:
        text = joined([headline(why), findings.turn_to_make]) if findings.turn_to_make else why
        yield Doubt(Ground.MEASUREMENT, text, Status.UNKNOWN)
    if AlarmName.GM_LOW in concerns and not rings(concerns, AlarmName.GM_LOW) and not too_low:
        yield Doubt(Ground.MEASUREMENT, joined([english("GM may be too low."), english("Keep weight low.")]))


def _may_be_too_low(finding: Finding, required: Requirement, concerns: Concerns) -> Message | None:
    gm_m, needed_m = finding.gm_m, required.gm_m
    if gm_m.value < needed_m and (is_sharp(finding) or rings(concerns, AlarmName.GM_LOW)):
        return shortfall(gm_m.value, required)
    if gm_m.low < needed_m and finding.record and is_ambiguous(finding):
        return joined([CANNOT_TELL, english("GM may be too low."), _ALTER_COURSE])
    if gm_m.low < needed_m:
        text = english("GM may be below the {needed:.2f} m that she needs.", needed=needed_m)
        return joined([text, english("Keep weight low and tanks full or empty.")])
    if finding.log_odds_below(needed_m) > -limit.ENOUGH_LOG_ODDS and not is_sharp(finding):
        return joined([english("GM seems enough, but a much lower one is not ruled out."), _ALTER_COURSE])
    return None


def _limit(findings: Findings, said: Testimony) -> Iterator[Doubt]:
    """It covers the vessel's whole stability, and comes from the vessel file as it now stands."""
    vessel, estimate = findings.loaded.vessel, findings.loaded.required.estimate
    if findings.refused_edit:
        text = english("The edit to her file is refused, so her limit may be out of date. Mend the file.")
        yield Doubt(Ground.LIMIT, joined([text, findings.refused_edit]))
    if vessel.form.limits and not booklet_covers(vessel):
        text = english(
            "Her booklet's limit does not reach a draught of {draught:.2f} m.", draught=vessel.hull.draught_m
        )
        yield Doubt(Ground.LIMIT, joined([text, english("Load her within it, or add its other rows to her table.")]))
    if estimate and said.gm and said.gm.finding.gm_m.low < estimate.gm_m:
        yield Doubt(Ground.LIMIT, joined([estimate.why, english("Keep weight low."), estimate.cure]))


def _loading(findings: Findings, said: Testimony) -> Iterator[Doubt]:
    """It is the one that the master chose, and the measured GM does not belie it."""
    loaded, calculated_m = findings.loaded, findings.loaded.calculated_gm_m
    if loaded.settings.loading_lost:
        text = english("The loading that was chosen could not be recalled. Choose it again on the screen.")
        yield Doubt(Ground.LOADING, text)
    yield from (Doubt(Ground.LOADING, text) for text in gauge_doubts(loaded.settings))
    if calculated_m and said.gm and said.gm.finding.gm_m.high < limit.OVERSTATED_LOADING * calculated_m.low:
        text = english(
            "She has less GM than her loading gives, {as_if}. Look for water, ice and weights not entered.",
            as_if=loaded.shortfall(said.gm.finding.gm_m.value),
        )
        yield Doubt(Ground.LOADING, text)
