"""What the voyage report and the shore's pages share."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from jinja2 import Environment
from markupsafe import Markup

from onboard.html.chart import COLOURS, Series, line_chart
from onboard.html.environment import environment
from onboard.html.track import Mark, track_chart
from onboard.language import tr
from onboard.logbook import wording
from onboard.logbook.messages import MESSAGES
from onboard.logbook.record import Record, VesselLog
from onboard.logbook.report.alarm_motion import MOST_CHARTS, AlarmMotion, motion_around
from onboard.logbook.report.stretches import Stretch
from onboard.logbook.report.voyage import Voyage

_STATUS_COLOURS = {"ok": "#15703c", "unknown": "#8696a3", "caution": "#e69f00", "danger": "#b3261e"}
_LONGEST_SINGLE_S = 120  # GM hardly changes in a stretch this short, so one line tells it all
_GAP_STEPS = 3


class CriterionLine(NamedTuple):
    """A logged criterion. A line may come from any release, so nothing in it is taken on trust."""

    name: str
    rule: str
    actual: str
    limit: str
    passed: bool | None
    needs: str
    note: str


def render(package: str, template: str, **values: Any) -> str:
    return _environment(package).get_template(template).render(values)


def report_page(log: VesselLog, voyage: Voyage) -> str:
    """Return the printable report of a voyage, which is a part of that log."""
    motions = motion_around(voyage.events, log)
    return render("onboard.logbook.report", "report.html", vessel=log.vessel, voyage=voyage, motions=motions)


@cache
def _environment(package: str) -> Environment:
    pages = environment(package, "onboard.logbook.report")
    pages.globals |= {"words": wording, "gm_chart": _gm_chart, "track": _track, "criterion_lines": _criterion_lines}
    pages.globals |= {"sea_chart": _sea_chart, "motion_chart": _motion_chart, "most_charts": MOST_CHARTS}
    pages.filters |= {"text": _text, "notes": _notes, "further_doubts": _further_doubts}
    return pages


def _text(body: Mapping[str, Any], name: str) -> str:
    return wording.stored_words(body.get(name) or "", body.get(MESSAGES), name)


def _notes(body: Mapping[str, Any]) -> list[str]:
    notes = enumerate(body["notes"] if isinstance(body.get("notes"), list) else [])
    return [wording.stored_words(note, body.get(MESSAGES), f"notes.{at}") for at, note in notes]


def _further_doubts(body: Mapping[str, Any], said: str) -> list[str]:
    """Return an assessment's doubts, less those that are part of what has been `said`."""
    doubts = enumerate(body["doubts"][:6] if isinstance(body.get("doubts"), list) else [])
    texts = {at: doubt.get("text") for at, doubt in doubts if isinstance(doubt, dict)}
    further = {at: text for at, text in texts.items() if isinstance(text, str) and text not in said}
    return [wording.stored_words(text, body.get(MESSAGES), f"doubts.{at}.text") for at, text in further.items()]


def _with_gaps(leg: Sequence[Stretch], step_s: float) -> list[Stretch]:
    points: list[Stretch] = []
    for stretch in leg:
        if points and stretch.utc_s - points[-1].utc_s > _GAP_STEPS * step_s:  # no watch was kept: break the line
            points.append(points[-1]._replace(lowest=None, highest_gm_m=None, wave_height_m=None))
        points.append(stretch)
    return points


def _sea_chart(leg: Sequence[Stretch], step_s: float, width: int, height: int) -> Markup:
    points = _with_gaps(leg, step_s)
    heights = Series("", [point.utc_s for point in points], [point.wave_height_m for point in points])
    return line_chart([heights], "UTC", tr("Significant wave height (m)"), times=True, width=width, height=height)


def _motion_chart(motion: AlarmMotion) -> Markup:
    times_s, heel, port, starboard = zip(*motion.points, strict=True)
    ends = [min(filter(None, port), default=0.0), max(filter(None, starboard), default=0.0)]
    label = tr("Heel, and the ends of her roll") if motion.raw else tr("Heel, and her rms roll to each side")
    series = [
        Series(label, times_s, heel, port, starboard),
        Series(tr("Alarm"), [motion.alarms[0].utc_s] * 2, ends, colour=_STATUS_COLOURS["danger"], dashed=True),
    ]
    return line_chart(series, "UTC", tr("Degrees to starboard"), times=True, width=500, height=220)


def _gm_chart(leg: Sequence[Stretch], step_s: float, width: int, height: int) -> Markup:
    points = _with_gaps(leg, step_s)
    times_s = [point.utc_s for point in points]
    lowest, low, high = ([getattr(point.lowest, end, None) for point in points] for end in ("value", "low", "high"))
    if step_s <= _LONGEST_SINGLE_S:
        series = [Series(tr("GM, with its 90% interval"), times_s, lowest, low, high, bold=True)]
    else:
        highest, step = [point.highest_gm_m for point in points], wording.duration_words(step_s)
        series = [
            Series(tr("Highest GM in each {time}", time=step), times_s, highest, lowest, highest, colour=COLOURS[5]),
            Series(tr("Lowest GM in each {time}", time=step), times_s, lowest, colour=COLOURS[0]),
        ]
    required = [point.required_gm_m for point in points]
    series.append(Series(tr("Required"), times_s, required, colour=_STATUS_COLOURS["danger"], dashed=True))
    return line_chart(series, "UTC", "GM (m)", times=True, width=width, height=height)


def _track(stretches: Sequence[Stretch], step_s: float, width: int, height: int) -> Markup:
    marks, before_s = [], 0.0
    for stretch in stretches:
        if stretch.position_deg:
            joined = stretch.utc_s - before_s <= max(_GAP_STEPS * step_s, 3600)
            label = wording.status_words(stretch.status)
            marks.append(Mark(*stretch.position_deg, label, joined))
            before_s = stretch.utc_s
    colours = {wording.status_words(status): colour for status, colour in _STATUS_COLOURS.items()}
    return track_chart(marks, colours, wording.angle_words, width, height)


def _criterion_lines(record: Record) -> list[CriterionLine]:
    lines = record.body.get("criteria")
    numbered = enumerate(lines if isinstance(lines, list) else [])
    messages = record.body.get(MESSAGES)
    return [_criterion_line(line, messages, f"criteria.{at}") for at, line in numbered if isinstance(line, dict)]


def _criterion_line(line: dict[str, Any], messages: object, path: str) -> CriterionLine:
    rule, unit = (str(line.get(key) or "") for key in ("rule", "unit"))
    name, needs, note = (
        wording.stored_words(line.get(key) or "", messages, f"{path}.{key}") for key in ("name", "needs", "note")
    )
    actual, required, margin = (_number(line.get(key)) for key in ("actual", "required", "margin"))
    passed, at_most = (value if isinstance(value := line.get(key), bool) else None for key in ("passed", "at_most"))
    if at_most is None and actual is not None and required is not None and actual != required and passed is not None:
        at_most = (actual < required) == (margin > 0 if margin else passed)  # the first release did not log it
    limit = _amount(required, unit)
    if required is not None and at_most is not None:
        limit = tr("at most {amount}", amount=limit) if at_most else tr("at least {amount}", amount=limit)
    return CriterionLine(name, rule, _amount(actual, unit), limit, passed, needs, note)


def _number(value: Any) -> float | None:
    return value if isinstance(value, int | float) and abs(value) < 1e15 else None


def _amount(value: float | None, unit: str) -> str:
    if value is None:
        return "–"
    if unit in ("°", "deg"):
        return f"{value:.1f}°"
    return f"{value:.{3 if abs(value) < 10 else 1}f}\u00a0{unit}".rstrip()
