"""GM from the roll period: fitted at sea, timed by stopwatch, or sent by a device."""

import math
import statistics
from dataclasses import replace

import numpy as np

from onboard.criteria.amplitude import small_angle_gm
from onboard.estimator.belief import Belief, period_grid
from onboard.estimator.gm import gm_from_period, period_from_gm
from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.resonance.episodes import sustained_rms_deg
from onboard.estimator.resonance.likelihood import squared_stiffness
from onboard.estimator.tracking.estimate import Estimate
from onboard.estimator.tracking.tracker import LEAST_RECORD_S, PeriodTracker
from onboard.interval import Z_90, Interval
from onboard.language import english, joined
from onboard.seakeeping.resonant_rolling import HEAVY_ROLL_RMS_DEG, resonant_rolling
from onboard.units import Array
from onboard.vessel.model import Vessel
from onboard.watch.assessment import Evidence
from onboard.watch.names import AlarmName, Witness
from onboard.watch.sensors.heel import CALM_RMS_DEG, Heel
from onboard.watch.sensors.roll_sensor import SAMPLES_A_ROLL, too_slow
from onboard.watch.sensors.signals import Signals
from onboard.watch.witnesses.findings import (
    KNOWN_PERIOD_SPREAD,
    QUANTILE_LOG_ODDS,
    Finding,
    NoFinding,
    RollRecord,
    log_normal_quantiles_m,
)

# The range of the search:
LOWEST_GM_M = 0.015
HIGHEST_GM_BEAMS = 0.6  # a loaded barge
USUAL_GM_BEAMS = 0.25  # few hulls are stiffer
SHORTEST_PERIOD_S = 1.2

STOPPED_SHARE = 0.06  # of the window's rms
LONG_TURN_S = 150.0  # after this, the roll from before it is no longer current
RESONANCE_SPAN_S, GRID_LAG_S = 360.0, 3.0
SPECTRUM_RANGE_DB = 40.0

_LISTENING = NoFinding(english("Listening to her roll. The first GM takes a few minutes."), holds=True)
_CALM = NoFinding(
    joined([english("Too calm to tell: she is hardly rolling."), english("In harbour, make a roll test.")]), holds=True
)
_STOPPED = NoFinding(
    english("The rolling has stopped. If she is still moving, the sensor is stuck: restart it."),
    holds=True,
    of_signal=True,
)
_NOISE = NoFinding(
    english("Too calm to tell, or her roll is lost in the sensor's noise or gaps. Check the sensor."), holds=True
)
_TURNING = NoFinding(
    joined([english("Her turns heel her more than the sea rolls her."), english("Hold a steady course.")]), holds=True
)
_PERIOD_ONLY = english(
    "This device gives only a period, which at sea is partly the waves'. Send its heel angle instead."
)


