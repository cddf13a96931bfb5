"""The course and speed that a seaman would choose.

He makes good the wanted course in least time, or on least fuel, clear of every hazard. He cures pitching by easing
down, and does not turn away for it. When he cannot go on he puts the bow into the sea at slow speed.
"""

import numpy as np
from numpy.typing import NDArray

from onboard.advisor.dangers import off_bow_deg
from onboard.advisor.heavy_seas import worst_waves
from onboard.advisor.polar import COURSES_DEG, Choices, choices
from onboard.advisor.results import CAPSIZING, PITCHING, Advice, Goal, Hazard
from onboard.advisor.seaway import Seaway
from onboard.advisor.wording import Leg, Outlook, sentence
from onboard.units import Array

Mask = NDArray[np.bool_]

# An engine burns about this share of its service fuel on friction and services, whatever its load (a Willans line).
# So there is a speed below which going slower costs fuel.
IDLE_FUEL_SHARE = 0.15
LEAST_HEADWAY_SHARE = 0.4  # of its speed: further off the wanted course than this, the vessel is only sheltering
WORTH_TURNING = 0.05  # leaving the wanted course must gain this share
WORTH_CHANGING = 0.07  # and so must leaving the advice that stands
WORTH_A_MARGIN = 0.05  # and steering on the very edge of a hazard, where any yaw takes the vessel in
# Where easing down is a cure, and leaves the vessel a fair speed, it turns only a little and only for a large gain.
FAIR_SPEED_SHARE, MOST_TURN_FOR_EASING_DEG, WORTH_TURNING_FOR_EASING = 0.45, 30.1, 0.35
HEAD_TO_SEA_DEG = 45.0
NEAR_THE_LIMITS = 0.85  # when even the easiest course comes this near a limit, the vessel is never told just to hold on

# What each choice costs when no way on is clear of every hazard. Only the order of these matters: pitching is
# better than a bad refuge, which is about as bad as heavy rolling, and any of them is better than a risk of capsize.
DANGER_COST, ROLLING_COST, PITCHING_COST = 4.0, 0.5, 0.25
REFUGE_COST = ((0, 45, 90, 180), (0.6, 0.9, 2.0, 2.0))  # by the sea's angle off the bow
HELPLESS_SHARE = 2.0  # at full power the propeller's wash steers the vessel, down to half its steerage speed
SPEED_COST, LOST_GROUND_COST, CHANGE_COST = 0.6, 0.03, 0.1


def advise(seaway: Seaway, wanted_deg: float, goal: Goal = "time", standing: Advice | None = None) -> Advice:
    """The best choice. Advice that is `standing` is kept while it is within the limits and nearly the best."""
    wanted_deg %= 360
    grid = choices(seaway, np.r_[wanted_deg, COURSES_DEG])
    along = np.cos(np.radians(grid.courses_deg - wanted_deg))[:, None]
    made_good_kn = np.where(along >= LEAST_HEADWAY_SHARE, grid.speeds_kn * along, 0)
    fuel = fuel_rate(seaway, grid.outcome.brake_kw)
    off_deg = off_bow_deg(worst_waves(seaway.sea).from_deg, grid.courses_deg)[:, None]
    clear, kept = _worst(grid) <= 1, _place_of(standing, grid)
    near = along >= np.cos(np.radians(MOST_TURN_FOR_EASING_DEG))
    easing = _is_cured_by_easing(grid, clear, near)
    going_on = (made_good_kn > 0) & (near | (not easing))

    if (clear & going_on).any():
        merit = made_good_kn / fuel if goal == "fuel" else made_good_kn.copy()
        merit[0] *= 1 + (WORTH_TURNING_FOR_EASING if easing else WORTH_TURNING)
        merit[1:] *= 1 - WORTH_A_MARGIN * ~(np.roll(clear[1:], 1, axis=0) & np.roll(clear[1:], -1, axis=0))
        merit[kept] *= 1 + WORTH_CHANGING
        best = np.argmax(np.where(clear & going_on, merit, -1))
    else:
        cost = _cost(seaway, grid, going_on, off_deg) - LOST_GROUND_COST * along - CHANGE_COST * kept
        dodging = clear & (off_deg <= HEAD_TO_SEA_DEG)
        best = np.argmin(np.where(dodging, cost, np.inf) if dodging.any() else cost)

    def leg(row: int, column: int) -> Leg:
        return Leg(
            course_deg=float(grid.courses_deg[row]),
            speed_kn=float(grid.speeds_kn[row, column]),
            eased=bool(grid.speeds_kn[row, column] < grid.speeds_kn[row, -1]),
            made_good_kn=float(made_good_kn[row, column]),
            fuel_rate=float(fuel[row, column]),
            hazards=grid.outcome.hazards(row, column),
        )

    row, column = divmod(int(best), clear.shape[1])
    advised, direct = leg(row, column), leg(0, -1)
    slow = advised.speed_kn < 1.5 * seaway.steerage_speed_kn
    hove_to = bool(off_deg[row, 0] <= HEAD_TO_SEA_DEG and slow and (direct.hazards or advised.hazards))
    outlook = Outlook(bool(clear.any()), _is_near_the_limits(seaway, grid), hove_to, seaway.vessel.hull.length_m)
    hold_on = advised == direct and not advised.hazards and not outlook.near_the_limits
    reason = sentence(advised, direct, goal, outlook)
    return Advice(advised.course_deg, advised.speed_kn, reason, advised.hazards, hold_on, advised.eased)


