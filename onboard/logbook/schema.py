"""The logbook's SQLite file: its tables, its version, and how it is opened."""

import sqlite3
from pathlib import Path

from onboard.errors import InputError

APPLICATION_ID = 0x524F4C4C  # "ROLL"
VERSION = 1

_TABLES = (
    "CREATE TABLE about (vessel TEXT NOT NULL, confirmed INTEGER NOT NULL)",
    """CREATE TABLE records (
        id INTEGER PRIMARY KEY, run TEXT NOT NULL, number INTEGER NOT NULL,
        utc_s REAL NOT NULL, kind TEXT NOT NULL, body TEXT NOT NULL)""",
    "CREATE INDEX events ON records (kind) WHERE kind != 'assessment'",
    # `logged_s` counts the seconds of motion ever logged, so that no clock step can empty the ring.
    "CREATE TABLE motion (id INTEGER PRIMARY KEY, logged_s REAL NOT NULL, utc_s REAL NOT NULL, samples BLOB NOT NULL)",
    "CREATE INDEX ring ON motion (logged_s)",
)


def open_to_write(path: Path, vessel: str) -> sqlite3.Connection:
    """Open or start a vessel's logbook. OSError or sqlite3.Error means trouble with the disk, which may pass."""
    path.parent.mkdir(parents=True, exist_ok=True)
    connection = _connect(path, "mode=rwc")
    try:
        if _is_blank(connection, path):
            _create(connection, vessel)
        _check_version(connection, path)
        (owner,) = connection.execute("SELECT vessel FROM about").fetchone()
        if owner != vessel:
            raise InputError(f"{path} is the logbook of {owner!r}, not of {vessel!r}: name another with --logbook")
        connection.execute("PRAGMA synchronous = FULL")  # a commit must outlive a power cut
    except BaseException:
        connection.close()
        raise
    return connection


def open_existing(path: Path) -> sqlite3.Connection:
    if not path.is_file():
        raise InputError(f"{path}: there is no such logbook. `rollwatch watch --logbook FILE` writes one")
    try:
        connection = _connect(path, "mode=rw")
        try:
            _check_version(connection, path)
        except sqlite3.OperationalError:
            connection.close()
            if Path(f"{path}-wal").exists():
                raise
            connection = _connect(path, "immutable=1")  # on a read-only disk, SQLite cannot make its side files
            _check_version(connection, path)
    except sqlite3.Error as error:
        raise InputError(f"{path} cannot be read ({error}): copy it and its -wal file to a folder of yours") from error
    return connection


def is_logbook(path: Path) -> bool:
    """Whether the file's header marks it as a ship's logbook."""
    try:
        with path.open("rb") as file:
            return file.read(72)[68:] == APPLICATION_ID.to_bytes(4)
    except OSError:
        return False


def _connect(path: Path, mode: str) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.resolve().as_uri()}?{mode}", uri=True, timeout=5, check_same_thread=False)


def _is_blank(connection: sqlite3.Connection, path: Path) -> bool:
    return _ask(connection, path, "SELECT count(*) FROM sqlite_master") == 0


def _create(connection: sqlite3.Connection, vessel: str) -> None:
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        for statement in (*_TABLES, f"PRAGMA application_id = {APPLICATION_ID}", f"PRAGMA user_version = {VERSION}"):
            connection.execute(statement)
        connection.execute("INSERT INTO about VALUES (?, 0)", (vessel,))
    connection.execute("PRAGMA journal_mode = WAL")  # only now, so that the header above is in the main file


def _check_version(connection: sqlite3.Connection, path: Path) -> None:
    if _ask(connection, path, "PRAGMA application_id") != APPLICATION_ID:
        raise _not_a_logbook(path)
    version = _ask(connection, path, "PRAGMA user_version")
    if version > VERSION:
        raise InputError(f"{path} is a logbook of version {version}, and this rollwatch reads {VERSION}: upgrade it")


def _ask(connection: sqlite3.Connection, path: Path, question: str) -> int:
    try:
        return int(connection.execute(question).fetchone()[0])
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
            raise _not_a_logbook(path) from error
        raise


def _not_a_logbook(path: Path) -> InputError:
    return InputError(f"{path} is not a rollwatch logbook: name one that `rollwatch watch` wrote")
