"""A stretch of a log, summed up for a page. It is read once through, in bounded memory.

Shore keeps a digest beside each block of records, so that months can be summed up without unpacking them.
"""

import json
import zlib
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from onboard.logbook.messages import MESSAGES
from onboard.logbook.record import ASSESSMENT, CRITERIA, Record
from onboard.logbook.report.stretches import Lowest, Stretch, Stretches
from onboard.logbook.trend import GRAVITY_OF_STATUS

MOST_EVENTS = 1000
DIGEST_STEP_S = 1200
_LONGEST_STEP_S = 60.0  # a longer time between two assessments was not watched
_SHOWN_OF_AN_EVENT = ("text", "alarm", "severity", MESSAGES)


class Digest(NamedTuple):
    """Of records of one run. It is stored as JSON, so its order is fixed."""

    run: str
    first_s: float | None  # these three are of its assessments
    last_s: float | None
    last_status: str | None
    seconds_in: dict[str, float]
    stretches: list[Any]
    events: list[Any]
    criteria_gm_m: float | None  # the lowest at which they were checked
    simulated: bool

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Digest":
        voyage = summarise(records, DIGEST_STEP_S)
        first, last, worst = voyage.first, voyage.last, voyage.worst_criteria
        return cls(
            records[0].run,
            first.utc_s if first else None,
            last.utc_s if last else None,
            last.body["status"] if last else None,
            {status: round(seconds, 1) for status, seconds in voyage.seconds_in.items() if seconds},
            voyage.stretches.in_order(),
            [(*e[:4], {key: e.body[key] for key in _SHOWN_OF_AN_EVENT if key in e.body}) for e in voyage.events],
            _criteria_gm_m(worst) if worst else None,
            voyage.simulated,
        )

    @classmethod
    def unpack(cls, packed: bytes) -> "Digest":
        return cls(*json.loads(zlib.decompress(packed)))

    def pack(self) -> bytes:
        return zlib.compress(json.dumps(self, separators=(",", ":")).encode())


@dataclass
class Voyage:
    stretches: Stretches
    first: Record | None = None  # these two are assessments
    last: Record | None = None
    seconds_in: dict[str, float] = field(default_factory=lambda: dict.fromkeys(GRAVITY_OF_STATUS, 0.0))  # by status
    simulated: bool = False  # any of it
    unreadable: int = 0
    events: deque[Record] = field(default_factory=lambda: deque(maxlen=MOST_EVENTS))
    counts: Counter[str] = field(default_factory=Counter)  # of all events, by kind
    last_criteria: Record | None = None
    worst_criteria: Record | None = None
    _before: tuple[str, float, str] | None = None  # the run, time and status of the last assessment

    def add(self, record: Record) -> None:
        self.simulated |= record.body.get("simulated") is True
        if record.kind == ASSESSMENT:
            self._count_time(record.run, record.utc_s, record.utc_s, record.body["status"])
            self.stretches.add(Stretch.of(record.utc_s, record.body))
            self.first, self.last = self.first or record, record
        elif record.kind == CRITERIA:
            self.last_criteria = record
            self.worst_criteria = min(record, self.worst_criteria or record, key=_criteria_gm_m)
        else:
            self.events.append(record)
            self.counts[record.kind] += 1

    def add_digest(self, digest: Digest) -> None:
        """As if its records were added, but for the first and last assessments and the criteria."""
        self.simulated |= digest.simulated
        if digest.first_s is not None and digest.last_s is not None and digest.last_status:
            self._count_time(digest.run, digest.first_s, digest.last_s, digest.last_status)
        for status, seconds in digest.seconds_in.items():
            self.seconds_in[status] += seconds
        for utc_s, status, required_gm_m, lowest, highest_gm_m, position_deg in digest.stretches:
            position_deg = position_deg and tuple(position_deg)
            self.stretches.add(
                Stretch(utc_s, status, required_gm_m, lowest and Lowest(*lowest), highest_gm_m, position_deg)
            )
        for event in digest.events:
            self.add(Record(*event))

    def _count_time(self, run: str, from_s: float, until_s: float, status: str) -> None:
        if self._before and self._before[0] == run and 0 < from_s - self._before[1] <= _LONGEST_STEP_S:
            self.seconds_in[self._before[2]] += from_s - self._before[1]
        self._before = run, until_s, status


def summarise(records: Iterable[Record], step_s: int = 20) -> Voyage:
    voyage = Voyage(Stretches(step_s))
    for record in records:
        voyage.add(record)
    return voyage


def _criteria_gm_m(record: Record) -> float:
    return float(record.body["gm_m"]["value"])
