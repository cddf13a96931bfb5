"""A ship's state in; what the manager must now be told out. It has no clock and no database of its own.

He is told of the difference between what stands and what he has already been told, so nothing is said twice.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from onboard.shore.ship_state import DANGER, OVERDUE_S, ShipState, Told

SILENT, WATCH_ENDED = "silent", "watch-ended"
SILENT_AFTER_S = 3600.0

_RECONNECT_S = 4.0  # a ship that reconnects sets off its own last will, a moment before its status
_RESTART_S = 120.0  # a watch that is ended may only be starting again
_BROKER_BACK_S = 35.0  # ships try again every 30 s
_STEADY_S = 600.0  # a link is back once it has held this long
_WAVERING_S, _WAVERING_TIMES = 3600.0, 3  # an alarm raised so often is cleared only once it has been gone that long


@dataclass(frozen=True)
class Listening:
    """Silence counts only while shore could have heard the ship."""

    since_s: float = -math.inf
    silent_after_s: float = SILENT_AFTER_S


class Change(NamedTuple):
    key: str  # as in `ShipState.standing`, or SILENT or WATCH_ENDED
    cleared: bool


def review(state: ShipState, now_s: float, listening: Listening) -> tuple[list[Change], float | None]:
    """What to tell now, which is noted in the state as told, and when to look again if nothing is heard."""
    silence, silence_s = _silence(state, listening)
    raised = [key for key, alarm in state.standing.items() if alarm.live and alarm.leading]
    raised += [silence] * (now_s >= silence_s)
    changes = [
        Change(key, cleared=False) for key in raised if key not in state.told or _is_over(state.told[key], now_s)
    ]
    for key, told in state.told.items():
        absent = key not in (*raised, *state.standing) and not (key == SILENT and state.lost_s is not None)
        told.gone_s = (now_s if told.gone_s is None else told.gone_s) if absent else None
    if state.live:  # a simulator or an old log is no matter for a notice, so a clearing waits for the next live watch
        changes += [Change(key, cleared=True) for key, told in state.told.items() if _is_over(told, now_s)]
        if changes and SILENT in state.told and state.online and SILENT not in raised:
            changes += [Change(SILENT, cleared=True)]  # any other notice shows that the vessel was heard
    changes = list(dict.fromkeys(changes))
    for change in changes:
        _note_told(state, change, now_s)
    changes = [change for change in changes if not (change.cleared and Change(DANGER + change.key, True) in changes)]
    times_s = [told.gone_s + told.hold_s for told in state.told.values() if told.gone_s is not None and state.live]
    return changes, min([*times_s, *[silence_s] * (now_s < silence_s < math.inf)], default=None)


def _is_over(told: Told, now_s: float) -> bool:
    return told.gone_s is not None and now_s >= told.gone_s + told.hold_s


def _silence(state: ShipState, listening: Listening) -> tuple[str, float]:
    """Return what the ship's silence would be called, and from when."""
    in_danger = bool(state.danger)
    if not state.live:
        return SILENT, math.inf
    if state.lost_s is not None:
        due_s = state.lost_s + max(_RECONNECT_S, 0 if in_danger else listening.silent_after_s)
        heard_from_s = listening.since_s + _BROKER_BACK_S * (state.lost_s < listening.since_s)
    elif state.online:
        due_s = max(state.overdue_s, 0 if in_danger else state.learnt_s + listening.silent_after_s)
        heard_from_s = listening.since_s + state.next_s + OVERDUE_S
    else:
        return WATCH_ENDED, state.learnt_s + _RESTART_S if in_danger else math.inf
    return SILENT, due_s if SILENT in state.told else max(due_s, heard_from_s)


def _note_told(state: ShipState, change: Change, now_s: float) -> None:
    if change.cleared:
        del state.told[change.key]
        return
    lately = {key: [at_s for at_s in times_s if now_s - at_s < _WAVERING_S] for key, times_s in state.raised_s.items()}
    lately.setdefault(change.key, []).append(now_s)
    state.raised_s = {key: times_s for key, times_s in lately.items() if times_s}
    wavering = len(lately[change.key]) >= _WAVERING_TIMES
    state.told[change.key] = Told(hold_s=_WAVERING_S if wavering else _STEADY_S if change.key == SILENT else 0.0)
