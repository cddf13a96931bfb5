"""Keeps the contents of the tanks current from their gauges, and says when a gauge has failed."""

import math
from collections import deque
from dataclasses import dataclass, field, replace

import numpy as np

from drivers.reading import Reading
from drivers.tanks import tank_name
from onboard.language import Message, english, joined
from onboard.loading.contents import masses_t
from onboard.loading.weights import lists_tanks
from onboard.vessel.compartments import PRESSED_UP_SHARE, Tank
from onboard.watch.settings import LoadedVessel, Settings

WINDOW_S = 60.0  # several rolls, over which sloshing averages out; also the least time between two changes
SETTLING_S = 20.0
SILENCE_S = 120.0
LEAST_CHANGE = 0.01  # of the capacity, as are the next two
EMPTY = 0.005
GREATEST_DROP = 0.15  # to empty at once: a broken wire reads zero, and a real tank passes through the levels between
STANDARD_ERRORS = 4.0  # that a level must have moved by


@dataclass
class _Gauge:
    tank: Tank
    share: float  # that the loading has in the tank
    levels: deque[tuple[float, float]] = field(default_factory=lambda: deque(maxlen=2000))  # time and share
    first_s: float = math.inf
    heard_s: float = -math.inf  # when it last gave a level that is believed
    gives_level: bool = False
    reads_zero: bool = False
    newly_zero: bool = False  # so that a gauge which stays at zero is doubted only until the master has answered

    def add(self, time_s: float, share: float) -> None:
        last = self.levels[-1][1] if self.levels else self.share
        if share <= EMPTY and min(last, self.share) > GREATEST_DROP:
            self.newly_zero, self.reads_zero = self.newly_zero or not self.reads_zero, True
            return
        if time_s - self.heard_s > SILENCE_S:
            self.levels.clear()
            self.first_s = time_s
        self.levels.append((time_s, min(max(share, 0.0), 1.0)))
        self.heard_s, self.reads_zero = time_s, False

    def moved_to(self, now_s: float) -> float | None:
        """Return a working gauge's level, if it differs from the loading's by more than sloshing explains."""
        shares = np.sort([share for time_s, share in self.levels if time_s > now_s - WINDOW_S])
        level = float(shares[len(shares) // 4 : len(shares) - len(shares) // 4].mean())
        # Readings within one roll are not independent, so a fast gauge earns no more than one in two seconds.
        noise = STANDARD_ERRORS * float(shares.std()) / math.sqrt(min(len(shares), WINDOW_S / 2))
        turns_slack = (self.share >= PRESSED_UP_SHARE or not self.share) and EMPTY < level < PRESSED_UP_SHARE
        return level if abs(level - self.share) > max(0.0 if turns_slack else LEAST_CHANGE, noise) else None


class TankGauges:
    def __init__(self, loaded: LoadedVessel) -> None:
        self._gauges: dict[str, list[_Gauge]] = {}
        self._changed_s, self._began_s = -math.inf, math.inf
        self.follow(loaded)

    def follow(self, loaded: LoadedVessel) -> None:
        """Take a new loading or vessel file. Gauges count only in a loading that says what is in the tanks."""
        vessel, loading = loaded.as_filed, loaded.settings.entered
        old = {(name, each.tank.name): each for name, gauges in self._gauges.items() for each in gauges}
        masses, self._gauges = masses_t(vessel, loading.condition, loading.contents), {}
        for tank in vessel.tank if lists_tanks(vessel, loading) else ():
            if tank.sensor and tank.full_t and (name := tank_name(tank.sensor)):
                gauge = old.get((name, tank.name)) or _Gauge(tank, 0.0)
                gauge.tank, gauge.share = tank, masses.get(tank.name, 0.0) / tank.full_t
                self._gauges.setdefault(name, []).append(gauge)

    def add(self, time_s: float, reading: Reading) -> None:
        for name, share in (reading.tank_levels or {}).items():
            for gauge in self._gauges.get(name, ()):
                gauge.gives_level = True
                gauge.add(time_s, share)
        for name, volume_m3 in (reading.tank_volumes_m3 or {}).items():
            for gauge in self._gauges.get(name, ()):
                if not gauge.gives_level and gauge.tank.levels:
                    gauge.add(time_s, volume_m3 / gauge.tank.levels.volumes_m3[-1])

    def updated(self, settings: Settings, now_s: float) -> Settings | None:
        """Return the settings with what the gauges show, or None if they need no change."""
        self._began_s = min(self._began_s, now_s)
        if not self._gauges:
            return None
        gauged, failed, amounts = list(settings.gauged), dict(settings.failed_gauges), {}
        for gauge in self._all():
            name, silent_s = gauge.tank.name, now_s - max(gauge.heard_s, self._began_s)
            works = now_s - gauge.heard_s < WINDOW_S and now_s - gauge.first_s >= SETTLING_S and not gauge.reads_zero
            if name not in gauged and (works or gauge.newly_zero):
                gauged.append(name)
            gauge.newly_zero = False
            if works and now_s - self._changed_s >= WINDOW_S:
                failed.pop(name, None)
                if (level := gauge.moved_to(now_s)) is not None:
                    amounts[name] = f"{math.floor(1000 * level + 1e-6) / 10:g}%"
            elif name in gauged and silent_s > (SETTLING_S if gauge.reads_zero else SILENCE_S):
                failed[name] = "zero" if gauge.reads_zero else "silent"
        if amounts:
            self._changed_s = now_s
        contents = settings.entered.with_amounts(amounts).contents
        updated = replace(settings, contents=contents, gauged=tuple(gauged), failed_gauges=failed)
        return None if updated == settings else updated

    def _all(self) -> list[_Gauge]:
        return [gauge for gauges in self._gauges.values() for gauge in gauges]


def gauge_doubts(settings: Settings) -> list[Message]:
    """Return a sentence for each tank whose amount rests on a gauge that has failed."""
    return [
        english("The gauge of {name} has stopped. Sound the tank, and enter what it holds.", name=name)
        if fault == "silent"
        else english(
            "The gauge of {name} has dropped to empty at once, as a broken one does. "
            "Sound the tank, and enter what it holds.",
            name=name,
        )
        for name, fault in settings.failed_gauges.items()
    ]


def gauge_news(before: Settings, after: Settings) -> Message:
    """Return, for the log, what the gauges have changed."""
    moved = sorted(after.contents.amounts.items() - before.contents.amounts.items())
    amounts = english("By the tank gauges: {name}.", name=", ".join(map(" ".join, moved))) if moved else None
    faults = gauge_doubts(after) if after.failed_gauges != before.failed_gauges else []
    return joined([amounts, *faults]) or english("The tank gauges agree with the loading.")
