"""Runs the watch on a thread, and stands between it and everyone who looks at it."""

import contextlib
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, Protocol

from drivers.feed import Feed
from drivers.health.source_health import SourceHealth
from drivers.reading import Reading
from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.logbook.places import data_folder
from onboard.logbook.record import Record
from onboard.station.demo_source import Cue
from onboard.station.display.snapshot import Snapshot, State
from onboard.station.display.summary import last_timed_roll
from onboard.station.display.to_do import Task, left_to_do
from onboard.station.logged_watch import LoggedWatch
from onboard.station.orders.handling import carry_out
from onboard.station.orders.kinds import BRIDGE, Acknowledge, Order, Origin
from onboard.station.orders.pairing import Pairing
from onboard.station.passage_folder import PassageFolder, PlanView
from onboard.station.replay import LogbookReplay
from onboard.uplink.sender import Uplink
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Assessment
from onboard.watch.names import AlarmName
from onboard.watch.shown import believed_gm

STALLED_AFTER_S = 15.0  # even a silent link tells the time every second
_UNASSESSED_FOR_S = 60.0
_RESTART = english("Nothing is watching stability. Start rollwatch again.")


class Source(Protocol):
    @property
    def replayed(self) -> bool: ...

    def __iter__(self) -> Iterator[Reading | Record | Cue]: ...

    def health(self) -> tuple[SourceHealth, ...]: ...

    def stop(self) -> None: ...


