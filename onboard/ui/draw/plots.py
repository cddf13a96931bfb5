"""The charts: GM against time, the roll, the GZ curve and the spectra."""

import math
from collections.abc import Sequence

import numpy as np
from rich.align import Align
from rich.console import RenderableType
from rich.text import Text

from onboard.criteria.check import CheckResult
from onboard.html.axes import Axis, number_axis, time_axis
from onboard.language import tr, translated
from onboard.logbook.trend import TrendPoint
from onboard.ui.draw.chart import Chart, row_axis
from onboard.ui.draw.palette import Area
from onboard.watch.assessment import Evidence

SHORTEST_TREND_S = 1200.0
ROLL_SCALES_DEG = (2, 5, 10, 15, 20, 30, 45, 60, 90)
ROLL_SAMPLES_A_COLUMN = 4  # a narrow chart shows less time, so that single rolls stay apart
SPECTRUM_FLOOR_DB = -30.0
PERIOD_TICKS_S = (1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40, 60)


def notice(area: Area, text: str) -> RenderableType:
    """Return the text that stands in a chart's place when there is nothing to draw."""
    return Align.center(
        Text(translated(text), area.palette.dim, justify="center"), vertical="middle", height=area.height or None
    )


def gm_trend(area: Area, points: Sequence[TrendPoint]) -> RenderableType:
    measured = [point.gm_m for point in points if point.gm_m]
    if not measured:
        return notice(area, tr("No GM has been measured yet."))
    palette, times_s, required_m = area.palette, [p.utc_s for p in points], [p.required_gm_m for p in points]
    # One wide interval must not flatten the line.
    top_m = max(*required_m, *(min(gm.high, 1.3 * gm.value) for gm in measured))
    x = time_axis([min(times_s[0], times_s[-1] - SHORTEST_TREND_S), times_s[-1]], max(area.width // 8, 1))
    bottom_m = 0.85 * min(*required_m, *(max(gm.low, 0.7 * gm.value) for gm in measured))
    chart = Chart(area, x, row_axis(bottom_m, top_m, area.height - 1))
    values, lows, highs = np.array(
        [(p.gm_m.value, p.gm_m.low, p.gm_m.high) if p.gm_m else [np.nan] * 3 for p in points]
    ).T
    chart.band(times_s, lows, highs, palette.band)
    chart.line([x.low, *times_s], [required_m[0], *required_m], palette.caution, dotted=True)
    row = chart.row(required_m[0])
    chart.label(x.low, row + 1 if row < area.height - 2 else row - 1, tr("required"), palette.caution)
    chart.line(times_s, values, f"bold {palette.accent}")
    return chart


def roll_trace(area: Area, trace_deg: Sequence[float | None]) -> RenderableType:
    trace_deg = trace_deg[-ROLL_SAMPLES_A_COLUMN * area.width :]
    largest_deg = max((abs(roll) for roll in trace_deg if roll is not None), default=None)
    if largest_deg is None or len(trace_deg) < 2:
        return notice(area, tr("No roll readings."))
    scale = next((scale for scale in ROLL_SCALES_DEG if scale >= largest_deg), ROLL_SCALES_DEG[-1])
    sides = Axis(-scale, scale, ((scale, tr("{angle:d}° S", angle=scale)), (-scale, tr("{angle:d}° P", angle=scale))))
    chart = Chart(area, Axis(0, len(trace_deg) - 1, ()), sides)
    chart.level(0, area.palette.line)
    chart.line(range(len(trace_deg)), trace_deg, area.palette.accent)
    return chart


def gz_curve(area: Area, result: CheckResult) -> RenderableType:
    """Return the GZ curve, with the levers of the strongest wind in the check."""
    palette, curve = area.palette, result.curve or result.approximate_curve
    winds = [(each.steady_lever_m, each.gust_lever_m) for each in result.weather.values()]
    steady_m, gust_m = max(((steady, gust) for steady, gust in winds if steady and gust), default=(0.0, 0.0))
    top_m = max(float(curve.gz_m.max()), gust_m, 0.05)
    bottom_m = min(float(curve.gz_m[: len(curve.gz_m) // 3].min()), 0.0)
    righting_deg = float(curve.heels_deg[curve.gz_m >= 0][-1:].sum())
    heels = number_axis([0, max(min(curve.reach_deg, righting_deg + 15), 30.0)], max(area.width // 7, 1), widen=False)
    heels = Axis(heels.low, heels.high, tuple((heel, f"{label}°") for heel, label in heels.ticks))
    chart = Chart(area, heels, row_axis(bottom_m, top_m, area.height - 1))
    if result.flooding_deg is not None and result.flooding_deg <= heels.high:
        chart.upright(result.flooding_deg, palette.danger)
        chart.label(result.flooding_deg, 0, tr("floods"), palette.danger)
    if gust_m:
        chart.level(steady_m, palette.dim)
        chart.level(gust_m, palette.caution)
        chart.label(heels.high, chart.row(gust_m) - 1, tr("gust {lever:.3f}", lever=gust_m), palette.caution)
        chart.label(
            heels.high,
            max(chart.row(steady_m), chart.row(gust_m) + 1),
            tr("wind {lever:.3f}", lever=steady_m),
            palette.dim,
        )
    levers_m = np.where((curve.gz_m >= bottom_m - 0.05 * top_m) & (curve.heels_deg <= heels.high), curve.gz_m, np.nan)
    chart.line(curve.heels_deg, levers_m, f"bold {palette.accent}", dotted=result.curve is None)
    return chart


def spectra(area: Area, evidence: Evidence) -> RenderableType:
    palette, places = area.palette, np.log(evidence.periods_s)
    ticks = tuple((math.log(tick), f"{tick} s") for tick in PERIOD_TICKS_S if places[0] <= math.log(tick) <= places[-1])
    strength = Axis(SPECTRUM_FLOOR_DB, 6, ((0, tr("strong")), (SPECTRUM_FLOOR_DB, tr("weak"))))
    chart = Chart(area, Axis(places[0], places[-1], ticks), strength)
    marks = [
        (math.log(period_s), f"{name} {period_s:.1f} s", ink)
        for period_s, name, ink in (
            (evidence.natural_period_s, tr("her own roll"), f"bold {palette.accent}"),
            (evidence.sea_period_s, tr("the sea's peak"), palette.caution),
        )
        if period_s
    ]
    for place, _, ink in marks:
        chart.upright(place, ink)
    sea_db = [level if level > SPECTRUM_FLOOR_DB else None for level in evidence.sea_db]
    chart.line(places[: len(sea_db)], sea_db, palette.caution, dotted=True)
    chart.line(places, evidence.roll_db, f"bold {palette.accent}")
    for row, (place, text, ink) in enumerate(marks):
        chart.label(place, row, text, ink)
    return chart
