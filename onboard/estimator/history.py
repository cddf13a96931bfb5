"""Noticing that GM has fallen, in a minute or over a night of icing; or that it seems to have risen.

Water that sloshes more slowly than she rolls quickens her roll, so a rise that nobody declared is a sign of flooding.
A shift that is not yet sure forbids OK, but rings no bell.
"""

import math
import statistics
from collections import deque
from dataclasses import astuple, dataclass, replace
from typing import Any

from onboard.estimator.belief import Belief
from onboard.estimator.estimate import Estimate
from onboard.estimator.water import CHANGING_S

MEMORY_S = 12 * 3600.0
SPAN_S = 3000.0  # a past level is the median over this long, so that one misled fit is not taken for it
FIRST_SPAN_S = 400.0  # until there is that much, the last fits are the best
MEDIAN_STEP_S = 180.0
LEVEL_NEEDS_S = 180.0  # of roll, in a whole fit
WIDEST_LEVEL, WIDEST_NEWS = 1.25, 1.4  # between the ends of the period's interval, for it to bear a comparison
RAISE_AT_SHARE = 0.22
CLEAR_AT_SHARE = 0.15
# The change must be at least this much between the nearer ends of the old period and the new.
LEAST_SHARE = 0.1
OLD_QUANTILE, NEW_QUANTILE = 0.8, 0.1
SETTLED_S = 2 * 3600.0  # after this long, the lower GM becomes the level to compare with
RISE_SHARE = 0.2
RISE_WITHIN_S = (900.0, 4200.0)  # a slower rise is ordinary loading
RESTORED_SHARE, RESTORED_S = 0.1, 900.0
BEYOND_WATER = 2.1  # water that gives no other sign makes GM seem so many times greater in 1 simulated flood of 300
UNEXPLAINED_CHANCE, UNEXPLAINED_S = 0.15, 600.0


@dataclass(frozen=True)
class Shift:
    share: float  # of the earlier GM
    over_s: float
    sure: bool = True


@dataclass(frozen=True)
class _Level:
    time_s: float
    period_s: float
    longest_s: float  # that it may well have been
    may_be_swell: bool = False

    @classmethod
    def of(cls, estimate: Estimate, time_s: float) -> "_Level":
        period_s = estimate.belief.interval_s.value
        return cls(time_s, period_s, estimate.belief.quantile_s(OLD_QUANTILE), estimate.may_be_slow_swell(period_s))

    @property
    def shortest_s(self) -> float:
        return self.period_s**2 / self.longest_s

    def share_lost(self, belief: Belief) -> float:
        return 1 - (self.period_s / belief.interval_s.value) ** 2

    def has_fallen_to(self, belief: Belief) -> bool:
        least = 1 - (self.longest_s / belief.quantile_s(NEW_QUANTILE)) ** 2
        return least >= LEAST_SHARE and self.share_lost(belief) >= RAISE_AT_SHARE


