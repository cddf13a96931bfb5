import math
import time

import pytest

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel, vessel_path
from onboard.logbook.book import opened
from onboard.logbook.places import default_logbook
from onboard.seakeeping.sea import sea_from_beaufort
from onboard.station.journal import Journal
from onboard.station.logged_watch import LoggedWatch
from onboard.station.memory.file import Remembered
from onboard.station.memory.handover import Handover
from onboard.station.memory.recall import Recalled
from onboard.station.orders import kinds as orders
from onboard.station.orders.kinds import Passage
from onboard.station.startup import running
from onboard.station.station import STALLED_AFTER_S, Station
from onboard.watch.settings import Settings
from tests.logs import records_of
from tests.station.parts import FERRY, HandFed, own_boat, plan, real, simulated, station_on

DEFAULT = "Coastal ferry"


def assert_stopped(station):
    snapshot = station.snapshot()
    assert (snapshot.state, snapshot.assessment.status, snapshot.assessment.gm_m) == ("stopped", "unknown", None)
    assert [alarm.name for alarm in snapshot.alarms] == station.verdict()["alarms"] == ["watch-stopped"]
    assert snapshot.instruments.roll_deg is None


def test_a_watch_that_dies_does_not_leave_its_verdict_showing():
    def failing():
        raise ZeroDivisionError("a bug")
        yield

    with station_on(real()) as (station, source):
        assert station.snapshot().assessment.gm_m
        source.feed(failing())
        station.ended.wait(5)
        assert_stopped(station)
        with pytest.raises(InputError, match="a bug"):
            station.order(orders.Suspend("alongside"))
        station.order(orders.Acknowledge())
        assert station.snapshot().alarms[0].acknowledged
    assert any("a bug" in record.body.get("text", "") for record in records_of(default_logbook(DEFAULT)))


def test_a_watch_that_stalls_does_not_leave_its_verdict_showing():
    clock_s, source, readings = [0.0], HandFed(), real()
    logged_watch = LoggedWatch(load_vessel(FERRY), vessel_path(FERRY), Journal(), Handover(Recalled()))
    station = Station(logged_watch, source, clock=lambda: clock_s[0])
    station.start()
    source.feed(readings[:-30])
    assert station.snapshot().assessment.gm_m
    clock_s[0] += STALLED_AFTER_S + 1
    assert_stopped(station)
    source.feed(readings[-30:])
    assert station.snapshot().state == "watching"
    clock_s[0] += 61
    source.feed([Reading(readings[-1].time_s)])  # readings come, but their time stands still
    assert_stopped(station)
    station.close()


def test_a_busy_watch_shows_its_latest_verdict_and_not_the_last_one_looked_at():
    with station_on(real()) as (station, source):
        assert station.snapshot().assessment.gm_m
        seen = []
        station.logged_watch.listeners.append(
            lambda _: seen.append(station.snapshot())
        )  # while the watch holds its lock
        source.feed([Reading(600.0)])
    assert (seen[-1].assessment.status, seen[-1].alarms[0].name) == ("unknown", "no-data")


def test_settings_trend_and_log_are_back_after_a_restart():
    sea = sea_from_beaufort(5, 40)
    with station_on(real(list_deg=2)) as (station, _):
        for order in (orders.ZeroList(), orders.SetLoading(draught_m=1.6), orders.SetSea(sea)):
            station.order(order)
        station.order(orders.SetCourse(120, "fuel"))
        station.order(orders.Suspend("alongside"))
        before = station.snapshot()
    assert before.settings.list_zero_deg == pytest.approx(2, abs=0.3) and before.passage.sea == sea
    with station_on(real(later_s=600)[:5]) as (station, _):
        after = station.snapshot()
    assert (after.settings, after.passage) == (before.settings, before.passage)
    assert after.log[: len(before.log)] == before.log
    assert any(point.gm_m for point in after.trend) and after.assessment.gm_m is None


def test_an_impossible_order_changes_nothing():
    with running(plan(), None) as station:
        for order in (orders.SetLoading(draught_m=30), orders.ZeroList(), orders.Calibrate(1), orders.SetCourse(400)):
            with pytest.raises(InputError):
                station.order(order)
        assert (station.snapshot().settings, station.snapshot().log) == (Settings(), ())


