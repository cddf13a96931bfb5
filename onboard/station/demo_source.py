"""The demo voyage as a source, played through the real readers, with its master's orders and its captions."""

import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

from drivers.feed import decode_stream
from drivers.health.source_health import SourceHealth
from drivers.reading import Reading
from onboard.language import Message, english
from onboard.simulator import demo
from onboard.station.orders.kinds import LogDeparture, Order, SetAmount, SetLoading

_NAME = "simulator"
_Item = TypeVar("_Item")


class Cue(NamedTuple):
    """What the demo's master does at one moment, and the caption from then on."""

    time_s: float
    caption: Message | None
    orders: tuple[Order, ...] = ()


_CUES = (
    Cue(0, english("At the berth. Cars and passengers come aboard: see page 6."), (SetLoading("No passengers"),)),
    Cue(30, None, (SetAmount("Cars", "+4"),)),
    Cue(60, None, (SetAmount("Saloon", "+80"), SetAmount("Upper deck", "+40"))),
    Cue(90, None, (SetLoading("Full load, departure"),)),
    Cue(
        demo.SAILS_S, english("She sails. In a flat calm, her heel in the turns gives her GM."), (LogDeparture("Demo"),)
    ),
    Cue(demo.MEETS_SEA_S, english("She meets a sea, and now her roll gives her GM. Page 3 has the advice.")),
    Cue(demo.FLOODS_S, english("A hold starts to flood. Nobody aboard knows it.")),
    Cue(
        demo.TURNS_BACK_S,
        english(
            "She turns for home. The water has cut her true GM to {gm:.2f} m.", gm=demo.LOADED_GM_M - demo.FLOOD_LOSS_M
        ),
    ),
)


def paced(
    timed: Iterable[tuple[float, _Item]], speed: float, stopping: threading.Event, head_start_s: float = 0.0
) -> Iterator[_Item]:
    """Yield each item at its time, at `speed` times real time, after a head start. A speed of 0 is flat out."""
    began_s = None
    for time_s, item in timed:
        if speed and time_s >= head_start_s:
            began_s = began_s or time.monotonic()
            if (early_s := began_s + (time_s - head_start_s) / speed - time.monotonic()) > 0.01:
                stopping.wait(early_s)
        if stopping.is_set():
            return
        yield item


class DemoSource:
    replayed = False

    def __init__(self, voyage: Iterable[tuple[float, bytes]], speed: float) -> None:
        self._stopping = threading.Event()
        self._voyage, self._speed = voyage, speed
        self._lines = self._rolls = 0
        self._span_s = 0.0
        self._finished = False

    def __iter__(self) -> Iterator[Reading | Cue]:
        cues = deque(_CUES)
        timed = ((reading.time_s, reading) for reading in decode_stream(self._counted(), _NAME))
        for reading in paced(timed, self._speed, self._stopping):
            self._rolls += reading.roll_deg is not None
            self._span_s = reading.time_s
            yield reading
            if cues and cues[0].time_s <= reading.time_s:
                yield cues.popleft()
        self._finished = True

    def health(self) -> tuple[SourceHealth, ...]:
        rate_hz = self._rolls / self._span_s if self._span_s > 0 else 0.0
        return (
            SourceHealth(
                _NAME,
                "finished" if self._finished else "receiving",
                "NMEA 0183, TSS1",
                good_lines=self._lines,
                silent_s=0.0,
                rates_hz=tuple((signal, rate_hz) for signal in ("roll_deg", "pitch_deg", "heave_m", "sway_accel_m_s2")),
            ),
        )

    def stop(self) -> None:
        self._stopping.set()

    def _counted(self) -> Iterator[bytes]:
        for _, chunk in self._voyage:
            self._lines += chunk.count(b"\n")
            yield chunk
