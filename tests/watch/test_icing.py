import math
import re

import pytest

from onboard.api import Reading, Watch, load_vessel
from onboard.watch.settings import Settings

GALE = {"wind_kn": 35, "air_temperature_c": -7, "sea_temperature_c": 3, "speed_kn": 8}


def sail(watch, seconds, roll_deg=4.0, **weather):
    start_s = round(watch.elapsed_s) + 1
    for time_s in range(start_s, start_s + seconds):
        watch.feed(Reading(time_s, roll_deg=roll_deg * math.sin(time_s) * math.cos(time_s / 9), **weather))
    return next((alarm for alarm in watch.alarms if alarm.name == "icing"), None)


@pytest.fixture
def watch():
    return Watch(load_vessel("trawler"), Settings(condition="On the grounds"))


def test_icing_rings_with_the_hours_and_is_cleared_only_by_evidence(watch):
    alarm = sail(watch, 30, **GALE)
    assert "moderate icing, about 1.7 cm an hour" in alarm.text and "coarse" in alarm.text
    assert 1 <= int(re.search(r"about (\d+) h", alarm.text)[1]) <= 24
    assert sail(watch, 60, **GALE | {"wind_kn": None})
    assert sail(watch, 600, **GALE | {"air_temperature_c": 2}) is None


def test_heavy_icing_is_a_danger_and_an_unknown_sea_is_freezing(watch):
    alarm = sail(watch, 30, **GALE | {"sea_temperature_c": None})
    assert alarm.severity == "danger" and "worst is assumed" in alarm.text


@pytest.mark.parametrize("change", [{"air_temperature_c": -1}, {"wind_kn": 2}, {"air_temperature_c": None}])
def test_no_alarm_without_frost_and_wind(watch, change):
    assert sail(watch, 30, **GALE | change) is None
