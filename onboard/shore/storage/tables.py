"""The tables of the shore's database. SQLite and PostgreSQL share them."""

import sqlalchemy as sa

VERSION = 3  # version 2 lacked the last two tables and the runs in a state, and packed its blocks with zlib

_Id = sa.BigInteger().with_variant(sa.Integer, "sqlite")
metadata = sa.MetaData()

about = sa.Table("rollwatch_shore", metadata, sa.Column("version", sa.Integer, nullable=False))
ships = sa.Table(
    "rollwatch_ships",
    metadata,
    sa.Column("id", _Id, primary_key=True),
    sa.Column("level", sa.Text, nullable=False, unique=True),  # of the topic: all that a ship is known by
    sa.Column("heard_s", sa.Double),  # by the shore's clock
    sa.Column("logged_s", sa.Double),  # when its log last changed
    sa.Column("given_name", sa.Text),  # by the manager
    sa.Column("removed", sa.Boolean),  # the row stays, or the status that the broker retains would bring it back
    sa.Column("state", sa.Text),  # a ShipState. The rest follow from it, so that the database can rank and search
    sa.Column("review_s", sa.Double, index=True),
    sa.Column("names", sa.Text),
    sa.Column("place", sa.Integer),
    sa.Column("margin_m", sa.Double),
    sa.Column("current_from_s", sa.Double),
    sa.Column("current_until_s", sa.Double),
)
runs = sa.Table(
    "rollwatch_runs",
    metadata,
    sa.Column("id", _Id, primary_key=True),
    sa.Column("ship", _Id, nullable=False),
    sa.Column("run", sa.Text, nullable=False),
    sa.UniqueConstraint("ship", "run"),
)
blocks = sa.Table(
    "rollwatch_blocks",
    metadata,
    sa.Column("id", _Id, primary_key=True),
    sa.Column("ship", _Id, nullable=False),
    sa.Column("run", _Id, nullable=False),
    sa.Column("part", sa.BigInteger, nullable=False),  # the records' numbers, divided by the size of a block
    sa.Column("count", sa.Integer, nullable=False),
    sa.Column("from_s", sa.Double, nullable=False),
    sa.Column("until_s", sa.Double, nullable=False),
    sa.Column("stored_s", sa.Double, nullable=False),
    sa.Column("digest", sa.LargeBinary, nullable=False),
    sa.Column("packed", sa.LargeBinary, nullable=False),
    sa.UniqueConstraint("run", "part"),
    sa.Index("rollwatch_blocks_by_time", "ship", "until_s", "from_s"),
)
refusals = sa.Table(
    "rollwatch_refusals",
    metadata,
    sa.Column("reason", sa.Text, primary_key=True),
    sa.Column("messages", sa.BigInteger, nullable=False),
)
targets = sa.Table(
    "rollwatch_targets",
    metadata,
    sa.Column("key", sa.Text, primary_key=True),  # a hash: the address itself may hold a password
    sa.Column("seen_s", sa.Double, nullable=False),  # when a receiver last had it
)
notices = sa.Table(  # each waits here, once for each target, until it is delivered
    "rollwatch_notices",
    metadata,
    sa.Column("id", _Id, primary_key=True),
    sa.Column("target", sa.Text, nullable=False),
    sa.Column("ship", _Id, index=True),
    sa.Column("key", sa.Text, nullable=False),
    sa.Column("cleared", sa.Boolean, nullable=False),
    sa.Column("grave", sa.Boolean, nullable=False),
    sa.Column("notice", sa.Text, nullable=False),
    sa.Column("made_s", sa.Double, nullable=False),
    sa.Column("due_s", sa.Double, nullable=False),
    sa.Column("failure", sa.Text),
    sqlite_autoincrement=True,
)
owners = sa.Table(
    "rollwatch_owners",
    metadata,
    sa.Column("login", sa.Text, primary_key=True),
    sa.Column("password_hash", sa.Text, nullable=False),
)
owned = sa.Table(
    "rollwatch_owned",
    metadata,
    sa.Column("login", sa.Text, primary_key=True),
    sa.Column("ship", _Id, primary_key=True),
)
keys = sa.Table(
    "rollwatch_keys",
    metadata,
    sa.Column("purpose", sa.Text, primary_key=True),
    sa.Column("secret", sa.Text, nullable=False),
)
used_forms = sa.Table(
    "rollwatch_used_forms",
    metadata,
    sa.Column("token", sa.Text, primary_key=True),
)

# Version 1 kept each record as a row. The table goes once they have all been packed.
old_records = sa.table("rollwatch_records", *map(sa.column, ("id", "ship", "run", "number", "utc_s", "kind", "body")))
