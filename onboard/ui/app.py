"""The bridge screen."""

import contextlib
import os
import time
import traceback
from collections.abc import Callable
from typing import ClassVar

from textual import events
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.message import Message
from textual.widgets import ContentSwitcher

from onboard.language import LANGUAGES, language, tr, translated
from onboard.language.choice import keep_language
from onboard.station.display.snapshot import WatchAccess
from onboard.station.orders.kinds import Acknowledge, EndWatch, Order, SetCourse, SetGear
from onboard.ui import bars
from onboard.ui.bars import LEAST_ROWS_FOR_BARS, Masthead
from onboard.ui.dialogs import loading, sea, ship
from onboard.ui.dialogs.choice import Choice, Option
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.dialogs.evidence import EvidenceDialog
from onboard.ui.dialogs.grounds import GroundsDialog
from onboard.ui.dialogs.help import Help
from onboard.ui.dialogs.menu import Menu
from onboard.ui.dialogs.phone import PhoneDialog
from onboard.ui.dialogs.roll_test import RollTestDialog
from onboard.ui.dialogs.sensor_check import SensorCheckDialog
from onboard.ui.dialogs.stopwatch import Stopwatch
from onboard.ui.draw.palette import DAY, NIGHT
from onboard.ui.keys import KEYS, Key, hints, needed_now
from onboard.ui.link import Link
from onboard.ui.pages.advice import AdvicePage
from onboard.ui.pages.criteria import CriteriaPage
from onboard.ui.pages.loading import LoadingPage
from onboard.ui.pages.log import LogPage
from onboard.ui.pages.passage import PassagePage
from onboard.ui.pages.sensors import SensorsPage
from onboard.ui.pages.watch import WatchPage
from onboard.ui.pane import Pane
from onboard.ui.theme import PALETTES, textual_theme
from onboard.ui.words import printable

REFRESH_S = 1.0
BELL_EVERY_S = 1.9
PAGES = (WatchPage, CriteriaPage, AdvicePage, SensorsPage, LogPage, LoadingPage, PassagePage)
ALL_KEYS = KEYS | {str(n): Key(f"page({n - 1})", page.TITLE, page.PURPOSE) for n, page in enumerate(PAGES, 1)}
DIALOGS: dict[str, Callable[[Link], Dialog]] = {
    "l": loading.condition,
    "d": ship.declaration,
    "o": GroundsDialog,
    "k": SensorCheckDialog,
    "p": PhoneDialog,
    "u": ship.suspension,
    "z": ship.list_zero,
    "f": loading.DepartureDialog,
    "b": sea.beaufort,
    "s": sea.waves,
    "w": sea.swell,
    "c": sea.course,
    "e": EvidenceDialog,
    "r": RollTestDialog,
    "t": Stopwatch,
    "m": lambda link: Menu(link, {key: each for key, each in ALL_KEYS.items() if key != "m"}),
    "?": Help,
}
_KEY_NAMES = {"?": "question_mark", "m": "m,M,slash"}
_IN_DIALOGS_TOO = ("acknowledge", "night", "quit", "focus_next", "focus_previous")


class Finished(Message):
    """Background work has ended, and this is left to do on the screen's thread."""

    def __init__(self, action: Callable[[], None]) -> None:
        super().__init__()
        self.action = action


