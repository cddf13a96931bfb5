"""What shore takes for a ship's present state."""

import sqlite3
from contextlib import closing

import pytest
import sqlalchemy

from onboard.errors import InputError
from onboard.shore.fleet import Wanted
from onboard.shore.storage.store import Store
from tests.logs import START_UTC_S as NOW_S
from tests.logs import write_log
from tests.shore.parts import Sailing


def shown(store, now_s=NOW_S, receiving=True):
    """The last status of the only ship, and whether it is current."""
    (ship,) = store.fleet(Wanted(), now_s, receiving).ships
    return ship.last_status, not ship.why_not_current(now_s, receiving)


def test_the_fleet_is_listed_worst_first_and_simulators_last(either_store):
    Sailing(either_store, "demo").say("danger", simulated=True)
    Sailing(either_store, "roomy").say(gm=1.5)
    Sailing(either_store, "tight").say(gm=0.6)
    Sailing(either_store, "silent").say(now_s=NOW_S - 9999)
    Sailing(either_store, "tender").say("caution")
    Sailing(either_store, "lost in danger").say("danger", NOW_S - 9999)
    Sailing(either_store, "sinking").say("danger")
    fleet = either_store.fleet(Wanted(), NOW_S)
    assert [ship.name for ship in fleet.ships] == [
        "sinking",
        "lost in danger",
        "tender",
        "silent",
        "tight",
        "roomy",
        "demo",
    ]
    assert fleet.counts == {"danger": 2, "caution": 1, "unknown": 1, "ok": 2, "simulated": 1}
    assert either_store.fleet(Wanted(), NOW_S, receiving=False).counts["ok"] == 0
    assert [ship.name for ship in either_store.fleet(Wanted(search="IN  Lost"), NOW_S).ships] == ["lost in danger"]
    assert either_store.fleet(Wanted(search="%\0"), NOW_S).found == 0


def test_an_ok_is_current_only_while_it_is_fresh_and_shore_is_listening(store):
    Sailing(store).say()
    assert shown(store, NOW_S + 419) == ("ok", True)
    assert shown(store, NOW_S + 421) == shown(store, receiving=False) == ("ok", False)
    assert shown(store, NOW_S - 3600) == ("ok", False)  # the shore's clock has stepped back


def test_a_retained_or_replayed_ok_is_not_current(store):
    Sailing(store, "retained").say(retained=True)
    Sailing(store, "replayed", replayed=True).say()
    assert store.fleet(Wanted(), NOW_S).counts["unknown"] == 2


def test_a_repeated_or_overtaken_ok_changes_nothing(store):
    earlier, present = Sailing(store), Sailing(store)
    older = [earlier.say(), present.say()]
    present.say("danger")
    for text in older:
        present.deliver(text, NOW_S + 5)
    assert shown(store) == ("danger", True)


@pytest.mark.parametrize("released", [False, True])
def test_a_last_will_ends_the_ok_of_its_own_run_only(store, released):
    earlier, present = Sailing(store, released=released), Sailing(store, released=released)
    earlier.say()
    last = present.say()
    for retained in (False, True):
        earlier.die(NOW_S, retained)
        assert shown(store) == ("ok", True)
    will = present.die(NOW_S)
    assert shown(store) == ("ok", False)
    again = present.say()
    for text in (last, will, again):  # as a slower receiver takes them in
        present.deliver(text, NOW_S)
    assert shown(store) == ("ok", True)


def test_a_released_ships_danger_stands_until_she_is_measured(store):
    first, second = Sailing(store, released=True), Sailing(store, released=True)
    first.say("danger")
    for step in (
        lambda: first.say("unknown", alarms=["no-data"]),
        lambda: first.end("unknown"),
        lambda: second.say("unknown"),
        lambda: second.say("caution", gm_m=None, alarms=["list"]),
        lambda: second.die(NOW_S),
    ):
        step()
        assert shown(store)[0] == "danger"
    second.say("ok")
    assert shown(store) == ("ok", True)


def test_the_masters_word_clears_a_danger_but_a_failed_or_forgetful_watch_does_not(store):
    first, forgetful = Sailing(store), Sailing(store)
    first.say("danger", danger_age_s=600)
    assert store.ship(1).state.danger.seen_s == NOW_S - 600
    first.say("unknown", alarms=["watch-stopped"])
    forgetful.say("unknown")
    forgetful.say("unknown")
    assert shown(store)[0] == "danger"
    forgetful.say("danger")
    forgetful.say("unknown")
    assert shown(store)[0] == "unknown"


@pytest.mark.parametrize("silent", [False, True])
def test_no_old_log_replay_or_simulator_clears_a_danger(store, silent):
    (live := Sailing(store)).say("danger")
    if silent:
        live.die(NOW_S)
    Sailing(store, released=True).end("ok", time="2020-01-01T00:00:00Z")
    Sailing(store).end("ok", NOW_S + 9, simulated=True)
    Sailing(store, replayed=True).say("ok", NOW_S + 9)
    Sailing(store).say("ok", NOW_S + 9, simulated=True)
    assert shown(store)[0] == "danger" and store.fleet(Wanted(), NOW_S).counts["danger"] == 1
    assert silent or store.ship(1).state.report.status == "danger"


def test_a_later_log_tells_how_she_was_left(store):
    Sailing(store).say("danger")
    Sailing(store).end("ok", NOW_S + 86_400)
    assert shown(store, NOW_S + 86_400) == ("ok", False)


def test_a_detail_that_is_amiss_hides_no_danger(either_store):
    Sailing(either_store, vessel="a\0b").deliver(
        '{"format": 1, "run": "0a", "count": 1, "vessel": "a\\u0000b", "online": true, "assessment": {"time": "soon",'
        '"status": "danger", "reason": "", "gm_m": null, "required_gm_m": 1, "alarms": [], "simulated": false,'
        '"latitude_deg": 400, "sea": "rough", "doubts": 3}}',
        NOW_S,
    )
    assert shown(either_store) == ("danger", True)


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "WIN1252"])
def test_a_database_that_cannot_hold_every_name_is_refused_with_the_cure(postgres_server, encoding):
    engine = sqlalchemy.create_engine(
        postgres_server.replace("postgresql:", "postgresql+psycopg:"), isolation_level="AUTOCOMMIT"
    )
    with engine.connect() as database:
        database.exec_driver_sql(f"CREATE DATABASE in_{encoding} ENCODING '{encoding}' TEMPLATE template0")
    engine.dispose()
    with pytest.raises(InputError, match=f"encoding {encoding}.*createdb --encoding UTF8"):
        Store(postgres_server.replace("/postgres?", f"/in_{encoding.lower()}?"))


def test_a_newer_database_or_a_ships_logbook_is_refused(tmp_path, store):
    with closing(sqlite3.connect(tmp_path / "shore.sqlite")) as database, database:
        database.execute("UPDATE rollwatch_shore SET version = 4")
    with pytest.raises(InputError, match=r"version 4.*upgrade"):
        Store(str(tmp_path / "shore.sqlite"))
    with pytest.raises(InputError, match="a ship's logbook"):
        Store(str(write_log(tmp_path / "ship.logbook", 1)))


def test_a_database_that_cannot_be_reached_is_named_without_its_password(tmp_path):
    with pytest.raises(InputError, match="cannot be used") as refused:
        Store(f"postgresql://shore:s3cret@/fleet?host={tmp_path}")
    assert "s3cret" not in str(refused.value)