class RollWitness:
    def __init__(self, vessel: Vessel, signals: Signals) -> None:
        self._signals, beam_m = signals, vessel.hull.beam_m
        shortest_s = max(period_from_gm(vessel, HIGHEST_GM_BEAMS * beam_m), SHORTEST_PERIOD_S)
        periods_s = period_grid(shortest_s, max(period_from_gm(vessel, LOWEST_GM_M), 4 * shortest_s))
        prior = Belief.uninformed(periods_s, period_from_gm(vessel, USUAL_GM_BEAMS * beam_m))
        self.tracker = PeriodTracker(signals, prior, vessel.hull)
        self._cached: tuple[Estimate, Vessel, float, Finding] | None = None

    def read(self, vessel: Vessel, heel: Heel | None, now_s: float, final: bool) -> Finding | NoFinding:
        """`final` asks for a fit to the very last sample."""
        tracker, rate_hz = self.tracker, self._signals.roll.rate_hz
        if heel is None:
            return _LISTENING
        # The window may be full of good rolling that has since stopped, as when a sensor sticks but for its noise.
        stopped_deg = STOPPED_SHARE * tracker.estimate.spectra.roll_rms_deg if tracker.estimate else 0.0
        if heel.rms_deg < max(CALM_RMS_DEG, stopped_deg):
            tracker.restart(now_s)
            return _CALM
        if heel.latest_rms_deg < stopped_deg:
            return _STOPPED

        tracker.update(now_s, force=final)
        estimate, turns, water = tracker.estimate, tracker.record.slow_heel.turns, tracker.flooding_log_odds
        if turns and (estimate is None or turns[-1][0] + LONG_TURN_S < now_s < turns[-1][1] + 40):
            return _TURNING
        if estimate is None:
            return _LISTENING if now_s - tracker.start_s < LEAST_RECORD_S + 30 else _NOISE
        if estimate.belief.interval_s.value * rate_hz < SAMPLES_A_ROLL:
            return NoFinding(too_slow(rate_hz), of_signal=True)
        cached = self._cached
        if not (cached and cached[0] is estimate and cached[1] is vessel and cached[2] == water):
            cached = self._cached = estimate, vessel, water, self._finding(vessel, estimate, now_s)
        return cached[3]

    def resonance(self, finding: Finding, heel: Heel | None, now_s: float) -> AlarmName | None:
        """Return the kind of resonant rolling that the motions show, if any."""
        if (
            finding.period_s is None
            or finding.spread > KNOWN_PERIOD_SPREAD
            or heel is None
            or heel.rms_deg < HEAVY_ROLL_RMS_DEG
        ):
            return None
        signals = (self._signals.roll, self._signals.pitch, self._signals.heave)
        for signal in signals:
            signal.settle()
        motions = (signal.between(now_s - RESONANCE_SPAN_S, now_s - GRID_LAG_S) for signal in signals)
        roll, pitch, heave = (motion if np.isfinite(motion).all() else None for motion in motions)
        kind = None if roll is None else resonant_rolling(roll, pitch, heave, GRID_HZ, finding.period_s.value)
        return AlarmName(kind) if kind else None

    def evidence(self) -> Evidence | None:
        """Return the spectra behind the present estimate, for the master to see."""
        if (estimate := self.tracker.estimate) is None:
            return None
        spectra, natural_s = estimate.spectra, estimate.belief.interval_s.value
        sea = spectra.power[-1]
        if len(spectra.power) == 1:
            above_noise = np.where(sea > 4 * spectra.noise[0], sea, 1e-12)
            sea = above_noise * squared_stiffness(spectra.bins, natural_s, estimate.belief.damping_ratio)
        periods_s = 1 / spectra.bins.frequency_hz[::-1]
        roll_db, sea_db = _decibels(spectra.power[0])[::-1], _decibels(sea)[::-1]
        return Evidence(
            periods_s=tuple(periods_s.round(3).tolist()),
            roll_db=tuple(roll_db.tolist()),
            sea_db=tuple(sea_db.tolist()),
            natural_period_s=natural_s,
            sea_period_s=float(periods_s[sea_db.argmax()]),
        )

    def _finding(self, vessel: Vessel, estimate: Estimate, now_s: float) -> Finding:
        belief, start_s = estimate.belief, self.tracker.window_start_s(now_s)
        roll_deg, period_s = self.tracker.record.roll_deg(start_s, now_s), belief.interval_s
        apparent = gm_from_period(vessel, period_s)
        gm_m = small_angle_gm(vessel, apparent.value, _equivalent_amplitude_deg(roll_deg))
        # The correction is for free rolling, so a quarter of it counts as error.
        scale, error = gm_m / apparent.value, 1 + abs(gm_m - apparent.value) / (4 * gm_m)
        periods_s = (belief.quantile_s(1 / (1 + math.exp(log_odds))) for log_odds in QUANTILE_LOG_ODDS)
        record = RollRecord(
            start_s=start_s,
            duration_s=now_s - start_s,
            rms_deg=min(estimate.spectra.roll_rms_deg, sustained_rms_deg(roll_deg)),
            damping_ratio=belief.damping_ratio,
            gauged=len(estimate.spectra.names) > 1,
            regular=estimate.steady_line,
            provisional=estimate.provisional,
            change_chance=self.tracker.change_chance,
            flooding_log_odds=self.tracker.flooding_log_odds,
            two_resonances_log_odds=estimate.two_resonances_log_odds,
        )
        return Finding(
            Witness.ROLL,
            Interval(gm_m, apparent.low * scale / error, apparent.high * scale * error),
            tuple(gm_m * (period_s.value / each_s) ** 2 for each_s in periods_s),
            period_s,
            record,
        )


def from_stopwatch(vessel: Vessel, period_s: Interval) -> Finding:
    gm_m, error = gm_from_period(vessel, period_s), math.log(period_s.high / period_s.low) / Z_90
    return Finding(Witness.ROLL, gm_m, log_normal_quantiles_m(gm_m.value, error), period_s)


def from_device(vessel: Vessel, periods_s: list[float]) -> Finding:
    """A device's period is a stopwatch reading: good to a second, and at sea drawn to the waves' period.

    The waves are usually quicker than a tender ship, so the interval reaches further on the slow side.
    """
    middle_s = statistics.median(periods_s)
    period_s = Interval(middle_s, max(middle_s / 1.3 - 0.5, 0.5), middle_s * 1.5 + 0.5)
    return replace(from_stopwatch(vessel, period_s), caveat=_PERIOD_ONLY)


def _equivalent_amplitude_deg(roll_deg: Array) -> float:
    """The steady roll that stiffens a cubic spring as much: a² = (4/3)·E[φ⁴]/E[φ²], twice the rms of a random roll."""
    heard = roll_deg[np.isfinite(roll_deg)]
    squares = (heard - heard.sum() / max(len(heard), 1)) ** 2
    return float(np.sqrt(4 / 3 * (squares @ squares) / max(squares.sum(), 1e-9)))


def _decibels(power: Array) -> Array:
    smooth = np.convolve(np.pad(power, 2, "edge"), [1, 3, 4, 3, 1], "valid")
    return np.asarray(np.maximum(10 * np.log10(smooth / smooth.max()), -SPECTRUM_RANGE_DB).round(1))
