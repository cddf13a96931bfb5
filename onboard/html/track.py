"""A ship's track on a grid of latitude and longitude, as inline SVG. It has no coast, so it needs no internet."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from onboard.language import tr

_GRID_MINUTES = (0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 5400, 10_800)
_LEAST_SPAN_DEG = 0.02  # about a mile, so that a boat at its berth is a dot and not a scribble
_MARGIN = 1.25


class Mark(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    label: str  # of the line that leads to it
    joined: bool  # to the mark before; else the way there is not known


def track_chart(
    marks: Sequence[Mark],
    colours: Mapping[str, str],
    angle_words: Callable[[float, str], str],
    width: int,
    height: int,
    end_label: str = "",
) -> Markup:
    """North is up, and a mile is as long either way at the middle latitude. Later `colours` are drawn on top."""
    norths, easts = [mark.latitude_deg for mark in marks], [marks[0].longitude_deg]
    for mark in marks[1:]:  # the short way round, so that the date line cuts nothing
        easts.append(easts[-1] + (mark.longitude_deg - easts[-1] + 180) % 360 - 180)
    mid_north, mid_east = (min(norths) + max(norths)) / 2, (min(easts) + max(easts)) / 2
    squeeze = max(math.cos(math.radians(mid_north)), 0.05)
    tall_deg, wide_deg = max(max(norths) - min(norths), _LEAST_SPAN_DEG), (max(easts) - min(easts)) * squeeze
    scale = 1 / (_MARGIN * max(tall_deg / height, wide_deg / width))  # pixels to a degree of latitude

    def across(east: float) -> float:
        return round(width / 2 + (east - mid_east) * squeeze * scale, 1)

    def down(north: float) -> float:
        return round(height / 2 - (north - mid_north) * scale, 1)

    parts = [f'<rect width="{width}" height="{height}" fill="#f2f8fc"/>']
    for north in _grid(mid_north, height / scale, height / 70):
        if abs(north) <= 90 and 16 < down(north) < height - 20:
            parts.append(f'<path d="M0 {down(north)}H{width}" stroke="#d5e3ee"/>')
            parts.append(f'<text x="4" y="{down(north) - 4}">{angle_words(north, "NS")}</text>')
    for east in _grid(mid_east, width / scale / squeeze, width / 110):
        parts.append(f'<path d="M{across(east)} 0V{height}" stroke="#d5e3ee"/>')
        if across(east) < width - 75:
            parts.append(f'<text x="{across(east) + 4}" y="{height - 5}">{angle_words(east, "EW")}</text>')
    points = [f"{across(east)} {down(north)}" for north, east in zip(norths, easts, strict=True)]
    paths = dict.fromkeys(colours, "")
    for before, point, mark in zip([points[0], *points], points, marks, strict=False):
        paths[mark.label] += f"M{before if mark.joined else point}L{point}"
    legend = []
    for label, path in ((label, path) for label, path in paths.items() if path):
        stroke = f'stroke="{escape(colours[label])}" stroke-width="3" stroke-linecap="round"'
        parts.append(f'<path class="track" d="{path}" {stroke}/>')
        legend.append(f'<li><svg width="22" height="8"><path d="M2 4H20" {stroke}/></svg>{escape(label)}</li>')
    ring = 'r="5" fill="#fff" stroke="#17232e" stroke-width="2.5"'
    parts.append(f'<circle cx="{across(easts[-1])}" cy="{down(norths[-1])}" {ring}/>')
    end_label = escape(end_label or tr("Last position"))
    legend.append(f'<li><svg width="14" height="14"><circle cx="7" cy="7" {ring}/></svg>{end_label}</li>')
    return Markup(
        f'<svg class="chart" viewBox="0 0 {width} {height}" role="img" font-size="12" fill="#5b6b79" '
        f'aria-label="{escape(tr("Track"))}">{"".join(parts)}</svg><ul class="legend">{"".join(legend)}</ul>'
    )


def _grid(middle_deg: float, span_deg: float, most_lines: float) -> list[float]:
    step_deg = next((m / 60 for m in _GRID_MINUTES if m / 60 >= span_deg / most_lines), span_deg / most_lines)
    first, last = math.ceil((middle_deg - span_deg / 2) / step_deg), math.floor((middle_deg + span_deg / 2) / step_deg)
    return [index * step_deg for index in range(first, last + 1)]
