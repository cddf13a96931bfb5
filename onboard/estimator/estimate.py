"""What one look at her motions found."""

import math
from dataclasses import dataclass

from onboard.estimator.belief import Belief
from onboard.estimator.spectra import Spectra
from onboard.estimator.sway import Height
from onboard.estimator.sway_change import SwayReference

# In so little roll, her thrusters, her helm and the odd ripple count for as much as her resonance.
FAINT_RMS_DEG = 0.2
SLOW_S = 9.0  # gusts, helm and swell have periods beyond this
LITTLE_RMS_DEG = 1.0
HEEL_PERIOD_S, HEEL_DAMPING = 15.0, 0.13
WIDEST_DRY = 1.6


@dataclass(frozen=True)
class Estimate:
    time_s: float
    belief: Belief  # from all that is known
    spectra: Spectra
    evidence: Belief  # from this window's spectra alone
    carried: Belief  # to later windows: without sway, whose own memory is the height
    height: Height | None = None
    sway: SwayReference | None = None
    steady_line: bool = False  # she rolls to regular waves, which say nothing of her
    from_glance: bool = False  # at a sudden change, before the whole fit that follows within minutes
    heading_deg: float = math.nan

    @property
    def faint(self) -> bool:
        return self.spectra.roll_rms_deg < FAINT_RMS_DEG

    @property
    def ungauged(self) -> bool:
        """From roll alone, with no pitch or heave to show the waves."""
        return len(self.spectra.names) == 1

    def may_be_gusts(self, her_period_s: float) -> bool:
        """Gusts and helm can bend the resonance of a slow ship that rolls little, as water aboard would."""
        return her_period_s > SLOW_S and self.spectra.roll_rms_deg < LITTLE_RMS_DEG

    @property
    def may_be_heel(self) -> bool:
        """The heel of a turn that no compass showed reads as a slow resonance with hardly any peak."""
        return self.belief.interval_s.value > HEEL_PERIOD_S and self.belief.damping_ratio > HEEL_DAMPING

    def needs_whole_fit(self, her_period_s: float) -> bool:
        """On a slow ship, gusts or a new sea can pass at a glance for a change in her."""
        return self.from_glance and her_period_s > SLOW_S

    @property
    def bears_comparison(self) -> bool:
        """Whether a later roll can be tried against it for water."""
        return not self.faint and self.belief.spread < WIDEST_DRY

    @property
    def may_be_swell(self) -> bool:
        """With no wave gauge, a swell can pass for the resonance of a ship that rolls little."""
        return self.ungauged and self.spectra.roll_rms_deg < LITTLE_RMS_DEG

    @property
    def is_ungauged_among_swells(self) -> bool:
        """However much she rolls, a heavy swell can then draw the fit from her period to its own."""
        return self.ungauged and self.belief.interval_s.value > SLOW_S

    def may_be_slow_swell(self, period_s: float) -> bool:
        """No swell is as quick as a boat's roll."""
        return self.may_be_swell and period_s > SLOW_S
