"""A ship's logbook as a source: its raw motion, with the loadings and orders that it holds, each at its own time."""

import math
import threading
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from drivers.health.source_health import LinkState, SourceHealth
from drivers.reading import Reading
from onboard.errors import InputError
from onboard.language import Message, english, joined
from onboard.logbook.book import Logbook, opened
from onboard.logbook.messages import MESSAGES, restored
from onboard.logbook.record import ASSESSMENT, SETTING, Record, Span
from onboard.logbook.storage.queries import EVENTS
from onboard.logbook.wording import utc_words
from onboard.station.journal import TREND_S
from onboard.station.logged_watch import LoggedWatch
from onboard.station.orders.kinds import Passage
from onboard.watch.names import VESSEL_ALARMS, Status, alarm_words
from onboard.watch.settings import Settings
from onboard.watch.watch import Watch

LEAD_IN_S = 2400.0  # of sound roll, so that the watch knows what the vessel was before any trouble
_SILENCE_SHOWN_S = 60  # of a longer gap; the rest is skipped
_LAG_S = 10.0  # of another sensor behind the roll sensor
_FIRST_RECORDS = 100  # a later record of a run whose start is not in the log, for that has been deleted
_ORDERS = (SETTING, "declared", "acknowledge", "departure", "timed-roll", "calibration")
_SETTINGS, _PASSAGE = TypeAdapter(Settings), TypeAdapter(Passage)


class LogbookReplay:
    """Call `lead_in` or `lead_in_station`, then iterate once. Orders come as records, for `obey` or `obey_and_log`."""

    replayed = True

    def __init__(self, path: Path, span: Span, speed: float = 0.0) -> None:
        """`speed` is in times real time, and 0 is flat out. InputError if there is no motion in the span."""
        self._path, self._speed, self._stopping = path, speed, threading.Event()
        self._finished, self._utc_s, self._passage = False, 0.0, Passage()
        self.notes: list[Message] = []
        with opened(path) as book:
            self.vessel, self._span = book.vessel, _with_motion(book, span)
            self._begin_s = _lead_in_start_s(book, self._span.since_s)
            self._orders = deque(order for order in _dated_orders(book) if order.utc_s <= self._span.until_s)
            first = book.after(0, 1, Span(self._span.since_s), ASSESSMENT)[1]
            self._logged: dict[str, Any] = first[0].body if first else {}
        if self._span.since_s > span.since_s + _SILENCE_SHOWN_S > -math.inf:
            self.notes.append(english("Its raw motion begins only at {time} UTC.", time=utc_words(self._span.since_s)))
        self._readings = self._timed_readings()
        self._next = next(self._readings, None)

    def lead_in(self, watch: Watch) -> None:
        """Bring a new watch to where the ship's own stood at the start. A loading that it was given is kept."""
        given, gives_series, watch.gives_series = watch.settings, watch.gives_series, False
        earlier = [order for order in self._take_orders(self._next) if "settings" in order.body]
        for order in earlier[-1:]:
            self.obey(watch, order)
        while self._next and (self._next.utc_s or 0) < self._span.since_s:
            watch.feed(self._next)
            self._next = next(self._readings, None)
            for order in self._take_orders(self._next):
                self.obey(watch, order)
        settings = watch.settings
        if given.loading:
            settings = settings.with_entered(given.entered)
        elif self._logged.get("loading") and not settings.loading:  # its record has been deleted or damaged
            settings = settings.with_loading_lost()
        watch.apply(replace(settings, gear_out=settings.gear_out or given.gear_out))
        watch.gives_series = gives_series
        standing = {alarm.name for alarm in watch.alarms}
        if missed := [name for name in self._logged.get("alarms", ()) if name in VESSEL_ALARMS - standing]:
            alarms = joined(map(alarm_words, missed), ", ")
            self.notes.append(
                english("The log shows alarms at the start that the replay lacks: {alarms}.", alarms=alarms)
            )

    def lead_in_station(self, logged: LoggedWatch) -> None:
        """Do as `lead_in`, and give the screen the trend and the events that it had then."""
        self.lead_in(logged.watch)
        logged.passage = self._passage
        with opened(self._path) as book:
            logged.journal.show_earlier(book.records(Span(self._span.since_s - TREND_S, self._span.since_s - 1)))
        if logged.watch.settings != Settings():
            logged.log_settings(english("The settings are as the logbook has them."))

    def obey(self, watch: Watch, order: Record) -> None:
        if "settings" in order.body:
            self._apply_settings(watch, order)
        elif order.kind == "departure":  # it confirms the loading
            watch.apply(replace(watch.settings, entered_utc_s=order.utc_s, loading_chosen=True))
        elif order.kind == "declared":
            watch.start_afresh()
        elif order.kind == "acknowledge":
            for name in order.body.get("alarms") or [None]:
                watch.acknowledge(name)

    def obey_and_log(self, logged: LoggedWatch, order: Record) -> None:
        self.obey(logged.watch, order)
        logged.passage = self._passage
        if order.kind in _ORDERS:
            details = {key: value for key, value in order.body.items() if key not in ("text", "simulated", MESSAGES)}
            logged.journal.event(order.kind, restored(order.body["text"], order.body.get(MESSAGES), "text"), **details)

    def __iter__(self) -> Iterator[Reading | Record]:
        due_s, last_s = time.monotonic(), self._next.time_s if self._next else 0.0
        while (reading := self._next) and not self._stopping.is_set():
            if self._speed and reading.time_s > last_s:
                due_s, last_s = due_s + min(reading.time_s - last_s, 1) / self._speed, reading.time_s
                if (early_s := due_s - time.monotonic()) > 0.01:
                    self._stopping.wait(early_s)
            yield from self._take_orders(reading)
            yield reading
            self._utc_s, self._next = reading.utc_s or 0.0, next(self._readings, None)
        yield from () if self._stopping.is_set() else self._orders
        self._finished = True

    def progress(self) -> float:
        return min(max((self._utc_s - self._span.since_s) / max(self._span.until_s - self._span.since_s, 1), 0), 1)

    def health(self) -> tuple[SourceHealth, ...]:
        state: LinkState = "finished" if self._finished else "receiving"
        return (SourceHealth(str(self._path), state, "logbook", silent_s=0.0, notes=tuple(self.notes)),)

    def stop(self) -> None:
        self._stopping.set()

    def _take_orders(self, before: Reading | None) -> list[Record]:
        """An order bears the time of the last reading before it, to a tenth of a second."""
        orders = []
        while before and self._orders and self._orders[0].utc_s + 0.05 < (before.utc_s or 0):
            orders.append(self._orders.popleft())
        return orders

    def _apply_settings(self, watch: Watch, order: Record) -> None:
        try:
            settings = _SETTINGS.validate_python(order.body["settings"]).fitted_to(watch.as_filed)
            settings = replace(settings, gauged=())  # the log holds what the gauges changed, and not their readings
            passage = _PASSAGE.validate_python(order.body.get("passage") or {})
            if settings != watch.settings:
                watch.apply(settings)
        except (ValidationError, InputError):
            watch.apply(watch.settings.with_loading_lost())
        else:
            if passage.sea != self._passage.sea:
                watch.set_sea(passage.sea)
            self._passage = replace(passage, sea_entered_utc_s=time.time() if passage.sea else None)
        if watch.settings.loading_lost:
            time_words = utc_words(order.utc_s)
            self.notes.append(
                english("The loading at {time} UTC is not known, or does not fit this file.", time=time_words)
            )

    def _timed_readings(self) -> Iterator[Reading]:
        """Yield the readings on a timeline that never goes back, with a bare one for each second of a silence."""
        origin_s, roll_s, last = None, -math.inf, None
        with opened(self._path) as book:
            for reading in book.motion(Span(self._begin_s, self._span.until_s)):
                origin_s = reading.time_s if origin_s is None else origin_s
                is_roll = reading.roll_deg is not None
                if reading.time_s - origin_s < roll_s - (1e-3 if is_roll else _LAG_S):  # the clock was set back
                    origin_s = reading.time_s - roll_s - 0.1
                reading.time_s = round(reading.time_s - origin_s, 4)
                roll_s = reading.time_s if is_roll else roll_s
                if last and reading.time_s > last.time_s + 2:
                    yield from _silence(last, reading.time_s - last.time_s)
                yield (last := reading)
            if last:  # the sensor may have died while the watch went on
                later = book.after(0, 20, Span(last.utc_s or 0, self._span.until_s), ASSESSMENT)[1]
                yield from _silence(last, later[-1].utc_s - (last.utc_s or 0) if later else 0)
            if lost := book.unreadable:
                text = english(
                    "The log is damaged: at least {count:.0f} records could not be read, and are left out.", count=lost
                )
                self.notes.append(text)


