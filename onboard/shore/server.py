"""Serves the fleet page."""

import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flask import Flask
from waitress.server import create_server

from onboard.errors import InputError


@contextmanager
def serving(site: Flask, host: str, port: int) -> Iterator[tuple[str, Callable[[], None]]]:
    """The page's address, and a function that serves it until interrupted."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"the page cannot listen ({error.strerror}): give another --port or --host") from error
    with listener:
        server = create_server(site, sockets=[listener], ident="rollwatch", max_request_body_size=1024)
        yield f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}/", server.run
