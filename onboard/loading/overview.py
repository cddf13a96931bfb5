"""The tanks, spaces and weights of a loading as rows, with where each lies, for a table or a profile."""

import math
from dataclasses import dataclass
from typing import Literal

from onboard.language import Message, verbatim
from onboard.loading.changes import Ice
from onboard.loading.contents import Loading, masses_t
from onboard.vessel.compartments import Compartment, Space
from onboard.vessel.loading import at_loading, condition_named
from onboard.vessel.model import Vessel


@dataclass(frozen=True)
class Item:
    """One row. Where the file gives only a centre, the extent in the profile is a rough one about that centre."""

    name: Message  # a compartment's name is also its key in `Contents.amounts` and in `room_t`
    kind: Literal["space", "tank", "weight", "change", "ice"]
    mass_t: float
    vcg_m: float | None = None
    lcg_m: float | None = None
    full_t: float | None = None
    count: float | None = None  # of people, cars or boxes
    free_surface_tm: float = 0.0  # above zero for a slack tank
    bottom_m: float | None = None  # of a tank or space
    top_m: float | None = None
    length_m: float | None = None

    @property
    def share(self) -> float | None:
        return self.mass_t / self.full_t if self.full_t else None


def items(vessel: Vessel, loading: Loading) -> list[Item]:
    """Return every space and tank, then the condition's weights, the master's changes in order, and any ice."""
    masses, floating = masses_t(vessel, loading.condition, loading.contents), at_loading(vessel, loading.condition)
    rows = [_compartment_item(vessel, each, masses.get(each.name, 0.0)) for each in vessel.compartments]
    for weight in condition_named(vessel, loading.condition).weight if loading.condition else ():
        rows.append(Item(verbatim(weight.name), "weight", weight.mass_t, weight.vcg_m, weight.lcg_m))
    ice = [Ice(deck_kg_m2=loading.contents.ice_kg_m2)] if loading.contents.ice_kg_m2 else []
    for index, change in enumerate((*loading.contents.changes, *ice)):
        moments = change.moments(floating)
        vcg_m = moments.vertical_tm / moments.mass_t if moments.mass_t else None
        kind: Literal["change", "ice"] = "change" if index < len(loading.contents.changes) else "ice"
        rows.append(Item(change.described, kind, moments.mass_t, vcg_m, free_surface_tm=moments.free_surface_tm))
    return rows


def _compartment_item(vessel: Vessel, compartment: Compartment, mass_t: float) -> Item:
    vcg_m, lcg_m, _ = compartment.centre_m(mass_t)
    each_kg = compartment.each_kg if isinstance(compartment, Space) else None
    full_vcg_m, hull = compartment.centre_m(compartment.full_t or 0.0)[0], vessel.hull
    half_height_m = full_vcg_m - compartment.centre_m(0.0)[0] or 0.12 * hull.depth_m
    length_m = 0.12 * hull.length_m
    if compartment.box:
        length_m = compartment.box.length_m
    elif compartment.levels:
        length_m = min(compartment.levels.volumes_m3[-1] / (2 * half_height_m * 0.6 * hull.beam_m), hull.length_m / 2)
    return Item(
        name=verbatim(compartment.name),
        kind="space" if isinstance(compartment, Space) else "tank",
        mass_t=mass_t,
        vcg_m=vcg_m,
        lcg_m=None if math.isnan(lcg_m) else lcg_m,
        full_t=compartment.full_t,
        count=mass_t * 1000 / each_kg if each_kg else None,
        free_surface_tm=compartment.free_surface_tm(mass_t),
        bottom_m=max(full_vcg_m - half_height_m, 0.0),
        top_m=full_vcg_m + half_height_m,
        length_m=float(length_m),
    )
