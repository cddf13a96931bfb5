"""The last measured GM, which is shown with its age while there is no new one. It never makes a verdict."""

from dataclasses import dataclass, replace

from onboard.interval import Interval
from onboard.language import english, joined
from onboard.watch.assessment import Assessment
from onboard.watch.names import AlarmName, Status, spoken
from onboard.watch.witnesses.findings import Findings, NoFinding

HOLD_S = 600.0
_OF_GM = {AlarmName.GM_LOW, AlarmName.GM_FALLING, AlarmName.ROLL_CHANGED}


@dataclass(frozen=True)
class LastGm:
    time_s: float
    period_s: Interval | None
    gm_m: Interval
    firm: bool
    reloaded: bool = False  # the loading has since changed, by an amount that cannot be calculated

    def moved(self, by_m: float) -> "LastGm":
        """Return it with the calculated effect of weights taken aboard since."""
        gm_m = Interval(self.gm_m.value + by_m, self.gm_m.low + by_m, self.gm_m.high + by_m)
        return replace(self, gm_m=gm_m, period_s=None if by_m else self.period_s)


def with_last_gm(assessment: Assessment, findings: Findings, last: LastGm | None) -> Assessment:
    """Return the assessment with the last GM held, carried through a spell with the gear out, or only mentioned."""
    if assessment.gm_m:
        return assessment
    loaded, age_s = findings.loaded, max(findings.time_s - last.time_s, 1.0) if last else 0.0
    if loaded.settings.gear_out:
        carried_m = last.gm_m if last else None
        known = (carried_m if last and last.firm and not last.reloaded else None, loaded.calculated_gm_m)
        gm_m = min((each.low for each in known if each), default=None)
        in_doubt = assessment.status is Status.DANGER or _OF_GM.intersection(assessment.alarms + assessment.suspected)
        lift_t = None if gm_m is None or in_doubt else loaded.safe_lift_t(gm_m)
        assessment = replace(assessment, hauling_limit_deg=loaded.heel_limit_deg, safe_lift_t=lift_t)
        return replace(assessment, gm_m=carried_m, gm_age_s=age_s)
    if last is None or age_s > HOLD_S:
        return assessment
    if not isinstance(findings.roll, NoFinding) or findings.roll.holds:
        return replace(assessment, period_s=last.period_s, gm_m=last.gm_m, gm_age_s=age_s)
    if assessment.status is not Status.UNKNOWN or not last.firm:
        return assessment
    was = english("GM was {gm:.2f} m, {time} ago.", gm=last.gm_m.value, time=spoken(age_s))
    return replace(assessment, reason=joined([assessment.reason, was]))
