"""ALR and HRM out, and ACK in."""

import math
import re
import unicodedata

from drivers.formats.checksum import HEX, checksum, sentence
from drivers.formats.sample import DAY_S

_LONGEST_BODY = 76  # so that the line keeps to NMEA's 82 characters
_ACK = re.compile(r"\$([A-Z0-9]{2}ACK,([0-9]{1,3}))(?:\*(..))?$")


def alr(number: int, active: bool, acknowledged: bool, text: str, utc_s: float | None) -> bytes:
    """The state of one alarm. `utc_s` is when it last changed."""
    plain = unicodedata.normalize("NFKD", text.replace("°", " deg")).encode("ascii", "ignore").decode()
    words = " ".join(re.sub(r"[^ -}]|[$*,!\\^]", " ", plain).split())
    body = f"IIALR,{_hhmmss(utc_s)},{number:03d},{'A' if active else 'V'},{'A' if acknowledged else 'V'},{words}"
    return sentence(body[:_LONGEST_BODY].rstrip())


def hrm(heel_deg: float | None, period_s: float | None, port_deg: float | None, starboard_deg: float | None) -> bytes:
    """Heel (starboard positive), roll period and the latest roll to each side. With no heel it is marked invalid."""
    heel, period, port, starboard = (
        "" if value is None or not math.isfinite(value) else f"{round(value, 1) + 0.0:.1f}"
        for value in (heel_deg, period_s, port_deg and abs(port_deg), starboard_deg and abs(starboard_deg))
    )
    return sentence(f"IIHRM,{heel},{period},{port},{starboard},{'A' if heel else 'V'},,,,,")


def acknowledged_number(line: str) -> int | None:
    """The alarm that a line acknowledges, if it is a sound ACK."""
    ack = _ACK.search(line.strip())
    return int(ack[2]) if ack and (ack[3] is None or HEX.get(ack[3]) == checksum(ack[1])) else None


def _hhmmss(utc_s: float | None) -> str:
    if utc_s is None:
        return ""
    minutes, seconds = divmod(int(utc_s % DAY_S), 60)
    return f"{minutes // 60:02d}{minutes % 60:02d}{seconds:02d}.00"
