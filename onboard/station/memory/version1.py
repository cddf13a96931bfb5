"""Reads what release 0.2 kept of its watch in the memory file."""

import statistics
from typing import Any

from onboard.language import old_english
from onboard.watch.names import AlarmName, Status
from onboard.watch.verdict.baseline import Baseline
from onboard.watch.verdict.concerns import Concern
from onboard.watch.verdict.model import VerdictState
from onboard.watch.watch import WatchMemory

_RECENT_S = 3000.0


def upgraded(watch: dict[str, Any]) -> WatchMemory:
    """Return its standing alarms, and the periods that they were judged against."""
    concerns = {}
    for standing in watch["alarms"]:
        alarm, seen_s = standing["alarm"], standing["cause_s"]
        name, severity = AlarmName(alarm["name"]), Status.DANGER if alarm["severity"] == "danger" else Status.CAUTION
        text, acknowledged = old_english(alarm["text"]), alarm["acknowledged"]
        concerns[name] = Concern(name, text, severity, seen_s, seen_s, acknowledged=acknowledged)
    baseline = _baseline(watch["gauge"], wet=AlarmName.ROLL_CHANGED in concerns)
    return WatchMemory(VerdictState(concerns, baseline), None, None, watch["usable_since_s"], watch["in_degrees"])


def _baseline(gauge: dict[str, Any], wet: bool) -> Baseline | None:
    """Its levels went on through a flood, so with water aboard only a rise says what the dry period was."""
    levels, rise = gauge.get("levels"), gauge.get("rise")
    if not levels or (wet and not rise):
        return None
    time_s = levels[-1][0]
    recent_s = rise[0] if rise else statistics.median(each[1] for each in levels if each[0] >= time_s - _RECENT_S)
    first_s = statistics.median(each[1] for each in levels if each[0] <= levels[0][0] + _RECENT_S)
    return Baseline.of(recent_s, time_s, min(recent_s, first_s))
