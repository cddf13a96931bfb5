"""The Watch page: the verdict, why, and what the instruments say."""

from rich.cells import cell_len
from rich.console import Group
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal

from onboard.language import english, joined, tr, translated
from onboard.station.display import summary
from onboard.station.display.snapshot import Snapshot
from onboard.station.display.to_do import TASKS
from onboard.ui.draw.canvas import Canvas
from onboard.ui.draw.palette import Area
from onboard.ui.draw.plots import gm_trend, roll_trace
from onboard.ui.keys import KEYS, Hints, hints
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.verdict_panel import gear_panel, verdict_panel
from onboard.ui.words import GROUND_MARKS, NONE, figure, gm_words, position, side, utc
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment, Instruments
from onboard.watch.names import GROUND_WORDS, STATUS_WORDS, Ground
from onboard.watch.shown import witness_words

# As the terminal shrinks the instruments go first, then the trend, then the large digits. The verdict goes last.
LEAST_ROWS_FOR_INSTRUMENTS, LEAST_COLUMNS_FOR_TREND, LEAST_ROWS_FOR_DIGITS = 22, 64, 16
TALL_ROWS = 36


class WatchPage(Page):
    TITLE = english("Watch")
    PURPOSE = english("The verdict, why, and what to do")

    def compose(self) -> ComposeResult:
        self._verdict, self._trend = Pane(tr("Stability"), id="verdict"), Pane(tr("GM in metres"), id="trend")
        self._reason, self._grounds = Pane(id="reason"), Pane(id="grounds")
        self._roll, self._instruments = Pane(tr("Roll"), id="roll"), Pane(tr("Instruments"), id="instruments")
        self._upper = Horizontal(self._verdict, self._trend, id="upper")
        self._lower = Horizontal(self._roll, self._instruments, id="lower")
        yield from (self._upper, self._reason, self._grounds, self._lower)

    @property
    def shows_verdict(self) -> bool:
        return self.app.size.height >= LEAST_ROWS_FOR_DIGITS

    def hints(self) -> Hints:
        snapshot, fishing = self.link.snapshot, self.link.vessel.kind == "fishing"
        to_do = "".join(TASKS[task].key for task in snapshot.to_do if TASKS[task].key in KEYS)
        first = hints("t" * (snapshot.state == "no-source") + ("h" if fishing else "f"))
        return (*first, ("6", tr("Add catch") if fishing else tr("Loading")), *hints(f"{to_do[:1]}pv"))

    def show(self) -> None:
        snapshot, (columns, rows) = self.link.snapshot, self.app.size
        assessment, ended = snapshot.assessment, snapshot.state == "finished"
        self._upper.display, self._lower.display = self.shows_verdict, rows >= LEAST_ROWS_FOR_INSTRUMENTS
        self._trend.display = self._roll.display = columns >= LEAST_COLUMNS_FOR_TREND
        loading = translated(summary.loading_words(snapshot)) if snapshot.settings.loading else tr("Stability")
        self._verdict.retitle(tr("At the end of the record") if ended else loading)
        self._verdict.show(verdict_panel, summary.verdict(snapshot), assessment, summary.gm_is_old(snapshot))
        self._trend.retitle(tr("Hauling") if snapshot.settings.gear_out else tr("GM in metres"))
        if snapshot.settings.gear_out:
            self._trend.show(gear_panel, assessment)
        else:
            self._trend.show(gm_trend, snapshot.trend)
        reason, lines = (
            _reason_text(snapshot),
            _lines(self.link.vessel, snapshot, rows >= TALL_ROWS, self.link.detailed),
        )
        self._reason.show(_reason, reason, assessment.status)
        self._grounds.show(_grounds, summary.ground_states(snapshot), lines)
        self._lower.set_class(cell_len(reason) > 2 * (columns - 8) or len(lines) > 1, "crowded")
        self._roll.show(roll_trace, snapshot.instruments.roll_trace_deg)
        self._instruments.show(_instruments, _readings(assessment, snapshot.instruments))


