"""Runs the user's command on each new alarm, for a horn on a relay."""

import os
import shlex
import shutil
import stat
import subprocess
import time
from pathlib import Path

from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.watch.assessment import Alarm

LONGEST_RUN_S = 60.0
_MOST_AT_ONCE = 8
_NO_SUDO = english(
    "Under this service the alarm command cannot use sudo. "
    "Add the user to the gpio group instead, or take NoNewPrivileges out of the service."
)


def command_words(command: str) -> list[str]:
    """Return the program, by its full path, and its arguments. InputError if there is no such program."""
    program, *arguments = _split(command)
    if not (found := shutil.which(program)):
        raise InputError(f"--on-alarm {command!r} names no program that can be run: give its full path")
    return [found, *arguments]


def with_whole_paths(command: str, folder: Path) -> str:
    """Return a command that runs from any folder with any PATH as it would now from this one."""
    program, *arguments = _split(command)
    beside = shutil.which(folder / program) if Path(program).name != program else None
    found = beside or shutil.which(program)
    words = [str(Path(found).absolute()) if found else program]
    words += [str((folder / word).absolute()) if os.path.isfile(folder / word) else word for word in arguments]  # noqa: PTH113
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _split(command: str) -> list[str]:
    try:
        words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
    except ValueError as error:
        raise InputError(f"--on-alarm {command!r} cannot be read ({error}): check its quotes") from error
    if not words:
        raise InputError("--on-alarm is empty: name a program, or leave it out")
    return words


def command_environment(told: dict[str, str]) -> dict[str, str]:
    """Our own, less rollwatch's settings, which may hold a password, and with what the command is told."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ROLLWATCH_")}
    return environment | {f"ROLLWATCH_{name}": value for name, value in told.items()}


def _privileges_are_barred() -> bool:
    """As the service's NoNewPrivileges does."""
    try:
        return "NoNewPrivs:\t1" in Path("/proc/self/status").read_text() and os.geteuid() != 0
    except OSError:
        return False


class AlarmCommand:
    """There is no shell: the alarm reaches the command only through its environment."""

    def __init__(self, command: str) -> None:
        self._words = _split(command)
        self._running: list[tuple[float, subprocess.Popen[bytes]]] = []
        self._barred = _privileges_are_barred()
        self._failure: Message | None = None
        # Said now, not when the horn first fails to sound.
        program = shutil.which(self._words[0])
        needs_them = (program and Path(program).stat().st_mode & stat.S_ISUID) or "sudo" in command.split()
        self.problem = _NO_SUDO if self._barred and needs_them else None

    def fault(self) -> Message | None:
        """Return why the command cannot start, if it cannot. The program is looked for again each time."""
        if shutil.which(self._words[0]):
            return self._failure
        return english(
            "The horn will not sound: its program {file_name} is not found. Put it back, or correct --on-alarm.",
            file_name=self._words[0],
        )

    def run(self, alarm: Alarm, simulated: bool) -> None:
        if len(self._running) >= _MOST_AT_ONCE:
            self._running[0][1].kill()
        told = {"ALARM": alarm.name, "SEVERITY": alarm.severity, "TEXT": alarm.text, "SIMULATED": str(int(simulated))}
        quiet = subprocess.DEVNULL  # its output would spoil the screen or the JSON
        try:
            process = subprocess.Popen(
                self._words, env=command_environment(told), stdin=quiet, stdout=quiet, stderr=quiet
            )
        except (OSError, ValueError) as error:
            failure = english("The alarm command could not start: {error}.", error=error)
            self._failure = failure if shutil.which(self._words[0]) else None
        else:
            self._failure = None
            self._running.append((time.monotonic(), process))

    def attend(self, now_s: float) -> None:
        """Collect the runs that have ended, and end those that hang."""
        for began_s, process in self._running:
            if process.poll() is not None:
                ended = english("The alarm command ended with code {code:d}.", code=process.returncode)
                self.problem = joined([ended, _NO_SUDO if self._barred else None]) if process.returncode else None
            elif now_s - began_s > LONGEST_RUN_S:
                process.kill()
        self._running = [run for run in self._running if run[1].returncode is None]
