"""The Sensors page: what each source is sending, what is wrong with it, and what the GM rests on."""

from rich.console import Group, RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, VerticalScroll

from drivers.health.source_health import SIGNAL_WORDS, SourceHealth
from onboard.language import english, tr, translated
from onboard.ui.draw.palette import Area, Palette
from onboard.ui.pages.page import Page
from onboard.ui.pane import Pane
from onboard.ui.words import figure, labelled, name_table, position, side, span

_STATES = {  # the word, and the status whose colour it takes
    "receiving": (english("RECEIVING"), "ok"),
    "connecting": (english("CONNECTING"), "caution"),
    "silent": (english("SILENT"), "danger"),
    "failed": (english("FAILED"), "danger"),
    "finished": (english("FINISHED"), "unknown"),
}


class SensorsPage(Page):
    TITLE = english("Sensors")
    PURPOSE = english("What each instrument is sending")
    KEYS = "kzvr"

    def compose(self) -> ComposeResult:
        self._sources, self._notes, self._signals = Pane(), Pane(), Pane(tr("Signals now"), id="signals")
        sources = VerticalScroll(self._sources, self._notes, id="sources", classes="framed")
        sources.border_title = tr("Sources")
        yield Horizontal(sources, self._signals)

    def show(self) -> None:
        snapshot = self.link.snapshot
        now = snapshot.instruments
        self._sources.show(_sources, snapshot.sources, snapshot.state == "stopped")
        self._notes.show(_notes, (*snapshot.assessment.notes * self.link.detailed, *self.link.vessel.warnings))
        signals = (
            (tr("Roll"), side(now.roll_deg)),
            (tr("Pitch"), figure(now.pitch_deg, "+.1f", "°")),
            (tr("Heave"), figure(now.heave_m, "+.2f", " m")),
            (tr("Speed"), figure(now.speed_kn, ".1f", " kn")),
            (tr("Heading"), figure(now.heading_deg, "03.0f", "°")),
            (tr("Wind"), figure(now.wind_kn, ".0f", " kn")),
            (tr("Wind from"), figure(now.wind_from_deg, "03.0f", "°")),
            (tr("Position"), position(now.latitude_deg, now.longitude_deg)),
            (tr("List zero"), f"{snapshot.settings.list_zero_deg:+.1f}°"),
        )
        self._signals.show(name_table, signals)


def _sources(area: Area, sources: tuple[SourceHealth, ...], stopped: bool) -> RenderableType:
    if not sources:
        return (
            tr("Unknown while the watch is stopped.") if stopped else tr("None. Start the watch with --source.")
        ) + "\n"
    return Group(*(_source(area.palette, source) for source in sources))


def _source(palette: Palette, source: SourceHealth) -> RenderableType:
    word, status = _STATES[source.state]
    state = Text.assemble((f" {translated(word)} ", palette.badge(palette.of(status))))
    nothing = tr("nothing usable") if source.state == "receiving" else tr("nothing now")
    rows: list[tuple[str, str | Text]] = [
        *((tr("Note"), Text(translated(note), palette.caution)) for note in source.notes),
        (tr("Format"), source.format or tr("not known yet")),
        *[(tr("Heard"), _heard(source.silent_s))] * (source.state != "finished"),
        (tr("Lines"), tr("{good:,} good, {bad:,} bad", good=source.good_lines, bad=source.bad_lines)),
        (tr("Sends"), _rates(source.rates_hz) or nothing),
    ]
    return Group(state.append(f" {source.name}", "bold"), labelled(palette, rows), "")


def _heard(silent_s: float | None) -> str:
    if silent_s is None:
        return tr("never")
    return tr("now") if silent_s < 2 else tr("{time} ago", time=span(silent_s))


def _rates(rates_hz: tuple[tuple[str, float], ...]) -> str:
    """Return the signals and their rates, with those of one rate together."""
    by_rate: dict[str, list[str]] = {}
    for name, rate_hz in rates_hz:
        by_rate.setdefault(f"{rate_hz:.3g} Hz", []).append(translated(SIGNAL_WORDS.get(name, name)))
    return "; ".join(f"{', '.join(words)} {rate}" for rate, words in by_rate.items())


def _notes(area: Area, notes: tuple[str, ...]) -> RenderableType:
    if not notes:
        return ""
    rows = (("•", translated(note)) for note in notes)
    return Group(Text(tr("What the GM rests on"), area.palette.accent), labelled(area.palette, rows))
