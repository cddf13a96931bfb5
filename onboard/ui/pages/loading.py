"""The Loading page: what is aboard, and what would follow from a change. An amount is tried as it is typed."""

from functools import partial

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from onboard.errors import InputError
from onboard.interval import Interval
from onboard.language import english, tr, translated
from onboard.loading.calculation import Calculation, calculate
from onboard.loading.contents import Loading
from onboard.loading.overview import Item, items
from onboard.loading.weights import MeasuredGm
from onboard.number_entry import typed_number
from onboard.station.display import summary
from onboard.station.orders.kinds import ChangeLoading, LoadingEdit, RemoveChange, SetAmount, SetIce
from onboard.station.orders.loading import edited
from onboard.ui.dialogs.choice import Choice, Option
from onboard.ui.draw.profile import profile
from onboard.ui.keys import Hints, hints
from onboard.ui.link import Background, Link
from onboard.ui.pages import loading_figures as figures
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.words import name_table, printable
from onboard.watch.names import VESSEL_ALARMS
from onboard.watch.shown import believed_gm

LONGEST_AMOUNT = 16
GM_STEP_M = 0.02  # a smaller change of the measured GM is not worth a new sum
_NO_ICE = Item(english("Ice on deck"), "ice", 0.0)


class LoadingPage(Page):
    TITLE = english("Loading")
    PURPOSE = english("Add catch, passengers or fuel, and see what more she can take")
    KEYS = "fil"

    def __init__(self, link: Link) -> None:
        super().__init__(link)
        self._sum, self._margins = Background[Calculation](link), Background[figures.Margins](link)
        self._items: tuple[Item, ...] = ()
        self._chosen, self._refusal = 0, ""
        self._typed: str | None = None  # None while no amount is being entered
        self._measured: Interval | None = None

    def compose(self) -> ComposeResult:
        self._outcome, self._table = Pane(id="outcome"), Pane(tr("Aboard"), id="aboard")
        self._profile, self._figures = Pane(id="profile"), Pane(id="figures")
        self._help, self._prompt = Pane(id="margins"), Pane(id="prompt")
        yield self._outcome
        yield Horizontal(self._table, Vertical(self._profile, self._figures, id="ship", classes="framed"))
        yield from (self._help, self._prompt)

    def hints(self) -> Hints:
        if self._typed is not None:
            return (
                ("Enter", tr("Next") if self.link.trial else tr("Apply")),
                ("↑↓", tr("Try more")),
                ("Esc", tr("Cancel")),
            )
        if self.link.trial:
            return (("Enter", tr("Apply")), ("Esc", tr("Discard")), ("+ - =", tr("Amount")), *hints("i"))
        if summary.loading_is_stale(self.link.vessel, self.link.snapshot):
            return (("+ - =", tr("Amount")), ("Enter", tr("It is still right")), *hints("l"))
        return (("↑↓ + - =", tr("Amount")), *hints(self.KEYS))

    def show(self) -> None:
        snapshot, vessel = self.link.snapshot, self.link.vessel
        loading, problem = self._tried()
        trying, measured = loading != snapshot.settings.entered, self._measured_gm()
        asked = snapshot.vessel_revision, loading
        result = self._sum.result(asked, measured, lambda: calculate(vessel, loading, measured))
        work = partial(figures.Margins.of, vessel, loading, measured)
        margins = self._margins.result(asked, measured, work) if result else None
        rows = items(vessel, loading)
        self._items = (*rows, *[_NO_ICE] * (not loading.contents.ice_kg_m2))
        self._chosen = min(self._chosen, len(self._items) - 1)
        said = (
            "",
            "danger" if trying and self._sum.failure else "unknown",
            translated(self._sum.failure) or tr("Working…"),
        )
        if self._refusal:
            said = "", "danger", translated(self._refusal)
        elif result:
            said = figures.outcome(result, trying, snapshot)
        self._outcome.show(figures.outcome_line, trying, *said)
        # Room for more would reassure, so none is offered while the vessel is in trouble.
        trouble = (*snapshot.assessment.alarms, *snapshot.assessment.suspected)
        with_room = VESSEL_ALARMS.isdisjoint(trouble) and snapshot.state != "stopped"
        self._table.retitle(translated(summary.loading_words(snapshot)))
        self._table.show(figures.item_table, self._items, self._chosen, margins.room_t if margins and with_room else {})
        hull = (result.vessel if result else vessel).hull
        self._profile.show(profile, hull.length_m, hull.depth_m, hull.draught_m, self._items, self._chosen)
        self._figures.show(name_table, figures.figure_rows(result) if result else ())
        self._help.show(figures.margin_lines, margins, with_room)
        self._prompt.display = self._typed is not None
        self._prompt.show(
            figures.entry_line, self._typed or "", translated(problem) or self._what_to_type(), bool(problem)
        )

    def leave(self) -> None:
        if self._tried()[0] != self.link.snapshot.settings.entered:
            self.app.notify(tr("The trial was not applied."), severity="warning", markup=False)
        self.link.trial, self.link.typed_gm_m, self._typed, self._refusal = (), None, None, ""

    def take_key(self, key: str, character: str) -> bool:
        typed, self._refusal = self._typed, ""
        if key in ("up", "down"):
            self._move(1 if key == "down" else -1)
        elif key == "enter":
            self._enter()
        elif key == "escape":
            self.link.trial, self._typed = () if typed is None else self.link.trial, None
        elif key in ("backspace", "delete") and typed is not None:
            self._typed = typed[:-1]
        elif key in ("backspace", "delete"):
            self._remove_change()
        elif typed is None and character in ("+", "-", "="):
            self._begin_typing(character.strip("="))
        elif typed is not None and character not in ("", "a", "A"):  # an alarm can be acknowledged while typing
            self._typed = (typed + character)[:LONGEST_AMOUNT]
        else:
            return False
        return True

    def on_click(self, event: events.Click) -> None:
        if event.widget is self._table and (offset := event.get_content_offset(self._table)) and offset.y:
            row = figures.first_shown(self._chosen, self._table.size.height - 1) + offset.y - 1
            self._move(min(row, len(self._items) - 1) - self._chosen)
            self.link.changed()

    def _move(self, step: int) -> None:
        if self._keep_typed():
            self._chosen = (self._chosen + step) % len(self._items)

    def _begin_typing(self, sign: str) -> None:
        if self._items[self._chosen].kind in ("tank", "space", "ice"):
            self._typed = sign
        else:
            self._refusal = tr("Delete takes off a weight that was entered here. Press i to add or land another.")

    def _enter(self) -> None:
        """Apply one amount at once, so that nobody takes a trial for an entry. A longer trial asks first."""
        if self._typed is not None:
            alone = not self.link.trial
            if self._keep_typed() and alone and self.link.trial:
                self._apply()
        elif self.link.trial:
            options: list[Option] = [(tr("Not yet"), None), (tr("It has been done: apply it"), self._apply_and_close)]
            self.app.push_screen(Choice(self.link, tr("Apply"), tr("The watch will take it as her loading."), options))
        elif summary.loading_is_stale(self.link.vessel, self.link.snapshot):
            self._apply()
        else:
            self._begin_typing("")

    def _remove_change(self) -> None:
        rows = [index for index, item in enumerate(self._items) if item.kind == "change"]
        if self._chosen in rows:
            self.link.trial += (RemoveChange(self._tried()[0].contents.changes[rows.index(self._chosen)]),)

    def _tried(self) -> tuple[Loading, str]:
        """Return the loading with the trial and what is being typed, and why any of that had to be left out."""
        loading = self.link.snapshot.settings.entered
        try:
            loading = edited(self.link.vessel, loading, self.link.trial)
            return edited(self.link.vessel, loading, self._typed_edits()), ""
        except InputError as error:
            return loading, str(error)

    def _typed_edits(self) -> tuple[LoadingEdit, ...]:
        typed = (self._typed or "").strip()
        if typed in ("", "+", "-"):
            return ()
        item = self._items[self._chosen]
        if item.kind != "ice":
            return (SetAmount(f"{item.name}", typed),)
        before = edited(self.link.vessel, self.link.snapshot.settings.entered, self.link.trial).contents.ice_kg_m2
        return (SetIce(before * (typed[0] in "+-") + figures.ICE_KG_M2_A_CM * typed_number(typed.removesuffix("cm"))),)

    def _keep_typed(self) -> bool:
        """Add what is typed to the trial. Return False, and leave it to be corrected, if it is refused."""
        if self._typed and (problem := self._tried()[1]):
            self._refusal = problem
            return False
        self.link.trial += self._typed_edits()
        self._typed = None
        return True

    def _apply(self) -> None:
        edits, self.link.trial = self.link.trial, ()  # at once, so that a second Enter cannot apply it twice

        def refused(why: str) -> None:
            self._refusal = why
            self.link.changed()

        self.link.order(
            ChangeLoading(edits), lambda text: self.app.notify(printable(translated(text)), markup=False), refused
        )

    def _apply_and_close(self) -> None:
        self._apply()
        self.app.pop_screen()

    def _measured_gm(self) -> MeasuredGm | None:
        snapshot, typed_m = self.link.snapshot, self.link.typed_gm_m
        gm_m = believed_gm(summary.last_timed_roll(snapshot) or snapshot.assessment)
        gm_m = gm_m or (Interval(typed_m, typed_m, typed_m) if typed_m else None)
        held = self._measured
        if not (gm_m and held and 0 <= gm_m.value - held.value < GM_STEP_M and 0 <= gm_m.low - held.low < GM_STEP_M):
            self._measured = gm_m
        return MeasuredGm(snapshot.settings.entered, self._measured) if self._measured else None

    def _what_to_type(self) -> str:
        item = self._items[self._chosen]
        if item.kind == "ice":
            return tr("Centimetres of ice on deck.")
        return (
            tr("How many, such as +12 or 96.") if item.count is not None else tr("Such as +6 (tonnes), 90% or 800 l.")
        )
