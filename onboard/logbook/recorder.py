"""Writes the log in batches on a thread of its own, so that no disk can hold up the watch."""

import math
import secrets
import sqlite3
import threading
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Any

from drivers.reading import Reading
from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.logbook.messages import with_messages
from onboard.logbook.record import ASSESSMENT, DAMAGE, Record
from onboard.logbook.storage.claimed_file import ClaimedFile, Retention
from onboard.logbook.storage.motion import Chunk, MotionPacker

WRITE_EVERY_S = 3.0
MOTION_HOURS = 72.0
MOST_HELD_RECORDS = 25_000  # three days' worth, held in memory while the disk refuses them
MOST_HELD_CHUNKS = 1200  # the last hour of live motion
DAMAGE_SHOWN_S = 600.0  # after a repair, so that a master who was on deck still sees it
_LARGE_BATCH = 500  # a replay fills this long before WRITE_EVERY_S is up
_PACKING_PAUSE_S = 1.0  # while a log of version 1 is being packed: the watch must have its share of the processor
_START_PATIENCE_S = 3.0  # a longer repair goes on behind the watch


class Recorder:
    """`fault` says what is wrong with the logbook. What cannot be written is held, and tried again."""

    def __init__(
        self,
        path: Path,
        vessel: str,
        motion_hours: float = MOTION_HOURS,
        chosen: bool = True,
        retention: Retention | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """InputError if another watch has the logbook, or if the user has `chosen` a file that is not this vessel's."""
        if path.is_dir():
            raise InputError(f"{path} is a folder: give the logbook a file name, such as {path / 'ship.logbook'}")
        self.path, self.vessel = path, vessel
        self._keep_motion_s, self._retention, self._clock = motion_hours * 3600, retention, clock
        self._run, self._count, self._lost = secrets.token_hex(8), 0, 0
        self._records: deque[Record] = deque()
        self._chunks: deque[Chunk] = deque(maxlen=MOST_HELD_CHUNKS)
        self._packer = MotionPacker()
        self._utc_s: float | None = None  # of the last record
        self._disk_fault: Message | None = None
        self._damage: Message | None = None
        self._damage_until_s = -math.inf
        self._holding, self._writing = threading.Lock(), threading.Lock()
        self._wake, self._attended, self._closing = threading.Event(), threading.Event(), False
        self._file = ClaimedFile(path, vessel, self._note_loss)
        try:
            self._file.open()
            self._file.inspect()
        except (OSError, sqlite3.Error) as error:
            self._failed(error)
        except InputError as error:
            if chosen or not self._file.claimed:
                self._file.release()
                raise
            self._failed(error)
        damaged = self._file.damaged.is_set()
        self._thread = threading.Thread(target=self._keep_writing, name="logbook", daemon=True)
        self._thread.start()
        self._attended.wait(_START_PATIENCE_S if damaged else 0)

    @property
    def fault(self) -> Message | None:
        if self._disk_fault:
            return self._disk_fault
        if self._file.damaged.is_set():
            return english("The logbook is damaged. The watch goes on, and is saving all that can be read.")
        return self._damage if self._clock() < self._damage_until_s else None

    def add(self, utc_s: float, kind: str, body: dict[str, Any]) -> None:
        with self._holding:
            self._count, self._utc_s = self._count + 1, utc_s
            self._records.append(Record(self._run, self._count, round(utc_s, 1), kind, with_messages(body)))
            if len(self._records) > MOST_HELD_RECORDS:
                self._records.popleft()
                self._lost += 1
        if not self._disk_fault and (kind != ASSESSMENT or len(self._records) >= _LARGE_BATCH):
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
            if (records or chunks) and self._done(lambda: self._file.write(records, chunks, self._keep_motion_s)):
                self._written(records, chunks)
            self._file.count(self._unwritten() if self._disk_fault else 0)

    def tidy(self) -> None:
        """Look through a little more of the file, repair it if need be, and pack or delete what is due."""
        with self._writing:
            if not (self._disk_fault and self._records) and self._done(
                lambda: self._file.tidy(self._retention, self._utc_s)
            ):
                self._disk_fault = None

    def close(self) -> None:
        self._closing = True
        self._wake.set()
        self._thread.join(10)
        if not self._thread.is_alive():
            self.flush()
            self.flush()  # the first may have left a note of what it met with
            self._file.release()
            if self._disk_fault and (lost := self._unwritten()):
                text = english("{lost:.0f} records could not be written, and are lost.", lost=lost)
                self._disk_fault = joined([self._disk_fault, text])

    def _unwritten(self) -> int:
        """Return how many records would be lost if the watch ended now, with earlier losses that are not yet logged."""
        with self._holding:
            return self._lost + sum(
                record.body.get("lost", 0) if record.kind == DAMAGE else 1 for record in self._records
            )

    def _keep_writing(self) -> None:
        tidied_s = -math.inf
        while not self._closing:
            pause_s = _PACKING_PAUSE_S if self._file.has_old_rows and not self._disk_fault else WRITE_EVERY_S
            if time.monotonic() - tidied_s >= pause_s:
                self.tidy()
                tidied_s = time.monotonic()
            self._attended.set()
            self._wake.wait(pause_s)
            self._wake.clear()
            self.flush()

    def _done(self, work: Callable[[], None]) -> bool:
        try:
            work()
        except Exception as error:  # whatever it is, the master must hear of it and the thread must live
            self._failed(error)
            return False
        return True

    def _written(self, records: list[Record], chunks: list[Chunk]) -> None:
        written_chunks = set(chunks)
        with self._holding:
            while records and self._records and self._records[0].number <= records[-1].number:
                self._records.popleft()
            while self._chunks and self._chunks[0] in written_chunks:
                self._chunks.popleft()
            lost, self._lost = self._lost, 0
        self._disk_fault = None
        if lost and records:
            text = english("Up to {lost:.0f} records were lost while the disk refused them.", lost=lost)
            self.add(records[0].utc_s, DAMAGE, {"text": text, "lost": lost})

    def _note_loss(self, text: Message, lost: int, alarming: bool) -> None:
        if alarming:
            self._damage, self._damage_until_s = text, self._clock() + DAMAGE_SHOWN_S
        self.add(time.time() if self._utc_s is None else self._utc_s, DAMAGE, {"text": text, "lost": lost})

    def _failed(self, error: Exception) -> None:
        why = error.strerror if isinstance(error, OSError) else error
        self._disk_fault = english(
            "The logbook cannot be written ({why}). The watch goes on. Free or repair the disk.", why=why
        )
        self._file.close_file()
