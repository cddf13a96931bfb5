import re
import time

import pytest

from onboard.language import english, reading_in, translated
from onboard.logbook.record import Record
from onboard.shore.notices import queue
from onboard.shore.web.logins import GUESSES_KEPT_S, MOST_GUESSES, Guesses, Owners
from onboard.shore.web.site import fleet_site
from tests.browser import browse
from tests.commands import refusal, started
from tests.logs import START_UTC_S, assessment, records_of, write_log
from tests.shore.parts import Sailing, logs_ashore

KOREAN, HTML = "제3 해양호", "<img src=x onerror=\"document.title='run'\"><i>Eve"
MANAGER = ("anyone", "비밀")


@pytest.fixture
def fleet(store, tmp_path):
    alarm = Record("0a", 1, START_UTC_S, "alarm", {"text": HTML, "alarm": HTML, "severity": HTML})
    for name, status in ((KOREAN, "ok"), (HTML, "danger")):
        store.add_records(name, [*records_of(write_log(tmp_path / status, 50, name)), alarm], time.time())
        Sailing(store, name).say(
            status, time.time(), reason=name, loading=name, doubts=[{"about": "", "text": f"{name}?"}]
        )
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
    assert 'class="badge ok' not in client(fleet, problem="down").get("/").text
    for path in ("/", "/ships/1"):
        page = client(fleet, problem="the broker is down").get(path).text
        assert 'class="badge ok' not in page.partition("</article>")[0] and "ship ok" not in page
        assert "NOT CURRENT" in page and "was OK" in page and "the broker is down" in page


def test_a_ships_log_downloads_as_csv(fleet):
    response = client(fleet).get("/ships/1/log.csv")
    assert response.mimetype == "text/csv" and response.text.count(KOREAN) == 50
    assert "alarm" in client(fleet).get("/ships/1/events.csv").text
    assert {client(fleet).get(path).status_code for path in ("/ships/9", f"/ships/{10**30}", "/ships/1?days=5")} == {
        404
    }


def test_a_card_has_her_name_position_loading_list_sea_doubts_and_alarms_in_words(store):
    sea = {
        "height_m": {"value": 2.5, "low": 2, "high": 3},
        "period_s": {"value": 8, "low": 7, "high": 9},
        "from_deg": 270,
    }
    details = {"latitude_deg": -33.5, "longitude_deg": 18.25, "loading": "Full hold", "sea": sea, "acknowledged": True}
    ship = Sailing(store, "boat7", vessel="Anna")
    ship.say("danger", time.time(), doubts=[{"about": "limit", "text": "Her limit is a guess."}], **details)
    page = client(store).get("/").text
    assert re.search(r"<h2><a [^>]*><bdi>Anna</bdi>.*\(boat7\)", page) and "gm-low" not in page
    for words in (
        "33°30.0′S 18°15.0′E",
        "Full hold",
        "1.5° to port",
        "2.5 m, 8 s, from 270°",
        "is a guess",
        "GM low",
    ):
        assert words in page
    assert "Acknowledged on board" in page
    ship.die(time.time())
    assert re.search(r"DANGER.*NOT CURRENT.*in danger \d+ s ago", client(store).get("/").text, re.DOTALL)


def test_a_large_fleet_has_pages_counts_and_a_search(store, monkeypatch):
    for module in ("fleet", "web.site"):
        monkeypatch.setattr(f"onboard.shore.{module}.PAGE_SHIPS", 4)
    for number in range(10):
        Sailing(store, f"ship{number}").say("danger" if number == 7 else "ok", time.time())

    def names(query):
        return "".join(re.findall(r"<bdi>ship(\d)", client(store).get(f"/?{query}").text))

    assert [names(query) for query in ("", "page=3", "search=SHIP4", "group=danger", "page=9")] == [
        "7012",
        "89",
        "4",
        "7",
        "",
    ]
    assert all(words in client(store).get("/?page=2").text for words in ("Danger 1", "OK 9", "Page 2 of 3", "?page=3"))


def test_her_page_has_her_track_and_criteria_between_the_dates_chosen(store):
    line = {"name": "Heel", "rule": "r", "actual": 12.0, "required": 10.0, "unit": "°", "passed": False, "margin": -2.0}
    store.add_records(
        "a",
        [
            *(
                Record(
                    "0a",
                    n,
                    START_UTC_S + 600 * n,
                    "assessment",
                    assessment().to_json() | {"latitude_deg": 50, "longitude_deg": east},
                )
                for n, east in enumerate((179.9, -179.9))
            ),
            Record(
                "0a",
                2,
                START_UTC_S,
                "criteria",
                {"text": "", "gm_m": assessment().to_json()["gm_m"], "criteria": [line, 7]},
            ),
        ],
        0,
    )
    for path in ("/ships/1", "/ships/1/report.html"):
        page = client(store).get(f"{path}?since=2026-03-02&until=2026-03-02").text
        assert (
            'class="track"' in page
            and "′W</text>" in page
            and "′E</text>" in page
            and "179°" in page
            and "at most 10.0°" in page
            and "FAIL" in page
        )
        assert "FAIL" not in client(store).get(f"{path}?since=2026-03-03").text
    assert {
        client(store).get(f"/ships/1?{query}").status_code
        for query in ("since=soon", "since=2026-03-02&until=2026-03-01")
    } == {400}


