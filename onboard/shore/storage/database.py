"""Opens the shore's database, an SQLite file or PostgreSQL, and makes or upgrades its tables."""

import json
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from pydantic import ValidationError
from sqlalchemy.dialects import postgresql, sqlite

from onboard.errors import InputError
from onboard.logbook.storage.schema import is_logbook
from onboard.shore.fleet import Ship, columns_of
from onboard.shore.ship_state import Latest, Run, ShipState, dated_s
from onboard.shore.storage import tables
from onboard.uplink import wire
from onboard.watch.names import Status

TURN_S = 0.12  # a pause this long between transactions lets another process write to an SQLite file
_POSTGRESQL = {"connect_timeout": 10, "client_encoding": "utf8", "keepalives_idle": 10, "tcp_user_timeout": 30_000}


class Database:
    def __init__(self, where: str, create: bool) -> None:
        """`where` is a file, or a postgresql:// URL. No message repeats a password from it.

        Without `create` an old database is left at its version.
        """
        url = _url(where, create)
        self.in_file = url.get_backend_name() == "sqlite"
        self._name = url.database if self.in_file else url.set(drivername="postgresql", query={}).render_as_string()
        options = {"timeout": 30} if self.in_file else _POSTGRESQL
        self._engine = sa.create_engine(url, pool_pre_ping=not self.in_file, max_overflow=30, connect_args=options)
        # SQLite has one writer, and the others poll for their turn: a status could wait long behind a stream of logs.
        self._turn: AbstractContextManager[Any] = threading.Lock() if self.in_file else nullcontext()
        try:
            self.version = self._prepare(create)
        except BaseException as error:
            self.close()
            if isinstance(error, sa.exc.DBAPIError):
                raise InputError(f"{self._name} cannot be used as the shore's database: {why(error)}") from None
            raise

    def close(self) -> None:
        self._engine.dispose()

    def reading(self) -> sa.Connection:
        return self._engine.connect()

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """One transaction."""
        with self._turn, self._engine.begin() as db:
            if self.in_file:
                db.exec_driver_sql("BEGIN IMMEDIATE")
            yield db

    def insert(self, table: sa.Table) -> Any:
        """One that can say what to do on a conflict."""
        return sqlite.insert(table) if self.in_file else postgresql.insert(table)

    def _prepare(self, create: bool) -> int:
        with self.writing() if create else self.reading() as db:
            if create and not self.in_file:
                self._check_encoding(db)
                db.exec_driver_sql("SELECT pg_advisory_xact_lock(1380928588)")  # several receivers may start at once
            known = sa.inspect(db).has_table(tables.about.name)
            version = int(db.execute(sa.select(tables.about.c.version)).scalar_one()) if known else 0
            if version > tables.VERSION:
                newer = f"a shore database of version {version}, and this one reads {tables.VERSION}"
                raise InputError(f"{self._name} is {newer}: upgrade it")
            if not create and not known:
                raise InputError(
                    f"{self._name} is not a rollwatch log: name one that `rollwatch watch` or `shore` wrote"
                )
            if not create or version == tables.VERSION:
                return version
            tables.metadata.create_all(db)
            if version == 1:
                _upgrade_from_1(db)
            elif version == 2:
                _upgrade_from_2(db)
            db.execute(tables.about.delete())
            db.execute(tables.about.insert().values(version=tables.VERSION))
        if self.in_file:
            with self.reading() as db:
                db.exec_driver_sql("PRAGMA journal_mode = WAL")
        return tables.VERSION

    def _check_encoding(self, db: sa.Connection) -> None:
        if (encoding := db.exec_driver_sql("SHOW server_encoding").scalar()) != "UTF8":
            raise InputError(
                f"{self._name} has the encoding {encoding}, which cannot hold every ship's name. Make a database with "
                "`createdb --encoding UTF8 --locale C --template template0 NEW`, and move any logs with "
                "`pg_dump --encoding UTF8 OLD | psql NEW`"
            )


def why(error: sa.exc.DBAPIError) -> str:
    return " ".join(str(error.orig).split())


def _upgrade_from_1(db: sa.Connection) -> None:
    """In the caller's transaction. The records are packed later, a few at a time."""
    ships, now_s = tables.ships, time.time()
    for column in ships.c:
        if column.name not in ("id", "level", "heard_s"):
            db.exec_driver_sql(f"ALTER TABLE {ships.name} ADD COLUMN {column.name} {column.type.compile(db.dialect)}")
    for index in ships.indexes:
        index.create(db)
    for ship_id, level, text, status_s in db.exec_driver_sql(
        f"SELECT id, level, status, status_s FROM {ships.name}"
    ).all():
        state = ShipState()
        with suppress(ValidationError):
            status = wire.ShipStatus.model_validate_json(text or "")
            state.hear(status, status_s or now_s, retained=status_s is None)
        if now_s > state.overdue_s:  # what was over before the upgrade is no matter for a notice
            for each in (state, *state.runs.values()):
                each.live = False
            for alarm in state.standing.values():
                alarm.live = False
        ship = Ship(ship_id, wire.ship_name(level), state=state)
        db.execute(ships.update().where(ships.c.id == ship_id).values(**columns_of(ship), review_s=now_s))


def _upgrade_from_2(db: sa.Connection) -> None:
    """In the caller's transaction. Each state becomes that of one run, after another that holds any older alarms."""
    for row in db.execute(tables.ships.select().where(tables.ships.c.state.is_not(None))).all():
        ship, old = Ship.in_row(row), json.loads(row.state)
        state, count = ship.state, old["counts"].get(old["run"], 0)
        own = {key for key, alarm in old["standing"].items() if alarm["run"] == old["run"]}
        for alarm in state.standing.values():
            alarm.count = count
        if older := {key: alarm for key, alarm in state.standing.items() if key not in own}:
            state.runs[""] = Run(alarms=older, dated_s=min(alarm.seen_s for alarm in older.values()))
        if old["run"]:
            run = state.runs[old["run"]] = Run(**state.model_dump(include=set(Latest.model_fields)), count=count)
            run.alarms, run.from_watch = {key: state.standing[key] for key in own}, state.live or state.online
            if run.real:
                run.real_count, run.dated_s = count, dated_s(state.report, time.time()) or state.learnt_s
                run.measured_count = count if state.report and state.report.status == Status.OK and not older else -1
            if older and run.real:
                state.runs[""].dated_s = run.dated_s - 1
        db.execute(tables.ships.update().where(tables.ships.c.id == ship.id), columns_of(ship))


def _url(where: str, create: bool) -> sa.URL:
    if "://" not in where or where.startswith("sqlite:///"):
        path = Path(where.removeprefix("sqlite:///"))
        if is_logbook(path):
            raise InputError(f"{path} is a ship's logbook: give the shore a file of its own")
        if not (path.parent.is_dir() if create else path.is_file()):
            raise InputError(f"{path}: there is no such {'folder' if create else 'file'}")
        return sa.URL.create("sqlite", database=str(path))
    try:
        url = sa.make_url(where)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
    except (sa.exc.ArgumentError, ValueError):
        pass
    raise InputError("the database must be a file, or postgresql://USER@HOST/NAME")
