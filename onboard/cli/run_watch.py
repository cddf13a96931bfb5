"""Keeps a watch for `watch` and `demo`: on the screen, or with lines of text or JSON."""

import os
import re
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

import click

from onboard.cli.assessment_text import ChangePrinter
from onboard.cli.common import print_json, warn
from onboard.cli.printing import BackgroundPrinter
from onboard.cli.shutdown import ending_cleanly
from onboard.language import english, tr, translated
from onboard.repeater.address import WebAddress
from onboard.station.display.snapshot import Snapshot
from onboard.station.startup import Plan, running
from onboard.station.station import Source, Station
from onboard.watch.assessment import Assessment

_GIVE_UP_AFTER_S = 120.0  # a service manager can restart only a process that has ended


def has_terminal() -> bool:
    return bool(sys.stdin and sys.stdout and sys.stdin.isatty() and sys.stdout.isatty())


def keep_watch(plan: Plan, source: Source | None, as_json: bool, headless: bool, web: WebAddress | None) -> None:
    on_screen = not (as_json or headless) and has_terminal()
    if not (source or on_screen):
        raise click.UsageError("give --source: with no sensor there is only the screen's stopwatch, in a terminal")
    live = source is not None and not source.replayed and not plan.simulated
    show: Callable[[Assessment], None] = _print_json if as_json else ChangePrinter()
    # A replay waits for its reader, so that no line is lost. A live watch waits for nobody.
    lines, warnings = BackgroundPrinter(show), BackgroundPrinter(warn)
    show, troubles = lines if live else show, _Troubles(warnings)
    try:
        with (
            ending_cleanly(outlive_terminal=live),
            running(plan, source, None if on_screen else show) as station,
            _repeater(station, web),
        ):
            if on_screen and not _screen_was_closed(station, live, warnings):
                station.logged_watch.listeners.append(show)
                on_screen = False
            if not on_screen:
                _attend(station, troubles)
            if station.failure:
                raise station.failure
        if station.ended.is_set() and not on_screen:
            troubles.tell(station.snapshot())
        _tell_what_is_left(station, warnings)
    finally:
        blocked = not all([lines.drain(), warnings.drain()])
    if blocked:
        os._exit(0)  # all is saved, and an ordinary exit would wait for ever to flush the blocked output
    if live:
        _forget_lost_output()


def _repeater(station: Station, address: WebAddress | None) -> AbstractContextManager[None]:
    if address is None:
        return nullcontext()
    from onboard.repeater.server import Repeater  # most watches need not carry the templates

    return Repeater(station, address)


def _screen_was_closed(station: Station, live: bool, warnings: Callable[[str], None]) -> bool:
    """By the master. If it failed, or lost its terminal, a live watch goes on without it."""
    from onboard.ui.app import run_screen  # an unattended watch should not carry Textual

    if run_screen(station, owns_watch=True):
        return True
    if not live:
        raise click.ClickException(tr("The screen has failed."))
    text = english("The screen has failed, or lost its terminal. The watch goes on: `rollwatch` opens it again.")
    station.note(text)
    warnings(f"\a{translated(text)}")
    return False


def _attend(station: Station, troubles: "_Troubles") -> None:
    while not station.ended.wait(1) and not station.failure:
        troubles.tell(station.snapshot())
        if station.stalled_s > _GIVE_UP_AFTER_S and not station.replayed:
            raise click.ClickException(translated(station.snapshot().assessment.reason))


def _tell_what_is_left(station: Station, warnings: Callable[[str], None]) -> None:
    if fault := station.logged_watch.journal.fault:
        warnings(translated(fault))
    if station.uplink and (waiting := station.uplink.state().waiting):
        warnings(
            tr(
                "Shore has yet to confirm {count:d} records. They go with the next watch, or with `rollwatch send`.",
                count=waiting,
            )
        )


def _forget_lost_output() -> None:
    """Python would otherwise end with an error for what it could not write."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _print_json(assessment: Assessment) -> None:
    print_json(assessment.to_json())


class _Troubles:
    """Says on standard error what the screen would have shown, each thing once while it lasts."""

    def __init__(self, warnings: Callable[[str], None]) -> None:
        self._warnings = warnings
        self._told: set[str] = set()

    def tell(self, snapshot: Snapshot) -> None:
        texts = [f"{source.name}: {translated(note)}" for source in snapshot.sources for note in source.notes]
        texts += [translated(entry.text) for entry in snapshot.log[-5:] if entry.kind == "note"]
        texts += [translated(alarm.text) for alarm in snapshot.alarms if alarm.name == "logbook"]
        if snapshot.shore and snapshot.shore.problem:
            texts.append(f"{tr('Shore')}: {translated(snapshot.shore.problem)}")
        troubles = {re.sub(r"[\d.,]+", "", text): text for text in texts}  # a count that grows is no new trouble
        for kind, text in troubles.items():
            if kind not in self._told:
                self._warnings(text)
        self._told = set(troubles)
