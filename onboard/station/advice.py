"""Live advice: worked out again only when something has really changed, and kept from flickering."""

import time
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from onboard.advisor.advice import advise
from onboard.advisor.corrections import UNCORRECTED, Corrections, Learner
from onboard.advisor.polar import polar
from onboard.advisor.results import Advice, Goal, Hazard, Polar
from onboard.advisor.seaway import Seaway
from onboard.errors import InputError
from onboard.estimator.gm import period_from_gm
from onboard.language import Message, english
from onboard.seakeeping.sea import MAX_WIND_KN, Sea, possible_waves, raising_wind_kn, sea_from_wind
from onboard.seakeeping.sea_state import SeaState
from onboard.station.orders.kinds import Passage
from onboard.units import shortest_turn_deg
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment, Instruments
from onboard.watch.sensors.signals import SmoothedVector
from onboard.watch.watch import Watch
from onboard.watch.witnesses.sea import steered_deg

PERIOD_CHANGE, GM_CHANGE = 0.04, 0.08  # smaller changes are not worth a new polar
SETTLE_S = 300.0  # more cautious advice comes at once; any other change waits this long after the last
# Rolling less than this, and than this share of what the wind's sea would give, the vessel is in shelter.
SHELTERED_ROLL_DEG, SHELTERED_SHARE = 1.0, 0.25
# An eye is no better than this, so a smaller difference is no disagreement.
HEIGHT_SHARE, LEAST_HEIGHT_M, PERIOD_SHARE, DIRECTION_DEG = 1.15, 0.4, 1.25, 60.0
EVERY_S = 1.0  # by the wall clock: nobody can read advice as fast as a replay makes it

SeaSource = Literal["entered", "measured", "wind"]
Wind = tuple[float, float]  # in knots, and where it is from


@dataclass(frozen=True)
class AdviceView:
    """What the Advice page shows. `lacking` says why a part is missing, and what to do."""

    lacking: Message | None = None
    sea: Sea | None = None
    sea_source: SeaSource = "entered"
    measured_sea: SeaState | None = None  # from the motions, whichever sea is used
    disagreement: Message | None = None  # between that and the master's
    polar: Polar | None = None
    wanted_deg: float | None = None
    advice: Advice | None = None
    period_measured: bool = False  # otherwise the polar's roll period and GM are assumed
    corrections: Corrections = UNCORRECTED
    predicted_speed_kn: float | None = None  # on the present heading, at the service engine setting
    predicted_roll_rms_deg: float | None = None  # at the present heading and speed
    present_hazards: tuple[Hazard, ...] = ()


