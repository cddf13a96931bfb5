"""What the advice rests on, as the Advice page lists it: the sea and its source, the course and the roll period."""

from typing import NamedTuple

from rich.console import RenderableType
from rich.text import Text

from onboard.advisor.results import HAZARDS
from onboard.advisor.wording import bearing, sea_parts
from onboard.language import english, tr, translated
from onboard.station.advice import AdviceView
from onboard.station.display.snapshot import Snapshot
from onboard.station.display.summary import OLD_SEA_S, last_timed_roll, sea_age_s
from onboard.ui.draw.palette import Area
from onboard.ui.words import labelled, span

_UNKNOWN = {
    "direction": english("direction not measured"),
    "heading": english("no compass"),
    "speed": english("her speed is not known"),
    "short-waves": english("short waves may add to it"),
}


class Fact(NamedTuple):
    name: str
    text: str
    doubtful: bool = False


def basis(view: AdviceView, snapshot: Snapshot) -> tuple[Fact, ...]:
    passage, facts = snapshot.passage, _sea_facts(view, snapshot)
    if view.wanted_deg is not None:
        course = bearing(view.wanted_deg)
        following = tr("{course} (heading; c fixes it)", course=course)
        facts.append(Fact(tr("Wanted"), following if passage.course_deg is None else course))
    facts.append(Fact(tr("Goal"), tr("least fuel") if passage.goal == "fuel" else tr("least time")))
    if view.polar:
        period_s = view.polar.roll_period_s
        if last_timed_roll(snapshot):
            period = tr("{period:.1f} s, timed", period=period_s)
        elif view.period_measured:
            period = tr("{period:.1f} s, measured", period=period_s)
        else:
            period = tr("{period:.1f} s, assumed", period=period_s)
        facts.append(Fact(tr("Period"), period, not view.period_measured))
    if view.present_hazards:
        facts.append(Fact(tr("Risk now"), ", ".join(translated(HAZARDS[name]) for name in view.present_hazards), True))
    return tuple(facts)


def _sea_facts(view: AdviceView, snapshot: Snapshot) -> list[Fact]:
    lines, measured = [(translated(part), False) for part in sea_parts(view.sea)] if view.sea else [], view.measured_sea
    if view.sea and view.sea_source == "wind":
        lines.append((tr("estimated from the wind"), True))
    elif view.sea and view.sea_source == "entered":
        lines.append(_entered_when(sea_age_s(snapshot)))
    if measured and measured.source == "motions":
        height_m = measured.height_m
        text = tr("measured {low:.1f} to {high:.1f} m", low=height_m.low, high=height_m.high)
        lines.append((text, bool(view.disagreement)))
    if measured and view.sea_source != "entered":
        lines += [(translated(_UNKNOWN[what]), True) for what in measured.unknown]
        if measured.off_bow_deg is not None:
            lines.append((_off_the_bow(measured.off_bow_deg), False))
    return [Fact("" if row else tr("Sea"), *line) for row, line in enumerate(lines)]


def _entered_when(age_s: float | None) -> tuple[str, bool]:
    if age_s is None:
        return tr("given at the start"), False
    if 0 <= age_s < OLD_SEA_S:
        return tr("entered {time} ago", time=span(max(age_s, 90))) if age_s else tr("entered just now"), False
    return tr("entered {time} ago: enter it again", time=span(max(age_s, 90))), True


def _off_the_bow(angle_deg: float) -> str:
    if angle_deg < 0:
        return tr("from {angle:.0f}° to port", angle=-angle_deg)
    return tr("from {angle:.0f}° to starboard", angle=angle_deg)


def fact_table(area: Area, facts: tuple[Fact, ...]) -> RenderableType:
    palette = area.palette
    return labelled(palette, ((fact.name, Text(fact.text, palette.caution if fact.doubtful else "")) for fact in facts))
