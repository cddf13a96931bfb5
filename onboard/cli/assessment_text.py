"""Assessments as text for people."""

import textwrap

import click
from rich.cells import cell_len, set_cell_size

from onboard.interval import Interval
from onboard.language import joined, tr, translated
from onboard.logbook.wording import list_words
from onboard.seakeeping.sea_state import SeaState
from onboard.watch.assessment import Assessment, iso_time
from onboard.watch.names import STATUS_WORDS, alarm_words, spoken
from onboard.watch.shown import believed_gm, heel_words, lift_words, witness_words

_COLOURS = {"ok": "green", "caution": "yellow", "danger": "red", "unknown": None}
_REMIND_EVERY_S = 600.0


def in_a_line(assessment: Assessment) -> str:
    when = _duration(assessment.elapsed_s) if assessment.utc_s is None else iso_time(assessment.utc_s)
    gm = f"GM {_gm(assessment)}, {tr('needs {gm:.2f} m', gm=assessment.required_gm_m)}."
    return f"{when}  {_verdict(assessment)}  {gm} {_plain(translated(assessment.reason))}"


def in_full(title: str, assessment: Assessment) -> str:
    hauling = heel_words(assessment), lift_words(assessment)
    governed_by = f" ({translated(assessment.governed_by)})" if assessment.governed_by else ""
    estimated_m, rms_deg, watched = assessment.estimated_gm_m, assessment.roll_rms_deg, _duration(assessment.elapsed_s)
    if assessment.utc_s is not None:
        watched = tr("{duration}, to {time}", duration=watched, time=iso_time(assessment.utc_s))
    rows = [
        ("GM", _gm(assessment)),
        ("", translated(witness_words(assessment) or "")),
        (tr("Hauling"), translated(joined(hauling, ". ")) if assessment.gear_out else ""),
        (tr("Needs"), f"{assessment.required_gm_m:.2f} m{governed_by}"),
        ("", tr("for OK, an estimated {gm:.2f} m", gm=estimated_m) if estimated_m else ""),
        (tr("Period"), _interval(assessment.period_s, "s")),
        (tr("List"), "" if assessment.list_deg is None else list_words(assessment.list_deg)),
        (tr("Roll"), "" if rms_deg is None else f"{rms_deg:.1f}° rms"),
        (tr("Sea"), _sea(assessment.sea)),
        (tr("Alarms"), ", ".join(translated(alarm_words(name)) for name in assessment.alarms)),
        (tr("Watched"), watched if assessment.elapsed_s else ""),
        *((tr("Doubt"), translated(each.text)) for each in assessment.further_doubts),
        *((tr("Note"), translated(note)) for note in assessment.notes),
    ]
    indent = max(8, *(cell_len(name) + 1 for name, _ in rows))
    lines = [_plain(title), f"  {_verdict(assessment)}", _wrapped("", translated(assessment.reason))]
    return "\n".join(lines + [_wrapped(set_cell_size(name, indent), text) for name, text in rows if text])


class ChangePrinter:
    """Prints an assessment when its status or alarms change, and every ten minutes besides."""

    def __init__(self) -> None:
        self._last: Assessment | None = None

    def __call__(self, now: Assessment) -> None:
        last = self._last
        same = last and (last.status, last.alarms, not last.gm_m) == (now.status, now.alarms, not now.gm_m)
        if not (last and same and 0 <= now.elapsed_s - last.elapsed_s < _REMIND_EVERY_S):
            self._last = now
            click.echo(in_a_line(now))


def _verdict(assessment: Assessment) -> str:
    word = translated(STATUS_WORDS[assessment.status])
    word = click.style(set_cell_size(word, max(cell_len(word), 7)), fg=_COLOURS[assessment.status], bold=True)
    return f"{word} ({tr('simulated')})" if assessment.simulated else word


def _gm(assessment: Assessment) -> str:
    gm = _interval(assessment.gm_m, "m")
    if assessment.gm_m and not believed_gm(assessment):
        return f"{gm}, {tr('the reading is not to be trusted')}"
    return f"{gm}, {tr('held for {time}', time=spoken(assessment.gm_age_s))}" if assessment.gm_age_s > 0 else gm


def _interval(interval: Interval | None, unit: str) -> str:
    if interval is None:
        return tr("not known")
    return f"{interval.value:.2f} {unit} ({tr('{low:.2f} to {high:.2f}', low=interval.low, high=interval.high)})"


def _sea(sea: SeaState | None) -> str:
    if sea is None:
        return ""
    sources = {"motions": tr("by her motions"), "wind": tr("by the wind"), "master": tr("as entered")}
    direction = "" if sea.from_deg is None else tr("from {direction:03.0f}°", direction=sea.from_deg)
    parts = (_interval(sea.height_m, "m"), f"{sea.period_s.value:.1f} s", direction, sources[sea.source])
    return ", ".join(filter(None, parts))


def _duration(seconds: float) -> str:
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"


def _wrapped(label: str, text: str) -> str:
    """Korean takes two cells a letter."""
    width = 100 * len(text) // max(cell_len(text), 1) - cell_len(label) - 2
    return f"  {label}" + f"\n  {' ' * cell_len(label)}".join(textwrap.wrap(_plain(text), max(width, 20)))


def _plain(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)
