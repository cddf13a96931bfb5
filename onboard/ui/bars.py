"""The lines above and below every page: the heading, the verdict, the alarms and the keys."""

import time
from collections.abc import Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalGroup

from onboard.language import tr, translated
from onboard.station.display import summary
from onboard.station.display.snapshot import Snapshot
from onboard.ui.draw.palette import Area
from onboard.ui.link import Link
from onboard.ui.pane import Pane
from onboard.ui.words import printable, span, utc
from onboard.watch.assessment import Alarm, Assessment
from onboard.watch.names import alarm_words
from onboard.watch.shown import believed_gm

Keys = Sequence[tuple[str, str]]
Lamp = tuple[str, str]  # its words, and the status that colours it

LEAST_COLUMNS_FOR_HINTS = 60
LEAST_ROWS_FOR_BARS = 8  # in fewer, only the verdict, the alarm and the reason are shown


def marks(snapshot: Snapshot) -> tuple[str, ...]:
    """Return the words that say that the data is not real, or not of the present."""
    played = [tr("ENDED")] if snapshot.state == "finished" else [tr("REPLAY")] * snapshot.replayed
    return (*[tr("SIMULATED")] * snapshot.assessment.simulated, *played)


def lamps(snapshot: Snapshot) -> tuple[Lamp, ...]:
    hearing = [source.state == "receiving" for source in snapshot.sources]
    if snapshot.state in ("finished", "no-source"):
        sensor = (f"○ {tr('no sensor')}", "unknown")
    elif snapshot.instruments.roll_deg is None:
        sensor = (f"✕ {tr('no roll')}", "danger")
    else:
        sensor = (f"● {tr('sensor')}", "ok") if all(hearing) else (f"◐ {tr('sensor')}", "caution")
    if snapshot.shore is None:
        return (sensor,)
    return sensor, (f"● {tr('shore')}", "ok") if snapshot.shore.connected else (f"○ {tr('shore off')}", "caution")


def heading(area: Area, name: str, marked: Sequence[str], minute_utc_s: float, lit: Sequence[Lamp]) -> Text:
    palette = area.palette
    right = Text()
    for mark in marked:
        right.append(f" {mark} ", palette.badge(palette.accent)).append(" ")
    right.append(f" {utc(minute_utc_s)} UTC", palette.text)
    for words, status in lit:
        right.append(f"  {words}", palette.of(status))
    left = Text.assemble((" rollwatch · ", palette.dim), (" ".join(printable(name).split()), f"bold {palette.text}"))
    return _spread(area, left, right.append(" "))


def verdict_line(area: Area, verdict: summary.Verdict, assessment: Assessment, gm_is_old: bool) -> Text:
    """Return the verdict with its GM; or with its reason, where the GM does not explain it."""
    palette, gm_m = area.palette, believed_gm(assessment)
    line = Text.assemble((f" {translated(verdict.word)} ", palette.badge(palette.of(verdict.colour))), " ")
    if gm_m is None or (assessment.status == "danger" and "gm-low" not in assessment.alarms):
        return line.append(translated(assessment.headline))
    line.append(f"GM {gm_m.value:.2f} m", palette.dim if gm_is_old else f"bold {palette.of(verdict.colour)}")
    if gm_is_old:
        line.append(f" {tr('held for {time}', time=span(assessment.gm_age_s))}", palette.caution)
    line.append(f" ({tr('{low:.2f} to {high:.2f}', low=gm_m.low, high=gm_m.high)}), ")
    line.append(tr("needs {gm:.2f} m", gm=assessment.required_gm_m))
    line.append(f" · {tr('uncalibrated')}" * (not assessment.calibrated), palette.dim)
    return _spread(area, line, Text())


def alarm_line(area: Area, alarms: Sequence[Alarm]) -> Text:
    """Return the alarms that are ringing, else those that still stand. It names as many as fit, and counts the rest."""
    if not alarms:
        return Text()
    ringing = [alarm for alarm in alarms if not alarm.acknowledged]
    names, colour = [translated(alarm_words(each.name)) for each in ringing or alarms], (ringing or alarms)[0].severity
    hint = Text(f" a {tr('Acknowledge')} " if ringing and area.width >= LEAST_COLUMNS_FOR_HINTS else "")
    for count in range(len(names), 0, -1):
        named = ", ".join(names[:count]) + f" +{len(names) - count}" * (count < len(names))
        text = Text(
            f" {tr('ALARM')}  {named}" if ringing else f" {tr('Acknowledged, still standing: {alarms}', alarms=named)}"
        )
        if text.cell_len + hint.cell_len <= area.width:
            break
    line = _spread(area, text, hint)
    line.stylize(area.palette.badge(area.palette.of(colour)) if ringing else area.palette.of(colour))
    return line


def key_line(area: Area, keys: Keys) -> Text:
    """Return as many hints as fit."""
    line = Text(" ")
    for key, meaning in keys:
        hint = Text.assemble((key, f"bold {area.palette.accent}"), (f" {translated(meaning)}  ", area.palette.dim))
        if line.cell_len + hint.cell_len - 2 <= area.width:
            line.append(hint)
    line.rstrip()
    return line


def hint_line(area: Area, needed: Keys, always: Keys) -> Text:
    right = key_line(area, always).append(" ")
    return _spread(area, key_line(area._replace(width=area.width - right.cell_len), needed), right)


def page_line(area: Area, pages: Sequence[str], current: str) -> Text:
    """Return the pages' tabs, closed up if they would not fit."""
    palette = area.palette
    for gap in (" ", ""):
        tabs = Text(no_wrap=True)
        for number, name in enumerate(pages, 1):
            if name == current:
                tabs.append(f" {number} {translated(name)} ", palette.badge(palette.accent))
            else:
                tabs.append(f" {number}", f"bold {palette.accent}").append(f" {translated(name)}{gap}", palette.text)
        if tabs.cell_len <= area.width:
            break
    return tabs


def _spread(area: Area, left: Text, right: Text) -> Text:
    """Return one line, whose left part gives way."""
    left = Text(" ").join(left.split("\n"))
    left.truncate(max(area.width - right.cell_len, 1), overflow="ellipsis", pad=True)
    return Text.assemble(left, right, no_wrap=True)


class Masthead(VerticalGroup):
    """The top of every page and dialog, so that nothing ever hides the verdict or an alarm."""

    def __init__(self, link: Link) -> None:
        super().__init__()
        self._link = link
        self._heading, self._verdict, self._alarm = (
            Pane(classes="bar heading"),
            Pane(classes="verdict"),
            Pane(classes="bar"),
        )

    def compose(self) -> ComposeResult:
        yield from (self._heading, self._verdict, self._alarm)

    def show(self, with_verdict: bool = True) -> None:
        snapshot = self._link.snapshot
        # A record shows its own time; a live watch shows the clock, which must run on if the watch stops.
        recorded_s = snapshot.assessment.utc_s if marks(snapshot) else None
        minute_s = (recorded_s or time.time()) // 60 * 60
        self._heading.show(heading, self._link.vessel.name, marks(snapshot), minute_s, lamps(snapshot))
        self._heading.display = self.app.size.height >= LEAST_ROWS_FOR_BARS or bool(marks(snapshot))
        self._verdict.display, self._alarm.display = with_verdict, bool(snapshot.alarms)
        if with_verdict:
            self._verdict.show(
                verdict_line, summary.verdict(snapshot), snapshot.assessment, summary.gm_is_old(snapshot)
            )
        self._alarm.show(alarm_line, snapshot.alarms)
