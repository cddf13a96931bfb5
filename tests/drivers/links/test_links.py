"""Live links, against a real pseudo-terminal, real sockets on loopback and a real broker."""

import json
import os
import shutil
import socket
import subprocess
import sys
import threading
import time

import pytest
from paho.mqtt.publish import multiple
from pytest import approx

from drivers.errors import SourceError
from drivers.feed import Feed
from drivers.links import inbox
from drivers.links.address import parse_address
from drivers.links.probe import probe_ports
from drivers.links.serial_port import BaudSearch, SerialLink
from drivers.links.tcp import TcpLink
from tests.broker import Broker, broker, free_port, wait_until  # noqa: F401
from tests.drivers.helpers import T0, Listener, Pty, decoded, nmea, roll_times, swing, values, xdr
from tests.needs import missing

ATTITUDE = "vessels/self/navigation/attitude"
STAMPED = [xdr(swing(n / 5), T0 + n / 5) for n in range(6000) if not 3000 <= n < 3300]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


def publish(server, topic, *payloads):
    multiple([(topic, payload, 0, False) for payload in payloads], "127.0.0.1", server.port)


def assert_same_as_a_file(listener):
    listener.wait_for(len(STAMPED))
    rolls, expected = [each for each in listener.readings if each.roll_deg is not None], decoded(STAMPED)
    assert values(rolls) == values(expected)
    assert roll_times(rolls) == approx(roll_times(expected), abs=1e-4)
    assert rolls[-1].utc_s == approx(expected[-1].utc_s, abs=1e-3)


@posix
def test_a_log_poured_through_a_serial_port_loses_nothing_and_silence_runs_the_clock_on(monkeypatch):
    monkeypatch.setattr(inbox, "MAX_BYTES", 1000)
    with Pty() as port, Listener(port.name) as listener:
        listener.connected()
        port.send("".join(STAMPED))
        assert_same_as_a_file(listener)
        last = listener.readings[-1]
        wait_until(lambda: listener.readings[-1].time_s > last.time_s + 1)
        assert (listener.readings[-1].roll_deg, listener.readings[-1].utc_s) == (None, approx(last.utc_s + 2, abs=1))


def test_a_log_poured_through_a_broker_loses_nothing(broker):  # noqa: F811
    with Listener(f"{broker.url}/ship/#") as listener:
        listener.connected()
        publish(broker, "ship/mru", *(line.strip() for line in STAMPED))
        assert_same_as_a_file(listener)


@posix
@pytest.mark.parametrize("closes", [False, True])
def test_a_port_is_opened_again_by_name_after_a_usb_reset(tmp_path, closes):
    name = tmp_path / "sensor"
    with Pty() as first, Pty() as second:
        name.symlink_to(first.name)
        with Listener(str(name)) as listener:
            listener.connected()
            first.send(xdr(1) + "$IIXDR,A,9")
            listener.wait_for_lines(1)
            name.unlink()
            name.symlink_to(second.name)
            if closes:
                first.close()
            wait_until(lambda: second.send(xdr(2)) or listener.health.good_lines > 1)
    assert set(values(listener.readings)) == {1, 2}


@posix
def test_a_silent_port_is_opened_again(monkeypatch):
    monkeypatch.setattr(SerialLink, "patience_s", 0.1)
    with Pty() as port, Listener(port.name) as listener:
        (link,) = listener.connected().feed.links.values()
        wait_until(lambda: not link.connected)
        wait_until(lambda: port.send(xdr(2)) or listener.health.good_lines)
    assert values(listener.readings)[0] == 2


@posix
def test_a_second_reader_is_told_that_the_port_is_taken():
    with Pty() as port, Listener(port.name) as first:
        first.connected()
        with Listener(port.name) as second:
            wait_until(lambda: second.health.state == "failed")
            assert "Another program" in second.health.notes[0]


@posix
def test_noise_suggests_the_baud_rate(monkeypatch):
    monkeypatch.setattr("drivers.merging.source_report.SILENT_S", 0.0)
    with Pty() as port, Listener(f"serial://{port.name}?baud=9600") as listener:
        listener.connected()
        port.send(b"\xf9" * 2000)
        wait_until(lambda: any("2000 bytes arrived" in note and "baud rate" in note for note in listener.health.notes))


@posix
def test_the_probe_finds_the_speed_and_says_what_each_port_sends():
    done = threading.Event()

    def talk():
        while not done.wait(0.02):
            sensor.send(xdr(1) if sensor.baud == 9600 else b"\xf8\x80\0" * 20)
            compass.send("$HEHDT,45.0,T*1E\r\n")

    with Pty() as sensor, Pty() as compass:
        talker = threading.Thread(target=talk)
        talker.start()
        reports = probe_ports([compass.name, sensor.name, "/dev/ttyNONE"], longest_s=2)
        done.set()
        talker.join()
    assert [report.hears_roll for report in reports] == [True, False, False]
    assert reports[0].source == f"serial://{sensor.name}?baud=9600"
    assert "NMEA 0183. The speed is 9600 baud" in reports[0].summary
    assert "HDT" in reports[1].summary
    assert "Check the plug" in reports[2].summary


