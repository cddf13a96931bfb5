"""Which serial ports there are, and what each is sending."""

import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from serial.tools.list_ports import comports

from drivers.feed import Feed
from drivers.health.diagnosis import why_no_roll
from drivers.health.tally import printable, printable_message
from drivers.links.serial_port import SerialLink
from drivers.text.message import Message, english, joined

_LASTING_NAMES = Path("/dev/serial/by-id")  # ttyUSB numbers change from one start to the next
_QUIET_S = 2.5
_ENOUGH_S = 3.0


@dataclass(frozen=True)
class PortReport:
    device: str
    description: str
    source: str  # what to give to --source
    hears_roll: bool
    summary: Message


def probe_ports(devices: Sequence[str] | None = None, longest_s: float = 12.0) -> list[PortReport]:
    """Listen to every port at once, or to those named. Nothing is sent, and a port in use is not opened.

    Ports with roll come first.
    """
    if devices is None:
        ports = {_lasting_name(port.device): port.description for port in sorted(comports())}
    else:
        ports = dict.fromkeys(devices, "")
    with ThreadPoolExecutor(len(ports) or 1) as pool:
        reports = pool.map(lambda device: _probe(device, ports[device], longest_s), ports)
        return sorted(reports, key=lambda tally: not tally.hears_roll)


def _lasting_name(device: str) -> str:
    return next((str(name) for name in _LASTING_NAMES.glob("*") if name.resolve() == Path(device).resolve()), device)


def _probe(device: str, description: str, longest_s: float) -> PortReport:
    rolls, start_s, understood_s = 0, time.monotonic(), None
    with Feed([f"serial://{device}"]) as feed:
        ((source, link),) = feed.links.items()
        for reading in feed:
            rolls += reading.roll_deg is not None or reading.roll_period_s is not None
            waited_s = time.monotonic() - start_s
            understood_s = understood_s or (waited_s if source.tally.good_lines else None)
            quiet = waited_s > _QUIET_S and not source.tally.bytes
            if (
                rolls >= 10
                or link.problem
                or quiet
                or waited_s > min(longest_s, (understood_s or longest_s) + _ENOUGH_S)
            ):
                break
        (health,) = feed.health()
    baud = link.baud if isinstance(link, SerialLink) else None
    if rolls:
        rate_hz = dict(health.rates_hz).get("roll_deg")
        summary = english("Roll, as {name}.", name=health.format)
        if rate_hz and rate_hz < 99:
            summary = english("Roll {rate:.2g} times a second, as {name}.", rate=rate_hz, name=health.format)
    elif link.problem:
        summary = printable_message(link.problem)
    elif source.tally.bytes:
        summary = why_no_roll(source.tally, source.options, serial=True)
        summary = joined((english("No roll found."), summary))
    else:
        summary = english("Silent.")
    if baud:
        summary = joined((summary, english("The speed is {baud:d} baud.", baud=baud)))
    description = "" if description == "n/a" else printable(description)
    return PortReport(device, description, f"serial://{device}?baud={baud}" if baud else device, bool(rolls), summary)
