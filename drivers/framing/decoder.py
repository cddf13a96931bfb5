"""The bytes of one sender to samples, in whichever formats they turn out to be."""

import re
from collections.abc import Sequence
from typing import Literal

from drivers.errors import SourceError
from drivers.formats import Context, FrameFormat, LineFormat, SenderProfile, known_formats
from drivers.formats.checksum import all_sound
from drivers.formats.csv_record import CsvRecord
from drivers.formats.dates import Dates, unix_s
from drivers.formats.nmea0183 import PYTHON_GROUPING, Nmea0183
from drivers.formats.sample import LOST, Sample, within_limits
from drivers.framing.envelope import BINARY_TRANSFERS, Envelopes
from drivers.framing.json_layouts import PrettyJson
from drivers.health.tally import Tally, printable, printable_message
from drivers.options import FeedOptions
from drivers.text.lines import MAX_LINE_BYTES, TOO_LONG, Lines
from drivers.text.message import english

Framing = Literal["stream", "datagram", "whole"]  # a datagram may end in mid-line; a whole payload never does

_FRAMES_TO_BE_SURE = 10
# A whole sentence, bare or after a TAG block, a Unix time, or a logger's date and clock; or else any other line.
_USUAL_LINE = re.compile(
    r"(?:\\(?:s:(\w{1,32}+),)?+c:([0-9.]++)\*..\\|(\d{10}(?:\.\d++)?+|\d{13}) "
    r"|(\d[\d+/-]{4,9}+[T :]\d\d:\d\d:)([0-5]\d(?:\.\d++)?+)Z?+[ ,\t])?+[$!]([^*]++)\*..\n|.*\n"
)
_ROW_OF_NUMBERS = re.compile(r"-?\d[-+\d.,;:\tTZ]{2,2000}")


