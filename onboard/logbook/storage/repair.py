"""Finding damage in the logbook of a running watch, and putting a sound file in its place."""

import itertools
import sqlite3
import time
from contextlib import closing
from pathlib import Path

from onboard.logbook.storage import motion, rows, salvage, schema
from onboard.logbook.storage.queries import marks

_SIDE_FILES = ("-wal", "-shm", "-journal")


class Inspection:
    """Reads through the file again and again, a little at a time, so that damage is found before the log is needed."""

    def __init__(self, path: Path) -> None:
        self._path, self._position, self._chunk = path, 0, 0
        self._rows = 256  # at a time; fewer once the whole file has been seen

    def step(self) -> None:
        """Raises what `schema.is_damage` knows. The connection is new, since an old one would answer from memory."""
        with closing(schema.open_existing(self._path)) as db:
            db.execute("BEGIN")
            schema.vessel_of(db)
            _, _, deleted, written = marks(db)
            self._check_motion(db)
            self._position = max(self._position, deleted)
            if not self._check_some(db):
                if self._position != written:
                    raise schema.Damaged("the last records are missing")
                self._position, self._rows = 0, 16

    def _check_motion(self, db: sqlite3.Connection) -> None:
        query = "SELECT * FROM motion WHERE id > ? ORDER BY id LIMIT ?"
        chunks = db.execute(query, (self._chunk, self._rows)).fetchall()
        if not all(motion.is_whole(*chunk[1:]) for chunk in chunks):
            raise schema.Damaged("the ring of motion is not as it was written")
        self._chunk = chunks[-1][0] if len(chunks) == self._rows else 0

    def _check_some(self, db: sqlite3.Connection) -> bool:
        """Whether there is more."""
        for table, most in (("blocks", self._rows), ("records", 4 * self._rows)):
            found = db.execute(
                f"SELECT * FROM {table} WHERE id > ? ORDER BY id LIMIT ?", (self._position, most)
            ).fetchall()
            for row in found:
                whole, count = (rows.is_whole_block(row), row[1]) if table == "blocks" else (rows.record_in(row), 1)
                if not whole or row[0] - count > self._position:
                    raise schema.Damaged("records are missing, or not as they were written")
                self._position = row[0]
            if len(found) == most:
                return True
        return False


def check_owner(path: Path, vessel: str) -> None:
    """InputError unless a file that cannot be opened is, as far as it shows, this vessel's logbook."""
    if (names := salvage.owners(path)) and vessel not in names:
        raise schema.AnotherVessels(path, names[0], vessel)


def repair(path: Path, vessel: str) -> tuple[salvage.Salvaged, Path]:
    """What was saved, and where the damaged file now is. A kill at any point leaves one or the other to start from."""
    path = path.resolve()
    check_owner(path, vessel)
    draft = _beside(path, ".saving")
    try:
        _remove(draft)
        saved = salvage.salvage(path, draft, vessel)
        aside = _free_name(path)
        draft.replace(_beside(path, ".saved"))
    finally:
        _remove(draft)
    path.rename(aside)
    for ending in _SIDE_FILES:
        if _beside(path, ending).exists():
            _beside(path, ending).rename(_beside(aside, ending))
    finish_repair(path)
    return saved, aside


def finish_repair(path: Path) -> None:
    path = path.resolve()
    if not path.exists() and _beside(path, ".saved").exists():
        for ending in _SIDE_FILES:  # the damaged file's, which SQLite would lay over the new one
            _beside(path, ending).unlink(missing_ok=True)
        _beside(path, ".saved").rename(path)


def _free_name(path: Path) -> Path:
    stamp = time.strftime("%Y%m%d-%H%M%S", time.gmtime())
    names = (_beside(path, f".damaged-{stamp}{f'-{n}' if n else ''}") for n in itertools.count())
    return next(name for name in names if not name.exists())


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def _remove(database: Path) -> None:
    for ending in ("", *_SIDE_FILES):
        _beside(database, ending).unlink(missing_ok=True)
