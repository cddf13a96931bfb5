"""The broker between ship and shore: its address, login and certificate checks, and the state of the link."""

import ipaddress
import os
import ssl
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from drivers.links.tls import trusting
from drivers.text import read_text
from onboard.errors import InputError
from onboard.language import Message

PASSWORD_VARIABLE = "ROLLWATCH_BROKER_PASSWORD"
NO_PROBLEM = Message("")
_FORM = "mqtts://LOGIN@HOST:8883, or mqtt://HOST:1883 without TLS"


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


@dataclass(frozen=True)
class ShoreState:
    """How the uplink is doing."""

    name: str  # the broker's address, less any login
    connected: bool = False
    waiting: int = 0  # records that shore has not confirmed
    confirmed_ago_s: float | None = None  # since shore last confirmed any; None if it has not yet
    problem: Message = NO_PROBLEM  # what is wrong, and what to try
    unreadable: int = 0  # records that damage took before shore had them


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
        tls = trusting(ca_file)
    except OSError as error:
        raise InputError(f"{ca_file} is not a readable certificate: give the broker's CA in PEM form") from error
    return Broker(parts.hostname, port or 8883, prefix, login, password, tls)
