"""Planning a passage: the departure that was asked for, and every later one that the forecast covers."""

import math
from collections.abc import Callable

from onboard.errors import InputError
from onboard.language import english
from onboard.passage import wording
from onboard.passage.forecast import HOUR_S, Forecast
from onboard.passage.loading_states import LoadingStates
from onboard.passage.plan import DEPARTURE_STEP_S, Plan, iso_time
from onboard.passage.route import Route
from onboard.passage.sailing import Sailing

MOST_DAYS_EARLY = 30


def plan_passage(
    states: LoadingStates,
    route: Route,
    forecast: Forecast,
    depart_s: float,
    start_nm: float = 0.0,
    progress: Callable[[float], None] = lambda _: None,
) -> Plan:
    """A vessel that is `start_nm` along the route is under way, and has no departures to choose from."""
    if depart_s < forecast.start_s - MOST_DAYS_EARLY * 24 * HOUR_S:
        raise InputError(
            english(
                "The forecast starts at {time}, long after the departure. Check the date.",
                time=iso_time(forecast.start_s),
            )
        )
    sailing = Sailing(route, forecast, states)
    asked = sailing.voyage(depart_s, start_nm)
    slots = range(math.ceil(depart_s / DEPARTURE_STEP_S), math.floor(forecast.end_s / DEPARTURE_STEP_S) + 1)
    voyages = []
    for done, slot in enumerate(() if start_nm else slots):
        progress(done / len(slots))
        time_s = slot * DEPARTURE_STEP_S
        voyages.append(asked if time_s == depart_s else sailing.voyage(time_s, start_nm, whole=False))
    later = [voyage for voyage in voyages if voyage.departure.utc_s > depart_s]
    return Plan(
        route.name,
        route.length_nm - start_nm,
        wording.answer(route, forecast, asked, later, under_way=start_nm > 0),
        wording.details(route, asked, states),
        wording.notes(forecast, [asked, *later], states),
        asked.departure,
        None if asked.departure.hours is None else asked.fuel_t,
        tuple(step.point for step in asked.steps),
        tuple(voyage.departure for voyage in voyages),
    )