class LiveAdvice:
    def __init__(self) -> None:
        self._wind = SmoothedVector(averaging_s=300, size_step=3.0, angle_step_deg=15)
        self._heading = SmoothedVector(averaging_s=30, size_step=1.0, angle_step_deg=10)
        self._learner = Learner()
        self._learnt_from: tuple[Vessel, Sea | None, SeaSource] | None = None
        self._last_measured: tuple[float, float] | None = None  # period and GM
        self._seaway: Seaway | None = None
        self._polar: Polar | None = None
        self._advice: Advice | None = None
        self._asked: tuple[Vessel, Passage, float] | None = None
        self._best: Advice | None = None  # which may be waiting to replace it
        self._weighed: Seaway | None = None  # the seaway that the best was found in
        self._changed_s = 0.0

    def update(self, vessel: Vessel, assessment: Assessment, instruments: Instruments, passage: Passage) -> AdviceView:
        now_s, measured = assessment.elapsed_s, assessment.sea and assessment.sea.by_motions
        steered = steered_deg(instruments.heading_deg, instruments.course_deg, instruments.speed_kn)
        instruments = replace(instruments, heading_deg=steered)
        wind = self._wind.update(now_s, instruments.wind_kn, instruments.wind_from_deg)
        heading = self._heading.update(now_s, 1.0, instruments.heading_deg)
        sea, source = chosen_sea(passage.sea, measured, wind)
        view = AdviceView(None, sea, source, measured, disagreement(passage.sea, measured))
        if sea is None:
            return replace(view, lacking=_why_no_sea(measured))
        if (vessel, passage.sea, source) != self._learnt_from:  # much of what was corrected was that sea's own error
            self._learnt_from, self._learner = (vessel, passage.sea, source), Learner()
        try:
            seaway = self._seaway_for(vessel, sea, *self._period_and_gm(vessel, assessment))
        except InputError as error:
            return replace(view, lacking=Message.from_json(str(error)))
        measuring = assessment.period_s is not None
        view = replace(view, polar=self._polar, period_measured=measuring, corrections=seaway.corrections)
        view = self._with_prediction(view, seaway, assessment, instruments)
        wanted_deg = passage.course_deg if passage.course_deg is not None else heading and heading[1]
        if wanted_deg is None:
            return replace(view, lacking=english("Enter the wanted course: there is no compass to take it from."))
        if (vessel, passage, wanted_deg) != self._asked:
            self._asked, self._advice = (vessel, passage, wanted_deg), None
        return replace(view, wanted_deg=wanted_deg, advice=self._steady_advice(seaway, wanted_deg, passage.goal, now_s))

    def _period_and_gm(self, vessel: Vessel, assessment: Assessment) -> tuple[float, float]:
        """Return the low end of GM. Losing the measurement never gives more than the last one."""
        if assessment.period_s and assessment.gm_m:
            self._last_measured = assessment.period_s.value, assessment.gm_m.low
            return self._last_measured
        gm_m = assessment.expected_gm_m or max(assessment.required_gm_m, vessel.minimum_gm_m)
        if self._last_measured and self._last_measured[1] < gm_m:
            return self._last_measured
        return period_from_gm(vessel, gm_m), gm_m

    def _seaway_for(self, vessel: Vessel, sea: Sea, period_s: float, gm_m: float) -> Seaway:
        old, corrections = self._seaway, self._learner.corrections
        if (
            old
            and (old.vessel, old.sea, old.corrections) == (vessel, sea, corrections)
            and abs(period_s / old.roll_period_s - 1) < PERIOD_CHANGE
            and abs(gm_m / old.gm_m - 1) < GM_CHANGE
        ):
            return old
        self._seaway = Seaway(vessel, sea, period_s, gm_m, corrections)
        self._polar = polar(self._seaway)
        return self._seaway

    def _with_prediction(
        self, view: AdviceView, seaway: Seaway, assessment: Assessment, instruments: Instruments
    ) -> AdviceView:
        if instruments.heading_deg is None or view.polar is None:
            return view
        full_kn = view.polar.nearest(instruments.heading_deg).speed_kn
        speed_kn = full_kn if instruments.speed_kn is None else abs(instruments.speed_kn)
        outcome = seaway.outcome(np.array([instruments.heading_deg]), np.array([[speed_kn]]))
        hazards, predicted_deg = outcome.hazards(0, 0), float(outcome.roll_rms_deg[0, 0])
        roll_deg = assessment.roll_rms_deg
        still = roll_deg is not None and roll_deg < min(SHELTERED_ROLL_DEG, SHELTERED_SHARE * predicted_deg)
        if still and view.sea_source == "wind":  # the open sea's hazards would only cry wolf
            hazards = tuple(name for name in hazards if name == Hazard.WIND_HEEL)
        elif view.period_measured:
            speeds_kn = None if instruments.speed_kn is None else (speed_kn, full_kn)
            rolls_deg = None if roll_deg is None else (roll_deg, predicted_deg)
            self._learner.learn(assessment.elapsed_s, rolls_deg, speeds_kn, bool(self._advice and self._advice.eased))
        return replace(
            view,
            predicted_speed_kn=full_kn,
            predicted_roll_rms_deg=predicted_deg,
            present_hazards=hazards,
        )

    def _steady_advice(self, seaway: Seaway, wanted_deg: float, goal: Goal, now_s: float) -> Advice:
        standing = self._advice
        if standing is None or self._best is None or seaway is not self._weighed:
            self._best, self._weighed = advise(seaway, wanted_deg, goal, standing), seaway
        if standing is not None and self._best != standing and now_s - self._changed_s < SETTLE_S:
            point = seaway.outcome(np.array([standing.course_deg]), np.array([[standing.speed_kn]]))
            if set(point.hazards(0, 0)) <= set(standing.hazards) and not standing.hold_on:
                return standing
        if self._best != standing:
            self._advice, self._changed_s = self._best, now_s
        return self._best


