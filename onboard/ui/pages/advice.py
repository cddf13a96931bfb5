"""The Advice page: the polar diagram, the advice, and what lets the master judge it."""

import re
import time
from typing import NamedTuple

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll

from onboard.advisor.results import Polar
from onboard.advisor.wording import bearing, hazard_words, sea_words
from onboard.station.advice import AdviceView
from onboard.station.snapshot import Snapshot
from onboard.ui.draw.course_table import course_table
from onboard.ui.draw.palette import Area
from onboard.ui.draw.plots import notice
from onboard.ui.draw.polar import polar_diagram, polar_legend
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.words import figure, labelled, last_timed_roll, span

OLD_SEA_S = 6 * 3600.0


class _Fact(NamedTuple):
    name: str
    text: str
    doubtful: bool = False


class AdvicePage(Page):
    TITLE = "Advice"
    KEYS = (("b", "Beaufort"), ("s", "Sea"), ("w", "Swell"), ("c", "Course"), ("g", "Time or fuel"), ("↑↓", "Scroll"))

    def compose(self) -> ComposeResult:
        self._sentence, self._polar = Pane(id="sentence"), Pane("Course, and speed in knots", id="polar")
        self._facts, self._comparison, self._notes = Pane(), Pane(), Pane()
        yield self._sentence
        yield Horizontal(
            self._polar, VerticalScroll(self._facts, self._comparison, self._notes, id="basis", classes="framed")
        )

    def show(self) -> None:
        snapshot = self.link.snapshot
        view, now = snapshot.advice or AdviceView(_why_none(snapshot)), snapshot.instruments
        self._sentence.show(_sentence, *_advice(view, snapshot))
        if view.polar and view.sea:
            # Rounded, so that yawing does not redraw the diagram.
            ship = None
            if now.heading_deg is not None and now.speed_kn is not None:
                ship = 3.0 * round(now.heading_deg / 3), round(2 * now.speed_kn) / 2
            self._polar.show(polar_diagram, view.polar, view.sea, view.wanted_deg, view.advice, ship)
        else:
            self._polar.show(
                notice,
                "No diagram."
                if view.sea or snapshot.state == "stopped"
                else "Press b for a Beaufort force,\nor s for the waves.",
            )
        self._facts.show(_facts, _basis(view, snapshot))
        speeds = figure(view.predicted_speed_kn, ".1f", " kn"), figure(now.speed_kn, ".1f", " kn")
        rolls = figure(view.predicted_roll_rms_deg, ".1f", "°"), figure(snapshot.assessment.roll_rms_deg, ".1f", "°")
        self._comparison.show(_comparison, speeds, rolls)
        self._notes.show(_notes, view.polar)


def _why_none(snapshot: Snapshot) -> str:
    return (
        "There is no advice while the watch is stopped." if snapshot.state == "stopped" else "Enter the sea for advice."
    )


def _advice(view: AdviceView, snapshot: Snapshot) -> tuple[str, str, str]:
    """The sentence, its status, and a warning. No course makes up for too little GM."""
    if view.advice is None:
        return view.lacking, "unknown", ""
    status = "danger" if view.advice.hazards else "ok" if view.advice.hold_on else "caution"
    timed, age_s = last_timed_roll(snapshot), _sea_age_s(snapshot)
    if snapshot.assessment.status == "danger":
        warning = "No course cures the danger above."
    elif timed and timed.status != "ok":
        warning = f"The timed roll gave {timed.status.upper()}: no course cures that."
    elif age_s is not None and not 0 <= age_s < OLD_SEA_S:
        warning = "The sea was entered long ago: enter it again."
    else:
        warning = "" if view.period_measured else "Her roll period is only assumed."
    return view.advice.reason, "unknown" if warning and status == "ok" else status, warning


def _sea_age_s(snapshot: Snapshot) -> float | None:
    """In whole minutes, so that it does not redraw each second."""
    entered_s = snapshot.passage.sea_entered_utc_s
    return None if entered_s is None else 60 * ((time.time() - entered_s) // 60)


def _sentence(area: Area, sentence: str, status: str, warning: str) -> Text:
    colour = area.palette.text if status == "unknown" else area.palette.of(status)
    return Text.assemble((sentence, f"bold {colour}"), " ", (warning, area.palette.danger))


def _basis(view: AdviceView, snapshot: Snapshot) -> tuple[_Fact, ...]:
    passage, facts = snapshot.passage, []
    if view.sea:
        facts += [_Fact("" if row else "Sea", part) for row, part in enumerate(re.split("[:;] ", sea_words(view.sea)))]
        if view.sea_source == "wind":
            facts.append(_Fact("", "estimated from the wind", True))
        elif (age_s := _sea_age_s(snapshot)) is not None:
            age = "entered just now" if age_s == 0 else f"entered {span(max(age_s, 90))} ago"
            old = not 0 <= age_s < OLD_SEA_S
            facts.append(_Fact("", f"{age}: enter it again" if old else age, old))
        else:
            facts.append(_Fact("", "given at the start"))
    if view.wanted_deg is not None:
        origin = " (heading; c fixes it)" if passage.course_deg is None else ""
        facts.append(_Fact("Wanted", f"{bearing(view.wanted_deg)}{origin}"))
    facts.append(_Fact("Goal", f"least {passage.goal}"))
    if view.polar:
        origin = "timed" if last_timed_roll(snapshot) else "measured" if view.period_measured else "assumed"
        facts.append(_Fact("Period", f"{view.polar.roll_period_s:.1f} s, {origin}", not view.period_measured))
    if view.present_hazards:
        facts.append(_Fact("Now", f"risk of {hazard_words(view.present_hazards)}", True))
    return tuple(facts)


def _facts(area: Area, facts: tuple[_Fact, ...]) -> RenderableType:
    palette = area.palette
    return labelled(palette, ((fact.name, Text(fact.text, palette.caution if fact.doubtful else "")) for fact in facts))


def _comparison(area: Area, speeds: tuple[str, str], rolls: tuple[str, str]) -> RenderableType:
    table = Table(box=None, pad_edge=False, padding=(0, 1), header_style=area.palette.dim)
    table.add_column("", style=area.palette.dim, no_wrap=True)
    for heading in ("Predicted", "Measured"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_row("Full speed", *speeds)
    table.add_row("Roll, rms", *rolls)
    return Group("", table, "")


def _notes(area: Area, polar: Polar | None) -> RenderableType:
    if polar is None:
        return ""
    notes = (Text(f"\n{note}", area.palette.dim) for note in polar.notes)
    return Group(polar_legend(area.palette, ship=True), *notes, "", course_table(polar, 30, True, area.palette.dim))
