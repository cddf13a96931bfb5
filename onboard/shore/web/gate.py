"""What every request goes through before any route: who is asking, from where, and in what language."""

import hmac
import math
import threading
import time
from contextlib import ExitStack
from urllib.parse import urlsplit

from flask import Flask, Response, g, request

from onboard.language import LANGUAGES, language, reading_in, tr
from onboard.shore.web.logins import Guesses, Owners
from onboard.uplink.broker import is_loopback

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; frame-src 'self'; "
        "frame-ancestors 'self'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",  # a page from the cache would show an old OK
}
_KNOWN_BROWSER, _LANGUAGE = "rollwatch-browser", "rollwatch-language"  # cookies
_YEAR_S = 365 * 86_400


class Gate:
    """Sets `g.owner` to an owner's login, or to None for the manager."""

    def __init__(self, site: Flask, password: str | None, owners: Owners) -> None:
        self._password, self._owners = password, owners
        self._guesses, self._secret, self._one_guess_at_a_time = Guesses(), owners.cookie_key(), threading.Lock()
        site.before_request(self._enter)
        site.after_request(self._leave)
        site.teardown_request(lambda _: g.pop("reading", ExitStack()).close())

    def _enter(self) -> Response | None:
        chosen = (request.args.get("language"), request.cookies.get(_LANGUAGE), _browsers_language(), language())
        g.reading = ExitStack()
        g.reading.enter_context(reading_in(next(code for code in chosen if code in LANGUAGES)))
        if request.method == "POST" and not _is_from_our_own_page():
            return plain(tr("A change must be made from this site's own pages."), 403)
        if self._password:
            return self._log_in(self._password)
        # Another site can point a name of its own at loopback, and so read an open page through the user's browser.
        if not is_loopback(urlsplit(f"//{request.host}").hostname or ""):
            return plain(tr("A page with no password answers only as localhost."), 403)
        g.owner = None
        return None

    def _log_in(self, managers: str) -> Response | None:
        if (given := request.authorization) and given.type == "basic":
            login, password, address = given.username or "", given.password or "", request.remote_addr or ""
            proof = hmac.new(self._secret, ascii((login, password)).encode(), "sha256").hexdigest()
            # A browser that has given this very password before is not shut out by a stranger who shares its address.
            known = hmac.compare_digest(
                request.cookies.get(_KNOWN_BROWSER, "").encode(errors="replace"), proof.encode()
            )
            is_manager = hmac.compare_digest(password.encode(errors="replace"), managers.encode(errors="replace"))
            admitted = is_manager or self._owners.admits(login, password)
            with self._one_guess_at_a_time:
                wait_s = 0 if known else math.ceil(self._guesses.wait_s(address, time.monotonic()))
                if not admitted and not wait_s:
                    self._guesses.note(address, proof, time.monotonic())
            if wait_s:
                text = tr("Too many wrong passwords. Try again in {minutes:.0f} min.", minutes=math.ceil(wait_s / 60))
                return plain(text, 429, {"Retry-After": str(wait_s)})
            if admitted:
                g.owner, g.proof = None if is_manager else login, proof
                return None
        ask = {"WWW-Authenticate": 'Basic realm="rollwatch", charset="UTF-8"'}
        return plain(tr("Give your login and password. The manager may give any user name."), 401, ask)

    def _leave(self, response: Response) -> Response:
        response.headers.update(_HEADERS)
        if "proof" in g:
            response.set_cookie(_KNOWN_BROWSER, g.proof, _YEAR_S, httponly=True, samesite="Lax")
        if (code := request.args.get("language", "")) in LANGUAGES:
            response.set_cookie(_LANGUAGE, code, _YEAR_S, httponly=True, samesite="Lax")
        return response


def plain(text: str, status: int, headers: dict[str, str] | None = None) -> Response:
    return Response(text, status, headers, mimetype="text/plain")


def _browsers_language() -> str | None:
    wanted = (tag.replace("_", "-").partition("-")[0].lower() for tag, quality in request.accept_languages if quality)
    return next((code for code in wanted if code in LANGUAGES), None)


def _is_from_our_own_page() -> bool:
    """A browser says where a form came from, and sends our password with any. A script says nothing, and has none."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site in ("same-origin", "none")
    origin = request.headers.get("Origin")
    return origin is None or origin.partition("://")[2] == request.host
