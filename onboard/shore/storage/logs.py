"""Each ship's log ashore: packed in blocks that are found by time, each with a digest for long pages.

A record's run and number say which block it belongs in. So a repeat changes nothing, and records may come in any order,
as they do when a thrifty ship sends its events first.
"""

import math
import zlib
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import sqlalchemy as sa

from onboard.logbook import packing
from onboard.logbook.record import ALWAYS, Record, Span
from onboard.logbook.report.stretches import Stretches
from onboard.logbook.report.voyage import DIGEST_STEP_S, Digest, Voyage, summarise
from onboard.shore.storage.database import Database
from onboard.shore.storage.tables import blocks, runs

_BLOCKS_AT_A_TIME = 16
_MOST_UNPACKED_BLOCKS = 128  # for one page: about a day and a half
_AHEAD_S = 86_400.0  # a record dated later than this from now is from a wrong clock


def add_records(db: sa.Connection, ship: int, records: Sequence[Record], now_s: float) -> None:
    """The caller holds the ship's row."""
    for run, of_run in groupby(records, lambda record: record.run):
        run_id = _run_id(db, ship, run)
        parts: dict[int, list[Record]] = {}
        for record in of_run:
            parts.setdefault(record.number // packing.BLOCK_RECORDS, []).append(record)
        same = sa.select(blocks.c.part, blocks.c.id, blocks.c.packed).where(blocks.c.run == run_id)
        held = {row.part: row for row in db.execute(same.where(blocks.c.part.in_(parts)))}
        for part, arrived in parts.items():
            before = _unpacked(held[part].packed) if part in held else []
            if (merged := _merged(before, arrived)) == before:
                continue
            times_s = [record.utc_s for record in merged]
            values = {"count": len(merged), "from_s": min(times_s), "until_s": max(times_s), "stored_s": now_s}
            contents = {"digest": Digest.of(merged).pack(), "packed": packing.pack(merged), **values}
            if part in held:
                db.execute(blocks.update().where(blocks.c.id == held[part].id), contents)
            else:
                db.execute(blocks.insert(), {"ship": ship, "run": run_id, "part": part, **contents})


def delete_older(db: sa.Connection, ship: int, days: float, now_s: float) -> None:
    """Delete what is old by both clocks and by the last record, so that neither clock alone can empty a log."""
    if (end_s := db.scalar(sa.select(sa.func.max(blocks.c.until_s)).where(blocks.c.ship == ship))) is not None:
        old = (blocks.c.until_s < min(end_s, now_s) - days * 86_400, blocks.c.stored_s < now_s - days * 86_400)
        db.execute(blocks.delete().where(blocks.c.ship == ship, *old))


class ShipLog:
    """Read a little at a time, so that a slow reader holds no connection."""

    def __init__(self, database: Database, ship: int, vessel: str) -> None:
        self._database, self._ship, self.vessel = database, ship, vessel
        self._lost: dict[int, int] = {}

    @property
    def unreadable(self) -> int:
        return sum(self._lost.values())

    def end_s(self, now_s: float) -> float | None:
        """Return the time of the latest record."""
        latest = sa.select(sa.func.max(blocks.c.until_s)).where(blocks.c.ship == self._ship)
        with self._database.reading() as db:
            end_s: float | None = db.scalar(latest.where(blocks.c.until_s < now_s + _AHEAD_S)) or db.scalar(latest)
        return end_s

    def records(self, span: Span = ALWAYS) -> Iterator[Record]:
        return self.records_in(self.block_ids(span), span)

    def block_ids(self, span: Span) -> list[int]:
        return [row.id for row in self._in_order(span)]

    def records_in(self, block_ids: Sequence[int], span: Span) -> Iterator[Record]:
        for start in range(0, len(block_ids), _BLOCKS_AT_A_TIME):
            some = block_ids[start : start + _BLOCKS_AT_A_TIME]
            query = sa.select(blocks.c.id, blocks.c["count"], blocks.c.packed).where(blocks.c.id.in_(some))
            with self._database.reading() as db:
                found = {row[0]: row for row in db.execute(query)}
            for block_id, count, packed in (found[each] for each in some if each in found):
                if not (records := _unpacked(packed)):
                    self._lost[block_id] = count
                yield from (record for record in records if span.holds(record.utc_s))

    def voyage(self, span: Span) -> Voyage:
        """A long one is made of digests, but for the few blocks that hold what a digest lacks."""
        rows = self._in_order(span)
        if len(rows) <= _MOST_UNPACKED_BLOCKS:
            voyage = summarise(self.records_in([row.id for row in rows], span))
        else:
            inside = (row for row in rows if span.holds(row.from_s) and span.holds(row.until_s))
            digests = {row.id: digest for row in inside if (digest := _digest(row.digest))}
            assessed = [each for each, digest in digests.items() if digest.last_status]
            checked = {each: d.criteria_gm_m for each, d in digests.items() if d.criteria_gm_m is not None}
            for needed in (
                *assessed[:1],
                *assessed[-1:],
                *list(checked)[-1:],
                *sorted(checked, key=checked.__getitem__)[:1],
            ):
                digests.pop(needed, None)
            voyage = Voyage(Stretches(DIGEST_STEP_S))
            for row in rows:
                if row.id in digests:
                    voyage.add_digest(digests[row.id])
                    continue
                for record in self.records_in([row.id], span):
                    voyage.add(record)
        voyage.unreadable = self.unreadable
        return voyage

    def _in_order(self, span: Span) -> list[sa.Row[Any]]:
        """Return the blocks that may hold a span: each run as it was written, and the runs by when they ended."""
        columns = (blocks.c.id, blocks.c.from_s, blocks.c.until_s, blocks.c.digest, runs.c.run)
        query = (
            sa.select(*columns).join_from(blocks, runs, blocks.c.run == runs.c.id).where(blocks.c.ship == self._ship)
        )
        if math.isfinite(span.since_s):
            query = query.where(blocks.c.until_s >= span.since_s)
        if math.isfinite(span.until_s):
            query = query.where(blocks.c.from_s <= span.until_s)
        with self._database.reading() as db:
            rows: Sequence[Any] = db.execute(query.order_by(runs.c.run, blocks.c.part)).all()
        of_runs = [list(of_run) for _, of_run in groupby(rows, lambda row: row.run)]
        return [row for of_run in sorted(of_runs, key=_ended_s) for row in of_run]


def _ended_s(of_run: Sequence[sa.Row[Any]]) -> float:
    """Return the time of a run's last assessment, since an event may bear the computer's date and not the sensor's."""
    digests = filter(None, (_digest(row.digest) for row in reversed(of_run)))
    return next((digest.last_s for digest in digests if digest.last_s is not None), float(of_run[-1].until_s))


def _run_id(db: sa.Connection, ship: int, run: str) -> int:
    found = db.scalar(sa.select(runs.c.id).where(runs.c.ship == ship, runs.c.run == run))
    return int(found or db.execute(runs.insert().returning(runs.c.id), {"ship": ship, "run": run}).scalar_one())


def _merged(held: list[Record], arrived: list[Record]) -> list[Record]:
    """What came first is kept, unless it only stood in for a damaged copy."""
    by_number: dict[int, Record] = {}
    for record in (*held, *arrived):
        if record.number not in by_number or "remains" in by_number[record.number].body:
            by_number[record.number] = record
    return [by_number[number] for number in sorted(by_number)]


def _unpacked(packed: bytes) -> list[Record]:
    try:
        return packing.unpack(packed)
    except packing.DAMAGED:
        return []


def _digest(packed: bytes) -> Digest | None:
    try:
        return Digest.unpack(packed)
    except (zlib.error, TypeError):
        return None
