"""Proportions that are possible but unusual, and so may be a slip of the finger."""

from onboard.language import Message, english
from onboard.vessel.model import Vessel

SMALL_BOAT_LENGTH_M = 70.0


def unusual_proportions(vessel: Vessel) -> list[Message]:
    """Against ranges of our own, wide enough for nearly all working monohulls."""
    hull = vessel.hull
    ratios = (
        (english("length over beam"), hull.length_m / hull.beam_m, 2.2, 10.0, "hull.length_m, hull.beam_m"),
        (english("beam over depth"), hull.beam_m / hull.depth_m, 1.2, 4.0, "hull.beam_m, hull.depth_m"),
        (english("beam over draught"), hull.beam_m / hull.draught_m, 1.7, 7.0, "hull.beam_m, hull.draught_m"),
        (english("block coefficient"), vessel.block_coefficient, 0.28, 0.92, "hull.displacement_t"),
    )
    found = [
        english(
            "Her {what} is {ratio:.2f}, outside the usual {low:g} to {high:g}: check {name}.",
            what=what,
            ratio=ratio,
            low=low,
            high=high,
            name=keys,
        )
        for what, ratio, low, high, keys in ratios
        if not low <= ratio <= high
    ]
    if hull.freeboard_m < 0.08 * hull.depth_m:
        found.append(
            english(
                "Her freeboard is only {freeboard:.2f} m: check hull.depth_m and hull.draught_m.",
                freeboard=hull.freeboard_m,
            )
        )
    area_m2, lever_m = vessel.windage.lateral_area_m2, vessel.windage.lever_m
    if area_m2 is not None and area_m2 < 0.9 * hull.length_m * hull.freeboard_m:
        found.append(english("Her side area is less than that of her bare hull: check windage.lateral_area_m2."))
    if lever_m is not None and lever_m < 0.45 * hull.depth_m:
        found.append(english("Her wind lever is short: windage.lever_m is from half the draught, not the waterline."))
    return found


def outside_songs_ranges(length_m: float, beam_m: float, depth_m: float) -> list[str]:
    """Song's proportions of 23 small coastal passenger boats. He gives no band for the beam: ±10% is ours."""
    if length_m > SMALL_BOAT_LENGTH_M:
        return []
    usual_beam_m = length_m / 8.5 + 2.1
    ranges = (
        ("B/D", beam_m / depth_m, 1.95, 2.33),
        ("beam", beam_m, 0.9 * usual_beam_m, 1.1 * usual_beam_m),
        ("depth", depth_m, length_m / 14 + 0.2, length_m / 14 + 0.8),
    )
    return [
        f"{name} {value:.2f} (usual {low:.2f} to {high:.2f})"
        for name, value, low, high in ranges
        if not round(low, 2) <= round(value, 2) <= round(high, 2)
    ]
