"""A real Mosquitto on loopback. Import the `broker` fixture, or use `Broker` for a configuration of your own."""

import getpass
import subprocess
import time
from pathlib import Path

import pytest

from benchmarks.servers import free_port, listening, mosquitto_program
from tests.needs import missing


def wait_until(condition, timeout_s=10.0):
    """The condition's first true value."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return value


class Broker:
    """`config` holds further lines for the listener, such as a password file or certificates."""

    def __init__(self, folder: Path, config: str = "", anonymous: bool = True):
        self.program = mosquitto_program()
        if not self.program:
            missing("Mosquitto is not installed")
        self.port = free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.log = folder / f"mosquitto-{self.port}.log"
        self.config = folder / f"mosquitto-{self.port}.conf"
        self.config.write_text(
            f"user {getpass.getuser()}\nlog_type all\nlistener {self.port} 127.0.0.1\n"
            f"allow_anonymous {str(anonymous).lower()}\n{config}\n"
        )
        self.process = None

    def start(self):
        with self.log.open("w") as log:
            self.process = subprocess.Popen([self.program, "-c", self.config], stdout=log, stderr=log)
        wait_until(self._listening)

    def stop(self):
        if self.process:
            self.process.terminate()
            self.process.wait(10)
            self.process = None

    def restart(self):
        self.stop()
        self.start()

    def wait_for_subscriber(self):
        """Return once some client has subscribed since the last start."""
        wait_until(lambda: "Sending SUBACK" in self.log.read_text())

    def _listening(self):
        assert self.process.poll() is None, self.log.read_text()
        return listening(self.port)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as running:
        yield running
