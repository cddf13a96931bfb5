"""Whether a signal has the shape of a ship's roll, whatever it is called and whichever format it came in.

A ship swings alike to both sides of where it lies. An angle with no sign, or one cut off at upright, does not, and its
period is half of the true one: GM would read four times too high.
"""

from dataclasses import dataclass

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.language import Message, english
from onboard.units import Array

SPAN_S, LEAST_S = 360.0, 105.0  # it has judged before the first GM is given
BLOCK_S = 15.0  # its highest and lowest values in each such time are its crests and troughs
LEAST_RMS_DEG = 0.03  # under this there is only noise to judge
MOST_RMS_DEG = 35.0  # parametric rolling to 40° each side has 28°
LOPSIDED = 0.2  # skewness: near 0 for a ship, 1.0 for a random roll with no sign, and -0.5 for a steady one
EVEN_FLOOR = 0.28  # how much its troughs vary, as a share of how much its crests do: near 1 for a ship
BLOCKS_FOR_FLOOR = 7
LOPSIDED_RMS_DEG = 0.12  # a smaller signal is mostly gusts, whose crests and troughs differ by chance
SWINGING = 0.45  # of its rms, in a block: a ship that only heels in its turns is lopsided too, but mostly lies still


@dataclass(frozen=True)
class NotRoll:
    text: Message
    shows_list: bool = False  # whether its mean may still be believed


_NO_SIGN = NotRoll(
    english(
        "The signal never crosses upright: it has no sign, or is cut off there, so it is not her roll. "
        "Use the angle that is negative to port."
    )
)
_LOPSIDED = NotRoll(
    english(
        "The signal always turns back at one angle, as if it had no sign or hit a stop. "
        "Make the sensor check. If the sensor is sound, she may be aground or alongside."
    ),
    shows_list=True,
)


def not_roll(roll_deg: Array, turned: bool = False) -> NotRoll | None:
    """Judge the latest roll on the even grid. If the vessel has `turned`, turns and wind make it lopsided anyway."""
    block = round(BLOCK_S * GRID_HZ)
    roll_deg = roll_deg[len(roll_deg) - min(len(roll_deg), round(SPAN_S * GRID_HZ)) // block * block :]
    known = np.isfinite(roll_deg)
    heard = roll_deg[known]
    if len(heard) < block / 2 or (rms_deg := float(heard.std())) < LEAST_RMS_DEG:
        return None
    if rms_deg > MOST_RMS_DEG:
        text = english(
            "The signal swings to {angle:.0f}°, which no ship does: its unit is wrong. Set the sensor to degrees.",
            angle=float(np.abs(heard).max()),
        )
        return NotRoll(text)
    if len(heard) < LEAST_S * GRID_HZ / 2.5 or known.argmax() > len(known) - LEAST_S * GRID_HZ:
        return None
    side = 1.0 if heard.sum() > 0 else -1.0
    blocks = side * roll_deg.reshape(-1, block)[known.reshape(-1, block).any(axis=1)]
    troughs, crests = np.fmin.reduce(blocks, axis=1), np.fmax.reduce(blocks, axis=1)
    if _stops_at_upright(side * heard, troughs, crests, rms_deg):
        return _NO_SIGN
    if (
        turned
        or rms_deg < LOPSIDED_RMS_DEG
        or len(blocks) < BLOCKS_FOR_FLOOR
        or np.mean(crests - troughs > SWINGING * rms_deg) < 0.5
    ):
        return None
    least_deg, most_deg = sorted((_spread(troughs), _spread(crests)))
    even_share = EVEN_FLOOR * min(len(blocks) / 12, 1)  # few crests may vary unlike the troughs by chance
    return _LOPSIDED if least_deg < even_share * most_deg and most_deg > 0.8 * rms_deg else None


def _stops_at_upright(outward_deg: Array, troughs: Array, crests: Array, rms_deg: float) -> bool:
    """Most swings come back to zero, none goes further than noise would take it, and their shape is lopsided."""
    if np.count_nonzero(outward_deg < -0.4 * rms_deg) > 0.002 * len(outward_deg):
        return False
    returns = np.count_nonzero((troughs < 0.7 * rms_deg) & (crests - troughs > rms_deg)) >= 0.6 * len(troughs)
    skewness = float(np.mean((outward_deg - outward_deg.mean()) ** 3)) / rms_deg**3
    return bool(returns) and abs(skewness) > LOPSIDED


def _spread(values: Array) -> float:
    """Without the outer sixths, so that one turn or gust does not count."""
    ordered, outer = np.sort(values), len(values) // 6
    return float(ordered[-1 - outer] - ordered[outer])
