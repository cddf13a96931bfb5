"""Finding the GRIB messages in a file, whatever it is packed in and whatever text lies around them."""

import bz2
import re
from collections.abc import Iterator
from io import BufferedIOBase
from pathlib import Path

from drivers.errors import SourceError
from drivers.text.files import reading, unpacked
from onboard.errors import InputError
from onboard.language import english

MAX_BYTES = 2_000_000_000  # unpacked, in one file
MAX_MESSAGE_BYTES = 64_000_000
MAX_TEXT_BYTES = 4_000_000  # before a message
_START = re.compile(rb"GRIB...[\x01\x02]", re.DOTALL)  # the word in a mail's text has no edition number after it
_CUT_START = re.compile(rb"\0*G(R(IB?)?)?|\0*GRIB.{1,3}", re.DOTALL)
_HEADER_BYTES, _CHUNK_BYTES = 16, 65_536
_BITMAP, _DATA, _SAME_BITMAP = 6, 7, 254
_NOT_GRIB = english("It is not a GRIB file. If it is a mail or a zip, save the forecast that is in it, and name that.")


def grib_messages(path: Path) -> Iterator[tuple[bytes, float]]:
    """Yield messages of one field each, with the share of the file that has been read. Raises InputError."""
    try:
        with reading(path), path.open("rb") as file:
            size_bytes = path.stat().st_size
            _check_size(size_bytes)
            stream = bz2.BZ2File(file) if file.peek(3).startswith(b"BZh") else unpacked(file)
            for message in _messages(stream):
                share = file.tell() / size_bytes if size_bytes else 0.0
                yield from ((field, share) for field in (_fields(message) if message[7] == 2 else [message]))
    except SourceError as error:
        raise InputError(str(error).removeprefix(f"{path}: ")) from None


def _check_size(size_bytes: int) -> None:
    if size_bytes > MAX_BYTES:
        raise InputError(english("It is over the limit of {size:g} MB. Ask for a smaller area.", size=MAX_BYTES / 1e6))


def _messages(stream: BufferedIOBase) -> Iterator[bytes]:
    waiting, count, total_bytes = b"", 0, 0
    while True:
        start = _START.search(waiting)
        if not start or len(waiting) < start.start() + _HEADER_BYTES:
            if len(waiting) > MAX_TEXT_BYTES:
                raise damaged(count + 1) if count else InputError(_NOT_GRIB)
            if more := stream.read(max(_CHUNK_BYTES, len(waiting))):
                waiting += more
                continue
            if start or (count and _CUT_START.fullmatch(waiting)):
                raise _cut(count + 1)
            if not count:
                raise InputError(_NOT_GRIB)
            return
        count, waiting = count + 1, waiting[start.start() :]
        length = int.from_bytes(waiting[4:7] if waiting[7] == 1 else waiting[8:16])
        if not _HEADER_BYTES < length <= MAX_MESSAGE_BYTES:
            raise damaged(count)
        _check_size(total_bytes := total_bytes + start.start() + length)
        waiting += stream.read(max(length - len(waiting), 0))
        if len(waiting) < length:
            raise _cut(count)
        if waiting[length - 4 : length] != b"7777":
            raise damaged(count)
        yield waiting[:length]
        waiting = waiting[length:]


def _fields(message: bytes) -> Iterator[bytes]:
    """A GRIB 2 message may repeat its later sections, to hold several fields such as a wind's two components."""
    sections: dict[int, bytes] = {}
    bitmap, at = b"", _HEADER_BYTES
    while at < len(message) - 4:
        length, number = int.from_bytes(message[at : at + 4]), message[at + 4]
        if not (5 <= length <= len(message) - 4 - at and 1 <= number <= _DATA):
            raise InputError(english("A field in it is damaged. Download it again."))
        sections[number], at = message[at : at + length], at + length
        if number == _BITMAP and length > 6:
            bitmap = sections[number]
        elif number == _BITMAP and sections[number][-1] == _SAME_BITMAP:
            sections[number] = bitmap
        elif number == _DATA:
            body = b"".join(section for _, section in sorted(sections.items())) + b"7777"
            yield message[:8] + (_HEADER_BYTES + len(body)).to_bytes(8) + body


def damaged(number: int) -> InputError:
    return InputError(english("It is damaged at field {number:d}. Download it again.", number=number))


def _cut(number: int) -> InputError:
    return InputError(english("It is cut short in field {number:d}. Download it again.", number=number))
