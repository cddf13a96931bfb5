"""The fleet page, each ship's page, its report, and its log as CSV."""

import math
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime
from functools import lru_cache
from typing import Any
from urllib.parse import quote, urlencode

from flask import Flask, Response, abort, g, request
from markupsafe import Markup
from sqlalchemy.exc import DBAPIError
from waitress.server import create_server

from onboard.errors import InputError
from onboard.language import LANGUAGES, Message, language, tr
from onboard.logbook import export
from onboard.logbook.record import ALWAYS, Span
from onboard.logbook.report.rendering import render
from onboard.shore.fleet import GROUPS, PAGE_SHIPS, Ship, Wanted
from onboard.shore.notices import queue
from onboard.shore.notices.notice import whereabouts
from onboard.shore.storage import version1
from onboard.shore.storage.store import Store
from onboard.shore.web import history
from onboard.shore.web.gate import Gate, plain
from onboard.shore.web.logins import Owners
from onboard.shore.web.manage import SHIP, add_managers_pages

SPANS_DAYS = (1, 7, 30, 90, 365)
MOST_READERS, MOST_DOWNLOADS = 10, 4  # at once: the server has more threads, so the fleet page always finds one
_SPARE_THREADS = 6
_BLOCKS_A_PIECE = 16
_PACKING_PATIENCE_S = 8.0


class BadDates(Exception):
    """The dates in a query cannot be used. Its text is in the reader's language."""


def fleet_site(
    store: Store, problem: Callable[[], str], password: str | None, logs: history.History | None = None
) -> Flask:
    """`problem` says why shore is not receiving, if it is not."""
    site, owners, past = Flask(__name__, static_folder=None), Owners(store.database), logs or history.History(store)
    readers, downloads = threading.Semaphore(MOST_READERS), threading.Semaphore(MOST_DOWNLOADS)
    Gate(site, password, owners)
    site.register_error_handler(BadDates, lambda error: plain(str(error), 400))

    def show(template: str, **values: Any) -> str:
        shared = {"problem": problem(), "now_s": time.time(), "owner": g.owner, "languages": LANGUAGES}
        top = "../" * (request.path.count("/") - 1) or "./"  # links are relative, so a proxy may add a path
        return render("onboard.shore.web", template, **shared, top=top, link=_link, whereabouts=whereabouts, **values)

    def known(ship_id: int) -> Ship:
        return store.ship(ship_id, g.owner) or abort(plain(tr("There is no such ship."), 404))

    def packed(ship: Ship, patience_s: float = math.inf) -> bool:
        """Whether all of a ship's log can be read, after an upgrade."""
        return version1.move_all(store.database, lambda: past.run(history.pack_old_records, ship.id), patience_s)

    @lru_cache(maxsize=64)
    def history_page(ship_id: int, span: Span | int, *_what_else_changes_it: object) -> str:
        return past.run(history.page, ship_id, span)

    @site.errorhandler(DBAPIError)
    @site.errorhandler(InputError)
    def database_failed(_: Exception) -> Response:
        text = tr("The database cannot be read, so shore is not receiving and nothing is known of the fleet.")
        return plain(text, 503, {"Refresh": "30"})

    @site.get("/")
    def fleet() -> str:
        group, number = request.args.get("group"), min(max(request.args.get("page", 1, type=int), 1), 10**6)
        wanted = Wanted(g.owner, request.args.get("search", "")[:200], group if group in GROUPS else None, number)
        found = store.fleet(wanted, time.time(), receiving=not problem())
        refusals = {Message(reason): count for reason, count in store.refusals().items()}  # each is a fixed phrase
        managers = {"refusals": refusals, "failing": queue.failing(store.database, time.time())}
        pages = max(math.ceil(found.found / PAGE_SHIPS), 1)
        return show("fleet.html", fleet=found, wanted=wanted, pages=pages, **managers)

    @site.get(SHIP)
    def ship_page(ship_id: int) -> tuple[str, int]:
        ship, log, whole = known(ship_id), None, True
        asked: dict[str, Any] = {key: request.args.get(key, "") for key in ("since", "until")}
        try:
            span = _span_asked(SPANS_DAYS[0])
        except BadDates as error:
            page = show("ship.html", ship=ship, whole=True, spans=SPANS_DAYS, asked=asked, mistake=str(error))
            return page, 400
        if readers.acquire(blocking=False):
            try:
                whole = packed(ship, _PACKING_PATIENCE_S)
                log = Markup(history_page(ship.id, span, ship.logged_s, language(), whole or time.time()))
            finally:
                readers.release()
        asked = {"days": span} if isinstance(span, int) else asked
        values = {"history": log, "whole": whole, "spans": SPANS_DAYS, "asked": asked, "mistake": ""}
        return show("ship.html", ship=known(ship_id), **values), 200

    @site.get(f"{SHIP}/card")
    def card(ship_id: int) -> str:
        return show("ship_card.html", ship=known(ship_id))

    @site.get(f"{SHIP}/report.html")
    def report(ship_id: int) -> Response | str:
        ship, span = known(ship_id), _span_asked(ALWAYS)
        if not readers.acquire(blocking=False):
            return _busy()
        try:
            packed(ship)
            return past.run(history.report, ship.id, ship.title, span)
        finally:
            readers.release()

    @site.get(f"{SHIP}/<any(log, events):table>.csv")
    def download(ship_id: int, table: str) -> Response:
        ship, asked = known(ship_id), _span_asked(ALWAYS)

        def pieces() -> Iterator[str]:
            packed(ship)
            span, blocks = past.run(history.blocks_of, ship.id, asked)
            yield export.BYTE_ORDER_MARK
            for at in range(0, len(blocks) or 1, _BLOCKS_A_PIECE):
                some = blocks[at : at + _BLOCKS_A_PIECE]
                yield past.run(history.csv_piece, ship.id, ship.name, some, span, table == "events", not at)

        if not downloads.acquire(blocking=False):
            return _busy()
        name = f"attachment; filename={table}.csv; filename*=UTF-8''{quote(ship.title[:60], safe='')}-{table}.csv"
        response = Response(pieces(), 200, {"Content-Disposition": name}, "text/csv")
        response.call_on_close(downloads.release)
        return response

    add_managers_pages(site, store, owners, show, has_password=bool(password))
    return site


