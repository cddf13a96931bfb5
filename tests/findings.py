"""Findings about the test ferry, written out by hand."""

import math

from onboard.interval import Z_90, Interval
from onboard.watch.names import Witness
from onboard.watch.witnesses.findings import Finding, RollRecord, log_normal_quantiles_m
from tests.rolling import ferry_period_s


def _around(value, error):
    return Interval(value, value * math.exp(-Z_90 * error), value * math.exp(Z_90 * error))


def by_roll(gm_m, error=0.03, duration_s=1200.0, flooding_log_odds=-10.0):
    record = RollRecord(0.0, duration_s, 3.0, 0.05, True, False, False, 0.0, flooding_log_odds, -10.0)
    period_s = _around(ferry_period_s(gm_m), error / 2)
    return Finding(Witness.ROLL, _around(gm_m, error), log_normal_quantiles_m(gm_m, error), period_s, record)


def by_turns(gm_m):
    return Finding(Witness.TURNS, _around(gm_m, 0.15), log_normal_quantiles_m(gm_m, 0.04))
