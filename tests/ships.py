"""Vessels and their files, for tests."""

import math
import struct

import numpy as np
import tomlkit

from benchmarks.hulls import box_kn_m, box_stations
from onboard.vessel.closing import whole_hull
from onboard.vessel.model import Form, Vessel
from onboard.vessel.offsets import mesh_from_stations

BARGE = {"length_m": 40.0, "beam_m": 10.0, "depth_m": 5.0, "draught_m": 2.5, "displacement_t": 1025.0}
BARGE_KM_M = 1.25 + 100 / 30
BARGE_OFFSETS = "x_m,z_m,half_beam_m\n0,0,5\n0,5,5\n40,0,5\n40,5,5\n"
BOOKLET_DRAUGHTS_M = (2.0, 2.25, 2.5, 2.75, 3.0)


def ship(hull=BARGE, kind="cargo", **tables):
    return Vessel.model_validate({"name": "Test", "kind": kind, "hull": hull, **tables})


def sized(length_m, beam_m, depth_m, draught_m, **more):
    return {"length_m": length_m, "beam_m": beam_m, "depth_m": depth_m, "draught_m": draught_m, **more}


def barge(hull=BARGE, kind="cargo", **tables):
    """A box with a real curve."""
    mesh = mesh_from_stations(box_stations(hull["length_m"], hull["beam_m"], [0, hull["depth_m"]]))
    return ship(hull, kind, **tables).with_form(Form(mesh=mesh))


def closed_mesh(triangles):
    return whole_hull(triangles, ship().hull)[0]


def barge_gz_m(gm_m, heel_deg):
    return box_kn_m(10, 5, 2.5, heel_deg) - (BARGE_KM_M - gm_m) * math.sin(math.radians(heel_deg))


def vessel_file(folder, hull=BARGE, kind="cargo", **tables):
    path = folder / "ship.toml"
    path.write_text(tomlkit.dumps({"name": "Test", "kind": kind, "hull": hull, **tables}), encoding="utf-8")
    return str(path)


def booklet_file(folder, heels_deg=range(0, 91, 10), hull=BARGE, **tables):
    """The barge, with the tables that her booklet would have."""
    hydrostatics = [f"{d},{410 * d},{d / 2 + 100 / (12 * d):.4f}" for d in BOOKLET_DRAUGHTS_M]
    (folder / "h.csv").write_text("\n".join(["draught_m,displacement_t,km_m", *hydrostatics]))
    rows = [[410 * d, *(round(box_kn_m(10, 5, d, heel), 4) for heel in heels_deg)] for d in BOOKLET_DRAUGHTS_M]
    (folder / "kn.csv").write_text(
        "\n".join(",".join(map(str, row)) for row in [["displacement_t", *heels_deg], *rows])
    )
    return vessel_file(folder, hull, booklet={"hydrostatics": "h.csv", "cross_curves": "kn.csv"}, **tables)


def binary_stl(triangles):
    facets = b"".join(struct.pack("<12fH", 0, 0, 0, *np.ravel(triangle), 0) for triangle in triangles)
    return b"solid hull".ljust(80) + struct.pack("<I", len(triangles)) + facets


def text_stl(triangles):
    corners = ["".join(f"vertex {x:e} {y:e} {z:e}\n" for x, y, z in triangle) for triangle in triangles]
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{each}endloop\nendfacet\n" for each in corners)
    return f"solid hull\n{facets}endsolid hull\n".encode()


def criterion(result, name):
    (found,) = [each for each in result.criteria if each.name == name]
    return found


FUEL = {
    "name": "Fuel",
    "density_t_m3": 0.8,
    "box": {"length_m": 10, "width_m": 6, "height_m": 2.5, "bottom_m": 0.5},
    "lcg_m": 20,
    "sensor": "fuel.0",
}
HOLD = {
    "name": "Hold",
    "density_t_m3": 0.5,
    "box": {"length_m": 10, "width_m": 8, "height_m": 4, "bottom_m": 1},
    "lcg_m": 20,
}
DECK = {"name": "Deck", "vcg_m": 9, "lcg_m": 20}


def loaded_barge_file(folder, lines=False, **tables):
    """The barge from a booklet or her lines. In the condition "Half" she displaces 1025 t, with 60 t of fuel."""
    tables = {
        "rules": {"apply": ["imo-general"], "minimum_gm_m": 0.5, "flooding_angle_deg": 60},
        "lightship": {"mass_t": 965, "vcg_m": 3.5, "lcg_m": 20},
        "tank": [FUEL],
        "space": [HOLD, DECK],
        "condition": [{"name": "Half", "contents": {"Fuel": "50%"}}],
    } | tables
    tables = {key: table for key, table in tables.items() if table is not None}
    if not lines:
        return booklet_file(folder, **tables)
    (folder / "lines.csv").write_text(BARGE_OFFSETS)
    return vessel_file(folder, BARGE | {"offsets": "lines.csv"}, **tables)
