"""Live sources on one timeline, which runs on through silence."""

import itertools
import math
import time
from collections.abc import Callable, Iterator, Sequence

from drivers.formats.sample import Sample
from drivers.links.inbox import Inbox
from drivers.merging.merger import Merge
from drivers.merging.recorded_sources import Batches, ReplayClock, shift
from drivers.merging.source_pipeline import Source
from drivers.reading import Reading

_FIRST_TICK_S, _TICK_S = 1.5, 1.0  # a sensor at 1 Hz is not silent
_APART_S = 3.0  # how far one source may lead or lag the timeline
_LONGEST_LAG_S, _CATCH_UP_S = 20.0, 1.0
_POLL_S = 0.1


class Live:
    """The timeline is the data's own while data comes, however fast, and the monotonic clock's in between."""

    def __init__(self, merge: Merge, inbox: Inbox, sources: Sequence[Source]) -> None:
        self._merge, self._inbox, self._sources = merge, inbox, sources
        self._shifts_s: dict[Source, float] = {}
        self._behind_since_s: dict[Source, float] = {}
        self._moved_s = time.monotonic()  # when the timeline last moved
        self._wait_s = _TICK_S
        self._lead_s = -self._moved_s  # of the timeline over the monotonic clock, at the start

    def readings(self, records: Sequence[tuple[Source, Batches]], has_ended: Callable[[], bool]) -> Iterator[Reading]:
        replays = [_Replay(source, batches) for source, batches in records]
        hurry = bool(replays)
        while True:
            ended = has_ended() and not any(replay.waiting for replay in replays)
            chunks, more = self._inbox.take(0.0 if hurry else _POLL_S)
            now_s = chunks[-1].arrival_s if more else time.monotonic()
            ending = self._inbox.closed.is_set() or (ended and not more)
            decoded: dict[Source, list[Sample]] = {source: [] for source in self._sources if source.live}
            for chunk in chunks:
                source = self._sources[chunk.link]
                if chunk.data is None:
                    source.restart()
                else:
                    decoded[source] += source.decode(chunk.data, chunk.sender, chunk.arrival_s, chunk.framing)
            batches = [(source, source.place(each, math.inf if ending else now_s)) for source, each in decoded.items()]
            batches += [(replay.source, replay.due()) for replay in replays]
            hurry = any(replay.behind for replay in replays)
            for source, samples in batches:
                yield from self._join(source, samples)
            if ending:
                return
            if not more and time.monotonic() - self._moved_s >= self._wait_s:
                yield self._tick()

    def _clock_s(self) -> float:
        return (self._merge.time_s or 0.0) + time.monotonic() - self._moved_s

    def _tick(self) -> Reading:
        reading = self._merge.tick(self._clock_s(), any(source.tally.simulated for source in self._sources))
        self._moved_s, self._wait_s = time.monotonic(), _TICK_S
        return self._dated(reading)

    def _join(self, source: Source, samples: list[Sample]) -> list[Reading]:
        """A source that has fallen behind is moved up. None but the roll's may drag the timeline ahead."""
        if not samples:
            return []
        before_s, clock_s = self._merge.time_s, self._clock_s()
        follows = self._merge.roll_source() not in (None, source.tally)
        shift_s = self._shifts_s.get(source, clock_s - samples[0].time_s)
        if self._stays_behind(source, clock_s - samples[0].time_s - shift_s, clock_s - samples[-1].time_s - shift_s):
            shift_s = clock_s - samples[0].time_s
        for sample in samples:
            time_s = sample.time_s + shift_s
            if follows and time_s > clock_s + _APART_S:
                shift_s += clock_s + _APART_S - time_s
            shift(sample, shift_s)
        self._shifts_s[source] = shift_s
        readings = self._merge.readings(samples, source.tally)
        if self._merge.time_s != before_s:
            self._moved_s, self._wait_s = time.monotonic(), _FIRST_TICK_S
        return [self._dated(reading) for reading in readings]

    def _stays_behind(self, source: Source, first_lag_s: float, last_lag_s: float) -> bool:
        """A batch or a backlog starts late but catches up at once, and must not be torn from what came before."""
        if last_lag_s < _APART_S:
            self._behind_since_s.pop(source, None)
        elif time.monotonic() - self._behind_since_s.setdefault(source, time.monotonic()) > _CATCH_UP_S:
            del self._behind_since_s[source]
            return True
        return first_lag_s > _LONGEST_LAG_S

    def _dated(self, reading: Reading) -> Reading:
        """With no date from any sensor, the computer's will do."""
        if reading.utc_s is None:
            reading.utc_s = reading.time_s - self._lead_s + time.time() - time.monotonic()
        return reading


class _Replay:
    """A file among live links."""

    def __init__(self, source: Source, batches: Batches) -> None:
        self.source = source
        self.behind = False
        self._samples = itertools.chain.from_iterable(batches)
        self._clock = ReplayClock(source.options.speed)
        self._next = next(self._samples, None)

    @property
    def waiting(self) -> bool:
        return self._next is not None

    def due(self) -> list[Sample]:
        due: list[Sample] = []
        while self._next and len(due) < 500 and self._clock.wait_s(self._next.time_s, time.monotonic()) <= 0:
            due.append(self._next)
            self._next = next(self._samples, None)
        self.behind = len(due) == 500
        return due
