"""The Criteria page: the GZ curve, and each rule at the measured GM."""

from functools import partial

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container, VerticalScroll

from onboard.criteria import wording
from onboard.criteria.check import check
from onboard.interval import Interval
from onboard.language import english, tr, translated
from onboard.station.display import summary
from onboard.ui.draw.palette import Area
from onboard.ui.draw.plots import gz_curve, notice
from onboard.ui.link import Background, Link
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.words import span, utc
from onboard.watch.names import STATUS_WORDS, VESSEL_ALARMS, Status
from onboard.watch.settings import LoadedVessel
from onboard.watch.shown import believed_gm

_STATUS = {True: "ok", False: "danger", None: "unknown"}


class _Checked:
    """Compared by identity, which is all that a pane needs to know of it."""

    def __init__(self, loaded: LoadedVessel, gm_m: float) -> None:
        self.result = check(loaded.vessel, gm_m, requirement=loaded.required)


class CriteriaPage(Page):
    TITLE = english("Criteria")
    PURPOSE = english("Her righting curve, and each stability rule")
    KEYS = "vil"

    def __init__(self, link: Link) -> None:
        super().__init__(link)
        self._loaded, self._checked = Background[LoadedVessel](link), Background[_Checked](link)

    def compose(self) -> ComposeResult:
        self._summary, self._curve, self._table = Pane(id="summary"), Pane("GZ", id="curve"), Pane()
        yield self._summary
        yield Container(self._curve, VerticalScroll(self._table, id="rules", classes="framed"), id="checks")

    def show(self) -> None:
        snapshot = self.link.snapshot
        timed = summary.last_timed_roll(snapshot)
        assessment, settings = timed or snapshot.assessment, snapshot.settings
        gm_m = believed_gm(assessment)
        origin = tr("By the roll timed at {time} UTC.", time=utc(timed.utc_s or 0)) + " " if timed else ""
        if not timed and summary.gm_is_old(snapshot):
            origin = tr("By her GM of {time} ago.", time=span(assessment.gm_age_s)) + " "
        vessel, subject, checked = self.link.vessel, (snapshot.vessel_revision, settings.entered), None
        if gm_m and (loaded := self._loaded.result(subject, None, lambda: LoadedVessel.of(vessel, settings))):
            checked = self._checked.result(subject, gm_m.value, partial(_Checked, loaded, gm_m.value))
        # A check of a GM that has since moved is not shown as the present one.
        if not (gm_m and checked and abs(checked.result.gm_m - gm_m.value) <= 0.1 * abs(gm_m.value)):
            why = translated(self._loaded.failure or self._checked.failure) or tr("Working out the criteria…")
            self._summary.show(_line, tr("She needs a GM of {gm:.2f} m.", gm=snapshot.assessment.required_gm_m))
            self._curve.retitle("GZ")
            if not gm_m:
                why = (
                    tr("Her GM cannot be trusted now.")
                    if assessment.gm_m
                    else tr("There is no GM now to check them at.")
                )
            self._curve.show(notice, why)
            self._table.show(_line, tr("Press t to time a roll.") if snapshot.state == "no-source" and not gm_m else "")
            return
        alarmed = not VESSEL_ALARMS.isdisjoint((*assessment.alarms, *snapshot.assessment.alarms))
        self._summary.show(_summary, checked, gm_m, assessment.status, origin, alarmed, bool(timed))
        self._curve.retitle(tr("{title}, in metres", title=wording.curve_title(checked.result)))
        self._curve.show(_curve, checked)
        self._table.show(_table, checked, alarmed, self.link.detailed)


def _line(area: Area, text: str) -> Text:
    return Text(text, area.palette.dim)


def _summary(
    area: Area, checked: _Checked, gm_m: Interval, status: Status, origin: str, alarmed: bool, timed: bool
) -> Text:
    """Return the word and sentence for the check. The word is PASS only while the verdict is OK."""
    palette, result = area.palette, checked.result
    word, sentence, colour = wording.verdict_word(result), wording.verdict(result), palette.of(_STATUS[result.passed])
    if result.passed is False:
        sentence = tr(
            "She fails {count:d} of {total:d} rules at this GM.", count=len(result.failed), total=len(result.criteria)
        )
    elif gm_m.low < result.requirement.ok_gm_m:
        word, colour = tr("IN DOUBT"), palette.caution
        sentence = tr("Her GM may be as low as {low:.2f} m, and that is not enough.", low=gm_m.low)
        if gm_m.low >= result.required_gm_m and result.requirement.estimate:
            sentence = translated(result.requirement.estimate.why)
    elif alarmed:
        word, colour = translated(STATUS_WORDS[status]), palette.of(status)
        sentence = tr("These rules do not cover the alarm. Deal with that first.")
    elif status != "ok":
        word, colour = tr("IN DOUBT"), palette.unknown
        sentence = tr("No rule fails at this GM, but the verdict above still stands.")
        if timed:
            sentence = tr("That roll's verdict, {verdict}, still stands.", verdict=STATUS_WORDS[status])
    return Text.assemble((word, f"bold {colour}"), f"  {origin}{sentence}")


def _curve(area: Area, checked: _Checked) -> RenderableType:
    return gz_curve(area, checked.result)


def _table(area: Area, checked: _Checked, alarmed: bool, detailed: bool) -> RenderableType:
    palette, result = area.palette, checked.result
    table = Table(box=None, pad_edge=False, padding=(0, 1), header_style=palette.dim, expand=True)
    table.add_column(wording.headings()[1], ratio=1, overflow="fold")
    for heading in wording.headings()[2:]:
        table.add_column(heading, justify="right", no_wrap=True)
    # Failures come first, so that a small screen shows them without scrolling.
    rules = list(dict.fromkeys(criterion.rule for criterion in (*result.failed, *result.criteria)))
    last_rule = None
    for criterion in sorted(result.criteria, key=lambda each: (rules.index(each.rule), each.passed is not False)):
        rule, name, *figures, word = wording.row(criterion)
        if alarmed and criterion.passed:
            word = ""
        if rule != last_rule and detailed:
            table.add_row(rule, style=palette.accent)
        style = f"bold {palette.danger}" if criterion.passed is False else ""
        table.add_row(f" {name}", *figures, Text(word, palette.of(_STATUS[criterion.passed])), style=style)
        last_rule = rule
    if not detailed:
        return table
    details = [wording.requirement_line(result), wording.particulars_line(result), *wording.detail_lines(result)]
    return Group(table, "", *(Text(line, palette.dim) for line in details))
