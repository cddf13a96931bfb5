"""A search between the steps of a study's ranges."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from onboard.design.appraisal import Appraisal, Brief, appraise_variant
from onboard.design.ranking import merit
from onboard.units import Array

MOST_TRIALS = 80
SLACK = 0.003  # the search closes on a limit from either side, so it aims this share inside


def optimum(brief: Brief, grid: Sequence[Appraisal], tried: Callable[[], None] = lambda: None) -> Appraisal | None:
    """A variant that fails nothing and beats the grid; None if none is found.

    COBYLA starts from the best of the grid, with the criteria as constraints. It finds a local optimum.
    """
    ends = {key: span.ends for key, span in brief.study.vary.spans.items()}
    low, high = np.array(list(ends.values())).T
    start = min(grid, key=lambda each: (max(-least_margin(each), 0), merit(each)))
    trials: dict[tuple[float, ...], Appraisal] = {}

    def trial(shares: Array) -> Appraisal:
        values = tuple(np.clip(np.round(low + shares * (high - low), 3), low, high).tolist())
        if values not in trials:
            trials[values] = appraise_variant(brief, brief.study.variant(dict(zip(ends, values, strict=True))))
            tried()
        return trials[values]

    minimize(
        lambda shares: min(merit(trial(shares)) / (merit(start) or 1), 1e3),
        (np.array([getattr(start.alternative, key) for key in ends]) - low) / np.maximum(high - low, 1e-9),
        method="COBYLA",
        bounds=[(0, 1)] * len(ends),
        constraints={"type": "ineq", "fun": lambda shares: least_margin(trial(shares)) - SLACK},
        options={"maxiter": MOST_TRIALS, "rhobeg": 0.2, "tol": 1e-3},
    )
    best = min((each for each in (start, *trials.values()) if each.passed is not False), key=merit, default=None)
    if best is None or best is start:
        return None
    return replace(best, alternative=best.alternative.model_copy(update={"name": f"Optimum: {best.name}"}))


def least_margin(appraisal: Appraisal) -> float:
    """The margin of the closest criterion, as a share of what it requires."""
    if appraisal.check is None:
        return -10.0 if appraisal.passed is False else 1.0
    judged = [criterion for criterion in appraisal.check.criteria if criterion.passed is not None]
    return min(-1.0 if each.margin is None else each.margin / max(each.required or 0, 0.01) for each in judged)
