"""What the screen costs: the demo at real time in a pseudo-terminal, page by page. Linux only."""

import os
import pty
import select
import subprocess
import termios
import time

import click

from benchmarks.processes import ROLLWATCH, cpu_so_far_s, memory_mb

PAGES = ("Watch", "Criteria", "Advice", "Sensors", "Log", "Loading", "Passage")
SIZES = ((80, 24), (160, 48))
SETTLE_S = 12.0


def drain(terminal: int, duration_s: float) -> int:
    """Read what the screen sends, as a terminal would, and count the bytes."""
    count, end_s = 0, time.monotonic() + duration_s
    while (left_s := end_s - time.monotonic()) > 0:
        if select.select([terminal], [], [], left_s)[0]:
            count += len(os.read(terminal, 65536))
    return count


def measure(columns: int, rows: int, duration_s: float) -> None:
    terminal, line = pty.openpty()
    termios.tcsetwinsize(line, (rows, columns))
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": str(columns), "LINES": str(rows)}
    command = [*ROLLWATCH, "demo", "--speed", "1"]
    with subprocess.Popen(command, stdin=line, stdout=line, stderr=line, env=environment) as demo:
        try:
            drain(terminal, SETTLE_S)
            for number, page in enumerate(PAGES, 1):
                os.write(terminal, str(number).encode())
                drain(terminal, 2)
                before_s, sent = cpu_so_far_s(demo.pid), drain(terminal, duration_s)
                share = (cpu_so_far_s(demo.pid) - before_s) / duration_s
                print(f"{columns}×{rows} {page:9} {share:5.1%} of a core, {sent / duration_s / 1000:4.1f} kB/s")
            print(f"{columns}×{rows} peak memory {memory_mb(demo.pid, peak=True):.0f} MB")
        finally:
            demo.kill()


@click.command(help=__doc__)
@click.option("--seconds", default=30.0, show_default=True, help="How long each page is measured.")
def main(seconds: float) -> None:
    print("The whole process: simulator, watch, advice and screen.")
    for columns, rows in SIZES:
        measure(columns, rows, seconds)


if __name__ == "__main__":
    main()
