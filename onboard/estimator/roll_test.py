"""The harbour roll test: find where the vessel rolls freely and dies away, and fit the period and damping there."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from onboard.interval import Interval
from onboard.language import english
from onboard.units import Array

LEAST_SWINGS = 5  # from one side to the other
LEAST_AMPLITUDE_DEG = 0.3
LEAST_DECAY = 0.8  # the last swing against the first
WORST_MISFIT = 0.1  # of the decay's rms, over and above the sensor's noise
LEAST_ENERGY_SHARE = 0.12  # at sea, a wave group now and then dies away as a free roll does; most of the roll does not
FASTEST_HZ = 20.0
UNSEEN_ERROR = 0.003  # of the period: moorings and shallow water, which repeating the test does not show


@dataclass(frozen=True)
class RollTest:
    period_s: Interval  # the natural period: damping's small lengthening is taken out
    damping_ratio: float
    decays: int
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Decay:
    period_s: float
    error_s: float
    damping_ratio: float
    amplitude_deg: float
    energy: float


def roll_test(times_s: Array, roll_deg: Array, background_deg: float = 0.0) -> RollTest | None:
    """From samples at any spacing; None if there is no free decay. `background_deg` is the rms of any other roll."""
    if len(times_s) < 20:
        return None
    times_s, roll_deg = _thinned(times_s, roll_deg - np.median(roll_deg))
    # Fourth differences hold little of a smooth roll; white noise gives them 70 times its variance.
    noise_deg = min(1.48 * float(np.median(np.abs(np.diff(roll_deg, 4)))) / math.sqrt(70), 0.2)
    turns = _turning_points(roll_deg, max(6 * noise_deg, 0.15))
    fits = (
        _best_fit(times_s, roll_deg, run, max(noise_deg, background_deg))
        for run in _dying_runs(times_s, roll_deg, turns)
    )
    decays = [decay for decay in fits if decay]
    if not decays or sum(decay.energy for decay in decays) < LEAST_ENERGY_SHARE * float(roll_deg @ roll_deg):
        return None
    return _combined(decays)


def _thinned(times_s: Array, roll_deg: Array) -> tuple[Array, Array]:
    group = max(int(1 / (FASTEST_HZ * float(np.median(np.diff(times_s))) + 1e-3)), 1)
    whole = len(times_s) // group * group
    return times_s[:whole].reshape(-1, group).mean(axis=1), roll_deg[:whole].reshape(-1, group).mean(axis=1)


def _turning_points(roll_deg: Array, least_swing_deg: float) -> list[int]:
    values = roll_deg.tolist()
    turns, extreme, direction = [], 0, 1
    for index, value in enumerate(values):
        onward = direction * (value - values[extreme])
        if onward > 0:
            extreme = index
        elif onward < -least_swing_deg:
            turns.append(extreme)
            extreme, direction = index, -direction
    return turns


def _dying_runs(times_s: Array, roll_deg: Array, turns: list[int]) -> list[list[int]]:
    """Runs of turning points whose swings keep their pace and do not grow."""
    swings_deg, halves_s = np.abs(np.diff(roll_deg[turns])), np.diff(times_s[turns])
    slack_s = 1.5 * float(np.median(np.diff(times_s)))
    runs, start = [], 0
    for index in range(1, len(swings_deg) + 1):
        usual_s = float(np.median(halves_s[start:index]))
        if (
            index == len(swings_deg)
            or swings_deg[index] > 1.05 * swings_deg[max(start, index - 2) : index].max() + 0.02 * swings_deg[start]
            or abs(halves_s[index] - usual_s) > 0.35 * usual_s + slack_s
        ):
            run = swings_deg[start:index]
            # While the vessel is still being pushed the swings hold their size, at the pusher's pace.
            first = start + int(np.flatnonzero(run >= 0.95 * run.max())[-1])
            last = start + int(np.flatnonzero(run >= 0.08 * run.max())[-1])  # the rest is mostly ripples
            runs.append(turns[first : last + 2])
            start = index
    return [run for run in runs if len(run) > LEAST_SWINGS]


def _best_fit(times_s: Array, roll_deg: Array, run: list[int], noise_deg: float) -> _Decay | None:
    """The first swing may still be forced, so it is left out where the run is long enough."""
    run = run[1:] if len(run) > LEAST_SWINGS + 2 else run
    swings_deg = np.abs(np.diff(roll_deg[run]))
    if swings_deg[0] < 2 * LEAST_AMPLITUDE_DEG or swings_deg[-1] > LEAST_DECAY * swings_deg[0]:
        return None
    span = slice(run[0], run[-1] + 1)
    return _fit(times_s[span] - times_s[run[0]], roll_deg[span], swings_deg, noise_deg)


def _fit(times_s: Array, roll_deg: Array, swings_deg: Array, noise_deg: float) -> _Decay | None:
    """Least squares for a cosine whose envelope decays under linear and quadratic damping, A' = −a·A − b·A²."""

    def misfit(guess: Array) -> Array:
        frequency, linear, quadratic = guess
        fade = np.exp(-linear * times_s)
        envelope = fade / (1 + quadratic * (1 - fade) / linear)
        phase = frequency * times_s
        basis = np.array([envelope * np.cos(phase), envelope * np.sin(phase), np.ones_like(phase)]).T
        return np.asarray(basis @ np.linalg.lstsq(basis, roll_deg)[0] - roll_deg)

    frequency = math.pi * len(swings_deg) / times_s[-1]
    decay = math.log(swings_deg[0] / swings_deg[-1]) / times_s[-1]
    lowest, highest = np.array([[0.7 * frequency, 1e-5, 0], [1.4 * frequency, frequency, frequency]])
    best, jacobian = _least_squares(misfit, np.array([frequency, decay, 0.1 * decay]), lowest, highest)
    rms_deg, misfit_deg = float(roll_deg.std()), math.sqrt(float(np.mean(misfit(best) ** 2)))
    if misfit_deg > math.hypot(WORST_MISFIT * rms_deg, 1.5 * noise_deg):
        return None
    damped, linear, quadratic = best.tolist()
    decay = (linear * times_s[-1] + math.log(1 - quadratic / linear * math.expm1(-linear * times_s[-1]))) / times_s[-1]
    period_s = 2 * math.pi / math.hypot(damped, decay)
    # Ripples and wash are smooth, so the misfit holds only about two independent samples a swing.
    independent = min(len(times_s), 2 * len(swings_deg))
    error = misfit_deg / math.sqrt(float(jacobian[:, 0] @ jacobian[:, 0]) / 2 * independent / len(times_s)) / damped
    energy = float(roll_deg @ roll_deg)
    return _Decay(period_s, period_s * error, decay / math.hypot(damped, decay), swings_deg[0] / 2, energy)


