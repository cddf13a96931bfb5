"""The NMEA 0183 checksum."""

HEX = {f"{high}{low}": int(high + low, 16) for high in "0123456789ABCDEFabcdef" for low in "0123456789ABCDEFabcdef"}


def checksum(text: str) -> int:
    """The XOR of all the bytes."""
    total = 0
    for byte in text.encode("latin-1", "replace"):
        total ^= byte
    return total


def sentence(body: str) -> bytes:
    """A whole line, from what stands between `$` and `*`."""
    return f"${body}*{checksum(body):02X}\r\n".encode("ascii")
