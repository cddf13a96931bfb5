"""Running the watch over a trial, and summing up how its answers compare with the truth."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.signal import welch

from benchmarks.trials.population import Trial
from benchmarks.trials.sensing import Sensed
from onboard.estimator.belief import SHARP_RATIO
from onboard.estimator.gm import period_from_gm
from onboard.watch.assessment import Assessment
from onboard.watch.watch import Watch

UNSAFE_ERROR = 0.2


@dataclass(frozen=True)
class Answer:
    error: float  # in GM, as a share of the truth; NaN for no answer
    sharp: bool = True
    holds_truth: bool | None = None  # None for no interval


def watched(trial: Trial, sensed: Sensed, signals: tuple[str, ...]) -> list[Assessment]:
    watch = Watch(trial.ship.vessel)
    assessments = [assessment for reading in sensed.readings(signals) if (assessment := watch.feed(reading))]
    return [*assessments, watch.finish()]


def final_assessment(trial: Trial, sensed: Sensed, signals: tuple[str, ...]) -> Assessment:
    """The watch's verdict on the whole record, at a tenth of the cost of one every 8 s."""
    watch = Watch(trial.ship.vessel)
    watch.gives_series = False
    for reading in sensed.readings(signals):
        watch.feed(reading)
        watch._due_s = math.inf
    return watch.finish()


def answer(assessment: Assessment, true_gm_m: float) -> Answer:
    gm_m, period_s = assessment.gm_m, assessment.period_s
    if gm_m is None or period_s is None:
        return Answer(math.nan, sharp=False)
    sharp = period_s.high / period_s.low <= SHARP_RATIO
    return Answer(gm_m.value / true_gm_m - 1, sharp, gm_m.low <= true_gm_m <= gm_m.high)


def stopwatch(trial: Trial, sensed: Sensed) -> Answer:
    """The mean time between upward crossings, ignoring the sensor's chatter as an eye would."""
    roll_deg = sensed.signals["roll_deg"] - sensed.signals["roll_deg"].mean()
    sides = np.sign(roll_deg[np.abs(roll_deg) > max(2.5 * trial.sensor.noise_deg, 0.2 * roll_deg.std())])
    crossings = max(int(np.count_nonzero(np.diff(sides) > 0)), 1)
    return _from_period(trial, len(roll_deg) / trial.sensor.rate_hz / crossings)


def welch_peak(trial: Trial, sensed: Sensed) -> Answer:
    """The highest point of the spectrum under 50 s, from segments of 256 s."""
    segment = round(256 * trial.sensor.rate_hz)
    frequency_hz, power = welch(sensed.signals["roll_deg"], trial.sensor.rate_hz, nperseg=segment, nfft=8 * segment)
    return _from_period(trial, 1 / float(frequency_hz[np.argmax(power * (frequency_hz > 0.02))]))


def summary(answers: list[Answer]) -> str:
    """Cells of a Markdown table: sharp, median, 90th percentile, unsafe, holds the truth."""
    errors = np.array([each.error for each in answers if each.sharp] or [math.nan])
    held = [each.holds_truth for each in answers if each.holds_truth is not None]
    median, ninetieth = np.percentile(np.abs(errors), [50, 90])
    sharp, holds = (f"{np.mean([each.sharp for each in answers]):.0%}", f"{np.mean(held):.0%}") if held else ("", "")
    return f"{sharp} | {median:.1%} | {ninetieth:.1%} | {np.mean(errors > UNSAFE_ERROR):.1%} | {holds}"


def _from_period(trial: Trial, period_s: float) -> Answer:
    return Answer((period_from_gm(trial.ship.vessel, trial.true_gm_m) / period_s) ** 2 - 1)
