"""The room a day of log takes on board and ashore, and what a day's report costs in a week's log and a year's."""

import sqlite3
import tempfile
import time
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

import click

from benchmarks.processes import ROLLWATCH, cost_of
from benchmarks.servers import postgres
from benchmarks.uplink import NAME, days_of, logbook_option, voyage_records
from onboard.logbook.book import opened
from onboard.logbook.record import SETTING, Record
from onboard.logbook.storage import rows
from onboard.logbook.storage.writer import Writer
from onboard.shore.storage.store import Store
from onboard.shore.web import history
from onboard.watch.assessment import iso_time

WEEK_DAYS = 7
_LIVE_BATCH = 110  # a quarter of an hour of records


def lengthen_logbook(path: Path, weeks: int) -> None:
    """Put copies of its blocks before them. Only their dates change, which is all that a search looks at."""
    with closing(sqlite3.connect(path)) as db, db:
        blocks, tail = (db.execute(f"SELECT * FROM {table}").fetchall() for table in ("blocks", "records"))
        db.executescript("DELETE FROM blocks; DELETE FROM records")
        packed = blocks[-1][0]
        for week in range(weeks):
            ago_s = (weeks - 1 - week) * WEEK_DAYS * 86_400
            copies = (rows.sealed(b[0] + week * packed, b[1], b[2] - ago_s, b[3] - ago_s, *b[4:6]) for b in blocks)
            db.executemany("INSERT INTO blocks VALUES (?, ?, ?, ?, ?, ?, ?)", copies)
        moved = (rows.sealed(row[0] + (weeks - 1) * packed, *row[1:6]) for row in tail)
        db.executemany("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?)", moved)
        db.execute("UPDATE about SET written = written + ?", ((weeks - 1) * packed,))


def lengthen_shore(store: Store, ship: int, days: int, times: int) -> None:
    """The same, for a ship that has so many days ashore."""
    with store.database.writing() as db:
        for copy in range(1, times):
            db.exec_driver_sql(
                f"""INSERT INTO rollwatch_blocks (ship, run, part, count, from_s, until_s, stored_s, digest, packed)
                SELECT ship, run, part - {copy * 10**6}, count, from_s - {copy * days * 86_400},
                    until_s - {copy * days * 86_400}, stored_s, digest, packed
                FROM rollwatch_blocks WHERE ship = {ship} AND part >= 0"""
            )


def receive(store: Store, records: Sequence[Record], batch: int) -> None:
    for at in range(0, len(records), batch):
        store.add_records(NAME, records[at : at + batch], 0)


def a_days_cost(log: Path, records: Sequence[Record]) -> str:
    day = ("--since", iso_time(records[0].utc_s + 3 * 86_400), "--until", iso_time(records[0].utc_s + 4 * 86_400))
    commands = (("report", log, *day, "--output", f"{log}.html"), ("export", log, *day, "--output", f"{log}.csv"))
    return ", ".join(
        f"{words[0]} {min(cost_of(*ROLLWATCH, *words).cpu_s for _ in range(2)):.2f} s" for words in commands
    )


def page_cpu_s(store: Store, days: int) -> float:
    began_s = time.process_time()
    history.page(store, 1, days)
    return time.process_time() - began_s


@click.command(help=__doc__)
@logbook_option
def main(logbook: Path | None) -> None:
    with tempfile.TemporaryDirectory() as name:
        records, on_board, ashore = (
            voyage_records(logbook or Path(name, "voyage")),
            Path(name, "ship"),
            Path(name, "shore"),
        )
        week = [record for day in days_of(records, WEEK_DAYS) for record in day]
        with closing(Writer(on_board, NAME)) as writer:
            for at in range(0, len(week), 8):
                writer.write(week[at : at + 8])
        with closing(Store(str(ashore))) as store:
            receive(store, week, _LIVE_BATCH)
        for place, path in (("On board", on_board), ("Ashore in SQLite", ashore)):
            print(f"{place}: {path.stat().st_size / WEEK_DAYS / 1e6:.2f} MB a day (limit 0.5)")
            print(f"  A day of a week's log, in CPU time: {a_days_cost(path, records)}")
        with postgres() as url, closing(Store(url)) as store:
            receive(store, week, _LIVE_BATCH)
            with store.database.reading() as db:
                size = db.exec_driver_sql("SELECT pg_total_relation_size('rollwatch_blocks')").scalar_one()
            print(f"Ashore in PostgreSQL, before any vacuum: {size / WEEK_DAYS / 1e6:.2f} MB a day (limit 0.5)")
        lengthen_logbook(on_board, 52)
        began_s = time.process_time()
        with opened(on_board) as book:
            book.latest(SETTING, 1)
            book.latest_events(200)
        print(f"The last setting and 200 events of a year's logbook: {time.process_time() - began_s:.2f} s")
        with closing(Store(str(ashore))) as store:
            for day in days_of(records, 30 - WEEK_DAYS, WEEK_DAYS):
                receive(store, day, 1000)
            lengthen_shore(store, 1, 30, 12)
            day_s, month_s = (min(page_cpu_s(store, days) for _ in range(3)) for days in (1, 30))
        for place, path in (("On board", on_board), ("Ashore", ashore)):
            print(f"{place}, a day of a year's log: {a_days_cost(path, records)}")
        print(f"Her page ashore: a day {day_s:.2f} s, 30 days {month_s:.2f} s, {month_s / day_s:.1f} times (limit 5)")


if __name__ == "__main__":
    main()
