import numpy as np
import pytest

from onboard.estimator.gridded_signal import GRID_HZ, GriddedSignal
from onboard.estimator.resonance.spectra import spectra
from tests.rolling import times


def tracked(time_s, values, settle_every=37):
    track = GriddedSignal(200)
    for index, pair in enumerate(zip(time_s.tolist(), values.tolist(), strict=True)):
        track.add(*pair)
        if index % settle_every == 0:
            track.settle()
    track.settle()
    return track


@pytest.mark.parametrize(("rate_hz", "error"), [(1, 0.06), (2, 0.02), (5, 0.01), (10, 0.01), (100, 0.01)])
def test_a_sine_sampled_unevenly_lands_on_the_grid(rate_hz, error):
    time_s = times(100, rate_hz) + np.random.default_rng(0).uniform(0, 0.3 / rate_hz, 100 * rate_hz)
    track = tracked(time_s, np.sin(time_s * 0.8))
    assert track.rate_hz == pytest.approx(rate_hz, rel=0.05)
    assert track.between(5, 95) == pytest.approx(np.sin(np.arange(5, 95, 1 / GRID_HZ) * 0.8), abs=error)


def test_nothing_is_made_up_across_a_gap():
    time_s = np.concatenate([times(40), 60 + times(40)])
    track = tracked(time_s, np.sin(time_s))
    assert np.isnan(track.between(40.5, 59.5)).all()
    assert np.isfinite(track.between(61, 95)).all()


def test_engine_vibration_does_not_fold_into_the_roll():
    time_s = times(100, 100)
    assert np.abs(tracked(time_s, np.sin(2 * np.pi * 12.15 * time_s)).between(5, 95)).max() < 0.03


def test_a_lone_wild_value_is_dropped():
    values = np.sin(times(100))
    values[250] = 80
    assert tracked(times(100), values).between(5, 95).max() < 1.01


def test_a_spectrum_holds_the_variance_even_with_gaps():
    roll = np.random.default_rng(0).normal(0, 2, 9600)
    roll[1000:1500] = roll[4000:4010] = np.nan
    assert spectra({"roll": roll}, 0.01, 2.0).roll_rms_deg == pytest.approx(2, rel=0.04)
