"""Opens a ship's or the shore's log for the commands that read one."""

import importlib.util
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import BinaryIO

from onboard.cli.common import warn
from onboard.errors import InputError
from onboard.language import english
from onboard.logbook.book import Logbook, opened
from onboard.logbook.places import only_default_logbook
from onboard.logbook.record import VesselLog
from onboard.logbook.storage.salvage import SQLITE_HEADER, was_a_logbook


def named_or_default(logbook: str | None) -> str:
    return str(only_default_logbook()) if logbook is None else logbook


def need_shore_extra() -> None:
    if not all(importlib.util.find_spec(name) for name in ("flask", "sqlalchemy", "waitress", "psycopg")):
        raise InputError("the shore's side is not installed: install rollwatch again with its extra, as '.[shore]'")


def is_ashore(where: str) -> bool:
    path = Path(where)
    return "://" in where or (_header(path) == SQLITE_HEADER and not was_a_logbook(path))


@contextmanager
def any_log(where: str, ship: str | None) -> Iterator[list[VesselLog]]:
    """The log of each vessel in a file or database, or only of the one named."""
    if not is_ashore(where):
        with ships_logbook(Path(where)) as book:
            if ship not in (None, book.vessel):
                raise _no_such_ship(where, ship, [book.vessel])
            yield [book]
        return
    need_shore_extra()
    from sqlalchemy.exc import DBAPIError

    from onboard.shore.storage.store import Store

    with closing(Store(where, create=False)) as store:
        try:
            if not (logs := store.logs(ship)) and ship is not None:
                raise _no_such_ship("the shore's log", ship, [log.vessel for log in store.logs()])
            yield list(logs)
            warn_of_loss(sum(log.unreadable for log in logs))
        except DBAPIError as error:
            raise InputError(f"the shore's database failed in mid-read: {str(error.orig).strip()}") from None


@contextmanager
def ships_logbook(path: Path) -> Iterator[Logbook]:
    with opened(path) as book:
        yield book
        if book.salvaged and not book.unreadable:
            warn(
                english(
                    "The logbook is damaged, but all that was asked for could be read. The next watch will mend it."
                )
            )
        warn_of_loss(book.unreadable)


def warn_of_loss(count: int) -> None:
    if count:
        warn(
            english(
                "The log is damaged: at least {count:.0f} records could not be read, and are left out.", count=count
            )
        )


@contextmanager
def written(output: Path | None, logbook: str) -> Iterator[BinaryIO]:
    """The output file, or standard output."""
    if output is None:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if _header(output) == SQLITE_HEADER or was_a_logbook(output) or output.resolve() == Path(logbook).resolve():
        raise InputError(f"{output} is a log, and would be lost: give --output another name")
    try:
        with output.open("wb") as file:
            yield file
    except OSError as error:
        raise InputError(f"{output} cannot be written ({error.strerror}): give --output another place") from error


def _no_such_ship(where: str, ship: str | None, names: list[str]) -> InputError:
    return InputError(f"{where} has no ship {ship!r}. It holds: {', '.join(map(repr, names[:50])) or 'none'}")


def _header(path: Path) -> bytes:
    try:
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(len(SQLITE_HEADER))
    except OSError:
        return b""
