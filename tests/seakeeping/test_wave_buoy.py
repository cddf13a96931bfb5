"""The sea from her motions. The records come from the simulator, whose responses are not the estimator's."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks import sea_state
from onboard.estimator.gm import period_from_gm
from onboard.seakeeping.wave_buoy.prior import Wind
from onboard.seakeeping.wave_buoy.record import Record, fit_sea
from onboard.seakeeping.wave_buoy.sampling import Sampler, flattened
from onboard.simulator.ship import Leg, Ship, record
from onboard.simulator.waves import WaveTrain
from onboard.units import shortest_turn_deg
from tests.advisor.ships import BOAT, CONTAINER, ferry

SHIPS = {"boat": (BOAT, 0.6), "ferry": (ferry(), 0.76), "container": (CONTAINER, 1.5)}
WIND_SEA = WaveTrain(1.5, 6.5, 200)


@cache
def recorded(name, trains=(WIND_SEA,), headings_deg=(150,), speed_kn=0.0):
    vessel, gm_m = SHIPS[name]
    legs = [Leg(1200 / len(headings_deg), gm_m, trains, heading_deg, speed_kn) for heading_deg in headings_deg]
    motion, random = record(Ship(vessel), legs, seed=3), np.random.default_rng(3)
    noisy = (each[::5] + random.normal(0, 0.02, 4800) for each in (motion.heave_m, motion.pitch_deg, motion.roll_deg))
    return Record(0, *noisy, 4, motion.time_s[::160], motion.heading_deg[::160], motion.speed_kn[::160])


def estimated(name, motions, wind=None):
    vessel, gm_m = SHIPS[name]
    fit = fit_sea(vessel, motions, period_from_gm(vessel, gm_m), wind)
    return fit and fit.sea


def without(motions, *names):
    return replace(motions, **{name: np.nan * getattr(motions, name) for name in names})


def agrees(sea, train=WIND_SEA):
    return (
        sea.height_m.low <= train.height_m <= sea.height_m.high < 2.5 * sea.height_m.low
        and sea.period_s.value == pytest.approx(train.period_s, rel=0.12)
        and abs(shortest_turn_deg(sea.from_deg - train.from_deg)) <= 25
    )


@pytest.mark.parametrize("speed_kn", [0, 10])
@pytest.mark.parametrize("heading_deg", [200, 150, 70, 20, 330, 260])
def test_every_quadrant_at_rest_and_under_way(heading_deg, speed_kn):
    sea = estimated("ferry", recorded("ferry", headings_deg=(heading_deg,), speed_kn=speed_kn))
    assert agrees(sea) and (sea.source, len(sea.trains)) == ("motions", 1)


def test_through_changes_of_course():
    assert agrees(estimated("ferry", recorded("ferry", headings_deg=(160, 70, 300), speed_kn=9)))


def test_a_wind_sea_and_a_swell():
    trains = WaveTrain(1.2, 5.5, 40), WaveTrain(1.5, 13, 290, peakedness=6, spread_deg=12)
    sea = estimated("boat", recorded("boat", trains))
    for found, train in zip(sea.trains, trains, strict=True):
        assert (found.height_m, found.period_s) == pytest.approx((train.height_m, train.period_s), rel=0.25)
        assert abs(shortest_turn_deg(found.from_deg - train.from_deg)) <= 25
    assert sea.height_m.low < np.hypot(1.2, 1.5) < sea.height_m.high and sea.period_s.value > 11
    assert sea.to_json().keys() >= {"wind_sea", "swell"}


@pytest.mark.parametrize("heave", [np.nan, 0.0])
def test_with_no_heave_the_wind_tells_ahead_from_astern(heave):
    motions = replace(recorded("ferry"), heave_m=np.full(4800, heave))
    alone = estimated("ferry", motions)
    assert alone.height_m.low < 1.5 < alone.height_m.high and alone.from_deg is None and "direction" in alone.unknown
    assert abs(shortest_turn_deg(estimated("ferry", motions, Wind(18, 215)).from_deg - 200)) <= 30


def test_heave_that_is_upside_down_does_not_put_a_wind_sea_confidently_against_the_wind():
    steep = WaveTrain(1.5, 5.5, 200)
    motions = recorded("ferry", (steep,))
    sea = estimated("ferry", replace(motions, heave_m=-motions.heave_m), Wind(20, 200))
    assert sea.from_deg is None or abs(shortest_turn_deg(sea.from_deg - 200)) <= 30


def test_with_no_compass_the_direction_is_only_from_the_bow():
    sea = estimated("ferry", without(recorded("ferry"), "heading_deg"))
    assert sea.from_deg is None and "heading" in sea.unknown and sea.off_bow_deg == pytest.approx(50, abs=25)


def test_with_no_log_it_says_so():
    sea = estimated("ferry", without(recorded("ferry", speed_kn=10), "speed_kn"))
    assert "speed" in sea.unknown and sea.height_m.low < 1.5 < sea.height_m.high


def test_short_waves_that_a_large_ship_cannot_feel_are_named_and_taken_from_the_wind():
    trains = WaveTrain(1.3, 4.5, 150), WaveTrain(0.5, 13, 60, peakedness=6, spread_deg=12)
    motions = recorded("container", trains)
    alone, helped = estimated("container", motions), estimated("container", motions, Wind(17, 150))
    assert "short-waves" in alone.unknown and alone.height_m.value < 1 < alone.height_m.high
    assert helped.height_m.value > alone.height_m.value and helped.height_m.low < 1.4 < helped.height_m.high


def test_there_is_no_answer_from_roll_alone_from_noise_from_a_short_record_or_while_she_circles():
    motions, noise = recorded("ferry"), np.random.default_rng(0).normal(0, 0.05, (3, 4800))
    for useless in (
        without(motions, "heave_m", "pitch_deg"),
        replace(motions, heave_m=noise[0], pitch_deg=noise[1], roll_deg=noise[2]),
        replace(
            motions,
            **{
                name: np.where(np.arange(4800) > 4000, getattr(motions, name), np.nan)
                for name in ("heave_m", "pitch_deg", "roll_deg")
            },
        ),
        replace(motions, heading_deg=motions.logged_s % 360),
    ):
        assert estimated("ferry", useless) is None


@pytest.mark.parametrize("seed", range(12))
def test_any_signals_give_no_answer_or_a_well_formed_one(seed):
    random = np.random.default_rng(seed)

    def odd(size, scale):
        signal = [np.cumsum(random.normal(size=size)), np.sin(np.arange(size) * random.uniform(0, 2)), np.ones(size)]
        values = signal[random.integers(3)] * scale * 10 ** random.uniform(-6, 0)
        return np.where(random.random(size) < random.choice([0, 0.03, 1], p=[0.6, 0.3, 0.1]), np.nan, values)

    motions = Record(0, *(odd(4800, 90) for _ in range(3)), 1, np.arange(0.0, 1200, 8), odd(150, 360), odd(150, 40))
    sea = estimated(random.choice(list(SHIPS)), motions, Wind(random.uniform(0, 120), 10))
    json.dumps(sea and sea.to_json(), allow_nan=False)
    assert sea is None or 0 <= sea.height_m.low <= sea.height_m.value <= sea.height_m.high


def test_the_sampler_finds_a_known_posterior():
    priors, random = [np.ones(30), np.array([0.9, 0.1])], np.random.default_rng(0)
    sampler = Sampler(priors, 2000, random)
    for _ in range(4):
        picks, unfavoured = sampler.draw()
        weight = flattened(-0.5 * (picks[0] - 20) ** 2 + np.log(9) * picks[1] + unfavoured.sum(axis=0), 30)
        sampler.learn(picks, np.array([weight, weight]))
    assert picks @ weight == pytest.approx([20, 0.5], abs=0.05)
    assert (picks[0] - 20) ** 2 @ weight == pytest.approx(1, abs=0.1)


def test_gunnerus_in_open_water(real_records):
    score = sea_state.scored(sea_state.gunnerus(real_records, heave=True))
    assert score.answered > 0.8 and score.held > 0.8
    assert score.height < 0.2 and score.period < 0.1 and score.direction_deg < 25
