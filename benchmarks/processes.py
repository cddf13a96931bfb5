"""Running `rollwatch` as a user would, and measuring it from outside. Linux only."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROLLWATCH = (sys.executable, "-m", "onboard")


@dataclass(frozen=True)
class Cost:
    cpu_s: float
    peak_mb: float
    output: str


def cost_of(*command: object, may_exit: tuple[int, ...] = (0,)) -> Cost:
    """Run to the end. A child's peak memory starts at its parent's, so call this from a small process."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True, env=environment) as process:
        output = "".join(process.stdout or ())
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in may_exit:
        raise SystemExit(f"{command} failed")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output)


@contextmanager
def rollwatch(*words: object, **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen([*ROLLWATCH, *map(str, words)], **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def shore(broker: str, database: object, *words: str) -> Iterator["subprocess.Popen[bytes]"]:
    """A receiver, once it is listening."""
    command = ("shore", "--broker", broker, "--database", database, "--port", 0, *words)
    with rollwatch(*command, stderr=subprocess.PIPE) as process:
        if not any(line.startswith(b"Receiving") for line in process.stderr or ()):
            raise SystemExit("the shore did not start")
        yield process


def cpu_so_far_s(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def memory_mb(pid: int, peak: bool = False) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:" if peak else "VmRSS:")[2].split()[0]) / 1024
