"""The shore's database: its tables, its version, and how it is opened. SQLite and PostgreSQL share them."""

from pathlib import Path

import sqlalchemy as sa

from onboard.errors import InputError
from onboard.logbook.schema import is_logbook

VERSION = 1

_Id = sa.BigInteger().with_variant(sa.Integer, "sqlite")
_metadata = sa.MetaData()

about = sa.Table("rollwatch_shore", _metadata, sa.Column("version", sa.Integer, nullable=False))
ships = sa.Table(
    "rollwatch_ships",
    _metadata,
    sa.Column("id", _Id, primary_key=True),
    sa.Column("level", sa.Text, nullable=False, unique=True),  # her level of the topic: all that she is known by
    sa.Column("heard_s", sa.Double),  # by the shore's clock
    sa.Column("status", sa.Text),  # her last status message
    sa.Column("status_s", sa.Double),  # when it came; null if it may have waited on the broker
)
records = sa.Table(
    "rollwatch_records",
    _metadata,
    sa.Column("id", _Id, primary_key=True),  # the order of arrival, which is the order of her logbook
    sa.Column("ship", _Id, nullable=False),
    sa.Column("run", sa.Text, nullable=False),
    sa.Column("number", sa.BigInteger, nullable=False),
    sa.Column("utc_s", sa.Double, nullable=False),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("body", sa.Text, nullable=False),
    sa.UniqueConstraint("ship", "run", "number"),
    sa.Index("rollwatch_logs", "ship", "id"),
)
refusals = sa.Table(
    "rollwatch_refusals",
    _metadata,
    sa.Column("reason", sa.Text, primary_key=True),
    sa.Column("messages", sa.BigInteger, nullable=False),
)


def open_database(where: str, create: bool) -> sa.Engine:
    """`where` is a file, or a postgresql:// URL. No message repeats a password from it."""
    url = _url(where, create)
    in_file = url.get_backend_name() == "sqlite"
    name = url.database if in_file else url.set(drivername="postgresql", query={}).render_as_string()
    engine = sa.create_engine(url, pool_pre_ping=True, connect_args={"timeout" if in_file else "connect_timeout": 30})
    try:
        version = _version(engine, create)
    except sa.exc.DBAPIError as error:
        engine.dispose()
        raise InputError(f"{name} cannot be used as the shore's database: {str(error.orig).strip()}") from None
    if version is None or version > VERSION:
        engine.dispose()
        if version is None:
            raise InputError(f"{name} is not a rollwatch log: name one that `rollwatch watch` or `shore` wrote")
        raise InputError(f"{name} is a shore database of version {version}, and this one reads {VERSION}: upgrade it")
    return engine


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


def _version(engine: sa.Engine, create: bool) -> int | None:
    in_file = engine.dialect.name == "sqlite"
    with engine.begin() as db:
        if create:  # several receivers may start at once
            db.exec_driver_sql("BEGIN IMMEDIATE" if in_file else "SELECT pg_advisory_xact_lock(1380928588)")
        if sa.inspect(db).has_table(about.name):
            return int(db.execute(sa.select(about.c.version)).scalar_one())
        if not create:
            return None
        _metadata.create_all(db)
        db.execute(about.insert().values(version=VERSION))
    if in_file:
        with engine.connect() as db:
            db.exec_driver_sql("PRAGMA journal_mode = WAL")
    return VERSION