class Decoder:
    """A damaged line is counted and skipped. What the user must settle stops a file, and is a note on a live link."""

    def __init__(self, options: FeedOptions, tally: Tally, channel: str = "", live: bool = False) -> None:
        self._tally, self._live = tally, live
        self._context = Context(options, tally, Dates(options.date_order), channel)
        self._envelopes = Envelopes(self._context)
        self._formats = [each(self._context) for each in known_formats()[0]]
        self._by_start: dict[str, list[LineFormat]] = {}
        self._last_format: LineFormat | None = None
        self.line_count = 0
        self.restart()

    def restart(self) -> None:
        """After a reconnection, half a line must not be joined to the next, and the device may be another."""
        self._lines = Lines(may_be_wide=not self._live)  # noise on a wire often begins as UTF-16's mark does
        self._pretty = PrettyJson()
        self._frames = [each(self._context) for each in known_formats()[1]]
        self._binary: FrameFormat | None = None
        self._sender_profile = self._context.sender_profile = SenderProfile()
        self._bad_text = 0

    def feed(self, data: bytes, arrival_s: float = 0.0, framing: Framing = "stream") -> list[Sample]:
        self._tally.bytes += len(data)
        self._context.arrival_s = arrival_s
        if framing == "datagram" and data.startswith(BINARY_TRANSFERS):
            return []
        samples = []
        if self._binary is None or self._binary.good_frames < _FRAMES_TO_BE_SURE:
            lines = self._lines.split(data)
            if framing == "whole" or (framing == "datagram" and self._lines.looks_finished()):
                lines += self._lines.end()
                samples = self._read_lines(lines)
            else:
                self._context.sound = all_sound(self._lines.block)
                samples = self._read_sound_lines(lines) if self._context.sound else self._read_lines(lines)
            self._context.sound = False
        if not self._sender_profile.settled:
            samples = self._read_frames(data) or samples
        if arrival_s:
            for sample in samples:
                sample.arrival_s = sample.arrival_s or arrival_s
        return samples

    @property
    def reads_sentences(self) -> bool:
        """Whether the format is so strict that a good line shows a sound source, even if it tells us nothing."""
        return self._last_format is not None and not self._last_format.rank

    def waiting_bytes(self) -> int:
        return self._lines.waiting_bytes() + self._pretty.size

    def finish(self) -> list[Sample]:
        samples = [] if self._binary else self._read_lines(self._lines.end())
        for each in self._formats:
            try:
                if held := each.finish():
                    self._tally.heard("formats", each.name)
                    samples += within_limits(held, self._tally)
            except SourceError as error:
                self._ask(error, "", fatal=self._sender_profile.roll_format is None)
        return samples

    def _read_sound_lines(self, lines: list[str]) -> list[Sample]:
        """A long log is nearly all sentences from known talkers. They take a short cut, and any other line does not."""
        nmea = self._last_format
        if not isinstance(nmea, Nmea0183) or self._sender_profile.learning or self._pretty.size:
            return self._read_lines(lines)
        samples: list[Sample] = []
        readers, quick, last_stamp, stamp_s = nmea.summed_readers, 0, "", 0.0
        text = "\n".join([*lines, ""])
        parts = _USUAL_LINE.findall(text)
        if len(parts) != len(lines) or ("_" in text and PYTHON_GROUPING.search(text)):
            return self._read_lines(lines)
        for line, (source, tag_stamp, unix_stamp, minute, seconds, body) in zip(lines, parts, strict=True):
            fields, stamp = body.split(","), tag_stamp or unix_stamp or minute
            try:
                if stamp != last_stamp:
                    stamp_s, last_stamp = self._minute_s(minute) if minute else unix_s(float(stamp or 0)), stamp
                sample = (reader := readers[fields[0]]) and reader(fields)
            except (ValueError, LookupError, OverflowError, SourceError):
                self.line_count, self._tally.good_lines, quick = (
                    self.line_count + quick,
                    self._tally.good_lines + quick,
                    0,
                )
                samples += self._read_lines([line])
                continue
            quick += 1
            if sample:
                if stamp:
                    sample.stamp_s = stamp_s + float(seconds) if seconds else stamp_s
                if source:
                    sample.sensor = f"{source} {sample.sensor}"
                samples.append(sample)
        self.line_count, self._tally.good_lines = self.line_count + quick, self._tally.good_lines + quick
        return within_limits(samples, self._tally)

    def _minute_s(self, date_and_clock: str) -> float:
        if (stamp_s := self._context.dates.stamp_s(f"{date_and_clock}00")) is None:
            raise ValueError("it is not a time")
        return stamp_s

    def _read_lines(self, lines: list[str]) -> list[Sample]:
        samples: list[Sample] = []
        good, last = 0, self._last_format
        # A long table's rows need not be offered to every other format first.
        is_settled = not (self._sender_profile.learning or self._pretty.size)
        table = last if is_settled and isinstance(last, CsvRecord) else None
        first, self.line_count = self.line_count + 1, self.line_count + len(lines)
        for number, line in enumerate(lines, first):
            try:
                found = table.read_row(line) if table and _ROW_OF_NUMBERS.fullmatch(line) else None
                if found is None:
                    found = self._read_line(line)
            except SourceError as error:
                self._ask(error, f", line {number}", fatal=self._sender_profile.must_ask())
                samples.append(Sample(LOST, {}))
            except (ValueError, OverflowError) as error:
                self._count_bad(number, line, str(error))
                if self._last_format and not self._binary:
                    samples.append(Sample(LOST, {}))
            else:
                if found is not None:
                    good += 1
                    samples += found
        self._tally.good_lines += good
        return within_limits(samples, self._tally)

    def _read_line(self, line: str) -> Sequence[Sample] | None:
        start = line[:1]
        if start == "$":
            stamp_s, source = None, ""
        elif start == "\\":
            line, stamp_s, source = self._envelopes.open_tags(line)
        elif line == TOO_LONG:
            raise ValueError(f"it is over the limit of {MAX_LINE_BYTES / 1e6:g} MB. Save one reading on each line")
        else:
            line, stamp_s, source = self._envelopes.open(self._pretty.gather(line))
        if not line:
            return None
        for each in self._by_start.get(line[0]) or self._formats_for(line[0]):
            if (found := each.read(line)) is not None:
                break
        else:
            if line[0] == "#":
                return None
            raise ValueError(english("it is in no known format"))
        if each is not self._last_format and (found or not each.rank):
            self._last_format = each
            self._tally.heard("formats", each.name)
        if self._sender_profile.learning:
            self._sender_profile.take(each.name, found)
        for sample in found:
            if stamp_s is not None:
                sample.stamp_s = stamp_s
            if source:
                sample.sensor = f"{source} {sample.sensor}"
        return found

    def _formats_for(self, start: str) -> list[LineFormat]:
        formats = [each for each in self._formats if start in each.starts or not each.starts]
        if start.isascii():
            self._by_start[start] = formats
        return formats

    def _read_frames(self, data: bytes) -> list[Sample]:
        for each in self._frames:
            good, bad = each.good_frames, each.bad_frames
            samples = each.feed(data)
            if each.good_frames:
                if self._binary is None:
                    self._binary, bad = each, 0
                    self._tally.heard("formats", each.name)
                    self._tally.bad_lines -= self._bad_text
                    self._tally.first_fault = None
                self._tally.good_lines += each.good_frames - good
                self._tally.bad_lines += each.bad_frames - bad
                return samples
        return []

    def _count_bad(self, number: int, line: str, reason: str) -> None:
        tally = self._tally
        if self._binary is None:
            self._bad_text += 1
            tally.bad_lines += 1
            if not tally.first_fault or (self._last_format is None and self._bad_text < 8 and line != TOO_LONG):
                shown = english("line {line:d} ({name}): {reason}", line=number, name=printable(line), reason=reason)
                unshown = english("line {line:d}: {reason}", line=number, reason=reason)
                tally.first_fault = printable_message(unshown if line == TOO_LONG else shown)

    def _ask(self, error: SourceError, place: str, fatal: bool) -> None:
        if fatal and not self._live:
            raise SourceError(f"{self._tally.name}{place}: {printable(str(error), 1000)}") from None
        self._tally.bad_lines += 1
        self._tally.note("question", english("Not read: {reason}.", reason=error))
