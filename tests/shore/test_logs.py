"""Years of log ashore."""

import json
import random
from pathlib import Path

import pytest
import sqlalchemy as sa

from onboard.logbook import packing
from onboard.logbook.record import Record, Span
from onboard.logbook.report.rendering import report_page
from onboard.logbook.report.voyage import summarise
from onboard.shore.storage import logs, tables, version1
from onboard.shore.storage.store import Store
from onboard.shore.web import history
from onboard.shore.web.site import fleet_site
from tests.commands import json_lines
from tests.logs import START_UTC_S, assessment
from tests.shore.parts import logs_ashore

VERSION_1 = Path(__file__).parents[1] / "logbook/version1/shore.sql"


def voyage_of(count, run="0a", step_s=10, after_s=0):
    """In danger for a few minutes of every three hundred records."""
    for number in range(count):
        utc_s, low = START_UTC_S + after_s + step_s * number, number % 300 > 280
        body = assessment(number, *(("danger", 0.3) if low else ("ok", 0.8))).to_json()
        if number % 300 == 281:
            yield Record(run, number, utc_s, "alarm", {"text": "Low.", "alarm": "gm-low", "severity": "danger"})
        elif number % 450 == 1:
            yield Record(run, number, utc_s, "criteria", {"text": "", "gm_m": body["gm_m"], "criteria": []})
        else:
            yield Record(run, number, utc_s, "assessment", body | {"latitude_deg": number / 1e4, "longitude_deg": 3.0})


def test_records_may_come_in_any_order_and_twice(either_store):
    records = list(voyage_of(300))
    for batch in (random.Random(1).sample(records, 100), records[150:], records[:200]):
        either_store.add_records("a", batch, 0)
    assert logs_ashore(either_store) == {"a": records}


def test_an_older_log_that_comes_later_takes_its_place_by_time(store):
    older, newer = list(voyage_of(200, "0b")), list(voyage_of(290, "0a", after_s=5000))
    older[0] = Record("0b", 0, 2e9, "setting", {"text": "Dated by the computer, and not by the sensor."})
    for batch in (newer, older[:100]):
        store.add_records("a", batch, 0)
    assert logs_ashore(store) == {"a": older[:100] + newer}
    assert 'of the log <span class="badge danger">' in history.report(store, 1, "a", Span())


def test_digests_sum_up_a_long_span_as_its_records_do_with_few_unpacked(store, monkeypatch):
    records, span, unpacked = list(voyage_of(5000, step_s=50)), Span(START_UTC_S + 9000, START_UTC_S + 240_000), []
    store.add_records("a", records, 0)
    monkeypatch.setattr(logs, "_MOST_UNPACKED_BLOCKS", 10)
    monkeypatch.setattr(packing, "unpack", lambda block, real=packing.unpack: unpacked.append(block) or real(block))
    digested = store.log(1, "a").voyage(span)
    whole = summarise((record for record in records if span.holds(record.utc_s)), 1200)
    assert len(unpacked) <= 6 and digested.stretches.in_order() == whole.stretches.in_order()
    for part in ("first", "last", "seconds_in", "events", "counts", "last_criteria", "worst_criteria"):
        assert getattr(digested, part) == getattr(whole, part), part


def test_a_long_chart_shows_the_range_and_says_so(store):
    page = report_page(store.log(1, "a"), voyage := summarise(voyage_of(3000, step_s=2600)))
    assert "Lowest GM in each 6 h" in page and "Highest GM in each 6 h" in page
    dips = [stretch for stretch in voyage.stretches.in_order() if stretch.status == "danger"]
    assert all(stretch.lowest.value < 0.32 for stretch in dips) and max(s.highest_gm_m for s in dips) > 0.8


def test_a_day_is_chosen_by_time_and_no_old_log_or_wild_clock_moves_it(store):
    store.add_records("a", list(voyage_of(1500, step_s=100)), 0)
    for run, utc_s in (("0b", 1e9), ("0c", 9e9)):
        store.add_records("a", [Record(run, 1, utc_s, "note", {"text": ""})], 0)
    assert "2026-03-03 08:10 to 2026-03-04 08:10 UTC" in history.page(store, 1, 1)


def test_old_records_are_deleted_only_when_both_clocks_say_so(store):
    store.add_records("a", list(voyage_of(1280, step_s=675)), START_UTC_S + 10 * 86_400)  # a block a day
    for now_days, kept in ((11, 1280), (9999, 512)):
        with store.database.writing() as db:
            logs.delete_older(db, 1, 3, START_UTC_S + now_days * 86_400)
        assert len(logs_ashore(store)["a"]) == kept


@pytest.fixture(params=["sqlite", "postgresql"])
def old_shore(request, tmp_path):
    """A database of version 1, and her records: two runs, of which the first has the greater name."""
    script = VERSION_1.read_text("utf-8")
    where = url = f"sqlite:///{tmp_path}/shore"
    if request.param == "postgresql":
        where = request.getfixturevalue("postgres_url")
        url, script = where.replace("postgresql:", "postgresql+psycopg:"), script.replace("id INTEGER", "id BIGSERIAL")
        script = script.replace("DOUBLE", "DOUBLE PRECISION")
    records, engine = [*voyage_of(200, "0b"), *voyage_of(200, "0a", after_s=1)], sa.create_engine(url)
    with engine.begin() as db:
        for statement in script.split(";\n"):
            if statement.startswith(("CREATE", "INSERT")) and 'INTO "rollwatch_records"' not in statement:
                db.exec_driver_sql(statement)
        rows = [r._asdict() | {"id": n, "ship": 1, "body": json.dumps(r.body)} for n, r in enumerate(records, 1)]
        db.execute(tables.old_records.insert(), rows)
    engine.dispose()
    return where, records


def test_a_migration_that_is_cut_short_loses_nothing_and_takes_new_records_meanwhile(old_shore, monkeypatch):
    (where, records), newer = old_shore, list(voyage_of(10, "0c", after_s=9000))
    assert len(json_lines("export", where, "--since", "2026-03-02T15:00")) == 2 * 33
    monkeypatch.setattr(version1, "_ROWS_AT_A_TIME", 150)
    store = Store(where)
    store.add_records("해양호", [*records[-5:], *newer], 0)
    assert version1.move_some(store.database)
    with monkeypatch.context() as cut, pytest.raises(KeyboardInterrupt):
        cut.setattr(tables.old_records, "delete", lambda: (_ for _ in ()).throw(KeyboardInterrupt))
        version1.move_some(store.database)
    store.close()
    store = Store(where)
    monkeypatch.setattr("onboard.shore.web.site._PACKING_PATIENCE_S", -1)
    assert "still being upgraded" in fleet_site(store, str, None).test_client().get("/ships/1").text
    assert logs_ashore(store) == {"해양호": records + newer}
    assert not history.pack_old_records(store) and store.ship(1).last_status == "danger"
    with store.database.reading() as db:
        assert not version1.has_old_records(db)
    store.close()