def _reason_text(snapshot: Snapshot) -> str:
    reason, timed = translated(snapshot.assessment.reason), summary.last_timed_roll(snapshot)
    if not (timed and timed.gm_m):
        return reason
    when, status = utc(timed.utc_s or 0, tr("%d %b %H:%M")), translated(STATUS_WORDS[timed.status])
    return f"{reason} {tr('Timed on {when} UTC: {gm}, {status}.', when=when, gm=gm_words(timed.gm_m), status=status)}"


def _reason(area: Area, reason: str, status: str) -> Text:
    return Text(reason, f"bold {area.palette.of(status) if status in ('caution', 'danger') else area.palette.text}")


def _lines(vessel: Vessel, snapshot: Snapshot, tall: bool, detailed: bool) -> tuple[tuple[str, str], ...]:
    """Return the lines under the grounds, each with the status that colours it."""
    now = snapshot.assessment
    lines = [(translated(words), "unknown") for words in [witness_words(now)] if words]
    lines += [(translated(doubt.text), "caution") for doubt in now.further_doubts if tall]
    if detailed and now.governed_by:
        lines.append((tr("She needs {gm:.2f} m, set by {rule}.", gm=now.required_gm_m, rule=now.governed_by), ""))
    if summary.loading_is_stale(vessel, snapshot):
        lines.append((tr("Has her loading changed? Press 6 to enter it, or to confirm it."), "caution"))
    elif snapshot.to_do and not snapshot.alarms:
        lines.append((tr("To do: {tasks}", tasks=joined((TASKS[task].brief for task in snapshot.to_do), ", ")), ""))
    if snapshot.caption:
        lines.append((f"▶ {translated(snapshot.caption)}", ""))
    return tuple(lines)


def _grounds(area: Area, states: dict[Ground, summary.GroundState], lines: tuple[tuple[str, str], ...]) -> Group:
    palette, lamps = area.palette, Text()
    for ground, state in states.items():
        lamp = f"{GROUND_MARKS[state]} {translated(GROUND_WORDS[ground])} "
        style = palette.badge(palette.caution) if state == "doubted" else palette.dim
        lamps.append(" " * (state == "doubted") + lamp, style).append("  ")
    return Group(lamps, *(Text(text, palette.of(status) if status else palette.accent) for text, status in lines))


def _readings(assessment: Assessment, now: Instruments) -> tuple[tuple[str, str], ...]:
    """Return the instruments' names and values, most needed first, since a small screen shows only a few."""
    period, sea = assessment.period_s, assessment.sea
    rolls = wind = NONE
    if now.port_roll_deg is not None:
        rolls = tr("{port:.0f}° port, {starboard:.0f}° stbd", port=now.port_roll_deg, starboard=now.starboard_roll_deg)
    if now.wind_kn is not None:
        wind = f"{now.wind_kn:.0f} kn  {figure(now.wind_from_deg, '03.0f', '°')}"
    waves = sea and f"{sea.height_m.value:.1f} m {sea.period_s.value:.0f} s  {figure(sea.from_deg, '03.0f', '°')}"
    return (
        (tr("Period"), f"{period.value:.1f} s ({period.low:.1f}–{period.high:.1f})" if period else NONE),
        (tr("List"), side(assessment.list_deg)),
        (tr("Roll"), rolls),
        (tr("Ship"), f"{figure(now.speed_kn, '.1f', ' kn')}  {figure(now.heading_deg, '03.0f', '°')}"),
        (tr("Sea"), waves or NONE),
        (tr("Wind"), wind),
        (tr("Usual roll"), figure(assessment.roll_rms_deg, ".1f", "°")),
        (tr("Pitch"), figure(now.pitch_deg, "+.1f", "°")),
        (tr("Heave"), figure(now.heave_m, "+.1f", " m")),
        (tr("Position"), position(now.latitude_deg, now.longitude_deg)),
    )


def _instruments(area: Area, readings: tuple[tuple[str, str], ...]) -> Canvas:
    canvas, shown = Canvas(area.width, area.height), readings[: area.height]
    indent = max((cell_len(name) for name, _ in shown), default=0) + 1
    for row, (name, value) in enumerate(shown):
        canvas.write(0, row, name, area.palette.dim)
        canvas.write(indent, row, value, area.palette.text)
    return canvas
