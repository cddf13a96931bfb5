"""A screen in another process."""

import json
from dataclasses import replace

import pytest

from onboard.errors import InputError
from onboard.language import english, reading_in, translated
from onboard.logbook.book import opened
from onboard.seakeeping.sea import sea_from_beaufort
from onboard.station.display.remote_watch import RemoteWatch, Request, ask, running_watches
from onboard.station.display.snapshot import UNANSWERED
from onboard.station.orders import kinds as orders
from onboard.station.startup import running
from onboard.watch.assessment import Alarm
from tests.station.parts import plan, real, station_on


def test_an_attached_screen_sees_and_orders_what_a_local_one_does():
    with station_on(real()) as (station, _):
        access = RemoteWatch(*running_watches()[0])
        for order in (orders.SetSea(sea_from_beaufort(6, 90)), orders.ShowEvidence(), orders.TimeRoll(6, 5)):
            access.order(order)
        with pytest.raises(InputError, match="draught"):
            access.order(orders.SetLoading(draught_m=30))
        snapshot = access.snapshot()
        assert snapshot.advice and snapshot.evidence and snapshot.timed_roll
        assert snapshot == station.snapshot() and access.vessel.name == station.vessel.name


def test_an_attached_screen_drops_the_verdict_of_a_lost_watch_and_finds_the_next():
    with station_on(real()):
        access = RemoteWatch(*running_watches()[0])
        last = access.snapshot()
    lost = access.snapshot()
    assert last.assessment.gm_m and replace(lost.assessment, reason="") != last.assessment
    assert (lost.state, lost.assessment.status, lost.assessment.gm_m) == ("stopped", "unknown", None)
    assert running_watches() == []
    with station_on(real()[:3]):
        assert access.snapshot().state == "watching"


def test_only_the_holder_of_the_key_can_give_an_order(tmp_path):
    with station_on([]) as (station, _):
        key_file, _ = running_watches()[0]
        assert key_file.stat().st_mode & 0o077 == 0
        (wrong := tmp_path / "wrong.key").write_text(json.dumps(json.loads(key_file.read_text()) | {"secret": "guess"}))
        with pytest.raises(ConnectionError):
            ask(wrong, Request(want="Suspend", fields={"why": "alongside"}), 5)
        assert station.snapshot().settings.suspended is None


def test_messages_cross_to_an_attached_screen_and_its_orders_are_logged_as_its_own(tmp_path):
    with station_on(real(list_deg=14), logbook=tmp_path / "log") as (station, _):
        access = RemoteWatch(*running_watches()[0])
        done = access.order(orders.Declare(english("The ice has been cleared.")))
        with pytest.raises(InputError) as refusal:
            access.order(orders.SetCourse(400))
        here, there = station.snapshot(), access.snapshot()
    with reading_in("es"):
        assert "hielo" in translated(done) and "rumbo" in translated(str(refusal.value))
        assert translated(there.assessment.reason) == translated(here.assessment.reason) != here.assessment.reason
        assert translated(there.log[-1].text) == translated(here.log[-1].text) != here.log[-1].text
    with opened(tmp_path / "log") as book:
        assert [each.body["origin"] for each in book.latest("declared", 5)] == ["attached-screen"]


def test_a_stopped_watch_keeps_every_alarm_about_the_vessel():
    with running(plan(), None) as station:
        standing = (Alarm("roll-changed", "caution", english("Sound the bilges.")), Alarm("logbook", "caution", ""))
        stopped = replace(station.snapshot(), alarms=standing).stopped(UNANSWERED, False)
    assert stopped.assessment.alarms == ("watch-stopped", "roll-changed") == tuple(each.name for each in stopped.alarms)
    assert stopped.assessment.status == "caution" and "Sound the bilges" in stopped.assessment.reason
