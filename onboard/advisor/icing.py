"""Ice from spray, by Overland's predictor (1990).

It was fitted to vessels of 20 to 75 m that were not running before the wind. It is a coarse figure.
"""

from dataclasses import dataclass

from onboard.language import Message, english
from onboard.units import KNOT_M_S

FREEZING_C = -1.7  # of sea water
MODERATE, HEAVY, EXTREME = 22.4, 53.3, 83.0  # the predictor at which each class begins, in m·°C/s
ICE_KG_M2_PER_CM = 9.0


@dataclass(frozen=True)
class Icing:
    predictor: float  # m·°C/s; zero if no ice forms

    @classmethod
    def of(cls, wind_kn: float, air_c: float, sea_c: float | None) -> "Icing":
        """A sea whose temperature is not known is taken to be at freezing, which gives the most ice."""
        warmth_c = 0.0 if sea_c is None else max(sea_c - FREEZING_C, 0.0)
        return cls(max(wind_kn * KNOT_M_S * (FREEZING_C - air_c) / (1 + 0.3 * warmth_c), 0.0))

    @property
    def cm_h(self) -> float:
        return 2.73e-2 * self.predictor + 2.91e-4 * self.predictor**2 + 1.84e-6 * self.predictor**3

    @property
    def kg_m2_h(self) -> float:
        return ICE_KG_M2_PER_CM * self.cm_h

    @property
    def words(self) -> Message:
        """The class goes by the predictor, since the polynomial overshoots the rates of the heavier classes."""
        if self.predictor < MODERATE:
            return english("light icing")
        if self.predictor < HEAVY:
            return english("moderate icing")
        return english("heavy icing") if self.predictor <= EXTREME else english("extreme icing")

    def hours_to(self, ice_kg_m2: float) -> float:
        """Return how long this much ice takes to form. Some must be forming."""
        return ice_kg_m2 / self.kg_m2_h