class History:
    def __init__(self, since_s: float = -math.inf) -> None:
        self._since_s = since_s  # roll from before this sets no level
        self._fits: deque[_Level] = deque()
        self._fell_s = self._risen_s = self._risen_from_s = 0.0
        self.fall: Shift | None = None
        self.rise: Shift | None = None
        self.unexplained_until_s = -math.inf

    @property
    def _has_shifted(self) -> bool:
        return any(shift and shift.sure for shift in (self.fall, self.rise))

    def memory(self, now_s: float) -> dict[str, Any]:
        """The latest fits are the closest together, so only they may need thinning."""
        fits = list(self._fits)[:: -1 - len(self._fits) // 200][::-1]
        return {
            "levels": [
                [round(fit.time_s - now_s), round(fit.period_s, 3), round(fit.longest_s, 3), fit.may_be_swell]
                for fit in fits
            ],
            "fall": self.fall and [self._fell_s - now_s, *astuple(self.fall)],
            "rise": self.rise and [self._risen_from_s, *astuple(self.rise)],
        }

    def recall(self, memory: dict[str, Any], then_s: float) -> None:
        self._fits = deque(_Level(then_s + time_s, *rest) for time_s, *rest in memory.get("levels", ()))
        fall, rise = memory.get("fall"), memory.get("rise")
        self.fall, self._fell_s = (Shift(*fall[1:]), then_s + fall[0]) if fall else (None, 0.0)
        self.rise, self._risen_from_s = (Shift(*rise[1:]), rise[0]) if rise else (None, 0.0)
        self._risen_s = max(then_s, 0.0)

    def note(self, estimate: Estimate, since_s: float) -> None:
        time_s = estimate.time_s
        whole = not estimate.from_glance and time_s - since_s >= LEVEL_NEEDS_S
        if whole and estimate.belief.spread <= WIDEST_LEVEL and since_s >= self._since_s:
            self._fits.append(_Level.of(estimate, time_s))
        settled = self.fall is not None and time_s - self._fell_s > SETTLED_S
        while self._fits and self._fits[0].time_s < (self._fell_s if settled else time_s - MEMORY_S):
            self._fits.popleft()
        if settled:
            self.fall = None

    def judge(self, estimate: Estimate, since_s: float, now_s: float) -> None:
        """Compare an estimate, drawn from the roll since `since_s`, with what came before."""
        if estimate.belief.spread <= WIDEST_NEWS:
            self._judge_fall(estimate, since_s, now_s)
        if self.rise:
            self._follow_rise(self.rise, estimate, now_s)
        else:
            self._seek_rise(estimate, since_s, now_s)
        if self._has_shifted:
            self.unexplained_until_s = -math.inf

    def note_suspicion(self, chance: float, before: Estimate, now_s: float) -> None:
        """With water aboard no one period fits, so a suspicion of change comes and goes without being borne out."""
        comparable = not before.faint and before.time_s > self._since_s + CHANGING_S
        if chance > UNEXPLAINED_CHANCE and comparable and not self._has_shifted:
            self.unexplained_until_s = now_s + UNEXPLAINED_S

    def accept_remedy(self, estimate: Estimate, tender_period_s: float, now_s: float) -> None:
        """For a ship that looks dry. If she was tender, a rise beyond what water gives means that she was put right."""
        great = (self._risen_from_s / estimate.belief.interval_s.high) ** 2 >= BEYOND_WATER
        if self.rise and great and self._risen_from_s >= tender_period_s:
            self.rise = None
            self._fits = deque([_Level.of(estimate, now_s)])

    def _judge_fall(self, estimate: Estimate, since_s: float, now_s: float) -> None:
        if not (levels := self._levels_until(since_s)):
            return
        belief, best = estimate.belief, min(levels, key=lambda level: level.longest_s)
        if best.share_lost(belief) < CLEAR_AT_SHARE or not (self.fall or best.has_fallen_to(belief)):
            self.fall = None
            return
        was_sure = self.fall is not None and self.fall.sure
        sure = was_sure or (
            not (estimate.needs_whole_fit(best.period_s) or estimate.may_be_heel)
            and any(level.has_fallen_to(belief) for level in levels if not level.may_be_swell)
        )
        if self.fall is None or sure != was_sure:
            self._fell_s = now_s
        highs_s = [fit.time_s for fit in self._fits if fit.time_s <= since_s and fit.period_s < 1.03 * best.period_s]
        self.fall = Shift(best.share_lost(belief), now_s - max(highs_s, default=best.time_s), sure)

    def _follow_rise(self, rise: Shift, estimate: Estimate, now_s: float) -> None:
        """A sure rise stands until she has rolled as she used to for a while."""
        change = abs((self._risen_from_s / estimate.belief.interval_s.value) ** 2 - 1)
        if change >= RISE_SHARE and _is_sure_of_a_rise(estimate, self._risen_from_s):
            self.rise = replace(rise, sure=True)
        if change > RESTORED_SHARE or estimate.belief.spread > WIDEST_LEVEL:
            self._risen_s = now_s
        elif not rise.sure or now_s - self._risen_s > RESTORED_S:
            self.rise = None

    def _seek_rise(self, estimate: Estimate, since_s: float, now_s: float) -> None:
        belief = estimate.belief
        until_s = max(since_s, now_s - RISE_WITHIN_S[0])
        fits = [fit for fit in self._fits if now_s - RISE_WITHIN_S[1] <= fit.time_s <= until_s]
        if not fits:
            return
        # A return to a GM that she had lately is no rise, so the quickest level is the one to beat.
        older = (level for level in self._levels_until(now_s - RISE_WITHIN_S[1]) if now_s - level.time_s < SETTLED_S)
        before = min([_median(fits), *older], key=lambda level: level.longest_s)
        share = (before.period_s / belief.interval_s.value) ** 2 - 1
        if share >= RISE_SHARE and (before.shortest_s / belief.quantile_s(1 - NEW_QUANTILE)) ** 2 - 1 >= LEAST_SHARE:
            self.rise = Shift(share, now_s - fits[-1].time_s, _is_sure_of_a_rise(estimate, before.period_s))
            self._risen_from_s, self._risen_s = before.period_s, now_s

    def _levels_until(self, until_s: float) -> list[_Level]:
        fits = [fit for fit in self._fits if fit.time_s <= until_s]
        spans: dict[int, list[_Level]] = {}
        for fit in fits:
            spans.setdefault(int((fit.time_s - fits[0].time_s) / SPAN_S), []).append(fit)
        whole = [span for span in spans.values() if span[-1].time_s - span[0].time_s > SPAN_S / 2]
        if fits and not whole:
            whole = [[fit for fit in fits if fits[-1].time_s - fit.time_s <= FIRST_SPAN_S]]
        return [_median(span) for span in whole]


def _is_sure_of_a_rise(estimate: Estimate, from_period_s: float) -> bool:
    return estimate.belief.spread <= WIDEST_NEWS and not (
        estimate.may_be_slow_swell(from_period_s)
        or estimate.is_ungauged_among_swells
        or estimate.may_be_gusts(from_period_s)
        or estimate.needs_whole_fit(from_period_s)
    )


def _median(fits: list[_Level]) -> _Level:
    """Over time, not over fits: those of a short window come closest together, and are the most easily misled."""
    fits = list({fit.time_s // MEDIAN_STEP_S: fit for fit in fits}.values())
    periods_s, longest_s = [fit.period_s for fit in fits], [fit.longest_s for fit in fits]
    may_be_swell = 2 * sum(fit.may_be_swell for fit in fits) > len(fits)
    return _Level(fits[-1].time_s, statistics.median(periods_s), statistics.median(longest_s), may_be_swell)
