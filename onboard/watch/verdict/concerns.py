"""The watch's memory of trouble, and the one step that advances it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from onboard.language import Message
from onboard.watch.names import AlarmName, Status
from onboard.watch.verdict import thresholds as limit
from onboard.watch.witnesses.findings import QUANTILE_LOG_ODDS


@dataclass(frozen=True)
class Concern:
    """One thing that may be wrong. It is a doubt until it rings, and then an alarm."""

    name: AlarmName
    text: Message  # of its alarm: what is wrong, and what to do
    severity: Status
    since_s: float
    seen_s: float  # when there was last bad news of it
    log_odds: float = limit.RING_LOG_ODDS  # the evidence summed so far
    ringing: bool = True
    acknowledged: bool = False

    def shifted(self, by_s: float) -> "Concern":
        return replace(self, since_s=self.since_s + by_s, seen_s=self.seen_s + by_s)


Concerns = Mapping[AlarmName, Concern]
SURE = QUANTILE_LOG_ODDS[-1]  # the most that one finding can say


def rings(concerns: Concerns, *names: AlarmName) -> bool:
    """Return whether any of these is an alarm."""
    return any(concerns[name].ringing for name in names if name in concerns)


class News(NamedTuple):
    """What the findings of one moment say about one thing that may be wrong."""

    name: AlarmName
    log_odds: float  # that it is; infinite for a state that is plainly seen
    firm: bool = True
    text: Message | None = None  # for bad news
    severity: Status = Status.CAUTION
    sum_time_s: float = limit.SUM_TIME_S


@dataclass(frozen=True)
class Word:
    """The master's logged word."""

    closes: frozenset[AlarmName] = frozenset()
    acknowledges: frozenset[AlarmName] = frozenset()


def advanced(concerns: Concerns, news: Iterable[News], word: Word, time_s: float, step_s: float) -> Concerns:
    """Return the concerns after the master's word and then the news. One of which there is no news stays as it is."""
    after = {
        name: replace(concern, acknowledged=True) if concern.ringing and name in word.acknowledges else concern
        for name, concern in concerns.items()
        if name not in word.closes
    }
    for each in news:
        if each.log_odds < 0 and each.name not in after:
            continue
        if concern := _weighed(after.get(each.name), each, time_s, step_s):
            after[each.name] = concern
        else:
            after.pop(each.name, None)
    return after


def _weighed(concern: Concern | None, news: News, time_s: float, step_s: float) -> Concern | None:
    """One step of a cumulative sum test (Page, 1954)."""
    weight = step_s / news.sum_time_s * (1 if news.firm else limit.WEAK_WEIGHT)
    strength = min(abs(news.log_odds), 2 * limit.RING_LOG_ODDS)
    if news.log_odds < 0:
        if concern is None or not news.firm:
            return concern
        total = 0 if news.log_odds == -math.inf else concern.log_odds - weight * strength
        return replace(concern, log_odds=total) if total > 0 else None

    if news.text is None or (concern is None and strength < limit.DOUBT_LOG_ODDS):
        return concern
    concern = concern or Concern(news.name, news.text, news.severity, time_s, time_s, limit.DOUBT_LOG_ODDS, False)
    total = concern.log_odds + weight * max(strength - limit.ALLOWANCE_LOG_ODDS, 0)
    total = min(max(total, strength if news.firm else 0), limit.RING_LOG_ODDS)
    graver = (concern.severity, news.severity) == (Status.CAUTION, Status.DANGER)
    reworded = news.firm or graver or not concern.ringing  # weak news never softens an alarm's words
    return replace(
        concern,
        text=news.text if reworded else concern.text,
        severity=news.severity if reworded else concern.severity,
        seen_s=time_s,
        log_odds=total,
        ringing=concern.ringing or total >= limit.RING_LOG_ODDS,
        acknowledged=concern.acknowledged and not graver,
    )
