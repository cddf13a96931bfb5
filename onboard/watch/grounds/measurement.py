"""The measurement is sound when the low end of the GM interval is enough, and the period is surely her own."""

from collections.abc import Iterator

from onboard.language import english
from onboard.watch.gm_alarms import shortfall
from onboard.watch.grounds.facts import Doubt, Facts
from onboard.watch.measurement import CANNOT_TELL, STIFF_GM_BEAMS, Blind

FAR_BELOW = 0.8  # OK also needs the chance of a GM under this share of the required one to be remote

_ALTER_COURSE = english("Alter course 30° for ten minutes to settle it.")


def doubts(facts: Facts) -> Iterator[Doubt]:
    measured, required = facts.reading, facts.required
    if isinstance(measured, Blind):
        if not measured.of_signal:
            yield Doubt("measurement", measured.reason, "unknown")
        return
    if warning := mistrust(facts):
        yield Doubt("measurement", warning, "unknown" if measured.ambiguous else "caution")
    enough = measured.gm_m.low >= required.gm_m
    if measured.gm_m.value < required.gm_m and not measured.is_unsure(required.gm_m):
        yield Doubt("measurement", shortfall(measured.gm_m.value, required))
    elif measured.ambiguous:
        if not enough:
            yield Doubt("measurement", f"{CANNOT_TELL} {english('GM may be too low.')} {_ALTER_COURSE}", "unknown")
        elif measured.worst_gm_m < required.gm_m:
            yield Doubt("measurement", f"{CANNOT_TELL} {_ALTER_COURSE}", "unknown")
    elif not enough:
        text = english(
            "GM may be below the {needed:.2f} m set by {rule}. Keep weight low and tanks full or empty.",
            needed=required.gm_m,
            rule=required.governed_by,
        )
        yield Doubt("measurement", text)
    elif measured.worst_gm_m < FAR_BELOW * required.gm_m:
        text = english("GM seems enough, but a much lower one is not ruled out.")
        yield Doubt("measurement", f"{text} {_ALTER_COURSE}")


def mistrust(facts: Facts) -> str | None:
    """Why the period may not be hers at all. Half a roll, or her pitching, usually gives a GM that she cannot have."""
    measured, vessel, hull = facts.measured, facts.vessel, facts.vessel.hull
    if measured is None or measured.warning:
        return measured.warning if measured else None
    # A generous KM, less a KG lower than any ship's. A hull that needs much GM is built to have it.
    most_m = 0.6 * hull.draught_m + hull.beam_m**2 / (10 * hull.draught_m) - 0.4 * hull.depth_m
    if measured.gm_m.low > max(most_m, STIFF_GM_BEAMS * hull.beam_m, 1.8 * facts.required.ok_gm_m + 0.3):
        return english(
            "This GM is more than her hull can have. Is the period one full roll, port to starboard and back?"
        )
    if vessel.expected_gm_m and measured.gm_m.low > 2 * vessel.expected_gm_m:
        return english("This GM is over twice what her loading should give. Check the loading, and what was measured.")
    return None
