"""What the manager is told, and when, on a clock that the test turns."""

import pytest

from onboard.shore.notices import queue
from onboard.shore.notices.rules import Listening
from onboard.watch.names import alarm_words
from tests.logs import START_UTC_S as NOW_S
from tests.shore.parts import Sailing

FIX = {"latitude_deg": 59.5, "longitude_deg": -3.25, "course_deg": 45.0, "speed_kn": 8.5}


@pytest.fixture
def ship(store):
    queue.register(store.database, ["pager"], NOW_S)
    return Sailing(store, vessel="Anna")


def notices(ship, after_s=0, listening=None):
    """Those that wait at that time, which are then delivered."""
    ship.store.review_due(NOW_S + after_s, listening or Listening())
    found = []
    while claimed := queue.claim(ship.store.database, "pager", NOW_S + after_s):
        queue.settle(ship.store.database, claimed, None, NOW_S + after_s)
        found.append(claimed.notice)
    return found


def told(ship, after_s=0, listening=None):
    return [f"{'-' * notice.cleared}{notice.alarm}" for notice in notices(ship, after_s, listening)]


def test_a_danger_is_told_once_with_her_gm_and_last_position_and_then_its_clearing(ship):
    ship.say("ok", NOW_S - 300, **FIX)
    ship.say("danger")
    ship.say("danger", NOW_S + 30)
    (notice,) = notices(ship, 60)
    assert notice.title() == "DANGER. Anna: GM low"
    assert notice.lines(NOW_S + 60) == [
        "GM is too low.",
        "GM 0.30 m (0.27 to 0.33), 1 min ago. She needs 0.45 m.",
        "Position 59°30.0′N 3°15.0′W, course 045°, speed 8.5 kn, 6 min ago.",
    ]
    assert notice.environment(NOW_S)["POSITION"] == "59.50000,-3.25000"
    ship.say("ok", NOW_S + 90)
    assert told(ship, 90) == ["-gm-low"]


def test_warnings_are_told_and_so_is_one_that_becomes_a_danger(ship):
    ship.say("caution", alarms=["roll-changed", "gm-falling", "heavy-roll"])
    assert told(ship) == ["roll-changed", "gm-falling"]
    ship.say("danger", alarms=["roll-changed"])
    assert [(notice.title(), notice.kind, notice.severity) for notice in notices(ship)] == [
        ("DANGER. Anna: Roll changed", "failure", "danger"),
        ("DANGER. Anna: cleared (GM falling)", "failure", "danger"),
    ]
    ship.say("caution", alarms=["roll-changed"])
    assert [(n.title(), n.kind) for n in notices(ship)] == [
        ("CAUTION. Anna: no longer a danger (Roll changed)", "warning")
    ]
    ship.say("ok")
    assert [(n.title(), n.kind) for n in notices(ship)] == [("Anna: cleared (Roll changed)", "success")]


@pytest.mark.parametrize("alarm", ["sea", "turn-heel", "gear-heel", "loading", "icing"])
def test_any_alarm_that_is_a_danger_is_told_in_words(ship, alarm):
    ship.say("danger", alarms=[alarm])
    assert [notice.title().lower() for notice in notices(ship)] == [f"danger. anna: {alarm_words(alarm)}"]


def test_a_silence_is_cleared_when_another_notice_goes_first(ship):
    ship.say("danger")
    ship.die(NOW_S)
    assert told(ship, 10) == ["gm-low", "silent"]
    ship.say("ok", NOW_S + 20)
    assert (told(ship, 20), told(ship, 700)) == (["-gm-low", "-silent"], [])


@pytest.mark.parametrize(("status", "expected"), [("ok", ["-gm-low", "-silent"]), ("danger", ["gm-low", "-silent"])])
def test_what_an_old_log_has_cleared_is_told_once_a_watch_is_heard(ship, status, expected):
    ship.say("danger")
    ship.die(NOW_S)
    assert told(ship, 10) == ["gm-low", "silent"]
    Sailing(ship.store).end("ok", NOW_S + 1000)
    assert told(ship, 1000) == []
    Sailing(ship.store).say(status, NOW_S + 1100)
    assert told(ship, 1100) == expected


def test_a_clearing_that_a_danger_overtakes_says_that_she_is_in_danger(ship):
    ship.say("caution", alarms=["icing"])
    assert told(ship) == ["icing"]
    ship.say("ok")
    ship.say("danger")
    assert [notice.title() for notice in notices(ship)] == ["DANGER. Anna: GM low", "DANGER. Anna: cleared (Icing)"]


