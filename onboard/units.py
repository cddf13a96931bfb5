"""Constants, conversions and angles that all the physics shares."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GRAVITY_M_S2 = 9.81
SEA_WATER_T_M3 = 1.025
KNOT_M_S = 1852 / 3600


Degrees = TypeVar("Degrees", float, Array)


def shortest_turn_deg(difference_deg: Degrees) -> Degrees:
    """A difference of two courses, from −180 to 180."""
    return (difference_deg + 180) % 360 - 180
