"""Every applied criterion at one GM or KG."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from onboard.criteria.assumptions import assumption_notes, open_assumptions
from onboard.criteria.buoyancy import CurveSource, buoyancy
from onboard.criteria.case import Case
from onboard.criteria.curve import GzCurve
from onboard.criteria.freeboard import freeboard
from onboard.criteria.heel_limits import safe_lift_t, safe_turn_speed_kn
from onboard.criteria.required import Requirement, required_gm
from onboard.criteria.results import Criterion, Weather, rounded
from onboard.criteria.rules import judge_all
from onboard.errors import InputError
from onboard.language import Message
from onboard.vessel.model import Vessel


@dataclass(frozen=True)
class CheckResult:
    gm_m: float
    kg_m: float
    km_m: float
    km_estimated: bool  # from the main dimensions; so then is whichever of GM and KG was not given
    requirement: Requirement
    criteria: tuple[Criterion, ...]
    weather: dict[str, Weather]  # by rule set
    curve: GzCurve | None  # a real one, or None
    curve_source: CurveSource | None
    deck_edge_deg: float
    flooding_deg: float | None
    safe_pull_t: float | None  # on the fishing gear
    safe_turn_speed_kn: float | None
    notes: tuple[Message, ...]

    @property
    def required_gm_m(self) -> float:
        return self.requirement.gm_m

    @property
    def failed(self) -> tuple[Criterion, ...]:
        return tuple(criterion for criterion in self.criteria if criterion.passed is False)

    @property
    def unchecked(self) -> tuple[Criterion, ...]:
        return tuple(criterion for criterion in self.criteria if criterion.passed is None)

    @property
    def passed(self) -> bool | None:
        """False if any criterion fails, True if every one passes, and None if some could not be checked."""
        if self.failed:
            return False
        return None if self.unchecked else True

    @property
    def approximate_curve(self) -> GzCurve:
        """GM·sin φ as far as the deck edge. For drawing, marked as approximate, when there is no real curve."""
        heels_deg = np.linspace(0, min(self.deck_edge_deg, 30.0), 31)
        return GzCurve(heels_deg, self.gm_m * np.sin(np.radians(heels_deg)))

    def to_json(self) -> dict[str, Any]:
        points = self.curve and zip(self.curve.heels_deg, self.curve.gz_m, strict=True)
        return {
            "gm_m": rounded(self.gm_m),
            "kg_m": rounded(self.kg_m),
            "km_m": rounded(self.km_m),
            "km_estimated": self.km_estimated,
            "required_gm_m": rounded(self.required_gm_m),
            "estimated_gm_m": self.requirement.estimate and rounded(self.requirement.estimate.gm_m),
            "governed_by": self.requirement.governed_by,
            "attainable": self.requirement.attainable,
            "passed": self.passed,
            "gz": points and [[rounded(heel_deg), rounded(gz_m)] for heel_deg, gz_m in points],
            "gz_source": self.curve_source,
            "deck_edge_deg": rounded(self.deck_edge_deg),
            "criteria": [criterion.to_json() for criterion in self.criteria],
            "weather": {rule: weather.to_json() for rule, weather in self.weather.items()},
            "safe_pull_t": rounded(self.safe_pull_t),
            "safe_turn_speed_kn": rounded(self.safe_turn_speed_kn),
            "notes": list(self.notes),
        }


def check(
    vessel: Vessel, gm_m: float, period_s: float | None = None, *, requirement: Requirement | None = None
) -> CheckResult:
    """Return the vessel's stability criteria at a fluid GM; `to_json` gives them as `rollwatch check` prints them.

    A timed `period_s` replaces the weather criteria's own formulas. A known `requirement` saves its search.
    """
    return check_case(Case.at(vessel, buoyancy(vessel), gm_m, period_s), requirement)


def check_at_kg(vessel: Vessel, kg_m: float, period_s: float | None = None) -> CheckResult:
    """As `check`. If KM has to be estimated then so is GM, and no criterion passes on it."""
    if not 0 <= kg_m <= 4 * max(vessel.hull.depth_m, vessel.hull.beam_m):
        raise InputError(f"A KG of {kg_m:g} m cannot be for {vessel.name}. Give its height above the keel in metres")
    shape = buoyancy(vessel)
    return check_case(Case.at(vessel, shape, shape.km_m - kg_m, period_s, shape.km_error_m))


def timed_coefficient(vessel: Vessel, gm_m: float, period_s: float | None) -> float | None:
    return period_s * math.sqrt(gm_m) / vessel.hull.beam_m if period_s and gm_m > 0 else None


def check_case(case: Case, requirement: Requirement | None = None) -> CheckResult:
    vessel, shape, findings = case.vessel, case.shape, judge_all(case)
    if requirement is None:
        coefficient = None if case.gm_error_m else timed_coefficient(vessel, case.gm_m, case.period_s)
        requirement = required_gm(vessel, coefficient)
    criteria = [criterion for each in findings.values() for criterion in each.criteria]
    notes = [*assumption_notes(case), *(note for each in findings.values() for note in each.notes)]
    notes += requirement.limits
    return CheckResult(
        gm_m=case.gm_m,
        kg_m=case.kg_m,
        km_m=shape.km_m,
        km_estimated=shape.km_error_m > 0,
        requirement=requirement,
        criteria=(*criteria, freeboard(vessel), *open_assumptions(case)),
        weather={rule: each.weather for rule, each in findings.items() if each.weather},
        curve=case.curve,
        curve_source=shape.levers.source if shape.levers else None,
        deck_edge_deg=shape.deck_edge_deg,
        flooding_deg=vessel.rules.flooding_angle_deg,
        safe_pull_t=safe_lift_t(vessel, case.gm_m - case.gm_error_m),
        safe_turn_speed_kn=safe_turn_speed_kn(case),
        notes=tuple(dict.fromkeys(notes)),
    )
