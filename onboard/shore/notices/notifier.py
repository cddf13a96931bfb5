"""Keeps time for the ships that go silent, and sends the notices that wait. Each target has a thread of its own."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from functools import partial

from sqlalchemy.exc import DBAPIError

from onboard.language import tr
from onboard.shore.notices import queue
from onboard.shore.notices.notice import SHORE_DEAF, Notice
from onboard.shore.notices.targets import Target
from onboard.shore.receiver import Receiver
from onboard.shore.storage.store import Store

DEAF_AFTER_S = 600.0  # then the manager is told that shore itself is not receiving
_LOOK_EVERY_S = 0.25


class Notifier:
    def __init__(
        self, store: Store, receiver: Receiver, targets: Sequence[Target], tell: Callable[[str], None]
    ) -> None:
        """Make it before the receiver starts, so that its targets miss no notice."""
        self._store, self._receiver, self._targets, self._tell = store, receiver, targets, tell
        self._registered_s = self._received_s = time.monotonic()
        self._told_deaf = dict.fromkeys(targets, False)
        self._failures: dict[Target, str | None] = {}
        self._stopping = threading.Event()
        queue.register(store.database, [target.key for target in targets], time.time())
        jobs = [self._keep_time, *(partial(self.send_next, target) for target in targets)]
        self._threads = [threading.Thread(target=self._keep, args=[job], daemon=True) for job in jobs]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """A notice that is on its way is given a moment, or it would be sent again after the restart."""
        self._stopping.set()
        for thread in self._threads:
            thread.join(10)

    def send_next(self, target: Target) -> bool:
        """Whether there was a notice to send."""
        self._tell_of_deafness(target)
        database = self._store.database
        if not (claimed := queue.claim(database, target.key, time.time())):
            return False
        outcome: Future[str | None] = Future()
        threading.Thread(target=lambda: outcome.set_result(self._send(target, claimed.notice)), daemon=True).start()
        while not wait([outcome], queue.CLAIM_S / 3).done:
            queue.renew(database, claimed, time.time())
        failure = outcome.result()
        queue.settle(database, claimed, failure and f"{target.name}: {failure}", time.time())
        return True

    def _keep(self, job: Callable[[], bool]) -> None:
        while not self._stopping.is_set():
            try:
                self._stopping.wait(0 if job() else _LOOK_EVERY_S)
            except DBAPIError:  # the receiver tells of it
                self._stopping.wait(1)
            except Exception as error:  # nothing may end the notices
                self._tell(f"The notices failed, and go on: {error!r:.200}")
                self._stopping.wait(5)

    def _keep_time(self) -> bool:
        now_s = time.monotonic()
        if not self._receiver.problem:
            self._received_s = now_s
            self._store.review_due(time.time(), self._receiver.listening)
        if now_s > self._registered_s + queue.REGISTER_EVERY_S:
            queue.register(self._store.database, [target.key for target in self._targets], time.time())
            queue.drop_unused(self._store.database, time.time())
            self._registered_s = now_s
        return False

    def _tell_of_deafness(self, target: Target) -> None:
        """Not through the queue, since it may be the database that has failed."""
        problem = self._receiver.problem
        deaf = bool(problem) and time.monotonic() > self._received_s + DEAF_AFTER_S
        if deaf != self._told_deaf[target]:
            notice = Notice(key=SHORE_DEAF, cleared=not deaf, made_s=time.time(), why=problem)
            if self._send(target, notice) is None or not deaf:
                self._told_deaf[target] = deaf
            else:
                self._stopping.wait(10)

    def _send(self, target: Target, notice: Notice) -> str | None:
        try:
            failure = target.send(notice, time.time())
        except Exception as error:
            failure = type(error).__name__  # its text might hold the address
        if failure is None:
            self._tell(tr("Sent to {name}: {title_name}", name=target.name, title_name=notice.title()))
        elif failure != self._failures.get(target):
            self._tell(tr("Not yet sent to {name}: {why}", name=target.name, why=failure))
        self._failures[target] = failure
        return failure
