"""Keeps the advice up to date without letting it slow, or stop, the watch."""

import time

from onboard.station.advice import AdviceView, LiveAdvice
from onboard.station.orders import Passage
from onboard.watch.assessment import Assessment
from onboard.watch.watch import Watch

_EVERY_S = 1.0  # by the wall clock: nobody can read advice as fast as a replay makes it


class PacedAdvice:
    def __init__(self) -> None:
        self.view: AdviceView | None = None
        self.stale = False
        self._adviser, self._due_s = LiveAdvice(), 0.0

    @property
    def due(self) -> bool:
        return self.stale and time.monotonic() >= self._due_s

    def update(self, watch: Watch, assessment: Assessment, passage: Passage) -> Exception | None:
        """Gives what has just stopped it, if anything has."""
        self._due_s, self.stale, had_advice = time.monotonic() + _EVERY_S, False, self.view is not None
        try:
            self.view = self._adviser.update(watch.vessel, assessment, watch.instruments(), passage)
        except Exception as error:  # the watch matters more than the advice
            self.view = None
            return error if had_advice else None
        return None
