"""The lowest GM at which every applied criterion passes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from onboard.criteria.buoyancy import buoyancy
from onboard.criteria.case import Case
from onboard.criteria.results import OUTSIDE, Criterion
from onboard.criteria.rules import OWN_MINIMUM, judge_all
from onboard.vessel.model import Vessel

SCAN_STEP = 1.05  # each GM tried is this much above the last
LOWEST_KG_SHARE = 0.25  # of the draught: no loading puts G lower, so the search stops there
OUT_OF_REACH = 5  # times the greatest GM that she can have: how far a need that she cannot meet is followed
STEPS_PER_M = 10_000  # the answer is rounded up to this grid, so that it passes as printed

Failures = Callable[[float], list[Criterion]]


@dataclass(frozen=True)
class StiffBand:
    """A range of GM above the required one in which a criterion fails again."""

    low_m: float
    high_m: float  # infinite if no greater GM passes
    failing: str


@dataclass(frozen=True)
class Requirement:
    gm_m: float
    governed_by: str  # to follow "set by", as in "the minimum GM" or "imo-weather: area b against area a"
    notes: tuple[str, ...] = ()  # `limits`, and then what was left out
    attainable: bool = True  # if not, `gm_m` is more than she can have, or passes only as much as any GM can
    too_stiff: tuple[StiffBand, ...] = ()
    unchecked: int = 0  # criteria that lack data, or whose range she is outside

    @property
    def limits(self) -> tuple[str, ...]:
        """Sentences on where more GM is not enough."""
        if not self.attainable:
            return (f"No GM passes every criterion at this draught ({self.governed_by}).",)
        spans = ((band, "or more" if math.isinf(band.high_m) else f"to {band.high_m:.2f} m") for band in self.too_stiff)
        return tuple(f"At a GM of {band.low_m:.2f} m {span} she fails again ({band.failing})." for band, span in spans)

    def fails_above(self, gm_m: float) -> str | None:
        """The criterion that fails at a GM although it is above the required one, if any."""
        return next((band.failing for band in self.too_stiff if band.low_m <= gm_m <= band.high_m), None)


def required_gm(vessel: Vessel, coefficient: float | None = None) -> Requirement:
    """Only criteria with the data to give a verdict count. `coefficient` is C in T = C·B/√GM, from a timed roll.

    More GM is not always better: a stiffer ship rolls further in the weather criteria. So the whole range is scanned
    before an edge is refined. A band narrower than the scan's step can be missed.
    """
    shape = buoyancy(vessel)

    def criteria_at(gm_m: float) -> list[Criterion]:
        period_s = coefficient * vessel.hull.beam_m / math.sqrt(gm_m) if coefficient else None
        findings = judge_all(Case.at(vessel, shape, gm_m, period_s))
        return [criterion for each in findings.values() for criterion in each.criteria]

    def failures(gm_m: float) -> list[Criterion]:
        return [criterion for criterion in criteria_at(gm_m) if criterion.passed is False]

    least_m = vessel.minimum_gm_m
    most_m = max(shape.km_m + shape.km_error_m - LOWEST_KG_SHARE * vessel.hull.draught_m, 1.5 * least_m)
    scan_m = [least_m, *_steps_m(least_m, most_m)]
    counts = [len(failures(gm_m)) for gm_m in scan_m]
    attainable = 0 in counts
    # A GM that she cannot have is still the honest figure: a lower one would read as if she had enough.
    if not attainable and not failures(beyond_m := float(math.ceil(OUT_OF_REACH * most_m))):
        scan_m, counts = [*scan_m, beyond_m], [*counts, 0]
    fewest = min(counts)
    first = counts.index(fewest)
    gm_m, governed_by = least_m, describe_rule(criteria_at(least_m)[0])
    if first > 0:
        gm_m, failing_m = _edge(failures, fewest, scan_m[first], scan_m[first - 1])
        lasting = {describe_rule(criterion) for criterion in failures(gm_m)}
        governed_by = next(name for name in map(describe_rule, failures(failing_m)) if name not in lasting)
    criteria = criteria_at(gm_m)
    too_stiff = _stiff_bands(failures, scan_m[first:], counts[first:]) if attainable else ()
    unchecked = sum(criterion.passed is None for criterion in criteria)
    if fewest:
        governed_by = describe_rule(failures(gm_m)[0])
    requirement = Requirement(gm_m, governed_by, (), attainable, too_stiff, unchecked)
    return replace(requirement, notes=requirement.limits + _left_out(criteria))


def describe_rule(criterion: Criterion) -> str:
    if criterion.rule == OWN_MINIMUM:
        return "her minimum GM"
    name = criterion.name if criterion.name[1].isupper() else criterion.name[0].lower() + criterion.name[1:]
    return f"{criterion.rule}: {name}"


def _steps_m(from_m: float, to_m: float) -> list[float]:
    steps = min(math.ceil(math.log(to_m / from_m, SCAN_STEP)), 120)
    return [math.ceil(gm_m * STEPS_PER_M) / STEPS_PER_M for gm_m in np.geomspace(from_m, to_m, steps + 1)[1:]]


def _edge(failures: Failures, allowed: int, good_m: float, bad_m: float) -> tuple[float, float]:
    """Bisect between a GM that passes and one that fails, to neighbours on the grid."""
    while abs(good_m - bad_m) * STEPS_PER_M > 1.001:
        middle_m = round((good_m + bad_m) / 2 * STEPS_PER_M) / STEPS_PER_M
        good_m, bad_m = (middle_m, bad_m) if len(failures(middle_m)) <= allowed else (good_m, middle_m)
    return good_m, bad_m


def _stiff_bands(failures: Failures, scan_m: list[float], counts: list[int]) -> tuple[StiffBand, ...]:
    bands = []
    for fails, run in groupby(range(len(scan_m)), key=lambda index: counts[index] > 0):
        if fails:
            indices = list(run)
            start, end = indices[0], indices[-1]
            _, low_m = _edge(failures, 0, scan_m[start - 1], scan_m[start])
            high_m = _edge(failures, 0, scan_m[end + 1], scan_m[end])[1] if end + 1 < len(scan_m) else math.inf
            bands.append(StiffBand(low_m, high_m, describe_rule(failures(low_m)[0])))
    return tuple(bands)


def _left_out(criteria: list[Criterion]) -> tuple[str, ...]:
    notes = [f"She is outside the range of {describe_rule(each)}." for each in criteria if each.note == OUTSIDE]
    if lacking := sum(criterion.passed is None and bool(criterion.needs) for criterion in criteria):
        notes.append(f"The required GM leaves out {lacking} of {len(criteria)} criteria, for lack of data.")
    return tuple(notes)
