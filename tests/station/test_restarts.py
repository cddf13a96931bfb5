"""What a watch knows outlives a kill, a damaged file and a full disk; and her file can be edited under it."""

import time

import pytest

from onboard.errors import InputError
from onboard.station.display.remote_watch import RemoteWatch, running_watches
from onboard.station.orders import kinds as orders
from tests.logs import records_of


def statuses(assessments):
    return {each.status for each in assessments}


def doubts(assessment):
    return [doubt.about for doubt in assessment.doubts]


def test_a_danger_outlives_a_kill_and_a_stop_until_the_master_declares_it_over(boat):
    boat.sail(0.3, 8)
    boat.station.order(orders.Acknowledge())
    boat.kill()
    boat.start()
    assert (boat.now.status, boat.station.verdict()["alarms"]) == ("danger", ["gm-low"])
    assert statuses(boat.fall_silent(30)) == {"danger"} and boat.now.danger_age_s > 1800
    remote = RemoteWatch(*running_watches()[0])
    boat.stop()
    assert remote.snapshot().assessment.alarms == ("watch-stopped", "gm-low")
    boat.start()
    assert boat.now.danger_age_s > 1800
    boat.station.order(orders.Declare("She has been unloaded."))
    boat.kill()
    boat.start()
    assert statuses(boat.fall_silent(1)) == {"unknown"}
    (declared,) = (record.body for record in records_of(boat.logbook) if record.kind == "declared")
    assert "unloaded" in declared["text"] and declared["alarms"] == ["gm-low"]


def test_with_no_memory_file_the_logbook_gives_the_danger_and_the_loading(boat):
    boat.station.order(orders.SetLoading("Deep"))
    boat.sail(0.76, 8)
    boat.fall_silent(5)
    boat.stop()
    boat.memory.unlink()
    boat.start()
    assert (boat.now.status, boat.now.required_gm_m, boat.now.loading) == ("danger", 1.3, "Deep")


def test_with_no_memory_file_every_alarm_comes_back_with_its_words_and_age(boat):
    boat.sail(0.8, 10)
    before = {alarm.name: alarm.text for alarm in (boat.sail(0.3, 10), boat.station.snapshot())[1].alarms}
    boat.fall_silent(20)
    boat.stop()
    boat.memory.unlink()
    boat.utc_offset_s = time.time() - boat.time_s
    boat.start()
    assert set(before) == {"gm-low", "gm-falling"} == set(boat.now.alarms)
    assert boat.station.snapshot().alarms[0].text.endswith(before["gm-low"][-40:])
    assert boat.now.danger_age_s == pytest.approx(86_400 - 1200, abs=120)


@pytest.mark.parametrize("chosen_logbook", [False, True])
def test_a_danger_and_the_loading_follow_the_vessel_file_through_new_names(boat, tmp_path, chosen_logbook):
    fields = {"logbook": tmp_path / "own.logbook"} if chosen_logbook else {}
    boat.stop()
    boat.start(**fields)
    boat.edit(name="Second")
    boat.station.order(orders.SetLoading("Deep"))
    boat.sail(0.76, 5)
    for name in ("Second", "Third", "Boat"):
        boat.stop()
        boat.edit(name=name, live=False)
        boat.start(**fields)
        assert (boat.now.status, boat.now.loading) == ("danger", "Deep")


@pytest.mark.parametrize("name", ["Boat", "Renamed"])
def test_files_that_were_cut_to_nothing_are_no_new_installation(boat, name):
    boat.sail(0.76, 1)
    boat.stop()
    for file in (boat.logbook, boat.memory):
        file.write_bytes(b"")
    boat.edit(name=name, live=False)
    boat.start()
    last = boat.sail(0.76, 5)[-1]
    assert (last.status, last.alarms, doubts(last)) == ("caution", ("logbook",), ["loading"])


@pytest.mark.parametrize("gap_s", [20, 4 * 3600])
def test_a_fall_across_a_restart_is_caught(boat, gap_s):
    assert boat.sail(0.82, 30)[-1].status == "ok"
    boat.kill()
    boat.start(gap_s)
    assert "gm-falling" in boat.sail(0.52, 15)[-1].alarms
    boat.kill()
    boat.start()
    assert all("gm-falling" in each.alarms for each in boat.sail(0.52, 3))


