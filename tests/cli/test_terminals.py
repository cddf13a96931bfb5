"""No terminal, pipe or screen can stall or end a live watch. Each runs as a process of its own."""

import contextlib
import fcntl
import os
import signal
import socket
import subprocess
import sys
import termios
import threading

import pytest

from onboard.errors import InputError
from onboard.station.display.remote_watch import RemoteWatch, running_watches
from onboard.station.orders.kinds import EndWatch
from tests.broker import free_port, wait_until
from tests.commands import refusal
from tests.station.parts import FERRY

BREAK_THE_SCREEN = "from onboard.ui.app import BridgeScreen; BridgeScreen._poll = lambda self: 1 / 0"


class LiveWatch:
    def __init__(self, words, before="", **streams):
        self.port, self._time_s = free_port(socket.SOCK_DGRAM), 0
        script = f"{before}\nfrom onboard.cli.main import main; main()"
        command = [sys.executable, "-c", script, "watch", FERRY, "--source", f"udp://127.0.0.1:{self.port}", *words]
        self.process = subprocess.Popen(command, start_new_session=True, **streams)
        self.remote = RemoteWatch(*wait_until(running_watches, 60)[0])

    def goes_on(self):
        """For another minute of readings."""

        def has_taken_more():
            with socket.socket(type=socket.SOCK_DGRAM) as sensor:
                self._time_s += 1
                sensor.sendto(b'{"time_s": %d, "roll_deg": %d}\n' % (self._time_s, self._time_s % 5 - 2), address)
            return self.remote.snapshot().assessment.elapsed_s > until_s

        address, until_s = ("127.0.0.1", self.port), self.remote.snapshot().assessment.elapsed_s + 60
        return wait_until(has_taken_more, 40) and self.process.poll() is None


@pytest.fixture
def start():
    watches = []
    yield lambda *words, **options: watches.append(LiveWatch(words, **options)) or watches[-1]
    for watch in watches:
        watch.process.kill()
        watch.process.wait()


@pytest.fixture
def terminal():
    """Its far end, the options that give a process its near end, and what has been shown on it."""
    far, near = os.openpty()
    termios.tcsetwinsize(near, (24, 80))
    os.set_blocking(far, False)
    shown, closing = bytearray(), threading.Event()

    def read():
        while not closing.wait(0.02):
            with contextlib.suppress(OSError):
                shown.extend(os.read(far, 1 << 20))
        os.close(far)

    threading.Thread(target=read, daemon=True).start()
    streams = {
        "stdin": near,
        "stdout": near,
        "stderr": near,
        "preexec_fn": lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
    }
    yield near, streams, shown, closing.set
    closing.set()
    os.close(near)


def test_a_paused_terminal_holds_up_neither_the_watch_nor_its_end(start, terminal):
    near, streams, _, _ = terminal
    termios.tcflow(near, termios.TCOOFF)
    watch = start("--json", **streams)
    assert watch.goes_on()
    watch.process.terminate()
    assert watch.process.wait(30) == 0


def test_a_closed_pipe_does_not_end_it_but_a_screen_can(start):
    watch = start("--json", stdout=subprocess.PIPE)
    watch.process.stdout.close()
    assert watch.goes_on()
    with contextlib.suppress(InputError):
        watch.remote.order(EndWatch())
    assert watch.process.wait(30) == 0


def test_it_outlives_its_terminal(start, terminal):
    _, streams, shown, hang_up = terminal
    watch = start(**streams)
    wait_until(lambda: b"Stability" in shown, 40)
    hang_up()
    wait_until(lambda: any("lost its terminal" in entry.text for entry in watch.remote.snapshot().log), 30)
    assert watch.goes_on()


def test_it_outlives_a_screen_that_fails_and_says_so(start, terminal):
    _, streams, shown, _ = terminal
    watch = start(before=BREAK_THE_SCREEN, **streams)
    wait_until(lambda: b"The watch goes on" in shown, 40)
    assert b"ZeroDivisionError" in shown and watch.goes_on()


def test_a_hung_watch_is_named_with_its_cure(start, monkeypatch):
    watch = start("--json", stdout=subprocess.DEVNULL)
    watch.process.send_signal(signal.SIGSTOP)
    os.waitpid(watch.process.pid, os.WUNTRACED)
    monkeypatch.setattr("onboard.station.display.remote_watch._PATIENCE_S", 0.2)
    assert all(words in refusal("screen") for words in ("hung", f"kill -9 {watch.process.pid}"))
