"""Writing in a thread of its own, which reconnects for ever."""

import contextlib
import re
import threading
import time
from collections import deque
from typing import TYPE_CHECKING, Self

from drivers.errors import SourceError
from drivers.links.address import WEBSOCKET_SETTINGS, Address, parse_address
from drivers.links.link import FIRST_RETRY_S, LAST_RETRY_S, TRIED_AGAIN, in_words
from drivers.output.ports import Port, ReconnectNow, SharedPort, open_port
from drivers.output.sentences import acknowledged_number
from drivers.text.lines import Lines
from drivers.text.message import Message, english, joined

if TYPE_CHECKING:
    from drivers.feed import Feed

MAX_WAITING = 1000
STALE_S = 5.0  # an old heel or alarm must not reach the panel as if it were new
_POLL_S = 0.1
_SETTINGS = {
    "serial": ("baud",),
    "udp": ("interface", "listen", "id"),
    "mqtt": ("ca",),
    "websocket": WEBSOCKET_SETTINGS,
}


class Writer:
    """To a serial port, `udp://`, `tcp://`, `mqtt://HOST/TOPIC`, a Signal K server or the end of a file.

    A target that can never work is refused here. After that nothing raises or blocks: what cannot be sent in time is
    dropped, and `problem` says why. A `patient` writer drops nothing, and waits for room instead.
    A serial port that the `feed` reads is shared with it.
    """

    def __init__(self, target: str, patient: bool = False, feed: "Feed | None" = None) -> None:
        self._address, self._patient = _checked(parse_address(target)), patient
        self.name = self._address.name
        self.is_file = self._address.kind in ("file", "stdin")
        self.is_signal_k = self._address.kind == "websocket"
        self.connections = 0  # whoever is at the other end of a new one may know nothing
        self._link = feed.serial_link(self._address) if feed and self._address.kind == "serial" else None
        if self._link:
            self._link.share(self._address)
        self.problem: Message | None = None
        self._waiting: deque[tuple[float, bytes]] = deque(maxlen=None if patient else MAX_WAITING)
        self._acknowledged: deque[int] = deque(maxlen=MAX_WAITING)
        self._changed = threading.Condition()
        self._sending = False
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"writer {self.name}", daemon=True)
        self._thread.start()

    def write(self, data: bytes) -> None:
        with self._changed:
            while self._patient and len(self._waiting) >= MAX_WAITING and not self._closed.is_set():
                self._changed.wait(_POLL_S)
            if not self._patient and self._waiting and time.monotonic() - self._waiting[0][0] > STALE_S:
                self.problem = self.problem or english(
                    "{name} does not keep up. Check the line, or raise its baud rate.", name=self.name
                )
            self._waiting.append((time.monotonic(), data))
            self._changed.notify_all()

    def acknowledgements(self) -> list[int]:
        """The alarm numbers that have been acknowledged since the last call."""
        return [self._acknowledged.popleft() for _ in range(len(self._acknowledged))]

    def close(self) -> None:
        """Send what waits, for as long as it is getting through."""
        with self._changed:
            left = None
            while left != (left := len(self._waiting) + self._sending) and left:
                self._changed.wait_for(lambda: not (self._waiting or self._sending) or bool(self.problem), 2.0)
            self._closed.set()
            self._changed.notify_all()
        self._thread.join(1.0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _run(self) -> None:
        retry_s = FIRST_RETRY_S
        while not self._closed.is_set():
            try:
                with contextlib.closing(self._open()) as port:
                    self.problem, retry_s = None, FIRST_RETRY_S
                    self.connections += 1
                    self._serve(port)
            except ReconnectNow:
                pass
            except Exception as error:  # whatever a driver or a library throws, the watch must go on
                failed = english("The output {name} has failed.", name=self.name)
                with self._changed:
                    self.problem = joined([failed, in_words(error), TRIED_AGAIN])
                    self._changed.notify_all()
            self._closed.wait(retry_s)
            retry_s = min(2 * retry_s, LAST_RETRY_S)

    def _open(self) -> Port:
        if self.is_signal_k:
            from drivers.output.signalk_port import SignalKPort

            return SignalKPort(self._address)
        return SharedPort(self._link) if self._link else open_port(self._address, self._patient)

    def _serve(self, port: Port) -> None:
        lines = Lines()
        while not self._closed.is_set():
            for line in lines.split(port.receive()):
                if (number := acknowledged_number(line[-100:])) is not None:
                    self._acknowledged.append(number)
            with self._changed:
                if not self._changed.wait_for(lambda: self._waiting or self._closed.is_set(), _POLL_S):
                    self.problem = getattr(port, "problem", None)
                if not self._waiting:
                    continue
                item, self._sending = self._waiting.popleft(), True
            try:
                if self._patient or time.monotonic() - item[0] < STALE_S:
                    port.send(item[1])
            except Exception:
                if self._patient:
                    self._waiting.appendleft(item)
                raise
            finally:
                with self._changed:
                    self._sending = False
                    self._changed.notify_all()


def _checked(address: Address) -> Address:
    for key, text in address.settings:
        if key not in _SETTINGS.get(address.kind, ()):
            raise SourceError(f"{address.name}: {key} is not a setting of this kind of output. Leave it out")
        if key == "listen" and not (text.isascii() and text.isdigit() and 0 < int(text[:6]) < 65536):
            raise SourceError(f"{address.name}: listen={text} is not a port. Give one such as listen=10111")
        if key == "id" and not re.fullmatch(r"[A-Z][A-Z0-9][0-9]{4}", text):
            raise SourceError(f"{address.name}: id={text} is not two letters and four digits. Give one such as II0001")
    if address.kind == "websocket":
        from drivers.links.signalk_access import access_to
        from drivers.links.tls import check_certificate

        check_certificate(address)
        access_to(address).writes = True  # before a source on the same server asks only to read
    if address.kind == "udp" and not address.host:
        raise SourceError(f"{address.name}: name the receiver, as in udp://192.168.1.20:10110")
    if address.kind == "serial":
        from drivers.links.serial_port import given_baud

        given_baud(address)
    if address.kind == "mqtt":
        from drivers.links.mqtt import check_broker

        if not address.path or "#" in address.path or "+" in address.path:
            raise SourceError(f"{address.name}: name one topic, as in mqtt://HOST:1883/ship/nmea")
        check_broker(address)
    return address
