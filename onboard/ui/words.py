"""Values as the screen words them."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from rich.table import Table
from rich.text import Text

from onboard.interval import Interval
from onboard.station.snapshot import Snapshot
from onboard.ui.draw.palette import Palette
from onboard.watch.assessment import Assessment

NONE = "–"
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Without the codes by which a vessel's name or a sensor's bytes could steer the terminal."""
    return _CONTROLS.sub("", text)


def verdict_word(snapshot: Snapshot) -> str:
    return "STOPPED" if snapshot.state == "stopped" else snapshot.assessment.status.upper()


def verdict_colour(palette: Palette, word: str) -> str:
    return palette.danger if word == "STOPPED" else palette.of(word.lower())


def last_timed_roll(snapshot: Snapshot) -> Assessment | None:
    """All that a boat with no sensor knows. Whatever shows it must say when it was timed."""
    return snapshot.timed_roll if snapshot.state == "no-source" else None


def gm_words(gm_m: Interval) -> str:
    return f"GM {gm_m.value:.2f} m ({gm_m.low:.2f} to {gm_m.high:.2f})"


def figure(value: float | None, form: str, unit: str = "") -> str:
    return NONE if value is None else f"{value:{form}}{unit}"


def side(angle_deg: float | None) -> str:
    if angle_deg is None:
        return NONE
    return "upright" if abs(angle_deg) < 0.05 else f"{abs(angle_deg):.1f}° {'stbd' if angle_deg > 0 else 'port'}"


def position(latitude_deg: float | None, longitude_deg: float | None) -> str:
    def part(degrees: float, signs: str) -> str:
        whole, tenths = divmod(round(abs(degrees) * 600), 600)
        return f"{whole}°{tenths / 10:04.1f}′{signs[degrees < 0]}"

    if latitude_deg is None or longitude_deg is None:
        return NONE
    return f"{part(latitude_deg, 'NS')} {part(longitude_deg, 'EW')}"


def span(duration_s: float) -> str:
    if duration_s < 90:
        return f"{max(duration_s, 0):.0f} s"
    return f"{duration_s / 60:.0f} min" if duration_s < 5400 else f"{duration_s / 3600:.0f} h"


def utc(utc_s: float, form: str = "%H:%M") -> str:
    return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=utc_s)).strftime(form)


def labelled(palette: Palette, rows: Iterable[tuple[str, str | Text]]) -> Table:
    """Dim names down the left, with their values beside them."""
    table = Table.grid(padding=(0, 1))
    table.add_column(style=palette.dim, no_wrap=True)
    table.add_column()
    for name, value in rows:
        table.add_row(name, value)
    return table
