"""A record's bytes as timed samples, giving up on a file that holds nothing usable; and several records together."""

import heapq
import itertools
from collections.abc import Iterable, Iterator, Sequence

from drivers.errors import SourceError
from drivers.formats.sample import DAY_S, Sample
from drivers.framing.decoder import Decoder
from drivers.health.diagnosis import why_no_roll
from drivers.merging.source_pipeline import Source

Batches = Iterator[list[Sample]]

_SAME_VOYAGE_S = 30 * DAY_S

CHUNK_BYTES = 32_768
MAX_USELESS_BYTES = 4_000_000  # in a row, before anything usable; four times as many later on
MAX_USELESS_LINES = 20_000
MAX_EMPTY_LINES = 100_000  # in a row: blanks, remarks, headings and rows with no reading


def timed(batches: Iterable[list[Sample]], source: Source) -> Batches:
    """Batches of timed samples, some of them empty."""
    try:
        for samples in batches:
            yield source.place(samples)
    except NothingUsable:
        yield source.finish()
        why = (
            why_no_roll(source.tally, source.options) if not source.tally.has_roll else "The rest is damaged or empty."
        )
        raise SourceError(f"{source.tally.name}: too much of it cannot be read. {why}") from None
    yield source.finish()


def interleaved(records: Sequence[tuple[Source, Batches]]) -> Iterator[tuple[Source, list[Sample]]]:
    """Records of one voyage are lined up by their dates. Any others start together."""
    if len(records) == 1:
        yield from ((records[0][0], samples) for samples in records[0][1])
        return
    streams = []
    first_utc_offset_s: float | None = None
    for source, batches in records:
        samples = itertools.chain.from_iterable(batches)
        opening = list(itertools.islice(samples, 200))
        utc_offset_s = next((each.utc_offset_s for each in opening if each.utc_offset_s is not None), None)
        first_utc_offset_s = utc_offset_s if first_utc_offset_s is None else first_utc_offset_s
        shift_s = 0.0 if utc_offset_s is None or first_utc_offset_s is None else utc_offset_s - first_utc_offset_s
        streams.append(_shifted(itertools.chain(opening, samples), shift_s * (abs(shift_s) < _SAME_VOYAGE_S), source))
    for source, sample in heapq.merge(*streams, key=lambda pair: pair[1].time_s):
        yield source, [sample]


def shift(sample: Sample, shift_s: float) -> Sample:
    """Move a sample along the timeline, keeping its date."""
    sample.time_s += shift_s
    if sample.utc_offset_s is not None:
        sample.utc_offset_s -= shift_s
    return sample


def _shifted(samples: Iterable[Sample], shift_s: float, source: Source) -> Iterator[tuple[Source, Sample]]:
    return ((source, shift(sample, shift_s)) for sample in samples)


class ReplayClock:
    """When each sample of a replay is due. A long gap is cut short, once its empty Readings have raised the alarm."""

    def __init__(self, speed: float) -> None:
        self._speed = speed
        self._time_s: float | None = None
        self._due_s = 0.0

    def wait_s(self, time_s: float, now_s: float) -> float:
        if self._time_s is None:
            self._time_s, self._due_s = time_s, now_s
        if time_s > self._time_s and self._speed:
            self._due_s += min(time_s - self._time_s, 5.0) / self._speed
            self._time_s = time_s
        return self._due_s - now_s


def decode_chunks(chunks: Iterable[bytes], source: Source, channel: str) -> Iterator[list[Sample]]:
    """The samples in each chunk, not yet timed."""
    decoder = Decoder(source.options, source.tally, channel)
    tally, useless_bytes, patience, useful_at_line, bad_lines = source.tally, 0, 1, 0, 0
    for chunk in chunks:
        good_lines = tally.good_lines
        samples = decoder.feed(chunk)
        if tally.good_lines > good_lines and (decoder.reads_sentences or any(each.signals for each in samples)):
            useless_bytes, patience, useful_at_line, bad_lines = 0, 4, decoder.line_count, tally.bad_lines
        useless_bytes += len(chunk)
        if (
            useless_bytes > patience * MAX_USELESS_BYTES
            or tally.bad_lines - bad_lines > patience * MAX_USELESS_LINES
            or decoder.line_count - useful_at_line > MAX_EMPTY_LINES
        ):
            raise NothingUsable
        yield samples
    yield decoder.finish()


class NothingUsable(Exception):
    """So much of a file has gone by unread that the rest is not worth the wait."""
