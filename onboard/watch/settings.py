"""What the master sets on screen, and what that makes of the vessel. It is logged, and survives a restart."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

from onboard.criteria.buoyancy import km_interval_m
from onboard.criteria.freeboard import RULE as FREEBOARD_RULE
from onboard.criteria.freeboard import freeboard, too_deep
from onboard.criteria.heel_limits import heel_limit_deg, safe_lift_t
from onboard.criteria.required import Requirement, required_gm
from onboard.errors import InputError
from onboard.estimator.gm import period_from_gm, roll_coefficient
from onboard.interval import Interval
from onboard.language import Message, english, joined, verbatim
from onboard.loading.calculation import RULE as LOADING_RULE
from onboard.loading.calculation import Calculation, calculate
from onboard.loading.contents import Contents, Loading
from onboard.loading.margins import best_action, deck_load_t
from onboard.loading.weights import float_with, is_calculated, weigh
from onboard.vessel.booklet import OutOfRange
from onboard.vessel.model import Vessel

STIFF_GM_BEAMS = 0.2  # the stiffest that an ordinary hull sails at
LARGEST_LIST_ZERO_DEG = 5.0  # more could hide a loll
_BEYOND_TABLES = english("This loading would sink her, or is beyond her tables. Lighten her, or correct the loading.")


@dataclass(frozen=True)
class Settings:
    condition: str | None = None  # the name of a loading condition
    draught_m: float | None = None  # today's draught, typed
    suspended: str | None = None  # why the roll period cannot be trusted now: "stabilisers", "gear out", "alongside"
    list_zero_deg: float = 0.0  # what the sensor reads when the vessel is upright
    loading_lost: bool = False  # a loading may have been chosen, but it cannot be recalled
    loading_chosen: bool = False
    gear_out: bool = False  # roll and turns do not show GM, and heel is judged against the hauling limit
    contents: Contents = field(default_factory=Contents)  # as in `Loading`, and so is the next
    contents_at_draught: Contents = field(default_factory=Contents)
    entered_utc_s: float | None = None  # when the master last entered or confirmed the loading
    gauged: tuple[str, ...] = ()  # the tanks whose amounts rest on their gauges
    failed_gauges: dict[str, Literal["silent", "zero"]] = field(default_factory=dict)  # of those, by tank

    @property
    def entered(self) -> Loading:
        return Loading(self.condition, self.draught_m, self.contents, self.contents_at_draught)

    @property
    def loading(self) -> Message | None:
        """A few words that name the loading. To tell whether it has changed, compare `entered`."""
        draught = english("draught {draught:g} m", draught=self.draught_m) if self.draught_m else None
        changed = None
        if self.contents != Contents():
            changed = english("with changes") if self.condition else english("contents as entered")
        return joined([self.condition and verbatim(self.condition), changed, draught], ", ") or None

    def with_entered(self, loading: Loading, utc_s: float | None = None) -> "Settings":
        """Return the settings with the master's word on the tanks that he changes; or on all, if he changes nothing."""
        was, now = self.contents.amounts, loading.contents.amounts
        in_part = loading != self.entered and loading.condition == self.condition
        kept = {name for name in (*self.gauged, *self.failed_gauges) if in_part and was.get(name) == now.get(name)}
        return replace(
            self,
            **vars(loading),
            entered_utc_s=utc_s,
            gauged=tuple(name for name in self.gauged if name in kept),
            failed_gauges={name: fault for name, fault in self.failed_gauges.items() if name in kept},
            loading_lost=False,
            loading_chosen=True,
        )

    def with_loading(self, condition: str | None, draught_m: float | None, utc_s: float | None = None) -> "Settings":
        """Return the settings in a condition as filed; but a draught for the present one keeps its entered contents."""
        contents = self.contents if draught_m is not None and condition == self.condition else Contents()
        return self.with_entered(Loading(condition, draught_m, contents, contents), utc_s)

    def starts_from(self, condition: str | None, draught_m: float | None) -> bool:
        """Return whether this loading began so. A restart with the same options must keep what was entered since."""
        same_condition = (condition or "").strip().casefold() == (self.condition or "").strip().casefold()
        has_entries = self.contents != Contents() and draught_m is None
        return same_condition and (draught_m == self.draught_m or has_entries) and not self.loading_lost

    def with_loading_lost(self) -> "Settings":
        return replace(self, loading_lost=True)

    def fitted_to(self, vessel: Vessel) -> "Settings":
        """Return the settings, with a loading that the file no longer allows marked as lost."""
        try:
            weigh(vessel, self.entered)
        except InputError:
            return replace(self.with_loading(None, None), loading_lost=True, loading_chosen=self.loading_chosen)
        return self


