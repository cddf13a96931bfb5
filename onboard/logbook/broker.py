"""The broker between ship and shore: its address, login and certificate checks, and one connection to it."""

import ipaddress
import os
import secrets
import socket
import ssl
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import paho.mqtt.client as mqtt
from paho.mqtt.enums import CallbackAPIVersion

from drivers.text import read_text
from onboard.errors import InputError

PASSWORD_VARIABLE = "ROLLWATCH_BROKER_PASSWORD"
KEEPALIVE_S = 180  # each ping costs about 200 bytes of satellite time
_FORM = "mqtts://LOGIN@HOST:8883, or mqtt://HOST:1883 without TLS"


class LinkDown(Exception):
    """The broker cannot be reached just now."""


class LinkRefused(LinkDown):
    """The login or the certificate is wrong: trying again will not cure it."""


@dataclass(frozen=True)
class Broker:
    host: str
    port: int
    prefix: str = "rollwatch"  # of every topic
    login: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: ssl.SSLContext | None = None

    @property
    def name(self) -> str:
        return f"{'mqtts' if self.tls else 'mqtt'}://{self.host}:{self.port}"


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def read_secret(variable: str, file: Path | None = None) -> str | None:
    """A password from a file, else from the environment."""
    if file is None:
        return os.environ.get(variable) or None
    if not (secret := read_text(file).strip("\r\n")):
        raise InputError(f"{file} is empty: put the password in it")
    return secret


def broker_at(url: str, ca_file: Path | None = None, password_file: Path | None = None) -> Broker:
    """No message here repeats the URL, since it may hold a password."""
    try:
        parts = urlsplit(url.strip())
        port = parts.port
        (parts.hostname or "").encode("idna")
    except ValueError:
        raise InputError(f"the broker's address cannot be read: give it as {_FORM}") from None
    prefix = unquote(parts.path).strip("/") or "rollwatch"
    if parts.scheme not in ("mqtt", "mqtts") or not parts.hostname or parts.query or parts.fragment or "@" in prefix:
        raise InputError(f"the broker's address must be {_FORM}")
    login = unquote(parts.username) if parts.username else None
    if set(prefix) & set("+#") or set(login or "") & set("/+#"):
        raise InputError("the broker's login and path become part of a topic: take out any + or #, and / in the login")
    password = read_secret(PASSWORD_VARIABLE, password_file) or (parts.password and unquote(parts.password))
    if password_file and not login:
        raise InputError(f"a password needs a login: give the broker as {_FORM}")
    if parts.scheme == "mqtt":
        if ca_file:
            raise InputError("a CA file is for TLS: begin the broker's address with mqtts://")
        return Broker(parts.hostname, port or 1883, prefix, login, password)
    try:
        tls = ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise InputError(f"{ca_file} is not a readable certificate: give the broker's CA in PEM form") from error
    return Broker(parts.hostname, port or 8883, prefix, login, password, tls)


class Connection:
    """One connection, driven by its owner's thread, and thrown away when it fails.

    Everything goes at QoS 0. Only shore's receipt counts, so the broker's adds nothing, and a client that queued
    messages would deliver a stale status as news after weeks offline.
    """

    def __init__(
        self,
        broker: Broker,
        topics: Sequence[str],
        on_message: Callable[[mqtt.MQTTMessage], None],
        will: tuple[str, str] | None = None,
        keepalive_s: int = KEEPALIVE_S,
    ) -> None:
        self._broker = broker
        self._subscribed = False
        self._client = client = mqtt.Client(CallbackAPIVersion.VERSION2, client_id=f"rollwatch{secrets.token_hex(7)}")
        client.on_connect = lambda _client, _data, _flags, reason, _more: self._connected(reason, topics)
        client.on_subscribe = lambda _client, _data, _id, reasons, _more: self._granted(reasons)
        client.on_message = lambda _client, _data, message: on_message(message)
        client.connect_timeout = 20  # a satellite link is slow to answer
        if broker.login:
            client.username_pw_set(broker.login, broker.password)
        if broker.tls:
            client.tls_set_context(broker.tls)
        if will:
            client.will_set(*will, retain=True)
        try:
            client.connect(broker.host, broker.port, keepalive_s)
            client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # type: ignore[union-attr]
        except ssl.SSLCertVerificationError as error:
            cure = "check the CA file, the host's name and this computer's date"
            raise LinkRefused(
                f"{broker.name} has a certificate not to be trusted ({error.verify_message}): {cure}"
            ) from error
        except OSError as error:
            raise LinkDown(f"{broker.name} cannot be reached ({error.strerror or error})") from error

    @property
    def ready(self) -> bool:
        return self._subscribed

    def attend(self, most_s: float) -> None:
        """Send and receive for a moment. LinkDown when the connection is lost."""
        if self._client.loop(most_s) != mqtt.MQTT_ERR_SUCCESS:
            hint = "" if self._subscribed or self._broker.tls else ": if it wants TLS, use mqtts://"
            raise LinkDown(f"{self._broker.name} dropped the connection{hint}")

    def publish(self, topic: str, payload: str | bytes, retain: bool = False) -> None:
        self._client.publish(topic, payload, retain=retain)

    def close(self, politely: bool = False) -> None:
        """Only a polite close cancels the last will."""
        if politely:
            self._client.disconnect()
        if link := self._client.socket():
            link.close()

    def _connected(self, reason: Any, topics: Sequence[str]) -> None:
        if reason in ("Not authorized", "Bad user name or password"):
            cure = f"check the login in the address, and the password in {PASSWORD_VARIABLE} or its file"
            raise LinkRefused(f"{self._broker.name} refused the login: {cure}")
        if reason.is_failure:
            raise LinkDown(f"{self._broker.name} refused the connection ({reason})")
        self._client.subscribe([(topic, 0) for topic in topics])

    def _granted(self, reasons: Sequence[Any]) -> None:
        if any(reason.is_failure for reason in reasons):
            raise LinkRefused(f"{self._broker.name} does not let this login subscribe: check its access list")
        self._subscribed = True
