"""The vessel file's `[[condition]]` tables, and what follows from choosing one."""

from dataclasses import dataclass
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from onboard.vessel.compartments import Weight
from onboard.vessel.section import Name, Section


class Condition(Section):
    """One `[[condition]]` table: a list of contents, or a draught or displacement with any known GM or KG."""

    name: Name
    draught_m: float | None = Field(None, gt=0)
    displacement_t: float | None = Field(None, gt=0)
    expected_gm_m: float | None = Field(None, gt=0, le=100)
    gm_error_m: float | None = Field(None, ge=0, le=10)
    kg_m: float | None = Field(None, gt=0, le=150)
    minimum_gm_m: float | None = Field(None, gt=0, le=12)
    flooding_angle_deg: float | None = Field(None, ge=2, le=180)
    contents: dict[str, str] | None = Field(None, max_length=1000)
    weight: tuple[Weight, ...] = Field((), max_length=1000)

    @field_validator("contents", mode="before")
    @classmethod
    def _amounts_as_text(cls, contents: Any) -> Any:
        if not isinstance(contents, dict):
            return contents
        return {name: str(amount) if isinstance(amount, int | float) else amount for name, amount in contents.items()}

    @model_validator(mode="after")
    def _kg_has_a_draught(self) -> Self:
        if self.kg_m and not self.gives_draught:
            raise ValueError("draught_m: missing. A condition with kg_m needs its draught_m or displacement_t")
        return self

    @property
    def gives_draught(self) -> bool:
        return self.draught_m is not None or self.displacement_t is not None

    @property
    def gives_stability(self) -> bool:
        return self.gives_draught and (self.kg_m is not None or self.expected_gm_m is not None)

    @property
    def lists_contents(self) -> bool:
        return self.contents is not None or bool(self.weight)


@dataclass(frozen=True)
class LoadingDetails:
    """What is known of the present loading besides the draught."""

    usual_draught_m: float  # as in `[hull]`
    displacement_given: bool  # as a weight, and not by a block coefficient
    displacement_guessed: bool  # by the block coefficient that `init` writes
    expected_gm_m: float | None = None
    minimum_gm_m: float | None = None  # the chosen condition's, or from those on either side of the draught
    minimum_draught_m: float | None = None  # the chosen condition's, if it has a minimum of its own
    trim_m: float = 0.0  # by the stern
