"""NMEA 0183: the frame around the sentences."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from drivers.formats import Context, LineFormat
from drivers.formats.checksum import HEX, checksum
from drivers.formats.sample import Sample
from drivers.formats.sentences import motion, navigation
from drivers.formats.sentences.encapsulated import Encapsulated
from drivers.formats.sentences.xdr import Xdr
from drivers.text.lines import is_garbled
from drivers.text.message import english

_MAX_ADDRESSES = 500
PYTHON_GROUPING = re.compile(r"(?<=\d)_(?=\d)")  # float() would take 1_0 for 10

Reader = Callable[[list[str]], Sample | None]


@dataclass(slots=True)
class _Talker:
    reader: Reader | None
    sends_checksums: bool = False


class Nmea0183(LineFormat):
    name = "NMEA 0183"
    starts = "$!"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        stateful = motion.Motion(context.tally)
        encapsulated = Encapsulated(context)
        self._readers = navigation.READERS | {
            "XDR": Xdr(context).read,
            "HRM": stateful.hrm,
            "PSXN": stateful.psxn,
            "PASHR": stateful.pashr,
            "PRDID": motion.prdid,
            "PHTRO": motion.phtro,
            "PFEC": motion.pfec,
            "PRWS": motion.prws,
            "PCDIN": encapsulated.pcdin,
            "PGN": encapsulated.mxpgn,
            "PDGY": encapsulated.pdgy,
        }
        self._talkers: dict[str, _Talker] = {}
        self.summed_readers: dict[str, Reader | None] = {}  # by address, of the talkers that send checksums

    def read(self, line: str) -> Sequence[Sample]:
        body, star, tail = line[1:].partition("*")
        if star and not self.context.sound and HEX.get(tail[:2]) != checksum(body):
            raise ValueError(english("the checksum is wrong"))
        if "_" in body:
            body = PYTHON_GROUPING.sub("?", body)
        fields = body.split(",")
        talker = self._talkers.get(fields[0]) or self._meet(fields)
        if star and not talker.sends_checksums:
            talker.sends_checksums = True
            if len(self.summed_readers) < _MAX_ADDRESSES:
                self.summed_readers[fields[0]] = talker.reader
        elif not star:
            self._check_unsummed(talker, fields)
        try:
            sample = talker.reader(fields) if talker.reader else None
        except IndexError:
            raise ValueError(english("the sentence has too few fields")) from None
        if sample is None:
            return ()
        if len(tail) > 8 and sample.stamp_s is None and not is_garbled(tail):  # a logger's stamp may follow
            sample.stamp_s = self.context.dates.find_s(tail[2:])
        return (sample,)

    def _meet(self, fields: list[str]) -> _Talker:
        address = fields[0]
        if not (3 <= len(address) <= 8 and address.isalnum() and address.isascii() and len(fields) > 1):
            raise ValueError(english("the sentence has no address"))
        kind = address if address[0] == "P" and address[2:] not in ("XDR", "HRM") else address[2:]
        talker = _Talker(self._readers.get(kind))
        if len(self._talkers) >= _MAX_ADDRESSES:
            self._talkers = {key: each for key, each in self._talkers.items() if each.reader}
        if len(self._talkers) < _MAX_ADDRESSES:
            self._talkers[address] = talker
        self.context.tally.heard("sentences", kind)
        return talker

    def _check_unsummed(self, talker: _Talker, fields: list[str]) -> None:
        """A multiplexer may carry old and new devices, so each address is judged by its own habit."""
        if talker.sends_checksums:
            raise ValueError(english("the sentence is cut short before its checksum"))
        if any("$" in field for field in fields):
            raise ValueError(english("two sentences have run together"))
        if fields[0] not in ("PDGY", "PCDIN"):  # these give their own length
            text = english(
                "{name} comes with no checksum, so only its count of fields can show damage.", name=fields[0]
            )
            self.context.tally.note("checksums", text)
