"""A loading's draught, trim, list and GM, checked against the criteria."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from onboard.criteria.buoyancy import Buoyancy, buoyancy
from onboard.criteria.case import Case
from onboard.criteria.check import CheckResult, check_case
from onboard.criteria.freeboard import freeboard, least_freeboard_m
from onboard.criteria.heel_limits import LIMIT_DEG
from onboard.criteria.results import Criterion, rounded
from onboard.criteria.rules.own_minimum import booklet_covers
from onboard.errors import InputError
from onboard.interval import Interval
from onboard.language import Message, english, joined
from onboard.loading.changes import AnyChange, Ice
from onboard.loading.contents import Contents, Loading
from onboard.loading.weights import Afloat, MeasuredGm, as_written, float_with, weigh
from onboard.vessel.model import Vessel

RULE = "loading"
LIST, END_FREEBOARD = english("List"), english("Freeboard at her lower end")
NO_GM = english("Her GM cannot be calculated: choose a condition that gives a GM, a KG or her contents.")
LARGE_TRIM_SHARE = 0.01  # of the length; beyond it, booklets give tables for the trim

Verdict = Literal["ok", "caution", "danger"]


@dataclass(frozen=True)
class Calculation:
    afloat: Afloat
    gm_m: Interval  # fluid
    list_deg: float | None  # to starboard; None if the vessel finds no rest
    check: CheckResult  # upright, and then of the list and the trim
    status: Verdict  # of the sum alone: "ok" here is never the watch's OK
    why: Message  # one or two sentences

    @property
    def vessel(self) -> Vessel:
        return self.afloat.vessel

    @property
    def kg_m(self) -> float:
        """Solid: without the free surface."""
        return self.afloat.km_m - self.gm_m.value - self.afloat.free_surface_m

    @property
    def passed(self) -> bool | None:
        """As `CheckResult.passed`, but None for a pass that is in doubt."""
        return None if self.status == "caution" else self.check.passed

    @property
    def reason(self) -> Message:
        return joined([_state(self), self.why])

    def to_json(self) -> dict[str, Any]:
        aft_m, forward_m = self.afloat.end_draughts_m or (None, None)
        figures = {
            "displacement_t": self.vessel.displacement_t,
            "draught_m": self.vessel.hull.draught_m,
            "draught_aft_m": aft_m,
            "draught_forward_m": forward_m,
            "freeboard_m": self.vessel.hull.freeboard_m,
            "trim_m": self.afloat.trim_m,
            "list_deg": self.list_deg,
            "km_m": self.afloat.km_m,
            "kg_m": self.kg_m,
            "free_surface_m": self.afloat.free_surface_m,
            "gm_m": self.gm_m.value,
            "gm_low_m": self.gm_m.low,
            "gm_high_m": self.gm_m.high,
        }
        return {name: rounded(value) for name, value in figures.items()} | {
            "status": self.status,
            "reason": self.reason,
        }


def calculate(vessel: Vessel, loading: Loading, measured: MeasuredGm | None = None) -> Calculation:
    """Return what follows from a loading of the vessel as filed. To try a change, pass the changed loading.

    Raises InputError if an amount is bad or no GM is known, and OutOfRange if the vessel would leave its tables.
    """
    afloat = float_with(weigh(vessel, loading, measured))
    return checked(afloat, _notes(vessel, loading, afloat))


def what_if(vessel: Vessel, gm_m: float, changes: Sequence[AnyChange], gm_low_m: float | None = None) -> Calculation:
    """Return what follows from changes to the vessel as it floats now, upright at this GM."""
    start = MeasuredGm(Loading(), Interval(gm_m, gm_m if gm_low_m is None else gm_low_m, gm_m))
    return calculate(vessel, Loading(contents=Contents(changes=tuple(changes))), start)


def checked(afloat: Afloat, notes: Sequence[Message] = ()) -> Calculation:
    if (gm_m := afloat.gm_m) is None:
        raise InputError(NO_GM)
    case = case_of(afloat, buoyancy(afloat.vessel), gm_m.value)
    result, attitude = check_case(case), attitude_criteria(afloat, case)
    heel_deg = attitude[0].actual
    list_deg = None if heel_deg is None else math.copysign(heel_deg, afloat.tcg_m)
    criteria = [*result.criteria, *attitude]
    if not result.failed and not afloat.km_error_m and _reserve_gm_m(afloat, gm_m) < result.required_gm_m:
        name, note = english("GM less its error and her list"), english("it may be too little")
        criteria.append(Criterion(RULE, name, _reserve_gm_m(afloat, gm_m), result.required_gm_m, "m", None, note=note))
    result = replace(result, criteria=tuple(criteria))
    if result.failed:
        result = replace(result, safe_pull_t=None)
    status, why = _verdict(afloat, gm_m, list_deg, result)
    return Calculation(afloat, gm_m, list_deg, result, status, joined([why, *notes]))


def case_of(afloat: Afloat, shape: Buoyancy, gm_m: float) -> Case:
    return Case.at(afloat.vessel, shape, gm_m, None, afloat.km_error_m)


def attitude_criteria(afloat: Afloat, case: Case) -> list[Criterion]:
    """Return the criterion of list, and with a trim, that of a dry deck at both ends, taken to have no sheer."""
    heel_deg, limit_deg = case.heel_deg(abs(afloat.tcg_m)), min(LIMIT_DEG, case.shape.deck_edge_deg)
    within: bool | None = heel_deg is not None and heel_deg <= limit_deg
    if not within and afloat.km_error_m:  # an estimate alone fails nothing
        kindest_deg = replace(case, gm_m=case.gm_m + afloat.km_error_m).heel_deg(abs(afloat.tcg_m))
        within = None if kindest_deg is not None and kindest_deg <= limit_deg else False
    criteria = [Criterion(RULE, LIST, heel_deg, limit_deg, "deg", within, at_most=True)]
    if ends_m := afloat.end_draughts_m:
        least_m = afloat.vessel.hull.depth_m - max(ends_m)
        criteria.append(Criterion(RULE, END_FREEBOARD, least_m, 0.0, "m", least_m >= 0))
    return criteria


def _reserve_gm_m(afloat: Afloat, gm_m: Interval) -> float:
    """A list takes about TCG from every lever, as a loss of GM of twice that does at 30°."""
    return gm_m.low - 2 * abs(afloat.tcg_m)


def _verdict(afloat: Afloat, gm_m: Interval, list_deg: float | None, result: CheckResult) -> tuple[Verdict, Message]:
    vessel, needed = afloat.vessel, result.requirement
    if result.failed:
        return "danger", _failure(vessel, list_deg, result.failed[0])
    if gm_m.low < needed.gm_m:
        return "caution", english("That is within the error of the required GM.")
    if (estimate := needed.estimate) and gm_m.low < estimate.gm_m:
        return "caution", joined([estimate.why, estimate.cure])
    if vessel.form.limits and not booklet_covers(vessel):
        return "caution", english("Her booklet's limit does not reach that draught.")
    if abs(list_deg or 0) > vessel.alarms.list_deg or _reserve_gm_m(afloat, gm_m) < needed.ok_gm_m:
        return "caution", english("The list would use up her reserve on that side.")
    if result.unchecked:
        return "ok", english("She would pass every criterion that can be checked.")
    return "ok", english("She would pass every criterion.")


def _failure(vessel: Vessel, list_deg: float | None, first: Criterion) -> Message:
    if list_deg is None:
        return english("She might capsize.")
    if not freeboard(vessel).passed:
        return english(
            "She would be too deep: from the draught given, her freeboard would be {freeboard:.2f} m, under the "
            "{least:.2f} m that she needs.",
            freeboard=vessel.hull.freeboard_m,
            least=least_freeboard_m(vessel),
        )
    if first.rule == RULE:
        return english("That is too much list.") if first.at_most else english("That is too much trim.")
    return english("She would fail {rule}.", rule=first.described)


def _state(calculation: Calculation) -> Message:
    gm = {"gm": calculation.gm_m.value, "needed": calculation.check.required_gm_m}
    heel = abs(calculation.list_deg or 0)
    if heel < 0.05:
        return english("GM would be {gm:.2f} m (needs {needed:.2f}).", **gm)
    if calculation.gm_m.value < 0:
        return english("GM would be {gm:.2f} m (needs {needed:.2f}), and she would loll {heel:.0f}°.", heel=heel, **gm)
    if (calculation.list_deg or 0) > 0:
        return english(
            "GM would be {gm:.2f} m (needs {needed:.2f}), with {heel:.1f}° of list to starboard.", heel=heel, **gm
        )
    return english("GM would be {gm:.2f} m (needs {needed:.2f}), with {heel:.1f}° of list to port.", heel=heel, **gm)


def _notes(vessel: Vessel, loading: Loading, afloat: Afloat) -> list[Message]:
    notes, contents, table, windage = [], loading.contents, vessel.form.hydrostatics, vessel.windage
    has_ice = contents.ice_kg_m2 or any(isinstance(change, Ice) for change in contents.changes)
    if has_ice and not (windage.lateral_area_m2 and windage.lever_m):
        notes.append(english("Her side area is guessed: add windage.lateral_area_m2 and windage.lever_m."))
    if contents.amounts and loading.condition:
        written = as_written(vessel, loading.condition)
        if written.gives_draught and not written.lists_contents:
            notes.append(english("This condition does not list its contents, so the amounts given are added to it."))
    if abs(afloat.trim_m or 0) > LARGE_TRIM_SHARE * vessel.hull.length_m and not (table and table.other_trims):
        notes.append(english("Her trim is large, and her GM and GZ are worked out for level trim."))
    return notes
