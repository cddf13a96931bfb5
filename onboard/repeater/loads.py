"""The places where a phone can add catch or passengers, each with round amounts that take one tap."""

import math
from typing import Any, NamedTuple

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.loading.changes import AddWeight
from onboard.loading.contents import Loading
from onboard.loading.overview import items
from onboard.station.orders import kinds as orders
from onboard.vessel.model import Vessel

_COUNTS = (1, 2, 3, 5, 10, 20, 30, 50)
_STEPS = (0.5, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20)  # times a power of ten that suits the space
_USUAL_LOAD_SHARE = 0.15  # of the displacement, for a space of unknown size
# Where the file names no spaces, these err on the high side. The IS Code's passenger is 75 kg, 1 m above the deck.
_HOLD_DEPTH_SHARE, _ABOVE_DECK_M, _PASSENGER_T = 0.7, 1.0, 0.075


class Button(NamedTuple):
    label: str
    kind: str
    fields: dict[str, Any]


class Place(NamedTuple):
    name: Message
    holds: str | None  # None if it is not a space of the vessel file, so that no amount can be typed for it
    buttons: list[Button]


def places(vessel: Vessel, loading: Loading) -> list[Place]:
    usual_t, depth_m = _USUAL_LOAD_SHARE * vessel.displacement_t, vessel.hull.depth_m
    try:
        spaces = [item for item in items(vessel, loading) if item.kind == "space"] if vessel.space else []
    except InputError:  # the vessel file has just been edited
        return []
    found = []
    for space in spaces:
        counted = space.count is not None
        amounts = (
            [f"+{count}" for count in _COUNTS] if counted else [f"+{t:g} t" for t in _tonnes(space.full_t or usual_t)]
        )
        buttons = [_button(amount, orders.SetAmount(f"{space.name}", amount)) for amount in amounts]
        found.append(Place(space.name, f"{space.count:.0f}" if counted else f"{space.mass_t:.1f} t", buttons))
    if found:
        return found
    tonnes = {f"+{mass_t:g} t": mass_t for mass_t in _tonnes(usual_t)}
    found = [
        _weights(english("In the hold"), _HOLD_DEPTH_SHARE * depth_m, tonnes),
        _weights(english("On deck"), depth_m + _ABOVE_DECK_M, tonnes),
    ]
    people = {f"+{count}": count * _PASSENGER_T for count in _COUNTS}
    return [_weights(english("Passengers"), depth_m + _ABOVE_DECK_M, people)] * (vessel.kind == "passenger") + found


def _tonnes(full_t: float) -> list[float]:
    unit_t = 10.0 ** round(math.log10(full_t / 60))
    return [round(step * unit_t, 3) for step in _STEPS if step * unit_t <= full_t]


def _weights(name: Message, height_m: float, masses_t: dict[str, float]) -> Place:
    changes = {
        label: AddWeight(mass_t=round(mass_t, 3), height_m=round(height_m, 1)) for label, mass_t in masses_t.items()
    }
    return Place(
        name, None, [_button(label, orders.ChangeLoading((orders.AddChange(each),))) for label, each in changes.items()]
    )


def _button(label: str, order: orders.Order) -> Button:
    return Button(label, type(order).__name__, orders.to_json(order))