def fuel_rate(seaway: Seaway, brake_kw: Array) -> Array:
    """Return the rate of burning fuel, as a share of that at the service power."""
    return IDLE_FUEL_SHARE + (1 - IDLE_FUEL_SHARE) * brake_kw / seaway.drive.service_power_kw


def _worst(grid: Choices, *left_out: Hazard) -> Array:
    worst: Array = np.max([share for name, share in grid.outcome.shares.items() if name not in left_out], axis=0)
    return worst


def _is_cured_by_easing(grid: Choices, clear: Mask, near: Mask) -> bool:
    """Whether the wanted course has hazards, and easing down, on it or `near` it, is their cure."""
    hazards, speeds_kn = grid.outcome.hazards(0, -1), grid.speeds_kn[0]
    if set(hazards) & set(PITCHING) and ((_worst(grid, *PITCHING)[0] <= 1).any() or (clear & near).any()):
        return True
    return bool(hazards) and bool((clear[0] & (speeds_kn >= FAIR_SPEED_SHARE * speeds_kn[-1])).any())


def _cost(seaway: Seaway, grid: Choices, going_on: Mask, off_deg: Array) -> Array:
    danger, other = np.zeros_like(grid.speeds_kn), np.zeros_like(grid.speeds_kn)
    for name, share in grid.outcome.shares.items():
        if name in CAPSIZING:
            danger += DANGER_COST * share * (share > 1) * (name != Hazard.HIGH_SEAS)  # which no course changes
        elif name in PITCHING or name == Hazard.STEERAGE:
            other += PITCHING_COST * (1.2 - 1 / np.maximum(share, 1)) * (share > 1)
        else:
            other += ROLLING_COST * (1 + 4 * (share - 1)) * (share > 1)
    danger += DANGER_COST * (grid.outcome.shares[Hazard.STEERAGE] > HELPLESS_SHARE)
    haste = SPEED_COST * (grid.speeds_kn - seaway.steerage_speed_kn) / seaway.drive.service_speed_kn
    refuge = np.interp(off_deg, *REFUGE_COST)
    # Pushing on with the sea astern is no worse a refuge than dodging, for as long as it is safe.
    place = np.where(going_on & (danger == 0), np.minimum(refuge, REFUGE_COST[1][1]) - REFUGE_COST[1][0], refuge)
    # Steerage way is never given up by choice, since the advised course cannot be held without it.
    steering = grid.speeds_kn >= np.minimum(seaway.steerage_speed_kn, grid.speeds_kn[:, -1:])
    return np.where(steering, danger + other + place + haste * (off_deg < 90), np.inf)


def _is_near_the_limits(seaway: Seaway, grid: Choices) -> bool:
    """The advised speed may be the steerage speed itself, so that limit is held against the full speed."""
    spare_way = seaway.steerage_speed_kn / np.maximum(grid.speeds_kn[:, -1:], 0.1)
    steering = grid.outcome.shares[Hazard.STEERAGE] <= 1
    worst = np.maximum(_worst(grid, Hazard.STEERAGE), spare_way)
    return bool(np.min(worst, where=steering, initial=np.inf) > NEAR_THE_LIMITS)


def _place_of(standing: Advice | None, grid: Choices) -> Mask:
    kept = np.zeros(grid.speeds_kn.shape, dtype=bool)
    if standing is not None and standing.course_deg in grid.courses_deg:
        row = int(np.argmax(grid.courses_deg == standing.course_deg))
        kept[row, np.argmin(np.abs(grid.speeds_kn[row] - standing.speed_kn))] = True
    return kept
