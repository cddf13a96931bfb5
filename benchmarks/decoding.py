"""The cost of reading a line: in a file, against pynmea2, and on a live link."""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import pynmea2

from benchmarks.processes import cost_of
from drivers.feed import Feed
from drivers.formats.checksum import checksum, sentence

SECONDS, RATE_HZ = 3600, 5
LIVE_S = 20
_READER = """
import gc, sys
from drivers.feed import Feed
gc.set_threshold(50_000)  # as analyse does
for _ in Feed([sys.argv[1]]):
    pass
"""
_SENDER = """
import socket, sys, time
with socket.socket(type=socket.SOCK_DGRAM) as sender:
    while not time.sleep(0.1):
        sender.sendto(b"$IIXDR,A,-1.2,D,PTCH,A,7.4,D,ROLL*71\\r\\n", ("127.0.0.1", int(sys.argv[1])))
"""


def write_log(path: Path, stamped: bool) -> int:
    """An hour of roll at 5 Hz, with a fix and a heading each second. The count of lines."""
    lines = []
    for tick in range(SECONDS * RATE_HZ):
        bodies = [f"IIXDR,A,{tick % 97 / 10:.2f},D,ROLL,A,{tick % 31 / 10:.2f},D,PTCH"]
        if tick % RATE_HZ == 0:
            clock = "10{:02d}{:02d}.00".format(*divmod(tick // RATE_HZ, 60))
            bodies[:0] = [f"GPRMC,{clock},A,5430.0000,N,00315.0000,E,11.8,89.0,031125,,,A", "HEHDT,87.4,T"]
        tag = f"c:{1762164000_000 + tick * 1000 // RATE_HZ}"
        lines += [f"\\{tag}*{checksum(tag):02X}\\".encode() * stamped + sentence(body) for body in bodies]
    path.write_bytes(b"".join(lines))
    return len(lines)


def with_rollwatch(path: Path) -> None:
    with Feed([str(path)]) as feed:
        for _ in feed:
            pass


def with_pynmea2(path: Path) -> None:
    """It only parses: it does no timing, and cannot read a TAG block."""
    with path.open() as lines:
        for line in lines:
            parsed = pynmea2.parse(line[line.index("$") :], check=True)
            for field in parsed.fields:
                getattr(parsed, field[1])


def best_cpu_s(read: Callable[[Path], None], path: Path) -> float:
    def once() -> float:
        start_s = time.process_time()
        read(path)
        return time.process_time() - start_s

    return min(once() for _ in range(5))


def live_share() -> float:
    """Of one core, at 10 Hz over UDP."""
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with (
        subprocess.Popen([sys.executable, "-c", _SENDER, str(port)]) as sender,
        Feed([f"udp://127.0.0.1:{port}"]) as feed,
    ):
        start_s, start_cpu_s = time.monotonic(), time.process_time()
        for _ in feed:
            if time.monotonic() - start_s > LIVE_S:
                break
        sender.terminate()
        return (time.process_time() - start_cpu_s) / (time.monotonic() - start_s)


def share_of_baseline(folder: str) -> str:
    """The drivers alone on the log of `speed`, each as a whole process."""
    log = Path(folder, "whole.log")
    cost_of(sys.executable, "-m", "benchmarks.speed_voyage", folder, "coastal-ferry", 12, RATE_HZ)
    commands = (("-c", _READER, log), ("-m", "benchmarks.speed_baseline", log, RATE_HZ))
    rounds = [[cost_of(sys.executable, *command).cpu_s for command in commands] for _ in range(3)]
    ours_s, theirs_s = map(min, zip(*rounds, strict=True))
    return (
        f"12 hours at {RATE_HZ} Hz: {ours_s:.2f} s of CPU, {ours_s / theirs_s:.2f} of the baseline's {theirs_s:.2f} s"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print(share_of_baseline(folder), flush=True)
        for name, stamped in (("TAG stamps", True), ("GPS time only", False)):
            path = Path(folder) / "hour.log"
            count = write_log(path, stamped)
            ours_us, theirs_us = (1e6 * best_cpu_s(read, path) / count for read in (with_rollwatch, with_pynmea2))
            print(f"{name}: {ours_us:.1f} µs a line; pynmea2 {theirs_us:.1f} µs", flush=True)
    print(f"Live at 10 Hz: {live_share():.2%} of one core")


if __name__ == "__main__":
    main()
