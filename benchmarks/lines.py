"""Made-up working hulls of seven types, drawn in other ways than the family that estimates a limit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from onboard.units import SEA_WATER_T_M3, Array
from onboard.vessel.hydrostatics import upright_at
from onboard.vessel.model import Form, Vessel
from onboard.vessel.offsets import Station, mesh_from_stations

Span = tuple[float, float]
Section = Callable[[Array, float], Array]  # half breadth by height, both as shares, for a fullness from 0 to 1


def _round(height: Array, fullness: float) -> Array:
    power = 1.2 + 3.5 * fullness**2
    return np.asarray((1 - (1 - height) ** power) ** (1 / power))


def _chine(height: Array, fullness: float) -> Array:
    return np.asarray(np.interp(height, [0, 0.9 - 0.8 * fullness, 1], [0.02, 0.92, 1]))


def _flat(height: Array, fullness: float) -> Array:
    return np.asarray(1 - (1.02 - fullness) * (1 - height) ** 4)


@dataclass(frozen=True)
class Type:
    kind: str
    section: Section
    length_m: Span
    length_to_beam: Span
    beam_to_depth: Span
    draught_to_depth: Span
    fullness: Span
    parallel_share: Span  # of the length
    transom_share: Span  # of the beam


TYPES = {
    "round-bilge trawler": Type(
        "fishing", _round, (12, 45), (2.6, 4.4), (1.8, 2.4), (0.68, 0.87), (0.3, 0.8), (0, 0.25), (0.4, 0.9)
    ),
    "hard-chine inshore boat": Type(
        "fishing", _chine, (7, 16), (2.4, 4.2), (2.0, 2.8), (0.5, 0.75), (0.3, 0.9), (0, 0.3), (0.7, 0.95)
    ),
    "double-ender": Type(
        "fishing", _round, (9, 25), (2.8, 3.8), (1.8, 2.3), (0.6, 0.8), (0, 0.5), (0, 0.1), (0.02, 0.1)
    ),
    "tug or supply boat": Type(
        "cargo", _chine, (18, 70), (2.7, 4.5), (2.0, 2.6), (0.68, 0.85), (0.6, 1), (0.1, 0.4), (0.6, 0.95)
    ),
    "coaster or bulk carrier": Type(
        "cargo", _flat, (50, 220), (5.5, 7), (1.6, 2.1), (0.62, 0.8), (0.8, 0.98), (0.3, 0.65), (0.2, 0.7)
    ),
    "fine ship": Type("cargo", _round, (60, 200), (6, 8), (1.5, 2.0), (0.5, 0.68), (0.4, 1), (0, 0.15), (0.3, 0.8)),
    "small ferry": Type(
        "passenger", _round, (15, 60), (3.5, 6.2), (1.9, 2.5), (0.5, 0.68), (0.3, 0.9), (0, 0.3), (0.4, 0.9)
    ),
}


def drawn_vessel(type_name: str, random: np.random.Generator) -> Vessel:
    """With the lines. Sheer is up to 1.5 times standard, flare up to 12°, and one in four has a superstructure."""
    of = TYPES[type_name]
    length_m = float(np.exp(random.uniform(*np.log(of.length_m))))
    beam_m = length_m / random.uniform(*of.length_to_beam)
    depth_m = beam_m / random.uniform(*of.beam_to_depth)
    draught_m = depth_m * random.uniform(*of.draught_to_depth)
    fullness, parallel, transom = (random.uniform(*span) for span in (of.fullness, of.parallel_share, of.transom_share))
    sheer_m = random.uniform(0, 1.5) * 0.025 * (length_m / 3 + 10)
    flare, entrance, cut_up = random.uniform(0, 0.2), random.uniform(1.6, 3), random.uniform(0.4, 0.95)
    house = random.uniform(0.15, 0.5) if random.random() < 0.25 and length_m > 15 else 0.0
    house_from = random.uniform(0.3, 1 - house)
    steps = [house_from - 1e-4, house_from, house_from + house, house_from + house + 1e-4] if house else []
    heights, stations = np.linspace(0, 1, 11) ** 1.5, []
    for along in np.unique(np.clip([*np.linspace(0, 1, 25), *steps], 0, 1)):
        place = 2 * along - 1
        run = max(abs(place) - parallel, 0) / (1 - parallel)
        width = max(1 - run**entrance, 0.01) if place > 0 else 1 - (1 - transom) * run**2.2
        keel_m = draught_m * (0.6 * run**6 if place > 0 else cut_up * run**2)
        half_m = width * beam_m / 2 * of.section(heights, fullness * (1 - 0.6 * run**2))
        deck_m = depth_m + sheer_m * place**2 * (2 if place > 0 else 1)
        deck_half_m = half_m[-1] + flare * (deck_m - draught_m) * (0.3 + 2 * run * (place > 0))
        top_m = deck_m + (2.1 if house and house_from <= along <= house_from + house else 0.0)
        z_m = np.append(keel_m + heights * (draught_m - keel_m), [deck_m, top_m][: 1 + (top_m > deck_m)])
        stations.append(Station(along * length_m, z_m, np.append(half_m, [deck_half_m] * (len(z_m) - len(half_m)))))
    mesh = mesh_from_stations(stations)
    sizes = {"length_m": length_m, "beam_m": beam_m, "depth_m": depth_m, "draught_m": draught_m}
    hull = sizes | {
        "displacement_t": upright_at(mesh, draught_m).volume_m3 * SEA_WATER_T_M3,
        "superstructure_length_m": house * length_m,
    }
    return Vessel.model_validate({"name": type_name, "kind": of.kind, "hull": hull}).with_form(Form(mesh=mesh))