def test_a_ship_is_renamed_and_removed_and_her_retained_status_does_not_bring_her_back(fleet):
    pages, ship = client(fleet), Sailing(fleet, KOREAN)
    pages.post("/ships/1/manage", data={"action": "save", "name": " Morning  Star "})
    assert "<bdi>Morning Star</bdi>" in pages.get("/?search=morning").text and fleet.logs("Morning Star")
    assert pages.post("/ships/1/manage", data={"action": "remove"}).status_code == 400
    for headers in ({"Origin": "http://other.example"}, {"Sec-Fetch-Site": "cross-site"}):
        assert (
            pages.post("/ships/1/manage", data={"action": "remove", "sure": "on"}, headers=headers).status_code == 403
        )
    assert pages.post("/ships/1/manage", data={"action": "remove", "sure": "on"}).status_code == 303
    ship.say(retained=True)
    assert pages.get("/ships/1").status_code == 404 and list(logs_ashore(fleet)) == [HTML]
    ship.say()
    assert logs_ashore(fleet)[KOREAN] == []


def test_every_route_needs_a_login_and_an_owner_has_only_his_own_ships(fleet):
    pages = client(fleet, MANAGER[1])
    added = pages.post("/manage", data={"action": "add", "login": "kim"}, auth=MANAGER).text
    owner = ("kim", re.search(r"is ([a-z2-9-]{23})", added)[1])
    pages.post("/ships/1/manage", data={"action": "save", "owner": "kim"}, auth=MANAGER)
    for rule in pages.application.url_map.iter_rules():
        for ship_id in (1, 2):
            path = rule.build({"ship_id": ship_id, "table": "log"}, append_unknown=False)[1]
            for method in rule.methods - {"OPTIONS", "HEAD"}:
                with pages.open(path, method=method, auth=owner) as his:
                    expected = 403 if "manage" in path else 404 if "/2" in path else 200
                    assert his.status_code == expected and (expected != 200 or "Eve</bdi>" not in his.text), path
                assert pages.open(path, method=method).status_code == 401
    assert "All ships 1" in pages.get("/?search=eve", auth=owner).text
    pages.post("/manage", data={"action": "remove", "login": "kim", "sure": "on"}, auth=MANAGER)
    assert pages.get("/", auth=owner).status_code == 401


def test_guesses_are_limited_but_shut_out_no_other_address_nor_a_known_browser(fleet):
    site = fleet_site(fleet, str, MANAGER[1])
    known, stranger = site.test_client(), site.test_client()
    known.get("/", auth=MANAGER)
    assert {stranger.get("/", auth=("a", "old")).status_code for _ in range(20)} == {401}
    codes = [stranger.get("/", auth=("a", str(guess))).status_code for guess in range(MOST_GUESSES)]
    assert codes[-2:] == [401, 429] and stranger.get("/", auth=MANAGER).status_code == 429
    assert known.get("/", auth=MANAGER).status_code == 200
    assert stranger.get("/", auth=MANAGER, environ_base={"REMOTE_ADDR": "192.0.2.1"}).status_code == 200


def test_a_shut_out_network_may_try_again_later():
    guesses = Guesses()
    for guess in range(MOST_GUESSES):
        guesses.note(f"2001:db8::{guess}", str(guess), 0)
    assert [guesses.wait_s("2001:db8::ff", now_s) for now_s in (0, GUESSES_KEPT_S)] == [GUESSES_KEPT_S, 0]


def test_the_manager_can_send_a_test_and_sees_a_notice_that_fails(store):
    assert "Nobody is told" in client(store).get("/manage").text
    queue.register(store.database, ["pager"], time.time())
    assert "on its way" in client(store).post("/manage", data={"action": "test"}).text
    queue.settle(store.database, queue.claim(store.database, "pager", 0), "the pager is off", 0)
    assert "the pager is off" in client(store).get("/").text


