"""Takes ships' messages from the broker, stores them, and only then confirms them."""

import threading
import time
from collections.abc import Callable

from paho.mqtt.client import MQTTMessage
from sqlalchemy.exc import DBAPIError

from onboard.language import Message, english, tr, translated
from onboard.shore.notices.rules import SILENT_AFTER_S, Listening
from onboard.shore.storage.database import why
from onboard.shore.storage.store import Store
from onboard.uplink import wire
from onboard.uplink.broker import NO_PROBLEM, Broker
from onboard.uplink.connection import Connection, LinkDown

_CHECK_EVERY_S = 5.0
_ECHO_S = 3.0
_CONNECTING = english("connecting to the broker")
_NOT_LET_IN = english(
    "the broker passes nothing to this login: give it the rights of the user `shore` in the broker's access list"
)


class Receiver:
    """`problem` is empty while it is receiving. `tell` hears of each change in it.

    Statuses and logs have a connection each, so that a danger never waits behind a fleet's backlog.
    """

    def __init__(
        self,
        broker: Broker,
        store: Store,
        tell: Callable[[str], None],
        share: str | None = None,
        silent_after_s: float = SILENT_AFTER_S,
    ) -> None:
        self._broker, self._store, self._tell, self._share = broker, store, tell, share
        self._problems = dict.fromkeys((self._listen_to_statuses, self._listen_to_logs), _CONNECTING)
        self._said, self._saying = _CONNECTING, threading.Lock()
        self.listening = Listening(time.time(), silent_after_s)
        self._let_in = False
        self._stopping = threading.Event()
        self._threads = [threading.Thread(target=self._keep, args=[each], daemon=True) for each in self._problems]

    @property
    def problem(self) -> Message:
        return max(self._problems.values(), key=lambda problem: (problem not in ("", _CONNECTING), problem))

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._stopping.set()
        for thread in self._threads:
            thread.join(5)

    def _keep(self, listen: Callable[[], None]) -> None:
        while not self._stopping.is_set():
            try:
                self._store.check()
                listen()
            except LinkDown as error:
                self._set_problem(listen, error.args[0])
            except DBAPIError as error:  # connecting afresh brings back the statuses missed meanwhile
                self._set_problem(listen, english("the database failed ({why})", why=why(error)))
            except Exception as error:  # nothing may end the receiver
                self._set_problem(listen, english("the receiver failed ({why})", why=repr(error)[:200]))
            self._stopping.wait(1)

    def _listen_to_statuses(self) -> None:
        """They are never shared out: a shared subscription gets no retained messages, and may reorder the rest."""
        self.listening = Listening(time.time(), self.listening.silent_after_s)
        link = Connection(self._broker, [f"{self._broker.prefix}/+/status"], self._take_status)
        checked_s = time.monotonic()
        try:
            while not self._stopping.is_set():
                link.attend(0.2)
                if link.ready:
                    self._set_problem(self._listen_to_statuses, NO_PROBLEM)
                if time.monotonic() > checked_s + _CHECK_EVERY_S:
                    self._store.check()
                    checked_s = time.monotonic()
        finally:
            link.close(politely=True)

    def _listen_to_logs(self) -> None:
        """Mosquitto grants any subscription, and then passes nothing. So shore sends itself a receipt, as a proof."""
        logs, own = f"{self._broker.prefix}/+/log", f"{self._broker.prefix}/{self._broker.login or 'shore'}/receipt"
        topics = [f"$share/{self._share}/{logs}" if self._share else logs, own]
        link = Connection(self._broker, topics, lambda message: self._take_log(link, message))
        self._let_in, asked_s = False, None
        try:
            while not self._stopping.is_set():
                link.attend(0.2)
                if self._let_in:
                    self._set_problem(self._listen_to_logs, NO_PROBLEM)
                elif link.ready and (asked_s is None or time.monotonic() > asked_s + _ECHO_S):
                    self._set_problem(self._listen_to_logs, _CONNECTING if asked_s is None else _NOT_LET_IN)
                    link.publish(own, wire.Receipt().model_dump_json(exclude_none=True))
                    asked_s = time.monotonic()
        finally:
            link.close(politely=True)

    def _set_problem(self, listen: Callable[[], None], problem: Message) -> None:
        with self._saying:
            self._problems[listen] = problem
            if (problem := self.problem) not in (self._said, _CONNECTING):
                self._said = problem
                receiving = tr("Receiving from {name}.", name=self._broker.name)
                self._tell(tr("Not receiving: {why}.", why=translated(problem)) if problem else receiving)

    def _take_status(self, message: MQTTMessage) -> None:
        if not message.payload:
            return  # the way that a retained message is cleared
        try:
            status = wire.read_status(bytes(message.payload))
            self._store.set_status(_level(message), status, time.time(), bool(message.retain), self.listening)
        except wire.Refused as refusal:
            self._store.count_refusal(str(refusal))

    def _take_log(self, link: Connection, message: MQTTMessage) -> None:
        self._let_in = True
        if message.topic.endswith("/receipt"):
            return
        try:
            records, damaged = wire.unpack(bytes(message.payload))
            self._store.add_records(_level(message), records, time.time())
            if damaged:
                self._store.count_refusal(english("a damaged record"), damaged)
            receipt = wire.Receipt(stored=(records[-1].run, records[-1].number), guards_live=True)
        except wire.Refused as refusal:
            self._store.count_refusal(str(refusal))
            receipt = wire.Receipt(refused=str(refusal))
        link.publish(f"{message.topic.removesuffix('log')}receipt", receipt.model_dump_json(exclude_none=True))


def _level(message: MQTTMessage) -> str:
    if not 0 < len((level := message.topic.split("/")[-2]).encode()) <= wire.MOST_SHIP_BYTES:
        raise wire.Refused(english("no usable ship in the topic"))
    return level
