"""Angles that no ship makes. They come from a sender that uses another unit than its format lays down."""

from dataclasses import dataclass, field

from drivers.formats.sample import Sample
from drivers.health.tally import Tally
from drivers.text.message import Message

_WILDEST_ROLL_DEG, _WILDEST_PITCH_DEG = 40.0, 13.0  # rms about the mean; a boat in breaking seas stays well within
_WILDEST_DEG = {"roll_deg": _WILDEST_ROLL_DEG, "pitch_deg": _WILDEST_PITCH_DEG}
_FEWEST, _MEAN_OF, _SOUND_TO_BE_TRUSTED, _OPENING = 40, 200, 600, 200  # samples
_MAX_SENDERS = 64


@dataclass(slots=True)
class _Spread:
    count: int = 0
    mean_deg: float = 0.0
    variance_deg2: float = 0.0

    def add(self, angle_deg: float) -> None:
        self.count += 1
        share = 1 / min(self.count, _MEAN_OF)
        off_deg = (angle_deg - self.mean_deg + 180) % 360 - 180
        self.mean_deg += share * off_deg
        self.variance_deg2 = (1 - share) * (self.variance_deg2 + share * off_deg**2)


@dataclass(slots=True)
class _Sender:
    spreads: dict[str, _Spread] = field(default_factory=lambda: {name: _Spread() for name in _WILDEST_DEG})
    opening: list[Sample] = field(default_factory=list)
    steep_in_a_row: int = 0
    watched_for: int = 0  # samples; while every angle is small there is nothing to work out
    distrusted_for: int = 0


class AngleCheck:
    def __init__(self, tally: Tally, note: Message) -> None:
        self._tally, self._note = tally, note
        self._senders: dict[str, _Sender] = {}

    def apply(self, name: str, sample: Sample) -> None:
        """Take the angles out of the sample, while its sender's are implausible."""
        if (sender := self._senders.get(name)) is None:
            if len(self._senders) >= _MAX_SENDERS:
                self._senders.clear()
            sender = self._senders[name] = _Sender()
        doubted = [sample]
        if len(sender.opening) < _OPENING:  # in a file these still wait to be timed, so they can be taken back too
            sender.opening.append(sample)
            doubted = sender.opening
        signals = sample.signals
        if (
            abs(signals.get("roll_deg", 0.0)) > _WILDEST_ROLL_DEG
            or abs(signals.get("pitch_deg", 0.0)) > _WILDEST_PITCH_DEG
        ):
            sender.watched_for = _SOUND_TO_BE_TRUSTED
        elif not (sender.watched_for or sender.distrusted_for):
            return
        sender.watched_for = max(sender.watched_for - 1, 0)
        if _is_wild(sender, sample):
            sender.distrusted_for = _SOUND_TO_BE_TRUSTED
            self._tally.note("unit", self._note)
            self._tally.heard("refusals", "unit")
        elif sender.distrusted_for == 1:
            self._tally.note("unit", None)
        if sender.distrusted_for:
            sender.distrusted_for -= 1
            for each in doubted:
                each.signals = {name: value for name, value in each.signals.items() if name not in _WILDEST_DEG}


def _is_wild(sender: _Sender, sample: Sample) -> bool:
    wild = False
    for name, spread in sender.spreads.items():
        angle_deg = sample.signals.get(name)
        if angle_deg is not None and abs(angle_deg) < 1e6:
            if name == "pitch_deg":
                sender.steep_in_a_row = sender.steep_in_a_row + 1 if 90 < angle_deg % 360 < 270 else 0
            spread.add(angle_deg)
            wild = wild or (spread.count >= _FEWEST and spread.variance_deg2 > _WILDEST_DEG[name] ** 2)
    return wild or sender.steep_in_a_row >= min(3, len(sender.opening))
