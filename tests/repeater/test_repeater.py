"""The page on a phone, in a real Chromium."""

import re
import socket
import urllib.error
import urllib.request
from contextlib import ExitStack
from dataclasses import replace

import pytest

from onboard.errors import InputError
from onboard.repeater.address import WebAddress
from onboard.repeater.server import Repeater
from onboard.seakeeping.sea import sea_from_waves
from onboard.station.orders.kinds import SetCourse, SetSea
from onboard.station.startup import running
from tests.broker import wait_until
from tests.repeater.phones import port_of, served, shows, sound_alarms, until
from tests.station.parts import plan, real, station_on


def test_it_shows_the_verdict_and_never_an_old_ok(phone):
    with station_on(real()) as (station, source), ExitStack() as link:
        for order in (SetSea(sea_from_waves(1.5, 5, 0)), SetCourse(90)):
            station.order(order)
        url, asked = link.enter_context(served(station)), []
        phone.on("request", lambda request: asked.append(request.url))
        phone.goto(url)
        text, now = phone.inner_text("body"), station.snapshot()
        assert phone.inner_text("h1") == "OK" and f"{now.assessment.gm_m.value:.2f}" in text and "needs 0.45 m" in text
        assert now.advice.advice.reason in text and phone.locator("#trend .line, #advice .star").count() == 2
        assert phone.evaluate("document.documentElement.scrollWidth") == 360

        link.close()
        phone.clock.run_for(15_000)
        assert phone.inner_text("h1") == "NO CONTACT" and "OK" not in phone.inner_text("body")
        link.enter_context(served(station, port_of(url)))
        shows(phone, "OK")

        phone.route("**/now*", lambda route: None)  # the link is dead, and nothing says so
        phone.clock.fast_forward(5_000)  # as a sleep does, with no timer run meanwhile
        assert phone.inner_text("h1") == "NO CONTACT"
        phone.unroute_all()

        phone.click("#sound")
        source.feed(real(list_deg=14, later_s=480)[:400])
        shows(phone, "DANGER")
        assert "within every limit" not in phone.inner_text("body")
        phone.click("#silence")
        assert phone.is_hidden("#silence") and not station.snapshot().alarms[0].acknowledged
        link.close()
        until(phone, lambda: phone.is_visible("#silence"))
        assert "She was in danger" in phone.inner_text("body")
        assert all(each.startswith((url, "blob:")) for each in asked)


def test_a_silenced_alarm_that_clears_and_comes_back_rings_again(phone):
    with running(plan(), None) as station, served(station) as url:
        sound_alarms(station, "list", "gm-low")
        phone.goto(url)
        phone.click("#sound")
        phone.click("#silence")
        sound_alarms(station, "list")
        until(phone, lambda: phone.locator(".alarms span").count() == 1)
        assert phone.is_hidden("#silence")
        sound_alarms(station, "list", "gm-low")
        until(phone, lambda: phone.is_visible("#silence"))


HIDDEN_TAB = """
Object.defineProperty(document, "hidden", {get: () => !!window.away});
window.setInterval = () => 0;  // the page's own timers never run
const gain = AudioContext.prototype.createGain;
AudioContext.prototype.createGain = function () {
  const node = gain.call(this), connect = node.connect;
  window.ear = window.ear || this.createAnalyser();
  node.connect = to => { if (to === this.destination) connect.call(node, ear); return connect.call(node, to); };
  return node;
};
window.loud = () => {
  const heard = new Float32Array(2048);
  ear.getFloatTimeDomainData(heard);
  return Math.max(...heard) > 0.5;
};
"""


def test_a_hidden_tab_sounds_an_alarm_with_no_timer_and_is_quiet_without_one(browser):
    with running(plan(), None) as station, served(station) as url, browser.new_page() as tab:
        tab.add_init_script(HIDDEN_TAB)
        tab.goto(url)
        tab.click("#sound")
        tab.evaluate("window.away = true; document.dispatchEvent(new Event('visibilitychange'))")
        tab.evaluate("const now = Date.now; Date.now = () => now() + 60000")  # a minute with no tick
        with tab.expect_response("**/now*"):
            wait_until(lambda: not tab.evaluate("loud()"))
        assert tab.is_hidden("#silence")
        sound_alarms(station, "list")
        wait_until(lambda: tab.evaluate("loud()"))


