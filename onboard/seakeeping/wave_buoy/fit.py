"""The seas that could have caused the motions, each with its probability, given roughly known responses.

A trial sea is a main train of waves, which causes most of the motion, and perhaps another. There are too many to try
them all, so they are sampled.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from onboard.powering.hull_form import Form
from onboard.seakeeping.wave_buoy.misfit import Comparison
from onboard.seakeeping.wave_buoy.prior import SHAPE_CHANCES, PossibleSeas, Wind, log_prior, with_unfelt_sea
from onboard.seakeeping.wave_buoy.sampling import Picks, Sampler, flattened
from onboard.seakeeping.wave_buoy.spectra import MotionSpectra
from onboard.seakeeping.wave_buoy.trial_seas import (
    DIRECTION_STEP_DEG,
    OFF_BOW_DEG,
    PERIOD_STEP,
    PERIODS_S,
    Table,
    trial_spectra,
)
from onboard.units import Array

ROUNDS, DRAWS = 5, 260
LEAST_SURVIVORS = 30  # a round's weights are flattened until they are spread over this many draws
# The choices: each train's shape, period and direction; the other's amount; the sensor's signs; and the speed.
MAIN, OTHER, AMOUNT, SIGN, SPEED = slice(0, 3), slice(3, 6), 6, 7, 8
OTHER_MOTION = np.array([0.0, 0.015, 0.04, 0.1, 0.25, 0.6])  # its variance over the main train's
OTHER_CHANCES = np.array([0.5, 0.1, 0.1, 0.1, 0.1, 0.1])
# A sensor may give any one motion the wrong way up, and heave most often. Each row has the signs of the three pairs.
SIGNS = np.array([(1, 1, 1), (-1, -1, 1), (-1, 1, -1), (1, -1, -1)], np.float32)
SIGN_CHANCES = np.array([0.93, 0.04, 0.015, 0.015])
FROUDE_STEP = 0.02
UNKNOWN_FROUDES = (0.0, 0.12, 0.24)


@dataclass(frozen=True)
class SteadyLeg:
    spectra: MotionSpectra
    heading_deg: float
    speed_m_s: float | None

    @cached_property
    def comparison(self) -> Comparison:
        return Comparison(self.spectra)


def possible_seas(form: Form, legs: list[SteadyLeg], wind: Wind | None) -> PossibleSeas:
    """The draws are seeded, so the same motions always give the same answer."""
    trial = _Trial(form, legs, wind)
    random = np.random.default_rng(0)
    train = [SHAPE_CHANCES, np.ones(len(PERIODS_S)), np.ones(len(OFF_BOW_DEG))]
    sampler = Sampler([*train, *train, OTHER_CHANCES, SIGN_CHANCES, np.ones(trial.speeds)], DRAWS, random)
    for _ in range(ROUNDS):
        picks, unfavoured = sampler.draw()
        two = picks[AMOUNT] > 0
        unfavoured[OTHER] *= two  # with no other train, what was drawn for it is of no account
        trains, log_weight = trial.scored(picks, random)
        log_weight += unfavoured.sum(axis=0)
        # The right pair is the harder to find, so pairs are given as much say in the next round as all draws together.
        paired = flattened(np.where(two, log_weight, -np.inf), LEAST_SURVIVORS / 2) * two
        weights = np.tile(paired + flattened(log_weight, LEAST_SURVIVORS), (len(picks), 1))
        weights[OTHER] = paired
        sampler.learn(picks, weights)
    seas = PossibleSeas(flattened(log_weight, LEAST_SURVIVORS / 2), *trains)
    return with_unfelt_sea(seas, trial.unfelt(), wind, random)


class _Trial:
    def __init__(self, form: Form, legs: list[SteadyLeg], wind: Wind | None) -> None:
        self._wind, self._comparisons = wind, [leg.comparison for leg in legs]
        self.speeds = len(UNKNOWN_FROUDES) if any(leg.speed_m_s is None for leg in legs) else 1
        self._tables = [[_table(form, leg, guess) for guess in UNKNOWN_FROUDES[: self.speeds]] for leg in legs]
        self._heading_deg = legs[0].heading_deg
        self._turns = [round((leg.heading_deg - self._heading_deg) / DIRECTION_STEP_DEG) for leg in legs]
        lengths = np.array([leg.spectra.segments for leg in legs])
        self._shares = lengths / lengths.sum()

    def scored(self, picks: Picks, random: np.random.Generator) -> tuple[tuple[Array, Array, Array], Array]:
        """The heights, periods and directions by train and draw, and the logarithm of each draw's weight."""
        main, other, amount, signs, speed = (picks[choice] for choice in (MAIN, OTHER, AMOUNT, SIGN, SPEED))
        shapes, periods, directions = np.stack([main, other], axis=1)
        misfits, share = [], None
        for comparison, tables, turn in zip(self._comparisons, self._tables, self._turns, strict=True):
            first, second = (_looked_up(tables, speed, train, turn) for train in (main, other))
            if share is None:
                ratio = OTHER_MOTION[amount] * _motion(first, comparison) / _motion(second, comparison)
                share = ratio / (1 + ratio)
            first *= (1 - share).astype(np.float32)[:, None, None]
            first += second * share.astype(np.float32)[:, None, None]
            first[:, 3:] *= SIGNS[signs][:, :, None]
            misfits.append(comparison.misfit(first))
        assert share is not None
        weights = self._shares[:, None] / np.array([each.error for each in misfits]) ** 2
        log_variance = (weights * [each.log_variance for each in misfits]).sum(axis=0) / weights.sum(axis=0)
        log_variance += random.normal(size=DRAWS) / np.sqrt(weights.sum(axis=0))
        heights_m = 4 * np.sqrt(np.exp(log_variance) * np.array([1 - share, share]))
        # Each draw stands for its whole cell of the grid.
        within = random.uniform(-0.5, 0.5, (2, 2, DRAWS))
        periods_s = PERIODS_S[periods] * np.exp(PERIOD_STEP * within[0])
        from_deg = (self._heading_deg + OFF_BOW_DEG[directions] + DIRECTION_STEP_DEG * within[1]) % 360
        # The errors of the responses are partly the same on every leg, so two legs are not worth twice one.
        log_likelihood = np.sqrt(self._shares) @ [each.log_likelihood for each in misfits]
        seas = heights_m, periods_s, from_deg
        return seas, log_likelihood + log_prior(*seas, shapes, self._wind)

    def unfelt(self) -> tuple[Array, Array]:
        """By period, for a wind sea: the heave's usual share of the waves' variance, and the height that would alone
        cause all the motion, from a direction that moves the vessel little."""
        comparison, variances = self._comparisons[0], self._tables[0][0][0, :, :, :3].sum(axis=-1)
        used = comparison.present & [True, True, False]
        share = (variances[..., used] / comparison.variances[used]).max(axis=-1)
        return np.median(variances[..., 0], axis=1), 4 / np.sqrt(
            np.sort(share, axis=1)[:, len(OFF_BOW_DEG) // 4] + 1e-12
        )


def _table(form: Form, leg: SteadyLeg, guessed_froude: float) -> Table:
    froude = guessed_froude if leg.speed_m_s is None else leg.speed_m_s / form.froude_unit_m_s
    return trial_spectra(form, round(froude / FROUDE_STEP) * FROUDE_STEP * form.froude_unit_m_s)


def _looked_up(tables: list[Table], speed: Picks, train: Picks, turn: int) -> Table:
    shape, period, direction = train[0], train[1], (train[2] - turn) % len(OFF_BOW_DEG)
    found: Table = tables[0][shape, period, direction]
    for index, table in enumerate(tables[1:], 1):
        here = speed == index
        found[here] = table[shape[here], period[here], direction[here]]
    return found


def _motion(spectra: Table, comparison: Comparison) -> Array:
    """How much each trial moves the vessel, against what was measured."""
    weights = comparison.present * [1, 1, 0.3] / np.maximum(comparison.variances, 1e-30)
    motion: Array = spectra[:, :3].reshape(len(spectra), -1) @ np.repeat(weights, spectra.shape[-1]).astype("f") + 1e-12
    return motion
