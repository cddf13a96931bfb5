"""The stages of timing, in order."""

from drivers.formats.sample import Sample
from drivers.health.tally import Tally
from drivers.options import FeedOptions
from drivers.timing.gps import GpsTime
from drivers.timing.order import Order
from drivers.timing.pace import ClockPace
from drivers.timing.rate import Rate
from drivers.timing.spread import Spread
from drivers.timing.steps import Steps


class Timeline:
    def __init__(self, options: FeedOptions, tally: Tally, live: bool) -> None:
        self._stages = [
            GpsTime(tally).push,
            *([] if live else [Rate(options, tally).push]),
            Steps(tally, live).push,
            ClockPace(tally).push,
            Order(tally).push,
            Spread().push,
        ]

    def push(self, samples: list[Sample], now_s: float) -> list[Sample]:
        for stage in self._stages:
            samples = stage(samples, now_s)
        return samples
