"""The watch on R/V Gunnerus, a sound ship whose period is 6.1 s, with each set of the channels.

Set ROLLWATCH_RECORDS to the folder of public records.
"""

import os
from collections import Counter
from pathlib import Path

import numpy as np

from drivers.feed import Feed, FeedOptions
from drivers.reading import Reading
from onboard.estimator.belief import SHARP_RATIO
from onboard.files.vessel_file import load_vessel
from onboard.watch.assessment import Assessment
from onboard.watch.names import Status, Witness
from onboard.watch.watch import Watch

ALL = ("roll_deg", "pitch_deg", "heave_m", "sway_accel_m_s2", "heading_deg")
CHANNELS = {"roll": ALL[:1], "roll, heading": ALL[::4], "roll, pitch, heave": ALL[:3], "all": ALL}


def gunnerus(folder: Path, record: str, channels: tuple[str, ...], start_s: float = 0.0) -> list[Assessment]:
    table = np.genfromtxt(folder / f"gunnerus-{record}.csv", delimiter=",", names=True)
    table = table[table["time_s"] >= table["time_s"][0] + start_s]
    names = ["time_s", *(name for name in channels if name in (table.dtype.names or ()))]
    readings = (Reading(**dict(zip(names, row, strict=True))) for row in table[names].tolist())
    return list(filter(None, map(Watch(load_vessel(str(folder / "gunnerus.toml"))).feed, readings)))


def sharp_periods_s(assessments: list[Assessment]) -> list[float]:
    periods_s = filter(None, (each.period_s for each in assessments))
    return [each.value for each in periods_s if each.high / each.low <= SHARP_RATIO]


def main() -> None:
    folder = Path(os.environ["ROLLWATCH_RECORDS"])
    print("| Record | Channels | `ok` | `danger` | Alarms | Sharp | Sharp periods |")
    print("|---|---|---|---|---|---|---|")
    for record in ("open", "sheltered", "turning"):
        for name, channels in list(CHANNELS.items())[: 2 if record == "turning" else None]:
            assessments = gunnerus(folder, record, channels)
            statuses, sharp_s = Counter(each.status for each in assessments), sharp_periods_s(assessments)
            ok, danger, sharp = (
                count / len(assessments) for count in (statuses[Status.OK], statuses[Status.DANGER], len(sharp_s))
            )
            alarms = ", ".join(sorted({alarm for each in assessments for alarm in each.alarms})) or "none"
            periods = f"{min(sharp_s):.2f} to {max(sharp_s):.2f} s" if sharp_s else ""
            print(f"| {record} | {name} | {ok:.0%} | {danger:.0%} | {alarms} | {sharp:.0%} | {periods} |", flush=True)
    watch = Watch(load_vessel(str(folder / "gunnerus-booklet.toml")))
    with Feed([str(folder / "gunnerus-manoeuvres.csv")], FeedOptions()) as feed:
        assessments = list(filter(None, map(watch.feed, feed)))
    found = [each.gm_m for a in assessments for each in a.witnesses if each.name is Witness.TURNS]
    after = assessments[next(index for index, each in enumerate(assessments) if each.gm_m) :]
    least_m, median_m, most_m = np.percentile([each.value for each in found], (0, 50, 100))
    low_m, high_m = np.median([(each.low, each.high) for each in found], axis=0)
    print(f"By turns, in {len(found) / len(after):.0%} of the time after the first: GM {least_m:.2f} to {most_m:.2f} m")
    print(f"  median {median_m:.2f} m ({low_m:.2f} to {high_m:.2f}); alarms: {len(watch.alarms_ever_raised)}")
    print("By roll, in open water:", gunnerus(folder, "open", ALL)[-1].gm_m)
    for record in ("sheltered", "turning"):
        runs = [gunnerus(folder, record, CHANNELS["roll"], start_s) for start_s in range(0, 1500, 50)]
        alarmed = sum(any(each.alarms for each in run) for run in runs)
        print(f"{record}, roll alone, from {len(runs)} different starts: an alarm in {alarmed}")


if __name__ == "__main__":
    main()
