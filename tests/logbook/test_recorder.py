import math
import resource
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path, PureWindowsPath

import pytest

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.language import english
from onboard.logbook import export
from onboard.logbook import recorder as recorder_module
from onboard.logbook.book import opened
from onboard.logbook.record import Record
from onboard.logbook.recorder import Recorder
from onboard.logbook.storage.claimed_file import Retention
from onboard.logbook.storage.schema import sqlite_uri
from onboard.logbook.storage.writer import Writer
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
def disk_full(room_bytes=0):
    """No file of this process can grow."""
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, before[1]))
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


def test_a_deleted_logbook_is_started_again_and_its_loss_is_counted(recorder):
    note(recorder, 700)
    for file in recorder.path.parent.iterdir():
        file.unlink()
    note(recorder, 1)
    recorder.flush()
    assert [(record.number, record.body.get("lost")) for record in records_of(recorder.path)] == [
        (701, None),
        (702, 700),
    ]
    assert "700 records are missing" in recorder.fault


@pytest.mark.parametrize("running", [True, False])
def test_the_records_of_an_emptied_logbook_are_counted(tmp_path, running):
    log = write_log(tmp_path / "log", 700, "a")
    running or log.write_bytes(b"")
    with closing(Recorder(log, "a")) as recorder:
        note(recorder, 20)
        running and log.write_bytes(b"")
        for _ in range(2):
            recorder.tidy()
            note(recorder, 1)
        assert recorder.fault
    records = records_of(log)
    assert sum(record.body.get("lost", 1) for record in records) == 722 and len(records) < 200


def test_what_a_full_disk_never_took_is_counted_by_the_next_watch(tmp_path):
    recorder = Recorder(log := write_log(tmp_path / "log", 5, "a"), "a")
    with disk_full(room_bytes=100):
        note(recorder, 30)
        recorder.close()
        (again := Recorder(log, "a")).add(0, "note", {"text": ""})
        again.close()
    assert "30 records could not be written" in recorder.fault
    for _ in range(2):
        Recorder(log, "a").close()
    assert [record.body["lost"] for record in records_of(log)[5:]] == [31]


def test_a_second_watch_is_refused_though_the_lock_file_is_deleted(recorder):
    Path(f"{recorder.path}.lock").unlink()
    with pytest.raises(InputError, match="another watch is already running"):
        Recorder(recorder.path, "a")


def test_the_ring_keeps_all_that_a_replay_needs(recorder):
    readings = [
        Reading(1, 1, roll_deg=2.5, caveat=english("GM {gm:.2f}", gm=1.0), simulated=True),
        Reading(2, 2, rate_of_turn_deg_s=-1.5, air_temperature_c=-8, sea_temperature_c=2, magnetic_heading_deg=10),
        Reading(3, 3, tank_levels={"fuel.0": 0.4}),
        Reading(4, 4, wind_kn=30, wind_from_deg=270, latitude_deg=59.5, longitude_deg=-3.25, roll_period_s=7),
    ]
    for reading in readings:
        recorder.add_motion(reading, reading.utc_s)
    recorder.flush()
    with opened(recorder.path) as book:
        assert list(book.motion()) == readings and next(book.motion()).caveat.values == {"gm": 1.0}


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


def test_a_restart_can_go_on_from_the_last_of_the_ring(recorder):
    for second in range(300):
        reading = Reading(second, roll_deg=second / 4, sway_accel_m_s2=0.5, heave_accel_m_s2=-0.25)
        recorder.add_motion(reading, START_UTC_S + second - 86_400 * (second >= 200))
    recorder.flush()
    with opened(recorder.path) as book:
        last, since_the_step = book.recent_readings(30), book.recent_readings(250)
    assert [reading.roll_deg * 4 for reading in last] == list(range(269, 300))
    assert (last[-1].utc_s, last[-1].sway_accel_m_s2, last[-1].heave_accel_m_s2) == (START_UTC_S - 86_101, 0.5, -0.25)
    assert len(since_the_step) == 100


@pytest.mark.parametrize(
    ("retention", "leap_s", "kept"),
    [
        (None, 0, 12_001),
        (Retention(1, False), 0, 12_001),
        (Retention(1, True), 0, 8673),
        (Retention(1, True), 1e9, 8673),
    ],
)
def test_old_records_go_only_by_choice_and_never_for_a_wrong_clock(tmp_path, retention, leap_s, kept):
    path = tmp_path / "ship.logbook"
    with closing(Writer(path, "a")) as writer:
        writer.write([Record("0a", number, 10.0 * number, "note", {"text": ""}) for number in range(12_000)])
    with closing(Recorder(path, "a", retention=retention)) as recorder:
        recorder.add(120_000 + leap_s, "note", {"text": ""})
        recorder.tidy()
    with opened(path) as book:
        assert (len(list(book.records())), book.unreadable) == (kept, 0)


def test_a_windows_share_is_named_as_sqlite_wants_it(tmp_path):
    assert sqlite_uri(PureWindowsPath(r"\\nas\logs\my ship.logbook")) == "file:////nas/logs/my%20ship.logbook"
    assert sqlite_uri(PureWindowsPath(r"C:\logs\a")) == "file:///C:/logs/a"
    share = PureWindowsPath(f"/{tmp_path}/a")
    sqlite3.connect(f"{sqlite_uri(share)}?mode=rwc", uri=True).execute("CREATE TABLE t (a)").connection.close()
    assert (tmp_path / "a").exists()


def test_motion_keeps_its_steady_spacing_under_a_jittery_clock(recorder):
    for step in range(4):
        recorder.add_motion(Reading(step / 4, roll_deg=-1.25), START_UTC_S + math.sin(step))
    assert motion_of(recorder)[2] == {"time": "2026-03-02T14:32:10.500Z", "roll_deg": -1.25}
