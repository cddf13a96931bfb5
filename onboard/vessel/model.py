"""A vessel, as its file describes it."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from pydantic import Field, PrivateAttr, field_validator, model_validator

from onboard.language import Message
from onboard.vessel.booklet import CrossCurves, HydrostaticTable, LimitCurve
from onboard.vessel.compartments import Compartment, Lightship, Space, Tank
from onboard.vessel.condition import Condition, LoadingDetails
from onboard.vessel.hull import Hull
from onboard.vessel.mesh import Mesh
from onboard.vessel.propulsion import Limits, Propulsion
from onboard.vessel.section import Name, Section

__all__ = ["Booklet", "Condition", "Form", "Gear", "Hull", "Passengers", "RuleSet", "Rules", "Vessel", "Windage"]

LEAST_GM_M = 0.001  # whatever the file says, a ship with no GM passes nothing
# What `init` writes when the weight is not known: middling for each kind.
GUESSED_BLOCK_COEFFICIENT = {"passenger": 0.52, "fishing": 0.55, "cargo": 0.70}
GUESSED_DISPLACEMENT_ERROR = 0.27  # a share: fishing boats run from a block coefficient of 0.40 to 0.70

RuleSet = Literal[
    "imo-general",
    "imo-weather",
    "imo-passenger",
    "imo-fishing",
    "korea-weather",
    "korea-passenger",
    "korea-fishing",
    "uscg-wind",
    "uscg-passenger",
    "uscg-fishing",
    "gear-heel",
]
ServiceArea = Literal["sheltered", "limited-coastal", "coastal", "ocean"]
Method = Literal["weiss", "snak", "laurenson", "kato", "imo"]
GREATEST_COEFFICIENT_ERROR = 0.25


class Roll(Section):
    """How the roll period becomes GM. A measured coefficient replaces the method."""

    method: Method | None = None
    coefficient: float | None = Field(None, ge=0.3, le=2.0)
    coefficient_error: float | None = Field(None, ge=0, le=GREATEST_COEFFICIENT_ERROR)
    coefficient_draught_m: float | None = Field(None, gt=0)  # where it was measured; default, the hull's draught


class AlarmLimits(Section):
    list_deg: float = Field(5.0, ge=1, le=15)
    heavy_roll_deg: float = Field(25.0, ge=3, le=60)


class Booklet(Section):
    hydrostatics: str | None = None
    cross_curves: str | None = None
    limits: str | None = None
    assumed_kg_m: float | None = Field(None, ge=0, le=100)  # `cross_curves` holds GZ for this KG
    residuary: bool = False  # `cross_curves` holds MS, which is GZ less GM·sin φ
    units: Literal["metric", "feet"] = "metric"  # of columns whose headings give none

    @model_validator(mode="after")
    def _holds_one_thing(self) -> Self:
        if self.residuary and self.assumed_kg_m is not None:
            raise ValueError("residuary: cross curves hold either MS, or GZ for assumed_kg_m. Keep one of the two keys")
        return self


class Windage(Section):
    lateral_area_m2: float | None = Field(None, gt=0, le=50_000)
    lever_m: float | None = Field(None, gt=0, le=100)
    frontal_area_m2: float | None = Field(None, gt=0, le=10_000)


class Rules(Section):
    apply: tuple[RuleSet, ...] | None = None
    minimum_gm_m: float | None = Field(None, ge=0, le=12)
    minimum_freeboard_m: float | None = Field(None, gt=0, le=30)
    service_area: ServiceArea | None = None
    flooding_angle_deg: float | None = Field(None, ge=2, le=180)
    early_peak_allowed: bool = False
    short_range_allowed: bool = False
    beam_trawler: bool = False


class Passengers(Section):
    count: int | None = Field(None, ge=0, le=20_000)
    deck_area_m2: float | None = Field(None, gt=0, le=100_000)
    deck_width_m: float | None = Field(None, gt=0, le=100)
    person_kg: float = Field(75.0, ge=40, le=150)


class Gear(Section):
    """The block or boom head that a pull on fishing gear acts at."""

    offset_m: float | None = Field(None, ge=0, le=60)
    height_m: float | None = Field(None, ge=0, le=80)
    pull_t: float | None = Field(None, gt=0, le=2000)


@dataclass(frozen=True)
class Form:
    """The tables and the hull that a vessel file points to, once read."""

    hydrostatics: HydrostaticTable | None = None
    cross_curves: CrossCurves | None = None
    mesh: Mesh | None = None
    limits: tuple[LimitCurve, ...] = ()

    @property
    def gives_km(self) -> bool:
        return self.hydrostatics is not None or self.mesh is not None


class Vessel(Section):
    name: Name
    kind: Literal["passenger", "fishing", "cargo"]
    hull: Hull
    roll: Roll = Roll()
    alarms: AlarmLimits = AlarmLimits()
    booklet: Booklet = Booklet()
    windage: Windage = Windage()
    rules: Rules = Rules()
    passengers: Passengers = Passengers()
    gear: Gear = Gear()
    propulsion: Propulsion = Propulsion()
    limits: Limits = Limits()
    lightship: Lightship | None = None
    tank: tuple[Tank, ...] = Field((), max_length=500)
    space: tuple[Space, ...] = Field((), max_length=500)
    condition: tuple[Condition, ...] = Field((), max_length=100)

    # These come from other files or from the master, so they are not keys.
    _form: Form = PrivateAttr(Form())
    _warnings: tuple[Message, ...] = PrivateAttr(())
    _conditions: tuple[Condition, ...] | None = PrivateAttr(None)
    _loading: LoadingDetails | None = PrivateAttr(None)

    @field_validator("condition")
    @classmethod
    def _names_differ(cls, conditions: tuple[Condition, ...]) -> tuple[Condition, ...]:
        names = [condition.name.casefold() for condition in conditions]
        for condition in conditions:
            if names.count(condition.name.casefold()) > 1:
                raise ValueError(f"name: two conditions are called {condition.name!r}. Give each its own name")
        return conditions

    @field_validator("kind", mode="before")
    @classmethod
    def _in_any_case(cls, kind: Any) -> Any:
        return kind.strip().lower() if isinstance(kind, str) else kind

    @model_validator(mode="after")
    def _compartments_differ(self) -> Self:
        for name, count in Counter(each.name.casefold() for each in self.compartments).items():
            if count > 1:
                raise ValueError(f"name: two tanks or spaces are called {name!r}. Give each its own name")
        return self

    @property
    def displacement_t(self) -> float:
        return self.hull.displacement_t or (self.hull.block_coefficient or 0) * self.hull.box_displacement_t

    @property
    def block_coefficient(self) -> float:
        return self.displacement_t / self.hull.box_displacement_t

    @property
    def minimum_gm_m(self) -> float:
        given_m = [gm_m for gm_m in (self.rules.minimum_gm_m, self.loading.minimum_gm_m) if gm_m is not None]
        return max(*given_m, LEAST_GM_M) if given_m else self.default_minimum_gm_m

    @property
    def default_minimum_gm_m(self) -> float:
        return 0.35 if self.kind == "fishing" else 0.15

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """The file's conditions, with the draught and GM that their contents give."""
        if self._conditions is None:
            return tuple(each for each in self.condition if each.gives_draught)
        return self._conditions

    @property
    def compartments(self) -> tuple[Compartment, ...]:
        return (*self.space, *self.tank)

    @property
    def expected_gm_m(self) -> float | None:
        """The GM of the present loading, from the booklet or as calculated."""
        return loading.expected_gm_m if (loading := self._loading) else None

    @property
    def loading(self) -> LoadingDetails:
        hull = self.hull
        guessed = hull.displacement_t is None and hull.block_coefficient == GUESSED_BLOCK_COEFFICIENT[self.kind]
        return self._loading or LoadingDetails(hull.draught_m, hull.displacement_t is not None, guessed)

    @property
    def form(self) -> Form:
        return self._form

    @property
    def warnings(self) -> tuple[Message, ...]:
        """What looked odd, but possible, in the files."""
        return self._warnings

    def with_form(self, form: Form, warnings: tuple[Message, ...] = ()) -> Self:
        vessel = self.model_copy()
        vessel._form, vessel._warnings = form, warnings
        return vessel

    def with_conditions(self, conditions: tuple[Condition, ...]) -> Self:
        vessel = self.model_copy()
        vessel._conditions = conditions
        return vessel

    def with_loading(self, **changes: Any) -> Self:
        vessel = self.model_copy()
        vessel._loading = replace(self.loading, **changes)
        return vessel
