"""From a logbook, through a real broker, into the shore's database."""

import json
import random
import re
import shutil
import socket
import sqlite3
import subprocess
import threading
from contextlib import closing

import pytest

from onboard.logbook.recorder import Recorder
from onboard.shore.storage.store import Store
from onboard.uplink import wire
from onboard.uplink.broker import broker_at
from onboard.uplink.sender import Uplink
from tests.broker import free_port, wait_until
from tests.commands import json_lines, run, start, started
from tests.logs import assessment, page_with, records_of, waiting_in, write_log, write_version1_log, zero_page
from tests.shore.parts import Client, logs_ashore, receiving
from tests.station.parts import real, station_on

NAMES = ["제3 해양호", "A/B + C #1 100%", "<script>alert(1)</script>", "$SYS\ttab"]


def test_any_name_reaches_shore_with_exactly_its_records(tmp_path, broker, either_store):
    logs = {name: write_log(tmp_path / f"{n}.logbook", 60, name) for n, name in enumerate(NAMES)}
    with receiving(broker.url, either_store):
        for log in logs.values():
            assert json_lines("send", log, "--shore", broker.url, "--timeout", 10) == [{"confirmed": 60}]
    assert logs_ashore(either_store) == {name: records_of(log) for name, log in logs.items()}
    assert not any(map(waiting_in, logs.values()))


def test_the_shores_export_is_the_ships(tmp_path, broker, postgres_url):
    log = write_log(tmp_path / "ship.logbook", 30, NAMES[0])
    with closing(Store(postgres_url)) as store, receiving(broker.url, store):
        run("send", log, "--shore", broker.url, "--timeout", 10)
    assert json_lines("export", postgres_url, "--ship", NAMES[0]) == json_lines("export", log) != []
    run("report", postgres_url, "--ship", NAMES[0], "--output", tmp_path / "report.html")
    assert "<polyline" in (tmp_path / "report.html").read_text("utf-8")


def test_a_broker_that_takes_everything_confirms_nothing(tmp_path, broker, store):
    log = write_log(tmp_path / "ship.logbook", 100)
    with Client(broker.url, "#") as bystander:
        result = run("send", log, "--shore", broker.url, "--timeout", 1)
        bystander.until(lambda: any(message.topic.endswith("/log") for message in bystander.messages))
    assert (result.exit_code, waiting_in(log)) == (1, 100)
    with receiving(broker.url, store):
        assert run("send", log, "--shore", broker.url, "--timeout", 10).exit_code == 0
    assert logs_ashore(store) == {"Coastal ferry": records_of(log)}


def test_repeats_are_dropped_and_a_replaced_or_restored_logbook_does_not_collide(tmp_path, broker, either_store):
    log = write_log(tmp_path / "ship.logbook", 10)
    restored = shutil.copy(log, tmp_path / "copy.logbook")
    write_log(log, 10, first=10)
    write_log(restored, 10, first=20)
    new = write_log(tmp_path / "new.logbook", 10, first=30)
    with receiving(broker.url, either_store):
        for sent in (log, restored, new, log):
            assert run("send", sent, "--shore", broker.url, "--again", "--timeout", 10).exit_code == 0
    assert [record.body["elapsed_s"] for record in logs_ashore(either_store)["Coastal ferry"]] == list(
        range(0, 400, 10)
    )


def test_the_status_goes_ahead_of_the_backlog_and_is_retained(tmp_path, broker):
    log = write_log(tmp_path / "ship.logbook", 100)
    present = [assessment(status="caution")]
    uplink = Uplink(broker_at(broker.url), log, "Coastal ferry", lambda: present[0].to_json())
    with Client(broker.url, "rollwatch/#") as tool:
        uplink.start()
        tool.until(lambda: len(tool.messages) == 2)
        assert [message.topic.rpartition("/")[2] for message in tool.messages] == ["status", "log"]
        present[0] = assessment(status="danger", alarms=("gm-low",))
        tool.until(lambda: b"gm-low" in tool.messages[-1].payload)
    with Client(broker.url, "rollwatch/+/status") as latecomer:
        assert json.loads(latecomer.until(lambda: latecomer.messages)[0].payload)["status"] == "danger"
        uplink.stop()
        farewell = json.loads(latecomer.until(lambda: latecomer.messages[1:])[0].payload)
    assert (farewell["online"], farewell["status"], farewell["assessment"]["status"]) == (False, "unknown", "danger")


