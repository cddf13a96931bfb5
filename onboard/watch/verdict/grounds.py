"""What OK needs besides having no open concern. A ground that gives no doubt is sound."""

from collections.abc import Iterator

from onboard.criteria.rules.own_minimum import booklet_covers
from onboard.language import english, headline, joined
from onboard.watch.assessment import Doubt
from onboard.watch.names import AlarmName, Ground, Status
from onboard.watch.sensors.tank_gauges import gauge_doubts
from onboard.watch.verdict import thresholds as limit
from onboard.watch.verdict.concerns import Concerns
from onboard.watch.verdict.gm_news import LOOK_FOR, shortfall
from onboard.watch.verdict.grading import CANNOT_TELL, Testimony, is_ambiguous, is_sharp
from onboard.watch.witnesses.findings import Findings, NoFinding

_ALTER_COURSE = english("Alter course 30° for ten minutes to settle it.")
_SUSPICIONS = {
    AlarmName.GM_LOW: joined([english("GM may be too low."), english("Get weight low.")]),
    AlarmName.ROLL_CHANGED: english(
        "Her roll hints at loose water aboard, which hides a loss of GM. Check the bilges and holds."
    ),
    AlarmName.GM_FALLING: joined([english("Her roll seems slower than before: GM may have fallen."), LOOK_FOR]),
}


def doubts(findings: Findings, said: Testimony, concerns: Concerns) -> tuple[Doubt, ...]:
    """Return the doubts, weakest first: what leaves the state unknown, and then in the order of the grounds."""
    found = (
        *_signal(findings, said),
        *_measurement(findings, said, concerns),
        *_limit(findings, said),
        *_loading(findings, said),
    )
    return tuple(sorted(dict.fromkeys(found), key=lambda doubt: doubt.status != Status.UNKNOWN))


def _signal(findings: Findings, said: Testimony) -> Iterator[Doubt]:
    """It is fresh, and behaves as a ship's roll does."""
    if isinstance(findings.roll, NoFinding) and findings.roll.of_signal:
        yield Doubt(Ground.SIGNAL, findings.roll.reason, Status.UNKNOWN)
    elif findings.heel_caveat and said.gm:
        yield Doubt(Ground.SIGNAL, findings.heel_caveat)


def _measurement(findings: Findings, said: Testimony, concerns: Concerns) -> Iterator[Doubt]:
    """There is firm evidence that GM is enough, and no concern is open."""
    required, gm = findings.loaded.required, said.gm
    low_is_told = gm is None or (AlarmName.GM_LOW in concerns and concerns[AlarmName.GM_LOW].ringing)
    if gm is None:
        none = findings.roll if isinstance(findings.roll, NoFinding) else None
        if not (none and none.of_signal) and (why := none.reason if none else said.roll.why if said.roll else None):
            text = joined([headline(why), findings.turn_to_make]) if findings.turn_to_make else why
            yield Doubt(Ground.MEASUREMENT, text, Status.UNKNOWN)
    else:
        finding, gm_m = gm.finding, gm.finding.gm_m
        hidden = is_ambiguous(finding) and finding.record is not None
        status = Status.UNKNOWN if hidden else Status.CAUTION
        if gm_m.value < required.gm_m and (low_is_told or is_sharp(finding)):
            yield Doubt(Ground.MEASUREMENT, shortfall(gm_m.value, required))
        elif gm_m.low < required.gm_m and hidden:
            yield Doubt(Ground.MEASUREMENT, joined([CANNOT_TELL, english("GM may be too low."), _ALTER_COURSE]), status)
        elif gm_m.low < required.gm_m:
            text = english(
                "GM may be below the {needed:.2f} m that she needs. Keep weight low and tanks full or empty.",
                needed=required.gm_m,
            )
            yield Doubt(Ground.MEASUREMENT, text)
        elif finding.log_odds_below(required.gm_m) > -limit.ENOUGH_LOG_ODDS and not is_sharp(finding):
            text = english("GM seems enough, but a much lower one is not ruled out.")
            yield Doubt(Ground.MEASUREMENT, joined([text, _ALTER_COURSE]), status)
        low_is_told = low_is_told or gm_m.low < required.gm_m
        if gm.why and gm.why != findings.heel_caveat:
            yield Doubt(Ground.MEASUREMENT, gm.why, status)
        if said.disagreement and gm is said.turns:
            yield Doubt(Ground.MEASUREMENT, said.disagreement)
    for name, concern in concerns.items():
        if not concern.ringing and not (name is AlarmName.GM_LOW and gm and low_is_told):
            yield Doubt(Ground.MEASUREMENT, _SUSPICIONS.get(name, concern.text))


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
