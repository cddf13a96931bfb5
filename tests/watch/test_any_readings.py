"""Nothing stops the watch, and whatever it is fed, it keeps its own rules."""

import json

import numpy as np
import pytest

from drivers.reading import Reading
from onboard.watch.watch import Watch
from tests.rolling import FERRY_HULL, resonance
from tests.ships import ship, sized

HULLS = (FERRY_HULL, sized(4.7, 0.85, 0.45, 0.3, block_coefficient=0.8), sized(390, 60, 30, 16, block_coefficient=0.7))


def odd_signal(random, count):
    size, steps = 10 ** random.uniform(-3, 2), np.arange(count)
    shapes = (
        np.zeros(count),
        random.normal(size=count),
        np.sin(steps * 10 ** random.uniform(-3, 0.4)),
        np.sign(np.sin(steps * 10 ** random.uniform(-3, 0))),
        np.cumsum(random.normal(size=count)) / 20,
        steps / count,
        resonance(random.uniform(2, 40), count / 5) / 3,
    )
    signal = size * shapes[random.integers(len(shapes))]
    return signal.round(random.integers(4))


def odd_readings(random):
    time_s = 0.0
    for _ in range(3):
        count = int(random.integers(5, 1500))
        steps_s = 10 ** random.uniform(-1.5, 0.8) * random.choice([np.ones(count), random.exponential(size=count)])
        times_s = time_s + np.cumsum(steps_s.round(random.integers(1, 4)))
        signals = [odd_signal(random, count).tolist() for _ in range(random.integers(1, 4))]
        yield from (Reading(at_s, None, *values) for at_s, *values in zip(times_s.tolist(), *signals, strict=True))
        time_s = times_s[-1] + random.choice([0, 3, 60, 1e6])


@pytest.mark.filterwarnings("error", "ignore::ResourceWarning")  # another test's horn may still be running
@pytest.mark.parametrize("seed", range(30))
def test_odd_readings_never_break_the_watch_or_its_rules(seed):
    random = np.random.default_rng(seed)
    watch = Watch(ship(HULLS[seed % 3], rules={"minimum_gm_m": random.choice([0, 0.15, 5])}))
    for each in (*filter(None, map(watch.feed, odd_readings(random))), watch.finish()):
        json.dumps(each.to_json(), allow_nan=False)
        assert each.gm_m is None or each.gm_m.low <= each.gm_m.value <= each.gm_m.high
        assert each.status != "ok" or (each.gm_m.low >= each.required_gm_m and not each.alarms and not each.gm_age_s)
    watch.instruments(), watch.evidence(), watch.roll_test()
