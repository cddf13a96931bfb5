"""The spectra of any recent span of motion, with turns left out and the sensor's place undone."""

import math
from dataclasses import replace

import numpy as np

from onboard.estimator.gridded_signal import GRID_HZ
from onboard.estimator.motions import WINDOW_S, Motions
from onboard.estimator.resonance.fit import Fit, fit_resonance
from onboard.estimator.resonance.leaks import LEFT_ERROR, LeakTrials, unmixed
from onboard.estimator.resonance.spectra import Spectra, spectra
from onboard.estimator.slow_heel import SlowHeel
from onboard.units import Array
from onboard.vessel.model import Hull

HIGHEST_HZ = 1.5
NYQUIST_SHARE = 0.84
LEAKS_NEED_S = 400.0
LONGEST_LAG_S = 5.0
LEAST_SHARE = 0.8  # of the roll's samples, for another signal to be used with it


class Record:
    def __init__(self, motions: Motions, hull: Hull, lowest_hz: float) -> None:
        self._motions, self.hull, self._lowest_hz = motions, hull, lowest_hz
        self._leaks: dict[str, float] = {}
        self._first_s, self._sought_s = math.inf, -math.inf
        self.slow_heel = SlowHeel()

    def roll_deg(self, start_s: float, end_s: float) -> Array:
        """Return the roll without the heel of steering, and with NaN in each turn that heeled the vessel much."""
        roll_deg = self._motions.roll.between(start_s, end_s)
        return self.slow_heel.without_turns(roll_deg - self.slow_heel.steering_between(start_s, len(roll_deg)), start_s)

    def roll_and_sway(self, start_s: float, end_s: float) -> tuple[Array, Array]:
        """Ending a little early, since the newest samples are not on the grid yet."""
        roll, sway = self._motions.roll, self._motions.sway
        sway.settle()
        length = round((end_s - start_s) * GRID_HZ) + 2
        end_s = min(end_s, roll.filled_s, max(sway.filled_s, end_s - LONGEST_LAG_S))
        end_s = math.floor(end_s * GRID_HZ) / GRID_HZ
        start_s = end_s - length / GRID_HZ
        return roll.between(start_s, end_s), sway.between(start_s, end_s)

    def of_roll(self, start_s: float, end_s: float) -> Spectra | None:
        rows = self._rows(start_s, end_s, ("pitch",) if "pitch" in self._leaks else ())
        return self._spectra({"roll": unmixed(rows, self._leaks)["roll"]})

    def with_gauges(self, start_s: float, end_s: float) -> Spectra | None:
        return self._spectra(unmixed(self._gauges(start_s, end_s), self._leaks))

    def fit(self, start_s: float, end_s: float, periods_s: Array) -> Fit | None:
        """The sensor stays where it is, so its leaks are sought once a window. Every fit allows for what is left."""
        rows, self._first_s = self._gauges(start_s, end_s), min(self._first_s, start_s)
        seeking = end_s - start_s >= LEAKS_NEED_S and (
            start_s < self._first_s + WINDOW_S / 4 or start_s >= self._sought_s
        )
        if seeking:
            self._sought_s, self._leaks = end_s, {}
        fit = self._unmixed_fit(rows, periods_s, seeking or not math.isfinite(self._sought_s))
        if seeking and fit and fit.leaks:
            self._leaks = fit.leaks
            fit = self._unmixed_fit(rows, periods_s, seeking=False)
        return replace(fit, evidence=fit.evidence.widened(LEFT_ERROR)) if fit and self._leaks else fit

    def _unmixed_fit(self, rows: dict[str, Array], periods_s: Array, seeking: bool) -> Fit | None:
        found, trials = (
            self._spectra(unmixed(rows, self._leaks)),
            LeakTrials(self.hull.beam_m, bool(self._leaks), seeking),
        )
        return fit_resonance(found, periods_s, self.hull, trials) if found else None

    def with_sway(self, start_s: float, end_s: float) -> Spectra | None:
        """As they were measured: the sensor's turn mixes surge into sway just as it mixes pitch into roll."""
        rows = self._rows(start_s, end_s, ("sway",))
        return self._spectra(rows) if "sway" in rows else None

    def _rows(self, start_s: float, end_s: float, others: tuple[str, ...]) -> dict[str, Array]:
        rows = {"roll": self.roll_deg(start_s, end_s)}
        for name in others:
            signal = self._motions.heave_sensor if name == "heave" else getattr(self._motions, name)
            if signal.last_s > start_s:
                signal.settle()
                values = signal.between(start_s, end_s)
                if np.isfinite(values + rows["roll"]).sum() > LEAST_SHARE * np.isfinite(rows["roll"]).sum():
                    rows[name] = values
        return rows

    def _gauges(self, start_s: float, end_s: float) -> dict[str, Array]:
        rows = self._rows(start_s, end_s, ("pitch", "heave"))
        return rows if "heave" in rows else rows | self._rows(start_s, end_s, ("heave_accel",))

    def _spectra(self, rows: dict[str, Array]) -> Spectra | None:
        return spectra(rows, self._lowest_hz, min(NYQUIST_SHARE * self._motions.roll.rate_hz / 2, HIGHEST_HZ))
