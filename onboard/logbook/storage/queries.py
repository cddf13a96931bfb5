"""Finds records in a logbook's tables. Damage to one row gives a loss; damage to the file's structure is an error."""

import sqlite3
from collections.abc import Iterator
from typing import NamedTuple

from onboard.logbook import packing
from onboard.logbook.record import ALWAYS, ASSESSMENT, Record, Span
from onboard.logbook.storage import rows
from onboard.logbook.storage.schema import Damaged

EVENTS = "events"  # in place of a kind: every kind but assessments, criteria and advice

_IN_BLOCK = "trim(replace(replace(replace(kinds, 'assessment', ''), 'criteria', ''), 'advice', '')) != ''"


class Marks(NamedTuple):
    """Positions in the log."""

    confirmed: int  # shore has stored everything up to here
    events_confirmed: int  # and the events up to here
    deleted: int  # the owner has let go of everything up to here
    written: int


class Piece(NamedTuple):
    """The `count` records that end at a position. `records` is empty if they are lost."""

    position: int
    count: int  # type: ignore[assignment]
    records: list[Record]
    damaged: bool = False  # lost, and not yet marked so in the file


def marks(db: sqlite3.Connection) -> Marks:
    found = db.execute("SELECT * FROM about").fetchone()
    if not found or not all(isinstance(mark, int) for mark in found[1:]):
        raise Damaged("the table `about` is not as it was written")
    if len(found) > 2:
        return Marks(*found[1:])
    first, last = (db.execute(f"SELECT {end}(id) FROM records").fetchone()[0] for end in ("min", "max"))
    return Marks(found[1], 0, (first or 1) - 1, last or 0)


def following(db: sqlite3.Connection, position: int, span: Span = ALWAYS, kind: str | None = None) -> Iterator[Piece]:
    """The pieces that end after a position and may hold what is asked for, oldest first."""
    _, _, deleted, written = marks(db)
    position, every = max(position, deleted), span == ALWAYS and kind is None
    for table in _tables(db):
        for piece in _pieces(db, table, position, span, kind, "ASC"):
            if piece.position <= position or (every and piece.position - piece.count > position):
                raise Damaged("records are missing, or out of order")
            position = piece.position
            yield piece
    if every and position < written:
        raise Damaged("the last records are missing")


def newest_first(db: sqlite3.Connection, kind: str) -> Iterator[Piece]:
    """The pieces that may hold a kind. Every row is read whose kind may itself be what was damaged."""
    for table in reversed(_tables(db)):
        yield from _pieces(db, table, 0, ALWAYS, kind, "DESC")


def _tables(db: sqlite3.Connection) -> list[str]:
    return ["blocks", "records"] if db.execute("PRAGMA user_version").fetchone()[0] > 1 else ["records"]


def _pieces(
    db: sqlite3.Connection, table: str, after: int, span: Span, kind: str | None, order: str
) -> Iterator[Piece]:
    values = {"after": after, "kind": f" {kind} ", "lost": rows.LOST, **span._asdict()}
    if table == "blocks":
        wanted = {None: "1", EVENTS: _IN_BLOCK}.get(kind, "(instr(kinds, :kind) OR kinds = :lost)")
        in_span = "" if span == ALWAYS else "AND until_s >= :since_s AND from_s <= :until_s"
        query = f"SELECT * FROM blocks INDEXED BY contents WHERE id > :after AND {wanted} {in_span} ORDER BY id {order}"
        return map(_block, db.execute(query, values))
    wanted = "" if span == ALWAYS else "AND utc_s BETWEEN :since_s AND :until_s"
    if kind not in (None, ASSESSMENT):
        wanted += " AND id IN (SELECT id FROM records INDEXED BY events WHERE kind != 'assessment' AND id > :after)"
    return map(_record, db.execute(f"SELECT * FROM records WHERE id > :after {wanted} ORDER BY id {order}", values))


def _block(row: rows.Row) -> Piece:
    if not rows.is_whole_block(row):
        raise Damaged("a block of records is not as it was written")  # nor then can its count be trusted
    return Piece(row[0], row[1], packing.unpack(row[5]) if row[5] else [])


def _record(row: rows.Row) -> Piece:
    record = rows.record_in(row)
    return Piece(row[0], 1, [record] if record else [], damaged=not record)
