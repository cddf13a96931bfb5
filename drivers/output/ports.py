"""The places that can be written to. Each may raise anything; the writer copes."""

import contextlib
import select
import socket
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from drivers.links.address import Address
from drivers.output.udp_ports import udp_port
from drivers.text.message import english

if TYPE_CHECKING:
    from drivers.links.serial_port import SerialLink

USUAL_BAUD = 4800
_TIMEOUT_S = 5.0
_UNDELIVERED_S = 3
_WINDOWS_MAX_RETRANSMIT = 5


def give_up_soon(connection: Any) -> None:
    """TCP keeps what it could not deliver for minutes, and an old alarm would then come as new."""
    with contextlib.suppress(OSError):
        if sys.platform == "linux":
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, 1000 * _UNDELIVERED_S)
        elif sys.platform == "win32":
            connection.setsockopt(socket.IPPROTO_TCP, _WINDOWS_MAX_RETRANSMIT, _UNDELIVERED_S)


class ReconnectNow(Exception):
    """Nothing is wrong, but the port must be opened afresh."""


class Port(Protocol):
    def send(self, data: bytes) -> None: ...

    def receive(self) -> bytes:
        """Whatever has come back, without waiting."""

    def close(self) -> None: ...


class FilePort:
    def __init__(self, address: Address) -> None:
        self._file = sys.stdout.buffer if address.path == "-" else Path(address.path).open("ab")  # noqa: SIM115

    def send(self, data: bytes) -> None:
        self._file.write(data)
        self._file.flush()

    def receive(self) -> bytes:
        return b""

    def close(self) -> None:
        if self._file is not sys.stdout.buffer:
            self._file.close()


class SerialPort:
    def __init__(self, address: Address, patient: bool) -> None:
        from drivers.links.serial_port import WRITE_TIMEOUT_S, given_baud, opened

        self._stack = contextlib.ExitStack()
        baud = given_baud(address) or USUAL_BAUD
        self._port = self._stack.enter_context(opened(address.path, baud, 0, None if patient else WRITE_TIMEOUT_S))

    def send(self, data: bytes) -> None:
        self._port.write(data)

    def receive(self) -> bytes:
        return self._port.read(4096)

    def close(self) -> None:
        self._stack.close()


class SharedPort:
    """A serial port that a source has open, and will close."""

    def __init__(self, link: "SerialLink") -> None:
        self._link = link

    def send(self, data: bytes) -> None:
        self._link.send(data)

    def receive(self) -> bytes:
        return self._link.receive()

    def close(self) -> None:
        pass


class TcpPort:
    def __init__(self, address: Address, patient: bool) -> None:
        self._socket = socket.create_connection((address.host, address.port), _TIMEOUT_S)
        if not patient:
            give_up_soon(self._socket)

    def send(self, data: bytes) -> None:
        self._socket.sendall(data)

    def receive(self) -> bytes:
        if not select.select([self._socket], [], [], 0)[0]:
            return b""
        if not (data := self._socket.recv(65536)):
            raise ConnectionError(english("The other end closed the connection."))
        return data

    def close(self) -> None:
        self._socket.close()


class MqttPort:
    def __init__(self, address: Address, patient: bool) -> None:
        from drivers.links.mqtt import new_client

        self._topic, self._client = address.path, new_client(address)
        self._client.connect(address.host, address.port, keepalive=30)
        if not patient:
            give_up_soon(self._client.socket())
        deadline_s = time.monotonic() + _TIMEOUT_S
        while not self._client.is_connected():
            if self._client.loop(0.1) or time.monotonic() > deadline_s:
                self.close()
                raise ConnectionError(english("The broker did not let us in. Check the name and password."))

    def send(self, data: bytes) -> None:
        self._check(self._client.publish(self._topic, data).rc)
        while self._client.want_write():
            self._check(self._client.loop(0.1))

    def receive(self) -> bytes:
        self._check(self._client.loop(0))
        return b""

    def close(self) -> None:
        self._client.disconnect()
        if connection := self._client.socket():
            connection.close()

    @staticmethod
    def _check(status: int) -> None:
        if status:
            raise ConnectionError(english("The broker has gone."))


def open_port(address: Address, patient: bool) -> Port:
    if address.kind == "udp":
        return udp_port(address)
    if address.kind == "serial":
        return SerialPort(address, patient)
    if address.kind == "tcp":
        return TcpPort(address, patient)
    return MqttPort(address, patient) if address.kind == "mqtt" else FilePort(address)
