"""How well trial seas explain the motions on one leg, and the height that each would need."""

from dataclasses import dataclass

import numpy as np

from onboard.seakeeping.wave_buoy.spectra import HEAVE, PAIRS, PITCH, MotionSpectra
from onboard.seakeeping.wave_buoy.trial_seas import Table
from onboard.units import Array

FIRST, SECOND = (list(each) for each in zip(*PAIRS, strict=True))
# These errors are of the responses, which are known only from the main dimensions. Each is by heave, pitch and slope.
FLOOR = 0.03  # of a motion's variance: a band with less than this is as good as empty
SHAPE_ERROR = np.array([0.35, 0.35, 0.8])  # in the logarithm of a band's share
COHERENCE_ERROR = np.array([0.28, 0.36, 0.28])  # by pair
LEVEL_ERROR = np.array([0.12, 0.25, 0.8])  # in the logarithm of a motion's variance, in waves that the vessel follows
LEVEL_ERROR_GROWTH = 0.27  # and this more for each factor of e by which the heave's variance is below the waves'
SHORT_WAVE_MARGIN = 0.1  # for each such factor the sea is taken as higher: it is the safer way to be wrong
MISFIT_FREEDOM = 12.0  # Student's t: where no trial fits well, many fit as well as the best


@dataclass(frozen=True, eq=False)
class Misfit:
    """Each has one value for each trial."""

    log_likelihood: Array
    log_variance: Array  # of the waves, over the trial's own
    error: Array  # the standard deviation of that


class Comparison:
    def __init__(self, measured: MotionSpectra) -> None:
        self._heard = measured.heard.astype(np.float32)
        self.variances = (measured.power[:3] * measured.heard).sum(axis=1)
        self.present = self.variances > 0
        self._floor = (FLOOR + measured.noise * measured.heard / np.maximum(self.variances, 1e-30)[:, None]).astype("f")
        _, self._features = self._described(measured.power[None].astype(np.float32))
        chance = 2 / measured.segments  # the variance that a short record adds to each band's logarithm
        weights = (
            measured.heard / (SHAPE_ERROR**2 + chance)[:, None],
            measured.heard[FIRST] * measured.heard[SECOND] / (COHERENCE_ERROR**2 + chance / 4)[:, None],
        )
        self._weights = np.concatenate(weights).ravel().astype(np.float32)
        self._chance = chance / 10

    @property
    def shows_the_sea(self) -> bool:
        """Roll alone does not: it cannot tell a low sea abeam from a high one ahead."""
        return bool(self.present[HEAVE] or self.present[PITCH])

    def misfit(self, trials: Table) -> Misfit:
        """For spectra by trial, row and band, each from waves of unit variance."""
        variances, features = self._described(trials)
        squares = (features - self._features) ** 2 @ self._weights
        hidden = np.maximum(-np.log(trials[:, HEAVE] @ np.ones(trials.shape[-1], np.float32) + 1e-12), 0)
        errors = LEVEL_ERROR[self.present] + LEVEL_ERROR_GROWTH * hidden[:, None]
        weights = 1 / (errors**2 + self._chance)
        levels = np.log(self.variances[self.present] / variances[:, self.present])
        total = weights.sum(axis=1)
        mean = (weights * levels).sum(axis=1) / total
        squares = squares + (weights * (levels - mean[:, None]) ** 2).sum(axis=1)
        spread = np.log(weights).sum(axis=1) - np.log(total)
        return Misfit(
            spread / 2 - MISFIT_FREEDOM * np.log1p(squares / MISFIT_FREEDOM),
            mean + SHORT_WAVE_MARGIN * hidden,
            total**-0.5,
        )

    def _described(self, spectra: Table) -> tuple[Table, Table]:
        """The variance of each motion; and what height does not change, the shapes and the coherences."""
        variances = np.einsum("tmb,mb->tm", spectra[:, :3], self._heard) + np.float32(1e-20)
        powers = spectra[:, :3] + variances[:, :, None] * self._floor
        sizes = np.sqrt(powers)
        shapes, coherences = (
            np.log(powers / variances[:, :, None]),
            spectra[:, 3:] / (sizes[:, FIRST] * sizes[:, SECOND]),
        )
        features = np.concatenate([shapes, coherences], axis=1)
        return variances, features.reshape(len(spectra), -1)
