"""Orders from a phone: in a real Chromium, and as bare requests."""

import json
import threading
import urllib.error
import urllib.request
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from onboard.logbook.book import opened
from onboard.repeater.orders import TICKET_LIFE_S, PhoneOrders, PhoneRequest
from onboard.station.orders.kinds import UnpairPhones
from onboard.station.startup import running
from tests.repeater.phones import served, until
from tests.station.parts import box_boat, own_boat, plan, real, station_on

GEAR_OUT = {"id": "1", "kind": "SetGear", "fields": {"out": True}}


def pair(phone, station):
    phone.goto(f"{station.repeater_url}#p={station.pairing.secret}")
    until(phone, lambda: phone.is_visible("#orders"))


def give(phone, *buttons, answer):
    assert len(buttons) <= 3
    for words in buttons:
        button = phone.locator("button:visible", has_text=words).first
        until(phone, lambda button=button: button.count())
        assert min(button.bounding_box()[side] for side in ("width", "height")) >= 48
        button.click()
    until(phone, lambda: answer in phone.inner_text("#answer"))


def post(url, order, **headers):
    request = urllib.request.Request(f"{url}order", json.dumps(order).encode(), headers)
    try:
        return urllib.request.urlopen(request, timeout=20).status
    except urllib.error.HTTPError as error:
        return error.code


def logged(station, words):
    return [entry for entry in station.snapshot().log if words in entry.text]


def test_a_paired_phone_gives_each_order_in_three_taps_and_the_log_says_so(phone, tmp_path):
    with station_on(real(list_deg=14), logbook=tmp_path / "log") as (station, _), served(station) as url:
        phone.goto(url)
        assert (
            phone.is_hidden("#orders") and phone.is_hidden("#acknowledge") and "only look" in phone.inner_text("body")
        )
        pair(phone, station)
        assert "#" not in phone.url and station.pairing.secret not in phone.content()
        give(phone, "Acknowledge", answer="Acknowledged: list")
        give(phone, "Enter the sea", "3.9 m", "225°", answer="Force 6")
        give(phone, "Mark gear out", answer="Gear out")
        now = station.snapshot()
        assert "list" in [each.name for each in now.alarms if each.acknowledged]
        assert now.settings.gear_out and now.passage.sea.waves.from_deg == 225
        assert len(logged(station, "From the phone at 127.0.0.1")) == 3 and not logged(station, now.pairing_secret)
    with opened(tmp_path / "log") as book:
        assert [each.body["origin"] for each in book.latest("acknowledge", 5)] == ["phone 127.0.0.1"]


def test_catch_is_added_and_a_departure_logged_in_three_taps(phone, tmp_path):
    with running(plan(box_boat(tmp_path), condition="Out"), None) as station, served(station):
        pair(phone, station)
        phone.route("**/order*", lambda route: route.fetch() and route.abort(), times=1)
        give(phone, "Add catch", "Hold", "+6 t", answer="now 8.0 t")
        phone.click("text=Add catch")
        phone.click("button:visible:has-text('Hold')")
        phone.fill("input:visible", "0,5")
        give(phone, "Take off", answer="now 7.5 t")
        give(phone, "Departure", "Log the departure", answer="checked by Master")
        assert station.snapshot().settings.contents.amounts == {"Hold": "7.5 t"}


def test_a_boat_whose_file_names_no_spaces_still_takes_passengers(phone, tmp_path):
    with running(plan(own_boat(tmp_path)), None) as station, served(station):
        pair(phone, station)
        give(phone, "Add passengers", "Passengers", "+20", answer="+1.5 t at 3.9 m")


def test_an_order_whose_answer_is_lost_is_sent_again_and_counts_once(phone):
    with running(plan(), None) as station, served(station):
        pair(phone, station)
        phone.route("**/order*", lambda route: route.fetch() and route.abort(), times=2)
        give(phone, "Mark gear out", answer="Gear out")
        assert len(logged(station, "Gear out")) == 1


def test_pairing_outlives_a_restart_and_a_wrong_link_but_not_its_revocation(phone):
    with running(plan(), None) as station, served(station):
        secret = station.pairing.secret
    with running(plan(), None) as station, served(station) as url:
        assert station.pairing.secret == secret
        pair(phone, station)
        phone.goto(f"{url}?lang=en#p=wrong")
        until(phone, lambda: phone.is_visible("#orders"))
        station.order(UnpairPhones())
        until(phone, lambda: phone.is_hidden("#orders"))
    with running(plan(), None) as station, served(station) as url:
        assert post(url, GEAR_OUT | {"ticket": ""}, **{"X-Pairing": secret}) == 403


def test_another_site_in_the_same_browser_gives_no_order(phone):
    class OtherSite(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(f"<!doctype html><iframe src='{url}' height=700></iframe>".encode())

    with running(plan(), None) as station, served(station) as url, HTTPServer(("127.0.0.1", 0), OtherSite) as other:
        threading.Thread(target=other.serve_forever, args=(0.05,), daemon=True).start()
        pair(phone, station)
        headers = {"X-Pairing": station.pairing.secret}
        ticket = urllib.request.urlopen(urllib.request.Request(f"{url}now", headers=headers)).headers["X-Ticket"]
        order = GEAR_OUT | {"ticket": ticket}
        with phone.expect_response("**/now*") as framed:
            phone.goto(f"http://127.0.0.1:{other.server_port}/")
        assert "x-ticket" not in framed.value.headers
        for mode in ("cors", "no-cors"):
            options = {"method": "POST", "mode": mode, "headers": headers, "body": json.dumps(order)}
            phone.evaluate("([url, options]) => fetch(url, options).then(() => 0, () => 0)", [f"{url}order", options])
        phone.goto("about:blank")
        other.shutdown()
        assert post(url, order) == post(url, order, Origin="http://127.0.0.1:1", **headers) == 403
        assert post(url, [1], **headers) == post(url, order | {"id": "x" * 5000}, **headers) == 400
        assert not station.snapshot().settings.gear_out
        assert post(url, order, **headers) == 200


@pytest.mark.parametrize("kind", ["Declare", "ZeroList", "Nonsense"])
def test_only_the_bridge_declares_her_put_right(kind):
    with station_on(real(list_deg=14)) as (station, _):
        orders, before = PhoneOrders(station), station.snapshot().log
        request = PhoneRequest(id="1", ticket=orders.ticket(), kind=kind, fields={"what": "All is well."})
        assert not orders.take(request, "phone").done and station.snapshot().log == before


def test_a_late_order_does_not_count_nor_one_meant_for_an_earlier_watch():
    with running(plan(), None) as station:
        now_s = [0.0]
        orders = PhoneOrders(station, lambda: now_s[0])
        request = PhoneRequest(ticket=orders.ticket(), **GEAR_OUT)
        assert not PhoneOrders(station, lambda: now_s[0]).take(request, "phone").done
        assert orders.take(request, "phone").done
        now_s[0] += TICKET_LIFE_S + 1
        assert orders.take(request, "phone").done
        assert not orders.take(request.model_copy(update={"id": "2"}), "phone").done
        now_s[0] += 3600
        assert not orders.take(request, "phone").done and len(logged(station, "Gear out")) == 1


def test_a_phone_acknowledges_only_what_it_was_showing():
    with station_on(real(list_deg=14)) as (station, _):
        orders = PhoneOrders(station)
        orders.take(
            PhoneRequest(id="1", ticket=orders.ticket(), kind="Acknowledge", fields={"seen": ["list:caution"]}), ""
        )
        listing = station.snapshot().alarms[0]
        assert (listing.name, listing.severity, listing.acknowledged) == ("list", "danger", False)
