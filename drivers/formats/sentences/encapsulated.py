"""NMEA 2000 frames inside NMEA 0183 sentences."""

import base64
import struct

from drivers.formats import Context
from drivers.formats.dates import unix_s
from drivers.formats.nmea2000 import Frames, from_actisense
from drivers.formats.sample import Sample

_ATTITUDE = 127257
_ENDS_RESERVED = (_ATTITUDE, 127252, 127258, 129026, 130306)
_SURE = 20


class Encapsulated:
    def __init__(self, context: Context) -> None:
        self._frames = Frames(context)
        self._reversed_lead = 0  # of the MXPGN frames that were seen to be reversed, over those that were not

    def pcdin(self, fields: list[str]) -> Sample | None:
        """SeaSmart's sentence, whose time has no agreed unit and is not used; or OpenCPN's recorder's."""
        if len(fields) != 3:
            return self._frames.read(int(fields[1], 16), int(fields[3], 16), bytes.fromhex(fields[4]), None)
        data = bytes.fromhex(fields[2])
        return self._frames.read(*(from_actisense(data, None) if len(data) > 8 else (int(fields[1]), 255, data, None)))

    def pdgy(self, fields: list[str]) -> Sample | None:
        """Digital Yacht's iKonvert. With fewer fields it reports on itself."""
        if len(fields) != 7 or not fields[1].isdigit() or not int(fields[1]):
            return None
        data = base64.b64decode(fields[6], validate=True)
        return self._frames.read(int(fields[1]), int(fields[3]), data, unix_s(float(fields[5])))

    def mxpgn(self, fields: list[str]) -> Sample | None:
        """A ShipModul MiniPlex writes the last byte first, and a Yacht Devices gateway does not.

        Some frames end with a reserved byte of all ones, which tells; failing that, the likelier attitude does.
        """
        pgn, attributes, data = int(fields[1], 16), int(fields[2], 16), bytes.fromhex(fields[3])
        if pgn in _ENDS_RESERVED and len(data) == 8:
            lead = self._reversed_lead + (data[0] == 0xFF) - (data[-1] == 0xFF)
            self._reversed_lead = max(-_SURE, min(lead, _SURE))
        lead = self._reversed_lead
        if pgn == _ATTITUDE and len(data) >= 7 and not lead:
            lead = _tilt(data) - _tilt(data[::-1])
        sample = self._frames.read(pgn, attributes & 0xFF, data[::-1] if lead > 0 else data, None)
        return sample if lead else None


def _tilt(attitude: bytes) -> int:
    return sum(abs(count) for count in struct.unpack_from("<hh", attitude, 3) if count < 0x7FFD)
