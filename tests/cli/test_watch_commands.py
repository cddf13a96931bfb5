"""`watch`, `analyse`, `simulate`, `screen`, `report` and the settings file, as a user runs them."""

import json
import socket

import pytest

from onboard.cli.settings_file import settings_path
from onboard.logbook.places import data_folder, default_logbook
from onboard.station.display.remote_watch import running_watches
from tests.broker import free_port, wait_until
from tests.commands import json_lines, refusal, run, started
from tests.logs import records_of
from tests.station.parts import FERRY, own_boat, sentences


@pytest.fixture
def record(tmp_path):
    (file := tmp_path / "record.log").write_bytes(sentences())
    return file


def replay(record, *words):
    return json_lines("watch", FERRY, "--source", record, "--speed", 0, *words)


def test_watch_analyse_and_the_logbook_give_the_same_assessments(record, tmp_path):
    watched = replay(record, "--logbook", tmp_path / "ship.logbook")
    assert watched[-1]["gm_m"] and watched[-1]["simulated"]
    assert json_lines("analyse", FERRY, record, "--series") == [one | {"file": str(record)} for one in watched]
    assert json_lines("analyse", FERRY, record, record) == 2 * [watched[-1] | {"file": str(record)}]
    assert json_lines("export", tmp_path / "ship.logbook") == [one | {"vessel": "Coastal ferry"} for one in watched]

    run("export", tmp_path / "ship.logbook", "--motion", "--output", tmp_path / "motion.csv")
    (again,) = json_lines("analyse", FERRY, tmp_path / "motion.csv")
    assert again["period_s"] == pytest.approx(watched[-1]["period_s"], rel=0.005)
    assert again["time"] == watched[-1]["time"] and again["simulated"]

    run("report", tmp_path / "ship.logbook", "--output", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert all(part in page for part in ("<polyline", "SIMULATED", "Minimum GM", "The watch has begun."))
    assert "nothing in that time" in refusal(
        "report", tmp_path / "ship.logbook", "--output", "a", "--since", "2030-01-01"
    )


def test_analyse_names_an_alarm_that_had_cleared_by_the_end(tmp_path):
    rows = "".join(f"{t},{t % 3}\n" for t in (*range(40), *range(80, 120)))
    (file := tmp_path / "gap.csv").write_text(f"time_s,roll_deg\n{rows}")
    assert "Earlier alarms, since cleared: no data." in run("analyse", FERRY, file).stdout


def test_a_replay_is_not_logged_unless_told(tmp_path):
    (file := tmp_path / "real.csv").write_text("time_s,roll_deg\n" + "".join(f"{t},{t % 3}\n" for t in range(60)))
    assert replay(file)[-1]["time"] is None
    replay(file, "--logbook", tmp_path / "ship.logbook")
    assert not any(path.is_file() for path in data_folder().rglob("*"))
    assert "--logbook" in refusal("watch", FERRY, "--source", file, "--shore", "mqtt://127.0.0.1:1", "--json")


def test_a_file_with_no_roll_is_refused_with_what_it_held_and_the_rest_are_read(record, tmp_path):
    (compass := tmp_path / "compass.log").write_text("$HEHDT,45.0,T*1E\n" * 30)
    result = run("analyse", FERRY, compass, record, "--rate", 1, "--json")
    assert result.exit_code == 2 and "compass.log" in result.stderr and "HDT" in result.stderr
    assert [json.loads(line)["file"] for line in result.stdout.splitlines()] == [str(record)]
    assert "HDT" in refusal("watch", FERRY, "--source", compass, "--rate", 1, "--speed", 0, "--json")


def test_simulate_writes_a_record_of_the_gm_that_it_was_given(tmp_path):
    assert run("simulate", tmp_path / "a.log", "--gm", "0,3", "--rate", 2, "--minutes", 12).exit_code == 0
    (last,) = json_lines("analyse", FERRY, tmp_path / "a.log")
    assert last["gm_m"]["value"] == pytest.approx(0.3, rel=0.25) and last["status"] != "ok"
    assert "SIMULATED" in run("analyse", FERRY, tmp_path / "a.log").stdout.upper()


def test_the_daily_command_runs_unattended_and_ends_cleanly(tmp_path, monkeypatch):
    own_boat(tmp_path)
    with monkeypatch.context() as there:
        there.chdir(tmp_path)
        run("watch", "boat.toml", "--source", f"udp://127.0.0.1:{free_port(socket.SOCK_DGRAM)}", "--save")
    assert "no watch" in refusal("screen")
    with started() as watch:
        assert "UNKNOWN" in watch.stdout.readline()
        wait_until(running_watches)
        assert json_lines("screen")[0]["status"] == "unknown"
        assert "Coastal ferry" in run().stdout
        assert "another watch is already running" in refusal("watch", "--json")
        watch.terminate()
        assert watch.wait(20) == 0 and "Traceback" not in watch.stderr.read()
    assert records_of(default_logbook("Coastal ferry"))[-1].kind == "stop"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('vessel = "coastal-ferry"\nsorce = "COM3"', "did you mean source?"),
        ('vessel = "coastal-ferry"\nspeed = "fast"', "speed: 'fast' is not a number"),
        ('vessel = "coastal-ferry"\nshore = ["a", "b"]', "shore takes a single value"),
        ('source = "COM3"', "names no vessel"),
        ("vessel = boat.toml", "line 1"),
    ],
)
def test_a_mistake_in_the_settings_file_is_named(text, complaint):
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text(text)
    message = refusal("watch", "--json")
    assert str(settings_path()) in message and complaint in message


def test_the_settings_file_is_read_from_its_own_folder_and_an_option_overrides_it(record, monkeypatch):
    monkeypatch.setenv("ROLLWATCH_SETTINGS", str(settings := record.with_name("settings.toml")))
    settings.write_text('vessel = "coastal-ferry"\nsource = "record.log"\nlogbook = "here.logbook"', "utf-16")
    assert len(json_lines("watch", "--speed", 0)) == len(json_lines("export", record.with_name("here.logbook")))
