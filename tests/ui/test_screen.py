"""The screen, by what a master sees and presses, on a real station."""

import math
import threading
import time
from dataclasses import replace

import pytest

from drivers.reading import Reading
from onboard.files.vessel_file import load_vessel
from onboard.interval import Interval
from onboard.logbook.record import LogEntry
from onboard.seakeeping.sea import sea_from_waves
from onboard.station.orders.kinds import SetCourse, SetSea, TimeRoll
from onboard.station.startup import running
from onboard.ui.dialogs.phone import qr_code
from tests.repeater.phones import served
from tests.station.parts import own_boat, plan, real, simulated, station_on
from tests.ui.master import master_at, on_screen

SEA = sea_from_waves(1.5, 5, 0)


def calm():
    return [replace(each, roll_deg=each.roll_deg / 100) for each in real(later_s=480)[:400]]


def silence(readings, duration_s):
    last = readings[-1]
    return [Reading(last.time_s + second, last.utc_s + second) for second in range(1, duration_s)]


@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
@on_screen
async def test_every_page_shows_the_verdict_and_its_own_matter(size):
    with station_on(simulated(), simulated=True, condition="Full load, departure") as (station, _):
        station.order(SetSea(SEA))
        gm_m = station.snapshot().assessment.gm_m
        interval = f"{gm_m.low:.2f} to {gm_m.high:.2f}"
        async with master_at(station, size) as master:
            await master.sees("SIMULATED", interval, "needs 0.45 m", "expected 0.76 m", "required", "Period")
            assert "set by" not in master.text.replace(station.snapshot().assessment.reason, "")
            await master.press("v")
            await master.sees("She needs 0.45 m, set by")
            for key, *phrases in (
                ("2", "Margin", "gust", "Minimum GM"),
                ("3", "Predicted Measured", "1.5 m, 5 s from 000°", "≈"),
                ("4", "Signals now"),
                ("5", "The watch has begun", "Logbook"),
                ("question_mark", "not type-approved"),
            ):
                await master.press(key)
                await master.sees("SIMULATED", f"GM {gm_m.value:.2f} m ({interval})", *phrases)
            await master.press("escape", "e")
            await master.sees("her own roll", "the sea's peak")


@on_screen
async def test_at_night_everything_is_red_and_a_tiny_terminal_does_no_harm():
    with station_on(simulated(), simulated=True) as (station, _):
        station.order(SetSea(SEA))
        async with master_at(station) as master:
            for keys, phrase in (("n", "needs"), ("2", "Margin"), ("3g", "saving fuel"), ("s", "Height")):
                await master.press(*keys)
                await master.sees(phrase)
                styles = {segment.style for strip in master.strips for segment in strip}
                for colour in (
                    each.get_truecolor() for style in styles for each in (style.color, style.bgcolor) if each
                ):
                    assert max(colour.green, colour.blue) <= 0.2 * colour.red + 2
            await master.press("escape")
            await master.pilot.resize_terminal(20, 6)
            for page in "1234":
                await master.press(page)
            await master.pilot.resize_terminal(80, 24)
            await master.sees("Signals now")


@on_screen
async def test_an_alarm_rings_until_it_is_acknowledged_even_from_a_form():
    with station_on(real()) as (station, source):
        async with master_at(station) as master:
            await master.press("c", "9")
            assert master.bells == 0
            source.feed(silence(real(), 20))
            await master.sees("ALARM", "no roll")
            master.waits(2)
            assert master.bells == 2
            await master.press("a")
            await master.sees("still standing: no data")
            master.waits(2)
            assert master.bells == 2
            await master.press("0", "enter")
            await master.sees("090°")


@on_screen
async def test_a_held_gm_shows_its_age_and_is_never_ok():
    with station_on(real() + calm()) as (station, _):
        async with master_at(station) as master:
            await master.sees("HELD for")
            assert "O K" not in master.text
            await master.press("3")
            await master.sees("held for")


