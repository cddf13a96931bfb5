"""What bytes mean: a line or a frame in, samples out. One module a format; start at `sample.py`.

To add a format, add a module here with a subclass of `LineFormat` or `FrameFormat`. It is found by itself.
A phone app or a logger that writes a table needs only a description, in `apps`.
"""

import importlib
import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import ClassVar

from drivers.formats.dates import Dates
from drivers.formats.sample import MOTION_SIGNALS, Sample
from drivers.health.tally import Tally
from drivers.options import FeedOptions

_SAMPLES_TO_BE_SURE = 3
_SAMPLES_TO_BE_PATIENT, _QUESTIONS_TO_GIVE_UP = 10, 20


class SenderProfile:
    """What one sender has sent so far, so that a stray line cannot pass for a new format."""

    def __init__(self) -> None:
        self.roll_format: str | None = None  # the first that has given roll again and again
        self.learning = True  # while it is, `take` must see every line's samples
        self._samples = self._rolls = self._questions = 0

    @property
    def settled(self) -> bool:
        """Whether sound data has come as text."""
        return self._samples >= _SAMPLES_TO_BE_SURE

    def take(self, format_name: str, samples: Sequence[Sample]) -> None:
        for sample in samples:
            self._samples += bool(sample.signals or sample.gps)
            if not MOTION_SIGNALS.isdisjoint(sample.signals):
                self._rolls, self._questions = self._rolls + 1, 0
        if self.roll_format is None and self._rolls >= _SAMPLES_TO_BE_SURE:
            self.roll_format = format_name
        self.learning = self._rolls < _SAMPLES_TO_BE_PATIENT or self._questions > 0

    def must_ask(self) -> bool:
        """Count a line that only the user could settle. Among sound data it is a stray, unless the roll has stopped."""
        self._questions, self.learning = self._questions + 1, True
        return self._samples < _SAMPLES_TO_BE_PATIENT or self._questions >= _QUESTIONS_TO_GIVE_UP


@dataclass
class Context:
    """What a format may know besides the bytes."""

    options: FeedOptions
    tally: Tally
    dates: Dates
    channel: str = ""  # the MQTT topic or the file's name
    arrival_s: float = 0.0
    sound: bool = False  # the checksums of the lines in hand are all known to be right
    sender_profile: SenderProfile = field(default_factory=SenderProfile)


class LineFormat(ABC):
    name: ClassVar[str]
    starts: ClassVar[str] = ""  # the characters that its lines can begin with; "" for any
    rank: ClassVar[int] = 0  # a loose format ranks higher, and is asked later

    def __init__(self, context: Context) -> None:
        self.context = context

    @abstractmethod
    def read(self, line: str) -> Sequence[Sample] | None:
        """None if the line is not in this format. ValueError if it is damaged; SourceError if the user must decide."""

    def finish(self) -> Sequence[Sample]:
        """Whatever was held back, at the end of a file."""
        return ()


class FrameFormat(ABC):
    name: ClassVar[str]

    def __init__(self, context: Context) -> None:
        self.context = context
        self.good_frames = 0
        self.bad_frames = 0

    @abstractmethod
    def feed(self, data: bytes) -> list[Sample]:
        """The samples in the frames that these bytes complete."""


@cache
def known_formats() -> tuple[list[type[LineFormat]], list[type[FrameFormat]]]:
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return sorted(LineFormat.__subclasses__(), key=lambda each: (each.rank, each.name)), FrameFormat.__subclasses__()
