"""The screen's line to the watch. Nothing here makes the screen wait."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

from onboard.errors import InputError
from onboard.language import english
from onboard.station.display.snapshot import UNANSWERED, Snapshot, WatchAccess
from onboard.station.orders.kinds import Acknowledge, LoadingEdit, Order
from onboard.vessel.model import Vessel

Result = TypeVar("Result")
Say = Callable[[str], None]

UNANSWERED_AFTER_S = 6.0


@dataclass(frozen=True)
class _Answer:
    asked_s: float
    snapshot: Snapshot
    vessel: Vessel


class Link:
    """`post` runs a function on the screen's thread, and may be called from any. So is `changed` called there."""

    def __init__(
        self,
        access: WatchAccess,
        post: Callable[[Callable[[], None]], object],
        changed: Callable[[], None],
        clock: Callable[[], float],
    ) -> None:
        self.clock = clock
        self.detailed = False  # whether the pages show rule names, formulas and their ranges
        self.trial: tuple[LoadingEdit, ...] = ()  # tried on the Loading page, and not yet applied
        self.typed_gm_m: float | None = None  # for a trial, where nothing else gives a GM
        self.checked_by = ""  # who checked the last departure
        self._access, self._post, self.changed = access, post, changed
        self._answer = _Answer(clock(), access.snapshot(), access.vessel)
        self._asking = self._silence_acknowledged = False

    @property
    def vessel(self) -> Vessel:
        return self._answer.vessel

    @property
    def snapshot(self) -> Snapshot:
        """The last snapshot, or what is left of it once it is too old to pass for the present."""
        snapshot = self._answer.snapshot
        return snapshot.stopped(UNANSWERED, self._silence_acknowledged) if self._silent else snapshot

    def poll(self) -> None:
        if self._silent:
            self.changed()
        if not self._asking:
            self._asking = True
            self.work(self._ask, self._polled, lambda _: self._polled(self._answer))

    def order(self, order: Order, done: Say, refused: Say) -> None:
        """`done` is called once the snapshot shows the order's effect."""
        if self._silent and isinstance(order, Acknowledge):
            self._silence_acknowledged = True
            self.changed()
            return

        def carried_out(result: tuple[str, _Answer]) -> None:
            self._take(result[1])
            done(result[0])

        self.work(lambda: (self._access.order(order), self._ask()), carried_out, refused)

    def work(self, slow: Callable[[], Result], done: Callable[[Result], None], failed: Say) -> None:
        """On a daemon thread, not a Textual worker: a call that hangs must not keep the screen from closing."""

        def run() -> None:
            try:
                self._post(partial(done, slow()))
            except InputError as error:
                self._post(partial(failed, str(error)))
            except Exception as error:  # the screen must outlive it, to go on showing the verdict
                self._post(partial(failed, english("That failed: {name}", name=repr(error))))

        threading.Thread(target=run, daemon=True).start()

    @property
    def _silent(self) -> bool:
        return self.clock() - self._answer.asked_s > UNANSWERED_AFTER_S

    def _ask(self) -> _Answer:
        last, answer = self._answer, _Answer(self.clock(), self._access.snapshot(), self._answer.vessel)
        revised = answer.snapshot.vessel_revision != last.snapshot.vessel_revision
        return replace(answer, vessel=self._access.vessel) if revised else answer

    def _polled(self, answer: _Answer) -> None:
        self._asking = False
        self._take(answer)

    def _take(self, answer: _Answer) -> None:
        if answer.asked_s >= self._answer.asked_s:
            self._answer = answer
        self._silence_acknowledged &= self._silent
        self.changed()


class Background(Generic[Result]):
    """A slow calculation that a page keeps up to date, one run at a time."""

    def __init__(self, link: Link) -> None:
        self._link, self._busy = link, False
        self._asked: tuple[object, object] | None = None
        self._answer: tuple[object, Result | None, str] = (None, None, "")
        self.failure = ""

    def result(self, subject: object, detail: object, work: Callable[[], Result]) -> Result | None:
        """Return the last result for this `subject`. Run `work` again whenever that or the `detail` has changed."""

        def finish(result: Result | None, failure: str = "") -> None:
            self._busy, self._answer = False, (subject, result, failure)
            self._link.changed()

        if not self._busy and self._asked != (subject, detail):
            self._busy, self._asked = True, (subject, detail)
            self._link.work(work, finish, partial(finish, None))
        _, result, self.failure = self._answer if self._answer[0] == subject else (None, None, "")
        return result
