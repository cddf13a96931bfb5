"""The logbook's file while a watch has it: claimed, opened again after trouble, tidied, and repaired when damaged."""

import sqlite3
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.logbook.book import OPEN_FOR_WRITING
from onboard.logbook.record import Record
from onboard.logbook.storage import repair, schema
from onboard.logbook.storage.motion import Chunk
from onboard.logbook.storage.salvage import Salvaged
from onboard.logbook.storage.side_files import Lock, RecordCount
from onboard.logbook.storage.writer import Writer

_PACKING_S = 1.0  # at a time, so that new records never wait long behind an old log
_REPAIR_AGAIN_AFTER = 10  # times as long as the last try took, so that a disk with no room is not read without rest
_DELETE_EVERY_S = 3600.0


@dataclass(frozen=True)
class Retention:
    """The owner's choice to let old records go."""

    days: float
    even_unsent: bool  # for a ship with no shore


class ClaimedFile:
    """For one thread at a time.

    `report_loss` is told of damage or missing records, with their count and whether to raise the alarm. A logbook that
    was taken away between two watches raises none, since its owner may have put it by.
    """

    def __init__(self, path: Path, vessel: str, report_loss: Callable[[Message, int, bool], None]) -> None:
        self.path, self._vessel, self._report_loss = path, vessel, report_loss
        self.damaged = threading.Event()
        self.claimed: Lock | None = None
        self._count = RecordCount(path)
        self._written = 0  # how many records the file should hold
        self._was_there = path.exists()
        self._writer: Writer | None = None
        self._inspection = repair.Inspection(path)
        self._repair_from_s = self._delete_from_s = 0.0
        self.has_old_rows = True

    def open(self) -> None:
        """InputError if another watch has the file, or if it is not this vessel's logbook. Damage is noted."""
        if self._writer and not self.path.exists():
            self.close_file()  # SQLite would go on writing to a deleted file, which nobody can ever read
        if not self.claimed:
            self.claimed, self._count = Lock(self.path), RecordCount(self.path)
            self._written = self._count.count
            OPEN_FOR_WRITING[self.path.resolve()] = self.damaged
        self.claimed.renew()
        if not self._writer and not self.damaged.is_set():
            repair.finish_repair(self.path)
            self._guarded(self._open_writer)

    def write(self, records: Sequence[Record], motion: Sequence[Chunk], keep_motion_s: float) -> None:
        for _ in range(2):
            if self._guarded(lambda: self._sound_writer().write(records, motion, keep_motion_s)):
                self._written += len(records)
                return
        raise schema.Damaged("it is damaged again as soon as it is mended")

    def count(self, unwritten: int) -> None:
        """Note beside the file how many records are owed to it, for the next watch to compare."""
        if self.claimed:
            self._count.save(self._written + unwritten)

    def tidy(self, retention: Retention | None, now_s: float | None) -> None:
        """One step of the work that can wait."""
        if not self._guarded(lambda: self._tidy(retention, now_s)):
            self._sound_writer()

    def inspect(self) -> None:
        if self._writer:
            self._guarded(self._inspection.step)

    def close_file(self) -> None:
        """It is opened afresh next time, in case the disk has been mounted again."""
        if self._writer:
            self._writer.close()
            self._writer = None

    def release(self) -> None:
        self.close_file()
        if self.claimed:
            OPEN_FOR_WRITING.pop(self.path.resolve(), None)
            self.claimed.release()
            self.claimed = None

    def _open_writer(self) -> None:
        self._writer = Writer(self.path, self._vessel)
        expected, self._written = self._written, self._writer.written()
        if (lost := expected - self._written) > 0:
            text = english(
                "{lost:.0f} records are missing from the logbook: the disk was full, or the file was emptied, "
                "deleted or replaced.",
                lost=lost,
            )
            self._report_loss(text, lost, self._was_there)
        self._was_there = True

    def _tidy(self, retention: Retention | None, now_s: float | None) -> None:
        writer, began_s = self._sound_writer(), time.monotonic()
        self._inspection.step()
        while self.has_old_rows and time.monotonic() < began_s + _PACKING_S:
            self.has_old_rows = writer.pack_old_rows()
            if not self.has_old_rows:
                with suppress(sqlite3.OperationalError):  # with no room for it, the freed pages are simply used again
                    writer.shrink()
        if retention and now_s is not None and began_s >= self._delete_from_s:
            self._delete_from_s = began_s + _DELETE_EVERY_S
            writer.delete_older(retention.days, now_s, retention.even_unsent)

    def _guarded(self, work: Callable[[], None]) -> bool:
        """False if the work met with damage."""
        try:
            work()
        except (sqlite3.Error, UnicodeDecodeError, schema.NotALogbook) as error:
            if not (isinstance(error, schema.NotALogbook) or schema.is_damage(error)):
                raise
            self.close_file()
            repair.check_owner(self.path, self._vessel)
            self.damaged.set()
            return False
        return True

    def _sound_writer(self) -> Writer:
        self.open()
        if self.damaged.is_set():
            self._repair()
        if not self._writer:
            self._open_writer()
        assert self._writer
        return self._writer

    def _repair(self) -> None:
        self.close_file()
        began_s = time.thread_time()
        if time.monotonic() < self._repair_from_s:
            raise OSError(0, "it is damaged, and no sound copy could be written")
        try:
            saved, aside = repair.repair(self.path, self._vessel)
        except (FileNotFoundError, InputError):  # someone has taken it away, or put another file there
            self.damaged.clear()
            raise
        except (OSError, sqlite3.Error):
            self._repair_from_s = time.monotonic() + _REPAIR_AGAIN_AFTER * max(time.thread_time() - began_s - 0.3, 0)
            raise
        self._inspection = repair.Inspection(self.path)
        saved = replace(saved, lost=saved.lost + max(self._written - saved.written, 0))
        self._written = saved.written
        self._report_loss(_repair_text(saved, aside), saved.lost, True)
        self.damaged.clear()


def _repair_text(saved: Salvaged, aside: Path) -> Message:
    if saved.lost:
        loss = english(
            "The logbook was damaged: {saved:.0f} records were saved, and at least {lost:.0f} lost.",
            saved=saved.saved,
            lost=saved.lost,
        )
    else:
        loss = english("The logbook was damaged, but its {saved:.0f} records were saved.", saved=saved.saved)
    cure = english("The old file is kept as {file_name}: have the disk checked.", file_name=aside.name)
    return joined([loss, cure])
