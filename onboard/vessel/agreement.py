"""Whether a hull and booklet tables describe the same ship as the main dimensions do.

Each check returns warnings, and raises InputError where going on would give a wrong curve.
"""

from functools import lru_cache

import numpy as np

from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.booklet import HydrostaticTable, LimitCurve
from onboard.vessel.family import SUPERSTRUCTURE_HEIGHT_M
from onboard.vessel.hull import Hull
from onboard.vessel.hydrostatics import float_upright
from onboard.vessel.mesh import Mesh
from onboard.vessel.model import Form, Vessel

WARN_SHARE = 0.04
REFUSE_SHARE = 0.25
SPIKE_BEAM_SHARE = 0.02
DECK_EDGE_SHARE = 0.015  # of the depth: plating, rounding, and a lowest deck that is not quite amidships
IN_FEET = 'If the table is in feet and long tons, set booklet.units = "feet"'
HULL, BOOKLET = english("her hull"), english("her booklet")


def require_same_size(mesh: Mesh, hull: Hull) -> None:
    (length_m, beam_m, _), keel_m, top_m = mesh.highest_m - mesh.lowest_m, mesh.lowest_m[2], mesh.highest_m[2]
    if not (0.8 < length_m / hull.length_m < 1.4 and 0.85 < beam_m / hull.beam_m < 1.5):
        raise InputError(
            f"the hull is {length_m:.4g} long in x and {beam_m:.4g} wide in y, but she is {hull.length_m:g} by "
            f"{hull.beam_m:g} m. Give the whole hull in metres, with x forward and z up"
        )
    if not (-0.6 * hull.draught_m < keel_m < 0.2 * hull.draught_m and top_m > max(hull.draught_m, 0.8 * hull.depth_m)):
        raise InputError(
            f"the hull runs from z = {keel_m:.4g} to {top_m:.4g}, but her depth is {hull.depth_m:g} m. "
            "Measure z up from the baseline, and carry the hull to the deck"
        )


@lru_cache(maxsize=16)
def _deck_edge_m(mesh: Mesh, draught_m: float) -> float:
    """Return the lowest height of the deck at side along the middle half; the mesh's top if it shows no deck."""
    x_m, quarter_m = mesh.triangles[:, :, 0], (mesh.highest_m[0] - mesh.lowest_m[0]) / 4
    reaches = (x_m.max(axis=1) >= mesh.lowest_m[0] + quarter_m) & (x_m.min(axis=1) <= mesh.highest_m[0] - quarter_m)
    heights_m = mesh.triangles[:, :, 2][mesh.deck_corners(draught_m) & reaches[:, None]]
    return float(heights_m.min(initial=mesh.highest_m[2]))


def excess_depth_m(vessel: Vessel) -> float:
    """Return how far the mesh's deck edge stands above the depth, as when it is drawn with a bulwark; else 0.

    A superstructure of half the length or more explains it.
    """
    mesh, hull = vessel.form.mesh, vessel.hull
    if mesh is None:
        return 0.0
    excess_m = _deck_edge_m(mesh, hull.draught_m) - hull.depth_m
    enclosed = (hull.superstructure_length_m or 0) >= 0.5 * hull.length_m and excess_m >= SUPERSTRUCTURE_HEIGHT_M - 0.01
    return 0.0 if enclosed or excess_m <= DECK_EDGE_SHARE * hull.depth_m else excess_m


def mesh_warnings(mesh: Mesh, vessel: Vessel) -> list[Message]:
    hull, top_m = vessel.hull, mesh.highest_m[2]
    warnings = _same_draught(HULL, float_upright(mesh, vessel.displacement_t / SEA_WATER_T_M3).draught_m, vessel)
    if excess_m := excess_depth_m(vessel.with_form(Form(mesh=mesh))):
        text = english(
            "Her hull's deck edge is {excess:.2f} m above hull.depth_m. Leave out any bulwark: it is not watertight.",
            excess=excess_m,
        )
        warnings.append(text)
    elif top_m > 1.6 * hull.depth_m:
        text = english("Her hull reaches {top:.1f} m above the keel, and all of it counts as watertight.", top=top_m)
        warnings.append(text)
    return warnings


def hydrostatics_warnings(table: HydrostaticTable, vessel: Vessel) -> list[Message]:
    hull = vessel.hull
    weight_t = float(np.clip(vessel.displacement_t, table.displacements_t[0], table.displacements_t[-1]))
    if weight_t < 1.2 * vessel.displacement_t and 2.8 < table.draught_at(weight_t) / hull.draught_m < 3.8:
        raise InputError(f"{table.source}: its draughts are about three times hers. {IN_FEET}")
    km_m = table.km_at(vessel.displacement_t)
    most_m = hull.draught_m + hull.beam_m**2 / (3 * vessel.block_coefficient * hull.draught_m)  # twin hulls, far apart
    if not 0.4 * hull.draught_m < km_m < most_m:
        raise InputError(f"{table.source}: a KM of {km_m:.4g} m cannot be hers. Give it in metres above the keel")
    spikes = spike_warnings(table.source, table.displacements_t, table.km_m[:, None], vessel)
    return spikes + _same_draught(BOOKLET, table.draught_at(vessel.displacement_t), vessel)


def require_plausible_limit(curve: LimitCurve, source: str, km_m: float | None, vessel: Vessel) -> None:
    hull = vessel.hull
    own, unit = (hull.draught_m, "m") if curve.by == "draught" else (vessel.displacement_t, "t")
    if not 0.5 * curve.loadings[0] < own < 2 * curve.loadings[-1]:
        raise InputError(
            f"{source}: its {curve.by}s run from {curve.loadings[0]:g} to {curve.loadings[-1]:g} {unit}, far from "
            f"her {own:.5g} {unit}. {IN_FEET}"
        )
    if curve.of == "kg" and km_m is None:
        raise InputError(f"{source}: a greatest KG needs her KM. Add a column km_m, or booklet.hydrostatics")
    nearest = float(np.clip(own, curve.loadings[0], curve.loadings[-1]))
    least_m = curve.least_gm_m(nearest, nearest, km_m or 0.0) if curve.of == "gm" or nearest == own else hull.beam_m
    if not 0 < least_m <= hull.beam_m:
        raise InputError(f"{source}: it gives a least GM of {least_m:.3g} m, which cannot be. Check it. {IN_FEET}")


def spike_warnings(source: str, displacements_t: Array, levers_m: Array, vessel: Vessel) -> list[Message]:
    """A lever well above those in the rows on both sides is likely a slip, and on the unsafe side."""
    excess_m = levers_m[1:-1] - np.maximum(levers_m[:-2], levers_m[2:])
    return [
        english(
            "{name}: {lever:g} at {weight:g} t stands out from the rows above and below: check it against the booklet.",
            name=source,
            lever=levers_m[row + 1, column],
            weight=displacements_t[row + 1],
        )
        for row, column in np.argwhere(excess_m > SPIKE_BEAM_SHARE * vessel.hull.beam_m)[:3]
    ]


def _same_draught(source: Message, draught_m: float, vessel: Vessel) -> list[Message]:
    share = abs(draught_m / vessel.hull.draught_m - 1)
    text = english(
        "At {weight:.5g} t {source} floats at {found:.2f} m, not {given:g} m: check hull.displacement_t and "
        "hull.draught_m.",
        weight=vessel.displacement_t,
        source=source,
        found=draught_m,
        given=vessel.hull.draught_m,
    )
    if share > REFUSE_SHARE:
        raise InputError(text.removesuffix("."))
    return [joined([text, english("Her stability goes by the displacement.")])] if share > WARN_SHARE else []
