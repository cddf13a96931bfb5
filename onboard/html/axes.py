"""Round ticks for a chart's axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from onboard.language import Message, english, translated

_DAY_S = 86_400
_DAYS = (
    *(english("{day:02d} Jan"), english("{day:02d} Feb"), english("{day:02d} Mar"), english("{day:02d} Apr")),
    *(english("{day:02d} May"), english("{day:02d} Jun"), english("{day:02d} Jul"), english("{day:02d} Aug")),
    *(english("{day:02d} Sep"), english("{day:02d} Oct"), english("{day:02d} Nov"), english("{day:02d} Dec")),
)
_TIME_STEPS_S = (60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, _DAY_S, 2 * _DAY_S, 7 * _DAY_S)


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: tuple[tuple[float, str], ...]

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


def number_axis(values: Sequence[float], tick_count: int, widen: bool) -> Axis:
    """If `widen`, the axis starts and ends on a tick."""
    low, high = _span(values, 1.0)
    step = _round_step((high - low) / tick_count)
    if widen:
        low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    digits = max(0, -math.floor(math.log10(step)))
    return Axis(low, high, tuple((tick, f"{tick + 0.0:.{digits}f}") for tick in _multiples(step, low, high)))


def time_axis(times_s: Sequence[float], tick_count: int) -> Axis:
    """Unix times, labelled in UTC, with the date at each midnight."""
    low, high = _span(times_s, 120.0)
    wanted_s = (high - low) / tick_count
    step_s = next((step for step in _TIME_STEPS_S if step >= wanted_s), _DAY_S * _round_step(wanted_s / _DAY_S))
    ticks = []
    for tick in _multiples(step_s, low, high):
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=tick)
        ticks.append((tick, moment.strftime("%H:%M") if tick % _DAY_S else day_words(moment)))
    return Axis(low, high, tuple(ticks))


def day_words(moment: datetime) -> str:
    return translated(Message(_DAYS[moment.month - 1].template, {"day": moment.day}))


def _span(values: Sequence[float], if_flat: float) -> tuple[float, float]:
    low, high = min(values, default=0.0), max(values, default=0.0)
    return (low, high) if high - low > 1e-9 * max(abs(high), 1e-3) else (low - if_flat / 2, high + if_flat / 2)


def _round_step(least: float) -> float:
    decade = math.pow(10, math.floor(math.log10(least)))
    return next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least * (1 - 1e-9))


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [index * step for index in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
