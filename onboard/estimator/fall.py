"""Noticing that GM is less than it was, whether it went in a minute or over a night of icing."""

import statistics
from collections import deque
from dataclasses import dataclass

from onboard.estimator.belief import SHARP_RATIO, Belief

MEMORY_S = 12 * 3600.0
SPAN_S = 2400.0  # a past level is the median over this long, so that one misled fit is not taken for it
RAISE_AT_SHARE = 0.22
CLEAR_AT_SHARE = 0.15
SURE_SHARE = 0.13  # the loss must be at least this, all but one time in DOUBT
DOUBT = 0.03
SETTLED_S = 2 * 3600.0  # after this long, the lower GM becomes the level to compare with


@dataclass(frozen=True)
class Fall:
    share: float  # of the earlier GM
    over_s: float


class FallDetector:
    def __init__(self) -> None:
        self._periods_s: deque[tuple[float, float | None]] = deque()  # by time; None where the fit was not sharp
        self._raised_s = 0.0
        self.fall: Fall | None = None

    def forget(self) -> None:
        self._periods_s.clear()
        self.fall = None

    def note(self, belief: Belief, time_s: float) -> None:
        period_s = belief.interval_s
        self._periods_s.append((time_s, period_s.value if period_s.high / period_s.low <= SHARP_RATIO else None))
        settled = self.fall is not None and time_s - self._raised_s > SETTLED_S
        while self._periods_s[0][0] < (self._raised_s if settled else time_s - MEMORY_S):
            self._periods_s.popleft()
        if settled:
            self.fall = None

    def judge(self, belief: Belief, since_s: float, now_s: float) -> None:
        """Compare a belief, drawn from the roll since `since_s`, with the levels before then."""
        levels = self._levels(since_s)
        if not levels:
            return
        before_s = min(period_s for _, period_s in levels)
        share = 1 - (before_s / belief.interval_s.value) ** 2
        sure = 1 - (before_s / belief.quantile_s(DOUBT)) ** 2 >= SURE_SHARE
        if share < CLEAR_AT_SHARE or not (self.fall or (sure and share >= RAISE_AT_SHARE)):
            self.fall = None
            return
        if self.fall is None:
            self._raised_s = now_s
        last_high_s = max(time_s for time_s, period_s in levels if period_s < 1.03 * before_s)
        self.fall = Fall(share, now_s - last_high_s)

    def _levels(self, until_s: float) -> list[tuple[float, float]]:
        """The end and the period of each span in which most fits were sharp."""
        spans: dict[int, list[tuple[float, float | None]]] = {}
        for entry in self._periods_s:
            if entry[0] <= until_s:
                spans.setdefault(int((until_s - entry[0]) / SPAN_S), []).append(entry)
        levels = []
        for span in spans.values():
            sharp = [period_s for _, period_s in span if period_s]
            whole = len(spans) == 1 or span[-1][0] - span[0][0] > SPAN_S / 2
            if whole and len(sharp) >= max(len(span) / 3, 2):
                levels.append((span[-1][0], statistics.median(sharp)))
        return levels
