"""The vessel file's `[hull]` table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from onboard.units import SEA_WATER_T_M3
from onboard.vessel.section import Section

LEAST_BLOCK_COEFFICIENT = 0.05  # a yacht measured to the foot of its fin
GREATEST_BLOCK_COEFFICIENT = 1.02  # a box, with its displacement rounded up


class Hull(Section):
    length_m: float = Field(ge=0.5, le=500)
    beam_m: float = Field(ge=0.1, le=100)
    depth_m: float = Field(ge=0.03, le=60)
    draught_m: float = Field(ge=0.01, le=40)
    displacement_t: float | None = Field(None, gt=0)
    block_coefficient: float | None = Field(None, ge=LEAST_BLOCK_COEFFICIENT, le=1)
    material: Literal["steel", "frp", "wood"] = "steel"
    bilge: Literal["round", "sharp"] = "round"
    bilge_keel_area_m2: float | None = Field(None, ge=0, le=2000)
    large_skeg: bool = False
    deck_area_coefficient: float | None = Field(None, ge=0.3, le=1.3)
    superstructure_area_m2: float | None = Field(None, ge=0, le=30_000)
    superstructure_length_m: float | None = Field(None, ge=0, le=500)
    offsets: str | None = None
    mesh: str | None = None

    @property
    def freeboard_m(self) -> float:
        return self.depth_m - self.draught_m

    @property
    def box_displacement_t(self) -> float:
        """What a box of the same length, beam and draught would displace."""
        return self.length_m * self.beam_m * self.draught_m * SEA_WATER_T_M3

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if mistakes := self.impossibilities():
            raise ValueError("\n".join(mistakes))
        return self

    def impossibilities(self) -> list[str]:
        """Keys that contradict each other, each as `key: what is wrong and its cure`."""
        found = []
        if self.draught_m >= self.depth_m:
            found.append(
                f"draught_m: {self.draught_m:g} m puts the deck under water (depth_m is {self.depth_m:g} m). "
                "Depth is from keel to deck, draught from keel to waterline"
            )
        if self.beam_m > self.length_m:
            found.append(
                f"beam_m: {self.beam_m:g} m is more than length_m, {self.length_m:g} m. "
                "Check both, and that they are in metres"
            )
        if self.depth_m > 3 * self.beam_m:
            found.append(
                f"depth_m: {self.depth_m:g} m is over three times beam_m, {self.beam_m:g} m. Check the decimal points"
            )
        if self.offsets and self.mesh:
            found.append("mesh: the hull is given twice. Keep either offsets or mesh")
        if (self.superstructure_length_m or 0) > 1.2 * self.length_m:
            found.append("superstructure_length_m: it is longer than the ship. Check it against length_m")
        return found + self._displacement_mistakes()

    def _displacement_mistakes(self) -> list[str]:
        if self.displacement_t is None:
            missing = "displacement_t: missing. Give her loaded weight in tonnes, or else block_coefficient"
            return [] if self.block_coefficient else [missing]
        block = self.displacement_t / self.box_displacement_t
        if block < LEAST_BLOCK_COEFFICIENT or block > GREATEST_BLOCK_COEFFICIENT:
            return [
                f"displacement_t: {self.displacement_t:g} t cannot be, since a box of her length, beam and draught "
                f"displaces {self.box_displacement_t:.4g} t. Give her loaded weight in tonnes, and check those three"
            ]
        if self.block_coefficient and abs(self.block_coefficient / block - 1) > 0.1:
            return [
                f"block_coefficient: {self.block_coefficient:g} disagrees with displacement_t, which gives "
                f"{block:.3f}. Keep only the one that you trust"
            ]
        return []
