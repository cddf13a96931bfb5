"""Deltas to a Signal K server."""

import contextlib
import json
import time

from websockets.exceptions import ConnectionClosed

from drivers.links.address import Address
from drivers.links.signalk_access import access_to
from drivers.links.websocket import opened_stream
from drivers.output.ports import ReconnectNow, give_up_soon
from drivers.text.message import Message, english

ECHO_WITHIN_S = 15.0
_IGNORED = english(
    "The Signal K server does not take what rollwatch sends. Give rollwatch Read/Write under its Security, Devices."
)


class SignalKPort:
    """A server drops what we may not write, and says nothing. So we subscribe to a value of our own, to see it come."""

    def __init__(self, address: Address) -> None:
        self.problem: Message | None = None
        self._access = access_to(address)
        self._access.writes = True
        if address.user and not self._access.token:
            self._access.ask()
        self._token = self._access.token
        self._stack = contextlib.ExitStack()
        self._stream = self._stack.enter_context(opened_stream(address, self._access))
        give_up_soon(self._stream.socket)
        self._path = ""
        self._unanswered_since_s: float | None = None

    def send(self, data: bytes) -> None:
        if not self._path and b'"notifications.' not in data:
            self._subscribe(json.loads(data)["updates"][0].get("values"))
        self._stream.send(data, text=True)
        if self._path and self._path.encode() in data:
            self._unanswered_since_s = self._unanswered_since_s or time.monotonic()

    def _subscribe(self, values: list[dict[str, str]] | None) -> None:
        if values:
            self._path = values[0]["path"]
            wanted = [{"path": self._path, "policy": "instant"}]
            self._stream.send(json.dumps({"context": "vessels.self", "subscribe": wanted}))

    def receive(self) -> bytes:
        try:
            while True:
                if b'"values"' in self._stream.recv(0, decode=False):
                    self._unanswered_since_s = None
        except TimeoutError:
            pass
        except ConnectionClosed:
            if self._access.is_shut_out():
                self._access.ask()
            raise ConnectionError(self._access.problem or english("The server closed the connection.")) from None
        unanswered_s = time.monotonic() - (self._unanswered_since_s or time.monotonic())
        if unanswered_s > 1 and not self._access.may_write:
            self._access.ask()
        if self._access.token != self._token:
            raise ReconnectNow
        ignored = _IGNORED if unanswered_s > ECHO_WITHIN_S else None
        self.problem = (self._access.problem or ignored) if unanswered_s > 1 else None
        return b""

    def close(self) -> None:
        self._stack.close()
