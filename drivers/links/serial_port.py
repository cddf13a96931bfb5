"""A serial port. One that another program reads is left alone, and ours is left as it was found."""

import contextlib
import errno
import os
import re
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator

import serial

from drivers.errors import SourceError
from drivers.formats.witmotion import holds_frames
from drivers.links.address import Address
from drivers.links.inbox import Inbox
from drivers.links.link import POLL_S, Link
from drivers.links.neighbours import serial_reader
from drivers.text.message import Message, english

WRITE_TIMEOUT_S = 2.0
_GATHER_S = 0.02  # a real line brings a byte at a time, and waking for each would cost a Raspberry Pi dearly

BAUD_RATES = (4800, 38400, 9600, 115200, 19200, 57600, 230400)  # the likeliest first
_SAMPLE_BYTES, _SAMPLE_S = 96, 1.5
_LOST_BYTES, _LOST_S = 2000, 10.0  # of nonsense, before a speed that has worked is given up
_SENTENCE = re.compile(rb"\$[A-Z]{4,5},[ -~]{4}")
_TEXT = bytes(range(32, 127)) + b"\t\r\n"


def given_baud(address: Address) -> int | None:
    text = address.setting("baud")
    if text is None or text == "auto":
        return None
    if not (text.isascii() and text.isdigit() and 50 <= int(text[:9]) <= 4_000_000):
        raise SourceError(f"{address.name}: {text!r} is not a baud rate. Give one such as baud=38400")
    return int(text)


@contextlib.contextmanager
def opened(path: str, baud: int, timeout_s: float, write_timeout_s: float | None) -> Iterator[serial.Serial]:
    """pyserial's own lock keeps off only the programs that ask for it too."""
    if reader := serial_reader(path):
        raise OSError(errno.EBUSY, english("It is in use by {name}, and is left alone.", name=reader))
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":  # there a port has one user at a time, who sets it up
            stack.enter_context(_settings_kept(path))
        port = serial.Serial(path, baud, timeout=timeout_s, write_timeout=write_timeout_s, exclusive=True)
        yield stack.enter_context(port)


@contextlib.contextmanager
def _settings_kept(path: str) -> Iterator[None]:
    import termios

    handle = os.open(path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    settings = None
    try:
        with contextlib.suppress(termios.error):  # pyserial will say what is wrong
            settings = termios.tcgetattr(handle)
        yield
    finally:
        with contextlib.suppress(termios.error):  # the device may have gone
            if settings:
                termios.tcsetattr(handle, termios.TCSADRAIN, settings)
        os.close(handle)


class SerialLink(Link):
    """A USB reset can leave a handle that is open but dead, so silence has the port opened again by its name."""

    patience_s = 10.0
    silence_cure = english("Check that the sensor is on, and the wiring: the two data wires may be swapped.")

    def __init__(self, address: Address, inbox: Inbox, number: int) -> None:
        super().__init__(address, inbox, number)
        self._given_baud = given_baud(address)
        self._search = BaudSearch()
        self._port: serial.Serial | None = None
        self._port_changed = threading.Condition()
        self._heard: deque[bytes] | None = None  # for an output that shares the port

    @property
    def baud(self) -> int | None:
        """The line's speed, once it is known."""
        return self._given_baud or (self._search.baud if self._search.found else None)

    def share(self, output: Address) -> None:
        """Let an output use this port too, through `send` and `receive`."""
        if (baud := given_baud(output)) and self._given_baud not in (None, baud):
            raise SourceError(f"{output.name}: it is a source too, at {self._given_baud} baud. Give one speed for both")
        self._given_baud, self._heard = baud or self._given_baud, deque(maxlen=200)

    def send(self, data: bytes) -> None:
        with self._port_changed:
            if not (port := self._port_changed.wait_for(lambda: self._port, WRITE_TIMEOUT_S)):
                raise ConnectionError(english("The port is not open."))
            port.write(data)

    def receive(self) -> bytes:
        return b"".join(self._heard.popleft() for _ in range(len(self._heard))) if self._heard else b""

    def _session(self) -> None:
        with opened(self.address.path, self._given_baud or self._search.baud, POLL_S, WRITE_TIMEOUT_S) as port:
            self._set_port(port)
            try:
                self._read(port)
            finally:
                self._set_port(None)

    def _set_port(self, port: serial.Serial | None) -> None:
        with self._port_changed:
            self._port = port
            self._port_changed.notify_all()

    def _read(self, port: serial.Serial) -> None:
        device = os.path.realpath(self.address.path)
        self._opened()
        heard_s, flooded = time.monotonic(), False
        while self._running and time.monotonic() - heard_s < self.patience_s:
            if data := port.read(1):
                data = data + _waiting(port) if flooded else _gathered(port, data)
                self._deliver(data)
                if self._heard is not None:
                    self._heard.append(data)
                heard_s, flooded = time.monotonic(), len(data) > 1024
            elif os.path.realpath(self.address.path) != device:
                return
            if not self._given_baud:
                self._search.hear(data, time.monotonic())
                if port.baudrate != self._search.baud:
                    port.baudrate = self._search.baud
                    self._opened()

    def _cure(self, error: Exception) -> Message:
        number = getattr(error, "errno", None)
        if number == errno.EACCES:
            return english("Add this user to the dialout group, and log in again.")
        if number in (errno.EAGAIN, errno.EBUSY) or "PermissionError" in str(error):
            return english("Another program has the port. Close it, or have it pass the data on over TCP or UDP.")
        return english("Check the plug and the device's name.")


def _gathered(port: serial.Serial, data: bytes) -> bytes:
    """Wait a moment for more, and a few more for the end of a line of text that is still coming."""
    for _ in range(5):
        time.sleep(_GATHER_S)
        data += (more := _waiting(port))
        if not (more and data.isascii() and data.decode().isprintable()):
            break
    return data


def _waiting(port: serial.Serial) -> bytes:
    """If the device has just gone, the next read will say so; the byte already read must not be lost."""
    try:
        return port.read(port.in_waiting)
    except OSError:
        return b""


def makes_sense(data: bytes) -> bool:
    """At a wrong speed, bytes come as noise."""
    is_text = len(data) >= 12 and len(data.translate(None, _TEXT)) < 0.05 * len(data) and len(set(data)) > 4
    return (is_text and bool(re.search(rb"\d\d|\d[.,]\d", data))) or bool(_SENTENCE.search(data)) or holds_frames(data)


class BaudSearch:
    """Finds a serial line's speed by listening."""

    def __init__(self) -> None:
        self.found = False
        self._index = 0
        self._sample = b""
        self._since_s = 0.0

    @property
    def baud(self) -> int:
        return BAUD_RATES[self._index % len(BAUD_RATES)]

    def hear(self, data: bytes, now_s: float) -> None:
        """Take what has come, if anything, and move on to the next speed if it is nonsense."""
        if not self._sample:
            self._since_s = now_s
        self._sample += data
        if len(self._sample) < _SAMPLE_BYTES and now_s - self._since_s < _SAMPLE_S:
            return
        most_bytes, longest_s = (_LOST_BYTES, _LOST_S) if self.found else (_SAMPLE_BYTES, _SAMPLE_S)
        if makes_sense(self._sample[-4096:]):
            self.found, self._sample = True, b""
        elif len(self._sample) >= most_bytes or (now_s - self._since_s > longest_s and data):
            self.found, self._sample = False, b""
            self._index += 1
