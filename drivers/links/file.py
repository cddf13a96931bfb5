"""A recorded file, streamed: plain, gzipped, a workbook, or a phone app's zip, folder or JSON export."""

import itertools
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from io import BufferedReader
from pathlib import Path

from drivers.errors import SourceError
from drivers.formats.sample import Sample
from drivers.framing import json_layouts
from drivers.links import members
from drivers.links.archive import archive_batches
from drivers.merging.recorded_sources import CHUNK_BYTES, decode_chunks
from drivers.merging.source_pipeline import Source
from drivers.text.files import reading, unpacked
from drivers.text.spreadsheet import is_spreadsheet

_PACKED = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")


class RecordFile:
    def __init__(self, path: str, source: Source) -> None:
        self._path, self._source = Path(path), source
        self.progress = 0.0
        with reading(path):
            self.size_bytes = self._path.stat().st_size
            if self._path.is_file():
                self._path.open("rb").close()

    def batches(self) -> Iterator[list[Sample]]:
        path = self._path
        with reading(path):
            if path.is_dir():
                yield from self._parts(lambda _: members.in_folder(path))
            else:
                with path.open("rb") as file:
                    yield from self._file(file)
        self.progress = 1.0

    def _file(self, file: BufferedReader) -> Iterator[list[Sample]]:
        path = self._path
        if file.peek(4).startswith(_PACKED):
            unpack = members.in_workbook if is_spreadsheet(path) else members.in_zip
            yield from self._parts(lambda stack: unpack(path, stack))
            return
        contents = unpacked(file)
        start = contents.read(CHUNK_BYTES) if file.seekable() else contents.read1(CHUNK_BYTES)
        chunks: Iterator[bytes] = itertools.chain([start], iter(lambda: contents.read1(CHUNK_BYTES), b""))
        if json_layouts.is_list(start):
            if b'"sensor"' in start and (b'"seconds_elapsed"' in start or b'"Metadata"' in start):
                yield from self._parts(lambda stack: members.in_json_export(path, json_layouts.entries(chunks), stack))
                return
            if b"\n" not in start:
                chunks = json_layouts.entries(chunks)
        for samples in decode_chunks(chunks, self._source, path.name):
            if self.size_bytes and file.seekable():
                self.progress = min(file.tell() / self.size_bytes, 0.999)
            yield samples

    def _parts(self, unpack: Callable[[ExitStack], list[members.Member]]) -> Iterator[list[Sample]]:
        try:
            with ExitStack() as stack:
                for share, samples in archive_batches(self._path, unpack(stack), self._source):
                    self.progress = min(share, 0.999)
                    yield samples
        except (zipfile.BadZipFile, NotImplementedError, RuntimeError, UnicodeDecodeError) as error:
            raise SourceError(
                f"{self._path}: the zip cannot be opened ({error}). Export it again, with no password"
            ) from None
