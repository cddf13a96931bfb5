"""`rollwatch demo`"""

from pathlib import Path

import click

from onboard.cli.common import FILE, SPEED, json_option
from onboard.cli.run_watch import keep_watch
from onboard.files.vessel_file import load_vessel, vessel_path
from onboard.repeater.address import WebAddress
from onboard.simulator.demo import DEMO_SPEED, DEMO_VESSEL, demo_voyage
from onboard.station.demo_source import DemoSource
from onboard.station.startup import Plan


@click.command()
@click.option("--speed", type=SPEED, default=DEMO_SPEED, metavar="N", help="Play at N times real time; 0 is flat out.")
@click.option("--logbook", type=FILE, help="Keep a log here, to try `export` and `report` on.")
@click.option("--web", metavar="[HOST:]PORT", help="Serve the page for phones too.")
@click.option("--headless", is_flag=True, help="No screen: print a line when the verdict changes.")
@json_option
def command(speed: float, logbook: Path | None, web: str | None, headless: bool, as_json: bool) -> None:
    """Show the watch on a simulated voyage, on which a ferry loads, sails and floods.

    \b
    Example:
      rollwatch demo
    """
    web_address = None if web is None else WebAddress.parse(web)
    vessel = load_vessel(DEMO_VESSEL)
    plan = Plan(vessel, vessel_path(DEMO_VESSEL), logbook, simulated=True)
    keep_watch(plan, DemoSource(demo_voyage(vessel), speed), as_json, headless, web_address)
