"""Records what a release wrote and printed. Never change the archives that it has made.

From the top of a checkout of that release, with Mosquitto installed:

    PYTHONPATH=. python PATH/TO/make.py PATH/TO/0.2.tar.xz
"""

import json
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import replace
from pathlib import Path

import click

from drivers.feed import decode_stream
from onboard.cli.main import rollwatch
from onboard.files.vessel_file import load_vessel
from onboard.simulator.voyage import steady_voyage
from onboard.station.orders import kinds as orders
from tests.broker import Broker, wait_until
from tests.logs import START_UTC_S
from tests.station.parts import station_on

try:
    from onboard.uplink.broker import broker_at
except ImportError:  # release 0.1
    from onboard.logbook.broker import broker_at

ROLLWATCH = [sys.executable, "-m", "onboard"]
COMMANDS = (
    "gm config/coastal-ferry.toml --period 5.7",
    "check config/coastal-ferry.toml --gm 0.76",
    "check config/fishing-boat.toml --gm 0.62",
    "check config/s175.toml --gm 1.0",
    "advise config/coastal-ferry.toml --gm 0.76 --course 90 --wave-from 160 --wave-height 2 --wave-period 6",
    "analyse config/coastal-ferry.toml voyage.log",
    "decode voyage.log",
    "export ship.logbook",
    "export ship.logbook --events",
    "export ship.logbook --motion",
    "export shore.sqlite",
)


def keep_watch(folder, broker):
    """Twelve minutes in which the ferry is too tender. Her loading is changed, and the alarm is acknowledged."""
    voyage = b"".join(data for _, data in steady_voyage(load_vessel("coastal-ferry"), 0.2, 720, 2, 1, START_UTC_S))
    (folder / "voyage.log").write_bytes(voyage)
    readings = [replace(each, simulated=False) for each in decode_stream([voyage]) if each.roll_deg is not None]
    plan = {"logbook": folder / "ship.logbook", "shore": broker_at(broker.url), "condition": "No passengers"}
    with station_on(readings[:400], vessel=folder / "config/coastal-ferry.toml", **plan) as (station, source):
        station.order(orders.SetLoading("Full load, arrival"))
        source.feed(readings[400:1300])
        station.order(orders.Acknowledge())
        source.feed(readings[1300:])
        assert station.snapshot().assessment.status == "danger"
        station.uplink.drain()
        wait_until(station.uplink.drained.is_set, 60)


def printed(folder, command):
    done = subprocess.run([*ROLLWATCH, *command.split(), "--json"], cwd=folder, capture_output=True, text=True)
    assert done.stdout, done.stderr
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    return lines if command.startswith("export") else lines[-1:]


def options():
    context = click.Context(rollwatch)
    commands = {name: rollwatch.get_command(context, name) for name in rollwatch.list_commands(context)}
    return {
        name: [flag for each in command.params for flag in each.opts if flag.startswith("-")]
        for name, command in commands.items()
    }


with tempfile.TemporaryDirectory() as scratch, Broker(Path(scratch)) as running:
    (made := Path(scratch, "made")).mkdir()
    shutil.copytree("config", made / "config")
    (made / "program.py").write_text(
        re.search(r"```python\n(from onboard.api.*?)```", Path("docs/architecture.md").read_text(), re.DOTALL)[1]
    )
    receive = ["shore", "--broker", running.url, "--database", made / "shore.sqlite", "--port", "0"]
    with subprocess.Popen([*ROLLWATCH, *receive], stderr=subprocess.PIPE, text=True) as shore:
        assert any("Receiving" in line for line in shore.stderr)
        keep_watch(made, running)
        shore.terminate()
    interface = {"options": options(), "printed": {command: printed(made, command) for command in COMMANDS}}
    (made / "interface.json").write_text(json.dumps(interface))
    with tarfile.open(sys.argv[1], "w:xz") as archive:
        archive.add(made, ".")
