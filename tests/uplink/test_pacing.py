"""What goes to shore, and when, on a clock that the test turns."""

from contextlib import closing

import pytest

from onboard.logbook.book import opened
from onboard.logbook.record import Record
from onboard.logbook.storage.writer import Writer
from onboard.uplink import wire
from onboard.uplink.outbox import Outbox
from onboard.uplink.pace import THRIFTY
from onboard.uplink.status_pacing import StatusReporter
from onboard.uplink.wire import STATUS_EVERY_S
from tests.logs import assessment, write_log

OK, CAUTION = assessment().to_json(), assessment(status="caution").to_json()


@pytest.fixture
def outbox(tmp_path):
    with opened(write_log(tmp_path / "ship.logbook", 100)) as book:
        yield Outbox(book)


def test_only_the_receipt_for_a_batch_moves_the_outbox_on(outbox):
    last = wire.unpack(outbox.batch_due(0)).records[-1]
    outbox.stored((last.run, last.number + 1), 1)
    outbox.stored(("0f", last.number), 1)
    assert (outbox.waiting, outbox.batch_due(1)) == (100, None)
    outbox.stored((last.run, last.number), 1)
    assert outbox.waiting == 100 - last.number
    assert wire.unpack(outbox.batch_due(1)).records[0].number == last.number + 1


def test_a_day_with_no_shore_costs_little(outbox):
    sent = [batch for now_s in range(86_400) if (batch := outbox.batch_due(now_s))]
    assert 280 < len(sent) < 300 and sum(map(len, sent)) < 400_000
    assert outbox.waiting == 100


def test_a_thrifty_day_of_wavering_and_events_stays_within_its_allowance(tmp_path):
    reporter, danger = StatusReporter("a", False, THRIFTY), assessment(status="danger", alarms=("gm-low",)).to_json()
    statuses, batches = [], []
    with closing(Writer(tmp_path / "log", "a")) as writer, opened(tmp_path / "log") as book:
        outbox = Outbox(book, THRIFTY)
        for now_s in range(0, 86_400, 240):
            present = danger if now_s % 480 else OK
            writer.write([Record("0a", now_s, now_s, "alarm", {"text": f"GM is {now_s % 97} cm."})])
            statuses += filter(None, [reporter.due(present, now_s)])
            assert present is OK or '"status":"danger"' in statuses[-1]
            if batch := outbox.batch_due(now_s):
                batches.append(batch)
                outbox.stored(wire.unpack(batch).records[-1][:2], now_s)
    assert len(statuses) < 56 and sum(len(batch) + 500 for batch in batches) < 17_000


def test_a_steady_status_goes_every_five_minutes_and_bad_news_at_once():
    reporter = StatusReporter("a", replayed=False)
    assert [now_s for now_s in range(700) if reporter.due(OK, now_s)] == [0, STATUS_EVERY_S, 2 * STATUS_EVERY_S]
    assert reporter.due(CAUTION, 701)


def test_a_wavering_verdict_is_cheap_and_never_leaves_shore_with_the_better_one():
    reporter, sent = StatusReporter("a", replayed=False), []
    for now_s in range(0, 86_400, 10):
        present = CAUTION if now_s % 20 else OK
        sent += filter(None, [reporter.due(present, now_s)])
        assert present is OK or '"status":"caution"' in sent[-1]
    assert len(sent) < 700
