"""The result of one fit."""

import math
from dataclasses import dataclass

from onboard.estimator.belief import Belief
from onboard.estimator.resonance.spectra import Spectra
from onboard.estimator.tracking.sway import Height
from onboard.estimator.tracking.sway_change import SwayReference

# In so little roll, thrusters, helm and the odd ripple count for as much as the resonance.
FAINT_RMS_DEG = 0.2


@dataclass(frozen=True)
class Estimate:
    time_s: float
    belief: Belief  # from all that is known
    spectra: Spectra
    evidence: Belief  # from this window's spectra alone
    carried: Belief  # to later windows: without sway, whose own memory is the height
    height: Height | None = None
    sway: SwayReference | None = None
    steady_line: bool = False  # the roll follows regular waves, which say nothing of the vessel
    provisional: bool = False  # from a sudden change, before the whole fit that follows within minutes
    flooding_log_odds: float = -math.inf  # see `resonance/water.py`; these two are minus infinity if not tested
    two_resonances_log_odds: float = -math.inf

    @property
    def faint(self) -> bool:
        return self.spectra.roll_rms_deg < FAINT_RMS_DEG
