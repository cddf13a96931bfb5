"""The limit estimated from main dimensions, against what each hull's own lines need.

Each boat is judged as `rollwatch gm` does, from ten timed rolls, with the lines taken away.
"""

import argparse
import time
from dataclasses import dataclass, replace

import numpy as np

from benchmarks.lines import TYPES, drawn_vessel
from onboard.criteria.freeboard import freeboard
from onboard.criteria.required import Requirement, required_by_rules
from onboard.estimator.calibration import timed_period
from onboard.estimator.gm import period_from_gm
from onboard.vessel.model import Form, Roll
from onboard.watch.settings import LoadedVessel, Settings
from onboard.watch.verdict.model import timed_assessment

CALIBRATED = Roll(coefficient=0.8, coefficient_error=0.01)


@dataclass(frozen=True)
class Trial:
    bare: LoadedVessel  # without its lines
    need_m: float  # by its lines
    cpu_s: float

    @property
    def required(self) -> Requirement:
        return self.bare.required

    def status(self, gm_m: float, roll: Roll) -> str:
        vessel = self.bare.vessel.model_copy(update={"roll": roll})
        return timed_assessment(
            replace(self.bare, vessel=vessel), timed_period(period_from_gm(vessel, gm_m), 10)
        ).status


def trials(type_name: str, count: int, seed: int) -> list[Trial]:
    """Hulls that no GM would pass, or with too little freeboard, are drawn again."""
    random, found = np.random.default_rng([seed, list(TYPES).index(type_name)]), list[Trial]()
    while len(found) < count:
        vessel = drawn_vessel(type_name, random)
        by_lines = required_by_rules(vessel)
        if by_lines.attainable and freeboard(vessel).passed:
            bare, start_s = vessel.with_form(Form()), time.process_time()
            found.append(Trial(LoadedVessel.of(bare, Settings()), by_lines.gm_m, time.process_time() - start_s))
    return found


def row(name: str, group: list[Trial]) -> str:
    ratios = np.percentile([each.required.ok_gm_m / each.need_m for each in group], (0, 50, 100))
    counts = (
        sum(each.required.gm_m < 0.85 * each.need_m for each in group),
        sum(each.status(0.85 * each.need_m, CALIBRATED) == "ok" for each in group),
        sum(each.status(1.5 * each.need_m + 0.3, CALIBRATED) == "ok" for each in group),
        sum(each.status(1.5 * each.need_m + 0.3, Roll()) == "ok" for each in group),
    )
    return (
        f"| {name} | {len(group)} | {' / '.join(f'{ratio:.2f}' for ratio in ratios)} | "
        + " | ".join(map(str, counts))
        + " |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=30, help="hulls of each type")
    parser.add_argument("--seed", type=int, default=2, help="the family was chosen on seed 1")
    options = parser.parse_args()
    print(
        "| Type | Hulls | Estimate over need: least / median / most | Bare rules under 85% of need | OK at 85% | ",
        end="",
    )
    print("OK at 1.5 × need + 0.3 m | The same, uncalibrated |\n|---|---|---|---|---|---|---|")
    everyone = []
    for name in TYPES:
        everyone += (group := trials(name, options.count, options.seed))
        print(row(name, group), flush=True)
    print(row("all", everyone))
    median_s, most_s = np.percentile([each.cpu_s for each in everyone], (50, 100))
    print(f"CPU for the required GM with its estimate: median {median_s:.3f} s, most {most_s:.3f} s")


if __name__ == "__main__":
    main()