@on_screen
async def test_a_watch_that_hangs_leaves_no_verdict_and_the_screen_alive():
    with station_on(real()) as (station, _):
        async with master_at(station) as master:
            await master.sees("O K")
            released, answer = threading.Event(), station.snapshot
            station.snapshot = lambda: released.wait(30) and answer()
            master.app.link.poll()
            master.waits(7)
            await master.sees("S T O P P E D", "does not answer")
            assert "O K" not in master.text and master.bells
            await master.press("2")
            await master.sees("STOPPED", "no GM now")
            released.set()
            await master.sees("Margin")


@on_screen
async def test_loading_suspension_and_list_zero():
    with station_on(real(list_deg=2)) as (station, _):
        async with master_at(station) as master:
            await master.press("z")
            await master.pilot.click(master.app.screen._rows[0])
            await master.sees("List zeroed")
            await master.press("l", "2")
            await master.sees("Full load, arrival", "expected 0.68 m")
            await master.press("l", "5")
            await master.fill("9")
            await master.sees("Today's draught", "9 m")
            await master.press("backspace")
            await master.fill("1,65")
            await master.sees("draught 1.65 m")
            await master.press("u", "2")
            await master.sees("Mark gear in")
        settings = station.snapshot().settings
        assert (settings.condition, settings.draught_m, settings.gear_out) == ("Full load, arrival", 1.65, True)
        assert settings.list_zero_deg == pytest.approx(2, abs=0.5)


@on_screen
async def test_the_sea_is_entered_in_a_few_keys_and_ages():
    with running(plan(), None) as station:
        async with master_at(station) as master:
            await master.press("3", "s")
            await master.fill("9", "3", "0", "")
            await master.sees("too steep to exist")
            await master.fill("1,5", "5,7", "0", "")
            await master.sees("1.5 m, 5.7 s from 000°", "entered just now", "Enter the wanted course")
            await master.press("b", "2", "enter", "4", "5", "enter")
            await master.sees("Force 2", "from 045°")
            await master.press("c")
            await master.fill("75")
            await master.sees("Hold on 075°", "only assumed")
            await master.press("w")
            await master.fill("1", "12", "200")
            await master.sees("swell 1 m, 12 s from 200°")
            station.logged_watch.passage = replace(
                station.logged_watch.passage, sea_entered_utc_s=time.time() - 7 * 3600
            )
            await master.sees("entered 7 h ago", "entered long ago")


@on_screen
async def test_neither_advice_nor_criteria_hide_the_verdict_on_a_timed_roll():
    with running(plan(), None) as station:
        for order in (SetSea(sea_from_waves(0.2, 4, 0)), SetCourse(0), TimeRoll(9, 10)):
            station.order(order)
        async with master_at(station) as master:
            await master.press("3")
            await master.sees("The timed roll gave DANGER", "9.0 s, timed")
            assert "Hold on" not in master.text
            station.order(TimeRoll(3.2, 10))  # half rolls, counted as whole ones
            await master.press("2")
            await master.sees("That roll's verdict, CAUTION, still stands")


@on_screen
async def test_a_small_screen_shows_the_alarm_whole_and_failures_first(tmp_path):
    file = own_boat(tmp_path)
    file.write_text(f'{file.read_text()}[rules]\napply = ["imo-fishing", "uscg-wind"]\nminimum_gm_m = 0.1\n')
    file.write_text(f"{file.read_text()}[windage]\nlateral_area_m2 = 300\nlever_m = 4\n")
    with station_on(real(), vessel=file) as (station, _):
        async with master_at(station) as master:
            await master.press("2", "v")
            await master.sees("ALARM GM low a Acknowledge", "Result uscg-wind GM against wind")


