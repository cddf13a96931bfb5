"""A plan in a mariner's words: when to leave, and then the arrival, the worst stretch and what to do in it."""

from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import dropwhile, takewhile

from onboard.advisor.advice import advise
from onboard.advisor.results import HAZARDS, Hazard
from onboard.language import Message, capitalised, english, joined
from onboard.passage.forecast import Forecast
from onboard.passage.loading_states import LoadingStates
from onboard.passage.plan import Gap, Point
from onboard.passage.route import Route
from onboard.passage.sailing import Step, Voyage
from onboard.passage.seas import Assumption
from onboard.units import shortest_turn_deg

WEEKDAYS = (
    english("Monday"),
    english("Tuesday"),
    english("Wednesday"),
    english("Thursday"),
    english("Friday"),
    english("Saturday"),
    english("Sunday"),
)
COARSE_STEP_S = 6 * 3600


def day_words(utc_s: float) -> Message:
    moment = datetime.fromtimestamp(utc_s, UTC)
    return english("{weekday} {day:d}", weekday=WEEKDAYS[moment.weekday()], day=moment.day)


def when(utc_s: float) -> Message:
    return english("{clock} UTC on {day}", clock=f"{datetime.fromtimestamp(utc_s, UTC):%H:%M}", day=day_words(utc_s))


def answer(route: Route, forecast: Forecast, asked: Voyage, later: Sequence[Voyage], under_way: bool) -> Message:
    """`later` holds the departures after the one that was asked for. A gap is always said before any good news."""
    gaps = _gaps(route, forecast, asked)
    if asked.departure.passable is False:
        cause = capitalised(_cause(route, asked), ".")
        if under_way:
            return joined([english("She cannot go on within her limits."), cause, *gaps])
        first = next(filter(_is_clear, later), None)
        if first is None:
            return joined([english("Do not leave: this forecast shows no departure within her limits."), cause, *gaps])
        wait = english("Do not leave yet: wait until {time}.", time=when(_time_s(first)))
        before = english("Before that {cause}.", cause=_cause(route, asked))
        return joined([wait, before, _closing(later), *_gaps(route, forecast, first)])
    if not _is_clear(asked):
        first = next(filter(_is_clear, later), None)
        other = (
            english("The first departure that it covers within her limits is at {time}.", time=when(_time_s(first)))
            if first
            else None
        )
        return joined([english("It is not known whether she can make this passage."), *gaps, other])
    rest = english("What follows holds only for the rest of the route.") if gaps else None
    window = english("The passage ahead is within her limits.") if under_way else _window(route, asked, later)
    return joined([*gaps, rest, window])


def details(route: Route, voyage: Voyage, states: LoadingStates) -> tuple[Message, ...]:
    """Return sentences on the arrival, the worst stretch, the ice and the stability."""
    first, last, hours = voyage.steps[0].point, voyage.steps[-1].point, voyage.departure.hours
    values = {"time": when(first.utc_s), "miles": last.distance_nm - first.distance_nm}
    if hours is None:
        lines = [english("From {time}, {miles:.0f} miles: the forecast does not show when she arrives.", **values)]
    else:
        lines = [
            english(
                "From {time}, {miles:.0f} miles take {hours:.1f} h and about {fuel:.1f} t of fuel. "
                "She arrives at {arrival}.",
                hours=hours,
                fuel=voyage.fuel_t,
                arrival=when(last.utc_s),
                **values,
            )
        ]
    if voyage.worst.setting.sea:
        lines.append(_worst_stretch(route, voyage))
    if rate_cm_h := max(step.point.icing_cm_h or 0 for step in voyage.steps):
        lines.append(
            english(
                "Ice forms at up to {rate:.1f} cm an hour, about {ice:.0f} kg/m² in all. That is a coarse figure.",
                rate=rate_cm_h,
                ice=last.ice_kg_m2,
            )
        )
    if step := next((step for step in voyage.steps if step.state.failure), None):
        lines.append(joined([english("At {time}:", time=when(step.point.utc_s)), step.state.failure]))
    elif step := next((step for step in voyage.steps if step.state.caution), None):
        lines.append(joined([english("At {time}:", time=when(step.point.utc_s)), step.state.caution]))
    if step := next((step for step in voyage.steps if Hazard.FUEL in step.point.hazards), None):
        fuel = {"fuel": states.fuel_aboard_t, "time": when(step.point.utc_s)}
        lines.append(english("Her {fuel:.1f} t of fuel runs out by {time}.", **fuel))
    return tuple(lines)


def notes(forecast: Forecast, voyages: Sequence[Voyage], states: LoadingStates) -> tuple[Message, ...]:
    issued = f"{datetime.fromtimestamp(forecast.issued_s, UTC):%Y-%m-%d %H:%M}"
    lines = [
        english("rollwatch draws no routes and knows no land, depths or traffic. Check the route on the chart."),
        english(
            "The forecast was issued at {issued} UTC, and ends at {time}.", issued=issued, time=when(forecast.end_s)
        ),
        *(each.value for each in Assumption if any(each in voyage.assumed for voyage in voyages)),
    ]
    if forecast.longest_step_s > COARSE_STEP_S:
        step_h = forecast.longest_step_s / 3600
        lines.append(english("Its times are up to {hours:.0f} h apart, and may miss a short gale.", hours=step_h))
    if states.fuel_aboard_t is None:
        lines.append(english("Her loading shows no fuel, so her GM is not changed for the fuel that she burns."))
    return tuple(lines)


