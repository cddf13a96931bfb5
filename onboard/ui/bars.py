"""The lines above and below every page: the heading, the verdict, the alarms and the keys."""

from collections.abc import Sequence

from rich.text import Text

from onboard.language import first_sentence, tr, translated
from onboard.station.snapshot import Snapshot
from onboard.ui.draw.palette import Area
from onboard.ui.words import printable, span, utc, verdict_colour
from onboard.watch.assessment import Assessment
from onboard.watch.names import alarm_words
from onboard.watch.view import Alarm

Keys = Sequence[tuple[str, str]]
Lamp = tuple[str, str]  # its words, and the status that colours it

LEAST_COLUMNS_FOR_HINTS = 60


def marks(snapshot: Snapshot) -> tuple[str, ...]:
    """Why this is not the ship, or not now."""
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


def verdict_line(area: Area, word: str, assessment: Assessment) -> Text:
    palette, gm_m = area.palette, assessment.gm_m
    line = Text.assemble((f" {translated(word)} ", palette.badge(verdict_colour(palette, word))), " ")
    if gm_m is None:
        line.append(translated(assessment.reason))
    else:
        line.append(f"GM {gm_m.value:.2f} m", f"bold {palette.of(assessment.status)}")
        if assessment.gm_age_s > 0:
            line.append(f" {tr('held for {time}', time=span(assessment.gm_age_s))}", palette.caution)
        line.append(f" ({tr('{low:.2f} to {high:.2f}', low=gm_m.low, high=gm_m.high)}), ")
        line.append(tr("needs {gm:.2f} m", gm=assessment.required_gm_m))
        line.append(f" · {tr('uncalibrated')}" * (not assessment.calibrated), palette.dim)
    return _spread(area, line, Text())


def alarm_line(area: Area, alarms: Sequence[Alarm], assessment: Assessment) -> Text:
    """The gravest alarm that is ringing; else the names of those that still stand."""
    palette = area.palette
    ringing = [alarm for alarm in alarms if not alarm.acknowledged]
    if not ringing:
        names = ", ".join(translated(alarm_words(alarm.name)) for alarm in alarms)
        line = Text(f" {tr('Alarms acknowledged, still standing: {alarms}', alarms=names)}" * bool(alarms))
        line.stylize(palette.of(alarms[0].severity) if alarms else "")
        return _spread(area, line, Text())
    gist, gm_m, needed_m = (
        first_sentence(translated(ringing[0].text)).rstrip("."),
        assessment.gm_m,
        assessment.required_gm_m,
    )
    if ringing[0].name == "gm-low" and gm_m and gm_m.value < needed_m:  # the rule's name does not fit the bar
        gist = tr("GM {gm:.2f} m is below the {needed:.2f} m that she needs", gm=gm_m.value, needed=needed_m)
    more = f" +{len(ringing) - 1} " * (len(ringing) > 1)
    hint = f" a {tr('Acknowledge')} " if area.width >= LEAST_COLUMNS_FOR_HINTS else ""
    line = _spread(area, Text(f" {tr('ALARM')}  {gist}"), Text(more + hint))
    line.stylize(palette.badge(palette.of(ringing[0].severity)))
    return line


def key_line(area: Area, keys: Keys) -> Text:
    """As many as fit."""
    line = Text(" ")
    for key, meaning in keys:
        hint = Text.assemble((key, f"bold {area.palette.accent}"), (f" {translated(meaning)}  ", area.palette.dim))
        if line.cell_len + hint.cell_len - 2 <= area.width:
            line.append(hint)
    line.rstrip()
    return line


def page_line(area: Area, pages: Sequence[str], current: str, keys: Keys) -> Text:
    palette, tabs = area.palette, Text()
    for number, name in enumerate(pages, 1):
        if name == current:
            tabs.append(f" {number} {translated(name)} ", palette.badge(palette.accent))
        else:
            tabs.append(f" {number}", f"bold {palette.accent}").append(f" {translated(name)} ", palette.text)
    return _spread(area, tabs, key_line(area._replace(width=area.width - tabs.cell_len - 1), keys).append(" "))


def _spread(area: Area, left: Text, right: Text) -> Text:
    """One line, whose left part gives way."""
    left = Text(" ").join(left.split("\n"))
    left.truncate(max(area.width - right.cell_len, 1), overflow="ellipsis", pad=True)
    return Text.assemble(left, right, no_wrap=True)
