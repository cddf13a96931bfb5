"""The lowest GM at which every applied criterion passes."""

import math
from dataclasses import dataclass, replace
from itertools import groupby

from onboard.criteria.buoyancy import buoyancy
from onboard.criteria.estimate import Estimate, estimated_gm
from onboard.criteria.results import Criterion
from onboard.criteria.rules import imo_general, uscg_fishing
from onboard.criteria.search import Failures, criteria_at, edge_m, failures_of, scan_m
from onboard.language import Message, english, joined
from onboard.vessel.model import Vessel

SCAN_STEP = 1.05  # each GM tried is this much above the last
OUT_OF_REACH = 5  # times the greatest possible GM: how far a need that cannot be met is followed

LIGHTEN = english("Lighten her.")
EARLY_PEAK = english("A hull as wide as hers peaks early: if her flag accepts that, set rules.early_peak_allowed.")


@dataclass(frozen=True)
class StiffBand:
    """A range of GM above the required one in which a criterion fails again."""

    low_m: float
    high_m: float  # infinite if no greater GM passes
    failing: Message

    @property
    def sentence(self) -> Message:
        if math.isinf(self.high_m):
            return english(
                "At a GM of {low:.2f} m or more she fails again ({rule}).", low=self.low_m, rule=self.failing
            )
        return english(
            "At a GM of {low:.2f} to {high:.2f} m she fails again ({rule}).",
            low=self.low_m,
            high=self.high_m,
            rule=self.failing,
        )


@dataclass(frozen=True)
class Requirement:
    gm_m: float  # by the criteria that have their data: below it is danger
    governed_by: Message  # to follow "set by", as in "imo-weather: area b against area a"
    attainable: bool = True  # if not, `gm_m` is more than is possible, or passes only as much as any GM can
    too_stiff: tuple[StiffBand, ...] = ()
    unchecked: int = 0  # criteria that lack data, or are outside their range
    estimate: Estimate | None = None  # more than `gm_m`, by what the file leaves out: below it is caution
    peaks_early: bool = False  # the heel of greatest GZ governs, and the flag may ease it
    left_out: tuple[Message, ...] = ()  # sentences on criteria that lack data, or are outside their range

    @property
    def ok_gm_m(self) -> float:
        return self.estimate.gm_m if self.estimate else self.gm_m

    @property
    def unattainable_text(self) -> Message:
        text = english("No GM meets {rule} at this draught.", rule=self.governed_by)
        return joined([text, EARLY_PEAK if self.peaks_early else LIGHTEN])

    @property
    def limits(self) -> tuple[Message, ...]:
        """Sentences on where more GM is not enough, or less may do."""
        if not self.attainable:
            return (self.unattainable_text,)
        return (*(band.sentence for band in self.too_stiff), *[EARLY_PEAK] * self.peaks_early)

    @property
    def notes(self) -> tuple[Message, ...]:
        return self.limits + self.left_out

    def fails_above(self, gm_m: float) -> Message | None:
        """The criterion that fails at a GM although it is above the required one, if any."""
        return next((band.failing for band in self.too_stiff if band.low_m <= gm_m <= band.high_m), None)


def required_gm(vessel: Vessel, coefficient: float | None = None) -> Requirement:
    """By the rules, with an estimate of what they leave out. `coefficient` is C in T = C·B/√GM, from a timed roll."""
    by_rules = required_by_rules(vessel, coefficient)
    if not by_rules.attainable:
        return by_rules
    return replace(by_rules, estimate=estimated_gm(vessel, buoyancy(vessel), by_rules.gm_m, coefficient))


def required_by_rules(vessel: Vessel, coefficient: float | None = None) -> Requirement:
    """Only criteria with the data to give a verdict count.

    More GM is not always better: a stiffer ship rolls further in the weather criteria. So the whole range is scanned
    before an edge is refined. A band narrower than the scan's step can be missed.
    """
    shape = buoyancy(vessel)
    failures = failures_of(vessel, shape, coefficient)
    steps_m = scan_m(vessel, shape, vessel.minimum_gm_m, SCAN_STEP)
    counts = [len(failures(gm_m)) for gm_m in steps_m]
    attainable = 0 in counts
    # An impossible GM is still the right figure: a lower one would read as enough.
    if not attainable and not failures(beyond_m := float(math.ceil(OUT_OF_REACH * steps_m[-1]))):
        steps_m, counts = [*steps_m, beyond_m], [*counts, 0]
    fewest = min(counts)
    first = counts.index(fewest)
    gm_m, failing_m = edge_m(failures, fewest, steps_m[first], steps_m[max(first - 1, 0)])
    criteria = criteria_at(vessel, shape, coefficient, gm_m)
    governing = (failures(gm_m) or failures(failing_m) or criteria)[0]
    return Requirement(
        gm_m,
        governing.described,
        attainable,
        _stiff_bands(failures, steps_m[first:], counts[first:]) if attainable else (),
        unchecked=sum(criterion.passed is None for criterion in criteria),
        peaks_early=_may_be_eased(vessel, governing),
        left_out=_left_out(criteria),
    )


def _may_be_eased(vessel: Vessel, criterion: Criterion) -> bool:
    is_imo_peak = criterion.name == imo_general.PEAK_HEEL and criterion.rule != uscg_fishing.RULE
    return is_imo_peak and imo_general.is_wide(vessel) and not vessel.rules.early_peak_allowed


def _stiff_bands(failures: Failures, steps_m: list[float], counts: list[int]) -> tuple[StiffBand, ...]:
    bands = []
    for fails, run in groupby(range(len(steps_m)), key=lambda index: counts[index] > 0):
        if fails:
            indices = list(run)
            start, end = indices[0], indices[-1]
            _, low_m = edge_m(failures, 0, steps_m[start - 1], steps_m[start])
            high_m = edge_m(failures, 0, steps_m[end + 1], steps_m[end])[1] if end + 1 < len(steps_m) else math.inf
            bands.append(StiffBand(low_m, high_m, failures(low_m)[0].described))
    return tuple(bands)


def _left_out(criteria: list[Criterion]) -> tuple[Message, ...]:
    outside = (each.described for each in criteria if each.outside)
    notes = [english("She is outside the range of {rule}.", rule=rule) for rule in outside]
    if lacking := sum(criterion.passed is None and bool(criterion.needs) for criterion in criteria):
        text = english(
            "The required GM leaves out {count:d} of {total:d} criteria, for lack of data.",
            count=lacking,
            total=len(criteria),
        )
        notes.append(text)
    return tuple(notes)
