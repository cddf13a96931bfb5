"""Live advice: worked out again only when something has really changed, and kept from flickering."""

from dataclasses import dataclass, replace

import numpy as np

from onboard.advisor.advice import advise
from onboard.advisor.corrections import UNCORRECTED, Corrections, Learner
from onboard.advisor.heavy_seas import sea_share
from onboard.advisor.polar import polar
from onboard.advisor.results import Advice, Goal, Polar
from onboard.advisor.seaway import Seaway
from onboard.advisor.wording import capsize_warning
from onboard.errors import InputError
from onboard.estimator.gm import period_from_gm
from onboard.language import english
from onboard.seakeeping.sea import Sea
from onboard.seakeeping.sea_state import SeaState
from onboard.station.advice_sea import Origin, as_one_train, chosen_sea, disagreement
from onboard.station.orders import Passage
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment
from onboard.watch.sea_gauge import steered_deg
from onboard.watch.smoothing import SmoothedVector
from onboard.watch.view import Instruments

PERIOD_CHANGE, GM_CHANGE = 0.04, 0.08  # smaller changes are not worth a new polar
SETTLE_S = 300.0  # more cautious advice comes at once; any other change waits this long after the last
# Rolling less than this, and than this share of what the wind's sea would give, she is in shelter.
SHELTERED_ROLL_DEG, SHELTERED_SHARE = 1.0, 0.25


@dataclass(frozen=True)
class AdviceView:
    """What the Advice page shows. `lacking` says why a part is missing, and what to do."""

    lacking: str = ""
    sea: Sea | None = None
    sea_source: Origin = "entered"
    measured_sea: SeaState | None = None  # from her motions, whichever sea is used
    disagreement: str = ""  # between that and the master's
    polar: Polar | None = None
    wanted_deg: float | None = None
    advice: Advice | None = None
    period_measured: bool = False  # otherwise the polar's roll period and GM are assumed
    corrections: Corrections = UNCORRECTED
    predicted_speed_kn: float | None = None  # on her present heading, at the service engine setting
    predicted_roll_rms_deg: float | None = None  # at her present heading and speed
    present_hazards: tuple[str, ...] = ()
    capsize_warning: str = ""  # one short sentence, while her present heading and speed risk a capsize


class LiveAdvice:
    def __init__(self) -> None:
        self._wind = SmoothedVector(averaging_s=300, size_step=3.0, angle_step_deg=15)
        self._heading = SmoothedVector(averaging_s=30, size_step=1.0, angle_step_deg=10)
        self._learner = Learner()
        self._learnt_from: tuple[Vessel, Sea | None, Origin] | None = None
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
        view = AdviceView("", sea, source, measured, disagreement(passage.sea, measured))
        # A sea that is too much for her is so on any course, so it is told with no compass, engine or direction.
        seas = [sea] if sea and source != "wind" else []
        seas += [Sea(as_one_train(measured, 0), 0, 0)] if measured and measured.source == "motions" else []
        if any(sea_share(vessel.hull, each) > 1 for each in seas):
            view = replace(view, capsize_warning=capsize_warning(["high-seas"]))
        if sea is None:
            return replace(view, lacking=_why_no_sea(measured))
        if (vessel, passage.sea, source) != self._learnt_from:  # much of what was corrected was that sea's own error
            self._learnt_from, self._learner = (vessel, passage.sea, source), Learner()
        try:
            seaway = self._seaway_for(vessel, sea, *self._period_and_gm(vessel, assessment))
        except InputError as error:
            return replace(view, lacking=str(error))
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
        """The low end of her GM. Losing the measurement never gives her more than she last had."""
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
            hazards = tuple(name for name in hazards if name == "wind-heel")
        elif view.period_measured:
            speeds_kn = None if instruments.speed_kn is None else (speed_kn, full_kn)
            rolls_deg = None if roll_deg is None else (roll_deg, predicted_deg)
            self._learner.learn(assessment.elapsed_s, rolls_deg, speeds_kn, bool(self._advice and self._advice.eased))
        return replace(
            view,
            predicted_speed_kn=full_kn,
            predicted_roll_rms_deg=predicted_deg,
            present_hazards=hazards,
            capsize_warning=view.capsize_warning or capsize_warning(hazards),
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


def _why_no_sea(measured: SeaState | None) -> str:
    if measured is None:
        return english("Enter the sea: her motions do not show it yet, and there is no wind sensor.")
    return english(
        "Enter the sea's direction. Her motions show only {height:.1f} m and {period:.1f} s.",
        height=measured.height_m.value,
        period=measured.period_s.value,
    )