def test_after_a_reload_it_asks_to_be_touched_for_sound(phone):
    with running(plan(), None) as station, served(station) as url:
        phone.goto(url)
        assert phone.is_hidden("#resound")
        phone.click("#sound")
        phone.click("text=Español")
        phone.click("#resound")
        until(phone, lambda: phone.is_hidden("#resound") and phone.get_attribute("#sound", "aria-pressed") == "true")


@pytest.mark.parametrize(("width", "height"), [(320, 568), (667, 331)])
def test_the_verdict_its_sentence_and_silence_are_always_in_view(phone, width, height):
    phone.set_viewport_size({"width": width, "height": height})
    with station_on(real(list_deg=14)) as (station, _), served(station) as url:
        station.order(SetSea(sea_from_waves(1.5, 5, 0)))
        phone.goto(url)
        phone.click("#sound")
        for scrolled in (0, 5000):
            phone.evaluate(f"scrollTo(0, {scrolled})")
            for part in ("h1", ".reason", "#silence"):
                box = phone.locator(part).bounding_box()
                assert 0 <= box["y"] <= box["y"] + box["height"] <= height and box["x"] + box["width"] <= width
        assert phone.eval_on_selector(".reason", "each => each.scrollHeight <= each.clientHeight + 1")


def test_another_vessel_on_the_same_port_is_shown_under_its_own_name(phone):
    with running(plan(), None) as station, served(station) as url:
        phone.goto(url)
    with running(plan("fishing-boat"), None) as station, served(station, port_of(url)):
        until(phone, lambda: phone.inner_text("#name") == station.vessel.name)
        assert phone.title().startswith(station.vessel.name)


def test_at_night_it_is_only_red_yet_readable_and_a_name_stays_text(phone):
    name = "<b onclick='x'>한</b> & Co"
    with running(replace(plan(), vessel=plan().vessel.model_copy(update={"name": name})), None) as station:
        with served(station) as url:
            phone.goto(url)
            phone.click("#night")
            phone.reload()
        assert phone.inner_text("header b") == name
        colours = phone.evaluate(
            """[...document.querySelectorAll("html, body *:not(script)")].map(each => getComputedStyle(each))
               .flatMap(style => [style.color, style.backgroundColor])
               .map(each => each.match(/[\\d.]+/g).map(Number))"""
        )
        assert all(max(green, blue) <= 0.2 * red + 2 for red, green, blue, *_ in colours)
        reds = phone.eval_on_selector_all(".reason, footer p, h1", "all => all.map(e => getComputedStyle(e).color)")
        assert all(contrast_on_black(colour) >= 4.5 for colour in reds)


def contrast_on_black(colour):
    """By WCAG 2."""
    red, green, blue = (((int(each) / 255 + 0.055) / 1.055) ** 2.4 for each in re.findall(r"\d+", colour))
    return (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05) / 0.05


def test_a_crowd_costs_the_watch_one_look_a_second(monkeypatch):
    monkeypatch.setattr("onboard.repeater.page.FRESH_S", 600)
    with running(plan(), None) as station, served(station) as url, ExitStack() as idle:
        looks, look = [], station.snapshot
        station.snapshot = lambda: looks.append(1) or look()
        for _ in range(100):
            idle.enter_context(socket.create_connection(("127.0.0.1", port_of(url))))
        assert all(b"UNKNOWN" in urllib.request.urlopen(url, timeout=20).read() for _ in range(20))
        assert len(looks) == 1
        for request in (urllib.request.Request(url, b"acknowledge"), f"{url}../logbook"):
            with pytest.raises(urllib.error.HTTPError):
                urllib.request.urlopen(request, timeout=20)


def test_a_busy_port_is_noted_and_the_watch_goes_on():
    with running(plan(), None) as station, socket.create_server(("127.0.0.1", 0)) as other:
        address = WebAddress(*other.getsockname())
        with Repeater(station, address):
            assert "cannot listen" in wait_until(lambda: station.snapshot().log)[0].text


def test_it_listens_on_loopback_unless_told():
    assert WebAddress.parse("8080") == WebAddress("127.0.0.1", 8080)
    assert WebAddress.parse("[::1]:80").url(80) == "http://[::1]:80/"
    assert "0.0.0.0" not in WebAddress.parse("0.0.0.0:80").url(80)
    for text in ("", "boat", "70000", "http://boat:80"):
        with pytest.raises(InputError, match="HOST"):
            WebAddress.parse(text)
