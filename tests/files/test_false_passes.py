"""Tables and meshes that could flatter the vessel, or that were once refused for the wrong cause."""

import numpy as np
import openpyxl
import pytest

from benchmarks.hulls import box_kn_m, box_stations
from onboard.criteria.buoyancy import metacentre_m
from onboard.criteria.check import check
from onboard.criteria.required import required_gm
from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.loading.calculation import calculate
from onboard.loading.contents import Loading
from onboard.vessel.offsets import mesh_from_stations
from tests.ships import BARGE_KM_M, barge_gz_m, closed_mesh, ship, sized, vessel_file

HEELS = range(10, 70, 10)


def km_m(draught_m):
    return draught_m / 2 + 100 / (12 * draught_m)


def hydrostatics(draughts_m=(2, 2.5, 3)):
    return "draught_m,displacement_t,km_m\n" + "".join(f"{d},{410 * d},{km_m(d)}\n" for d in draughts_m)


def kn_rows(draughts_m=(2, 2.5, 3), before="", after=""):
    rows = (",".join(f"{each:.4f}" for each in (d, *(box_kn_m(10, 5, d, heel) for heel in HEELS))) for d in draughts_m)
    return "".join(f"{before}{row}{after}\n" for row in rows)


def with_tables(folder, tables=None, **texts):
    for key, text in texts.items():
        (folder / f"{key}.csv").write_text(text)
    return load_vessel(vessel_file(folder, booklet={key: f"{key}.csv" for key in texts}, **tables or {}))


def test_cross_curves_far_apart_are_not_read_too_high(tmp_path):
    curves = "draught_m,10,20,30,40,50,60\n" + kn_rows((1.5, 3.5))
    vessel = with_tables(tmp_path, hydrostatics=hydrostatics(np.arange(1.5, 3.6, 0.1).round(1)), cross_curves=curves)
    curve = check(vessel, 0.3).curve
    assert curve.at(10) == pytest.approx(barge_gz_m(0.3, 10), abs=0.003)
    assert all(curve.at(heel) < barge_gz_m(0.3, heel) + 0.003 for heel in HEELS)


def test_km_far_apart_is_not_read_too_high(tmp_path):
    assert metacentre_m(with_tables(tmp_path, hydrostatics=hydrostatics((1.5, 3.5)))) == pytest.approx(BARGE_KM_M)


@pytest.mark.parametrize(
    "curves",
    [
        "Draft (m)," + ",".join(f"KN {heel}.0 deg. Stbd" for heel in HEELS) + "\n" + kn_rows(),
        "Trim,Heel,10,20,30,40,50,60\n,Draft,,,,,,\n" + kn_rows(before="0,"),
        "Draft,Angle of heel,,,,,\n,10,20,30,40,50,60\n" + kn_rows(),
        "draught_m,10,20,30,40,50,60,70\n" + kn_rows(after=","),
        "draught_m,10,20,30,40,50,60\n" + kn_rows((2, 2.5)) + "draught_m,10,20,30,40,50,60\n" + kn_rows((2.5, 3)),
        "trim_m,draught_m,10,20,30,40,50,60\n1,2,9,9,9,9,9,9\n1,3,9,9,9,9,9,9\n" + kn_rows(before="0,"),
    ],
)
def test_cross_curves_as_booklets_print_them(tmp_path, curves):
    vessel = with_tables(tmp_path, hydrostatics=hydrostatics(), cross_curves=curves)
    assert check(vessel, 1.0).curve.at(30) == pytest.approx(barge_gz_m(1.0, 30), abs=1e-3)


@pytest.mark.parametrize("heading", ["NaN", "inf", "n/a", "#REF!", "-"])
@pytest.mark.parametrize("heel", ["10", "60"])
def test_a_spoilt_heel_is_refused(tmp_path, heading, heel):
    curves = "draught_m,10,20,30,40,50,60\n".replace(heel, heading) + kn_rows()
    with pytest.raises(InputError, match="is not a heel"):
        with_tables(tmp_path, hydrostatics=hydrostatics(), cross_curves=curves)


def trimmed(trims_m):
    rows = (f"{t},{d},{410 * d},{km_m(d) - 0.1 * t},{20 - t},10.25\n" for t in trims_m for d in (2, 2.5, 3))
    return "trim_m,draught_m,displacement_t,km_m,lcb_m,mct_t_m_cm\n" + "".join(rows)


def test_of_several_trims_the_level_one_is_used_or_the_loadings_own(tmp_path):
    tables = {"lightship": {"mass_t": 1025, "vcg_m": 3, "lcg_m": 19.5}, "condition": [{"name": "Light"}]}
    vessel = with_tables(tmp_path, tables, hydrostatics=trimmed((1, 0, -1)))
    afloat = calculate(vessel, Loading("Light")).afloat
    assert (metacentre_m(vessel), afloat.trim_m, afloat.km_m) == pytest.approx((BARGE_KM_M, 0.5, BARGE_KM_M - 0.05))


