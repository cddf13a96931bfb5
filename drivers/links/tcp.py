"""A TCP client."""

import socket
import time

from drivers.formats.signalk import SUBSCRIPTION, is_hello
from drivers.links.link import POLL_S, Link
from drivers.text.message import Message, english

_SIGNAL_K_PORT = 8375


class TcpLink(Link):
    """A server that has died without closing looks just like a silent one, so silence ends the connection too."""

    first_patience_s, last_patience_s = 10.0, 60.0
    silence_cure = english(
        "The server accepts the connection but sends nothing. Check its port and its output settings."
    )
    _patience_s = 0.0

    def _session(self) -> None:
        self._patience_s = min(2 * self._patience_s, self.last_patience_s) or self.first_patience_s
        with socket.create_connection((self.address.host, self.address.port), timeout=5) as connection:
            connection.settimeout(POLL_S)
            self._opened()
            greeting: bytes | None = b""
            heard_s = time.monotonic()
            while self._running and time.monotonic() - heard_s < self._patience_s:
                try:
                    data = connection.recv(65536)
                except TimeoutError:
                    continue
                if not data:
                    raise ConnectionError(english("The server closed the connection."))
                if greeting is not None:
                    greeting += data
                    if answer := is_hello(greeting):
                        connection.sendall(SUBSCRIPTION.encode() + b"\r\n")
                    greeting = None if answer or b"\n" in greeting or len(greeting) > 4096 else greeting
                self._deliver(data)
                heard_s, self._patience_s = time.monotonic(), self.first_patience_s

    def _cure(self, error: Exception) -> Message:
        if self.address.port == _SIGNAL_K_PORT:
            return english("A Signal K server shuts this port when its security is on. Use ws://HOST:3000.")
        return english("Check the address, the port and the network.")