def _is_clear(voyage: Voyage) -> bool:
    """A route that starts in harbour is seldom all in the grid, and its master still needs to know when to leave."""
    departure = voyage.departure
    return departure.passable is not False and departure.hours is not None and Gap.WIND not in voyage.missed_nm


def _time_s(voyage: Voyage) -> float:
    return voyage.steps[0].point.utc_s


def _window(route: Route, asked: Voyage, later: Sequence[Voyage]) -> Message:
    window = list(takewhile(_is_clear, later))
    last, after = when(_time_s(window[-1] if window else asked)), later[len(window) :]
    if not after or after[0].departure.passable is not False:
        return english(
            "She is within her limits if she leaves by {time}. The forecast does not cover a later passage.", time=last
        )
    cause = english("After that {cause}.", cause=_cause(route, after[0]))
    if reopens := next(filter(_is_clear, after), None):
        choice = english("Leave by {time}, or wait until {later}.", time=last, later=when(_time_s(reopens)))
        return joined([choice, cause, _closing(after)])
    return joined([english("Leave by {time}.", time=last), cause])


def _closing(voyages: Sequence[Voyage]) -> Message:
    """Return when the first run of clear departures ends. There must be one."""
    *_, last = takewhile(_is_clear, dropwhile(lambda voyage: not _is_clear(voyage), voyages))
    return english("If she waits, she must leave by {time}.", time=when(_time_s(last)))


def _leg(route: Route, point: Point) -> Message:
    name = route.waypoints[route.next_waypoint(point.distance_nm)].name
    return (
        english("the leg to point {name}", name=name) if name.isdecimal() else english("the leg to {name}", name=name)
    )


def _sea(point: Point) -> Message:
    height_m = point.wave_height_m or 0.0
    if point.wave_from_deg is None:
        return english("a {height:.1f} m sea", height=height_m)
    off_deg = abs(shortest_turn_deg(point.wave_from_deg - point.course_deg))
    if off_deg < 60:
        return english("a {height:.1f} m head sea", height=height_m)
    if off_deg < 115:
        return english("a {height:.1f} m beam sea", height=height_m)
    if off_deg < 160:
        return english("a {height:.1f} m quartering sea", height=height_m)
    return english("a {height:.1f} m following sea", height=height_m)


def _hazards(hazards: Sequence[Hazard]) -> Message:
    first, *others = (HAZARDS[hazard] for hazard in hazards)
    return english("{first} and {second}", first=first, second=others[0]) if others else first


def _cause(route: Route, voyage: Voyage) -> Message:
    step = voyage.worst
    values = {"leg": _leg(route, step.point), "hazards": _hazards(step.point.hazards)}
    if step.setting.hazards:
        return english("{leg} has {sea}, with {hazards}", sea=_sea(step.point), **values)
    step = next(step for step in voyage.steps if step.point.hazards == voyage.worst.point.hazards)
    return english("she would have {hazards} on {leg}", **values | {"leg": _leg(route, step.point)})


def _worst_stretch(route: Route, voyage: Voyage) -> Message:
    steps, worst = voyage.steps, voyage.worst
    at = next(index for index, step in enumerate(steps) if step is worst)

    def is_alike(step: Step) -> bool:
        return step.gravity[:3] == worst.gravity[:3]

    start = steps[at - len(list(takewhile(is_alike, reversed(steps[:at]))))].point
    end = steps[min(at + len(list(takewhile(is_alike, steps[at:]))), len(steps) - 1)].point
    point, sea = worst.point, worst.setting.sea
    values = {"leg": _leg(route, point), "sea": _sea(point)}
    if not (point.hazards or point.eased_for):
        return english(
            "The worst is {sea} on {leg}, at {time}. She need not slow down.", time=when(point.utc_s), **values
        )
    stretch = english(
        "The worst stretch is from {start} to {end}, with {sea} on {leg}.",
        start=when(start.utc_s),
        end=when(end.utc_s),
        **values,
    )
    if point.eased_for:
        ease = english(
            "Ease to {speed:.1f} kn there, to avoid {hazards}.", speed=point.speed_kn, hazards=_hazards(point.eased_for)
        )
        return joined([stretch, ease])
    advice = advise(worst.state.seaway.in_sea(sea), point.course_deg).reason if sea and worst.setting.hazards else None
    for_ice = (
        english("Keep the spray down, clear the ice, and make for shelter.") if Hazard.ICING in point.hazards else None
    )
    caught = english("If she is caught there:") if advice or for_ice else None
    return joined([stretch, caught, advice, for_ice])


def _gaps(route: Route, forecast: Forecast, voyage: Voyage) -> list[Message]:
    sentences = []
    for gap, miles in voyage.missed_nm.items():
        point = next((step.point for step in voyage.steps if step.point.gap == gap), voyage.steps[-1].point)
        where = {"miles": max(miles, 1), "leg": _leg(route, point)}
        if gap == Gap.AREA:
            sentences.append(english("{miles:.0f} miles are outside the forecast's area, starting on {leg}.", **where))
        elif gap == Gap.LAND:
            sentences.append(
                english("{miles:.0f} miles are land or ice in the wave forecast, starting on {leg}.", **where)
            )
        elif gap == Gap.WIND:
            sentences.append(english("The forecast has no wind for {miles:.0f} miles, starting on {leg}.", **where))
        elif point.utc_s > forecast.end_s:
            end = f"{datetime.fromtimestamp(forecast.end_s, UTC):%Y-%m-%d %H:%M}"
            sentences.append(english("The forecast ends at {end} UTC, before she arrives. Get a newer one.", end=end))
        else:
            sentences.append(english("The forecast has no waves for {time}.", time=when(point.utc_s)))
    return sentences
