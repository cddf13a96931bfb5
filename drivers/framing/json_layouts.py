"""JSON that is spread over many lines, or written as one long list, turned into one line an object."""

import codecs
import json
import re
from collections.abc import Iterable, Iterator

from drivers.text.lines import MAX_LINE_BYTES

_MAX_LINES = 20_000
_KEY = re.compile(r'"[^"]*"\s*:')

_LIST_OF_OBJECTS = re.compile(rb'(?:\xef\xbb\xbf)?\s*\[\s*\{\s*"')
_BETWEEN = re.compile(r"[\s,\[\]]*")


class PrettyJson:
    def __init__(self) -> None:
        self.size = 0
        self._depth = 0
        self._parts: list[str] = []

    def gather(self, line: str) -> str:
        """Any other line, trimmed; nothing while an object is open; and the whole object once it closes."""
        bare = line.strip(" \t\0\x1a")
        if self._depth and bare and not self._fits(bare):
            self._reset()
        if not self._depth and bare not in ("{", "[{"):
            if bare in ("", "[", "]"):
                return ""
            return line if line[0] == "\t" and bare[0] not in "{$" else bare  # a leading tab is an empty cell
        if bare:
            self._parts.append(bare)
            self.size += len(bare)
            self._depth += bare.count("{") - bare.count("}")
        if self._depth > 0 and self.size < MAX_LINE_BYTES and len(self._parts) < _MAX_LINES:
            return ""
        whole = "".join(self._parts).strip("[]")
        self._reset()
        return whole

    def _fits(self, line: str) -> bool:
        """A stray brace must not swallow the rows of another format."""
        if line[0] in "}],":
            return True
        if self._parts[-1][-1] == "{":
            return bool(_KEY.match(line))
        return self._parts[-1][-1] in "[,:" and line[0] in '"{[-0123456789tfnN'

    def _reset(self) -> None:
        self._depth, self._parts, self.size = 0, [], 0


def is_list(start: bytes) -> bool:
    return bool(_LIST_OF_OBJECTS.match(start))


def entries(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """From the first entry that is damaged or too long, the rest is passed on as it is."""
    decoder, parser = codecs.getincrementaldecoder("utf-8-sig")(errors="replace"), json.JSONDecoder()
    text, chunks = "", iter(chunks)
    for chunk in chunks:
        text, at = text + decoder.decode(chunk), 0
        while between := _BETWEEN.match(text, at):
            try:
                _, at = parser.raw_decode(text, between.end())
            except (ValueError, RecursionError):
                text = text[between.end() :]
                break
            yield text[between.end() : at].replace("\n", " ").replace("\r", " ").encode() + b"\n"
        if len(text) > MAX_LINE_BYTES:
            break
    yield text.encode()
    yield from chunks
