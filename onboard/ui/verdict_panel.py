"""The verdict and GM, and the heel while hauling, large enough to read from across the bridge."""

from rich.align import Align
from rich.cells import cell_len
from rich.console import Group, RenderableType
from rich.text import Text

from onboard.criteria.wording import gm_gap
from onboard.language import tr, translated
from onboard.station.display.summary import Verdict
from onboard.ui.draw.big_text import big_text
from onboard.ui.draw.canvas import Canvas
from onboard.ui.draw.palette import Area
from onboard.ui.words import span
from onboard.watch.assessment import Assessment
from onboard.watch.shown import believed_gm, heel_words, lift_words

ROOMY_ROWS = 20
NEAR_LIMIT_SHARE = 0.7


def verdict_panel(area: Area, verdict: Verdict, assessment: Assessment, gm_is_old: bool) -> RenderableType:
    palette, gm_m = area.palette, believed_gm(assessment)
    colour, shown = palette.of(verdict.colour), translated(verdict.word)
    facts = _facts(area, assessment, gm_is_old)
    roomy = area.height >= ROOMY_ROWS
    banner = ["", *big_text(shown, area.width - 2, area.height // 4), ""] if roomy else [" ".join(shown)]
    canvas = Canvas(area.width, max(area.height - len(facts), 2))
    for row, line in enumerate(banner):
        canvas.write(0, row, " " * area.width, palette.badge(colour))
        canvas.write((area.width - cell_len(line)) // 2, row, line, palette.badge(colour))
    value = "-.--" if gm_m is None else f"{gm_m.value:.{2 if gm_m.value < 9.995 else 1}f}"
    room = canvas.height - len(banner)
    digits = big_text(value, area.width - 6, max(room - 1, min(room, 3)))
    left, top = (area.width - len(digits[0])) // 2, len(banner) + (room - len(digits) + 1) // 2
    for row, line in enumerate(digits, top):
        canvas.write(left, row, line, palette.dim if gm_m is None or gm_is_old else colour)
    canvas.write(left - 3, top, "GM", f"bold {palette.text}")
    canvas.write(left + len(digits[0]) + 1, top + len(digits) - 1, "m", f"bold {palette.text}")
    return Group(canvas, *facts)


def gear_panel(area: Area, assessment: Assessment) -> RenderableType:
    """Return the heel as a bar that runs out from upright towards the hauling limit, and the safe lift."""
    palette, heel_deg, limit_deg = area.palette, assessment.heel_deg, assessment.hauling_limit_deg
    bar, middle = Canvas(area.width, 3), area.width // 2
    share = heel_deg / limit_deg if heel_deg is not None and limit_deg else 0.0
    colour = (
        palette.danger if abs(share) >= 1 else palette.caution if abs(share) >= NEAR_LIMIT_SHARE else palette.accent
    )
    reach = round(0.75 * middle)
    end = middle + round(max(min(share, 2), -2) * reach)
    for row in range(2):
        bar.write(0, row, "·" * area.width, palette.line)
        bar.write(min(middle, end), row, "█" * (abs(end - middle) + 1), colour)
        for column in (middle - reach, middle + reach):
            bar.write(column, row, "┃", palette.text)
    bar.write(0, 2, tr("port"), palette.dim)
    bar.write(area.width - cell_len(tr("starboard")), 2, tr("starboard"), palette.dim)
    heel, lift = (Text(translated(words(assessment)), "bold", justify="center") for words in (heel_words, lift_words))
    return Align(Group(heel, bar, "", lift), vertical="middle", height=area.height)


def _facts(area: Area, assessment: Assessment, gm_is_old: bool) -> list[Text]:
    palette, gm_m, expected_m = area.palette, believed_gm(assessment), assessment.expected_gm_m
    interval = f"{tr('{low:.2f} to {high:.2f}', low=gm_m.low, high=gm_m.high)}, " if gm_m else ""
    facts = [Text.assemble(interval, (tr("needs {gm:.2f} m", gm=assessment.required_gm_m), "bold"))]
    if assessment.gm_m and not gm_m:
        facts.insert(0, Text(tr("the reading is not to be trusted"), palette.caution))
    if assessment.estimated_gm_m:
        facts.append(Text(tr("for OK, an estimated {gm:.2f} m", gm=assessment.estimated_gm_m), palette.caution))
    if expected_m is not None:
        short = gm_m is not None and gm_m.high < expected_m
        gap = translated(gm_gap(gm_m.value, expected_m)) if gm_m else tr("expected {gm:.2f} m", gm=expected_m)
        facts.append(Text(gap, palette.caution if short else palette.dim))
    warnings = [tr("HELD for {time}", time=span(assessment.gm_age_s))] * (gm_m is not None and gm_is_old)
    warnings += [tr("UNCALIBRATED")] * (not assessment.calibrated)
    if warnings:
        facts.append(Text(" · ".join(warnings), palette.caution))
    for fact in facts:
        fact.justify, fact.no_wrap, fact.overflow = "center", True, "ellipsis"
    return facts
