"""What the shore keeps of each ship. A change of state and the notices that it calls for are one transaction."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import sqlalchemy as sa

from onboard.logbook.record import Record, VesselLog
from onboard.shore.fleet import FleetPage, Ship, Wanted, columns_of, visible_to, worst_first
from onboard.shore.notices import queue
from onboard.shore.notices.notice import Notice
from onboard.shore.notices.rules import Listening, review
from onboard.shore.storage import logs, tables, version1
from onboard.shore.storage.database import Database
from onboard.shore.storage.tables import refusals, ships
from onboard.uplink import wire

_ALWAYS_LISTENING = Listening()


class Store:
    def __init__(self, where: str, create: bool = True) -> None:
        self.where, self.database = where, Database(where, create)

    def close(self) -> None:
        self.database.close()

    def check(self) -> None:
        """Raises DBAPIError unless the database can be written."""
        with self.database.writing() as db:
            db.execute(tables.about.update().values(version=tables.about.c.version))

    def add_records(self, level: str, batch: Sequence[Record], now_s: float) -> None:
        """Commit a batch, less any repeats."""
        with self.database.writing() as db:
            row = self._locked(db, level)
            heard = {"heard_s": now_s, "logged_s": now_s, "removed": False}
            db.execute(ships.update().where(ships.c.id == row.id), heard)
            logs.add_records(db, row.id, batch, now_s)

    def set_status(
        self,
        level: str,
        status: wire.ShipStatus,
        now_s: float,
        retained: bool = False,
        listening: Listening = _ALWAYS_LISTENING,
    ) -> None:
        """A `retained` message has waited on the broker, for nobody knows how long."""
        if retained and self._changes_nothing(level, status, now_s):
            return  # they come by the thousand on each connection, and a live danger may be behind them
        with self.database.writing() as db:
            row = self._locked(db, level)
            heard = not retained and status.count is not None
            if heard or not row.removed:
                ship = Ship.in_row(row)
                ship.state.hear(status, now_s, retained)
                self._save(db, ship, now_s, listening, {"heard_s": now_s, "removed": False} if heard else {})

    def review_due(self, now_s: float, listening: Listening = _ALWAYS_LISTENING) -> None:
        """Look again at the ships whose silence, or whose wait for a clearing, has run its time."""
        due = sa.select(ships.c.id).where(ships.c.review_s <= now_s).order_by(ships.c.place).limit(200)
        with self.database.reading() as db:
            ids = db.scalars(due).all()
        for ship_id in ids:
            with self.database.writing() as db:
                row = db.execute(ships.select().where(ships.c.id == ship_id).with_for_update()).one()
                self._save(db, Ship.in_row(row), now_s, listening, {})

    def rename(self, ship_id: int, name: str | None) -> None:
        with self.database.writing() as db:
            ship = Ship.in_row(db.execute(ships.select().where(ships.c.id == ship_id).with_for_update()).one())
            ship.given_name = name
            db.execute(ships.update().where(ships.c.id == ship_id), {"given_name": name, **columns_of(ship)})

    def remove(self, ship: Ship) -> None:
        """Delete a ship with its whole log. If it is heard again it comes back, as a new ship."""
        with self.database.writing() as db:
            forgotten = {"removed": True, **dict.fromkeys(("given_name", "heard_s", "logged_s", "review_s"))}
            db.execute(ships.update().where(ships.c.id == ship.id), forgotten | columns_of(Ship(ship.id, ship.name)))
            old = [tables.old_records] if version1.has_old_records(db) else []
            for table in (*old, tables.blocks, tables.runs, tables.notices, tables.owned):
                db.execute(table.delete().where(table.c.ship == ship.id))

    def count_refusal(self, reason: str, count: int = 1) -> None:
        first = self.database.insert(refusals).values(reason=reason, messages=count)
        more = {"messages": refusals.c.messages + count}
        with self.database.writing() as db:
            db.execute(first.on_conflict_do_update(index_elements=["reason"], set_=more))

    def refusals(self) -> dict[str, int]:
        with self.database.reading() as db:
            return {row.reason: row.messages for row in db.execute(refusals.select().order_by(refusals.c.reason))}

    def fleet(self, wanted: Wanted, now_s: float, receiving: bool = True) -> FleetPage:
        with self.database.reading() as db:
            return worst_first(db, wanted, now_s, receiving)

    def ship(self, ship_id: int, owner: str | None = None) -> Ship | None:
        with self.database.reading() as db:
            row = db.execute(ships.select().where(ships.c.id == ship_id, visible_to(owner))).first()
        return Ship.in_row(row) if row else None

    def log(self, ship_id: int, vessel: str) -> logs.ShipLog:
        """Return a ship's log, less any records that version 1 stored and that are not yet packed."""
        return logs.ShipLog(self.database, ship_id, vessel)

    def logs(self, name: str | None = None) -> Sequence[VesselLog]:
        """Return every ship's log, or that of the one with this name in its topic or, failing that, on its card."""
        old = self.database.version == 1
        with self.database.reading() as db:
            rows = db.execute(sa.select(ships.c.id, ships.c.level).where(sa.true() if old else visible_to(None)))
            found = sorted((known, row.id) for row in rows if name in (None, known := wire.ship_name(row.level)))
            if not found and not old:
                fleet = map(Ship.in_row, db.execute(ships.select().where(visible_to(None))))
                found = sorted((ship.name, ship.id) for ship in fleet if ship.title == name)
        if old:
            return [version1.OldLog(self.database, ship_id, known) for known, ship_id in found]
        for _, ship_id in found:
            version1.move_all(self.database, partial(version1.move_some, self.database, ship_id))
        return [self.log(ship_id, known) for known, ship_id in found]

    def _changes_nothing(self, level: str, status: wire.ShipStatus, now_s: float) -> bool:
        with self.database.reading() as db:
            if not (row := db.execute(ships.select().where(ships.c.level == level)).first()):
                return False
        state = Ship.in_row(row).state
        state.hear(status, now_s, retained=True)
        return bool(state.model_dump_json(exclude_defaults=True) == row.state)

    def _locked(self, db: sa.Connection, level: str) -> sa.Row[Any]:
        """Return the ship's row, held until the commit, so that two receivers take its messages in turn."""
        own = ships.select().where(ships.c.level == level).with_for_update()
        if not (row := db.execute(own).first()):
            new = self.database.insert(ships).values(level=level, **columns_of(Ship(0, wire.ship_name(level))))
            db.execute(new.on_conflict_do_nothing())
        return row or db.execute(own).one()

    def _save(self, db: sa.Connection, ship: Ship, now_s: float, listening: Listening, more: dict[str, Any]) -> None:
        changes, review_s = review(ship.state, now_s, listening)
        db.execute(ships.update().where(ships.c.id == ship.id), {"review_s": review_s, **columns_of(ship), **more})
        for key, cleared in changes:
            notice = Notice(key=key, cleared=cleared, made_s=now_s, ship=ship.title, level=ship.name, state=ship.state)
            queue.add(db, notice, ship.id)
