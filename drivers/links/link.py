"""What all live links share: a thread that connects, reads, and tries again for ever."""

import threading
import time
from abc import ABC, abstractmethod

from drivers.framing.decoder import Framing
from drivers.links.address import Address
from drivers.links.inbox import Chunk, Inbox
from drivers.text.message import Message, english, joined, verbatim

POLL_S = 0.2  # how soon a link notices that it is to stop
FIRST_RETRY_S, LAST_RETRY_S = 0.25, 5.0
TRIED_AGAIN = english("It is tried again every few seconds.")


def in_words(error: Exception) -> Message:
    """Return one of our own errors as it was worded, and the system's as a sentence."""
    text = getattr(error, "strerror", None) or str(error)
    return text if isinstance(text, Message) else verbatim(text.rstrip(". ") + ".")


class Link(ABC):
    silence_cure = english("Check that the sensor is on and sending.")

    def __init__(self, address: Address, inbox: Inbox, number: int) -> None:
        self.address = address
        self.connected = False
        self.ended = False  # nothing more can ever come
        self.problem: Message | None = None  # why the last attempt failed, and what to try
        self.notes: dict[str, Message] = {}
        self.heard_s: float | None = None  # on the monotonic clock
        self._inbox, self._number = inbox, number
        self._thread = threading.Thread(target=self._run, name=f"link {address.name}", daemon=True)

    @abstractmethod
    def _session(self) -> None:
        """Connect and read, until the link fails or must be opened afresh. Leave nothing open."""

    @abstractmethod
    def _cure(self, error: Exception) -> Message:
        """What to try after a failure."""

    def start(self) -> None:
        self._thread.start()

    def join(self) -> None:
        if self._thread.is_alive():
            self._thread.join(1.0)

    @property
    def _running(self) -> bool:
        return not self._inbox.closed.is_set()

    def _run(self) -> None:
        retry_s = FIRST_RETRY_S
        while self._running and not self.ended:
            heard_s = self.heard_s
            try:
                self._session()
            except Exception as error:  # whatever a driver or a library throws, the watch must go on
                self.problem = joined((in_words(error), self._cure(error)))
            self.connected = False
            retry_s = FIRST_RETRY_S if self.heard_s != heard_s else min(2 * retry_s, LAST_RETRY_S)
            self._inbox.closed.wait(retry_s)

    def _opened(self) -> None:
        self.connected, self.problem = True, None
        self._inbox.put(self._chunk(None, "", "stream"))

    def _deliver(self, data: bytes, sender: str = "", framing: Framing = "stream") -> None:
        self._inbox.put(self._chunk(data, sender, framing))
        self.heard_s = time.monotonic()

    def _chunk(self, data: bytes | None, sender: str, framing: Framing) -> Chunk:
        return Chunk(self._number, data, sender, time.monotonic(), framing)
