"""The small file beside the logbook that carries the master's settings and any danger across a restart."""

import contextlib
import os
import threading
import time
import zlib
from pathlib import Path

from pydantic import BaseModel, field_validator

from drivers.options import Mount
from onboard.station.memory import version1
from onboard.station.orders.kinds import Passage
from onboard.watch.settings import Settings
from onboard.watch.watch import WatchMemory

_LEAST_BYTES = 24_000  # padding, so that a full disk still has room to write it over itself
_MOST_BYTES = 1_000_000
_PATIENCE_S = 1.0
_RETRY_S = 5.0
_CLOCKS_AGREE_S = 5.0


class Remembered(BaseModel):
    version: int = 2
    saves: int = 0  # so far, under any name: no clock can say which memory is the latest
    vessel: str = ""
    vessel_file: str = ""
    settings: Settings = Settings()
    passage: Passage = Passage()
    mount_given: Mount | None = None  # as the command said that the sensor lies
    mount_found: Mount | None = None  # as the sensor check then found it
    watch: WatchMemory = WatchMemory()
    simulated_watch: WatchMemory | None = None
    reading_utc_s: float = 0.0  # of the last reading, as the logbook dates it
    saved_utc_s: float = 0.0
    saved_uptime_s: float = 0.0

    @field_validator("watch", "simulated_watch", mode="before")
    @classmethod
    def _from_version1(cls, watch: object) -> object:
        return version1.upgraded(watch) if isinstance(watch, dict) and "alarms" in watch else watch

    @property
    def age_s(self) -> float:
        return max(time.time() - self.saved_utc_s, 0.0)

    @property
    def age_is_sure(self) -> bool:
        """Not after a reboot or a clock step: a Raspberry Pi wakes believing that no time has passed."""
        return abs(time.time() - self.saved_utc_s - (time.monotonic() - self.saved_uptime_s)) < _CLOCKS_AGREE_S

    def without_loading(self) -> "Remembered":
        return self.model_copy(update={"settings": self.settings.with_loading_lost()})


class MemoryFile:
    """It is written on a thread of its own, so that no disk can hold up the watch."""

    def __init__(self, logbook: Path) -> None:
        self.path = logbook.with_name(f"{logbook.name}.memory")
        # Its name once a change could not be saved: renaming needs no room on the disk.
        self._outdated = self.path.with_suffix(".outdated")
        self._wanted: Remembered | None = None
        self._saved: Remembered | None = None
        self._vital = self._closing = False
        self._changed = threading.Condition()
        self._attempts = 0
        self._thread = threading.Thread(target=self._keep_saving, name="memory", daemon=True)

    @property
    def missed_a_change(self) -> bool:
        return os.path.exists(self._outdated)  # noqa: PTH110 (this never raises)

    @property
    def exists(self) -> bool:
        return os.path.exists(self.path)  # noqa: PTH110

    def read(self) -> Remembered | None:
        """None if it is absent or damaged."""
        return _read(self.path) or _read(self._outdated)

    def save(self, remembered: Remembered, vital: bool) -> None:
        """A `vital` change is waited for a moment, so that a kill cannot follow its news and come before it."""
        with self._changed:
            if not self._thread.ident:
                self._thread.start()
            self._wanted, attempts = remembered, self._attempts
            self._vital |= vital
            self._changed.notify_all()
            if vital:
                self._changed.wait_for(lambda: self._saved is remembered or self._attempts > attempts + 1, _PATIENCE_S)

    def close(self) -> None:
        with self._changed:
            self._closing = True
            self._changed.notify_all()
        if self._thread.is_alive():
            self._thread.join(5)

    def _keep_saving(self) -> None:
        tried: Remembered | None = None
        while not (self._closing and tried is self._wanted):
            with self._changed:
                if tried is self._wanted and not self._closing:
                    self._changed.wait(None if self._saved is tried else _RETRY_S)
                tried, vital, self._vital = self._wanted, self._vital, False
            if tried is None or tried is self._saved:
                continue
            written = self._write(tried.model_dump_json().encode())
            if vital and not written:
                self._mark_outdated()
            with self._changed:
                self._saved = tried if written else self._saved
                self._attempts += 1 if written else 2
                self._changed.notify_all()

    def _write(self, body: bytes) -> bool:
        data = (b"%08x %s\n" % (zlib.crc32(body), body)).ljust(_LEAST_BYTES)
        fresh = self.path.with_suffix(".memory-new")
        try:
            try:
                _write_through(fresh, "wb", data)
                fresh.replace(self.path)
            except OSError:
                with contextlib.suppress(OSError):
                    fresh.unlink()
                _write_through(self.path, "r+b", data)
            self._outdated.unlink(missing_ok=True)
        except OSError:
            return False
        return True

    def _mark_outdated(self) -> None:
        with contextlib.suppress(OSError):
            if self.path.exists():
                self.path.replace(self._outdated)
            else:
                self._outdated.touch()


def read_folder(folder: Path) -> list[Remembered | None]:
    """Return every memory in a folder, with None for each that is damaged."""
    return [_read(path) for path in folder.glob("*.memory")]


def _write_through(path: Path, mode: str, data: bytes) -> None:
    with path.open(mode) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _read(path: Path) -> Remembered | None:
    try:
        with path.open("rb") as file:
            checksum, _, body = file.readline(_MOST_BYTES).rstrip().partition(b" ")
        return Remembered.model_validate_json(body) if checksum == b"%08x" % zlib.crc32(body) else None
    except (OSError, ValueError, KeyError):
        return None
