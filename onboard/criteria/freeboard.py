"""The least freeboard. Overloading sinks a small boat while its GM still looks well."""

from functools import cache

import numpy as np

from onboard.criteria.results import Criterion
from onboard.language import Message, english, joined
from onboard.vessel.model import Vessel

RULE = "freeboard"
NAME = english("Freeboard amidships")
# 300 mm is the UK's advice for small fishing boats (MGN 526). The easing under 15 m and the rise over 60 m are ours.
DEFAULT_M_BY_LENGTH = ((0, 15, 60, 500), (0, 0.3, 0.3, 2.5))
RESTS_ON_DRAUGHT = english("it rests on the draught that you give, and is not measured")
_ROUNDING_M = 1e-6


def least_freeboard_m(vessel: Vessel) -> float:
    return vessel.rules.minimum_freeboard_m or _default_m(vessel.hull.length_m)


@cache
def _default_m(length_m: float) -> float:
    return round(float(np.interp(length_m, *DEFAULT_M_BY_LENGTH)), 2)


def freeboard(vessel: Vessel) -> Criterion:
    actual_m, least_m = vessel.hull.freeboard_m, least_freeboard_m(vessel)
    return Criterion(RULE, NAME, actual_m, least_m, "m", actual_m >= least_m - _ROUNDING_M, note=RESTS_ON_DRAUGHT)


def too_deep(vessel: Vessel) -> Message | None:
    """Return what to tell the master if there is too little freeboard."""
    if freeboard(vessel).passed:
        return None
    text = english(
        "She is too deep: at the {draught:.2f} m draught given, her freeboard is {freeboard:.2f} m, under the "
        "{least:.2f} m that she needs.",
        draught=vessel.hull.draught_m,
        freeboard=vessel.hull.freeboard_m,
        least=least_freeboard_m(vessel),
    )
    return joined([text, english("Lighten her, or correct the draught.")])
