"""A dialog that offers a few things to do."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.widget import Widget

from onboard.language import tr
from onboard.station.orders.kinds import Order
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane

Option = tuple[str, Order | Callable[[], Dialog | None] | None]  # an order to send, what to do or open, or nothing


class Choice(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "choose", priority=True),
        *(Binding(str(index + 1), f"pick({index})", priority=True) for index in range(9)),
    ]

    def __init__(self, link: Link, title: str, intro: str, options: Sequence[Option], first: int = 0) -> None:
        keys = (("1" if len(options) == 1 else f"1–{min(len(options), 9)}", tr("or")), ("↑↓ Enter", tr("Choose")))
        super().__init__(link, title, intro, keys)
        self._options, self._index = options, first
        self._rows = [Pane() for _ in options]

    def parts(self) -> Iterable[Widget]:
        return self._rows

    def show(self) -> None:
        super().show()
        for index, (row, (label, _)) in enumerate(zip(self._rows, self._options, strict=True)):
            row.show(_option, index + 1, label, index == self._index)

    def on_click(self, event: events.Click) -> None:
        if isinstance(event.widget, Pane) and event.widget in self._rows:
            self.app.call_later(self.action_pick, self._rows.index(event.widget))

    async def action_pick(self, index: int) -> None:
        if index < len(self._options):
            self._index = index
            await self.action_choose()

    def action_move(self, step: int) -> None:
        self._index = (self._index + step) % len(self._options)
        self._rows[self._index].scroll_visible(animate=False)
        self.show()

    async def action_choose(self) -> None:
        self.show()
        chosen = self._options[self._index][1]
        if chosen is None:
            self.action_close()
        elif not callable(chosen):
            self.send(chosen)
        elif dialog := chosen():
            await self.app.switch_screen(dialog)


def _option(area: Area, number: int, label: str, chosen: bool) -> Text:
    key = f" {number if number < 10 else ' '} "
    if chosen:
        return Text(f"{key}{label} ", area.palette.badge(area.palette.accent))
    return Text.assemble((key, f"bold {area.palette.accent}"), label)
