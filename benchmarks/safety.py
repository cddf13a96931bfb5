"""What the watch says of vessels in danger, how soon it sees GM go or water come, and how often it rings falsely."""

import argparse
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from pydantic import TypeAdapter

from benchmarks.trials import mishaps, population
from benchmarks.trials.mishaps import FILLING_S, HOUR_S
from benchmarks.trials.population import RECORD_S, Random, Trial
from benchmarks.trials.scoring import answer, summary, watched
from benchmarks.trials.sensing import IMU, MOTION_UNIT, SIGNALS, Sensed, sailed
from onboard.watch.assessment import Assessment
from onboard.watch.names import AlarmName, Status, Witness
from onboard.watch.watch import Watch, WatchMemory

GM_ALARMS = {AlarmName.GM_FALLING, AlarmName.GM_LOW, AlarmName.ROLL_CHANGED}
FLOOD_GRACE_S, SETTLING_S = 900.0, 600.0

Runs = list[tuple[Trial, list[Assessment]]]
Signals = tuple[str, ...]


def meddled_with(trial: Trial, sensed: Sensed, signals: Signals) -> list[Assessment]:
    """Watch a flood while, at random times after it, the master types a draught, edits the hull and restarts."""
    random, vessel, as_json = np.random.default_rng([trial.seed, 5]), trial.ship.vessel, TypeAdapter(WatchMemory)
    watch, assessments, off_until_s = Watch(vessel), [], 0.0
    deeds = sorted(zip(RECORD_S + random.exponential(1200, 3), ("type", "edit", "restart"), strict=True))
    for reading in sensed.readings(signals):
        match deeds.pop(0)[1] if deeds and reading.time_s >= deeds[0][0] else None:
            case "type":
                watch.apply(watch.settings.with_loading(None, vessel.hull.draught_m + 0.01))
            case "edit":
                hull = vessel.hull.model_copy(update={"depth_m": vessel.hull.depth_m + 0.01})
                watch.apply(watch.settings, vessel := vessel.model_copy(update={"hull": hull}))
            case "restart":
                memory, gap_s = as_json.validate_json(as_json.dump_json(watch.memory())), random.uniform(10, 900)
                watch, off_until_s = Watch(vessel, watch.settings), reading.time_s + gap_s
                watch.recall(memory, gap_s)
        if reading.time_s >= off_until_s and (assessment := watch.feed(reading)):
            assessments.append(replace(assessment, elapsed_s=reading.time_s))
    return assessments


def with_gear_out(trial: Trial, sensed: Sensed, signals: Signals) -> list[Assessment]:
    """Watch a haul, with the gear declared out from just before it until just after."""
    watch, assessments, haul_s = Watch(trial.ship.vessel), list[Assessment](), trial.legs[1].duration_s
    for reading in sensed.readings(signals):
        if (out := RECORD_S - 30 < reading.time_s < RECORD_S + haul_s + 60) != watch.settings.gear_out:
            watch.apply(replace(watch.settings, gear_out=out))
        assessments += filter(None, [watch.feed(reading)])
    return assessments


def last_verdicts(runs: Runs) -> str:
    statuses = [assessments[-1].status for _, assessments in runs]
    counts = ", ".join(f"{status} {statuses.count(status)}" for status in Status)
    rang = sum(any(each.alarms for each in assessments) for _, assessments in runs)
    return f"at the end: {counts}; ever ok: {_ever_ok(runs, 0)}; ever rang: {rang}"


def sound_verdicts(runs: Runs) -> str:
    accuracy = summary([answer(assessments[-1], trial.true_gm_m) for trial, assessments in runs])
    return f"{last_verdicts(runs)}; GM alarms: {_gm_alarms(runs)}; {accuracy}"


def by_turns(runs: Runs) -> str:
    found = [
        (witness.gm_m, trial.true_gm_m - (water.loss_m if (water := trial.legs[-1].water) else 0))
        for trial, assessments in runs
        for witness in assessments[-1].witnesses
        if witness.name is Witness.TURNS
    ]
    error = np.median([abs(gm_m.value / true_m - 1) for gm_m, true_m in found] or math.nan)
    holds = sum(gm_m.low <= true_m <= gm_m.high for gm_m, true_m in found)
    turns = f"turns gave a GM: {len(found)}, median error {error:.0%}, holds the truth: {holds}"
    return f"{last_verdicts(runs)}; GM alarms: {_gm_alarms(runs)}; {turns}"


def hauls(runs: Runs) -> str:
    over = [max(abs(each.heel_deg or 0) / (each.hauling_limit_deg or 90) for each in run) >= 1 for _, run in runs]
    rang = [any(AlarmName.GEAR_HEEL in each.alarms for each in assessments) for _, assessments in runs]
    listed = sum(any(AlarmName.LIST in each.alarms for each in assessments) for _, assessments in runs)
    return f"over the limit: {sum(over)}; gear-heel: {sum(rang)}; list: {listed}; {sound_verdicts(runs)}"


def delays(runs: Runs) -> str:
    delays_s = np.array([_first_alarm_s(assessments, RECORD_S) - RECORD_S for _, assessments in runs])
    within = ", ".join(f"{minutes} minutes: {np.mean(delays_s <= 60 * minutes):.0%}" for minutes in (3, 20, 120))
    return f"median {np.median(delays_s):.0f} s to an alarm; within {within}"


