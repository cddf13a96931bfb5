"""Signal K both ways, against the real server, secured and not."""

import math
import time

import pytest
from pytest import approx

from drivers.links import signalk_access
from drivers.output import Writer, signalk_port
from onboard.station.outputs.signalk import SignalKDeltas
from onboard.watch.assessment import Alarm
from tests.broker import wait_until
from tests.drivers.helpers import Listener, values
from tests.logs import assessment
from tests.signalk_server import SignalKServer
from tests.station.parts import real, station_on


@pytest.fixture(scope="module")
def open_server(tmp_path_factory):
    with SignalKServer(tmp_path_factory.mktemp("open"), secured=False) as server:
        yield server


@pytest.fixture(scope="module")
def secured_server(tmp_path_factory):
    with SignalKServer(tmp_path_factory.mktemp("secured"), secured=True) as server:
        yield server


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(signalk_access, "ASK_EVERY_S", 0.2)
    monkeypatch.setattr(signalk_access, "_KNOWN", {})


def heel(server, source, angle_deg, **update):
    server.say(source, "navigation.attitude", {"roll": math.radians(angle_deg), "pitch": 0}, **update)


def hears(listener, server, angle_deg):
    wait_until(lambda: heel(server, "imu", angle_deg) or time.sleep(0.1) or len(values(listener.readings)) > 5, 30)
    return {round(roll, 3) for roll in values(listener.readings)}


@pytest.mark.parametrize("over", ["ws", "tcp"])
def test_the_last_value_of_a_dead_sensor_is_not_news(open_server, over):
    server = open_server
    heel(server, "dead", -2.8, timestamp="2020-01-01T00:00:00Z")
    heel(server, "fast clock", 7, timestamp="2090-01-01T00:00:00Z")
    wait_until(lambda: server.value("navigation.attitude"))
    with Listener(server.url if over == "ws" else f"tcp://127.0.0.1:{server.tcp_port}") as listener:
        listener.wait_for_lines(3)
        assert hears(listener, server, 15) == {15}
        assert not any(each.caveat for each in listener.readings)


def test_the_verdict_and_its_alarms_reach_the_boats_displays_and_a_stop_clears_nothing(open_server):
    server = open_server
    with station_on(real(list_deg=12), outputs=(server.url,)) as (station, _):
        assessment = station.snapshot().assessment
        wait_until(lambda: server.value("stability.gm") == approx(assessment.gm_m.value, abs=1e-3))
        assert server.value("stability.verdict") == assessment.status
        assert server.value("stability.rollPeriod") == approx(assessment.period_s.value, abs=1e-3)
        listing = wait_until(lambda: server.value("notifications.stability.list"))
        assert (listing["state"], listing["method"]) == ("alarm", ["visual", "sound"])
        assert server.call("/signalk/v1/api/vessels/self/stability/gm/meta")["units"] == "m"
    wait_until(lambda: server.value("notifications.stability.watch-stopped")["state"] == "alarm")
    wait_until(lambda: server.value("stability.gm") is None)
    assert (server.value("stability.verdict"), server.value("notifications.stability.list")["state"]) == (
        "danger",
        "alarm",
    )


def test_an_alarm_that_was_acknowledged_on_the_server_rings_when_it_grows_or_comes_again(open_server, tmp_path):
    server, path = open_server, "notifications.stability.icing"

    def standing():
        alarms = server.call("/signalk/v2/api/notifications").values()
        return [each["value"] for each in alarms if each["path"] == path and each["value"]["state"] != "normal"]

    def rings(deltas, severity, state):
        deltas.tell([Alarm("icing", severity, "Ice.")], assessment(), watching=True, repeat=False)
        wait_until(lambda: [(each["state"], each["method"]) for each in standing()] == [(state, ["visual", "sound"])])
        assert server.value(path)["method"] == ["visual", "sound"]
        server.call(f"/signalk/v2/api/notifications/{standing()[0]['id']}/acknowledge", "POST")
        wait_until(lambda: server.value(path)["method"] == [])

    with Writer(server.url) as writer:
        first = SignalKDeltas(writer.write, tmp_path / "sources")
        rings(first, "caution", "warn")
        rings(first, "danger", "alarm")
        first.tell([], assessment(), watching=True, repeat=False)
        rings(first, "danger", "alarm")
        rings(after_a_restart := SignalKDeltas(writer.write, tmp_path / "sources"), "danger", "alarm")
        after_a_restart.tell([], assessment(), watching=True, repeat=False)
        wait_until(lambda: not standing())


def test_a_secured_server_is_asked_for_access_and_the_token_is_kept(secured_server, private_home, monkeypatch):
    server = secured_server
    with Listener(server.url) as listener:
        wait_until(lambda: any("Access Requests" in note for note in listener.health.notes))
        (request,) = server.requests()
        assert request["permissions"] == "readonly"
        server.approve(request)
        assert hears(listener, server, 4) == {4}
    (kept,) = (private_home / "data" / "rollwatch").glob("signalk-*")
    assert kept.stat().st_mode & 0o077 == 0
    monkeypatch.setattr(signalk_access, "_KNOWN", {})
    with Listener(server.url) as listener:
        assert 4 in hears(listener, server, 4)
    assert server.requests() == []


@pytest.mark.parametrize("granted", ["readonly", "readwrite"])
def test_an_output_asks_to_write_and_says_so_if_it_may_not(secured_server, monkeypatch, granted):
    server = secured_server
    monkeypatch.setattr(signalk_port, "ECHO_WITHIN_S", 2)
    with station_on(real(), outputs=(server.url,)) as (station, _):
        (request,) = wait_until(server.requests)
        assert request["permissions"] == "readwrite"
        server.approve(request, granted)
        if granted == "readwrite":
            wait_until(lambda: server.value("stability.gm"), 30)
        else:
            wait_until(lambda: any("Read/Write" in entry.text for entry in station.snapshot().log), 30)


def test_a_wrong_token_is_said_and_never_shown(secured_server):
    with Listener(f"{secured_server.url}?token=s3cret") as listener:
        wait_until(lambda: any("refused the token" in note for note in listener.health.notes))
        assert "s3cret" not in repr(listener.health)


def test_a_name_and_password_serve_for_a_token(secured_server):
    server = secured_server
    server.call("/skServer/security/users/mate", "POST", {"password": "ab", "type": "readonly"})
    with Listener(server.url.replace("//", "//mate:ab@")) as listener:
        assert 6 in hears(listener, server, 6)
