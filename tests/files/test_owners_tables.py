"""Each form that owners have their tables in gives the clean table's curve, or names the key that would."""

import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.hulls import box_kn_m, box_stations, wigley_stations
from drivers.text.numbers import feet
from onboard.criteria.check import check
from onboard.criteria.required import required_gm
from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.vessel.offsets import mesh_from_stations
from tests.ships import BARGE, BOOKLET_DRAUGHTS_M, barge_gz_m, binary_stl, sized, vessel_file

HEELS_DEG = (10, 20, 30, 40, 50, 60)
FOOT_M, LONG_TON_T = 0.3048, 1.016047
BOX = mesh_from_stations(box_stations(40, 10, [0, 2.5, 5])).triangles


def km_m(draught_m):
    return draught_m / 2 + 100 / (12 * draught_m)


def hydrostatics(headings=("draught_m", "displacement_t", "km_m"), length=1.0, weight=1.0):
    return [headings, *((d / length, 410 * d / weight, km_m(d) / length) for d in BOOKLET_DRAUGHTS_M)]


def levers(corner="displacement_t", heading="{}", key=lambda d: 410 * d, pole=lambda d: 0, length=1.0):
    rows = [
        (key(d), *((box_kn_m(10, 5, d, heel) - pole(d) * math.sin(math.radians(heel))) / length for heel in HEELS_DEG))
        for d in BOOKLET_DRAUGHTS_M
    ]
    return [(corner, *map(heading.format, HEELS_DEG)), *rows]


def save(path, rows):
    cells = ((cell if isinstance(cell, str) else f"{cell:.4f}" for cell in row) for row in rows)
    path.write_text("\n".join(map(",".join, cells)), encoding="utf-8")


def with_booklet(tmp_path, curves, upright=None, **keys):
    save(tmp_path / "h.csv", upright or hydrostatics())
    save(tmp_path / "kn.csv", curves)
    return load_vessel(vessel_file(tmp_path, booklet={"hydrostatics": "h.csv", "cross_curves": "kn.csv", **keys}))


def is_the_barge(vessel):
    curve = check(vessel, 1.0).curve
    return [curve.at(heel) for heel in HEELS_DEG] == pytest.approx(
        [barge_gz_m(1, heel) for heel in HEELS_DEG], abs=1e-3
    )


@pytest.mark.parametrize(
    "curves",
    [
        levers("Draft (m)", key=lambda d: d),
        levers(heading="{:.1E}"),
        levers(heading="MS {}°", pole=km_m),
        levers("Displ. (LT)", "{} (ft)", lambda d: 410 * d / LONG_TON_T, length=FOOT_M),
        levers("Displacement in long tons", key=lambda d: 410 * d / LONG_TON_T, length=FOOT_M),
        levers("Draft ft", "KN {} deg (in)", lambda d: d / FOOT_M, length=FOOT_M / 12),
        list(zip(*levers("Heel (deg)"), strict=True)),
        list(zip(*levers("Heel / Draught (m)", key=lambda d: d), strict=True)),
        levers("Heel \\ Displacement"),
    ],
    ids=["draught", "exponent", "MS", "feet", "tons", "inches", "turned", "turned by draught", "corner"],
)
def test_cross_curves_whose_headings_say_what_they_are(curves, tmp_path):
    assert is_the_barge(with_booklet(tmp_path, curves))


@pytest.mark.parametrize(
    ("curves", "message", "keys"),
    [
        (levers(pole=lambda d: 3.5), r"KG of about 3\.[45] m.*booklet.assumed_kg_m", {"assumed_kg_m": 3.5}),
        (levers(heading="GZ {}", pole=lambda d: 2), "booklet.assumed_kg_m", {"assumed_kg_m": 2}),
        (levers(pole=km_m), "booklet.residuary", {"residuary": True}),
        (levers("Displacement (t)", length=FOOT_M), "booklet.units", {"units": "feet"}),
    ],
    ids=["GZ", "headed GZ", "MS", "feet"],
)
def test_cross_curves_that_need_a_key_name_it(curves, message, keys, tmp_path):
    with pytest.raises(InputError, match=message):
        with_booklet(tmp_path, curves)
    assert is_the_barge(with_booklet(tmp_path, curves, **keys))


