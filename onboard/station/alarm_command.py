"""Runs the user's command on each new alarm, for a horn on a relay."""

import os
import shlex
import shutil
import subprocess
import time

from onboard.errors import InputError
from onboard.watch.view import Alarm

LONGEST_RUN_S = 60.0
_MOST_AT_ONCE = 8


class AlarmCommand:
    """There is no shell: the alarm reaches the command only through its environment."""

    def __init__(self, command: str) -> None:
        try:
            words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
        except ValueError as error:
            raise InputError(f"--on-alarm {command!r} cannot be read ({error}): check its quotes") from error
        if not words or not (program := shutil.which(words[0])):
            raise InputError(f"--on-alarm {command!r} names no program that can be run: give its full path")
        self._words = [program, *words[1:]]
        self._running: list[tuple[float, subprocess.Popen[bytes]]] = []
        self.problem: str | None = None

    def run(self, alarm: Alarm, simulated: bool) -> None:
        if len(self._running) >= _MOST_AT_ONCE:
            self._running[0][1].kill()
        told = {"ALARM": alarm.name, "SEVERITY": alarm.severity, "TEXT": alarm.text, "SIMULATED": str(int(simulated))}
        environment = {name: value for name, value in os.environ.items() if not name.startswith("ROLLWATCH_")}
        environment |= {f"ROLLWATCH_{name}": value for name, value in told.items()}
        quiet = subprocess.DEVNULL  # its output would spoil the screen or the JSON
        try:
            process = subprocess.Popen(self._words, env=environment, stdin=quiet, stdout=quiet, stderr=quiet)
        except (OSError, ValueError) as error:
            self.problem = f"The alarm command could not start: {error}."
        else:
            self._running.append((time.monotonic(), process))

    def attend(self, now_s: float) -> None:
        """Collect the runs that have ended, and end those that hang."""
        for began_s, process in self._running:
            if process.poll() is not None:
                self.problem = (
                    f"The alarm command ended with code {process.returncode}." if process.returncode else None
                )
            elif now_s - began_s > LONGEST_RUN_S:
                process.kill()
        self._running = [run for run in self._running if run[1].returncode is None]
