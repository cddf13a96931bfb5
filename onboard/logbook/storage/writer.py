"""Everything that changes a logbook's records: appending, packing, and letting old ones go."""

from collections.abc import Sequence
from pathlib import Path

from onboard.logbook.packing import BLOCK_RECORDS
from onboard.logbook.record import Record
from onboard.logbook.storage import queries, rows, schema
from onboard.logbook.storage.motion import Chunk

_MOST_ROWS = 2 * BLOCK_RECORDS  # left unpacked
_RECORDS_A_DAY = 8640  # at the least, in a day of watch


class Writer:
    """Each change is made whole or not at all. `schema.is_damage` tells what an error means."""

    def __init__(self, path: Path, vessel: str) -> None:
        self._db = schema.open_to_write(path, vessel)

    def close(self) -> None:
        self._db.close()

    def written(self) -> int:
        """Return the position of the last record."""
        return queries.marks(self._db).written

    def write(self, records: Sequence[Record], motion: Sequence[Chunk] = (), keep_motion_s: float = 0.0) -> None:
        with self._db as db:
            db.execute("BEGIN IMMEDIATE")
            if records:
                self._append(records)
            (logged_s,) = db.execute("SELECT coalesce(max(logged_s), 0.0) FROM motion").fetchone()
            if not isinstance(logged_s, float):
                raise schema.Damaged("the ring of motion is not as it was written")
            for chunk in motion:
                logged_s += chunk.duration_s
                db.execute("INSERT INTO motion VALUES (NULL, ?, ?, ?)", (logged_s, chunk.utc_s, chunk.samples))
            db.execute("DELETE FROM motion WHERE logged_s <= ?", (logged_s - keep_motion_s,))

    def pack_old_rows(self) -> bool:
        """Pack a few more of the rows that version 1 left, and say whether there were any."""
        with self._db as db:
            db.execute("BEGIN IMMEDIATE")
            written, packed = queries.marks(db).written, self._packed()
            blocks = min((written - packed) // BLOCK_RECORDS - 1, 16)
            if blocks > 0:
                self._add_blocks(packed, self._take_rows(packed, blocks * BLOCK_RECORDS))
        return blocks > 0

    def shrink(self) -> None:
        """Give the disk back the room that packing has freed, if that is most of the file."""
        free, pages = (self._db.execute(f"PRAGMA {count}").fetchone()[0] for count in ("freelist_count", "page_count"))
        if free > max(pages // 4, 64):
            self._db.execute("VACUUM")
            self._db.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    def delete_older(self, days: float, now_s: float, even_unsent: bool) -> None:
        """That many days of watch are kept whatever their dates, so a clock that leaps ahead cannot empty the log."""
        with self._db as db:
            db.execute("BEGIN IMMEDIATE")
            marks = queries.marks(db)
            most = min(marks.written - days * _RECORDS_A_DAY, marks.written if even_unsent else marks.confirmed)
            old = "SELECT max(id) FROM blocks INDEXED BY contents WHERE id <= ? AND until_s < ?"
            if last := db.execute(old, (most, now_s - days * 86_400)).fetchone()[0]:
                db.execute("DELETE FROM blocks WHERE id <= ?", (last,))
                db.execute("UPDATE about SET deleted = ?", (last,))

    def _append(self, records: Sequence[Record]) -> None:
        position, packed = queries.marks(self._db).written, self._packed()
        self._db.execute("UPDATE about SET written = ?", (position + len(records),))
        if position - packed <= _MOST_ROWS <= position - packed + len(records):
            records = [*self._take_rows(packed, position - packed), *records]
            ready = (len(records) // BLOCK_RECORDS - 1) * BLOCK_RECORDS
            self._add_blocks(packed, records[:ready])
            position, records = packed + ready, records[ready:]
        new_rows = (rows.record_row(at, record) for at, record in enumerate(records, position + 1))
        self._db.executemany("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?)", new_rows)

    def _packed(self) -> int:
        """The position before the first row."""
        return int(self._db.execute("SELECT coalesce((SELECT max(id) FROM blocks), deleted) FROM about").fetchone()[0])

    def _take_rows(self, after: int, count: int) -> list[Record]:
        taken = self._db.execute("SELECT * FROM records WHERE id <= ? ORDER BY id", (after + count,)).fetchall()
        records = [
            record for at, row in enumerate(taken, after + 1) if row[0] == at and (record := rows.record_in(row))
        ]
        if len(records) != count:
            raise schema.Damaged("records are missing, or not as they were written")
        self._db.execute("DELETE FROM records WHERE id <= ?", (after + count,))
        return records

    def _add_blocks(self, after: int, records: Sequence[Record]) -> None:
        for end in range(BLOCK_RECORDS, len(records) + 1, BLOCK_RECORDS):
            row = rows.block_row(after + end, records[end - BLOCK_RECORDS : end])
            self._db.execute("INSERT INTO blocks VALUES (?, ?, ?, ?, ?, ?, ?)", row)
