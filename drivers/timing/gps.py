"""One count of seconds from the GPS's times of day, through midnights and wrong dates."""

from drivers.formats.sample import DAY_S, Sample
from drivers.health.tally import Tally
from drivers.text.message import english

ROLLOVER_S = 1024 * 7 * DAY_S
LONGEST_GAP_S = 365 * DAY_S  # a longer jump is a clock being set
_HANDOVER_S = 5.0


class GpsTime:
    """One sentence leads, since two may lag each other. Its `gps` becomes (count, Unix time); others' is cleared."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._leader = ""
        self._rivals_since_s: dict[str, float] = {}
        self._count_s: float | None = None
        self._day_s = 0.0
        self._utc_offset_s: float | None = None

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        for sample in samples:
            if sample.gps:
                sample.gps = self._read(sample, *sample.gps)
        return samples

    def _read(self, sample: Sample, day_s: float, midnight_s: float | None) -> tuple[float, float | None] | None:
        count_s = day_s if self._count_s is None else self._count_s + _nearest(day_s - self._day_s)
        # Some receivers turn the date a moment after midnight.
        if midnight_s is not None and (self._utc_offset_s is None or 5 < day_s < DAY_S - 5):
            count_s += self._take_date(midnight_s + day_s - count_s, sample.sensor == self._leader)
        if sample.sensor != self._leader and not self._takes_over(sample.sensor, day_s):
            return None
        if count_s != self._count_s:
            self._rivals_since_s.clear()
        self._count_s, self._day_s = count_s, day_s
        if sample.stamp_s is None:
            sample.stamp_s = count_s
        return count_s, None if self._utc_offset_s is None else count_s + self._utc_offset_s

    def _takes_over(self, sensor: str, day_s: float) -> bool:
        if len(self._rivals_since_s) > 100:
            self._rivals_since_s.clear()
        if self._leader and abs(day_s - self._rivals_since_s.setdefault(sensor, day_s)) < _HANDOVER_S:
            return False
        self._leader = sensor
        return True

    def _take_date(self, offset_s: float, leads: bool) -> float:
        """How many seconds of whole days have passed unseen."""
        jump_s = offset_s - (offset_s if self._utc_offset_s is None else self._utc_offset_s)
        if self._utc_offset_s is None:
            self._utc_offset_s = offset_s
        elif abs(abs(jump_s) - ROLLOVER_S) < DAY_S:
            self._tally.note(
                "rollover",
                english("The GPS date jumped by 1024 weeks, a rollover fault. The later date is used for the log."),
            )
            self._utc_offset_s = max(self._utc_offset_s, offset_s)
        elif leads and DAY_S / 2 < jump_s < LONGEST_GAP_S:
            return jump_s
        elif leads and abs(jump_s) > DAY_S / 2:
            self._tally.note(
                "date",
                english("The GPS date jumped by {days:+.0f} days. The period is not affected.", days=jump_s / DAY_S),
            )
            self._utc_offset_s = offset_s
        return 0.0


def _nearest(step_s: float) -> float:
    """The step between two times of day, allowing for midnight."""
    return (step_s + DAY_S / 2) % DAY_S - DAY_S / 2
