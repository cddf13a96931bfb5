"""Every course at every speed that the vessel can make: the polar diagram, and the choices behind the advice."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from onboard.advisor.results import Course, Hazard, Polar, Zone
from onboard.advisor.seaway import Outcome, Seaway
from onboard.powering.hull_form import RangeNote
from onboard.units import KNOT_M_S, Array

COURSES_DEG = np.arange(0.0, 360.0, 5.0)
SPEED_STEP_KN = 0.5


@dataclass(frozen=True)
class Choices:
    """A row for each course. Its speeds rise in round steps from rest to full speed, which then fills the row."""

    courses_deg: Array
    speeds_kn: Array
    outcome: Outcome


def choices(seaway: Seaway, courses_deg: Array) -> Choices:
    full_kn = seaway.full_speeds_kn(courses_deg)
    steps_kn = np.union1d(np.arange(0, full_kn.max() + SPEED_STEP_KN, SPEED_STEP_KN), [seaway.steerage_speed_kn])
    speeds_kn = np.minimum(steps_kn, full_kn[:, None])
    # The speed that a following sea takes is small and uncertain, so it never clears the vessel of surf-riding.
    calm_kn = np.maximum(full_kn, seaway.drive.service_speed_kn * seaway.corrections.speed)[:, None]
    outcome = seaway.outcome(courses_deg, speeds_kn, np.where(speeds_kn == full_kn[:, None], calm_kn, speeds_kn))
    return Choices(courses_deg, speeds_kn, outcome)


def polar(seaway: Seaway) -> Polar:
    grid = choices(seaway, COURSES_DEG)
    outcome = grid.outcome
    past = np.array(list(outcome.shares.values())) > 1
    names = np.array([*outcome.shares, ""])
    gravest = names[np.where(past.any(axis=0), past.argmax(axis=0), -1)]
    rpm = 60 * seaway.drive.revolutions(grid.speeds_kn[:, -1] * KNOT_M_S)
    courses = []
    for row, speeds_kn in enumerate(grid.speeds_kn):
        safe_kn = speeds_kn[gravest[row] == ""]
        courses.append(
            Course(
                course_deg=float(COURSES_DEG[row]),
                speed_kn=float(speeds_kn[-1]),
                shaft_rpm=float(rpm[row]),
                wave_resistance_n=float(outcome.wave_resistance_n[row, -1]),
                roll_rms_deg=float(outcome.roll_rms_deg[row, -1]),
                hazards=outcome.hazards(row, -1),
                safe_speed_kn=float(safe_kn[-1]) if len(safe_kn) else None,
                zones=_zones(speeds_kn.tolist(), gravest[row].tolist()),
            )
        )
    service_kn = seaway.drive.service_speed_kn
    notes = tuple(note for note in seaway.notes() if not isinstance(note, RangeNote))
    range_notes = tuple(note for note in seaway.notes() if isinstance(note, RangeNote))
    return Polar(tuple(courses), service_kn, seaway.steerage_speed_kn, seaway.roll_period_s, notes, range_notes)


def _zones(speeds_kn: list[float], hazards: list[str]) -> tuple[Zone, ...]:
    zones = []
    for hazard, run in groupby(zip(speeds_kn, hazards, strict=True), key=lambda point: point[1]):
        band_kn = [speed_kn for speed_kn, _ in run]
        if hazard:
            low_kn, high_kn = band_kn[0] - SPEED_STEP_KN / 2, band_kn[-1] + SPEED_STEP_KN / 2
            zones.append(Zone(max(low_kn, 0.0), min(high_kn, speeds_kn[-1]), Hazard(hazard)))
    return tuple(zones)
