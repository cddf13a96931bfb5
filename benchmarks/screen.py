"""What the screen costs: a live 10 Hz watch in a pseudo-terminal, page by page. Linux only."""

import os
import pty
import select
import subprocess
import tempfile
import termios
import threading
import time
import tty

import click

from benchmarks.budget import VESSEL, play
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
    sensor, port = os.openpty()
    tty.setraw(port)
    command = [*ROLLWATCH, "watch", VESSEL, "--source", f"serial://{os.ttyname(port)}?baud=115200"]
    command += ["--condition", "Full load, departure"]
    stopping = threading.Event()
    with subprocess.Popen(command, stdin=line, stdout=line, stderr=line, env=environment) as watch:
        try:
            drain(terminal, SETTLE_S)
            threading.Thread(target=play, args=(sensor, stopping), daemon=True).start()
            drain(terminal, 2 * SETTLE_S)
            for number, page in enumerate(PAGES, 1):
                os.write(terminal, str(number).encode())
                drain(terminal, 2)
                before_s, sent = cpu_so_far_s(watch.pid), drain(terminal, duration_s)
                share = (cpu_so_far_s(watch.pid) - before_s) / duration_s
                print(f"{columns}×{rows} {page:9} {share:5.1%} of a core, {sent / duration_s / 1000:4.1f} kB/s")
            print(f"{columns}×{rows} peak memory {memory_mb(watch.pid, peak=True):.0f} MB")
        finally:
            stopping.set()
            watch.kill()


@click.command(help=__doc__)
@click.option("--seconds", default=30.0, show_default=True, help="How long each page is measured.")
def main(seconds: float) -> None:
    print("The whole process: serial port, watch, advice and screen.")
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"XDG_DATA_HOME": folder, "XDG_CONFIG_HOME": folder}
        for columns, rows in SIZES:
            measure(columns, rows, seconds)


if __name__ == "__main__":
    main()
