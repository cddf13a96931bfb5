"""Physical constants and the array type that the physics shares."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

GRAVITY_M_S2 = 9.81
SEA_WATER_T_M3 = 1.025
KNOT_M_S = 1852 / 3600