@pytest.mark.parametrize("released", [False, True])
def test_each_reader_has_his_own_language_and_the_csv_stays_in_english(store, tmp_path, released):
    message = english("She lies {angle:.0f}° to port.", angle=7.1111)
    reason = f"{message}" if released else message
    store.add_records("a", records_of(write_log(tmp_path / "log", 1, reason=reason)), 0)
    Sailing(store, released=released).say("danger", time.time(), reason=reason)
    words = {}
    for code in ("ko", "es"):
        with reading_in(code):
            words[code] = translated(message)
    pages, korean = client(store), {"Accept-Language": "fr, ko-KR;q=0.9, en;q=0.8"}
    assert len({message, *words.values()}) == 3
    assert message in pages.get("/").text and words["ko"] in pages.get("/", headers=korean).text
    assert words["es"] in pages.get("/?language=es", headers=korean).text
    assert words["es"] in pages.get("/ships/1/report.html", headers=korean).text
    assert message in pages.get("/ships/1/log.csv").text


def test_a_page_with_no_password_answers_only_as_localhost(fleet):
    hosts = ("localhost:8080", "127.0.0.1", "[::1]:8080", "other.example")
    assert [client(fleet).get("/", headers={"Host": host}).status_code for host in hosts] == [200, 200, 200, 403]


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1"])
def test_any_other_address_needs_a_password(host, tmp_path, monkeypatch):
    monkeypatch.delenv("ROLLWATCH_PAGE_PASSWORD", raising=False)
    # The broker's address is bad too, so that nothing would listen even if the rule were broken.
    assert "needs a password" in refusal("shore", "--broker", "none", "--database", tmp_path / "a", "--host", host)


def form(page, button, **typed):
    """What a browser would send from the form that has this button."""
    (html,) = [each for each in re.findall(r"<form.*?</form>", page, re.DOTALL) if f'value="{button}"' in each]
    fields = {"action": [button]}
    for tag in re.findall(r"<input[^>]*>", html):
        if "checkbox" not in tag or "checked" in tag:
            fields.setdefault(re.search(r' name="(\w+)"', tag)[1], []).extend(re.findall(r'value="([^"]*)"', tag))
    return fields | typed


@pytest.fixture
def manager(fleet):
    pages = client(fleet, MANAGER[1])
    return lambda path, data=None: pages.open(path, method="POST" if data else "GET", data=data, auth=MANAGER).text


def test_an_older_form_saves_only_what_was_changed_on_it(fleet, manager):
    manager("/manage", form(manager("/manage"), "add", login="kim"))
    ticking = form(manager("/ships/1/manage"), "save", owner="kim")
    manager("/ships/1/manage", ticking)
    older = manager("/ships/1/manage")
    assert fleet.ship(1, "kim")
    manager("/ships/1/manage", form(older, "save", owner=[]))
    manager("/ships/1/manage", form(older, "save", name="Star"))
    manager("/ships/1/manage", ticking)
    assert fleet.ship(1).title == "Star" and not fleet.ship(1, "kim")


def test_a_new_password_and_a_removal_ask_first_and_no_form_acts_twice(fleet, manager):
    owners, adding = Owners(fleet.database), form(manager("/manage"), "add", login="kim")
    first = re.search(r"is ([a-z2-9-]{23})", manager("/manage", adding))[1]
    sure = form(manager("/manage", form(manager("/manage"), "password")), "password")
    assert owners.admits("kim", first)
    second = re.search(r"is ([a-z2-9-]{23})", manager("/manage", sure))[1]
    assert "already done" in manager("/manage", sure) and owners.admits("kim", second)
    sure = form(manager("/manage", form(manager("/manage"), "remove")), "remove")
    assert "kim" in owners.fleets()
    manager("/manage", sure)
    manager("/manage", adding)
    assert not owners.fleets()


def test_only_her_card_reloads_and_wrong_dates_are_kept_beside_a_message(fleet):
    page = client(fleet).get("/ships/1?since=2026-03-02&until=2026-03-01").text
    assert "is after the last" in page and 'value="2026-03-02"' in page and "<article" in page
    card = client(fleet).get("/ships/" + re.search(r'<iframe src="(.*?)"', page)[1]).text
    assert "http-equiv" not in page and 'http-equiv="refresh"' in card and "<article" in card


@pytest.mark.parametrize(
    ("name", "typed"), [("Peñón", "penon"), ("Penon", "PEÑÓN"), ("Sjøbris", "sjob"), (KOREAN, "해양")]
)
def test_a_search_heeds_no_accent(store, name, typed):
    Sailing(store, "boat", vessel=name).say()
    assert f"<bdi>{name}</bdi>" in client(store).get("/", query_string={"search": typed}).text


def test_a_browser_is_still_known_after_a_restart(fleet):
    before, after = client(fleet, MANAGER[1]), client(fleet, MANAGER[1])
    before.get("/", auth=MANAGER)
    for guess in range(MOST_GUESSES):
        after.get("/", auth=("a", str(guess)))
    assert after.get("/", auth=MANAGER).status_code == 429
    after.set_cookie("rollwatch-browser", before.get_cookie("rollwatch-browser").value)
    assert after.get("/", auth=MANAGER).status_code == 200
