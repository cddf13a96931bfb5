"""Reading a ship's logbook: all that can be read, with a count of the rest."""

import sqlite3
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.logbook.record import ALWAYS, Record, Span
from onboard.logbook.storage import motion, queries, salvage, schema
from onboard.logbook.storage.queries import EVENTS, Marks, Piece

# The logbooks that this process writes. A reader sets the event on finding damage, and the recorder repairs the file.
OPEN_FOR_WRITING: dict[Path, threading.Event] = {}

_PAGE = 2000  # records read at a time: a slow reader must not hold the write-ahead log open
_T = TypeVar("_T")


class BeingRepaired(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is damaged, and the watch is saving what it holds")


class Logbook:
    """For one thread at a time. Where SQLite gives up, reading goes on in a salvaged copy of the file."""

    def __init__(self, path: Path) -> None:
        if not path.is_file():
            raise InputError(f"{path}: there is no such logbook. `rollwatch watch --logbook FILE` writes one")
        self.path, self._identity = path, path.stat().st_ino
        self.vessel, self.name_is_lost = "", False
        self._damage_found = OPEN_FOR_WRITING.get(path.resolve())
        if self._damage_found and self._damage_found.is_set():
            raise BeingRepaired(path)
        self._lost: dict[int, int] = {}  # how many records end at a position
        self._db: sqlite3.Connection | None = None
        self._copy: tempfile.TemporaryDirectory[str] | None = None
        try:
            self.vessel = self._read(lambda db: self.vessel if self._copy else schema.vessel_of(db))
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self._db:
            self._db.close()
        if self._copy:
            self._copy.cleanup()

    @property
    def unreadable(self) -> int:
        """How many records, at least, were lost among those that have been looked through so far."""
        return sum(self._lost.values())

    @property
    def salvaged(self) -> bool:
        return self._copy is not None

    @property
    def outdated(self) -> bool:
        """Whether another file has taken this one's place, or is about to."""
        with suppress(OSError):
            return self.path.stat().st_ino != self._identity or bool(self._damage_found and self._damage_found.is_set())
        return True

    def records(self, span: Span = ALWAYS) -> Iterator[Record]:
        """In the order written."""
        before, position = -1, 0
        while position > before:
            before, (position, page) = position, self.after(position, _PAGE, span)
            yield from page

    def after(self, position: int, most: int, span: Span = ALWAYS, kind: str | None = None) -> tuple[int, list[Record]]:
        """The next records that are asked for, and the position up to which there is no other."""

        def read(db: sqlite3.Connection) -> tuple[int, list[Record], list[Piece]]:
            found: list[Record] = []
            lost: list[Piece] = []
            for piece in queries.following(db, position, span, kind):
                lost += [] if piece.records else [piece._replace(count=min(piece.count, piece.position - position))]
                for at, record in enumerate(piece.records, piece.position - piece.count + 1):
                    if at > position and span.holds(record.utc_s) and _is_of(kind, record):
                        found.append(record)
                        if len(found) == most:
                            return at, found, lost
            return max(position, queries.marks(db).written), found, lost

        reached, records, lost = self._read(read)
        self._count(lost)
        return reached, records

    def latest(self, kind: str, most: int) -> list[Record]:
        """The last records of one kind, oldest first. If `unreadable` has grown, a later one may have been lost."""

        def read(db: sqlite3.Connection) -> tuple[list[Record], list[Piece]]:
            found: list[Record] = []
            lost: list[Piece] = []
            for piece in queries.newest_first(db, kind):
                lost += [] if piece.records else [piece]
                found += (record for record in reversed(piece.records) if _is_of(kind, record))
                if len(found) >= most:
                    break
            return found[:most][::-1], lost

        records, lost = self._read(read)
        self._count(lost)
        return records

    def latest_events(self, most: int) -> list[Record]:
        return self.latest(EVENTS, most)

    def motion(self, span: Span = ALWAYS) -> Iterator[Reading]:
        """The ring of raw motion, oldest first. `time_s` is the same as `utc_s`."""
        return (reading for reading in self._ring(0, span) if span.holds(reading.time_s))

    def motion_span(self) -> Span:
        """Return about when the ring begins and ends. If it is empty, the span ends before it begins."""
        first_s, last_s = self._read(lambda db: db.execute("SELECT min(utc_s), max(utc_s) FROM motion").fetchone())
        if not (isinstance(first_s, float) and isinstance(last_s, float)):
            return Span(ALWAYS.until_s, ALWAYS.since_s)
        last = [reading.time_s for reading in self.motion(Span(last_s))]
        return Span(first_s, max(last, default=last_s))

    def recent_readings(self, seconds: float) -> list[Reading]:
        """The last stretch of the ring, however long ago it ended. It begins after any step back of the clock."""
        query = "SELECT min(id) FROM motion INDEXED BY ring WHERE logged_s > (SELECT max(logged_s) FROM motion) - ?"
        first = self._read(lambda db: db.execute(query, (seconds,)).fetchone()[0])
        return motion.last_stretch(self._ring(first - 1, ALWAYS), seconds) if first else []

    def marks(self) -> Marks:
        return self._read(queries.marks)

    def end(self) -> int:
        """The position of the last record."""
        return self.marks().written

    def confirmed(self) -> int:
        """The position up to which shore has stored everything. What follows it is the outbox."""
        marks = self.marks()
        return max(marks.confirmed, marks.deleted)

    def confirm(self, position: int, events_only: bool = False) -> None:
        """If it cannot be written, as on a full disk, the cost is only a repeat after a restart."""
        update = f"UPDATE about SET {'events_confirmed' if events_only else 'confirmed'} = ?"
        with suppress(sqlite3.Error, InputError):
            self._read(lambda db: db.execute(update, (position,)), "BEGIN IMMEDIATE")
            if self._copy:
                with closing(schema.open_existing(self.path)) as original, original:
                    original.execute(update, (position,))

    def _ring(self, after: int, span: Span) -> Iterator[Reading]:
        query = "SELECT * FROM motion WHERE id > ? AND utc_s BETWEEN ? AND ? ORDER BY id LIMIT 100"
        values = [after, span.since_s - 2 * motion.LONGEST_CHUNK_S, span.until_s + motion.LONGEST_CHUNK_S]
        while chunks := self._read(lambda db: db.execute(query, values).fetchall()):
            values[0] = max(values[0] + 1, *(chunk[0] for chunk in chunks))
            for chunk_id, _, utc_s, samples in chunks:
                readings = sorted(motion.unpack(utc_s, samples), key=lambda reading: reading.time_s)
                self._count([] if readings else [Piece(-chunk_id, 1, [], damaged=True)])
                yield from readings

    def _count(self, lost: list[Piece]) -> None:
        self._lost |= {piece.position: piece.count for piece in lost}
        if self._damage_found and any(piece.damaged for piece in lost):
            self._damage_found.set()

    def _read(self, read: Callable[[sqlite3.Connection], _T], begin: str = "BEGIN") -> _T:
        """In one transaction, since the recorder may be moving rows into blocks."""
        try:
            self._db = self._db or schema.open_existing(self.path)
            with self._db:
                self._db.execute(begin)
                return read(self._db)
        except (sqlite3.Error, UnicodeDecodeError, schema.NotALogbook) as error:
            if self._copy or not (isinstance(error, schema.NotALogbook) or schema.is_damage(error)):
                raise
        self._turn_to_a_copy()
        return self._read(read, begin)

    def _turn_to_a_copy(self) -> None:
        if self._damage_found:
            self._damage_found.set()
            raise BeingRepaired(self.path)
        if self._db:
            self._db.close()
        names = salvage.owners(self.path)
        self.vessel, self.name_is_lost = next(iter(names), self.path.stem), not names
        self._copy = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        salvage.salvage(self.path, copy := Path(self._copy.name, "salvaged"), self.vessel)
        self._db = schema.open_existing(copy)


@contextmanager
def opened(path: Path) -> Iterator[Logbook]:
    """An existing logbook, for whoever reads it. InputError if it cannot be read at all."""
    try:
        with closing(Logbook(path)) as book:
            yield book
    except (sqlite3.Error, PermissionError) as error:
        raise InputError(f"{path} cannot be read ({error}): copy it and its -wal file to a folder of yours") from error


def _is_of(kind: str | None, record: Record) -> bool:
    return record.is_event if kind == EVENTS else kind in (None, record.kind)
