"""Wind resistance: Blendermann (1994)."""

from dataclasses import dataclass

import numpy as np

from onboard.language import Message, english
from onboard.units import Array
from onboard.vessel.model import Vessel

AIR_KG_M3 = 1.224
# Drag from the side, bow and stern, and the cross-force parameter, of his ferry, fishing boat and loaded cargo ship.
_COEFFICIENTS = {
    "passenger": (0.90, 0.45, 0.50, 0.80),
    "fishing": (0.95, 0.70, 0.70, 0.40),
    "cargo": (0.85, 0.65, 0.55, 0.40),
}


@dataclass(frozen=True)
class Topsides:
    kind: str
    frontal_m2: float
    lateral_m2: float
    notes: tuple[Message, ...] = ()

    def added_resistance_n(self, speed_m_s: Array, wind_m_s: float, off_bow_rad: Array) -> Array:
        """In this true wind, less the drag in still air, which the service point already holds."""
        ahead, across = speed_m_s + wind_m_s * np.cos(off_bow_rad), wind_m_s * np.sin(off_bow_rad)
        return self.resistance_n(ahead, across) - self.resistance_n(speed_m_s, np.zeros_like(speed_m_s))

    def resistance_n(self, ahead_m_s: Array, across_m_s: Array) -> Array:
        """In an apparent wind with these two parts."""
        side, bow, stern, cross_force = _COEFFICIENTS[self.kind]
        drag_m2 = np.where(ahead_m_s >= 0, bow, stern) * self.frontal_m2
        angle = np.arctan2(across_m_s, ahead_m_s)
        divisor = 1 - cross_force / 2 * (1 - drag_m2 / (side * self.lateral_m2)) * np.sin(2 * angle) ** 2
        force: Array = 0.5 * AIR_KG_M3 * (ahead_m_s**2 + across_m_s**2) * drag_m2 * np.cos(angle) / divisor
        return force


def topsides(vessel: Vessel) -> Topsides:
    """The areas from the vessel file, or else the freeboard with a usual deckhouse on it."""
    hull, given = vessel.hull, vessel.windage
    freeboard_m, house_m = hull.depth_m - hull.draught_m, 0.65 * hull.beam_m
    lateral_m2 = given.lateral_area_m2 or hull.length_m * (freeboard_m + 0.4 * house_m)
    if given.frontal_area_m2:
        return Topsides(vessel.kind, given.frontal_area_m2, lateral_m2)
    frontal_m2 = hull.beam_m * (freeboard_m + house_m)
    note = english("Frontal area taken as {area:.0f} m²: give windage.frontal_area_m2.", area=frontal_m2)
    return Topsides(vessel.kind, frontal_m2, lateral_m2, (note,))
