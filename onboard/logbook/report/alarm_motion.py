"""The roll and heel around each alarm: from the raw motion while the logbook has it, else as assessed."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from drivers.reading import Reading
from onboard.logbook.book import Logbook
from onboard.logbook.record import ASSESSMENT, Record, Span, VesselLog
from onboard.watch.names import VESSEL_ALARMS

MOST_CHARTS = 24
_BEFORE_S, _AFTER_S = 600.0, 300.0
_TOGETHER_S = 60.0  # alarms this close share a chart
_STEP_S = 10.0
_HEEL_STEPS = 3  # the mean over half a minute shows where the vessel lies


class MotionPoint(NamedTuple):
    utc_s: float
    heel_deg: float | None  # None marks a gap
    port_deg: float | None  # the ends of the roll, positive to starboard
    starboard_deg: float | None


class AlarmMotion(NamedTuple):
    alarms: list[Record]
    points: list[MotionPoint]
    raw: bool  # else the ends are one rms to each side


def motion_around(events: Iterable[Record], log: VesselLog) -> list[AlarmMotion]:
    """Return the motion around the alarms among some events. Of too many, the dangers and then the latest are kept."""
    groups: list[list[Record]] = []
    for alarm in (each for each in events if each.kind == "alarm" and str(each.body.get("alarm")) in VESSEL_ALARMS):
        if groups and 0 <= alarm.utc_s - groups[-1][0].utc_s <= _TOGETHER_S:
            groups[-1].append(alarm)
        else:
            groups.append([alarm])
    groups.sort(key=lambda group: (any(each.body.get("severity") == "danger" for each in group), group[0].utc_s))
    found = []
    for group in sorted(groups[-MOST_CHARTS:], key=lambda group: group[0].utc_s):
        span = Span(group[0].utc_s - _BEFORE_S, group[0].utc_s + _AFTER_S)
        raw = _from_readings(log.motion(span)) if isinstance(log, Logbook) else []
        if points := raw or _from_assessments(log.records(span)):
            found.append(AlarmMotion(group, _with_gaps(points), bool(raw)))
    return found


def _from_readings(readings: Iterable[Reading]) -> list[MotionPoint]:
    rolls = sorted((each.time_s, each.roll_deg) for each in readings if each.roll_deg is not None)
    steps = {step: [roll for _, roll in part] for step, part in groupby(rolls, lambda each: int(each[0] // _STEP_S))}
    points = []
    for step, own in steps.items():
        near = [roll for other in range(_HEEL_STEPS) for roll in steps.get(step + other - _HEEL_STEPS // 2, ())]
        points.append(MotionPoint((step + 0.5) * _STEP_S, sum(near) / len(near), min(own), max(own)))
    return points


def _from_assessments(records: Iterable[Record]) -> list[MotionPoint]:
    points = []
    for record in (each for each in records if each.kind == ASSESSMENT):
        list_deg, rms_deg = record.body.get("list_deg"), record.body.get("roll_rms_deg")
        if (
            isinstance(list_deg, int | float)
            and isinstance(rms_deg, int | float)
            and abs(list_deg) + abs(rms_deg) < 360
        ):
            points.append(MotionPoint(record.utc_s, list_deg, list_deg - rms_deg, list_deg + rms_deg))
    return sorted(points)


def _with_gaps(points: list[MotionPoint]) -> list[MotionPoint]:
    broken: list[MotionPoint] = []
    for point in points:
        if broken and point.utc_s - broken[-1].utc_s > 3 * _STEP_S:
            broken.append(MotionPoint(broken[-1].utc_s, None, None, None))
        broken.append(point)
    return broken
