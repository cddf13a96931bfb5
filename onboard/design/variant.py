"""The vessel that an alternative makes of its parent, and its GM."""

import math
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from onboard.criteria.buoyancy import metacentre_m
from onboard.design.study import Design
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.hydrostatics import float_upright, upright_at
from onboard.vessel.loading import at_displacement
from onboard.vessel.mesh import Mesh, split_at
from onboard.vessel.model import Form, Vessel
from onboard.vessel.section import Section

BALLAST_HEIGHT_SHARE = 0.15  # of the depth, where no height is given
GREATEST_SHIFT = 0.95  # at 1, sections would pass one another
Table = TypeVar("Table", bound=Section)


@dataclass(frozen=True)
class Variant:
    vessel: Vessel
    gm_m: float | None
    gm_estimated: bool  # it rests on a KM guessed from the main dimensions
    notes: tuple[Message, ...]


@dataclass(frozen=True)
class Scale:
    length: float
    beam: float
    depth: float
    block: float


def build(parent: Vessel, design: Design) -> Variant:
    """Draught and KG keep their share of the depth. Raises InputError if such a ship cannot be."""
    hull = parent.hull
    scale = Scale(
        (design.length_m or hull.length_m) / hull.length_m,
        (design.beam_m or hull.beam_m) / hull.beam_m,
        (design.depth_m or hull.depth_m) / hull.depth_m,
        (design.block_coefficient or parent.block_coefficient) / parent.block_coefficient,
    )
    notes = []
    gm_m = _parent_gm_m(parent, design)
    kg_m = metacentre_m(parent) - (gm_m or 0.0)
    estimated = design.kg_m is not None and not parent.form.gives_km
    reshaped = (scale.beam, scale.depth, scale.block, design.flare_m) != (1, 1, 1, 0)
    if reshaped and (parent.form.hydrostatics or parent.form.cross_curves or parent.form.limits):
        notes.append(english("Her booklet's tables are for the parent's sections, so are not used."))
        parent = parent.with_form(Form(mesh=parent.form.mesh))
    km_before_m = metacentre_m(parent)
    bare = _scaled(parent, scale, design)
    weights = [(design.ballast_t, _ballast_height_m(bare, design)), (design.top_weight_t, design.top_weight_height_m)]
    vessel = at_displacement(bare, bare.displacement_t + sum(mass_t for mass_t, _ in weights))
    if gm_m is None:
        return Variant(vessel, None, False, (*notes, english("Her criteria are not checked: give gm_m or kg_m.")))
    moment_tm = bare.displacement_t * kg_m * scale.depth + sum(mass_t * (z_m or 0) for mass_t, z_m in weights)
    # Only the change in KM is taken from the hull or the estimate, so the GM that was given stays the anchor.
    gm_m += metacentre_m(vessel) - km_before_m - (moment_tm / vessel.displacement_t - kg_m)
    estimated |= not vessel.form.gives_km and (reshaped or vessel is not bare)
    if estimated:
        notes.append(
            english("Her GM rests on a KM estimated from the main dimensions: give hull.offsets or hull.mesh.")
        )
    return Variant(vessel, gm_m, estimated, tuple(notes))


def _parent_gm_m(parent: Vessel, design: Design) -> float | None:
    if design.kg_m is not None:
        return metacentre_m(parent) - design.kg_m
    if design.gm_m is not None:
        return design.gm_m
    as_drawn = (
        each.expected_gm_m
        for each in parent.conditions
        if math.isclose(each.draught_m or 0, parent.hull.draught_m, rel_tol=0.002)
    )
    return parent.expected_gm_m or next(as_drawn, None)


def _ballast_height_m(vessel: Vessel, design: Design) -> float:
    return BALLAST_HEIGHT_SHARE * vessel.hull.depth_m if design.ballast_height_m is None else design.ballast_height_m


