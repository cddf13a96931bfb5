"""The verdict's whole state, the one pure step that advances it, and the assessment that it gives."""

from dataclasses import dataclass, field, replace

from onboard.estimator.gm import roll_coefficient
from onboard.interval import Interval
from onboard.language import Message, english, headline, joined
from onboard.watch.assessment import Assessment, Doubt, WitnessGm
from onboard.watch.names import VESSEL_ALARMS, AlarmName, Status, Witness, spoken
from onboard.watch.settings import LoadedVessel
from onboard.watch.verdict import grounds
from onboard.watch.verdict import thresholds as limit
from onboard.watch.verdict.baseline import Baseline, with_finding
from onboard.watch.verdict.concerns import Concern, Concerns, Word, advanced
from onboard.watch.verdict.gm_news import SOUND_THE_BILGES, gm_news, was_put_right
from onboard.watch.verdict.grading import Grade, Testimony, is_ambiguous, testimony
from onboard.watch.verdict.state_news import state_news
from onboard.watch.witnesses.findings import Finding, Findings
from onboard.watch.witnesses.roll import from_stopwatch

STOPWATCH_AT_SEA = english(
    "A timed roll is true only in still water: at sea it reads the waves, and may show too much GM."
)
_CHANGES = {AlarmName.GM_FALLING, AlarmName.ROLL_CHANGED}
_GRAVITY = {name: index for index, name in enumerate(AlarmName)}
NO_WORD = Word()


@dataclass(frozen=True)
class VerdictState:
    """All that one verdict hands on to the next, so a restart is no special case."""

    concerns: Concerns = field(default_factory=dict)
    baseline: Baseline | None = None
    changed_s: float = -1e9  # a record that is mostly from before the loading changed sets no baseline

    @property
    def alarms(self) -> list[Concern]:
        """The concerns that ring, gravest first."""
        ringing = (concern for concern in self.concerns.values() if concern.ringing)
        return sorted(ringing, key=lambda concern: (concern.severity != Status.DANGER, _GRAVITY[concern.name]))

    @property
    def acknowledged(self) -> bool:
        """Alarms stand, and the master has seen them all."""
        return bool(alarms := self.alarms) and all(alarm.acknowledged for alarm in alarms)

    def told(self, word: Word) -> "VerdictState":
        return replace(self, concerns=advanced(self.concerns, (), word, 0.0, 0.0))

    def shifted(self, by_s: float) -> "VerdictState":
        """Return it on a clock that reads this much more."""
        concerns = {name: concern.shifted(by_s) for name, concern in self.concerns.items()}
        return VerdictState(concerns, self.baseline and self.baseline.shifted(by_s), self.changed_s + by_s)

    def reloaded(self, gm_ratio: float | None, time_s: float) -> "VerdictState":
        """Return it after a change of loading that multiplies GM by a calculated ratio, or by an unknown one."""
        baseline, water = self.baseline, AlarmName.ROLL_CHANGED in self.concerns
        if baseline and gm_ratio:
            baseline = baseline.moved(gm_ratio, water)
        elif baseline and not water:
            baseline = replace(baseline, comparable=False, watched_s=0.0)
        slight = baseline and baseline.watched_s
        return replace(self, baseline=baseline, changed_s=self.changed_s if slight else time_s)


def step(state: VerdictState, findings: Findings) -> tuple[VerdictState, Testimony]:
    """Return the state after these findings, and how they were graded."""
    said, baseline, time_s = testimony(findings), state.baseline, findings.time_s
    before = state.concerns
    if baseline and not _CHANGES & before.keys() and time_s - baseline.time_s > limit.BASELINE_LIFE_S:
        baseline = None
    news = (*gm_news(findings, said, baseline, before), *state_news(findings, before))
    concerns = advanced(before, news, NO_WORD, time_s, findings.step_s)

    roll = said.roll.finding if said.roll and said.roll.grade is Grade.FIRM else None
    amiss = (_CHANGES if baseline and baseline.comparable else {AlarmName.ROLL_CHANGED}) & concerns.keys()
    if roll and not amiss and _sets_a_baseline(roll, state.changed_s):
        anew = baseline and (not baseline.comparable or was_put_right(roll, baseline, findings.loaded.required))
        baseline = with_finding(None if anew else baseline, roll, time_s, findings.step_s)
    return VerdictState(concerns, baseline, state.changed_s), said


