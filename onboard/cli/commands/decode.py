"""`rollwatch decode`: what a sensor or a record says."""

import contextlib
import signal
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

import click

from drivers.errors import SourceError
from drivers.feed import Feed, FeedOptions
from drivers.health.source_health import SIGNAL_WORDS
from drivers.reading import SIGNALS, Reading
from drivers.text.message import joined
from onboard.cli.common import json_option, print_json, warn
from onboard.cli.options.source import source_options
from onboard.language import tr, translated

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_UNITS = {"deg_s": "°/s", "deg": "°", "m": " m", "kn": " kn", "s": " s", "rpm": " rpm", "s2": " m/s²", "c": " °C"}
_TANKS = {"tank_levels": "{} {:.1%}", "tank_volumes_m3": "{} {:.2f} m³"}


@click.command()
@click.argument("source")
@source_options
@json_option
def command(source: str, options: FeedOptions, as_json: bool) -> None:
    """Show what a sensor or a record says, as the watch would read it.

    SOURCE is a file, a serial device, tcp://HOST:PORT, udp://ADDRESS:PORT, mqtt://HOST:PORT/TOPIC, a Signal K server
    as ws://HOST:PORT, or - for standard input. Stop a live one with Ctrl-C.

    \b
    Examples:
      rollwatch decode /dev/ttyUSB0
      rollwatch decode trial.csv --column roll=phi:rad --json
    """
    said: set[str] = set()
    shown, start_s, next_notes_s = 0, None, 0.0
    with Feed([source], replace(options, need_clock=False)) as feed:
        with _stopped_by_signals(feed):
            for reading in feed:
                if signals := _signals(reading):
                    start_s = reading.time_s if start_s is None else start_s
                    times = _times(reading, reading.time_s - start_s if feed.has_clock else None)
                    _show(reading, times, signals, as_json)
                    shown += 1
                if not feed.replayed and time.monotonic() > next_notes_s:
                    next_notes_s = time.monotonic() + 1
                    _warn_once(feed, said)
        (health,) = feed.health()
        if health.state == "finished" and not shown and not health.format.startswith(("NMEA", "TSS1", "Signal K")):
            raise SourceError(joined(feed.notes()))
        _warn_once(feed, said)
    counts = tr("{good:d} good, {bad:d} bad", good=health.good_lines, bad=health.bad_lines)
    rate_hz = dict(health.rates_hz).get("roll_deg")
    rate = "; " + tr("roll at {rate:.3g} Hz", rate=rate_hz) if rate_hz else ""
    formats = health.format or tr("Nothing known")
    click.echo(f"{formats}: {counts}{rate}.", err=True)


@contextlib.contextmanager
def _stopped_by_signals(feed: Feed) -> Iterator[None]:
    """Ctrl-C ends a live source cleanly, with its last readings and its totals."""
    numbers = () if feed.replayed else (signal.SIGINT, signal.SIGTERM)
    before = {number: signal.signal(number, lambda *_: feed.stop()) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _signals(reading: Reading) -> dict[str, Any]:
    signals = {name: round(value, 7) + 0.0 for name in SIGNALS if (value := getattr(reading, name)) is not None}
    for name in _TANKS:
        if gauges := getattr(reading, name):
            signals[name] = {tank: round(value, 7) for tank, value in gauges.items()}
    return signals


def _times(reading: Reading, elapsed_s: float | None) -> dict[str, Any]:
    moment = None if reading.utc_s is None else _EPOCH + timedelta(milliseconds=round(1000 * reading.utc_s))
    return {
        "time": moment and moment.isoformat(timespec="milliseconds").replace("+00:00", "Z"),
        "time_s": None if elapsed_s is None else round(elapsed_s, 4),
    }


def _show(reading: Reading, times: dict[str, Any], signals: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(times | signals | ({"simulated": True} if reading.simulated else {}))
        return
    when = times["time"] or (tr("no time") if times["time_s"] is None else f"{times['time_s']:9.2f} s")
    click.echo("  ".join([when, *(_words(*each) for each in signals.items()), *[tr("simulated")] * reading.simulated]))


def _words(name: str, value: Any) -> str:
    if name in _TANKS:
        return "  ".join(_TANKS[name].format(*gauge) for gauge in value.items())
    unit = next(unit for ending, unit in _UNITS.items() if name.endswith(f"_{ending}"))
    number = f"{value:.5f}" if name in ("latitude_deg", "longitude_deg") else f"{value:6.2f}"
    return f"{translated(SIGNAL_WORDS[name])} {number}{unit}"


def _warn_once(feed: Feed, said: set[str]) -> None:
    """A note that differs only in its numbers is the same note."""
    (health,) = feed.health()
    for note in health.notes:
        if (gist := note.translate(str.maketrans("", "", "0123456789"))) not in said:
            said.add(gist)
            warn(f"{health.name}: {translated(note)}")
