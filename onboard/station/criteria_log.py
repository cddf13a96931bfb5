"""Logs the criteria now and then, so that a report needs nothing but the logbook."""

from onboard.criteria.check import check
from onboard.errors import InputError
from onboard.language import english
from onboard.logbook.record import CRITERIA
from onboard.logbook.trend import GRAVITY_OF_STATUS
from onboard.station.journal import Journal
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment
from onboard.watch.shown import believed_gm

_EVERY_S = 3600.0
_ON_CHANGE_S = 600.0
_FURTHER_M = 0.05  # below a GM that already failed


class CriteriaLog:
    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._last: Assessment | None = None

    def is_due(self, assessment: Assessment) -> bool:
        """Worse news is logged at once, so that no report shows criteria that the vessel has since failed."""
        last, now_m = self._last, assessment.gm_m
        if not (last and last.gm_m and now_m):
            return True
        was_m, required_m = last.gm_m.value, assessment.required_gm_m
        worse = GRAVITY_OF_STATUS[assessment.status] > GRAVITY_OF_STATUS[last.status]
        failing = now_m.value < required_m and (was_m >= last.required_gm_m or now_m.value < was_m - _FURTHER_M)
        if worse or failing or assessment.loading != last.loading:
            return True
        changed = last.status != assessment.status or abs(required_m - last.required_gm_m) > 0.005
        return abs(assessment.elapsed_s - last.elapsed_s) >= (_ON_CHANGE_S if changed else _EVERY_S)

    def log(self, vessel: Vessel, assessment: Assessment) -> None:
        gm_m, period_s = believed_gm(assessment), assessment.period_s
        if not (gm_m and self._journal.writing):
            return
        self._last = assessment
        try:
            result = check(vessel, gm_m.value, period_s.value if period_s else None)
        except InputError:
            return  # a GM that this hull cannot have
        lines = [criterion.to_json() for criterion in result.criteria]
        text = english("The criteria at a GM of {gm:.2f} m.", gm=gm_m.value)
        self._journal.event(CRITERIA, text, gm_m=gm_m.to_json(), criteria=lines, notes=list(result.notes))
