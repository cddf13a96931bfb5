"""What the screen costs: the demo at real time in a pseudo-terminal, page by page. Linux only.

python -m benchmarks.screen [SECONDS_A_PAGE]
"""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

PAGES = ("Watch", "Criteria", "Advice", "Sensors", "Log")
SIZES = ((80, 24), (160, 48))
SETTLE_S = 12.0


def cpu_s(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def drain(terminal: int, duration_s: float) -> int:
    """Read what the screen sends, as a terminal would, and count the bytes."""
    count, end_s = 0, time.monotonic() + duration_s
    while (left_s := end_s - time.monotonic()) > 0:
        if select.select([terminal], [], [], left_s)[0]:
            count += len(os.read(terminal, 65536))
    return count


def measure(columns: int, rows: int, duration_s: float) -> None:
    terminal, line = pty.openpty()
    fcntl.ioctl(line, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": str(columns), "LINES": str(rows)}
    command = [sys.executable, "-m", "onboard", "demo", "--speed", "1"]
    with subprocess.Popen(command, stdin=line, stdout=line, stderr=line, env=environment) as demo:
        try:
            drain(terminal, SETTLE_S)
            for number, page in enumerate(PAGES, 1):
                os.write(terminal, str(number).encode())
                drain(terminal, 2)
                before_s, sent = cpu_s(demo.pid), drain(terminal, duration_s)
                share = (cpu_s(demo.pid) - before_s) / duration_s
                print(f"{columns}×{rows} {page:9} {share:5.1%} of a core, {sent / duration_s / 1000:4.1f} kB/s")
            peak_kb = int(Path(f"/proc/{demo.pid}/status").read_text().partition("VmHWM:")[2].split()[0])
            print(f"{columns}×{rows} peak memory {peak_kb / 1024:.0f} MB")
        finally:
            demo.kill()


def main() -> None:
    print("The whole process: simulator, watch, advice and screen.")
    for columns, rows in SIZES:
        measure(columns, rows, float(sys.argv[1]) if sys.argv[1:] else 30.0)


if __name__ == "__main__":
    main()
