"""A real ship's log, through a real link and the real command."""

import json
import os
import subprocess
import threading
import tty
from itertools import groupby

import pytest
from paho.mqtt import publish

from onboard import api
from tests.broker import broker  # noqa: F401
from tests.commands import json_lines, started
from tests.ships import sized, vessel_file


@pytest.fixture
def gould(tmp_path, real_records):
    hull = sized(70, 14, 7.9, 5.5, displacement_t=3800)
    return vessel_file(tmp_path, hull, rules={"minimum_gm_m": 0.2}), real_records / "gould-seapath.log"


def verdict_after(process: subprocess.Popen, send):
    """The assessment near the log's end. The first one shows that the watch is listening."""
    process.stdout.readline()
    threading.Thread(target=send, daemon=True).start()
    return next(each for each in map(json.loads, process.stdout) if (each["time"] or "") > "2019-03-26T10:38:30")


def assert_is_the_gould(assessment):
    assert assessment["period_s"]["value"] == pytest.approx(14.5, rel=0.05)
    assert assessment["gm_m"]["low"] < assessment["gm_m"]["value"] < assessment["gm_m"]["high"]
    assert (assessment["status"], assessment["simulated"]) == ("ok", False)


def test_through_a_serial_port(gould):
    vessel, log = gould
    ours, theirs = os.openpty()
    tty.setraw(theirs)
    source = f"serial://{os.ttyname(theirs)}?baud=38400"
    with os.fdopen(ours, "wb") as port, started("watch", vessel, "--source", source, "--json") as process:
        assert_is_the_gould(verdict_after(process, lambda: (port.write(log.read_bytes()), port.flush())))
    os.close(theirs)


def test_through_a_broker(gould, broker):  # noqa: F811
    vessel, log = gould
    lines = log.read_bytes().splitlines(keepends=True)
    messages = [("ship/nmea", b"".join(lines[at : at + 25]), 1, False) for at in range(0, len(lines), 25)]
    with started("watch", vessel, "--source", f"mqtt://127.0.0.1:{broker.port}/ship/nmea", "--json") as process:
        assert_is_the_gould(verdict_after(process, lambda: publish.multiple(messages, "127.0.0.1", broker.port)))


def test_the_python_api_gives_what_analyse_gives(gould):
    vessel, log = gould
    watch = api.Watch(api.load_vessel(vessel))
    with api.Feed([str(log)], api.FeedOptions()) as feed:
        for reading in feed:
            watch.feed(reading)
    assert [watch.finish().to_json() | {"file": str(log)}] == json_lines("analyse", vessel, log)


def test_the_demo_goes_from_ok_to_danger_and_is_marked():
    assessments = json_lines("demo", "--speed", 0)
    spells = [status for status, _ in groupby(each["status"] for each in assessments)]
    assert spells[0] == "unknown" and spells[spells.index("ok") :] == ["ok", "caution", "danger"]
    assert all(each["simulated"] for each in assessments)
    assert assessments[-1]["gm_m"]["high"] < assessments[-1]["required_gm_m"]
    assert {each["name"] for each in assessments[-1]["witnesses"]} == {"roll", "turns", "loading"}
