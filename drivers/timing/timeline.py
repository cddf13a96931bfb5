"""The stages of timing, in order."""

from drivers.message import Message
from drivers.options import FeedOptions
from drivers.report import Report
from drivers.timing.gps import GpsTime
from drivers.timing.order import Order
from drivers.timing.pace import Pace
from drivers.timing.rate import Rate
from drivers.timing.spread import Spread
from drivers.timing.steps import Steps


class Timeline:
    def __init__(self, options: FeedOptions, report: Report, live: bool) -> None:
        self._stages = [
            GpsTime(report).push,
            *([] if live else [Rate(options, report).push]),
            Steps(report, live).push,
            Pace(report).push,
            Order(report).push,
            Spread().push,
        ]

    def push(self, messages: list[Message], now_s: float) -> list[Message]:
        for stage in self._stages:
            messages = stage(messages, now_s)
        return messages
