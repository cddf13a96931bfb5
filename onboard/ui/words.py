"""Values as the screen words them."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from rich.table import Table
from rich.text import Text

from onboard.interval import Interval
from onboard.language import tr
from onboard.logbook.wording import position_words
from onboard.ui.draw.palette import Area, Palette

NONE = "–"
GROUND_MARKS = {"sound": "✓", "doubted": "?", "unchecked": NONE}
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Return the text without the codes by which a vessel's name or a sensor's bytes could steer the terminal."""
    return _CONTROLS.sub("", text)


def gm_words(gm_m: Interval) -> str:
    return tr("GM {gm:.2f} m ({low:.2f} to {high:.2f})", gm=gm_m.value, low=gm_m.low, high=gm_m.high)


def figure(value: float | None, form: str, unit: str = "") -> str:
    return NONE if value is None else f"{value:{form}}{unit}"


def side(angle_deg: float | None) -> str:
    if angle_deg is None:
        return NONE
    if abs(angle_deg) < 0.05:
        return tr("upright")
    return tr("{angle:.1f}° stbd", angle=angle_deg) if angle_deg > 0 else tr("{angle:.1f}° port", angle=-angle_deg)


def position(latitude_deg: float | None, longitude_deg: float | None) -> str:
    return NONE if latitude_deg is None or longitude_deg is None else position_words(latitude_deg, longitude_deg)


def span(duration_s: float) -> str:
    if duration_s < 90:
        return tr("{seconds:.0f} s", seconds=max(duration_s, 0))
    if duration_s < 5400:
        return tr("{minutes:.0f} min", minutes=duration_s / 60)
    return tr("{hours:.0f} h", hours=duration_s / 3600)


def utc(utc_s: float, form: str = "%H:%M") -> str:
    return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=utc_s)).strftime(form)


def labelled(palette: Palette, rows: Iterable[tuple[str, str | Text]]) -> Table:
    """Return a table of dim names down the left, with their values beside them."""
    table = Table.grid(padding=(0, 1))
    table.add_column(style=palette.dim, no_wrap=True)
    table.add_column(overflow="fold")  # an ellipsis would cut a Korean word that just fills the line
    for name, value in rows:
        table.add_row(name, value)
    return table


def name_table(area: Area, rows: tuple[tuple[str, str], ...]) -> Table:
    return labelled(area.palette, rows)