@dataclass(frozen=True)
class LoadedVessel:
    """The vessel under the master's settings, with what is costly to work out from them."""

    as_filed: Vessel
    settings: Settings
    vessel: Vessel
    required: Requirement
    notes: tuple[Message, ...]
    smoothing_s: float  # two roll periods, so that a mean over it gives the list
    stiffest_period_s: float
    calculation: Calculation | None  # None if the loading gives no GM, or only one to expect
    loading_failure: Message | None  # why the loading fails, and what to do

    @classmethod
    def of(cls, as_filed: Vessel, settings: Settings) -> "LoadedVessel":
        """Raises InputError if the settings do not fit the vessel."""
        if abs(settings.list_zero_deg) > LARGEST_LIST_ZERO_DEG:
            raise InputError(
                english(
                    "The sensor reads {angle:.1f}°, too much to zero: it could hide a loll. "
                    "If she is truly upright, level the sensor or set its tilt.",
                    angle=abs(settings.list_zero_deg),
                )
            )
        vessel, calculation, failure = _worked_out(as_filed, settings.entered)
        required = calculation.check.requirement if calculation else required_gm(vessel)
        notes = (*roll_coefficient(vessel).notes, *required.notes)
        smoothing_s = min(max(2 * period_from_gm(vessel, required.gm_m), 24), 60)
        stiffest_period_s = period_from_gm(vessel, STIFF_GM_BEAMS * vessel.hull.beam_m)
        calculation = calculation if is_calculated(as_filed, settings.entered) else None
        return cls(as_filed, settings, vessel, required, notes, smoothing_s, stiffest_period_s, calculation, failure)

    @property
    def calculated_gm_m(self) -> Interval | None:
        """The fluid GM by the loading. It has no width from a booklet: errors of entry are not in it."""
        return self.calculation.gm_m if self.calculation else None

    @cached_property
    def expected_gm_m(self) -> float | None:
        return self.vessel.expected_gm_m

    @cached_property
    def freeboard_failure(self) -> Message | None:
        return too_deep(self.vessel)

    @cached_property
    def km_m(self) -> Interval:
        return km_interval_m(self.vessel)

    @cached_property
    def heel_limit_deg(self) -> float:
        return heel_limit_deg(self.vessel)

    def safe_lift_t(self, gm_m: float) -> float | None:
        """Return the safe load on the gear's block, at this GM rounded down to a centimetre."""
        if (gm_cm := math.floor(100 * gm_m)) not in self._lifts_t:
            self._lifts_t[gm_cm] = safe_lift_t(self.vessel, gm_cm / 100) if gm_cm > 0 else None
        return self._lifts_t[gm_cm]

    @cached_property
    def _lifts_t(self) -> dict[int, float | None]:
        return {}

    def shortfall(self, measured_gm_m: float) -> Message:
        """Return a GM below the calculated one as a weight on deck: "as if 9 t more on deck than you have entered"."""
        calculated_m = self.vessel.expected_gm_m or measured_gm_m
        if deck_t := deck_load_t(self.as_filed, self.settings.entered, measured_gm_m):
            rounded_t = round(deck_t, 1 if deck_t < 3 else 0)
            return english("as if {mass:g} t more on deck than you have entered", mass=rounded_t)
        rise_m = max(calculated_m - measured_gm_m, 0)
        return english("as if her weight is {rise:.2f} m higher than you have entered", rise=rise_m)


def _worked_out(as_filed: Vessel, loading: Loading) -> tuple[Vessel, Calculation | None, Message | None]:
    """Return the vessel at its draught, the calculation if a GM is known, and why the loading fails if it does."""
    weighing = weigh(as_filed, loading)
    try:
        afloat = float_with(weighing)
    except OutOfRange:
        # Refusing the entry would leave the last loading, which passed, in force.
        return weighing.start, None, _BEYOND_TABLES
    if afloat.gm_m is None:
        return afloat.vessel, None, None
    calculation = calculate(as_filed, loading)
    vessel = afloat.vessel.with_loading(expected_gm_m=round(calculation.gm_m.value, 6))
    if not is_calculated(as_filed, loading):
        vessel = weighing.start
        if all(each.rule == FREEBOARD_RULE for each in calculation.check.failed):
            return vessel, calculation, None
    return vessel, calculation, _failure(as_filed, loading, calculation)


def _failure(as_filed: Vessel, loading: Loading, result: Calculation) -> Message | None:
    if not result.check.failed:
        return None
    gm_m, needed_m, first = result.gm_m.value, result.check.required_gm_m, result.check.failed[0]
    if not freeboard(result.vessel).passed:
        why = english(
            "By her loading she is too deep: her freeboard is {freeboard:.2f} m.",
            freeboard=result.vessel.hull.freeboard_m,
        )
    elif gm_m < needed_m:
        why = english("By her loading her GM is {gm:.2f} m, and she needs {needed:.2f} m.", gm=gm_m, needed=needed_m)
    elif first.rule == LOADING_RULE:
        why = english("By her loading she has too much list or trim.")
    else:
        why = english("By her loading she fails {rule}.", rule=first.described)
    action = best_action(as_filed, loading)
    return joined([why, action.text if action else english("Lighten her or move weight down, or correct the loading.")])