@on_screen
async def test_the_longest_reason_shows_whole_under_large_digits():
    reason = " ".join(f"sentence{number:02}" for number in range(19))
    with station_on(real() + silence(real(), 20), condition="Full load, departure") as (station, _):
        snapshot = station.snapshot()
        crowded = replace(snapshot.assessment, reason=reason, gm_m=Interval(0.4, 0.3, 0.5), gm_age_s=60)
        station.snapshot = lambda: replace(snapshot, assessment=crowded)
        async with master_at(station) as master:
            await master.sees("ALARM", reason, "HELD for", "expected", "needs 0.45 m", "█")


@on_screen
async def test_the_stopwatch_warns_refuses_a_missed_tap_and_gives_gm():
    with running(plan(), None) as station:
        async with master_at(station) as master:

            async def tap(*rolls_s):
                for roll_s in (0, *rolls_s):
                    master.now_s += roll_s
                    await master.press("space")
                await master.press("enter")

            await master.press("t")
            await master.sees("At sea this times the waves")
            await tap(5.7, 11.4, 5.7)
            await master.sees("uneven")
            await tap(5.6, 5.8, 5.7, 5.7)
            await master.sees("GM 0.76 m")
            await master.press("escape")
            await master.sees("U N K N O W N", "Timed on")
            await master.press("2")
            await master.sees("By the roll timed at", "Margin")


@on_screen
async def test_a_harbour_roll_test_ends_in_a_calibration(tmp_path):
    def roll_deg(time_s):
        swing_s = time_s % 90 - 10
        return 6 * math.exp(-0.04 * swing_s) * math.sin(2 * math.pi * swing_s / 5.7) if swing_s > 0 else 0.0

    file = own_boat(tmp_path)
    with station_on([Reading(n / 5, roll_deg=roll_deg(n / 5)) for n in range(1350)], vessel=file) as (station, _):
        async with master_at(station) as master:
            await master.sees("UNCALIBRATED")
            await master.press("r", "c")
            await master.sees("slack moorings", "Find her period first")
            await master.press("enter")
            await master.sees("Period 5.")
            await master.press("c", "1")
            await master.fill("0,765")
            await master.sees("Calibrated at")
    assert load_vessel(str(file)).roll.coefficient == pytest.approx(0.791, abs=0.005)


@on_screen
async def test_names_and_notes_stay_text():
    name = "[bold]한[/] \x1b[2J:ship:"
    vessel = load_vessel("coastal-ferry").model_copy(update={"name": name})
    with running(replace(plan(), vessel=vessel), None) as station:
        station.note("[/nothing] \x1b]0;title\x07")
        async with master_at(station) as master:
            await master.press("5")
            await master.sees("[bold]한[/] [2J:ship:", "[/nothing]")
            assert "\x1b" not in master.text


@on_screen
async def test_one_thing_that_cannot_be_drawn_does_not_end_the_screen():
    with running(plan(), None) as station:
        station.logged_watch.journal.entries.append(LogEntry(1e18, "note", "From a clock far in the future."))
        async with master_at(station) as master:
            await master.press("5")
            await master.sees("cannot be shown", "UNKNOWN", "Logbook")


@pytest.mark.parametrize("size", [(40, 12), (30, 4), (60, 17)])
@on_screen
async def test_on_a_small_terminal_the_verdict_goes_last(size):
    with station_on(real(list_deg=14)) as (station, _):
        async with master_at(station, size) as master:
            await master.sees("ALARM", "She lies 14°")
            assert "DANGER" in master.text.replace(" ", "") and "Instruments" not in master.text


@on_screen
async def test_a_doubt_shows_at_once_and_the_masters_word_clears_a_danger():
    with station_on(real(list_deg=14) + silence(real(), 200)) as (station, _):
        async with master_at(station) as master:
            await master.sees("D A N G E R", "Last seen 3 minutes ago", "? Signal", "✓ Limit")
            await master.press("o")
            await master.sees("Check the sensor, its power", "Choose today's loading")
            await master.press("escape", "d", "enter")
            await master.sees("D A N G E R")
            await master.press("d", "2")
            await master.sees("U N K N O W N", "She has been unloaded")


