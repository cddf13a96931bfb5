"""A record's bytes to samples, a chunk at a time, giving up on a file that holds nothing usable."""

from collections.abc import Iterable, Iterator

from drivers.formats.sample import Sample
from drivers.framing.decoder import Decoder
from drivers.merging.source_pipeline import Source

CHUNK_BYTES = 32_768
MAX_USELESS_BYTES = 4_000_000  # in a row, before anything usable; four times as many later on
MAX_USELESS_LINES = 20_000
MAX_EMPTY_LINES = 100_000  # in a row: blanks, remarks, headings and rows with no reading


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
