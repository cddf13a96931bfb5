"""Opening a user's file, gzipped or not."""

import gzip
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase, BufferedReader
from pathlib import Path

from drivers.errors import SourceError
from drivers.text.encodings import decode_narrow, wide_encoding

MAX_TEXT_BYTES = 16_000_000
SPREADSHEET_CURE = "it is a spreadsheet or an archive, not text. Save the sheet as CSV"
_SPREADSHEET_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


@contextmanager
def reading(path: Path | str) -> Iterator[None]:
    """Turn whatever goes wrong in reading a file into a message with a cure."""
    try:
        yield
    except FileNotFoundError:
        raise SourceError(f"{path}: no such file. Check the name and the folder") from None
    except IsADirectoryError:
        raise SourceError(f"{path}: this is a folder. Name a file in it") from None
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise SourceError(f"{path}: the packed file is damaged or cut short ({error}). Copy it again") from None
    except OSError as error:
        raise SourceError(f"{path}: cannot be read ({error.strerror or error}). Check its permissions") from None


def unpacked(file: BufferedReader) -> BufferedIOBase:
    """The file itself, or its contents if it is gzipped."""
    return gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file


def read_text(path: Path | str, max_bytes: int = MAX_TEXT_BYTES) -> str:
    """A whole text file with `\\n` line ends, whatever its encoding."""
    with reading(path), Path(path).open("rb") as file:
        data = unpacked(file).read(max_bytes + 1)
    if len(data) > max_bytes:
        raise SourceError(f"{path}: larger than the limit of {max_bytes / 1e6:g} MB. Check that it is the right file")
    if data.startswith(_SPREADSHEET_MARKS):
        raise SourceError(f"{path}: {SPREADSHEET_CURE}")
    wide = wide_encoding(data)
    text = (data.decode(wide, errors="replace") if wide else decode_narrow(data)).rstrip("\0\x1a")
    if "\0" in text:
        raise SourceError(f"{path}: this is not a text file. Save it as UTF-8 text")
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
