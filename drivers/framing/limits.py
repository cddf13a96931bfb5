"""Values that are out of range."""

from collections.abc import Sequence

from drivers.formats.message import DIRECTION, LIMITS, Message
from drivers.health.tally import Tally
from drivers.text.message import english


def within_limits(messages: Sequence[Message], tally: Tally) -> list[Message]:
    for message in messages:
        for name, value in message.signals.items():
            low, high = LIMITS[name]
            if not low <= value <= high:
                _mend(message, tally)
                break
    return list(messages)


def _mend(message: Message, tally: Tally) -> None:
    """A roll to port may come as 359, and a wind to port as -10. Any other value out of range is dropped."""
    signals = {}
    for name, value in message.signals.items():
        if name in ("roll_deg", "pitch_deg") and 180 < value <= 360:
            value -= 360
        elif LIMITS[name] == DIRECTION and -180 <= value <= 400:
            value = min(value % 360, DIRECTION[1])
        if LIMITS[name][0] <= value <= LIMITS[name][1]:
            signals[name] = value
        else:
            tally.bad_lines += 1
            tally.note(
                "range",
                english("Values out of range are skipped, such as {value:g} for {name}.", value=value, name=name),
            )
    message.signals = signals
