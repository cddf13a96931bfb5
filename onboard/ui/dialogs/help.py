"""What the verdicts mean, and every key."""

from collections.abc import Iterable
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane

VERDICTS = {
    "ok": "Even the low end of GM is enough, and no alarm stands.",
    "caution": "GM may be too low, or a warning stands. Read why.",
    "danger": "GM is too low, or a grave alarm stands. Act now.",
    "unknown": "It cannot tell. That does not mean that she is safe.",
}
KEYS = (
    ("1–5", "Pages", "a", "Acknowledge the alarms"),
    ("l", "Loading, or today's draught", "i", "What if: a weight, a tank, ice"),
    ("b s w", "Beaufort, sea, swell", "c g", "Wanted course; time or fuel"),
    ("u", "Suspend or resume the GM", "e", "Evidence for the period"),
    ("r", "Roll test and calibration", "t", "Stopwatch, with no sensor"),
    ("z", "Zero the list", "n q", "Night or day; quit"),
)
MARKS = (
    "GM comes from her roll period. The range under it holds the truth nine times in ten. UNCALIBRATED means that "
    "it rests on a formula: a roll test narrows it. HELD means that it is an earlier value."
)
AID = "rollwatch is an aid. It is not type-approved, and does not replace the stability booklet."


class Help(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark", "close")]
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link) -> None:
        super().__init__(link, "Help", "", ())
        self._text = Pane()

    def parts(self) -> Iterable[Widget]:
        return (self._text,)

    def show(self) -> None:
        super().show()
        self._text.show(_help)


def _help(area: Area) -> RenderableType:
    palette = area.palette
    verdicts, keys = Table.grid(padding=(0, 1)), Table.grid(padding=(0, 1))
    for status, meaning in VERDICTS.items():
        verdicts.add_row(Text(status.upper().center(9), palette.badge(palette.of(status))), meaning)
    for style in (f"bold {palette.accent}", "") * 2:
        keys.add_column(style=style, justify="right" if style else "left")
    for row in KEYS:
        keys.add_row(*row)
    return Group(verdicts, Text(MARKS, palette.dim), "", keys, "", Text(AID, palette.caution))
