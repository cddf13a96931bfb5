"""Notices as they arrive: at a real mail server, a webhook and a command, all on loopback."""

import email.policy
import json
import ssl
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from onboard.shore.notices.notifier import Notifier
from onboard.shore.notices.targets import address_target
from onboard.shore.receiver import Receiver
from onboard.shore.storage.store import Store
from onboard.uplink.broker import broker_at
from onboard.uplink.sender import Uplink
from tests.broker import free_port, wait_until
from tests.commands import refusal, run, started
from tests.logs import assessment, write_log
from tests.shore.parts import Client, Relay, Sailing

NAME = "제3 해양호 <b>$(id)\nBcc: x"
DANGER = assessment(0, "danger", 0.3, ("gm-low",), "GM is too low.").to_json() | {
    "latitude_deg": 35.1,
    "longitude_deg": 129.0,
}


@pytest.fixture
def webhook():
    hook = SimpleNamespace(posts=[], paths=[], answer=200, moved=0, delay_s=0)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body, answer = json.loads(self.rfile.read(int(self.headers["Content-Length"]))), hook.answer
            answer = hook.moved if hook.moved and self.path != "/new" else answer
            hook.posts += [body] * (answer == 200)
            hook.paths.append(self.path)
            time.sleep(hook.delay_s)
            self.send_response(answer)
            self.send_header("Location", "/new")
            self.end_headers()

        def do_GET(self):
            self.send_response(200)
            self.end_headers()

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        hook.url = f"http://127.0.0.1:{server.server_port}/hook?token=s3cret"
        yield hook
        server.shutdown()


@pytest.fixture
def mailbox(tmp_path, monkeypatch):
    """A mail server that wants TLS and a login."""

    class Mailbox(list):
        async def handle_DATA(self, _server, _session, envelope):
            self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    def log_in(_server, _session, _envelope, _mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"me@firm.example", b"p@ss/w#rd"), handled=False)

    certify = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mail -keyout key -out crt"
    subprocess.run([*certify.split(), "-addext", "subjectAltName=IP:127.0.0.1"], cwd=tmp_path, capture_output=True)
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "crt"))
    (tls := ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)).load_cert_chain(tmp_path / "crt", tmp_path / "key")
    options = {"tls_context": tls, "require_starttls": True, "auth_required": True, "authenticator": log_in}
    server = Controller(box := Mailbox(), hostname="127.0.0.1", port=free_port(), ready_timeout=30, **options)
    server.start()
    box.url = f"mailtos://me@firm.example:p@ss/w#rd@127.0.0.1:{server.port}?to=manager@example.org&format=text"
    yield box
    server.stop()


@contextmanager
def notifying(broker, where, url):
    with closing(Store(where)) as store:
        receiver = Receiver(broker_at(broker.url), store, print, "fleet")
        notifier = Notifier(store, receiver, [address_target(url)], print)  # first, as the command makes it
        receiver.start()
        wait_until(lambda: not receiver.problem)
        notifier.start()
        yield store
        notifier.stop()
        receiver.stop()


def test_a_danger_reaches_mail_a_webhook_and_a_command(tmp_path, broker, webhook, mailbox):
    (script := tmp_path / "horn.py").write_text(
        "import json, os, sys\njson.dump(dict(os.environ), open(sys.argv[1], 'w'))"
    )
    (addresses := tmp_path / "addresses.txt").write_text(f"\ufeff# the office\r\n{mailbox.url}\r\n", "utf-8")
    (heard := tmp_path / "heard.json").touch()
    targets = ("--notify", webhook.url, "--notify-file", addresses, "--on-alarm", f"{sys.executable} {script} {heard}")
    with started("shore", "--broker", broker.url, "--database", tmp_path / "db", "--port", 0, *targets) as shore:
        assert any("Receiving" in line for line in shore.stderr)
        uplink = Uplink(broker_at(broker.url), write_log(tmp_path / "log", 0, NAME), NAME, lambda: DANGER)
        uplink.start()
        wait_until(lambda: webhook.posts and mailbox and heard.read_text().endswith("}"), 30)
        uplink.stop()
    told, title = json.loads(heard.read_text()), "DANGER. 제3 해양호 <b>$(id) Bcc: x: GM low"
    assert [told[f"ROLLWATCH_{name}"] for name in ("SHIP", "ALARM", "POSITION")] == [
        NAME,
        "gm-low",
        "35.10000,129.00000",
    ]
    assert (mailbox[0]["Subject"], mailbox[0]["Bcc"], webhook.posts[0]["title"]) == (title, None, title)
    assert webhook.paths == ["/hook?token=s3cret"]
    for text in (told["ROLLWATCH_TEXT"], webhook.posts[0]["message"], mailbox[0].get_body().get_content()):
        assert "GM 0.30 m" in text and "35°06.0′N 129°00.0′E" in text


