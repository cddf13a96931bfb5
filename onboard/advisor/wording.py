"""Advice in a mariner's words: what to do, why, and what it costs."""

from collections.abc import Sequence
from dataclasses import dataclass

from onboard.advisor.results import HAZARDS, Goal, Hazard
from onboard.language import Message, capitalised, english, joined
from onboard.seakeeping.sea import Sea, Waves

MOST_MINUTES = 100  # lost in an hour: past this, a multiple is easier to take in
DODGING_LENGTH_M = 60.0  # a boat dodges, and a ship heaves to
_NOTHING = joined([])


@dataclass(frozen=True)
class Leg:
    course_deg: float
    speed_kn: float
    eased: bool  # below the service engine setting
    made_good_kn: float  # along the wanted course; zero when the vessel is only sheltering
    fuel_rate: float  # as a share of the service rate
    hazards: tuple[Hazard, ...]


@dataclass(frozen=True)
class Outlook:
    any_clear: bool  # some course and speed is within every limit
    near_the_limits: bool  # even on the easiest course
    hove_to: bool  # the advice is head to sea at slow speed
    length_m: float


def sentence(advised: Leg, direct: Leg, goal: Goal, outlook: Outlook) -> Message:
    """`direct` is what the vessel would do unadvised: the wanted course at the service engine setting."""
    action = _action(advised, direct, outlook)
    if Hazard.HIGH_SEAS in advised.hazards:
        opening = english("Nothing is within the limits: the sea is too high for her.")
        return joined([opening, action, english("Seek shelter as soon as she can reach it safely.")])
    if advised.hazards:
        nothing = None if outlook.any_clear else english("Nothing is within the limits.")
        parts = [nothing, action, _expect(advised.hazards), _lost_ground(advised, direct)]
    elif advised != direct:
        parts = [action, _clears(direct.hazards), *_costs(advised, direct, goal)]
    elif not outlook.near_the_limits:
        return english("Hold on {course} at {speed:g} kn: within every limit.", **_order(advised))
    else:
        parts = [action]
    if outlook.near_the_limits and not advised.hazards:
        parts.append(english("She is near her limits on every course: make for shelter if it worsens."))
    return joined(parts)


def sea_parts(sea: Sea) -> list[Message]:
    parts = [] if sea.beaufort is None else [english("Force {force:d}", force=sea.beaufort)]
    parts.append(english("{height:g} m, {period:g} s from {direction}", **_waves(sea.waves)))
    if sea.swell:
        parts.append(english("swell {height:g} m, {period:g} s from {direction}", **_waves(sea.swell)))
    if sea.wind_from_deg == sea.waves.from_deg:
        return [*parts, english("wind {speed:.0f} kn", speed=sea.wind_kn)]
    direction = bearing(sea.wind_from_deg)
    return [*parts, english("wind {speed:.0f} kn from {direction}", speed=sea.wind_kn, direction=direction)]


def sea_words(sea: Sea) -> Message:
    return joined(map(capitalised, sea_parts(sea)), ". ")


def bearing(degrees: float) -> str:
    return f"{round(degrees) % 360:03d}°"


def _waves(waves: Waves) -> dict[str, object]:
    return {
        "height": round(waves.height_m, 1),
        "period": round(waves.period_s, 1),
        "direction": bearing(waves.from_deg),
    }


def _order(leg: Leg) -> dict[str, object]:
    return {"course": bearing(leg.course_deg), "speed": round(leg.speed_kn, 1)}


def _action(advised: Leg, direct: Leg, outlook: Outlook) -> Message:
    """A tired reader must not take "hold on" for the whole message, so it is said only when nothing is wrong."""
    order = _order(advised)
    if outlook.hove_to and outlook.length_m < DODGING_LENGTH_M:
        return english("Dodge, head to sea: steer {course} at {speed:g} kn.", **order)
    if outlook.hove_to:
        return english("Heave to, head to sea: steer {course} at {speed:g} kn.", **order)
    if advised.course_deg != direct.course_deg:
        # The vessel may be faster on the new course even when eased, and "ease" to a higher speed reads as a mistake.
        if advised.eased and advised.speed_kn < direct.speed_kn:
            return english("Come to {course} and ease to {speed:g} kn.", **order)
        return english("Come to {course} at {speed:g} kn.", **order)
    if advised.eased:
        return english("Ease to {speed:g} kn on {course}.", **order)
    return english("Keep {course} at {speed:g} kn.", **order)


def _clears(hazards: Sequence[Hazard]) -> Message:
    words = [HAZARDS[name] for name in hazards]
    if len(words) > 1:
        return english("That clears {first} and {second}.", first=words[0], second=words[1])
    return english("That clears {hazard}.", hazard=words[0]) if words else _NOTHING


def _expect(hazards: Sequence[Hazard]) -> Message:
    words = [HAZARDS[name] for name in hazards]
    if len(words) > 1:
        return english("Expect {first} and {second}.", first=words[0], second=words[1])
    return english("Expect {hazard}.", hazard=words[0])


def _lost_ground(advised: Leg, direct: Leg) -> Message:
    if advised.made_good_kn > 0:
        return _NOTHING
    return english("She makes no ground towards {course}.", course=bearing(direct.course_deg))


def _costs(advised: Leg, direct: Leg, goal: Goal) -> list[Message]:
    if advised.made_good_kn <= 0:
        return [_lost_ground(advised, direct)]
    if direct.made_good_kn <= 0:
        return [english("She makes good {speed:.1f} kn.", speed=advised.made_good_kn)]
    slowing = direct.made_good_kn / advised.made_good_kn
    saved_percent = round(100 * (1 - slowing * advised.fuel_rate / direct.fuel_rate)) if goal == "fuel" else 0
    fuel = english("It saves {percent:d}% of the fuel for each mile.", percent=saved_percent)
    return [fuel] * (saved_percent > 0) + [_time_cost(slowing)]


def _time_cost(slowing: float) -> Message:
    minutes = round(60 * (slowing - 1))
    if minutes > MOST_MINUTES:
        return english("The passage takes {times:.0f} times as long.", times=slowing)
    if minutes > 0:
        return english("It costs {minutes:d} min an hour.", minutes=minutes)
    return english("It gains {minutes:d} min an hour.", minutes=-minutes) if minutes else english("No time is lost.")
