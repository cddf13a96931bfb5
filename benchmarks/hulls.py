"""Hulls whose hydrostatics are known in closed form."""

import math

import numpy as np

from onboard.units import Array
from onboard.vessel.offsets import Station


def box_stations(length_m: float, beam_m: float, heights_m: list[float]) -> list[Station]:
    return [Station(x_m, np.array(heights_m), np.full(len(heights_m), beam_m / 2)) for x_m in (0.0, length_m)]


def box_kn_m(beam_m: float, depth_m: float, draught_m: float, heel_deg: float) -> float:
    """From the centroid of the wetted section: a trapezium, a triangle or a pentagon, by the corners under water."""
    heel, slope = math.radians(heel_deg), math.tan(math.radians(heel_deg))
    wet_m2, whole_m2 = beam_m * draught_m, beam_m * depth_m
    lesser_m2 = min(wet_m2, whole_m2 - wet_m2)
    if slope <= 2 * lesser_m2 / beam_m**2:  # the waterline cuts both sides
        y_m, z_m = beam_m**2 * slope / (12 * draught_m), draught_m / 2 + (beam_m * slope) ** 2 / (24 * draught_m)
    elif slope >= depth_m**2 / (2 * lesser_m2):  # it cuts the deck and the bottom
        width_m, run_m = wet_m2 / depth_m, depth_m / slope
        y_m = beam_m / 2 - width_m / 2 - run_m**2 / (24 * width_m)
        z_m = depth_m / 2 - depth_m * run_m / (12 * width_m)
    else:  # it cuts off a triangle, wet at the bilge or dry at the deck edge
        base_m = math.sqrt(2 * lesser_m2 / slope)
        y_m, z_m = beam_m / 2 - base_m / 3, base_m * slope / 3
        if wet_m2 > lesser_m2:
            y_m, z_m = y_m * lesser_m2 / wet_m2, (whole_m2 * depth_m / 2 - lesser_m2 * (depth_m - z_m)) / wet_m2
    return y_m * math.cos(heel) + z_m * math.sin(heel)


def wigley_stations(length_m: float, beam_m: float, draught_m: float, count: int, levels: int) -> list[Station]:
    """Wall-sided above the waterline, to a depth of 1.6 draughts. The volume is 4·L·B·d/9."""
    z_m = np.append(np.linspace(0, draught_m, levels), 1.6 * draught_m)
    section: Array = 1 - np.maximum(1 - z_m / draught_m, 0) ** 2
    return [Station(x * length_m / 2, z_m, beam_m / 2 * (1 - x**2) * section) for x in np.linspace(-1, 1, count)]


def wigley_km_m(beam_m: float, draught_m: float) -> float:
    return 5 * draught_m / 8 + 3 * beam_m**2 / (35 * draught_m)