def test_a_notice_outlives_a_failure_and_a_restart_and_one_of_two_receivers_sends_it(broker, postgres_url, webhook):
    webhook.answer = 500
    with notifying(broker, postgres_url, webhook.url) as store:
        for number in range(5):
            Sailing(store, f"ship {number}").say("danger", time.time())
        wait_until(lambda: webhook.paths)
    webhook.answer = 200
    with notifying(broker, postgres_url, webhook.url), notifying(broker, postgres_url, webhook.url):
        wait_until(lambda: len(webhook.posts) >= 5, 30)
    assert sorted(post["title"] for post in webhook.posts) == [f"DANGER. ship {n}: GM low" for n in range(5)]


def test_the_manager_is_told_when_shore_itself_hears_nothing(tmp_path, broker, webhook, monkeypatch):
    monkeypatch.setattr("onboard.shore.notices.notifier.DEAF_AFTER_S", 0.0)
    with notifying(broker, str(tmp_path / "db"), webhook.url):
        broker.stop()
        wait_until(lambda: webhook.posts)
        broker.start()
        wait_until(lambda: webhook.posts[1:])
    assert [post["title"] for post in webhook.posts[:2]] == [
        "rollwatch: shore is not receiving",
        "rollwatch: shore is receiving again",
    ]


def test_a_test_says_whether_it_was_sent_and_shows_no_secret(webhook):
    assert run("shore", "--notify", webhook.url, "--test-notice").exit_code == 0
    assert "this is a test" in webhook.posts[0]["title"]
    webhook.answer = 403
    failed = run("shore", "--notify", webhook.url, "--test-notice")
    assert failed.exit_code == 1 and "403" in failed.output and "s3cret" not in failed.output
    assert "s3cret" not in refusal("shore", "--notify", "pigeon://s3cret", "--test-notice")
    assert "nobody" in refusal("shore", "--test-notice")


def test_a_wrong_password_for_mail_is_a_failure_that_does_not_show_it(mailbox):
    failed = run("shore", "--notify", mailbox.url.replace("p@ss", "s3cret"), "--test-notice")
    assert failed.exit_code == 1 and "s3cret" not in failed.output and not mailbox


@pytest.mark.parametrize(
    ("scheme", "code", "delivered"),
    [("http", 301, 1), ("http", 308, 1), ("http", 302, 0), ("http", 303, 0), ("json", 301, 0)],
)
def test_after_a_redirect_a_notice_is_delivered_once_or_shown_as_failed(webhook, scheme, code, delivered):
    webhook.moved = code
    result = run("shore", "--notify", webhook.url.replace("http", scheme), "--test-notice")
    assert (len(webhook.posts), result.exit_code) == (delivered, 1 - delivered)
    assert delivered or str(code) in result.output


def test_a_slow_answer_is_waited_for(webhook, monkeypatch):
    monkeypatch.setattr("apprise.URLBase.socket_read_timeout", 0.05)
    webhook.delay_s = 0.2
    assert run("shore", "--notify", webhook.url.replace("http", "json"), "--test-notice").exit_code == 0


def test_a_danger_and_a_dead_link_while_shore_was_down_are_told(tmp_path, broker, webhook):
    present = [assessment().to_json() | {"time": None}]
    with Client(broker.url, "rollwatch/+/status") as tool, Relay(broker.port) as link:
        uplink = Uplink(broker_at(link.url), write_log(tmp_path / "log", 0, "a"), "a", lambda: present[0])
        uplink.start()
        tool.until(lambda: tool.messages)
        present[0] = DANGER | {"time": None}
        tool.until(lambda: json.loads(tool.messages[-1].payload)["link"] == 2)
        link.close()
        tool.until(lambda: not json.loads(tool.messages[-1].payload)["online"])
    with notifying(broker, str(tmp_path / "db"), webhook.url) as store:
        assert wait_until(lambda: webhook.posts)[0]["title"] == "DANGER. a: GM low"
        assert (store.ship(1).last_status, store.ship(1).state.online) == ("danger", False)
    uplink.stop()
