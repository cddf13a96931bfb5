"""What version 1 stored and sent must be read for ever. Never change the files in version1/."""

import gzip
import math
import runpy
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from onboard.errors import InputError
from onboard.logbook.book import opened
from onboard.logbook.recorder import Recorder
from onboard.logbook.storage.writer import Writer
from onboard.shore.storage.store import Store
from onboard.station.memory.file import MemoryFile
from onboard.station.memory.recall import recall
from onboard.uplink import wire
from onboard.uplink.outbox import Outbox
from onboard.uplink.pace import THRIFTY
from onboard.uplink.status_pacing import StatusReporter
from tests.broker import wait_until
from tests.commands import json_lines, refusal, run
from tests.logs import assessment, records_of, write_log, write_version1_log

FILES = Path(__file__).with_name("version1")


def restored(folder, name, then=""):
    with closing(sqlite3.connect(folder / name)) as database:
        database.executescript((FILES / f"{name}.sql").read_text("utf-8") + then)
    return folder / name


@pytest.mark.parametrize("name", ["logbook", "shore"])
def test_a_log_is_exported_and_reported(tmp_path, name):
    log = restored(tmp_path, name)
    rows = json_lines("export", log)
    assert [(row["vessel"], row["time"], row["status"], row["gm_m"]["low"]) for row in rows] == [
        ("해양호", "2026-03-02T14:32:10Z", "ok", 0.72),
        ("해양호", "2026-03-02T14:32:20Z", "danger", 0.2701),
    ]
    assert [row["event"] for row in json_lines("export", log, "--events")] == ["setting", "alarm"]
    run("report", log, "--output", tmp_path / "report.html")
    assert "FAIL" in (tmp_path / "report.html").read_text("utf-8")


def test_a_logbook_gives_its_motion_and_settings_and_takes_more(tmp_path):
    log = restored(tmp_path, "logbook")
    last = {"time": "2026-03-02T14:32:11.500Z", "roll_deg": 4.5, "speed_kn": 9.5}
    assert json_lines("export", log, "--motion")[-1] == last
    with closing(Recorder(log, "해양호")) as recorder:
        remembered = recall(MemoryFile(log), recorder, Path("boat.toml"), False, False).remembered
    settings, passage = remembered.settings, remembered.passage
    assert (settings.draught_m, settings.list_zero_deg, passage.sea.waves.height_m, passage.goal) == (
        1.6,
        0.5,
        2,
        "fuel",
    )
    assert len(records_of(write_log(log, 1, "해양호"))) == 6


def test_the_shore_reads_the_messages_and_knows_the_records_as_repeats(tmp_path):
    batch = wire.unpack(gzip.compress((FILES / "batch.json").read_bytes())).records
    status = wire.read_status((FILES / "status.json").read_bytes())
    with closing(Store(str(restored(tmp_path, "shore")))) as store:
        store.add_records("해양호", batch, 0)
        assert list(store.logs()[0].records()) == batch
        assert store.ship(1).state.report == status.assessment and store.ship(1).last_status == "danger"


def test_what_a_released_ship_really_sent_leaves_her_danger_standing_until_she_is_measured(tmp_path):
    """Recorded from that release: danger, a dead sensor, a kill, a restart, a sound GM, a clean end and `send`."""
    seen = []
    with closing(Store(str(tmp_path / "shore"))) as store:
        for line in (FILES / "statuses.jsonl").read_bytes().splitlines():
            store.set_status("a", wire.read_status(line), 1.8e9)
            seen.append(store.ship(1).last_status)
    assert seen == ["unknown", *["danger"] * 4, *["ok"] * 3]


def test_the_released_code_reads_what_ships_and_shore_now_send(tmp_path):
    released, reporter = runpy.run_path(str(FILES / "wire.py")), StatusReporter("a", False, THRIFTY)
    wordy = assessment(status="danger", reason="가" * 9000).to_json() | {
        "doubts": [{"about": "", "text": "가" * 9000}] * 9
    }
    for text in (reporter.last_will(), reporter.due(wordy, 0), reporter.offline(wordy)):
        assert released["read_status"](text.encode()).vessel == "a"
    with closing(Recorder(log := write_log(tmp_path / "log", 3, "a"), "a")) as recorder:
        recorder.add(0, "assessment", wordy | {"list_deg": math.nan})
    with opened(log) as book:
        kinds = [record.kind for record in released["unpack"](Outbox(book).batch_due(0))]
    assert kinds == [*["assessment"] * 3, "damage"]
    receipt = wire.Receipt(stored=("0a", 1), guards_live=True).model_dump_json()
    assert released["read_receipt"](receipt.encode()).stored == ("0a", 1)


def test_a_logbook_is_packed_whole_whenever_the_work_is_cut_short(tmp_path):
    before = records_of(log := write_version1_log(tmp_path / "log", 2500))
    size = log.stat().st_size
    with closing(Writer(log, "Coastal ferry")) as writer:
        assert records_of(log) == before and writer.pack_old_rows() and records_of(log) == before
        writer.write(new := [record._replace(run="0b") for record in before[:300]])
    with closing(Recorder(log, "Coastal ferry")) as recorder:
        wait_until(lambda: recorder.tidy() or log.stat().st_size < size / 5)
    assert records_of(log) == before + new and recorder.fault is None


def test_a_newer_logbook_is_refused(tmp_path):
    log = restored(tmp_path, "logbook", "PRAGMA user_version = 4;")
    assert "version 4" in refusal("export", log)
    with pytest.raises(InputError, match="upgrade"):
        Recorder(log, "해양호")
