"""The Log page: the alarms that stand, what has happened, and whether shore has it."""

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll

from onboard.language import english, tr, translated
from onboard.logbook.record import LogEntry
from onboard.logbook.wording import event_words
from onboard.ui.draw.palette import Area
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.words import labelled, span, utc
from onboard.uplink.broker import ShoreState
from onboard.watch.assessment import Alarm


class LogPage(Page):
    TITLE = english("Log")
    PURPOSE = english("Alarms and orders, and whether shore has them")
    KEYS = ""

    def compose(self) -> ComposeResult:
        self._standing, self._entries, self._keeping = Pane(), Pane(), Pane(tr("Kept"), id="keeping")
        events = VerticalScroll(self._standing, self._entries, classes="framed")
        events.border_title = tr("Newest first, UTC")
        yield events
        yield self._keeping

    def show(self) -> None:
        snapshot = self.link.snapshot
        self._standing.display = bool(snapshot.alarms)
        self._standing.show(_standing, snapshot.alarms)
        self._entries.show(_entries, snapshot.log)
        shore = tr("not known") if snapshot.state == "stopped" else _shore(snapshot.shore)
        self._keeping.show(_keeping, snapshot.logbook, shore)


def _standing(area: Area, alarms: tuple[Alarm, ...]) -> RenderableType:
    rows = [
        (tr("Standing now"), Text(translated(alarm.text), f"bold {area.palette.of(alarm.severity)}"))
        for alarm in alarms
    ]
    return labelled(area.palette, [*rows, ("", "")])


def _entries(area: Area, entries: tuple[LogEntry, ...]) -> RenderableType:
    palette = area.palette
    if not entries:
        return Text(tr("Nothing has happened yet."), palette.dim)
    table = Table.grid(padding=(0, 1))
    for style in (palette.dim, palette.accent):
        table.add_column(style=style, no_wrap=True)
    table.add_column(overflow="fold")
    for entry in reversed(entries):
        kind = Text(event_words(entry.kind), f"bold {palette.caution}" if entry.kind == "alarm" else "")
        table.add_row(utc(entry.utc_s, tr("%d %b %H:%M")), kind, translated(entry.text))
    return table


def _shore(shore: ShoreState | None) -> str:
    if shore is None:
        return tr("not set up")
    parts = [
        shore.name,
        tr("connected") if shore.connected else tr("not connected"),
        tr("{count:,d} records waiting", count=shore.waiting),
    ]
    if shore.unreadable:
        parts.append(tr("{count:,d} records unreadable", count=shore.unreadable))
    if shore.confirmed_ago_s is not None:
        parts.append(tr("last confirmed {time} ago", time=span(shore.confirmed_ago_s)))
    return f"{', '.join(parts)}. {translated(shore.problem)}"


def _keeping(area: Area, logbook: str, shore: str) -> RenderableType:
    return labelled(area.palette, ((tr("Logbook"), Text(translated(logbook), overflow="fold")), (tr("Shore"), shore)))