@pytest.mark.parametrize(
    ("curves", "keys", "message"),
    [
        (levers(pole=lambda d: -0.3), {}, r"datum 0\.3\d m below"),
        (levers(pole=lambda d: 0.7), {}, r"datum 0\.6\d m above"),
        (levers(), {"assumed_kg_m": 3}, "seems to hold KN"),
        (levers(pole=lambda d: 2), {"assumed_kg_m": 3}, r"KG of about (1\.9|2\.0) m"),
        ([("displacement_t", "10", "", "30", "40", "50", "60"), *levers()[1:]], {}, "column 3 has no heading"),
        ([("displacement_t", "", "20", "30", "40", "50", "60"), *levers()[1:]], {}, "column 2 has no heading"),
    ],
)
def test_cross_curves_that_are_not_what_they_are_said_to_be(curves, keys, message, tmp_path):
    with pytest.raises(InputError, match=message):
        with_booklet(tmp_path, curves, **keys)


def test_a_small_difference_of_datum_is_taken_off_before_she_is_ok(tmp_path):
    true, doubted = (with_booklet(tmp_path, levers(pole=lambda d, z=z: z)) for z in (0, -0.13))
    assert "same keel" in doubted.warnings[-1]
    assert (
        required_gm(doubted).gm_m < required_gm(true).ok_gm_m == pytest.approx(required_gm(doubted).ok_gm_m, abs=0.03)
    )


def test_a_us_booklet_with_a_row_of_units_or_with_none(tmp_path):
    headings, *rows = hydrostatics(("Draft", "Displ", "KMT"), FOOT_M, LONG_TON_T)
    assert is_the_barge(with_booklet(tmp_path, levers("Displ (t)", "{} (m)"), [headings, ("ft", "LT", "ft"), *rows]))
    curves = levers("Displ", key=lambda d: 410 * d / LONG_TON_T, length=FOOT_M)
    assert is_the_barge(with_booklet(tmp_path, curves, [headings, *rows], units="feet"))
    with pytest.raises(InputError, match=r"booklet\.units"):
        with_booklet(tmp_path, curves, [headings, *rows])


