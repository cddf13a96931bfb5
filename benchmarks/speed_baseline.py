"""What a user would write instead: pynmea2 on each line, and a Welch peak over the last 20 minutes every 30 s."""

import sys
from collections import deque
from pathlib import Path

import numpy as np
import pynmea2
from scipy.signal import welch


def last_period_s(log: Path, rate_hz: int) -> float:
    rolls_deg: deque[float] = deque(maxlen=1200 * rate_hz)
    count, period_s = 0, float("nan")
    with log.open() as lines:
        for line in lines:
            try:
                sentence = pynmea2.parse(line[line.find("$") :])  # it cannot read a TAG block, or a logger's stamp
            except pynmea2.ParseError:
                continue
            if getattr(sentence, "manufacturer", "") != "SXN":
                continue
            rolls_deg.append(float(sentence.data[2]))
            count += 1
            if count % (30 * rate_hz) == 0:
                frequencies_hz, power = welch(np.array(rolls_deg), rate_hz, nperseg=min(len(rolls_deg), 1024))
                period_s = 1 / frequencies_hz[1 + np.argmax(power[1:])]
    return period_s


if __name__ == "__main__":
    print(last_period_s(Path(sys.argv[1]), int(sys.argv[2])))
