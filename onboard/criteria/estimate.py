"""The GM that may be needed when the vessel file cannot settle it: the criteria, on plausible hulls and guesses."""

from dataclasses import dataclass, replace
from functools import lru_cache

from onboard.criteria.buoyancy import Buoyancy, hull_buoyancy, wall_sided_deck_edge_deg
from onboard.criteria.case import CURVE_KEY
from onboard.criteria.guesses import with_guesses
from onboard.criteria.rules.own_minimum import booklet_covers, has_own_limit
from onboard.criteria.search import criteria_at, edge_m, failures_of, scan_m
from onboard.language import Message, english
from onboard.units import SEA_WATER_T_M3
from onboard.vessel.agreement import excess_depth_m
from onboard.vessel.family import FAMILY, Sizes, plausible_hull
from onboard.vessel.hydrostatics import upright_at
from onboard.vessel.model import Vessel

SCAN_STEP = 1.2
WITHIN_M = 0.002
HEEL_STEP_DEG, LAST_HEEL_DEG = 5, 60  # the furthest that any criterion needs


@dataclass(frozen=True)
class Estimate:
    gm_m: float
    why: Message  # one sentence, with the figure
    cure: Message  # one sentence: what would settle it


def estimated_gm(vessel: Vessel, shape: Buoyancy, rules_gm_m: float, coefficient: float | None) -> Estimate | None:
    """Return None if the vessel has its own limit, or if nothing unknown asks for more than `rules_gm_m`."""
    settled, curves = has_own_limit(vessel), vessel.form.cross_curves
    bulwark_m, datum_m = (0.0, curves.datum_doubt_m) if curves else (excess_depth_m(vessel), 0.0)
    # The booklet's own curve of limits settles everything. An owner's minimum does not mend a fault in the GZ.
    if booklet_covers(vessel) or (settled and not (bulwark_m or datum_m)):
        return None
    criteria = criteria_at(vessel, shape, coefficient, rules_gm_m)
    guessed, keys = (vessel, []) if settled else with_guesses(vessel, criteria)
    needs = (need for each in criteria_at(guessed, shape, coefficient, rules_gm_m) for need in each.needs)
    lacks_curve = any(need.key == CURVE_KEY for need in needs)
    shapes = (
        _plausible_shapes(guessed) if lacks_curve else [_lowered(_without_bulwark(vessel, shape, bulwark_m), datum_m)]
    )
    gm_m = rules_gm_m
    for each in shapes:
        gm_m = _need_m(guessed, each, coefficient, rules_gm_m, gm_m)
    if gm_m <= rules_gm_m:
        return None
    if lacks_curve:
        why = english("Without her lines or booklet, a hull like hers may need a GM of {gm:.2f} m.", gm=gm_m)
        if vessel.rules.minimum_gm_m or vessel.loading.minimum_draught_m:
            cure = english("The minimum in her file is only the law's floor: give her booklet's limit or her lines.")
            return Estimate(gm_m, why, cure)
        return Estimate(gm_m, why, english("To settle it, give her booklet's least GM as rules.minimum_gm_m."))
    if bulwark_m:
        why = english("If her hull is drawn with its bulwark, she needs a GM of {gm:.2f} m.", gm=gm_m)
        return Estimate(gm_m, why, english("To settle it, end the drawing at her deck, or correct hull.depth_m."))
    if datum_m:
        why = english("If her KN is from a lower keel than her KM, she needs a GM of {gm:.2f} m.", gm=gm_m)
        return Estimate(gm_m, why, english("To settle it, give both from the same keel, or give booklet.limits."))
    why = english("By criteria that her file leaves out, she may need a GM of {gm:.2f} m.", gm=gm_m)
    return Estimate(gm_m, why, english("To settle it, give booklet.limits, or {name}.", name=", ".join(keys)))


def _need_m(vessel: Vessel, shape: Buoyancy, coefficient: float | None, least_m: float, so_far_m: float) -> float:
    """The lowest GM at which this hull passes, or `so_far_m` if that is more. If none does, all that it can have."""
    failures = failures_of(vessel, shape, coefficient)
    if not failures(so_far_m):
        return so_far_m
    steps_m = scan_m(vessel, shape, least_m, SCAN_STEP)
    first = next((index for index, gm_m in enumerate(steps_m) if not failures(gm_m)), None)
    if first is None:
        return max(steps_m[-1], so_far_m)
    return max(edge_m(failures, 0, steps_m[first], steps_m[max(first - 1, 0)], WITHIN_M)[0], so_far_m)


def _plausible_shapes(vessel: Vessel) -> list[Buoyancy]:
    hull = vessel.hull
    main = (hull.length_m, hull.beam_m, hull.depth_m, hull.draught_m, vessel.block_coefficient)
    family = _family(Sizes(*main, hull.superstructure_length_m or 0))
    return [replace(each, deck_edge_deg=wall_sided_deck_edge_deg(vessel)) for each in family]


@lru_cache(maxsize=16)
def _family(sizes: Sizes) -> list[Buoyancy]:
    meshes = [plausible_hull(sizes, shape) for shape in FAMILY]
    return [
        hull_buoyancy(mesh, upright_at(mesh, sizes.draught_m).volume_m3, 0.0, HEEL_STEP_DEG, LAST_HEEL_DEG)
        for mesh in meshes
    ]


def _without_bulwark(vessel: Vessel, shape: Buoyancy, height_m: float) -> Buoyancy:
    if vessel.form.mesh is None or not height_m:
        return shape
    mesh = vessel.form.mesh.without_band(vessel.hull.depth_m, vessel.hull.depth_m + height_m)
    volume_m3 = min(vessel.displacement_t / SEA_WATER_T_M3, 0.999 * mesh.volume_m3)
    return replace(shape, levers=hull_buoyancy(mesh, volume_m3, 0.0, HEEL_STEP_DEG, LAST_HEEL_DEG).levers)


def _lowered(shape: Buoyancy, datum_m: float) -> Buoyancy:
    return replace(shape, levers=shape.levers and replace(shape.levers, rise_m=shape.levers.rise_m - datum_m))