def test_with_no_source_the_stopwatch_works_and_is_logged():
    with running(plan(), None) as station:
        station.order(orders.TimeRoll(12.0, 5))
        snapshot = station.snapshot()
    assert (snapshot.state, snapshot.assessment.status, snapshot.timed_roll.status) == (
        "no-source",
        "unknown",
        "danger",
    )
    (record,) = records_of(default_logbook(DEFAULT))
    assert record.kind == "timed-roll" and record.utc_s == pytest.approx(time.time(), abs=60)


def test_an_alarm_its_acknowledgement_and_its_end_are_logged():
    with station_on(real(list_deg=9)) as (station, source):
        station.order(orders.Acknowledge("list"))
        source.feed(Reading(480 + step / 2, roll_deg=max(9 - step / 20, 0) + math.sin(step)) for step in range(800))
    events = [
        r.kind
        for r in records_of(default_logbook(DEFAULT))
        if "list" in (r.body.get("alarm"), *r.body.get("alarms", ()))
    ]
    assert [kind for kind in dict.fromkeys(events) if kind != "assessment"] == ["alarm", "acknowledge", "cleared"]


def test_a_logbook_that_cannot_be_written_is_an_alarm_and_the_watch_goes_on(tmp_path):
    (tmp_path / "disk").touch()
    with station_on(real(), logbook=tmp_path / "disk" / "ship.logbook") as (station, _):
        assessment = station.snapshot().assessment
    assert "logbook" in assessment.alarms and assessment.gm_m and assessment.status != "ok"


def test_a_simulator_on_a_live_link_never_enters_the_default_log_and_real_readings_do_again():
    unmarked = real()[:2]  # the link was opened between two of the simulator's declarations
    with station_on([*unmarked, *simulated()[4:]]) as (station, source):
        station.order(orders.ZeroList())
        assert station.snapshot().assessment.simulated
        source.feed(real(later_s=480)[:120])
        snapshot = station.snapshot()
    assert not snapshot.assessment.simulated and not any(point.gm_m for point in snapshot.trend)
    assert snapshot.settings == Settings()
    with opened(default_logbook(DEFAULT)) as book:
        assert min(reading.utc_s for reading in book.motion()) >= real(later_s=480)[0].utc_s
        bodies = [record.body for record in book.records()]
    assert len(bodies) > 3 and not any(body["simulated"] or body.get("gm_m") for body in bodies)


def test_a_roll_test_calibrates_the_vessel_file(tmp_path):
    file = own_boat(tmp_path)
    decay = [8 * math.exp(-0.04 * t) * math.sin(2 * math.pi * t / 5) for t in (step / 10 for step in range(600))]
    readings = [Reading(step / 10, roll_deg=roll) for step, roll in enumerate([0.0] * 100 + decay + [0.0] * 200)]
    with station_on(readings, vessel=file) as (station, _):
        revision = station.snapshot().vessel_revision
        station.order(orders.FindRollTest())
        station.order(orders.Calibrate(1.0))
        assert station.snapshot().vessel_revision != revision
    assert (
        station.vessel.roll.coefficient == load_vessel(str(file)).roll.coefficient == pytest.approx(5 / 6.3, rel=0.02)
    )


def watch_in_a_sea():
    passage = Passage(sea_from_beaufort(4, 0), course_deg=90)
    return LoggedWatch(
        load_vessel(FERRY), vessel_path(FERRY), Journal(), Handover(Recalled(Remembered(passage=passage)))
    )


def advised_period_s(logged_watch):
    advice = logged_watch.snapshot("watching").advice
    return advice.polar.roll_period_s if advice.period_measured else None


def test_advice_that_a_fast_replay_outran_catches_up(monkeypatch):
    now_s = 1000.0
    monkeypatch.setattr(time, "monotonic", lambda: now_s)
    slowed, ended = watch_in_a_sea(), watch_in_a_sea()
    for logged_watch in (slowed, ended):
        for reading in real():
            logged_watch.take(reading)
        assert advised_period_s(logged_watch) is None
    ended.finish()
    now_s += 2
    last = slowed.assessment
    slowed.take(Reading(real()[-1].time_s + 0.01))
    assert slowed.assessment is last
    for logged_watch in (slowed, ended):
        assert advised_period_s(logged_watch) == logged_watch.assessment.period_s.value


def test_a_boat_with_no_sensor_is_advised_by_her_timed_roll():
    with running(plan(), None) as station:
        station.order(orders.SetLoading(draught_m=1.7))
        station.order(orders.SetSea(sea_from_beaufort(4, 0)))
        assert advised_period_s(station.logged_watch) is None
        station.order(orders.TimeRoll(5.2, 10))
        assert advised_period_s(station.logged_watch) == 5.2
