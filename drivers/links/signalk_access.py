"""Leave to use a secured Signal K server: its access request, and the token that it grants.

The source and the output of one server share one request, so that its owner has only one to approve.
"""

import contextlib
import http.client
import json
import re
import threading
import time
import uuid
from typing import Any

import platformdirs

from drivers.links.address import Address
from drivers.links.tls import tls_context
from drivers.text.message import Message, english

ASK_EVERY_S = 2.0
WAITING = english(
    "The Signal K server has security on. Approve rollwatch on its web page, under Security, Access Requests, "
    "with the timeout NEVER."
)
_REFUSED = english(
    "The Signal K server has refused rollwatch. Allow device access requests in its Security settings, "
    "and start rollwatch again."
)
_WRONG_LOGIN = english("The Signal K server has refused the token or the password. Leave it out, to ask for access.")
_KNOWN: dict[str, "Access"] = {}


def access_to(address: Address) -> "Access":
    access = Access(address)
    return access if address.user or address.setting("token") else _KNOWN.setdefault(str(access.file), access)


class Access:
    """Any thread may use it. What it has been granted is kept in a file that only this user can read."""

    def __init__(self, address: Address) -> None:
        self.writes = False
        self.problem: Message | None = None
        name = re.sub(r"[^\w.-]", "_", f"signalk-{address.host}-{address.port}.json")
        self.file = platformdirs.user_data_path("rollwatch", appauthor=False) / name
        self._address, self._given = address, bool(address.user or address.setting("token"))
        self._lock = threading.Lock()
        self._asked_s = -ASK_EVERY_S
        self._kept = {"token": address.setting("token") or ""} if self._given else self._load()

    @property
    def token(self) -> str:
        return self._kept.get("token", "")

    @property
    def may_write(self) -> bool:
        return bool(self.token) and (self._given or self._kept.get("granted") == "readwrite")

    def is_shut_out(self) -> bool:
        """A secured server greets a stranger as it does anyone, and then sends him nothing."""
        return not self.token and self._call("/signalk/v1/api/self")[0] in (401, 403)

    def refused(self, token: str) -> None:
        """The server would not have this token: it has expired or was withdrawn."""
        with self._lock:
            if token == self.token and not self._address.setting("token"):
                self._kept |= {"token": "", "granted": ""}

    def ask(self) -> None:
        """Take the next step towards a token. `problem` then says what the user must do, if anything."""
        with self._lock:
            if time.monotonic() - self._asked_s < ASK_EVERY_S or self.problem == _REFUSED:
                return
            self._asked_s = time.monotonic()
            if self._given:
                self._log_in()
                return
            before = dict(self._kept)
            if "request" in self._kept:
                self._follow_request()
            elif not (self.may_write if self.writes else self.token):
                self._make_request()
            if self._kept != before:
                self._save()

    def _log_in(self) -> None:
        token = None
        if self._address.user:
            login = {"username": self._address.user, "password": self._address.password}
            token = self._call("/signalk/v1/auth/login", login)[1].get("token")
            self._kept["token"] = str(token or "")
        self.problem = None if token else _WRONG_LOGIN

    def _make_request(self) -> None:
        client = self._kept.setdefault("client", str(uuid.uuid4()))
        wanted = "readwrite" if self.writes else "readonly"
        request = {"clientId": client, "description": "rollwatch stability monitor", "permissions": wanted}
        status, answer = self._call("/signalk/v1/access/requests", request)
        if status == 202 and str(answer.get("href")).startswith("/"):
            self._kept |= {"request": answer["href"], "asked": wanted}
            self.problem = WAITING
        elif status == 403:
            self.problem = _REFUSED
        elif status == 400:  # a request that we have lost track of still stands in this name
            del self._kept["client"]

    def _follow_request(self) -> None:
        status, answer = self._call(self._kept["request"])
        if answer.get("state") == "PENDING" or status in (0, 429):
            self.problem = WAITING
            return
        del self._kept["request"]  # answered, or forgotten in a restart of the server
        granted = answer.get("accessRequest")
        if isinstance(granted, dict) and granted.get("token"):
            self._kept |= {"token": str(granted["token"]), "granted": self._kept.get("asked", "")}
            self.problem = None
        elif isinstance(granted, dict) and granted.get("permission") == "DENIED":
            self.problem = _REFUSED

    def _call(self, path: str, body: object = None) -> tuple[int, dict[str, Any]]:
        """The status and the answer; 0 if there is none. No proxy is used, and no redirection followed."""
        host, port, tls = self._address.host, self._address.port, tls_context(self._address)
        server = (
            http.client.HTTPSConnection(host, port, timeout=3, context=tls)
            if tls
            else http.client.HTTPConnection(host, port, timeout=3)
        )
        status, answer = 0, None
        with contextlib.closing(server), contextlib.suppress(OSError, ValueError, http.client.HTTPException):
            method, sent = ("GET", None) if body is None else ("POST", json.dumps(body))
            server.request(method, path, sent, {"Content-Type": "application/json"})
            response = server.getresponse()
            status = response.status
            answer = json.loads(response.read(100_000))
        return status, answer if isinstance(answer, dict) else {}

    def _load(self) -> dict[str, str]:
        try:
            return {key: str(value) for key, value in json.loads(self.file.read_text()).items()}
        except (OSError, ValueError, AttributeError):
            return {}

    def _save(self) -> None:
        with contextlib.suppress(OSError):  # on a full disk the token serves until the watch ends
            self.file.parent.mkdir(parents=True, exist_ok=True)
            self.file.touch(mode=0o600)
            self.file.write_text(json.dumps(self._kept))