def test_a_short_restart_goes_on_from_where_she_was(boat):
    before = boat.sail(0.76, 20)[-1]
    boat.kill()
    boat.start()
    assert boat.now.status == "unknown" and boat.now.gm_age_s > 0
    first = boat.sail(0.76, 0.5)[0]
    assert first.status == "ok" and first.elapsed_s < 1
    assert first.gm_m.value == pytest.approx(before.gm_m.value, rel=0.03)
    boat.kill()
    boat.start(240)
    after = boat.sail(0.76, 1)
    assert statuses(after) == {"unknown"} and all(each.gm_m and each.gm_age_s >= 240 for each in after)


def test_a_clock_that_stood_still_while_the_power_was_off_earns_no_ok(boat, monkeypatch):
    boat.sail(0.76, 10)
    boat.kill()
    monkeypatch.setattr(time, "time", lambda now=time.time: now() + 40)  # the uptime has not moved with it
    boat.utc_offset_s -= 3600
    boat.start()
    assert not any(each.gm_m for each in boat.sail(0.3, 1))


@pytest.mark.parametrize("mishap", ["full disk", "logbook", "memory", "vessel renamed"])
def test_the_loading_is_kept(boat, mishap):
    boat.station.order(orders.SetLoading("Deep"))
    if mishap == "vessel renamed":
        boat.edit(name="Another name")
    boat.stop()
    boat.fill_disk(mishap == "full disk")
    if mishap in ("logbook", "memory"):
        boat.damage(getattr(boat, mishap), 0, 4096)
    boat.start()
    last = boat.sail(0.76, 6)[-1]
    assert (last.status, last.required_gm_m) == ("danger", 1.3)
    assert ("logbook" in last.alarms) == (mishap in ("full disk", "logbook"))


@pytest.mark.parametrize("mishap", ["chosen on a full disk", "both files damaged", "condition renamed"])
def test_a_loading_that_is_lost_is_a_doubt_until_one_is_chosen(boat, mishap):
    boat.fill_disk(mishap == "chosen on a full disk")
    boat.station.order(orders.SetLoading("Deep"))
    boat.stop()
    boat.fill_disk(False)
    if mishap == "both files damaged":
        boat.damage(boat.memory, 20, 1)
        boat.damage(boat.logbook, 0, boat.logbook.stat().st_size)
    if mishap == "condition renamed":
        boat.file.write_text(boat.file.read_text().replace("Deep", "Laden"))
    for _ in range(2):
        boat.start()
        assert "ok" not in statuses(boat.sail(0.76, 6)) and doubts(boat.now) == ["loading"]
        boat.stop()
    boat.start()
    boat.station.order(orders.SetLoading())
    assert boat.sail(0.76, 1)[-1].status == "ok"


def test_an_edit_is_taken_up_or_refused_with_its_reason(boat):
    assert boat.sail(0.76, 8)[-1].status == "ok"
    boat.edit("name = 'Boat'\nkind = 'passenger'\n")
    assert (boat.now.status, doubts(boat.now)) == ("caution", ["limit"]) and "hull" in boat.now.reason
    assert RemoteWatch(*running_watches()[0]).vessel.name == "Boat"
    boat.edit(minimum_gm_m=0.5)
    assert (boat.now.status, boat.now.required_gm_m) == ("ok", 0.5)
    boat.edit(minimum_gm_m=1.0)
    assert boat.now.status == "danger"


def test_a_new_user_is_told_what_is_left_to_do_and_can_be_ok_without_it(boat):
    assert boat.sail(0.76, 8)[-1].status == "ok" and boat.station.snapshot().to_do == ("loading",)
    boat.station.order(orders.SetLoading())
    assert boat.station.snapshot().to_do == ()
    with pytest.raises(InputError, match="live link"):
        boat.station.order(orders.CheckSensor(heeled=False))
