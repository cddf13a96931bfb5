"""Puts a station together from a plan, and takes it down in good order."""

import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from drivers.feed import Feed
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.logbook.book import opened
from onboard.logbook.places import default_logbook
from onboard.logbook.recorder import MOTION_HOURS, Recorder
from onboard.logbook.storage.claimed_file import Retention
from onboard.station.display.remote_watch import ScreenServer, WatchIdentity
from onboard.station.journal import Journal
from onboard.station.logged_watch import LoggedWatch
from onboard.station.memory.file import MemoryFile
from onboard.station.memory.handover import Handover
from onboard.station.memory.recall import Recalled, recall
from onboard.station.outputs.dispatch import alarm_outputs
from onboard.station.station import Source, Station
from onboard.station.vessel_edits import VesselEdits
from onboard.uplink.broker import Broker
from onboard.uplink.sender import Uplink
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment

_SHORE_PATIENCE_S = 10.0


@dataclass(frozen=True)
class Plan:
    vessel: Vessel
    vessel_file: Path
    logbook: Path | None = None  # None is the default one, which takes only real, live readings
    motion_hours: float = MOTION_HOURS
    shore: Broker | None = None
    outputs: tuple[str, ...] = ()
    on_alarm: str | None = None
    condition: str | None = None
    draught_m: float | None = None
    gear_out: bool = False
    simulated: bool = False
    thrifty: bool = False
    keep_days: float | None = None
    shore_fault: Message | None = None  # why the saved shore cannot be used


@contextmanager
def running(
    plan: Plan, source: Source | None, listener: Callable[[Assessment], None] | None = None
) -> Iterator[Station]:
    live = not plan.simulated and not (source and source.replayed)
    logbook = plan.logbook or (default_logbook(plan.vessel.name) if live else None)
    if plan.shore and not logbook:
        raise InputError("a replay reaches shore only through a logbook of its own: add --logbook FILE")
    at_loading(plan.vessel, plan.condition, plan.draught_m)
    with ExitStack() as parts:
        emptied = logbook is not None and logbook.is_file() and not logbook.stat().st_size
        journal = Journal(real_only=live and not plan.logbook)
        journal.recorder = _recorder(plan, logbook, journal.watched_s) if logbook else None
        parts.callback(journal.close)
        journal.simulated, journal.shore_fault = plan.simulated, plan.shore_fault
        station = Station(_logged_watch(plan, journal, source, live, emptied), source)
        station.logged_watch.listeners += [listener] if listener else []
        if plan.shore and logbook:
            station.uplink = Uplink(
                plan.shore, logbook, plan.vessel.name, station.verdict, station.replayed, thrifty=plan.thrifty
            )
            journal.uplink = station.uplink
            station.uplink.start()
            parts.callback(_end_uplink, station.uplink, station)
        parts.enter_context(alarm_outputs(station, source, plan.outputs, plan.on_alarm))
        if logbook:
            try:
                identity = WatchIdentity(
                    vessel=plan.vessel.name, vessel_file=plan.vessel_file, logbook=logbook.resolve()
                )
                parts.callback(ScreenServer(station, identity).close, keep_key=live)
            except OSError as error:
                station.note(english("`rollwatch screen` cannot reach this watch ({name}).", name=error))
        parts.callback(station.close)
        edits = VesselEdits(plan.vessel_file, plan.vessel, station.take_up)
        edits.start()
        parts.callback(edits.stop)
        station.start()
        yield station


def _recorder(plan: Plan, logbook: Path, clock: Callable[[], float]) -> Recorder:
    retention = Retention(plan.keep_days, even_unsent=not plan.shore) if plan.keep_days else None
    name, remembered = plan.vessel.name, MemoryFile(logbook).read()
    if plan.logbook and remembered and remembered.vessel_file == str(plan.vessel_file):
        with suppress(InputError, sqlite3.Error, OSError), opened(logbook) as book:
            name = book.vessel or name  # a renamed vessel keeps its chosen logbook
    return Recorder(logbook, name, plan.motion_hours, bool(plan.logbook), retention, clock)


def _logged_watch(plan: Plan, journal: Journal, source: Source | None, live: bool, emptied: bool) -> LoggedWatch:
    """A replay starts from nothing, so that it gives what `analyse` gives."""
    if live and (recorder := journal.recorder):
        journal.recall()
        file = MemoryFile(recorder.path)
        handover = Handover(recall(file, recorder, plan.vessel_file, not plan.logbook, emptied), file)
    else:
        handover = Handover(Recalled())
    logged = LoggedWatch(plan.vessel, plan.vessel_file, journal, handover)
    if isinstance(source, Feed) and _restore_mount(source, handover):
        logged.watch.trust_unit()
    settings = logged.watch.settings
    if (plan.condition or plan.draught_m) and not settings.starts_from(plan.condition, plan.draught_m):
        logged.watch.apply(settings.with_loading(plan.condition, plan.draught_m, journal.utc_s if live else None))
        logged.log_settings(english("The loading was given with the command."))
    elif settings.loading_lost:
        logged.log_settings(english("The last loading could not be recalled."))
    if plan.gear_out and not settings.gear_out:
        logged.watch.apply(replace(logged.watch.settings, gear_out=True))
        logged.log_settings(english("Her gear is out."))
    logged.remember(at_once=True)
    logged.advise()
    return logged


def _restore_mount(feed: Feed, handover: Handover) -> bool:
    """Whether the sensor has been checked. A check is void once the command says that the sensor lies another way."""
    given, found = handover.remembered.mount_given, handover.remembered.mount_found
    now = feed.mounting()
    if given and found and (now.source != given.source or now == given):
        feed.remount(found.mount_deg, found.invert_roll, found.source)
    else:
        handover.note(mount_given=None, mount_found=None)
    return feed.mounting().checked


def _end_uplink(uplink: Uplink, station: Station) -> None:
    """Give shore the last records: for a moment if told to end, else for as long as shore is taking them."""
    uplink.drain()
    finished = station.snapshot().state == "finished"
    waiting, began_s = uplink.state().waiting, time.monotonic()
    deadline_s = began_s + (_SHORE_PATIENCE_S if finished else 2)
    while not uplink.drained.wait(0.1) and not uplink.refused and time.monotonic() < deadline_s:
        state = uplink.state()
        if not state.connected and (not finished or (state.problem and time.monotonic() > began_s + 2)):
            break
        if finished and state.waiting != waiting:
            waiting, deadline_s = state.waiting, time.monotonic() + _SHORE_PATIENCE_S
    uplink.stop()
