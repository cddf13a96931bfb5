"""The Passage page: when to leave, from the route and the forecast in the passage folder."""

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll

from onboard.language import english, tr, translated
from onboard.passage.plan import GRADE_WORDS, Departure, Grade, departures_by_day
from onboard.passage.wording import day_words
from onboard.station.display import summary
from onboard.station.passage_folder import PlanView
from onboard.ui.draw.palette import Area, Palette
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane


class PassagePage(Page):
    TITLE = english("Passage")
    PURPOSE = english("When to leave, from the forecast and your route")
    KEYS = "v"

    def compose(self) -> ComposeResult:
        self._answer, self._plan = Pane(id="sentence"), Pane()
        yield from (self._answer, VerticalScroll(self._plan, classes="framed"))

    def show(self) -> None:
        view = summary.passage(self.link.snapshot)
        self._answer.show(_answer, view)
        self._plan.show(_plan, view, self.link.detailed)


def _answer(area: Area, view: PlanView) -> Text:
    palette = area.palette
    if view.plan is None:
        return Text(translated(view.lacking) if view.lacking else "")
    warning = f"{translated(view.warning)} " if view.warning else ""
    colour = palette.text if view.plan.passage.passable else palette.caution
    return Text.assemble((warning, f"bold {palette.caution}"), (translated(view.plan.answer), f"bold {colour}"))


def _plan(area: Area, view: PlanView, detailed: bool) -> RenderableType:
    palette, plan = area.palette, view.plan
    if plan is None:
        return ""
    said = (Text(translated(each)) for each in (*plan.details, view.sea_check) if each)
    strip = ["", _strip(palette, plan.departures)] if plan.departures else []
    # The first note says that the planner knows no land, which the master must always see.
    notes = (view.basis, *(plan.notes if detailed else plan.notes[:2]))
    return Group(*said, *strip, "", *(Text(translated(each), palette.dim) for each in notes if each))


def _strip(palette: Palette, departures: tuple[Departure, ...]) -> RenderableType:
    colours = {Grade.CLEAR: palette.ok, Grade.EASED: palette.caution, Grade.FAILS: palette.danger}
    styles = {grade: palette.badge(colours.get(grade, palette.unknown)) for grade in Grade}
    table = Table(
        "", *(f" {hour:02d}" for hour in range(0, 24, 3)), box=None, padding=(0, 1, 0, 0), header_style=palette.dim
    )
    for day_s, slots in departures_by_day(departures):
        cells = (Text(f" {slot.label:<4}", styles[slot.grade]) if slot else "" for slot in slots)
        table.add_row(translated(day_words(day_s)), *cells)
    key = (Text.assemble((grade, styles[grade]), f" {translated(words)}") for grade, words in GRADE_WORDS.items())
    return Group(
        Text(tr("When to leave (UTC), and the hours that it takes"), palette.accent), table, Text("  ").join(key)
    )
