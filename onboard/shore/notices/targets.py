"""Where a notice can be sent: an address that Apprise knows, or a command."""

import hashlib
import logging
import re
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Protocol
from urllib.parse import parse_qs, quote, urljoin, urlsplit

from onboard.errors import InputError
from onboard.shore.notices.notice import Notice
from onboard.station.outputs.command import LONGEST_RUN_S, command_environment, command_words

if TYPE_CHECKING:
    from apprise import NotifyBase

_CONNECT_S, _ANSWER_S = 30.0, 60.0  # a notice that is given up on is sent again, so wait long
_MOVED, _MOST_MOVES = (301, 307, 308), 5  # 302 and 303 may lead to a login page, which would answer 200
_MAIL_WITH_LOGIN = re.compile(
    r"(?P<scheme>mailtos?://)(?P<user>[^:/?]+):(?P<password>[^?]+)@(?P<rest>[\w.-]+(:\d+)?([/?].*)?)", re.IGNORECASE
)
_FORMS = "mailtos://USER:PASSWORD@HOST?to=ADDRESS, ntfys://HOST/TOPIC or https://HOST/PATH"


class Target(Protocol):
    key: str  # the same on every receiver that has this target
    name: str  # with no secret in it

    def send(self, notice: Notice, now_s: float) -> str | None:
        """None once it is delivered; else why not."""


def address_target(url: str) -> Target:
    """Return the target at an address. No message repeats the address, since it may hold a password or a token."""
    import apprise  # slow, and most shores have no need of it

    logging.getLogger("apprise").propagate = False
    with suppress(ValueError):
        if service := apprise.Apprise.instantiate(_with_login_encoded(url)):
            return AppriseService(url, service)
        if (parts := urlsplit(url)).scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return Webhook(url)
    raise InputError(
        f"an address to notify cannot be used: give it as {_FORMS}. In a login or password, write ? as %3F and % as %25"
    )


class AppriseService:
    def __init__(self, url: str, service: "NotifyBase") -> None:
        self._service, given = service, parse_qs(url.partition("?")[2])
        # Apprise would follow a redirect with an empty GET and call that sent, and would wait only 4 s for an answer.
        service.redirects = service.redirects and "redirect" in given
        service.socket_read_timeout = service.socket_read_timeout if "rto" in given else _ANSWER_S
        service.socket_connect_timeout = service.socket_connect_timeout if "cto" in given else _CONNECT_S
        self.key, self.name = _key(url), f"{url.partition('://')[0][:20]}://… ({service.service_name})"

    def send(self, notice: Notice, now_s: float) -> str | None:
        import apprise

        has_titles = self._service.title_maxlen > 0  # else, as for an SMS, Apprise puts the title before the text
        text = "\n".join([notice.title()] * has_titles + notice.lines(now_s)) or notice.title()
        sender, kind = apprise.Apprise(self._service), apprise.NotifyType(notice.kind)
        with apprise.LogCapture(level=logging.WARNING, fmt="%(message)s") as captured:  # type: ignore[no-untyped-call]
            if sender.notify(text, notice.title(), kind, apprise.NotifyFormat.TEXT):
                return None
            return str(captured.getvalue().partition("\n")[0][:200] or "it was not taken")


class Webhook:
    """A POST of the JSON that Apprise would send. It is posted again to wherever the address has moved."""

    def __init__(self, url: str) -> None:
        self._url, self.key, self.name = url, _key(url), f"{urlsplit(url).scheme}://… (webhook)"

    def send(self, notice: Notice, now_s: float) -> str | None:
        import requests

        text, url = "\n".join([notice.title(), *notice.lines(now_s)]), self._url
        body = {"version": "1.0", "title": notice.title(), "message": text, "attachments": [], "type": notice.kind}
        for _ in range(_MOST_MOVES):
            try:
                answer = requests.post(url, json=body, timeout=(_CONNECT_S, _ANSWER_S), allow_redirects=False)
            except requests.RequestException as error:  # its text holds the address
                return f"it cannot be reached, or does not answer ({type(error).__name__})"
            if not (answer.status_code in _MOVED and (moved := _moved(url, answer.headers.get("Location", "")))):
                break
            url = moved
        if answer.is_redirect:
            return f"it answers {answer.status_code}, a redirect: give the address that it redirects to"
        return None if 200 <= answer.status_code < 300 else f"it answers {answer.status_code}"


class Command:
    """There is no shell: the notice reaches the command only through its environment."""

    def __init__(self, command: str) -> None:
        self._words = command_words(command)
        self.key, self.name = _key(command), Path(self._words[0]).name

    def send(self, notice: Notice, now_s: float) -> str | None:
        environment = command_environment({name: text[:8000] for name, text in notice.environment(now_s).items()})
        try:
            done = subprocess.run(self._words, env=environment, stdin=subprocess.DEVNULL, timeout=LONGEST_RUN_S)
        except subprocess.TimeoutExpired:
            return f"it did not end within {LONGEST_RUN_S:.0f} s"
        except (OSError, ValueError) as error:
            return f"it could not start ({error})"
        return f"it ended with code {done.returncode}" if done.returncode else None


def _moved(url: str, location: str) -> str | None:
    """Return the address that a redirect gives, unless it is on another host or gives up TLS."""
    old, new = urlsplit(url), urlsplit(urljoin(url, location))
    if new.hostname != old.hostname or new.scheme not in (old.scheme, "https"):
        return None
    login, at, _ = old.netloc.rpartition("@")
    return new._replace(netloc=login + at + new.netloc.rpartition("@")[2]).geturl()


def _with_login_encoded(url: str) -> str:
    """A login for mail is often an address, whose @ Apprise would take for the start of the host."""
    if not (mail := _MAIL_WITH_LOGIN.fullmatch(url)):
        return url
    user, password, rest = quote(mail["user"], safe="%"), quote(mail["password"], safe="%"), mail["rest"]
    if "%40" in user and "from" not in parse_qs(rest.partition("?")[2]):  # else it would send as me@smtp.firm.example
        rest += f"{'&' if '?' in rest else '?'}from={user}"
    return f"{mail['scheme']}{user}:{password}@{rest}"


def _key(target: str) -> str:
    salt = b"rollwatch target"
    return hashlib.pbkdf2_hmac("sha256", target.encode(errors="replace"), salt, 50_000, 16).hex()
