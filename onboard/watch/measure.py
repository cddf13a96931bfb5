"""GM as the signals show it now, or the reason that they do not."""

import statistics
from dataclasses import dataclass, replace

from onboard.criteria.amplitude import small_angle_gm
from onboard.estimator.gm import gm_from_period, period_from_gm
from onboard.estimator.tracker import LEAST_RECORD_S, PeriodTracker
from onboard.interval import Interval
from onboard.vessel.model import Vessel
from onboard.watch.heel import Heel
from onboard.watch.sensor_check import SAMPLES_A_ROLL, sensor_fault, too_slow
from onboard.watch.signals import Signals

LOWEST_GM_M = 0.015
HIGHEST_GM_BEAMS = 0.6  # a loaded barge
STIFF_GM_BEAMS = 0.2  # the stiffest that an ordinary hull sails at
SHORTEST_PERIOD_S = 1.2
CALM_RMS_DEG = 0.06
AMBIGUOUS_RATIO = 1.3  # between the ends of the period's interval
SLOW_HEEL_GM_M = 0.025
ALTER_COURSE = "Alter course 30° for ten minutes to settle it."


@dataclass(frozen=True)
class Measurement:
    time_s: float
    period_s: Interval
    gm_m: Interval
    worst_gm_m: float  # she has less than this about one time in a hundred
    hopeful_gm_m: float  # she has more than this about one time in five
    ambiguous: bool = False
    warning: str | None = None  # what keeps it from being OK, however high it is


@dataclass(frozen=True)
class Blind:
    reason: str
    holds: bool = False  # whether the last GM may still be shown, with its age


class Gauge:
    def __init__(self, vessel: Vessel, signals: Signals) -> None:
        self._signals = signals
        shortest_s = max(period_from_gm(vessel, HIGHEST_GM_BEAMS * vessel.hull.beam_m), SHORTEST_PERIOD_S)
        longest_s = max(period_from_gm(vessel, LOWEST_GM_M), 4 * shortest_s)
        self.tracker = PeriodTracker(signals.roll, signals.pitch, signals.heave, shortest_s, longest_s)
        self._measured: tuple[object, Vessel, Measurement] | None = None

    def read(self, vessel: Vessel, heel: Heel | None, now_s: float, final: bool) -> Measurement | Blind:
        """`final` asks for a fit to the very last sample."""
        fault = sensor_fault(self._signals, period_from_gm(vessel, STIFF_GM_BEAMS * vessel.hull.beam_m))
        if fault:
            self.tracker.restart(now_s)
            return Blind(fault)
        calm = Blind("Too calm to tell: she is hardly rolling. In harbour, make a roll test.", holds=True)
        if heel and heel.rms_deg < CALM_RMS_DEG:
            self.tracker.restart(now_s)
            return calm
        self.tracker.update(now_s, force=final)
        estimate = self.tracker.estimate
        if estimate is None or heel is None:
            waiting = now_s - self.tracker.start_s < LEAST_RECORD_S + 30
            return Blind("Listening to her roll. The first GM takes a few minutes.", holds=True) if waiting else calm

        period_s = estimate.belief.interval_s
        if period_s.value * self._signals.roll.rate_hz < SAMPLES_A_ROLL:
            return Blind(too_slow(self._signals.roll.rate_hz))
        if period_s.value > period_from_gm(vessel, SLOW_HEEL_GM_M):
            return Blind(
                "She only heels slowly, as in turns or gusts. Hold a steady course. "
                "If she is sluggish and hangs at each side, GM may be nearly gone."
            )
        if not (self._measured and self._measured[0] is estimate and self._measured[1] is vessel):
            gm_m = _gm_m(vessel, period_s, heel)
            worst_m = _gm_m(vessel, replace(period_s, high=estimate.belief.quantile_s(0.99)), heel).low
            hopeful_m = _gm_m(vessel, replace(period_s, low=estimate.belief.quantile_s(0.2)), heel).high
            ambiguous = period_s.high / period_s.low > AMBIGUOUS_RATIO
            self._measured = estimate, vessel, Measurement(now_s, period_s, gm_m, worst_m, hopeful_m, ambiguous)
        return replace(
            self._measured[2], time_s=now_s, warning=self._signals.caveat or too_high(vessel, self._measured[2].gm_m)
        )


def from_device(vessel: Vessel, periods_s: list[float], now_s: float) -> Measurement:
    """A device's period is a stopwatch reading: good to a second, and at sea drawn to the waves' period.

    The waves are usually quicker than a tender ship, so the interval reaches further on the slow side.
    """
    middle_s = statistics.median(periods_s)
    period_s = Interval(middle_s, max(middle_s / 1.3 - 0.5, 0.5), middle_s * 1.5 + 0.5)
    gm_m = gm_from_period(vessel, period_s)
    warning = "This device gives only a period, which at sea is partly the waves'. Send its heel angle instead."
    return Measurement(now_s, period_s, gm_m, gm_m.low, gm_m.high, warning=warning)


def too_high(vessel: Vessel, gm_m: Interval) -> str | None:
    """A period that is not hers, such as half a roll or her pitching, usually gives a GM that she cannot have."""
    hull = vessel.hull
    # A generous KM, less a KG lower than any ship's.
    most_m = 0.6 * hull.draught_m + hull.beam_m**2 / (10 * hull.draught_m) - 0.4 * hull.depth_m
    if gm_m.low > max(most_m, STIFF_GM_BEAMS * hull.beam_m):
        return "This GM is more than her hull can have. Is the period one full roll, port to starboard and back?"
    if vessel.expected_gm_m and gm_m.low > 2 * vessel.expected_gm_m:
        return "This GM is over twice what her loading should give. Check the loading, and what was measured."
    return None


def _gm_m(vessel: Vessel, period_s: Interval, heel: Heel) -> Interval:
    apparent = gm_from_period(vessel, period_s)
    # Random rolling stiffens a cubic spring as a steady roll of twice its rms does.
    value_m = small_angle_gm(vessel, apparent.value, 2 * heel.rms_deg)
    # The correction is for free rolling, so a quarter of it counts as error.
    scale, doubt = value_m / apparent.value, 1 + abs(value_m - apparent.value) / (4 * value_m)
    return Interval(value_m, apparent.low * scale / doubt, apparent.high * scale * doubt)
