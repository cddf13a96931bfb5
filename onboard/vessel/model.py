"""A vessel, as her file describes her."""

from typing import Literal

from pydantic import PositiveFloat

from onboard.units import SEA_WATER_T_M3
from onboard.vessel.propulsion import Propulsion
from onboard.vessel.roll import AlarmLimits, Roll
from onboard.vessel.section import Section


class Hull(Section):
    length_m: PositiveFloat
    beam_m: PositiveFloat
    depth_m: PositiveFloat
    draught_m: PositiveFloat
    displacement_t: PositiveFloat | None = None
    block_coefficient: PositiveFloat | None = None
    material: Literal["steel", "frp", "wood"] = "steel"
    bilge_keel_area_m2: float | None = None
    deck_area_coefficient: PositiveFloat | None = None
    superstructure_area_m2: float | None = None


class Windage(Section):
    lateral_area_m2: PositiveFloat | None = None
    lever_m: PositiveFloat | None = None
    frontal_area_m2: PositiveFloat | None = None


class Rules(Section):
    minimum_gm_m: PositiveFloat | None = None


class Vessel(Section):
    name: str
    kind: Literal["passenger", "fishing", "cargo"]
    hull: Hull
    roll: Roll = Roll()
    alarms: AlarmLimits = AlarmLimits()
    windage: Windage = Windage()
    rules: Rules = Rules()
    propulsion: Propulsion = Propulsion()

    @property
    def displacement_t(self) -> float:
        return self.hull.displacement_t or (self.hull.block_coefficient or 0) * self._box_t

    @property
    def block_coefficient(self) -> float:
        return self.displacement_t / self._box_t

    @property
    def minimum_gm_m(self) -> float:
        return self.rules.minimum_gm_m or (0.35 if self.kind == "fishing" else 0.15)

    @property
    def _box_t(self) -> float:
        return self.hull.length_m * self.hull.beam_m * self.hull.draught_m * SEA_WATER_T_M3
