"""What each finding is worth, and the one GM that the witnesses give together."""

import math
from enum import IntEnum
from typing import NamedTuple

from onboard.estimator.gm import SMALL_SHIP_LENGTH_M
from onboard.language import Message, english, joined
from onboard.watch.settings import STIFF_GM_BEAMS, LoadedVessel
from onboard.watch.verdict import thresholds as limit
from onboard.watch.witnesses.findings import Finding, Findings

CANNOT_TELL = english("Cannot yet tell her own roll from the waves'.")
_REGULAR_WAVES = english("She rolls too evenly: this is the waves' period, not hers. Alter course or speed.")
_SLOW_HEEL = english(
    "She only heels slowly, as in turns or gusts. Hold a steady course. "
    "If she is sluggish and hangs at each side, GM may be nearly gone."
)
_TOO_LITTLE_ROLL = joined(
    [english("She rolls too little to show her own period."), english("Alter course to bring the sea abeam.")]
)
_MAY_BE_SWELL = english(
    "So small a roll may be the swell's period, not hers, and GM far lower. Connect pitch, or alter course."
)
_TOO_STIFF = english("This GM is more than her hull can have. Is the period one full roll, port to starboard and back?")
_OVER_HER_LOADING = english(
    "This GM is over twice what her loading should give. Check the loading, and what was measured."
)
_TURNS_READ_LESS = english(
    "Her turns show less GM than her roll does. That usually means loose water: check the bilges and holds."
)
_TURNS_READ_MORE = english(
    "Her turns show more GM than her roll does. That usually means a wrong log or roll coefficient. The lower is used."
)


class Grade(IntEnum):
    NONE = 0  # no evidence either way
    WEAK = 1
    FIRM = 2


class Graded(NamedTuple):
    finding: Finding
    grade: Grade
    why: Message | None = None  # it is not firm


class Testimony(NamedTuple):
    """The graded findings of one moment."""

    roll: Graded | None
    turns: Graded | None
    gm: Graded | None  # of both together; None if neither is any evidence
    disagreement: Message | None = None


def testimony(findings: Findings) -> Testimony:
    """Combine roll and turns where they agree. Where they differ, believe the worse."""
    roll = graded(findings.roll, findings.loaded) if isinstance(findings.roll, Finding) else None
    turns = graded(findings.turns, findings.loaded) if findings.turns else None
    if not (roll and roll.grade and turns):
        return Testimony(roll, turns, turns or (roll if roll and roll.grade else None))
    if turns.finding.gm_m.high * turns.finding.kinder_factor < roll.finding.gm_m.low:
        return Testimony(roll, turns, turns, _TURNS_READ_LESS)
    if roll.finding.gm_m.high < turns.finding.gm_m.low:
        return Testimony(roll, turns, roll, _TURNS_READ_MORE)
    better, other = sorted((roll, turns), key=lambda each: (-each.grade, each.finding.variance))
    if other.grade < better.grade:
        return Testimony(roll, turns, better)
    first, second = better.finding, other.finding
    share = first.variance / (first.variance + second.variance)
    gm_m = first.gm_m.value ** (1 - share) * second.gm_m.value**share
    return Testimony(roll, turns, Graded(first.moved(gm_m, math.sqrt(1 - share)), better.grade, better.why))


def graded(finding: Finding, loaded: LoadedVessel) -> Graded:
    if why := _why_no_evidence(finding, loaded):
        return Graded(finding, Grade.NONE, why)
    if why := finding.caveat or _why_weak(finding, loaded):
        return Graded(finding, Grade.WEAK, why)
    return Graded(finding, Grade.FIRM)


def is_sharp(finding: Finding) -> bool:
    return finding.spread <= limit.SHARP_SPREAD


def is_ambiguous(finding: Finding) -> bool:
    return finding.spread > limit.AMBIGUOUS_SPREAD


def _why_no_evidence(finding: Finding, loaded: LoadedVessel) -> Message | None:
    """Slow heel can only lengthen the period, so it is suspected only when GM reads low."""
    record, period_s, beam_m = finding.record, finding.period_s, loaded.vessel.hull.beam_m
    if record is None or period_s is None:
        return None
    slow = period_s.value > limit.SLOW_HEEL_PERIOD_S and finding.gm_m.value < limit.SLOW_HEEL_GM_BEAMS * beam_m
    brief = record.duration_s < limit.BRIEF_RECORD_S
    if slow and record.rms_deg < limit.SLOW_HEEL_DEG * (3 if brief else 0.5 if is_sharp(finding) else 1):
        return _SLOW_HEEL
    if record.regular:
        return _REGULAR_WAVES
    if record.rms_deg < limit.SMALL_ROLL_DEG and not is_sharp(finding) and finding.gm_m.value < loaded.required.gm_m:
        return _TOO_LITTLE_ROLL
    return None


def _why_weak(finding: Finding, loaded: LoadedVessel) -> Message | None:
    hull, record, period_s = loaded.vessel.hull, finding.record, finding.period_s
    # Half a roll, or pitch, gives too much GM. This is a generous KM, less a KG lower than any ship's.
    most_m = 0.6 * hull.draught_m + hull.beam_m**2 / (10 * hull.draught_m) - 0.4 * hull.depth_m
    if period_s and finding.gm_m.low > max(most_m, STIFF_GM_BEAMS * hull.beam_m, 2 * loaded.required.ok_gm_m + 0.3):
        return _TOO_STIFF
    if loaded.expected_gm_m and finding.gm_m.low > 2 * loaded.expected_gm_m:
        return _OVER_HER_LOADING
    if record is None or period_s is None:
        return None
    among_swells = hull.length_m >= SMALL_SHIP_LENGTH_M and period_s.value < limit.SLOW_HEEL_PERIOD_S
    brief = record.duration_s < limit.BRIEF_RECORD_S
    if among_swells and not record.gauged and record.rms_deg < limit.SLOW_HEEL_DEG:
        return _MAY_BE_SWELL
    if brief and (is_ambiguous(finding) or (among_swells and not record.gauged)):
        return CANNOT_TELL
    return None
