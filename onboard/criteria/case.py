"""A vessel at one GM, with the checks that the rules share."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from onboard.criteria.buoyancy import Buoyancy
from onboard.criteria.curve import GzCurve
from onboard.criteria.results import Criterion, Need
from onboard.language import Message, english
from onboard.vessel.model import ServiceArea, Vessel

CURVE_KEY = "booklet.cross_curves"
NEEDS_CURVE = (Need(CURVE_KEY, english("hull.offsets, hull.mesh or booklet.cross_curves")),)
KM_KEYS = english("booklet.hydrostatics, hull.offsets or hull.mesh")
NEEDS_KM = (Need("booklet.hydrostatics", KM_KEYS),)
ESTIMATED = english("estimated")
WINDAGE_KEYS = ("windage.lateral_area_m2", "windage.lever_m")
ROUNDING = 1e-9
BEAM_TRAWLER_UPLIFT = 1.2


@dataclass(frozen=True)
class Case:
    vessel: Vessel
    shape: Buoyancy
    gm_m: float
    curve: GzCurve | None
    period_s: float | None  # as timed
    gm_error_m: float = 0.0  # above zero when GM comes from a KG and an estimated KM

    @classmethod
    def at(
        cls, vessel: Vessel, shape: Buoyancy, gm_m: float, period_s: float | None = None, gm_error_m: float = 0.0
    ) -> "Case":
        return cls(vessel, shape, gm_m, shape.levers.curve(gm_m) if shape.levers else None, period_s, gm_error_m)

    @property
    def kg_m(self) -> float:
        return self.shape.km_m - self.gm_m

    @property
    def flooding_deg(self) -> float:
        return self.vessel.rules.flooding_angle_deg or 180.0

    @property
    def uplift(self) -> float:
        """The UK asks a fifth more of a beam trawler's areas, levers and GM (MGN 526)."""
        return BEAM_TRAWLER_UPLIFT if self.vessel.rules.beam_trawler else 1.0

    @property
    def service_area(self) -> ServiceArea:
        return self.vessel.rules.service_area or "ocean"

    @property
    def service_area_notes(self) -> list[Message]:
        return [] if self.vessel.rules.service_area else [english("Ocean service is assumed: set rules.service_area.")]

    @property
    def wind_heel_limit_deg(self) -> float:
        """The limit on steady heel that the IMO, Korean and Japanese rules share."""
        return min(16.0, 0.8 * self.shape.deck_edge_deg)

    @property
    def windage_m3_t(self) -> float | None:
        """A·H/W, which a wind pressure in t/m² turns into a lever."""
        area_m2, lever_m = self.vessel.windage.lateral_area_m2, self.vessel.windage.lever_m
        return area_m2 * lever_m / self.vessel.displacement_t if area_m2 and lever_m else None

    def lacking(self, *keys: str, curve: bool = False) -> tuple[Need, ...]:
        """Those of these keys that the file lacks, and the keys for a curve if one is wanted and lacking."""
        pairs = (key.split(".") for key in keys)
        missing = [
            Need.of(f"{table}.{key}") for table, key in pairs if getattr(getattr(self.vessel, table), key) is None
        ]
        return (*missing, *NEEDS_CURVE) if curve and self.curve is None else tuple(missing)

    def gm_at_least(
        self, rule: str, name: Message, required_m: float | None, needs: tuple[Need, ...] = ()
    ) -> Criterion:
        if required_m is None:
            return Criterion(rule, name, self.gm_m, None, "m", None, needs=needs)
        if self.gm_m + self.gm_error_m < required_m - ROUNDING:
            return Criterion(rule, name, self.gm_m, required_m, "m", False)
        if self.gm_error_m:
            return Criterion(rule, name, self.gm_m, required_m, "m", None, needs=NEEDS_KM, note=ESTIMATED)
        return Criterion(rule, name, self.gm_m, required_m, "m", True)

    def gm_outside_range(self, rule: str, name: Message, required_m: float) -> Criterion:
        """Return a check by a formula outside its range. It can fail, so the range has no cliff, but cannot pass."""
        criterion = self.gm_at_least(rule, name, required_m)
        return replace(
            criterion, passed=False if criterion.passed is False else None, needs=(), note=None, outside=True
        )

    def curve_at_least(
        self, rule: str, name: Message, measure: Callable[[GzCurve], float], required: float, unit: str, to_deg: float
    ) -> Criterion:
        """A criterion on the curve, which must be known as far as `to_deg`."""
        if self.curve is None:
            return Criterion(rule, name, None, required, unit, None, needs=NEEDS_CURVE)
        if self.curve.reach_deg < to_deg:
            return Criterion(rule, name, None, required, unit, None, needs=longer_table(to_deg))
        actual = measure(self.curve)
        return Criterion(rule, name, actual, required, unit, actual >= required - ROUNDING)

    def heel_at_most(
        self,
        rule: str,
        name: Message,
        lever_m: float | None,
        limit_deg: float,
        needs: tuple[Need, ...] = (),
        constant: bool = False,
    ) -> Criterion:
        """The heel under a lever that falls off as cos φ, or is `constant`.

        Without a curve GZ is GM·sin φ, as in an inclining test. That counts only while the deck edge is dry.
        """
        if lever_m is None:
            return Criterion(rule, name, None, limit_deg, "deg", None, at_most=True, needs=needs)
        heel_deg = self.heel_deg(lever_m, constant)
        passed = heel_deg is not None and heel_deg <= limit_deg + ROUNDING
        if self.curve is None:
            if self.gm_error_m:
                return Criterion(rule, name, heel_deg, limit_deg, "deg", None, True, NEEDS_KM, ESTIMATED)
            if heel_deg is not None and passed and heel_deg > self.shape.deck_edge_deg:
                note = english("the deck edge goes under")
                return Criterion(rule, name, heel_deg, limit_deg, "deg", False, True, note=note)
        capsizes = english("she has no lever to stand it") if heel_deg is None else None
        return Criterion(rule, name, heel_deg, limit_deg, "deg", passed, at_most=True, note=capsizes)

    def heel_deg(self, lever_m: float, constant: bool = False) -> float | None:
        """Return the heel at rest under a lever; None if there is none."""
        if self.curve is not None:
            return self.curve.heel_under(lever_m * (1 if constant else np.cos(np.radians(self.curve.heels_deg))))
        if self.gm_m <= 0 or (constant and lever_m >= self.gm_m):
            return None
        return math.degrees((math.asin if constant else math.atan)(lever_m / self.gm_m))


def longer_table(to_deg: float) -> tuple[Need, ...]:
    return (Need(CURVE_KEY, english("booklet.cross_curves out to {heel:.0f}°", heel=math.ceil(to_deg))),)


def faded(need_m: float, length_m: float, greatest_length_m: float) -> float:
    """A formula for boats up to some length asks less and less of longer ones, and nothing at a quarter longer."""
    return need_m * float(np.interp(length_m / greatest_length_m, (1, 1.25), (1, 0)))
