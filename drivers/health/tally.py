"""What has been heard from one source so far."""

import threading
from collections import deque

from drivers.text.message import Message

MAX_NOTES = 24
MAX_NAMES = 40
_LONGEST_NAME, _LONGEST_VALUE = 60, 400


def printable(text: str, longest: int = _LONGEST_NAME) -> str:
    """Text from a wire, made safe to show."""
    shown = "".join(letter if letter.isprintable() else "·" for letter in text[:longest])
    return shown + "…" * (len(text) > longest)


def printable_message(message: Message) -> Message:
    """Return the message with the text from a wire in its values made safe to show."""
    values = dict(message.values)
    for name, value in values.items():
        text = str(value) if isinstance(value, Exception) else value
        if isinstance(text, str):
            values[name] = printable_message(text) if isinstance(text, Message) else printable(text, _LONGEST_VALUE)
    return Message(message.template, values)


class Tally:
    """Written by the thread that decodes, and read by any."""

    def __init__(self, name: str, live: bool = False) -> None:
        self.name, self.live = name, live
        self.bytes = 0
        self.good_lines = 0
        self.bad_lines = 0
        self.first_fault: Message | None = None  # where the first bad line was, and what was wrong with it
        self.has_roll = False
        self.has_clock = True
        self.simulated = False
        self.echoes: deque[list[str]] = deque(maxlen=30)  # the fields of the sentences that we have lately sent
        self.remounts = 0  # what was learnt of its sensors' zeros holds only until the next
        self._lock = threading.Lock()
        self._notes: dict[str, Message] = {}
        self._names: dict[str, dict[str, None]] = {}

    def note(self, subject: str, text: Message | None) -> None:
        """Say one thing on a subject, in place of what was said before; None takes it back."""
        with self._lock:
            if text is None:
                self._notes.pop(subject, None)
            elif subject in self._notes or len(self._notes) < MAX_NOTES:
                self._notes[subject] = printable_message(text)

    def notes(self) -> tuple[Message, ...]:
        with self._lock:
            return tuple(self._notes.values())

    def heard(self, kind: str, name: str) -> None:
        """Remember the name of a format, sentence, column or the like."""
        with self._lock:
            names = self._names.setdefault(kind, {})
            if len(names) < MAX_NAMES:
                names[printable(name)] = None

    def names(self, kind: str) -> list[str]:
        with self._lock:
            return list(self._names.get(kind, ()))
