"""The Mosquitto configuration and access list in config/, with their paths pointed at a test's own files."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from onboard.shore.receiver import Receiver
from onboard.uplink import wire
from onboard.uplink.broker import PASSWORD_VARIABLE, broker_at
from tests.broker import Broker, wait_until
from tests.commands import refusal, run
from tests.logs import records_of, waiting_in, write_log
from tests.needs import missing
from tests.shore.parts import Client, logs_ashore, receiving

CONFIG = Path(__file__).parents[2] / "config"


@pytest.fixture(scope="module")
def secured(tmp_path_factory):
    if not (shutil.which("openssl") and shutil.which("mosquitto_passwd")):
        missing("Mosquitto or OpenSSL is not installed")
    folder = tmp_path_factory.mktemp("broker")
    for name in ("broker", "stranger"):
        command = f"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN={name}"
        command += f" -addext subjectAltName=IP:127.0.0.1 -keyout {name}.key -out {name}.crt"
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    (folder / "passwords").touch(0o600)
    for login in ("anna", "berta", "shore"):
        subprocess.run(["mosquitto_passwd", "-b", folder / "passwords", login, f"{login}-secret"], check=True)
    shutil.copy(CONFIG / "mosquitto.acl", folder)
    shipped = (CONFIG / "mosquitto.conf").read_text().replace("/etc/mosquitto/rollwatch", str(folder))
    assert "listener 8883\n" in shipped
    with Broker(folder, shipped.replace("listener 8883\n", "")) as broker:  # open, but for the shipped lines
        broker.ca = folder / "broker.crt"
        yield broker


def url(broker, login, host="127.0.0.1"):
    return f"mqtts://{login}@{host}:{broker.port}"


def logged_in(broker, login):
    return replace(broker_at(url(broker, login), broker.ca), password=f"{login}-secret")


def test_a_ship_with_her_login_is_stored(tmp_path, secured, store):
    log, password = write_log(tmp_path / "ship.logbook", 10), tmp_path / "password.txt"
    password.write_bytes(b"\xef\xbb\xbfanna-secret\r\n")  # as Notepad saves it
    with receiving(logged_in(secured, "shore"), store, share="fleet"):
        result = run(
            "send",
            log,
            "--shore",
            url(secured, "anna"),
            "--ca-file",
            secured.ca,
            "--password-file",
            password,
            "--timeout",
            10,
        )
    assert result.exit_code == 0 and "secret" not in result.output
    assert logs_ashore(store)["anna"] == records_of(log)


def test_a_private_ca_made_as_mosquittos_manual_says_is_trusted(tmp_path):
    """Its CA has no key usage, which Python 3.13 refuses unless told."""
    key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
    for command in (
        f"req -x509 {key} -subj /CN=CA -keyout ca.key -out ca.crt",
        f"req {key} -subj /CN=localhost -keyout server.key -out server.csr",
        "x509 -req -in server.csr -CA ca.crt -CAkey ca.key -CAcreateserial -out server.crt",
    ):
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    with (
        Broker(tmp_path, f"certfile {tmp_path}/server.crt\nkeyfile {tmp_path}/server.key") as broker,
        Client(broker_at(f"mqtts://localhost:{broker.port}", tmp_path / "ca.crt"), "a") as client,
    ):
        assert client.link.ready


def test_a_wrong_password_certificate_or_host_name_is_refused(tmp_path, secured, monkeypatch):
    log = write_log(tmp_path / "ship.logbook", 10)
    monkeypatch.setenv(PASSWORD_VARIABLE, "anna-secret")

    def refused(address, ca):
        return refusal("send", log, "--shore", address, "--ca-file", ca, "--timeout", 10)

    assert "refused the login" in refused(url(secured, "berta"), secured.ca)
    assert "refused the login" in refused(url(secured, "").replace("@", ""), secured.ca)
    assert "certificate" in refused(url(secured, "anna"), secured.ca.with_stem("stranger"))
    assert "mismatch" in refused(url(secured, "anna", "localhost"), secured.ca)
    assert waiting_in(log) == 10


def test_a_login_without_the_shores_rights_is_not_said_to_be_receiving(secured, store, monkeypatch):
    monkeypatch.setattr("onboard.shore.receiver._ECHO_S", 0.3)
    said = []
    receiver = Receiver(logged_in(secured, "berta"), store, said.append)
    receiver.start()
    wait_until(lambda: said)
    receiver.stop()
    assert len(said) == 1 and said[0].startswith("Not receiving") and "access list" in said[0]


def test_a_ship_can_neither_read_nor_write_anothers_topics(tmp_path, secured):
    batch = wire.pack(records_of(write_log(tmp_path / "ship.logbook", 1)))
    with (
        Client(logged_in(secured, "shore"), "rollwatch/+/log") as shore,
        Client(logged_in(secured, "anna"), "rollwatch/anna/receipt") as anna,
        Client(logged_in(secured, "berta"), "#", "$share/fleet/rollwatch/+/log") as berta,
    ):
        for topic in ("anna/log", "anna/receipt", "berta/log"):
            berta.link.publish(f"rollwatch/{topic}", batch)
        shore.until(lambda: shore.messages)
        for topic in ("anna/status", "anna/log", "anna/log"):
            anna.link.publish(f"rollwatch/{topic}", batch)
        shore.until(lambda: len(shore.messages) == 3)
        for ship, level in ((anna, "anna"), (berta, "berta")):
            shore.link.publish(f"rollwatch/{level}/receipt", "from shore")
            ship.until(lambda ship=ship: ship.messages)
    assert [message.topic.split("/")[1] for message in shore.messages] == ["berta", "anna", "anna"]
    assert [message.payload for message in anna.messages] == [b"from shore"]
    assert [message.topic for message in berta.messages] == ["rollwatch/berta/receipt"]
