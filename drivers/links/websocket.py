"""A Signal K server, over WebSocket."""

import contextlib
import logging
import math
import socket
import ssl
import time
from collections.abc import Iterator

from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import ClientConnection, connect

from drivers.formats.signalk import SUBSCRIPTION, is_hello
from drivers.links.address import Address
from drivers.links.inbox import Inbox
from drivers.links.link import POLL_S, Link, in_words
from drivers.links.signalk_access import Access, access_to
from drivers.links.tls import check_certificate, tls_context
from drivers.text.lines import MAX_LINE_BYTES
from drivers.text.message import Message, english

_DATA_WITHIN_S = 2.0
_QUIET = logging.Logger("websockets", logging.CRITICAL)  # its tracebacks would spoil the screen


class NoAccess(ConnectionError):
    """The message is the cure."""


@contextlib.contextmanager
def opened_stream(address: Address, access: Access) -> Iterator[ClientConnection]:
    if address.user and not access.token:
        access.ask()
    token = access.token
    try:
        with _connect(address, token) as stream:
            yield stream
    except InvalidStatus as error:
        if error.response.status_code not in (401, 403):
            raise
        access.refused(token)
        raise _asking(access) from None
    except ConnectionClosed:
        raise (
            _asking(access) if access.is_shut_out() else ConnectionError(english("The server closed the connection."))
        ) from None


def _asking(access: Access) -> NoAccess:
    access.ask()
    return NoAccess(access.problem or english("The Signal K server has security on. Access is being asked for."))


def _connect(address: Address, token: str) -> contextlib.AbstractContextManager[ClientConnection]:
    host = f"[{address.host}]" if ":" in address.host else address.host
    path = address.path.strip("/") or "signalk/v1/stream"
    return connect(
        f"{'wss' if address.tls else 'ws'}://{host}:{address.port}/{path}?subscribe=none&sendCachedValues=false",
        sock=socket.create_connection((address.host, address.port), 5),  # and so through no proxy
        ssl=tls_context(address),
        additional_headers={"Authorization": f"Bearer {token}"} if token else None,
        compression=None,
        open_timeout=5,
        ping_interval=5,
        ping_timeout=10,
        close_timeout=0.5,
        max_size=MAX_LINE_BYTES,
        logger=_QUIET,
    )


class WebSocketLink(Link):
    """Pings find a dead server. A quiet one is left connected, since each new connection brings old values."""

    silence_cure = english("The Signal K server is there, but has no new data. Check its Data Browser for attitude.")

    def __init__(self, address: Address, inbox: Inbox, number: int) -> None:
        super().__init__(address, inbox, number)
        check_certificate(address)
        self._access = access_to(address)

    def _session(self) -> None:
        try:
            if self._access.problem and not self._access.token:  # there is no use in connecting yet
                self._access.ask()
                if self._access.is_shut_out():
                    raise _asking(self._access)
            with opened_stream(self.address, self._access) as stream:
                self._read(stream)
        except NoAccess as cure:
            self.problem = in_words(cure)

    def _read(self, stream: ClientConnection) -> None:
        self._opened()
        stream.send(SUBSCRIPTION)
        doubt_at_s = time.monotonic() + _DATA_WITHIN_S
        while self._running:
            try:
                data = stream.recv(POLL_S, decode=False)
            except TimeoutError:
                if time.monotonic() > doubt_at_s and self._access.is_shut_out():
                    raise _asking(self._access) from None
                doubt_at_s = math.inf if time.monotonic() > doubt_at_s else doubt_at_s
                continue
            if is_hello(data):  # which is no sign of a sensor
                self._inbox.put(self._chunk(data, "", "whole"))
            elif b"security constraint" not in data:
                self._deliver(data, "", "whole")
                doubt_at_s = math.inf

    def _cure(self, error: Exception) -> Message:
        if isinstance(error, ssl.SSLCertVerificationError):
            return english("Check this computer's date, or give the server's certificate with ?ca=FILE.")
        return english("Give the address and port of the Signal K server's web page, as in ws://192.168.1.20:3000.")
