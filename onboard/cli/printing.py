"""Printing to a terminal: in the background, as a line of progress, and in colour."""

import contextlib
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, Self, TypeVar

import click

if TYPE_CHECKING:
    from rich.console import Console

Shown = TypeVar("Shown")

STYLES = {True: "green", False: "bold red", None: "yellow"}  # by whether a criterion passes
_MOST_WAITING = 10_000  # a day's assessments; beyond it the oldest are dropped, and the logbook has them


class BackgroundPrinter(Generic[Shown]):
    """Prints on its own thread, so that a paused terminal, a closed pipe or a full disk cannot stop a live watch."""

    def __init__(self, show: Callable[[Shown], None]) -> None:
        self._show = show
        self._waiting: deque[Shown] = deque(maxlen=_MOST_WAITING)
        self._changed, self._busy = threading.Condition(), False
        threading.Thread(target=self._keep_printing, name="printer", daemon=True).start()

    def __call__(self, shown: Shown) -> None:
        with self._changed:
            self._waiting.append(shown)
            self._changed.notify_all()

    def drain(self, patience_s: float = 3.0) -> bool:
        """Wait until all is printed. Return False if the output is blocked."""
        with self._changed:
            return self._changed.wait_for(lambda: not (self._waiting or self._busy), patience_s)

    def _keep_printing(self) -> None:
        while True:
            with self._changed:
                self._busy = False
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._waiting)
                shown, self._busy = self._waiting.popleft(), True
            with contextlib.suppress(OSError, ValueError):
                self._show(shown)


class Progress:
    """Shows how far a slow file has been read: one changing line on a terminal, else a line now and then."""

    def __init__(self, file: str, quiet: bool, doing: str = "Reading") -> None:
        self._task = f"{doing} {click.format_filename(file, shorten=True)}"
        self._quiet, self._on_terminal = quiet, sys.stderr.isatty()
        self._due_s = time.monotonic() + 1
        self._width = 0

    def show(self, share: float) -> None:
        if not self._quiet and time.monotonic() >= self._due_s:
            self._due_s = time.monotonic() + (0.2 if self._on_terminal else 5)
            line = f"{self._task}: {share:.0%}"
            self._width = 2 * len(line)  # a Korean letter takes two columns
            click.echo(f"\r{line}" if self._on_terminal else line, err=True, nl=not self._on_terminal)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._on_terminal and self._width:
            click.echo(f"\r{' ' * min(self._width, 79)}\r", err=True, nl=False)


def plain_console() -> "Console":
    """Return a console that reads nothing in a user's text as markup."""
    from rich.console import Console  # an unattended watch need not load it

    return Console(markup=False, highlight=False, emoji=False)
