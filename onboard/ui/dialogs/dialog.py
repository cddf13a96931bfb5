"""What every dialog has."""

from collections.abc import Iterable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.message import Message
from textual.screen import ModalScreen
from textual.widget import Widget

from onboard.language import tr, translated
from onboard.station.orders.kinds import Order
from onboard.ui.bars import Keys, Masthead, key_line
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.ui.words import printable


class Dialog(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "close", priority=True),
        Binding("up", "move(-1)", priority=True),
        Binding("down", "move(1)", priority=True),
    ]

    class Closed(Message):
        """The page is in view again."""

    def __init__(self, link: Link, title: str, intro: str, keys: Keys) -> None:
        super().__init__()
        self.link, self._heading, self._keys = link, title, keys
        self._masthead = Masthead(link)
        self._intro, self._said, self._sending = intro, ("", ""), False
        self._intro_pane, self._answer, self._key_pane = Pane(classes="intro"), Pane(classes="answer"), Pane()

    def compose(self) -> ComposeResult:
        self._intro_pane.display = bool(self._intro)
        body = VerticalScroll(self._intro_pane, *self.parts(), can_focus=False, id="body")
        frame = Vertical(body, Vertical(self._answer, self._key_pane, id="foot"), id="dialog")
        frame.border_title = Text(translated(self._heading))
        yield self._masthead
        yield Vertical(frame, id="middle")

    def parts(self) -> Iterable[Widget]:
        return ()

    def on_mount(self) -> None:
        self.show()

    def show(self) -> None:
        """Bring the panes up to date; it is called with each snapshot."""
        self._masthead.show()
        self._intro_pane.show(_paragraph, self._intro, "")
        self._answer.display = bool(self._said[0])
        self._answer.show(_paragraph, *self._said)
        self._key_pane.show(key_line, (*self._keys, ("Esc", tr("Close"))))

    def say(self, text: str, status: str = "") -> None:
        self._said = text, status
        if self.is_attached:
            self.show()

    def refuse(self, why: str) -> None:
        self._sending = False
        if self.is_attached:
            self.say(why, "danger")
        else:
            self.app.notify(printable(translated(why)), severity="error", markup=False)

    def send(self, order: Order) -> None:
        """Close once the order is carried out; stay open to say why if it is refused."""
        if self._sending:  # Enter was pressed twice
            return
        app, self._sending = self.app, True

        def done(text: str) -> None:
            app.notify(printable(translated(text)), markup=False)
            self.action_close()

        self.link.order(order, done, self.refuse)

    def action_move(self, step: int) -> None:
        self.query_one("#body").scroll_relative(y=step, animate=False)

    def action_close(self) -> None:
        if self.is_attached and self.app.screen is self:
            self.dismiss()
            self.app.post_message(self.Closed())


def _paragraph(area: Area, text: str, status: str) -> Text:
    return Text(translated(text), f"bold {area.palette.of(status)}" if status else "")
