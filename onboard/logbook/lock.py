"""One watch to a logbook."""

import sqlite3
from pathlib import Path

from onboard.errors import InputError


def claim(logbook: Path) -> sqlite3.Connection:
    """Hold the logbook until the result is closed.

    The lock is an open SQLite transaction on an empty side file: it works on every system, and it cannot go stale,
    since it ends with the process.
    """
    logbook.parent.mkdir(parents=True, exist_ok=True)
    lock = sqlite3.connect(f"{logbook.resolve()}.lock", timeout=0.5, check_same_thread=False)
    try:
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        lock.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        raise InputError(
            f"another watch is already running on {logbook}: open it with `rollwatch screen`, "
            "stop it, or name another logbook with --logbook"
        ) from error
    return lock
