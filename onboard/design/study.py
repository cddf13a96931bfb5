"""A study, as its file describes it."""

import math
from itertools import pairwise, product
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationError, model_validator

from onboard.design.economics import Economics, Figure
from onboard.vessel.section import Name, Section

MAX_ALTERNATIVES = 2000
COSTS = ("building_cost", "annual_operating_cost", "annual_cargo")


def _rising(table: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    rows = tuple(sorted(table))
    if not rows or any(fast[0] <= slow[0] or fast[1] <= slow[1] for slow, fast in pairwise(rows)):
        raise ValueError("give [knots, kW] pairs, with more power at each higher speed")
    return rows


PowerRow = tuple[Annotated[float, Field(ge=0.1, le=60)], Annotated[float, Field(gt=0, le=1e6)]]
PowerTable = Annotated[tuple[PowerRow, ...], AfterValidator(_rising)]


class Design(Section):
    """A vessel, its loading, the changes to it and its costs. `[parent]` is one."""

    vessel: str | None = None
    condition: str | None = None
    gm_m: float | None = Field(None, ge=-10, le=50)  # these two are before any change
    kg_m: float | None = Field(None, gt=0, le=60)
    period_s: float | None = Field(None, ge=0.2, le=120)

    length_m: float | None = Field(None, ge=0.5, le=500)
    beam_m: float | None = Field(None, ge=0.1, le=100)
    depth_m: float | None = Field(None, ge=0.03, le=60)
    block_coefficient: float | None = Field(None, ge=0.2, le=1)
    flare_m: float = Field(0.0, ge=0, le=10)
    ballast_t: float = Field(0.0, ge=0, le=1e6)
    ballast_height_m: float | None = Field(None, ge=0, le=60)
    top_weight_t: float = Field(0.0, ge=-1e5, le=1e5)
    top_weight_height_m: float | None = Field(None, ge=0, le=150)
    lateral_area_m2: float | None = Field(None, gt=0, le=50_000)
    lever_m: float | None = Field(None, gt=0, le=100)

    building_cost: Figure | None = None
    annual_operating_cost: Figure | None = None
    annual_cargo: Figure | None = None

    @model_validator(mode="after")
    def _has_one_centre_of_gravity(self) -> Self:
        if self.gm_m is not None and self.kg_m is not None:
            raise ValueError("kg_m: gm_m is given too. Keep one of them")
        return self


class Alternative(Design):
    name: Name
    # Figures from elsewhere, which replace our estimates.
    brake_kw: PowerTable | None = None
    effective_kw: PowerTable | None = None
    weather_index: float | None = Field(None, ge=0, le=1000)

    def under(self, parent: Design) -> "Alternative":
        """Return it with the parent's keys where it has none. Another vessel inherits only the costs."""
        inherited = parent.model_fields_set - self.model_fields_set
        if self.vessel not in (None, parent.vessel) and parent.vessel is not None:
            inherited &= set(COSTS)
        if {"gm_m", "kg_m"} & self.model_fields_set:
            inherited -= {"gm_m", "kg_m"}
        return self.model_copy(update={key: getattr(parent, key) for key in inherited})


class Span(Section):
    """Values in a list, or from one to another."""

    values: tuple[float, ...] | None = Field(None, min_length=1, max_length=MAX_ALTERNATIVES)
    low: float | None = Field(None, alias="from", ge=-1e6, le=1e6)
    high: float | None = Field(None, alias="to", ge=-1e6, le=1e6)
    step: float | None = Field(None, ge=1e-4)

    @model_validator(mode="after")
    def _is_a_range(self) -> Self:
        if self.values is None and (self.low is None or self.high is None or self.low >= self.high):
            raise ValueError("give a list, or a rising range such as { from = 30, to = 40, step = 2 }")
        if self.values is None and self.step and ((self.high or 0) - (self.low or 0)) / self.step > MAX_ALTERNATIVES:
            raise ValueError(f"step: it makes over {MAX_ALTERNATIVES} values. Take a larger step")
        return self

    @property
    def points(self) -> tuple[float, ...]:
        """Without a step, the two ends and the middle."""
        if self.values is not None:
            return tuple(dict.fromkeys(self.values))
        assert self.low is not None and self.high is not None
        step = self.step or (self.high - self.low) / 2
        return tuple(round(self.low + step * n, 6) for n in range(math.floor((self.high - self.low) / step + 1e-6) + 1))

    @property
    def ends(self) -> tuple[float, float]:
        values = self.values or (self.low or 0.0, self.high or 0.0)
        return min(values), max(values)


def _as_span(given: Any) -> Any:
    return given if isinstance(given, dict | Span) else {"values": given}


Varied = Annotated[Span, BeforeValidator(_as_span)]
LABELS = {
    "length_m": "L {:g}",
    "beam_m": "B {:g}",
    "depth_m": "D {:g}",
    "block_coefficient": "Cb {:g}",
    "flare_m": "flare {:g}",
    "ballast_t": "ballast {:g} t",
    "top_weight_t": "top weight {:g} t",
}


class Vary(Section):
    length_m: Varied | None = None
    beam_m: Varied | None = None
    depth_m: Varied | None = None
    block_coefficient: Varied | None = None
    flare_m: Varied | None = None
    ballast_t: Varied | None = None
    top_weight_t: Varied | None = None

    @property
    def spans(self) -> dict[str, Span]:
        return {key: span for key, span in self if span is not None}

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if (count := math.prod(len(span.points) for span in self.spans.values())) > MAX_ALTERNATIVES:
            raise ValueError(f"this makes {count} variants, over the limit of {MAX_ALTERNATIVES}. Take larger steps")
        for key, span in self.spans.items():
            for end in span.ends:
                try:
                    Design.model_validate({key: end})
                except ValidationError as error:
                    raise ValueError(f"{key}: {end:g} cannot be. {error.errors()[0]['msg']}") from None
        return self


class Study(Section):
    title: Name | None = None
    speed_kn: float | None = Field(None, ge=1, le=60)
    economics: Economics | None = None
    parent: Design = Design()
    vary: Vary = Vary()
    alternative: tuple[Alternative, ...] = Field((), max_length=MAX_ALTERNATIVES)

    @property
    def listed(self) -> list[Alternative]:
        return [alternative.under(self.parent) for alternative in self.alternative]

    @property
    def generated(self) -> list[Alternative]:
        """Every combination of the values under `[vary]`."""
        spans = self.vary.spans
        grid = product(*(span.points for span in spans.values())) if spans else ()
        return [self.variant(dict(zip(spans, values, strict=True))) for values in grid]

    def variant(self, values: dict[str, float]) -> Alternative:
        name = ", ".join(LABELS[key].format(value) for key, value in values.items())
        return Alternative.model_validate({"name": name, **values}).under(self.parent)
