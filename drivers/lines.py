"""Bytes to lines, in bounded memory, wherever the stream is split."""

import codecs
import re

from drivers.text.encodings import WIDE_SAMPLE_BYTES, decode_narrow, wide_encoding

MAX_LINE_BYTES = 1_000_000  # a phone sends seconds of data in one line
TOO_LONG = "\0too long"  # stands in for a line past the limit
_FINISHED = re.compile(rb"[$!][^$]{5,200}\*[0-9A-Fa-f]{2}$|^:.{24}$|^\{.*\}$")


class Lines:
    def __init__(self) -> None:
        self._start: bytes | None = b""  # held until there is enough to tell the encoding
        self._wide: codecs.IncrementalDecoder | None = None
        self._rest = bytearray()
        self._skipping = False
        self._after_return = False

    def split(self, data: bytes) -> list[str]:
        """The lines that these bytes complete, blank ones included, so that they can be counted."""
        data = self._narrow(data)
        if not data:
            return []
        if self._after_return:
            data = data.removeprefix(b"\n")
        self._after_return = data.endswith(b"\r")
        *lines, rest = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n").split(b"\n")
        if lines:
            lines[0] = b"" if self._skipping else bytes(self._rest) + lines[0]
            self._rest.clear()
            self._skipping = False
        texts = [line.decode() if line.isascii() else decode_narrow(line) for line in lines]
        if texts and max(map(len, lines)) > MAX_LINE_BYTES:
            texts = [TOO_LONG if len(line) > MAX_LINE_BYTES else text for line, text in zip(lines, texts, strict=True)]
        if not self._skipping:
            self._rest += rest
        if len(self._rest) > MAX_LINE_BYTES:
            self._rest.clear()
            self._skipping = True
            texts.append(TOO_LONG)
        return texts

    def end(self) -> list[str]:
        """The last line, which had no line end."""
        rest = (self._start or b"") + self._rest
        self._start, self._skipping = None, False
        self._rest.clear()
        return [decode_narrow(line) for line in rest.splitlines()]

    def waiting_bytes(self) -> int:
        return len(self._rest)

    def looks_finished(self) -> bool:
        """Whether what waits for a line end is a whole sentence or object already."""
        rest = self._rest
        return len(rest) < 66_000 and rest.count(b"{") == rest.count(b"}") and bool(_FINISHED.search(rest))

    def _narrow(self, data: bytes) -> bytes:
        if self._start is not None:
            data = self._start + data
            if len(data) < WIDE_SAMPLE_BYTES:
                self._start = data
                return b""
            self._start = None
            if encoding := wide_encoding(data):
                self._wide = codecs.getincrementaldecoder(encoding)(errors="replace")
        return self._wide.decode(data).encode() if self._wide else data
