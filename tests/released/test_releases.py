"""What releases 0.1 and 0.2 wrote, and the programs written for them, still work. `make.py` made the archives."""

import json
import runpy
import shutil
import tarfile
import time
from contextlib import closing
from pathlib import Path

import click
import pytest

from onboard.cli.main import rollwatch
from onboard.shore.storage.store import Store
from onboard.shore.web.site import fleet_site
from tests.commands import json_lines, run
from tests.logs import records_of
from tests.shore.parts import Sailing, logs_ashore
from tests.station.parts import station_on


@pytest.fixture(scope="module", params=["0.1", "0.2"])
def unpacked(request, tmp_path_factory):
    with tarfile.open(Path(__file__).with_name(f"{request.param}.tar.xz")) as archive:
        archive.extractall(folder := tmp_path_factory.mktemp("release"), filter="data")
    return folder


@pytest.fixture
def release(unpacked, tmp_path, monkeypatch):
    """The options that it had and what it printed. Its files are in the present folder."""
    monkeypatch.chdir(shutil.copytree(unpacked, tmp_path / "release"))
    return json.loads(Path("interface.json").read_text())


def fields(value, prefix=""):
    if isinstance(value, list):
        return {path for each in value for path in fields(each, prefix)}
    items = value.items() if isinstance(value, dict) else ()
    return {path for key, each in items for path in (prefix + key, *fields(each, f"{prefix}{key}."))}


def test_every_command_and_option_is_still_there(release):
    for name, flags in release["options"].items():
        command = rollwatch.get_command(click.Context(rollwatch), name)
        assert set(flags) <= {flag for each in command.params for flag in each.opts}, name


def test_its_vessel_files_give_every_json_field_and_its_logbook_exports_whole(release):
    for command, before in release["printed"].items():
        now = [json.loads(line) for line in run(*command.split(), "--json").stdout.splitlines()]
        assert now == before if command.startswith("export") else fields(before) <= fields(now), command
        if command.startswith(("gm", "check")):
            assert now[0]["required_gm_m"] == pytest.approx(before[0]["required_gm_m"], rel=0.1), command


def test_the_program_in_its_manual_runs(release, capsys):
    runpy.run_path("program.py")
    _, passed, *assessments, status = capsys.readouterr().out.splitlines()
    assert (passed, status) == ("True", "danger") and len(assessments) > 70


def test_a_watch_goes_on_in_its_logbook_with_the_loading_and_the_danger(release):
    log, before = Path("ship.logbook"), records_of(Path("ship.logbook"))
    with station_on([], vessel=Path("config/coastal-ferry.toml").resolve(), logbook=log) as (station, _):
        assessment = station.snapshot().assessment
    assert (assessment.loading, assessment.status, assessment.alarms) == ("Full load, arrival", "danger", ("gm-low",))
    assert records_of(log)[: len(before)] == before


def test_its_logbook_is_replayed_with_its_loadings_and_orders(release):
    logged = release["printed"]["export ship.logbook"]
    replayed = json_lines("analyse", "config/coastal-ferry.toml", "ship.logbook", "--series")
    assert [each["loading"] for each in (replayed[0], replayed[-1])] == ["No passengers", "Full load, arrival"]
    assert (replayed[-1]["status"], replayed[-1]["acknowledged"]) == ("danger", True)
    assert replayed[-1]["gm_m"]["value"] == pytest.approx(logged[-1]["gm_m"]["value"], abs=0.03)


def test_its_english_is_reported_in_another_language(release):
    run("report", "ship.logbook", "--output", "report.html", "--language", "es")
    page = Path("report.html").read_text("utf-8")
    assert "es inferior a" in page and "is below the" not in page


def test_its_shore_database_keeps_her_log_and_her_danger_until_she_is_measured(release):
    with closing(Store("shore.sqlite")) as store:
        assert json_lines("export", "shore.sqlite") == release["printed"]["export shore.sqlite"] != []
        store.add_records("Coastal ferry", on_board := records_of(Path("ship.logbook")), time.time())
        assert logs_ashore(store) == {"Coastal ferry": on_board}
        assert "es inferior a" in fleet_site(store, str, None).test_client().get("/?language=es&search=ferry").text
        ship = Sailing(store, "Coastal ferry")
        for status, expected in (("unknown", "danger"), ("ok", "ok")):
            ship.say(status, time.time())
            assert store.ship(1).last_status == expected
