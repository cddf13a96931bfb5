"""Takes up the last watch's concerns and roll, and hands this one's on to the next."""

import math
import time
from dataclasses import replace

from drivers.reading import Reading
from onboard.station.memory.file import MemoryFile, Remembered
from onboard.station.memory.recall import Recalled
from onboard.watch.names import VESSEL_ALARMS
from onboard.watch.watch import Watch
from onboard.watch.witnesses.last_gm import HOLD_S

_SAVE_EVERY_S = 60.0


class Handover:
    """With no `file`, as in a replay, nothing is saved."""

    def __init__(self, recalled: Recalled, file: MemoryFile | None = None) -> None:
        self._file, self._readings = file, recalled.readings
        self.loss = recalled.loss
        self.remembered = self._saved = last = recalled.remembered
        self._saved_elapsed_s = -math.inf
        # Until the first roll comes, how long the vessel went unwatched rests on the computer's clock.
        self._unchecked = (last.reading_utc_s + last.age_s, last.age_is_sure) if last.saved_utc_s else None

    def resume(self, watch: Watch) -> None:
        """Give a new watch what the last real one knew."""
        last = self.remembered
        watch.recall(last.watch if last.age_is_sure else replace(last.watch, last=None), last.age_s, self._readings)
        self._readings = ()

    def resume_simulation(self, watch: Watch) -> None:
        if memory := self.remembered.simulated_watch:
            watch.recall(memory, self.remembered.age_s)

    def check_gap(self, watch: Watch, first_roll: Reading) -> None:
        """Its own date tells better than the computer's clock, which may not have run meanwhile."""
        if self._unchecked is None:
            return
        (began_utc_s, sure), self._unchecked = self._unchecked, None
        self._saved_elapsed_s = -math.inf
        if first_roll.utc_s is not None and first_roll.utc_s >= began_utc_s:
            watch.lengthen_gap(max(first_roll.utc_s - began_utc_s - watch.elapsed_s, 0.0))
        elif not sure:
            watch.lengthen_gap(HOLD_S)

    def note(self, **fields: object) -> None:
        """Change what will be saved next."""
        self.remembered = self.remembered.model_copy(update=fields)

    def save(self, watch: Watch, utc_s: float, at_once: bool = False) -> None:
        """At once too if a setting or a concern has changed; otherwise once a minute."""
        memory = watch.memory()
        if self._unchecked:
            began_utc_s, sure = self._unchecked
            utc_s, memory = began_utc_s + watch.elapsed_s, memory if sure else replace(memory, usable_since_s=0.0)
        self.note(
            vessel=watch.vessel.name,
            settings=watch.settings,
            watch=self.remembered.watch if watch.simulated else memory,
            simulated_watch=memory if watch.simulated else self.remembered.simulated_watch,
            reading_utc_s=utc_s,
            saved_utc_s=time.time(),
            saved_uptime_s=time.monotonic(),
        )
        vital = _vital_part(self.remembered) != _vital_part(self._saved)
        if self._file and (vital or at_once or abs(watch.elapsed_s - self._saved_elapsed_s) >= _SAVE_EVERY_S):
            self.note(saves=self.remembered.saves + 1)
            self._saved, self._saved_elapsed_s = self.remembered, watch.elapsed_s
            self._file.save(self.remembered, vital)

    def close(self) -> None:
        if self._file:
            self._file.close()


def _vital_part(remembered: Remembered) -> object:
    memories = filter(None, (remembered.watch, remembered.simulated_watch))
    concerns = (concern for memory in memories for concern in memory.verdict.concerns.values())
    lasting = {(each.name, each.severity, each.ringing) for each in concerns if each.name in VESSEL_ALARMS}
    return remembered.settings, remembered.mount_found, lasting