def test_a_table_for_another_trim_alone_draws_a_warning(tmp_path):
    assert any("no rows for level trim" in each for each in with_tables(tmp_path, hydrostatics=trimmed([-2])).warnings)


def test_a_limit_may_be_headed_in_words_and_a_kind_in_capitals(tmp_path):
    limits = "Draft,Minimum metacentric height (m)\n2,0.8\n3,1.0\n"
    vessel = with_tables(tmp_path, {"kind": "Fishing"}, limits=limits)
    assert (vessel.kind, required_gm(vessel).gm_m) == ("fishing", pytest.approx(0.9, abs=1e-3))


def with_workbook(folder, rows, merged=(), sheets=("Limits",)):
    book = openpyxl.Workbook()
    for sheet in map(book.create_sheet, sheets):
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(folder / "book.xlsx")
    return load_vessel(vessel_file(folder, booklet={"limits": "book.xlsx"}))


HEADINGS = ["Draught", "Min GM intact", "Min GM damage"]


@pytest.mark.parametrize(("cell", "cause"), [("#REF!", "a formula that failed"), ("=B2*3", "never worked out")])
def test_a_workbook_cell_that_holds_no_value_is_refused_with_the_cause(tmp_path, cell, cause):
    with pytest.raises(InputError, match=f"line 2, column 'Min GM damage'.*{cause}"):
        with_workbook(tmp_path, [HEADINGS, [2, 0.3, cell], [3, 0.3, cell]])


@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        ([HEADINGS, [2, 0.3, 0.9], [3, 0.3]], ["C2:C3"]),
        ([["Draught", "Min GM"], [None, "Intact", "Damage"], [2, 0.3, 0.9], [3, 0.3, 0.9]], ["A1:A2", "B1:C1"]),
        ([["Table 4", None, HEADINGS[2]], HEADINGS[:2], [2, 0.3, 0.9], [3, 0.3, 0.9]], ["C1:C2"]),
    ],
)
def test_merged_cells_are_read(tmp_path, rows, merged):
    assert required_gm(with_workbook(tmp_path, rows, merged)).gm_m == pytest.approx(0.9, abs=1e-3)


def test_every_sheet_that_fits_is_listed(tmp_path):
    with pytest.raises(InputError, match="'Trim 5'; sheet 'Level'"):
        with_workbook(tmp_path, [HEADINGS[:2], [2, 1], [3, 1]], sheets=[*(f"Trim {n}" for n in range(6)), "Level"])


def box(length_m, beam_m, low_m, high_m, y_m=0.0):
    return mesh_from_stations(box_stations(length_m, beam_m, [low_m, high_m])).triangles + np.array([0, y_m, 0])


@pytest.mark.parametrize(
    ("solids", "volume_m3"),
    [
        ([box(40, 2, 0, 5, -4), box(40, 2, 0, 5, 4)[:, ::-1]], 800),
        ([box(40, 10, 0, 5), box(39.9, 9.9, 0.05, 4.95)[:, ::-1]], 2000),
        ([box(40, 10, 0, 5), box(10, 6, 1, 3)], 2000),
        ([box(40, 10, 0, 5), box(10, 6, 5, 7)], 2120),
        ([box(40, 10, 0, 5), box(10, 6, 5, 7)[:, ::-1]], 2120),
    ],
    ids=["a hull inside out", "plating", "a tank inside", "a deckhouse on deck", "a deckhouse inside out"],
)
def test_several_solids_count_once(solids, volume_m3):
    assert closed_mesh(np.concatenate(solids)).volume_m3 == pytest.approx(volume_m3)


def test_solids_that_overlap_are_refused():
    with pytest.raises(InputError, match="overlap"):
        closed_mesh(np.concatenate([box(40, 10, 0, 5), box(10, 6, 4, 7)]))


def test_a_minimum_that_is_only_the_statutory_floor_leaves_the_estimate_on():
    hull = sized(24, 7.4, 3.8, 2.85, displacement_t=243)
    floor, own = (required_gm(ship(hull, "fishing", rules={"minimum_gm_m": each})) for each in (0.35, 0.8))
    assert floor.ok_gm_m == required_gm(ship(hull, "fishing")).ok_gm_m > floor.gm_m
    assert own.estimate is None


def test_a_table_is_limited_only_by_its_size_in_bytes(tmp_path):
    vessel = with_tables(tmp_path, hydrostatics=hydrostatics() + "\n" * 500_000)
    assert metacentre_m(vessel) == pytest.approx(BARGE_KM_M)


def test_a_trim_that_changes_with_each_draught_is_one_table(tmp_path):
    table = "trim_m,draught_m,displacement_t,km_m\n" + "".join(
        f"{3 - d},{d},{410 * d},{km_m(d)}\n" for d in (2, 2.5, 3)
    )
    assert metacentre_m(with_tables(tmp_path, hydrostatics=table)) == pytest.approx(BARGE_KM_M)
