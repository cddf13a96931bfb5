"""The same plan on the screen and on the phone's page."""

from dataclasses import replace

from benchmarks.forecasts import RUN, gpx, grib
from onboard.logbook.places import data_folder
from onboard.repeater.page import Pages
from onboard.station.display.remote_watch import RemoteWatch, running_watches
from tests.broker import wait_until
from tests.station.parts import real, station_on
from tests.ui.master import master_at, on_screen


def at_forecast_time(readings):
    return [replace(each, utc_s=RUN.timestamp() + each.time_s) for each in readings]


@on_screen
async def test_dropped_files_give_a_plan_that_is_withheld_in_danger(monkeypatch):
    monkeypatch.setattr("onboard.station.station.STALLED_AFTER_S", 600)  # it is fed by hand
    monkeypatch.setattr("onboard.station.station._UNASSESSED_FOR_S", 600)
    folder = data_folder() / "passage"
    folder.mkdir(parents=True)
    (folder / "home.gpx").write_text(gpx((52, -20), (52, -19)))
    (folder / "sea.grb2").write_bytes(grib({"height": 0.3, "period": 5, "direction": 90}, (0, 6, 12, 18)))
    with station_on(at_forecast_time(real())) as (station, source):
        answer = wait_until(lambda: station.snapshot().plan.plan, 120).answer
        assert answer in Pages(station).html("en", "/").decode() and b"<svg" in Pages(station).html("en", "/plan")
        async with master_at(RemoteWatch(*running_watches()[0])) as master:
            await master.press("7")
            await master.sees(answer, "When to leave", "Monday 2", "measured GM", "knows no land")
            source.feed(at_forecast_time(real(list_deg=14, later_s=480)[:400]))
            await master.sees("DANGER", "Deal with the alarm")
            assert answer not in master.text and answer not in Pages(station).html("en", "/").decode()
