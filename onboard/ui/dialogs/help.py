"""What the verdicts mean, and every key."""

from collections.abc import Iterable
from typing import ClassVar

from rich.align import Align
from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.language import english, tr, translated
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.palette import Area
from onboard.ui.keys import KEYS
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.watch.names import STATUS_WORDS

KEY_COLUMNS = 4
VERDICTS = {
    "ok": english("Even the low end of GM is enough, and nothing is in doubt."),
    "caution": english("GM may be too low, or a warning or a doubt stands."),
    "danger": english("GM is too low, or a grave alarm stands. Act now."),
    "unknown": english("It cannot tell. That does not mean that she is safe."),
}
MARKS = english(
    "GM is the measure of her stability. The range under it holds the truth nine times in ten. UNCALIBRATED means "
    "that it rests on a formula. HELD means that it is an earlier value."
)
AID = english("rollwatch is an aid. It is not type-approved, and does not replace the stability booklet.")


class Help(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("question_mark", "close")]
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link) -> None:
        super().__init__(link, tr("Help"), "", (("↑↓", tr("Scroll")),))
        self._text = Pane()

    def parts(self) -> Iterable[Widget]:
        return (self._text,)

    def show(self) -> None:
        super().show()
        self._text.show(_help)


def _help(area: Area) -> RenderableType:
    palette = area.palette
    verdicts, keys = Table.grid(padding=(0, 1)), Table.grid(padding=(0, 1))
    verdicts.add_column()
    verdicts.add_column(overflow="fold")
    for status, meaning in VERDICTS.items():
        word = Align.center(f" {translated(STATUS_WORDS[status])} ", palette.badge(palette.of(status)))
        verdicts.add_row(word, translated(meaning))
    for style in (f"bold {palette.accent}", "") * KEY_COLUMNS:
        keys.add_column(style=style, no_wrap=True)
    cells = [cell for key, each in KEYS.items() for cell in (key, translated(each.name))]
    for start in range(0, len(cells), 2 * KEY_COLUMNS):
        keys.add_row(*cells[start : start + 2 * KEY_COLUMNS])
    return Group(verdicts, Text(translated(MARKS), palette.dim), keys, Text(translated(AID), palette.caution))