@on_screen
async def test_no_page_reassures_beside_a_danger():
    with station_on(real(list_deg=14)) as (station, _):
        for order in (SetSea(sea_from_waves(0.2, 4, 0)), SetCourse(0)):
            station.order(order)
        assert station.snapshot().advice.advice.hold_on
        async with master_at(station) as master:
            await master.press("2")
            await master.sees("Margin", "do not cover the alarm")
            assert "pass" not in master.text.lower().replace("passage", "").replace("passenger", "")
            await master.press("3")
            await master.sees("No course cures this")
            assert "Hold on" not in master.text and "Froude" not in master.text


@on_screen
async def test_with_no_sensor_nothing_about_the_sensor_is_ticked():
    with running(plan(), None) as station:
        async with master_at(station) as master:
            await master.sees("– Signal", "– Measurement", "t Stopwatch")
            await master.press("o")
            await master.sees("Why, and what to do", "– Signal")


@on_screen
async def test_the_menu_finds_an_action_by_any_of_its_words():
    with station_on(real()[:50]) as (station, _):
        async with master_at(station) as master:
            await master.press("m", *"zzz")
            await master.sees("Nothing matches")
            await master.press("escape")
            await master.press("m", *"HAULING", "enter")
            await master.sees("Gear out.", "h Mark gear in")
            await master.press("m", *"wind", "enter")
            await master.sees("Sea by Beaufort force")


@on_screen
async def test_the_pairing_code_fits_the_screen_and_is_revoked_there():
    with station_on(real(list_deg=14)) as (station, _), served(station):
        old = station.pairing.secret
        station.repeater_url = "http://192.168.100.100:8080/"
        async with master_at(station) as master:
            await master.press("p")
            await master.sees("To look only")
            shown = [strip.text for strip in master.strips]
            code = qr_code(f"{station.repeater_url}#p={old}").splitlines()
            assert all(any(row in line for line in shown) for row in code)
            await master.press("r")
            await master.sees("has been unpaired")
        assert not station.pairing.accepts(old)


@on_screen
async def test_a_live_watch_asks_before_it_quits():
    with station_on(real()[:10]) as (station, _):
        async with master_at(station) as master:
            await master.press("q")
            await master.sees("no alarm will sound")
            assert master.app.return_code is None
            await master.press("enter")
            assert master.app.return_code == 0


@on_screen
async def test_with_the_gear_out_her_gm_is_old_and_her_heel_is_held_against_her_limit():
    with station_on(real()) as (station, source):
        async with master_at(station) as master:
            await master.sees("O K", "GM by her roll")
            await master.press("h")
            await master.sees("Mark gear in")
            source.feed(real(list_deg=4, later_s=480)[:400])
            await master.sees("G E A R O U T", "HELD for", "limit 10°", "Heel ")
            await master.press("2")
            await master.sees("Margin", "By her GM of")
            assert "PASS" not in master.text
            await master.press("1")
            source.feed(real(list_deg=14, later_s=680)[:200])
            await master.sees("D A N G E R", "Slack away", "Lift nothing now")


@on_screen
async def test_a_gm_that_water_may_feign_is_on_no_page():
    with station_on(real()) as (station, _):
        snapshot = station.snapshot()
        flooded = replace(snapshot.assessment, status="caution", alarms=("roll-changed",), gm_trusted=False)
        station.snapshot = lambda: replace(snapshot, assessment=flooded, trend=())
        async with master_at(station) as master:
            for key, phrase in (("1", "not to be trusted"), ("2", "cannot be trusted"), ("6", "Filling")):
                await master.press(key)
                await master.sees(phrase)
                assert f"{flooded.gm_m.value:.2f}" not in master.text and "PASS" not in master.text