def test_a_released_ships_silent_sensor_is_no_clearing(ship):
    ship.released = True
    ship.say("danger", alarms=["gm-low", "gm-falling"])
    ship.say("unknown", alarms=["no-data"])
    ship.say("danger")
    assert told(ship) == ["gm-low", "gm-falling", "-gm-falling"]


def test_silence_in_danger_is_told_at_once_and_not_again_while_the_link_flaps(ship):
    ship.say("danger")
    ship.die(NOW_S + 10)
    ship.say("danger", NOW_S + 11)  # a mere reconnection
    assert told(ship, 30) == ["gm-low"]
    heard = []
    for after_s in range(100, 3000, 200):
        ship.die(NOW_S + after_s)
        heard += told(ship, after_s + 5)
        ship.say("danger", NOW_S + after_s + 60)
    assert heard == ["silent"]
    ship.say("danger", NOW_S + 3300)
    assert (told(ship, 3500), told(ship, 3600)) == ([], ["-silent"])


@pytest.mark.parametrize(
    ("status", "will", "after_s"), [("danger", False, 420), ("ok", False, 3600), ("ok", True, 3600)]
)
def test_any_other_silence_is_told_after_its_time(ship, status, will, after_s):
    ship.say(status)
    if will:
        ship.die(NOW_S)
    assert "silent" not in told(ship, after_s - 1)
    assert (told(ship, after_s), told(ship, 10 * after_s)) == (["silent"], [])


@pytest.mark.parametrize(("status", "expected"), [("ok", []), ("danger", ["gm-low", "watch-ended"])])
def test_a_watch_that_was_ended_is_not_silent(ship, status, expected):
    ship.say(status)
    ship.end(status)
    assert told(ship, 100_000) == expected


def test_the_shores_own_absence_is_not_her_silence(ship):
    ship.say("ok")
    back = Listening(since_s=NOW_S + 86_400)
    assert (told(ship, 86_400 + 419, back), told(ship, 86_400 + 420, back)) == ([], ["silent"])


def test_a_wavering_danger_is_left_standing(ship):
    for after_s in range(0, 3000, 100):
        ship.say("danger" if after_s % 200 == 0 else "caution", NOW_S + after_s)
        notices_so_far = told(ship, after_s)
        assert bool(notices_so_far) == (after_s <= 400)
    for after_s in range(3000, 6500, 300):
        ship.say("ok", NOW_S + after_s)
    assert told(ship, 6500) == ["-gm-low"]


def test_nothing_is_told_of_simulated_replayed_or_old_data(ship):
    store = ship.store
    (demo := Sailing(store, "demo")).say("danger", simulated=True)
    demo.die(NOW_S)
    Sailing(store, "replay", replayed=True).say("danger")
    Sailing(store, "sent").end("danger")
    Sailing(store, "stale").say("danger", retained=True, time="2020-01-01T00:00:00Z")
    assert told(ship, 100_000) == []


def test_a_danger_that_came_while_shore_was_down_is_told_and_a_wrong_clock_hides_none(ship):
    ship.say("danger", retained=True)
    Sailing(ship.store, "no clock").say("danger", time="1970-01-01T00:05:00Z")
    assert told(ship) == ["gm-low", "gm-low"]


def test_one_receiver_has_a_notice_until_its_claim_runs_out(either_store):
    database = either_store.database
    queue.register(database, ["pager"], NOW_S)
    Sailing(either_store).say("danger")
    claims = [queue.claim(database, "pager", NOW_S + after_s) for after_s in (0, 14, 16)]
    assert [claim is not None for claim in claims] == [True, False, True]


def test_a_clearing_never_overtakes_its_alarm_nor_follows_the_next(ship):
    database = ship.store.database
    ship.say("danger")
    queue.settle(database, queue.claim(database, "pager", NOW_S), "down", NOW_S)
    ship.say("ok")
    assert told(ship, 1) == [] and queue.failing(database, NOW_S) == (1, "down")
    ship.say("danger")
    assert told(ship, 3) == ["gm-low", "gm-low"]


def test_a_corrected_address_gets_what_the_wrong_one_failed_to(store):
    database = store.database
    queue.register(database, ["misspelt"], NOW_S)
    (ship := Sailing(store)).say("danger")
    queue.settle(database, queue.claim(database, "misspelt", NOW_S), "no such host", NOW_S)
    ship.say("ok", NOW_S + 900)
    queue.register(database, ["pager"], NOW_S + 1000)
    assert told(ship, 1000) == ["gm-low", "-gm-low"] and not queue.failing(database, NOW_S + 1000)
    queue.drop_unused(database, NOW_S + 87_000)
    assert not queue.claim(database, "misspelt", NOW_S + 87_000)
