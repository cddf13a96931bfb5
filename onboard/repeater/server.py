"""Serves the repeater's page at a pace that no number of viewers can raise, and takes paired phones' orders.

The pairing secret travels in a header and never in a cookie, so another site open in the same browser cannot send it.
"""

import contextlib
import json
import os
import socket
import socketserver
import threading
import time
from collections import deque
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any, NamedTuple
from urllib.parse import parse_qs, urlsplit

from onboard.language import english, language, reading_in, translated
from onboard.language.choice import language_code
from onboard.repeater.address import WebAddress
from onboard.repeater.orders import Answer, PhoneOrders, PhoneRequest
from onboard.repeater.page import PATHS, Pages
from onboard.station.orders.pairing import Pairing
from onboard.station.station import Station

_PAUSE_S = 0.005  # after each connection: 200 a second serve 400 phones, and leave the watch the processor
_MOST_OPEN = 64
_RETRY_S = 10.0
_MOST_ORDER_BYTES = 4096
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; worker-src blob:; "
    "connect-src 'self'; img-src data:"
)
_NOT_PAIRED = english("This phone is not paired. Press p on the bridge screen, and scan the code.")


class _Site(NamedTuple):
    pages: Pages
    orders: PhoneOrders
    pairing: Pairing


class Repeater:
    """Serves the page while it is entered, and gives the station its URL. A port that is taken is tried again."""

    def __init__(self, station: Station, address: WebAddress) -> None:
        recorder = station.logged_watch.journal.recorder
        station.pairing = Pairing(recorder.path if recorder else None)
        self._station, self._address = station, address
        self._site = _Site(Pages(station), PhoneOrders(station), station.pairing)
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._keep_serving, name="repeater", daemon=True)

    def __enter__(self) -> None:
        self._thread.start()

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join(2)

    def _keep_serving(self) -> None:
        told = False
        while not self._stopping.is_set():
            try:
                with _Server(self._address, self._site) as server:
                    self._serve(server)
            except OSError as error:
                if not told:
                    text = english("The repeater cannot listen ({name}). It is tried again.", name=error.strerror)
                    self._station.note(text)
                told = True
                self._stopping.wait(_RETRY_S)

    def _serve(self, server: "_Server") -> None:
        url, due_s = "", 0.0
        while not self._stopping.is_set():
            if time.monotonic() >= due_s:  # the boat's network may come up later, or change
                due_s = time.monotonic() + _RETRY_S
                if url != (url := self._address.url(server.server_address[1])):
                    self._station.repeater_url = url
                    self._station.note(english("The repeater is at {name}", name=url))
            server.handle_request()
            time.sleep(_PAUSE_S)


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads, block_on_close = True, False
    allow_reuse_address = os.name != "nt"  # on Windows it would let another program share the port
    request_queue_size = 1024
    timeout = 0.5

    def __init__(self, address: WebAddress, site: _Site) -> None:
        self.address_family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        self.site = site
        self._open: deque[socket.socket] = deque()
        super().__init__((address.host, address.port), _Handler)

    def process_request(self, request: Any, client_address: Any) -> None:
        """A viewer who connects and says nothing gives way to a newer one."""
        self._open = deque(each for each in (*self._open, request) if each.fileno() >= 0)
        if len(self._open) > _MOST_OPEN:
            with contextlib.suppress(OSError):
                self._open.popleft().shutdown(socket.SHUT_RDWR)
        super().process_request(request, client_address)

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A trace would spoil the screen. The page says by itself that it hears nothing."""


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 5

    def do_GET(self) -> None:
        url = urlsplit(self.path)
        if url.path not in PATHS:
            self.send_error(HTTPStatus.NOT_FOUND)
            return
        site = self.server.site
        body = site.pages.html(self._language(url.query), url.path)
        self._send(HTTPStatus.OK, "text/html", body, site.orders.ticket() if self._is_paired() else "")

    def do_POST(self) -> None:
        url, length = urlsplit(self.path), self.headers.get("Content-Length", "")
        if url.path != "/order":
            self.send_error(HTTPStatus.NOT_FOUND)
            return
        try:
            if not (length.isascii() and length.isdigit() and int(length) <= _MOST_ORDER_BYTES):
                raise ValueError("no length, or too long")
            body = self.rfile.read(int(length))
            request = PhoneRequest.model_validate_json(body) if self._is_paired() else None
        except ValueError:
            self.send_error(HTTPStatus.BAD_REQUEST)
            return
        if request is None:
            status, answer = HTTPStatus.FORBIDDEN, Answer(False, _NOT_PAIRED)
        else:
            answer = self.server.site.orders.take(request, self.client_address[0])
            status = HTTPStatus.OK if answer.done else HTTPStatus.CONFLICT
            self.server.site.pages.forget()
        with reading_in(self._language(url.query)):
            reply = {"done": answer.done, "text": translated(answer.text)}
        self._send(status, "application/json", json.dumps(reply).encode())

    def _is_paired(self) -> bool:
        """Return whether the request holds the secret, and comes from this server's own page."""
        origin = self.headers.get("Origin")
        own_page = origin is None or origin.partition("://")[2] == self.headers.get("Host")
        return own_page and self.server.site.pairing.accepts(self.headers.get("X-Pairing", ""))

    def _send(self, status: HTTPStatus, content_type: str, body: bytes, ticket: str = "") -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{content_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Content-Security-Policy", _POLICY)
        if ticket:
            self.send_header("X-Ticket", ticket)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Nothing is printed."""

    def _language(self, query: str) -> str:
        """Return the language chosen on the page; else the watch's, if one was chosen for it; else the phone's."""
        chosen = [*parse_qs(query).get("lang", ()), *[language()] * (language() != "en")]
        accepted = (each.partition(";")[0] for each in self.headers.get("Accept-Language", "").split(","))
        return next(filter(None, map(language_code, (*chosen, *accepted))), "en")
