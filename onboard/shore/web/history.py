"""The work on ships' logs, done in a process of its own so that it never delays the fleet page or a receipt.

A thread would not do: Python runs one at a time, and every query of the others would wait its turn behind this work.
"""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError, ProcessPoolExecutor
from contextlib import suppress
from functools import cache, partial
from typing import Concatenate, ParamSpec, TypeVar

import sqlalchemy as sa

from onboard.errors import InputError
from onboard.language import language, reading_in
from onboard.logbook import export
from onboard.logbook.record import Span
from onboard.logbook.report.rendering import render, report_page
from onboard.shore.storage import logs, version1
from onboard.shore.storage.database import TURN_S
from onboard.shore.storage.store import Store
from onboard.shore.storage.tables import ships

_P = ParamSpec("_P")
_T = TypeVar("_T")


class History:
    """Runs a job of this module on the caller's own thread."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def run(self, job: Callable[Concatenate[Store, _P], _T], *values: _P.args, **named: _P.kwargs) -> _T:
        return job(self._store, *values, **named)


class HistoryProcess(History):
    """It also packs what version 1 stored, and deletes old records if `keep_days` says so."""

    def __init__(self, store: Store, keep_days: float | None) -> None:
        super().__init__(store)
        self._pool, self._keep_days, self._stopping = _new_pool(), keep_days, threading.Event()
        threading.Thread(target=self._keep_tidy, name="tidying", daemon=True).start()

    def run(self, job: Callable[Concatenate[Store, _P], _T], *values: _P.args, **named: _P.kwargs) -> _T:
        pool, task = self._pool, partial(_do, self._store.where, language(), job, values, named)
        try:
            return pool.submit(task).result()
        except BrokenExecutor:
            if pool is self._pool and not self._stopping.is_set():
                self._pool = _new_pool()
            return self._pool.submit(task).result()

    def close(self) -> None:
        self._stopping.set()
        self._pool.shutdown(wait=False, cancel_futures=True)
        for worker in multiprocessing.active_children():
            worker.kill()  # its work is only reading, or a transaction

    def _keep_tidy(self) -> None:
        pause_s = 0.0
        while not self._stopping.wait(pause_s):
            pause_s = 10.0
            with suppress(
                sa.exc.DBAPIError, RuntimeError, CancelledError, InputError
            ):  # the receiver tells of a failure
                while self.run(pack_old_records) and not self._stopping.wait(TURN_S):
                    pass
                after: int | None = 0
                while self._keep_days and after is not None and not self._stopping.wait(TURN_S):
                    after = self.run(delete_old_records, self._keep_days, after)
                pause_s = 6 * 3600.0


def page(store: Store, ship: int, span: Span | int) -> str:
    """The part of a ship's page that shows its log. A number is of days, up to the latest record."""
    log = store.log(ship, "")
    return render("onboard.shore.web", "history.html", voyage=log.voyage(_span(log, span)))


def report(store: Store, ship: int, vessel: str, span: Span | int) -> str:
    log = store.log(ship, vessel)
    return report_page(log, log.voyage(_span(log, span)))


def blocks_of(store: Store, ship: int, span: Span | int) -> tuple[Span, list[int]]:
    span = _span(log := store.log(ship, ""), span)
    return span, log.block_ids(span)


def csv_piece(store: Store, ship: int, vessel: str, blocks: list[int], span: Span, events: bool, headed: bool) -> str:
    log = ((vessel, record) for record in logs.ShipLog(store.database, ship, vessel).records_in(blocks, span))
    return "".join((export.events_csv if events else export.assessments_csv)(log, headed))


def pack_old_records(store: Store, ship: int | None = None) -> bool:
    """Whether there may be more."""
    if not (more := version1.move_some(store.database, ship)) and ship is None:
        version1.shrink(store.database)
    return more


def delete_old_records(store: Store, days: float, after: int) -> int | None:
    """Of a few ships. The last of them, or None when there are no more."""
    with store.database.writing() as db:
        some = db.scalars(sa.select(ships.c.id).where(ships.c.id > after).order_by(ships.c.id).limit(20)).all()
        for ship in some:
            logs.delete_older(db, ship, days, time.time())
    return some[-1] if some else None


def _span(log: logs.ShipLog, span: Span | int) -> Span:
    if isinstance(span, Span):
        return span
    end_s = log.end_s(time.time()) or 0.0
    return Span(end_s - span * 86_400, end_s)


def _new_pool() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _begin)


def _begin() -> None:
    def end_with_the_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    threading.Thread(target=end_with_the_parent, daemon=True).start()


def _do(where: str, reader: str, job: Callable[..., _T], values: tuple[object, ...], named: dict[str, object]) -> _T:
    with reading_in(reader):
        return job(_store_at(where), *values, **named)


@cache
def _store_at(where: str) -> Store:
    return Store(where, create=False)