def _silence(last: Reading, length_s: float) -> Iterator[Reading]:
    for after_s in range(1, min(int(length_s), _SILENCE_SHOWN_S)):
        yield Reading(last.time_s + after_s, (last.utc_s or 0) + after_s)


def _with_motion(book: Logbook, span: Span) -> Span:
    """Return the span from its first raw motion on."""
    held = book.motion_span()
    if first := next(book.motion(span), None):
        return Span(max(span.since_s, first.time_s), min(span.until_s, held.until_s + 600))
    if held.since_s > held.until_s:
        raise InputError(f"{book.path} holds no raw motion to replay. `rollwatch report` gives what it does hold")
    raise InputError(
        f"{book.path} has no raw motion in that time. It holds {utc_words(held.since_s)} to {utc_words(held.until_s)} "
        "UTC: change --since and --until, or use `rollwatch report` for an older time"
    )


def _lead_in_start_s(book: Logbook, since_s: float) -> float:
    """Return when to begin, so that the replay sees the start of any trouble that stood at `since_s`."""
    earlier = book.records(Span(book.motion_span().since_s, since_s))
    sound_s = (each.utc_s for each in earlier if each.kind == ASSESSMENT and each.body["status"] == Status.OK)
    return max(sound_s, default=-math.inf) - LEAD_IN_S


def _dated_orders(book: Logbook) -> Iterator[Record]:
    """Yield the orders. One from before a watch's first reading has the computer's date, so it is dated afresh."""
    waiting: list[Record] = []
    begun, position = "", 0
    while (page := book.after(position, 2000, kind=EVENTS))[1]:
        position = page[0]
        for record in page[1]:
            if record.kind == "start":
                begun, orders, waiting = record.run, [*waiting, record], []
                yield from (order._replace(utc_s=record.utc_s - _LAG_S) for order in orders)
            elif record.kind in _ORDERS and (record.run == begun or record.number > _FIRST_RECORDS):
                yield record
            elif record.kind in _ORDERS:
                waiting.append(record)