def _least_squares(misfit: Callable[[Array], Array], best: Array, lowest: Array, highest: Array) -> tuple[Array, Array]:
    """Return the parameters and their Jacobian, by Gauss-Newton steps that are halved until they improve the fit.

    A passing wake brings the live watch here, and importing scipy's solver would add 30 MB to it.
    """
    for _ in range(50):
        residual = misfit(best)
        jacobian = np.array([misfit(best + nudge) - residual for nudge in 1e-7 * np.eye(len(best))]).T / 1e-7
        gradient, cost = residual @ jacobian, residual @ residual
        free = np.where(gradient > 0, best > lowest, best < highest)
        step = np.linalg.lstsq(jacobian * free, -residual)[0]
        trials = (np.clip(best + step / 2**halvings, lowest, highest) for halvings in range(20))
        better = next((each for each in trials if np.sum(misfit(each) ** 2) < (1 - 1e-9) * cost), None)
        if better is None:
            break
        best = better
    return best, jacobian


def _combined(decays: list[_Decay]) -> RollTest:
    periods_s = np.array([decay.period_s for decay in decays])
    weights = np.array([1 / (decay.error_s**2 + (0.001 * decay.period_s) ** 2) for decay in decays])
    period_s = float(np.average(periods_s, weights=weights))
    scatter_s = math.sqrt(float(np.average((periods_s - period_s) ** 2, weights=weights)) / max(len(decays) - 1, 1))
    error_s = math.hypot(1.645 / math.sqrt(weights.sum()), 2 * scatter_s, UNSEEN_ERROR * period_s)
    notes = []
    if len(decays) < 3:
        notes.append(english("Free rolls found: only {count:d}. Three make a better test.", count=len(decays)))
    if np.ptp(periods_s) > 0.05 * period_s:
        notes.append(english("The rolls disagree by over 5%: slack the moorings, keep clear of the quay, and repeat."))
    if max(decay.amplitude_deg for decay in decays) > 12:
        notes.append(english("She rolled past 12°, where the period may differ from that of a small roll."))
    damping_ratio = float(np.average([decay.damping_ratio for decay in decays], weights=weights))
    return RollTest(Interval(period_s, period_s - error_s, period_s + error_s), damping_ratio, len(decays), (*notes,))
