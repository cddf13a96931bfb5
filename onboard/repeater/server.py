"""Serves the repeater's page at a pace that no number of viewers can raise."""

import contextlib
import os
import socket
import socketserver
import threading
import time
from collections import deque
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any
from urllib.parse import parse_qs, urlsplit

from onboard.language import english, language
from onboard.language.choice import language_code
from onboard.repeater.address import WebAddress
from onboard.repeater.page import Pages
from onboard.station.snapshot import WatchAccess

_PAUSE_S = 0.005  # after each connection: 200 a second serve 400 phones, and leave the watch the processor
_MOST_OPEN = 64
_RETRY_S = 10.0
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; connect-src 'self'; img-src data:"


class Repeater:
    """`serving` is told its URL once it listens. If it cannot, `note` is told why, and it tries again."""

    def __init__(
        self, access: WatchAccess, address: WebAddress, serving: Callable[[str], None], note: Callable[[str], None]
    ) -> None:
        self._pages, self._address, self._serving, self._note = Pages(access), address, serving, note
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
                with _Server(self._address, self._pages) as server:
                    self._serve(server)
            except OSError as error:
                if not told:
                    text = english("The repeater cannot listen ({name}). It is tried again.", name=error.strerror)
                    self._note(text)
                told = True
                self._stopping.wait(_RETRY_S)

    def _serve(self, server: "_Server") -> None:
        url, due_s = "", 0.0
        while not self._stopping.is_set():
            if time.monotonic() >= due_s:  # the boat's network may come up later, or change
                due_s = time.monotonic() + _RETRY_S
                if url != (url := self._address.url(server.server_address[1])):
                    self._serving(url)
            server.handle_request()
            time.sleep(_PAUSE_S)


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads, block_on_close = True, False
    allow_reuse_address = os.name != "nt"  # on Windows it would let another program share the port
    request_queue_size = 1024
    timeout = 0.5

    def __init__(self, address: WebAddress, pages: Pages) -> None:
        self.address_family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
        self.pages = pages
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
        if url.path not in ("/", "/now"):
            self.send_error(HTTPStatus.NOT_FOUND)
            return
        body = self.server.pages.html(self._language(url.query), whole=url.path == "/")
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Content-Security-Policy", _POLICY)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Nothing is printed."""

    def _language(self, query: str) -> str:
        """The one chosen on the page; else the watch's, if one was chosen for it; else the phone's."""
        chosen = [*parse_qs(query).get("lang", ()), *[language()] * (language() != "en")]
        accepted = (each.partition(";")[0] for each in self.headers.get("Accept-Language", "").split(","))
        return next(filter(None, map(language_code, (*chosen, *accepted))), "en")
