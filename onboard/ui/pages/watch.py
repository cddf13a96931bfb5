"""The Watch page: the verdict at a glance, why, and what the instruments say."""

from rich.console import Group, RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal

from onboard.criteria.wording import gm_gap
from onboard.ui.draw.big_text import big_text
from onboard.ui.draw.canvas import Canvas
from onboard.ui.draw.palette import Area
from onboard.ui.draw.plots import gm_trend, roll_trace
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.words import (
    NONE,
    figure,
    gm_words,
    last_timed_roll,
    position,
    side,
    span,
    utc,
    verdict_colour,
    verdict_word,
)
from onboard.watch.assessment import Assessment
from onboard.watch.settings import Settings
from onboard.watch.view import Instruments

CRAMPED_ROWS, ROOMY_ROWS = 9, 20
LEAST_DIGIT_ROWS = 5  # with the verdict's word above them


class WatchPage(Page):
    TITLE = "Watch"
    KEYS = (
        ("l", "Loading"),
        ("e", "Evidence"),
        ("u", "Suspend"),
        ("z", "Zero list"),
        ("r", "Roll test"),
        ("t", "Stopwatch"),
    )

    def compose(self) -> ComposeResult:
        self._verdict, self._trend = Pane("Stability", id="verdict"), Pane("GM in metres", id="trend")
        self._reason, self._roll = Pane(id="reason"), Pane("Roll", id="roll")
        self._instruments = Pane("Instruments", id="instruments")
        yield Horizontal(self._verdict, self._trend, id="upper")
        yield self._reason
        yield Horizontal(self._roll, self._instruments, id="lower")

    def show(self) -> None:
        snapshot = self.link.snapshot
        assessment, ended = snapshot.assessment, snapshot.state == "finished"
        self._verdict.retitle("At the end of the record" if ended else _loading(snapshot.settings))
        self._verdict.show(_verdict, verdict_word(snapshot), assessment)
        self._trend.show(gm_trend, snapshot.trend)
        reason, timed = assessment.reason, last_timed_roll(snapshot)
        if timed and timed.gm_m:
            reason += (
                f" Timed on {utc(timed.utc_s or 0, '%d %b at %H:%M')} UTC: {gm_words(timed.gm_m)}, {timed.status}."
            )
        self._reason.show(_reason, reason, assessment.status)
        self._roll.show(roll_trace, snapshot.instruments.roll_trace_deg)
        self._instruments.show(_instruments, _readings(assessment, snapshot.instruments))


def _loading(settings: Settings) -> str:
    parts = [settings.condition, settings.draught_m and f"draught {settings.draught_m:g} m"]
    return " · ".join(part for part in parts if part) or "Stability"


def _verdict(area: Area, word: str, assessment: Assessment) -> RenderableType:
    palette, gm_m = area.palette, assessment.gm_m
    colour = verdict_colour(palette, word)
    facts = _facts(area, assessment)
    roomy = area.height >= ROOMY_ROWS
    banner = ["", *big_text(word, area.width - 2, area.height // 4), ""] if roomy else [" ".join(word)]
    canvas = Canvas(area.width, max(area.height - len(facts), 2))
    for row, line in enumerate(banner):
        canvas.write(0, row, line.center(area.width), palette.badge(colour))
    value = "-.--" if gm_m is None else f"{gm_m.value:.{2 if gm_m.value < 9.995 else 1}f}"
    room = canvas.height - len(banner)
    digits = big_text(value, area.width - 6, room - 1)
    left, top = (area.width - len(digits[0])) // 2, len(banner) + (room - len(digits) + 1) // 2
    for row, line in enumerate(digits, top):
        canvas.write(left, row, line, palette.dim if gm_m is None or assessment.gm_age_s > 0 else colour)
    canvas.write(left - 3, top, "GM", f"bold {palette.text}")
    canvas.write(left + len(digits[0]) + 1, top + len(digits) - 1, "m", f"bold {palette.text}")
    return Group(canvas, *facts)


def _facts(area: Area, assessment: Assessment) -> list[Text]:
    palette, gm_m, expected_m = area.palette, assessment.gm_m, assessment.expected_gm_m
    needs = (f"needs {assessment.required_gm_m:.2f} m", "bold")
    facts = [Text.assemble(f"{gm_m.low:.2f} to {gm_m.high:.2f}, " if gm_m else "", needs)]
    if expected_m is not None:
        short = gm_m is not None and gm_m.high < expected_m
        gap = gm_gap(gm_m.value, expected_m) if gm_m else f"expected {expected_m:.2f} m"
        facts.append(Text(gap, palette.caution if short else palette.dim))
    warnings = [f"HELD for {span(assessment.gm_age_s)}"] * (gm_m is not None and assessment.gm_age_s > 0)
    warnings += ["UNCALIBRATED"] * (not assessment.calibrated)
    if warnings:
        facts.append(Text(" · ".join(warnings), palette.caution))
    # On a small screen the rule gives way to the digits. The Criteria page names it too.
    said_below = area.height <= CRAMPED_ROWS and assessment.governed_by in assessment.reason
    if assessment.governed_by and not said_below and area.height - len(facts) > LEAST_DIGIT_ROWS:
        facts.insert(1, Text(f"set by {assessment.governed_by}", palette.dim))
    for fact in facts:
        fact.justify, fact.no_wrap, fact.overflow = "center", True, "ellipsis"
    return facts


def _reason(area: Area, reason: str, status: str) -> Text:
    return Text(reason, f"bold {area.palette.of(status) if status in ('caution', 'danger') else area.palette.text}")


def _readings(assessment: Assessment, now: Instruments) -> tuple[tuple[str, str], ...]:
    """Most needed first, since a small screen shows only the first few."""
    period = assessment.period_s
    rolls = f"{figure(now.port_roll_deg, '.0f', '°')} port, {figure(now.starboard_roll_deg, '.0f', '°')} stbd"
    wind_from = "" if now.wind_from_deg is None else f" from {now.wind_from_deg % 360:03.0f}°"
    return (
        ("Period", f"{period.value:.1f} s ({period.low:.1f}–{period.high:.1f})" if period else NONE),
        ("List", side(assessment.list_deg)),
        ("Roll", NONE if now.port_roll_deg is None else rolls),
        ("Ship", f"{figure(now.speed_kn, '.1f', ' kn')}  {figure(now.heading_deg, '03.0f', '°')}"),
        ("Wind", figure(now.wind_kn, ".0f", f" kn{wind_from}")),
        ("Roll rms", figure(assessment.roll_rms_deg, ".1f", "°")),
        ("Pitch", figure(now.pitch_deg, "+.1f", "°")),
        ("Heave", figure(now.heave_m, "+.1f", " m")),
        ("Position", position(now.latitude_deg, now.longitude_deg)),
    )


def _instruments(area: Area, readings: tuple[tuple[str, str], ...]) -> Canvas:
    canvas, shown = Canvas(area.width, area.height), readings[: area.height]
    indent = max((len(name) for name, _ in shown), default=0) + 1
    for row, (name, value) in enumerate(shown):
        canvas.write(0, row, name, area.palette.dim)
        canvas.write(indent, row, value, area.palette.text)
    return canvas
