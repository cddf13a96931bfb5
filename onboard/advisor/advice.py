"""The course and speed that make good the wanted course in least time, or on least fuel, within every limit."""

import numpy as np

from onboard.advisor.dangers import Mask
from onboard.advisor.polar import COURSES_DEG, Choices, choices
from onboard.advisor.results import Advice, Goal
from onboard.advisor.seaway import Seaway
from onboard.advisor.wording import Leg, sentence
from onboard.units import Array

# An engine burns about this share of its service fuel on friction and services, whatever its load (a Willans line).
# So there is a speed below which going slower costs fuel.
IDLE_FUEL_SHARE = 0.15
LEAST_HEADWAY_SHARE = 0.15  # of her speed: further off the wanted course than this, she is only sheltering
WORTH_TURNING = 0.05  # leaving the wanted course must gain this share
WORTH_CHANGING = 0.07  # and so must leaving the advice that stands
WORTH_A_MARGIN = 0.05  # and steering on the very edge of a hazard, where any yaw takes her in
AS_BAD = 0.05  # choices this near the least bad one are no worse, for all that the formulas can tell


def advise(seaway: Seaway, wanted_deg: float, goal: Goal = "time", standing: Advice | None = None) -> Advice:
    """The best choice. Advice that is `standing` is kept while it is within the limits and nearly the best."""
    wanted_deg %= 360
    grid = choices(seaway, np.r_[wanted_deg, COURSES_DEG])
    along = np.cos(np.radians(grid.courses_deg - wanted_deg))[:, None]
    made_good_kn = grid.speeds_kn * along
    fuel = IDLE_FUEL_SHARE + (1 - IDLE_FUEL_SHARE) * grid.outcome.brake_kw / seaway.drive.service_power_kw
    kept = _place_of(standing, grid)

    merit = made_good_kn / fuel if goal == "fuel" else made_good_kn.copy()
    merit[0] *= 1 + WORTH_TURNING
    badness = _badness(seaway, grid)
    merit[1:] *= 1 - WORTH_A_MARGIN * _beside_a_hazard(badness[1:])
    merit[kept] *= 1 + WORTH_CHANGING
    # Where she can make no real headway, lose the least ground.
    merit = np.where(along >= LEAST_HEADWAY_SHARE, merit, made_good_kn - grid.speeds_kn.max() + along)
    least = badness.min()
    slack = np.where(kept, 3 * AS_BAD, AS_BAD) * (1 + least) if least > 0 else 0.0
    row, column = divmod(int(np.argmax(np.where(badness <= least + slack, merit, -np.inf))), merit.shape[1])

    def leg(row: int, column: int) -> Leg:
        return Leg(
            course_deg=float(grid.courses_deg[row]),
            speed_kn=float(grid.speeds_kn[row, column]),
            eased=bool(grid.speeds_kn[row, column] < grid.speeds_kn[row, -1]),
            made_good_kn=float(made_good_kn[row, column]) if along[row, 0] >= LEAST_HEADWAY_SHARE else 0.0,
            fuel_rate=float(fuel[row, column]),
            hazards=grid.outcome.hazards(row, column),
        )

    advised, direct = leg(row, column), leg(0, -1)
    hold_on = advised == direct and not advised.hazards
    return Advice(advised.course_deg, advised.speed_kn, sentence(advised, direct, goal), advised.hazards, hold_on)


def _badness(seaway: Seaway, grid: Choices) -> Array:
    """Never give up steerage way by choice: without it she cannot hold the course that was advised."""
    steering = grid.speeds_kn >= min(seaway.steerage_speed_kn, grid.speeds_kn.max())
    return np.where(steering, grid.outcome.badness, np.inf)


def _beside_a_hazard(badness: Array) -> Mask:
    beside: Mask = (np.roll(badness, 1, axis=0) > 0) | (np.roll(badness, -1, axis=0) > 0)
    return beside


def _place_of(standing: Advice | None, grid: Choices) -> Mask:
    kept = np.zeros(grid.speeds_kn.shape, dtype=bool)
    if standing is not None and standing.course_deg in grid.courses_deg:
        row = int(np.argmax(grid.courses_deg == standing.course_deg))
        kept[row, np.argmin(np.abs(grid.speeds_kn[row] - standing.speed_kn))] = True
    return kept
