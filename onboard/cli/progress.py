"""How far a long record has been read."""

import sys
import time
from typing import Self

import click


class Progress:
    """Shown only once a file has taken a while: one changing line on a terminal, else a line now and then."""

    def __init__(self, file: str, quiet: bool) -> None:
        self._file = click.format_filename(file, shorten=True)
        self._quiet, self._on_terminal = quiet, sys.stderr.isatty()
        self._due_s = time.monotonic() + 1
        self._width = 0

    def show(self, share: float) -> None:
        if not self._quiet and time.monotonic() >= self._due_s:
            self._due_s = time.monotonic() + (0.2 if self._on_terminal else 5)
            line = f"Reading {self._file}: {share:.0%}"
            self._width = 2 * len(line)  # a Korean letter takes two columns
            click.echo(f"\r{line}" if self._on_terminal else line, err=True, nl=not self._on_terminal)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._on_terminal and self._width:
            click.echo(f"\r{' ' * min(self._width, 79)}\r", err=True, nl=False)
