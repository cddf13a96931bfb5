"""Searching over GM for where criteria pass and fail."""

import math
from collections.abc import Callable

import numpy as np

from onboard.criteria.buoyancy import Buoyancy
from onboard.criteria.case import Case
from onboard.criteria.results import Criterion
from onboard.criteria.rules import all_criteria
from onboard.vessel.model import Vessel

LOWEST_KG_SHARE = 0.25  # of the draught: no loading puts G lower, so a search stops there
STEPS_PER_M = 10_000  # an answer is rounded up to this grid, so that it passes as printed

Failures = Callable[[float], list[Criterion]]


def criteria_at(vessel: Vessel, shape: Buoyancy, coefficient: float | None, gm_m: float) -> list[Criterion]:
    """`coefficient` is C in T = C·B/√GM, from a timed roll."""
    period_s = coefficient * vessel.hull.beam_m / math.sqrt(gm_m) if coefficient else None
    return all_criteria(Case.at(vessel, shape, gm_m, period_s))


def failures_of(vessel: Vessel, shape: Buoyancy, coefficient: float | None) -> Failures:
    return lambda gm_m: [each for each in criteria_at(vessel, shape, coefficient, gm_m) if each.passed is False]


def scan_m(vessel: Vessel, shape: Buoyancy, least_m: float, step: float) -> list[float]:
    """Return GMs from `least_m` to the greatest possible, each about `step` times the last."""
    most_m = max(shape.km_m + shape.km_error_m - LOWEST_KG_SHARE * vessel.hull.draught_m, 1.001 * least_m)
    steps = min(math.ceil(math.log(most_m / least_m, step)), 120)
    above_m = np.geomspace(least_m, most_m, steps + 1)[1:]
    return [least_m, *(math.ceil(gm_m * STEPS_PER_M) / STEPS_PER_M for gm_m in above_m)]


def edge_m(
    failures: Failures, allowed: int, good_m: float, bad_m: float, within_m: float = 1 / STEPS_PER_M
) -> tuple[float, float]:
    """Bisect between a GM at which no more than `allowed` criteria fail and one at which more do."""
    while abs(good_m - bad_m) > 1.001 * within_m:
        middle_m = round((good_m + bad_m) / 2 * STEPS_PER_M) / STEPS_PER_M
        good_m, bad_m = (middle_m, bad_m) if len(failures(middle_m)) <= allowed else (good_m, middle_m)
    return good_m, bad_m


def greatest_passing(passes: Callable[[float], bool], most: float, steps: int = 4, within: float = 0.002) -> float:
    """Return how far an amount can rise from zero, up to `most`, before it first fails.

    The range is tried in `steps`, and the first that fails is bisected to `within` of the answer.
    """
    good = 0.0
    for bad in np.linspace(0, most, steps + 1)[1:].tolist():
        if not passes(bad):
            break
        good = bad
    else:
        return most
    while bad - good > within * max(good, most / 50):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good
