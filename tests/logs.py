"""Logbooks to test with."""

from contextlib import closing

from onboard.interval import Interval
from onboard.logbook.book import opened
from onboard.logbook.record import ASSESSMENT
from onboard.logbook.recorder import Recorder
from onboard.watch.assessment import Assessment

START_UTC_S = 1_772_461_930.0


def assessment(number=0, status="ok", gm_m=0.8, alarms=(), reason="GM is enough."):
    gm_m += number % 97 / 1e4
    gm, period = Interval(gm_m, 0.9 * gm_m, 1.1 * gm_m), Interval(7.2, 6.9, 7.5)
    return Assessment(
        START_UTC_S + 10 * number, 10.0 * number, status, reason, period, gm, 0.45, -1.5, 4.1, alarms, False
    )


def write_log(path, count, vessel="Coastal ferry", first=0, **fields):
    with closing(Recorder(path, vessel)) as recorder:
        for number in range(first, first + count):
            one = assessment(number, **fields)
            recorder.add(one.utc_s, ASSESSMENT, one.to_json())
    return path


def records_of(path):
    with opened(path) as book:
        return list(book.records())


def waiting_in(path):
    with opened(path) as book:
        return book.end() - book.confirmed()
