"""The second half of `rollwatch init`: find the roll sensor, check it, and save it for the daily command."""

import os
import shlex
import subprocess
import sys
import threading
import time
from pathlib import Path

import click

from drivers.feed import Feed
from drivers.links.probe import probe_ports
from onboard.cli.settings_file import settings_path, write_settings
from onboard.errors import InputError
from onboard.files.vessel_file import load_vessel
from onboard.language import tr, translated
from onboard.station.display.to_do import TASKS, left_to_do
from onboard.watch.sensors.sensor_check import STEADY_S, Attitude, RecentAttitude, finding, turn_deg
from onboard.watch.settings import Settings

_FIRST_ROLL_S = 15.0  # time enough to find a serial port's speed
_SETTLING_S = STEADY_S + 2  # the key may be pressed while it is still being tipped


def set_up_sensor(file: Path, no_ports: bool, source: str | None = None) -> None:
    source = source or (None if no_ports else _port_with_roll())
    checked = source and _checked_source(source)
    if tasks := left_to_do(load_vessel(str(file)), Settings(), sensor_checked=bool(checked)):
        click.echo(f"\n{tr('Left to do, with the key for each on the screen:')}")
        click.echo("\n".join(f"  {TASKS[task].key}  {translated(TASKS[task].how)}" for task in tasks))
    source = checked or source
    if source and (not settings_path().exists() or (checked and _agrees_to_replace())):
        path = write_settings({"vessel": str(file.absolute()), "source": [source]})
        click.echo(f"\n{tr('Saved in {name}. From now on, just run `rollwatch`.', name=path)}")
    click.echo(f"\n{tr('To time her roll for a GM, or to keep the watch:')}")
    click.echo(f"  rollwatch gm {_quoted(str(file))} --period SECONDS")
    click.echo(f"  rollwatch watch {_quoted(str(file))} --source {_quoted(source or 'PORT')}")


def _port_with_roll() -> str | None:
    click.echo(f"\n{tr('Listening to the serial ports...')}")
    reports = probe_ports()
    for report in reports:
        description = f" ({report.description})" if report.description else ""
        click.echo(f"  {report.device}{description}: {translated(report.summary)}")
    if not reports:
        click.echo(
            f"  {tr('There are none. Plug the sensor in, or use a network source such as udp://0.0.0.0:10110.')}"
        )
    return next((report.source for report in reports if report.hears_roll), None)


def _checked_source(source: str) -> str | None:
    """The source with its mounting, once a heel to starboard has shown it. None if the check is left for later."""
    attitude = RecentAttitude()
    with Feed([source]) as feed:
        if feed.replayed:
            raise InputError(f"{source} is a file. The sensor check needs the live sensor: give its port or address")
        threading.Thread(target=_listen, args=(feed, attitude), daemon=True).start()
        click.echo(f"\n{tr('Sensor check. Type q to leave it for later.')}")
        while True:
            try:
                upright = _attitude_when(tr("With her upright and steady, press Enter"), attitude)
                question = tr("Heel her, or tip the sensor, 3° or more to STARBOARD. Press Enter, and hold it there")
                heeled = upright and _attitude_when(question, attitude)
                if not (upright and heeled):
                    return None
                mount = feed.mounting()
                turned_deg = turn_deg(upright, heeled, mount.invert_roll)
            except InputError as error:
                click.echo(f"  {translated(str(error))}")
                continue
            click.echo(f"  {translated(finding(turned_deg))} {tr('Set her, or the sensor, upright again.')}")
            return _with_mount(source, (mount.mount_deg + turned_deg) % 360)


def _listen(feed: Feed, attitude: RecentAttitude) -> None:
    for reading in feed:
        attitude.add(reading)


def _attitude_when(question: str, attitude: RecentAttitude) -> Attitude | None:
    if _answer(question) != "":
        return None
    deadline_s = time.monotonic() + _FIRST_ROLL_S
    while not attitude.has_heard and time.monotonic() < deadline_s:
        time.sleep(0.1)
    time.sleep(_SETTLING_S)
    return attitude.mean()


def _with_mount(source: str, mount_deg: float) -> str:
    address, _, query = source.partition("?")
    kept = [each for each in query.split("&") if each and each.partition("=")[0] not in ("mount", "checked")]
    return f"{address}?{'&'.join([*kept, f'mount={mount_deg:g}', 'checked=yes'])}"


def _agrees_to_replace() -> bool:
    answer = _answer(tr("Replace the saved options in {name}? Type y to do so", name=settings_path()))
    return (answer or "").lower() in ("y", "yes", "s", "si", "sí", "ㅛ")


def _answer(question: str) -> str | None:
    """None once piped answers have run out."""
    click.echo(f"{question}: ", nl=False)
    line = sys.stdin.readline()
    if not (line and sys.stdin.isatty()):
        click.echo()
    return line.strip() if line else None


def _quoted(argument: str) -> str:
    return subprocess.list2cmdline([argument]) if os.name == "nt" else shlex.quote(argument)
