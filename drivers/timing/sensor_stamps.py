"""One sensor's recent stamps, and what they say about an odd one."""

import bisect
import math
import statistics
from collections import deque
from dataclasses import dataclass, field
from itertools import pairwise

from drivers.formats.sample import Sample
from drivers.timing.order import HOLD_S

PLAIN_STEP_S = 1.2
SUDDEN_STEP_S = 3.0
_RAGGED_S = 120.0
_RECENT = 600


@dataclass(slots=True)
class SensorStamps:
    stamp_s: float  # the newest
    offset_s: float  # from its stamps to the steady timeline
    moved_s: float  # when the newest stamp first arrived
    recent: deque[tuple[float, Sample]] = field(default_factory=lambda: deque(maxlen=_RECENT))
    went_back_s: float = -math.inf
    echoed_s: float | None = None  # the newest stamp, when older samples last came a second time

    def usual_step_s(self) -> float:
        return statistics.median([later - earlier for earlier, later in pairwise(self._stamps_s())] or [0.0])

    def is_new(self, sample: Sample, stamp_s: float) -> bool:
        """A broker or a logger may deliver the same thing twice."""
        return not any(each == stamp_s and earlier.signals == sample.signals for each, earlier in self.recent)

    def takes_as_late(self, sample: Sample, stamp_s: float, usual_s: float) -> bool:
        """A late sample fills a hole, or repeats one. A clock that was set back runs over old ground."""
        if not self.is_new(sample, stamp_s):
            self.echoed_s = self.stamp_s
            return True
        back_s = self.stamp_s - stamp_s
        if self._fills_a_hole(stamp_s, usual_s) or back_s < 1.5 * usual_s:
            return True
        # Stamps that keep going back are only ragged. Taking each out as a step would stretch the time.
        is_ragged, self.went_back_s = abs(stamp_s - self.went_back_s) < _RAGGED_S, stamp_s
        return is_ragged and back_s < HOLD_S

    def outruns_arrival(self, step_s: float, waited_s: float) -> bool:
        """Arrival shows a forward step for what it is, but only if the stamps have been keeping pace with arrival."""
        if step_s - waited_s < PLAIN_STEP_S or len(self.recent) < 2:
            return False
        (first_s, first), (last_s, last) = self.recent[0], self.recent[-1]
        arrivals_s = last.arrival_s - first.arrival_s
        longest_wait_s = max(later.arrival_s - earlier.arrival_s for (_, earlier), (_, later) in pairwise(self.recent))
        keeps_pace = arrivals_s > 1.5 and abs(last_s - first_s - arrivals_s) < 1 + longest_wait_s + 0.1 * arrivals_s
        return keeps_pace and step_s - waited_s > PLAIN_STEP_S + 2 * longest_wait_s

    def is_out_of_character(self, sample: Sample, stamp_s: float) -> bool:
        """Whether a step of some seconds is one that this sensor does not make, and that lateness cannot explain."""
        if len(self.recent) < 10 or self.stamp_s - self.recent[-10][0] > 10 * PLAIN_STEP_S:
            return False
        if stamp_s > self.stamp_s:
            return True
        return self.is_new(sample, stamp_s) and not self._fills_a_hole(stamp_s, self.usual_step_s())

    def _fills_a_hole(self, stamp_s: float, usual_s: float) -> bool:
        stamps_s = self._stamps_s()
        at = bisect.bisect_left(stamps_s, stamp_s)
        if stamp_s in stamps_s:
            return False
        if at == 0:
            return self.stamp_s - stamp_s < HOLD_S and len(self.recent) < _RECENT
        return at < len(stamps_s) and stamps_s[at] - stamps_s[at - 1] > 1.5 * usual_s > 0

    def _stamps_s(self) -> list[float]:
        return sorted({stamp_s for stamp_s, _ in self.recent})
