"""A damaged logbook in; a sound one out, with all that could be read and a mark for each stretch that could not."""

import heapq
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from onboard.logbook import packing
from onboard.logbook.record import Record
from onboard.logbook.storage import motion, rows, schema
from onboard.logbook.storage.sqlite_pages import RawFile

SQLITE_HEADER = b"SQLite format 3\0"
_ABOUT_PAGE, _RECORDS_PAGE = 2, 3
_PAGES_TO_KNOW_IT_BY = 4096  # a memory card may lose megabytes at a stroke
_EARLIEST_S, _LATEST_S = -1e12, 1e12


@dataclass(frozen=True)
class Salvaged:
    saved: int
    lost: int  # at least: an old logbook does not say how long it was
    written: int  # the position of the last record, saved or lost


def was_a_logbook(path: Path) -> bool:
    """Whether anything in a file shows that it is one, however damaged."""
    if not path.is_file():
        return False
    with suppress(OSError), _raw(path) as raw:
        has_header = (first := raw.page(1)).startswith(SQLITE_HEADER)
        numbers = range(1, min(raw.pages, 64 if has_header else _PAGES_TO_KNOW_IT_BY) + 1)
        return bool(
            first[68:72] == schema.APPLICATION_ID.to_bytes(4)
            or (_names(raw) and not has_header)
            or any(_is_record(row) or _is_block(row) for number in numbers for row in _rows(raw, number))
        )
    return False


def owners(path: Path) -> list[str]:
    """The names that a damaged logbook still bears. NotALogbook if it never was one."""
    with _raw(path) as raw:
        is_zeros = raw.pages and not any(any(raw.page(n + 1)) for n in range(raw.pages))  # as a power cut leaves one
        if not is_zeros and not was_a_logbook(path):
            raise schema.NotALogbook(path)
        return _names(raw)


def salvage(path: Path, target: Path, vessel: str) -> Salvaged:
    """Write `target`, in which each record keeps its position. The damaged file is only read."""
    with _raw(path) as raw, closing(schema.open_to_write(target, vessel)) as db, db:
        about = next((values for _, values in raw.rows(_ABOUT_PAGE) if len(values) in (2, 5)), [""])
        confirmed, events_confirmed, deleted, written = (
            n if isinstance(n, int) else 0 for n in (*about, 0, 0, 0, 0)[1:5]
        )
        _gather(raw, db)
        joiner = _Joiner(db, deleted)
        blocks, records = (db.execute(f"SELECT * FROM temp.found_{name} ORDER BY id") for name in ("blocks", "records"))
        for row in heapq.merge(blocks, records, key=lambda row: row[0]):
            joiner.add(row)
        cut_short = raw.has_lost_its_end(_RECORDS_PAGE) or not (joiner.position or any(raw.page(_RECORDS_PAGE)))
        joiner.end_at(written or joiner.position + cut_short)
        marks = (n if n <= joiner.position else 0 for n in (confirmed, events_confirmed, deleted, joiner.position))
        db.execute("UPDATE about SET confirmed = ?, events_confirmed = ?, deleted = ?, written = ?", tuple(marks))
        return Salvaged(joiner.saved, joiner.lost, joiner.position)


@contextmanager
def _raw(path: Path) -> Iterator[RawFile]:
    with path.open("rb") as file:
        yield RawFile(file, Path(f"{path}-wal"))


def _names(raw: RawFile) -> list[str]:
    copies = re.findall(rb"CREATE VIEW name AS SELECT CAST\(x'((?:[0-9a-f]{2})*)'", raw.page(1))
    names = [values[0] for _, values in raw.rows(_ABOUT_PAGE) if len(values) in (2, 5) and isinstance(values[1], int)]
    names += [bytes.fromhex(copy.decode()).decode(errors="replace") for copy in copies]
    return [name for name in names if isinstance(name, str)]


def _rows(raw: RawFile, page: int) -> Iterator[rows.Row]:
    return ((row_id, *values[1:]) for row_id, values in raw.rows(page))


def _is_block(row: rows.Row) -> bool:
    return len(row) == 7 and isinstance(row[5], bytes) and rows.is_whole_block(row)


def _is_record(row: rows.Row) -> bool:
    return len(row) in (6, 7) and isinstance(row[5], str) and rows.record_in(row) is not None


def _gather(raw: RawFile, db: sqlite3.Connection) -> None:
    """Sort the rows of every page by what they hold. Records wait in a table, since pages come in any order."""
    for name in ("blocks", "records"):
        db.execute(f"CREATE TEMP TABLE found_{name} (id INTEGER PRIMARY KEY, a, b, c, d, e, checksum)")
    for number in range(2, raw.pages + 1):
        for row in _rows(raw, number):
            if len(row) == 4 and motion.is_whole(*row[1:]):
                db.execute("INSERT OR IGNORE INTO motion VALUES (?, ?, ?, ?)", row)
            elif _is_block(row):
                db.execute("INSERT OR IGNORE INTO found_blocks VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            elif _is_record(row):
                db.execute("INSERT OR IGNORE INTO found_records VALUES (?, ?, ?, ?, ?, ?, ?)", (*row, None)[:7])


class _Joiner:
    """Takes blocks and records in order, and writes blocks that leave no position out."""

    def __init__(self, db: sqlite3.Connection, position: int) -> None:
        self._db, self.position = db, position
        self._waiting: list[Record] = []
        self._time_s = _EARLIEST_S
        self.saved = self.lost = 0

    def add(self, row: rows.Row) -> None:
        record = None if isinstance(row[5], bytes) else rows.record_in(row)
        count, from_s, until_s = (1, record.utc_s, record.utc_s) if record else row[1:4]
        if row[0] <= self.position:
            return  # an older copy, from a page that was no longer in use
        if row[0] - count > self.position:
            self.end_at(row[0] - count, from_s)
        if record:
            self._add_records([record])
        elif row[4] == rows.LOST:
            self._write_lost(row[0], from_s, until_s)
        elif row[0] - count < self.position:
            self._add_records(packing.unpack(row[5])[self.position - row[0] :])
        else:
            self._write_waiting()
            self._write(row)
            self.position, self.saved = row[0], self.saved + count
        self._time_s = until_s

    def end_at(self, position: int, next_s: float = _LATEST_S) -> None:
        """Whatever has not come, up to this position, is lost."""
        self._write_waiting()
        if position > self.position:
            self.lost += position - self.position
            self._write_lost(position, *sorted((self._time_s, next_s)))

    def _add_records(self, records: list[Record]) -> None:
        self._waiting += records
        self.position, self.saved = self.position + len(records), self.saved + len(records)
        if len(self._waiting) >= packing.BLOCK_RECORDS:
            self._write_waiting()

    def _write_waiting(self) -> None:
        if self._waiting:
            self._write(rows.block_row(self.position, self._waiting))
            self._waiting = []

    def _write_lost(self, position: int, from_s: float, until_s: float) -> None:
        self._write_waiting()
        self._write(rows.lost_row(position, position - self.position, from_s, until_s))
        self.position = position

    def _write(self, row: rows.Row) -> None:
        self._db.execute("INSERT INTO blocks VALUES (?, ?, ?, ?, ?, ?, ?)", row)
