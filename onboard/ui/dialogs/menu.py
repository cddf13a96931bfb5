"""Everything that the screen can do, in a list that narrows as the master types."""

import unicodedata
from collections.abc import Iterable, Mapping
from typing import ClassVar

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Input

from onboard.language import tr, translated
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.palette import Area
from onboard.ui.keys import Key
from onboard.ui.link import Link
from onboard.ui.pane import Pane

Entries = tuple[tuple[str, Key], ...]


class Menu(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "choose", priority=True),
    ]
    DEFAULT_CLASSES = "large"

    def __init__(self, link: Link, keys: Mapping[str, Key]) -> None:
        super().__init__(link, tr("Menu"), "", (("↑↓ Enter", tr("Choose")),))
        self._entries, self._index = tuple(keys.items()), 0
        self._search = Input(placeholder=tr("Type a word to search"), compact=True, id="search")
        self._search.cursor_blink = False
        self._list = Pane(classes="chart")

    def parts(self) -> Iterable[Widget]:
        return self._search, self._list

    def on_mount(self) -> None:
        self.set_focus(self._search)

    def show(self) -> None:
        super().show()
        self._list.show(_entries, self._found, self._index)

    def on_input_changed(self) -> None:
        self._index = 0
        self.show()

    def on_click(self, event: events.Click) -> None:
        if event.widget is self._list and (offset := event.get_content_offset(self._list)):
            self._index = _first_row(self._index, self._list.size.height) + offset.y
            self._run()

    def action_move(self, step: int) -> None:
        self._index = (self._index + step) % max(len(self._found), 1)
        self.show()

    def action_choose(self) -> None:
        self._search.call_later(self.call_after_refresh, self._run)  # Enter overtakes the letters typed before it

    @property
    def _found(self) -> Entries:
        return search(self._entries, self._search.value)

    def _run(self) -> None:
        if self._index < len(self._found) and self.app.screen is self:
            self.action_close()
            self.app.call_later(self.app.run_action, self._found[self._index][1].action)


def search(entries: Entries, typed: str) -> Entries:
    """Return the entries that hold every typed word, in the reader's language or in English. Names match first."""
    words = _folded(typed).split()

    def holds(*texts: str) -> bool:
        text = _folded(" ".join((*texts, *map(translated, texts))))
        return all(word in text for word in words)

    found = [(key, each) for key, each in entries if holds(key, each.name, each.purpose)]
    return tuple(sorted(found, key=lambda entry: (words != [entry[0]], not holds(entry[1].name))))


def _folded(text: str) -> str:
    """Return the text without capitals or accents."""
    return "".join(each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each))


def _first_row(chosen: int, rows: int) -> int:
    return max(chosen - rows + 1, 0)


def _entries(area: Area, entries: Entries, chosen: int) -> RenderableType:
    palette, first = area.palette, _first_row(chosen, area.height)
    if not entries:
        return Text(tr("Nothing matches."), palette.dim)
    table = Table.grid(padding=(0, 1), expand=True)
    table.add_column(style=f"bold {palette.accent}", no_wrap=True)
    table.add_column(no_wrap=True)
    table.add_column(style=palette.dim, no_wrap=True, ratio=1)
    for index, (key, each) in enumerate(entries[first : first + area.height], first):
        style = palette.badge(palette.accent) if index == chosen else ""
        table.add_row(f" {key}", translated(each.name), translated(each.purpose), style=style)
    return table
