"""The alarm panel and the horn."""

import os
import select
import shlex
import sys
import time
import tomllib
import tty
from pathlib import Path
from xml.etree import ElementTree

import pytest

from drivers.formats.checksum import sentence
from onboard.cli.settings_file import settings_path
from onboard.errors import InputError
from onboard.station.outputs.command import LONGEST_RUN_S, AlarmCommand
from onboard.station.outputs.panel import AlarmPanel
from onboard.watch.assessment import Alarm, Assessment
from onboard.watch.names import AlarmName
from tests.broker import wait_until
from tests.commands import json_lines, refusal, run
from tests.station.parts import real, sentences, station_on

ALARM = Alarm("list", "danger", "$(touch a); `b` | c")


def python(script, *words):
    return shlex.join([sys.executable, "-c", script, *map(str, words)])


def test_a_panel_on_a_serial_port_hears_the_alarm_and_heel_and_acknowledges():
    panel, port = os.openpty()
    tty.setraw(port)
    heard = bytearray()

    def hears(text):
        if select.select([panel], [], [], 0)[0]:
            heard.extend(os.read(panel, 4096))
        return text in heard

    with station_on(real(list_deg=9), outputs=(os.ttyname(port),)) as (station, _):
        wait_until(lambda: hears(b",003,A,V,list") and hears(b"HRM,"))
        os.write(panel, sentence("BNACK,001") + sentence("BNACK,003"))
        wait_until(lambda: hears(b",003,A,A,list"))
        assert "Acknowledged: list." in [entry.text for entry in station.snapshot().log]
    wait_until(lambda: hears(b",007,A,V,watch-stopped"))
    os.close(panel)
    os.close(port)


def test_the_command_runs_for_an_alarm_that_came_and_went(tmp_path):
    horn = python("import os, sys; open(sys.argv[1], 'a').write(os.environ['ROLLWATCH_ALARM'])", tmp_path / "horn")
    (tmp_path / "horn").touch()
    with station_on(real(list_deg=9)[:400] + real()[400:], on_alarm=horn) as (station, _):
        assert "list" not in station.snapshot().assessment.alarms
    wait_until(lambda: "list" in (tmp_path / "horn").read_text())


def test_the_command_gets_the_text_as_text_and_no_secret(tmp_path, monkeypatch):
    monkeypatch.setenv("ROLLWATCH_BROKER_PASSWORD", "s3cret")
    command = AlarmCommand(
        python("import os, sys; open(sys.argv[1], 'w').write(str(os.environ)); sys.exit(3)", tmp_path / "a")
    )
    command.run(ALARM, simulated=False)
    assert "code 3" in wait_until(lambda: command.attend(0) or command.problem)
    assert ALARM.text in (tmp_path / "a").read_text() and "s3cret" not in (tmp_path / "a").read_text()


def test_a_command_that_hangs_is_ended():
    command = AlarmCommand(python("import time; time.sleep(600)"))
    command.run(ALARM, simulated=False)
    assert "code -9" in wait_until(lambda: command.attend(time.monotonic() + LONGEST_RUN_S + 1) or command.problem)


@pytest.mark.parametrize("command", ["", "horn 'on"])
def test_a_command_that_cannot_be_read_is_refused_at_the_start(command):
    with pytest.raises(InputError, match="--on-alarm"):
        AlarmCommand(command)


def test_a_saved_horn_is_found_from_any_folder_and_a_missing_one_is_an_alarm(tmp_path, monkeypatch):
    (horn := tmp_path / "my horn.sh").write_text("#!/bin/sh\n")
    horn.chmod(0o755)
    (tmp_path / "tune").touch()
    monkeypatch.chdir(tmp_path)
    assert "no program" in refusal("watch", "coastal-ferry", "--on-alarm", "./none.sh", "--save")
    assert run("watch", "coastal-ferry", "--on-alarm", "'./my horn.sh' tune loud", "--save").exit_code == 0
    saved = tomllib.loads(settings_path().read_text())["on_alarm"]
    assert shlex.split(saved) == [str(horn), str(tmp_path / "tune"), "loud"]
    away = horn.rename(tmp_path / "away")
    with station_on(real(), on_alarm=saved) as (station, _):
        assessment = station.snapshot().assessment
        assert assessment.gm_m and assessment.alarms == ("horn",)
        away.rename(horn)
        wait_until(lambda: not station.snapshot().alarms)


def test_a_saved_watch_whose_password_file_has_gone_runs_with_an_alarm(tmp_path):
    (record := tmp_path / "roll.log").write_bytes(sentences(1))
    (password := tmp_path / "password").write_text("secret")
    shore = ("--shore", "mqtt://a@127.0.0.1:1", "--password-file", password)
    assert run("watch", "coastal-ferry", "--source", record, "--speed", 0, *shore, "--save").exit_code == 0
    password.unlink()
    assert "logbook" in json_lines("watch")[-1]["alarms"]


def test_the_state_of_every_number_is_sent_at_the_start():
    states = dict(line.split(",")[1:3] for line in told(([ALARM], 60, True)))
    assert len(states) == len(AlarmName) + 1 and [number for number in states if states[number] == "A"] == ["003"]


def told(*rounds):
    """The fields of each ALR, over rounds of (alarms, time, whether the watch is watching)."""
    lines = []
    panel = AlarmPanel(lambda line: lines.append(line.decode().partition("*")[0].split(",", 1)[1]))
    for alarms, utc_s, watching in rounds:
        panel.tell(alarms, Assessment(utc_s, 0, "unknown", "", None, None, 1, None, None, (), False), watching, True)
    return lines


def test_a_standing_alarm_keeps_the_time_of_its_change():
    assert told(([ALARM], 60, True), ([ALARM], 90, True), ([], 120, True), ([], 150, True))[-4:] == [
        "000100.00,003,A,V,list",
        "000200.00,003,V,A,list",
        "000200.00,000,V,A,no alarm",
        "000200.00,000,V,A,no alarm",
    ]


def test_a_watch_that_has_not_begun_or_has_stopped_clears_nothing():
    assert told(([], 1, False)) == []
    assert told(([ALARM], 1, False), ([], 2, False)) == ["000001.00,003,A,V,list"] * 2


def test_a_fault_in_one_round_does_not_end_the_outputs(tmp_path, monkeypatch):
    monkeypatch.setattr("onboard.station.outputs.dispatch.heel_sentence", lambda _: 1 / 0)
    with station_on(real(), outputs=(str(tmp_path / "panel"),)) as (station, source):
        wait_until(lambda: any("ZeroDivisionError" in entry.text for entry in station.snapshot().log))
        source.feed(real(list_deg=12, later_s=480))
        wait_until(lambda: ",003,A,V,list" in (tmp_path / "panel").read_text())


def test_sudo_under_the_service_is_said_at_the_start(monkeypatch):
    monkeypatch.setattr("onboard.station.outputs.command._privileges_are_barred", lambda: True)
    assert "NoNewPrivileges" in AlarmCommand("env sudo horn").problem
    assert AlarmCommand("env horn").problem is None


def test_the_windows_task_has_no_time_limit_and_is_started_again():
    task = ElementTree.parse(Path(__file__).parents[2] / "config" / "rollwatch-task.xml")
    settings = {each.tag.rpartition("}")[2]: each.text for each in task.find("{*}Settings")}
    assert (settings["ExecutionTimeLimit"], settings["StopIfGoingOnBatteries"]) == ("PT0S", "false")
    assert [each.tag.rpartition("}")[2] for each in task.find(".//{*}Repetition")] == ["Interval", "StopAtDurationEnd"]
