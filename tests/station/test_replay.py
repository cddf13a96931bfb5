"""A logbook replayed, and what its report tells."""

import re
from contextlib import closing

import pytest

from onboard.advisor.results import Advice
from onboard.files.vessel_file import load_vessel
from onboard.language import english
from onboard.logbook.recorder import Recorder
from onboard.seakeeping.sea import Sea, Waves
from onboard.station.journal import CriteriaLog, Journal
from onboard.station.orders import kinds as orders
from onboard.watch.assessment import iso_time
from tests.commands import json_lines, refusal, run
from tests.logs import START_UTC_S, assessment, records_of, write_log
from tests.station.parts import FERRY, real, station_on

LIGHT = "No passengers"


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    """Eight minutes with a list. She is loaded at the second, and the alarm is acknowledged at the sixth."""
    folder, readings = tmp_path_factory.mktemp("replay"), real(list_deg=12)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(folder))
        with station_on(readings[:240], logbook=folder / "log", draught_m=1.65) as (station, source):
            station.order(orders.SetLoading(LIGHT))
            station.order(orders.SetSea(Sea(Waves(1.5, 6.0, 90.0), 15.0, 90.0)))
            station.order(orders.LogDeparture("A. <Mate>"))
            source.feed(readings[240:720])
            station.order(orders.Acknowledge())
            source.feed(readings[720:])
    return folder / "log"


def at(minutes):
    return iso_time(START_UTC_S + 60 * minutes)


def essentials(assessments):
    return [[each[key] for key in ("time", "status", "alarms", "loading", "acknowledged")] for each in assessments]


def test_analyse_gives_what_the_watch_gave(log):
    logged, replayed = json_lines("export", log), json_lines("analyse", FERRY, log, "--series")
    assert essentials(replayed[: len(logged)]) == essentials(logged)
    assert [each["loading"] for each in (replayed[0], replayed[-1])] == ["draught 1.65 m", LIGHT]
    assert replayed[len(logged) - 1]["gm_m"] == pytest.approx(logged[-1]["gm_m"], abs=0.002)


def test_watch_begins_between_two_times_with_the_loading_and_alarms_that_stood(log, tmp_path):
    times = ("--since", at(5), "--until", at(7), "--logbook", tmp_path / "again")
    first, *_, last = json_lines("watch", FERRY, "--source", log, "--speed", 0, *times)
    assert at(5) <= first["time"] < at(5.2) and at(6.8) < last["time"] <= at(7)
    assert (first["loading"], first["status"], first["acknowledged"], last["acknowledged"]) == (
        LIGHT,
        "danger",
        False,
        True,
    )
    assert "acknowledge" in [record.kind for record in records_of(tmp_path / "again")]


def test_what_cannot_be_replayed_is_refused_with_the_cause(log, tmp_path):
    assert "It holds 2026-03-02 14:32 to 2026-03-02 14:40" in refusal("analyse", FERRY, log, "--since", at(60))
    assert "no raw motion" in refusal("analyse", FERRY, write_log(tmp_path / "bare", 3))
    assert "not into itself" in refusal("watch", FERRY, "--source", log, "--logbook", log)
    assert "ship's logbook" in refusal("analyse", FERRY, "record.csv", "--since", at(1))


def test_a_loading_that_the_file_lacks_is_said_and_never_taken_for_none(log):
    result = run("analyse", "fishing-boat", log, "--until", at(3), "--json")
    assert "does not fit this file" in result.stderr and "logbook of Coastal ferry" in result.stderr
    assert '"about": "loading"' in result.stdout


def report(log, tmp_path, *options):
    run("report", log, "--output", tmp_path / "report.html", *options)
    page = (tmp_path / "report.html").read_text("utf-8")
    return {part.partition("<")[0].strip(): part for part in page.split("<h2>")} | {"all": page}


def test_the_report_has_her_loadings_departures_sea_and_motion(log, tmp_path):
    parts = report(log, tmp_path)
    assert re.search(f"draught 1.65 m.*{LIGHT}", parts["Loading"], re.DOTALL)
    assert LIGHT in parts["Departures"] and "A. &lt;Mate&gt;" in parts["Departures"]
    assert "highest sea was" in parts["Sea"] and "ends of her roll" in parts["Roll and heel around each alarm"]


def test_a_report_lists_the_alarms_that_already_stood(log, tmp_path):
    parts = report(log, tmp_path, "--since", at(6))
    assert re.search("Already standing at.*>List<", parts["Alarms and events"], re.DOTALL)
    assert "Already standing" not in report(log, tmp_path)["all"]


def test_advice_is_logged_when_it_changes_and_is_reported(tmp_path):
    with closing(Journal(Recorder(tmp_path / "log", "a"))) as journal:
        for course_deg in (90, 95, 140):
            advice = Advice(course_deg, 8, english("Steer {course:d}.", course=course_deg), (), hold_on=False)
            journal.advice(advice, advice.reason)
        journal.advice(advice, english("Steer nowhere."))
    assert re.findall(r"Steer (\w+)", report(tmp_path / "log", tmp_path)["Advice given"]) == ["90", "140", "nowhere"]
    assert not journal.entries


def test_the_criteria_are_logged_at_once_when_she_fails_them(tmp_path):
    with closing(Journal(Recorder(tmp_path / "log", "a"))) as journal:
        criteria = CriteriaLog(journal)
        for number, (status, gm_m) in enumerate([("ok", 0.82), ("unknown", 0.82), ("danger", 0.2), ("danger", 0.21)]):
            if criteria.is_due(now := assessment(number, status, gm_m)):
                criteria.log(load_vessel(FERRY), now)
    last = records_of(tmp_path / "log")[-1].body
    assert last["gm_m"]["value"] == pytest.approx(0.2, abs=0.005) and False in [
        line["passed"] for line in last["criteria"]
    ]