def _scaled(parent: Vessel, scale: Scale, design: Design) -> Vessel:
    length, beam, depth = scale.length, scale.beam, scale.depth
    hull = _times(
        parent.hull.model_copy(update={"displacement_t": parent.displacement_t, "block_coefficient": None}),
        length_m=length,
        beam_m=beam,
        depth_m=depth,
        draught_m=depth,
        displacement_t=length * beam * depth * scale.block,
        bilge_keel_area_m2=length * beam,
        superstructure_area_m2=length * depth,
        superstructure_length_m=length,
    )
    if mistakes := hull.impossibilities():
        raise InputError(mistakes[0])
    windage = _times(parent.windage, lateral_area_m2=length * depth, lever_m=depth, frontal_area_m2=beam * depth)
    given = design.model_dump(include={"lateral_area_m2", "lever_m"}, exclude_none=True)
    rules, deck = parent.rules, beam + 2 * design.flare_m / parent.hull.beam_m
    if rules.flooding_angle_deg is not None and rules.flooding_angle_deg < 90:
        slope = math.tan(math.radians(rules.flooding_angle_deg)) * depth / deck
        rules = rules.model_copy(update={"flooding_angle_deg": math.degrees(math.atan(slope))})
    tables = {
        "hull": hull,
        "roll": _times(parent.roll, coefficient_draught_m=depth),
        "windage": windage.model_copy(update=given),
        "rules": rules,
        "passengers": _times(parent.passengers, deck_area_m2=length * deck, deck_width_m=deck),
        "gear": _times(parent.gear, offset_m=deck, height_m=depth),
        "condition": (),
    }
    return parent.model_copy(update=tables).with_conditions(()).with_form(_scaled_form(parent, scale, design.flare_m))


def _scaled_form(parent: Vessel, scale: Scale, flare_m: float) -> Form:
    table, curves, mesh, hull = parent.form.hydrostatics, parent.form.cross_curves, parent.form.mesh, parent.hull
    if mesh is None and flare_m:
        raise InputError("flare_m needs her lines: add hull.offsets or hull.mesh to her file")
    if mesh is not None and (scale != Scale(1, 1, 1, 1) or flare_m):
        volume_m3 = parent.displacement_t / SEA_WATER_T_M3
        draught_m = float_upright(mesh, volume_m3).draught_m
        if scale.block != 1:
            mesh = with_volume(mesh, draught_m, volume_m3 * scale.block)
        if flare_m:
            mesh = flared(mesh, draught_m, hull.depth_m, 2 * flare_m / (hull.beam_m * scale.beam))
        mesh = Mesh(mesh.triangles * [scale.length, scale.beam, scale.depth])
    # Length alone changes no lever, so tables that are still here need only their displacements scaled.
    return Form(
        table and replace(table, displacements_t=table.displacements_t * scale.length, other_trims=()),
        curves and replace(curves, displacements_t=curves.displacements_t * scale.length),
        mesh,
        parent.form.limits if scale == Scale(1, 1, 1, 1) and not flare_m else (),
    )


def _times(table: Table, **factors: float) -> Table:
    given = {key: factor for key, factor in factors.items() if getattr(table, key) is not None}
    return table.model_copy(update={key: getattr(table, key) * factor for key, factor in given.items()})


def with_volume(mesh: Mesh, draught_m: float, volume_m3: float) -> Mesh:
    """Lackenby's shift of sections, which changes the block coefficient and keeps the centre of buoyancy in place.

    A section at ξ, from 0 amidships to 1 at an end, moves by c·ξ·(1 − ξ), with one c aft and another forward.
    """
    half_length_m, lcb_m = mesh.highest_m[0], upright_at(mesh, draught_m).lcb_m
    x = mesh.triangles[..., 0] / half_length_m

    def shifted(shifts: Array) -> Mesh:
        triangles = mesh.triangles.copy()
        triangles[..., 0] += half_length_m * np.where(x < 0, shifts[0], shifts[1]) * x * (1 - np.abs(x))
        return Mesh(triangles)

    def errors(shifts: Array) -> Array:
        upright = upright_at(shifted(shifts), draught_m)
        return np.array([upright.volume_m3 / volume_m3 - 1, (upright.lcb_m - lcb_m) / half_length_m])

    shifts = np.zeros(2)
    now = errors(shifts)
    slopes = np.column_stack([(errors(0.01 * unit) - now) / 0.01 for unit in np.eye(2)])  # both are nearly linear
    for _ in range(20):
        shifts = np.clip(shifts - np.linalg.lstsq(slopes, now)[0], -GREATEST_SHIFT, GREATEST_SHIFT)
        now = errors(shifts)
        if abs(now[0]) < 1e-8 and abs(now[1]) < 1e-4:
            return shifted(shifts)
    raise InputError("shifting her sections cannot reach that block_coefficient. Stay nearer to her own")


def flared(mesh: Mesh, draught_m: float, depth_m: float, widening: float) -> Mesh:
    """Widen the topsides evenly, from nothing at the waterline to the share `widening` at the deck."""
    triangles = split_at(mesh.triangles, draught_m)
    triangles[..., 1] *= 1 + widening * np.clip((triangles[..., 2] - draught_m) / (depth_m - draught_m), 0, 1)
    return Mesh(triangles)
