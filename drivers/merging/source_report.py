"""One source's state, and its notes with the most pressing first."""

import time

from drivers.health.diagnosis import why_no_roll
from drivers.health.source_health import LinkState, SourceHealth
from drivers.health.tally import printable_message
from drivers.links.link import TRIED_AGAIN, Link
from drivers.merging.merger import Merge
from drivers.merging.source_pipeline import Source
from drivers.text.message import Message, english, joined

SILENT_S = 5.0
_FELL_SILENT = english("It has fallen silent. Check the sensor's power and cable.")
_ENDED = english("Standard input has ended. Start the program that feeds it, and rollwatch, again.")
_ROLL_STOPPED = english("The roll has stopped, though other data still arrives. Check the roll sensor itself.")


def record_health(source: Source, finished: bool, merge: Merge) -> SourceHealth:
    return _health(
        source, "finished" if finished else "receiving", None, _trouble(source, merge, finished, False), merge
    )


def link_health(source: Source, link: Link, waited_s: float, merge: Merge) -> SourceHealth:
    """`waited_s` is the time since the link was first tried."""
    silent_s = None if link.heard_s is None else time.monotonic() - link.heard_s
    state = _state(link, silent_s, waited_s)
    had_its_chance = {"finished": True, "receiving": waited_s > SILENT_S, "silent": silent_s is not None}.get(state)
    notes = _trouble(source, merge, bool(had_its_chance), link.address.kind == "serial")
    if state == "failed" and (problem := link.problem):
        notes.append(joined((printable_message(problem), TRIED_AGAIN)))
    elif state == "silent":
        nothing = joined((english("Nothing is arriving."), link.silence_cure))
        notes.append(nothing if silent_s is None else _FELL_SILENT)
    elif state == "finished" and (silent_s or 0.0) > SILENT_S:
        notes.append(_ENDED)
    elif state == "receiving" and merge.has_lost_roll(source.tally):
        notes.append(_ROLL_STOPPED)
    return _health(source, state, silent_s, [*link.notes.copy().values(), *notes], merge)


def _state(link: Link, silent_s: float | None, waited_s: float) -> LinkState:
    if link.ended:
        return "finished"
    if link.problem:
        return "failed"
    if silent_s is not None and silent_s < SILENT_S:
        return "receiving"
    return "silent" if silent_s is not None or (link.connected and waited_s > SILENT_S) else "connecting"


def _trouble(source: Source, merge: Merge, had_its_chance: bool, serial: bool) -> list[Message]:
    tally = source.tally
    if had_its_chance and not tally.has_roll and (not tally.good_lines or not merge.roll_source()):
        return [joined((english("No roll found."), why_no_roll(tally, source.options, serial)))]
    return []


def _health(
    source: Source, state: LinkState, silent_s: float | None, notes: list[Message], merge: Merge
) -> SourceHealth:
    tally = source.tally
    damaged = tally.first_fault and tally.bad_lines > 0.01 * tally.good_lines + 3
    is_explained = any(str(tally.first_fault) in note for note in notes) or not tally.good_lines
    notes = [*notes, *tally.notes()]
    if damaged and not is_explained:
        notes.append(english("Damaged lines are skipped. The first was {fault}.", fault=tally.first_fault))
    rates_hz = merge.rates_hz(tally) if state in ("receiving", "finished") and tally.has_clock else ()
    formats = ", ".join(tally.names("formats"))
    return SourceHealth(tally.name, state, formats, tally.good_lines, tally.bad_lines, silent_s, rates_hz, tuple(notes))
