"""A stretch of a log, summed up for a page. It is read once through, in bounded memory.

Shore keeps a digest beside each block of records, so that months can be summed up without unpacking them.
"""

import json
import zlib
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pydantic import ValidationError

from onboard.logbook.messages import MESSAGES
from onboard.logbook.record import ADVICE, ASSESSMENT, CRITERIA, Record
from onboard.logbook.report.stretches import Lowest, Stretch, Stretches
from onboard.logbook.shapes import Departure, Report, Sea
from onboard.logbook.trend import GRAVITY_OF_STATUS

MOST_EVENTS = 1000
DIGEST_STEP_S = 1200
MOST_ADVICE = MOST_LOADINGS = 100
_SAME_GM_M = 0.02  # tank gauges move a loading all the time
_LONGEST_STEP_S = 60.0  # a longer time between two assessments was not watched
_SHOWN_OF_AN_EVENT = ("text", "alarm", "severity", MESSAGES)


class LoggedLoading(NamedTuple):
    """A loading, from the first assessment that had it."""

    utc_s: float
    name: str
    messages: dict[str, Any] | None
    calculated_gm_m: float | None
    required_gm_m: float

    @classmethod
    def of(cls, record: Record) -> "LoggedLoading":
        body, gm_m, messages = record.body, record.body.get("calculated_gm_m"), record.body.get(MESSAGES)
        own = {"loading": messages.get("loading")} if isinstance(messages, dict) else None
        gm_m = gm_m if isinstance(gm_m, float) else None
        return cls(record.utc_s, str(body.get("loading") or ""), own, gm_m, body["required_gm_m"])

    def is_like(self, other: "LoggedLoading") -> bool:
        moved_m = abs((self.calculated_gm_m or 0) - (other.calculated_gm_m or 0))
        return self.name == other.name and max(moved_m, abs(self.required_gm_m - other.required_gm_m)) < _SAME_GM_M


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
    loadings: Sequence[Any] = ()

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
            [(*record[:4], _shown_part(record.body)) for record in (*voyage.events, *voyage.advice)],
            _criteria_gm_m(worst) if worst else None,
            voyage.simulated,
            list(voyage.loadings),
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
    advice: deque[Record] = field(default_factory=lambda: deque(maxlen=MOST_ADVICE))
    loadings: deque[LoggedLoading] = field(default_factory=lambda: deque(maxlen=MOST_LOADINGS))
    last_criteria: Record | None = None
    worst_criteria: Record | None = None
    _before: tuple[str, float, str] | None = None  # the run, time and status of the last assessment

    @property
    def standing_at_start(self) -> list[str]:
        """The alarms of the first assessment that were raised before it."""
        if not (first := self.first):
            return []
        raised = [each.body.get("alarm") for each in self.events if each.kind == "alarm" and each.utc_s <= first.utc_s]
        return [name for name in first.body["alarms"][:20] if name not in raised]

    @property
    def last_sea(self) -> Sea | None:
        return Report.model_validate(self.last.body).sea if self.last else None

    @property
    def departures(self) -> list[tuple[float, Departure]]:
        found = ((each.utc_s, _departure(each.body)) for each in self.events if each.kind == "departure")
        return [(utc_s, departure) for utc_s, departure in found if departure]

    def add(self, record: Record) -> None:
        self.simulated |= record.body.get("simulated") is True
        if record.kind == ASSESSMENT:
            self._count_time(record.run, record.utc_s, record.utc_s, record.body["status"])
            self.stretches.add(Stretch.of(record.utc_s, record.body))
            self.first, self.last = self.first or record, record
            self._add_loading(LoggedLoading.of(record))
        elif record.kind == ADVICE:
            self.advice.append(record)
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
        for utc_s, status, required_gm_m, lowest, highest_gm_m, position_deg, *sea in digest.stretches:
            lowest, position_deg = lowest and Lowest(*lowest), position_deg and tuple(position_deg)
            self.stretches.add(Stretch(utc_s, status, required_gm_m, lowest, highest_gm_m, position_deg, *sea))
        for loading in digest.loadings:
            self._add_loading(LoggedLoading(*loading))
        for event in digest.events:
            self.add(Record(*event))

    def _add_loading(self, loading: LoggedLoading) -> None:
        if not (self.loadings and self.loadings[-1].is_like(loading)):
            self.loadings.append(loading)

    def _count_time(self, run: str, from_s: float, until_s: float, status: str) -> None:
        if self._before and self._before[0] == run and 0 < from_s - self._before[1] <= _LONGEST_STEP_S:
            self.seconds_in[self._before[2]] += from_s - self._before[1]
        self._before = run, until_s, status


def summarise(records: Iterable[Record], step_s: int = 20) -> Voyage:
    voyage = Voyage(Stretches(step_s))
    for record in records:
        voyage.add(record)
    return voyage


def _departure(body: dict[str, Any]) -> Departure | None:
    try:
        return Departure.model_validate(body.get("record"))
    except ValidationError:
        return None


def _shown_part(body: dict[str, Any]) -> dict[str, Any]:
    """Return what a page shows of an event."""
    shown = {key: body[key] for key in _SHOWN_OF_AN_EVENT if key in body}
    return shown | ({"record": departure.model_dump()} if (departure := _departure(body)) else {})


def _criteria_gm_m(record: Record) -> float:
    return float(record.body["gm_m"]["value"])
