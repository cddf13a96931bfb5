"""Carries a ship's status and logbook to shore, on a thread of its own."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from paho.mqtt.client import MQTTMessage

from onboard.language import Message, english
from onboard.logbook.book import Logbook
from onboard.logbook.record import ASSESSMENT
from onboard.uplink import wire
from onboard.uplink.broker import NO_PROBLEM, Broker, ShoreState
from onboard.uplink.connection import Connection, LinkDown, LinkRefused, new_client_id
from onboard.uplink.outbox import Outbox
from onboard.uplink.pace import FULL, THRIFTY
from onboard.uplink.status_pacing import StatusReporter
from onboard.watch.names import Status

_NO_ANSWER = english(
    "the broker is there, but shore does not confirm: is `rollwatch shore` running, and may this login write?"
)


class Uplink:
    """`present` gives the live assessment as JSON. Without it no watch is being kept, and only the backlog goes."""

    def __init__(
        self,
        broker: Broker,
        logbook: Path,
        vessel: str,
        present: Callable[[], Mapping[str, Any]] | None = None,
        replayed: bool = False,
        thrifty: bool = False,
        again: bool = False,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._broker, self._path, self._present, self._clock = broker, logbook, present, clock
        self._topic = f"{broker.prefix}/{broker.login or wire.ship_level(vessel)}"
        self._pace, self._client_id = THRIFTY if thrifty else FULL, new_client_id()
        self._reporter = StatusReporter(vessel, replayed, self._pace)
        self._book: Logbook | None = None
        self._outbox: Outbox | None = None
        self._connected = self._link_refused = False
        self._problem = self._book_problem = self._log_refusal = NO_PROBLEM
        self._waiting = self._unreadable = 0
        self._draining, self._again = present is None, again
        self.drained = threading.Event()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._keep_connected, name="uplink", daemon=True)

    @property
    def refused(self) -> bool:
        """Whether the problem is one that will not pass by itself."""
        return self._link_refused or bool(self._log_refusal or self._book_problem)

    @property
    def fault(self) -> Message | None:
        """For the master's alarm. A link that is merely down is none: a ship may be offline for weeks."""
        return english("The log is not reaching shore: {why}.", why=self.state().problem) if self.refused else None

    def start(self) -> None:
        self._thread.start()

    def drain(self) -> None:
        """Send everything now, and set `drained` once shore has it all."""
        self._draining = True

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(3 if self._connected else 0.1)  # a connection still being made is not worth the wait

    def state(self) -> ShoreState:
        confirmed_s = outbox.confirmed_s if (outbox := self._outbox) else None
        ago_s = None if confirmed_s is None else self._clock() - confirmed_s
        problem = self._book_problem or self._log_refusal or self._problem
        return ShoreState(self._broker.name, self._connected, self._waiting, ago_s, problem, self._unreadable)

    def _keep_connected(self) -> None:
        retry_s, failed_s = 0.25, -math.inf
        while not self._stopping.is_set():
            self._open_outbox()
            began_s = time.monotonic()
            if (wait_s := failed_s + min(retry_s, self._longest_retry_s()) - began_s) > 0:
                self._stopping.wait(min(wait_s, 2))
                continue
            try:
                self._use_connection()
                continue
            except Exception as error:  # whatever ends one connection must not end the uplink
                failure = english("the link failed ({why})", why=repr(error))
                self._problem = error.args[0] if isinstance(error, LinkDown) else failure
                self._link_refused = isinstance(error, LinkRefused) or not isinstance(error, LinkDown | OSError)
            failed_s = time.monotonic()
            held = failed_s - began_s > 2 * self._pace.reconnect_every_s  # so the next is worth its handshake at once
            retry_s = 0.5 if held else min(2 * retry_s, self._longest_retry_s())
        self._close_book()

    def _longest_retry_s(self) -> float:
        if self._draining:
            return 4.0
        pace = self._pace
        with suppress(Exception):  # a connection would meet with the same failure, and tell of it
            pace = FULL if self._present and self._present()["status"] == Status.DANGER else pace
        return pace.refused_reconnect_s if self._link_refused else pace.reconnect_every_s

    def _use_connection(self) -> None:
        """Connect, and send until told to stop or until the last will must be changed."""
        status_topic, receipts = f"{self._topic}/status", [f"{self._topic}/receipt"]
        will = (status_topic, self._reporter.last_will(self._present(), self._clock())) if self._present else None
        ended_well = False
        link: Connection = Connection(
            self._broker,
            receipts,
            lambda message: self._receive(link, message),
            will,
            self._pace.keepalive_s,
            self._client_id,
        )
        try:
            while not link.ready and not self._stopping.is_set():
                link.attend(0.5)
            self._connected, self._problem, self._link_refused = True, NO_PROBLEM, False
            self._reporter.reconnected()
            if self._outbox:
                self._outbox.reconnected()
            while not self._stopping.is_set():
                self._send_what_is_due(link)
                link.attend(0.5 if self._present else 0.1)
                if self._reporter.will_is_outdated(self._clock()) and not self._stopping.is_set():
                    break
            else:
                if self._present:
                    link.publish(status_topic, self._reporter.offline(self._present()), retain=True)
            ended_well = True
        finally:
            self._connected = False
            link.close(politely=ended_well or self._stopping.is_set())

    def _send_what_is_due(self, link: Connection) -> None:
        now_s = self._clock()
        if self._present:
            assessment = self._present()
            if self._outbox and self._reporter.has_new_alarm(assessment):
                self._outbox.hurry(now_s + 2)  # by then the alarm is in the logbook
            if status := self._reporter.due(assessment, now_s):
                link.publish(f"{self._topic}/status", status, retain=True)
        if not (outbox := self._open_outbox()):
            return
        if self._draining:
            outbox.drain(now_s)
        with self._reading():
            if batch := outbox.batch_due(now_s):
                link.publish(f"{self._topic}/log", batch)
            self._book_problem = NO_PROBLEM
        if outbox.unanswered >= 2 and not self._problem:
            self._problem = _NO_ANSWER

    def _open_outbox(self) -> Outbox | None:
        """Look into the logbook, and give its outbox if it can be read."""
        draining = self._draining  # read first: all that was written before the order to drain is then counted
        with self._reading():
            if self._book and (self._book.outdated or (self._outbox and self._outbox.waiting < 0)):  # or was emptied
                self._close_book()
            self._book = self._book or Logbook(self._path)
            self._outbox = self._outbox or Outbox(self._book, self._pace, self._again)
            self._again = False
            self._waiting, self._unreadable = self._outbox.waiting, max(self._unreadable, self._book.unreadable)
            if not self._connected:
                self._book_problem = NO_PROBLEM
            if draining and self._outbox.empty:
                self.drained.set()
        return self._outbox

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """The status must go on without the logbook."""
        try:
            yield
        except Exception as error:
            self._book_problem = english("the logbook cannot be read ({why})", why=error)
            self._close_book()

    def _close_book(self) -> None:
        if self._book:
            self._book.close()
        self._book = self._outbox = None

    def _tell_last_logged(self, link: Connection, guarded: bool) -> None:
        """The watch may be running now. So this is not retained, and an old shore is told only of a danger."""
        for last in self._book.latest(ASSESSMENT, 1) if self._book else ():
            if wire.is_usable(last) and (guarded or last.body["status"] == Status.DANGER):
                link.publish(f"{self._topic}/status", self._reporter.offline(last.body))

    def _receive(self, link: Connection, message: MQTTMessage) -> None:
        try:
            receipt = wire.read_receipt(bytes(message.payload))
        except wire.Refused:
            return
        if receipt.stored and self._outbox:
            if not self._present and self._outbox.confirmed_s is None:
                self._tell_last_logged(link, bool(receipt.guards_live))
            self._outbox.stored(receipt.stored, self._clock())
            self._problem = self._log_refusal = NO_PROBLEM
        elif receipt.refused:
            self._log_refusal = english('shore refused the log as "{why}"', why=Message(receipt.refused[:80]))
