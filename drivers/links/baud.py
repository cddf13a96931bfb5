"""Finding a serial line's speed by listening."""

import re

from drivers.formats.witmotion import holds_frames

BAUD_RATES = (4800, 38400, 9600, 115200, 19200, 57600, 230400)  # the likeliest first
_SAMPLE_BYTES, _SAMPLE_S = 96, 1.5
_LOST_BYTES, _LOST_S = 2000, 10.0  # of nonsense, before a speed that has worked is given up
_SENTENCE = re.compile(rb"\$[A-Z]{4,5},[ -~]{4}")
_TEXT = bytes(range(32, 127)) + b"\t\r\n"


def makes_sense(data: bytes) -> bool:
    """At a wrong speed, bytes come as noise."""
    is_text = len(data) >= 12 and len(data.translate(None, _TEXT)) < 0.05 * len(data) and len(set(data)) > 4
    return (is_text and bool(re.search(rb"\d\d|\d[.,]\d", data))) or bool(_SENTENCE.search(data)) or holds_frames(data)


class BaudSearch:
    def __init__(self) -> None:
        self.found = False
        self._index = 0
        self._sample = b""
        self._since_s = 0.0

    @property
    def baud(self) -> int:
        return BAUD_RATES[self._index % len(BAUD_RATES)]

    def hear(self, data: bytes, now_s: float) -> None:
        """Take what has come, if anything, and move on to the next speed if it is nonsense."""
        if not self._sample:
            self._since_s = now_s
        self._sample += data
        if len(self._sample) < _SAMPLE_BYTES and now_s - self._since_s < _SAMPLE_S:
            return
        most_bytes, longest_s = (_LOST_BYTES, _LOST_S) if self.found else (_SAMPLE_BYTES, _SAMPLE_S)
        if makes_sense(self._sample[-4096:]):
            self.found, self._sample = True, b""
        elif len(self._sample) >= most_bytes or (now_s - self._since_s > longest_s and data):
            self.found, self._sample = False, b""
            self._index += 1
