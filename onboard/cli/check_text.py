"""A check at the command line: its criteria, and its GZ curve in plain characters for any terminal or printer."""

import numpy as np
from rich.console import Console
from rich.table import Table
from rich.text import Text

from onboard.cli.printing import STYLES
from onboard.criteria import wording
from onboard.criteria.check import CheckResult
from onboard.html.axes import number_axis
from onboard.language import tr, translated
from onboard.loading.calculation import Calculation

ROWS = 12
MARGIN = 8


def print_check(console: Console, result: CheckResult) -> None:
    console.print(gz_plot(result, min(console.width, 100)), end="\n\n")
    console.print(_table(result))
    console.print()
    for line in wording.detail_lines(result):
        console.print(line)


def print_outcome(console: Console, result: Calculation) -> None:
    passed = result.passed
    console.print(Text.assemble((wording.passed_word(passed), STYLES[passed]), "  ", translated(result.reason)))


def _table(result: CheckResult) -> Table:
    table = Table(box=None, pad_edge=False, padding=(0, 1), header_style="bold")
    for index, heading in enumerate(wording.headings()[1:]):
        table.add_column(heading, justify="right" if 1 <= index <= 3 else "left", no_wrap=index > 0, overflow="fold")
    last_rule = None
    for criterion in result.criteria:
        rule, name, *figures, word = wording.row(criterion)
        if rule != last_rule:
            table.add_row(rule, style="cyan")
        table.add_row(f"  {name}", *figures, Text(word, STYLES[criterion.passed]))
        last_rule = rule
    return table


def gz_plot(result: CheckResult, width: int) -> Text:
    curve = result.curve or result.approximate_curve
    columns = max(width - MARGIN - 3, 20)
    last_deg = max(curve.reach_deg, 30.0)
    heels_deg = np.linspace(0, last_deg, columns)
    # Of several weather criteria, the strongest wind is drawn.
    winds = [(each.steady_lever_m, each.gust_lever_m) for each in result.weather.values()]
    steady_m, gust_m = max(((steady, gust) for steady, gust in winds if steady and gust), default=(0.0, 0.0))
    top_m = max(float(curve.gz_m.max()), gust_m, 0.05)
    step_m = max(top_m, -float(curve.gz_m[: len(curve.gz_m) // 3].min())) / (ROWS - 2)
    rows = {row: [" "] * columns for row in range(max(round(top_m / step_m), 1), -3, -1)}
    legend = "  * GZ"
    if gust_m:
        steady_row, gust_row = (max(round(lever_m / step_m), 1) for lever_m in (steady_m, gust_m))
        rows[steady_row], rows[gust_row] = ["."] * columns, ["="] * columns
        legend += f"  = {tr('wind and gust')}" if steady_row == gust_row else f"  . {tr('wind')}  = {tr('gust')}"
    rows[0] = ["-"] * columns
    if result.flooding_deg is not None and result.flooding_deg <= last_deg:
        legend += f"  | {tr('floods')}"
        for cells in rows.values():
            cells[round(result.flooding_deg / last_deg * (columns - 1))] = "|"
    for column, heel_deg in enumerate(heels_deg[heels_deg <= curve.reach_deg]):
        if (row := round(curve.at(heel_deg) / step_m)) in rows:
            rows[row][column] = "*"
    lines = [f"{f'{row * step_m:.2f} m' if row % 2 == 0 else '':>{MARGIN - 1}} {''.join(rows[row])}" for row in rows]
    scale = ""
    for heel_deg, label in number_axis([0, last_deg], columns // 7, widen=False).ticks:
        scale = scale.ljust(MARGIN + round(heel_deg / last_deg * (columns - 1))) + f"{label}°"
    text = Text(
        "\n".join([wording.curve_title(result) + legend, *(line.rstrip() for line in lines), scale]), no_wrap=True
    )
    text.highlight_regex(r"\*+", "bold cyan")
    return text
