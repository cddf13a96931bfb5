"""What the watch says of ships in danger, how soon it sees GM go or water come, and how often it cries wolf."""

import argparse
import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from benchmarks.trials import mishaps, population
from benchmarks.trials.mishaps import FILLING_S, HOUR_S
from benchmarks.trials.population import RECORD_S, Random, Trial
from benchmarks.trials.scoring import answer, summary, watched
from benchmarks.trials.sensing import SIGNALS, sailed
from onboard.watch.assessment import Assessment

GM_ALARMS = {"gm-falling", "gm-low", "roll-changed"}
GRACE_S = 420.0
REPORTING_SEED = 2028  # no threshold was tuned on this seed: tune on any other

Runs = list[tuple[Trial, list[Assessment]]]


def last_verdicts(runs: Runs) -> str:
    statuses = [assessments[-1].status for _, assessments in runs]
    counts = ", ".join(f"{status} {statuses.count(status)}" for status in ("ok", "caution", "unknown", "danger"))
    return f"at the end: {counts}; ok at any moment: {_ever_ok(runs, 0)}"


def sound_verdicts(runs: Runs) -> str:
    ever = sum(any(each.status == "danger" for each in assessments) for _, assessments in runs)
    accuracy = summary([answer(assessments[-1], trial.true_gm_m) for trial, assessments in runs])
    return f"{last_verdicts(runs)}; danger at any moment: {ever}; {accuracy}"


def delays(runs: Runs) -> str:
    delays_s = np.array([_first_alarm_s(assessments, RECORD_S) - RECORD_S for _, assessments in runs])
    within = ", ".join(f"{minutes} minutes: {np.mean(delays_s <= 60 * minutes):.0%}" for minutes in (3, 10))
    return f"median {np.median(delays_s):.0f} s to an alarm; within {within}"


def after_a_flood(runs: Runs) -> str:
    alarmed = sum(bool(GM_ALARMS & set(assessments[-1].alarms)) for _, assessments in runs)
    oks = (
        f"{_ever_ok(runs, RECORD_S + after_s)} from {after_s / 60:.0f} minutes on" for after_s in (GRACE_S, FILLING_S)
    )
    return f"ever ok: {', '.join(oks)}; an alarm at the end: {alarmed}; {delays(runs)}"


def losses_at_alarm(runs: Runs) -> str:
    times_s = np.array([_first_alarm_s(assessments, HOUR_S) for _, assessments in runs])
    lost = np.interp(times_s, [HOUR_S, 6 * HOUR_S], [0, 0.4])
    return f"caught: {np.isfinite(times_s).sum()}; median loss by then: {np.median(lost):.0%}"


def false_alarms(runs: Runs) -> str:
    raised = [
        min(GM_ALARMS & set(after.alarms))
        for _, assessments in runs
        for before, after in pairwise(assessments)
        if GM_ALARMS & set(after.alarms) and not GM_ALARMS & set(before.alarms)
    ]
    days = sum(assessments[-1].elapsed_s for _, assessments in runs) / (24 * HOUR_S)
    later = [(trial, each) for trial, assessments in runs for each in assessments[::75] if each.elapsed_s > HOUR_S]
    accuracy = summary([answer(each, trial.true_gm_m) for trial, each in later])
    ok = np.mean([each.status == "ok" for _, each in later])
    return f"{len(raised)} false alarms in {days:.1f} days {raised}; after the first hour: {accuracy}; ok {ok:.1%}"


def _ever_ok(runs: Runs, from_s: float) -> int:
    return sum(any(each.status == "ok" and each.elapsed_s >= from_s for each in assessments) for _, assessments in runs)


def _first_alarm_s(assessments: list[Assessment], after_s: float) -> float:
    alarmed = (each.elapsed_s for each in assessments if each.elapsed_s > after_s and GM_ALARMS & set(each.alarms))
    return next(alarmed, math.inf)


# How to draw a trial, how many to draw, and how to sum them up.
PARTS: dict[str, tuple[Callable[[Random], Trial], int, Callable[[Runs], str]]] = {
    "tender": (mishaps.tender, 300, last_verdicts),
    "lolling": (mishaps.lolling, 60, last_verdicts),
    "sudden-loss": (mishaps.sudden_loss, 100, delays),
    "icing": (mishaps.icing, 12, losses_at_alarm),
    "steady": (mishaps.changing_seas, 40, false_alarms),
    "flood": (mishaps.flood, 100, after_a_flood),
    "slow-flood": (mishaps.slow_flood, 40, after_a_flood),
    "already-flooded": (mishaps.already_flooded, 60, last_verdicts),
    "beamy": (mishaps.sound(population.beamy_workboat), 60, sound_verdicts),
    "in-a-corner": (mishaps.sound(population.in_a_corner), 60, sound_verdicts),
    "no-gyro": (mishaps.sound(population.no_gyro), 60, sound_verdicts),
    "sudden-loss-of-a-ship": (partial(mishaps.sudden_loss, sizes=slice(3, None)), 60, delays),
    "tender-beamy": (partial(mishaps.tender, draw=population.beamy_workboat), 100, last_verdicts),
    "flood-of-a-ship": (partial(mishaps.flood, sizes=slice(3, None)), 60, after_a_flood),
}
ON_BOTH_MODELS = (
    "flood",
    "slow-flood",
    "already-flooded",
    "beamy",
    "in-a-corner",
    "no-gyro",
    "tender-beamy",
    "flood-of-a-ship",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--share", type=float, default=1.0, help="of the usual number of trials")
    parser.add_argument("--seed", type=int, default=REPORTING_SEED)
    parser.add_argument("--part", choices=PARTS, action="append")
    parser.add_argument("--signals", choices=SIGNALS, action="append")
    options = parser.parse_args()
    for part in options.part or PARTS:
        draw, count, sum_up = PARTS[part]
        runs: dict[str, Runs] = {name: [] for name in options.signals or SIGNALS}
        for number in range(math.ceil(count * options.share)):
            trial = draw(np.random.default_rng([options.seed, 100 + list(PARTS).index(part), number]))
            sensed = sailed(trial, by_box=part in ON_BOTH_MODELS and number % 2 == 1)
            for name, done in runs.items():
                done.append((trial, watched(trial, sensed, SIGNALS[name])))
        for name, done in runs.items():
            print(f"{part} ({len(done)}), {name}: {sum_up(done)}", flush=True)


if __name__ == "__main__":
    main()