def test_one_workbook_holds_every_table(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = "Stability booklet"
    limits = [("Draught (m)", "Min GM (m)"), (2, 1.1), (3, 1.1)]
    for name, rows in (("Upright", hydrostatics()), ("KN", levers()), ("Limits", limits), ("Iced", limits)):
        sheet = book.create_sheet(name)
        for row in [("Page 4",), (), *rows]:
            sheet.append([None, *row])
    book.save(tmp_path / "b.xlsx")
    booklet = {"hydrostatics": "b.xlsx", "cross_curves": "b.xlsx"}
    vessel = load_vessel(vessel_file(tmp_path, booklet=booklet | {"limits": "b.xlsx#limits"}))
    assert is_the_barge(vessel) and check(vessel, 1).required_gm_m == pytest.approx(1.1, abs=2e-4)
    for name, message in (
        ("b.xlsx", "more than one sheet"),
        ("b.xlsx#Nil", "no sheet 'Nil'"),
        ("b.xlsx#KN", "gm_min_m"),
    ):
        with pytest.raises(InputError, match=message):
            load_vessel(vessel_file(tmp_path, booklet=booklet | {"limits": name}))


@pytest.mark.parametrize(
    "text",
    [
        "Station,x,WL 0,WL 2.5,WL 5\nAP,0,5,5,5\nFP,40,5,5,5",
        "x (mm);0;2500;5000;6000\n40000;5000;5000;5000;-\n0;5000;5000;5000;",
        "x_m,0 WL,4 WL,8 WL,Deck height,Deck half beam\n0,5,5,9,5,5\n40,5,5,9,5,5",
        "x,WL 0',WL 16' 4 7/8\"\n0-0-0,16-4-7,16-4-7\n131-2-6,16-4-7,16-4-7",
    ],
)
def test_offsets_as_a_grid(text, tmp_path):
    (tmp_path / "o.csv").write_text(text)
    assert is_the_barge(load_vessel(vessel_file(tmp_path, {**BARGE, "offsets": "o.csv"})))


def test_a_grid_gives_the_curve_of_the_same_points_in_a_list(tmp_path):
    stations, hull = wigley_stations(30, 7, 2.2, 9, 5), sized(30, 7, 3.52, 2.2, displacement_t=200, offsets="o.csv")
    grid = [("x", *(f"WL {z:g}" for z in stations[0].z_m)), *((each.x_m, *each.half_beam_m) for each in stations)]
    points = [
        ("x", "z", "y"),
        *((each.x_m, *point) for each in stations for point in zip(each.z_m, each.half_beam_m, strict=True)),
    ]
    curves = []
    for rows in (grid, points):
        save(tmp_path / "o.csv", rows)
        curves.append(check(load_vessel(vessel_file(tmp_path, hull)), 1).curve.gz_m)
    assert curves[0] == pytest.approx(curves[1], abs=1e-6)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Station,WL 0,WL 5\n0,5,5\n10,5,5", "Add a column x_m"),
        ("x,WL 0,WL 2,WL 5\n0,5,,5\n40,5,5,5", "line 2: a half beam"),
    ],
)
def test_a_grid_that_cannot_be_read_says_why(text, message, tmp_path):
    (tmp_path / "o.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        load_vessel(vessel_file(tmp_path, {**BARGE, "offsets": "o.csv"}))


NO_DECK, TO_PORT = BOX[..., 2].min(axis=1) < 5, BOX[..., 1].max(axis=1) <= 0


@pytest.mark.parametrize(
    ("triangles", "notes"),
    [
        (BOX[NO_DECK], ["no deck"]),
        (BOX[TO_PORT], ["half a hull"]),
        (BOX * [1, 0.5, 1] + [0, 2.5, 0], ["half a hull"]),
        (1000 * BOX[NO_DECK & ~TO_PORT, ::-1], ["millimetres", "half a hull", "no deck"]),
    ],
    ids=["no deck", "open half", "closed half", "all at once"],
)
def test_a_mesh_is_closed_where_that_is_safe(triangles, notes, tmp_path):
    (tmp_path / "h.stl").write_bytes(binary_stl(triangles))
    vessel = load_vessel(vessel_file(tmp_path, {**BARGE, "mesh": "h.stl"}))
    assert is_the_barge(vessel) and all(note in " ".join(vessel.warnings) for note in notes)


def test_a_deck_with_sheer_is_put_back_as_it_was(tmp_path):
    whole = mesh_from_stations(wigley_stations(30, 7, 2.2, 9, 5)).triangles
    is_deck = whole[..., 2].min(axis=1) > 3.5
    whole[..., 2] += (whole[..., 2] > 3.5) * np.abs(whole[..., 0]) / 20
    curves = []
    for triangles in (whole, whole[~is_deck]):
        (tmp_path / "h.stl").write_bytes(binary_stl(triangles))
        vessel = load_vessel(vessel_file(tmp_path, sized(30, 7, 3.52, 2.2, displacement_t=200, mesh="h.stl")))
        curves.append(check(vessel, 1).curve.gz_m)
    assert curves[0] == pytest.approx(curves[1], abs=1e-4)


@given(
    st.integers(0, 400), st.integers(0, 11), st.sampled_from(["{}' {}\"", "{}'-{}″", "{} ft {} in", "{}-{}-0", "{}’{}"])
)
def test_feet_and_inches(whole, inches, form):
    assert feet(form.format(whole, inches)) == pytest.approx(whole + inches / 12)


@pytest.mark.parametrize("text", ["12", "3' 12\"", "2024-1-2", "1,5 ft", "-3'", "ft"])
def test_what_is_not_feet_and_inches(text):
    assert feet(text) is None


@pytest.mark.parametrize(
    "line", ["a" + ".a" * 100_000 + " = 1", "[" + '"a".' * 50_000 + "b]", "x = {" + "1 . " * 50_000 + "1 = 1}"], ids=len
)
def test_a_key_of_very_many_parts_is_refused_unread(line, tmp_path):
    (tmp_path / "a.toml").write_text(line)
    with pytest.raises(InputError, match="over 16 parts"):
        load_vessel(tmp_path / "a.toml")
