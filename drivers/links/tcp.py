"""A TCP client."""

import socket
import time

from drivers.formats.signalk import subscription
from drivers.links.link import POLL_S, Link


class TcpLink(Link):
    """A server that has died without closing looks just like a silent one, so silence ends the connection too."""

    first_patience_s, last_patience_s = 10.0, 60.0
    silence_cure = "The server accepts the connection but sends nothing. Check its port and its output settings."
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
                    raise ConnectionError("The server closed the connection")
                if greeting is not None:
                    greeting += data
                    if answer := subscription(greeting):
                        connection.sendall(answer)
                    greeting = None if answer or b"\n" in greeting or len(greeting) > 4096 else greeting
                self._deliver(data)
                heard_s, self._patience_s = time.monotonic(), self.first_patience_s

    def _cure(self, error: Exception) -> str:
        return "Check the address, the port and the network. It is tried again every few seconds."