@contextmanager
def serving(site: Flask, host: str, port: int, proxy: str | None) -> Iterator[tuple[str, Callable[[], None]]]:
    """The page's address, and a function that serves it until interrupted. Only `proxy` may say who a reader is."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"the page cannot listen ({error.strerror}): give another --port or --host") from error
    options: dict[str, Any] = {"trusted_proxy": proxy, "trusted_proxy_headers": "x-forwarded-for"} if proxy else {}
    options |= {"threads": MOST_READERS + MOST_DOWNLOADS + _SPARE_THREADS, "max_request_body_size": 65_536}
    with listener:
        server = create_server(site, sockets=[listener], ident="rollwatch", **options)
        yield f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/", server.run


def _span_asked(otherwise: Span | int) -> Span | int:
    """Whole days in UTC, the last included; or so many days up to the latest record."""
    since, until = (request.args.get(key) for key in ("since", "until"))
    if since or until:
        try:
            span = Span(_start_s(since) if since else -math.inf, _start_s(until) + 86_399.99 if until else math.inf)
        except ValueError:
            raise BadDates(tr("Give each date as 2026-03-02.")) from None
        if span.since_s > span.until_s:
            raise BadDates(tr("The first date is after the last."))
        return span
    if "days" not in request.args:
        return otherwise
    return days if (days := request.args.get("days", 0, type=int)) in SPANS_DAYS else abort(404)


def _start_s(day: str) -> float:
    return datetime.combine(date.fromisoformat(day), datetime.min.time(), UTC).timestamp()


def _link(**changes: object) -> str:
    """This page's query, with some of it changed or taken out."""
    return "?" + urlencode({key: value for key, value in (request.args.to_dict() | changes).items() if value})


def _busy() -> Response:
    return plain(tr("Many people are reading logs just now. Try again in a moment."), 503, {"Retry-After": "10"})
