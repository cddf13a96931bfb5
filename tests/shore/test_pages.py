import re
import time

import pytest

from onboard.logbook.record import Record
from onboard.shore.web import fleet_site
from tests.browser import browse
from tests.commands import refusal, started
from tests.logs import START_UTC_S, records_of, write_log
from tests.shore.test_fleet import report

KOREAN, HTML = "제3 해양호", "<img src=x onerror=\"document.title='run'\"><i>Eve"


@pytest.fixture
def fleet(store, tmp_path):
    alarm = Record("0a", 1, START_UTC_S, "alarm", {"text": HTML, "alarm": HTML, "severity": HTML})
    for name, status in ((KOREAN, "ok"), (HTML, "danger")):
        store.add_records(name, [*records_of(write_log(tmp_path / status, 50, name)), alarm], time.time())
        report(store, name, status, time.time(), reason=name)
    return store


def client(store, password=None, problem=""):
    return fleet_site(store, lambda: problem, password).test_client()


def test_a_browser_shows_korean_and_html_names_as_text(fleet, broker, tmp_path):
    with started("shore", "--broker", broker.url, "--database", tmp_path / "shore.sqlite", "--port", 0) as shore:
        url = shore.stderr.readline().split()[-1]
        assert url.startswith("http://127.0.0.1:") and "Receiving" in shore.stderr.readline()
        page = browse(url, "--window-size=390,800")
        ship = browse(url + re.search(r'href="(ships/\d+)"', page)[1])
    assert page.index("&lt;i&gt;Eve") < page.index(KOREAN)  # worst first
    assert "<polyline" in ship and "&lt;i&gt;Eve</td>" in ship
    for dom in (page, ship):
        assert not re.search(r"<img|<i>|<script|<title>run|https?://", dom)


def test_an_old_ok_is_neither_green_nor_in_the_present_tense(fleet):
    assert 'class="badge ok' in client(fleet).get("/").text
    for path in ("/", "/ships/1"):
        page = client(fleet, problem="the broker is down").get(path).text
        assert 'class="badge ok' not in page and "ship ok" not in page
        assert "NOT CURRENT" in page and "was ok" in page and "the broker is down" in page


def test_a_ships_log_downloads_as_csv(fleet):
    response = client(fleet).get("/ships/1/log.csv")
    assert response.mimetype == "text/csv" and response.text.count(KOREAN) == 50
    assert "alarm" in client(fleet).get("/ships/1/events.csv").text
    assert {client(fleet).get(path).status_code for path in ("/ships/9", f"/ships/{10**30}", "/ships/1?days=5")} == {
        404
    }


def test_a_password_guards_every_page(fleet):
    for path in ("/", "/ships/1", "/ships/1/log.csv"):
        codes = [client(fleet, "비밀").get(path, auth=auth).status_code for auth in (None, ("a", "x"), ("a", "비밀"))]
        assert codes == [401, 401, 200]


def test_a_page_with_no_password_answers_only_as_localhost(fleet):
    hosts = ("localhost:8080", "127.0.0.1", "[::1]:8080", "other.example")
    assert [client(fleet).get("/", headers={"Host": host}).status_code for host in hosts] == [200, 200, 200, 403]


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1"])
def test_any_other_address_needs_a_password(host, tmp_path, monkeypatch):
    monkeypatch.delenv("ROLLWATCH_PAGE_PASSWORD", raising=False)
    # The broker's address is bad too, so that nothing would listen even if the rule were broken.
    assert "needs a password" in refusal("shore", "--broker", "none", "--database", tmp_path / "a", "--host", host)
