"""A recorded file, streamed: plain, gzipped, or a phone app's zip or folder."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from drivers.decoder import Decoder
from drivers.errors import SourceError
from drivers.message import Message
from drivers.source import Source
from drivers.text.files import SPREADSHEET_CURE, reading, unpacked

CHUNK_BYTES = 32_768
MAX_USELESS_BYTES = 4_000_000  # in a row, before anything usable; four times as many later on
MAX_USELESS_LINES = 20_000
MAX_EMPTY_LINES = 100_000  # in a row: blanks, remarks, headings and rows with no reading


def decode_chunks(chunks: Iterable[bytes], source: Source, channel: str) -> Iterator[list[Message]]:
    """The messages in each chunk, not yet timed."""
    decoder = Decoder(source.options, source.report, channel)
    report, useless_bytes, patience, useful_at_line, bad_lines = source.report, 0, 1, 0, 0
    for chunk in chunks:
        good_lines = report.good_lines
        messages = decoder.feed(chunk)
        if report.good_lines > good_lines and (decoder.reads_sentences or any(each.signals for each in messages)):
            useless_bytes, patience, useful_at_line, bad_lines = 0, 4, decoder.line_count, report.bad_lines
        useless_bytes += len(chunk)
        if (
            useless_bytes > patience * MAX_USELESS_BYTES
            or report.bad_lines - bad_lines > patience * MAX_USELESS_LINES
            or decoder.line_count - useful_at_line > MAX_EMPTY_LINES
        ):
            raise NothingUsable
        yield messages
    yield decoder.finish()


class NothingUsable(Exception):
    """So much of a file has gone by unread that the rest is not worth the wait."""


class Record:
    def __init__(self, path: str, source: Source) -> None:
        self._path, self._source = Path(path), source
        self.progress = 0.0
        with reading(path):
            self.size_bytes = self._path.stat().st_size
            if self._path.is_file():
                self._path.open("rb").close()

    def batches(self) -> Iterator[list[Message]]:
        with reading(self._path):
            yield from self._archive() if self._path.is_dir() else self._file()
        self.progress = 1.0

    def _file(self) -> Iterator[list[Message]]:
        with self._path.open("rb") as file:
            if file.peek(4).startswith(b"\xd0\xcf\x11\xe0"):
                raise SourceError(f"{self._path}: {SPREADSHEET_CURE}")
            if file.peek(4).startswith((b"PK\x03\x04", b"PK\x05\x06")):
                yield from self._archive()
                return
            contents = unpacked(file)
            chunks = iter(lambda: contents.read1(CHUNK_BYTES), b"")
            for messages in decode_chunks(chunks, self._source, self._path.name):
                if self.size_bytes and file.seekable():
                    self.progress = min(file.tell() / self.size_bytes, 0.999)
                yield messages

    def _archive(self) -> Iterator[list[Message]]:
        from drivers.links.archive import archive_batches  # zipfile is slow to import

        for share, messages in archive_batches(self._path, self._source):
            self.progress = min(share, 0.999)
            yield messages
