"""Standard input, so that any program can be a source: `candump can0 | rollwatch watch boat.toml --source -`."""

import contextlib
import os
import select
import sys

from drivers.errors import SourceError
from drivers.links.address import Address
from drivers.links.inbox import Inbox
from drivers.links.link import POLL_S, Link
from drivers.text.message import Message, english


class StandardInputLink(Link):
    silence_cure = english("Check the program that writes to rollwatch. It must flush each line.")

    def __init__(self, address: Address, inbox: Inbox, number: int) -> None:
        super().__init__(address, inbox, number)
        try:
            self._pipe = os.fdopen(os.dup(0), "rb", buffering=0)
        except OSError:
            raise SourceError("-: there is no standard input. Pipe a program into rollwatch") from None

    def _session(self) -> None:
        self._opened()
        while self._running:
            if sys.platform != "win32" and not select.select([self._pipe], [], [], POLL_S)[0]:
                continue
            if not (data := self._pipe.read(65536)):
                self._inbox.put(self._chunk(b"", "", "whole"))  # the last line may have no end
                self.ended = True
                break
            self._deliver(data)
        self._pipe.close()

    def _cure(self, error: Exception) -> Message:
        return self.silence_cure


def take_keyboard() -> None:
    """Once a feed has the pipe, make the terminal standard input again, so that the screen can read its keys."""
    with contextlib.suppress(OSError), open("/dev/tty", "rb") as terminal:  # noqa: PTH123
        os.dup2(terminal.fileno(), 0)