def assessment(state: VerdictState, findings: Findings, said: Testimony) -> Assessment:
    """Return the verdict: the worst concern, or else the weakest ground."""
    loaded, alarms, doubts = findings.loaded, state.alarms, grounds.doubts(findings, said, state.concerns)
    of_vessel = [alarm for alarm in alarms if alarm.name in VESSEL_ALARMS]
    age_s = findings.time_s - of_vessel[0].seen_s if of_vessel else 0.0
    if of_vessel:
        status, reason = of_vessel[0].severity, _alarm_reason(of_vessel, age_s, doubts)
    elif doubts:
        status, reason = doubts[0].status, doubts[0].text
    elif alarms:
        status, reason = Status.CAUTION, alarms[0].text
    else:
        status = Status.OK
        reason = english("GM is above the {needed:.2f} m that she needs.", needed=loaded.required.gm_m)

    measured = (each.finding for each in (said.roll, said.turns) if each and each.grade)
    witnesses = [WitnessGm(finding.witness, finding.gm_m) for finding in measured]
    witnesses += [WitnessGm(Witness.LOADING, loaded.calculated_gm_m)] if loaded.calculated_gm_m else []
    flattered = AlarmName.ROLL_CHANGED in state.concerns and not (said.gm and said.gm.finding.witness is Witness.TURNS)
    return Assessment(
        utc_s=None,
        elapsed_s=0.0,
        status=status,
        reason=reason,
        period_s=said.roll.finding.period_s if said.roll else None,
        gm_m=said.gm.finding.gm_m if said.gm else None,
        required_gm_m=loaded.required.gm_m,
        list_deg=findings.heel.list_deg if findings.heel else None,
        roll_rms_deg=findings.heel.rms_deg if findings.heel else None,
        alarms=tuple(alarm.name for alarm in alarms),
        simulated=False,
        governed_by=loaded.required.governed_by,
        calibrated=loaded.vessel.roll.coefficient is not None,
        expected_gm_m=loaded.vessel.expected_gm_m,
        notes=(*loaded.notes, said.disagreement) if said.disagreement else loaded.notes,
        doubts=doubts,
        loading=loaded.settings.loading,
        estimated_gm_m=loaded.required.estimate.gm_m if loaded.required.estimate else None,
        acknowledged=state.acknowledged,
        danger_age_s=max(age_s, 1.0) if age_s and status is Status.DANGER else 0.0,
        witnesses=tuple(witnesses),
        calculated_gm_m=loaded.calculated_gm_m.value if loaded.calculated_gm_m else None,
        suspected=tuple(name for name, concern in state.concerns.items() if not concern.ringing),
        gm_trusted=bool(said.gm and said.gm.grade is Grade.FIRM and not flattered),
        heel_deg=findings.heel.present_deg if findings.heel else None,
        gear_out=loaded.settings.gear_out,
    )


def timed_assessment(loaded: LoadedVessel, period_s: Interval, refused_edit: Message | None = None) -> Assessment:
    """Return the verdict on a stopwatch reading alone."""
    findings = Findings(loaded, from_stopwatch(loaded.vessel, period_s), refused_edit=refused_edit)
    state, said = step(VerdictState(), findings)
    notes = (STOPWATCH_AT_SEA, *roll_coefficient(loaded.vessel).notes, *loaded.required.notes)
    return replace(assessment(state, findings, said), notes=notes)


def _sets_a_baseline(roll: Finding, changed_s: float) -> bool:
    record = roll.record
    current = record and record.start_s + record.duration_s / 2 >= changed_s
    return bool(record and current and not record.provisional and not is_ambiguous(roll))


def _alarm_reason(alarms: list[Concern], age_s: float, doubts: tuple[Doubt, ...]) -> Message:
    gravest, others = alarms[0], {alarm.name: alarm for alarm in alarms[1:]}
    # Loll forbids the usual cure for a list, so its warning is never hidden behind another.
    lying = others.get(AlarmName.LIST)
    text = joined([headline(gravest.text), lying.text]) if lying else gravest.text
    if not age_s:
        return text
    why = SOUND_THE_BILGES if AlarmName.ROLL_CHANGED in others else headline(doubts[0].text) if doubts else None
    return joined([english("Last seen {time} ago, and not cleared.", time=spoken(age_s)), text, why])
