"""The two small files beside a logbook: the lock against a second watch, and the count of its records."""

import errno
import hashlib
import os
import socket
import sqlite3
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

from onboard.errors import InputError


class Lock:
    """Holds a logbook until it is released. It cannot go stale, since it ends with the process.

    It is an open SQLite transaction on an empty file, which works on every system. Windows lets nobody delete it.
    On Linux a socket's abstract name is held too, which has no file to delete. The socket never listens.
    """

    def __init__(self, logbook: Path) -> None:
        """InputError if another watch has the logbook."""
        self._logbook, self._path = logbook, Path(f"{logbook.resolve()}.lock")
        with ExitStack() as held:
            if sys.platform == "linux":
                self._bind(held)
            self._file = self._lock_file()
            self._held = held.pop_all()

    def renew(self) -> None:
        """Make the file again if it has been deleted."""
        if not self._path.exists():
            self._file.close()
            self._file = self._lock_file()

    def release(self) -> None:
        self._file.close()
        self._held.close()

    def _bind(self, held: ExitStack) -> None:
        try:
            name = b"\0rollwatch-" + hashlib.sha256(os.fsencode(self._path)).hexdigest().encode()
            held.enter_context(socket.socket(socket.AF_UNIX)).bind(name)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise self._taken() from error

    def _lock_file(self) -> sqlite3.Connection:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        file = sqlite3.connect(self._path, timeout=0.5, check_same_thread=False)
        try:
            file.execute("PRAGMA journal_mode = OFF")
            file.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            file.close()
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            raise self._taken() from error
        return file

    def _taken(self) -> InputError:
        return InputError(
            f"another watch is already running on {self._logbook}: open it with `rollwatch screen`, "
            "stop it, or name another logbook with --logbook"
        )


class RecordCount:
    """How many records the logbook has been given, so that a loss shows even when nothing is left of them.

    The file is written over itself, which a full disk allows.
    """

    def __init__(self, logbook: Path) -> None:
        self._path, self._count = Path(f"{logbook.resolve()}.count"), 0
        with suppress(OSError, ValueError), self._path.open("rb") as file:
            self._count = int(file.read(16))

    @property
    def count(self) -> int:
        return self._count

    def save(self, count: int) -> None:
        if count != self._count:
            self._count = count
            with suppress(OSError), self._path.open("r+b" if self._path.exists() else "wb") as file:
                file.write(b"%15d\n" % count)
