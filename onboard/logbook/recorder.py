"""Writes the log in batches on a thread of its own, so that no disk can hold up the watch."""

import secrets
import sqlite3
import threading
from collections import deque
from pathlib import Path
from typing import Any

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.logbook import schema
from onboard.logbook.book import Logbook
from onboard.logbook.lock import claim
from onboard.logbook.motion import Chunk, MotionPacker
from onboard.logbook.record import ASSESSMENT, Record

WRITE_EVERY_S = 3.0
MOTION_HOURS = 72.0
MOST_HELD_RECORDS = 25_000  # three days' worth, held in memory while the disk refuses them
MOST_HELD_CHUNKS = 1200  # the last hour of live motion
_LARGE_BATCH = 500  # a replay fills this long before WRITE_EVERY_S is up


class Recorder:
    """`fault` says why the log is not reaching the disk. What cannot be written is held, and tried again."""

    def __init__(self, path: Path, vessel: str, motion_hours: float = MOTION_HOURS, chosen: bool = True) -> None:
        """InputError if another watch has the logbook, or if the user has `chosen` a file that is not this vessel's."""
        if path.is_dir():
            raise InputError(f"{path} is a folder: give the logbook a file name, such as {path / 'ship.logbook'}")
        self.path, self.vessel = path, vessel
        self.fault: str | None = None
        self._keep_motion_s = motion_hours * 3600
        self._run, self._count, self._lost = secrets.token_hex(8), 0, 0
        self._records: deque[Record] = deque()
        self._chunks: deque[Chunk] = deque(maxlen=MOST_HELD_CHUNKS)
        self._packer = MotionPacker()
        self._holding, self._writing = threading.Lock(), threading.Lock()
        self._wake, self._closing = threading.Event(), False
        self._claim: sqlite3.Connection | None = None
        self._book: Logbook | None = None
        try:
            self._open()
        except (OSError, sqlite3.Error) as error:
            self._failed(error)
        except InputError as error:
            if chosen or not self._claim:
                self._release()
                raise
            self._failed(error)
        self._thread = threading.Thread(target=self._keep_writing, name="logbook", daemon=True)
        self._thread.start()

    def add(self, utc_s: float, kind: str, body: dict[str, Any]) -> None:
        with self._holding:
            self._count += 1
            self._records.append(Record(self._run, self._count, round(utc_s, 1), kind, body))
            if len(self._records) > MOST_HELD_RECORDS:
                self._records.popleft()
                self._lost += 1
        if not self.fault and (kind != ASSESSMENT or len(self._records) >= _LARGE_BATCH):
            self._wake.set()

    def add_motion(self, reading: Reading, utc_s: float) -> None:
        with self._holding:
            if self._keep_motion_s and (chunk := self._packer.add(reading, utc_s)):
                self._chunks.append(chunk)

    def flush(self) -> None:
        """Write all that is held, or set `fault`."""
        with self._writing:
            with self._holding:
                if chunk := self._packer.take():
                    self._chunks.append(chunk)
                records, chunks = list(self._records), list(self._chunks)
            if not records and not chunks:
                return
            try:
                self._open().write(records, chunks, self._keep_motion_s)
            except (OSError, sqlite3.Error, InputError) as error:
                self._failed(error)
            else:
                self._written(records, chunks)

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        self._thread.join(10)
        if not self._thread.is_alive():
            self.flush()
            self._release()

    def _keep_writing(self) -> None:
        while not self._closing:
            self._wake.wait(WRITE_EVERY_S)
            self._wake.clear()
            self.flush()

    def _open(self) -> Logbook:
        if self._book and not self.path.exists():
            self._release()  # SQLite would go on writing to a deleted file, which nobody can ever read
        self._claim = self._claim or claim(self.path)
        self._book = self._book or Logbook(schema.open_to_write(self.path, self.vessel))
        return self._book

    def _written(self, records: list[Record], chunks: list[Chunk]) -> None:
        written_chunks = set(chunks)
        with self._holding:
            while records and self._records and self._records[0].number <= records[-1].number:
                self._records.popleft()
            while self._chunks and self._chunks[0] in written_chunks:
                self._chunks.popleft()
            lost, self._lost = self._lost, 0
        self.fault = None
        if lost and records:
            self.add(records[0].utc_s, "note", {"text": f"Up to {lost} records were lost while the disk refused them."})

    def _failed(self, error: Exception) -> None:
        why = error.strerror if isinstance(error, OSError) else error
        self.fault = f"The logbook cannot be written ({why}). The watch goes on. Free or repair the disk."
        if self._book:  # opened afresh next time, in case the disk has been mounted again
            self._book.close()
            self._book = None

    def _release(self) -> None:
        for held in (self._book, self._claim):
            if held:
                held.close()
        self._book = self._claim = None
