"""NMEA 2000 as gateways, loggers and a Pi's CAN board write it."""

import re
from collections.abc import Sequence

from drivers.formats import Context, LineFormat
from drivers.formats.dates import time_of_day_s, unix_s
from drivers.formats.pgns import PGNS, pgn_sample
from drivers.formats.sample import Sample
from drivers.text.message import english

_BYTE = "[0-9A-Fa-f]{2}"
_CANBOAT = re.compile(rf"([^,]{{0,40}}),\d,(\d{{5,6}}),(\d{{1,3}}),\d{{1,3}},(\d{{1,4}}),({_BYTE}(?:,{_BYTE})*)")
_ACTISENSE = re.compile(r"A(\d{6}(?:\.\d{1,3})?) ([0-9A-F]{1,2})[0-9A-F]{3} ([0-9A-F]{4,5}) ([0-9A-F]+)", re.IGNORECASE)
_YACHT_DEVICES = re.compile(rf"(\d\d:\d\d:\d\d\.\d{{3}}) [RT] ([0-9A-F]{{8}})((?: {_BYTE}){{1,8}})")
_CANDUMP = re.compile(
    r"(?:\((?P<time>[\d.: TZ-]{3,30})\) +)?(?:[a-z][\w.-]{0,15} +(?:[RT]X +\S \S +)?|<0x)"
    r"(?P<id>[0-9A-Fa-f]{8}|[0-9A-Fa-f]{3})"
    rf"(?:#(?P<packed>(?:{_BYTE}){{0,8}})(?: [RT])?"
    rf"|>? +\[(?P<size>\d\d?)\] *(?P<spaced>(?: {_BYTE}){{0,8}})(?: +'.*')?)"
)
_OPENCPN = re.compile(rf'(?:^|,)"?(9[34](?: ?{_BYTE}){{9,300}}) ?"?(?=,|$)')  # its columns come in any order
_FIRST_PGN, _LAST_PGN, _LAST_OF_CANBOATS = 59392, 131071, 0x401FF  # its own report on the gateway, not the bus
_RECEIVED = 0x93
_GAPS_TO_BE_SURE = 3

Frame = tuple[int, int, bytes, float | None]  # PGN, source, data and stamp


def _from_identifier(identifier: int, data: bytes, stamp_s: float | None) -> Frame:
    return identifier >> 8 & 0x3FFFF, identifier & 0xFF, data, stamp_s


def from_actisense(whole: bytes, stamp_s: float | None) -> Frame:
    """OpenCPN keeps the whole binary message: its kind, length, priority, PGN, addresses, time, length and data."""
    if whole[0] != _RECEIVED:
        return 0, 0, b"", None
    if len(whole) < 13 or len(whole) < 13 + whole[12]:
        raise ValueError(english("the frame is cut short"))
    return int.from_bytes(whole[3:6], "little"), whole[7], whole[13 : 13 + whole[12]], stamp_s


class Frames:
    def __init__(self, context: Context) -> None:
        self._tally = context.tally
        self._heard: set[int] = set()

    def read(self, pgn: int, source: int, data: bytes, stamp_s: float | None) -> Sample | None:
        if pgn not in self._heard and len(self._heard) < 100 and _FIRST_PGN <= pgn <= _LAST_PGN:
            self._heard.add(pgn)
            self._tally.heard("PGNs", str(pgn))
            self._tally.heard("formats", Nmea2000.name)
        return pgn_sample(pgn, source, data, stamp_s)


class Nmea2000(LineFormat):
    name = "NMEA 2000"
    starts = "A0123456789(<,abcdefghijklmnopqrstuvwxyz"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._frames = Frames(context)
        self._last_s = self._summed_s = 0.0
        self._falls = 0

    def read(self, line: str) -> Sequence[Sample] | None:
        if not (frame := self._frame(line)):
            return None
        sample = self._frames.read(*frame)
        return (sample,) if sample else ()

    def _frame(self, line: str) -> Frame | None:
        dates = self.context.dates
        if found := _CANBOAT.fullmatch(line):
            pgn, data = int(found[2]), bytes.fromhex(found[5].replace(",", ""))
            if pgn in PGNS and len(data) < min(int(found[4]), 8):
                raise ValueError(english("the frame is cut short"))
            known = _FIRST_PGN <= pgn <= _LAST_PGN or 0x40000 <= pgn <= _LAST_OF_CANBOATS
            return (pgn, int(found[3]), data, dates.find_s(found[1]) if pgn in PGNS else None) if known else None
        if found := _ACTISENSE.fullmatch(line):
            pgn = int(found[3], 16)
            return pgn, int(found[2], 16), bytes.fromhex(found[4]), time_of_day_s(found[1]) if pgn in PGNS else None
        if found := _YACHT_DEVICES.fullmatch(line):
            return _from_identifier(int(found[2], 16), bytes.fromhex(found[3]), dates.stamp_s(found[1]))
        if found := _CANDUMP.fullmatch(line):
            data = bytes.fromhex(found["packed"] or found["spaced"] or "")
            if found["size"] and int(found["size"]) != len(data):
                raise ValueError(english("the frame is cut short"))
            return _from_identifier(int(found["id"], 16), data, self._candump_s(found["time"]))
        if "NMEA2000" in line and (found := _OPENCPN.search(line, 0, 1200)):
            return from_actisense(bytes.fromhex(found[1]), dates.find_s(line.replace(found[1], "")[:200]))
        return None

    def _candump_s(self, text: str | None) -> float | None:
        """It gives a date, Unix time, the time since its start, or the gap since the frame before: which goes down."""
        if text is None or ":" in text:
            return self.context.dates.stamp_s(text) if text else None
        stamp_s = float(text)
        if stamp_s < 100 and self._falls < _GAPS_TO_BE_SURE:
            self._falls += 0 < stamp_s <= self._last_s or stamp_s < self._last_s
        self._last_s, self._summed_s = stamp_s, self._summed_s + stamp_s
        return self._summed_s if self._falls >= _GAPS_TO_BE_SURE else unix_s(stamp_s)
