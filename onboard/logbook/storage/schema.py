"""The logbook's SQLite file: its tables, its version, and how it is opened.

Each record has a position, counted from 1 with none left out. The newest are rows of `records`, and older ones are
packed into `blocks`. Version 1 had only the rows, with no checksum. Version 3 has the tables of version 2, but its
blocks and motion are packed in ways that an older release would take for damage.
"""

import sqlite3
from pathlib import Path, PurePath

from onboard.errors import InputError

APPLICATION_ID = 0x524F4C4C  # "ROLL"
VERSION = 3
PAGE_BYTES = 4096

_VERSION_1 = (
    "CREATE TABLE about (vessel TEXT NOT NULL, confirmed INTEGER NOT NULL)",
    """CREATE TABLE records (
        id INTEGER PRIMARY KEY, run TEXT NOT NULL, number INTEGER NOT NULL,
        utc_s REAL NOT NULL, kind TEXT NOT NULL, body TEXT NOT NULL)""",
    "CREATE INDEX events ON records (kind) WHERE kind != 'assessment'",
    # `logged_s` counts the seconds of motion ever logged, so that no clock step can empty the ring.
    "CREATE TABLE motion (id INTEGER PRIMARY KEY, logged_s REAL NOT NULL, utc_s REAL NOT NULL, samples BLOB NOT NULL)",
    "CREATE INDEX ring ON motion (logged_s)",
)
# None of this reads the old rows, so it takes a moment however long the log is. They are packed later, bit by bit.
_TO_VERSION_2 = (
    "ALTER TABLE about ADD COLUMN events_confirmed INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE about ADD COLUMN deleted INTEGER NOT NULL DEFAULT 0",
    "ALTER TABLE about ADD COLUMN written INTEGER NOT NULL DEFAULT 0",
    """UPDATE about SET deleted = coalesce((SELECT min(id) - 1 FROM records), 0),
        written = coalesce((SELECT max(id) FROM records), 0)""",
    "ALTER TABLE records ADD COLUMN checksum INTEGER",
    """CREATE TABLE blocks (
        id INTEGER PRIMARY KEY, count INTEGER NOT NULL, from_s REAL NOT NULL, until_s REAL NOT NULL,
        kinds TEXT NOT NULL, packed BLOB NOT NULL, checksum INTEGER NOT NULL)""",
    "CREATE INDEX contents ON blocks (id, from_s, until_s, kinds)",  # a search then reads no block but those it wants
)


class Damaged(sqlite3.DatabaseError):
    """Damage that SQLite itself does not notice."""


class NotALogbook(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is not a rollwatch logbook: name one that `rollwatch watch` wrote")


class AnotherVessels(InputError):
    def __init__(self, path: Path, owner: str, vessel: str) -> None:
        super().__init__(f"{path} is the logbook of {owner!r}, not of {vessel!r}: name another with --logbook")


def is_damage(error: BaseException) -> bool:
    """As against trouble with the disk, which may pass. A plain SQL error means that the tables have changed."""
    codes = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT)
    return isinstance(error, Damaged | UnicodeDecodeError) or getattr(error, "sqlite_errorcode", 0) & 0xFF in codes


def open_to_write(path: Path, vessel: str) -> sqlite3.Connection:
    """Open, upgrade or start a vessel's logbook."""
    path.parent.mkdir(parents=True, exist_ok=True)
    db = _connect(path, "mode=rwc")
    try:
        if db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0:
            db.execute(f"PRAGMA page_size = {PAGE_BYTES}")
            _upgrade(db, vessel, 0)
            db.execute("PRAGMA journal_mode = WAL")  # only now, so that the header is in the main file
        found = version(db, path)
        if (owner := vessel_of(db)) != vessel:
            raise AnotherVessels(path, owner, vessel)
        db.execute("PRAGMA synchronous = FULL")  # a commit must outlive a power cut
        db.execute("PRAGMA wal_autocheckpoint = 100")
        db.execute("PRAGMA journal_size_limit = 500000")
        if found < VERSION:
            _upgrade(db, vessel, found)
    except BaseException:
        db.close()
        raise
    return db


def open_existing(path: Path) -> sqlite3.Connection:
    """A logbook of any version, left as it is."""
    db = _connect(path, "mode=rw")
    try:
        version(db, path)
    except BaseException as error:
        db.close()
        if not isinstance(error, sqlite3.OperationalError) or is_damage(error) or Path(f"{path}-wal").exists():
            raise
        return _connect(path, "immutable=1")  # on a read-only disk, SQLite cannot make its side files
    return db


def version(db: sqlite3.Connection, path: Path) -> int:
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise NotALogbook(path)
    found: int = db.execute("PRAGMA user_version").fetchone()[0]
    if found > VERSION:
        raise InputError(f"{path} is a logbook of version {found}, and this rollwatch reads {VERSION}: upgrade it")
    return found


def vessel_of(db: sqlite3.Connection) -> str:
    names = db.execute("SELECT vessel FROM about").fetchall()
    if db.execute("PRAGMA user_version").fetchone()[0] > 1 and names != db.execute("SELECT * FROM name").fetchall():
        raise Damaged("the vessel's name is not as it was written")
    if len(names) != 1 or not isinstance(names[0][0], str):
        raise Damaged("the vessel's name is missing")
    return names[0][0]


def is_logbook(path: Path) -> bool:
    """Whether the file's header marks it as a ship's logbook."""
    try:
        with path.open("rb") as file:
            return file.read(72)[68:] == APPLICATION_ID.to_bytes(4)
    except OSError:
        return False


def sqlite_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so the server of a Windows share goes into the path."""
    uri = path.as_uri()
    return uri if uri.startswith("file:///") else f"file://{uri.removeprefix('file:')}"


def _connect(path: Path, mode: str) -> sqlite3.Connection:
    db = sqlite3.connect(f"{sqlite_uri(path.resolve())}?{mode}", uri=True, timeout=5, check_same_thread=False)
    db.text_factory = lambda text: text.decode(errors="replace")  # one bad byte must not fail a whole query
    return db


def _upgrade(db: sqlite3.Connection, vessel: str, found: int) -> None:
    with db:
        db.execute("BEGIN IMMEDIATE")
        if not found:
            for statement in (*_VERSION_1, f"PRAGMA application_id = {APPLICATION_ID}"):
                db.execute(statement)
            db.execute("INSERT INTO about VALUES (?, 0)", (vessel,))
        if found < 2:
            for statement in _TO_VERSION_2:
                db.execute(statement)
            # A second copy of the name, on another page than the first.
            db.execute(f"CREATE VIEW name AS SELECT CAST(x'{vessel.encode().hex()}' AS TEXT)")
        db.execute(f"PRAGMA user_version = {VERSION}")
