"""The sea that the watch measures, against the truth: on three models of the responses, and on R/V Gunnerus.

The panel method needs Capytaine. FOLDER holds gunnerus-open.csv and gunnerus.toml.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import click
import numpy as np

from benchmarks.seas.records import MODELS, RATE_HZ, SeaTrial, sea_trial
from drivers.reading import Reading
from onboard.files.vessel_file import load_vessel
from onboard.powering.hull_form import hull_form
from onboard.seakeeping.motions import roll_damping_ratio
from onboard.seakeeping.response import ResponseTable, TransferFunctions
from onboard.seakeeping.sea import Sea
from onboard.seakeeping.sea_state import SeaState
from onboard.units import shortest_turn_deg
from onboard.watch.watch import Watch

REPORTING_SEED = 2026  # no constant was chosen on this seed: tune on any other
Truth = tuple[float, float, float, tuple[float, ...]]  # height, peak period, its direction, and every train's
Result = tuple[SeaState | None, Truth]
GUNNERUS_SEA = (0.72, 7.3, 340.0, (340.0,))  # by her range finder, and its direction by her radar
GUNNERUS_PERIOD_S = 6.1


@dataclass(frozen=True)
class Score:
    """Shares of the records, and median errors. An unknown direction counts as 180° out."""

    answered: float
    height: float
    period: float
    direction_deg: float
    width: float  # of the height's interval: its high end over its low
    no_direction: float
    astray: float  # a direction over 60° from every train's
    held: float
    too_low: float
    period_held: float

    def row(self, label: str) -> str:
        return (
            f"| {label} | {self.answered:.0%} | {self.height:.0%} | {self.period:.0%} | {self.direction_deg:.0f}° "
            f"| {self.no_direction:.0%} | {self.astray:.0%} | {self.held:.0%} "
            f"| {self.too_low:.0%} | {self.period_held:.0%} | {self.width:.1f} |"
        )


def scored(results: list[Result]) -> Score:
    rows = np.array(
        [
            (
                abs(sea.height_m.value / height_m - 1),
                abs(sea.period_s.value / period_s - 1),
                180 if sea.from_deg is None else abs(shortest_turn_deg(sea.from_deg - from_deg)),
                sea.height_m.high / max(sea.height_m.low, 0.01),
                sea.from_deg is None,
                sea.from_deg is not None and all(abs(shortest_turn_deg(sea.from_deg - each)) > 60 for each in trains),
                sea.height_m.low <= height_m <= sea.height_m.high,
                sea.height_m.high < height_m,
                sea.period_s.low <= period_s <= sea.period_s.high,
            )
            for sea, (height_m, period_s, from_deg, trains) in results
            if sea
        ]
    )
    return Score(len(rows) / len(results), *np.median(rows[:, :4], axis=0), *rows[:, 4:].mean(axis=0))


def watched(trial: SeaTrial, heave: bool) -> Result:
    watch, steady = Watch(trial.vessel), {"heading_deg": trial.heading_deg, "speed_kn": trial.speed_kn}
    for index, (roll_deg, pitch_deg, heave_m) in enumerate(trial.motions.T.tolist()):
        reading = Reading(index / RATE_HZ, None, roll_deg, pitch_deg, heave_m if heave else None)
        watch.feed(replace(reading, **steady) if index % 16 == 0 else reading)  # type: ignore[arg-type]
    trains_deg = tuple(train.from_deg for train in trial.trains)
    return watch.finish().sea, (trial.height_m, trial.peak.period_s, trial.peak.from_deg, trains_deg)


def gunnerus(folder: Path, heave: bool) -> list[Result]:
    """Every assessment after the first 20 minutes."""
    watch, rows = (
        Watch(load_vessel(str(folder / "gunnerus.toml"))),
        np.loadtxt(folder / "gunnerus-open.csv", delimiter=",", skiprows=1),
    )

    def seas() -> Iterator[SeaState | None]:
        for time_s, roll_deg, pitch_deg, heave_m, _, speed_kn, heading_deg in rows.tolist():
            reading = Reading(time_s, None, roll_deg, pitch_deg, heave_m if heave else None, speed_kn, heading_deg)
            if (assessment := watch.feed(reading)) and assessment.elapsed_s >= 1200:
                yield assessment.sea

    return [(sea, GUNNERUS_SEA) for sea in seas()]


def predicted_roll(folder: Path) -> str:
    """The adviser's roll, uncorrected, in the sea that was measured, against the roll of each 14 minutes."""
    vessel = load_vessel(str(folder / "gunnerus.toml"))
    rows = np.loadtxt(folder / "gunnerus-open.csv", delimiter=",", skiprows=1)
    sea = next(sea for sea, _ in reversed(gunnerus(folder, heave=True)) if sea and sea.trains)
    transfer = TransferFunctions(hull_form(vessel), GUNNERUS_PERIOD_S, roll_damping_ratio(vessel), 1)
    table = ResponseTable(transfer, Sea(sea.trains[0], 0, 0))
    pairs = [
        (math.degrees(math.sqrt(table.at(part[:, 6], np.zeros((len(part), 1))).roll.mean())), part[:, 1].std())
        for part in np.array_split(rows, 4)
    ]
    return ", ".join(f"{predicted:.1f}° for {measured:.1f}°" for predicted, measured in pairs)


def two_trains(trials: list[SeaTrial], results: list[Result]) -> str:
    """Plain: within a factor of two in height, and the swell half as long again in period."""
    plain, single = [], []
    for trial, (sea, _) in zip(trials, results, strict=True):
        named, (first, *others) = bool(sea and len(sea.trains) == 2), trial.trains
        if not others:
            single.append(named)
        elif abs(math.log2(first.height_m / others[0].height_m)) < 1 and others[0].period_s > 1.5 * first.period_s:
            plain.append(named)
    return (
        f"two trains named in {sum(plain)} of {len(plain)} plain cases, and in {sum(single)} of {len(single)} with one"
    )


@click.command(help=__doc__)
@click.argument("folder", required=False, type=Path)
@click.option("--records", default=100, show_default=True, help="For each model.")
@click.option("--seed", default=REPORTING_SEED, show_default=True)
def main(folder: Path | None, records: int, seed: int) -> None:
    for number, model in enumerate(MODELS):
        trials = [sea_trial(model, np.random.default_rng([seed, number, index])) for index in range(records)]
        results = [watched(trial, heave=True) for trial in trials]
        print(scored(results).row(model), two_trains(trials, results))
        moving, large = np.array([(trial.speed_kn > 0, trial.vessel.hull.length_m > 100) for trial in trials]).T
        for label, chosen in (("at rest", ~moving), ("under way", moving), ("over 100 m", large)):
            print(scored([results[index] for index in np.flatnonzero(chosen)]).row(f"… {label}"))
        print(scored([watched(trial, heave=False) for trial in trials]).row("… no heave"))
    if folder:
        print(scored(gunnerus(folder, heave=True)).row("R/V Gunnerus"))
        print(scored(gunnerus(folder, heave=False)).row("… no heave"))
        print("Her roll, rms, predicted:", predicted_roll(folder))


if __name__ == "__main__":
    main()
