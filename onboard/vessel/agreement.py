"""Whether a hull and booklet tables describe the same ship as the main dimensions do.

Each check returns warnings, and raises InputError where going on would give a wrong curve.
"""

import math

import numpy as np

from onboard.errors import InputError
from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.booklet import CrossCurves, HydrostaticTable
from onboard.vessel.hull import Hull
from onboard.vessel.hydrostatics import float_upright
from onboard.vessel.mesh import Mesh
from onboard.vessel.model import Vessel

WARN_SHARE = 0.04
REFUSE_SHARE = 0.25
SPIKE_BEAM_SHARE = 0.02


def in_metres(mesh: Mesh, hull: Hull) -> tuple[Mesh, list[str]]:
    """The mesh, scaled if it is plainly in millimetres, once its size and axes fit the main dimensions."""
    warnings = []
    if 800 < (mesh.highest_m - mesh.lowest_m)[0] / hull.length_m < 1400:
        mesh, warnings = Mesh(mesh.triangles / 1000), ["Her hull is drawn in millimetres, and was read so."]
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
    if top_m > 1.6 * hull.depth_m:
        warnings.append(f"Her hull reaches {top_m:.1f} m above the keel, and all of it counts as watertight.")
    return mesh, warnings


def mesh_warnings(mesh: Mesh, vessel: Vessel) -> list[str]:
    return _same_draught("hull", float_upright(mesh, vessel.displacement_t / SEA_WATER_T_M3).draught_m, vessel)


def hydrostatics_warnings(table: HydrostaticTable, vessel: Vessel) -> list[str]:
    km_m, hull = table.km_at(vessel.displacement_t), vessel.hull
    most_m = hull.draught_m + hull.beam_m**2 / (3 * vessel.block_coefficient * hull.draught_m)  # twin hulls, far apart
    if not 0.4 * hull.draught_m < km_m < most_m:
        raise InputError(f"{table.source}: a KM of {km_m:.4g} m cannot be hers. Give it in metres above the keel")
    spikes = _spikes(table.source, table.displacements_t, table.km_m[:, None], vessel)
    return spikes + _same_draught("booklet", table.draught_at(vessel.displacement_t), vessel)


def cross_curve_warnings(table: CrossCurves, km_m: float, vessel: Vessel) -> list[str]:
    """At a small heel KN is near KM·sin φ, and at any heel B lies inside the hull."""
    kn_m, heel_deg = table.kn_at(vessel.displacement_t), float(table.heels_deg[0])
    expected_m = km_m * math.sin(math.radians(heel_deg))
    share = float(kn_m[0]) / expected_m
    is_small = heel_deg <= 15 and math.tan(math.radians(heel_deg)) < 2 * vessel.hull.freeboard_m / vessel.hull.beam_m
    if share > 1.5 or (is_small and not 0.7 < share < 1.2):
        raise InputError(
            f"{table.source}: KN at {heel_deg:g}° is {kn_m[0]:.4g} m, but her KM of {km_m:.4g} m gives "
            f"{expected_m:.4g} m. Give KN in metres from the keel, not GZ for an assumed KG"
        )
    reach_m = 3 * math.hypot(vessel.hull.beam_m / 2, vessel.hull.depth_m)
    if len(wild := np.flatnonzero((np.abs(kn_m) > reach_m) | ((kn_m <= 0) & (table.heels_deg <= 90)))):
        raise InputError(
            f"{table.source}: KN at {table.heels_deg[wild[0]]:g}° comes to {kn_m[wild[0]]:.4g} m, which cannot be. "
            "Check that column"
        )
    warnings = _spikes(table.source, table.displacements_t, table.kn_m, vessel)
    if is_small and abs(share - 1) > WARN_SHARE + heel_deg**2 / 5000:  # a wall-sided hull's KN grows with φ² too
        warnings.append(f"Her KN at {heel_deg:g}° is {share - 1:+.0%} from what her KM gives: check both tables.")
    return warnings


def _spikes(source: str, displacements_t: Array, levers_m: Array, vessel: Vessel) -> list[str]:
    """A lever well above those in the rows on both sides is likely a slip, and on the unsafe side."""
    excess_m = levers_m[1:-1] - np.maximum(levers_m[:-2], levers_m[2:])
    return [
        f"{source}: {levers_m[row + 1, column]:g} at {displacements_t[row + 1]:g} t stands out from the rows "
        "above and below: check it against the booklet."
        for row, column in np.argwhere(excess_m > SPIKE_BEAM_SHARE * vessel.hull.beam_m)[:3]
    ]


def _same_draught(source: str, draught_m: float, vessel: Vessel) -> list[str]:
    share = abs(draught_m / vessel.hull.draught_m - 1)
    text = (
        f"At {vessel.displacement_t:.5g} t her {source} floats at {draught_m:.2f} m, not {vessel.hull.draught_m:g} m: "
        "check hull.displacement_t and hull.draught_m"
    )
    if share > REFUSE_SHARE:
        raise InputError(text)
    return [f"{text}. Her stability goes by the displacement."] if share > WARN_SHARE else []
