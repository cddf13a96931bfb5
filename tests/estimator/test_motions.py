import numpy as np

from drivers.reading import Reading
from onboard.watch.sensors.signals import Signals
from tests.rolling import times


def test_heave_comes_from_its_acceleration_without_lag_or_drift():
    time_s, signals = times(600), Signals()
    waves = ((0.5, 0.5), (0.3, 0.9), (0.1, 1.6))
    lift = sum(-size * rate**2 * np.sin(rate * time_s) for size, rate in waves)
    lift += 0.2 + np.random.default_rng(0).normal(0, 0.03, len(time_s))
    for at_s, value in zip(time_s.tolist(), lift.tolist(), strict=True):
        signals.add(at_s, Reading(at_s, heave_accel_m_s2=value))
    heave_m = sum(size * np.sin(rate * times(590, 4)) for size, rate in waves)
    assert np.std((signals.heave.preview(0, 590) - heave_m)[120:-120]) < 0.1 * heave_m.std()
