import math
import resource
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.logbook import export
from onboard.logbook import recorder as recorder_module
from onboard.logbook.book import opened
from onboard.logbook.recorder import Recorder
from tests.logs import START_UTC_S, records_of, write_log

WRITER = """
import sys, pathlib
from onboard.logbook.recorder import Recorder
recorder = Recorder(pathlib.Path(sys.argv[1]), "a")
for number in range(1, 10**6):
    recorder.add(0, "note", {"text": "x" * 3000})
    recorder.flush()
    print(number, flush=True)
"""


@contextmanager
def disk_full():
    """No file of this process can grow."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.fixture
def recorder(tmp_path):
    with closing(Recorder(tmp_path / "new" / "ship #1?.logbook", "a", motion_hours=0.1)) as recorder:
        yield recorder


def note(recorder, count):
    for _ in range(count):
        recorder.add(0, "note", {"text": ""})
    recorder.flush()


def motion_of(recorder):
    recorder.flush()
    with opened(recorder.path) as book:
        return list(export.samples(book.motion()))


def test_a_kill_in_mid_write_loses_nothing_that_was_written(tmp_path):
    path = tmp_path / "ship.logbook"
    with subprocess.Popen([sys.executable, "-c", WRITER, path], stdout=subprocess.PIPE) as writer:
        written = [int(writer.stdout.readline()) for _ in range(30)][-1]
        writer.kill()
    numbers = [record.number for record in records_of(path)]
    assert numbers == list(range(1, len(numbers) + 1)) and len(numbers) >= written
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
    Recorder(path, "a").close()  # the lock died with its process


def test_a_full_disk_is_a_fault_and_the_records_are_written_once_it_has_room(recorder):
    note(recorder, 5)
    with disk_full():
        note(recorder, 5)
        fault = recorder.fault
    assert "cannot be written" in fault
    note(recorder, 5)
    assert recorder.fault is None
    assert [record.number for record in records_of(recorder.path)] == list(range(1, 16))


def test_what_is_held_is_bounded_and_the_loss_is_logged(recorder, monkeypatch):
    monkeypatch.setattr(recorder_module, "MOST_HELD_RECORDS", 10)
    with disk_full():
        note(recorder, 25)
    recorder.flush()
    recorder.flush()
    *kept, last = records_of(recorder.path)
    assert len(kept) == 10 and "15 records were lost" in last.body["text"]


def test_a_logbook_that_cannot_be_opened_at_the_start_is_tried_again(tmp_path):
    (obstacle := tmp_path / "disk").touch()
    with closing(Recorder(obstacle / "ship.logbook", "a")) as recorder:
        assert recorder.fault
        obstacle.unlink()
        note(recorder, 1)
        assert len(records_of(recorder.path)) == 1


def test_a_deleted_logbook_is_started_again(recorder):
    note(recorder, 1)
    for file in recorder.path.parent.iterdir():
        file.unlink()
    note(recorder, 1)
    assert [record.number for record in records_of(recorder.path)] == [2]


def test_a_second_watch_is_refused_even_by_another_name(recorder, tmp_path):
    (alias := tmp_path / "alias").symlink_to(recorder.path)
    with pytest.raises(InputError, match="another watch is already running"):
        Recorder(alias, "a")


def test_a_file_that_is_not_her_logbook_is_refused_and_left_alone(tmp_path):
    (notes := tmp_path / "notes.txt").write_text(text := "Ice on the foredeck.\n" * 20)
    with pytest.raises(InputError, match="not a rollwatch logbook"):
        Recorder(notes, "a")
    with closing(Recorder(notes, "a", chosen=False)) as recorder:  # a ruined default logbook does not stop the watch
        assert recorder.fault
    assert notes.read_text() == text
    with pytest.raises(InputError, match="logbook of 'b', not of 'a'"):
        Recorder(write_log(tmp_path / "b.logbook", 1, "b"), "a")


def test_the_ring_keeps_the_last_hours_of_motion_whatever_the_clock_does(recorder):
    for second in range(1200):
        recorder.add_motion(Reading(second, roll_deg=second / 100), START_UTC_S + second + 1e8 * (second > 1100))
    rolls = [sample["roll_deg"] for sample in motion_of(recorder)]
    assert 360 <= len(rolls) <= 420
    assert rolls == [second / 100 for second in range(1200 - len(rolls), 1200)]


def test_motion_keeps_its_steady_spacing_under_a_jittery_clock(recorder):
    for step in range(4):
        recorder.add_motion(Reading(step / 4, roll_deg=-1.25), START_UTC_S + math.sin(step))
    assert motion_of(recorder)[2] == {"time": "2026-03-02T14:32:10.500Z", "roll_deg": -1.25}
