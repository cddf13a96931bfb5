"""A check in words, the same on the screen, at the command line and in reports."""

import math

from onboard.criteria.check import CheckResult
from onboard.criteria.required import describe_rule
from onboard.criteria.results import AREA_UNIT, OUTSIDE, Criterion

HEADINGS = ("Rule", "Criterion", "Actual", "Required", "Margin", "Result")


def verdict_word(result: CheckResult) -> str:
    return {True: "PASS", False: "FAIL", None: "INCOMPLETE"}[result.passed]


def verdict(result: CheckResult) -> str:
    """One sentence to follow `verdict_word`."""
    total, failed, unchecked = len(result.criteria), len(result.failed), len(result.unchecked)
    if failed:
        first = describe_rule(result.failed[0])
        return f"She fails {failed} of {total} criteria, among them {first}." if failed > 1 else f"She fails {first}."
    if unchecked:
        return f"No criterion fails, but {unchecked} of {total} could not be checked."
    return "She passes every criterion."


def requirement_line(result: CheckResult) -> str:
    requirement = result.requirement
    if not requirement.attainable:
        return f"GM {result.gm_m:.2f} m. No GM is enough for {requirement.governed_by}."
    return f"GM {result.gm_m:.2f} m, needs {requirement.gm_m:.2f} m, set by {requirement.governed_by}."


def particulars_line(result: CheckResult) -> str:
    estimated = " (estimated)" if result.km_estimated else ""
    parts = [f"KG {result.kg_m:.2f} m", f"KM {result.km_m:.2f} m{estimated}", f"deck edge {result.deck_edge_deg:.0f}°"]
    if result.flooding_deg is not None:
        parts.append(f"floods at {result.flooding_deg:.0f}°")
    return ", ".join(parts) + "."


def curve_title(result: CheckResult) -> str:
    if result.curve_source is None:
        return "GZ, approximate: GM·sin φ to the deck edge"
    return "GZ from the booklet" if result.curve_source == "booklet" else "GZ from the hull"


def row(criterion: Criterion) -> tuple[str, str, str, str, str, str]:
    """The cells under `HEADINGS`."""
    required = quantity(criterion.required, criterion.unit)
    undecided = "no data" if criterion.needs else "outside"
    return (
        criterion.rule,
        criterion.name,
        quantity(criterion.actual, criterion.unit),
        f"≤ {required}" if criterion.at_most and criterion.required is not None else required,
        quantity(criterion.margin, criterion.unit, "+"),
        {True: "pass", False: "FAIL", None: undecided}[criterion.passed],
    )


def quantity(value: float | None, unit: str, sign: str = "") -> str:
    if value is None:
        return "–"
    if unit == "deg":
        return f"{value:{sign}.1f}°"
    return f"{value:{sign}.3f}" if unit == AREA_UNIT else f"{value:{sign}.3f} {unit}"


def detail_lines(result: CheckResult) -> list[str]:
    """The weather criteria's working, the safe pull, what would unlock more, and what was assumed."""
    lines = []
    for rule, weather in result.weather.items():
        parts = [f"roll {weather.roll_angle_deg:.1f}°"]
        if weather.steady_lever_m is not None:
            parts.insert(0, f"wind lever {weather.steady_lever_m:.3f} m, gust {weather.gust_lever_m:.3f} m")
        if weather.index is not None:
            parts.append(f"b/a {weather.index:.2f}")
        lines.append(f"{rule}: {', '.join(parts)}.")
    if result.safe_pull_t is not None:
        lines.append(f"Largest safe pull on the gear: {math.floor(100 * result.safe_pull_t) / 100:.2f} t.")
    lines += [f"{each.name}: {each.note}." for each in result.criteria if each.note not in ("", OUTSIDE)]
    if any(each.unit == AREA_UNIT and each.actual is not None for each in result.criteria):
        lines.append(f"Areas are in {AREA_UNIT}.")
    for needs in dict.fromkeys(criterion.needs for criterion in result.unchecked if criterion.needs):
        names = [criterion.name for criterion in result.unchecked if criterion.needs == needs]
        lines.append(f"To check {repr(names[0]) if len(names) == 1 else f'{len(names)} criteria'}, add {needs}.")
    return lines + list(result.notes)


def gm_gap(gm_m: float, expected_gm_m: float) -> str:
    """Measured beside expected GM."""
    gap_m = gm_m - expected_gm_m
    if abs(gap_m) < 0.005:
        return f"as expected ({expected_gm_m:.2f} m)"
    return f"{abs(gap_m):.2f} m {'above' if gap_m > 0 else 'below'} the expected {expected_gm_m:.2f} m"