class Station:
    """The local `WatchAccess`. With no source it keeps no watch, and serves the stopwatch and the criteria."""

    def __init__(
        self, logged_watch: LoggedWatch, source: Source | None, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self.logged_watch, self._source, self._clock = logged_watch, source, clock
        self._feed = source if isinstance(source, Feed) else None
        self._replay = source if isinstance(source, LogbookReplay) else None
        self.uplink: Uplink | None = None
        self.repeater_url = ""
        self._caption: Message | None = None
        self._passage_folder = PassageFolder(data_folder() / "passage")
        self.pairing: Pairing | None = None
        self.failure: BaseException | None = None  # what killed the watch's thread
        self.ended = threading.Event()
        self._lock = threading.Lock()
        self._state: State = "watching" if source else "no-source"
        self._last = logged_watch.snapshot(self._state)
        self._read_s = self._assessed_s = clock()
        self._closing = self._stop_acknowledged = False
        self._thread = threading.Thread(target=self._keep_watch, name="watch", daemon=True)
        logged_watch.listeners.append(self._assessed)

    @property
    def vessel(self) -> Vessel:
        return self.logged_watch.vessel

    @property
    def replayed(self) -> bool:
        return bool(self._source and self._source.replayed)

    @property
    def stalled_s(self) -> float:
        """The time since the watch last took a reading."""
        return self._clock() - self._read_s if self._state == "watching" else 0.0

    def start(self) -> None:
        if self._replay:
            self._replay.lead_in_station(self.logged_watch)
            self._read_s = self._clock()
        if self._source:
            self._thread.start()

    def close(self) -> None:
        self._closing = True
        if self._source and self._thread.is_alive():
            self._source.stop()
            self._thread.join(5)
        self.logged_watch.close()

    def snapshot(self) -> Snapshot:
        if not self.failure and self._lock.acquire(timeout=0.2):
            try:
                self._last = self.logged_watch.snapshot(self._state)
            except Exception as error:
                self.failure = error
            finally:
                self._lock.release()
        elif latest := self.logged_watch.watch.assessment:  # the watch is busy, and the last snapshot may be hours old
            self._last = replace(self._last, assessment=latest, alarms=self.logged_watch.watch.alarms, advice=None)
        if why := self._why_stopped():
            return replace(self._last, utc_s=time.time()).stopped(why, self._stop_acknowledged)
        self._stop_acknowledged = False
        sources = self._source.health() if self._source else ()
        shore = self.uplink.state() if self.uplink else None
        return replace(
            self._last,
            sources=sources,
            plan=self._plan(),
            caption=self._caption,
            utc_s=self.logged_watch.journal.utc_s,
            replayed=self.replayed,
            shore=shore,
            to_do=self._to_do(),
            repeater_url=self.repeater_url,
            pairing_secret=self.pairing.secret if self.pairing else "",
        )

    def verdict(self) -> dict[str, Any]:
        """Return the present assessment as JSON, at far less cost than a snapshot."""
        assessment = None if self._why_stopped() else self.logged_watch.watch.assessment
        return (assessment or self.snapshot().assessment).to_json()

    def order(self, order: Order, origin: Origin = BRIDGE) -> Message:
        if why := self._why_stopped():
            if not isinstance(order, Acknowledge):
                raise InputError(why)
            self._stop_acknowledged = True
            return why
        if not self._lock.acquire(timeout=STALLED_AFTER_S):
            raise InputError(english("The watch is busy. Try again."))
        try:
            self.logged_watch.journal.origin = origin
            done = carry_out(self.logged_watch, order, self._feed, self.pairing)
            self.logged_watch.remember(at_once=True)
            return done
        finally:
            self.logged_watch.journal.origin = None
            self._lock.release()

    def take_up(self, edited: Vessel | Message) -> None:
        """Go on with the edited vessel file, or note why it is refused."""
        with self._lock:
            if not self._closing:
                self.logged_watch.take_up(edited)

    def note(self, text: Message) -> None:
        """Log something that went wrong outside the watch."""
        if self._lock.acquire(timeout=1):
            try:
                self.logged_watch.journal.event("note", text)
            finally:
                self._lock.release()

    def set_fault(self, name: AlarmName, text: Message | None) -> None:
        """Raise an alarm about equipment outside the watch; None clears it. A busy watch misses it, so say it again."""
        if self._lock.acquire(timeout=1):
            try:
                self.logged_watch.watch.set_fault(name, text)
            finally:
                self._lock.release()

    def _keep_watch(self) -> None:
        try:
            for item in self._source or ():
                with self._lock:
                    if isinstance(item, Reading):
                        self.logged_watch.take(item)
                    elif isinstance(item, Cue):
                        self._follow(item)
                    elif self._replay:
                        self._replay.obey_and_log(self.logged_watch, item)
                self._read_s = self._clock()
            if not self._closing:
                with self._lock:
                    self.logged_watch.finish()
                self._state = "finished" if self.replayed or self.logged_watch.journal.simulated else "stopped"
        except BaseException as error:
            self.failure = error
            self.note(english("The watch has failed ({name}).", name=in_a_line(error)))
        finally:
            self.ended.set()

    def _follow(self, cue: Cue) -> None:
        self._caption = cue.caption or self._caption
        for order in cue.orders:
            with contextlib.suppress(InputError):  # the viewer may have changed the loading
                carry_out(self.logged_watch, order, None, None)

    def _plan(self) -> PlanView:
        assessment = last_timed_roll(self._last) or self._last.assessment
        utc_s, loading = self.logged_watch.journal.utc_s, self._last.settings.entered
        return self._passage_folder.view(self.vessel, loading, replace(assessment, gm_m=believed_gm(assessment)), utc_s)

    def _to_do(self) -> tuple[Task, ...]:
        if self.replayed or self._last.assessment.simulated:
            return ()
        return left_to_do(self.vessel, self._last.settings, self._feed is None or self._feed.mounting().checked)

    def _assessed(self, _: Assessment) -> None:
        self._assessed_s = self._clock()

    def _why_stopped(self) -> Message | None:
        if self.failure:
            return joined([english("The watch has failed ({name}).", name=in_a_line(self.failure)), _RESTART])
        if self._state == "stopped":
            return joined([english("The watch has ended."), _RESTART])
        live = self._state == "watching" and not self.replayed
        if self.stalled_s > STALLED_AFTER_S or (live and self._clock() - self._assessed_s > _UNASSESSED_FOR_S):
            return joined([english("The watch has stalled."), _RESTART])
        return None


def in_a_line(error: BaseException) -> str:
    return traceback.format_exception_only(error)[-1].strip()[:300]
