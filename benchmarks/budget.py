"""CPU and memory of a live 10 Hz watch on a serial port, with its logbook, uplink, advice, NMEA and a phone."""

import contextlib
import math
import os
import socket
import subprocess
import tempfile
import termios
import threading
import time
import tty
import urllib.request
from collections.abc import Iterator
from pathlib import Path

import click

from benchmarks.processes import ROLLWATCH, cpu_so_far_s, memory_mb, rollwatch, shore
from benchmarks.servers import free_port, mosquitto
from onboard.files.vessel_file import load_vessel
from onboard.seakeeping.sea import sea_from_waves
from onboard.simulator.voyage import steady_voyage
from onboard.station.demo_source import paced
from onboard.station.display.remote_watch import RemoteWatch, running_watches
from onboard.station.orders.kinds import SetSea

VESSEL = "coastal-ferry"
HEAD_START_S = 1500.0  # sent at once, so that the estimator's window is full when the measuring starts
PHONE_EVERY_S = 2.0


@contextlib.contextmanager
def terminal() -> Iterator[int]:
    """A 120 by 40 terminal that nobody looks at."""
    far, near = os.openpty()
    termios.tcsetwinsize(near, (40, 120))

    def discard() -> None:
        with contextlib.suppress(OSError):
            while os.read(far, 65536):
                pass

    threading.Thread(target=discard, daemon=True).start()
    yield near
    os.close(near)


def play(sensor: int, stopping: threading.Event) -> None:
    voyage = steady_voyage(load_vessel(VESSEL), 0.9, math.inf, 10, 1, time.time() - HEAD_START_S)
    for sentences in paced(voyage, 1.0, stopping, HEAD_START_S):
        os.write(sensor, sentences)


def be_a_phone(web: str, stopping: threading.Event) -> None:
    while not stopping.wait(PHONE_EVERY_S):
        with urllib.request.urlopen(f"http://{web}/now") as page:
            page.read()


def measure(broker: str, logbook: Path, seconds: float, on_screen: bool) -> str:
    sensor, port = os.openpty()
    tty.setraw(port)
    panel = socket.socket(type=socket.SOCK_DGRAM)
    panel.bind(("127.0.0.1", 0))
    words = ["watch", VESSEL, "--source", f"serial://{os.ttyname(port)}?baud=115200"]
    words += ["--logbook", str(logbook), "--shore", broker, *([] if on_screen else ["--headless"])]
    words += ["--web", web := f"127.0.0.1:{free_port()}", "--output", f"udp://127.0.0.1:{panel.getsockname()[1]}"]
    stopping = threading.Event()
    with panel, terminal() as screen, rollwatch(*words, stdin=screen, stdout=screen, stderr=screen) as watch:
        while not (found := running_watches()):
            if watch.poll() is not None:
                raise SystemExit("the watch did not start")
            time.sleep(0.5)
        access = RemoteWatch(*found[0])
        access.order(SetSea(sea_from_waves(1.5, 6.5, 150)))
        time.sleep(1)  # opening a port empties it
        threading.Thread(target=play, args=(sensor, stopping), daemon=True).start()
        while time.time() - (access.snapshot().assessment.utc_s or 0) > 10 or not access.snapshot().assessment.gm_m:
            time.sleep(1)
        threading.Thread(target=be_a_phone, args=(web, stopping), daemon=True).start()
        time.sleep(5)
        before_s = cpu_so_far_s(watch.pid)
        time.sleep(seconds)
        share, peak_mb = (cpu_so_far_s(watch.pid) - before_s) / seconds, memory_mb(watch.pid, peak=True)
        last = access.snapshot()
        stopping.set()
    if not (last.assessment.gm_m and last.advice and last.shore and last.shore.confirmed_ago_s is not None):
        raise SystemExit(f"not everything was running: {last.assessment.reason} {last.shore}")
    return f"{share:.1%} of one core, {peak_mb:.0f} MB at most"


def help_s() -> float:
    began_s = time.perf_counter()
    subprocess.run([*ROLLWATCH, "--help"], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began_s


@click.command(help=__doc__)
@click.option("--seconds", default=300.0, show_default=True, help="How long each watch is measured.")
def main(seconds: float) -> None:
    print(f"rollwatch --help: {sorted(help_s() for _ in range(5))[2]:.2f} s, the median of five (limit 0.3 s)")
    with (
        tempfile.TemporaryDirectory() as folder,
        mosquitto(free_port()) as broker,
        shore(broker, Path(folder, "shore")),
    ):
        os.environ |= {"XDG_DATA_HOME": folder, "XDG_CONFIG_HOME": folder, "TERM": "xterm-256color"}
        print(f"No screen: {measure(broker, Path(folder, 'a'), seconds, on_screen=False)} (limits 3%, 130 MB)")
        print(f"Screen:    {measure(broker, Path(folder, 'b'), seconds, on_screen=True)} (limits 4%, 130 MB)")


if __name__ == "__main__":
    main()