def test_a_broker_that_withholds_every_answer_and_closes_blocks_nothing_and_loses_nothing(tmp_path, broker, store):
    log = write_log(tmp_path / "ship.logbook", 100)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        mute.settimeout(10)
        address = broker_at(f"mqtt://127.0.0.1:{mute.getsockname()[1]}")
        with station_on([], logbook=log, shore=address) as (station, source), mute.accept()[0] as link:
            link.recv(4096)
            link.sendall(b"\x20\x02\x00\x00")  # CONNACK
            link.sendall(b"\x90\x03" + link.recv(4096)[2:4] + b"\x00")  # SUBACK
            wait_until(lambda: b"/log" in link.recv(65536))
            source.feed(real(later_s=1000))
            assert station.snapshot().assessment.gm_m
            link.close()
            wait_until(lambda: "dropped" in station.snapshot().shore.problem)
    assert waiting_in(log) == len(records_of(log)) > 100
    with receiving(broker.url, store), station_on([], logbook=log, shore=broker_at(broker.url)):
        wait_until(lambda: not waiting_in(log))
    assert logs_ashore(store) == {"Coastal ferry": records_of(log)}


def test_a_ship_that_dies_leaves_her_last_will(broker):
    source = f"udp://127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
    with Client(broker.url, "rollwatch/+/status") as tool:
        with started("watch", "coastal-ferry", "--source", source, "--shore", broker.url):
            wait_until(lambda: tool.link.attend(0.01) or tool.messages, 60)
        tool.until(lambda: not json.loads(tool.messages[-1].payload)["online"])
    assert json.loads(tool.messages[0].payload)["online"]


def test_receivers_share_the_load(tmp_path, broker, postgres_url):
    class CountingStore(Store):
        batches = 0

        def add_records(self, *arguments):
            self.batches += 1
            super().add_records(*arguments)

    log = write_log(tmp_path / "ship.logbook", 375)  # batches of 25, 50, 100 and 200
    with closing(CountingStore(postgres_url)) as one, closing(CountingStore(postgres_url)) as other:
        with receiving(broker.url, one, "fleet"), receiving(broker.url, other, "fleet"):
            run("send", log, "--shore", broker.url, "--timeout", 10)
        assert min(one.batches, other.batches) >= 2
        assert logs_ashore(one) == {"Coastal ferry": records_of(log)}


def test_a_ship_is_known_by_her_topic(tmp_path, broker, store):
    log = write_log(tmp_path / "ship.logbook", 5, "Flagship")
    with receiving(broker.url, store):
        run("send", log, "--shore", broker.url.replace("//", "//dinghy@"), "--timeout", 10)
        assert wait_until(lambda: store.ship(1).state.vessel) == "Flagship"
    assert {row["vessel"] for row in json_lines("export", tmp_path / "shore.sqlite")} == {"dinghy"}


def test_bad_messages_are_counted_and_the_next_is_stored(tmp_path, broker, either_store):
    records = records_of(write_log(tmp_path / "ship.logbook", 3))
    with receiving(broker.url, either_store), Client(broker.url, "rollwatch/a/receipt") as ship:
        ship.link.publish("rollwatch/a/status", b"\xff{")
        for payload in (b"\xff{", bytes(wire.MOST_PACKED_BYTES + 1), wire.pack(records)):
            ship.link.publish("rollwatch/a/log", payload)
        ship.until(lambda: len(ship.messages) == 3)
    receipts = [wire.read_receipt(message.payload) for message in ship.messages]
    assert [receipt.refused for receipt in receipts] == ["malformed", "too large", None]
    assert either_store.refusals() == {"malformed": 2, "too large": 1}
    assert logs_ashore(either_store) == {"a": records}


