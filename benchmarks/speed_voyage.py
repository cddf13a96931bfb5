"""Writes the logs for `speed`: a steady GM, with a new sea, course and speed every 40 minutes."""

import math
import sys
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from benchmarks.speed import LOGS
from benchmarks.trials.population import REPORTING_SEED, sea
from drivers.formats.checksum import checksum
from onboard.files.vessel_file import load_vessel
from onboard.simulator.demo import START_UTC_S
from onboard.simulator.ship import Leg, Ship
from onboard.simulator.voyage import sentences

LEG_S = 2400.0
GM_M = 0.76


def write(folder: Path, vessel_name: str, hours: float, rate_hz: float) -> None:
    vessel, random, duration_s = load_vessel(vessel_name), np.random.default_rng(REPORTING_SEED), 3600 * hours
    legs = [
        Leg(
            min(LEG_S, duration_s - number * LEG_S),
            GM_M,
            sea(random, vessel.hull.length_m),
            heading_deg=random.uniform(0, 360),
            speed_kn=random.uniform(4, 12),
        )
        for number in range(math.ceil(duration_s / LEG_S))
    ]
    voyage = sentences(Ship(vessel), legs, rate_hz, 1, START_UTC_S, (18.0, 150.0))
    with ExitStack() as files:
        tagged, whole, motions = (files.enter_context((folder / name).open("wb")) for name in LOGS.values())
        for time_s, lines in voyage:
            tagged.write(lines)
            stamp = datetime.fromtimestamp(START_UTC_S + time_s, UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ ").encode()
            bare = [line.rpartition(b"\\")[2] for line in lines.splitlines(keepends=True)]
            whole.writelines(stamp + line for line in bare)
            fields = bare[-1][1:].partition(b"*")[0].decode().split(",")
            body = ",".join([*fields[:4], "", *fields[5:]])  # PSXN,23 without its heading
            motions.write(stamp + f"${body}*{checksum(body):02X}\r\n".encode())


if __name__ == "__main__":
    write(Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]), float(sys.argv[4]))