class BridgeScreen(App[None]):
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = None
    HORIZONTAL_BREAKPOINTS = [(0, "narrow"), (120, "wide")]  # noqa: RUF012 (Textual's own declaration)
    VERTICAL_BREAKPOINTS = [(0, "low"), (36, "tall")]  # noqa: RUF012
    # Each letter works with Caps Lock on, too. A priority key is dealt with before the next is read, so that what is
    # typed ahead reaches the dialog that it opens.
    BINDINGS: ClassVar[list[BindingType]] = [
        *(
            Binding(_KEY_NAMES.get(key, f"{key},{key.upper()}" if key.isalpha() else key), each.action, priority=True)
            for key, each in ALL_KEYS.items()
        ),
        Binding("ctrl+c", "quit", priority=True),
    ]

    def __init__(
        self, access: WatchAccess, clock: Callable[[], float] = time.monotonic, owns_watch: bool = True
    ) -> None:
        super().__init__()
        self._owns_watch, self._had_terminal = owns_watch, os.isatty(0)
        for palette in PALETTES.values():
            self.register_theme(textual_theme(palette))
        self.theme, self.animation_level = DAY.name, "none"
        self.link = Link(access, lambda action: self.post_message(Finished(action)), self.show, clock)
        self._rung_s, self._page_index, self._redrawing = clock() - BELL_EVERY_S, 0, False

    def compose(self) -> ComposeResult:
        self._pages = [page(self.link) for page in PAGES]
        self._page = self._pages[self._page_index]
        self._switcher = ContentSwitcher(*self._pages, initial=self._page.id)
        self._masthead, self._keys, self._tabs = Masthead(self.link), Pane(classes="bar"), Pane(classes="bar heading")
        yield from (self._masthead, self._switcher, self._keys, self._tabs)

    def on_mount(self) -> None:
        self.show()
        self.set_interval(REFRESH_S, self._poll)

    async def on_event(self, event: events.Event) -> None:
        """Give the page each key at once and in order, so that an amount typed ahead goes to the right row."""
        if isinstance(event, events.Key) and not event.is_forwarded and len(self.screen_stack) == 1:
            character = event.character if event.is_printable else None
            if self._page.take_key(event.key, character or ""):
                self.show()
                return
        await super().on_event(event)

    def on_resize(self) -> None:
        self.call_after_refresh(self.show)

    def _poll(self) -> None:
        if self._had_terminal and not os.isatty(0):
            self.exit(return_code=1)
        self.link.poll()

    def on_finished(self, message: Finished) -> None:
        if self.is_running and self.screen_stack:
            message.action()

    def show(self) -> None:
        if not self.screen_stack or self._redrawing:
            return  # it is closing, or its widgets are being made anew
        if not isinstance(self.screen, Dialog):
            self._masthead.show(with_verdict=not self._page.shows_verdict)
            self._keys.display = self._tabs.display = self.size.height >= LEAST_ROWS_FOR_BARS
            self._page.show()
            self._keys.show(bars.hint_line, needed_now(self.link.snapshot, self._page.hints()), hints("m?"))
            self._tabs.show(bars.page_line, tuple(page.TITLE for page in PAGES), self._page.TITLE)
        elif self.screen.is_mounted:
            self.screen.show()
        self._ring()

    def _ring(self) -> None:
        ringing = any(not alarm.acknowledged for alarm in self.link.snapshot.alarms)
        if ringing and self.link.clock() - self._rung_s >= BELL_EVERY_S:
            self._rung_s = self.link.clock()
            self.bell()

    def action_page(self, index: int) -> None:
        if index != self._page_index:
            self._page.leave()
        self._page, self._page_index = self._pages[index], index
        self._switcher.current = self._page.id
        self.show()
        self.set_focus(
            next(iter(self._page.query(VerticalScroll)), None),
            scroll_visible=False,
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action in _IN_DIALOGS_TOO or not isinstance(self.screen, Dialog)

    async def action_open(self, key: str) -> None:
        self.clear_notifications()
        await self.push_screen(DIALOGS[key](self.link))

    async def action_what_if(self) -> None:
        self.action_page(PAGES.index(LoadingPage))
        await self.push_screen(loading.what_if(self.link))

    def action_acknowledge(self) -> None:
        self._order(Acknowledge(), quietly=True)

    def action_change_goal(self) -> None:
        wanted = self.link.snapshot.passage
        self._order(SetCourse(wanted.course_deg, "fuel" if wanted.goal == "time" else "time"))

    def action_change_gear(self) -> None:
        self._order(SetGear(not self.link.snapshot.settings.gear_out))

    def action_change_detail(self) -> None:
        self.link.detailed = not self.link.detailed
        self.show()

    def action_night(self) -> None:
        self.theme = NIGHT.name if self.theme == DAY.name else DAY.name
        self.show()

    async def action_change_language(self) -> None:
        codes = list(LANGUAGES)
        keep_language(codes[(codes.index(language()) + 1) % len(codes)])
        self._redrawing = True
        try:
            await self.recompose()
        finally:
            self._redrawing = False
        self.action_page(self._page_index)
        self.clear_notifications()
        if language() != "en":
            self.notify(tr("This translation is machine-made. No mariner has reviewed it."), markup=False)

    def action_leave(self) -> None:
        snapshot = self.link.snapshot
        if snapshot.state != "watching" or bars.marks(snapshot):
            self.exit()
        elif self._owns_watch:
            intro = tr("The watch ends with this screen, and no alarm will sound.")
            self.push_screen(Choice(self.link, tr("Quit"), intro, [(tr("Quit"), self.exit)]))
        else:
            options: list[Option] = [
                (tr("Close the screen: the watch goes on"), self.exit),
                (tr("End the watch: no alarm will sound"), EndWatch()),
            ]
            self.push_screen(Choice(self.link, tr("Quit"), "", options))

    def on_dialog_closed(self) -> None:
        self.show()

    def _order(self, order: Order, quietly: bool = False) -> None:
        def done(text: str) -> None:
            if not quietly:
                self.notify(printable(translated(text)), markup=False)

        self.link.order(
            order, done, lambda why: self.notify(printable(translated(why)), severity="error", markup=False)
        )


def run_screen(access: WatchAccess, owns_watch: bool) -> bool:
    """Run the screen, and return whether it ended as the master meant. The cause of a failure is printed."""
    try:
        app = BridgeScreen(access, owns_watch=owns_watch)
        app.run()
    except Exception:
        with contextlib.suppress(OSError):
            traceback.print_exc()
        return False
    return not app.return_code
