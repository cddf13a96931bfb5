"""Takes orders from paired phones. Each counts once, and only if it arrives soon after it was given."""

import secrets
import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from pydantic import BaseModel, Field

from onboard.errors import InputError
from onboard.language import Message, english
from onboard.station.orders import kinds as orders
from onboard.station.station import Station

# Declaring the vessel put right is not among them: it clears a danger, so it stays on the bridge.
PHONE_ORDERS = (
    orders.Acknowledge,
    orders.SetGear,
    orders.SetBeaufort,
    orders.SetSea,
    orders.SetAmount,
    orders.ChangeLoading,
    orders.LogDeparture,
)
TICKET_LIFE_S = 40.0  # a page may be 12 s old, and the phone then tries for 20 s

_TOO_LATE = english("That order came too late to count. Look at the log below before you give it again.")


class PhoneRequest(BaseModel):
    id: str = Field(min_length=1, max_length=64)  # made by the phone, and the same when it tries again
    ticket: str  # from the watch, with the last page that the phone heard
    kind: str
    fields: dict[str, Any] = {}


class Answer(NamedTuple):
    done: bool
    text: Message


class PhoneOrders:
    def __init__(self, station: Station, clock: Callable[[], float] = time.monotonic) -> None:
        self._station, self._clock = station, clock
        self._run = secrets.token_hex(4)  # voids the tickets of an earlier watch, whose answers are forgotten
        self._answers: dict[str, tuple[float, Answer]] = {}
        self._lock = threading.Lock()

    def ticket(self) -> str:
        """Return a note of the watch's own time, since a phone's clock cannot be trusted."""
        return f"{self._run}:{self._clock():.3f}"

    def take(self, request: PhoneRequest, address: str) -> Answer:
        """Carry out an order, or repeat the answer that it has had."""
        with self._lock:
            now_s = self._clock()
            self._answers = {key: kept for key, kept in self._answers.items() if now_s - kept[0] <= 2 * TICKET_LIFE_S}
            if request.id not in self._answers:
                if not self._is_fresh(request.ticket, now_s):
                    return Answer(False, _TOO_LATE)
                self._answers[request.id] = now_s, self._carry_out(request, address)
            return self._answers[request.id][1]

    def _is_fresh(self, ticket: str, now_s: float) -> bool:
        run, _, issued_s = ticket.partition(":")
        try:
            return run == self._run and -0.001 <= now_s - float(issued_s) <= TICKET_LIFE_S
        except ValueError:
            return False

    def _carry_out(self, request: PhoneRequest, address: str) -> Answer:
        try:
            order = orders.from_json(request.kind, request.fields)
            if not isinstance(order, PHONE_ORDERS):
                return Answer(False, english("That order is given only on the bridge screen."))
            return Answer(True, self._station.order(order, orders.Origin("phone", address)))
        except InputError as error:
            return Answer(False, Message.from_json(str(error)))
        except Exception as error:  # it may be half done, so the phone must not try it again
            return Answer(False, english("That failed: {name}", name=repr(error)))
