"""A repeater on loopback, and ways to wait for its page."""

from contextlib import contextmanager
from dataclasses import replace
from urllib.parse import urlsplit

from onboard.repeater.address import WebAddress
from onboard.repeater.server import Repeater
from onboard.station.station import Station
from onboard.watch.assessment import Alarm
from tests.broker import wait_until


@contextmanager
def served(station, port=0):
    station.repeater_url = ""
    with Repeater(station, WebAddress("127.0.0.1", port)):
        yield wait_until(lambda: station.repeater_url)


def port_of(url):
    return urlsplit(url).port


def until(page, holds):
    """The page's clock is run on until then."""
    wait_until(lambda: holds() or page.clock.run_for(500), 30)


def shows(page, word):
    until(page, lambda: page.inner_text("h1") == word)


def sound_alarms(station, *names):
    alarms = tuple(Alarm(name, "danger", name) for name in names)
    station.snapshot = lambda: replace(Station.snapshot(station), alarms=alarms)
