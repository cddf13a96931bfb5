"""One alternative's stability, power and cost."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from onboard.criteria.check import CheckResult, check, timed_coefficient
from onboard.criteria.required import Requirement, required_by_rules
from onboard.criteria.results import rounded
from onboard.design.power import Power, estimated_power, tabled_power
from onboard.design.study import COSTS, Alternative, Study
from onboard.design.variant import build
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Vessel
from onboard.vessel.proportions import outside_songs_ranges

DIMENSIONS = ("length_m", "beam_m", "depth_m", "draught_m", "block_coefficient", "displacement_t")


@dataclass(frozen=True)
class Brief:
    """A study with its vessels read, and its speed settled."""

    title: str
    study: Study
    vessels: Mapping[str, Vessel]  # by the name that the study uses
    speed_kn: float | None


@dataclass(frozen=True)
class Appraisal:
    alternative: Alternative
    quantities: dict[str, float] = field(default_factory=dict)  # the dimensions, and all that a regression may use
    requirement: Requirement | None = None
    check: CheckResult | None = None
    gm_estimated: bool = False
    power: Power | None = None
    costs: dict[str, float] = field(default_factory=dict)
    required_freight_rate: float | None = None
    notes: tuple[Message, ...] = ()
    impossible: str = ""  # why a generated variant cannot be built or costed

    @property
    def name(self) -> str:
        return self.alternative.name

    @property
    def weather_index(self) -> float | None:
        """b/a as given, or the lowest of the weather criteria."""
        if self.alternative.weather_index is not None or self.check is None:
            return self.alternative.weather_index
        return min((each.index for each in self.check.weather.values() if each.index is not None), default=None)

    @property
    def failures(self) -> list[Message]:
        found = [criterion.described for criterion in self.check.failed] if self.check else []
        if self.check is None and self.requirement is not None and not self.requirement.attainable:
            found.append(english("{rule}, at any GM", rule=self.requirement.governed_by))
        if self.alternative.weather_index is not None and self.alternative.weather_index < 1:
            found.append(english("the weather criterion, with b/a under 1"))
        return found

    @property
    def passed(self) -> bool | None:
        """As for a check: None unless something fails, or all that applies was checked and passes."""
        if self.failures or self.impossible:
            return False
        if self.requirement is None:
            return True if self.weather_index is not None else None
        return self.check.passed if self.check and not self.gm_estimated else None

    @property
    def unusual(self) -> list[str]:
        sizes = [self.quantities[key] for key in DIMENSIONS[:3] if key in self.quantities]
        return outside_songs_ranges(*sizes) if len(sizes) == 3 else []

    def to_json(self) -> dict[str, Any]:
        power = self.power
        return {
            "name": self.name,
            "required_freight_rate": self.required_freight_rate,
            "passed": self.passed,
            **{key: rounded(self.quantities.get(key)) for key in DIMENSIONS},
            **{key: self.costs.get(key) for key in COSTS},
            "gm_m": self.check and rounded(self.check.gm_m),
            "required_gm_m": self.requirement and rounded(self.requirement.gm_m),
            "weather_index": rounded(self.weather_index),
            "criteria": [criterion.to_json() for criterion in self.check.criteria] if self.check else [],
            "gz": self.check and self.check.to_json()["gz"],
            "brake_kw": power and rounded(power.brake_kw),
            "effective_kw": power and rounded(power.effective_kw),
            "power_method": power and power.method,
            "speed_power": power and [[rounded(speed_kn), rounded(power_kw)] for speed_kn, power_kw in power.curve],
            "unusual_proportions": self.unusual,
            "notes": list(self.notes),
        }


def appraise(brief: Brief, alternative: Alternative) -> Appraisal:
    """Raises InputError if the alternative cannot be built, powered or costed."""
    given = alternative.model_dump(include={*DIMENSIONS, "flare_m", "ballast_t", "top_weight_t"}, exclude_none=True)
    appraisal = Appraisal(alternative, given, power=tabled_power(alternative, brief.speed_kn or 0))
    if alternative.vessel is not None:
        appraisal = _with_vessel(appraisal, brief.vessels[alternative.vessel], brief.speed_kn)
    quantities, notes = dict(appraisal.quantities), appraisal.notes
    if quantities.keys() >= set(DIMENSIONS[:3]):
        quantities["cubic_number_m3"] = quantities["length_m"] * quantities["beam_m"] * quantities["depth_m"]
    if appraisal.power is not None:
        quantities["brake_kw"] = appraisal.power.brake_kw
        notes += appraisal.power.notes
    appraisal = replace(appraisal, quantities=quantities, notes=notes)
    if brief.study.economics is None:
        return appraisal
    costs = {key: _figure(alternative, key, quantities) for key in COSTS}
    return replace(appraisal, costs=costs, required_freight_rate=brief.study.economics.required_freight_rate(**costs))


def appraise_variant(brief: Brief, alternative: Alternative) -> Appraisal:
    """A corner of the ranges that cannot be built loses, and does not stop the study."""
    try:
        return appraise(brief, alternative)
    except InputError as error:
        return Appraisal(alternative, impossible=str(error))


def _with_vessel(appraisal: Appraisal, parent: Vessel, speed_kn: float | None) -> Appraisal:
    alternative = appraisal.alternative
    variant = build(at_loading(parent, alternative.condition), alternative)
    vessel = variant.vessel
    gm_m, period_s = variant.gm_m, alternative.period_s
    requirement = required_by_rules(vessel, timed_coefficient(vessel, gm_m, period_s) if gm_m else None)
    result = None if gm_m is None else check(vessel, gm_m, period_s, requirement=requirement)
    sizes = vessel.hull.model_dump(include=set(DIMENSIONS)) | {"block_coefficient": vessel.block_coefficient}
    return replace(
        appraisal,
        quantities=appraisal.quantities | sizes,
        requirement=requirement,
        check=result,
        gm_estimated=variant.gm_estimated,
        power=appraisal.power or (estimated_power(vessel, parent, speed_kn) if speed_kn else None),
        notes=variant.notes + (result.notes if result else ()),
    )


def _figure(alternative: Alternative, key: str, quantities: Mapping[str, float]) -> float:
    try:
        value: float = getattr(alternative, key).value(quantities)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
    if value < 0 or (key == "annual_cargo" and value < 1e-9):
        raise InputError(f"{key} comes to {value:.4g}. Give a figure above zero, or keep a regression to its range")
    return value
