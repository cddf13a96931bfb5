"""The lines above and below every page: the heading, the verdict, the alarms and the keys."""

import re
from collections.abc import Sequence

from rich.text import Text

from onboard.station.snapshot import Snapshot
from onboard.ui.draw.palette import Area
from onboard.ui.words import printable, span, utc, verdict_colour
from onboard.watch.assessment import Assessment
from onboard.watch.view import Alarm

Keys = Sequence[tuple[str, str]]
Lamp = tuple[str, str]  # its words, and the status that colours it


def marks(snapshot: Snapshot) -> tuple[str, ...]:
    """Why this is not the ship, or not now."""
    played = ["ENDED"] if snapshot.state == "finished" else ["REPLAY"] * snapshot.replayed
    return (*["SIMULATED"] * snapshot.assessment.simulated, *played)


def lamps(snapshot: Snapshot) -> tuple[Lamp, ...]:
    hearing = [source.state == "receiving" for source in snapshot.sources]
    if snapshot.state in ("finished", "no-source"):
        sensor = ("○ no sensor", "unknown")
    elif snapshot.instruments.roll_deg is None:
        sensor = ("✕ no roll", "danger")
    else:
        sensor = ("● sensor", "ok") if all(hearing) else ("◐ sensor", "caution")
    if snapshot.shore is None:
        return (sensor,)
    return sensor, ("● shore", "ok") if snapshot.shore.connected else ("○ shore off", "caution")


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
    line = Text.assemble((f" {word} ", palette.badge(verdict_colour(palette, word))), " ")
    if gm_m is None:
        line.append(assessment.reason)
    else:
        line.append(f"GM {gm_m.value:.2f} m", f"bold {palette.of(assessment.status)}")
        line.append(f" held for {span(assessment.gm_age_s)}" * (assessment.gm_age_s > 0), palette.caution)
        line.append(f" ({gm_m.low:.2f} to {gm_m.high:.2f}), needs {assessment.required_gm_m:.2f} m")
        line.append(" · uncalibrated" * (not assessment.calibrated), palette.dim)
    return _spread(area, line, Text())


def alarm_line(area: Area, alarms: Sequence[Alarm]) -> Text:
    """The gravest alarm that is ringing; else the names of those that still stand."""
    palette = area.palette
    ringing = [alarm for alarm in alarms if not alarm.acknowledged]
    if not ringing:
        names = ", ".join(alarm.name.replace("-", " ").replace("gm", "GM") for alarm in alarms)
        line = Text(f" Alarms acknowledged, still standing: {names}" * bool(alarms))
        line.stylize(palette.of(alarms[0].severity) if alarms else "")
        return _spread(area, line, Text())
    more = f" +{len(ringing) - 1} more " * (len(ringing) > 1)
    # The rule's name does not fit the bar, and the Watch page gives it.
    gist = re.sub(" set by .*", " that she needs", ringing[0].text.split(". ")[0])
    line = _spread(area, Text(f" ALARM  {gist}"), Text(f"{more} a Acknowledge "))
    line.stylize(palette.badge(palette.of(ringing[0].severity)))
    return line


def key_line(area: Area, keys: Keys) -> Text:
    line = Text(" ")
    for key, meaning in keys:
        line.append(key, f"bold {area.palette.accent}").append(f" {meaning}  ", area.palette.dim)
    line.rstrip()
    return line


def page_line(area: Area, pages: Sequence[str], current: str, keys: Keys) -> Text:
    palette, tabs = area.palette, Text()
    for number, name in enumerate(pages, 1):
        if name == current:
            tabs.append(f" {number} {name} ", palette.badge(palette.accent))
        else:
            tabs.append(f" {number}", f"bold {palette.accent}").append(f" {name} ", palette.text)
    return _spread(area, tabs, key_line(area, keys).append(" "))


def _spread(area: Area, left: Text, right: Text) -> Text:
    """One line, whose left part gives way."""
    left = Text(" ").join(left.split("\n"))
    left.truncate(max(area.width - right.cell_len, 1), overflow="ellipsis", pad=True)
    return Text.assemble(left, right, no_wrap=True)
