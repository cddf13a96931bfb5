"""Notices that wait in the database until they are delivered, so that a restart loses none and receivers share them."""

from collections.abc import Collection
from typing import Any, NamedTuple

import sqlalchemy as sa

from onboard.shore.notices.notice import Notice
from onboard.shore.ship_state import ShipState
from onboard.shore.storage.database import Database
from onboard.shore.storage.tables import notices, ships, targets

CLAIM_S = 15.0  # a receiver that is sending renews its claim; after a kill, another sends the notice when it runs out
GIVE_UP_S = 3 * 86_400.0
REGISTER_EVERY_S = 60.0
_REPLACED_WITHIN_S = 3600.0
_KEPT_S = 86_400.0  # notices are still queued for a target whose receiver has been away for less than this


class Claimed(NamedTuple):
    id: int
    notice: Notice


class Failing(NamedTuple):
    notices: int
    why: str


def add(db: sa.Connection, notice: Notice, ship: int | None) -> None:
    """Once for each target, in the caller's transaction."""
    key = ascii(notice.key)
    if not notice.cleared:  # an "all is well" that could not be sent must not come after this
        db.execute(notices.delete().where(notices.c.ship == ship, notices.c.key == key, notices.c.cleared))
    row = {"ship": ship, "key": key, "cleared": notice.cleared, "grave": notice.grave, "made_s": notice.made_s}
    row |= {"notice": notice.model_dump_json(exclude={"state": {"runs"}}), "due_s": 0.0}
    for target in db.scalars(sa.select(targets.c.key)).all():
        db.execute(notices.insert(), {"target": target, **row})


def register(database: Database, keys: Collection[str], now_s: float) -> None:
    """Say which targets this receiver has. A new one takes on what another has failed to deliver: it may replace it."""
    with database.writing() as db:
        for key in sorted(keys):
            new = database.insert(targets).values(key=key, seen_s=now_s).on_conflict_do_nothing()
            if not db.execute(new.returning(targets.c.key)).first():
                db.execute(targets.update().where(targets.c.key == key).values(seen_s=now_s))
                continue
            failed = sa.select(notices.c.target).where(notices.c.failure.is_not(None)).correlate(None)
            recent = (notices.c.target == targets.c.key, targets.c.seen_s > now_s - _REPLACED_WITHIN_S)
            waiting = db.execute(
                notices.select().where(notices.c.target.in_(failed), *recent).order_by(notices.c.id)
            ).all()
            for row in {row.notice: row._asdict() for row in waiting}.values():
                del row["id"]
                db.execute(notices.insert(), row | {"target": key, "due_s": 0.0, "failure": None})


def drop_unused(database: Database, now_s: float) -> None:
    with database.writing() as db:
        db.execute(targets.delete().where(targets.c.seen_s < now_s - _KEPT_S))
        unwanted = notices.c.target.not_in(sa.select(targets.c.key))
        db.execute(notices.delete().where(unwanted | (notices.c.made_s < now_s - GIVE_UP_S)))


def claim(database: Database, target: str, now_s: float) -> Claimed | None:
    """The next notice for a target, dangers first. A clearing waits for the alarm that it clears."""
    earlier = notices.alias()
    alike = (earlier.c.target == target, earlier.c.ship == notices.c.ship, earlier.c.key == notices.c.key)
    in_turn = ~notices.c.cleared | ~sa.exists().where(*alike, earlier.c.id < notices.c.id)
    due = (notices.c.target == target) & ((notices.c.due_s <= now_s) | (notices.c.due_s > now_s + 3600))
    order = (notices.c.grave.desc(), notices.c.failure.is_not(None), notices.c.id)
    waiting = sa.select(notices.c.id, notices.c.notice, ships.c.state).outerjoin(ships, ships.c.id == notices.c.ship)
    with database.reading() as db:
        row = db.execute(waiting.where(due, in_turn).order_by(*order).limit(1)).first()
    if not row:
        return None
    with database.writing() as db:
        won = db.execute(notices.update().where(notices.c.id == row.id, due).values(due_s=now_s + CLAIM_S)).rowcount
    notice = Notice.model_validate_json(row.notice)
    if row.state and not notice.grave and (present := ShipState.model_validate_json(row.state)).danger:
        notice.state = present  # a later danger may have overtaken it, and the last word must not be a kinder one
    return Claimed(row.id, notice) if won else None


def renew(database: Database, claimed: Claimed, now_s: float) -> None:
    with database.writing() as db:
        db.execute(notices.update().where(notices.c.id == claimed.id).values(due_s=now_s + CLAIM_S))


def settle(database: Database, claimed: Claimed, failure: str | None, now_s: float) -> None:
    """A notice that failed is tried again soon at first, and then every five minutes."""
    this, pause_s = notices.c.id == claimed.id, min(max((now_s - claimed.notice.made_s) / 4, 2), 300)
    with database.writing() as db:
        if failure is None:
            db.execute(notices.delete().where(this))
        else:
            db.execute(notices.update().where(this).values(due_s=now_s + pause_s, failure=failure))


def failing(database: Database, now_s: float) -> Failing | None:
    failures = sa.select(sa.func.count(notices.c.failure), sa.func.max(notices.c.failure))
    with database.reading() as db:
        count, why = db.execute(failures.where(notices.c.target.in_(_in_use(now_s)))).one()
    return Failing(count, why) if count else None


def has_targets(database: Database, now_s: float) -> bool:
    with database.reading() as db:
        return db.execute(_in_use(now_s)).first() is not None


def _in_use(now_s: float) -> sa.Select[Any]:
    return sa.select(targets.c.key).where(targets.c.seen_s > now_s - 3 * REGISTER_EVERY_S)
