"""What networks and loggers put around a line: TAG blocks, IEC 61162-450 headers and time stamps."""

import re

from drivers.formats import Context
from drivers.formats.checksum import HEX, checksum
from drivers.formats.dates import unix_s
from drivers.formats.sample import DATED_FROM_S
from drivers.text.lines import is_garbled
from drivers.text.message import english

BINARY_TRANSFERS = (b"RaUdP\0", b"RrUdP\0", b"RpUdP\0")

_MULTIPLEXED = re.compile(r"(\d{13});[A-Za-z]\w{0,30};")
_PAYLOAD = re.compile(
    r'[$!][A-Z][A-Z0-9]{2,7},|\\[a-z]:|\[?\{+ ?"|:[0-9A-F]{6} [ -]\d{4}'
    r"|A\d{6}\.\d{3} [0-9A-F]{4,5} |(?<= )\d\d:\d\d:\d\d\.\d{3} [RT] [0-9A-F]{8} "
)
_OPENCPN_HEADINGS = re.compile(
    r"timestamp,type,id,message|(?:,?(?:received_at|protocol|source|msg_type|raw_data)){3,5}"
)
_LONGEST_PREFIX = 200
_MAX_BLOCKS = 16

Opened = tuple[str, float | None, str]  # what was inside, its stamp, and the name of its source


class Envelopes:
    def __init__(self, context: Context) -> None:
        self._dates = context.dates
        self._summed: set[str] = set()  # the first keys of the TAG blocks that come with checksums

    def open_tags(self, line: str, stamp_s: float | None = None, source: str = "") -> Opened:
        """Take off one TAG block or more."""
        if line[:1] == "\\" and line.count("\\") > 2 * _MAX_BLOCKS:
            raise ValueError(f"it has more than {_MAX_BLOCKS} TAG blocks")
        while line[:1] == "\\":
            block, closed, line = line[1:].partition("\\")
            tags, star, total = block.partition("*")
            if not closed or (HEX.get(total) != checksum(tags) if star else tags[:1] in self._summed):
                raise ValueError(english("the TAG block is damaged"))
            if star:
                self._summed.add(tags[:1])
            for tag in tags.split(","):
                key = tag[:2]
                if key == "c:" and tag != key:
                    stamp_s = unix_s(float(tag[2:]))
                elif key == "s:":
                    source = tag[2:34]
        return line, stamp_s, source

    def open(self, line: str) -> Opened:
        """Take off whatever a logger wrote around the line. A line with no such wrapping is left as it is."""
        if line[:1] in "{$\\":
            return self.open_tags(line)
        if multiplexed := _MULTIPLEXED.match(line):
            return self.open_tags(line[multiplexed.end() :], unix_s(int(multiplexed[1])))
        payload = _PAYLOAD.search(line, 0, _LONGEST_PREFIX)
        if not payload or not payload.start():
            return "" if _OPENCPN_HEADINGS.fullmatch(line) else line, None, ""
        prefix, inside = line[: payload.start()], line[payload.start() :]
        if inside[0] in "[{" and ('"' in prefix or "{" in prefix) and not inside.startswith('{""'):
            return line, None, ""  # the middle of some JSON
        if is_garbled(prefix):
            return self.open_tags(inside, self._dated_s(prefix))
        stamp_s = self._dates.find_s(prefix.partition(",SignalK,")[0])
        if prefix[-1] == '"':
            inside, suffix = _unquoted(inside)
            stamp_s = self._dates.find_s(suffix) if stamp_s is None else stamp_s
        inside, stamp_s, source = self.open_tags(inside.removesuffix("<0A>").removesuffix("<0D>"), stamp_s)
        return inside, stamp_s, source or _instrument(prefix)

    def _dated_s(self, prefix: str) -> float | None:
        """Noise can look like a time of day, but not like a whole date."""
        try:
            stamp_s = self._dates.find_s(prefix)
        except ValueError:
            return None
        return stamp_s if stamp_s and stamp_s > DATED_FROM_S else None


def _unquoted(text: str) -> tuple[str, str]:
    """The rest of a quoted cell, and what follows it."""
    cell, _, suffix = text.replace('""', "\0").partition('"')
    return cell.replace("\0", '"'), suffix


def _instrument(prefix: str) -> str:
    """A research ship's logger may name the instrument before or after the time."""
    if prefix.count(" ") < 2:
        return ""
    words = [word for word in prefix.split() if word.isidentifier() and word.upper() not in ("AM", "PM", "UTC")]
    return words[-1][:32] if words and ":" in prefix else ""
