"""The Loading page, its trials, and the departure record."""

from dataclasses import replace

import pytest

from onboard.errors import InputError
from onboard.logbook.book import opened
from onboard.station.orders.kinds import ChangeLoading, LogDeparture, SetAmount
from onboard.station.startup import running
from tests.station.parts import box_boat, own_boat, plan, real, station_on
from tests.ui.master import master_at, on_screen


def amounts(station):
    return station.snapshot().settings.contents.amounts


@on_screen
async def test_an_amount_is_tried_as_it_is_typed_and_applied_with_enter(tmp_path):
    with running(plan(box_boat(tmp_path), condition="Out"), None) as station:
        async with master_at(station) as master:
            await master.press("6")
            await master.sees("CALCULATED GM 0.90 m", "Weight 184.5 t", "more ice", "Press up Fuel")
            await master.press("plus", "6")
            await master.sees("TRIAL", "Weight 190.5 t", "Draught 1.55 m")
            assert amounts(station) == {}
            await master.press("enter")
            await master.sees("now 8.0 t", "just now")
            await master.press("plus", "9", "9", "enter")
            await master.sees("Hold would be overfilled")
            await master.press("escape", "down", "plus", "4", "0")
            await master.sees("TRIAL DANGER")
            await master.press("down", "1")
            await master.sees("The trial was not applied")
        assert amounts(station) == {"Hold": "8 t"}


@on_screen
async def test_a_what_if_is_a_trial_that_enter_alone_does_not_apply(tmp_path):
    with running(plan(own_boat(tmp_path)), None) as station:
        async with master_at(station) as master:
            await master.press("i", "1")
            await master.fill("0,8", "40", "7", "")
            await master.sees("TRIAL DANGER GM would be", "+40 t at 7 m")
            await master.press("enter")
            await master.press("enter")
            await master.sees("Discard")
            assert station.snapshot().settings.contents.changes == ()
            await master.press("enter")
            await master.press("2")
            await master.sees("Added to her loading")
            await master.press("delete")
            await master.sees("TRIAL", "Weight 215.6 t")


@pytest.mark.parametrize(("list_deg", "answer"), [(0, "CALCULATED GM would be"), (8, "she has a list")])
@on_screen
async def test_a_trial_passes_only_from_a_sound_start(list_deg, answer):
    with station_on(real(list_deg)) as (station, _):
        async with master_at(station) as master:
            await master.press("i", "1")
            await master.fill("1", "1", "")
            await master.sees(answer, "KG" if list_deg else "more ice")
            assert ("CALCULATED" in master.text) == ("more ice" in master.text) == (not list_deg)


@on_screen
async def test_a_fishing_boat_is_asked_for_a_stale_loading(tmp_path):
    with running(plan(box_boat(tmp_path), condition="Out"), None) as station:
        watch = station.logged_watch.watch
        watch.apply(replace(watch.settings, entered_utc_s=station.snapshot().utc_s - 13 * 3600))
        async with master_at(station) as master:
            await master.sees("13 hours ago", "Has her loading changed?")
            await master.press("6")
            await master.press("enter")
            await master.sees("confirmed as it stands", "just now")


@on_screen
async def test_a_departure_takes_two_keys_and_leaves_a_page_to_print(tmp_path):
    with running(plan(box_boat(tmp_path), condition="Out", logbook=tmp_path / "log"), None) as station:
        async with master_at(station) as master:
            await master.press("f", *"Ana", "enter", "enter")
            await master.sees("Departure logged, checked by Ana")
    with opened(tmp_path / "log") as book:
        (record,) = book.latest("departure", 5)
    assert record.body["record"]["figures"]["gm_m"]["value"] == pytest.approx(0.9)
    assert "Ana" in (tmp_path / "log.departure.html").read_text()


def test_a_departure_is_no_kinder_than_the_watch_and_edits_are_all_or_none(tmp_path):
    with station_on(real(list_deg=14), condition="Full load, departure") as (station, _):
        assert "DANGER" in station.order(LogDeparture("Ana"))
    with running(plan(box_boat(tmp_path), condition="Out"), None) as station:
        with pytest.raises(InputError, match="overfilled"):
            station.order(ChangeLoading((SetAmount("Hold", "+1"), SetAmount("Fuel", "+50"))))
        assert amounts(station) == {}
