"""What the witnesses have found at one moment."""

import math
from bisect import bisect
from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import NamedTuple

from onboard.advisor.icing import Icing
from onboard.interval import Z_90, Interval
from onboard.language import Message
from onboard.watch.names import AlarmName, Witness
from onboard.watch.sensors.heel import Heel
from onboard.watch.settings import LoadedVessel

QUANTILE_LOG_ODDS = (-7.0, -4.6, -2.9, -1.4, 0.0, 1.4, 2.9, 4.6, 7.0)
KNOWN_PERIOD_SPREAD = 1.7  # beyond it, the period is too vague to tell a resonance or the side of the sea by
_NORMAL_QUANTILES = (-3.12, -2.33, -1.62, -0.85, 0.0, 0.85, 1.62, 2.33, 3.12)


@dataclass(frozen=True)
class RollRecord:
    """The roll that a finding was fitted to."""

    start_s: float
    duration_s: float
    rms_deg: float  # of its quieter spells, so that kicks of the helm add nothing
    damping_ratio: float
    gauged: bool  # pitch or heave showed the waves
    regular: bool  # it held its size and beat, as a resonance does not
    provisional: bool  # from a sudden change, before a whole fit
    change_chance: float  # that the vessel has just changed suddenly, which the fit has not yet taken up
    # Of loose water against a dry vessel, or minus infinity where that was not tested:
    flooding_log_odds: float  # that it has come since the vessel was known to be dry
    two_resonances_log_odds: float  # that it is aboard, whenever it came


@dataclass(frozen=True)
class Finding:
    """One witness's belief about GM."""

    witness: Witness
    gm_m: Interval  # with every error
    quantiles_m: tuple[float, ...]  # at QUANTILE_LOG_ODDS, without steady errors such as the roll coefficient's
    period_s: Interval | None = None
    record: RollRecord | None = None
    caveat: Message | None = None  # why its source may be wrong by any amount
    kinder_factor: float = 1.0  # what GM must be multiplied by if the sensor is of a kind that reads too much heel

    @property
    def spread(self) -> float:
        """The ratio of the ends of the 90% interval, without the steady errors."""
        return self.quantiles_m[-3] / self.quantiles_m[2]

    @property
    def variance(self) -> float:
        """Of log GM, with every error."""
        return (math.log(self.gm_m.high / self.gm_m.low) / (2 * Z_90)) ** 2 + 1e-9

    def log_odds_below(self, gm_m: float) -> float:
        above = bisect(self.quantiles_m, gm_m)
        if above in (0, len(QUANTILE_LOG_ODDS)):
            return QUANTILE_LOG_ODDS[-1 if above else 0]
        (low_m, high_m), (low, high) = self.quantiles_m[above - 1 : above + 1], QUANTILE_LOG_ODDS[above - 1 : above + 1]
        return low + (high - low) * (gm_m - low_m) / (high_m - low_m)

    def moved(self, gm_m: float, narrowing: float) -> "Finding":
        """Return it with a new middle value, and with its errors in log GM multiplied by `narrowing`."""
        low, high, *quantiles = (
            gm_m * (each / self.gm_m.value) ** narrowing for each in (self.gm_m.low, self.gm_m.high, *self.quantiles_m)
        )
        return replace(self, gm_m=Interval(gm_m, low, high), quantiles_m=tuple(quantiles))


@dataclass(frozen=True)
class NoFinding:
    reason: Message  # and its cure
    holds: bool = False  # the last GM may still be shown, with its age
    of_signal: bool = False  # the fault is the sensor's, not the sea's


@dataclass(frozen=True)
class SeaRisk:
    """For a sea that the master has entered, or the least that the motions show."""

    share: float  # of the sea that is too high for the vessel on any course
    hazard: Message  # of those that can capsize it, the nearest on its present course and speed
    hazard_share: float  # that hazard stands above 1
    weighed: bool = True  # if not, the course is unknown or the sea is low, and only its height was judged


@dataclass(frozen=True)
class IcingRisk:
    icing: Icing
    hours: float | None = None  # that the vessel can bear it; None if no GM is known
    sea_temperature_assumed: bool = False


class Findings(NamedTuple):
    loaded: LoadedVessel
    roll: Finding | NoFinding
    time_s: float = 0.0
    step_s: float = 0.0  # watched since the last findings
    turns: Finding | None = None
    turn_to_make: Message | None = None  # for a GM
    heel: Heel | None = None
    heel_caveat: Message | None = None  # why the sensor may hide a heel
    wind_heel_deg: float = 0.0  # to starboard, calculated from the measured wind
    speed_kn: float | None = None
    resonance: AlarmName | None = None  # synchronous or parametric rolling, as the motions show it
    sea: SeaRisk | None = None
    icing: IcingRisk | None = None
    faults: Mapping[AlarmName, Message] = MappingProxyType({})  # of the equipment
    refused_edit: Message | None = None  # why the vessel file, as it now stands, is not in use


def log_normal_quantiles_m(gm_m: float, error: float) -> tuple[float, ...]:
    """Return `Finding.quantiles_m` for a standard `error` in log GM."""
    return tuple(gm_m * math.exp(max(error, 1e-6) * deviations) for deviations in _NORMAL_QUANTILES)
