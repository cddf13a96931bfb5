"""Days of watch, replayed flat out through garbage, unplugging, clock steps, a dead broker and a full disk.

Then the same on a live link, with kills, damaged files and edits to the vessel file besides.
"""

import json
import resource
import subprocess
import tempfile
from collections import Counter
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from benchmarks.processes import ROLLWATCH, memory_mb, rollwatch, shore
from benchmarks.servers import free_port, mosquitto
from benchmarks.soak_live import soak_live
from benchmarks.soak_voyage import VESSEL, SoakVoyage

NOTICE_S = 15.0  # the time that the watch is allowed to notice silence


class Tally:
    def __init__(self, voyage: SoakVoyage) -> None:
        self._voyage = voyage
        self.lines: list[int] = []  # a hash of each assessment
        self.counts: Counter[str] = Counter()
        self.worst_shortfall_m = 0.0
        self.recovered: set[int] = set()  # the cycles that ended OK again

    def add(self, assessment: dict[str, Any]) -> float:
        """Judge an assessment by the truth, and give its true time."""
        time_s = self._voyage.true_time_s(datetime.fromisoformat(assessment["time"]).timestamp())
        shortfall_m = assessment["required_gm_m"] - self._voyage.gm_m(time_s)
        blind = "unplugged" in self._voyage.faults(time_s) & self._voyage.faults(time_s - NOTICE_S)
        self.lines.append(hash(json.dumps(assessment)))
        self.counts.update([assessment["status"], *assessment["alarms"]])
        self.counts["unsafe"] += shortfall_m > 0
        if assessment["status"] == "ok" and (shortfall_m > 0 or blind):
            self.counts["false ok"] += 1
            self.worst_shortfall_m = max(self.worst_shortfall_m, shortfall_m)
        if assessment["status"] == "ok" and time_s / self._voyage.cycle_s % 1 > 0.9:
            self.recovered.add(int(time_s / self._voyage.cycle_s))
        return time_s


def exported(log: Path) -> list[int]:
    with rollwatch("export", log, "--json", stdout=subprocess.PIPE) as export:
        rows = map(json.loads, export.stdout or ())
        return [hash(json.dumps({key: value for key, value in row.items() if key != "vessel"})) for row in rows]


def soak(voyage: SoakVoyage, folder: Path) -> bool:
    record, logbook, database, port = folder / "record.log", folder / "logbook", folder / "shore", free_port()
    voyage.write(record)
    tally, standing = Tally(voyage), set[str]()
    memories_mb: dict[int, float] = {}  # the most in each seventh of the run
    with ExitStack() as network:
        broker = network.enter_context(mosquitto(port))
        words = ("watch", VESSEL, "--source", record, "--speed", 0, "--logbook", logbook, "--shore", broker, "--json")
        with shore(broker, database), rollwatch(*words, stdout=subprocess.PIPE) as watch:
            for line in watch.stdout or ():  # the pipe keeps the watch within minutes of this loop
                time_s = tally.add(json.loads(line))
                if time_s < 0.98 * voyage.duration_s and len(tally.lines) % 20 == 0:
                    seventh = int(7 * time_s / voyage.duration_s)
                    memories_mb[seventh] = max(memories_mb.get(seventh, 0), memory_mb(watch.pid))
                before, standing = standing, voyage.faults(time_s)
                if "full disk" in before ^ standing:  # no file of the watch's can be written
                    size = 0 if "full disk" in standing else resource.RLIM_INFINITY
                    resource.prlimit(watch.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
                if "dead broker" in standing - before:
                    network.close()
                if "dead broker" in before - standing:
                    network.enter_context(mosquitto(port))
            if code := watch.wait():
                raise SystemExit(f"The watch crashed, with exit code {code}, after {len(tally.lines)} assessments.")
            sent = ("send", str(logbook), "--shore", broker, "--timeout", "300")
            subprocess.run([*ROLLWATCH, *sent], stdout=subprocess.DEVNULL, check=False)
    counts = tally.counts
    whole = {name: exported(log) == tally.lines for name, log in (("logbook", logbook), ("shore", database))}
    print(f"{voyage.duration_s / 86_400:g} days at {voyage.rate_hz:g} Hz: {len(tally.lines)} assessments, no crash")
    print("Statuses:", ", ".join(f"{name} {counts[name]}" for name in ("ok", "caution", "danger", "unknown")))
    print(f"Assessments with an alarm of no data: {counts['no-data']}; of the logbook: {counts['logbook']}")
    print(f"False OK: {counts['false ok']}, with {counts['unsafe']} assessments made while her GM was too low")
    if counts["false ok"]:
        print(f"  the worst when her GM was {tally.worst_shortfall_m:.3f} m short")
    cycles = int(voyage.duration_s / voyage.cycle_s)
    print(f"OK again once her GM was restored: {len(tally.recovered)} of {cycles} times")
    print("Every assessment, in order:", ", ".join(f"{name} {'yes' if same else 'NO'}" for name, same in whole.items()))
    print("Memory in each seventh of the run, MB:", ", ".join(f"{mb:.0f}" for mb in memories_mb.values()))
    faults_were_felt = counts["no-data"] and counts["logbook"] and counts["unsafe"]
    recovered = 2 * len(tally.recovered) > cycles  # nobody declares the rise, so `roll-changed` may rightly stand
    flat = memories_mb[6] < 1.15 * memories_mb[1]
    return bool(not counts["false ok"] and all(whole.values()) and faults_were_felt and flat and recovered)


@click.command(help=__doc__)
@click.option("--days", type=click.FloatRange(0.25), default=7.0, show_default=True)
@click.option("--live-days", type=click.FloatRange(0.25), default=1.0, show_default=True)
@click.option("--rate", default=5.0, show_default=True, help="Readings a second.")
def main(days: float, live_days: float, rate: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        replayed = soak(SoakVoyage(days * 86_400, rate), Path(folder))
        if not (soak_live(SoakVoyage(live_days * 86_400, rate), Path(folder)) and replayed):
            raise SystemExit("The soak failed.")


if __name__ == "__main__":
    main()
