"""Where a notice can be sent: an address that Apprise knows, or a command."""

import hashlib
import logging
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Protocol
from urllib.parse import urlsplit

from onboard.errors import InputError
from onboard.shore.notices.notice import Notice
from onboard.station.outputs.command import LONGEST_RUN_S, command_environment, command_words

_FORMS = "mailtos://USER:PASSWORD@HOST?to=ADDRESS, ntfys://HOST/TOPIC or https://HOST/PATH"


class Target(Protocol):
    key: str  # the same on every receiver that has this target
    name: str  # with no secret in it

    def send(self, notice: Notice, now_s: float) -> str | None:
        """None once it is delivered; else why not."""


class Address:
    def __init__(self, url: str) -> None:
        """No message repeats the address, since it may hold a password or a token."""
        import apprise  # slow, and most shores have no need of it

        logging.getLogger("apprise").propagate = False
        self._sender, service = apprise.Apprise(), None
        with suppress(ValueError):
            service = apprise.Apprise.instantiate(url) or apprise.Apprise.instantiate(_as_webhook(url))
        if not service or not self._sender.add(service):
            raise InputError(f"an address to notify is not one that Apprise can send to: give it as {_FORMS}")
        self._has_titles = service.title_maxlen > 0  # else, as for an SMS, Apprise puts the title before the text
        self.key, self.name = _key(url), f"{url.partition('://')[0][:20]}://… ({service.service_name})"

    def send(self, notice: Notice, now_s: float) -> str | None:
        import apprise

        kind = "failure" if notice.grave else "success" if notice.cleared else "warning"
        text = "\n".join([notice.title()] * self._has_titles + notice.lines(now_s)) or notice.title()
        with apprise.LogCapture(level=logging.WARNING, fmt="%(message)s") as captured:  # type: ignore[no-untyped-call]
            if self._sender.notify(text, notice.title(), apprise.NotifyType(kind), apprise.NotifyFormat.TEXT):
                return None
            return str(captured.getvalue().partition("\n")[0][:200] or "it was not taken")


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


def _as_webhook(url: str) -> str:
    """A plain web address, as Apprise names a POST of JSON. It passes on only the parameters that begin with a dash."""
    parts = urlsplit(url)
    scheme = {"http": "json", "https": "jsons"}.get(parts.scheme, parts.scheme)
    return parts._replace(scheme=scheme, query="&".join(f"-{each}" for each in parts.query.split("&") if each)).geturl()


def _key(target: str) -> str:
    salt = b"rollwatch target"
    return hashlib.pbkdf2_hmac("sha256", target.encode(errors="replace"), salt, 50_000, 16).hex()