def test_a_burst_of_noise_does_not_lose_a_speed_that_works():
    search = BaudSearch()
    search.hear(bytes.fromhex("55 53 43 05 26 FF 27 3E 00 00 7A") * 10, 0)
    search.hear(b"\xf9" * 500, 1)
    assert (search.found, search.baud) == (True, 4800)
    search.hear(b"\xf9" * 2000, 2)
    assert (search.found, search.baud) == (False, 38400)


def test_a_late_and_silent_server_has_one_connection_at_a_time(monkeypatch):
    monkeypatch.setattr(TcpLink, "first_patience_s", 0.1)
    port = free_port()
    with Listener(f"tcp://127.0.0.1:{port}") as listener:
        wait_until(lambda: listener.health.state == "failed")
        with socket.create_server(("127.0.0.1", port)) as server:
            server.settimeout(10)
            accepted_s = []
            for _ in range(2):
                with server.accept()[0] as connection:
                    accepted_s.append(time.monotonic())
                    server.setblocking(False)
                    assert connection.recv(1) == b""
                    with pytest.raises(BlockingIOError):
                        server.accept()
                    server.settimeout(10)
            with server.accept()[0] as connection:
                assert time.monotonic() - accepted_s[1] > 2  # it has backed off
                connection.sendall(b"$HEHDT,45.0,T*1E\r\n")
                listener.wait_for_lines(1)
    assert values(listener.readings, "heading_deg") == [45]
    assert listener.readings[0].heading_deg is None  # the clock ran before the first byte


def test_the_simulators_mark_lapses_and_a_late_batch_keeps_its_place():
    with (
        socket.create_server(("127.0.0.1", 0)) as server,
        Listener(f"tcp://127.0.0.1:{server.getsockname()[1]}") as ours,
        server.accept()[0] as connection,
    ):
        connection.sendall((nmea("PRWS,SIM") + "".join(STAMPED[:5])).encode())
        ours.wait_for(5)
        wait_until(lambda: ours.readings[-1].time_s > ours.readings[4].time_s + 3.2)
        connection.sendall("".join(STAMPED[5:100]).encode())
        ours.wait_for_lines(101)
    assert roll_times(ours.readings) == approx([n / 5 for n in range(100)], abs=1e-3)
    marks = [each.simulated for each in ours.readings if each.roll_deg is not None]
    assert (marks[0], marks[-1]) == (True, False)


def test_a_signal_k_server_is_asked_for_its_data():
    with (
        socket.create_server(("127.0.0.1", 0)) as server,
        Listener(f"tcp://127.0.0.1:{server.getsockname()[1]}") as ours,
    ):
        connection = server.accept()[0]
        with connection, connection.makefile() as lines:
            connection.settimeout(10)
            connection.sendall(b'{"name":"signalk-server","self":"vessels.urn:mrn:imo:mmsi:1","roles":["main"]}\r\n')
            assert "navigation.attitude" in [each["path"] for each in json.loads(lines.readline())["subscribe"]]
            connection.sendall(b'{"updates":[{"values":[{"path":"navigation.attitude","value":{"roll":0.1}}]}]}\r\n')
            ours.wait_for_lines(2)
    assert values(ours.readings) == approx([5.73], abs=0.01)


def test_a_datagram_is_not_a_sentence_and_each_sender_has_its_own_buffer():
    target = ("127.0.0.1", free_port(socket.SOCK_DGRAM))
    one, other = socket.socket(type=socket.SOCK_DGRAM), socket.socket(type=socket.SOCK_DGRAM)
    with one, other, Listener("udp://{}:{}".format(*target)) as listener:
        listener.connected()
        one.sendto(b"$HEHDT,45.0,T*1E\r\n$IIXDR,A,2.", target)
        other.sendto(b"RaUdP\0\x01\x02\n\x03", target)
        other.sendto(b"$IIXDR,A,7", target)
        one.sendto(b"5,D,ROLL*7F\r\n", target)
        one.sendto(b"$HEHDT,46.0,T*1D", target)
        listener.wait_for_lines(3)
    assert (values(listener.readings, "heading_deg"), values(listener.readings)) == ([45, 46], [2.5])
    assert listener.health.bad_lines == 0


def test_iec_61162_450_multicast():
    port = free_port(socket.SOCK_DGRAM)
    with (
        socket.socket(type=socket.SOCK_DGRAM) as sender,
        Listener(f"udp://239.192.0.3:{port}?interface=127.0.0.1") as ours,
    ):
        ours.connected()
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        sender.sendto(b"UdPbC\0\\s:II0002,c:1762164930250*02\\$IIXDR,A,2.5,D,ROLL*7F\r\n", ("239.192.0.3", port))
        ours.wait_for_lines(1)
    assert values(ours.readings) == [2.5]


