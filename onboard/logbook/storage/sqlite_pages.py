"""A damaged SQLite file in; every row that is still whole out, whatever became of the pages that led to it.

This follows SQLite's "Database File Format": table leaf pages, overflow chains, records and the write-ahead log.
Python's sqlite3 has no recovery of its own, and gives nothing at all once the first page is lost.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from onboard.logbook.storage.schema import PAGE_BYTES

_TABLE_LEAF, _TABLE_INTERIOR = 13, 5
_FILE_HEADER_BYTES, _WAL_HEADER_BYTES, _FRAME_HEADER_BYTES = 100, 32, 24
_INTEGER_BYTES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8}
_LONGEST_ROW_BYTES = 20_000_000


class RawFile:
    def __init__(self, file: BinaryIO, wal: Path) -> None:
        self._file = file
        self._newer = _committed_pages(wal.read_bytes()) if wal.is_file() else {}
        self.pages = max(-(-file.seek(0, 2) // PAGE_BYTES), *self._newer, 0)

    def page(self, number: int) -> bytes:
        """Zeros for one that the disk cannot give."""
        if number in self._newer:
            return self._newer[number]
        with suppress(OSError):
            self._file.seek((number - 1) * PAGE_BYTES)
            return self._file.read(PAGE_BYTES).ljust(PAGE_BYTES, b"\0")
        return bytes(PAGE_BYTES)

    def rows(self, number: int) -> Iterator[tuple[int, list[Any]]]:
        """The id and the values of each row on a page."""
        page, start = self.page(number), _FILE_HEADER_BYTES * (number == 1)
        cells = int.from_bytes(page[start + 3 : start + 5]) if page[start] == _TABLE_LEAF else 0
        for pointer in range(start + 8, min(start + 8 + 2 * cells, PAGE_BYTES), 2):
            with suppress(IndexError, ValueError, struct.error):
                yield self._cell(page, int.from_bytes(page[pointer : pointer + 2]))

    def has_lost_its_end(self, root: int) -> bool:
        """Whether the way to a table's last rows leads to a page that is gone."""
        number = root
        for _ in range(20):
            if (page := self.page(number))[0] != _TABLE_INTERIOR:
                break
            number = int.from_bytes(page[8:12])
        return page[0] != _TABLE_LEAF and number != root

    def _cell(self, page: bytes, at: int) -> tuple[int, list[Any]]:
        size, at = _varint(page, at)
        row_id, at = _varint(page, at)
        if size > _LONGEST_ROW_BYTES:
            raise ValueError("not a row")
        local = _bytes_on_the_leaf(size)
        payload, following = bytearray(page[at : at + local]), page[at + local : at + local + 4]
        while len(payload) < size:
            if not 1 < int.from_bytes(following) <= self.pages:
                raise ValueError("the row is cut short")
            overflow = self.page(int.from_bytes(following))
            following = overflow[:4]
            payload += overflow[4:]
        return row_id, _values(bytes(payload[:size]))


def _bytes_on_the_leaf(size: int) -> int:
    most, least = PAGE_BYTES - 35, (PAGE_BYTES - 12) * 32 // 255 - 23
    spare = least + (size - least) % (PAGE_BYTES - 4)
    return size if size <= most else spare if spare <= most else least


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for place in range(at, at + 8):
        value = value << 7 | data[place] & 0x7F
        if data[place] < 0x80:
            return value, place + 1
    raise ValueError("larger than any number in a logbook")


def _values(payload: bytes) -> list[Any]:
    start, at = _varint(payload, 0)
    header_bytes = start
    values: list[Any] = []
    while at < header_bytes:
        kind, at = _varint(payload, at)
        size = (kind - 12) // 2 if kind >= 12 else 8 if kind == 7 else _INTEGER_BYTES.get(kind, 0)
        data, start = payload[start : start + size], start + size
        if kind >= 12:
            values.append(data.decode() if kind % 2 else data)
        elif kind == 7:
            values.append(struct.unpack(">d", data)[0])
        else:
            values.append(int.from_bytes(data, signed=True) if size else {8: 0, 9: 1}.get(kind))
    if start != len(payload):
        raise ValueError("the values do not fill the row")
    return values


def _committed_pages(wal: bytes) -> dict[int, bytes]:
    """The pages that the write-ahead log holds newer than the file does. Frames with another salt are left-overs."""
    committed: dict[int, bytes] = {}
    pending: dict[int, bytes] = {}
    frame_bytes = _FRAME_HEADER_BYTES + PAGE_BYTES
    for at in range(_WAL_HEADER_BYTES, len(wal) - frame_bytes + 1, frame_bytes):
        number, commits, salt = struct.unpack_from(">II8s", wal, at)
        if salt == wal[16:24]:
            pending[number] = wal[at + _FRAME_HEADER_BYTES : at + frame_bytes]
            if commits:
                committed |= {number: page for number, page in pending.items() if number <= commits}
                pending = {}
    return committed
