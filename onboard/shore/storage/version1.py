"""The records of a version 1 database: read where they lie, or moved into blocks a few at a time.

Each move is one transaction, so a kill leaves every record in one place or the other.
"""

import json
import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import sqlalchemy as sa

from onboard.logbook.record import ALWAYS, Record, Span
from onboard.logbook.shapes import is_sound
from onboard.shore.storage import logs
from onboard.shore.storage.database import TURN_S, Database
from onboard.shore.storage.tables import old_records, ships
from onboard.uplink import wire

_ROWS_AT_A_TIME = 2000


class OldLog:
    """In a database that has not been upgraded, and that a shore of that version may still be using."""

    def __init__(self, database: Database, ship: int, vessel: str) -> None:
        self._database, self._ship, self.vessel = database, ship, vessel
        self.unreadable = 0

    def records(self, span: Span = ALWAYS) -> Iterator[Record]:
        query, after = _rows_of(self._ship).order_by(old_records.c.id), 0
        if span != ALWAYS:
            query = query.where(old_records.c.utc_s.between(span.since_s, span.until_s))
        while True:
            with self._database.reading() as db:
                rows = db.execute(query.where(old_records.c.id > after)).all()
            if not rows:
                return
            yield from _records(rows)
            after = rows[-1].id


def has_old_records(db: sa.Connection) -> bool:
    return sa.inspect(db).has_table(old_records.name)


def move_some(database: Database, ship: int | None = None) -> bool:
    """Move the newest records of one ship, or of any, since pages show those. Return whether there were any."""
    with database.reading() as db:
        if not has_old_records(db):
            return False
    with database.writing() as db:
        if not database.in_file:
            db.exec_driver_sql("SELECT pg_advisory_xact_lock(1380928589)")  # one mover at a time
        if not has_old_records(db):
            return False
        if ship is None and (ship := db.scalar(sa.select(sa.func.min(old_records.c.ship)))) is None:
            return _drop_if_empty(db, database.in_file)
        db.execute(sa.select(ships.c.id).where(ships.c.id == ship).with_for_update())
        if rows := db.execute(_rows_of(ship).order_by(old_records.c.id.desc())).all()[::-1]:
            logs.add_records(db, ship, _records(rows), time.time())
            db.execute(
                old_records.delete().where(
                    old_records.c.ship == ship, old_records.c.id.between(rows[0].id, rows[-1].id)
                )
            )
    return bool(rows)


def move_all(database: Database, move: Callable[[], bool], patience_s: float = math.inf) -> bool:
    """Call a move of one ship's records until there are no more, or time is up. Whether it finished."""
    with database.reading() as db:
        if not has_old_records(db):
            return True
    until_s = time.monotonic() + patience_s
    while move():
        if time.monotonic() > until_s:
            return False
        time.sleep(TURN_S * database.in_file)
    return True


def shrink(database: Database) -> None:
    """Give the disk back the room that packing has freed in a file."""
    with database.reading() as db, suppress(sa.exc.OperationalError):  # else the freed pages are simply used again
        if database.in_file:
            free, pages = (db.exec_driver_sql(f"PRAGMA {n}").scalar_one() for n in ("freelist_count", "page_count"))
            if free > max(pages // 2, 64):
                db.exec_driver_sql("VACUUM")
                db.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)")


def _drop_if_empty(db: sa.Connection, in_file: bool) -> bool:
    """Whether a receiver of version 1 has added more meanwhile. From now on it can store, and so confirm, nothing."""
    if not in_file:
        db.exec_driver_sql(f"LOCK TABLE {old_records.name}")
    if db.execute(sa.select(old_records.c.id).limit(1)).first():
        return True
    db.exec_driver_sql(f"DROP TABLE {old_records.name}")
    return False


def _rows_of(ship: int) -> sa.Select[Any]:
    return old_records.select().where(old_records.c.ship == ship).limit(_ROWS_AT_A_TIME)


def _records(rows: Any) -> list[Record]:
    records = []
    for row in rows:
        body = row.body
        with suppress(ValueError, TypeError):
            body = json.loads(body)
        fields = (row.run, row.number, row.utc_s, row.kind, body)
        records.append(Record(*fields) if is_sound(fields) else wire.stand_in(fields))
    return [record for record in records if record]
