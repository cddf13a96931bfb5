"""The error in GM from twenty minutes of record, beside the stopwatch and the Welch peak on the same records."""

import argparse
from collections import defaultdict

import numpy as np

from benchmarks.trials.population import GROUPS, REPORTING_SEED
from benchmarks.trials.scoring import Answer, answer, final_assessment, stopwatch, summary, welch_peak
from benchmarks.trials.sensing import SIGNALS, sailed

WORKBOATS = ("beamy workboats", "sensor in a corner", "tilt sensor with no gyro")


def score(group: str, trials: int, seed: int) -> dict[str, list[Answer]]:
    answers = defaultdict(list)
    for number in range(trials):
        trial = GROUPS[group](np.random.default_rng([seed, list(GROUPS).index(group), number])).with_minimum(0.15)
        sensed = sailed(trial, by_box=number % 2 == 1)
        for name, signals in SIGNALS.items():
            answers[name].append(answer(final_assessment(trial, sensed, signals), trial.true_gm_m))
        answers["Welch peak"].append(welch_peak(trial, sensed))
        answers["stopwatch"].append(stopwatch(trial, sensed))
    return answers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=80, help="in the smallest groups")
    parser.add_argument("--seed", type=int, default=REPORTING_SEED)
    parser.add_argument("--group", choices=GROUPS, action="append")
    options = parser.parse_args()
    print("| Records | Method | Sharp | Median error | 90th percentile | Unsafe | Interval holds the truth |")
    print("|---|---|---|---|---|---|---|")
    for group in options.group or GROUPS:
        trials = options.trials * {"ordinary": 6, "large ships at rest": 2}.get(group, 3 if group in WORKBOATS else 1)
        for row, (method, answers) in enumerate(score(group, trials, options.seed).items()):
            print(f"| {'' if row else f'{group} ({trials})'} | {method} | {summary(answers)} |", flush=True)


if __name__ == "__main__":
    main()
