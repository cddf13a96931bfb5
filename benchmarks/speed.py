"""`analyse` on long 5 Hz NMEA logs of changing seas, against the script that a user would write instead."""

import compileall
import json
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.processes import ROLLWATCH, cost_of

RATE_HZ = 5
VESSEL = "coastal-ferry"
LOGS = {
    "With heading, speed and wind, in TAG blocks": "tagged.log",
    "With heading, speed and wind, stamped by a logger": "whole.log",
    "Roll, pitch and heave alone, stamped by a logger": "motions.log",
}


@click.command(help=__doc__)
@click.option("--hours", default=12.0, show_default=True)
@click.option("--repeats", default=5, show_default=True, help="The least CPU of this many runs is given.")
def main(hours: float, repeats: int) -> None:
    for package in ("onboard", "drivers"):  # as pip leaves them, and has left the baseline's libraries
        compileall.compile_dir(package, quiet=1)
    with tempfile.TemporaryDirectory() as long, tempfile.TemporaryDirectory() as short:
        for folder, length_h in ((long, hours), (short, hours / 12)):
            cost_of(sys.executable, "-m", "benchmarks.speed_voyage", folder, VESSEL, length_h, RATE_HZ)
        print(f"{hours:g} h of PSXN sentences at {RATE_HZ} Hz. CPU includes start-up.")
        for title, name in LOGS.items():
            commands = (
                (*ROLLWATCH, "analyse", VESSEL, Path(long, name), "--json"),
                (sys.executable, "-m", "benchmarks.speed_baseline", Path(long, name), RATE_HZ),
            )
            rounds = [[cost_of(*command) for command in commands] for _ in range(repeats)]
            ours, theirs = (min(costs, key=lambda cost: cost.cpu_s) for costs in zip(*rounds, strict=True))
            brief = cost_of(*ROLLWATCH, "analyse", VESSEL, Path(short, name), "--json")
            periods_s = json.loads(ours.output)["period_s"]["value"], float(theirs.output)
            print(
                f"{title}: {ours.cpu_s:.2f} s against {theirs.cpu_s:.2f} s, {ours.cpu_s / theirs.cpu_s:.2f} times; "
                f"{ours.peak_mb:.0f} MB, and {brief.peak_mb:.0f} MB for a twelfth of the log; "
                f"last periods {periods_s[0]:.2f} and {periods_s[1]:.2f} s",
                flush=True,
            )


if __name__ == "__main__":
    main()
