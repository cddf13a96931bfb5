"""TSS1: two accelerations, heave, roll and pitch in 25 fixed characters."""

import math
import re
from collections.abc import Sequence

from drivers.formats import Context, LineFormat
from drivers.formats.sample import GRAVITY_M_S2, HEAVE_ACCEL, SWAY_ACCEL, Sample, Signals
from drivers.text.message import english

_FRAME = re.compile(r":([0-9A-Fa-f]{6}) ([ +-]\d{4})([A-Za-z? ])([ +-]\d{4}) ([ +-]\d{4})", re.ASCII)
_SWAY_M_S2, _HEAVE_M_S2 = 0.03835, 0.000625
_UNSETTLED = english("The TSS1 sensor says that it has not settled. Give it five minutes.")
_MAYBE_UNALIGNED = english(
    "The TSS1 status is H. On a NovAtel that means not aligned, so wait for F. On others it means heading aided."
)
_ALIGNING_FRAMES = 3000  # five minutes at 10 Hz


class Tss1(LineFormat):
    name = "TSS1"
    starts = ":"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._status = ""
        self._frames = 0  # with this status
        self._sway_signs: set[bool] = set()
        self._mean_heave_m_s2: float | None = None

    def read(self, line: str) -> Sequence[Sample] | None:
        if not (frame := _FRAME.fullmatch(line)):
            return None
        accelerations, heave_cm, status, roll_cdeg, pitch_cdeg = frame.groups()
        roll_deg, pitch_deg = int(roll_cdeg) / 100, int(pitch_cdeg) / 100
        settled = status.isupper() or status == " "  # the TSS 335B leaves it blank when all is well
        if status != self._status:
            self._status, self._frames = status, 0
            self.context.tally.note("invalid", _MAYBE_UNALIGNED if status == "H" else None if settled else _UNSETTLED)
        self._frames += 1
        if not settled or (status == "H" and roll_deg == pitch_deg == 0):
            return (Sample("TSS1", {}),)
        if math.hypot(roll_deg, pitch_deg) > 100:
            raise ValueError(english("the angles are out of range"))
        signals = {"roll_deg": roll_deg, "pitch_deg": pitch_deg, "heave_m": int(heave_cm) / 100}
        caveat = _MAYBE_UNALIGNED if status == "H" and self._frames < _ALIGNING_FRAMES else None
        return (Sample("TSS1", signals | self._accelerations(bytes.fromhex(accelerations)), caveat=caveat),)

    def _accelerations(self, data: bytes) -> Signals:
        """Most makers send only the size of the horizontal acceleration. It is sway once it has shown both signs."""
        sway, heave = int.from_bytes(data[:1], signed=True), int.from_bytes(data[1:], signed=True)
        if 0 < abs(sway) < 64:
            self._sway_signs.add(sway > 0)
        heave_m_s2 = heave * _HEAVE_M_S2
        mean_m_s2 = heave_m_s2 if self._mean_heave_m_s2 is None else self._mean_heave_m_s2
        self._mean_heave_m_s2 = mean_m_s2 + (heave_m_s2 - mean_m_s2) / 50
        signals = {HEAVE_ACCEL: heave_m_s2 - GRAVITY_M_S2 * (mean_m_s2 > 7)}  # Coda Octopus leaves gravity in
        if len(self._sway_signs) == 2:
            signals[SWAY_ACCEL] = sway * _SWAY_M_S2
        return signals
