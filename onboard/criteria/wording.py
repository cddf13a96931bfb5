"""A check in the reader's language, the same on the screen, at the command line and in reports."""

import math

from onboard.criteria.check import CheckResult
from onboard.criteria.results import AREA_UNIT, Criterion, Weather
from onboard.language import tr, translated


def headings() -> tuple[str, str, str, str, str, str]:
    return tr("Rule"), tr("Criterion"), tr("Actual"), tr("Required"), tr("Margin"), tr("Result")


def verdict_word(result: CheckResult) -> str:
    return passed_word(result.passed)


def passed_word(passed: bool | None) -> str:
    return {True: tr("PASS"), False: tr("FAIL"), None: tr("INCOMPLETE")}[passed]


def verdict(result: CheckResult) -> str:
    """To follow `verdict_word`."""
    total, failed, unchecked = len(result.criteria), len(result.failed), len(result.unchecked)
    if failed:
        rule = result.failed[0].described
        if failed == 1:
            return tr("She fails {rule}.", rule=rule)
        return tr("She fails {count:d} of {total:d} criteria, among them {rule}.", count=failed, total=total, rule=rule)
    text = tr("She passes every criterion.")
    if unchecked:
        text = tr("No criterion fails, but {count:d} of {total:d} could not be checked.", count=unchecked, total=total)
    estimate = result.requirement.estimate
    return f"{text} {translated(estimate.why)}" if estimate and result.gm_m < estimate.gm_m else text


def requirement_line(result: CheckResult) -> str:
    gm_m, needed_m, rule = result.gm_m, result.required_gm_m, result.requirement.governed_by
    if not result.requirement.attainable:
        return tr("GM {gm:.2f} m. No GM is enough for {rule}.", gm=gm_m, rule=rule)
    return tr("GM {gm:.2f} m, needs {needed:.2f} m, set by {rule}.", gm=gm_m, needed=needed_m, rule=rule)


def particulars_line(result: CheckResult) -> str:
    km = tr("KM {km:.2f} m (estimated)", km=result.km_m) if result.km_estimated else f"KM {result.km_m:.2f} m"
    parts = [f"KG {result.kg_m:.2f} m", km, tr("deck edge {heel:.0f}°", heel=result.deck_edge_deg)]
    if result.flooding_deg is not None:
        parts.append(tr("floods at {heel:.0f}°", heel=result.flooding_deg))
    return ", ".join(parts) + "."


def curve_title(result: CheckResult) -> str:
    if result.curve_source is None:
        return tr("GZ, approximate: GM·sin φ to the deck edge")
    return tr("GZ from the booklet") if result.curve_source == "booklet" else tr("GZ from the hull")


def row(criterion: Criterion) -> tuple[str, str, str, str, str, str]:
    """The cells under `headings`."""
    required = quantity(criterion.required, criterion.unit)
    undecided = tr("outside") if criterion.outside else tr("no data") if criterion.needs else tr("in doubt")
    return (
        criterion.rule,
        translated(criterion.name),
        quantity(criterion.actual, criterion.unit),
        required if criterion.required is None else f"{'≤' if criterion.at_most else '≥'} {required}",
        quantity(criterion.margin, criterion.unit, "+"),
        {True: tr("pass"), False: tr("FAIL"), None: undecided}[criterion.passed],
    )


def quantity(value: float | None, unit: str, sign: str = "") -> str:
    if value is None:
        return "–"
    if unit == "deg":
        return f"{value:{sign}.1f}°"
    return f"{value:{sign}.3f}" if unit == AREA_UNIT else f"{value:{sign}.3f} {unit}"


def detail_lines(result: CheckResult) -> list[str]:
    """The estimate, the weather criteria's working, the safe pull, what would unlock more, and what was assumed."""
    estimate = result.requirement.estimate
    lines = [f"{translated(estimate.why)} {translated(estimate.cure)}"] if estimate else []
    lines += [f"{rule}: {_working(weather)}." for rule, weather in result.weather.items()]
    if result.safe_pull_t is not None:
        lines.append(
            tr("Largest safe pull on the gear: {pull:.2f} t.", pull=math.floor(100 * result.safe_pull_t) / 100)
        )
    if result.safe_turn_speed_kn is not None:
        speed_kn = math.floor(10 * result.safe_turn_speed_kn) / 10
        lines.append(tr("A hard turn is safe up to {speed:.1f} knots.", speed=speed_kn))
    lines += [f"{translated(each.name)}: {translated(each.note)}." for each in result.criteria if each.note]
    if any(each.unit == AREA_UNIT and each.actual is not None for each in result.criteria):
        lines.append(tr("Areas are in m·rad."))
    return [*lines, *needs_lines(result), *map(translated, result.notes)]


def needs_lines(result: CheckResult) -> list[str]:
    """The keys that would let the rest be checked."""
    lines = []
    for needs in dict.fromkeys(criterion.needs for criterion in result.unchecked if criterion.needs):
        names = [translated(criterion.name) for criterion in result.unchecked if criterion.needs == needs]
        keys = "; ".join(translated(need.text) for need in needs)
        if len(names) == 1:
            lines.append(tr("To check “{criterion}”, add {keys}.", criterion=names[0], keys=keys))
        else:
            lines.append(tr("To check {count:d} criteria, add {keys}.", count=len(names), keys=keys))
    return lines


def gm_gap(gm_m: float, expected_gm_m: float) -> str:
    """Measured beside expected GM."""
    gap_m = gm_m - expected_gm_m
    if abs(gap_m) < 0.005:
        return tr("as expected ({expected:.2f} m)", expected=expected_gm_m)
    if gap_m > 0:
        return tr("{gap:.2f} m above the expected {expected:.2f} m", gap=gap_m, expected=expected_gm_m)
    return tr("{gap:.2f} m below the expected {expected:.2f} m", gap=-gap_m, expected=expected_gm_m)


def _working(weather: Weather) -> str:
    parts = [tr("roll {angle:.1f}°", angle=weather.roll_angle_deg)]
    if weather.steady_lever_m is not None:
        steady_m, gust_m = weather.steady_lever_m, weather.gust_lever_m
        parts.insert(0, tr("wind lever {steady:.3f} m, gust {gust:.3f} m", steady=steady_m, gust=gust_m))
    if weather.index is not None:
        parts.append(f"b/a {weather.index:.2f}")
    return ", ".join(parts)
