"""Reading and writing a ship's logbook."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from onboard.errors import InputError
from onboard.logbook import schema
from onboard.logbook.motion import Chunk
from onboard.logbook.record import ASSESSMENT, Record

_COLUMNS = "run, number, utc_s, kind, body"
_PAGE = 2000  # rows read at a time: a slow reader must not hold the write-ahead log open


class Logbook:
    """One connection to a logbook, for one thread at a time."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection
        self.vessel: str = connection.execute("SELECT vessel FROM about").fetchone()[0]

    def close(self) -> None:
        self._db.close()

    def write(self, records: Sequence[Record], motion: Sequence[Chunk], keep_motion_s: float) -> None:
        """Append all of it, or none of it."""
        with self._db:
            rows = ((*record[:4], json.dumps(record.body, separators=(",", ":"))) for record in records)
            self._db.executemany(f"INSERT INTO records ({_COLUMNS}) VALUES (?, ?, ?, ?, ?)", rows)
            (logged_s,) = self._db.execute("SELECT coalesce(max(logged_s), 0) FROM motion").fetchone()
            for chunk in motion:
                logged_s += chunk.duration_s
                self._db.execute("INSERT INTO motion VALUES (NULL, ?, ?, ?)", (logged_s, chunk.utc_s, chunk.samples))
            self._db.execute("DELETE FROM motion WHERE logged_s <= ?", (logged_s - keep_motion_s,))

    def records(self) -> Iterator[Record]:
        """Every record, in the order written."""
        position = 0
        while True:
            position, page = self.after(position, _PAGE)
            if not page:
                return
            yield from page

    def after(self, position: int, most: int) -> tuple[int, list[Record]]:
        """The records that follow a position, and the position of the last of them."""
        query = f"SELECT id, {_COLUMNS} FROM records WHERE id > ? ORDER BY id LIMIT ?"
        rows = self._db.execute(query, (position, most)).fetchall()
        return (rows[-1][0] if rows else position), [_record(row[1:]) for row in rows]

    def latest(self, kind: str, most: int) -> list[Record]:
        """The last records of one kind, oldest first."""
        by_index = "" if kind == ASSESSMENT else "AND kind != 'assessment'"
        query = f"SELECT {_COLUMNS} FROM records WHERE kind = ? {by_index} ORDER BY id DESC LIMIT ?"
        return [_record(row) for row in reversed(self._db.execute(query, (kind, most)).fetchall())]

    def latest_events(self, most: int) -> list[Record]:
        query = f"""SELECT {_COLUMNS} FROM records INDEXED BY events
            WHERE kind != 'assessment' AND kind != 'criteria' ORDER BY id DESC LIMIT ?"""
        return [_record(row) for row in reversed(self._db.execute(query, (most,)).fetchall())]

    def motion(self) -> Iterator[tuple[float, bytes]]:
        """Each stored chunk's start and samples, oldest first."""
        position = 0
        query = "SELECT id, utc_s, samples FROM motion WHERE id > ? ORDER BY id LIMIT 100"
        while rows := self._db.execute(query, (position,)).fetchall():
            position = rows[-1][0]
            yield from (row[1:] for row in rows)

    def end(self) -> int:
        """The position of the last record."""
        return int(self._db.execute("SELECT coalesce(max(id), 0) FROM records").fetchone()[0])

    def confirmed(self) -> int:
        """The position up to which shore has stored everything. What follows it is the outbox."""
        return int(self._db.execute("SELECT confirmed FROM about").fetchone()[0])

    def confirm(self, position: int) -> None:
        with self._db:
            self._db.execute("UPDATE about SET confirmed = ?", (position,))


@contextmanager
def opened(path: Path) -> Iterator[Logbook]:
    """An existing logbook, for a command that reads it. Damage is reported as bad input."""
    connection = schema.open_existing(path)
    try:
        yield Logbook(connection)
    except (sqlite3.DatabaseError, json.JSONDecodeError) as error:
        raise InputError(f"{path} is damaged ({error}): try the `.recover` command of sqlite3 on a copy") from error
    finally:
        connection.close()


def _record(row: Sequence[Any]) -> Record:
    return Record(row[0], row[1], row[2], row[3], json.loads(row[4]))
