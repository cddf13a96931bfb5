"""The soak's voyage: a ship that loses the stability once a cycle, and a record with faults in it."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from drivers.formats.checksum import checksum
from onboard.files.vessel_file import load_vessel
from onboard.simulator.ship import Leg, Ship
from onboard.simulator.voyage import LEG_S, sentences
from onboard.simulator.waves import WaveTrain

VESSEL = "coastal-ferry"
START_UTC_S = 1_772_400_000.0

# Each fault's start and end, as shares of a cycle.
FAULTS = {
    "garbage": (0.05, 0.15),
    "unplugged": (0.18, 0.21),
    "dead broker": (0.25, 0.55),
    "week rollover": (0.30, 0.36),
    "full disk": (0.45, 0.65),
    "clock ahead": (0.72, 0.78),
}
CLOCK_ERRORS_S = {"week rollover": -1024 * 7 * 86_400.0, "clock ahead": 400 * 86_400.0}
_GM_AT_SHARES = ((0.0, 0.5, 0.7, 0.82, 0.83, 1.0), (0.95, 0.8, 0.3, 0.3, 0.95, 0.95))


@dataclass(frozen=True)
class SoakVoyage:
    duration_s: float
    rate_hz: float

    @property
    def cycle_s(self) -> float:
        return min(self.duration_s, 86_400.0)

    def faults(self, time_s: float) -> set[str]:
        share = time_s / self.cycle_s % 1
        return {name for name, (start, end) in FAULTS.items() if start <= share < end}

    def gm_m(self, time_s: float) -> float:
        """As the simulator has it: a straight line through each leg."""
        ends_s = LEG_S * (time_s // LEG_S + np.arange(2))
        return float(np.interp(time_s, ends_s, np.interp(ends_s / self.cycle_s % 1, *_GM_AT_SHARES)))

    def true_time_s(self, utc_s: float) -> float:
        return min((utc_s - START_UTC_S - error_s for error_s in (0.0, *CLOCK_ERRORS_S.values())), key=abs)

    def write(self, path: Path) -> None:
        with path.open("wb") as file:
            file.writelines(lines for _, lines in self.lines())

    def lines(self) -> Iterator[tuple[float, bytes]]:
        """Each true time at which the sensors speak, and what arrives of it."""
        chance = random.Random(1)
        voyage = sentences(Ship(load_vessel(VESSEL)), self._legs(), self.rate_hz, 1, START_UTC_S, wind=(18.0, 150.0))
        for time_s, lines in voyage:
            faults = self.faults(time_s)
            for name in faults & CLOCK_ERRORS_S.keys():
                lines = _restamped(lines, START_UTC_S + time_s + CLOCK_ERRORS_S[name])
            if "garbage" in faults and chance.random() < 0.05:
                lines = lines[: chance.randrange(len(lines))] + chance.randbytes(chance.randrange(200)) + b"\r\n"
            if "unplugged" not in faults:
                yield time_s, lines

    def _legs(self) -> Iterator[Leg]:
        """The sea and the course change every two hours."""
        chance = random.Random(2)
        for number in range(round(self.duration_s / LEG_S)):
            if number % 6 == 0:
                height_m, heading_deg = chance.uniform(0.6, 2.2), chance.uniform(0, 360)
                sea = WaveTrain(height_m, chance.uniform(4.5, 6.5) * height_m**0.5, chance.uniform(0, 360))
            start_s = number * LEG_S
            yield Leg(LEG_S, self.gm_m(start_s), (sea,), heading_deg, 10.0, end_gm_m=self.gm_m(start_s + LEG_S))


def _restamped(lines: bytes, utc_s: float) -> bytes:
    tag = f"c:{round(1000 * utc_s)}"
    return lines.replace(lines.split(b"\\")[1], f"{tag}*{checksum(tag):02X}".encode())
