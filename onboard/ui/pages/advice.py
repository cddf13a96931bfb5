"""The Advice page: the polar diagram, the advice, and what lets the master judge it."""

from dataclasses import replace

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll

from onboard.advisor.corrections import UNCORRECTED, Corrections
from onboard.advisor.results import Polar
from onboard.language import english, tr, translated
from onboard.station.advice import AdviceView
from onboard.station.display import summary
from onboard.ui.draw.palette import NIGHT, Area
from onboard.ui.draw.plots import notice
from onboard.ui.draw.polar import course_table, polar_diagram, polar_legend
from onboard.ui.pages.advice_basis import basis, fact_table
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.words import figure


class AdvicePage(Page):
    TITLE = english("Advice")
    PURPOSE = english("The best course and speed for this sea")
    KEYS = "bcvs"

    def compose(self) -> ComposeResult:
        self._sentence, self._polar = Pane(id="sentence"), Pane(tr("Course, and speed in knots"), id="polar")
        self._facts, self._legend, self._comparison, self._notes = Pane(), Pane(), Pane(), Pane()
        beside = VerticalScroll(self._facts, self._legend, self._comparison, self._notes, id="basis", classes="framed")
        yield from (self._sentence, Horizontal(self._polar, beside))

    def show(self) -> None:
        snapshot, ship = self.link.snapshot, None
        view, now, uncured = snapshot.advice or AdviceView(), snapshot.instruments, summary.no_course_cures(snapshot)
        self._sentence.show(_sentence, summary.advice(snapshot))
        if now.heading_deg is not None and now.speed_kn is not None:  # rounded, so that yawing does not redraw it
            ship = 3.0 * round(now.heading_deg / 3), round(2 * now.speed_kn) / 2
        self._polar.show(
            _diagram,
            AdviceView(sea=view.sea, polar=view.polar, wanted_deg=view.wanted_deg, advice=view.advice),
            ship,
            uncured,
        )
        self._facts.show(fact_table, basis(view, snapshot))
        self._legend.show(_legend, uncured)
        self._legend.display = view.polar is not None and not self.link.detailed
        self._comparison.display = self._notes.display = self.link.detailed
        speeds = figure(view.predicted_speed_kn, ".1f", " kn"), figure(now.speed_kn, ".1f", " kn")
        rolls = figure(view.predicted_roll_rms_deg, ".1f", "°"), figure(snapshot.assessment.roll_rms_deg, ".1f", "°")
        self._comparison.show(_comparison, speeds, rolls, view.corrections)
        self._notes.show(_notes, view.polar)


def _sentence(area: Area, advice: summary.AdviceSummary) -> Text:
    colour = area.palette.text if advice.colour == "unknown" else area.palette.of(advice.colour)
    warning = translated(advice.warning) if advice.warning else ""
    return Text.assemble((translated(advice.sentence), f"bold {colour}"), " ", (warning, area.palette.caution))


def _greyed(area: Area, uncured: bool) -> Area:
    """Return the area with no green in its palette, if no course makes the vessel safe."""
    grey = replace(area.palette, safe_zone=area.palette.bar, safe_ring=area.palette.line)
    return area._replace(palette=grey) if uncured and area.palette != NIGHT else area


def _diagram(area: Area, view: AdviceView, ship: tuple[float, float] | None, uncured: bool) -> RenderableType:
    if not (view.polar and view.sea):
        return notice(area, tr("No diagram.") if view.sea else tr("Press b for a Beaufort force,\nor s for the waves."))
    return polar_diagram(_greyed(area, uncured), view.polar, view.sea, view.wanted_deg, view.advice, ship)


def _legend(area: Area, uncured: bool) -> RenderableType:
    return Group("", polar_legend(_greyed(area, uncured).palette, ship=True, clear=tr("easiest") if uncured else ""))


def _comparison(
    area: Area, speeds: tuple[str, str], rolls: tuple[str, str], corrections: Corrections
) -> RenderableType:
    table = Table(box=None, pad_edge=False, padding=(0, 1), header_style=area.palette.dim)
    table.add_column("", style=area.palette.dim, no_wrap=True)
    for heading in (tr("Predicted"), tr("Measured")):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_row(tr("Full speed"), *speeds)
    table.add_row(tr("Roll, rms"), *rolls)
    corrected = tr("Corrected: speed ×{speed:.2f}, roll ×{roll:.2f}", speed=corrections.speed, roll=corrections.roll)
    return Group("", table, *[Text(corrected, area.palette.dim)] * (corrections != UNCORRECTED), "")


def _notes(area: Area, polar: Polar | None) -> RenderableType:
    if polar is None:
        return ""
    notes = (Text(f"{translated(note)}\n", area.palette.dim) for note in polar.notes)
    return Group(*notes, course_table(polar, 30, True, area.palette.dim))