def test_a_bad_payload_is_counted_and_a_broker_may_restart(broker):  # noqa: F811
    with Listener(f"{broker.url}/{ATTITUDE}") as listener:
        listener.connected()
        publish(broker, ATTITUDE, b"\xff{", '{"roll":-0.1}', "null")
        listener.wait_for_lines(2)
        broker.restart()
        broker.wait_for_subscriber()
        publish(broker, ATTITUDE, '{"roll":0.1}')
        listener.wait_for_lines(3)
    assert (values(listener.readings), listener.health.bad_lines) == (approx([-5.73, 5.73], abs=0.01), 1)


def test_a_retained_message_is_not_taken_for_news_and_a_bare_number_is_read_by_its_topic(broker):  # noqa: F811
    multiple([("ship/roll_deg", "9", 1, True)], "127.0.0.1", broker.port)
    with Listener(f"{broker.url}/ship/+") as listener:
        listener.connected()
        publish(broker, "ship/roll_deg", "2.5")
        listener.wait_for_lines(1)
    assert values(listener.readings) == [2.5]


def test_the_signal_k_bridge_is_kept_awake(broker):  # noqa: F811
    with Listener(f"{broker.url}/N/signalk/abc/vessels/self/#"):
        wait_until(lambda: "R/signalk/abc/keepalive" in broker.log.read_text())


def test_a_tls_connection_that_is_cut_comes_back(tmp_path):
    if not shutil.which("openssl"):
        missing("OpenSSL is not installed")
    key, certificate = tmp_path / "key.pem", tmp_path / "cert.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -days 1"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    with Broker(tmp_path, f"certfile {certificate}\nkeyfile {key}") as server:
        url = f"mqtts://127.0.0.1:{server.port}/roll"
        with Listener(url) as distrustful:
            wait_until(lambda: any("?ca=" in note for note in distrustful.health.notes))
        with Listener(f"{url}?ca={certificate}") as listener:
            listener.connected()
            server.process.kill()
            server.restart()
            server.wait_for_subscriber()
            multiple([("roll", xdr(3), 1, False)], "127.0.0.1", server.port, tls={"ca_certs": os.fspath(certificate)})
            listener.wait_for_lines(1)
    assert values(listener.readings) == [3]


def test_a_refusal_names_the_cure_and_never_the_password(tmp_path):
    with Broker(tmp_path, anonymous=False) as server, Listener(f"mqtt://me:s3@cret@127.0.0.1:{server.port}/a") as ours:
        wait_until(lambda: ours.health.state == "failed")
        assert "name and password" in ours.health.notes[0]
        assert "cret" not in repr(ours.health)


def test_a_file_and_a_live_link_share_one_timeline(tmp_path):
    (tmp_path / "log.csv").write_text("time_s,speed_kn\n" + "".join(f"{n},9\n" for n in range(600)))
    target = ("127.0.0.1", free_port(socket.SOCK_DGRAM))
    with (
        socket.socket(type=socket.SOCK_DGRAM) as sender,
        Listener(str(tmp_path / "log.csv"), "udp://{}:{}".format(*target)) as ours,
    ):
        ours.connected().wait_for(600, "speed_kn")
        sender.sendto(xdr(1, T0).encode(), target)
        ours.wait_for_lines(602)
    assert ours.feed.replayed
    assert ours.readings[-1].roll_deg == 1
    assert 599 < ours.readings[-1].time_s < 610


@pytest.mark.parametrize(
    ("text", "kind", "path"),
    [
        ("COM3", "serial", "COM3"),
        ("serial:///COM12?baud=4800", "serial", "COM12"),
        ("C:\\logs\\a.csv", "file", "C:\\logs\\a.csv"),
        ("mqtt://h/a/#?sensor=27", "mqtt", "a/#"),
    ],
)
def test_addresses(text, kind, path):
    assert (parse_address(text).kind, parse_address(text).path) == (kind, path)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("http://127.0.0.1/a", "is not known"),
        ("tcp://127.0.0.1:99999", "port is not valid"),
        ("mqtt://127.0.0.1/a/#/b", "topic is not valid"),
        ("mqtts://127.0.0.1/a?ca=none.pem", "certificate cannot be read"),
        ("serial:///dev/ttyNONE?baud=fast", "not a baud rate"),
        ("udp://127.0.0.1:1?mount=up", "mount=up"),
        ("udp://127.0.0.1:1?colour=red", "no such setting"),
        ("none.csv", "no such file"),
    ],
)
def test_a_source_that_can_never_work_is_refused_at_once(source, message):
    with pytest.raises(SourceError, match=message):
        Feed([source])
