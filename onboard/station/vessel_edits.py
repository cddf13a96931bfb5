"""Notices that the vessel file, or a table that it names, has been edited under a running watch."""

import os
import threading
from collections.abc import Callable
from pathlib import Path

from onboard.errors import InputError
from onboard.files.places import beside
from onboard.files.vessel_file import load_vessel
from onboard.language import Message, verbatim
from onboard.vessel.model import Vessel

LOOK_EVERY_S = 2.0
_RETRY_AFTER_LOOKS = 5  # a refused file may name a table that is only now being saved


class VesselEdits:
    """`take_up` gets the edited vessel, or the reason that its file cannot be used."""

    def __init__(self, file: Path, vessel: Vessel, take_up: Callable[[Vessel | Message], None]) -> None:
        self._file, self._vessel, self._take_up = file, vessel, take_up
        self._read = self._seen = self._stamps()
        self._looks_since_refusal: int | None = None
        self._stopping = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._keep_looking, name="vessel file", daemon=True).start()

    def stop(self) -> None:
        self._stopping.set()

    def look(self) -> None:
        """A file is read only once it has stood still between two looks: half of one may be valid, and kinder."""
        before, self._seen = self._seen, self._stamps()
        if self._looks_since_refusal is not None:
            self._looks_since_refusal += 1
        retry = (self._looks_since_refusal or 0) >= _RETRY_AFTER_LOOKS
        if before != self._seen or (self._seen == self._read and not retry):
            return
        self._read = self._seen
        try:
            self._vessel = load_vessel(str(self._file))
            self._take_up(self._vessel)
            self._looks_since_refusal = None
        except Exception as error:  # whatever the file holds, the watch goes on with the vessel that it had
            self._looks_since_refusal = 0
            why = str(error) if isinstance(error, InputError) else repr(error)
            brief = " ".join(why.replace(str(self._file), self._file.name).split())
            self._take_up(why if isinstance(why, Message) and why == brief else verbatim(brief))

    def _keep_looking(self) -> None:
        while not self._stopping.wait(LOOK_EVERY_S):
            self.look()

    def _stamps(self) -> dict[Path, tuple[int, ...]]:
        sections = (self._vessel.hull, self._vessel.booklet)
        named = (beside(self._file, value) for section in sections for _, value in section if isinstance(value, str))
        stamps: dict[Path, tuple[int, ...]] = {}
        for path in (self._file, *named):
            if os.path.isfile(path):  # noqa: PTH113 (this never raises)
                try:
                    status = path.stat()
                except OSError:
                    continue
                stamps[path] = status.st_mtime_ns, status.st_ctime_ns, status.st_size
        return stamps
