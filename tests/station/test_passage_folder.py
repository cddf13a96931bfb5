"""The plan that the screen shows follows the folder and the measured GM."""

from dataclasses import replace

from pydantic import TypeAdapter
from pytest import approx

from benchmarks.forecasts import RUN, gpx, grib
from onboard.api import Interval, Watch, load_vessel
from onboard.loading.contents import Loading
from onboard.seakeeping.sea_state import SeaState
from onboard.station.passage_folder import PassageFolder, PlanView
from tests.broker import wait_until


def test_the_plan_follows_the_files_the_gm_and_the_position(tmp_path):
    vessel, clock = load_vessel("trawler"), [0.0]
    folder = PassageFolder(tmp_path, lambda: clock[0])
    sound = replace(Watch(vessel).preview(), gm_m=Interval(0.9, 0.85, 0.95), gm_trusted=True)

    def view(assessment=sound):
        return folder.view(vessel, Loading(), assessment, RUN.timestamp())

    def settled(assessment=sound):
        clock[0] += 100
        wait_until(lambda: not view(assessment).updating, 120)
        return view(assessment)

    assert str(tmp_path) in view().lacking
    (tmp_path / "home.GPX").write_text(gpx((52, -20), (52, -18)))
    (tmp_path / "sea.grb2").write_bytes(grib({"height": 0.5, "period": 6, "direction": 90}, (0, 6, 12)))
    first = settled()
    assert first.plan.passage.passable and "0.85 m" in first.basis and first.warning is None
    assert TypeAdapter(PlanView).validate_json(TypeAdapter(PlanView).dump_json(first)) == first

    rough = SeaState(Interval(2, 1.6, 2.4), Interval(7, 6, 8), None, "motions")
    tender = replace(sound, gm_m=Interval(0.2, 0.18, 0.22), sea=rough, latitude_deg=52.0, longitude_deg=-19.0)
    assert "GM has fallen" in view(tender).warning
    under_way = settled(tender)
    assert under_way.plan.distance_nm == approx(37, abs=0.5) and under_way.plan.answer.startswith("She cannot go on")
    assert "2.0 m, and the forecast has 0.5 m" in under_way.sea_check and "higher than" in under_way.warning

    (tmp_path / "sea.grb2").write_bytes(b"GRIB\0\0\0\2")
    broken = settled()
    assert broken.plan is None and "sea.grb2: It is cut short" in broken.lacking
