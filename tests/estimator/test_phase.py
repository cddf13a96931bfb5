"""The phase of roll against a wave gauge, on a linear ship whose every response is known."""

import math

import numpy as np
import pytest
from scipy.special import digamma, polygamma

from onboard.estimator.resonance.phase import heave_frequency_hz, phase_scores
from onboard.estimator.resonance.spectra import Spectra, spectra
from onboard.files.vessel_file import load_vessel

PERIODS_S = np.geomspace(3, 12, 141)


def stiffness(frequency_hz, period_s, damping):
    ratio = frequency_hz * period_s
    return 1 - ratio**2 + 2j * damping * ratio


def in_waves(gauge, response, period_s=5.0, damping=0.15):
    """Twenty minutes in waves of 6 to 12 s, which never reach her resonance. `response` is the gauge's to the slope."""
    random, frequency_hz = np.random.default_rng(0), np.fft.rfftfreq(4800, 0.25)
    slope = np.fft.rfft(random.normal(0, 10, 4800)) * np.exp(-(((frequency_hz - 0.125) / 0.045) ** 4))
    transforms = {"roll": slope / stiffness(frequency_hz, period_s, damping), gauge: slope * response}
    return spectra(
        {name: np.fft.irfft(each) + random.normal(0, 0.05, 4800) for name, each in transforms.items()}, 0.02, 1.5
    )


def scores(found, damping=0.15, heave_hz=1.0):
    lag = np.exp(1j * np.angle(stiffness(found.bins.frequency_hz, PERIODS_S[:, None], damping)))
    rolling = found.level[0] > 2 * found.noise[0]
    return phase_scores(found, 1, lag.astype(np.complex64), rolling, heave_hz, np.zeros(1))[0]


def shortfall(by_period, period_s):
    return by_period.max() - np.interp(period_s, PERIODS_S, by_period)


@pytest.mark.parametrize(
    ("gauge", "response"), [("pitch", 0.5), ("pitch", -0.5), ("heave", 0.2j), ("heave_accel", -0.2j)]
)
def test_phase_alone_finds_a_period_that_the_waves_never_reach(gauge, response):
    by_period = scores(in_waves(gauge, response))
    assert PERIODS_S[by_period.argmax()] == pytest.approx(5.0, rel=0.03)
    assert shortfall(by_period, 4.0) > 3
    assert shortfall(by_period, 6.0) > 10


@pytest.mark.parametrize("turn_deg", [30, 90, -45])
def test_a_gauge_that_is_out_of_step_says_less_but_still_holds_the_truth(turn_deg):
    by_period = scores(in_waves("pitch", 0.5 * np.exp(1j * math.radians(turn_deg))))
    assert shortfall(by_period, 5.0) < 1
    assert shortfall(by_period, 4.0) < shortfall(scores(in_waves("pitch", 0.5)), 4.0)


@pytest.mark.parametrize("start_s", [20, 1200, 2150])
def test_the_phase_of_a_real_ships_roll_against_her_heave_gives_her_ring_down_period(real_records, start_s):
    table = np.genfromtxt(real_records / "gunnerus-open.csv", delimiter=",", names=True)
    time_s = start_s + np.arange(4800) / 4
    roll_deg, heave_m = (np.interp(time_s, table["time_s"], table[name]) for name in ("roll_deg", "heave_m"))
    heave_hz = heave_frequency_hz(load_vessel(str(real_records / "gunnerus.toml")).hull)
    by_period = scores(spectra({"roll": roll_deg, "heave": heave_m}, 0.02, 0.42), 0.055, heave_hz)
    assert PERIODS_S[by_period.argmax()] == pytest.approx(6.0, abs=0.2)


def test_the_bias_and_variance_of_a_log_periodogram_are_the_polygamma_functions():
    count = np.array([1, 1.5, 4, 60.0])
    found = Spectra(None, ("roll",), count, np.ones((1, 4)), None)
    assert found.log_power[0] == pytest.approx(np.log(count) - digamma(count), abs=1e-3)
    assert found.log_variance == pytest.approx(polygamma(1, count), abs=1e-3)