def test_nothing_is_confirmed_while_the_database_fails(tmp_path, broker, store):
    log = write_log(tmp_path / "ship.logbook", 5)
    with receiving(broker.url, store) as receiver, closing(sqlite3.connect(tmp_path / "shore.sqlite")) as database:
        database.execute("ALTER TABLE rollwatch_blocks RENAME TO away")
        assert run("send", log, "--shore", broker.url, "--timeout", 1).exit_code == 1
        assert waiting_in(log) == 5
        database.execute("ALTER TABLE away RENAME TO rollwatch_blocks")
        wait_until(lambda: not receiver.problem)
        assert run("send", log, "--shore", broker.url, "--timeout", 10).exit_code == 0
    assert logs_ashore(store) == {"Coastal ferry": records_of(log)}


def test_killing_the_ship_the_broker_and_the_shore_loses_nothing(tmp_path, broker):
    log, database = write_log(tmp_path / "ship.logbook", 12_000), tmp_path / "shore.sqlite"
    commands = {
        "ship": ("send", log, "--shore", broker.url),
        "shore": ("shore", "--broker", broker.url, "--database", database, "--port", 0),
    }
    running = {name: start(*words, stderr=subprocess.DEVNULL) for name, words in commands.items()}
    chance = random.Random(6)
    try:
        for victim in chance.sample(["ship", "broker", "shore"], 3):
            before = waiting_in(log)
            wait_until(lambda before=before: waiting_in(log) < before, 60)
            threading.Event().wait(chance.uniform(0, 0.05))
            process = running.get(victim, broker.process)
            process.kill()
            process.wait()
            assert waiting_in(log), "the transfer was over before the kill"
            if victim == "broker":
                broker.start()
            else:
                running[victim] = start(*commands[victim], stderr=subprocess.DEVNULL)
        assert running["ship"].wait(90) == 0
        running["shore"].terminate()
        assert running["shore"].wait(20) == 0
    finally:
        for process in running.values():
            process.kill()
            process.wait()
    with closing(Store(str(database))) as store:
        assert logs_ashore(store) == {"Coastal ferry": records_of(log)}


def test_one_bad_record_holds_up_no_log(tmp_path, broker, store):
    records = records_of(write_log(tmp_path / "ship.logbook", 3))
    bad = records[1]._replace(body={"stadus": "ok"})
    with receiving(broker.url, store), Client(broker.url, "rollwatch/a/receipt") as ship:
        ship.link.publish("rollwatch/a/log", wire.pack([records[0], bad, records[2]]))
        assert wire.read_receipt(ship.until(lambda: ship.messages)[0].payload).stored == records[2][:2]
    assert [record.kind for record in logs_ashore(store)["a"]] == ["assessment", "damage", "assessment"]
    assert store.refusals() == {"a damaged record": 1}
    store.add_records("a", records, 0)  # from a sound copy
    assert logs_ashore(store) == {"a": records}


def test_a_damaged_logbook_is_sent_and_its_loss_counted(tmp_path, broker, store):
    log = write_version1_log(tmp_path / "ship.logbook", 200)
    zero_page(log, page_with(log, b"2026-03-02T14:45:00Z"))
    with receiving(broker.url, store):
        (sent,) = json_lines("send", log, "--shore", broker.url, "--timeout", 20)
    assert logs_ashore(store) == {"Coastal ferry": records_of(log)}
    assert 0 < sent["unreadable"] == 200 - sent["confirmed"] == 200 - len(records_of(log))


def test_the_uplink_has_damage_repaired_and_goes_on(tmp_path, broker, store):
    log = write_log(tmp_path / "ship.logbook", 200)
    with closing(Recorder(log, "Coastal ferry")) as recorder, receiving(broker.url, store):
        zero_page(log, page_with(log, b"2026-03-02T14:45:00Z"))
        uplink = Uplink(broker_at(broker.url), log, "Coastal ferry", assessment().to_json)
        uplink.start()
        wait_until(lambda: "was damaged" in (recorder.fault or ""), 30)
        recorder.flush()
        uplink.drain()
        assert uplink.drained.wait(20) and uplink.fault is None
        uplink.stop()
    *saved, note = logs_ashore(store)["Coastal ferry"]
    assert len(saved) + note.body["lost"] == 200 and uplink.state().unreadable == note.body["lost"]


