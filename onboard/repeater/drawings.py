"""The trend and the polar diagram as SVG paths, few and bold enough for a phone at arm's length."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from onboard.advisor.results import CAPSIZING, Polar
from onboard.html.axes import number_axis, time_axis
from onboard.logbook.trend import TrendPoint
from onboard.station.advice import AdviceView
from onboard.watch.assessment import Instruments

Point = tuple[float, float]

_LEFT, _RIGHT, _TOP, _BOTTOM = 42, 350, 10, 124  # of the trend, in a box 360 by 150
_SHORTEST_TREND_S = 1200.0
_RADIUS = 140  # of the polar diagram, in a box 360 square about its centre


@dataclass(frozen=True)
class TrendDrawing:
    band: str
    line: str
    required: str
    gm_ticks: list[tuple[float, str]]
    time_ticks: list[tuple[float, str]]


@dataclass(frozen=True)
class PolarDrawing:
    areas: dict[str, str]  # "clear", "limit" and "danger"
    rings: list[tuple[float, int]]  # a radius, and its speed in knots
    waves_from_deg: list[float]
    wanted_deg: float | None
    advised: Point | None
    ship: tuple[Point, float] | None  # and its heading


def trend_drawing(points: Sequence[TrendPoint]) -> TrendDrawing | None:
    if not (measured := [point.gm_m for point in points if point.gm_m]):
        return None
    required_m = [point.required_gm_m for point in points]
    # One wide interval must not flatten the line.
    ends_m = [end for gm in measured for end in (max(gm.low, 0.7 * gm.value), min(gm.high, 1.3 * gm.value))]
    gm_axis = number_axis([0.9 * min(required_m), *required_m, *ends_m], 3, widen=True)
    times = time_axis([min(points[0].utc_s, points[-1].utc_s - _SHORTEST_TREND_S), points[-1].utc_s], 4)

    def place(utc_s: float, gm_m: float) -> Point:
        height = min(max(gm_axis.share(gm_m), 0), 1)
        return round(_LEFT + times.share(utc_s) * (_RIGHT - _LEFT), 1), round(_BOTTOM - height * (_BOTTOM - _TOP), 1)

    band = line = ""
    for _, group in groupby(points, key=lambda point: point.gm_m is None):
        if run := [(point.utc_s, point.gm_m) for point in group if point.gm_m]:
            line += _path(place(utc_s, gm.value) for utc_s, gm in (run[0], *run))
            lows = [place(utc_s, gm.low) for utc_s, gm in reversed(run)]
            band += _path([*(place(utc_s, gm.high) for utc_s, gm in run), *lows]) + "Z"
    required = _path([place(times.low, required_m[0]), *(place(each.utc_s, each.required_gm_m) for each in points)])
    gm_ticks = [(place(times.low, gm_m)[1], label) for gm_m, label in gm_axis.ticks]
    return TrendDrawing(band, line, required, gm_ticks, [(place(tick, 0)[0], label) for tick, label in times.ticks])


def polar_drawing(view: AdviceView | None, now: Instruments) -> PolarDrawing | None:
    """Return the diagram, with north up and speed growing outwards."""
    if not (view and view.polar):
        return None
    top_kn, heading_deg, speed_kn = _top_speed_kn(view.polar), now.heading_deg, now.speed_kn
    step_kn = 5 if top_kn < 22 else 10
    ship = (
        None if heading_deg is None or speed_kn is None else (_place(heading_deg, abs(speed_kn) / top_kn), heading_deg)
    )
    return PolarDrawing(
        _areas(view.polar),
        rings=[(round(_RADIUS * ring_kn / top_kn, 1), ring_kn) for ring_kn in range(step_kn, int(top_kn) + 1, step_kn)],
        waves_from_deg=[waves.from_deg for waves in view.sea.trains if waves.height_m > 0] if view.sea else [],
        wanted_deg=view.wanted_deg,
        advised=_place(view.advice.course_deg, view.advice.speed_kn / top_kn) if view.advice else None,
        ship=ship,
    )


@lru_cache(maxsize=1)
def _areas(polar: Polar) -> dict[str, str]:
    courses, top_kn, half_deg = polar.courses, _top_speed_kn(polar), 180 / len(polar.courses)

    def sector(course_deg: float, low_kn: float, high_kn: float) -> str:
        corners = ((-1, low_kn), (-1, high_kn), (1, high_kn), (1, low_kn))
        return _path(_place(course_deg + side * half_deg, speed_kn / top_kn) for side, speed_kn in corners) + "Z"

    areas = {"clear": "".join(sector(each.course_deg, 0, each.speed_kn) for each in courses), "limit": "", "danger": ""}
    for course in courses:
        for zone in course.zones:
            kind = "danger" if zone.hazard in CAPSIZING else "limit"
            areas[kind] += sector(course.course_deg, zone.low_kn, zone.high_kn)
    return areas


def _top_speed_kn(polar: Polar) -> float:
    return max(polar.service_speed_kn, *(course.speed_kn for course in polar.courses))


def _place(course_deg: float, speed_share: float) -> Point:
    radius, angle = _RADIUS * min(speed_share, 1), math.radians(course_deg)
    return round(radius * math.sin(angle), 1), round(-radius * math.cos(angle), 1)


def _path(points: Iterable[Point]) -> str:
    return "M" + "L".join(f"{x:g} {y:g}" for x, y in points)
