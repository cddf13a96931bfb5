"""The NMEA 0183 sentences. Each reader takes the fields, the address being field 0, and gives a Sample.

Start at `motion.py`.
"""

from drivers.formats.sample import Signals


def present(**fields: str) -> Signals:
    """The fields that are not empty, as numbers. An empty field is unknown, never zero."""
    signals = {}
    for name, text in fields.items():  # a comprehension costs a call more, on every line
        if text:
            signals[name] = float(text)
    return signals


def signed(size: str, letter: str, plus: str, minus: str) -> float:
    """A size whose sign is a letter."""
    if letter not in (plus, minus):
        raise ValueError(f"{letter!r} should be {plus} or {minus}")
    return float(size) if letter == plus else -float(size)


def optional(fields: list[str], index: int) -> str:
    """A field that older versions of the sentence lack."""
    return fields[index] if index < len(fields) else ""
