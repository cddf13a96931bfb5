"""The soak's voyage on a live link, where the watch is also killed, and its files are damaged and edited."""

import json
import os
import queue
import resource
import shutil
import socket
import subprocess
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import Any

from benchmarks.processes import rollwatch
from benchmarks.soak_voyage import VESSEL, SoakVoyage
from onboard.files.places import EXAMPLES
from onboard.language import verbatim
from onboard.station.display.remote_watch import RemoteWatch, running_watches
from onboard.station.orders.kinds import Acknowledge, Declare, SetLoading

STEP_S = 60
EDIT_WITHIN_S = 20.0
RAISED_MINIMUM_M = 1.4
# What happens at each share of a cycle. The vessel is below the limit from about 0.64 to 0.84.
MISHAPS = {
    0.02: "raise her minimum",
    0.03: "kill",
    0.04: "mend her file",
    0.12: "kill",
    0.23: "break her file",
    0.24: "mend her file",
    0.38: "damage the logbook",
    0.62: "kill",
    0.70: "give orders",
    0.71: "damage the logbook",
    0.74: "kill",
    0.79: "damage the memory",
    0.81: "give orders",
    0.86: "declare her put right",
}


class LiveWatch:
    """`rollwatch watch` in a process of its own, reading from a socket of ours."""

    def __init__(self, folder: Path) -> None:
        shutil.copytree(EXAMPLES, folder / "config")
        self._file, self._logbook = folder / "config" / f"{VESSEL}.toml", folder / "live.logbook"
        self._text = self._file.read_text()
        self._server, self._running = socket.create_server(("127.0.0.1", 0)), ExitStack()
        self._said: queue.Queue[dict[str, Any]] = queue.Queue()
        self.minimum_m: float | None = 0.0  # None while the file is broken
        self.slowest_edit_s, self.disk_is_full = 0.0, False
        self._start()

    def close(self) -> None:
        self._running.close()
        self._server.close()

    def hear(self, lines: bytes) -> Iterator[dict[str, Any]]:
        """Send these readings, and give what it says from then on."""
        size = 0 if self.disk_is_full else resource.RLIM_INFINITY
        resource.prlimit(self._process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
        self._link.sendall(lines)
        while True:
            yield self._said.get(timeout=60)

    def suffer(self, mishap: str) -> None:
        if mishap == "give orders":
            for order in (Acknowledge(), SetLoading()):
                RemoteWatch(*running_watches()[0]).order(order)
        elif mishap == "declare her put right":
            RemoteWatch(*running_watches()[0]).order(Declare(verbatim("ballasted")))
        elif mishap == "raise her minimum":
            self._edit(self._text.replace("minimum_gm_m = ", f"minimum_gm_m = {RAISED_MINIMUM_M} #"), RAISED_MINIMUM_M)
        elif mishap == "break her file":
            self._edit(self._text.replace("beam_m", "beam"), None)
        elif mishap == "mend her file":
            self._edit(self._text, 0.0)
        else:
            self._process.kill()
            self._running.close()
            if mishap != "kill":
                with Path(f"{self._logbook}{'.memory' * ('memory' in mishap)}").open("r+b") as file:
                    file.write(bytes(4096))
            self._start()

    def _start(self) -> None:
        source = f"tcp://127.0.0.1:{self._server.getsockname()[1]}"
        words = ("watch", self._file, "--source", source, "--logbook", self._logbook, "--json")
        self._process = self._running.enter_context(
            rollwatch(*words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        )
        threading.Thread(target=self._listen, args=(self._process,), daemon=True).start()
        self._link = self._running.enter_context(self._server.accept()[0])

    def _listen(self, process: "subprocess.Popen[bytes]") -> None:
        with suppress(ValueError):  # the pipe is closed after a kill
            for line in process.stdout or ():
                self._said.put(json.loads(line))

    def _edit(self, text: str, minimum_m: float | None) -> None:
        remote, began_s = RemoteWatch(*running_watches()[0]), time.monotonic()
        before = remote.snapshot().log[-1]
        self._file.write_text(text)
        while not any("file" in entry.text for entry in (remote.snapshot().log[-1],) if entry != before):
            if time.monotonic() - began_s > EDIT_WITHIN_S:
                raise SystemExit("An edit was neither taken up nor refused in time.")
            time.sleep(0.1)
        self.minimum_m, self.slowest_edit_s = minimum_m, max(self.slowest_edit_s, time.monotonic() - began_s)
        while not self._said.empty():
            self._said.get()


def soak_live(voyage: SoakVoyage, folder: Path) -> bool:
    os.environ["XDG_DATA_HOME"] = str(folder)
    counts, in_danger, last_ok_s = Counter[str](), False, 0.0
    with closing(LiveWatch(folder)) as watch:
        for minute, stamped in groupby(voyage.lines(), key=lambda each: int(each[0] // STEP_S)):
            time_s = float(minute * STEP_S)
            start, end = time_s % voyage.cycle_s / voyage.cycle_s, (time_s % voyage.cycle_s + STEP_S) / voyage.cycle_s
            for mishap in (mishap for share, mishap in MISHAPS.items() if start <= share < end):
                watch.suffer(mishap)
                counts[mishap] += 1
            watch.disk_is_full = "full disk" in voyage.faults(time_s)
            sent_lines = list(stamped)
            lines = b"".join(
                line for _, sent in sent_lines for line in sent.splitlines(True) if b"PRWS,SIM" not in line
            )
            heard_until_s = sent_lines[-1][0] - 10
            for said in watch.hear(lines):
                time_s = (
                    voyage.true_time_s(datetime.fromisoformat(said["time"]).timestamp()) if said["time"] else time_s
                )
                limit_m = max(said["required_gm_m"], watch.minimum_m or 0)
                too_low, status = voyage.gm_m(time_s) < limit_m, said["status"]
                plainly_too_low = voyage.gm_m(time_s) < 0.85 * limit_m
                counts.update(["assessments", status, *["too low"] * too_low])
                counts["false ok"] += status == "ok" and (too_low or watch.minimum_m is None)
                counts["danger dropped"] += in_danger and plainly_too_low and status != "danger"
                in_danger = plainly_too_low and (in_danger or status == "danger")
                last_ok_s = time_s if status == "ok" else last_ok_s
                if time_s >= heard_until_s:
                    break
    restarts = sum(count for name, count in counts.items() if name.startswith(("kill", "damage")))
    print(f"Live, {voyage.duration_s / 86_400:g} days: {counts['assessments']} assessments, through {restarts} kills")
    print("Statuses:", ", ".join(f"{name} {counts[name]}" for name in ("ok", "caution", "danger", "unknown")))
    print(f"False OK: {counts['false ok']}; danger dropped: {counts['danger dropped']}; of {counts['too low']} too low")
    back_to_ok = voyage.duration_s - last_ok_s < 0.05 * voyage.cycle_s
    print(f"The slowest edit took {watch.slowest_edit_s:.0f} s; OK at the end: {'yes' if back_to_ok else 'NO'}")
    return bool(counts["too low"] and back_to_ok and not counts["false ok"] and not counts["danger dropped"])
