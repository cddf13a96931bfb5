import pytest

from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.loading.contents import amount_t
from tests.ships import loaded_barge_file

PLAIN = "sounding_m,volume_m3,vcg_m,inertia_m4\n0,0,0,0\n1,60,1.0,180\n2,120,1.5,180\n2.5,150,1.75,0\n"


def tank(folder, table, **keys):
    (folder / "fuel.csv").write_text(table, encoding="utf-8")
    keys = {"name": "Fuel", "density_t_m3": 0.8, "table": "fuel.csv"} | keys
    return load_vessel(loaded_barge_file(folder, tank=[keys])).tank[0]


@pytest.mark.parametrize(
    "table",
    [
        PLAIN,
        "Fuel tank\nSounding (cm);Volume (litres);VCG (m);FSM (t·m)\n0;0;;\n100;60000;1,0;144\n200;120000;1,5;144\n"
        "250;150000;1,75;\n",
        "Level\tVol.\tKG\tIt\nm\tm³\tm\tm⁴\n0\t0\t0.5\t180\n2.5\t150\t1.75\t180\n",
        "Sounding [m],Weight [t],VCG [m],Free surface moment [t-m]\n0,0,0.5,0\n1,48,1,144\n2.5,120,1.75,0\n",
    ],
)
def test_a_table_as_owners_have_it_gives_the_box_that_it_describes(tmp_path, table):
    fuel = tank(tmp_path, table)
    assert (fuel.full_t, amount_t(fuel, "0.5 m"), fuel.centre_m(24)[0]) == pytest.approx((120, 24, 0.75))
    assert [fuel.free_surface_tm(share * 120) for share in (0.01, 0.97)] == pytest.approx([144, 144])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (PLAIN.replace("2,120", "2,50"), "line 4: the table runs backwards: the volume"),
        (PLAIN.replace("2,120", "0.9,120"), "line 4: the table runs backwards: the sounding"),
        (PLAIN.replace("1.5,180", "0.7,180"), "line 4: the table runs backwards: the VCG"),
        (PLAIN.replace("1.0,180", "1.0,"), "line 3: the cell under 'inertia_m4' is empty"),
        (PLAIN.replace("inertia_m4", "other"), "no column inertia_m4"),
        (PLAIN.replace("180", "0"), "no free surface at any level"),
        (PLAIN.replace("volume_m3", "Volume (gal)"), "the unit of 'Volume .gal.' is not known"),
    ],
)
def test_a_bad_table_is_refused_by_the_name_of_its_tank(tmp_path, table, words):
    with pytest.raises(InputError, match=f"tank 'Fuel'.*{words}"):
        tank(tmp_path, table)


def test_a_volume_that_lost_its_decimal_point_is_put_right(tmp_path):
    volumes = [0.008, 17, 0.031, *range(1, 12)]
    table = "volume_m3,vcg_m,inertia_m4\n" + "".join(f"{each},1,5\n" for each in volumes)
    assert tank(tmp_path, table).levels.volumes_m3[1] == pytest.approx(0.017)


def test_one_line_of_a_capacity_plan_needs_its_free_surface(tmp_path):
    line = {"name": "Fuel", "density_t_m3": 0.8, "capacity_m3": 150, "vcg_m": 1.75}
    (fuel,) = load_vessel(loaded_barge_file(tmp_path, tank=[line | {"free_surface_t_m": 144}])).tank
    assert (fuel.centre_m(10)[0], fuel.free_surface_tm(10), fuel.free_surface_tm(120)) == (1.75, 144, 0)
    with pytest.raises(InputError, match="inertia_m4: missing for 'Fuel'"):
        load_vessel(loaded_barge_file(tmp_path, tank=[line]))
