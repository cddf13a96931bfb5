"""A damaged logbook stops nothing, loses no more than it must, and says what it lost."""

import json
import random
import shutil
import sqlite3
from contextlib import closing

import pytest

from onboard.errors import InputError
from onboard.logbook.book import opened
from onboard.logbook.recorder import DAMAGE_SHOWN_S, Recorder
from tests.commands import run
from tests.logbook.test_recorder import disk_full
from tests.logs import flip_bit, page_with, records_of, write_log, write_version1_log, zero_page

COUNT, NAME = 400, "Coastal ferry"
LATE_ROW = b"2026-03-02T15:30:00Z"
DAMAGES = {
    "first page": lambda path: zero_page(path, 1),
    "her name": lambda path: zero_page(path, 2),
    "the way to the rows": lambda path: zero_page(path, 3),
    "a page of rows": lambda path: zero_page(path, page_with(path, LATE_ROW)),
    "a bit of a key": lambda path: flip_bit(path, b'"required_gm'),
    "a bit of the tables": lambda path: flip_bit(path, b"CREATE TABLE record"),
}
LOSES_NOTHING = ("first page", "her name", "the way to the rows", "a bit of the tables")


@pytest.fixture(scope="module", params=[write_log, write_version1_log])
def sound(request, tmp_path_factory):
    return request.param(tmp_path_factory.mktemp("sound") / "ship.logbook", COUNT)


@pytest.fixture
def log(sound, tmp_path):
    return shutil.copy(sound, tmp_path / "ship.logbook")


def read(path):
    with opened(path) as book:
        return [record for record in book.records() if record.kind not in ("damage", "note")], book.unreadable


@pytest.mark.parametrize("damage", DAMAGES)
def test_the_watch_saves_what_it_can_and_sets_the_file_aside(sound, log, damage):
    DAMAGES[damage](log)
    as_damaged, readable, now_s = log.read_bytes(), read(log), [0.0]
    assert log.read_bytes() == as_damaged  # a reader leaves it alone
    with closing(Recorder(log, NAME, clock=lambda: now_s[0])) as recorder:
        recorder.tidy()
        recorder.add(0, "note", {"text": "after"})
        recorder.flush()
        fault, now_s[0] = recorder.fault, DAMAGE_SHOWN_S
        assert recorder.fault is None
    saved, lost = read(log)
    (aside,) = log.parent.glob("*.damaged-*[0-9]")
    assert (saved, lost) == readable == read(aside) and aside.name in fault
    assert len(saved) + lost == COUNT and (lost == 0 if damage in LOSES_NOTHING else 0 < lost < 10)
    assert not lost or f"at least {lost} lost" in fault
    assert set(map(json.dumps, saved)) <= set(map(json.dumps, records_of(sound)))
    assert {record.body["text"] for record in records_of(log)[-2:]} == {fault, "after"}


def test_no_page_and_no_bit_gives_a_wrong_record_or_an_uncounted_loss(tmp_path):
    sound, chance = write_log(tmp_path / "sound", 300), random.Random(1)
    whole, data = set(map(json.dumps, records_of(sound))), sound.read_bytes()
    pages = [*range(10), *chance.sample(range(10, len(data) // 4096), 5)]
    changes = [(4096 * page, bytes(4096)) for page in pages]
    for at in (4096 * page + chance.choice([chance.randrange(16), chance.randrange(3800, 4096)]) for page in pages * 2):
        changes.append((at, bytes([data[at] ^ 1 << chance.randrange(8)])))
    for at, change in changes:
        (log := tmp_path / f"{at}-{change[0]}").write_bytes(data[:at] + change + data[at + len(change) :])
        saved, lost = read(log)
        assert set(map(json.dumps, saved)) <= whole and len(saved) + lost >= 300 and len(saved) >= 300 - 128, at


def test_damage_under_a_running_watch_is_found(log):
    with closing(Recorder(log, NAME)) as recorder:
        recorder.tidy()
        with closing(sqlite3.connect(log)) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        zero_page(log, 2)
        recorder.tidy()
        assert "was damaged" in recorder.fault
    assert len(read(log)[0]) == COUNT


def test_with_no_room_to_mend_it_nothing_is_moved_until_there_is(log):
    zero_page(log, 1)
    with disk_full():
        recorder = Recorder(log, NAME)
        recorder.add(0, "start", {"text": "held"})
        recorder.flush()
        fault, files = recorder.fault, {path.name for path in log.parent.iterdir()}
    recorder.close()
    assert "cannot be written" in fault and files == {log.name + ending for ending in ("", ".lock", ".count")}
    assert len(read(log)[0]) == COUNT + 1


def test_what_a_kill_left_in_the_write_ahead_log_is_saved(tmp_path):
    with closing(Recorder(tmp_path / "live", NAME)) as recorder:
        recorder.add(0, "start", {"text": "only in the -wal file"})
        recorder.flush()
        for ending in ("", "-wal"):
            shutil.copy(tmp_path / f"live{ending}", tmp_path / f"killed{ending}")
    zero_page(tmp_path / "killed", 1)
    assert [record.body["text"] for record in records_of(tmp_path / "killed")] == ["only in the -wal file"]


def test_a_kill_between_the_two_renames_loses_nothing(log):
    log.rename(f"{log}.saved")
    Recorder(log, NAME).close()
    assert len(records_of(log)) == COUNT


def test_another_vessels_damaged_logbook_and_another_programs_database_are_left_alone(log, tmp_path):
    zero_page(log, 1)
    with closing(sqlite3.connect(other := tmp_path / "other.sqlite")) as database:
        database.executescript("CREATE TABLE crew (name TEXT, age INTEGER); INSERT INTO crew VALUES ('Other', 40)")
    for path, why in ((log, "logbook of 'Coastal ferry', not of 'Other'"), (other, "not a rollwatch logbook")):
        before = path.read_bytes()
        with pytest.raises(InputError, match=why):
            Recorder(path, "Other")
        assert path.read_bytes() == before


@pytest.mark.parametrize("text", [b'"draught_m', b"setting"])
def test_a_lost_setting_does_not_pass_for_none(tmp_path, text):
    log = write_version1_log(tmp_path / "ship.logbook", 20)
    flip_bit(log, text)
    for _ in ("as it is", "mended"):
        with opened(log) as book:
            assert book.latest("setting", 1) or book.unreadable
            assert all("draught_m" in record.body["settings"] for record in book.latest("setting", 1))
        Recorder(log, NAME).close()


def test_export_and_report_give_the_rest_and_count_the_loss(log, tmp_path):
    DAMAGES["a page of rows"](log)
    saved, lost = read(log)
    export = run("export", log, "--json")
    assert (export.exit_code, len(export.stdout.splitlines())) == (0, sum(r.kind == "assessment" for r in saved))
    report = run("report", log, "--output", tmp_path / "report.html")
    for text in (export.stderr, report.stderr, (tmp_path / "report.html").read_text("utf-8")):
        assert f"at least {lost} records could not be read" in text