def test_an_uplink_that_cannot_read_the_logbook_says_so_and_still_sends_her_status(tmp_path, broker):
    (log := tmp_path / "notes.txt").write_text("Ice on the foredeck.")
    uplink = Uplink(broker_at(broker.url), log, "a", assessment().to_json)
    with Client(broker.url, "rollwatch/a/status") as tool:
        uplink.start()
        tool.until(lambda: tool.messages and uplink.fault)
        uplink.stop()
    assert "not reaching shore: the logbook cannot be read" in uplink.fault


def test_a_thrifty_ship_sends_her_events_and_the_rest_takes_its_place_later(tmp_path, broker, either_store):
    log = write_version1_log(tmp_path / "ship.logbook", 300)
    Recorder(log, "Coastal ferry").close()
    uplink = Uplink(broker_at(broker.url), log, "Coastal ferry", assessment().to_json, thrifty=True)
    with receiving(broker.url, either_store):
        uplink.start()
        uplink.drain()
        assert uplink.drained.wait(10)
        uplink.stop()
        assert [record.kind for record in logs_ashore(either_store)["Coastal ferry"]] == ["setting"]
        assert json_lines("send", log, "--shore", broker.url, "--timeout", 10) == [{"confirmed": 300}]
    assert logs_ashore(either_store) == {"Coastal ferry": records_of(log)}


def test_a_run_keeps_one_client_id_and_send_leaves_her_retained_status(tmp_path, broker, store):
    def clients():
        return re.findall(r"New client connected .* as (rollwatch\w+)", broker.log.read_text())

    danger = assessment(status="danger", alarms=("gm-low",)).to_json
    uplink = Uplink(broker_at(broker.url), write_log(tmp_path / "live", 0), "Coastal ferry", danger)
    uplink.start()
    before = wait_until(clients)
    broker.restart()
    assert wait_until(clients) == before
    with receiving(broker.url, store):
        wait_until(lambda: store.ship(1))
        run("send", write_log(tmp_path / "old", 5), "--shore", broker.url, "--timeout", 10)
    with Client(broker.url, "rollwatch/+/status") as tool:
        assert json.loads(tool.until(lambda: tool.messages)[0].payload)["status"] == "danger"
    assert store.ship(1).state.report.status == "danger"
    uplink.stop()


def test_an_idle_shore_says_when_its_database_is_down(tmp_path, broker, store, monkeypatch):
    monkeypatch.setattr("onboard.shore.receiver._CHECK_EVERY_S", 0.0)
    with receiving(broker.url, store) as receiver, closing(sqlite3.connect(tmp_path / "shore.sqlite")) as database:
        database.execute("ALTER TABLE rollwatch_shore RENAME TO away")
        wait_until(lambda: "the database failed" in receiver.problem)
        database.execute("ALTER TABLE away RENAME TO rollwatch_shore")
        wait_until(lambda: not receiver.problem)


@pytest.mark.parametrize("address", ["mqtt://ship:{}@", "http://ship:{}@host", "mqtt://ship:{}@host:port"])
def test_a_bad_address_is_refused_without_its_password(tmp_path, address):
    result = run("send", write_log(tmp_path / "ship.logbook", 1), "--shore", address.format("s3cret"))
    assert result.exit_code == 2
    assert "mqtts://LOGIN@HOST" in result.stderr and "s3cret" not in result.output


def test_send_says_when_the_broker_is_not_there(tmp_path):
    log = write_log(tmp_path / "ship.logbook", 1)
    result = run("send", log, "--shore", f"mqtt://127.0.0.1:{free_port()}", "--timeout", 1)
    assert result.exit_code == 1 and "cannot be reached" in result.stderr
