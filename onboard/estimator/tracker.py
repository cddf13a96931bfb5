"""Following the natural period through a voyage."""

from dataclasses import dataclass

import numpy as np

from onboard.estimator.belief import Belief, period_grid
from onboard.estimator.resonance import likelihood
from onboard.estimator.spectra import Spectra, spectra
from onboard.estimator.track import Track

WINDOW_S = 1200.0
LEAST_RECORD_S = 120.0


@dataclass(frozen=True)
class Estimate:
    time_s: float
    belief: Belief
    spectra: Spectra


@dataclass(frozen=True)
class Fall:
    share: float
    over_s: float


class PeriodTracker:
    def __init__(self, roll: Track, hints: tuple[Track, ...], shortest_s: float, longest_s: float) -> None:
        self._roll, self._hints = roll, hints
        self._periods_s = period_grid(shortest_s, longest_s)
        self.start_s = 0.0
        self.estimate: Estimate | None = None
        self.fall: Fall | None = None
        self.doubt = 0.0
        self._due_s = 0.0

    def forget(self) -> None:
        self.fall = None

    def restart(self, time_s: float) -> None:
        self.start_s, self.estimate = time_s, None

    def update(self, now_s: float, force: bool = False) -> None:
        if now_s - self.start_s < LEAST_RECORD_S or not (force or now_s >= self._due_s):
            return
        self._due_s = now_s + 60
        start_s = max(self.start_s, now_s - WINDOW_S)
        rows = [self._roll.between(start_s, now_s)]
        found = spectra(np.array(rows), 0.7 / self._periods_s[-1], min(0.42 * self._roll.rate_hz, 1.5))
        fit = None if found is None else likelihood(found, self._periods_s)
        self.estimate = None
        if found is not None and fit is not None:
            self.estimate = Estimate(now_s, Belief.open_minded(self._periods_s).updated(fit), found)
