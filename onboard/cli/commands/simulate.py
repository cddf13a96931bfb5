"""`rollwatch simulate`"""

import math
import threading
import time

import click

from drivers.output import Writer
from onboard.cli.common import SPEED, Number, read_vessel, warn
from onboard.cli.shutdown import ending_cleanly
from onboard.criteria.required import required_gm
from onboard.language import tr
from onboard.simulator.demo import DEMO_VESSEL
from onboard.simulator.voyage import steady_voyage
from onboard.station.demo_source import paced

_FILE_MINUTES = 30.0


@click.command()
@click.argument("target")
@click.option("--vessel", default=DEMO_VESSEL, show_default=True, help="A vessel file, or an example's name.")
@click.option("--gm", type=Number(0.02, 20), metavar="M", help="Her GM; twice what she needs unless told.")
@click.option("--rate", type=Number(1, 100), default=10.0, metavar="HZ", help="Readings a second; 10 unless told.")
@click.option("--minutes", type=Number(0.01, 1e6), help="How long; for ever unless told, or 30 for a file.")
@click.option("--speed", type=SPEED, metavar="N", help="N times real time; 1 unless told, or 0 (flat out) for a file.")
@click.option("--seed", type=click.IntRange(0), default=1, help="Another number gives other waves.")
def command(
    target: str, vessel: str, gm: float | None, rate: float, minutes: float | None, speed: float | None, seed: int
) -> None:
    """Play a simulated ship as NMEA to TARGET: a serial port, udp://, tcp://, mqtt:// or a file.

    The sentences say that they are simulated, so a watch marks them and keeps them out of its usual logbook.

    \b
    Example:
      rollwatch simulate udp://127.0.0.1:10110 --gm 0.8
    """
    ship = read_vessel(vessel)
    gm = gm or round(2 * required_gm(ship).ok_gm_m, 2)
    with ending_cleanly(), Writer(target, patient=True) as writer:
        if writer.is_signal_k:
            raise click.UsageError("a Signal K server takes NMEA on a connection of its own: play to that, by udp://")
        minutes = minutes or (_FILE_MINUTES if writer.is_file else math.inf)
        speed = float(not writer.is_file) if speed is None else speed
        if math.isinf(minutes):
            click.echo(tr("Playing '{name}' at a GM of {gm:g} m, until Ctrl+C.", name=ship.name, gm=gm), err=True)
        else:
            playing = tr(
                "Playing '{name}' at a GM of {gm:g} m, for {minutes:g} minutes.", name=ship.name, gm=gm, minutes=minutes
            )
            click.echo(playing, err=True)
        voyage = steady_voyage(ship, gm, 60 * minutes, rate, seed, time.time())
        problem = None
        for sentences in paced(voyage, speed, threading.Event()):
            writer.write(sentences)
            if writer.problem != problem and (problem := writer.problem):
                warn(problem)
