"""A sea that may capsize the vessel is an alarm. A lesser hazard is not."""

import pytest

from benchmarks.trials.population import Sensor, Trial
from benchmarks.trials.scoring import watched
from benchmarks.trials.sensing import MOTION_UNIT, sailed
from drivers.reading import Reading
from onboard.advisor.heavy_seas import highest_sea_m
from onboard.estimator.gm import period_from_gm
from onboard.files.vessel_file import load_vessel
from onboard.seakeeping.sea import sea_from_waves
from onboard.simulator.ship import Leg, Ship
from onboard.simulator.waves import WaveTrain
from onboard.watch.watch import Watch
from tests.rolling import FERRY, resonance, times

TRAWLER = load_vessel("trawler")


def steam(watch, start_s=0, duration_s=300, **signals):
    roll_deg = resonance(period_from_gm(watch.vessel, 1.1), duration_s, rate_hz=2)
    for time_s, roll in zip(start_s + times(duration_s, 2), roll_deg, strict=True):
        watch.feed(Reading(float(time_s), roll_deg=float(roll), **signals))
    return watch.assessment


@pytest.mark.parametrize(("height_m", "period_s", "rings"), [(2.5, 6.5, False), (7.0, 10.0, True)])
def test_it_comes_from_the_motions_alone(height_m, period_s, rings):
    leg = Leg(900, 1.1, (WaveTrain(height_m, period_s, from_deg=60),), speed_kn=7)
    trial = Trial(Ship(TRAWLER, damping=0.1), (leg,), Sensor(rate_hz=2), seed=1)
    last = watched(trial, sailed(trial), MOTION_UNIT)[-1]
    assert ("sea" in last.alarms, "Risk of capsize" in last.reason, last.status == "danger") == (rings,) * 3


@pytest.mark.parametrize("vessel", [TRAWLER, FERRY], ids=["with an engine", "with none given"])
def test_it_depends_on_the_course_and_clears_when_the_vessel_is_head_to_sea(vessel):
    watch = Watch(vessel)
    watch.set_sea(sea_from_waves(0.8 * highest_sea_m(vessel.hull), 9.5, 0))
    assert "sea" in steam(watch, heading_deg=90, speed_kn=9).alarms
    assert "sea" in steam(watch, 300, heading_deg=90, speed_kn=9).alarms
    assert "sea" in steam(watch, 600).alarms  # the compass has died
    assert "sea" not in steam(watch, 900, 600, heading_deg=0, speed_kn=2).alarms


def test_synchronous_rolling_in_a_two_metre_sea_is_no_risk_of_capsize():
    watch = Watch(TRAWLER)
    watch.set_sea(sea_from_waves(2.0, period_from_gm(TRAWLER, 1.1), 0))
    assert steam(watch, heading_deg=90, speed_kn=9).alarms == ()


def test_a_sea_too_high_on_any_course_needs_no_compass_and_goes_when_the_master_withdraws_it():
    watch = Watch(TRAWLER)
    watch.set_sea(sea_from_waves(9, 11, 0))
    assert "too high for her" in steam(watch).reason
    watch.set_sea(None)
    assert watch.assessment.alarms == ()


def test_the_wind_alone_is_no_firm_knowledge_of_the_sea():
    assert "sea" not in steam(Watch(TRAWLER), heading_deg=90, speed_kn=9, wind_kn=50, wind_from_deg=0).alarms