class PacedAdvice:
    """Keeps the advice up to date without letting it slow, or stop, the watch."""

    def __init__(self) -> None:
        self.view: AdviceView | None = None
        self.stale = False
        self._adviser, self._due_s = LiveAdvice(), 0.0

    @property
    def due(self) -> bool:
        return self.stale and time.monotonic() >= self._due_s

    def update(self, watch: Watch, assessment: Assessment, passage: Passage) -> Exception | None:
        """Return the error that has just stopped it, if any."""
        self._due_s, self.stale, had_advice = time.monotonic() + EVERY_S, False, self.view is not None
        try:
            self.view = self._adviser.update(watch.vessel, assessment, watch.instruments(), passage)
        except Exception as error:  # the watch matters more than the advice
            self.view = None
            return error if had_advice else None
        return None


def _why_no_sea(measured: SeaState | None) -> Message:
    if measured is None:
        return english("Enter the sea: her motions do not show it yet, and there is no wind sensor.")
    return english(
        "Enter the sea's direction. Her motions show only {height:.1f} m and {period:.1f} s.",
        height=measured.height_m.value,
        period=measured.period_s.value,
    )


def chosen_sea(entered: Sea | None, measured: SeaState | None, wind: Wind | None) -> tuple[Sea | None, SeaSource]:
    """A wind sensor counts beside the master's sea when it reads more than he gave."""
    wind = wind and (min(round(wind[0]), MAX_WIND_KN), wind[1])
    if entered:
        stronger = wind and wind[0] > entered.wind_kn
        return replace(entered, wind_kn=wind[0], wind_from_deg=wind[1]) if wind and stronger else entered, "entered"
    if measured and (measured.trains or wind):
        from_deg = wind[1] if wind else 0.0
        trains = measured.trains or (possible_waves(measured.height_m.value, measured.period_s.value, from_deg),)
        wind_kn, wind_from_deg = wind or (raising_wind_kn(trains[0]), trains[0].from_deg)
        sea = Sea(trains[0], wind_kn, wind_from_deg, swell=trains[1] if len(trains) > 1 else None)
        return sea, "measured" if measured.source == "motions" else "wind"
    return sea_from_wind(*wind) if wind else None, "wind"


def disagreement(entered: Sea | None, measured: SeaState | None) -> Message | None:
    if entered is None or measured is None or measured.source != "motions":
        return None
    height_m, period_s, from_deg = measured.height_m, measured.period_s, measured.from_deg
    differs = abs(height_m.value - entered.height_m) >= LEAST_HEIGHT_M
    if differs and entered.height_m * HEIGHT_SHARE < height_m.low:
        return english("Her motions show a higher sea than you entered: {height:.1f} m.", height=height_m.value)
    if max(height_m.value, entered.height_m) < LEAST_HEIGHT_M:
        return None
    if from_deg is not None and all(
        abs(shortest_turn_deg(from_deg - waves.from_deg)) > DIRECTION_DEG for waves in entered.trains
    ):
        return english("Her motions show the sea from {direction:03.0f}°, not as you entered.", direction=from_deg)
    if "short-waves" in measured.unknown:  # then he may well see what the vessel cannot feel
        return None
    if not any(period_s.low / PERIOD_SHARE <= each.period_s <= period_s.high * PERIOD_SHARE for each in entered.trains):
        return english("Her motions show waves of {period:.1f} s, not as you entered.", period=period_s.value)
    if differs and entered.height_m > height_m.high * HEIGHT_SHARE:
        return english("Her motions show a lower sea than you entered: {height:.1f} m.", height=height_m.value)
    return None