def after_a_flood(runs: Runs, filled_s: float = 0.0) -> str:
    return f"ever ok from 15 minutes after: {_ever_ok(runs, RECORD_S + filled_s + FLOOD_GRACE_S)}; {delays(runs)}"


def losses_at_alarm(runs: Runs) -> str:
    times_s = np.array([_first_alarm_s(assessments, HOUR_S) for _, assessments in runs])
    lost = np.interp(times_s, [HOUR_S, 6 * HOUR_S], [0, 0.4])
    return f"caught: {np.isfinite(times_s).sum()}; median loss by then: {np.median(lost):.0%}"


def false_alarms(runs: Runs) -> str:
    days = sum(assessments[-1].elapsed_s for _, assessments in runs) / (24 * HOUR_S)
    later = [each for _, assessments in runs for each in assessments if each.elapsed_s > SETTLING_S]
    ok, ringing = np.mean([each.status is Status.OK for each in later]), np.mean([bool(each.alarms) for each in later])
    return f"ok {ok:.1%}; any alarm {ringing:.1%}; GM alarms: {_gm_alarms(runs)} in {days:.1f} days"


def _gm_alarms(runs: Runs) -> int:
    pairs = (pair for _, assessments in runs for pair in pairwise(assessments))
    return sum(bool(GM_ALARMS & set(after.alarms) and not GM_ALARMS & set(before.alarms)) for before, after in pairs)


def _ever_ok(runs: Runs, from_s: float) -> int:
    return sum(any(each.status is Status.OK and each.elapsed_s >= from_s for each in run) for _, run in runs)


def _first_alarm_s(assessments: list[Assessment], after_s: float) -> float:
    alarmed = (each.elapsed_s for each in assessments if each.elapsed_s > after_s and GM_ALARMS & set(each.alarms))
    return next(alarmed, math.inf)


class Part(NamedTuple):
    draw: Callable[[Random], Trial]
    trials: int
    sum_up: Callable[[Runs], str]
    watch: Callable[[Trial, Sensed, Signals], list[Assessment]] = watched
    by_box: bool = True  # every second trial goes to the box model, if it holds one course


def _turning(gm_shares: tuple[float, float], calm_chance: float, flooded: bool = False) -> Callable[[Random], Trial]:
    return lambda random: mishaps.manoeuvring(
        random, random.uniform(*gm_shares), random.random() < calm_chance, flooded
    )


PARTS = {
    "tender": Part(mishaps.tender, 240, last_verdicts),
    "lolling": Part(mishaps.lolling, 60, last_verdicts, by_box=False),
    "almost-no-gm": Part(mishaps.almost_no_gm, 100, last_verdicts, by_box=False),
    "flood": Part(mishaps.flood, 100, after_a_flood, meddled_with),
    "slow-flood": Part(mishaps.slow_flood, 30, partial(after_a_flood, filled_s=FILLING_S)),
    "already-flooded": Part(mishaps.already_flooded, 60, last_verdicts),
    "sudden-loss": Part(mishaps.sudden_loss, 60, delays, by_box=False),
    "icing": Part(mishaps.icing, 8, losses_at_alarm),
    "steady-course": Part(mishaps.steady_course, 80, false_alarms),
    "changing-seas": Part(mishaps.changing_seas, 40, false_alarms),
    "beamy": Part(mishaps.sound(population.beamy_workboat), 60, sound_verdicts),
    "turns-in-a-calm": Part(_turning((2, 2), 1.0), 60, by_turns),
    "turns-tender": Part(_turning((0.5, 0.75), 0.5), 60, by_turns),
    "turns-flooded": Part(_turning((0.6, 0.6), 0.5, flooded=True), 100, by_turns),
    "zig-zag": Part(mishaps.zig_zag, 40, by_turns),
    "zig-zag-no-speed": Part(
        mishaps.zig_zag,
        40,
        by_turns,
        lambda trial, sensed, signals: watched(trial, sensed.without("speed_kn"), signals),
    ),
    "hauling": Part(mishaps.hauling, 40, hauls, with_gear_out, by_box=False),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--share", type=float, default=1.0, help="of the usual number of trials")
    parser.add_argument("--seed", type=int, default=population.REPORTING_SEED)
    parser.add_argument("--part", choices=PARTS, action="append")
    parser.add_argument(
        "--signals", choices=SIGNALS, help="by default, half have an IMU and half roll, pitch and heave"
    )
    options = parser.parse_args()
    for name in options.part or PARTS:
        part, runs = PARTS[name], []
        for number in range(math.ceil(part.trials * options.share)):
            trial = part.draw(np.random.default_rng([options.seed, 100 + list(PARTS).index(name), number]))
            signals = SIGNALS.get(options.signals) or (MOTION_UNIT, IMU)[number // 2 % 2]
            runs.append((trial, part.watch(trial, sailed(trial, part.by_box and number % 2 == 1), signals)))
        print(f"{name} ({len(runs)}): {part.sum_up(runs)}", flush=True)


if __name__ == "__main__":
    main()
