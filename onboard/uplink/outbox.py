"""Decides which records go to shore, and when. It has no network and no clock of its own."""

import math

from onboard.logbook.book import Logbook
from onboard.logbook.record import Record
from onboard.logbook.storage.queries import EVENTS
from onboard.uplink import wire
from onboard.uplink.pace import FULL, Pace

_FIRST_PAUSE_S = 10.0  # the first batches come sooner, so that an installer sees the link work
_FIRST_SIZE = 25  # a resend is this small, since shore may be down for days
_FIRST_PATIENCE_S = 2.0
_DRAIN_PATIENCE_S = 4.0
_BRISK_S = 3.0  # a batch confirmed within this may double, so a thin link never holds a status up for long
_OVERHEAD_BYTES = 500  # a batch's headers, and its receipt
_BURST_S = 8 * 3600.0  # this much of the day's allowance may be spent at once


class Outbox:
    """One batch is out at a time, so shore stores them in order. Only shore's receipt moves the outbox on."""

    def __init__(self, book: Logbook, pace: Pace = FULL, again: bool = False) -> None:
        self._book, self._pace = book, pace
        if again:
            book.confirm(0)
        self._all_confirmed = book.marks().deleted if again else book.confirmed()
        self._confirmed = max(self._all_confirmed, book.marks().events_confirmed if pace.events_only else 0)
        self._sent: dict[tuple[str, int], int] = {}  # the last record of each unconfirmed batch, and its position
        self._sent_s = self._due_s = self._took_s = 0.0
        self._spent_until_s = -math.inf  # when the allowance will have caught up with what has been sent
        self._size, self._patience_s, self._pause_s = _FIRST_SIZE, _FIRST_PATIENCE_S, _FIRST_PAUSE_S
        self._goal = 0  # the position to reach before the next pause
        self.unanswered = 0
        self.confirmed_s: float | None = None

    @property
    def waiting(self) -> int:
        """With those that a thrifty pace leaves for a cheaper link."""
        return self._book.end() - self._all_confirmed

    @property
    def empty(self) -> bool:
        return self._confirmed >= self._book.end()

    def hurry(self, by_s: float) -> None:
        if not self._sent:
            self._due_s = min(self._due_s, by_s)

    def drain(self, now_s: float) -> None:
        """Send all that the pace allows at all, with no pause and no long wait for a receipt."""
        longest_s = max(_DRAIN_PATIENCE_S, 4 * self._took_s)
        self._due_s = min(self._due_s, self._sent_s + longest_s if self._sent else now_s)
        self._spent_until_s = -math.inf

    def reconnected(self) -> None:
        self._due_s = 0.0

    def batch_due(self, now_s: float) -> bytes | None:
        if now_s < max(self._due_s, self._spent_until_s - _BURST_S):
            return None
        if self._sent:
            self.unanswered += 1
            self._size, self._patience_s = _FIRST_SIZE, min(2 * self._patience_s, self._pace.resend_every_s)
        self._goal = self._book.end()
        position, records = self._next(self._size)
        if not records:
            self._move_to(position)  # past what is lost, or not wanted
            return None
        while (batch := wire.pack(records)) is None:
            position, records = self._next(len(records) // 2) if records[1:] else (position, _stand_in(records[0]))
        self._sent[records[-1].run, records[-1].number] = position
        self._sent_s, self._due_s = now_s, now_s + self._patience_s
        cost_s = 86_400 * (len(batch) + _OVERHEAD_BYTES) / self._pace.batch_bytes_a_day
        self._spent_until_s = max(self._spent_until_s, now_s) + cost_s
        return batch

    def stored(self, last: tuple[str, int], now_s: float) -> None:
        if last not in self._sent:
            return  # a receipt for a repeat, or for another sender
        self._move_to(self._sent[last])
        self._book.confirm(self._confirmed, self._pace.events_only)
        self._took_s = took_s = now_s - self._sent_s
        if took_s < _BRISK_S and not self.unanswered:
            self._size = min(2 * self._size, wire.MOST_RECORDS)
        self._patience_s = _FIRST_PATIENCE_S + 4 * took_s
        self.unanswered, self.confirmed_s, self._due_s = 0, now_s, now_s
        if self._confirmed >= self._goal:
            self._due_s += self._pause_s
            self._pause_s = min(2 * self._pause_s, self._pace.batch_every_s)

    def _next(self, most: int) -> tuple[int, list[Record]]:
        position, records = self._book.after(self._confirmed, most, kind=EVENTS if self._pace.events_only else None)
        return position, [sent for one in records for sent in ([one] if wire.is_usable(one) else _stand_in(one))]

    def _move_to(self, position: int) -> None:
        self._confirmed, self._sent = position, {}
        if not self._pace.events_only:
            self._all_confirmed = position


def _stand_in(record: Record) -> list[Record]:
    return [stand_in] if (stand_in := wire.stand_in(record)) else []
