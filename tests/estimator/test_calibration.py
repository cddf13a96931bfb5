import math
import subprocess
import sys
import tomllib

import numpy as np
import pytest

from benchmarks.trials.population import ordinary
from onboard.estimator.roll_test import roll_test
from onboard.simulator.ship import record
from tests.commands import json_lines, refusal
from tests.rolling import free_decay, resonance, times, write_record

VESSEL = """# Surveyed in March
name = "Ferry"
kind = "passenger"

[hull]
length_m = 38.0
beam_m = 6,3   # moulded
depth_m = 2.9
draught_m = 1.71
displacement_t = 215.6
"""


@pytest.fixture
def vessel(tmp_path):
    path = tmp_path / "ferry.toml"
    path.write_text(VESSEL)
    return path


def harbour(period_s=5.7, damping=0.04, rate_hz=10, noise_deg=0.03):
    """Three rolls with a list of 1°, each pushed up at a pace that is not hers and then let go."""
    push = np.linspace(0, 1, 18 * rate_hz) * np.sin(2 * np.pi * (times(18, rate_hz) - 18) / (0.88 * period_s))
    rolls = [
        (np.zeros(20 * rate_hz), size * push, free_decay(period_s, damping, size, 110, rate_hz)) for size in (4, 3, 5)
    ]
    roll_deg = np.concatenate([part for roll in rolls for part in roll])
    return 1 + roll_deg + np.random.default_rng(0).normal(0, noise_deg, len(roll_deg))


@pytest.mark.parametrize(
    ("period_s", "damping", "rate_hz", "noise_deg"),
    [(5.7, 0.04, 10, 0.03), (3.1, 0.02, 100, 0.1), (8, 0.1, 5, 0.02), (7.3, 0.03, 1, 0.03), (14, 0.05, 2, 0.05)],
)
def test_free_decays_give_the_natural_period_and_damping(period_s, damping, rate_hz, noise_deg):
    roll_deg = harbour(period_s, damping, rate_hz, noise_deg)
    test = roll_test(np.arange(len(roll_deg)) / rate_hz, roll_deg)
    assert test.decays == 3
    assert test.period_s.low < period_s < test.period_s.high
    assert test.period_s.value == pytest.approx(period_s, rel=0.005)
    assert test.damping_ratio == pytest.approx(damping, rel=0.15)


def test_a_free_roll_is_fitted_without_scipy():
    """A wake brings the live watch to this fit, and scipy would stay in its memory."""
    code = (
        "import sys, numpy as np; from onboard.estimator.roll_test import roll_test; t = np.arange(600) / 10;"
        "sys.exit(not roll_test(t, 5 * np.exp(-t / 20) * np.sin(t)) or 'scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_rolling_at_sea_is_not_a_roll_test():
    for number in range(20):
        trial = ordinary(np.random.default_rng([3, number]))
        motion = record(trial.ship, trial.with_legs(duration_s=600).legs, trial.seed)
        assert roll_test(motion.time_s[::4], motion.roll_deg[::4]) is None


def test_the_tanker_model_in_its_basin(real_records):
    (test,) = json_lines("roll-test", real_records / "kvlcc2-roll-decay.csv")
    assert test["period_s"]["value"] == pytest.approx(2.545, rel=0.005)


@pytest.mark.parametrize("roll_deg", [np.zeros(600), 3 * np.sin(times(120)), np.ones(3)])
def test_a_record_with_no_decay_is_refused(tmp_path, roll_deg):
    assert "no free roll" in refusal("roll-test", write_record(tmp_path / "still.csv", roll_deg))


def test_calibrating_keeps_the_file_and_gives_back_the_known_gm(vessel):
    (written,) = json_lines("calibrate", vessel, "--gm", 0.765, "--period", 5.7)
    assert written["coefficient"] == pytest.approx(0.791, abs=0.001)
    assert vessel.read_text().startswith(VESSEL.replace("6,3", "6.3"))
    assert tomllib.loads(vessel.read_text())["roll"]["coefficient_error"] == written["coefficient_error"]
    (timed,) = json_lines("gm", vessel, "--period", 5.7)
    assert timed["calibrated"]
    assert timed["gm_m"]["value"] == pytest.approx(0.765, abs=0.001)
    assert list(vessel.parent.iterdir()) == [vessel]


def test_calibrating_from_an_inclining_and_a_harbour_record(vessel, tmp_path):
    heel_deg = math.degrees(math.atan(2 * 4 / (215.6 * 0.765)))
    test = write_record(tmp_path / "harbour.csv", harbour(), rate_hz=10)
    (written,) = json_lines("calibrate", vessel, test, "--weight", 2, "--distance", 4, "--heel", heel_deg)
    assert (written["gm_m"], written["coefficient"]) == pytest.approx((0.765, 0.791), abs=0.003)


def test_calibrating_from_a_record_at_sea(vessel, tmp_path):
    (written,) = json_lines(
        "calibrate", vessel, write_record(tmp_path / "sea.csv", resonance(5.7, 1200)), "--gm", 0.765
    )
    assert abs(written["coefficient"] - 0.791) < written["coefficient_error"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--gm", 0.765, "--period", 2.85), "one full roll"),
        (("--gm", 0.765), "--period"),
        (("--period", 5.7, "--weight", 2), "--heel"),
    ],
)
def test_a_bad_calibration_is_refused_and_changes_nothing(vessel, words, cause):
    assert cause in refusal("calibrate", vessel, *words)
    assert vessel.read_text() == VESSEL


def test_a_shipped_example_is_never_rewritten():
    assert "shipped example" in refusal("calibrate", "coastal-ferry", "--gm", 0.765, "--period", 5.7)
